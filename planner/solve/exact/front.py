"""Completing a trade-off curve, and proving that nothing is missing from it."""

from collections.abc import Callable
from math import ceil

from planner.schedule.schedule import Schedule
from planner.solve.exact.facts import Facts, NotModelled
from planner.solve.exact.goal import Goals
from planner.solve.exact.model import ShopModel
from planner.solve.exact.solving import minimise
from planner.solve.run import Run


def complete(run: Run, names: tuple[str, str], known: list[Schedule], found: Callable[[Schedule], None]) -> bool:
    """Pass on plans that none so far equals or beats on both measures. True if it is proved that no more exist."""
    try:
        model = ShopModel(Facts.of(known[0], run.time_limit), set(names), None, run.over)
    except NotModelled:
        return False
    shared = Goals(model)
    goals = [shared.of([(1.0, name)]) for name in names]
    # Where waiting pays, the curve is a line and not a set of points.
    if model.idles or not all(goal.exact for goal in goals):
        return False
    while not run.over():
        for plan in known:
            first_is_lower = model.cp.new_bool_var("")
            for goal, lower in zip(goals, (first_is_lower, ~first_is_lower), strict=True):
                model.cp.add(goal.expression <= ceil(goal.points(plan)) - 1).only_enforce_if(lower)
        proved, least, plans = minimise(model, goals[0].expression + goals[1].expression, run)
        if least is None or not plans:
            return proved and least is None
        known = [min(plans, key=lambda plan: sum(goal.points(plan) for goal in goals))]
        found(known[0])
    return False
