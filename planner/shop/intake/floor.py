"""Current plan and Progress: the tables that speak of single steps of a shop that is otherwise complete."""

from collections.abc import Iterator
from dataclasses import replace

from planner.shop.columns import CURRENT_PLAN, PROGRESS
from planner.shop.intake.jobs import step_number
from planner.shop.intake.obstacles import too_little_time
from planner.shop.intake.rows import Intake, Names, Row, index_of
from planner.shop.model import NONE, Begun, PlanRow, Shop
from planner.shop.tables import Share


def read_current_plan(intake: Intake, shop: Shop) -> tuple[PlanRow, ...]:
    """`shop` already has its progress, for history may leave the routing."""
    found = []
    for row, step, machine, worker in _step_rows(intake, shop, CURRENT_PLAN.name):
        start, pinned = row.moment("Start"), bool(row.yes("Pinned"))
        if step not in shop.progress:
            if pinned and not row.has("Start"):
                row.report("Pinned", f"{shop.label(step)} is pinned, so it needs a Start.")
            if pinned and machine == NONE:
                machine = _only_machine(shop, step, row, "is pinned")
            if machine != NONE and (unfit := _unfit(shop, step, machine, worker)):
                # An old plan may well have been overtaken by an edit; only a pin has to hold.
                heading, cause = unfit
                row.report(heading, cause if pinned else f"{cause} Another is chosen.", blocks=pinned)
                machine, worker = (machine if heading == "Worker" else NONE), NONE
        found.append(PlanRow(step, machine, worker, start, pinned, row.index))
    return tuple(found)


def read_progress(intake: Intake, shop: Shop) -> dict[int, Begun]:
    found, rows = {}, {}
    for row, step, machine, worker in _step_rows(intake, shop, PROGRESS.name):
        started, finished, done = row.moment("Started"), row.moment("Finished"), _done(row, shop, step)
        if not any(map(row.has, ("Started", "Finished", "Done"))):
            row.report("Started", "This row says neither Started, Finished nor Done, and has no effect.", blocks=False)
            continue
        machine = _only_machine(shop, step, row, "has begun") if machine == NONE else machine
        if started is not None and finished is not None and finished < started:
            row.report("Finished", "Finished is before Started.")
        if started is None:
            started = shop.now if finished is None else finished
        found[step], rows[step] = Begun(machine, worker, started, finished, done, row.index), row
    _review_progress(replace(shop, progress=found), rows)
    return found


def _review_progress(shop: Shop, rows: dict[int, Row]) -> None:
    """History is taken as fact, but some of it looks like an entry that was forgotten."""
    under_way = {step for step, begun in shop.progress.items() if begun.finished is None and begun.done < 1}
    first_on: dict[int, int] = {}
    for step, begun in sorted(shop.progress.items(), key=lambda item: item[1].started):
        row, label, state = rows[step], shop.label(step), "has begun" if step in under_way else "is finished"
        for earlier in shop.predecessors(step):
            if earlier not in shop.progress or (earlier in under_way and step not in under_way):
                lag = "is not" if earlier in under_way else "has not begun"
                cause = f"{label} {state}, but {shop.label(earlier)}, which comes before it, {lag}."
                row.report("Job", f"{cause} That stays in the plan until it is marked as finished.", blocks=False)
        if step in under_way:
            if (first := first_on.setdefault(begun.machine, step)) != step:
                cause = f"{shop.label(first)} and {label} are both under way on {shop.machines[begun.machine].name}."
                row.report("Machine", f"{cause} The rest of {label} waits for the other.", blocks=False)
            if cause := _stranded(shop, step, begun):
                row.report("Worker", f"{label} cannot go on: {cause}.")


def _stranded(shop: Shop, step: int, begun: Begun) -> str:
    """Why the worker of a begun step cannot finish it; empty if nothing is in the way."""
    option = shop.option(step, begun.machine, begun.worker)
    assert option is not None
    worker = option.worker if begun.worker == NONE else begun.worker
    if worker == NONE or shop.operator(option, begun.machine) != "run":
        return ""
    left = round((1 - begun.done) * shop.run_time(option, begun.machine))
    return too_little_time(shop, begun.machine, (worker,), max(shop.now, begun.started), left)


def _step_rows(intake: Intake, shop: Shop, sheet: str) -> Iterator[tuple[Row, int, int, int]]:
    rows = list(intake.rows(sheet))
    if not rows:
        return
    jobs, machines, workers = Names[int]("job"), Names[int]("machine"), Names[int]("worker")
    for index, order in enumerate(shop.jobs):
        jobs.add(order.name, index)
    for index, known in enumerate(shop.machines):
        machines.add(known.name, index)
    for index, person in enumerate(shop.workers):
        workers.add(person.name, index)
    seen = set()
    for row in rows:
        row.required("Job")
        job = index_of(jobs, row, "Job")
        machine, worker = index_of(machines, row, "Machine"), index_of(workers, row, "Worker")
        step = NONE if job == NONE else _find_step(shop, job, row)
        if step in seen:
            row.report("Job", f"{shop.label(step)} is listed twice.")
        elif step != NONE:
            seen.add(step)
            yield row, step, machine, worker


def _find_step(shop: Shop, job: int, row: Row) -> int:
    steps, number = shop.jobs[job].steps, step_number(row)
    if len(steps) == 1 and not row.has("Step"):
        return steps[0]
    for step in steps:
        if float(shop.steps[step].name) == number:
            return step
    known = ", ".join(shop.steps[step].name for step in steps[:20])
    row.report("Step", f"Job “{shop.jobs[job].name}” has no step {row.text('Step') or 1}. Its steps are {known}.")
    return NONE


def _only_machine(shop: Shop, step: int, row: Row, state: str) -> int:
    machines = {machine for option in shop.steps[step].options for machine in option.machines}
    if len(machines) > 1:
        row.report("Machine", f"{shop.label(step)} {state}, so it needs a Machine.")
    return min(machines)


def _unfit(shop: Shop, step: int, machine: int, worker: int) -> tuple[str, str] | None:
    """The column at fault and the cause, if the step cannot be done so."""
    name = shop.machines[machine].name
    options = [option for option in shop.steps[step].options if machine in option.machines]
    crews = [shop.crew(option, machine) for option in options]
    if not options:
        return "Machine", f"{shop.label(step)} cannot run on {name}."
    if not any(crews):
        return "Machine", f"Nobody can run {shop.label(step)} on {name}."
    if worker != NONE and not any(worker in crew or crew == (NONE,) for crew in crews):
        return "Worker", f"{shop.workers[worker].name} cannot run {shop.label(step)} on {name}."
    return None


def _done(row: Row, shop: Shop, step: int) -> float:
    cell, quantity = row.cells.get("Done"), shop.jobs[shop.steps[step].job].quantity
    share = cell.value if isinstance(cell, Share) else (row.number("Done") or 0) / (quantity or 1)
    # Shops make a few more than were ordered. Far more is rather a percentage without its sign.
    if 1 < share <= 1.25 and not row.has("Finished"):
        row.report("Done", "More is done than was ordered, so nothing is left to do.", blocks=False)
    elif not 0 <= share <= 1 and not row.has("Finished"):
        row.report("Done", f"Done must lie between 0 and the job's quantity of {quantity:g}, or be a percentage.")
    return min(1.0, max(0.0, share))
