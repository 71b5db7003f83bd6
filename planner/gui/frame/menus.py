"""The menu bar. It has what the welcome page needs at once, and gets the rest with the workbench."""

from collections.abc import Callable, Iterable
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QMenu

from planner.gui import messages, preferences, theme
from planner.gui.errors import log_file, version
from planner.gui.widgets import menu_text

if TYPE_CHECKING:
    from planner.gui.frame.workbench import Workbench
    from planner.gui.window import Window

Keys = QKeySequence.StandardKey


def _add(menu: QMenu, actions: Iterable[QAction | None], before: QAction | None = None) -> None:
    for action in actions:
        if action is None:
            action = QAction(menu)
            action.setSeparator(True)
        menu.insertAction(before, action)  # type: ignore[arg-type]


class Menus(QObject):
    def __init__(self, window: "Window") -> None:
        super().__init__(window)
        self._window, document, bar = window, window.document, window.menuBar()
        self.file, self.edit = bar.addMenu(self.tr("&File")), bar.addMenu(self.tr("&Edit"))
        self.view, self.plan = bar.addMenu(self.tr("&View")), bar.addMenu(self.tr("&Plan"))
        self.chart = bar.addMenu(self.tr("Ch&art"))
        self.compare, self.help = bar.addMenu(self.tr("&Compare")), bar.addMenu(self.tr("&Help"))
        self._recent = QMenu(self.tr("Open &recent"), self.file)
        self._recent.aboutToShow.connect(self._list_recent)
        # What only makes sense with a shop open. A group, so that each action keeps its own state too.
        self._for_shops = QActionGroup(self)
        self._for_shops.setExclusive(False)

        quit_action = self._action(self.tr("&Quit"), window.close, Keys.Quit)
        quit_action.setMenuRole(QAction.MenuRole.QuitRole)
        _add(
            self.file,
            [
                self._action(self.tr("&New shop"), document.new, Keys.New),
                self._action(self.tr("&Open…"), document.choose, Keys.Open),
                self._recent.menuAction(),
                self._action(self.tr("&Import, choosing the columns…"), partial(document.choose, review=True)),
                self._action(self.tr("New workbook &template…"), window.save_template),
            ],
        )
        self._file_end = self.file.addSeparator()
        self.file.addAction(quit_action)
        self._view_end = self.view.addMenu(self._appearance())
        about = self._action(self.tr("&About Shop Planner"), self._about)
        about.setMenuRole(QAction.MenuRole.AboutRole)
        _add(self.help, [self._action(self.tr("User &guide"), window.show_help, Keys.HelpContents), about])
        self.set_shop_open(False)

    def set_shop_open(self, is_open: bool) -> None:
        self._for_shops.setEnabled(is_open)
        for menu in (self.edit, self.plan, self.chart, self.compare):
            menu.menuAction().setEnabled(is_open)

    def complete(self, bench: "Workbench") -> None:
        from planner.gui.importing.flow import update_orders
        from planner.gui.output import output_actions
        from planner.gui.replan.actions import replan_actions

        window, document, workspace = self._window, self._window.document, self._window.workspace
        outputs = output_actions(workspace, window)
        files = [
            None,
            self._action(self.tr("&Update orders from a file…"), lambda: update_orders(workspace, window)),
            None,
            self._action(self.tr("&Save"), document.save, Keys.Save),
            self._action(self.tr("Save &as…"), document.save_as, Keys.SaveAs, "Ctrl+Shift+S"),
            None,
            *outputs,
            None,
            self._action(self.tr("&Close"), window.close_shop, Keys.Close),
        ]
        page = bench.plan_page
        views = [
            *(
                self._action(menu_text(bench.pages[key].title), partial(bench.show_page, key), f"Ctrl+{number}")
                for number, key in enumerate(list(bench.pages)[:7], 1)
            ),
            self._action(self.tr("&Next page"), partial(bench.turn_pages, 1), "Ctrl+PgDown"),
            self._action(self.tr("&Previous page"), partial(bench.turn_pages, -1), "Ctrl+PgUp"),
            self._action(self.tr("Ne&xt part of the window"), window.focus_next_part, "F6"),
            None,
            self._action(
                self.tr("Show or hide the &details under the chart"), lambda: page.set_open(not page.is_open), "F9"
            ),
            None,
        ]
        _add(self.chart, page.chart.menu_actions())
        _add(self.file, files, self._file_end)
        _add(self.view, views, self._view_end)
        for action in filter(None, (*files, *views)):
            self._for_shops.addAction(action)

        undo = workspace.undo_stack.createUndoAction(self, self.tr("&Undo"))
        redo = workspace.undo_stack.createRedoAction(self, self.tr("&Redo"))
        undo.setShortcuts(Keys.Undo)
        redo.setShortcuts(list(dict.fromkeys([*QKeySequence.keyBindings(Keys.Redo), QKeySequence("Ctrl+Y")])))
        _add(self.edit, [undo, redo, None, bench.problems.next_action, None])
        self.edit.aboutToShow.connect(lambda: self._offer_table_actions(bench))
        runs = [bench.bar.start_action, bench.bar.stop_action]
        _add(self.plan, [*runs, None, *replan_actions(workspace, window)])
        _add(self.compare, bench.compare.menu_actions())
        tools = {"export_excel": self.tr("Export"), "print": self.tr("Print")}
        for action in filter(None, outputs):
            if action.objectName() in tools:
                bench.add_tool(action, tools[action.objectName()])
        for menu in (self.file, self.plan, self.compare):
            menu.aboutToShow.connect(bench.finish_typing)

    def _action(self, text: str, run: Callable[[], object], *keys: QKeySequence.StandardKey | str) -> QAction:
        """With the first of the keys that this platform knows."""
        action = QAction(text, self)
        action.setShortcut(next((found for key in keys if not (found := QKeySequence(key)).isEmpty()), QKeySequence()))
        action.triggered.connect(lambda: run())
        return action

    def _offer_table_actions(self, bench: "Workbench") -> None:
        for action in self.edit.actions()[5:]:
            self.edit.removeAction(action)
        if table := bench.table:
            self.edit.addActions([action for action in table.view.actions() if action.text()])

    def _list_recent(self) -> None:
        self._recent.clear()
        for path in preferences.recent_files():
            self._recent.addAction(menu_text(str(path)), partial(self._window.document.open, path))
        if self._recent.isEmpty():
            self._recent.addAction(self.tr("No files yet")).setEnabled(False)

    def _appearance(self) -> QMenu:
        menu, group = QMenu(self.tr("&Appearance"), self.view), QActionGroup(self)
        choices = {"system": self.tr("Follow the &system"), "light": self.tr("&Light"), "dark": self.tr("&Dark")}
        for choice, text in choices.items():
            action = group.addAction(self._action(text, partial(self._set_theme, choice)))
            action.setCheckable(True)
            action.setChecked(choice == preferences.text("theme", "system"))
        menu.addActions(group.actions())
        return menu

    @staticmethod
    def _set_theme(choice: str) -> None:
        preferences.store("theme", choice)
        theme.apply(choice)

    def _about(self) -> None:
        text = self.tr("A production planner for the shop floor. Version {0}.\n\nErrors are logged in {1}.")
        messages.inform(self._window, "Shop Planner", text.format(version(), log_file()))
