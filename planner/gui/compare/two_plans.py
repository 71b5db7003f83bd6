"""Two plans' charts, one above the other, on one time axis."""

from collections.abc import Callable

from PySide6.QtWidgets import QComboBox, QHBoxLayout, QSizePolicy, QStackedLayout, QVBoxLayout, QWidget

from planner.gui.chart.bars import Bars, Look
from planner.gui.chart.controls import hides_closed_time
from planner.gui.chart.view import GanttView
from planner.gui.compare.page import Page, set_choices
from planner.gui.widgets import EmptyHint, label
from planner.gui.workspace import Workspace
from planner.report.formats import measure
from planner.schedule.comparison import CURRENT
from planner.schedule.result import Result
from planner.shop.objective import MEASURES

_FIGURES = ("late-jobs", "tardiness", "makespan", "setup-time")
_BASELINES = (CURRENT, "edd", "fcfs")  # how shops plan without an optimiser


class TwoPlansPage(Page):
    def __init__(self, workspace: Workspace, results: Callable[[], list[Result]], compare: Callable[[], None]) -> None:
        super().__init__(workspace)
        self._results = results
        self._picked = False  # by the user; until then the page picks
        self.boxes, self.charts = (QComboBox(), QComboBox()), (GanttView(), GanttView())
        self._figures = label(look="muted"), label(look="muted")
        self.charts[0].link(self.charts[1])
        self.charts[0].legend.hide()
        hint = EmptyHint(self.tr("No two plans yet"), self.tr("Compare the methods, then pick any two plans here."))
        hint.add_button(self.tr("Compare"), compare)
        both = QVBoxLayout(plans := QWidget())
        names = self.tr("Upper plan"), self.tr("Lower plan")
        for name, box, figures, chart in zip(names, self.boxes, self._figures, self.charts, strict=True):
            box.setAccessibleName(name)
            box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
            box.setMaxVisibleItems(25)
            box.currentIndexChanged.connect(self._pick)
            figures.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
            both.addLayout(line := QHBoxLayout())
            line.addWidget(box)
            line.addWidget(figures, 1)
            both.addWidget(chart, 1)
        self._stack = QStackedLayout(self)
        self._stack.addWidget(hint)
        self._stack.addWidget(plans)
        workspace.opened.connect(self._forget)

    def fill(self) -> None:
        scenario, results = self.workspace.scenario, {result.method: result for result in self._results()}
        self._stack.setCurrentIndex(len(results) > 1)
        if len(results) < 2:
            return
        older = self.tr("{0} (older data)")
        titles = {name: older.format(r.title) if scenario.is_outdated(r) else r.title for name, r in results.items()}
        objective = (self.workspace.shop or next(iter(results.values())).schedule.shop).objective
        best, *others = sorted(
            results,
            key=lambda name: (titles[name] != results[name].title, objective.values(results[name].schedule.measures)),
        )
        defaults = next((name for name in _BASELINES if name in others), others[-1]), best
        plans = []
        for box, figures, default in zip(self.boxes, self._figures, defaults, strict=True):
            set_choices(box, titles)
            if not self._picked:
                box.blockSignals(True)
                box.setCurrentIndex(box.findData(default))
                box.blockSignals(False)
            plan = results[box.currentData()].schedule
            names = dict.fromkeys([*(name for _, name in objective.ranks[0]), *_FIGURES])
            said = (f"{MEASURES[name].title}: {measure(plan.shop, name, plan.measures[name])}" for name in names)
            figures.setText("   ·   ".join(said))
            plans.append(plan)
        if plans != [chart.schedule for chart in self.charts]:
            hide = plans[0].shop.data == plans[1].shop.data and any(map(hides_closed_time, plans))
            look = Look(hide_closed=hide, timeline=Bars.shared_timeline(*plans) if hide else None)
            for chart, plan in zip(self.charts, plans, strict=True):
                chart.set_schedule(plan, look)

    def _pick(self) -> None:
        self._picked = True
        self.refresh()

    def _forget(self) -> None:
        self._picked = False
        self.refresh()
