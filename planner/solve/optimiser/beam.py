"""The search for identical machines without changeovers: a beam of partial plans, ranked by Lagrangian bounds.

A plan grows by giving a job to the machine that is free first. What the beam drops bounds the optimum from below.
"""

from collections.abc import Generator, Iterator

import numpy as np

from planner.solve.arrays import ANY, Array
from planner.solve.ground import Decisions
from planner.solve.line import Line
from planner.solve.optimiser.one_step import polish_line
from planner.solve.optimiser.prices import BARRED, Prices, Slots, find_prices
from planner.solve.optimiser.team import Stint

_MOST_CELLS = 2_000_000  # the width times the jobs, so that a slice stays short
_CELL_SECONDS = 1.5e-8  # to try one job on one partial plan, for budgets
_SHORTLIST = 4  # times the width


def beam_search(line: Line, slots: Slots, stint: Stint) -> Iterator[None]:
    """Ever wider beams, and then anneals on the best plan."""
    prices, count = (yield from find_prices(slots, stint)), len(slots.length)
    width, each = 100, count**2 * _CELL_SECONDS
    while True:
        order, bound = yield from _beam(slots, prices, width, stint)
        if order is not None:
            stint.offer(_decisions(slots, order))
        if slots.exact:
            bound = slots.quantum * np.ceil(bound / slots.quantum - 1e-3) if slots.quantum else bound
            stint.bounds[0] = max(stint.bounds[0], min(bound, stint.best.values[1]))
        yield
        wider = min(8 * width, _MOST_CELLS // count, int((0.8 - stint.fraction) * stint.seconds / each))
        if wider < 1.5 * width:
            break
        width = wider
    yield from polish_line(line, stint)


def _beam(slots: Slots, prices: Prices, width: int, stint: Stint) -> Generator[None, None, tuple[Array | None, float]]:
    """The best order of jobs that it finds, and the least that any other can cost."""
    count, (_, rest, regret, unavoidable) = len(slots.length), prices
    extra, marks = regret - unavoidable, stint.random.integers(2**63, size=count + slots.machines)
    left, free, paid = np.ones((1, count), bool), np.zeros((1, slots.machines), np.int64), np.array([prices.bound])
    bound, mark, history = paid + unavoidable[0].sum(), np.zeros(1, np.int64), []
    dropped = stint.best.values[1] if slots.exact else BARRED / 2
    enough = dropped - 0.999 * slots.quantum
    for done in range(1, count + 1):
        stint.spend(left.size * _CELL_SECONDS + 1e-4)
        now = np.minimum(free[:, 0], len(regret) - 1)
        guess = (extra[now] + bound[:, None]).ravel()
        picks = np.flatnonzero(left.ravel() & (guess < enough))
        if len(picks) > (most := _SHORTLIST * width):
            picks = picks[np.argpartition(guess[picks], most)]
            picks, dropped = picks[:most], min(dropped, guess[picks[most]])
        parent, job = np.divmod(picks, count)
        paid, free, mark = paid[parent] + regret[now[parent], job], free[parent], mark[parent] ^ marks[job]
        free[:, 0] = np.maximum(free[:, 0], slots.earliest[job]) + slots.length[job]
        free.sort(axis=1)
        # Of the plans with the same jobs done and the machines free at the same times, the cheapest will do.
        by_cost = np.argsort(paid)
        kept = by_cost[np.unique((mark + free @ marks[count:])[by_cost], return_index=True)[1]]
        left = left[parent[kept]]
        left[np.arange(len(kept)), job[kept]] = False
        bound = paid[kept] + np.einsum("pj,pj->p", left, unavoidable[np.minimum(free[kept, 0], len(regret) - 1)])
        if done == count:
            bound -= rest[free[kept]].sum(axis=1)
        best = np.argsort(bound)[: np.count_nonzero(bound < enough)]
        if len(best) > width:
            best, dropped = best[:width], min(dropped, bound[best[width]])
        if not len(best):
            return None, dropped
        left, bound, kept = left[best], bound[best], kept[best]
        paid, free, mark = paid[kept], free[kept], mark[kept]
        history.append((parent[kept], job[kept]))
        stint.moves += len(picks)
        yield
    order, at = [], 0
    for parent, job in reversed(history):
        order.append(job[at])
        at = parent[at]
    return np.array(order[::-1]), dropped


def _decisions(slots: Slots, order: Array) -> Decisions:
    free, machine = np.zeros(slots.machines, np.int64), np.zeros(len(order), np.int64)
    for job in order:
        machine[job] = first = free.argmin()
        free[first] = max(free[first], slots.earliest[job]) + slots.length[job]
    return Decisions(order, machine, np.full(len(order), ANY), np.zeros(len(order), np.int64))
