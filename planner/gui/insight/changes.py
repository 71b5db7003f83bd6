"""What moved, and which deliveries changed, against the current plan."""

from collections.abc import Sequence
from functools import partial
from typing import Any

from PySide6.QtCore import QCoreApplication
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QStackedLayout, QTabWidget, QVBoxLayout, QWidget

from planner.gui import theme
from planner.gui.insight.lazy import LazyPane
from planner.gui.replan.baseline import adopt
from planner.gui.widgets import EmptyHint, ListTable, button, label
from planner.gui.workspace import Workspace
from planner.report import formats
from planner.schedule.changes import ADOPTED, Delivery, Move, comparable, deliveries, moves
from planner.schedule.comparison import CURRENT
from planner.schedule.replanning import has_current_plan
from planner.schedule.result import BY_HAND
from planner.schedule.schedule import Schedule
from planner.shop.model import Shop
from planner.shop.problems import Refusal

Rows = tuple[list[str], list[list[Any]]]  # headings and rows, for a ListTable
_EARLIER = "earlier"  # in place of a method's name


class ChangesPane(LazyPane):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace, workspace.results_changed)
        self.against, self.summary = QComboBox(), label(wrap=True)
        self.tabs = QTabWidget(documentMode=True)
        self.deliveries, self.moves = ListTable(figures=False), ListTable(figures=False)
        self.adopt_button = button(self.tr("Adopt as current plan"), lambda: adopt(workspace, self))
        self.hint = EmptyHint()
        self._first_adoption = self.hint.add_button(self.tr("Adopt as current plan"), lambda: adopt(workspace, self))
        self._chosen: str | None = None
        self._jobs: list[str] = []
        self._steps: list[tuple[str, str]] = []
        self.tabs.addTab(self.deliveries, "")
        self.tabs.addTab(self.moves, "")
        self.against.setAccessibleName(self.tr("Compared with"))
        self.against.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        top, page = QHBoxLayout(), QWidget()
        top.addWidget(label(self.tr("Compared with")))
        top.addWidget(self.against)
        top.addStretch()
        top.addWidget(self.adopt_button)
        layout = QVBoxLayout(page)
        layout.addLayout(top)
        layout.addWidget(self.summary)
        layout.addWidget(self.tabs, 1)
        self._pages = QStackedLayout(self)
        self._pages.addWidget(self.hint)
        self._pages.addWidget(page)
        self.against.activated.connect(self._choose)
        self.deliveries.row_chosen.connect(lambda row: workspace.select((self._jobs[row],)))
        self.moves.row_chosen.connect(lambda row: workspace.select(self._steps[row][:1], self._steps[row]))
        for table in (self.deliveries, self.moves):
            table.row_activated.connect(workspace.chart_wanted)

    def refresh(self) -> None:
        shown, baselines = self.workspace.shown, self._baselines()
        for adopting in (self.adopt_button, self._first_adoption):
            adopting.setEnabled(self.workspace.plan is not None and not (shown and shown.method == ADOPTED))
        self._first_adoption.setVisible(shown is not None)
        self._pages.setCurrentIndex(bool(baselines))
        if shown is None:
            self.hint.say(self.tr("No plan yet"), self.tr("Press Optimise. This list then shows what would change."))
        elif not baselines:
            text = self.tr("Adopt the plan that the shop will follow. This list then shows what moves after that.")
            self.hint.say(self.tr("No current plan to compare with"), text)
        else:
            self.against.clear()
            for method, (title, _) in baselines.items():
                self.against.addItem(title, method)
            self.against.setCurrentIndex(max(0, self.against.findData(self._chosen)))
            before = baselines[self.against.currentData()][1]
            self.compute(lambda: _compare(before, shown.schedule), self._show)

    def refused(self, refusal: Refusal) -> None:
        self._show(([], [], ([], []), ([], [])))
        self.summary.setText(self.tr("The current plan cannot be timed. {0}").format(refusal.problems[0]))

    def _baselines(self) -> dict[str, tuple[str, Schedule | None]]:
        """By method. None is the current plan, which has yet to be timed."""
        scenario, shown = self.workspace.scenario, self.workspace.shown
        if shown is None:
            return {}
        results = {result.method: result for result in scenario.results if comparable(result.schedule, shown.schedule)}
        found: dict[str, tuple[str, Schedule | None]] = {}
        if has_current_plan(shown.schedule.shop):
            if ADOPTED in results:
                found[ADOPTED] = self.tr("The current plan, as adopted"), results[ADOPTED].schedule
            found[CURRENT] = self.tr("The current plan, timed for today's data"), None
        earlier = self.workspace.earlier
        if earlier and earlier is not shown and comparable(earlier.schedule, shown.schedule):
            found[_EARLIER] = self.tr("The plan before your last change"), earlier.schedule
        for method, result in reversed(results.items()):
            if method not in (*found, BY_HAND) and result is not shown:
                title = self.tr("{0}, before the latest edits") if scenario.is_outdated(result) else "{0}"
                found[method] = title.format(result.title), result.schedule
        return found

    def _choose(self) -> None:
        self._chosen = self.against.currentData()
        self.invalidate()

    def _show(self, found: tuple[list[Delivery], list[tuple[str, str]], Rows, Rows]) -> None:
        changes, self._steps, delivery_table, move_table = found
        self._jobs = [change.job.name for change in changes]
        self.deliveries.set_rows(*delivery_table)
        self.moves.set_rows(*move_table)
        self.tabs.setTabText(0, self.tr("Deliveries ({0})").format(formats.number(len(changes))))
        self.tabs.setTabText(1, self.tr("Steps moved ({0})").format(formats.number(len(self._steps))))
        text = self.tr("Newly late: {0}. No longer late: {1}. Later: {2}. Sooner: {3}.").format(
            sum(change.now_late for change in changes),
            sum(change.was_late and not change.late_by and change.after is not None for change in changes),
            sum(change.slip > 0 for change in changes),
            sum(change.slip < 0 for change in changes),
        )
        self.summary.setText(text if changes or self._steps else self.tr("Nothing has moved."))


def _compare(before: Schedule | None, after: Schedule) -> tuple[list[Delivery], list[tuple[str, str]], Rows, Rows]:
    if before is None:
        from planner.solve.solver import solve

        before = solve(after.shop, CURRENT).schedule
    shop, changes, moved = after.shop, deliveries(before, after), moves(before, after)
    keys = list(shop.step_index)
    return changes, [keys[move.step] for move in moved], delivery_rows(shop, changes), _move_rows(shop, moved)


def shift_text(shop: Shop, seconds: int) -> str:
    """Such as "2 d 3 h later"."""
    later, sooner = (
        QCoreApplication.translate("Changes", "{0} later"),
        QCoreApplication.translate("Changes", "{0} sooner"),
    )
    return (later if seconds > 0 else sooner).format(formats.span(shop, abs(seconds), days=True)) if seconds else ""


def delivery_rows(shop: Shop, changes: Sequence[Delivery]) -> Rows:
    headings = [
        QCoreApplication.translate("Changes", "Job"),
        QCoreApplication.translate("Changes", "Customer"),
        QCoreApplication.translate("Changes", "Delivery"),
        QCoreApplication.translate("Changes", "Change"),
        QCoreApplication.translate("Changes", "Due"),
        QCoreApplication.translate("Changes", "Old end"),
        QCoreApplication.translate("Changes", "New end"),
    ]
    rows: list[list[Any]] = []
    new_job = QCoreApplication.translate("Changes", "New job")
    for change in changes:
        job = change.job
        shift = new_job if change.before is None else partial(shift_text, shop, change.slip)
        due = None if job.due is None or change.after is None else (partial(formats.due, shop, job.due), job.due)
        ends = (None if end is None else _moment(shop, end) for end in (change.before, change.after))
        rows.append([job.name, job.customer, _verdict(shop, change), (shift, change.slip), due, *ends])
    if not any(job.customer for job in shop.jobs):
        for row in (headings, *rows):
            del row[1]
    return headings, rows


def _moment(shop: Shop, seconds: int) -> tuple[Any, int]:
    return partial(formats.moment, shop, seconds), seconds


def _verdict(shop: Shop, change: Delivery) -> tuple[Any, ...]:
    def worded() -> str:
        return text.format(formats.span(shop, change.late_by, days=True))

    if change.after is None:
        return QCoreApplication.translate("Changes", "Job removed"), -2
    if change.now_late:
        text = QCoreApplication.translate("Changes", "Now late by {0}")
        return worded, change.late_by, theme.colour("danger")
    if change.late_by:
        text = QCoreApplication.translate("Changes", "Still late, by {0}")
        return worded, change.late_by, theme.colour("warning")
    if change.was_late:
        return QCoreApplication.translate("Changes", "No longer late"), -1, theme.colour("good")
    return QCoreApplication.translate("Changes", "On time"), 0


def _move_rows(shop: Shop, moved: Sequence[Move]) -> Rows:
    headings = [
        QCoreApplication.translate("Changes", "Step"),
        QCoreApplication.translate("Changes", "Old start"),
        QCoreApplication.translate("Changes", "New start"),
        QCoreApplication.translate("Changes", "Change"),
        QCoreApplication.translate("Changes", "Machine"),
        QCoreApplication.translate("Changes", "Worker"),
    ]
    rows = []
    for step, before, after in moved:
        starts = (_moment(shop, place.start) for place in (before, after))
        shift = partial(shift_text, shop, after.start - before.start), after.start - before.start
        names = (
            old if old == new else f"{old or '—'} → {new or '—'}"
            for old, new in zip(before[:2], after[:2], strict=True)
        )
        rows.append([shop.label(step), *starts, shift, *names])
    return (headings, rows) if shop.workers else (headings[:-1], [row[:-1] for row in rows])
