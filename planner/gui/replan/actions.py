"""The Replan menu."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QWidget

from planner.gui.replan.baseline import FreezeDialog, adopt, unpin_all
from planner.gui.replan.capacity import DowntimeDialog, OvertimeDialog
from planner.gui.replan.forms import Form
from planner.gui.replan.progress import ReplanFromDialog, record_progress
from planner.gui.replan.promise import PromiseDialog
from planner.gui.workspace import Workspace


def replan_actions(workspace: Workspace, parent: QWidget) -> list[QAction | None]:
    """In the order of a day's work. None stands for a separator."""
    return _ReplanMenu(workspace, parent).actions


class _ReplanMenu(QObject):
    def __init__(self, workspace: Workspace, window: QWidget) -> None:
        super().__init__(window)
        self._workspace, self._window = workspace, window
        self._needs: dict[QAction, str] = {}
        add, ask = self._add, self._dialog
        self.actions: list[QAction | None] = [
            add(self.tr("&Everything went as planned until…"), ask(ReplanFromDialog, went_as_planned=True), "plan"),
            add(self.tr("Record &progress…"), partial(record_progress, workspace, window), keys="Ctrl+R"),
            add(self.tr("Replan &from…"), ask(ReplanFromDialog, went_as_planned=False)),
            None,
            add(self.tr("Record a &breakdown…"), ask(DowntimeDialog), keys="Ctrl+B"),
            add(self.tr("Record &leave or a holiday…"), ask(DowntimeDialog, leave=True)),
            add(self.tr("Add &overtime…"), ask(OvertimeDialog)),
            None,
            add(self.tr("Promise a &date…"), ask(PromiseDialog), keys="Ctrl+Shift+D"),
            add(self.tr("Add a &rush order…"), ask(PromiseDialog, rush=True)),
            None,
            add(self.tr("Free&ze the next hours…"), ask(FreezeDialog), "plan"),
            add(self.tr("&Unpin all"), partial(unpin_all, workspace), "pins"),
            add(self.tr("&Adopt as current plan"), partial(adopt, workspace, window), "plan", "Ctrl+Shift+A"),
        ]
        for signal in (workspace.data_changed, workspace.checked, workspace.plan_changed):
            signal.connect(self._enable)
        self._enable()

    def _dialog(self, kind: Callable[..., Form], **options: bool) -> Callable[[], None]:
        return lambda: kind(self._workspace, self._window, **options).open()

    def _add(self, text: str, run: Callable[[], None], needs: str = "shop", keys: str = "") -> QAction:
        action = QAction(text, self._window)
        action.setShortcut(QKeySequence(keys))
        action.triggered.connect(lambda: run())
        self._needs[action] = needs
        return action

    def _enable(self) -> None:
        shop, plan = self._workspace.shop, self._workspace.plan
        has = {"shop": shop, "plan": shop and plan, "pins": shop and shop.pins}
        for action, needs in self._needs.items():
            action.setEnabled(bool(has[needs]))
