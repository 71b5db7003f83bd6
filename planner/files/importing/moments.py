"""What only a whole column of dates can show: serial numbers, missing years, a year in front."""

import re
from datetime import datetime

from planner.files.cells import cell_text
from planner.files.dates import from_serial, order_evidence
from planner.files.importing import vocabulary
from planner.files.words import mentions, plain, word_set
from planner.shop.tables import BadCell, Cell

_DATE_WORDS = word_set(vocabulary.DATE_WORDS)
_SHORT = re.compile(r"(\d\d)([-/.])(\d\d)\2(\d\d)")
_NO_YEAR = re.compile(r"(0[1-9]|[12]\d|3[01])\.(0[1-9]|1[0-2])")
_SERIALS = (40_179, 62_000)  # the years 2010 to 2069


def with_full_years(found: list[Cell]) -> tuple[list[Cell], str | None]:
    """27-03-19 would pass for 27 March 2019, were it not that in its column the last figures do all the changing."""
    parts = [
        match for cell in found if isinstance(cell, str) and (match := _SHORT.match(cell)) and not cell[8:9].isdigit()
    ]
    first, last = ([int(match[group]) for match in parts] for group in (1, 4))
    if not parts or max(last) - min(last) <= 3 or max(first) - min(first) > 1 or min(first) < 20:
        return found, None
    short = {match.string for match in parts}
    return [
        f"20{cell}" if cell in short else cell for cell in found
    ], f"“{parts[0].string}” is read with the year first."


def reviewed(
    found: list[Cell], cells: list[Cell], heading: str, unit: str | None, is_own: bool
) -> tuple[list[Cell], str | None]:
    """The cells, with numbers that stand for dates made dates or marked, and a note.

    `unit` is the workbook's, if it names one. In the planner's own sheets (`is_own`) numbers may mix with dates.
    """
    numbers = [(text, cell) for text, cell in zip(found, cells, strict=True) if isinstance(cell, float) and cell]
    has_dates = any(isinstance(cell, datetime) for cell in cells)
    if not numbers:
        if has_dates and not is_own:  # 0 is how some systems write "no date"
            cells = [None if cell == 0 else cell for cell in cells]
        return cells, _swapped(found, cells)
    if all(isinstance(text, str) and _NO_YEAR.fullmatch(text) for text, _ in numbers) and any(
        ".0" in str(t) for t, _ in numbers
    ):
        return _marked(found, cells, "is a day and a month without a year"), None
    as_dates = {number: _as_date(number) for _, number in numbers}
    says_date = mentions(heading, _DATE_WORDS) or any(word in plain(heading) for word in ("termin", "datum"))
    # 46465 hours is five years, which nobody means; as many seconds or minutes are quite likely.
    if all(as_dates.values()) and (
        says_date or unit is None or (unit == "hours" and (has_dates or min(as_dates) > 2e7))
    ):
        first = numbers[0][1]
        note = f"Numbers such as {cell_text(first)} are read as dates ({as_dates[first]:%Y-%m-%d})."
        return [as_dates.get(cell) if isinstance(cell, float) else cell for cell in cells], note
    if has_dates and not is_own:
        return _marked(found, cells, "is a number in a column of dates"), None
    if has_dates and any(as_dates.values()):
        return (
            cells,
            "Numbers among the dates are read as times from the plan start. If they are dates, format them so.",
        )
    return cells, None


def _as_date(number: float) -> datetime | None:
    if _SERIALS[0] <= number <= _SERIALS[1]:
        return from_serial(number)
    try:
        return datetime.strptime(cell_text(number), "%Y%m%d") if 20_000_101 <= number < 21_000_000 else None
    except ValueError:
        return None


def _marked(found: list[Cell], cells: list[Cell], why: str) -> list[Cell]:
    return [
        BadCell(cell_text(text), f"“{cell_text(text)}” {why}. Write the full date.")
        if isinstance(cell, float) and cell
        else cell
        for text, cell in zip(found, cells, strict=True)
    ]


def _swapped(found: list[Cell], cells: list[Cell]) -> str | None:
    """Excel, opening a CSV file of another country, makes wrong dates where it can and leaves the rest as text."""
    real = sorted({cell for cell in found if isinstance(cell, datetime)})
    if not real or any(moment.day > 12 for moment in real):
        return None
    typed = {
        text: cell
        for text, cell in zip(found, cells, strict=True)
        if isinstance(text, str) and isinstance(cell, datetime)
    }
    if set(map(order_evidence, typed)) not in ({"dmy"}, {"mdy"}):
        return None
    # One or two such dates may be chance, unless they would lie nearer to the rest the other way round.
    middle = sorted(typed.values())[len(typed) // 2]
    if len(real) > 2 or any(abs(d.replace(month=d.day, day=d.month) - middle) < abs(d - middle) for d in real):
        return (
            "Some dates are text and the others all fall on days 1 to 12: Excel may have swapped their day and month."
        )
    return None
