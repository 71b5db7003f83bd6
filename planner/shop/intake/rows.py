"""Typed access to the rows of tables, noting each problem with its cell."""

import math
from collections.abc import Iterable, Iterator
from datetime import datetime, time, timedelta
from difflib import get_close_matches
from typing import Generic, TypeVar

from planner.shop.columns import UNITS
from planner.shop.limits import MAX_NUMBER, MAX_SECONDS, MAX_YEARS
from planner.shop.model import NONE
from planner.shop.problems import Problem
from planner.shop.tables import BadCell, Cell, ShopData, Table, name_key, split_names

Value = TypeVar("Value")
_SUGGESTIONS = 30  # looking for a close name is slow, and a wholly wrong column needs no thousand hints


class Intake:
    """What all the readers of one shop's tables share."""

    def __init__(self, data: ShopData) -> None:
        self.data = data
        self.unit = UNITS["hours"]
        self.start: datetime | None = None
        self._problems: dict[Problem, None] = {}
        self._flagged: set[tuple[str, int | None, int | None]] = set()

    @property
    def problems(self) -> tuple[Problem, ...]:
        return tuple(self._problems)

    @property
    def failed(self) -> bool:
        return bool(self._flagged)

    def rows(self, table: Table | str) -> Iterator["Row"]:
        """The rows that hold something in a known column."""
        table = self.data.table(table) if isinstance(table, str) else table
        known = {column.name for column in table.sheet.columns} if table.sheet else None
        for index, cells in enumerate(table.records()):
            if cells and (known is None or not known.isdisjoint(cells)):
                yield Row(self, table, index, cells)

    def report(self, table: Table, row: int | None, column: int | None, cause: str, blocks: bool = True) -> None:
        if blocks and row is not None and (table.name, row, column) in self._flagged and column is not None:
            return  # one cause for a cell is enough
        if blocks:
            self._flagged.add((table.name, row, column))
        self._problems[Problem(cause, table.place(row, column), table.name, row, column, blocks)] = None


class Row:
    """Each getter returns None for a blank cell, and for a bad one, which it reports."""

    __slots__ = ("cells", "index", "intake", "table")

    def __init__(self, intake: Intake, table: Table, index: int, cells: dict[str, Cell]) -> None:
        self.intake, self.table, self.index, self.cells = intake, table, index, cells

    def has(self, heading: str) -> bool:
        return heading in self.cells

    def report(self, heading: str | None, cause: str, blocks: bool = True) -> None:
        column = self.table.headings.index(heading) if heading in self.table.headings else None
        self.intake.report(self.table, self.index, column, cause, blocks)

    def reject(self, heading: str, wanted: str) -> None:
        cell = self.cells[heading]
        self.report(heading, cell.cause if isinstance(cell, BadCell) else f"“{cell}” is not {wanted}.")

    def text(self, heading: str) -> str | None:
        cell = self.cells.get(heading)
        if isinstance(cell, str):
            return cell.strip() or None
        if isinstance(cell, float):
            return f"{cell:.15g}"
        if cell is not None:
            self.reject(heading, "a name")
        return None

    def required(self, heading: str) -> str | None:
        text = self.text(heading)
        if text is None:
            self.report(heading, f"{heading} is blank, but this row needs it.")
        return text

    def number(self, heading: str, positive: bool = False) -> float | None:
        cell = self.cells.get(heading)
        if cell is None:
            return None
        if not _is_number(cell):
            self.reject(heading, "a number")
        elif (value := float(cell)) < 0 or (positive and value == 0):  # type: ignore[arg-type]
            self.report(heading, f"{heading} must be above 0." if positive else f"{heading} cannot be negative.")
        elif value > MAX_NUMBER:
            self.report(heading, f"{heading} is too large: the limit is {MAX_NUMBER:,.0f}.")
        else:
            return value
        return None

    def duration(self, heading: str) -> float | None:
        """In seconds, not yet rounded."""
        cell = self.cells.get(heading)
        if cell is None:
            return None
        seconds = cell.total_seconds() if isinstance(cell, timedelta) else self._seconds(heading, cell)
        if seconds is None:
            self.reject(heading, "a length of time")
        elif seconds < 0:
            self.report(heading, "A time cannot be negative.")
        elif seconds > MAX_SECONDS:
            self.report(heading, f"This time is longer than {MAX_YEARS} years. Is its unit right?")
        else:
            return seconds
        return None

    def whole_seconds(self, heading: str) -> int | None:
        seconds = self.duration(heading)
        return None if seconds is None else round(seconds)

    def moment(self, heading: str) -> int | None:
        cell, start = self.cells.get(heading), self.intake.start
        if cell is None:
            return None
        if isinstance(cell, datetime):
            if start is None:
                return None  # the plan start is unreadable, and has been reported
            seconds: float | None = (cell - start).total_seconds()
        else:
            seconds = cell.total_seconds() if isinstance(cell, timedelta) else self._seconds(heading, cell)
        if seconds is None:
            self.reject(heading, "a date, or a time from the plan start")
        elif abs(seconds) > MAX_SECONDS:
            self.report(heading, f"This is more than {MAX_YEARS} years from the plan start.")
        else:
            return round(seconds)
        return None

    def is_whole_day(self, heading: str) -> bool:
        cell = self.cells.get(heading)
        return isinstance(cell, datetime) and cell.time() == time()

    def clock(self, heading: str) -> int | None:
        cell = self.cells.get(heading)
        if isinstance(cell, time):
            return cell.hour * 3600 + cell.minute * 60 + cell.second
        if cell is None:
            self.report(heading, f"A shift needs a time under {heading}.")
        else:
            self.reject(heading, "a time of day")
        return None

    def yes(self, heading: str) -> bool | None:
        cell = self.cells.get(heading)
        if cell is None or isinstance(cell, bool):
            return cell
        self.reject(heading, "yes or no")
        return None

    def choice(self, heading: str, choices: Iterable[str]) -> str | None:
        text = self.text(heading)
        if text is None or text in choices:
            return text
        self.reject(heading, f"one of {', '.join(choices)}")
        return None

    def _seconds(self, heading: str, cell: Cell) -> float | None:
        own = self.table.units.get(heading)
        return float(cell) * (UNITS[own] if own else self.intake.unit) if _is_number(cell) else None  # type: ignore[arg-type]


class Names(Generic[Value]):
    """Things by name. A reference matches whatever its letter case and stray spaces."""

    def __init__(self, sort: str) -> None:
        self.sort = sort
        self.exact: dict[str, Value] = {}
        self._loose: dict[str, Value] = {}
        self._suggested = 0

    def add(self, name: str, value: Value) -> Value:
        self.exact.setdefault(name, value)
        self._loose.setdefault(name_key(name), value)
        return value

    def get(self, name: str) -> Value | None:
        found = self.exact.get(name)
        return self._loose.get(name_key(name)) if found is None else found

    def intern(self, name: str, value: Value) -> Value:
        """What the name already stands for, else `value` from now on."""
        found = self.get(name)
        return self.add(name, value) if found is None else found

    def unknown(self, name: str) -> str:
        self._suggested += 1
        keys = {name_key(known): known for known in self.exact} if self._suggested <= _SUGGESTIONS else {}
        close = get_close_matches(name_key(name), keys, 1)
        return f"There is no {self.sort} “{name}”." + (f" Did you mean “{keys[close[0]]}”?" if close else "")

    def find(self, name: str, row: Row, heading: str) -> Value | None:
        found = self.get(name)
        if found is None:
            row.report(heading, self.unknown(name))
        return found

    def listed(self, cell: str) -> list[str]:
        """The names in a cell. A known name may itself hold a comma."""
        return [cell] if self.get(cell) is not None else split_names(cell)


def index_of(names: Names[int], row: Row, heading: str) -> int:
    """NONE for a blank cell, and for an unknown name, which is reported."""
    name = row.text(heading)
    found = None if name is None else names.find(name, row, heading)
    return NONE if found is None else found


def _is_number(cell: Cell) -> bool:
    return isinstance(cell, float | int) and not isinstance(cell, bool) and math.isfinite(cell)
