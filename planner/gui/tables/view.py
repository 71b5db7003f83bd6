"""The keys and the mouse of a spreadsheet."""

from collections.abc import Callable

from PySide6.QtCore import QEvent, QItemSelectionModel, QItemSelectionRange, QModelIndex, Qt
from PySide6.QtGui import QAction, QKeyEvent, QKeySequence, QPainter, QPaintEvent
from PySide6.QtWidgets import QApplication, QTableView

from planner.gui import theme
from planner.gui.tables.delegate import CellDelegate
from planner.gui.tables.model import GridModel
from planner.gui.tables.paste import paste
from planner.gui.tables.suggestions import SuggestingEditor
from planner.gui.tables.text import read_block, to_text, write_block
from planner.gui.widgets import Index
from planner.shop.columns import Kind

Key, Keys = Qt.Key, QKeySequence.StandardKey
Trigger = QTableView.EditTrigger
_ARROWS = {Key.Key_Up: (-1, 0), Key.Key_Down: (1, 0), Key.Key_Left: (0, -1), Key.Key_Right: (0, 1)}


class GridView(QTableView):
    def __init__(self, model: GridModel) -> None:
        super().__init__()
        self.grid_model, self.delegate = model, CellDelegate(model, self)
        self._tabbed_from: int | None = None  # Enter goes back to the column where a run of Tabs began
        self.coaching = False  # whether the free space says what the columns are for
        self.setModel(model)
        self.setItemDelegate(self.delegate)
        self.setAccessibleName(model.name)
        self.setEditTriggers(Trigger.DoubleClicked | Trigger.EditKeyPressed | Trigger.AnyKeyPressed)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 11)
        self.verticalHeader().setDefaultAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self.verticalHeader().setHighlightSections(False)
        self.verticalHeader().setMinimumWidth(self.fontMetrics().horizontalAdvance("⚠ 999") + 14)
        header = self.horizontalHeader()
        header.setResizeContentsPrecision(40)
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        header.setSortIndicatorClearable(True)
        # A heading that knows the selection asks the model about every row of its column, each time it is painted.
        header.setSelectionModel(QItemSelectionModel(model, self))
        self.setSortingEnabled(not model.grid.is_form)
        self.verticalHeader().setVisible(not model.grid.is_form)

        self.cut_action = self._action(self.tr("Cu&t"), self.cut, Keys.Cut)
        self.copy_action = self._action(self.tr("&Copy"), self.copy, Keys.Copy)
        self.paste_action = self._action(self.tr("&Paste"), self.paste, Keys.Paste)
        self.fill_action = self._action(self.tr("&Fill down"), self.fill_down, "Ctrl+D")
        self.insert_action = self._action(self.tr("&Insert rows"), self.insert_rows, "Ctrl++")
        self.delete_action = self._action(self.tr("&Delete rows"), self.delete_rows, "Ctrl+-")
        for action in (self.insert_action, self.delete_action):
            action.setEnabled(model.grid.can_add_rows)

        self.delegate.left_by.connect(self._move_by)
        self.clicked.connect(self._tick)
        self.pressed.connect(self._end_tabbing)
        self.horizontalScrollBar().valueChanged.connect(self._keep_labels_in_sight)
        model.columnsInserted.connect(self._fit_new_columns)

    def selected_block(self) -> tuple[list[int], list[int]]:
        """The lines and the columns that the selection touches, else the cursor's."""
        ranges, current = self._ranges(), self.currentIndex()
        lines = {line for part in ranges for line in range(part.top(), part.bottom() + 1)}
        columns = {column for part in ranges for column in range(part.left(), part.right() + 1)}
        return sorted(lines) or [max(0, current.row())], sorted(columns) or [max(0, current.column())]

    def go_to(self, line: int, column: int) -> None:
        model = self.grid_model
        index = model.index(max(0, min(line, model.rowCount() - 1)), max(0, min(column, model.columnCount() - 1)))
        self.selectionModel().setCurrentIndex(index, QItemSelectionModel.SelectionFlag.ClearAndSelect)

    def finish_typing(self) -> None:
        editor = self.indexWidget(self.currentIndex())
        if editor:
            self.commitData(editor)
            self.closeEditor(editor, CellDelegate.EndEditHint.NoHint)

    def copy(self) -> None:
        model, (lines, columns) = self.grid_model, self.selected_block()
        grid, headings = model.grid, [model.headings[column] for column in columns]
        rows = [model.rows[line] for line in lines if line < len(model.rows)]
        block = [[to_text(grid.cell(row, h), grid.column(row, h)) for h in headings] for row in rows]
        if len(lines) == model.rowCount() > 1 and len(columns) == model.columnCount():  # all of it, so headings too
            block.insert(0, [model.title(heading) for heading in headings])
        QApplication.clipboard().setText(write_block(block))

    def cut(self) -> None:
        self.copy()
        self.clear_cells()

    def paste(self) -> None:
        block = read_block(QApplication.clipboard().text())
        if block:
            paste(self.grid_model, block, *self.selected_block(), self.tr("Paste"))
            self.widen_columns()

    def clear_cells(self) -> None:
        model = self.grid_model
        cells = {
            (model.row(line), model.headings[column]): None
            for part in self._ranges()
            for line in range(part.top(), part.bottom() + 1)
            for column in range(part.left(), part.right() + 1)
        }
        model.set_cells(self.tr("Clear cells"), cells)

    def fill_down(self) -> None:
        """From the first selected line, or into a single line from the one above."""
        model, (lines, columns) = self.grid_model, self.selected_block()
        source, *targets = lines if len(lines) > 1 else (max(0, lines[0] - 1), lines[0])
        if len(lines) > 1:  # a whole column is not meant to fill the blank line
            targets = [line for line in targets if line < len(model.rows)] or targets
        cells = {
            (model.row(t), model.headings[c]): model.cell(model.index(source, c)) for t in targets for c in columns
        }
        model.set_cells(self.tr("Fill down"), cells)

    def insert_rows(self) -> None:
        model, lines = self.grid_model, self.selected_block()[0]
        model.change(
            self.tr("Insert rows"), lambda: model.grid.with_blank_rows(model.row(lines[0]), len(lines), model.headings)
        )
        self.go_to(lines[0], self.currentIndex().column())

    def delete_rows(self) -> None:
        model, lines, column = self.grid_model, self.selected_block()[0], self.currentIndex().column()
        rows = {model.rows[line] for line in lines if line < len(model.rows)}
        if rows:
            before = model.workspace.data
            model.change(self.tr("Delete rows"), lambda: model.grid.without_rows(rows))
            tables = (table for table in model.workspace.data.tables if table.name != model.name)
            if others := [table.name for table in tables if table != before.table(table.name)]:
                text = self.tr("Their entries under {0} were deleted too. Undo brings them back.")
                model.workspace.said.emit(text.format(", ".join(others)))
            self.go_to(lines[0], column)

    def show_choices(self) -> None:
        if self.delegate.choices(self.currentIndex()):
            self.edit(self.currentIndex(), Trigger.AllEditTriggers, None)

    def widen_columns(self, first: int = 0, last: int | None = None) -> None:
        """To fit their text. They never shrink by themselves."""
        model, letter = self.grid_model, self.fontMetrics().averageCharWidth()
        for column in range(first, model.columnCount() if last is None else last + 1):
            is_figure = model.grid.is_matrix and column > 1
            title = self.fontMetrics().horizontalAdvance(model.headerData(column, Qt.Orientation.Horizontal))
            wanted = max(title + 2 * letter + 6, 0 if is_figure else self.sizeHintForColumn(column))
            most = letter * (40 if model.grid.can_add_rows else 90)
            self.setColumnWidth(column, max(self.columnWidth(column), min(wanted, most)))

    def edit(  # type: ignore[override]
        self, index: Index, trigger: QTableView.EditTrigger = Trigger.AllEditTriggers, event: QEvent | None = None
    ) -> bool:
        was_open = self.indexWidget(index) is not None
        began = super().edit(index, trigger, event)  # type: ignore[arg-type]
        editor = self.indexWidget(index)
        if isinstance(editor, SuggestingEditor) and not was_open:
            self.delegate.replacing = trigger == Trigger.AnyKeyPressed
            if not self.delegate.replacing and (event is None or self.grid_model.column(index).choices):
                editor.suggest()
        return began

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, current = event.key(), self.currentIndex()
        if key in (Key.Key_Delete, Key.Key_Backspace):
            self.clear_cells()
        elif key in (Key.Key_Return, Key.Key_Enter, Key.Key_Tab, Key.Key_Backtab):
            self._move_by(event)
        elif key == Key.Key_Down and event.modifiers() & Qt.KeyboardModifier.AltModifier:
            self.show_choices()
        elif key == Key.Key_Space and current.isValid() and self.grid_model.column(current).kind is Kind.YES_NO:
            self._toggle(current)
        elif not self._run_shortcut(event):
            if key in _ARROWS:
                self._end_tabbing()
            super().keyPressEvent(event)

    def event(self, event: QEvent) -> bool:
        # The window has shortcuts of its own, such as the chart's zoom, on some of these keys.
        if event.type() == QEvent.Type.ShortcutOverride and isinstance(event, QKeyEvent) and self._action_for(event):
            event.accept()
            return True
        return super().event(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        # Entering Python once for all cells, and not once for each, keeps painting quick beside a busy thread.
        super().paintEvent(event)
        if self.coaching:
            self._paint_coaching()

    def _paint_coaching(self) -> None:
        model, step = self.grid_model, self.fontMetrics().height() + 6
        top = self.rowViewportPosition(model.rowCount() - 1) + self.rowHeight(0) + 2 * step
        indent = 40 + max(map(self.fontMetrics().horizontalAdvance, model.headings), default=0)
        with QPainter(self.viewport()) as painter:
            painter.setPen(theme.colour("muted"))
            for line, heading in enumerate(model.headings):
                painter.drawText(16, top + line * step, heading)
                painter.drawText(indent, top + line * step, model.help(heading))

    def _ranges(self) -> list[QItemSelectionRange]:
        selection = self.selectionModel().selection()
        return [selection.at(at) for at in range(selection.count())]

    def _action_for(self, event: QKeyEvent) -> QAction | None:
        plain = event.modifiers() & ~Qt.KeyboardModifier.KeypadModifier
        if event.key() == Key.Key_Plus:  # on most keyboards it needs Shift
            plain &= ~Qt.KeyboardModifier.ShiftModifier
        pressed = QKeySequence(event.key() | plain.value)
        return next((action for action in self.actions() if pressed in action.shortcuts()), None)

    def _run_shortcut(self, event: QKeyEvent) -> bool:
        action = self._action_for(event)
        if action and action.isEnabled():
            action.trigger()
        return action is not None

    def _action(self, text: str, run: Callable[[], None], keys: QKeySequence.StandardKey | str) -> QAction:
        action = QAction(text, self)
        action.setShortcuts([QKeySequence(keys)] if isinstance(keys, str) else QKeySequence.keyBindings(keys))
        action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        action.triggered.connect(run)
        self.addAction(action)
        return action

    def _move_by(self, event: QKeyEvent) -> None:
        key, line, column = Key(event.key()), self.currentIndex().row(), self.currentIndex().column()
        if column >= 0:
            self.widen_columns(column, column)
        if key in _ARROWS:
            self._end_tabbing()
            self.go_to(line + _ARROWS[key][0], column + _ARROWS[key][1])
        elif key in (Key.Key_Tab, Key.Key_Backtab):
            self._tabbed_from = column if self._tabbed_from is None else self._tabbed_from
            width = max(1, self.grid_model.columnCount())
            line, column = divmod(max(0, line * width + column + (1 if key == Key.Key_Tab else -1)), width)
            self.go_to(line, column)
        else:
            up = bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier)
            self.go_to(line + (-1 if up else 1), column if self._tabbed_from is None else self._tabbed_from)
            self._end_tabbing()

    def _end_tabbing(self) -> None:
        self._tabbed_from = None

    def _tick(self, index: QModelIndex) -> None:
        model = self.grid_model
        if model.grid.is_matrix and model.column(index).kind is Kind.YES_NO and not QApplication.keyboardModifiers():
            lines, columns = self.selected_block()
            if len(lines) == len(columns) == 1 and index.row() < len(model.rows):
                self._toggle(index)

    def _toggle(self, index: QModelIndex) -> None:
        model, (lines, columns) = self.grid_model, self.selected_block()
        now = model.column(index).default if model.cell(index) is None else model.cell(index)
        value = True if now is not True else None if model.grid.is_matrix else False
        chosen = (model.index(line, column) for line in lines if line < len(model.rows) for column in columns)
        cells = {
            (model.row(i.row()), model.headings[i.column()]): value
            for i in chosen
            if model.column(i).kind is Kind.YES_NO
        }
        model.set_cells(self.tr("Edit {0}").format(model.name), cells)

    def _fit_new_columns(self, parent: QModelIndex, first: int, last: int) -> None:
        model, letter = self.grid_model, self.fontMetrics().averageCharWidth()
        for column in range(first, last + 1):
            self.setColumnWidth(
                column, letter * (9 if model.grid.is_matrix and column else 22 if model.grid.is_form else 14)
            )
        self.widen_columns(first, last)

    def _keep_labels_in_sight(self, scrolled: int) -> None:
        model = self.grid_model
        wanted = model.grid.is_matrix and scrolled > self.columnWidth(0) // 2
        if wanted != model.labels_at_side:
            model.labels_at_side = wanted
            model.headerDataChanged.emit(Qt.Orientation.Vertical, 0, model.rowCount() - 1)
            self.updateGeometries()
