"""Cells as the user reads and types them: in the user's locale, and in blocks as spreadsheets exchange them."""

import csv
import io
import re
from datetime import datetime
from functools import lru_cache

from PySide6.QtCore import QLocale

from planner.files.cells import Style, format_cell, parse_cell
from planner.shop.columns import Column
from planner.shop.tables import Cell


def to_text(cell: Cell, column: Column) -> str:
    if cell is None or isinstance(cell, str):
        return cell or ""
    style, separator = _customs(QLocale().name())
    text = format_cell(cell, column, style)
    return text.replace("/", separator) if isinstance(cell, datetime) else text


def from_text(text: str, column: Column) -> Cell:
    return parse_cell(text, column, _customs(QLocale().name())[0])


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
