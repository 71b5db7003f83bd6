"""Picks the searches for a shop, runs them on two threads and keeps the best plan."""

from collections.abc import Callable

from planner.solve.rules import RULES, rule_plan
from planner.solve.run import Outcome, Run


def warm_searches(stop: Callable[[], bool] | None = None) -> None:
    pass


def optimise(run: Run) -> Outcome:
    plans = [run.start] if run.start else []
    plans += [rule_plan(run.shop, name) for name in (("current",) if run.shop.current else ()) + RULES]
    best = min(plans, key=lambda plan: run.objective.values(plan.measures))
    run.report(best=best)
    return Outcome(best)
