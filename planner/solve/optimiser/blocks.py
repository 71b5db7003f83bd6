"""The move for one-step shops: exchange two blocks of jobs, on one machine or between two.

With one block empty that is a move, and with long ones it reconnects whole stretches, as setups call for.
"""

from dataclasses import dataclass

import numpy as np

from planner.shop.calendar import NEVER
from planner.solve.arrays import Array
from planner.solve.jit import hot, inline, inner, keep_apart
from planner.solve.line import Line
from planner.solve.optimiser.chance import allowance, below, distance, learn
from planner.solve.optimiser.goal import LATE_JOBS, MAKESPAN, WORST, Goal, is_record, judge
from planner.solve.optimiser.sequences import (
    Cursor,
    Sequences,
    closing_cost,
    follow,
    follow_at_least,
    measure,
    settle,
    wait_for_due_dates,
)
from planner.solve.pack import Pack

_NEAR = 8
Exchange = tuple[int, int, int, int, int, int]  # a machine and the bounds of its block, twice


@dataclass(frozen=True, eq=False)
class Exchanges(Pack):
    near: Array  # [table, 0 after or 1 before, job, rank]: the jobs with the shortest setups
    record: Array  # [0 machine, 1 position or 2 end, job]
    above: Array  # how far the guiding cost lies above its lowest so far
    dice: Array
    scouting: int  # the percentage of moves that look for the best place on another machine
    guided: int  # the percentage of moves that join two jobs with a short setup
    grain: int  # all times are multiples of this


def setups_vary(line: Line) -> bool:
    return bool(line.setup.min() < line.setup.max())


def make_exchanges(line: Line, dice: Array) -> Exchanges:
    times = np.concatenate([line.run.ravel().clip(0), line.setup[:, :, 0].ravel(), line.release])
    scouting, guided = (0, 0) if not setups_vary(line) else (50, 25) if len(line.table) > 1 else (0, 60)
    record = np.zeros((3, len(line.due)), np.int64)
    return Exchanges(_nearest(line), record, np.zeros(1), dice, scouting, guided, max(1, int(np.gcd.reduce(times))))


def _nearest(line: Line) -> Array:
    count = len(line.due)
    near = np.zeros((len(line.setup), 2, count + 1, min(_NEAR, count)), np.int32)
    for table, setups in zip(near, line.setup if setups_vary(line) else (), strict=False):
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
def _stage_near(line: Sequences, machine: int, moment: int, at: int) -> int:
    """After how many of its jobs a machine is nearest to a moment; `at` is a guess."""
    stages = line.stages
    while at < line.machines[machine].length and stages[machine, at].end + stages[machine, at + 1].end < 2 * moment:
        at += 1
    while at > 0 and stages[machine, at - 1].end + stages[machine, at].end > 2 * moment:
        at -= 1
    return at


@inline
def _propose(line: Sequences, search: Exchanges) -> Exchange:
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
    elif len(line.machines) > 1 and below(dice, 100) < 60:  # about equally long blocks, so that little shifts
        other = (one + 1 + below(dice, len(line.machines) - 1)) % len(line.machines)
        size, begins = line.machines[other].length, line.stages[one, lo].end
        hi = lo + distance(dice, min(8, length - lo))
        to = _stage_near(line, other, begins, lo * size // length)
        if below(dice, 4) == 0:
            return one, lo, length, other, to, size
        to = min(size, max(0, to + (distance(dice, size + 1) - 1) * (1 - 2 * below(dice, 2)) * below(dice, 2)))
        ends = line.stages[other, to].end + line.stages[one, hi].end - begins
        return one, lo, hi, other, to, max(to, _stage_near(line, other, ends, to))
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
def _note_record(line: Sequences, goal: Goal, search: Exchanges) -> None:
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
def exchange_blocks(line: Sequences, goal: Goal, search: Exchanges, moves: int) -> None:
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
