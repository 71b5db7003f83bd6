"""The exact method: the optimiser's best plan, then a proof or a bound, rank by rank."""

from dataclasses import replace
from math import floor

from planner.schedule.result import Result
from planner.schedule.schedule import Schedule
from planner.solve import solver
from planner.solve.exact.facts import Facts, NotModelled
from planner.solve.exact.goal import Goals
from planner.solve.exact.model import ShopModel
from planner.solve.exact.solving import minimise
from planner.solve.rules import rule_plan
from planner.solve.run import Outcome, Run

_NO_CLAIM = "{0}, so nothing is proved. This is the optimiser's plan."
_MISMATCH = "The exact method's model does not fit this shop's data"


def warm_up() -> None:
    solver.warm_up()


def search(run: Run) -> Outcome:
    # A small shop's best plan is found at once, and its proof needs the time.
    share = min((0.1 if run.start else 0.5) * run.time_limit, len(run.shop.steps) ** 2 / 300 + 0.02)
    found = None
    try:
        Facts.of(run.start or rule_plan(run.shop, "edd"), run.time_limit)  # most that rules out a model shows now
        found = _optimise(run, share, run.start)
        if found.status == "optimal":
            return Outcome(found.schedule, True, found.values[0], moves=found.moves)
        outcome = prove(run, found.schedule)
    except NotModelled as reason:
        cause = "It was stopped before its model was built" if found and run.stopped() else str(reason)
        if found is None:
            found = _optimise(run, share if run.start else run.time_limit - run.seconds, run.start)
        elif not (run.start or run.over()):
            found = _optimise(run, run.time_limit - run.seconds, found.schedule)
        return Outcome(found.schedule, notes=(_NO_CLAIM.format(cause),), moves=found.moves)
    return replace(outcome, bound=max(outcome.bound or 0.0, found.bound or 0.0), moves=found.moves)


def _optimise(run: Run, seconds: float, start: Schedule | None) -> Result:
    return solver.solve(
        run.shop,
        objective=run.objective,
        time_limit=max(0.001, seconds),
        seed=run.seed,
        start=start,
        on_progress=lambda progress: run.report(progress.activity, progress.best),
        stop=run.stop,
    )


def prove(run: Run, best: Schedule) -> Outcome:
    """Improve on a plan until it is proved best or the run is over."""
    objective = run.objective
    model = ShopModel(Facts.of(best, run.time_limit), objective.names, objective, run.over)
    goals, bound = Goals(model), None
    for rank in objective.ranks:
        goal = goals.of(rank)
        least: int | None = 0
        if points := goal.points(best):
            model.cp.add(goal.expression <= floor(points))
            model.hint(best)
            _, least, plans = minimise(model, goal.expression, run)
            best = min([best, *plans], key=lambda plan: objective.values(plan.measures))
        # The known plan fits a true model and respects its bound. If it does not, no claim can be trusted.
        if least is None or goal.points(best) < least:
            raise NotModelled(_MISMATCH)
        if bound is None:
            bound = min(round(goal.value(least), 9), objective.values(best.measures)[0])
        if not goal.exact:
            return Outcome(best, bound=bound, notes=("The weights have too many digits for a proof; the bound holds.",))
        if goal.points(best) > least:
            proved = rank is not objective.ranks[0]
            return Outcome(best, bound=bound, notes=("The first rank is proved, but not the tie-break.",) * proved)
        model.cp.add(goal.expression <= least)
    return Outcome(best, True, objective.values(best.measures)[0])
