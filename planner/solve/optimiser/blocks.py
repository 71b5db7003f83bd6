"""The search for one-step shops: annealing that exchanges two blocks of jobs, on one machine or between two.

With one block empty that is a move, and with long ones it reconnects whole stretches, as setups call for.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from planner.shop.calendar import NEVER
from planner.solve.arrays import Array
from planner.solve.ground import Decisions
from planner.solve.jit import hot, inline, inner, keep_apart
from planner.solve.line import Line
from planner.solve.optimiser.chance import allowance, below, distance, learn, make_dice
from planner.solve.optimiser.cooling import cool
from planner.solve.optimiser.breeding import Member, Raising, breed
from planner.solve.optimiser.goal import (
    EARLY_LATE,
    LATE_JOBS,
    MAKESPAN,
    TARDINESS,
    WEIGHTED,
    WORST,
    Goal,
    is_record,
    judge,
)
from planner.solve.optimiser.sequences import (
    AIM,
    JOB,
    KINK,
    MACHINE,
    STAGE,
    Cursor,
    Sequences,
    closing_cost,
    follow,
    follow_at_least,
    measure,
    settle,
    wait_for_due_dates,
)
from planner.solve.optimiser.team import Stint, is_better
from planner.solve.optimiser.tune import T
from planner.solve.pack import Pack

_NEAR = 8
Exchange = tuple[int, int, int, int, int, int]  # a machine and the bounds of its block, twice


@dataclass(frozen=True, eq=False)
class _Search(Pack):
    near: Array  # [table, 0 after or 1 before, job, rank]: the jobs with the shortest setups
    record: Array  # [0 machine, 1 position or 2 end, job]
    above: Array  # how far the guiding cost lies above its lowest so far
    dice: Array
    scouting: int  # the percentage of moves that look for the best place on another machine
    guided: int  # the percentage of moves that join two jobs with a short setup
    grain: int  # all times are multiples of this


def anneal_blocks(line: Line, stint: Stint) -> Iterator[None]:
    """One long anneal where time is short for the shop's size; else many short ones, on a population."""
    search = _Annealer(line, stint)
    count = len(line.due)
    moves = T("bm", 20) * count**2 + 2000
    runs = stint.seconds / (moves * search.each)
    if runs < T("minruns", 60):
        yield from search.anneal(search.best(), np.inf, search.rates)
        return

    def founder(first: bool) -> Raising:
        return search.anneal(search.best(), moves, (search.rates[0] * T("fh", 3), search.rates[1]))

    def child(mother: Member, father: Member) -> Raising:
        return search.anneal(
            search.crossed(mother, father), moves, (search.rates[0] * T("ch", 0.2), search.rates[1] * T("cc", 0.5))
        )

    yield from breed(stint, int(min(40, T("pop", 0.6) * runs**0.5)), founder, child, search.difference)


class _Annealer:
    def __init__(self, line: Line, stint: Stint) -> None:
        self._line, self._stint, self._goal = line, stint, stint.goal()
        count, machines, varies = len(line.due), len(line.table), line.setup.min() < line.setup.max()
        grain = int(
            np.gcd.reduce(np.concatenate([line.run.ravel().clip(0), line.setup[:, :, 0].ravel(), line.release]))
        )
        shares = (T("scout", 50), T("guided", 25)) if machines > 1 else (0, T("guided", 60))
        self._dice = make_dice(stint.random, self._goal.typical)
        record = np.zeros((3, count), np.int64)
        self._search = _Search(
            _nearest(line), record, np.zeros(1), self._dice, shares[0] * varies, shares[1] * varies, max(1, grain)
        )
        self._idles = bool(stint.team.ranks[0, EARLY_LATE] and line.earliness_weight.any())
        self._plan = sequences_of(line, self._idles)
        self._alike = not self._plan.machines["twin"].any()
        self.each = 1e-7 + (3e-8 if self._idles else 2e-10) * count / machines
        # On machines that differ, most moves are hopeless at any temperature.
        self.rates = (T("b0", 0.06), T("b1", 0.005)) if self._alike else (T("u0", 0.008), T("u1", 0.0005))

    def best(self) -> Member:
        slots = self._stint.best.board.slots
        return Member((), self._stint.team.ground.machines_and_workers(slots)[0], slots["end"])

    def crossed(self, mother: Member, father: Member) -> Member:
        """A stretch of time as in one parent. The other jobs fill the remaining places in the other's order."""
        places = np.argsort(mother.start, kind="stable")
        lo, hi = np.sort(self._stint.random.integers(-len(places) // 4, len(places) * 5 // 4, 2).clip(0))
        places = np.delete(places, slice(lo, hi))
        jobs = places[np.argsort(father.start[places], kind="stable")]
        machine, start = mother.choice.copy(), mother.start.copy()
        machine[jobs] = mother.choice[places] if self._alike else father.choice[jobs]
        start[jobs] = mother.start[places]
        return Member((), machine, start)

    def difference(self, one: Member, other: Member) -> float:
        """The share of jobs that run on another machine or, on machines that are alike, at quite another time."""
        if self._alike:
            return float((np.abs(one.start - other.start) > T("near", 0.1) * one.start.max()).mean())
        return float((one.choice != other.choice).mean())

    def anneal(self, start: Member, moves: float, rates: tuple[float, float]) -> Raising:
        stint, goal, search, plan = self._stint, self._goal, self._search, self._plan
        goal.guide[:], goal.best[:] = stint.guide(moves * self.each), np.inf
        load(plan, self._line, goal, np.argsort(start.start, kind="stable"), start.choice)
        search.above[0] = 0
        for chunk in cool(stint, self._dice, moves, self.each, rates):
            _anneal(plan, goal, search, chunk)
            if is_better(goal.best, stint.best.values):
                stint.offer(decisions_of(self._line, *search.record, self._idles))
            yield
        return Member(tuple(goal.best.tolist()), search.record[0].copy(), search.record[2].copy())


def sequences_of(line: Line, idles: bool) -> Sequences:
    """With no job on any machine yet."""
    count = len(line.due)
    jobs, machines = np.zeros(count, JOB), np.zeros(len(line.table), MACHINE)
    for name in ("release", "due", "weight", "earliness_weight"):
        jobs[name] = getattr(line, name)
    machines["table"] = line.table
    machines["twin"] = np.unique(np.column_stack([line.table, line.run]), axis=0, return_inverse=True)[1].ravel()
    stages = np.zeros((len(machines), count + 1), STAGE)
    stages["job"][:, 0], stages["end"][:, 0] = count, line.now
    spare, idle, kinks = np.zeros((2, count), np.int64), np.zeros((2, count), np.int64), np.zeros(count, KINK)
    rules = line.setup_before_arrival, idles, len(machines) ** -0.5
    return Sequences(jobs, machines, stages, line.run, line.setup, np.zeros(1, AIM), spare, kinks, idle, *rules)


def load(plan: Sequences, line: Line, goal: Goal, order: Array, machine_of: Array) -> None:
    guide = goal.guide
    smoothing = goal.soft * (guide[LATE_JOBS] / goal.typical + guide[WORST]) * len(plan.machines) / len(order)
    plan.jobs["price"] = guide[TARDINESS] + (guide[WEIGHTED] + guide[EARLY_LATE]) * line.weight + smoothing
    for machine in range(len(plan.machines)):
        own = order[machine_of[order] == machine]
        plan.spare[0, : len(own)] = own
        settle(plan, goal, machine, 0, 0, len(own))


def decisions_of(line: Line, machine: Array, position: Array, end: Array, idles: bool) -> Decisions:
    hold = (end - line.run[machine, np.arange(len(end))]) * idles
    return Decisions(np.lexsort((position, end)), machine.copy(), np.full(len(end), -1), hold)


def offer_sequence(line: Line, stint: Stint, order: Array) -> None:
    """Hand in one machine's order, with the idle time that is best for it."""
    machine = np.zeros(len(order), np.int64)
    plan = sequences_of(line, idles=True)
    load(plan, line, stint.goal(), order, machine)
    stint.offer(decisions_of(line, machine, plan.jobs["at"], plan.stages["end"][0, plan.jobs["at"] + 1], idles=True))


def _nearest(line: Line) -> Array:
    count = len(line.due)
    near = np.zeros((len(line.setup), 2, count + 1, min(_NEAR, count)), np.int32)
    for table, setups in zip(near, line.setup if line.setup.min() < line.setup.max() else (), strict=False):
        # Equal setups go by nearness in due date.
        rank = np.argsort(np.argsort(line.due, kind="stable")).astype(np.float32) / count
        costs = setups + np.abs(np.append(rank, 0)[:, None] - rank)
        np.fill_diagonal(costs, np.inf)
        table[0] = np.argpartition(costs, table.shape[2] - 1, axis=1)[:, : table.shape[2]]
        table[1, :count] = np.argpartition(costs[:count].T, table.shape[2] - 1, axis=1)[:, : table.shape[2]]
    return near


@inline
def _block_length(dice: Array, most: int) -> int:
    return min(most, 1 if below(dice, 2) else distance(dice, most))


@inline
def _cheapest_place(line: Sequences, dice: Array, machine: int, first: int, last: int, near: int) -> tuple[int, int]:
    """Of a run of gaps, or of jobs to replace, where a block adds the least setup."""
    length, table = line.machines[machine].length, line.machines[machine].table
    replaced = min(length, below(dice, 2))
    lo = max(0, min(near - below(dice, 2 * _NEAR), length - 2 * _NEAR))
    best, least = lo, NEVER
    for at in range(lo, min(length - replaced, lo + 2 * _NEAR + 1) + 1):
        before, end = line.stages[machine, at], at + replaced + 1
        added = line.setup[table, before.job, first] + before.end - line.stages[machine, min(end, length)].end
        if end <= length:
            after = line.stages[machine, end].job
            added += line.setup[table, last, after] + line.run[machine, after]
        if added < least:
            best, least = at, added
    return best, best + replaced


@inline
def _propose(line: Sequences, search: _Search) -> Exchange:
    dice, job = search.dice, below(search.dice, len(line.jobs))
    one, lo = line.jobs[job].machine, line.jobs[job].at
    length = line.machines[one].length
    kind = below(dice, 100)
    if kind < search.scouting:  # to a machine that is quick for the job, at the place that adds least setup
        other = below(dice, len(line.machines))
        for _ in range(below(dice, 4)):
            rival = below(dice, len(line.machines))
            other = rival if line.run[other, job] < 0 or 0 <= line.run[rival, job] < line.run[other, job] else other
        hi = lo + _block_length(dice, min(length - lo, 4))
        to, until = _cheapest_place(
            line, dice, other, job, line.stages[one, hi].job, lo * line.machines[other].length // length
        )
        return one, lo, hi, other, to, until
    if kind < search.scouting + search.guided:  # the block that starts with this job is to follow a good neighbour
        table = line.machines[below(dice, len(line.machines))].table
        ahead = search.near[table, 1, job, below(dice, min(_NEAR, len(line.jobs)))]
        other, to = line.jobs[ahead].machine, line.jobs[ahead].at + 1
        hi = lo + _block_length(dice, length - lo)
        if other != one and below(dice, 3) == 0:
            return one, lo, length, other, to, line.machines[other].length
        if to < line.machines[other].length and below(dice, 3):  # and to end in one that suits the next
            behind = line.stages[other, to + 1].job
            last = line.jobs[search.near[table, 1, behind, below(dice, min(_NEAR, len(line.jobs)))]]
            if last.machine == one and last.at >= lo:
                return one, lo, last.at + 1, other, to, to
    else:
        other = one if below(dice, 3) == 0 else below(dice, len(line.machines))
        size = line.machines[other].length
        hi, to = lo + _block_length(dice, length - lo), below(dice, size + 1)
        if below(dice, 4):  # at about the same time
            to = lo * size // length + (distance(dice, size + 1) - (other != one)) * (1 - 2 * below(dice, 2))
            to = min(max(0, to), size)
        if other != one and below(dice, 16) == 0:
            return one, lo, length, other, to, size
    room = line.machines[other].length - to
    return one, lo, hi, other, to, to + (_block_length(dice, room) if room and below(dice, 2) else 0)


@inline
def _visit(line: Sequences, goal: Goal, machine: int, cursor: Cursor, source: int, lo: int, hi: int) -> Cursor:
    if line.machines[machine].twin == line.machines[source].twin:
        return follow_at_least(line, goal, machine, cursor, source, lo, hi)
    for i in range(lo, hi):
        job = line.stages[source, i + 1].job
        if line.run[machine, job] < 0:
            return job, 0, np.inf, 0
        cursor = follow(line, goal, machine, cursor, job)
    return cursor


@inline
def _start(line: Sequences, machine: int, kept: int) -> Cursor:
    stage = line.stages[machine, kept]
    return stage.job, stage.end, stage.cost, 0


@inline
def least_cost(line: Sequences, goal: Goal, move: Exchange) -> float:
    """A lower bound on the cost of the move's machines; infinite if a job cannot go there."""
    one, lo, hi, other, to, until = move
    cursor = _visit(line, goal, one, _start(line, one, lo), other, to, until)
    cost = 0.0
    if one == other:
        cursor = follow_at_least(line, goal, one, cursor, one, hi, to)
    else:
        cost = closing_cost(line, goal, follow_at_least(line, goal, one, cursor, one, hi, line.machines[one].length))
        cursor = _start(line, other, to)
    cursor = _visit(line, goal, other, cursor, one, lo, hi)
    cursor = follow_at_least(line, goal, other, cursor, other, until, line.machines[other].length)
    return cost + closing_cost(line, goal, cursor)


@inner
def _copy(line: Sequences, side: int, at: int, source: int, lo: int, hi: int) -> int:
    for i in range(lo, hi):
        line.spare[side, at + i - lo] = line.stages[source, i + 1].job
    return at + hi - lo


@inner
def _spare_cost(line: Sequences, goal: Goal, machine: int, side: int, kept: int, length: int) -> float:
    keep_apart()
    if line.idles:
        return wait_for_due_dates(line, machine, side, length)
    cursor = _start(line, machine, kept)
    for i in range(kept, length):
        cursor = follow(line, goal, machine, cursor, line.spare[side, i])
    return closing_cost(line, goal, cursor)


@inline
def _kept(line: Sequences, goal: Goal, unchanged: int) -> int:
    """How many jobs need no new timing. Waiting reaches back, and the stages keep no worst lateness."""
    return 0 if line.idles or goal.guide[WORST] > 0 else unchanged


@inner
def exact_cost(line: Sequences, goal: Goal, move: Exchange) -> tuple[float, int, int]:
    """Writes the move's sequences to the spares. Returns their cost and their lengths."""
    keep_apart()
    one, lo, hi, other, to, until = move
    kept, other_kept = _kept(line, goal, lo), _kept(line, goal, to)
    at = _copy(line, 0, _copy(line, 0, kept, one, kept, lo), other, to, until)
    if one == other:
        at = _copy(line, 0, _copy(line, 0, at, one, hi, to), one, lo, hi)
        at = _copy(line, 0, at, one, until, line.machines[one].length)
        return _spare_cost(line, goal, one, 0, kept, at), at, 0
    first = _copy(line, 0, at, one, hi, line.machines[one].length)
    at = _copy(line, 1, _copy(line, 1, other_kept, other, other_kept, to), one, lo, hi)
    second = _copy(line, 1, at, other, until, line.machines[other].length)
    return (
        _spare_cost(line, goal, one, 0, kept, first) + _spare_cost(line, goal, other, 1, other_kept, second),
        first,
        second,
    )


@inner
def _note_record(line: Sequences, goal: Goal, search: _Search) -> None:
    keep_apart()
    measure(line, goal)
    judge(goal)
    if is_record(goal):
        for job in range(len(line.jobs)):
            machine, at = line.jobs[job].machine, line.jobs[job].at
            search.record[0, job], search.record[1, job] = machine, at
            search.record[2, job] = line.stages[machine, at + 1].end
        line.aim[0].makespan = int(goal.measures[MAKESPAN]) - search.grain
        line.aim[0].worst = int(goal.measures[WORST]) - search.grain


@inline
def _cost_now(line: Sequences, goal: Goal, machine: int) -> float:
    this = line.machines[machine]
    last = line.stages[machine, this.length]
    return this.cost if line.idles else closing_cost(line, goal, (last.job, last.end, last.cost, this.worst))


@hot
def _anneal(line: Sequences, goal: Goal, search: _Search, moves: int) -> None:
    dice, above, guide = search.dice, search.above[0], goal.guide
    smoothed = guide[WORST] + guide[LATE_JOBS] + guide[MAKESPAN] * (len(line.machines) > 1) > 0
    _note_record(line, goal, search)
    for _ in range(moves):
        move = _propose(line, search)
        one, lo, hi, other, to, until = move
        if one == other:
            if to < lo:
                lo, hi, to, until = to, until, lo, hi
                move = one, lo, hi, other, to, until
            if hi > to or (hi == to and (lo == hi or to == until)):
                continue
        now = _cost_now(line, goal, one) + (_cost_now(line, goal, other) if one != other else 0.0)
        allowed, cost, first, second = allowance(dice), least_cost(line, goal, move), 0, 0
        if cost <= now + allowed or (line.idles and cost < np.inf):
            cost, first, second = exact_cost(line, goal, move)
        if cost > now * (1 + 1e-13):
            learn(dice, cost <= now + allowed)
        if cost <= now + allowed:
            settle(line, goal, one, 0, _kept(line, goal, lo), first)
            if one != other:
                settle(line, goal, other, 1, _kept(line, goal, to), second)
            above += cost - now
            # Where the guide is the objective itself, only its lowest points can be records.
            if smoothed or above <= 1e-9 * now:
                above = 0.0
                _note_record(line, goal, search)
    search.above[0] = above
