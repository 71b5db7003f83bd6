"""The search for one machine and one due date: annealing over which jobs are early.

The order on each side follows from the jobs' times and weights (the V-shape), except for one job that may
straddle the due date. Each job's cost on either side is kept up to date, so a move is costed at once.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from planner.shop.calendar import NEVER
from planner.solve.arrays import Array, records
from planner.solve.jit import hot, inline, inner, keep_apart
from planner.solve.line import Line
from planner.solve.optimiser.chance import allowance, below, distance, learn, make_dice
from planner.solve.optimiser.cooling import cool
from planner.solve.optimiser.one_step import offer_sequence
from planner.solve.optimiser.team import Stint
from planner.solve.pack import Pack

EARLY, LATE, ACROSS = range(3)  # ACROSS: the first job after the early ones
_SUMS = records("across", "time early_weight late_weight cost best")


@dataclass(frozen=True, eq=False)
class Sides(Pack):
    time: Array
    weight: Array  # [EARLY or LATE, job]
    side: Array
    cost_on: Array  # [EARLY or LATE, job]: what the job adds, or would add, to that side
    sums: Array
    record: Array  # the sides of the best plan
    by_leaning: Array  # the jobs, with those near each other that are about equally at home on either side
    dice: Array
    due: float


def has_common_due_date(line: Line) -> bool:
    plain = len(line.table) == 1 and not line.setup.any() and line.release.max() <= line.now
    return bool(plain and line.now <= line.due.min() == line.due.max() < NEVER and len(line.due) > 2)


def anneal_sides(line: Line, stint: Stint) -> Iterator[None]:
    sides, count = sides_of(line, make_dice(stint.random)), len(line.due)
    sides.sums["best"] = np.inf
    rates = 0.05, 0.1 / count
    while True:
        for moves in cool(stint, sides.dice, 30 * count**2 + 2000, 6e-8, rates):
            leaning = (sides.cost_on[EARLY] - sides.cost_on[LATE]) / np.maximum(1, sides.time)
            sides.by_leaning[:] = np.argsort(leaning)
            best = sides.sums["best"][0]
            _anneal(sides, moves)
            if sides.sums["best"][0] < best:
                offer_sequence(line, stint, v_shape(sides, sides.record))
            yield


def sides_of(line: Line, dice: Array) -> Sides:
    """With job 0 across the due date, and all others late."""
    count, weight = len(line.due), np.array([line.earliness_weight, line.weight])
    time, side = line.run[0].astype(float), np.full(count, ACROSS)
    cost_on = np.array([np.zeros(count), time * line.weight])
    due = float(line.due[0] - line.now)
    sides = Sides(time, weight, side, cost_on, np.zeros(1, _SUMS), side.copy(), np.arange(count), dice, due)
    for job in range(1, count):
        put(sides, job, LATE)
    return sides


def v_shape(sides: Sides, side: Array) -> Array:
    ratios = sides.time / np.maximum(sides.weight, 1e-300)
    return np.lexsort((np.where(side == EARLY, -ratios[EARLY], ratios[LATE]), np.array([0, 2, 1])[side]))


@inline
def _shared(sides: Sides, side: int, one: int, other: int) -> float:
    """What two jobs on one side cost each other, in their better order."""
    return min(sides.time[one] * sides.weight[side, other], sides.time[other] * sides.weight[side, one])


@hot
def put(sides: Sides, job: int, side: int) -> None:
    keep_apart()
    sums = sides.sums[0]
    for where, sign in ((sides.side[job], -1.0), (side, 1.0)):
        if where != ACROSS:
            own = sides.cost_on[where, job]
            sums.cost += sign * own
            for other in range(len(sides.time)):
                sides.cost_on[where, other] += sign * _shared(sides, where, job, other)
            sides.cost_on[where, job] = own
            sums.time += sign * sides.time[job] * (where == EARLY)
            sums.early_weight += sign * sides.weight[EARLY, job] * (where == EARLY)
            sums.late_weight += sign * sides.weight[LATE, job] * (where == LATE)
    sides.side[job] = side
    if side == ACROSS:
        sums.across = job


@inner
def cost_after(sides: Sides, one: int, one_to: int, other: int, other_to: int) -> float:
    """The cost with two jobs put on these sides. Exactly one job must then be ACROSS."""
    sums = sides.sums[0]
    cost, time, early_weight, late_weight, across = (
        sums.cost,
        sums.time,
        sums.early_weight,
        sums.late_weight,
        sums.across,
    )
    for job, to in ((one, one_to), (other, other_to)):
        for side, sign in ((sides.side[job], -1.0), (to, 1.0)):
            if side == EARLY:
                time, early_weight = time + sign * sides.time[job], early_weight + sign * sides.weight[EARLY, job]
            elif side == LATE:
                late_weight += sign * sides.weight[LATE, job]
            if side != ACROSS:
                cost += sign * sides.cost_on[side, job]
        across = job if to == ACROSS else across
    for side in range(2):
        change = (int(one_to == side) - int(sides.side[one] == side)) * (
            int(other_to == side) - int(sides.side[other] == side)
        )
        cost += change * _shared(sides, side, one, other)
    if time > sides.due:
        return np.inf
    # The early jobs end on the due date, or as much sooner as there is room if that gains.
    late_weight += sides.weight[LATE, across]
    room = min(sides.due - time, sides.time[across])
    return cost + sides.time[across] * late_weight + min(0.0, room * (early_weight - late_weight))


@hot
def _anneal(sides: Sides, moves: int) -> None:
    dice, count = sides.dice, len(sides.time)
    now = cost_after(sides, 0, sides.side[0], 1, sides.side[1])
    for _ in range(moves):
        at = below(dice, count)
        one, kind = sides.by_leaning[at], below(dice, 8)
        other = sides.sums[0].across
        if kind > 2:
            other = sides.by_leaning[(at + count + distance(dice, count - 1) * (1 - 2 * below(dice, 2))) % count]
        one_to, other_to = sides.side[other], sides.side[one]
        if one_to == other_to:
            continue
        if kind == 0:
            one_to, other_to = 1 - other_to, ACROSS
        elif kind == 1:
            other_to = 1 - other_to
        cost = cost_after(sides, one, one_to, other, other_to)
        accepted = cost <= now + allowance(dice)
        if cost > now:
            learn(dice, accepted)
        if accepted:
            put(sides, one, one_to)
            put(sides, other, other_to)
            now = cost
            if now < sides.sums[0].best:
                sides.sums[0].best = now
                for job in range(count):
                    sides.record[job] = sides.side[job]
