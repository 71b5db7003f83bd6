"""Shifts, Downtime and Overtime."""

from datetime import datetime, time
from functools import cache
from typing import NamedTuple

from planner.shop.calendar import DAY, WEEK, Calendar, Span, gaps, merge, overlap
from planner.shop.columns import DOWNTIME, OVERTIME, ROUND_THE_CLOCK, SHIFTS, WEEKDAYS
from planner.shop.intake.rows import Intake, Names, Row
from planner.shop.tables import split_names


class _Exception(NamedTuple):
    who: frozenset[str]  # empty for all
    start: int
    end: int
    whole_days: bool


def weekdays(text: str) -> list[int]:
    """Monday is 0. Raises ValueError unless the text is like "Mon-Thu, Sat"."""
    days: list[int] = []
    for part in split_names(text):
        ends = [WEEKDAYS.index(name.strip()[:3].title()) for name in part.split("-")]
        days += (day % 7 for day in range(ends[0], ends[0] + (ends[-1] - ends[0]) % 7 + 1))
    if not days:
        raise ValueError(text)
    return days


class Hours:
    """Makes the calendar of each machine and worker."""

    def __init__(self, intake: Intake, everyone: Names[str]) -> None:
        start = intake.start
        self._midnight = round((datetime.combine(start, time()) - start).total_seconds()) if start else 0
        self._weekday = start.weekday() if start else 0
        self._names: Names[str] = Names("calendar")
        self._weeks: dict[str, list[list[Span]]] = {}
        for row in intake.rows(SHIFTS.name):
            self._read_shift(row)
        self._weeks.setdefault(self._names.intern(ROUND_THE_CLOCK, ROUND_THE_CLOCK), [[(0, DAY)]] * 7)
        self._down = [found for row in intake.rows(DOWNTIME.name) if (found := _downtime(row, everyone))]
        self._extra = [found for row in intake.rows(OVERTIME.name) if (found := _overtime(row, everyone))]
        # A night shift that starts on the last day off reaches into the next.
        last = max((exception.end + DAY for exception in self._down + self._extra), default=0)
        self._repeats_from = max(0, -(-last // WEEK) * WEEK)
        self._calendar = cache(self._make)

    def calendars(self, row: Row | None, *names: str | None) -> tuple[Calendar, Calendar]:
        """The calendar, and the same without downtime, of whoever has this row and answers to these names."""
        typed = row and row.text("Calendar")
        week = (row and typed and self._names.find(typed, row, "Calendar")) or next(iter(self._weeks))
        down, extra = (
            tuple(exception for exception in listed if not exception.who or not exception.who.isdisjoint(names))
            for listed in (self._down, self._extra)
        )
        return self._calendar(week, down, extra), self._calendar(week, (), extra)

    def _read_shift(self, row: Row) -> None:
        name, days, start, end = row.required("Calendar"), row.required("Days"), row.clock("From"), row.clock("To")
        if name is None:
            return
        week = self._weeks.setdefault(self._names.intern(name, name), [[] for _ in WEEKDAYS])
        # A faulty shift counts as always open, or each job would be reported as impossible besides.
        try:
            open_days = weekdays(days or "Mon-Sun")
        except ValueError:
            row.reject("Days", "a list of days such as “Mon-Thu, Sat”")
            open_days = weekdays("Mon-Sun")
        if start is None or end is None:
            start = end = 0
        for day in open_days:
            week[day].append((start, end if end > start else end + DAY))

    def _make(self, week: str, down: tuple[_Exception, ...], extra: tuple[_Exception, ...]) -> Calendar:
        end = self._repeats_from + WEEK
        days_off = {day for stop in down if stop.whole_days for day in range(stop.start, stop.end, DAY)}
        spans = [(e.start, e.end) for e in extra if e.start - (e.start - self._midnight) % DAY not in days_off]
        for day in range(-1, end // DAY + 2):
            if (midnight := self._midnight + day * DAY) not in days_off:
                spans += ((midnight + a, midnight + b) for a, b in self._weeks[week][(self._weekday + day) % 7])
        running = gaps(((stop.start, stop.end) for stop in down if not stop.whole_days), 0, end)
        return Calendar(overlap(merge(spans), running), self._repeats_from)


def _who(row: Row, everyone: Names[str]) -> frozenset[str]:
    cell = row.text("Who")
    return frozenset(everyone.find(name, row, "Who") or name for name in (everyone.listed(cell) if cell else ()))


def _downtime(row: Row, everyone: Names[str]) -> _Exception | None:
    who, start, end = _who(row, everyone), row.moment("From"), row.moment("To")
    if not row.has("From"):
        row.report("From", "Downtime needs a date under From.")
    if start is None or (end is None and row.has("To")):
        return None
    whole_days = row.is_whole_day("From") and (end is None or row.is_whole_day("To"))
    begins = row.cells["From"]
    if whole_days:
        end = (start if end is None else end) + DAY
    elif isinstance(begins, datetime) and (end is None or (row.is_whole_day("To") and end <= start < end + DAY)):
        end = start + DAY - round((begins - datetime.combine(begins, time())).total_seconds())
    elif row.is_whole_day("To"):
        row.report("To", "To has no time, so work goes on from the start of that day.", blocks=False)
    if end is None or end <= start:
        row.report("To", "To must be after From.")
        return None
    return _Exception(who, start, end, whole_days)


def _overtime(row: Row, everyone: Names[str]) -> _Exception | None:
    who, start, end = _who(row, everyone), row.moment("From"), row.moment("To")
    if not row.has("From") or not row.has("To") or (row.is_whole_day("From") and row.is_whole_day("To")):
        row.report("To" if row.has("From") else "From", "Overtime needs a date and a time under both From and To.")
    elif start is not None and end is not None:
        if end > start:
            return _Exception(who, start, end, whole_days=False)
        row.report("To", "To must be after From.")
    return None
