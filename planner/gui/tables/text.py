"""Cells as the user reads and types them: in the user's locale, and in blocks as spreadsheets exchange them."""

import csv
import io
import re
from datetime import date, datetime
from functools import lru_cache

from PySide6.QtCore import QLocale

from planner.files.cells import Style, format_cell, parse_cell
from planner.shop.columns import Column, Kind
from planner.shop.tables import BadCell, Cell

_NO_YEAR = re.compile(
    r"(?P<day>\d\d?(?P<mark>[./-])\d\d?|\d\d?\.? ?[^\W\d]+|[^\W\d]+ \d\d?)\.?(?P<clock> +\d\d?:\d\d.*)?"
)


def to_text(cell: Cell, column: Column) -> str:
    if cell is None or isinstance(cell, str):
        return cell or ""
    style, separator = _customs(QLocale().name())
    text = format_cell(cell, column, style)
    return text.replace("/", separator) if isinstance(cell, datetime) else text


def from_text(text: str, column: Column) -> Cell:
    style = _customs(QLocale().name())[0]
    cell = parse_cell(text, column, style)
    if isinstance(cell, BadCell) and column.kind is Kind.MOMENT and (found := _NO_YEAR.fullmatch(text.strip())):
        # As in a spreadsheet, the year may be left out. The cell then shows which one was taken: the nearest.
        today, day, clock = date.today(), found["day"], found["clock"] or ""
        years = range(today.year - 1, today.year + 2)
        tried = (parse_cell(f"{day}{found['mark'] or ' '}{year}{clock}", column, style) for year in years)
        dates = [each for each in tried if isinstance(each, datetime)]
        return min(dates, key=lambda each: abs(each.date() - today), default=cell)
    return cell


def write_block(block: list[list[str]]) -> str:
    text = io.StringIO()
    # The writer would put quotes around a lone blank cell.
    csv.writer(text, delimiter="\t", lineterminator="\n").writerows(line if line != [""] else [] for line in block)
    return text.getvalue()


def read_block(text: str) -> list[list[str]]:
    try:
        lines = list(csv.reader(io.StringIO(text, newline=""), delimiter="\t", strict=True))
    except csv.Error:  # the quotes are part of the text, as in 3" pipe
        lines = [line.split("\t") for line in text.splitlines()]
    return [line or [""] for line in lines]


@lru_cache
def _customs(locale_name: str) -> tuple[Style, str]:
    """How the locale writes numbers and dates, and what stands between day and month."""
    locale = QLocale(locale_name)
    pattern = re.sub("[^dMy./-]", "", locale.dateFormat(QLocale.FormatType.ShortFormat))
    first = pattern[:1] if locale_name != "C" else "y"
    style = Style(
        "," if locale.decimalPoint() == "," else ".", "dmy" if first == "d" else "mdy" if first == "M" else None
    )
    return style, next((mark for mark in pattern if mark in "./-"), "/")
