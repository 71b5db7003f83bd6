"""The menus of a table: on its cells, on its headings, and for adding columns."""

from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, QPoint, Qt
from PySide6.QtWidgets import QMenu

from planner.gui import messages
from planner.gui.replan.progress import record_progress
from planner.gui.tables.matrices import Matrix
from planner.gui.widgets import menu_text, tooltip
from planner.shop.columns import SKILLS
from planner.shop.editing import HOMES, label_sort, names, renamed
from planner.shop.tables import name_key

if TYPE_CHECKING:
    from planner.gui.tables.pane import TablePane


class TableMenus(QObject):
    def __init__(self, pane: "TablePane") -> None:
        super().__init__(pane)
        self._pane, self._view, self._model, self._workspace = pane, pane.view, pane.model, pane.workspace
        for widget, show in (
            (self._view, self._on_cell),
            (self._view.verticalHeader(), self._on_row),
            (self._view.horizontalHeader(), self._on_heading),
        ):
            widget.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
            widget.customContextMenuRequested.connect(show)

    def fill_with_columns(self, menu: QMenu) -> None:
        """The columns that are out of the way."""
        model = self._model
        menu.clear()
        menu.setToolTipsVisible(True)
        for heading in model.grid.offered():
            if heading not in model.headings:
                action = menu.addAction(menu_text(heading), partial(self._pane.show_column, heading))
                action.setToolTip(tooltip(model.help(heading)))
        menu.addSeparator()
        menu.addAction(self.tr("A column of your own…"), self._add_own_column)

    def cell_menu(self) -> QMenu:
        view, model, menu = self._view, self._model, self._new_menu()
        index = view.currentIndex()
        menu.addActions([view.cut_action, view.copy_action, view.paste_action, view.fill_action])
        if model.grid.can_add_rows:
            menu.addSeparator()
            menu.addActions([view.insert_action, view.delete_action])
        if not index.isValid():
            return menu
        menu.addSeparator()
        cell, heading = model.cell(index), model.headings[index.column()]
        if view.delegate.choices(index):
            menu.addAction(self.tr("C&hoose from a list") + "\tAlt+Down", view.show_choices)
        if model.grid.can_add_rows:
            menu.addAction(self.tr("Show &only rows with this value"), lambda: self._pane.show_only(heading, cell))
        if isinstance(cell, str):
            self._offer_rename(menu, cell, model.column(index).refers_to)
        self._offer_work(menu, model.row(index.row()))
        return menu

    def heading_menu(self, column: int) -> QMenu:
        view, model, menu = self._view, self._model, self._new_menu()
        heading = model.headings[column]
        menu.addAction(self.tr("Sort &ascending"), lambda: view.sortByColumn(column, Qt.SortOrder.AscendingOrder))
        menu.addAction(self.tr("Sort &descending"), lambda: view.sortByColumn(column, Qt.SortOrder.DescendingOrder))
        menu.addAction(self.tr("&Original order"), lambda: view.sortByColumn(-1, Qt.SortOrder.AscendingOrder))
        if model.grid.can_add_rows and (column or not model.grid.is_matrix) and len(model.headings) > 1:
            menu.addSeparator()
            if isinstance(model.grid, Matrix):
                self._offer_rename(menu, heading, ("machine", "centre") if model.name == SKILLS else ("family", "job"))
            menu.addAction(self.tr("De&lete column"), lambda: self._delete_column(heading))
        return menu

    def _new_menu(self) -> QMenu:
        menu = QMenu(self._view)
        menu.aboutToHide.connect(menu.deleteLater)
        return menu

    def _on_cell(self, point: QPoint) -> None:
        menu = self.cell_menu()
        if self._view.currentIndex().isValid():  # so that the keyboard reaches the heading's menu too
            menu.addSeparator()
            column = menu.addMenu(self.tr("This colu&mn"))
            headings = self.heading_menu(self._view.currentIndex().column())
            headings.setParent(menu, headings.windowFlags())
            column.addActions(headings.actions())
        menu.popup(self._view.viewport().mapToGlobal(point))

    def _on_row(self, point: QPoint) -> None:
        line = self._view.verticalHeader().logicalIndexAt(point)
        if line >= 0 and line not in self._view.selected_block()[0]:
            self._view.selectRow(line)
        self.cell_menu().popup(self._view.verticalHeader().mapToGlobal(point))

    def _on_heading(self, point: QPoint) -> None:
        column = self._view.horizontalHeader().logicalIndexAt(point)
        if column >= 0:
            self.heading_menu(column).popup(self._view.horizontalHeader().mapToGlobal(point))

    def _offer_rename(self, menu: QMenu, name: str, sorts: tuple[str, ...]) -> None:
        data, table = self._workspace.data, self._model.grid.table
        if sorts == ("family", "job"):
            sorts = (label_sort(data, table),)
        sort = next((s for s in sorts if s in HOMES and name_key(name) in map(name_key, names(data, s))), None)
        if sort:
            menu.addAction(self.tr("&Rename everywhere…"), lambda: self._rename(sort, name))

    def _rename(self, sort: str, old: str) -> None:
        title = self.tr("Rename everywhere")
        new = messages.ask_text(self._pane, title, self.tr("New name for “{0}”:").format(old), old)
        if not new or new == old:
            return
        if name_key(new) != name_key(old) and name_key(new) in map(name_key, names(self._workspace.data, sort)):
            messages.warn(self._pane, title, self.tr("The name “{0}” is taken. Choose another.").format(new))
        else:
            self._model.change(title, lambda: renamed(self._workspace.data, sort, {old: new}))

    def _offer_work(self, menu: QMenu, row: int) -> None:
        workspace, steps = self._workspace, self._pane.steps_of(row)
        if not steps or workspace.shop is None:
            return
        shop = workspace.shop
        menu.addSeparator()
        menu.addAction(self.tr("&Show in the chart"), workspace.chart_wanted.emit)
        if len(steps) == 1:
            menu.addAction(self.tr("Record pro&gress…"), lambda: record_progress(workspace, self._pane, steps[0]))
        else:
            choice = menu.addMenu(self.tr("Record pro&gress"))
            for step in steps:
                text = menu_text(shop.label(step)) + "…"
                choice.addAction(text, partial(record_progress, workspace, self._pane, step))
        if jobs := workspace.selected_jobs:
            menu.addAction(self.tr("Optimise only the selected &jobs"), lambda: workspace.optimise_wanted.emit(jobs))

    def _add_own_column(self) -> None:
        model, title = self._model, self.tr("Add column")
        heading = messages.ask_text(self._pane, title, self.tr("Heading:"))
        if not heading:
            return
        known = next((other for other in model.grid.offered() if name_key(other) == name_key(heading)), None)
        if known is None:
            table = model.grid.table.with_columns([*model.headings, heading])
            model.change(title, lambda: self._workspace.data.with_table(table))
        self._pane.show_column(known or heading)

    def _delete_column(self, heading: str) -> None:
        self._model.change(self.tr("Delete column"), lambda: self._model.grid.without_column(heading))
        self._model.conceal(heading)
