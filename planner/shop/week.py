"""The working week of one calendar, as the week grid edits it."""

from collections import defaultdict
from collections.abc import Iterable
from datetime import time

from planner.shop.calendar import DAY, WEEK, Span, gaps
from planner.shop.columns import SHIFTS, WEEKDAYS
from planner.shop.intake.hours import weekdays
from planner.shop.tables import Cell, ShopData, name_key

# Shifts in seconds from Monday 00:00. Each starts within the week, lasts a day at most, and may run past Sunday.
# They are kept apart, because a day off cancels the shifts that start on it.
Week = tuple[Span, ...]

HOUR = 3600


def shifts_on(days: Iterable[int], start: int, end: int) -> Week:
    """The same shift on several days. It runs past midnight unless `end` is after `start`."""
    return tuple((day * DAY + start, day * DAY + (end if end > start else end + DAY)) for day in days)


def _weekday_shifts(*hours: tuple[int, int]) -> Week:
    return tuple(sorted(s for start, end in hours for s in shifts_on(range(5), start * HOUR, end * HOUR)))


ONE_SHIFT = _weekday_shifts((8, 16))
TWO_SHIFTS = _weekday_shifts((6, 14), (14, 22))
THREE_SHIFTS = _weekday_shifts((6, 14), (14, 22), (22, 6))
ALWAYS = shifts_on(range(7), 0, 0)


def calendar_names(data: ShopData) -> list[str]:
    names: dict[str, str] = {}
    for record in data.table(SHIFTS.name).records():
        if isinstance(name := record.get("Calendar"), str):
            names.setdefault(name_key(name), name)
    return list(names.values())


def week_of(data: ShopData, calendar: str) -> Week:
    """The calendar's shifts, without the rows that are half finished or cannot be read."""
    return tuple(sorted({shift for row in data.table(SHIFTS.name).records() for shift in _shifts(row, calendar)}))


def with_week(data: ShopData, calendar: str, week: Week) -> ShopData:
    """Give the calendar these shifts. It keeps its place in the table, since the first calendar is the default."""
    table = data.table(SHIFTS.name)
    records = list(table.records())
    own = [index for index, record in enumerate(records) if _shifts(record, calendar)]
    old = {(records[index]["From"], records[index]["To"]): records[index] for index in own}  # for a user's own columns
    days = defaultdict(list)
    for start, end in sorted(set(week)):
        days[clock_of(start), clock_of(end)].append(start // DAY)
    new: list[dict[str, Cell]] = [
        old.get(times, {}) | {"Calendar": calendar, "Days": _days_text(on), "From": times[0], "To": times[1]}
        for times, on in days.items()
    ]
    place = own[0] if own else len(records)
    after = [record for index, record in enumerate(records) if index > place and index not in own]
    return data.with_table(table.with_records(records[:place] + new + after))


def without_calendar(data: ShopData, calendar: str) -> ShopData:
    """Delete its shifts. Whoever worked by it goes back to the first calendar."""
    shifts = data.table(SHIFTS.name)
    kept = (row for index, row in enumerate(shifts.rows) if not _is(shifts.get(index, "Calendar"), calendar))
    data = data.with_table(shifts.with_rows(kept))
    for table in data.tables:
        if table.sheet and table.sheet.column("Calendar"):
            rows = [row for row in range(len(table.rows)) if _is(table.get(row, "Calendar"), calendar)]
            data = data.with_table(table.with_cells({(row, "Calendar"): None for row in rows})) if rows else data
    return data


def users(data: ShopData, calendar: str) -> list[str]:
    """The machines and workers on this calendar."""
    default = next(iter(calendar_names(data)), None)
    rows = ((row, sort) for sort in ("Machine", "Worker") for row in data.table(f"{sort}s").records())
    return [str(row[sort]) for row, sort in rows if sort in row and _is(row.get("Calendar", default), calendar)]


def closed(week: Week, spans: Iterable[Span]) -> Week:
    """The week without that time."""
    cuts = _wrapped(spans)
    return _in_week(piece for start, end in week for piece in gaps(cuts, start, end))


def opened(week: Week, spans: Iterable[Span]) -> Week:
    """The week with that time added. New time lengthens a shift that it touches."""
    for span in spans:
        for piece in _in_week(gaps(_wrapped(week), *span)):
            for shift in sorted(week, key=lambda shift: shift[1] % WEEK != piece[0]):  # the one before it first
                if joined := _joined(shift, piece) or _joined(piece, shift):
                    week, piece = tuple(other for other in week if other != shift), joined
            week = _in_week((*week, piece))
    return week


def _joined(first: Span, second: Span) -> Span | None:
    """One shift, if the second follows the first at once: on the same day, or as the rest of a night."""
    start, end = first[0], first[1] + second[1] - second[0]
    if first[1] % WEEK != second[0] or end - start > DAY:
        return None
    same_day = first[1] // DAY == start // DAY
    return (start, end) if same_day or end <= start // DAY * DAY + DAY + 8 * HOUR else None


def _wrapped(spans: Iterable[Span]) -> list[Span]:
    return [(start + turn, end + turn) for start, end in spans for turn in (-WEEK, 0, WEEK)]


def _in_week(spans: Iterable[Span]) -> Week:
    return tuple(sorted((start % WEEK, start % WEEK + end - start) for start, end in spans))


def _is(cell: Cell, name: str) -> bool:
    return isinstance(cell, str) and name_key(cell) == name_key(name)


def _shifts(record: dict[str, Cell], calendar: str) -> Week:
    days, start, end = record.get("Days"), record.get("From"), record.get("To")
    if not (_is(record.get("Calendar"), calendar) and isinstance(start, time) and isinstance(end, time)):
        return ()
    try:
        return shifts_on(weekdays(str(days)), seconds_of(start), seconds_of(end))
    except ValueError:
        return ()


def seconds_of(clock: time) -> int:
    return clock.hour * HOUR + clock.minute * 60 + clock.second


def clock_of(moment: int) -> time:
    return time(moment % DAY // HOUR, moment % HOUR // 60, moment % 60)


def _days_text(days: list[int]) -> str:
    firsts, lasts = [day for day in days if day - 1 not in days], [day for day in days if day + 1 not in days]
    runs = zip(firsts, lasts, strict=True)
    return ", ".join(WEEKDAYS[a] if a == b else f"{WEEKDAYS[a]}-{WEEKDAYS[b]}" for a, b in runs)
