"""The trade-off between two measures: the plans that no other beats on both."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import pairwise

from planner.schedule.result import Result
from planner.schedule.schedule import Schedule
from planner.shop.model import Shop
from planner.shop.objective import MEASURES, Objective
from planner.shop.problems import Refusal
from planner.solve.methods import METHODS
from planner.solve.run import Progress, Run

TRADE_OFF = "trade-off"  # in place of a method's name, for a plan taken from the curve
_PROVABLE_STEPS = 16  # past this a proof hardly ever ends, and the time is better spent searching
_SEARCHES = 12

Point = tuple[float, ...]


@dataclass(frozen=True)
class Front:
    measures: tuple[str, str]
    results: tuple[Result, ...]  # from the best by the first measure to the best by the second
    proved: bool = False  # that these are all, and that none can be beaten; else they are the best found

    @property
    def points(self) -> list[Point]:
        return [result.values for result in self.results]


class _Archive:
    """The plans seen so far that no other beats."""

    def __init__(self, measures: tuple[str, str]) -> None:
        self.measures, self.objective = measures, Objective.parse(", ".join(measures))
        self.plans: dict[Point, Schedule] = {}

    def add(self, plan: Schedule | None) -> None:
        if plan:
            a, b = self.objective.values(plan.measures)
            if not any(x <= a and y <= b for x, y in self.plans):
                self.plans = {(x, y): kept for (x, y), kept in self.plans.items() if x < a or y < b} | {(a, b): plan}

    def front(self, proved: bool = False) -> Front:
        plans = (self.plans[point] for point in sorted(self.plans))
        results = (Result(TRADE_OFF, "Trade-off plan", plan, self.objective) for plan in plans)
        return Front(self.measures, tuple(results), proved)

    def aims(self) -> Iterator[Objective]:
        """Each end of the curve, then again and again a weighted sum aimed at its widest gap."""
        first, second = self.measures
        yield self.objective
        yield Objective.parse(f"{second}, {first}")
        tried: dict[tuple[Point, Point], int] = {}
        while len(points := sorted(self.plans)) > 1:
            areas = {(p, q): (q[0] - p[0]) * (p[1] - q[1]) / 8 ** tried.get((p, q), 0) for p, q in pairwise(points)}
            left, right = gap = max(areas, key=areas.__getitem__)
            tried[gap] = tried.get(gap, 0) + 1
            across, down = right[0] - left[0], left[1] - right[1]
            yield Objective((((down / (across + down), first), (across / (across + down), second)),))


def trade_off(
    shop: Shop,
    first: str,
    second: str,
    *,
    time_limit: float = 20.0,
    seed: int = 0,
    known: Iterable[Schedule] = (),
    on_progress: Callable[[Progress, Front], None] | None = None,
    stop: Callable[[], bool] | None = None,
) -> Front:
    """The curve for two measures. `known` are plans of this shop to begin with. Stopped, it gives what it has."""
    from planner.solve.papers import generate_and_test
    from planner.solve.solver import solve, warm_up

    if first == second or not {first, second} <= MEASURES.keys():
        raise Refusal("Choose two different measures for a trade-off.")
    archive = _Archive((first, second))

    def report(progress: Progress) -> None:
        if on_progress:
            on_progress(progress, archive.front())

    def hear(progress: Progress) -> None:
        archive.add(progress.best)
        run.report(progress.activity)

    report(Progress("Preparing the optimiser", 0.0, 0.0))
    warm_up(stop)
    listable = not METHODS["generate-and-test"].unfit(shop, archive.objective)
    if listable:
        generate_and_test.warm_up()
    run = Run(shop, archive.objective, time_limit, seed, on_progress=report, stop=stop)
    for plan in known:
        archive.add(plan)
    # A few one-step jobs are enumerated far sooner than CP-SAT proves their curve.
    if listable and generate_and_test.enumerate_front(replace(run, time_limit=0.6 * time_limit), archive.add):
        return archive.front(proved=True)
    small = not listable and len(shop.steps) - len(shop.progress) <= _PROVABLE_STEPS
    share = min(time_limit / (3 * _SEARCHES), 0.05) if small else (time_limit - run.seconds) / _SEARCHES
    for turn, aim in zip(range(_SEARCHES), archive.aims(), strict=False):
        if archive.plans and run.over():
            break
        start = min(archive.plans.values(), key=lambda plan: aim.values(plan.measures), default=None)
        seconds = max(0.001, min(share, time_limit - run.seconds))
        result = solve(
            shop, objective=aim, time_limit=seconds, seed=seed + turn, start=start, on_progress=hear, stop=stop
        )
        archive.add(result.schedule)
    if not small or run.over():
        return archive.front()
    from planner.solve.exact.front import complete

    return archive.front(complete(run, (first, second), list(archive.plans.values()), archive.add))
