"""Prices for jobs on identical machines, from a Lagrangian relaxation of the time-indexed model.

Each machine picks jobs as it likes, even one twice, and earns their prices. With the right prices each job is
picked about once, and what a machine can still earn from a moment on tells well what that moment is worth.
"""

from collections.abc import Generator
from typing import NamedTuple

import numpy as np

from planner.shop.calendar import NEVER
from planner.solve.arrays import Array
from planner.solve.jit import hot
from planner.solve.line import Line
from planner.solve.optimiser.goal import EARLY_LATE, FLOW, LATE_JOBS, MAKESPAN, SETUP, TARDINESS, WEIGHTED, WORST
from planner.solve.optimiser.team import Stint

BARRED = 1e30  # in place of a cost; unlike infinity, it can be subtracted and multiplied by 0
_MOST_CELLS = 1_000_000
_ROUNDS = 14  # for each job
_ARC_SECONDS = 8e-10  # to try one job in one slot, for budgets
_STRETCH = 5


class Slots(NamedTuple):
    """A shop on a grid of time, which starts now. A job's length includes its setup."""

    cost: Array  # [slot in which it begins, job]
    length: Array
    earliest: Array
    machines: int
    exact: bool  # whether no time had to be rounded
    quantum: float  # all costs are multiples of this; 0 if they are not whole numbers


class Prices(NamedTuple):
    """A plan costs `bound`, plus its jobs' regrets, less the `rest` at each machine's end."""

    bound: float
    rest: Array  # by slot: the least cost, less prices, of a machine that is free from then on
    regret: Array  # [slot in which a machine is free, job that it takes next]
    unavoidable: Array  # the job's least regret from that slot on


def slots_of(line: Line, rank: Array, seconds: float) -> Slots | None:
    """None unless the machines are alike, each job's cost rises with its own end alone, and there is time."""
    setup, count, machines = line.setup[0, -1].astype(np.int64), len(line.due), len(line.table)
    if rank[[MAKESPAN, WORST]].any() or (rank[EARLY_LATE] and line.earliness_weight.any()):
        return None
    if (line.run != line.run[0]).any() or ((line.setup != setup) & ~np.eye(count + 1, count, dtype=bool)).any():
        return None
    length = line.run[0] + setup
    earliest = np.maximum(0, line.release - setup * line.setup_before_arrival - line.now)
    latest = earliest.max() + (length.sum() - length) // machines  # some machine is free by then
    most = min(_MOST_CELLS, 1000 * count**2, 0.2 * seconds / (_ROUNDS * count * _ARC_SECONDS)) // count
    grain = max(1, int(np.gcd.reduce(np.append(length, earliest))))
    exact = latest.max() // grain < most
    grain = grain if exact else int(latest.max() / max(1, most)) + 1
    if not exact and length.mean() < 10 * grain:
        return None
    lengths, earliests = np.maximum(1, np.rint(length / grain)).astype(np.int64), earliest // grain
    slot = np.arange(earliests.max() + lengths.sum() // machines + 1)[:, None]
    end = line.now + slot * grain + length
    late = np.where(line.due < NEVER, np.maximum(0, end - line.due), 0)
    cost = late * (rank[TARDINESS] + (rank[WEIGHTED] + rank[EARLY_LATE]) * line.weight) + rank[LATE_JOBS] * (late > 0)
    cost += rank[FLOW] * (end - line.release) + rank[SETUP] * setup
    allowed = (slot >= earliests) & (slot <= earliests.max() + (lengths.sum() - lengths) // machines)
    quantum = float(np.gcd.reduce(cost.astype(np.int64), axis=None)) if (cost % 1 == 0).all() else 0.0
    exact = bool(exact and length.min() > 0)
    return Slots(np.where(allowed, cost, BARRED), lengths, earliests, machines, exact, quantum)


def find_prices(slots: Slots, stint: Stint) -> Generator[None, None, Prices]:
    """Shor's r-algorithm. Plain subgradient steps stall here, as a short job may be picked hundreds of times."""
    count, price = len(slots.length), np.zeros(len(slots.length))
    metric, step = np.diag(slots.length / slots.length.mean()), 1 + slots.cost[slots.cost < BARRED].mean()
    bound, rest, missing = _relax(slots, price)
    best, rounds = (bound, price, rest), 0
    while rounds < _ROUNDS * count and (size := np.linalg.norm(seen := _times(metric.T, missing))) > 1e-30:
        way, before, taken = _times(metric, seen / size), missing, 0
        while way @ missing > 0 and taken < 100:
            price, taken = price + step * way, taken + 1
            bound, rest, missing = _relax(slots, price)
            best = (bound, price, rest) if bound > best[0] else best
            step *= 1.2 if taken % 3 == 0 else 1
            stint.spend(slots.cost.size * _ARC_SECONDS + 3e-5)
            yield
        turn = _times(metric.T, missing - before)
        metric -= (1 - 1 / _STRETCH) * np.outer(_times(metric, turn), turn) / (turn @ turn or 1)
        rounds += taken or 1
    return _with_regrets(slots, *best)


def _with_regrets(slots: Slots, bound: float, price: Array, rest: Array) -> Prices:
    slot = np.arange(len(slots.cost) + 1)[:, None]  # the last one stands for all that are too late
    regret = slots.cost - price + rest[slot[:-1] + slots.length] - rest[slot[:-1]]
    regret = np.vstack([regret, np.full(len(price), BARRED)])
    begins, unavoidable = np.maximum(slot, slots.earliest), np.minimum.accumulate(regret[::-1])[::-1].copy()
    return Prices(bound, rest, np.take_along_axis(regret, begins, 0) + rest[begins] - rest[slot], unavoidable)


def _times(matrix: Array, vector: Array) -> Array:
    return np.einsum("ij,j", matrix, vector)  # `@` would wake BLAS's threads, and both cores are busy


def _relax(slots: Slots, price: Array) -> tuple[float, Array, Array]:
    """The bound, `Prices.rest`, and how many times too few each job is picked."""
    rest, picked = np.zeros(len(slots.cost) + slots.length.max()), np.zeros(len(price))
    _cheapest_picks(slots.cost, slots.length, price, rest, picked)
    return price.sum() + slots.machines * rest[0], rest, 1 - slots.machines * picked


@hot
def _cheapest_picks(cost: Array, length: Array, price: Array, rest: Array, picked: Array) -> None:
    for slot in range(len(cost) - 1, -1, -1):
        least = rest[slot + 1]
        for job in range(len(length)):
            least = min(least, cost[slot, job] - price[job] + rest[np.uint64(slot + length[job])])
        rest[slot] = least
    slot = 0
    while slot < len(cost):
        takes = 1
        for job in range(len(length) * (rest[slot] < rest[slot + 1])):
            if cost[slot, job] - price[job] + rest[slot + length[job]] == rest[slot]:
                picked[job], takes = picked[job] + 1, length[job]
                break
        slot += takes
