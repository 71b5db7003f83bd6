"""What the papers' searches share on the Python side."""

import time
from collections.abc import Iterator

from planner.schedule.schedule import Ints, Schedule
from planner.shop.model import Shop
from planner.shop.problems import Refusal
from planner.solve.line import Line, line_of
from planner.solve.run import Run
from planner.solve.timing import Decisions, time_plan

_SLICE = 0.03  # seconds
CUT_SHORT = "It was stopped before its end; this is its best plan so far."


def need_line(shop: Shop) -> Line:
    line = line_of(shop)
    if isinstance(line, str):
        raise Refusal(line)
    return line


def slices(run: Run, total: float, first: int = 1, most: int = 2**40) -> Iterator[int]:
    """Split `total` units of work into amounts that each take some hundredths of a second, until the run is over."""
    size, reported = first, run.seconds
    while total > 0:
        amount, began = int(min(size, total)), time.perf_counter()
        yield amount
        total -= amount
        size = max(1, min(most, 8 * size, int(size * _SLICE / max(1e-6, time.perf_counter() - began))))
        if run.over():
            return
        if run.seconds > reported + 0.1:
            reported = run.seconds
            run.report()


def line_plan(shop: Shop, order: Ints, machines: Ints) -> Schedule:
    """The schedule in which each job of `order` goes to the machine at the same place in `machines`."""
    decisions = Decisions.free(shop, order)
    decisions.machine[order] = machines
    return time_plan(shop, decisions)
