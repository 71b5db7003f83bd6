"""A grid as a Qt model. Sorting and filtering change only what is shown: the data keeps its order."""

import re
from collections.abc import Callable, Iterable
from datetime import datetime, time, timedelta
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QCoreApplication, QObject, Qt, Signal

from planner.gui.tables.grids import SHORT_UNITS, Cells, Grid
from planner.gui.tables.text import from_text, to_text
from planner.gui.widgets import ROOT, Index, Role, tooltip
from planner.gui.workspace import Workspace
from planner.shop.columns import UNITS, Column, Kind
from planner.shop.problems import Problem, Refusal
from planner.shop.tables import BadCell, Cell, Share, ShopData

MakeGrid = Callable[[ShopData, str], Grid]


class GridModel(QAbstractTableModel):
    """A "line" counts what is on the screen; a "row" is the grid's. The last line is blank, to type in."""

    refused = Signal(str)

    def __init__(self, workspace: Workspace, name: str, make: MakeGrid, parent: QObject) -> None:
        super().__init__(parent)
        self.workspace, self.name, self._make = workspace, name, make
        self.grid = make(ShopData(), name)
        self.headings: list[str] = []
        self.rows: list[int] = []
        self.labels_at_side = False
        self.only: tuple[str, Cell] | None = None  # the value that rows must have in a column
        self._words: list[str] = []
        self._sorting: tuple[str, bool] | None = None
        self._marks: dict[tuple[int | None, str | None], Problem] = {}
        self._marked_rows: dict[int | None, Problem] = {}

    # What is shown

    def start_afresh(self) -> None:
        self.beginResetModel()
        self.grid = self._make(ShopData(), self.name)
        self.headings, self.rows, self._words, self._sorting, self.only = [], [], [], None, None
        self.endResetModel()

    def refresh(self) -> None:
        """Catch up with the data, keeping the selection, the scroll position and any open editor."""
        if self.grid.data is self.workspace.data:
            return
        old, new = self.grid, self._make(self.workspace.data, self.name)
        if len(old) != len(new):
            self._marks, self._marked_rows = {}, {}  # they would point at other rows until the next check
        self.grid = new
        rows, headings = self._rows_after(old), new.headings(self.headings)
        edited = new.edited_rows(old) if (rows, headings) == (self.rows, self.headings) else None
        if edited is None or len(edited) > 20:
            self._show(rows, headings)
            return
        for line in (rows.index(row) for row in edited if row in rows):  # the usual edit need not repaint the rest
            self.dataChanged.emit(self.index(line, 0), self.index(line, len(headings) - 1))

    def mark_problems(self) -> bool:
        """Returns whether the marks have changed."""
        before = self._marks
        mine = (problem for problem in reversed(self.workspace.problems) if problem.table == self.name)
        self._marks = {self.grid.locate(problem.row, problem.column): problem for problem in mine}
        self._marked_rows = {row: problem for (row, _), problem in self._marks.items() if problem.blocks}
        return self._marks != before

    def reveal(self, headings: Iterable[str]) -> None:
        self._show(self.rows, self.grid.headings([*self.headings, *headings]))

    def conceal(self, heading: str) -> None:
        self._show(self.rows, self.grid.headings([other for other in self.headings if other != heading]))

    def filter(self, text: str, only: tuple[str, Cell] | None) -> None:
        self._words, self.only = text.casefold().split(), only
        self._show(self._arranged(), self.headings)

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        backwards = order == Qt.SortOrder.DescendingOrder
        self._sorting = (self.headings[column], backwards) if 0 <= column < len(self.headings) else None
        self._show(self._arranged(), self.headings)

    def row(self, line: int) -> int:
        """Lines past the end stand for rows yet to be added."""
        return self.rows[line] if 0 <= line < len(self.rows) else len(self.grid) + max(0, line - len(self.rows))

    def cell(self, index: Index) -> Cell:
        row = self.row(index.row())
        return self.grid.cell(row, self.headings[index.column()]) if row < len(self.grid) else None

    def column(self, index: Index) -> Column:
        row = self.row(index.row())
        return self.grid.column(row if row < len(self.grid) else -1, self.headings[index.column()])

    def problem(self, index: Index) -> Problem | None:
        cell, row = self.cell(index), self.row(index.row())
        if isinstance(cell, BadCell):
            return Problem(cell.cause)
        found = self._marks.get((row, self.headings[index.column()]))
        return found or (self._marks.get((row, None)) if index.column() == 0 else None)

    # Editing

    def change(self, text: str, make: Callable[[], ShopData]) -> None:
        try:
            data = make()
        except Refusal as refusal:
            self.refused.emit(str(refusal))
            return
        self.workspace.edit(text, data)
        self.refresh()

    def set_cells(self, text: str, cells: Cells) -> None:
        grid, length = self.grid, len(self.grid)
        changed = {
            (row, heading): cell
            for (row, heading), cell in cells.items()
            if (row < length or grid.can_add_rows)
            and grid.is_editable(row, heading)
            and cell != grid.cell(row, heading)
        }
        if changed:
            self.change(text, lambda: grid.with_cells(changed, self.headings))

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        if value != self.data(index, Role.EditRole):  # else a look at a cell would round its value
            heading = self.headings[index.column()]
            cell = from_text(value, self.column(index))
            self.set_cells(self.tr("Edit {0}").format(self.name), {(self.row(index.row()), heading): cell})
        return True

    # Qt's questions

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.rows) + self.grid.can_add_rows

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.headings)

    def flags(self, index: Index) -> Qt.ItemFlag:
        editable = index.isValid() and self.grid.is_editable(self.row(index.row()), self.headings[index.column()])
        return _EDITABLE if editable else _READ_ONLY

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if role in _TEXT_ROLES:
            return to_text(self.cell(index), self.column(index))
        if role == Role.ToolTipRole:
            problem, cell = self.problem(index), self.cell(index)
            return (
                tooltip(problem.cause)
                if problem
                else tooltip(cell)
                if isinstance(cell, str) and len(cell) > 24
                else None
            )
        return None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if role not in _HEADER_ROLES:
            return None
        if orientation == Qt.Orientation.Vertical:
            return self._side(section) if role == Role.DisplayRole else None
        if section >= len(self.headings):
            return None
        heading = self.headings[section]
        problem = self._marks.get((-1, heading))
        if role == Role.ToolTipRole:
            return tooltip(problem.cause if problem else self.help(heading))
        return ("⚠ " if problem else "") + self.title(heading)

    def help(self, heading: str) -> str:
        column = self.grid.column(-1, heading)
        text = QCoreApplication.translate("Columns", column.help)
        if column.kind is Kind.DURATION:
            return text + " " + self.tr("Such as 2, 90 min or 1:30.")
        if column.kind is Kind.MOMENT and self.grid.unit(heading):
            return text + " " + self.tr("A plain number counts from the plan start.")
        return text

    def title(self, heading: str) -> str:
        unit = SHORT_UNITS.get(self.grid.unit(heading) or "")
        return f"{heading} ({unit})" if unit else heading

    def _side(self, line: int) -> str:
        row = self.row(line)
        if row >= len(self.grid):
            return "+"
        if self.labels_at_side:
            return to_text(self.grid.cell(row, self.headings[0]), self.grid.column(row, self.headings[0]))[:30]
        # The number that the row has in its sheet, as the list of problems gives it.
        origin = self.grid.table.origin
        number = origin.rows[row] if origin and row < len(origin.rows) and not self.grid.is_matrix else row + 2
        return f"⚠ {number}" if row in self._marked_rows else str(number)

    # Which rows, in which order

    def _show(self, rows: list[int], headings: list[str]) -> None:
        lines, columns, blank = len(self.rows), len(self.headings), self.grid.can_add_rows
        if len(rows) > lines:
            # Qt is told of lines after the blank one, so that the cursor stays on the line that was just typed.
            self.beginInsertRows(ROOT, lines + blank, len(rows) + blank - 1)
            self.rows = rows
            self.endInsertRows()
        elif len(rows) < lines:
            self.beginRemoveRows(ROOT, len(rows) + blank, lines + blank - 1)
            self.rows = rows
            self.endRemoveRows()
        if len(headings) > columns:
            self.beginInsertColumns(ROOT, columns, len(headings) - 1)
            self.headings = headings
            self.endInsertColumns()
        elif len(headings) < columns:
            self.beginRemoveColumns(ROOT, len(headings), columns - 1)
            self.headings = headings
            self.endRemoveColumns()
        self.rows, self.headings = rows, headings
        if headings and self.rowCount():
            self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, len(headings) - 1)
            self.headerDataChanged.emit(Qt.Orientation.Vertical, 0, self.rowCount() - 1)
            self.dataChanged.emit(self.index(0, 0), self.index(self.rowCount() - 1, len(headings) - 1))

    def _rows_after(self, old: Grid) -> list[int]:
        """As in a spreadsheet, an edited row stays where it is until the table is sorted or filtered again."""
        added = len(self.grid) - len(old)
        if not (self._words or self._sorting or self.only) or added < 0:
            return self._arranged()
        before, after = old.table.rows, self.grid.table.rows
        at = next((row for row, (a, b) in enumerate(zip(before, after, strict=False)) if a != b), len(old))
        if not added or before[at:] != after[at + added :]:
            at = len(old)
        line = self.rows.index(at) if at in self.rows else len(self.rows)
        rows = [row + added * (row >= at) for row in self.rows]
        return [*rows[:line], *range(at, at + added), *rows[line:]]

    def _arranged(self) -> list[int]:
        grid, rows = self.grid, list(range(len(self.grid)))
        if self.only:
            rows = [row for row in rows if grid.cell(row, self.only[0]) == self.only[1]]
        for word in self._words:
            rows = self._containing(rows, word)
        if self._sorting:
            heading, backwards = self._sorting
            cells, unit = {row: grid.cell(row, heading) for row in rows}, UNITS.get(grid.unit(heading) or "", 1)
            keys = {cell: _sort_key(cell, unit) for cell in set(cells.values())}
            given = sorted((r for r in rows if cells[r] is not None), key=lambda r: keys[cells[r]], reverse=backwards)
            rows = [*given, *(row for row in rows if cells[row] is None)]
        return rows

    def _containing(self, rows: list[int], word: str) -> list[int]:
        found: set[int] = set()
        for heading in self.headings[:1] if self.grid.is_matrix else self.headings:
            column, cells = self.grid.column(-1, heading), [self.grid.cell(row, heading) for row in rows]
            # Writing out every date is slow, and no word of letters alone can be in one.
            distinct = (cell for cell in set(cells) if not (isinstance(cell, datetime) and word.isalpha()))
            hits = {cell for cell in distinct if word in to_text(cell, column).casefold()}
            found.update(row for row, cell in zip(rows, cells, strict=True) if cell in hits)
        return [row for row in rows if row in found]


_READ_ONLY = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
_EDITABLE = _READ_ONLY | Qt.ItemFlag.ItemIsEditable
_TEXT_ROLES = (Role.DisplayRole, Role.EditRole)
_HEADER_ROLES = (Role.DisplayRole, Role.ToolTipRole)


def _sort_key(cell: Cell, unit: int) -> tuple[int, Any]:
    match cell:
        case float() | int():
            return 0, cell
        case timedelta():
            return 0, cell.total_seconds() / unit
        case datetime():
            return 1, cell
        case time():
            return 2, cell
        case Share():
            return 3, cell.value
    # Job 2 comes before job 10.
    return 4, re.sub(r"\d+", lambda digits: digits[0].zfill(20), str(cell).casefold())
