"""An independent check of a schedule. It shares no code with the timing."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import accumulate, pairwise

import numpy as np

from planner.schedule.schedule import Ints, Schedule
from planner.shop.calendar import WEEK, Calendar
from planner.shop.model import NONE, Option, Shop

_ROUNDING = 1  # second, where a share of a run is concerned


@dataclass(slots=True)
class _Placed:
    step: int
    machine: int
    worker: int
    setup_start: int
    start: int
    end: int
    setup: int
    option: Option
    operator: str
    run: int
    run_hours: Calendar
    held_from: int  # for begun work: when what is left of it takes the machine


def faults(schedule: Schedule) -> list[str]:
    """Each rule that the schedule breaks."""
    shop = schedule.shop
    columns = (schedule.machine, schedule.worker, schedule.setup_start, schedule.start, schedule.end, schedule.setup)
    order = schedule.order.tolist()
    if sorted(order) != list(range(len(shop.steps))) or any(len(column) != len(order) for column in columns):
        return ["Steps are missing or repeated."]
    placed = []
    machines, workers = len(shop.machines), len(shop.workers)
    rows = zip(range(len(order)), *(column.tolist() for column in columns), strict=True)
    for step, machine, worker, setup_start, start, end, setup in rows:
        option = shop.option(step, machine, worker) if 0 <= machine < machines and NONE <= worker < workers else None
        if option is None:
            return [f"{shop.label(step)} is not allowed on that machine with that worker."]
        operator, run = shop.operator(option, machine), shop.run_time(option, machine)
        hours = shop.hours(machine, worker if operator == "run" else NONE)
        placed.append(
            _Placed(step, machine, worker, setup_start, start, end, setup, option, operator, run, hours, setup_start)
        )
    for step, begun in shop.progress.items():
        this = placed[step]
        left = 0 if begun.finished is not None else round((1 - begun.done) * this.run)
        this.held_from = this.run_hours.rewind(this.end, left)
    return [*_machines(schedule, placed), *_workers_and_tools(shop, placed), *_routings(shop, placed), *_pins(schedule)]


def _steps_before(schedule: Schedule) -> list[int]:
    """By step: the one before it on its machine, or NONE. Begun work comes first."""
    shop, machines = schedule.shop, schedule.machine.tolist()
    by_end = sorted(schedule.order.tolist(), key=schedule.end.tolist().__getitem__)
    if shop.progress:
        by_end.sort(key=lambda step: step not in shop.progress)
    before, last = [NONE] * len(by_end), [NONE] * len(shop.machines)
    for step in by_end:
        before[step], last[machines[step]] = last[machines[step]], step
    return before


def _machines(schedule: Schedule, placed: list[_Placed]) -> Iterator[str]:
    shop, steps_before = schedule.shop, _steps_before(schedule)
    for this, other, given in zip(placed, steps_before, _time_on_shift(schedule, placed), strict=True):
        before = None if other == NONE else placed[other]
        fault = _history_fault(shop, this) if this.step in shop.progress else _work_fault(shop, this, before, *given)
        if fault:
            yield f"{shop.label(this.step)} {fault}."
        if before and this.held_from < before.end and (this.held_from < this.end or this.step not in shop.progress):
            yield f"{shop.label(before.step)} and {shop.label(this.step)} overlap on one machine."


def _time_on_shift(schedule: Schedule, placed: list[_Placed]) -> Iterator[tuple[int, int]]:
    """By step: the open time that its setup and its run get. Stop waits for this, so it goes a calendar at a time."""
    shop, run_hours = schedule.shop, [this.run_hours for this in placed]
    setup_hours = [shop.hours(s.machine, s.worker) if s.operator == "setup" else s.run_hours for s in placed]
    for_setup = _worked(setup_hours, schedule.setup_start, schedule.start)
    return zip(for_setup, _worked(run_hours, schedule.start, schedule.end), strict=True)


def _worked(calendars: list[Calendar], starts: Ints, ends: Ints) -> list[int]:
    found, identities = np.zeros(len(calendars), np.int64), np.array([id(calendar) for calendar in calendars])
    for first in np.unique(identities, return_index=True)[1]:
        hours, own = calendars[first], identities == identities[first]
        moments, spans = np.array([starts[own], ends[own]]), np.array([(0, 0), *hours.spans])
        weeks = np.maximum(0, (moments - hours.repeats_from) // WEEK)
        moments -= weeks * WEEK
        begun = np.maximum(0, np.searchsorted(spans[:, 0], moments, "right") - 1)
        until = np.cumsum(spans[:, 1] - spans[:, 0])[begun] - np.maximum(0, spans[begun, 1] - np.maximum(0, moments))
        found[own] = np.diff(until + weeks * hours.per_week, axis=0)[0]
    return found.tolist()


def _work_fault(shop: Shop, this: _Placed, before: _Placed | None, for_setup: int, for_run: int) -> str | None:
    need = shop.setup_time(this.machine, (before.step, before.option) if before else None, this.step, this.option)
    if not shop.now <= this.setup_start <= this.start <= this.end:
        return "starts in the past, or its times are out of order"
    if this.setup != need:
        return f"counts {this.setup} s of setup, and needs {need}"
    if for_setup < need:
        return "gets too little time on shift for its setup"
    if for_run != this.run:
        return "does not get its run time on shift"
    needs_worker = this.operator == "run" or (this.operator == "setup" and need)
    skilled = this.worker != NONE and (
        this.worker == this.option.worker or this.worker in shop.machines[this.machine].skilled
    )
    return "has no worker who can run its machine" if needs_worker and not skilled else None


def _history_fault(shop: Shop, this: _Placed) -> str | None:
    begun = shop.progress[this.step]
    if (this.machine, this.start, this.setup) != (begun.machine, begun.started, 0):
        return "has begun, but was moved"
    if begun.finished is not None:
        return None if this.end == begun.finished else "is finished, but its end was moved"
    left = round((1 - begun.done) * this.run)
    enough = this.end >= this.start and this.run_hours.worked(max(shop.now, this.start), this.end) >= left
    return None if enough else "gets too little time for what is left"


def _workers_and_tools(shop: Shop, placed: list[_Placed]) -> Iterator[str]:
    held: dict[int, list[tuple[int, int, int]]] = defaultdict(list)
    changes: dict[int, list[tuple[int, int]]] = defaultdict(list)
    for this in placed:
        until = this.end if this.operator == "run" else this.start if this.operator == "setup" and this.setup else None
        if this.worker != NONE and until is not None and this.held_from < until:
            held[this.worker].append((this.held_from, until, this.step))
        if this.option.tool != NONE and this.held_from < this.end:
            changes[this.option.tool] += [(this.held_from, 1), (this.end, -1)]
    for worker, spans in held.items():
        for first, second in pairwise(sorted(spans)):
            if second[0] < first[1]:
                yield f"{shop.label(first[2])} and {shop.label(second[2])} both need {shop.workers[worker].name}."
    for tool, steps in changes.items():
        if max(accumulate(change for _, change in sorted(steps))) > shop.tools[tool].copies:
            yield f"{shop.tools[tool].name} is on too many machines at once."


def _routings(shop: Shop, placed: list[_Placed]) -> Iterator[str]:
    for job in shop.jobs:
        first = job.steps[0]
        for step in job.steps:
            this = placed[step]
            begins = this.start if shop.setup_before_arrival else this.setup_start
            if step == first:
                parts = (placed[part].end + shop.steps[part].wait for part in shop.predecessors(step))
                arrived = begins >= max([job.release, *parts])
            else:
                arrived = _follows(shop, placed[step - 1], this, begins)
            if not arrived and step not in shop.progress:
                yield f"{shop.label(step)} starts before its work has arrived."


def _follows(shop: Shop, before: _Placed, this: _Placed, begins: int) -> bool:
    wait = shop.steps[before.step].wait
    if begins >= before.end + wait:
        return True
    ahead = shop.steps[before.step].ahead
    return (
        ahead > 0
        and begins - wait >= before.start
        and this.end >= before.end + wait
        and before.run_hours.worked(before.start, begins - wait) >= ahead * before.run - _ROUNDING
        and this.run_hours.worked(before.end + wait, this.end) >= ahead * this.run - _ROUNDING
    )


def _pins(schedule: Schedule) -> Iterator[str]:
    shop = schedule.shop
    for step, pin in shop.pins.items():
        assert pin.start is not None
        start, worker = int(schedule.start[step]), int(schedule.worker[step])
        operator = shop.operator(schedule.option(step), int(schedule.machine[step]))
        same_worker = pin.worker in (NONE, worker) or operator == "none"
        if schedule.machine[step] != pin.machine or not same_worker or start < pin.start:
            yield f"The pin of {shop.label(step)} was not kept."
        elif start > pin.start and not shop.has_events:
            hours = shop.hours(pin.machine, worker if operator == "run" else NONE)
            if start != hours.next_open(pin.start):
                yield f"The pin of {shop.label(step)} slipped without cause."
