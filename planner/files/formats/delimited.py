"""Reading CSV and other text with one row to a line."""

import csv
import io
import re
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import islice

from planner.files import limits
from planner.files.cells import error_cell, is_error
from planner.files.csv_text import unguard_text
from planner.files.grid import Budget, Grid
from planner.shop.problems import Problem, Refusal
from planner.shop.tables import Cell

ALIGNED = "  "  # columns lined up with spaces
_SEPARATORS = ("\t", ";", "|", ",", ALIGNED, " ")  # the first wins a tie
_RULE = "-=+|:_` "  # what the lines of a printed table are drawn with
_LONGEST_LINE = 1_000_000


def read_delimited(text: str, name: str, is_heading: Callable[[str], bool]) -> Grid:
    """`is_heading` knows the usual headings, which are the surest sign of the right separator."""
    # Some old systems pad their values with NUL, which would make a second machine of the same name.
    text = text.replace("\0", "").replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a")
    if any(len(line) > _LONGEST_LINE for line in io.StringIO(text)):
        raise limits.too_large(f"A line has more than {_LONGEST_LINE:,} characters")
    declared = re.match(r'"?sep=(.)"?[,;\t]*(?=\n)', text, re.IGNORECASE)
    if declared and declared[1] != '"':
        separator, text = declared[1], text[declared.end() :]
    else:
        sample = text[:_LONGEST_LINE].lstrip("\n")
        separator = max(_SEPARATORS, key=lambda candidate: _merit(sample, candidate, is_heading))
    try:
        return _grid(name, separator, _records(text, separator, strict=True))
    except csv.Error:
        return _grid(name, separator, _line_by_line(text, separator, name))


def _merit(text: str, separator: str, is_heading: Callable[[str], bool]) -> tuple[int, int]:
    rows: list[list[str]] = []
    with suppress(csv.Error):
        rows.extend(islice(_records(text, separator, strict=False), 100))
    usual = Counter(len(row) for row in rows if len(row) > 1).most_common(1)
    if not usual:
        return 0, 0
    if separator.isspace() and separator != "\t":  # spaces also stand inside headings and names
        rows = [row for row in rows if len(row) == usual[0][0]]
    known = max(sum(is_heading(field) for field in row[:200] if _is_whole(field)) for row in rows[:50])
    if separator == " ":
        return min(known, 1), 1 if len(rows) > 1 else -1
    return known if known > 1 else 1, usual[0][1] + 1


def _is_whole(field: str) -> bool:
    return not re.search(r"[\t;|,]|\S  +\S", field)


def _records(text: str, separator: str, strict: bool) -> Iterator[list[str]]:
    if separator == ALIGNED:
        return (re.split(r"\s{2,}", line.strip()) for line in io.StringIO(text))
    lines = (f"{line.strip()}\n" for line in io.StringIO(text)) if separator == " " else io.StringIO(text)
    return csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=strict)


def _line_by_line(text: str, separator: str, name: str) -> Iterator[list[str]]:
    """For files with stray quotation marks, one of which must not swallow the lines after it."""
    for number, line in enumerate(io.StringIO(text), 1):
        place = f"{name}, row {number}"
        try:
            fields = next(_records(line.rstrip("\n") + "\n", separator, strict=False), [])
        except csv.Error:
            raise Refusal([Problem("A value is far too long.", place)]) from None
        if fields and fields[-1].endswith("\n"):
            raise Refusal([Problem('A quotation mark (") opens a value and is never closed.', place)])
        yield fields


def _grid(name: str, separator: str, records: Iterator[list[str]]) -> Grid:
    grid, budget = Grid(name, separator=separator), Budget()
    for number, fields in enumerate(records, 1):
        line = "".join(fields)
        if line.strip() and line.strip(_RULE):
            budget.add(grid, number, list(map(_cell, fields)))
            grid.fields[number] = len(fields)
    return grid


def _cell(field: str) -> Cell:
    if not field.startswith(("=", "'")):
        field = field.strip()
        return error_cell(field) if is_error(field) else field or None
    if field.startswith('="') and field.endswith('"') and field.count('"') == 2:  # ="0041" keeps zeros in Excel
        field = field[2:-1]
    elif re.fullmatch(r"'(0\d+|\d+[-/.]\d+[-/.]\d+)", field):
        field = field[1:]
    return unguard_text(field.strip()).strip() or None
