"""The chart, over a drawer with what belongs beside it."""

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QSplitter, QTabWidget, QWidget

from planner.gui import preferences
from planner.gui.chart.pane import ChartPane
from planner.gui.insight.deliveries import DeliveriesPane
from planner.gui.insight.why_late import WhyLatePane
from planner.gui.optimise.convergence import ConvergencePane
from planner.gui.optimise.runner import Runner
from planner.gui.tables.pane import TablePane
from planner.gui.widgets import button, padded, scrolling
from planner.gui.workspace import Workspace
from planner.schedule.schedule import Schedule
from planner.shop.columns import JOBS
from planner.solve.run import Progress

_PREVIEW_EVERY = 300  # milliseconds; a chart that changes faster only flickers
_ROOMY = 600  # pixels of height
_UNLIMITED = 16_777_215


class PlanPage(QSplitter):
    def __init__(self, workspace: Workspace, runner: Runner) -> None:
        super().__init__(Qt.Orientation.Vertical, childrenCollapsible=False)
        self._workspace, self._runner = workspace, runner
        self._best: Schedule | None = None
        self._scenario = ""
        self.chart = ChartPane(workspace)
        self.jobs = TablePane(workspace, JOBS.name, tools=False)
        self.deliveries, self.why_late = DeliveriesPane(workspace), WhyLatePane(workspace)
        self.convergence = ConvergencePane(workspace, runner)
        self.drawer = QTabWidget()
        for page, title in (
            (padded(self.jobs, 12, 6), self.tr("Jobs")),
            (self.deliveries, self.tr("Deliveries")),
            (self.why_late, self.tr("Why late?")),
            (self.convergence, self.tr("Optimiser")),
        ):
            self.drawer.addTab(page, title)
        self._fold = button("", lambda: self.set_open(not self.is_open), "quiet")
        self.drawer.setCornerWidget(self._fold)
        self.addWidget(scrolling(self.chart))
        self.addWidget(self.drawer)
        self.setStretchFactor(0, 1)
        self.setFocusProxy(self.chart)
        self._height = preferences.number("drawer/height", 170)
        self.is_open = True
        roomy = self.screen().availableSize().height() >= _ROOMY
        self.set_open(roomy and preferences.text("drawer/state", "open") == "open")

        self._preview = QTimer(self, singleShot=True, interval=_PREVIEW_EVERY)
        self._preview.timeout.connect(self._show_best)
        self.drawer.tabBarClicked.connect(lambda: self.set_open(True))
        self.drawer.currentChanged.connect(lambda: self.set_open(True))
        self.splitterMoved.connect(self._remember_height)
        self.chart.why_wanted.connect(lambda: self.bring_up(self.why_late))
        runner.started.connect(self._begin_run)
        runner.progressed.connect(self._note_best)
        runner.state_changed.connect(self._show_best)
        workspace.results_changed.connect(self._show_best)
        workspace.opened.connect(self._start_afresh)

    def bring_up(self, pane: QWidget) -> None:
        pages = map(self.drawer.widget, range(self.drawer.count()))
        self.drawer.setCurrentIndex(next(at for at, page in enumerate(pages) if page and page.isAncestorOf(pane)))
        self.set_open(True)
        self._workspace.chart_wanted.emit()

    def set_open(self, wanted: bool) -> None:
        changed = wanted != self.is_open or not self._fold.text()
        if changed:
            self.is_open, tabs = wanted, self.drawer.tabBar().sizeHint().height()
            self._fold.setText(self.tr("Hide") if wanted else self.tr("Show"))
            self.drawer.setMinimumHeight(tabs + 60 * wanted)
            self.drawer.setMaximumHeight(_UNLIMITED if wanted else tabs)
            height = self._height if wanted else tabs
            self.setSizes([max(1, self.height() - self.handleWidth() - height), height])
            preferences.store("drawer/state", "open" if wanted else "folded")

    def _remember_height(self) -> None:
        if self.is_open:
            self._height = self.sizes()[1]
            preferences.store("drawer/height", self._height)

    def _start_afresh(self) -> None:
        self.drawer.blockSignals(True)
        self.drawer.setCurrentIndex(0)
        self.drawer.blockSignals(False)

    def _begin_run(self) -> None:
        self._scenario = self._workspace.scenario.name
        if self.is_open or self.window().height() >= _ROOMY:
            self.bring_up(self.convergence)
        else:  # the drawer would leave no room for the chart
            self._workspace.chart_wanted.emit()

    def _note_best(self, progress: Progress) -> None:
        if progress.best:
            self._best = progress.best
            if not self._preview.isActive():
                self._preview.start()

    def _show_best(self) -> None:
        if self._best:
            self._best = self._best if self._runner.running else None
            self.chart.show_preview(self._best if self._workspace.scenario.name == self._scenario else None)
