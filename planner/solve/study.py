"""A parameter study: one method over a grid of its parameters, with replications."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import product
from math import prod
from statistics import fmean

from planner.schedule.result import Result
from planner.shop.model import Shop
from planner.shop.objective import Objective
from planner.shop.parameter import Parameter
from planner.shop.problems import Refusal
from planner.solve.methods import METHODS

MAX_RUNS = 10_000
_PAPER_GRIDS: dict[tuple[str, str], tuple[float, ...]] = {  # table 7 of Paksi and Ma'ruf
    ("ga-workers", "population"): (30, 40, 50, 60, 70),
    ("ga-workers", "crossover"): (0.6, 0.7, 0.8, 0.9),
}


@dataclass(frozen=True)
class Trial:
    """All runs at one point of the grid."""

    point: tuple[float, ...]  # one value for each parameter of the grid
    values: tuple[float, ...]  # the objective's first rank, for each replication
    seconds: float  # of the average run
    best: Result

    @property
    def mean(self) -> float:
        return fmean(self.values)


def suggested_values(method: str, parameter: Parameter) -> tuple[float, ...]:
    """The paper's grid where it has one; else a few values around the default."""
    if (method, parameter.name) in _PAPER_GRIDS:
        return _PAPER_GRIDS[method, parameter.name]
    around = (min(parameter.high, max(parameter.low, parameter.default * factor)) for factor in (0.5, 1, 1.5, 2))
    return tuple(dict.fromkeys(round(value, 0 if parameter.whole else 6) for value in around))


def study(
    shop: Shop,
    method: str,
    grid: Mapping[str, Sequence[float]],
    replications: int = 2,
    *,
    objective: Objective | None = None,
    time_limit: float = 10.0,
    seed: int = 0,
    parameters: Mapping[str, float] | None = None,
    stop: Callable[[], bool] | None = None,
) -> Iterator[Trial]:
    """Yield each point of the grid as its runs end. Every run has a seed of its own and the whole time limit.

    `parameters` hold for what the grid does not vary. A point that Stop cuts short is left out.
    """
    from planner.solve.solver import solve

    _check(method, grid, replications)
    for index, point in enumerate(product(*grid.values())):
        chosen = {**(parameters or {}), **dict(zip(grid, point, strict=True))}
        results = []
        for run in range(seed + index * replications, seed + (index + 1) * replications):
            results.append(
                solve(shop, method, objective=objective, time_limit=time_limit, seed=run, parameters=chosen, stop=stop)
            )
            if stop and stop():
                return
        seconds, best = fmean(result.seconds for result in results), min(results, key=lambda result: result.values)
        yield Trial(point, tuple(result.values[0] for result in results), seconds, best)


def _check(method: str, grid: Mapping[str, Sequence[float]], replications: int) -> None:
    """Refuse a bad grid before the first run, not in the middle."""
    if not 1 <= (runs := replications * prod(map(len, grid.values()))) <= MAX_RUNS:
        raise Refusal(f"A study takes from 1 to {MAX_RUNS:,} runs, and this one has {runs:,}.")
    for parameter in METHODS[method].parameters:
        for value in grid.get(parameter.name, ()):
            if not parameter.low <= value <= parameter.high or (parameter.whole and value != int(value)):
                kind = "a whole number" if parameter.whole else "a number"
                limits = f"from {parameter.low:g} to {parameter.high:g}"
                raise Refusal(f"“{parameter.title}” must be {kind} {limits}, not {value:g}.")
