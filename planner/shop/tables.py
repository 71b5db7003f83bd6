"""A shop's data as typed. It may be wrong or half finished; it can always be saved.

Everything here is immutable and shares what an edit leaves alone, so undo, scenarios and the
snapshot that a solver works on cost next to nothing.
"""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from datetime import datetime, time, timedelta

from planner.shop.columns import SETTING_ROWS, SETTINGS, SETUP_LIST, SETUPS, SHEETS, Sheet


@dataclass(frozen=True)
class Share:
    """A percentage, as a share of one."""

    value: float


@dataclass(frozen=True)
class BadCell:
    """What was typed or found in a cell that cannot be read, and why not."""

    text: str
    cause: str


Cell = str | float | bool | datetime | time | timedelta | Share | BadCell | None
Row = tuple[Cell, ...]


@dataclass(frozen=True)
class Origin:
    """Where a table stood in its file, so that a message can name the cell that the user sees there."""

    sheet: str
    heading_row: int  # all numbers count from 1
    rows: tuple[int, ...]
    columns: tuple[int | None, ...]


@dataclass(frozen=True)
class Table:
    """One sheet. Known columns go by their names in `columns.py`, in any order; others are carried along."""

    name: str
    headings: tuple[str, ...]
    rows: tuple[Row, ...] = ()  # each as long as the headings
    units: Mapping[str, str] = field(default_factory=dict)  # heading: a key of UNITS, where it has its own
    origin: Origin | None = field(default=None, compare=False)  # dropped once rows or columns move

    @property
    def sheet(self) -> Sheet | None:
        """The definition of its columns; None for a matrix, and for a sheet that is only carried along."""
        if self.name.startswith(SETUPS):
            return SETUP_LIST if {"From", "To", "Time"} <= set(self.headings) else None
        return SHEETS.get(self.name)

    def get(self, row: int, heading: str) -> Cell:
        return self.rows[row][self.headings.index(heading)] if heading in self.headings else None

    def records(self) -> Iterator[dict[str, Cell]]:
        """Each row by heading, without its blank cells."""
        return ({h: cell for h, cell in zip(self.headings, row, strict=True) if cell is not None} for row in self.rows)

    def with_columns(self, headings: Iterable[str]) -> "Table":
        """The table with those of the headings added that it lacks."""
        new = tuple(heading for heading in dict.fromkeys(headings) if heading not in self.headings)
        if not new:
            return self
        blank = (None,) * len(new)
        origin = self.origin and replace(self.origin, columns=self.origin.columns + blank)
        return replace(self, headings=self.headings + new, rows=tuple(row + blank for row in self.rows), origin=origin)

    def with_cells(self, cells: Mapping[tuple[int, str], Cell]) -> "Table":
        """The table with cells set by (row, heading). It grows to hold them."""
        table = self.with_columns(heading for _, heading in cells)
        length = max((row + 1 for row, _ in cells), default=0)
        rows = [*table.rows, *[(None,) * len(table.headings)] * (length - len(table.rows))]
        for (row, heading), cell in cells.items():
            column = table.headings.index(heading)
            rows[row] = (*rows[row][:column], cell, *rows[row][column + 1 :])
        return replace(table, rows=tuple(rows))

    def with_rows(self, rows: Iterable[Row]) -> "Table":
        return replace(self, rows=tuple(rows), origin=None)

    def with_records(self, records: Iterable[Mapping[str, Cell]]) -> "Table":
        """The table with these rows in place of its own."""
        records = list(records)
        table = self.with_rows(()).with_columns(heading for record in records for heading in record)
        return table.with_rows(tuple(record.get(heading) for heading in table.headings) for record in records)

    def place(self, row: int | None, column: int | None) -> str:
        """Such as "Jobs, cell E4". Row -1 is the headings."""
        origin, line, letter = self.origin, None, None
        if row is not None and row < 0:
            line = origin.heading_row if origin else 1
        elif row is not None:
            line = origin.rows[row] if origin and row < len(origin.rows) else row + 2
        if column is not None:
            letter = origin.columns[column] if origin and column < len(origin.columns) else column + 1
        sheet = origin.sheet if origin else self.name
        if line is None:
            return sheet
        return f"{sheet}, cell {column_letters(letter)}{line}" if letter else f"{sheet}, row {line}"


@dataclass(frozen=True)
class ShopData:
    tables: tuple[Table, ...] = ()

    def table(self, name: str) -> Table:
        """The table of that name, or an empty one."""
        return next((table for table in self.tables if table.name == name), None) or Table(name, ())

    def with_table(self, table: Table) -> "ShopData":
        if all(old.name != table.name for old in self.tables):
            return ShopData((*self.tables, table))
        return ShopData(tuple(table if old.name == table.name else old for old in self.tables))

    def without_table(self, name: str) -> "ShopData":
        return ShopData(tuple(table for table in self.tables if table.name != name))

    def setting(self, name: str) -> Cell:
        """A setting's value, or its default."""
        given = (row.get("Value") for row in self.table(SETTINGS.name).records() if row.get("Setting") == name)
        value = next(given, None)
        return SETTING_ROWS[name].default if value is None else value

    def with_setting(self, name: str, value: Cell) -> "ShopData":
        table = self.table(SETTINGS.name)
        row = next((i for i, row in enumerate(table.records()) if row.get("Setting") == name), len(table.rows))
        return self.with_table(table.with_cells({(row, "Setting"): name, (row, "Value"): value}))


def column_letters(number: int) -> str:
    """1 is A, 27 is AA."""
    return column_letters((number - 1) // 26) + chr(ord("A") + (number - 1) % 26) if number else ""


def split_names(cell: str) -> list[str]:
    return [name for part in re.split("[,;]", cell) if (name := part.strip())]


def name_key(name: str) -> str:
    """References match whatever their letter case and stray spaces."""
    return " ".join(name.split()).casefold()
