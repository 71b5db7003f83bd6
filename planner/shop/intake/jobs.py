"""Jobs and Operations."""

import math
from collections import defaultdict
from graphlib import CycleError, TopologicalSorter
from typing import NamedTuple

from planner.shop.calendar import DAY
from planner.shop.columns import JOBS, OPERATIONS
from planner.shop.intake.resources import Resources
from planner.shop.intake.rows import Intake, Names, Row, index_of
from planner.shop.limits import MAX_CHOICES, MAX_SECONDS, MAX_STEPS, MAX_YEARS
from planner.shop.model import NONE, Job, Option, Step
from planner.shop.problems import Refusal
from planner.shop.tables import name_key


class _Work(NamedTuple):
    """A row that says how to do a step, before any job's quantity is applied."""

    row: Row
    machines: tuple[int, ...]
    worker: int
    time: float | None
    per_batch: float | None
    batch: float | None
    setup: int | None
    family: str | None
    tool: int
    wait: int
    ahead: float


_Routing = dict[float, list[_Work]]  # by the step's number
_TOO_LARGE = (
    f"This shop is too large: the limits are {MAX_STEPS:,} steps, "
    f"and {MAX_CHOICES:,} pairs of a step and a machine that can do it."
)


def step_number(row: Row) -> float | None:
    text = row.text("Step")
    try:
        number = float(text or 1)
    except ValueError:
        number = math.nan
    if math.isfinite(number):
        return number
    row.reject("Step", "a step number")
    return None


class Orders:
    """The jobs and their steps."""

    def __init__(self, intake: Intake, resources: Resources, whole_batches: bool) -> None:
        self._intake, self._resources, self._whole_batches = intake, resources, whole_batches
        self.names: Names[int] = Names("job")
        self.jobs: list[Job] = []
        self.steps: list[Step] = []
        self.sources: list[Row] = []  # for each step, the row to point at when it cannot be done
        self._choices = 0
        self._noted: set[str] = set()
        self._slowest = min(machine.speed for machine in resources.machines)
        rows = self._list_jobs()
        own, by_item = self._read_routings()
        for index, (name, row) in enumerate(rows):
            self._add_job(name, row, own.get(index) or by_item.get(name_key(row.text("Item") or "")))
        self._refuse_circles([row for _, row in rows])

    def _list_jobs(self) -> list[tuple[str, Row]]:
        rows: list[tuple[str, Row]] = []
        for row in self._intake.rows(JOBS.name):
            name = row.required("Job") or ""
            if name in self.names.exact:
                first = rows[self.names.exact[name]][1]
                row.report("Job", f"Job “{name}” is listed twice: see also {first.table.place(first.index, None)}.")
            elif name:
                self.names.add(name, len(rows))
            rows.append((name, row))
        if len(rows) > MAX_STEPS:
            raise Refusal(_TOO_LARGE)
        if not rows:
            cause = "There are no jobs yet. Each needs a name under Job, and a time."
            self._intake.report(self._intake.data.table(JOBS.name), None, None, cause)
        return rows

    def _read_routings(self) -> tuple[dict[int, _Routing], dict[str, _Routing]]:
        own: dict[int, _Routing] = defaultdict(dict)
        by_item: dict[str, _Routing] = defaultdict(dict)
        for row in self._intake.rows(OPERATIONS.name):
            name, item, number, work = row.text("Job"), row.text("Item"), step_number(row), self._work(row)
            if not row.has("Time") and not row.has("Time per batch"):
                row.report(_time_heading(row), "This step needs a Time, or a Time per batch.")
            if name is None and item is None:
                row.report("Job" if "Job" in row.table.headings else "Item", "This step needs a Job or an Item.")
            elif name is None and item:
                by_item[name_key(item)].setdefault(number or 0, []).append(work)
            elif name and (job := self.names.find(name, row, "Job")) is not None:
                own[job].setdefault(number or 0, []).append(work)
        return own, by_item

    def _work(self, row: Row) -> _Work:
        resources, is_step = self._resources, row.table.name == OPERATIONS.name
        return _Work(
            row,
            resources.allowed(row),
            index_of(resources.worker_names, row, "Worker") if is_step else NONE,
            row.duration("Time"),
            row.duration("Time per batch"),
            row.number("Batch size", positive=True),
            row.whole_seconds("Setup"),
            resources.family(row),
            resources.tool(row),
            wait=(is_step and row.whole_seconds("Wait after")) or 0,
            ahead=(is_step and row.number("Send ahead")) or 0.0,
        )

    def _add_job(self, name: str, row: Row, routing: _Routing | None) -> None:
        own, item, quantity = self._work(row), row.text("Item"), row.number("Quantity")
        quantity = 1.0 if quantity is None else quantity
        if routing is None and not row.has("Time") and not row.has("Time per batch"):
            steps = f"steps for item “{item}”" if item else "steps"
            row.report(_time_heading(row), f"Job “{name}” needs a Time, a Time per batch, or {steps} under Operations.")
        if routing:
            self._note_unused(row, routing)
        first = len(self.steps)
        for _, works in sorted((routing or {1.0: [own]}).items()):
            options = tuple(self._option(work, own, quantity) for work in works)
            wait = next((work.wait for work in reversed(works) if work.wait), 0)
            ahead = next((work.ahead for work in reversed(works) if work.ahead), 0.0)
            step = (routing and works[0].row.text("Step")) or "1"
            self.steps.append(Step(len(self.jobs), step, options, wait, ahead / quantity if ahead < quantity else 0.0))
            self.sources.append(works[0].row)
        if len(self.steps) > MAX_STEPS or self._choices > MAX_CHOICES:
            raise Refusal(_TOO_LARGE)
        due, weight, after = row.moment("Due"), row.number("Weight"), row.text("After")
        parts = (self.names.find(part, row, "After") for part in (self.names.listed(after) if after else ()))
        self.jobs.append(
            Job(
                name,
                item or "",
                row.text("Customer") or "",
                quantity,
                release=row.moment("Release") or 0,
                due=None if due is None else due + DAY * row.is_whole_day("Due"),
                weight=1.0 if weight is None else weight,
                earliness_weight=row.number("Earliness weight") or 0.0,
                after=tuple(dict.fromkeys(part for part in parts if part is not None)),
                steps=range(first, len(self.steps)),
                row=row.index,
            )
        )

    def _note_unused(self, row: Row, routing: _Routing) -> None:
        """Once for each column: a job's machines and setup do not pass to its steps, as its family and tool do."""
        for heading in ("Machines", "Setup"):
            steps = (work.row for works in routing.values() for work in works)
            if heading not in self._noted and row.cells.get(heading) and not any(step.has(heading) for step in steps):
                self._noted.add(heading)
                row.report(heading, f"{heading} has no effect on a job with steps. Give it under Operations.", False)

    def _option(self, work: _Work, job: _Work, quantity: float) -> Option:
        run = work.time
        if run is None:
            batches = min(quantity / (work.batch or job.batch or 1), 1e30)
            # Rounded first, so that 0.9 / 0.3 is three batches.
            run = (math.ceil(round(batches, 9)) if self._whole_batches else batches) * (work.per_batch or 0)
        if run > MAX_SECONDS * min(1, self._slowest):
            speed = min(1, *(self._resources.machines[machine].speed for machine in work.machines))
            if run > MAX_SECONDS * speed:
                cause = f"This job would run for more than {MAX_YEARS} years. Are its quantity and the speeds right?"
                job.row.report("Quantity", cause)
        self._choices += len(work.machines)
        tool = job.tool if work.tool == NONE else work.tool
        return Option(work.machines, work.worker, run, work.setup, work.family or job.family, tool)

    def _refuse_circles(self, rows: list[Row]) -> None:
        waits = {index: job.after for index, job in enumerate(self.jobs) if job.after}
        for _ in range(20):  # each round finds one circle
            try:
                TopologicalSorter(waits).prepare()
                return
            except CycleError as error:
                circle = error.args[1][::-1]
                names = " → ".join(f"“{self.jobs[job].name}”" for job in circle[:12])
                rows[circle[0]].report("After", f"These jobs wait on each other in a circle: {names}.")
                del waits[circle[0]]


def _time_heading(row: Row) -> str:
    return "Time" if "Time" in row.table.headings else "Time per batch"
