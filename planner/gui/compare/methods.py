"""The page that runs every method and sets the results side by side."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSplitter, QTabWidget, QVBoxLayout

from planner.gui.chart.view import GanttView
from planner.gui.compare.bars import BarChart
from planner.gui.compare.card import MethodCard
from planner.gui.compare.page import Page, RunBar, Sheets, aim_title, is_fresh, named, seconds_box
from planner.gui.compare.table import ComparisonTable, Line, sheet
from planner.gui.tasks import Task
from planner.gui.workspace import Workspace
from planner.schedule.comparison import CURRENT, Comparison, comparison
from planner.schedule.result import Result
from planner.shop.model import Shop
from planner.solve.compare import Unfit, compare, reasons
from planner.solve.methods import METHODS


class MethodsPage(Page):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.parameters: dict[str, dict[str, float]] = {}  # those that the user has changed, by method
        self._ran_with: dict[Result, dict[str, float]] = {}
        self._arrived: list[Result] = []  # of the running comparison, which joins the project as one step to undo
        self._scenario = ""  # the one that is being compared
        self._reasons: dict[str, str] = {}
        self._current: Result | None = None
        self._surveyed: Shop | None = None
        self._picked = "optimise"
        self._seen: Result | None = None
        self._tab_chosen = False  # by the user; until then a click on a row brings up what there is to see

        self.seconds = seconds_box(10, self.tr(" s"))
        self.bar = RunBar(workspace, self.tr("Compare"), *named(self.tr("Time for each, at most"), self.seconds))
        self.table, self.bars, self.chart = ComparisonTable(), BarChart(), GanttView()
        self.card = MethodCard(self.parameters)
        self.chart.legend.hide()
        self.below = QTabWidget()
        self.below.addTab(self.card, self.tr("About the method"))
        self.below.addTab(self.chart, self.tr("Its plan"))
        left, split = QSplitter(Qt.Orientation.Vertical), QSplitter()
        for splitter, first, second, sizes in (
            (left, self.table, self.below, [400, 200]),
            (split, left, self.bars, [870, 290]),
        ):
            splitter.addWidget(first)
            splitter.addWidget(second)
            splitter.setChildrenCollapsible(False)
            splitter.setSizes(sizes)
        layout = QVBoxLayout(self)
        layout.addWidget(self.bar)
        layout.addWidget(split, 1)

        self.bar.asked.connect(self.run)
        self.bar.ended.connect(self._conclude)
        self.card.run_wanted.connect(lambda name: self.run([name]))
        self.table.chosen.connect(self._choose)
        self.table.opened.connect(self._open)
        self.bars.chosen.connect(self.table.choose)
        self.below.currentChanged.connect(self._describe)
        self.below.tabBarClicked.connect(self._keep_tab)
        workspace.opened.connect(self._forget)

    @property
    def results(self) -> list[Result]:
        """The latest result of each method, the current plan among them, and the plan in the chart."""
        scenario = self.workspace.scenario
        found = {result.method: result for result in scenario.results}
        if scenario.name == self._scenario:
            found |= {result.method: result for result in self._arrived}
        if self._current and is_fresh(self.workspace, self._current.schedule.shop):
            kept = found.get(CURRENT)
            found[CURRENT] = kept if kept and not scenario.is_outdated(kept) else self._current
        if scenario.shown and (scenario.shown.method not in METHODS or scenario.shown.method not in found):
            found[scenario.shown.method] = scenario.shown
        places = {name: place for place, name in enumerate(METHODS)}
        return sorted(found.values(), key=lambda result: places.get(result.method, len(places)))

    def run(self, methods: list[str] | None = None) -> None:
        shop, seconds, parameters = self.workspace.shop, self.seconds.value(), dict(self.parameters)
        if shop is None or self.bar.running:
            return

        def work(task: Task) -> None:
            for found in compare(
                shop,
                methods,
                time_limit=seconds,
                parameters=parameters,
                on_progress=lambda method, now: task.report((f"{method.title}: {now.activity}", now.fraction)),
                stop=task.stopping,
            ):
                task.report(found)

        self._scenario = self.workspace.scenario.name
        self.bar.start(work, lambda _: None, partial(self._hear, parameters))
        self._describe()

    def sheets(self) -> Sheets:
        table, lines = self._lines()
        used = {row.result.method: self._ran_with.get(row.result, {}) for row in table.rows}
        return {self.tr("Comparison"): sheet(table, lines, used)} if table.rows else {}

    def fill(self) -> None:
        self._survey()
        table, lines = self._lines()
        if (shown := self.workspace.shown) is not self._seen:
            self._seen = shown
            # An older plan comes back re-timed under another name; its own row then stays selected.
            if shown and (shown.method in METHODS or not self.table.hasFocus()):
                self._picked = shown.method
        self.table.fill(table, lines, self._picked)
        self.bars.show_table(table)
        self._describe()
        if not self.bar.running:
            self.bar.say(self._summary(table))

    def _summary(self, table: Comparison) -> str:
        if self.workspace.shop is None:
            return "" if self.workspace.checking else self.tr("Enter the jobs and fix any listed problems first.")
        if sum(not row.outdated for row in table.rows) < 2:
            return self.tr("Press Compare to run every method that applies to this shop.")
        aim = aim_title(self.workspace.shop.objective)
        return self.tr("Goal: {0}. The best in each column is bold. Click a row to show its plan.").format(aim)

    def _lines(self) -> tuple[Comparison, list[Line]]:
        shop = self.workspace.shop
        table = comparison(self.results, shop.objective if shop else None, self.workspace.data)
        lines = [Line(row.result.method, row.result.title, row, "") for row in table.rows]
        ran = {line.method for line in lines}
        rest = [
            Line(name, m.title, None, self._reasons.get(name, "")) for name, m in METHODS.items() if name not in ran
        ]
        return table, lines + sorted(rest, key=lambda line: bool(line.reason))

    def _survey(self) -> None:
        """Find out, off the GUI thread, which methods apply and what the current plan gives."""
        shop = self.workspace.shop
        if shop is None or shop is self._surveyed:
            return
        self._surveyed = shop

        def work(task: Task) -> tuple[dict[str, str], Result | Unfit | None]:
            unfit = reasons(shop)
            return unfit, None if CURRENT in unfit else next(compare(shop, [CURRENT], stop=task.stopping), None)

        def done(found: tuple[dict[str, str], Result | Unfit | None]) -> None:
            if shop is self._surveyed:
                self._reasons, self._current = found[0], found[1] if isinstance(found[1], Result) else None
                self.refresh()

        self.workspace.start(work, done)

    def _hear(self, parameters: dict[str, dict[str, float]], news: Result | Unfit | tuple[str, float]) -> None:
        if isinstance(news, tuple):
            self.bar.say(*news)
            return
        if isinstance(news, Unfit):
            self._reasons[news.method] = news.reason
        else:
            self._arrived.append(self._or_better(news))
            self._ran_with = {result: used for result, used in self._ran_with.items() if result.method != news.method}
            defaults = {parameter.name: parameter.default for parameter in METHODS[news.method].parameters}
            self._ran_with[news] = defaults | parameters.get(news.method, {})
        self.refresh()

    def _or_better(self, result: Result) -> Result:
        """A short run of the optimiser must not cost the plan that a longer one found."""
        kept = next((other for other in self.results if other.method == result.method == "optimise"), None)
        alike = kept and kept.schedule.shop.data == result.schedule.shop.data and kept.objective == result.objective
        return kept if kept and alike and kept.values < result.values else result

    def _conclude(self) -> None:
        project, arrived, self._arrived = self.workspace.project, self._arrived, []
        names = [scenario.name for scenario in project.scenarios]
        if arrived:
            index = names.index(self._scenario) if self._scenario in names else project.active
            scenario = project.scenarios[index]
            for result in arrived:
                # The chart must not go on showing a plan under a name that the table gives to another.
                in_chart = scenario.shown is not None and scenario.shown.method == result.method
                scenario = scenario.with_result(result, show=in_chart)
            if len(arrived) == 1 or scenario.shown is None:
                best = min(arrived, key=lambda result: (result.values, result.status != "optimal"))
                scenario = replace(scenario, shown=best)
            scenarios = (*project.scenarios[:index], scenario, *project.scenarios[index + 1 :])
            self.workspace.commit(self.tr("Compare methods"), replace(project, scenarios=scenarios))
        self.refresh()

    def _forget(self) -> None:
        self._arrived, self._reasons, self._ran_with, self._current, self._surveyed = [], {}, {}, None, None
        self.refresh()

    def _choose(self) -> None:
        if line := self.table.line:
            self._picked = line.method
            if not self._tab_chosen:
                self.below.setCurrentWidget(self.chart if line.row and not line.note else self.card)
            self._describe()
            if line.row:
                self.workspace.show(line.row.result)

    def _keep_tab(self) -> None:
        self._tab_chosen = True

    def _open(self) -> None:
        if self.table.line and self.table.line.row:
            self.workspace.chart_wanted.emit()

    def _describe(self) -> None:
        if line := self.table.line:
            can_run = not (self.bar.running or self._reasons.get(line.method)) and self.workspace.shop is not None
            self.card.describe(line.method, line.title, line.note, can_run)
            seen = line.row if self.below.currentWidget() is self.chart else None
            self.chart.set_schedule(seen.result.schedule if seen else None)
