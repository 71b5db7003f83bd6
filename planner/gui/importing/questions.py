"""The import dialog's questions on values that can be read in two ways."""

from datetime import datetime

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QAbstractButton, QButtonGroup, QGridLayout, QRadioButton, QWidget

from planner.files.cells import Style, cell_text, parse_cell
from planner.files.importing.choices import MATRICES
from planner.files.importing.reading import Reading
from planner.files.importing.styles import Open
from planner.gui.widgets import label, menu_text, set_look
from planner.report import formats
from planner.shop.columns import Column, Kind

_MOST = 4  # at a time; an answer usually settles the other columns too
# Qt's own radio buttons can hardly be seen on a dark window.
_STYLE = """
QRadioButton::indicator { width: 12px; height: 12px; border: 1px solid palette(text); border-radius: 7px; }
QRadioButton::indicator:checked { width: 6px; height: 6px; border: 4px solid palette(highlight); }
"""
_DATE, _NUMBER = Column("", Kind.MOMENT, ""), Column("", Kind.DURATION, "")


class Questions(QWidget):
    answered = Signal(object, str)  # an Open, and "dmy", "mdy", "." or ","

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._grid.setHorizontalSpacing(16)
        self._grid.setColumnStretch(3, 1)
        self._asked: object = None
        self._groups: list[QButtonGroup] = []
        self.setStyleSheet(_STYLE)

    def ask(self, reading: Reading) -> None:
        shown = list(reading.two_ways)
        if len(shown) > _MOST:
            shown = sorted(shown, key=lambda column: column.answer is not None)[:_MOST]
        asked = [(column.sheet, column.column, column.topic, column.example) for column in shown]
        if asked != self._asked:  # else the buttons stay, and one of them keeps the focus
            self._asked = asked
            self._rebuild(reading, shown)
        for column, group in zip(shown, self._groups, strict=True):
            if isinstance(question := group.parent(), QWidget):
                set_look(question, "" if column.answer else "banner")
            for button in group.buttons():
                button.setChecked(button.property("answer") == column.answer)
        self.setVisible(bool(shown))

    def buttons(self) -> list[QAbstractButton]:
        return [button for group in self._groups for button in group.buttons()]

    def _rebuild(self, reading: Reading, shown: list[Open]) -> None:
        while item := self._grid.takeAt(0):
            if widget := item.widget():
                widget.hide()
                widget.deleteLater()
        self._groups = []
        for row, column in enumerate(shown):
            choice = reading.choices[column.sheet]
            under = choice.name if choice.role in MATRICES else choice.block.headings[column.column]
            question = label(self.tr("What is “{0}” under “{1}”?").format(column.example[:30], under[:30]), "banner")
            self._grid.addWidget(question, row, 0)
            self._groups.append(QButtonGroup(question))
            for place, (answer, text) in enumerate(self._options(column).items(), 1):
                button = QRadioButton(menu_text(text))
                button.setProperty("answer", answer)
                button.clicked.connect(lambda _=False, c=column, a=answer: self.answered.emit(c, a))
                self._groups[-1].addButton(button)
                self._grid.addWidget(button, row, place)

    def _options(self, column: Open) -> dict[str, str]:
        def read(kind: Column, style: Style) -> str:
            cell = parse_cell(column.example, kind, style)
            return formats.day(cell, year=True, weekday=False) if isinstance(cell, datetime) else cell_text(cell)

        if column.topic == "dates":
            return {
                "dmy": self.tr("{0} (day first)").format(read(_DATE, Style(dates="dmy"))),
                "mdy": self.tr("{0} (month first)").format(read(_DATE, Style(dates="mdy"))),
            }
        return {
            ",": self.tr("{0} (the comma is the decimal mark)").format(read(_NUMBER, Style(","))),
            ".": self.tr("{0} (the point is the decimal mark)").format(read(_NUMBER, Style("."))),
        }
