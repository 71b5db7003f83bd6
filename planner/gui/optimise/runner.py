"""A run of the optimiser, off the GUI thread and on a snapshot of the data."""

from collections.abc import Collection
from dataclasses import replace

from PySide6.QtCore import QObject, Signal

from planner.gui.tasks import Task
from planner.gui.workspace import Workspace
from planner.schedule.project import Project
from planner.schedule.result import Result
from planner.shop.problems import Refusal
from planner.solve.run import Progress


class Runner(QObject):
    state_changed = Signal()  # `running` or `stopping`
    started = Signal(object, object)  # the shop, and the plan that it goes on from, or None
    progressed = Signal(object)  # a Progress
    finished = Signal(object)  # the Result
    refused = Signal(object)  # a Refusal
    blocked = Signal()  # the data has problems

    def __init__(self, workspace: Workspace, parent: QObject) -> None:
        super().__init__(parent)
        self._workspace = workspace
        self.time_limit = 10.0
        self._task: Task | None = None
        self._waiting = False  # for the check of the last edit
        self._only_jobs: Collection[str] | None = None
        self._runs = 0
        workspace.optimise_wanted.connect(self.start)
        workspace.checked.connect(self._go)
        workspace.opened.connect(self._start_afresh)

    @property
    def running(self) -> bool:
        return self._waiting or self._task is not None

    @property
    def stopping(self) -> bool:
        return self._task is not None and self._task.stopping()

    def start(self, only_jobs: Collection[str] | None = None) -> None:
        if self.running:
            self._workspace.said.emit(self.tr("The optimiser is already running."))
            return
        self._waiting, self._only_jobs = True, only_jobs
        self.state_changed.emit()
        self._go()

    def stop(self) -> None:
        """The best plan so far is kept."""
        self._waiting = False
        if self._task:
            self._task.stop()
        self.state_changed.emit()

    def _go(self) -> None:
        workspace = self._workspace
        if not self._waiting or workspace.checking:
            return
        self._waiting = False
        shop, start, only_jobs, limit, seed = (
            workspace.shop,
            workspace.plan,
            self._only_jobs,
            self.time_limit,
            self._runs,
        )
        if shop is None:
            self.state_changed.emit()
            self.blocked.emit()
            return
        shop = start.shop if start else shop
        if only_jobs is None:
            workspace.select(())  # a row left selected in a table would dim the rest of the new plan
        self._runs += 1  # a second run tries other moves than the first

        def work(task: Task) -> Result:
            task.report(Progress(self.tr("Preparing the optimiser"), 0.0, 0.0))
            from planner.solve.solver import solve

            return solve(
                shop,
                time_limit=limit,
                seed=seed,
                start=start,
                only_jobs=only_jobs,
                on_progress=task.report,
                stop=task.stopping,
            )

        project = workspace.project
        self._task = workspace.start(
            work, lambda result: self._keep(result, project), self.refused.emit, self.progressed.emit
        )
        self._task.finished.connect(self._release)
        self.started.emit(shop, start)
        self.state_changed.emit()

    def _keep(self, result: Result, began_on: Project) -> None:
        """The result belongs to the scenario that the run began on, whichever is open now."""
        workspace, project, name = self._workspace, self._workspace.project, began_on.scenario.name
        names = [scenario.name for scenario in project.scenarios]
        if name not in names and len(names) != len(began_on.scenarios):
            self.refused.emit(Refusal(self.tr("The scenario “{0}” was deleted during the run.").format(name)))
            return
        at = names.index(name) if name in names else began_on.active  # it may have been renamed
        scenarios = (*project.scenarios[:at], project.scenarios[at].with_result(result), *project.scenarios[at + 1 :])
        workspace.commit(self.tr("Optimise"), replace(project, scenarios=scenarios))
        self.finished.emit(result)

    def _release(self) -> None:
        if self._task and self._task.isFinished():
            self._task = None
            self.state_changed.emit()

    def _start_afresh(self) -> None:
        self._task, self._waiting, self._runs = None, False, 0
        self.state_changed.emit()
