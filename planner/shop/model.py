"""The validated shop. Times are whole seconds from moment 0; things refer to each other by index."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import cached_property
from graphlib import TopologicalSorter
from typing import Literal, NamedTuple

from planner.shop.calendar import Calendar, shared_hours
from planner.shop.columns import FIRST_JOB, UNITS
from planner.shop.objective import Objective
from planner.shop.problems import Problem
from planner.shop.tables import ShopData, name_key

NONE = -1  # in place of the index of a worker, tool, machine or step

Operator = Literal["run", "setup", "none"]


class Option(NamedTuple):
    """One way to do a step: a row under Operations."""

    machines: tuple[int, ...]
    worker: int  # NONE: anyone with the skill
    run: float  # at speed 1
    setup: int | None
    family: str | None
    tool: int


class Step(NamedTuple):
    job: int
    name: str
    options: tuple[Option, ...]
    wait: int
    ahead: float  # the share of the quantity that is sent ahead; 0 for none


class Job(NamedTuple):
    name: str
    item: str
    customer: str
    quantity: float
    release: int
    due: int | None
    weight: float
    earliness_weight: float
    after: tuple[int, ...]
    steps: range  # into Shop.steps
    row: int  # in the Jobs table


class Machine(NamedTuple):
    name: str
    centre: str | None
    calendar: Calendar
    shifts: Calendar  # the calendar as it would be without downtime
    speed: float
    starts_as: str | None
    operator: Operator | None  # None: see Shop.operator
    skilled: tuple[int, ...]


class Worker(NamedTuple):
    name: str
    calendar: Calendar
    shifts: Calendar


class Tool(NamedTuple):
    name: str
    copies: int


class SetupTable(NamedTuple):
    by_family: bool  # else by job
    cells: Mapping[tuple[str, str], int]  # labels are spelled as the families or jobs are


class PlanRow(NamedTuple):
    """A row under Current plan."""

    step: int
    machine: int  # NONE where the row leaves it open
    worker: int
    start: int | None
    pinned: bool
    row: int


class Begun(NamedTuple):
    """A row under Progress."""

    machine: int
    worker: int
    started: int
    finished: int | None
    done: float  # a share of the run
    row: int


@dataclass(frozen=True, eq=False)
class Shop:
    data: ShopData  # what it was built from
    jobs: tuple[Job, ...]
    steps: tuple[Step, ...]  # job by job, in routing order
    machines: tuple[Machine, ...]
    workers: tuple[Worker, ...]
    tools: tuple[Tool, ...]
    setups: tuple[tuple[SetupTable, ...], ...]  # for each machine: its own table, its centre's, the general one
    current: tuple[PlanRow, ...]
    progress: Mapping[int, Begun]  # by step
    objective: Objective
    unit_name: str
    start: datetime | None  # moment 0; None where moments are plain numbers
    now: int  # Replan from
    default_setup: int
    setup_before_arrival: bool
    has_skills: bool
    notes: tuple[Problem, ...]

    @property
    def unit(self) -> int:
        """Seconds in the workbook's time unit."""
        return UNITS[self.unit_name]

    @cached_property
    def pins(self) -> dict[int, PlanRow]:
        """By step. A step that has begun is past pinning."""
        return {row.step: row for row in self.current if row.pinned and row.step not in self.progress}

    @cached_property
    def has_events(self) -> bool:
        """Whether anything has happened that may overtake a pin: time passing, progress or downtime."""
        return bool(self.now or self.progress) or any(r.calendar != r.shifts for r in self.machines + self.workers)

    @cached_property
    def step_index(self) -> dict[tuple[str, str], int]:
        """By the names of job and step, which outlast an edit as indexes do not."""
        return {(self.jobs[step.job].name, step.name): index for index, step in enumerate(self.steps)}

    @cached_property
    def assemblies(self) -> list[tuple[int, int]]:
        """Each job under After with the job that waits for it; final assemblies come first."""
        waits = {index: job.after for index, job in enumerate(self.jobs) if job.after}
        wholes = reversed(list(TopologicalSorter(waits).static_order()))
        return [(part, whole) for whole in wholes for part in self.jobs[whole].after]

    def label(self, step: int) -> str:
        """A step as people say it: "WO-7 step 20", or just the job where it has one step."""
        job = self.jobs[self.steps[step].job]
        return job.name if len(job.steps) == 1 else f"{job.name} step {self.steps[step].name}"

    def cell(self, moment: int) -> datetime | float:
        """A moment as a table holds it: a date and time, or a number in the workbook's unit."""
        return int(moment) / self.unit if self.start is None else self.start + timedelta(seconds=int(moment))

    def moment(self, cell: datetime | float) -> int:
        if isinstance(cell, datetime):
            assert self.start is not None
            return round((cell - self.start).total_seconds())
        return round(cell * self.unit)

    def predecessors(self, step: int) -> list[int]:
        """The step before it, or for a first step the last steps of the jobs under After."""
        job = self.jobs[self.steps[step].job]
        return [step - 1] if step > job.steps[0] else [self.jobs[other].steps[-1] for other in job.after]

    def option(self, step: int, machine: int, worker: int) -> Option | None:
        """The row that has this machine and worker do the step. One that names the worker comes first."""
        options = self.steps[step].options
        if len(options) == 1 and options[0].worker == NONE and machine in options[0].machines:
            return options[0]
        for wanted in (worker, NONE):
            for option in options:
                if option.worker == wanted and machine in option.machines:
                    return option
        # History counts even where it left the routing.
        return options[0] if step in self.progress else None

    def run_time(self, option: Option, machine: int) -> int:
        return round(option.run / self.machines[machine].speed)

    def operator(self, option: Option, machine: int) -> Operator:
        """For which part of the work a worker is held."""
        return self.machines[machine].operator or ("run" if self.has_skills or option.worker != NONE else "none")

    def hours(self, machine: int, worker: int = NONE) -> Calendar:
        """When the machine works, with the worker if one is given."""
        if worker == NONE:
            return self.machines[machine].calendar
        found = self._shared_hours.get((machine, worker))
        if found is None:
            found = shared_hours(self.machines[machine].calendar, self.workers[worker].calendar)
            self._shared_hours[machine, worker] = found
        return found

    @cached_property
    def _shared_hours(self) -> dict[tuple[int, int], Calendar]:
        """By machine and worker. Looking them up by their calendars means comparing those, which is slow."""
        return {}

    def crew(self, option: Option, machine: int) -> tuple[int, ...]:
        """Who can do the work there. `(NONE,)` where it needs nobody; empty where nobody can."""
        if self.operator(option, machine) == "none":
            return (option.worker,)
        able = self.machines[machine].skilled if option.worker == NONE else (option.worker,)
        return tuple(worker for worker in able if self.hours(machine, worker).spans)

    def setup_time(self, machine: int, before: tuple[int, Option] | None, step: int, option: Option) -> int:
        """The setup for a step, after the machine's previous (step, option) or as its first."""
        if before is None:
            from_job = from_family = self.machines[machine].starts_as or FIRST_JOB
        else:
            from_job, from_family = self.jobs[self.steps[before[0]].job].name, before[1].family or ""
        for table in self.setups[machine]:
            to = (option.family or "") if table.by_family else self.jobs[self.steps[step].job].name
            cell = table.cells.get((from_family if table.by_family else from_job, to))
            if cell is not None:
                return cell
        if option.family == from_family:
            return 0
        return self.default_setup if option.setup is None else option.setup

    def find_job(self, name: str) -> int | None:
        return next((i for i, job in enumerate(self.jobs) if name_key(job.name) == name_key(name)), None)
