"""Calendar arithmetic for kernels. Open time is counted from moment 0, so that work is a plain addition."""

from collections.abc import Sequence

import numpy as np

from planner.shop.calendar import NEVER, WEEK, Calendar
from planner.solve.arrays import ALWAYS, CALENDAR, SPAN, Calendars
from planner.solve.jit import inline, inner, keep_apart

_BUCKET_BITS = 9


def pack_calendars(calendars: Sequence[Calendar]) -> Calendars:
    heads = np.zeros(len(calendars), CALENDAR)
    index = np.zeros((len(calendars), 2, 1 << _BUCKET_BITS), np.int32)
    buckets, blocks, first = np.arange(1 << _BUCKET_BITS), [], 0
    for i, calendar in enumerate(calendars):
        spans = np.zeros(len(calendar.spans) + 1, SPAN)
        spans["start"], spans["end"] = np.array([*calendar.spans, (NEVER, NEVER)]).T  # the last one ends each search
        spans["before"][1:] = np.cumsum(spans["end"] - spans["start"])[:-1]
        total = int(spans["before"][-1])
        shifts = [max(0, size.bit_length() - _BUCKET_BITS) for size in (calendar.repeats_from + WEEK, total)]
        heads[i] = calendar.repeats_from, total, calendar.per_week, *shifts
        index[i, 0] = first + np.searchsorted(spans["end"], buckets << shifts[0], "right")
        index[i, 1] = first + np.searchsorted(spans["before"], buckets << shifts[1], "right") - 1
        blocks.append(spans)
        first += len(spans)
    return Calendars(heads, np.concatenate(blocks), index)


@inner
def _work_until(calendars: Calendars, calendar: int, moment: int) -> int:
    keep_apart()
    head, work = calendars.heads[calendar], 0
    if moment >= head.repeats_from + WEEK:
        weeks = (moment - head.repeats_from) // WEEK
        moment -= weeks * WEEK
        work = weeks * head.per_week
    i = calendars.index[calendar, 0, moment >> head.time_shift]
    while calendars.spans[i].end <= moment:
        i += 1
    return work + calendars.spans[i].before + max(0, moment - calendars.spans[i].start)


@inner
def _moment_of(calendars: Calendars, calendar: int, work: int) -> int:
    keep_apart()
    head, moment = calendars.heads[calendar], 0
    if work >= head.total:
        if head.per_week == 0:
            return NEVER
        weeks = (work - head.total) // head.per_week + 1
        work -= weeks * head.per_week
        moment = weeks * WEEK
    i = calendars.index[calendar, 1, work >> head.work_shift]
    while calendars.spans[i + 1].before <= work:
        i += 1
    return min(NEVER, moment + calendars.spans[i].start + work - calendars.spans[i].before)


@inline
def work_until(calendars: Calendars, calendar: int, moment: int) -> int:
    """The open time before a moment, which is not negative."""
    return moment if calendar == ALWAYS else _work_until(calendars, calendar, moment)


@inline
def moment_of(calendars: Calendars, calendar: int, work: int) -> int:
    """The first open moment that has so much open time before it."""
    return work if calendar == ALWAYS else _moment_of(calendars, calendar, work)


@inline
def next_open(calendars: Calendars, calendar: int, moment: int) -> int:
    return moment_of(calendars, calendar, work_until(calendars, calendar, moment))


@inline
def advance(calendars: Calendars, calendar: int, start: int, work: int) -> int:
    """When work begun at `start` is done."""
    return start if work <= 0 else moment_of(calendars, calendar, work_until(calendars, calendar, start) + work - 1) + 1


@inline
def rewind(calendars: Calendars, calendar: int, end: int, work: int) -> int:
    """The latest start of work that is done by `end`; -1 if that lies before moment 0."""
    if work <= 0:
        return end
    before = work_until(calendars, calendar, end) - work
    return -1 if before < 0 else moment_of(calendars, calendar, before)
