"""The import dialog's list of a sheet's columns, each with its meaning and unit to choose."""

from dataclasses import replace
from itertools import islice

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QComboBox, QHeaderView, QTableWidget, QTableWidgetItem, QWidget

from planner.files.cells import cell_text
from planner.files.importing.choices import MATRICES, SETUP_MATRIX, ColumnChoice, SheetChoice
from planner.files.importing.headings import MEANINGS, has_unit
from planner.files.importing.vocabulary import RATE, TIME_UNIT
from planner.gui import theme
from planner.gui.widgets import tooltip
from planner.shop.columns import Kind
from planner.shop.tables import column_letters

HEADING, VALUES, MEANING, UNIT = range(4)
_MOST = 200
# The window's style marks any box in a table as the cell that is being edited.
_STYLE = """
QTableView QComboBox { border: 1px solid palette(mid); border-radius: 4px; margin: 2px 4px; padding: 0 6px; }
QTableView QComboBox:focus { border-color: palette(highlight); }
QTableView QComboBox:disabled { border-color: transparent; background: transparent; }
QTableView QComboBox::down-arrow:disabled { image: none; }
"""


class Choice(QComboBox):
    """A drop-down that the mouse wheel passes over, so that scrolling the list changes nothing."""

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()

    def select(self, value: object) -> None:
        self.setCurrentIndex(max(0, self.findData(value)))


class ColumnList(QTableWidget):
    changed = Signal(object)  # the sheet's new ColumnChoices

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(0, 4, parent)
        self._columns: list[ColumnChoice] = []
        self._role = self._shop_unit = ""
        self.setStyleSheet(_STYLE)
        self.setHorizontalHeaderLabels([self.tr("Column"), self.tr("In the file"), self.tr("Read as"), self.tr("Unit")])
        self.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.setSelectionMode(QTableWidget.SelectionMode.NoSelection)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setTabKeyNavigation(False)
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 15)
        self.horizontalHeader().setDefaultAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter)
        self.horizontalHeader().setSectionResizeMode(VALUES, QHeaderView.ResizeMode.Stretch)
        for column, letters in ((HEADING, 27), (MEANING, 23), (UNIT, 23)):
            self.setColumnWidth(column, letters * self.fontMetrics().horizontalAdvance("n"))

    def show_sheet(self, choice: SheetChoice, shop_unit: str) -> None:
        self._shop_unit = shop_unit
        self._columns, self._role = list(choice.columns), choice.role or ""
        self.setRowCount(0)
        block = choice.block
        if choice.role == SETUP_MATRIX:
            self._add_row(self.tr("All the times"), "")
        elif choice.role and choice.role not in MATRICES:
            for index, heading in enumerate(block.headings[:_MOST]):
                values = islice(
                    dict.fromkeys(" ".join(cell_text(cell).split())[:40] for cell in block.sample(index)), 5
                )
                in_doubt = any(f"“{heading}”" in doubt for doubt in choice.doubts)
                self._add_row(f" {column_letters(block.places[index])}   {heading}", "  ·  ".join(values), in_doubt)
        self._refresh()

    def boxes(self) -> list[Choice]:
        return [self._box(row, column) for row in range(self.rowCount()) for column in (MEANING, UNIT)]

    def meaning_box(self, row: int) -> Choice:
        return self._box(row, MEANING)

    def unit_box(self, row: int) -> Choice:
        return self._box(row, UNIT)

    def _box(self, row: int, column: int) -> Choice:
        box = self.cellWidget(row, column)
        assert isinstance(box, Choice)
        return box

    def _add_row(self, heading: str, values: str, in_doubt: bool = False) -> None:
        row = self.rowCount()
        self.insertRow(row)
        for column, text in ((HEADING, heading), (VALUES, values)):
            item = QTableWidgetItem(text)
            if column == HEADING and in_doubt:
                item.setBackground(theme.colour("warning_wash"))
            item.setToolTip(tooltip(text))
            if column == VALUES:
                item.setForeground(theme.colour("muted"))
            self.setItem(row, column, item)
        meaning, unit = Choice(), Choice()
        meaning.setMaxVisibleItems(30)
        meaning.setAccessibleName(self.tr("Read {0} as").format(heading))
        unit.setAccessibleName(self.tr("Unit of {0}").format(heading))
        meaning.addItem(self.tr("Setup") if self._role == SETUP_MATRIX else self.tr("(only keep it)"), None)
        for name, definition in MEANINGS.get(self._role, {}).items():
            meaning.addItem(name, name)
            meaning.setItemData(meaning.count() - 1, tooltip(definition.help), Qt.ItemDataRole.ToolTipRole)
        meaning.activated.connect(lambda: self._choose_meaning(row, meaning.currentData()))
        unit.activated.connect(lambda: self._choose_unit(row, unit.currentData()))
        self.setCellWidget(row, MEANING, meaning)
        self.setCellWidget(row, UNIT, unit)

    def _units(self, column: ColumnChoice) -> dict[str | None, str]:
        definition = MEANINGS.get(self._role, {}).get(column.meaning or "")
        if column.meaning == RATE:
            return {
                "hours": self.tr("pieces per hour"),
                "minutes": self.tr("pieces per minute"),
                "seconds": self.tr("pieces per second"),
                "days": self.tr("pieces in 24 hours"),
            }
        if self._role != SETUP_MATRIX and not (definition and has_unit(definition)):
            return {}
        if definition and definition.kind is Kind.MOMENT:
            usual = self.tr("dates, or {0}").format(self._shop_unit)
        elif any(other.meaning == TIME_UNIT for other in self._columns):
            usual = self.tr("as each row says")
        else:
            usual = self.tr("not given, so {0}").format(self._shop_unit)
        return {
            None: usual,
            "hours": self.tr("hours"),
            "minutes": self.tr("minutes"),
            "seconds": self.tr("seconds"),
            "days": self.tr("days of 24 hours"),
        }

    def _refresh(self) -> None:
        for row, column in enumerate(self._columns[: self.rowCount()]):
            self.meaning_box(row).select(column.meaning)
            box, units = self.unit_box(row), self._units(column)
            box.clear()
            for unit, text in units.items():
                box.addItem(text, unit)
            box.select(column.unit)
            box.setEnabled(bool(units))

    def _choose_meaning(self, row: int, meaning: str | None) -> None:
        for index, column in enumerate(self._columns):
            if column.meaning == meaning != TIME_UNIT and meaning and index != row:  # one column for each meaning
                self._columns[index] = ColumnChoice()
        chosen = replace(self._columns[row], meaning=meaning)
        units = self._units(chosen)
        self._columns[row] = chosen if chosen.unit in units else replace(chosen, unit=next(iter(units), None))
        self._refresh()
        self.changed.emit(tuple(self._columns))

    def _choose_unit(self, row: int, unit: str | None) -> None:
        self._columns[row] = replace(self._columns[row], unit=unit)
        self.changed.emit(tuple(self._columns))
