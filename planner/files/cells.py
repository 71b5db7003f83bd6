"""From what is typed or found in a cell to the typed cell that its column holds, and back to text."""

import math
import re
import unicodedata
from dataclasses import dataclass
from datetime import datetime, time, timedelta

from planner.files.dates import Order, clock_at, format_clock, format_date, parse_clock, parse_date, parse_days
from planner.files.durations import PIECE_WORDS, SECONDS, format_duration, parse_duration, parse_rate, span, unit_named
from planner.files.numbers import Mark, Unreadable, format_number, parse_number
from planner.files.words import fold, lookup
from planner.shop.columns import SETTING_ROWS, SETTINGS, SETUPS, SKILLS, Column, Kind
from planner.shop.tables import BadCell, Cell, Share, Table

_LONGEST_VALUE = 200  # characters; no number, time or date needs more
_YES_NO = lookup(
    {
        True: "yes, y, x, 1, true, ok, ja, j, wahr, sí, s, verdadero, sim, verdadeiro, oui, vrai, ya, benar",
        False: "no, n, 0, false, nein, falsch, falso, não, non, faux, tidak, salah",
    }
)
_ERROR = re.compile(
    r"#(N/A|NV|N/D|(REF|VALUE|DIV/0|NUM|NULL|SPILL|CALC|BEZUG|WERT|ZAHL|VALEUR|NOMBRE|¡?VALOR|¡REF|¡DIV/0)!"
    r"|¿?(NAME|NOM|NOME|NOMBRE)\?|#{2,})|Err:5\d\d"
)
_FULL_WIDTH = {code + 0xFEE0: code for code in range(0x21, 0x7F)}
_NOT_GIVEN = re.compile(r"[-–—]+|NULL|00[./-]00[./-]0000|0000-00-00( 00:00:00)?|00000000")

_OTHER = Column("", Kind.TEXT, "Kept as it is. The planner does not use this column.")
_SKILL = Column("Skill", Kind.YES_NO, "x: this worker can run this machine.")
_SKILLED = Column("Worker", Kind.TEXT, "The worker's name.", refers_to=("worker",))
_CHANGEOVER = Column("Changeover", Kind.DURATION, "The setup time from the row's family or job to the column's.")
_BEFORE = Column("From", Kind.TEXT, "The family or job before, or (start).", refers_to=("family", "job"))


@dataclass(frozen=True)
class Style:
    """How to take what could be read in two ways. With None, 1,234 and 04/05/2027 cannot be read."""

    decimal: Mark | None = None
    dates: Order | None = None


class Padded(float):
    """A number that its spreadsheet shows with leading zeros, which belong to it if it is a name."""

    digits = 0


class Timed(float):
    """A number that its spreadsheet shows with a unit of time, which counts if it is a length of time."""

    unit = "hours"


def column_of(table: Table, row: int, column_index: int) -> Column:
    """What a cell holds: also in a matrix, under Settings, and in a column that is only carried along."""
    heading, sheet = table.headings[column_index], table.sheet
    if table.name == SKILLS:
        return _SKILL if column_index else _SKILLED
    if sheet is None:
        return _OTHER if not table.name.startswith(SETUPS) else _CHANGEOVER if column_index else _BEFORE
    if sheet is SETTINGS and heading == "Value" and 0 <= row < len(table.rows):
        setting = table.get(row, "Setting")
        if isinstance(setting, str) and setting in SETTING_ROWS:
            return SETTING_ROWS[setting]
    return sheet.column(heading) or _OTHER


def parse_cell(text: str, column: Column, style: Style = Style()) -> Cell:
    """What is typed, as the column's kind of cell. What cannot be read becomes a `BadCell`."""
    text = tidy(text)
    if not text:
        return None
    if is_error(text):
        return error_cell(text)
    if column.kind in (Kind.TEXT, Kind.NAMES):
        return text
    if _NOT_GIVEN.fullmatch(text):
        return None
    try:
        if len(text) > _LONGEST_VALUE:
            raise Unreadable("This is too long to be a value.")
        if text[0] == "=":
            raise Unreadable(f"“{text}” is a formula. Put its result here.")
        cell = _parse(text.translate(_FULL_WIDTH), column, style)
    except Unreadable as error:
        return BadCell(text, str(error))
    return None if column is _SKILL and cell is False else cell


def convert_cell(found: Cell, column: Column, style: Style) -> Cell:
    """What a spreadsheet holds, as the column's kind of cell."""
    kind = column.kind
    if isinstance(found, str):  # a file has told its errors from its text, so a name may be "#N/A"
        return (tidy(found) or None) if kind in (Kind.TEXT, Kind.NAMES) else parse_cell(found, column, style)
    if isinstance(found, Timed) and kind is Kind.DURATION and abs(found) < 1e7:
        return span(found * SECONDS[found.unit])
    if found is None or isinstance(found, BadCell):
        return found
    if kind in (Kind.TEXT, Kind.NAMES):
        return cell_text(found)
    if isinstance(found, Share) and kind in (Kind.DONE, Kind.NUMBER) and column.name != "Send ahead":
        return found if kind is Kind.DONE else found.value
    if isinstance(found, float) and kind in (Kind.NUMBER, Kind.DURATION, Kind.MOMENT, Kind.DONE):
        return float(found)
    if isinstance(found, float) and kind is Kind.CLOCK and 0 < found < 1:
        return clock_at(found * 86400)
    if isinstance(found, datetime) and kind is Kind.MOMENT:
        return found
    if isinstance(found, time) and kind is Kind.DURATION:
        return datetime.combine(datetime.min, found) - datetime.min
    if isinstance(found, timedelta) and kind is Kind.DURATION:
        return found
    if isinstance(found, timedelta) and kind is Kind.CLOCK and timedelta() <= found < timedelta(days=2):
        return clock_at(found.total_seconds())
    return parse_cell(format_cell(found, _OTHER), column, Style("."))


def format_cell(cell: Cell, column: Column, style: Style = Style()) -> str:
    """Text that `parse_cell` reads back as the same cell."""
    match cell:
        case None:
            return ""
        case str():
            return cell
        case bool():
            return ("x" if column is _SKILL else "yes") if cell else "no"
        case float() | int():
            return format_number(cell, style.decimal) if math.isfinite(cell) else str(cell)
        case datetime():
            return format_date(cell, style.dates)
        case time():
            return "24:00" if cell == time() and column.name == "To" else format_clock(cell)
        case timedelta():
            return format_duration(cell, style.decimal)
        case Share():
            return f"{cell.value * 100:.12g}%".replace(".", style.decimal or ".")
        case BadCell():
            return cell.text


def cell_text(cell: Cell) -> str:
    """Any cell as a name: 4100 is "4100", or "004100" if its spreadsheet shows it so."""
    return f"{cell:0{cell.digits}.0f}" if isinstance(cell, Padded) else format_cell(cell, _OTHER)


def tidy(text: str) -> str:
    """Names that look the same must be the same: no invisible marks from pasting, and one spelling of an accent."""
    if not text.isascii():
        text = unicodedata.normalize("NFC", text).strip().strip("\u200b\u200e\u200f\u2060\ufeff")
    return text.strip()


def is_error(text: str) -> bool:
    """Whether this is how a spreadsheet shows an error."""
    return text[:1] in "#E" and bool(_ERROR.fullmatch(text))


def error_cell(text: str) -> BadCell:
    return BadCell(text, f"The cell holds the error {text}. Mend its formula, or type the value.")


def _parse(text: str, column: Column, style: Style) -> Cell:
    match column.kind:
        case Kind.DONE if text.endswith("%"):
            return Share(float(f"{parse_number(text[:-1], style.decimal) / 100:.14g}"))
        case Kind.NUMBER if column.name == "Speed" and text.endswith("%"):
            return parse_number(text[:-1], style.decimal) / 100
        case Kind.NUMBER | Kind.DONE:
            counted = re.fullmatch(r"(.*\d)\s*([^\W\d]+)\.?", text)
            return parse_number(counted[1] if counted and fold(counted[2]) in PIECE_WORDS else text, style.decimal)
        case Kind.DURATION if _is_figures(text):
            return parse_number(text, style.decimal)
        case Kind.DURATION:
            rate = parse_rate(text, style.decimal)
            if rate is not None and column.name != "Time per batch":
                raise Unreadable(f"“{text}” is a rate. Put it under Time per batch.")
            return parse_duration(text, style.decimal) if rate is None else rate
        case Kind.MOMENT:
            return _parse_moment(text, column, style)
        case Kind.CLOCK:
            return parse_clock(text)
        case Kind.DAYS:
            return parse_days(text)
        case Kind.YES_NO:
            answer = True if text in ("✓", "✔", "☑", "√", "●", "×") else _YES_NO.get(fold(text.removesuffix(".0")))
            if answer is None or text.startswith("-") or "?" in text:
                raise Unreadable(f"“{text}” is neither yes nor no.")
            return answer
    choice = next((choice for choice in column.choices if choice in (fold(text), unit_named(text))), None)
    if choice is None:
        raise Unreadable(f"“{text}” is not one of: {', '.join(column.choices)}.")
    return choice


def _is_figures(text: str) -> bool:
    return bool(re.fullmatch(r"[-+−]?[\d.,/\s'’½¼¾]*[\d.,½¼¾]([eE][-+]?\d+|-)?", text))


def _parse_moment(text: str, column: Column, style: Style) -> float | datetime:
    if _is_figures(text) and "/" not in text:
        try:
            return parse_number(text, style.decimal)
        except Unreadable:
            if re.fullmatch(r"\d+,\d{3}", text):
                raise
    return parse_date(text, style.dates, day_ends=column.name == "Due")
