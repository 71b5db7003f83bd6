"""Pages with several tables: the operations' two views, the setup tables, and the sheets that are carried along."""

from functools import partial

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QMenu, QPushButton, QTabWidget

from planner.gui.tables.grids import Grid
from planner.gui.tables.matrices import SetupMatrix
from planner.gui.tables.pane import TablePane
from planner.gui.tables.routing import RoutingMatrix
from planner.gui.widgets import menu_text, padded
from planner.gui.workspace import Workspace
from planner.shop.columns import ALL_MACHINES, OPERATIONS, SETUPS, SHEETS, SKILLS
from planner.shop.editing import names
from planner.shop.tables import ShopData, Table, name_key


def other_sheets(data: ShopData) -> list[str]:
    return [t.name for t in data.tables if t.name not in (*SHEETS, SKILLS) and not t.name.startswith(SETUPS)]


class TableTabs(QTabWidget):
    def __init__(self) -> None:
        super().__init__()
        self.panes: list[TablePane] = []
        self.currentChanged.connect(lambda: self.setFocusProxy(self.currentWidget()))

    @property
    def pane(self) -> TablePane:
        return self.panes[self.currentIndex()]

    def add_pane(self, pane: TablePane, title: str) -> None:
        self.panes.append(pane)
        self.addTab(padded(pane, 0, 6), menu_text(title))

    def show_table(self, name: str) -> TablePane:
        self.setCurrentIndex(next((at for at, pane in enumerate(self.panes) if pane.model.name == name), 0))
        return self.pane


class OperationsPage(TableTabs):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        hint = self.tr("The steps of a job, or of every job of an item. Several rows for one step are alternatives.")
        self.add_pane(TablePane(workspace, OPERATIONS.name, Grid, hint), self.tr("List"))
        hint = self.tr("Each step's time on each machine. Type a time to allow a machine, and clear it to rule it out.")
        self.add_pane(TablePane(workspace, OPERATIONS.name, RoutingMatrix, hint), self.tr("By machine"))


class _FollowingTabs(TableTabs):
    """A tab for each of those tables that `_wanted` finds in the data."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        workspace.data_changed.connect(self._follow)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._follow()

    def _wanted(self) -> dict[tuple[str, bool], str]:
        """Each tab's title, by its table's name and whether that is a matrix."""
        raise NotImplementedError

    def _make(self, name: str, is_matrix: bool) -> TablePane:
        raise NotImplementedError

    def _follow(self) -> None:
        if not self.isVisible():
            return
        wanted = self._wanted()
        for at in reversed(range(len(self.panes))):
            key = self.panes[at].model.name, self.panes[at].model.grid.is_matrix
            if key in wanted:
                self.setTabText(at, menu_text(wanted.pop(key)))
            elif page := self.widget(at):
                del self.panes[at]
                self.removeTab(at)
                page.deleteLater()
        for key, title in wanted.items():
            self.add_pane(self._make(*key), title)


class OtherSheetsPage(_FollowingTabs):
    def _wanted(self) -> dict[tuple[str, bool], str]:
        return {(name, False): name for name in other_sheets(self._workspace.data)}

    def _make(self, name: str, is_matrix: bool) -> TablePane:
        return TablePane(
            self._workspace, name, Grid, self.tr("Kept and exported as it is. It does not affect the plan.")
        )


class SetupsPage(_FollowingTabs):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.menu, tables = QMenu(self), QPushButton(self.tr("Setup tables"))
        self.menu.aboutToShow.connect(self._fill_menu)
        tables.setProperty("look", "quiet")
        tables.setProperty("drops", True)
        tables.setMenu(self.menu)
        self.setCornerWidget(tables)

    def _wanted(self) -> dict[tuple[str, bool], str]:
        tables = [table for table in self._workspace.data.tables if table.name.startswith(SETUPS)]
        found = {(t.name, not t.sheet): t.name if t.sheet or not t.headings else t.headings[0] for t in tables}
        return found or {(SETUPS, True): ALL_MACHINES}

    def _make(self, name: str, is_matrix: bool) -> TablePane:
        if not is_matrix:
            return TablePane(
                self._workspace, name, Grid, self.tr("Changeover times from one family or job to the next.")
            )
        hint = self.tr("Changeover time from the row's family or job to the column's. Deeper colour is longer.")
        return TablePane(self._workspace, name, SetupMatrix, hint)

    def _fill_menu(self) -> None:
        data, name = self._workspace.data, self.pane.model.name
        taken = {name_key(t.headings[0]) for t in data.tables if t.name.startswith(SETUPS) and t.headings}
        places = dict.fromkeys([ALL_MACHINES, *names(data, "centre"), *names(data, "machine")])
        free = [place for place in places if name_key(place) not in taken]
        self.menu.clear()
        add, move = self.menu.addMenu(self.tr("&Add a table for")), self.menu.addMenu(self.tr("&Use this table for"))
        for place in free:
            add.addAction(menu_text(place), partial(self._add, place))
            move.addAction(menu_text(place), partial(self._move, place))
        add.setEnabled(bool(free))
        move.setEnabled(bool(free) and self.pane.model.grid.is_matrix)
        remove = self.menu.addAction(self.tr("&Remove this table"), self._remove)
        remove.setEnabled(bool(data.table(name).headings))

    def _add(self, place: str) -> None:
        data, name = self._workspace.data, SETUPS if place == ALL_MACHINES else f"{SETUPS} {place}"
        while data.table(name).headings:
            name += "+"
        self._workspace.edit(self.tr("Add a setup table"), data.with_table(Table(name, (place,))))
        self.show_table(name).setFocus()

    def _move(self, place: str) -> None:
        table = self.pane.model.grid.table
        moved = Table(table.name, (place, *table.headings[1:]), table.rows, table.units)
        self._workspace.edit(self.tr("Edit {0}").format(table.name), self._workspace.data.with_table(moved))

    def _remove(self) -> None:
        self._workspace.edit(self.tr("Remove a setup table"), self._workspace.data.without_table(self.pane.model.name))
