"""Running a method on some jobs while the others stay where they are."""

from collections.abc import Callable, Collection
from dataclasses import replace

from planner.schedule.schedule import Schedule
from planner.shop.model import PlanRow
from planner.solve.ground import Decisions
from planner.solve.retime import keeping_pins
from planner.solve.run import Outcome, Progress, Run
from planner.solve.timing import ground_of, share_arrays


def only_moving(method: Callable[[Run], Outcome], run: Run, start: Schedule, jobs: Collection[str]) -> Outcome:
    """The other jobs are pinned for the run. They may then move up into time that has become free."""
    shop, chosen = run.shop, set(jobs)
    rows = tuple(
        PlanRow(step, int(start.machine[step]), int(start.worker[step]), int(start.start[step]), True, 0)
        for step in start.order.tolist()
        if step in shop.pins or shop.jobs[shop.steps[step].job].name not in chosen
    )
    twin = replace(shop, current=rows)
    share_arrays(shop, twin)
    ground_of(twin, Decisions.of(start))

    def pass_on(progress: Progress) -> None:
        if run.on_progress:
            run.on_progress(replace(progress, best=progress.best and replace(progress.best, shop=shop)))

    outcome = method(replace(run, shop=twin, start=replace(start, shop=twin), on_progress=pass_on))
    held = replace(outcome.schedule, shop=shop)
    tight = keeping_pins(shop, Decisions.of(held))
    best = min(start, tight, held, key=lambda plan: run.objective.values(plan.measures))
    return Outcome(best, moves=outcome.moves)
