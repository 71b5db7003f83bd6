"""The time axis of a printed chart: where its pages break, which closed time it leaves out, and its ticks."""

from bisect import bisect_right
from collections.abc import Sequence
from datetime import datetime, timedelta
from itertools import accumulate, pairwise
from typing import NamedTuple

from PySide6.QtCore import QLineF, QLocale

from planner.report import formats
from planner.report.canvas import BLACK, GREY, RULE, SMALL, SMALL_BOLD, Canvas
from planner.schedule.ticks import marks, round_lengths
from planner.shop.calendar import DAY, WEEK, Span, merge, overlap
from planner.shop.model import Shop

HEIGHT = 24.0
_QUIET = 0.15
_SHORT_BREAK = 3600  # the hours are marked right through a break no longer than this


class Spans:
    """Ordered spans of time, and how much of them lies before a moment."""

    def __init__(self, spans: tuple[Span, ...]) -> None:
        self.spans = spans
        self._starts = [start for start, _ in spans]
        self._before = [0, *accumulate(end - start for start, end in spans)]

    def until(self, moment: int) -> int:
        i = bisect_right(self._starts, moment) - 1
        return 0 if i < 0 else self._before[i] + min(moment, self.spans[i][1]) - self._starts[i]

    def within(self, period: Span) -> tuple[Span, ...]:
        first = max(0, bisect_right(self._starts, period[0]) - 1)
        return overlap(self.spans[first : bisect_right(self._starts, period[1])], (period,))


class ShownTime(NamedTuple):
    """Time that is not `kept` takes no room, and kept time that is not `busy` takes little."""

    kept: Spans
    busy: Spans

    def length(self, start: int, end: int) -> float:
        kept, busy = self.kept.until(end) - self.kept.until(start), self.busy.until(end) - self.busy.until(start)
        return busy + _QUIET * (kept - busy)


class Axis:
    """A period across a page, from `left`, at `scale` points a second."""

    def __init__(self, time: ShownTime, period: Span, left: float, scale: float) -> None:
        self._time, self.left, self.scale = time, left, scale
        self.kept, self.busy = (spans.within(period) for spans in time)
        self.period: Span = (self.kept[0][0], self.kept[-1][1])
        self._xs: dict[int, float] = {}  # every row asks for the ends of the same shifts
        self.right = self.x(self.period[1])

    def x(self, moment: int) -> float:
        if moment not in self._xs:
            start, end = self.period
            self._xs[moment] = self.left + self._time.length(start, min(max(moment, start), end)) * self.scale
        return self._xs[moment]

    def across(self, spans: Sequence[Span], thin: float = 1.5) -> list[tuple[float, float]]:
        """Spans as (left, right). A gap too thin to see is closed."""
        found: list[tuple[float, float]] = []
        for start, end in spans:
            left = found.pop()[0] if found and self.x(start) - found[-1][1] < thin else self.x(start)
            found.append((left, self.x(end)))
        return found


def draw_axis(canvas: Canvas, shop: Shop, axis: Axis, bottom: float) -> None:
    """The labels above the rows, and grid lines down to `bottom`."""
    if shop.start is None:
        _draw_ticks(canvas, shop, axis, bottom)
        canvas.text(axis.left, 6, formats.unit_name(shop), SMALL_BOLD)
        return
    days = _cells(axis, marks(shop, axis.period, DAY)) if axis.scale * DAY > 8 else []
    day_width = max((right - left for _, left, right in days), default=0)
    if day_width > 56:
        _draw_ticks(canvas, shop, axis, bottom)
        major = [(_day_labels(_date_at(shop, moment)), left, right) for moment, left, right in days]
    elif day_width > 9:
        for moment, left, right in days:
            canvas.line(QLineF(left, 12, left, bottom), RULE, 0.3)
            _label(canvas, _day_labels(_date_at(shop, moment))[2:], left, right, 18, bold=False)
        weeks = _cells(axis, marks(shop, axis.period, WEEK))
        major = [(_day_labels(_date_at(shop, moment))[:2], left, right) for moment, left, right in weeks]
    else:
        step = next(n for n in round_lengths(shop) if n >= WEEK and _widest(axis, marks(shop, axis.period, n)) > 56)
        cells = _cells(axis, marks(shop, axis.period, step))
        major = [([formats.day(_date_at(shop, moment), True, False)], left, right) for moment, left, right in cells]
    for labels, left, right in major:
        canvas.line(QLineF(left, 0, left, bottom), BLACK, 0.6)
        _label(canvas, labels, left, right, 6, bold=True)


def _draw_ticks(canvas: Canvas, shop: Shop, axis: Axis, bottom: float) -> None:
    def label(moment: int) -> str:
        cell = shop.cell(moment)
        return formats.clock(cell) if isinstance(cell, datetime) else formats.number(cell)

    room = canvas.width(label(axis.period[1]), SMALL) + 10
    step = next(length for length in round_lengths(shop) if length * axis.scale >= max(room, 30))
    free = axis.left
    working = merge((start, end + _SHORT_BREAK) for start, end in axis.busy)
    for start, end in working:
        # Where work begins off the round hours, its start says more than the next round hour would.
        resumes = [start] if shop.start is not None and len(working) > 1 else []
        rounds = (mark for mark in marks(shop, (start, end), step) if start <= mark < end - _SHORT_BREAK)
        for moment in sorted({*resumes, *rounds}):
            x, text = axis.x(moment), label(moment)
            canvas.line(QLineF(x, HEIGHT, x, bottom), RULE, 0.3)
            if x >= free and x + 2 + canvas.width(text, SMALL) <= min(axis.right, _day_ends(shop, axis, moment)):
                canvas.line(QLineF(x, 13, x, HEIGHT), RULE, 0.3)
                canvas.text(x + 2, 18, text, SMALL, colour=GREY)
                free = x + canvas.width(text, SMALL) + 3


def _day_ends(shop: Shop, axis: Axis, moment: int) -> float:
    return axis.right if shop.start is None else axis.x(marks(shop, (moment, moment + 1), DAY)[-1])


def _cells(axis: Axis, moments: range) -> list[tuple[int, float, float]]:
    """(start, left, right) between each two moments, but for those that are left out."""
    cells = ((max(start, axis.period[0]), axis.x(start), axis.x(end)) for start, end in pairwise(moments))
    return [cell for cell in cells if cell[2] > cell[1]]


def _widest(axis: Axis, moments: range) -> float:
    return max(right - left for _, left, right in _cells(axis, moments)) if len(moments) > 2 else float("inf")


def _date_at(shop: Shop, moment: int) -> datetime:
    assert shop.start is not None
    return shop.start + timedelta(seconds=moment)


def _day_labels(day: datetime) -> list[str]:
    weekday = QLocale().dayName(day.isoweekday(), QLocale.FormatType.ShortFormat)
    return [formats.day(day, year=True), formats.day(day), f"{weekday} {day.day}", str(day.day)]


def _label(canvas: Canvas, choices: list[str], left: float, right: float, y: float, bold: bool) -> None:
    face = SMALL_BOLD if bold else SMALL
    if text := next((text for text in choices if canvas.width(text, face) <= right - left - 2), None):
        canvas.text(left + min(2, (right - left - canvas.width(text, face)) / 2), y, text, face)
