"""A shop without a plan gets one at once: its current plan, or else its jobs by due date."""

from PySide6.QtCore import QObject

from planner.gui.workspace import Workspace
from planner.schedule.result import Result
from planner.shop.model import Shop


class FirstPlan(QObject):
    def __init__(self, workspace: Workspace, parent: QObject) -> None:
        super().__init__(parent)
        self._workspace = workspace
        self._tried: Shop | None = None
        workspace.checked.connect(self._make)
        workspace.plan_changed.connect(self._make)

    def _make(self) -> None:
        workspace, shop = self._workspace, self._workspace.shop
        if shop is None or workspace.shown or shop is self._tried:
            return
        self._tried = shop

        def work(_: object) -> Result:
            from planner.solve.solver import solve

            return solve(shop, "current" if shop.current else "edd")

        workspace.start(work, self._show, lambda refusal: workspace.said.emit(str(refusal)))

    def _show(self, result: Result) -> None:
        workspace = self._workspace
        if workspace.shown is None and result.schedule.shop is workspace.shop:
            self._tried = None  # an undo may take the plan away again
            workspace.seed(result)
