"""The one entry to every method."""

import importlib
import math
import time
from collections.abc import Callable, Collection, Mapping
from dataclasses import replace
from difflib import get_close_matches
from functools import cache
from typing import Any

from planner.schedule.result import Result
from planner.schedule.schedule import Schedule
from planner.shop.model import Shop
from planner.shop.objective import Objective
from planner.shop.problems import Refusal
from planner.solve.methods import METHODS
from planner.solve.retime import pin_notes
from planner.solve.rules import RULES
from planner.solve.run import Method, Outcome, Progress, Run
from planner.solve.selection import only_moving
from planner.solve.timing import checked
from planner.solve.warming import warm_dispatch, warm_timing


def solve(
    shop: Shop,
    method: str = "optimise",
    *,
    objective: Objective | None = None,
    time_limit: float = 10.0,
    seed: int = 0,
    parameters: Mapping[str, float] | None = None,
    start: Schedule | None = None,
    only_jobs: Collection[str] | None = None,
    work: float | None = None,
    on_progress: Callable[[Progress], None] | None = None,
    stop: Callable[[], bool] | None = None,
) -> Result:
    """Run a method and check its plan. `only_jobs` leaves every other job where `start` has it."""
    chosen, objective = _method(method), objective or shop.objective
    if reason := chosen.unfit(shop, objective):
        raise Refusal(f"{method} does not apply. {reason}")
    if not (math.isfinite(time_limit) and time_limit > 0):
        raise Refusal("The time limit must be a number of seconds above 0.")
    run = Run(
        shop, objective, time_limit, abs(seed), _parameters(chosen, parameters or {}), start, work, on_progress, stop
    )
    run.report("Preparing")
    (warm_dispatch if method in RULES and not shop.pins else warm_timing)()
    module, entry = _entry(chosen)
    getattr(module, "warm_up", lambda: None)()
    run.began = time.perf_counter()
    notes = tuple(note.cause for note in pin_notes(shop, start))
    outcome = entry(run) if only_jobs is None or start is None else only_moving(entry, run, start, only_jobs)
    plan = checked(outcome.schedule)
    result = Result(
        method,
        chosen.title,
        plan,
        objective,
        "feasible",
        outcome.bound,
        run.seconds,
        notes + outcome.notes,
        outcome.moves,
    )
    return replace(result, status="optimal", bound=result.values[0]) if outcome.optimal else result


def warm_up(stop: Callable[[], bool] | None = None) -> None:
    """Compile the timing, the rules and the optimiser, or load them from the cache."""
    from planner.solve.optimiser.steering import warm_searches

    warm_timing()
    warm_searches(stop)


def _method(name: str) -> Method:
    if name not in METHODS:
        close = get_close_matches(name, METHODS, 1)
        hint = f"Did you mean “{close[0]}”?" if close else f"Choose from {', '.join(METHODS)}."
        raise Refusal(f"There is no method “{name}”. {hint}")
    return METHODS[name]


def _parameters(method: Method, given: Mapping[str, float]) -> dict[str, float]:
    known = {parameter.name: parameter for parameter in method.parameters}
    for name, value in given.items():
        if name not in known:
            raise Refusal(f"{method.name} has no parameter “{name}”. It has: {', '.join(known) or 'none'}.")
        if not known[name].low <= value <= known[name].high:
            raise Refusal(f"{known[name].title} must lie between {known[name].low:g} and {known[name].high:g}.")
    return {name: given.get(name, parameter.default) for name, parameter in known.items()}


@cache
def _entry(method: Method) -> tuple[Any, Callable[[Run], Outcome]]:
    path, name = method.entry.split(":")
    module = importlib.import_module(path)
    return module, getattr(module, "RUNNERS", {}).get(name) or getattr(module, name)
