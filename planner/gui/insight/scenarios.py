"""What if: named scenarios, side by side."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QHBoxLayout, QInputDialog, QProgressBar, QSpinBox, QStackedLayout, QVBoxLayout, QWidget

from planner.gui import messages
from planner.gui.insight.changes import Rows
from planner.gui.insight.lazy import LazyPane
from planner.gui.insight.scenario_picker import switch_scenario
from planner.gui.insight.scenario_tables import delivery_columns, measure_rows, plan_of
from planner.gui.replan.capacity import DowntimeDialog, OvertimeDialog, SkillDialog
from planner.gui.replan.forms import Form, Trial
from planner.gui.replan.promise import PromiseDialog
from planner.gui.tasks import Task
from planner.gui.widgets import EmptyHint, ListTable, button, label
from planner.gui.workspace import Workspace
from planner.schedule import scenarios
from planner.schedule.project import Scenario
from planner.schedule.result import BY_HAND, Result
from planner.schedule.schedule import Schedule
from planner.shop.build import build_shop
from planner.shop.model import Shop
from planner.shop.problems import Refusal
from planner.shop.tables import ShopData

Optimised = list[tuple[Scenario, Result | Refusal]]


class ScenariosPane(LazyPane):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace, workspace.results_changed, workspace.checked)
        self._run: Task | None = None
        self._jobs: list[str] = []
        self.measures, self.deliveries = ListTable(), ListTable(figures=False)
        self.measures.setAccessibleName(self.tr("Scenarios"))
        self.deliveries.setAccessibleName(self.tr("Deliveries that change"))
        self.caption = label(wrap=True)
        self.overtime_button = button(self.tr("An extra Saturday…"), partial(self._ask, OvertimeDialog))
        self.down_button = button(self.tr("A machine down…"), partial(self._ask, DowntimeDialog))
        self.skill_button = button(self.tr("Another skill…"), partial(self._ask, SkillDialog))
        self.rush_button = button(self.tr("A rush order…"), partial(self._ask, partial(PromiseDialog, rush=True)))
        self.copy_button = button(self.tr("Something else…"), self._copy)
        self.copy_button.setToolTip(
            self.tr("Copy the scenario that you are editing, and change its tables as you like.")
        )
        self.edit_button = button(self.tr("Switch to it"), lambda: switch_scenario(workspace, self._chosen()))
        self.rename_button = button(self.tr("Rename…"), self._rename)
        self.promote_button = button(self.tr("Put first"), self._promote)
        self.promote_button.setToolTip(self.tr("The first scenario is the real plan; the others are compared with it."))
        self.delete_button = button(self.tr("Delete"), self._delete)
        self.optimise_button = button(self.tr("Optimise all"), self._optimise_or_stop, "primary")
        self.seconds, self.bar = QSpinBox(minimum=1, maximum=3600, value=10, suffix=self.tr(" s each")), QProgressBar()
        self.seconds.setAccessibleName(self.tr("Seconds for each scenario"))
        self._lay_out()
        self.measures.row_chosen.connect(self._enable)
        self.measures.row_activated.connect(lambda row: switch_scenario(workspace, row))
        self.deliveries.row_chosen.connect(lambda row: workspace.select((self._jobs[row],)))

    def _lay_out(self) -> None:
        starts, tools, page = QHBoxLayout(), QHBoxLayout(), QWidget()
        starts.addWidget(label(self.tr("What if"), "heading"))
        for start in (self.overtime_button, self.down_button, self.skill_button, self.rush_button, self.copy_button):
            starts.addWidget(start)
        starts.addStretch()
        for tool in (self.edit_button, self.rename_button, self.promote_button, self.delete_button):
            tools.addWidget(tool)
        tools.addStretch()
        for widget in (self.bar, self.seconds, self.optimise_button):
            tools.addWidget(widget)
        self.bar.hide()
        inner = QVBoxLayout(page)
        inner.setContentsMargins(0, 0, 0, 0)
        inner.addWidget(self.measures)
        inner.addLayout(tools)
        inner.addWidget(self.caption)
        inner.addWidget(self.deliveries, 1)
        text = self.tr("Choose a question above. It is tried on a copy of the shop, so your plan stays as it is.")
        self._pages = QStackedLayout()
        self._pages.addWidget(EmptyHint(self.tr("No scenarios yet"), text))
        self._pages.addWidget(page)
        layout = QVBoxLayout(self)
        layout.addLayout(starts)
        layout.addLayout(self._pages, 1)

    def refresh(self) -> None:
        project = self.workspace.project
        shop = first.shop if (first := plan_of(project.scenarios[0])) else self.workspace.shop
        self.overtime_button.setEnabled(
            bool(shop and not all(h.shifts.always_open for h in shop.machines + shop.workers))
        )
        self.skill_button.setEnabled(bool(shop and shop.has_skills))
        self.down_button.setEnabled(shop is not None)
        self.rush_button.setEnabled(shop is not None)
        self._pages.setCurrentIndex(len(project.scenarios) > 1)
        if len(project.scenarios) > 1:
            self.measures.set_rows(*measure_rows(project))
            rows = min(6, len(project.scenarios)) * self.measures.verticalHeader().defaultSectionSize()
            self.measures.setFixedHeight(rows + self.measures.horizontalHeader().sizeHint().height() + 20)
            self.measures.choose_row(project.active)
            self.compute(lambda: delivery_columns(project), self._show_deliveries)

    def _show_deliveries(self, table: Rows) -> None:
        self._jobs = [row[0] for row in table[1]]
        self.deliveries.set_rows(*table)
        listed = self.workspace.project.scenarios
        text = self.tr("Deliveries that differ from “{0}”: {1}.").format(listed[0].name, len(self._jobs))
        if not all(plan_of(each) and each.shown and each.shown.method == "optimise" for each in listed):
            text += " " + self.tr("For a fair comparison, optimise all scenarios.")
        self.caption.setText(text if table[0] else self.tr("Optimise all to compare them."))

    def _chosen(self) -> int:
        return self.measures.current_row() or 0

    def _enable(self) -> None:
        self.edit_button.setEnabled(self._chosen() != self.workspace.project.active)
        self.promote_button.setEnabled(self._chosen() > 0)

    def _ask(self, dialog: Callable[..., Form]) -> None:
        """Each question is put to the first scenario, so that its answer does not depend on an earlier one."""
        first = self.workspace.project.scenarios[0]
        plan = plan_of(first)

        def ask(shop: Shop) -> None:
            dialog(self.workspace, self, Trial(shop, plan, partial(self._add, 0))).open()

        if plan:
            ask(plan.shop)
        else:
            self.workspace.start(lambda _: build_shop(first.data), ask, partial(self._show_refusal, first))

    def _show_refusal(self, scenario: Scenario, refusal: Refusal) -> None:
        messages.show_refusal(self, self.tr("“{0}” cannot be planned").format(scenario.name), refusal)

    def _add(self, source: int, name: str, made: ShopData | Schedule) -> None:
        project = scenarios.with_copy(self.workspace.project, source, name)
        if isinstance(made, Schedule):
            result = Result(BY_HAND, self.tr("Adjusted plan"), made, made.shop.objective)
            project = project.changed(data=made.shop.data, shown=result)
        else:
            project = project.changed(data=made)
        self.workspace.commit(self.tr("New scenario"), project)
        self.workspace.said.emit(self.tr("You are now editing the scenario “{0}”.").format(project.scenario.name))

    def _ask_name(self, title: str, name: str, done: Callable[[str], None]) -> None:
        dialog = QInputDialog(self)
        dialog.setWindowTitle(title)
        dialog.setLabelText(self.tr("Name of the scenario:"))
        dialog.setTextValue(name)
        dialog.textValueSelected.connect(lambda typed: done(" ".join(typed.split()) or name))
        dialog.finished.connect(dialog.deleteLater)
        dialog.open()

    def _copy(self) -> None:
        project, data = self.workspace.project, self.workspace.data
        name = scenarios.free_name(project, self.tr("What if"))
        self._ask_name(self.tr("New scenario"), name, lambda name: self._add(project.active, name, data))

    def _rename(self) -> None:
        index = self._chosen()

        def rename(name: str) -> None:
            self.workspace.commit(self.tr("Rename scenario"), scenarios.renamed(self.workspace.project, index, name))

        self._ask_name(self.tr("Rename scenario"), self.workspace.project.scenarios[index].name, rename)

    def _promote(self) -> None:
        self.workspace.commit(self.tr("Put scenario first"), scenarios.promoted(self.workspace.project, self._chosen()))

    def _delete(self) -> None:
        project, index = self.workspace.project, self._chosen()
        title = self.tr("Delete “{0}”?").format(project.scenarios[index].name)
        if messages.ask(self, title, self.tr("Its data and plans go with it."), [self.tr("Delete")]) is not None:
            self.workspace.commit(self.tr("Delete scenario"), scenarios.without(self.workspace.project, index))

    def _optimise_or_stop(self) -> None:
        if self._run:
            self._run.stop()
            return
        work = partial(_optimise, self.workspace.project.scenarios, self.seconds.value())
        self._run = self.workspace.start(work, self._keep_results, progress=self.bar.setValue)
        self._run.finished.connect(self._run_ended)
        self.optimise_button.setText(self.tr("Stop"))
        self.bar.setValue(0)
        self.bar.show()

    def _run_ended(self) -> None:
        self._run = None
        self.optimise_button.setText(self.tr("Optimise all"))
        self.bar.hide()

    def _keep_results(self, found: Optimised) -> None:
        project, kept = self.workspace.project, []
        for scenario in project.scenarios:
            # It may have been renamed or edited during the run; then its data, or else its name, identifies it.
            matches = [(old, made) for old, made in found if old.data is scenario.data or old.name == scenario.name]
            old, made = max(matches, key=lambda match: match[0].name == scenario.name, default=(scenario, None))
            kept.append(scenario.with_result(made, old.data is scenario.data) if isinstance(made, Result) else scenario)
        if any(isinstance(made, Result) for _, made in found):
            self.workspace.commit(self.tr("Optimise all scenarios"), replace(project, scenarios=tuple(kept)))
        for scenario, made in found:
            if isinstance(made, Refusal):
                self._show_refusal(scenario, made)


def _optimise(listed: tuple[Scenario, ...], seconds: int, task: Task) -> Optimised:
    from planner.solve.solver import solve

    found: Optimised = []
    for scenario in listed:
        if task.stopping():
            break
        plan = plan_of(scenario)
        try:
            result = solve(
                plan.shop if plan else build_shop(scenario.data),
                time_limit=seconds,
                start=plan,
                on_progress=lambda progress: task.report(round(100 * (len(found) + progress.fraction) / len(listed))),
                stop=task.stopping,
            )
            found.append((scenario, result))
        except Refusal as refusal:
            found.append((scenario, refusal))
    return found
