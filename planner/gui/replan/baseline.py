"""Commands that fix a plan: adopt it, freeze its near future, and let it go again."""

from collections.abc import Callable
from dataclasses import replace

from PySide6.QtCore import QCoreApplication
from PySide6.QtWidgets import QWidget

from planner.gui import messages
from planner.gui.replan.forms import Form
from planner.gui.tasks import Task
from planner.gui.widgets import NumberField, label
from planner.gui.workspace import Workspace
from planner.report import formats
from planner.schedule.changes import ADOPTED
from planner.schedule.comparison import CURRENT
from planner.schedule.replanning import adopted, frozen, steps_to_freeze, without_pins
from planner.schedule.result import Result
from planner.schedule.schedule import Schedule
from planner.shop.limits import MAX_SECONDS
from planner.shop.problems import Refusal
from planner.shop.tables import ShopData


def adopt(workspace: Workspace, parent: QWidget) -> None:
    """Write the plan into Current plan, and keep it whole among the results, to measure later changes against."""

    def keep(plan: Schedule) -> None:
        scenario, shop = workspace.scenario, plan.shop
        assert scenario.shown is not None
        # The other results stay true, unless adopting has moved a pin that events had overtaken.
        same_rules = not scenario.shown.schedule.overtaken_pins
        results = tuple(
            replace(result, schedule=replace(result.schedule, shop=shop))
            if same_rules and not scenario.is_outdated(result)
            else result
            for result in scenario.results
            if result.method != CURRENT
        )
        baseline = Result(ADOPTED, QCoreApplication.translate("Replan", "Adopted plan"), plan, shop.objective)
        scenario = replace(scenario, data=shop.data, results=results).with_result(baseline)
        text = QCoreApplication.translate("Replan", "Adopt as current plan")
        workspace.commit(text, workspace.project.with_scenario(scenario))
        said = QCoreApplication.translate("Replan", "This is now the current plan. Changes are measured against it.")
        workspace.said.emit(said)

    _rewrite_current_plan(workspace, parent, adopted, keep)


def unpin_all(workspace: Workspace) -> None:
    if shop := workspace.shop:
        workspace.edit(QCoreApplication.translate("Replan", "Unpin all"), without_pins(shop, shop.pins))


class FreezeDialog(Form):
    def __init__(self, workspace: Workspace, parent: QWidget) -> None:
        title = QCoreApplication.translate("Replan", "Freeze the near future")
        intro = QCoreApplication.translate(
            "Replan", "Pinned steps keep their machine, worker and start when you optimise."
        )
        super().__init__(workspace, parent, title, intro)
        self._unit, name = (3600, self.tr("h")) if self.shop.start else (self.shop.unit, formats.unit(self.shop))
        self.length = NumberField(decimals=1, maximum=MAX_SECONDS / self._unit, suffix=f" {name}")
        self.length.setValue(24 if self.shop.start else 8)
        self.effect, self._window = label(wrap=True), parent
        self.form.addRow(self.tr("&Freeze the next"), self.length)
        self.form.addRow(self.effect)
        self.length.valueChanged.connect(self._show_effect)
        self.length.selectAll()
        self._show_effect()

    def apply(self) -> None:
        workspace, seconds = self.workspace, self._seconds()
        if workspace.plan is None or not steps_to_freeze(workspace.plan, seconds):
            raise Refusal(self.tr("No step starts in that time."))
        text = self.tr("Freeze until {0}").format(formats.moment(self.shop, self.shop.now + seconds))
        done = self.tr("Pinned steps: {0}. Plan › Unpin all releases them.")

        def keep(plan: Schedule) -> None:
            workspace.adjust(text, plan)
            workspace.said.emit(done.format(len(plan.shop.pins)))

        _rewrite_current_plan(workspace, self._window, lambda plan: frozen(plan, seconds), keep)

    def _seconds(self) -> int:
        return round(self.length.value() * self._unit)

    def _show_effect(self) -> None:
        shop, steps = self.shop, steps_to_freeze(self.plan, self._seconds()) if self.plan else []
        moments = (formats.moment(shop, moment) for moment in (shop.now, shop.now + self._seconds()))
        self.effect.setText(self.tr("From {0} until {1}.\nSteps to pin: {2}.").format(*moments, len(steps)))


def _rewrite_current_plan(
    workspace: Workspace, parent: QWidget, edit: Callable[[Schedule], ShopData], keep: Callable[[Schedule], None]
) -> None:
    """Make an edit that leaves every step where it is, and hand `keep` the same plan for the new data."""
    plan = workspace.plan
    if plan is None:
        return

    def work(_: Task) -> Schedule:
        from planner.solve.retime import repinned
        from planner.solve.timing import checked

        return checked(replace(plan, shop=repinned(plan.shop, edit(plan))))

    def done(new: Schedule) -> None:
        if workspace.plan is plan:
            keep(new)
        else:
            workspace.said.emit(QCoreApplication.translate("Replan", "The plan changed meanwhile. Please try again."))

    title = QCoreApplication.translate("Replan", "The current plan cannot be changed")
    workspace.start(work, done, lambda refusal: messages.show_refusal(parent, title, refusal))
