"""Steps that no machine and worker can do, whatever the plan."""

from collections.abc import Sequence

from planner.shop.calendar import NEVER
from planner.shop.intake.rows import Row
from planner.shop.model import NONE, Option, Shop


def find_undoable_steps(shop: Shop, sources: Sequence[Row]) -> None:
    """`sources`: the row that each step comes from."""
    regular: dict[tuple[tuple[int, ...], int], bool] = {}
    reported = set()
    for index, step in enumerate(shop.steps):
        row = sources[index]
        if index in shop.progress or id(row) in reported:
            continue
        start, causes = max(shop.now, shop.jobs[step.job].release), list[str]()
        for option in step.options:
            key = option.machines, option.worker
            if key not in regular:  # hours that come every week hold any step, so most steps need no closer look
                regular[key] = any(_has_regular_hours(shop, option, machine) for machine in option.machines)
            if regular[key] or not all(found := [_obstacle(shop, option, m, start) for m in option.machines]):
                break
            causes += found
        else:
            reported.add(id(row))
            row.report("Machines", f"{shop.label(index)} cannot be done: {'; '.join(causes[:4])}.")


def too_little_time(shop: Shop, machine: int, workers: Sequence[int], start: int, work: int) -> str:
    """Why none of the workers can stay with the machine for so much work; empty if one can."""
    shared = [shop.hours(machine, worker) for worker in workers]
    if any(hours.advance(start, work) < NEVER for hours in shared):
        return ""
    who = f"the shifts of {shop.machines[machine].name} and of {', '.join(shop.workers[w].name for w in workers[:4])}"
    if not any(hours.spans for hours in shared):
        return f"{who} never meet"
    left, needed = (round(seconds / shop.unit, 2) for seconds in (max(h.worked(start, NEVER) for h in shared), work))
    return f"{who} meet only in overtime, which leaves {left:g} of the {needed:g} {shop.unit_name} that it takes"


def _has_regular_hours(shop: Shop, option: Option, machine: int) -> bool:
    return any(shop.hours(machine, worker).per_week for worker in shop.crew(option, machine))


def _obstacle(shop: Shop, option: Option, index: int, start: int) -> str:
    """Why the work cannot be done on a machine; empty if it can."""
    machine, crew = shop.machines[index], shop.crew(option, index)
    if not machine.calendar.spans:
        return f"{machine.name} is never on shift"
    able = machine.skilled if option.worker == NONE else (option.worker,)
    if not crew:
        return too_little_time(shop, index, able, start, 1) if able else f"nobody has the skill to run {machine.name}"
    # The length of a setup is known only with the plan.
    attended = shop.operator(option, index) == "run"
    return too_little_time(shop, index, crew, start, shop.run_time(option, index)) if attended else ""
