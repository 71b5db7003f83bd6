"""The general search, which takes any shop and objective: annealing over the one list of steps.

A move shifts steps in the list or changes who does one. The list is then laid again from the first change. The
steps near that change choose their machine and worker afresh; the others keep theirs, so that a good plan
survives a small change.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from planner.shop.calendar import NEVER
from planner.solve.arrays import ANY, OPERATOR, Array, Arrays
from planner.solve.clock import rewind
from planner.solve.dispatch import make_queues
from planner.solve.jit import hot, inline, inner, keep_apart
from planner.solve.optimiser.chance import allowance, below, distance, learn, make_dice, uniform
from planner.solve.optimiser.cooling import cool
from planner.solve.optimiser.goal import EARLY_LATE, Goal, job_cost, score
from planner.solve.optimiser.team import Stint
from planner.solve.optimiser.trial import Trial, accept, note_record, rewind_to
from planner.solve.pack import Pack
from planner.solve.placing import modes_on, place, run_calendar

_STEP_SECONDS = 6e-8  # to lay one step again, for budgets
_MANY = 20  # anneals in one stint
_KEEP, _CHOOSE = -1, -2  # in place of a mode that a move forces on a step


@dataclass(frozen=True, eq=False)
class _Move(Pack):
    order: Array  # the trial's, and each step's place in it
    position: Array
    mode: Array  # by step
    worker: Array
    hold: Array
    kept_hold: Array  # the plan's
    mates: Array
    changed: Array  # the first and last position that the move touches
    dice: Array
    idles: bool  # whether waiting can pay


def anneal_list(stint: Stint) -> Iterator[None]:
    ground = stint.team.ground
    shop, count = ground.arrays, len(stint.best.order)
    idles = bool(stint.team.ranks[:, EARLY_LATE].any() and shop.jobs["earliness_weight"].any())
    mates, dice = make_queues(shop, shop.jobs["due"][shop.steps["job"]]).mates, make_dice(stint.random)
    each = (count + 8) * _STEP_SECONDS
    moves, waits = 100 * count**2 + 2000, (shop.jobs["earliness_weight"] > 0) & (shop.jobs["due"] < NEVER) & idles
    # A job gains nothing by waiting past the start that ends it when it is due.
    longest = np.zeros(len(shop.steps), np.int64)
    longest[shop.jobs["last"][waits]] = shop.jobs["due"][waits] - shop.steps["wait"][shop.jobs["last"][waits]]
    while True:
        goal, best = stint.goal(), stint.best
        goal.guide[:] = stint.guide(moves * each)
        trial = Trial.of(ground.board, best, score(shop, best.board, goal))
        hold = np.where(best.board.slots["end"] <= longest, best.board.slots["start"], 0)
        keep, anyone, changed = np.full(len(hold), _KEEP), np.full(len(hold), ANY), np.zeros(2, np.int64)
        lists = trial.order.copy(), trial.position.copy()
        move = _Move(*lists, keep, anyone, hold, hold.copy(), mates, changed, dice, idles)
        # With many anneals to come some start hotter; with time for only a part of one, it stays cool.
        anneals = stint.seconds / (moves * each)
        heat = 10 ** stint.random.uniform(0, 1) if anneals > _MANY else min(1.0, max(0.1, 20 * anneals))
        for chunk in cool(stint, dice, moves, each, (0.03 * heat, 0.003 * min(1.0, 3 * heat))):
            trial.blur(shop, goal, 0 if anneals > _MANY else 0.8 - stint.fraction)
            _anneal(shop, goal, trial, move, chunk)
            trial.hand_in(stint)
            if not len(shop.pins):  # in order of time, neighbours in the list are neighbours on the floor
                by_start = np.argsort(trial.plan.slots["start"][trial.order], kind="stable")
                move.order[:] = trial.order[:] = trial.order[by_start]
                move.position[move.order] = trial.position[move.order] = np.arange(count)
                trial.state["same"] = 0
            yield


@inner
def _shift(shop: Arrays, move: _Move, step: int, to: int) -> None:
    """Move a step in the list, as far towards a position as the steps before and after it allow."""
    keep_apart()
    this, at = shop.steps[step], move.position[step]
    if at < 0:
        return
    to = min(max(0, to), len(move.order) - 1)
    for link in range(this.before_lo, this.before_hi):
        to = max(to, move.position[shop.links[link]] + 1)
    for link in range(this.after_lo, this.after_hi):
        if move.position[shop.links[link]] >= 0:
            to = min(to, move.position[shop.links[link]] - 1)
    move.changed[0], move.changed[1] = min(move.changed[0], at, to), max(move.changed[1], at, to)
    way = 1 if to > at else -1
    for i in range(at, to, way):
        move.order[i] = move.order[i + way]
        move.position[move.order[i]] = i
    move.order[to], move.position[step] = step, to
    move.mode[step] = _CHOOSE


@inner
def _shift_job(shop: Arrays, move: _Move, step: int, by: int) -> None:
    """Move a step, and with it those of its job that would otherwise be in its way."""
    keep_apart()
    job = shop.jobs[shop.steps[step].job]
    for other in range(job.first if by < 0 else job.last, step + (1 if by < 0 else -1), 1 if by < 0 else -1):
        _shift(shop, move, other, move.position[other] + by)


@inline
def _put_on(shop: Arrays, move: _Move, step: int, machine: int) -> None:
    lo, hi, _ = modes_on(shop, step, machine, ANY)
    if shop.modes[lo].machine == machine:
        move.mode[step] = lo + below(move.dice, hi - lo) if shop.modes[hi - 1].machine == machine else lo
        move.worker[step] = ANY


@inner
def _change_hold(shop: Arrays, trial: Trial, move: _Move, step: int) -> None:
    """Let a job end when it is due, or start at once, or end with another step; alone or with those before it."""
    keep_apart()
    job, dice = shop.jobs[shop.steps[step].job], move.dice
    step, at = job.last, move.position[job.last]
    if at < 0 or job.due == NEVER:
        return
    slot, kind = trial.plan.slots[step], below(dice, 5)
    end = max(0, job.due - shop.steps[step].wait)
    if kind == 0 or kind == 4:
        near = trial.plan.slots[move.order[(at + distance(dice, len(move.order))) % len(move.order)]]
        end = min(end, near.setup_start if below(dice, 2) else near.start if below(dice, 2) else near.end)
    start = rewind(shop.calendars, run_calendar(shop, slot.mode, slot.crew), end, shop.modes[slot.mode].run)
    first = max(0, at - distance(dice, 12)) if kind >= 3 else at
    for i in range(first, at + 1):
        other = move.order[i]
        own = shop.jobs[shop.steps[other].job]
        if own.last == other and own.earliness_weight > 0 and own.due < NEVER:
            move.hold[other] = 0 if kind == 1 else trial.plan.slots[other].start + start - slot.start
    move.changed[0], move.changed[1] = min(move.changed[0], first), max(move.changed[1], at)


@inner
def _propose(shop: Arrays, trial: Trial, move: _Move) -> None:
    keep_apart()
    dice, count = move.dice, len(move.order)
    at = below(dice, count)
    step, by = move.order[at], distance(dice, count) * (1 - 2 * below(dice, 2))
    kind = below(dice, 100)
    if move.idles and below(dice, 2):
        _change_hold(shop, trial, move, step)
        if below(dice, 2):
            return
    if kind < 25:
        _shift(shop, move, step, at + by)
    elif kind < 45:
        job = shop.jobs[shop.steps[step].job]
        _shift_job(shop, move, step if below(dice, 2) else job.last if by < 0 else job.first, by)
    elif kind < 70:  # swap with a step that wants the same machines
        to = min(max(0, at + by), count - 1)
        while 0 < to < count - 1 and shop.steps[move.order[to]].group != shop.steps[step].group:
            to += 1 if by > 0 else -1
        other = move.order[to]
        _shift_job(shop, move, step, to - at)
        _shift(shop, move, other, at)
        if below(dice, 3):
            _put_on(shop, move, step, shop.modes[trial.plan.slots[other].mode].machine)
            _put_on(shop, move, other, shop.modes[trial.plan.slots[step].mode].machine)
    elif kind < 85 and move.mates[step] != step:  # join a step of the same family
        mate = step
        for _ in range(distance(dice, 16)):
            mate = move.mates[mate]
        if below(dice, 2):
            step, mate = mate, step
        if move.position[mate] >= 0 and move.position[step] >= 0:
            to = move.position[mate] + below(dice, 2) - (move.position[step] < move.position[mate])
            _shift_job(shop, move, step, to - move.position[step])
            _put_on(shop, move, step, shop.modes[trial.plan.slots[mate].mode].machine)
    else:
        _shift(shop, move, step, at + by * below(dice, 2))
        mode = shop.steps[step].mode_lo + below(dice, shop.steps[step].mode_hi - shop.steps[step].mode_lo)
        crew = shop.modes[mode].crew_lo + below(dice, shop.modes[mode].crew_hi - shop.modes[mode].crew_lo)
        move.mode[step], move.worker[step] = mode, shop.crews[crew].resource if below(dice, 2) else ANY


@inner
def _lay(shop: Arrays, goal: Goal, trial: Trial, move: _Move, allowed: float) -> bool:
    """Lay the trial from the first change. False as soon as it is plainly going to cost too much."""
    keep_apart()
    dice, first, count = move.dice, move.changed[0], len(move.order)
    draw = uniform(dice)
    afresh = count if draw < 0.15 else first + distance(dice, count) if draw < 0.5 else 0
    any_worker = below(dice, 2) == 0
    rewind_to(shop, trial, first)
    rise = to_come = 0.0
    for job in range(len(shop.jobs)):
        if move.position[shop.jobs[job].last] >= first:
            to_come += job_cost(shop, goal, trial.plan.slots, job)
    for i in range(first, count):
        step = move.order[i]
        this, old, mode, worker = shop.steps[step], trial.plan.slots[step], move.mode[step], move.worker[step]
        lo, hi = this.mode_lo, this.mode_hi
        if mode >= 0:
            lo, hi = mode, mode + 1
        elif mode == _KEEP and i >= afresh:
            lo, hi = old.mode, old.mode + 1
            if not any_worker and (old.setup > 0 or shop.modes[lo].operator == OPERATOR):
                worker = shop.crews[old.crew].resource
        place(shop, trial.board, step, lo, hi, worker, move.hold[step])
        if step == shop.jobs[this.job].last:
            before = job_cost(shop, goal, trial.plan.slots, this.job)
            rise += job_cost(shop, goal, trial.board.slots, this.job) - before
            to_come -= before
            if rise > allowed + 0.3 * to_come and count > 30:  # what follows seldom wins back more
                return False
    return True


@hot
def _anneal(shop: Arrays, goal: Goal, trial: Trial, move: _Move, moves: int) -> None:
    dice, state = move.dice, trial.state[0]
    for _ in range(moves):
        move.changed[0], move.changed[1] = len(move.order), -1
        _propose(shop, trial, move)
        while below(dice, 8) == 0:
            _propose(shop, trial, move)
        if move.changed[1] < 0:
            continue
        allowed, cost = allowance(dice), np.inf
        if _lay(shop, goal, trial, move, allowed):
            cost = score(shop, trial.board, goal)
            note_record(trial, goal, move.order)
        accepted = cost <= state.cost + allowed
        if cost > state.cost:
            learn(dice, accepted)
        if accepted:
            accept(trial, move.order, cost)
        for i in range(move.changed[0], move.changed[1] + 1):
            step = move.order[i] = trial.order[i]
            move.position[step], move.mode[step], move.worker[step] = i, _KEEP, ANY
            move.hold[step] = move.kept_hold[step] = move.hold[step] if accepted else move.kept_hold[step]
