"""Hours of work and setup against hours on shift, from Replan from to the end of a plan."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

import numpy as np

from planner.schedule.schedule import Ints, Schedule
from planner.shop.calendar import DAY, WEEK, Calendar
from planner.shop.model import NONE, Shop

Holder = Literal["machine", "centre", "worker"]


@dataclass(frozen=True, eq=False)
class Load:
    """Seconds by resource and period. The bottleneck comes first."""

    names: tuple[str, ...]
    edges: Ints  # of the periods
    work: Ints
    setup: Ints
    on_shift: Ints
    in_all: Ints  # time on shift until the plan ends, which the last period outlasts


def utilisation(schedule: Schedule) -> float:
    """The share of the machines' time on shift that goes to work and setup."""
    now = schedule.shop.now
    edges = np.array([now, max(now, int(schedule.end.max()))])
    work, setup = _busy(schedule, edges, by_worker=False)
    on_shift = sum(machine.calendar.worked(now, int(edges[1])) for machine in schedule.shop.machines)
    return min(1.0, int(work.sum() + setup.sum()) / on_shift) if on_shift else 0.0


def load(schedule: Schedule, by: Holder, period: int) -> Load:
    """The load in periods of so many seconds. With dates, they count from midnight on a Monday."""
    shop, end = schedule.shop, max(schedule.shop.now, int(schedule.end.max()))
    edges = _edges(shop, end, period)
    work, setup = _busy(schedule, edges, by_worker=by == "worker")
    holders = shop.workers if by == "worker" else shop.machines
    names = [holder.name for holder in holders]
    opened = np.array([_open_until(holder.calendar, np.append(edges, end)) for holder in holders], np.int64)
    opened = opened.reshape(len(holders), len(edges) + 1)
    figures = [work, setup, np.diff(opened[:, :-1]), opened[:, -1] - opened[:, 0]]
    if by == "centre":
        members = defaultdict(list)
        for index, machine in enumerate(shop.machines):
            members[machine.centre or machine.name].append(index)
        names = list(members)
        figures = [np.array([figure[rows].sum(axis=0) for rows in members.values()]) for figure in figures]
    order = np.argsort(-(figures[0] + figures[1]).sum(axis=1) / np.maximum(1, figures[3]), kind="stable")
    return Load(tuple(names[row] for row in order), edges, *(figure[order] for figure in figures))


def _edges(shop: Shop, end: int, period: int) -> Ints:
    start = shop.start
    lead = start.weekday() * DAY + start.hour * 3600 + start.minute * 60 + start.second if start else 0
    first = shop.now + period - (shop.now + lead) % period
    return np.array([shop.now, *range(first, max(first, end) + period, period)], np.int64)


def _busy(schedule: Schedule, edges: Ints, by_worker: bool) -> tuple[Ints, Ints]:
    """Seconds of work and of setup, by machine or worker and period."""
    shop = schedule.shop
    holder = schedule.worker if by_worker else schedule.machine
    shape = (len(shop.workers if by_worker else shop.machines), len(edges) - 1)
    work, setup = np.zeros(shape, np.int64), np.zeros(shape, np.int64)
    for sums, unattended in ((work, ("setup", "none")), (setup, ("none",))):
        attended = np.array([machine.operator not in unattended for machine in shop.machines])
        worker = np.where(attended[schedule.machine], schedule.worker, NONE)
        for hours, steps in _by_calendar(shop, schedule.machine, worker):
            steps = steps[worker[steps] != NONE] if by_worker else steps
            if sums is work:
                first, last = _open_until(hours, schedule.start[steps]), _open_until(hours, schedule.end[steps])
            else:
                first = _open_until(hours, schedule.setup_start[steps])
                last = first + schedule.setup[steps]
            _spread(sums, holder[steps], first, last, _open_until(hours, edges))
    return work, setup


def _by_calendar(shop: Shop, machine: Ints, worker: Ints) -> Iterator[tuple[Calendar, Ints]]:
    """The steps, grouped by the hours in which they advance."""
    width = len(shop.workers) + 1
    pairs, pair_of = np.unique(machine * width + worker + 1, return_inverse=True)
    groups: dict[Calendar, int] = {}
    group = [groups.setdefault(shop.hours(pair // width, pair % width - 1), len(groups)) for pair in pairs.tolist()]
    group_of = np.array(group)[pair_of]
    return ((hours, np.flatnonzero(group_of == index)) for hours, index in groups.items())


def _open_until(calendar: Calendar, moments: Ints) -> Ints:
    """The open time from moment 0 to each moment."""
    if not calendar.spans:
        return np.zeros(len(moments), np.int64)
    starts, ends = np.array(calendar.spans, np.int64).T
    weeks = np.maximum(0, (moments - calendar.repeats_from) // WEEK)
    moments = moments - weeks * WEEK
    span = np.maximum(0, np.searchsorted(starts, moments, "right") - 1)
    before = np.cumsum(ends - starts) - (ends - starts)
    return weeks * calendar.per_week + before[span] + np.clip(moments - starts[span], 0, (ends - starts)[span])


def _spread(sums: Ints, rows: Ints, first: Ints, last: Ints, edges: Ints) -> None:
    """Add to each row the parts of its span that fall in each period."""
    first, last = np.clip(first, edges[0], edges[-1]), np.clip(last, edges[0], edges[-1])
    low = np.searchsorted(edges, first, "right") - 1
    count = np.maximum(0, np.searchsorted(edges, last, "left") - low)
    span = np.repeat(np.arange(len(rows)), count)
    period = low[span] + np.arange(len(span)) - (np.cumsum(count) - count)[span]
    part = np.minimum(last[span], edges[period + 1]) - np.maximum(first[span], edges[period])
    np.add.at(sums, (rows[span], period), part)
