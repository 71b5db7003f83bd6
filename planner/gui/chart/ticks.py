"""The divisions of the time axis. Dates are the shop's wall clock, so no time zone comes into them."""

from collections.abc import Callable
from datetime import datetime, timedelta
from functools import partial
from math import ceil, floor, log10
from typing import NamedTuple

from PySide6.QtCore import QDate, QLocale

from planner.gui.chart.frame import Frame
from planner.report import formats
from planner.shop.calendar import DAY, WEEK

_CLOCK_STEPS = (60, 300, 900, 1800, 3600, 2 * 3600, 3 * 3600, 6 * 3600, 12 * 3600)


class Tick(NamedTuple):
    left: float
    right: float  # where the next begins
    texts: Callable[[], tuple[str, ...]]  # the longest that fits is shown


def ticks(frame: Frame, digit: float) -> tuple[list[Tick], list[Tick]]:
    """The coarse and the fine divisions in sight. `digit` is the width of a figure in pixels."""
    shop, (first, last) = frame.bars.shop, frame.moments
    if shop.start is None:
        return [], _numbers(frame, digit)
    start, end = shop.start + timedelta(seconds=first), shop.start + timedelta(seconds=last)
    midnight = datetime(start.year, start.month, start.day)
    monday = midnight - timedelta(days=midnight.weekday())
    day_width = frame.area.width() * DAY / max(1, last - first)

    def divide(edges: list[datetime], texts: Callable[[datetime], tuple[str, ...]]) -> list[Tick]:
        xs = frame.xs(frame.bars.timeline.places([shop.moment(edge) for edge in edges])).tolist()
        return [Tick(a, b, partial(texts, edge)) for edge, a, b in zip(edges, xs, xs[1:], strict=False) if a < b]

    def every(origin: datetime, seconds: int) -> list[datetime]:
        low, high = ((edge - origin).total_seconds() / seconds for edge in (start, end))
        return [origin + timedelta(seconds=i * seconds) for i in range(floor(low), ceil(high) + 1)]

    def months(step: int) -> list[datetime]:
        numbers = range((start.year * 12 + start.month - 1) // step * step, end.year * 12 + end.month + step, step)
        return [datetime(number // 12, number % 12 + 1, 1) for number in numbers]

    room = digit * (len(formats.clock(midnight.replace(hour=22))) + 1.5)
    step = next((step for step in _CLOCK_STEPS if step * frame.scale >= room), None)
    if step and step < 12 * 3600 and day_width > 16 * digit:
        # Where hidden time swallows a division's start, its label would name the wrong hour.
        hides = frame.bars.timeline.hides
        hours = divide(every(midnight, step), lambda at: () if hides(shop.moment(at)) else (formats.clock(at),))
        return divide(every(midnight, DAY), _long_day), [tick for tick in hours if tick.right - tick.left > 2 * digit]
    if day_width >= 2.8 * digit:
        return divide(every(monday, WEEK), _long_day), divide(every(midnight, DAY), _short_day)
    if day_width * 7 >= 3 * digit:
        weeks = divide(every(monday, WEEK), lambda at: (formats.day(at, weekday=False), str(at.day)))
        return divide(months(1), lambda at: _named(at, "MMMM yyyy", "MMM yyyy", "MMM")), weeks
    years = divide(months(12), lambda at: (str(at.year),))
    return years, divide(months(1), lambda at: _named(at, "MMM")) if day_width * 30 >= digit else []


def _numbers(frame: Frame, digit: float) -> list[Tick]:
    shop, (first, last) = frame.bars.shop, frame.moments
    least = digit * (len(formats.amount(shop, last)) + 3) / frame.scale / shop.unit
    power = 10 ** floor(log10(least))
    step = max(0.01, next(power * factor for factor in (1, 2, 5, 10) if power * factor >= least)) * shop.unit
    moments = [i * step for i in range(floor(first / step), ceil(last / step) + 1)]
    xs = frame.xs(frame.bars.timeline.places(moments)).tolist()

    def texts(moment: float) -> tuple[str, ...]:
        return (formats.amount(shop, moment),)

    return [Tick(a, b, partial(texts, at)) for at, a, b in zip(moments, xs, xs[1:], strict=False)]


def _long_day(at: datetime) -> tuple[str, ...]:
    return formats.day(at, year=True), formats.day(at), formats.day(at, weekday=False)


def _short_day(at: datetime) -> tuple[str, ...]:
    return _named(at, "ddd d", "d")


def _named(at: datetime, *patterns: str) -> tuple[str, ...]:
    return tuple(QLocale().toString(QDate(at.year, at.month, at.day), pattern) for pattern in patterns)
