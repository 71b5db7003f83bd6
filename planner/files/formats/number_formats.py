"""Excel keeps dates, times and percentages as plain numbers; only a cell's format says which."""

import math
import re
from collections.abc import Callable
from datetime import timedelta

from planner.files.cells import Padded, Timed, error_cell
from planner.files.dates import clock_at, from_serial
from planner.files.durations import unit_named
from planner.shop.tables import Cell, Share

BUILT_IN = {
    **dict.fromkeys((9, 10), "0%"),
    **dict.fromkeys((*range(14, 18), 22, *range(27, 32), 36, *range(50, 59)), "yyyy-mm-dd"),
    **dict.fromkeys((*range(18, 22), *range(32, 36), 45, 47), "h:mm"),
    46: "[h]:mm",
}
_LAST_DAY = 2_958_465  # the end of the year 9999


def reader_for(number_format: str, from_1904: bool) -> Callable[[float], Cell] | None:
    """What turns a number of this format into its cell. None for a plain number."""
    code = re.sub(r'"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|general', "", number_format.lower()).split(";")[0]
    if re.search(r"\[[hms]+\]", code):
        return length_of_days
    if re.search("[dy]|mmm", code):
        return lambda serial: _date(serial, 1462 if from_1904 else 0)
    if re.search("[hms]", code):
        return lambda serial: _clock(serial) if 0 <= serial < 1 else _date(serial, 1462 if from_1904 else 0)
    if "%" in code:
        return Share
    if unit := unit_shown(number_format.lower().split(";")[0].removeprefix("general")):
        return lambda number: with_unit(number, unit)
    if re.fullmatch("00+", code):
        return lambda number: padded(number, len(code))
    return None


def padded(number: float, digits: int) -> float:
    if not math.isfinite(number) or number != int(number):
        return number
    found = Padded(number)
    found.digits = digits
    return found


def unit_shown(text: str) -> str | None:
    """The unit of time behind a format's digits, as in 0" min", or behind those that it shows."""
    words = re.sub(r'["\\\s.]', "", text.lower()).lstrip("-#0123456789,'’")
    return unit_named(words) if len(words) > (words != "h") else None  # a lone m is more likely metres


def with_unit(number: float, unit: str) -> float:
    found = Timed(number)
    found.unit = unit
    return found


def length_of_days(serial: float) -> Cell:
    if abs(serial) > _LAST_DAY:
        return error_cell("#####")
    seconds = serial * 86400
    # Sums of times end a hair off the minute; short cycle times need their fractions.
    near_minute = seconds > 59 and abs(seconds - round(seconds / 60) * 60) < 0.1
    return timedelta(seconds=round(seconds) if near_minute else round(seconds, 4))


def _clock(serial: float) -> Cell:
    length = length_of_days(serial)
    whole = isinstance(length, timedelta) and not length.microseconds and not length.days
    return clock_at(serial * 86400) if whole else length


def _date(serial: float, offset: int) -> Cell:
    if serial < 366:  # nobody plans in 1900: this is a length of time
        return length_of_days(serial)
    return from_serial(serial + offset) if serial + offset < _LAST_DAY + 0.5 else error_cell("#####")
