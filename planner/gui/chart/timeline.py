"""Where a moment lies along the chart, with or without the closed time."""

from collections import Counter
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike, NDArray

from planner.schedule.schedule import Ints
from planner.shop.calendar import WEEK, Calendar

Floats = NDArray[np.float64]
Spans = tuple[Ints, Ints]  # starts and ends, in order

_FAR = 2**40
_FEW = 1 / 3
_SQUEEZED = 1 / 8


class Timeline:
    """Maps moments to places, both in seconds. The time from each edge to the next takes that share of its room."""

    def __init__(self, edges: ArrayLike = (0,), shares: ArrayLike = ()) -> None:
        self._moments = np.concatenate(([-_FAR], edges, [_FAR])).astype(float)
        self._shares = np.concatenate(([1], shares, [1]))
        self._places = np.concatenate(([0], np.cumsum(np.diff(self._moments) * self._shares))) - _FAR

    def hides(self, moments: ArrayLike) -> NDArray[np.bool_]:
        return self._shares[np.searchsorted(self._moments, moments, "right") - 1] == 0

    def places(self, moments: ArrayLike) -> Floats:
        return np.interp(np.asarray(moments, float), self._moments, self._places)

    def place(self, moment: float) -> float:
        return float(self.places(moment))

    def moment(self, place: float) -> int:
        return round(float(np.interp(place, self._places, self._moments)))


def without_closed_time(calendars: list[Calendar], work: Spans, machines: int) -> Timeline:
    """Hide the time in which most of the calendars are closed.

    Where a few machines work on through it, as an oven does, it is only squeezed; where many do, it stays.
    """
    last = int(work[1].max(initial=0))
    shifts = [(open_spans(calendar, last), count) for calendar, count in Counter(calendars).items()]
    edges = np.unique(np.concatenate([[0], *joined(*work), *(edge for spans, _ in shifts for edge in spans)]))
    edges = edges[edges >= 0]
    closed = sum(count * _covering(spans, edges[:-1]) for spans, count in shifts) < _FEW * len(calendars)
    # Each night is judged as a whole, so that the scale does not change with every step that ends in it.
    night = np.cumsum(np.diff(closed, prepend=False))
    worked = np.diff(_total_until(np.sort(work[0]), edges) - _total_until(np.sort(work[1]), edges))
    busy = np.bincount(night, worked)[night] >= _FEW * machines * np.bincount(night, np.diff(edges))[night]
    return Timeline(edges, np.where(closed & ~busy, _SQUEEZED * (worked > 0), 1))


def _covering(spans: Spans, moments: Ints) -> Ints:
    return np.searchsorted(spans[0], moments, "right") - np.searchsorted(spans[1], moments, "right")


def _total_until(points: Ints, moments: Ints) -> Ints:
    """For each moment, the time since each of the points before it, added up."""
    before = np.searchsorted(points, moments)
    return before * moments - np.concatenate(([0], np.cumsum(points)))[before]


def joined(starts: Ints, ends: Ints) -> Spans:
    """The spans in order, with those that touch made one."""
    if not len(starts):
        return starts, ends
    order = np.argsort(starts, kind="stable")
    starts, ends = starts[order], np.maximum.accumulate(ends[order])
    apart = starts[1:] > ends[:-1]
    return starts[np.concatenate(([True], apart))], ends[np.concatenate((apart, [True]))]


def open_spans(calendar: Calendar, until: int) -> Spans:
    """When the calendar is open, from moment 0 to `until` or beyond."""
    weeks = max(0, until - calendar.repeats_from) // WEEK + 1
    return _open_spans(calendar, 1 << weeks.bit_length())  # rounded up, so that panning finds it cached


@lru_cache(maxsize=512)
def _open_spans(calendar: Calendar, weeks: int) -> Spans:
    spans = np.array(calendar.spans, np.int64).reshape(-1, 2)
    week = np.maximum(spans[spans[:, 1] > calendar.repeats_from], calendar.repeats_from)
    later = (week + WEEK * np.arange(1, weeks + 1)[:, None, None]).reshape(-1, 2)
    spans = np.concatenate((spans, later))
    return joined(spans[:, 0], spans[:, 1])


def is_open(calendar: Calendar, moments: Ints) -> NDArray[np.bool_]:
    return _covering(open_spans(calendar, int(moments.max(initial=0))), moments) > 0


def closed_spans(calendar: Calendar, start: int, end: int) -> Spans:
    """When the calendar is closed between two moments. It says nothing of the time before moment 0."""
    opens, closes = open_spans(calendar, end)
    starts, ends = np.concatenate(([0], closes)), np.concatenate((opens, [_FAR]))
    first, last = np.searchsorted(ends, start, "right"), np.searchsorted(starts, end)
    starts, ends = np.maximum(starts[first:last], start), np.minimum(ends[first:last], end)
    return starts[starts < ends], ends[starts < ends]


def worked_pieces(calendar: Calendar, starts: Ints, ends: Ints) -> tuple[Ints, Ints, Ints]:
    """Cut spans at the calendar's pauses: for each piece, the index of its span, its start and its end."""
    opens, closes = open_spans(calendar, int(ends.max(initial=0)))
    first = np.searchsorted(closes, starts, "right")
    counts = np.where(starts < ends, np.searchsorted(opens, ends) - first, 0)
    whose = np.repeat(np.arange(len(starts)), counts)
    span = first[whose] + np.arange(len(whose)) - (np.cumsum(counts) - counts)[whose]
    return whose, np.maximum(opens[span], starts[whose]), np.minimum(closes[span], ends[whose])
