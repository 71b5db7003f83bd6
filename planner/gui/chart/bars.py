"""A schedule laid out in rows and bars, as arrays, so that a frame costs little however large the shop."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from statistics import mode
from string import digits
from typing import Literal, NamedTuple

import numpy as np

from planner.gui.chart.timeline import Floats, Timeline, is_open, without_closed_time, worked_pieces
from planner.schedule.colours import ColourBy, colouring
from planner.schedule.schedule import Ints, Schedule
from planner.shop.calendar import Calendar
from planner.shop.model import NONE, Machine, Worker

RowsBy = Literal["machine", "worker", "job"]


@dataclass(frozen=True)
class Look:
    """What the user has chosen to see."""

    rows_by: RowsBy = "machine"
    colour_by: ColourBy = "job"
    hide_closed: bool = False
    only_late: bool = False
    centre: str | None = None
    timeline: Timeline | None = None  # one that is shared with another chart


class Row(NamedTuple):
    owner: int  # a machine, worker or job
    name: str
    detail: str
    calendar: Calendar
    shifts: Calendar


class Pieces(NamedTuple):
    """Stretches of unbroken work, by row and then by place."""

    row: Ints
    step: Ints
    left: Floats
    right: Floats

    def only(self, which: np.ndarray) -> "Pieces":
        return Pieces(self.row[which], self.step[which], self.left[which], self.right[which])


def on_shifts(everyone: Iterable[Machine | Worker]) -> list[Machine | Worker]:
    """Those that do not work around the clock."""
    return [each for each in everyone if not each.shifts.always_open]


class Bars:
    """The arrays go by step. `row` is NONE for a step that is not shown; `left` and `right` are places."""

    def __init__(self, schedule: Schedule, look: Look) -> None:
        self.schedule, self.shop = schedule, schedule.shop
        shop = self.shop
        self.rows_by: RowsBy = "machine" if look.rows_by == "worker" and not shop.workers else look.rows_by
        self.look = look
        self.job = np.repeat(np.arange(len(shop.jobs)), [len(job.steps) for job in shop.jobs])
        self.last_step = np.flatnonzero(np.diff(self.job, append=NONE))
        self.lateness = np.array(schedule.lateness)
        self.has_due = np.array([job.due is not None for job in shop.jobs])
        self.due = np.array(schedule.job_ends) - self.lateness
        # Late work is what ends after its job is due. The last step counts even if only the wait after it does.
        self.late = (self.lateness > 0)[self.job] & (schedule.end > self.due[self.job])
        self.late[self.last_step] = self.lateness > 0
        self.finished = self.mask([step for step, begun in shop.progress.items() if begun.finished is not None])
        self.begun = self.mask(list(shop.progress)) & ~self.finished
        self.pinned = self.mask(list(shop.pins))

        colours, self.families = colouring(schedule, look.colour_by)
        self.colours = list(dict.fromkeys(colours))
        numbers = {colour: number for number, colour in enumerate(self.colours)}
        self.colour = np.array([numbers[colour] for colour in colours])

        self._in_centre = np.array([look.centre in (None, machine.centre) for machine in shop.machines])
        setups, runs = self._cut()
        self.has_run = self._attended | (self.rows_by != "worker")  # a setter's row holds the setup alone
        runs = tuple(part[self.has_run[runs[0]]] for part in runs)
        self.rows, self.row = self._assign_rows()
        self.timeline = look.timeline or (self._without_closed_time(setups, runs) if look.hide_closed else Timeline())
        self.left, self.run_left = self.timeline.places(schedule.setup_start), self.timeline.places(schedule.start)
        self.right = self.timeline.places(schedule.end)
        shown = schedule.order[self.row[schedule.order] != NONE]
        self.shown = shown[np.argsort(self.row[shown], kind="stable")]  # by row, and then by start
        self._rank = np.zeros(len(self.job), np.int64)
        self._rank[self.shown] = np.arange(len(shown))
        self.setups = self._place(*setups)
        self.runs = self._place(*runs)
        self._end_with_setups()
        self.lane, self.lanes = self._assign_lanes()
        self.labels: dict[int, tuple[list[str], list[str]]] = {}  # made as their bars come into sight
        self.extent = self.own_extent  # wider where another plan shares the time axis

    def mask(self, steps: list[int] | Ints) -> np.ndarray:
        mask = np.zeros(len(self.job), bool)
        mask[steps] = True
        return mask

    @cached_property
    def common_due(self) -> int | None:
        """The due date, where all jobs share one."""
        shared = len(self.due) > 1 and self.has_due.all() and (self.due == self.due[0]).all()
        return int(self.due[0]) if shared else None

    @cached_property
    def prefix(self) -> str:
        """What all order numbers begin with, such as "WO-" or "0040", which a short bar's label can do without."""
        names = [job.name for job in self.shop.jobs]
        shared = names[0].rstrip(digits)
        if not all(name != shared == name.rstrip(digits) for name in names):
            return ""
        longer = (names[0][:size] for size in range(len(names[0]) - 3, len(shared), -1))
        alike = len(names[0]) - len(shared) > 4 and len(set(map(len, names))) == 1
        return (
            next((head for head in longer if min(names).startswith(head) and max(names).startswith(head)), shared)
            if alike
            else shared
        )

    @cached_property
    def own_extent(self) -> tuple[float, float]:
        """The places between which there is something to see."""
        first = min(int(self.schedule.setup_start.min()), self.shop.now)
        last = max(max(self.schedule.job_ends), self.shop.now)
        if self.common_due is not None and self.common_due < 2 * last:
            last = max(last, self.common_due)
        left = self.timeline.place(first)
        return left, max(self.timeline.place(last), left + 60)

    def penalty(self, job: int) -> float:
        """What the job's earliness or lateness costs, in the workbook's unit."""
        late, facts = int(self.lateness[job]), self.shop.jobs[job]
        return (facts.weight * late if late > 0 else -facts.earliness_weight * late) / self.shop.unit

    def _cut(self) -> tuple[tuple[Ints, ...], tuple[Ints, ...]]:
        """The setups and the runs, cut at their pauses: steps, starts and ends."""
        plan, shop = self.schedule, self.shop
        kinds: dict[Calendar, int] = {}
        machine_kind = np.array([kinds.setdefault(machine.calendar, len(kinds)) for machine in shop.machines])
        worker_kind = np.array([*(kinds.setdefault(worker.calendar, len(kinds)) for worker in shop.workers), NONE])
        operator = np.array([machine.operator or "run" for machine in shop.machines])[plan.machine]
        self._attended, self._set_up = operator == "run", operator != "none"

        none = (np.zeros(0, np.int64),) * 3
        runs, setups = [none], [none]
        for found, held in ((setups, self._set_up), (runs, self._attended)):
            worker = np.where(held, plan.worker, NONE)
            pair = machine_kind[plan.machine] * (len(kinds) + 1) + worker_kind[worker]
            for kind in np.unique(pair):
                steps = np.flatnonzero(pair == kind)
                hours = shop.hours(int(plan.machine[steps[0]]), int(worker[steps[0]]))
                if found is runs:
                    whole, cut_from = self._unbroken(hours, steps)
                    found.append((steps[whole], plan.start[steps[whole]], cut_from[whole]))
                    whose, starts, ends = worked_pieces(hours, cut_from, plan.end[steps])
                else:
                    whose, starts, ends = worked_pieces(hours, plan.setup_start[steps], plan.start[steps])
                    # A machine may stand set up and wait for its work.
                    before = np.cumsum(ends - starts) - (ends - starts)
                    before -= before[np.searchsorted(whose, whose)]
                    ends = np.minimum(ends, starts + plan.setup[steps][whose] - before)
                kept = starts < ends
                found.append((steps[whose[kept]], starts[kept], ends[kept]))
        return tuple(map(np.concatenate, zip(*setups, strict=True))), tuple(
            map(np.concatenate, zip(*runs, strict=True))
        )

    def _unbroken(self, hours: Calendar, steps: Ints) -> tuple[np.ndarray, Ints]:
        """Which steps begin with a piece that no pause cuts, and where the rest of each step begins.

        Work recorded as begun or finished off shift is fact, whatever the calendar says.
        """
        start, end, finished = self.schedule.start[steps], self.schedule.end[steps], self.finished[steps]
        off_shift = ~is_open(hours, start) | (finished & ~is_open(hours, end - 1))
        whole = ((finished | self.begun[steps]) & off_shift) | (start == end)
        return whole, np.where(whole, np.where(finished, end, np.clip(self.shop.now, start, end)), start)

    @staticmethod
    def shared_timeline(*plans: Schedule) -> Timeline:
        """Without the closed time, for plans of one shop. It hides no work of any of them."""
        shop = plans[0].shop
        calendars = [each.calendar for each in on_shifts(shop.machines) or on_shifts(shop.workers)]
        if not calendars:
            return Timeline()
        pieces = (part for plan in plans for part in Bars(plan, Look())._cut())
        _, starts, ends = map(np.concatenate, zip(*pieces, strict=True))
        return without_closed_time(calendars, (starts, ends), len(plans) * len(shop.machines))

    def _without_closed_time(self, setups: tuple[Ints, ...], runs: tuple[Ints, ...]) -> Timeline:
        steps, starts, ends = map(np.concatenate, zip(setups, runs, strict=True))
        machines = [m for m, inside in zip(self.shop.machines, self._in_centre, strict=True) if inside]
        first, second = (self.shop.workers, machines) if self.rows_by == "worker" else (machines, self.shop.workers)
        everyone = on_shifts(first) or on_shifts(second)
        shown = self._in_centre[self.schedule.machine[steps]]
        if not everyone or not shown.any():
            return Timeline()
        return without_closed_time([each.calendar for each in everyone], (starts[shown], ends[shown]), len(first))

    def _assign_rows(self) -> tuple[list[Row], Ints]:
        plan, shop, look = self.schedule, self.shop, self.look
        in_centre = self._in_centre
        shown = in_centre[plan.machine]
        if look.only_late:
            shown &= (self.lateness > 0)[self.job]
        if self.rows_by == "machine":
            owner = plan.machine
            rows = [Row(i, m.name, m.centre or "", m.calendar, m.shifts) for i, m in enumerate(shop.machines)]
            rows = [row for row in rows if in_centre[row.owner]]
        elif self.rows_by == "worker":
            owner = plan.worker
            shown &= (owner != NONE) & (self._attended | (self._set_up & (plan.setup > 0)))
            able = {worker for i in np.flatnonzero(in_centre) for worker in shop.machines[i].skilled}
            able.update(range(len(shop.workers)) if look.centre is None else owner[shown].tolist())
            rows = [Row(i, w.name, "", w.calendar, w.shifts) for i, w in enumerate(shop.workers) if i in able]
        else:
            owner = self.job
            hours = mode(machine.shifts for machine in shop.machines)  # a job has none of its own
            rows = [
                Row(i, shop.jobs[i].name, shop.jobs[i].item, hours, hours) for i in np.unique(owner[shown]).tolist()
            ]
        self.row_of = {row.owner: number for number, row in enumerate(rows)}
        numbers = np.full(max(self.row_of, default=0) + 1, NONE)
        numbers[list(self.row_of)] = np.arange(len(rows))
        return rows, np.where(shown, numbers[np.where(shown, owner, 0)], NONE)

    def _place(self, *pieces: Ints) -> Pieces:
        step, start, end = (part[self.row[pieces[0]] != NONE] for part in pieces)
        order = np.argsort(self._rank[step], kind="stable")  # a step's pieces are in order already
        step, start, end = step[order], start[order], end[order]
        return Pieces(self.row[step], step, self.timeline.places(start), self.timeline.places(end))

    def _end_with_setups(self) -> None:
        """A setter is free once the setup is done, so the bar in the setter's row ends there."""
        short = ~self.has_run[self.setups.step]
        steps = self.setups.step[short]
        self.right[steps] = self.left[steps]
        np.maximum.at(self.right, steps, self.setups.right[short])
        self.run_left[steps] = self.left[steps]

    def _assign_lanes(self) -> tuple[Ints, Ints]:
        """Runs that overlap in a row, as when work is sent ahead, share its height."""
        lane, lanes = np.zeros(len(self.job), np.int64), np.ones(len(self.job), np.int64)
        steps = self.shown[np.lexsort((self.run_left[self.shown], self.row[self.shown]))]
        apart = self.row[steps] * (self.right.max() - self.left.min() + 1)
        left, right = self.run_left[steps] + apart, self.right[steps] + apart
        firsts = np.flatnonzero(np.concatenate(([True], left[1:] >= np.maximum.accumulate(right)[:-1])))
        sizes = np.diff(firsts, append=len(steps))
        for first, size in zip(firsts[sizes > 1].tolist(), sizes[sizes > 1].tolist(), strict=True):
            ends: list[float] = []
            for i in range(first, first + size):
                free = next((number for number, end in enumerate(ends) if end <= left[i]), len(ends))
                ends[free : free + 1] = [right[i]]
                lane[steps[i]] = free
            lanes[steps[first : first + size]] = len(ends)
        return lane, lanes
