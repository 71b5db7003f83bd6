"""Where a job's time goes, from its release to its end."""

from bisect import bisect_left
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from planner.schedule.alone import end_alone
from planner.schedule.schedule import Ints, Schedule
from planner.shop.calendar import Calendar, Span, gaps, merge, overlap
from planner.shop.model import NONE

Kind = Literal[
    "work",
    "setup",
    "closed",  # the machine has no shift
    "down",  # it would have one, but for downtime
    "away",  # the machine is open, but the worker has no shift
    "machine",
    "worker",
    "tool",
    "part",  # a job under After
    "wait",  # drying, cooling, transport
    "pin",
    "held",  # nothing is in the way: it starts later so as not to end early, or as it was placed
    "past",  # it had not begun by Replan from, or by the start that was recorded
    "unreleased",  # negative: the job was recorded as finished before its release
]


class Part(NamedTuple):
    kind: Kind
    step: int  # of the job
    seconds: int
    who: str = ""  # the machine, worker, tool or part
    behind: tuple[int, ...] = ()  # the steps in front


@dataclass(frozen=True)
class Explanation:
    parts: tuple[Part, ...]  # step by step; their seconds add up to the flow time
    flow: int
    alone: int  # when it would end with the shop to itself


def why_late(schedule: Schedule, job: int) -> Explanation:
    end = schedule.job_ends[job]
    flow = end - schedule.shop.jobs[job].release
    return Explanation(_Account(schedule, job).parts(), flow, min(end, end_alone(schedule, job)))


def steps_in_front(schedule: Schedule, job: int) -> list[int]:
    """The steps of other jobs that this one waits for."""
    own = schedule.shop.jobs[job].steps
    return sorted({step for part in _Account(schedule, job).parts() for step in part.behind if step not in own})


def _length(spans: Iterable[Span]) -> int:
    return sum(end - start for start, end in spans)


def _meets(spans: tuple[Span, ...], span: Span) -> bool:
    before = bisect_left(spans, (span[1],))
    return before > 0 and span[0] < min(span[1], spans[before - 1][1])


def _open(calendar: Calendar, start: int, end: int) -> tuple[Span, ...]:
    """Calendars begin at moment 0; what was done before then was done in open time."""
    before = ((start, min(end, 0)),) if start < min(end, 0) else ()
    return (*before, *calendar.open_between(max(start, 0), end))


class _Account:
    """Walks along the job's time and books each second once."""

    def __init__(self, schedule: Schedule, job: int) -> None:
        self._plan, self._shop, self._job = schedule, schedule.shop, schedule.shop.jobs[job]
        self._cursor, self._end = self._job.release, schedule.job_ends[job]
        self._step = self._job.steps[0]
        self._booked: dict[tuple[int, Kind, str], Part] = {}
        self._since = self._cursor  # the stretch in hand runs from here to the cursor
        self._left: tuple[Span, ...] = ()  # what of it has no cause yet

    def parts(self) -> tuple[Part, ...]:
        plan, shop, steps = self._plan, self._shop, self._job.steps
        if self._end < self._cursor:
            return (Part("unreleased", steps[-1], self._end - self._cursor),)
        for self._step in steps:
            step, begun = self._step, shop.progress.get(self._step)
            start, end = int(plan.start[step]), int(plan.end[step])
            self._book_until(start if begun else min(start, shop.now), "past")
            if step == steps[0]:
                for other in sorted(self._job.after, key=lambda other: plan.job_ends[other]):
                    part = shop.jobs[other]
                    self._book_until(min(start, plan.job_ends[other]), "part", part.name, tuple(part.steps))
            self._queue(int(plan.setup_start[step]))
            self._work(self._setup_end(step), "setup")
            self._queue(start)
            self._work(end, "work")
            # Work that is sent ahead lets the next step start within the wait.
            rested = end + shop.steps[step].wait
            self._book_until(rested if step == steps[-1] else min(rested, int(plan.start[step + 1])), "wait")
        return tuple(self._booked.values())

    def _setup_end(self, step: int) -> int:
        plan = self._plan
        hours = self._shop.hours(int(plan.machine[step]), self._worker(step, "setup"))
        return min(int(plan.start[step]), hours.advance(int(plan.setup_start[step]), int(plan.setup[step])))

    def _worker(self, step: int, part: Kind) -> int:
        """Who is held for the setup, or for the work."""
        operator = self._shop.operator(self._plan.option(step), int(self._plan.machine[step]))
        return int(self._plan.worker[step]) if operator == "run" or (operator == part == "setup") else NONE

    def _work(self, until: int, kind: Kind) -> None:
        if self._take_up(until):
            self._book_closed_machine()
            self._book_absence(self._worker(self._step, kind))
            self._book(self._left, kind, self._shop.machines[self._plan.machine[self._step]].name)

    def _queue(self, until: int) -> None:
        if not self._take_up(until):
            return
        plan, shop, step = self._plan, self._shop, self._step
        machine, tool = int(plan.machine[step]), plan.option(step).tool
        worker = self._worker(step, "setup" if plan.setup[step] else "work")
        rivals: list[tuple[Kind, str, list[tuple[int, Span]]]] = []

        def book_rivals(kind: Kind, who: str, steps: Ints, copies: int = 1) -> None:
            steps = steps[(plan.setup_start[steps] <= until) & (plan.end[steps] >= self._since) & (steps != step)]
            held = [(other, self._held(other, kind)) for other in steps.tolist()]
            rivals.append((kind, who, held))
            full = _at_least([span for _, span in held], copies)
            taken = overlap(self._left, full)
            self._book(taken, kind, who, tuple(other for other, span in held if _meets(taken, span)))

        self._book_closed_machine()
        book_rivals("machine", shop.machines[machine].name, plan.order[plan.machine[plan.order] == machine])
        if worker != NONE:
            self._book_absence(worker)
            book_rivals("worker", shop.workers[worker].name, plan.order[plan.worker[plan.order] == worker])
        if tool != NONE:
            near = plan.order[(plan.setup_start[plan.order] <= until) & (plan.end[plan.order] >= self._since)]
            users = [other for other in near.tolist() if plan.option(other).tool == tool]
            book_rivals("tool", shop.tools[tool].name, np.array(users, np.int64), shop.tools[tool].copies)

        # What is left is time in which all was free, but kept for work that goes first.
        for kind, who, held in rivals:
            for other, (start, end) in held:
                if start < end <= until and _meets(self._left, (self._since, start)):
                    self._book(((self._since, start),), kind, who, (other,))
        self._book(self._left, "pin" if step in shop.pins else "held")

    def _held(self, step: int, kind: Kind) -> Span:
        """For how long a step holds its machine, worker or tool."""
        start, end = int(self._plan.setup_start[step]), int(self._plan.end[step])
        if kind == "worker" and self._worker(step, "work") == NONE:
            return start, start if self._worker(step, "setup") == NONE else self._setup_end(step)
        return start, end

    def _book_closed_machine(self) -> None:
        machine = self._shop.machines[self._plan.machine[self._step]]
        closed = self._closed(machine.calendar)
        self._book(overlap(closed, self._closed(machine.shifts)), "closed", machine.name)
        self._book(closed, "down", machine.name)

    def _book_absence(self, worker: int) -> None:
        if worker != NONE:
            self._book(self._closed(self._shop.workers[worker].calendar), "away", self._shop.workers[worker].name)

    def _closed(self, calendar: Calendar) -> tuple[Span, ...]:
        return gaps(_open(calendar, self._since, self._cursor), self._since, self._cursor)

    def _take_up(self, until: int) -> bool:
        """Take the time from the cursor to a moment in hand, if there is any."""
        self._since, self._cursor = self._cursor, max(self._cursor, min(until, self._end))
        self._left = ((self._since, self._cursor),)
        return self._cursor > self._since

    def _book_until(self, until: int, kind: Kind, who: str = "", behind: tuple[int, ...] = ()) -> None:
        if self._take_up(until):
            self._book(self._left, kind, who, behind)

    def _book(self, spans: tuple[Span, ...], kind: Kind, who: str = "", behind: tuple[int, ...] = ()) -> None:
        if seconds := _length(overlap(self._left, spans)):
            self._left = overlap(self._left, gaps(spans, self._since, self._cursor))
            key = self._step, kind, who
            old = self._booked.get(key, Part(kind, self._step, 0, who))
            self._booked[key] = old._replace(
                seconds=old.seconds + seconds, behind=tuple(dict.fromkeys(old.behind + behind))
            )


def _at_least(spans: list[Span], count: int) -> tuple[Span, ...]:
    """The time that so many of the spans cover at once."""
    starts, ends = sorted(start for start, _ in spans), sorted(end for _, end in spans)
    return merge(zip(starts[count - 1 :], ends, strict=False))
