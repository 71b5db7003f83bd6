"""How a cell is drawn and typed in."""

from datetime import timedelta

from PySide6.QtCore import QAbstractItemModel, QEvent, QObject, QPoint, QRect, QSize, Qt, Signal
from PySide6.QtGui import QKeyEvent, QPainter, QPen
from PySide6.QtWidgets import QLineEdit, QStyle, QStyledItemDelegate, QStyleOptionViewItem, QWidget

from planner.gui import theme
from planner.gui.tables.model import GridModel
from planner.gui.tables.suggestions import SuggestingEditor
from planner.gui.tables.text import to_text
from planner.gui.widgets import Index
from planner.shop.columns import ROUND_THE_CLOCK, SKILLS, Column, Kind
from planner.shop.editing import HOMES, names
from planner.shop.objective import MEASURES
from planner.shop.problems import Problem

Key, Align = Qt.Key, Qt.AlignmentFlag
_SELECTED, _FOCUSED = QStyle.StateFlag.State_Selected.value, QStyle.StateFlag.State_HasFocus.value
_PADDING = 6
_MOST_SUGGESTIONS = 5000


class CellDelegate(QStyledItemDelegate):
    left_by = Signal(QKeyEvent)  # the key that ended the typing, for the view to move by

    def __init__(self, model: GridModel, parent: QWidget) -> None:
        super().__init__(parent)
        self._model = model
        self.lit_rows: set[int] = set()  # those of the jobs selected in the chart
        self.replacing = False  # the editor was opened by typing, so arrow keys leave the cell

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        model, rect = self._model, option.rect
        grid, row, heading = model.grid, model.row(index.row()), model.headings[index.column()]
        cell, problem, state = model.cell(index), model.problem(index), option.state.value
        painter.save()
        is_label = grid.is_matrix and not index.column()
        if state & _SELECTED:
            painter.fillRect(rect, theme.colour("accent_wash"))
        elif problem:
            painter.fillRect(rect, theme.colour("danger_wash" if problem.blocks else "warning_wash"))
        elif row in self.lit_rows:
            painter.fillRect(rect, theme.colour("hover"))
        elif is_label or not grid.is_editable(row, heading):
            painter.fillRect(rect, theme.colour("stripe"))
        elif cell is True and grid.is_matrix:
            painter.fillRect(rect, theme.colour("good_wash"))
        elif shade := grid.shade(row, heading):
            tint = theme.colour("heat")
            tint.setAlphaF(0.08 + 0.62 * shade)
            painter.fillRect(rect, tint)

        shown = grid.placeholder(row, heading) if cell is None else cell
        if shown is not None:
            is_tick = shown is True and grid.name == SKILLS
            text = "✓" if is_tick else to_text(shown, model.column(index)).replace("\n", " ")
            inner = rect.adjusted(_PADDING + (16 if problem else 0), 0, -_PADDING, 0)
            is_figure = isinstance(shown, float | timedelta) and grid.can_add_rows
            align = Align.AlignRight if is_figure else Align.AlignLeft
            if grid.is_matrix and not is_label and not isinstance(shown, str):
                align = Align.AlignHCenter
            painter.setPen(theme.colour("muted" if cell is None else "text"))
            text = option.fontMetrics.elidedText(text, Qt.TextElideMode.ElideRight, inner.width() + 2)
            painter.drawText(inner, align | Align.AlignVCenter, text)
        if problem:
            self._paint_mark(painter, rect, problem)
        if state & _FOCUSED:
            painter.setPen(QPen(theme.colour("accent"), 2, j=Qt.PenJoinStyle.MiterJoin))
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.drawRect(rect.adjusted(1, 1, -1, -1))
        painter.restore()

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        model, cell = self._model, self._model.cell(index)
        if cell is None:
            cell = model.grid.placeholder(model.row(index.row()), model.headings[index.column()])
        return QSize(option.fontMetrics.horizontalAdvance(to_text(cell, model.column(index))) + 2 * _PADDING + 8, 0)

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        return SuggestingEditor(self.choices(index), parent)

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        # Once only: the data may change under an open editor, and what is half typed must stay.
        if isinstance(editor, QLineEdit) and not editor.property("filled"):
            editor.setProperty("filled", True)
            editor.setText(index.data())

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        assert isinstance(editor, QLineEdit)
        model.setData(index, editor.text())

    def updateEditorGeometry(self, editor: QWidget, option: QStyleOptionViewItem, index: Index) -> None:
        editor.setGeometry(option.rect)

    def eventFilter(self, editor: QObject, event: QEvent) -> bool:
        return (isinstance(editor, SuggestingEditor) and self._takes(editor, event)) or super().eventFilter(
            editor, event
        )

    def _takes(self, editor: SuggestingEditor, event: QEvent) -> bool:
        """Whether the event is a key that picks a suggestion, or one that enters the text and moves on."""
        if not (isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress):
            return False
        key = event.key()
        sideways = self.replacing and key in (Key.Key_Left, Key.Key_Right) and not event.modifiers()
        upright = key in (Key.Key_Up, Key.Key_Down)
        if upright and editor.list.isVisible():
            editor.step(1 if key == Key.Key_Down else -1)
            return True
        if not (sideways or upright or key in (Key.Key_Return, Key.Key_Enter, Key.Key_Tab, Key.Key_Backtab)):
            return False
        self.commitData.emit(editor)
        self.closeEditor.emit(editor, QStyledItemDelegate.EndEditHint.NoHint)
        self.left_by.emit(event)
        event.accept()
        return True

    def choices(self, index: Index) -> list[str]:
        """What the cell could hold: its fixed choices, or the names that it may refer to."""
        column, model = self._model.column(index), self._model
        if column.kind is Kind.YES_NO:
            return [] if model.grid.is_matrix else ["yes", "no"]
        if column.name == "Objective":
            return list(MEASURES)
        if self._introduces(column):
            return []
        found = [*column.choices, *(name for sort in column.refers_to for name in names(model.grid.data, sort))]
        return [*found[:_MOST_SUGGESTIONS], *([ROUND_THE_CLOCK] if column.refers_to == ("calendar",) else ())]

    def _introduces(self, column: Column) -> bool:
        """Whether each row has a new name here, so that the others are no help."""
        is_label = self._model.grid.is_matrix and column.kind is Kind.TEXT
        return is_label or any(
            HOMES[sort][0] == (self._model.name, column.name) for sort in ("job", "machine", "worker")
        )

    @staticmethod
    def _paint_mark(painter: QPainter, rect: QRect, problem: Problem) -> None:
        """A sign, for colour alone does not reach everyone."""
        badge = QRect(0, 0, 13, 13)
        badge.moveCenter(QPoint(rect.left() + 11, rect.center().y()))
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(theme.colour("danger" if problem.blocks else "warning"))
        painter.drawEllipse(badge)
        font = painter.font()
        font.setBold(True)
        font.setPixelSize(10)
        painter.setFont(font)
        painter.setPen(theme.colour("base"))
        painter.drawText(badge, Align.AlignCenter, "!" if problem.blocks else "i")
        painter.restore()
