"""The page that plots the plans which no other beats on both of two measures."""

import pyqtgraph as pg
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox, QHeaderView, QSplitter, QStackedWidget, QVBoxLayout, QWidget

from planner.gui.chart.view import GanttView
from planner.gui.compare.page import Page, RunBar, Sheets, is_fresh, named, seconds_box, set_choices
from planner.gui.compare.plot import Plot
from planner.gui.compare.table import column_titles
from planner.gui.tasks import Task
from planner.gui.theme import colour
from planner.gui.widgets import EmptyHint, ListTable, label
from planner.gui.workspace import Workspace
from planner.report.formats import number
from planner.schedule.comparison import comparison
from planner.shop.objective import MEASURES
from planner.solve.run import Progress
from planner.solve.tradeoff import Front, trade_off

_MOST_NUMBERED = 15  # more numbers than this would cover each other


class TradeOffPage(Page):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.front: Front | None = None
        self.first, self.second, self.seconds = QComboBox(), QComboBox(), seconds_box(20, self.tr(" s"))
        for box in (self.first, self.second):
            set_choices(box, {name: measure.title for name, measure in MEASURES.items()})
        self.bar = RunBar(
            workspace,
            self.tr("Find trade-offs"),
            *named(self.tr("between"), self.first),
            *named(self.tr("and"), self.second),
            *named(self.tr("in at most"), self.seconds),
        )
        self.plot, self.list, self.chart = Plot(self.tr("Trade-off curve")), ListTable(), GanttView()
        self.list.setAccessibleName(self.tr("Plans on the curve"))
        self.list.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.verdict = label(wrap=True)
        beside = QVBoxLayout(side := QWidget())
        beside.setContentsMargins(0, 0, 0, 0)
        beside.addWidget(self.verdict)
        beside.addWidget(self.list)
        top, split = QSplitter(), QSplitter(Qt.Orientation.Vertical)
        for splitter, first, second, sizes in (
            (top, self.plot, side, [700, 460]),
            (split, top, self.chart, [350, 230]),
        ):
            splitter.addWidget(first)
            splitter.addWidget(second)
            splitter.setSizes(sizes)
        self._stack = QStackedWidget()
        self._stack.addWidget(
            EmptyHint(
                self.tr("What does one goal cost in another?"),
                self.tr("Choose two measures and press Find trade-offs to see the plans that no other beats on both."),
            )
        )
        self._stack.addWidget(split)
        layout = QVBoxLayout(self)
        layout.addWidget(self.bar)
        layout.addWidget(self._stack, 1)
        self._suggested = False
        self.bar.asked.connect(self.run)
        self.bar.ended.connect(self.refresh)
        self.list.row_chosen.connect(self._choose)
        self.list.row_activated.connect(lambda _: workspace.chart_wanted.emit())
        workspace.opened.connect(self._forget)

    def run(self) -> None:
        shop, seconds = self.workspace.shop, self.seconds.value()
        names = self.first.currentData(), self.second.currentData()
        if shop is None or self.bar.running:
            return
        known = [result.schedule for result in self.workspace.scenario.results if result.schedule.shop is shop]

        def work(task: Task) -> Front:
            def report(progress: Progress, front: Front) -> None:
                task.report((progress, front))

            return trade_off(shop, *names, time_limit=seconds, known=known, on_progress=report, stop=task.stopping)

        self.bar.start(work, self._take, self._hear)

    def sheets(self) -> Sheets:
        if not self.front or not self.front.results:
            return {}
        table = comparison(self.front.results)
        keys, titles = dict.fromkeys([*self.front.measures, *MEASURES]), column_titles(table)
        status = self.tr("Proved") if self.front.proved else self.tr("Best found, not proved")
        rows: list[list[object]] = [[self.tr("Plan"), *(titles[k] for k in keys), self.tr("Status"), *table.machines]]
        for index, row in enumerate(table.rows, 1):
            rows.append([index, *(row.figures[key] for key in keys), status, *map(", ".join, row.sequences.values())])
        return {self.tr("Trade-off"): rows}

    def fill(self) -> None:
        if not self._suggested and (shop := self.workspace.shop):
            self._suggested = True
            aims = (name for rank in shop.objective.ranks for _, name in rank)
            names = dict.fromkeys([*aims, "makespan", "setup-time"])
            for box, name in zip((self.first, self.second), names, strict=False):
                box.setCurrentIndex(box.findData(name))
        front = self.front
        self._stack.setCurrentIndex(bool(front and front.results))
        if front and front.results:
            shown = front.results.index(self.workspace.shown) if self.workspace.shown in front.results else None
            titles = [column_titles(comparison(front.results[:1]))[name] for name in front.measures]
            self._draw(front, titles, shown)
            rows = [
                [index, *((number(value), value) for value in point)] for index, point in enumerate(front.points, 1)
            ]
            self.list.blockSignals(True)
            self.list.set_rows([self.tr("Plan"), *titles], rows)
            if shown is not None:
                self.list.choose_row(shown)
            self.list.blockSignals(False)
            self.chart.set_schedule(front.results[shown or 0].schedule)
            self.verdict.setText(self._verdict(front))

    def _verdict(self, front: Front) -> str:
        if not is_fresh(self.workspace, front.results[0].schedule.shop):
            return self.tr("The data has changed since this curve was made. Press Find trade-offs again.")
        if front.proved and len(front.results) == 1:
            return self.tr("There is no trade-off: it is proved that this plan is the best on both measures.")
        if front.proved:
            return self.tr("Proved: this is the whole curve. Click a point to show its plan.")
        return self.tr("The best found, not proved: better plans may exist. Click a point to show its plan.")

    def _draw(self, front: Front, titles: list[str], shown: int | None) -> None:
        plot, (across, down) = self.plot, zip(*front.points, strict=True)
        plot.wipe(*titles)
        plot.showGrid(True, True, 0.15)
        plot.addItem(
            pg.PlotCurveItem(list(across), list(down), pen=pg.mkPen(colour("edge"), style=Qt.PenStyle.DashLine))
        )
        picked = [index == shown for index in range(len(across))]
        dots = pg.ScatterPlotItem(
            across,
            down,
            size=[19 if chosen else 13 for chosen in picked],
            brush=[colour("good" if chosen else "accent") for chosen in picked],
            pen=pg.mkPen(colour("base")),
            hoverable=True,
            hoverSize=19,
            tip=lambda x, y, data: f"{titles[0]}: {number(x)}\n{titles[1]}: {number(y)}",
        )
        dots.sigClicked.connect(lambda _, points, event: self._choose(points[0].index()))
        plot.addItem(dots)
        for index, (x, y) in enumerate(front.points if len(across) <= _MOST_NUMBERED else (), 1):
            plot.write(str(index), x, y, (-0.4, 1))
        plot.setRange(xRange=(min(across), max(across)), yRange=(min(down), max(down)), padding=0.12)

    def _hear(self, news: tuple[Progress, Front]) -> None:
        progress, front = news
        self.bar.say(progress.activity, progress.fraction)
        if front.results and (self.front is None or front.points != self.front.points):
            self._take(front)

    def _take(self, front: Front) -> None:
        self.front = front
        self.refresh()

    def _choose(self, index: int) -> None:
        assert self.front is not None
        self.workspace.show(self.front.results[index])

    def _forget(self) -> None:
        self.front, self._suggested = None, False
        self.refresh()
