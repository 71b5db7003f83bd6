"""One editable table with its tools, kept in step with the workspace while it is on show."""

from PySide6.QtCore import QModelIndex, Qt, QTimer
from PySide6.QtGui import QAction, QHideEvent, QKeySequence, QShowEvent
from PySide6.QtWidgets import QHBoxLayout, QLineEdit, QMenu, QPushButton, QVBoxLayout, QWidget

from planner.gui.tables.grids import Grid
from planner.gui.tables.menus import TableMenus
from planner.gui.tables.model import GridModel, MakeGrid
from planner.gui.tables.text import to_text
from planner.gui.tables.view import GridView
from planner.gui.widgets import ElidedLabel, button, menu_text, set_look
from planner.gui.workspace import Workspace
from planner.shop.tables import Cell, name_key

_FILTERED_AT_ONCE = 1000  # rows; a longer table waits for a pause in the typing


class TablePane(QWidget):
    def __init__(self, workspace: Workspace, name: str, make: MakeGrid = Grid, hint: str = "", tools: bool = True):
        """`hint` says what the table is for. A table without `tools` is bare, for a narrow place."""
        super().__init__()
        self.workspace, self._hint = workspace, hint
        self.model = GridModel(workspace, name, make, self)
        self.view = GridView(self.model)
        self.menus = TableMenus(self)
        self._following = False  # the selection is being passed on, and need not come back

        self.note = ElidedLabel(hint, "muted")
        self.filter_box = QLineEdit(placeholderText=self.tr("Filter rows"), clearButtonEnabled=True)
        self.filter_box.setFixedWidth(170)
        self._pause = QTimer(self, singleShot=True, interval=300)
        self._pause.timeout.connect(lambda: self._filter(self.model.only))
        self.filter_box.textChanged.connect(self._filter_soon)
        self.filter_box.returnPressed.connect(self.view.setFocus)
        self._only = button("", lambda: self._filter(None))
        self._only.setToolTip(self.tr("Show all rows again"))
        self._only.hide()
        self.column_button, columns = QPushButton(self.tr("Add column")), QMenu(self)
        self.column_button.setProperty("drops", True)
        self.column_button.setMenu(columns)
        columns.aboutToShow.connect(lambda: self.menus.fill_with_columns(columns))

        bar = QWidget()
        self.tools = QHBoxLayout(bar)
        self.tools.setContentsMargins(0, 0, 0, 0)
        self.tools.addWidget(self.note, 1)
        for tool in (self._only, self.filter_box, self.column_button):
            self.tools.addWidget(tool)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(bar)
        layout.addWidget(self.view, 1)
        bar.setVisible(tools)
        self.column_button.setVisible(self.model.grid.can_add_rows)
        self.filter_box.setVisible(not self.model.grid.is_form)
        self.setFocusProxy(self.view)
        if tools:
            find = QAction(self, shortcut=QKeySequence(QKeySequence.StandardKey.Find))
            find.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
            find.triggered.connect(lambda: self.filter_box.setFocus())
            self.view.addAction(find)

        workspace.opened.connect(self._start_afresh)
        workspace.data_changed.connect(self._catch_up)
        workspace.checked.connect(self._mark_problems)
        workspace.selection_changed.connect(self._light_selection)
        self.model.refused.connect(lambda cause: self._say(cause, "danger"))
        self.view.selectionModel().currentChanged.connect(self._explain_cell)
        self.view.selectionModel().selectionChanged.connect(self._pass_selection_on)

    def showEvent(self, event: QShowEvent) -> None:
        self._catch_up()
        self._mark_problems()
        self._light_selection()

    def hideEvent(self, event: QHideEvent) -> None:
        self.view.finish_typing()

    def show_cell(self, row: int | None, column: int | None) -> None:
        """Row and column are the stored table's."""
        model = self.model
        model.refresh()
        row, heading = model.grid.locate(row, column)
        if heading and heading not in model.headings:
            model.reveal([heading])
        if row is not None and row >= 0 and row not in model.rows:
            self.filter_box.clear()
            self._filter(None)
        line = model.rows.index(row) if row is not None and row in model.rows else 0
        self.view.go_to(line, model.headings.index(heading) if heading and heading in model.headings else 0)
        self.view.scrollTo(self.view.currentIndex(), GridView.ScrollHint.PositionAtCenter)
        self.view.setFocus()

    def show_column(self, heading: str) -> None:
        self.model.reveal([heading])
        self.view.go_to(self.view.currentIndex().row(), self.model.headings.index(heading))
        self.view.setFocus()

    def show_only(self, heading: str, cell: Cell) -> None:
        text = to_text(cell, self.model.grid.column(-1, heading)) or self.tr("blank")
        self._only.setText(menu_text(f"{heading}: {text[:24]}  ✕"))
        self._filter((heading, cell))

    def steps_of(self, row: int) -> list[int]:
        """The step that a row is about, or all steps of its job."""
        shop, grid = self.workspace.shop, self.model.grid
        name, step = grid.job(row) if row < len(grid) else (None, None)
        job = shop.find_job(name) if shop and isinstance(name, str) else None
        if shop is None or job is None:
            return []
        steps = shop.jobs[job].steps
        return [other for other in steps if shop.steps[other].name == step] or list(steps)

    def _filter_soon(self, text: str) -> None:
        if text and len(self.model.grid) > _FILTERED_AT_ONCE:
            self._pause.start()
        else:
            self._filter(self.model.only)

    def _filter(self, only: tuple[str, Cell] | None) -> None:
        self._only.setVisible(only is not None)
        self.model.filter(self.filter_box.text(), only)
        self._explain_cell()

    def _start_afresh(self) -> None:
        self.model.start_afresh()
        self.view.horizontalHeader().setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        self.filter_box.clear()
        self._only.hide()
        self.view.coaching = False
        self._catch_up()

    def _catch_up(self) -> None:
        if self.isVisible():
            self.model.refresh()
            if not len(self.model.grid) and not self.model.grid.is_matrix:
                self.view.coaching = True
            if self.view.coaching:
                self.view.viewport().update()
            if not self.view.currentIndex().isValid():
                self.view.selectionModel().setCurrentIndex(
                    self.model.index(0, self.model.grid.is_form), self.view.selectionModel().SelectionFlag.NoUpdate
                )

    def _mark_problems(self) -> None:
        if self.isVisible() and not self.workspace.checking:
            had = self.model.problem(self.view.currentIndex()) if self.view.currentIndex().isValid() else None
            if self.model.mark_problems():
                self.view.updateGeometries()
                for part in (self.view, self.view.verticalHeader(), self.view.horizontalHeader()):
                    part.viewport().update()
            if had or self.note.property("look") != "danger":
                self._explain_cell()

    def _explain_cell(self, *_: QModelIndex) -> None:
        model, index = self.model, self.view.currentIndex()
        problem = model.problem(index) if index.isValid() and index.column() < len(model.headings) else None
        if problem:
            self._say(problem.cause, "danger" if problem.blocks and model.cell(index) is not None else "muted")
        elif len(model.rows) < len(model.grid):
            self._say(self.tr("Showing {0} of {1} rows.").format(len(model.rows), len(model.grid)), "muted")
        else:
            self._say(self._hint, "muted")

    def _say(self, text: str, look: str) -> None:
        self.note.setText(text)
        set_look(self.note, look)
        if look == "danger" and not self.note.isVisible():
            self.workspace.said.emit(text)

    def _pass_selection_on(self) -> None:
        model, shop = self.model, self.workspace.shop
        if self._following or shop is None or not self.view.selectionModel().hasSelection():
            return
        found = [model.grid.job(model.rows[line]) for line in self.view.selected_block()[0] if line < len(model.rows)]
        typed = dict.fromkeys(job for job, _ in found if isinstance(job, str))
        if not typed:
            return
        known = {job.name: job.name for job in shop.jobs}
        if not known.keys() >= typed.keys():
            known = {name_key(name): name for name in known} | known
        jobs = tuple(job for name in typed if (job := known.get(name) or known.get(name_key(name))))
        step = (jobs[0], str(found[0][1])) if len(found) == len(jobs) == 1 else None
        self._following = True
        self.workspace.select(jobs, step if step in shop.step_index else None)
        self._following = False

    def _light_selection(self) -> None:
        model, view, workspace = self.model, self.view, self.workspace
        rows = model.grid.rows_of(workspace.selected_jobs) if self.isVisible() and not self._following else []
        if set(rows) != view.delegate.lit_rows:
            view.delegate.lit_rows = set(rows)
            view.viewport().update()
        step = workspace.selected_step[1] if workspace.selected_step else None
        exact = [row for row in rows if model.grid.job(row)[1] == step] or rows
        current = model.row(view.currentIndex().row()) if view.selectionModel().hasSelection() else None
        if exact and exact[0] in model.rows and current not in exact and view.state() != GridView.State.EditingState:
            self._following = True
            view.selectRow(model.rows.index(exact[0]))
            view.scrollTo(model.index(model.rows.index(exact[0]), max(0, view.columnAt(0))))
            self._following = False
