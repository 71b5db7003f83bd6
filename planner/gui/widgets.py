"""Small parts that several panes use."""

import html
from collections.abc import Callable, Sequence
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QLocale, QModelIndex, QPersistentModelIndex, QSize, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QKeySequence, QPainter, QPaintEvent
from PySide6.QtWidgets import (
    QApplication,
    QDoubleSpinBox,
    QHBoxLayout,
    QLabel,
    QPushButton,
    QScrollArea,
    QTableView,
    QVBoxLayout,
    QWidget,
)

from planner.report import formats

Index = QModelIndex | QPersistentModelIndex
ROOT = QModelIndex()
Role = Qt.ItemDataRole
_CELL_ROLES = (Role.DisplayRole, Role.ToolTipRole, Role.ForegroundRole)


def tooltip(text: str) -> str:
    """Text made safe for a tooltip, which would otherwise read tags in it."""
    return "<qt>" + html.escape(text).replace("\n", "<br>") + "</qt>"


def menu_text(text: str) -> str:
    """Text made safe for a menu, a tab or a button, where `&` marks the shortcut letter."""
    return text.replace("&", "&&")


def label(text: str = "", look: str = "", wrap: bool = False) -> QLabel:
    """A plain-text label. `look` is "title", "heading", "muted", "danger", "good" or "banner"."""
    made = QLabel()
    made.setTextFormat(Qt.TextFormat.PlainText)
    made.setText(text)
    made.setWordWrap(wrap)
    made.setProperty("look", look)
    return made


def button(text: str, clicked: Callable[[], object], look: str = "") -> QPushButton:
    """`look` is "primary" for the one thing to do next, or "quiet" for a button without a frame."""
    made = QPushButton(text)
    made.setProperty("look", look)
    made.clicked.connect(lambda: clicked())
    return made


def padded(widget: QWidget, sides: int, ends: int) -> QWidget:
    frame = QWidget()
    frame.setFocusProxy(widget)
    layout = QVBoxLayout(frame)
    layout.setContentsMargins(sides, ends, sides, ends)
    layout.addWidget(widget)
    return frame


def scrolling(widget: QWidget) -> QScrollArea:
    """The widget in a frame that scrolls where the screen is too small for it."""
    frame = QScrollArea(widgetResizable=True)
    frame.setFrameShape(QScrollArea.Shape.NoFrame)
    frame.setWidget(widget)
    frame.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    frame.setFocusProxy(widget)
    return frame


def set_look(widget: QWidget, look: str) -> None:
    if widget.property("look") != look:
        widget.setProperty("look", look)
        widget.style().unpolish(widget)
        widget.style().polish(widget)
        widget.update()


class ElidedLabel(QLabel):
    """One line of plain text that never widens the window. What is cut off is in its tooltip."""

    def __init__(self, text: str = "", look: str = "") -> None:
        super().__init__()
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setProperty("look", look)
        self.setText(text)

    def minimumSizeHint(self) -> QSize:
        return QSize(20, super().minimumSizeHint().height())

    def paintEvent(self, event: QPaintEvent) -> None:
        rect = self.contentsRect()
        shown = self.fontMetrics().elidedText(self.text(), Qt.TextElideMode.ElideRight, rect.width() + 1)
        self.setToolTip("" if shown == self.text() else tooltip(self.text()))
        with QPainter(self) as painter:
            painter.drawText(rect, self.alignment(), shown)


class NumberField(QDoubleSpinBox):
    """It shows "12", not "12.00"."""

    def textFromValue(self, value: float) -> str:
        return formats.number(value, self.decimals()).replace(QLocale().groupSeparator(), "")


class EmptyHint(QWidget):
    """Fills a pane that has nothing to show, and says what to do next."""

    def __init__(self, title: str = "", text: str = "", parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.title, self.text = label(look="heading", wrap=True), label(look="muted", wrap=True)
        self._buttons = QHBoxLayout()
        self._buttons.addStretch()
        self._buttons.addStretch()
        layout = QVBoxLayout(self)
        layout.setContentsMargins(24, 12, 24, 12)
        layout.addStretch(2)
        for line in (self.title, self.text):
            line.setAlignment(Qt.AlignmentFlag.AlignCenter)
            layout.addWidget(line)
        layout.addSpacing(6)
        layout.addLayout(self._buttons)
        layout.addStretch(3)
        self.say(title, text)

    def say(self, title: str, text: str = "") -> None:
        self.title.setText(title)
        self.text.setText(text)

    def add_button(self, text: str, clicked: Callable[[], object]) -> QPushButton:
        made = button(text, clicked)
        self._buttons.insertWidget(self._buttons.count() - 1, made)
        return made


class ListTable(QTableView):
    """A read-only table that sorts by a click on a heading, and copies to a spreadsheet.

    A cell is a text, a number, None, or `(text, sort key)`; a third entry gives the text a colour.
    That text may be a function that makes it, so that a long list words only the rows on the screen.
    Rows go by their index in what `set_rows` was given, however they are sorted.
    """

    row_chosen = Signal(int)  # by a click or the arrow keys
    row_activated = Signal(int)  # by a double click or Enter

    def __init__(self, figures: bool = True) -> None:
        """With `figures`, what sorts as a number stands to the right. Dates and phrases read better without."""
        super().__init__()
        self._figures, self._model = figures, _ListModel(self, figures)
        self.setModel(self._model)
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setShowGrid(False)
        self.setAlternatingRowColors(True)
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 10)
        header = self.horizontalHeader()
        header.setStretchLastSection(True)
        header.setHighlightSections(False)
        header.setResizeContentsPrecision(50)
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        self.setSortingEnabled(True)
        self.selectionModel().currentRowChanged.connect(lambda index: self._announce(self.row_chosen, index))
        self.activated.connect(lambda index: self._announce(self.row_activated, index))

    def set_rows(self, headings: Sequence[str], rows: Sequence[Sequence[Any]]) -> None:
        header = self.horizontalHeader()
        self._model.fill(headings, rows, header.sortIndicatorSection(), header.sortIndicatorOrder())
        header.setStretchLastSection(False)  # or the last column is not measured, and is cut off in a narrow table
        self.resizeColumnsToContents()
        stretch = bool(headings) and not self._model.is_figure(len(headings) - 1)
        for column in range(len(headings) - stretch):
            self.setColumnWidth(column, self.columnWidth(column) + (12 if self._figures else 18))
        header.setStretchLastSection(stretch)

    def current_row(self) -> int | None:
        index = self.currentIndex()
        return self._model.order[index.row()] if index.isValid() else None

    def choose_row(self, row: int) -> None:
        self.selectRow(self._model.order.index(row))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if not event.matches(QKeySequence.StandardKey.Copy):
            super().keyPressEvent(event)
            return
        rows = sorted(self._model.order[index.row()] for index in self.selectionModel().selectedRows())
        lines = [self._model.headings, *([_parts(cell)[0] for cell in self._model.rows[row]] for row in rows)]
        QApplication.clipboard().setText("".join("\t".join(line) + "\n" for line in lines))

    def _announce(self, signal: Any, index: QModelIndex) -> None:
        if index.isValid():
            signal.emit(self._model.order[index.row()])


def _parts(cell: Any) -> tuple[str, Any, QColor | None]:
    if isinstance(cell, tuple):
        return cell[0]() if callable(cell[0]) else cell[0], cell[1], cell[2] if len(cell) > 2 else None
    return "" if cell is None else str(cell), cell, None


def _key(cell: Any) -> Any:
    return cell[1] if isinstance(cell, tuple) else cell


def _sort_key(cell: Any) -> tuple[int, Any]:
    key = _key(cell)
    return (2, 0) if key is None else (1, key.casefold()) if isinstance(key, str) else (0, key)


class _ListModel(QAbstractTableModel):
    def __init__(self, parent: QWidget, figures: bool) -> None:
        super().__init__(parent)
        self._figures = figures
        self.headings: Sequence[str] = ()
        self.rows: Sequence[Sequence[Any]] = ()
        self.order: list[int] = []

    def fill(self, headings: Sequence[str], rows: Sequence[Sequence[Any]], column: int, order: Qt.SortOrder) -> None:
        self.beginResetModel()
        self.headings, self.rows, self.order = headings, rows, list(range(len(rows)))
        if 0 <= column < len(headings):
            self.order.sort(key=lambda row: _sort_key(rows[row][column]), reverse=order == Qt.SortOrder.DescendingOrder)
        self.endResetModel()

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self.fill(self.headings, self.rows, column, order)

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.rows)

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.headings)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if orientation != Qt.Orientation.Horizontal or section >= len(self.headings):
            return None
        if role == Role.TextAlignmentRole:
            return self._alignment(section)
        return self.headings[section] if role == Role.DisplayRole else None

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if role == Role.TextAlignmentRole:
            return self._alignment(index.column())
        if role not in _CELL_ROLES:
            return None
        text, _, colour = _parts(self.rows[self.order[index.row()]][index.column()])
        if role == Role.DisplayRole:
            return text
        if role == Role.ToolTipRole and len(text) > 20:
            return tooltip(text)
        return colour if role == Role.ForegroundRole else None

    def is_figure(self, column: int) -> bool:
        return self._figures and any(isinstance(_key(row[column]), int | float) for row in self.rows[:20])

    def _alignment(self, column: int) -> Qt.AlignmentFlag:
        side = Qt.AlignmentFlag.AlignRight if self.is_figure(column) else Qt.AlignmentFlag.AlignLeft
        return Qt.AlignmentFlag.AlignVCenter | side
