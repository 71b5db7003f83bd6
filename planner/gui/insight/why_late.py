"""Why is this job late? Where its time goes, and whom it waits for."""

from collections import defaultdict

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPixmap
from PySide6.QtWidgets import (
    QHBoxLayout,
    QHeaderView,
    QStackedLayout,
    QTreeWidget,
    QTreeWidgetItem,
    QVBoxLayout,
    QWidget,
)

from planner.gui import theme
from planner.gui.chart.tooltips import job_name
from planner.gui.insight.lazy import LazyPane
from planner.gui.widgets import EmptyHint, label, tooltip
from planner.gui.workspace import Workspace
from planner.report import formats
from planner.schedule.schedule import Schedule
from planner.schedule.why_late import Explanation, Kind, Part, why_late

_QUEUES = ("machine", "worker", "tool", "part")
_COLOURS: dict[Kind, str] = {
    "work": "#0072B2",
    "setup": "#56B4E9",
    "wait": "#99DDCC",
    "machine": "#E69F00",
    "worker": "#CC79A7",
    "tool": "#F0E442",
    "part": "#009E73",
    "pin": "#7766BB",
    "held": "#7766BB",
    "down": "#999933",
    "away": "#FFCCAA",
    "closed": "#BBBBBB",
    "past": "#777777",
    "unreleased": "#777777",
}
_MOST_NAMED = 40  # jobs in front, for one cause
_STEP = Qt.ItemDataRole.UserRole

Cause = tuple[Kind, str]


class WhyLatePane(LazyPane):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace, workspace.selection_changed, workspace.plan_changed)
        self._shown: Schedule | None = None
        self.empty = EmptyHint()
        self._worst = self.empty.add_button(self.tr("Show the worst one"), self._select_worst)
        self.verdict, self.reason = label(look="heading", wrap=True), label(wrap=True)
        self._split, self.causes = _Split(), QTreeWidget()
        self.causes.setHeaderLabels([self.tr("Where its time goes"), self.tr("Time"), self.tr("Share")])
        self.causes.setAccessibleName(self.tr("Where the job's time goes"))
        self.causes.setIndentation(14)
        self.causes.setUniformRowHeights(True)
        header = self.causes.header()
        header.setStretchLastSection(False)
        header.setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        header.setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.causes.itemActivated.connect(self._go_to)

        self._page = QWidget()
        sides, column = QHBoxLayout(self._page), QVBoxLayout()
        sides.setContentsMargins(12, 6, 12, 4)
        sides.setSpacing(18)
        for part in (self.verdict, self.reason, self._split):
            column.addWidget(part)
        column.addStretch()
        sides.addLayout(column, 2)
        sides.addWidget(self.causes, 3)
        self._pages = QStackedLayout(self)
        self._pages.addWidget(self.empty)
        self._pages.addWidget(self._page)

    def refresh(self) -> None:
        workspace = self.workspace
        plan = workspace.shown.schedule if workspace.shown else None
        names = workspace.selected_step or workspace.selected_jobs
        job = plan.shop.find_job(names[0]) if plan and names else None
        if plan is None or job is None:
            self._say_what_next(plan)
            return
        self._shown = plan
        self._explain(plan, job, why_late(plan, job))
        self._pages.setCurrentWidget(self._page)

    def _say_what_next(self, plan: Schedule | None) -> None:
        late = plan is not None and plan.measures["late-jobs"] > 0
        if plan is None:
            self.empty.say(self.tr("No plan yet"), self.tr("Press Optimise, then select a job in the chart."))
        else:
            title = self.tr("Why is a job late?") if late else self.tr("No job is late")
            self.empty.say(title, self.tr("Select a job in the chart to see where its time goes."))
        self._worst.setVisible(late)
        self._pages.setCurrentWidget(self.empty)

    def _explain(self, plan: Schedule, number: int, found: Explanation) -> None:
        shop, job, late = plan.shop, plan.shop.jobs[number], plan.lateness[number]
        causes: dict[Cause, list[Part]] = defaultdict(list)
        for part in found.parts:
            causes[part.kind, "" if part.kind in ("work", "setup", "closed") else part.who].append(part)
        totals = {cause: sum(part.seconds for part in parts) for cause, parts in causes.items()}
        # The job's own work first, then what holds it up, longest first.
        order = sorted(causes, key=lambda cause: (cause[0] != "work", cause[0] != "setup", -totals[cause]))

        if late > 0:
            self.verdict.setText(self.tr("{0} is {1} late").format(job_name(job), formats.span(shop, late, days=True)))
        else:
            text = self.tr("{0} has no due date") if job.due is None else self.tr("{0} is on time")
            self.verdict.setText(text.format(job_name(job)))
        self.verdict.setStyleSheet(f"color: {theme.colour('danger' if late > 0 else 'text').name()}")
        self.reason.setText(" ".join(self._sentences(plan, number, found, totals)))
        self._split.describe([(_COLOURS[cause[0]], totals[cause]) for cause in order])

        self.causes.clear()
        for cause in order:
            title = self._title(*cause)
            if cause[0] != "part" and (names := self._names_in_front(plan, causes[cause])):
                title = self.tr("{0}, behind {1}").format(title, names)
            line = self._line(plan, title, totals[cause], found.flow)
            swatch = QPixmap(10, 10)
            swatch.fill(QColor(_COLOURS[cause[0]]))
            line.setIcon(0, swatch)
            self.causes.addTopLevelItem(line)
            self._add_details(plan, line, causes[cause])
        total = self._line(plan, self.tr("From release to end"), found.flow, found.flow)
        font = self.font()
        font.setBold(True)
        for column in range(3):
            total.setFont(column, font)
        self.causes.addTopLevelItem(total)

    def _sentences(self, plan: Schedule, number: int, found: Explanation, totals: dict[Cause, int]) -> list[str]:
        shop, due, end = plan.shop, plan.shop.jobs[number].due, formats.moment(plan.shop, plan.job_ends[number])
        if due is None:
            return [self.tr("It ends {0}.").format(end)]
        said = [self.tr("It is due {0} and ends {1}.").format(formats.due(shop, due), end)]
        if plan.lateness[number] <= 0:
            return said
        if found.alone > due:
            text = self.tr("It would be late even with the shop to itself, by at least {0}.")
            said.append(text.format(formats.span(shop, found.alone - due, days=True)))
        if queues := [cause for cause in totals if cause[0] in _QUEUES]:
            longest = max(queues, key=lambda cause: totals[cause])
            said.append(self.tr("It waits longest for {0}.").format(longest[1]))
        return said

    def _names_in_front(self, plan: Schedule, parts: list[Part]) -> str:
        """The few that are just in front."""
        jobs = list(dict.fromkeys(plan.shop.steps[step].job for part in parts for step in part.behind))
        names = ", ".join(plan.shop.jobs[job].name for job in jobs[-3:])
        return self.tr("{0} and {1} more").format(names, formats.number(len(jobs) - 3)) if len(jobs) > 3 else names

    def _add_details(self, plan: Schedule, line: QTreeWidgetItem, parts: list[Part]) -> None:
        shop, own = plan.shop, plan.shop.jobs[plan.shop.steps[parts[0].step].job].steps
        if parts[0].kind in ("work", "setup", "closed") and len(own) > 1:
            for part in parts:
                text = self.tr("Step {0} on {1}").format(shop.steps[part.step].name, part.who)
                line.addChild(self._line(plan, text, part.seconds, step=part.step))
        in_front = {shop.steps[step].job: step for part in parts for step in part.behind}
        for job, step in list(in_front.items())[:_MOST_NAMED]:
            text = f"{shop.jobs[job].name}   {shop.jobs[job].item}".strip()
            line.addChild(self._line(plan, text, step=step))
        if len(in_front) > _MOST_NAMED:
            line.addChild(self._line(plan, self.tr("and {0} more").format(formats.number(len(in_front) - _MOST_NAMED))))

    def _line(
        self, plan: Schedule, text: str, seconds: int | None = None, flow: int = 0, step: int | None = None
    ) -> QTreeWidgetItem:
        time = "" if seconds is None else formats.span(plan.shop, seconds)
        line = QTreeWidgetItem([text, time, formats.percent(seconds / flow) if seconds and flow else ""])
        line.setToolTip(0, tooltip(text))
        line.setData(0, _STEP, step)
        for column in (1, 2):
            line.setTextAlignment(column, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        if not flow:
            for column in (0, 1):
                line.setForeground(column, theme.colour("muted"))
        return line

    def _title(self, kind: Kind, who: str) -> str:
        titles = {
            "work": self.tr("Work"),
            "setup": self.tr("Setup"),
            "closed": self.tr("Closed time"),
            "down": self.tr("{0} is down"),
            "away": self.tr("{0} is off shift"),
            "machine": self.tr("Waiting for {0}"),
            "worker": self.tr("Waiting for {0}"),
            "tool": self.tr("Waiting for tool {0}"),
            "part": self.tr("Waiting for part {0}"),
            "wait": self.tr("Wait after a step"),
            "pin": self.tr("Waiting for its pin"),
            "held": self.tr("Held back by the plan"),
            "past": self.tr("Waiting in the past"),
            "unreleased": self.tr("Finished before its release"),
        }
        return titles[kind].format(who)

    def _go_to(self, line: QTreeWidgetItem) -> None:
        if self._shown and (step := line.data(0, _STEP)) is not None:
            shop = self._shown.shop
            name = shop.jobs[shop.steps[step].job].name
            self.workspace.select((name,), (name, shop.steps[step].name))
            self.workspace.chart_wanted.emit()

    def _select_worst(self) -> None:
        if shown := self.workspace.shown:
            lateness = shown.schedule.lateness
            self.workspace.select((shown.schedule.shop.jobs[lateness.index(max(lateness))].name,))
            self.workspace.chart_wanted.emit()


class _Split(QWidget):
    """The causes side by side in one bar."""

    def __init__(self) -> None:
        super().__init__()
        self._parts: list[tuple[str, int]] = []
        self.setFixedHeight(16)

    def describe(self, parts: list[tuple[str, int]]) -> None:
        self._parts = [(colour, seconds) for colour, seconds in parts if seconds > 0]
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        painter, left, total = QPainter(self), 0.0, sum(seconds for _, seconds in self._parts)
        for colour, seconds in self._parts:
            width = self.width() * seconds / total
            painter.fillRect(QRectF(left, 0, max(1.0, width - 1), self.height()), QColor(colour))
            left += width
        painter.end()
