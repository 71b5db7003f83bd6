"""Asks for the exact moment at which a step is to start."""

from PySide6.QtCore import QCoreApplication
from PySide6.QtWidgets import QWidget

from planner.gui.chart.hand import Hand
from planner.gui.chart.tooltips import step_name
from planner.gui.replan.forms import Form, MomentField
from planner.gui.workspace import Workspace
from planner.schedule.freedom import Move


class StartDialog(Form):
    def __init__(self, workspace: Workspace, parent: QWidget, hand: Hand, step: int) -> None:
        plan = workspace.plan
        assert plan
        intro = QCoreApplication.translate("Chart", "{0} is pinned at this moment, or as soon after as it can run.")
        title = QCoreApplication.translate("Chart", "Start at")
        super().__init__(workspace, parent, title, intro.format(step_name(plan, step)))
        self._hand, self._step = hand, step
        self.start = MomentField(plan.shop, int(plan.start[step]), plan.shop.now)
        self.form.addRow(self.tr("&Start of the run"), self.start)
        self.start.setFocus()

    def apply(self) -> None:
        self._hand.move(Move(self._step, moment=self.start.moment(), pin=True))
