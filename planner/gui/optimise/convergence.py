"""How a run goes and what it gained: a live plot beside a few sentences."""

import pyqtgraph as pg
from PySide6.QtCore import QEvent, Qt
from PySide6.QtWidgets import QHBoxLayout, QStackedLayout, QVBoxLayout, QWidget

from planner.gui import theme
from planner.gui.optimise.goal import words
from planner.gui.optimise.runner import Runner
from planner.gui.widgets import EmptyHint, label, scrolling
from planner.gui.workspace import Workspace
from planner.report import formats
from planner.schedule.result import Result
from planner.schedule.schedule import Schedule
from planner.shop.model import Shop
from planner.shop.objective import MEASURES
from planner.solve.run import Progress


class ConvergencePane(QWidget):
    def __init__(self, workspace: Workspace, runner: Runner) -> None:
        super().__init__()
        self._workspace, self._runner = workspace, runner
        self._shop: Shop | None = None
        self._before: Schedule | None = None
        self._ended = True
        self._outcome: tuple[Result, str] | None = None  # of the last run, with its headline
        self.points: list[tuple[float, tuple[float, ...]]] = []  # seconds, and the value of each rank of the goal
        self.headline = label(look="heading", wrap=True)
        self.gains, self.notes = label(wrap=True), label(look="muted", wrap=True)
        self.plot = pg.PlotWidget(enableMenu=False)
        self.plot.setMouseEnabled(False, False)
        self.plot.hideButtons()
        self.plot.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.plot.showGrid(y=True, alpha=0.15)
        self.plot.getPlotItem().setContentsMargins(4, 6, 12, 2)
        self._curve = self.plot.plot(stepMode="right", antialias=True)
        self._caption = label(look="muted")

        words_page, run = QWidget(), QWidget()
        lines = QVBoxLayout(words_page)
        lines.setContentsMargins(0, 0, 8, 0)
        lines.setSpacing(4)
        for line in (self.headline, self.gains, self.notes):
            lines.addWidget(line)
        lines.addStretch()
        right, row = QVBoxLayout(), QHBoxLayout(run)
        right.setSpacing(2)
        right.addWidget(self._caption)
        right.addWidget(self.plot)
        row.setContentsMargins(12, 8, 12, 4)
        row.addWidget(scrolling(words_page), 1)
        row.addLayout(right, 1)
        self._pages = QStackedLayout(self)
        self._pages.addWidget(EmptyHint(self.tr("Press Optimise"), self.tr("You can watch the plan improve here.")))
        self._pages.addWidget(run)
        self._paint()

        workspace.opened.connect(lambda: self._pages.setCurrentIndex(0))
        workspace.plan_changed.connect(self._head)
        runner.started.connect(self._begin)
        runner.progressed.connect(self._go_on)
        runner.finished.connect(self._end)
        runner.state_changed.connect(self._drop_broken_run)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange and self.layout():
            self._paint()

    def _paint(self) -> None:
        self.plot.setBackground(theme.colour("window"))
        self._curve.setPen(pg.mkPen(theme.colour("accent"), width=2))
        for side in ("left", "bottom"):
            axis = self.plot.getAxis(side)
            axis.setPen(theme.colour("edge"))
            axis.setTextPen(theme.colour("muted"))
            axis.setStyle(maxTickLevel=1, maxTextLevel=1)
            axis.tickStrings = lambda values, *_: [formats.number(value) for value in values]

    def _begin(self, shop: Shop, before: Schedule | None) -> None:
        self._shop, self._before, self.points = shop, before, []
        self._ended, self._outcome = False, None
        self.plot.setXRange(0, self._runner.time_limit, padding=0.01)
        self.gains.clear()
        self.notes.setText(self.tr("You can go on working. Stop keeps the best plan so far."))
        self._add(0.0, before)
        self._pages.setCurrentIndex(1)

    def _go_on(self, progress: Progress) -> None:
        self.headline.setText(self.tr("{0}…").format(progress.activity.rstrip("…")))
        self._add(progress.seconds, progress.best)

    def _drop_broken_run(self) -> None:
        if not (self._runner.running or self._ended):
            self._pages.setCurrentIndex(0)

    def _end(self, result: Result) -> None:
        self._ended = True
        self._add(result.seconds, result.schedule)
        if result.seconds < self._runner.time_limit / 2:
            self.plot.setXRange(0, max(result.seconds, 1), padding=0.01)
        gained = self._before is None or result.values < result.objective.values(self._before.measures)
        if result.status == "optimal":
            headline, advice = self.tr("Proved best"), self.tr("No plan does better on this goal.")
        elif gained:
            headline, advice = self.tr("Found a better plan"), self.tr("Optimise again to go on from here.")
        else:
            headline, advice = self.tr("No better plan found"), self.tr("A longer run may still find one.")
        if self._workspace.scenario.is_outdated(result):
            advice = self.tr("The data changed during the run. Optimise again to make the most of it.")
        self._outcome = result, headline
        self._head()
        self.notes.setText("\n".join([advice, *result.notes]))
        deciding = result.objective.ranks[self._deciding_rank()][0][1]
        self._workspace.said.emit(f"{headline}. {self._gain(result.schedule, deciding)}")

    def _head(self) -> None:
        if self._outcome:
            result, headline = self._outcome
            shown = self._workspace.shown
            in_chart = shown is not None and shown.schedule.measures == result.schedule.measures
            self.headline.setText(headline if in_chart else self.tr("The last run (the chart has changed since)"))

    def _add(self, seconds: float, best: Schedule | None) -> None:
        if best and self._shop:
            self.points.append((seconds, self._shop.objective.values(best.measures)))
            self.gains.setText("\n".join(self._gain(best, name) for name in self._figures(self._shop)))
        points = [*self.points, (max(seconds, self.points[-1][0]), self.points[-1][1])] if self.points else []
        at = self._deciding_rank()
        values = [ranks[at] for _, ranks in points]
        self._curve.setData([x for x, _ in points], values)
        if self._shop:
            rank = self._shop.objective.ranks[at]
            title = words(MEASURES[rank[0][1]].title) if len(rank) == 1 else self.tr("Weighted mix")
            self._caption.setText(self.tr("{0}, over the seconds of the run").format(title))
        low, high = min(values, default=0), max(values, default=0)
        self.plot.setYRange(*((low, high) if low < high else (min(0, 2 * low), max(1, 2 * high))), padding=0.1)

    def _deciding_rank(self) -> int:
        """The first that the run has changed: where nothing was late to begin with, the gain is in the tie-break."""
        pairs = zip(self.points[0][1], self.points[-1][1], strict=True) if self.points else ()
        return next((at for at, (first, last) in enumerate(pairs) if first != last), 0)

    @staticmethod
    def _figures(shop: Shop) -> list[str]:
        aimed = [name for rank in shop.objective.ranks for _, name in rank]
        return list(dict.fromkeys([*aimed, *(["late-jobs"] if any(job.due is not None for job in shop.jobs) else ())]))

    def _gain(self, plan: Schedule, name: str) -> str:
        title, now = words(MEASURES[name].title), plan.measures[name]
        was, text = self._before.measures[name] if self._before else now, formats.measure(plan.shop, name, now)
        if formats.measure(plan.shop, name, was) == text:
            return self.tr("{0}: {1}").format(title, text)
        line = self.tr("{0}: {1} → {2}").format(title, formats.measure(plan.shop, name, was), text)
        return f"{line}  ({'−' if now < was else '+'}{formats.percent(abs(now / was - 1))})" if was else line
