"""The open project, its undo stack and the selection. Every pane reads this and changes it through this."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from PySide6.QtCore import QObject, QThread, QTimer, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from planner.gui.tasks import Task
from planner.schedule.project import Project, Scenario
from planner.schedule.result import BY_HAND, Result
from planner.schedule.schedule import Schedule
from planner.shop.build import validate
from planner.shop.editing import with_plan_start
from planner.shop.model import Shop
from planner.shop.problems import Problem, Refusal
from planner.shop.tables import ShopData

Checked = tuple[Shop | None, tuple[Problem, ...], Result | None]
_MANY_ROWS = 500


class Workspace(QObject):
    opened = Signal()  # another project has taken the place of the last
    data_changed = Signal()  # at once, after an edit, an undo or a change of scenario
    checked = Signal()  # `shop` and `problems` have caught up with the data
    plan_changed = Signal()  # the plan in the chart
    results_changed = Signal()  # the results or the scenarios
    selection_changed = Signal()
    said = Signal(str)  # a line for the status bar
    cell_wanted = Signal(str, int, int)  # show this table, row and column
    chart_wanted = Signal()  # bring the chart to the front
    optimise_wanted = Signal(object)  # None, or the names of the only jobs that may move

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.undo_stack = QUndoStack(self)
        self.project = Project()
        self.shop: Shop | None = None  # None while the data is wrong or being checked
        self.problems: tuple[Problem, ...] = ()
        self.selected_jobs: tuple[str, ...] = ()
        self.selected_step: tuple[str, str] | None = None  # a key of Shop.step_index
        self.earlier: Result | None = None  # the plan that the chart showed before the last change
        self._tasks: set[Task] = set()
        self._check: Task | None = None
        self._closed = False

    @property
    def scenario(self) -> Scenario:
        return self.project.scenario

    @property
    def data(self) -> ShopData:
        return self.scenario.data

    @property
    def shown(self) -> Result | None:
        return self.scenario.shown

    @property
    def plan(self) -> Schedule | None:
        """The plan in the chart, if it fits today's data and so can be changed by hand."""
        return self.shown.schedule if self.shown and not self.scenario.is_outdated(self.shown) else None

    @property
    def checking(self) -> bool:
        return self._check is not None

    @property
    def busy(self) -> bool:
        return bool(self._tasks)

    def open(self, project: Project) -> None:
        for task in self._tasks:
            task.abandon()
        self._check = None
        self.undo_stack.clear()
        self.undo_stack.setClean()  # clearing an empty stack does nothing, and recovered work leaves it unsaved
        self.select(())
        self._become(project, afresh=True)
        self.opened.emit()

    def commit(self, text: str, project: Project) -> None:
        """Make a change that can be undone; `text` names it in the Edit menu."""
        self.undo_stack.push(_Change(self, text, project))

    def edit(self, text: str, data: ShopData) -> None:
        """Change the data. The plan in the chart is then re-timed to fit, in the same order."""
        if data != self.data:
            dated = with_plan_start(data)
            self.commit(text, self.project.changed(data=dated))
            if dated is not data:
                self.said.emit(self.tr("The plan starts now. You can change Plan start under Settings."))

    def adjust(self, text: str, plan: Schedule) -> None:
        """Show a plan changed by hand, and take over the data of its shop, which holds any new pin."""
        scenario = replace(self.scenario, data=plan.shop.data).with_result(self._by_hand(plan))
        self.commit(text, self.project.with_scenario(scenario))

    def add_result(self, text: str, result: Result, show: bool = True) -> None:
        self.commit(text, self.project.with_scenario(self.scenario.with_result(result, show)))

    def show(self, result: Result) -> None:
        """Put a result in the chart, re-timed if the data has changed since."""
        if result is not self.shown:
            self.commit(self.tr("Show {0}").format(result.title), self.project.changed(shown=result))

    def seed(self, result: Result) -> None:
        """Show a first plan for a project that has none. This is no change to undo or to save."""
        self._become(self.project.with_scenario(self.scenario.with_result(result)))

    def select(self, jobs: tuple[str, ...], step: tuple[str, str] | None = None) -> None:
        if (jobs, step) != (self.selected_jobs, self.selected_step):
            self.selected_jobs, self.selected_step = jobs, step
            self.selection_changed.emit()

    def start(
        self,
        work: Callable[[Task], Any],
        done: Callable[[Any], None],
        refused: Callable[[Refusal], None] | None = None,
        progress: Callable[[Any], None] | None = None,
    ) -> Task:
        """Start a `Task`. It is abandoned when another project opens or the window closes."""
        task = Task(self, work, done, refused, progress)
        self._tasks.add(task)
        task.finished.connect(self._forget_task)
        # From the event loop, so that the caller can still connect to a task that ends at once.
        QTimer.singleShot(0, task, lambda: None if self._closed else task.start())
        return task

    def close(self) -> None:
        """End every task, so that no thread outlives the window."""
        self._closed = True
        for task in self._tasks:
            task.abandon()
        for task in self._tasks:
            task.wait()

    def _forget_task(self) -> None:
        task = self.sender()
        assert isinstance(task, Task)
        task.wait()
        self._tasks.discard(task)
        task.setParent(None)

    def _by_hand(self, plan: Schedule) -> Result:
        return Result(BY_HAND, self.tr("Adjusted plan"), plan, plan.shop.objective)

    def _become(self, project: Project, afresh: bool = False) -> None:
        old, self.project = self.project, project
        new_data = afresh or self.data is not old.scenario.data
        if afresh or project.active != old.active:
            self.earlier = None
        elif new_data or self.shown is not old.scenario.shown:
            self.earlier = old.scenario.shown
        if new_data:
            self.shop = self.plan.shop if self.plan else None
            self.problems = self.shop.notes if self.shop else ()
        if self.shop is None or (self.shown and not self.plan):
            self._start_check()
        if new_data:
            self.data_changed.emit()
        if new_data and self.shop:
            self.checked.emit()
        if afresh or self.shown is not old.scenario.shown:
            self.plan_changed.emit()
        self.results_changed.emit()

    def _start_check(self) -> None:
        # One at a time: when it ends on older data, it starts again on the latest.
        if self._check is None:
            scenario = self.scenario
            self._check = self.start(lambda _: self._examine(scenario), lambda found: self._conclude(scenario, found))
            self._check.finished.connect(self._release_check)

    def _release_check(self) -> None:
        if self.sender() is self._check:  # it failed unexpectedly; later edits must still be checked
            self._check = None

    def _examine(self, scenario: Scenario) -> Checked:
        """Off the GUI thread: build the shop, and carry the shown plan over to it."""
        if sum(len(table.rows) for table in scenario.data.tables) > _MANY_ROWS:
            QThread.msleep(100)  # Python runs one thread at a time: let the edit be painted first
        shop, problems = validate(scenario.data)
        shown = scenario.shown
        if shop is None or not (shown or shop.pins):
            return shop, problems, shown
        from planner.solve.retime import carry_over, pin_notes  # numba loads slowly; keep it off the start-up

        try:
            if shown and scenario.is_outdated(shown):
                shown = self._by_hand(carry_over(shown.schedule, shop))
            problems += pin_notes(shop, shown.schedule if shown else None)
        except Refusal as refusal:
            return None, refusal.problems + problems, scenario.shown
        return shop, problems, shown

    def _conclude(self, scenario: Scenario, found: Checked) -> None:
        self._check = None
        if scenario.data is not self.data or scenario.shown is not self.shown:
            self._start_check()
            return
        self.shop, self.problems, shown = found
        if shown is not self.shown:
            # The re-timing belongs to the edit that caused it, so it is no step of its own to undo.
            self._tell_of_late_jobs(shown)
            self.project = self.project.changed(shown=shown)
            self.plan_changed.emit()
            self.results_changed.emit()
        self.checked.emit()

    def _tell_of_late_jobs(self, new: Result | None) -> None:
        """Held in its old order, a plan can suffer far more from a change than it need."""
        if self.shown and new:
            before, after = (round(result.schedule.measures["late-jobs"]) for result in (self.shown, new))
            if after > before:
                text = self.tr("Late jobs: {0} → {1}, with all work in its old order. Optimise to plan round this.")
                self.said.emit(text.format(before, after))


class _Change(QUndoCommand):
    def __init__(self, workspace: Workspace, text: str, project: Project) -> None:
        super().__init__(text)
        self._workspace, self._other = workspace, project

    def redo(self) -> None:
        project, self._other = self._other, self._workspace.project
        self._workspace._become(project)

    def undo(self) -> None:
        self.redo()
