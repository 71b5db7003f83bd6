"""A schedule as people list it: by machine, worker or job. Paper, Excel and CSV all start from here."""

from typing import Literal, NamedTuple

from planner.schedule.comparison import Comparison, comparison
from planner.schedule.project import Project, Scenario
from planner.schedule.schedule import Schedule
from planner.shop.calendar import Calendar, Span
from planner.shop.model import NONE, Job, Shop

RowsBy = Literal["machine", "worker", "job"]
State = Literal["", "pinned", "started", "finished"]


class Entry(NamedTuple):
    """One step of the schedule, in names."""

    number: int  # into Shop.steps
    job: Job
    step: str
    machine: str
    worker: str  # blank where nobody is needed
    tool: str
    family: str
    setup_start: int
    start: int
    end: int
    setup: int  # seconds of work, as is `run`
    run: int
    setup_only: bool  # the worker leaves once the machine is set up
    next: str  # the machines that the work goes to; blank where it is complete
    late: int  # the job's lateness; 0 when on time
    state: State

    def touches(self, period: Span) -> bool:
        return self.setup_start < period[1] and (self.end > period[0] or self.setup_start >= period[0])


class Lane(NamedTuple):
    """A machine, worker or job with its work in order."""

    name: str
    calendar: Calendar | None  # None for a job
    entries: list[Entry]


def entries(schedule: Schedule) -> list[Entry]:
    """Every step, by start."""
    shop = schedule.shop
    machines, workers = schedule.machine.tolist(), schedule.worker.tolist()
    times = list(zip(schedule.setup_start.tolist(), schedule.start.tolist(), schedule.end.tolist(), strict=True))
    goes_to: list[dict[str, None]] = [{} for _ in shop.steps]
    for index, machine in enumerate(machines):
        for before in shop.predecessors(index):
            goes_to[before][shop.machines[machine].name] = None
    found = []
    for index in schedule.order.tolist():
        step, option, machine, worker = shop.steps[index], schedule.option(index), machines[index], workers[index]
        setup_start, start, end = times[index]
        found.append(
            Entry(
                number=index,
                job=shop.jobs[step.job],
                step=step.name,
                machine=shop.machines[machine].name,
                worker="" if worker == NONE else shop.workers[worker].name,
                tool="" if option.tool == NONE else shop.tools[option.tool].name,
                family=option.family or "",
                setup_start=setup_start,
                start=start,
                end=end,
                setup=int(schedule.setup[index]),
                run=shop.run_time(option, machine),
                setup_only=worker != NONE and shop.operator(option, machine) == "setup",
                next=", ".join(goes_to[index]),
                late=max(0, schedule.lateness[step.job]),
                state=_state(shop, index),
            )
        )
    return found


def lane_names(shop: Shop, by: RowsBy) -> list[str]:
    return [lane.name for lane in lanes(shop, [], by)]


def lanes(shop: Shop, work: list[Entry], by: RowsBy) -> list[Lane]:
    """Every machine, worker or job, in the shop's order, with its share of the work."""
    if by == "job":
        found = {job.name: Lane(job.name, None, []) for job in shop.jobs}
    elif by == "worker":
        found = {worker.name: Lane(worker.name, worker.calendar, []) for worker in shop.workers}
    else:
        found = {machine.name: Lane(machine.name, machine.calendar, []) for machine in shop.machines}
    for entry in work:
        if name := lane_of(entry, by):
            found[name].entries.append(entry)
    return list(found.values())


def lane_of(entry: Entry, by: RowsBy) -> str:
    return entry.job.name if by == "job" else entry.worker if by == "worker" else entry.machine


def worked_spans(schedule: Schedule, entry: Entry, by: RowsBy, period: Span) -> tuple[list[Span], list[Span]]:
    """When within the period the setup and the run advance, pauses left out. A setter's lane has no run."""
    shop, machine, worker = schedule.shop, int(schedule.machine[entry.number]), int(schedule.worker[entry.number])
    operator = shop.operator(schedule.option(entry.number), machine)

    def spans(start: int, end: int, attended: bool) -> list[Span]:
        calendar = shop.hours(machine, worker if attended else NONE)
        if entry.state == "finished" and not calendar.worked(start, end):  # history need not keep to the shifts
            return [(max(start, period[0]), min(end, period[1]))] if start < period[1] and end > period[0] else []
        before_plan = [(max(start, period[0]), min(end, 0, period[1]))] if max(start, period[0]) < min(end, 0) else []
        return [*before_plan, *calendar.open_between(max(start, period[0], 0), min(end, period[1]))]

    setup = []
    if entry.setup:
        setup_end = min(entry.start, shop.hours(machine, worker).advance(entry.setup_start, entry.setup))
        setup = spans(entry.setup_start, setup_end, operator != "none")
    return setup, [] if by == "worker" and entry.setup_only else spans(entry.start, entry.end, operator == "run")


def plan_name(project: Project) -> str:
    return project.name if len(project.scenarios) == 1 else f"{project.name} – {project.scenario.name}"


def comparison_of(scenario: Scenario) -> Comparison:
    """Of all results, the shown one among them, by the shown one's objective."""
    shown = scenario.shown
    results = scenario.results if shown is None or shown in scenario.results else (*scenario.results, shown)
    return comparison(results, shown.objective if shown else None, scenario.data)


def _state(shop: Shop, step: int) -> State:
    if begun := shop.progress.get(step):
        return "started" if begun.finished is None else "finished"
    return "pinned" if step in shop.pins else ""
