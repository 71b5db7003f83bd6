"""Moments, durations and measures as text, in the user's locale.

Dates and times are formatted apart, as QDate and QTime, so that no time zone or clock change can move them.
"""

import re
from datetime import date, datetime, time
from functools import lru_cache

from PySide6.QtCore import QCoreApplication, QDate, QLocale, QTime

from planner.shop.calendar import DAY
from planner.shop.model import Shop


def number(value: float, decimals: int = 2) -> str:
    """Such as "1,234.5": without zeros at the end."""
    locale = QLocale()
    text = locale.toString(round(float(value), decimals) + 0.0, "f", decimals)
    return text.rstrip(locale.zeroDigit()).removesuffix(locale.decimalPoint()) if decimals else text


def percent(share: float, decimals: int = 0) -> str:
    return number(100 * share, decimals) + QLocale().percent()


def day(value: date, year: bool = False, weekday: bool = True) -> str:
    """Such as "Mon 15 Mar". The month is a word, so nobody can take it for the day."""
    locale = QLocale()
    pattern = _day_pattern(locale.dateFormat(QLocale.FormatType.ShortFormat), year, weekday)
    return locale.toString(QDate(value.year, value.month, value.day), pattern)


def clock(value: time | datetime) -> str:
    """Such as "07:00" or "7:00 AM"."""
    locale = QLocale()
    pattern = _clock_pattern(locale.timeFormat(QLocale.FormatType.ShortFormat))
    return locale.toString(QTime(value.hour, value.minute), pattern).replace("\u202f", "\xa0")


def date_time(value: datetime, year: bool = False) -> str:
    return f"{day(value, year)} {clock(value)}"


def moment(shop: Shop, seconds: int, year: bool = False) -> str:
    """Such as "Mon 15 Mar 07:00", or "12.5 h" in a shop without dates. A far-off date has its year."""
    cell = shop.cell(seconds)
    if isinstance(cell, datetime):
        return date_time(cell, year or abs(seconds) > 300 * DAY)
    return amount(shop, seconds)


def due(shop: Shop, seconds: int, year: bool = False) -> str:
    """Like `moment`, but work that is due by midnight is due on the day before, as it was typed."""
    cell = shop.cell(seconds)
    if isinstance(cell, datetime) and cell.time() == time.min:
        return day(date.fromordinal(max(1, cell.toordinal() - 1)), year or abs(seconds) > 300 * DAY)
    return moment(shop, seconds, year)


def unit(shop: Shop) -> str:
    """The workbook's time unit, short: "h"."""
    if shop.unit_name == "hours":
        return QCoreApplication.translate("formats", "h")
    if shop.unit_name == "minutes":
        return QCoreApplication.translate("formats", "min")
    return QCoreApplication.translate("formats", "s")


def unit_name(shop: Shop) -> str:
    """The workbook's time unit, as a heading: "Hours"."""
    if shop.unit_name == "hours":
        return QCoreApplication.translate("formats", "Hours")
    if shop.unit_name == "minutes":
        return QCoreApplication.translate("formats", "Minutes")
    return QCoreApplication.translate("formats", "Seconds")


def amount(shop: Shop, seconds: float) -> str:
    """A length of time in the workbook's unit: "12.5 h"."""
    return f"{number(seconds / shop.unit)} {unit(shop)}"


def duration(seconds: float, days: bool = False) -> str:
    """A length of time as people say it: "2 h 30 min". `days` suits clock time, such as lateness, but not work."""
    if seconds < 0:
        return "−" + duration(-seconds, days)
    if days and seconds >= DAY:
        parts = divmod(round(seconds / 3600), 24)
        names = QCoreApplication.translate("formats", "{0} d"), QCoreApplication.translate("formats", "{0} h")
    elif seconds >= 600 or seconds == 0:
        parts = divmod(round(seconds / 60), 60)
        names = QCoreApplication.translate("formats", "{0} h"), QCoreApplication.translate("formats", "{0} min")
    else:
        parts = divmod(round(seconds), 60)
        names = QCoreApplication.translate("formats", "{0} min"), QCoreApplication.translate("formats", "{0} s")
    said = [name.format(number(part, 0)) for name, part in zip(names, parts, strict=True) if part]
    return " ".join(said) or names[1].format(number(0, 0))


def span(shop: Shop, seconds: float, days: bool = False) -> str:
    """A length of time as this shop speaks of it: a `duration` where it has dates, else an `amount`."""
    return amount(shop, seconds) if shop.start is None else duration(seconds, days)


def measure(shop: Shop, name: str, value: float) -> str:
    """An entry of `Schedule.measures`: "3" late jobs, "284.32 h"."""
    return number(value, 0) if name == "late-jobs" else f"{number(value)} {unit(shop)}"


@lru_cache
def _day_pattern(short_date: str, year: bool, weekday: bool) -> str:
    if short_date.find("d") < short_date.find("M"):
        pattern = "d MMM yyyy" if year else "d MMM"
    else:
        pattern = "MMM d, yyyy" if year else "MMM d"
    return f"ddd {pattern}" if weekday else pattern


@lru_cache
def _clock_pattern(short_time: str) -> str:
    return re.sub(r"[:.]s+", "", short_time)
