"""What differs between two plans. They may come from different data, so jobs and steps are matched by name."""

from typing import NamedTuple

from planner.schedule.schedule import Schedule
from planner.shop.model import NONE, Job

ADOPTED = "adopted"  # in place of a method's name: the current plan, with the data that it was adopted for


class Delivery(NamedTuple):
    """A job that ends at another time. Its ends count from the later plan's moment 0; None where it is absent."""

    job: Job
    before: int | None
    after: int | None
    was_late: bool
    late_by: int  # 0 when on time

    @property
    def slip(self) -> int:
        return 0 if self.before is None or self.after is None else self.after - self.before

    @property
    def now_late(self) -> bool:
        return self.late_by > 0 and not self.was_late


class Place(NamedTuple):
    machine: str
    worker: str
    start: int


class Move(NamedTuple):
    step: int  # of the later plan
    before: Place
    after: Place


def comparable(before: Schedule, after: Schedule) -> bool:
    """Dates cannot be compared with plain numbers."""
    return (before.shop.start is None) == (after.shop.start is None)


def deliveries(before: Schedule, after: Schedule) -> list[Delivery]:
    """The jobs that end at another time, are new or are gone. Those that have become late come first."""
    offset = _offset(before, after)
    rows = zip(before.shop.jobs, before.job_ends, before.lateness, strict=True)
    old = {job.name: Delivery(job, end + offset, None, late > 0, 0) for job, end, late in rows}
    found = []
    for job, end, late in zip(after.shop.jobs, after.job_ends, after.lateness, strict=True):
        was = old.pop(job.name, None) or Delivery(job, None, None, False, 0)
        if was.before != end:
            found.append(Delivery(job, was.before, end, was.was_late, max(0, late)))
    return sorted(found, key=lambda change: (not change.now_late, -change.slip)) + list(old.values())


def moves(before: Schedule, after: Schedule) -> list[Move]:
    """The steps of both plans that have another machine, worker or start, in the later plan's order."""
    places = _places(before, _offset(before, after))
    old = {key: places[step] for key, step in before.shop.step_index.items()}
    keys, new = list(after.shop.step_index), _places(after, 0)
    pairs = ((step, old.get(keys[step])) for step in after.order.tolist())
    return [Move(step, was, new[step]) for step, was in pairs if was is not None and was != new[step]]


def _offset(before: Schedule, after: Schedule) -> int:
    return after.shop.moment(before.shop.cell(0))


def _places(plan: Schedule, offset: int) -> list[Place]:
    machines, workers = plan.shop.machines, plan.shop.workers
    return [
        Place(machines[machine].name, "" if worker == NONE else workers[worker].name, start + offset)
        for machine, worker, start in zip(plan.machine.tolist(), plan.worker.tolist(), plan.start.tolist(), strict=True)
    ]
