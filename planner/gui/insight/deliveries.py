"""When each job ends, and by how much it is late or early."""

from functools import partial
from typing import Any

from PySide6.QtWidgets import QStackedLayout

from planner.gui import theme
from planner.gui.insight.lazy import LazyPane
from planner.gui.widgets import EmptyHint, ListTable, padded
from planner.gui.workspace import Workspace
from planner.report import formats
from planner.schedule.schedule import Schedule


class DeliveriesPane(LazyPane):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace, workspace.plan_changed)
        self.table = ListTable(figures=False)
        self.table.setAccessibleName(self.tr("Deliveries"))
        self._jobs: list[str] = []
        self._pages = QStackedLayout(self)
        self._pages.addWidget(EmptyHint(self.tr("No plan yet"), self.tr("Press Optimise to see when each job ends.")))
        self._pages.addWidget(padded(self.table, 12, 6))
        self.table.row_chosen.connect(self._select)
        workspace.selection_changed.connect(self._follow_selection)

    def refresh(self) -> None:
        shown = self.workspace.shown
        self._pages.setCurrentIndex(shown is not None)
        if shown:
            self.compute(partial(self._rows, shown.schedule), self._show)

    def showEvent(self, event: Any) -> None:
        super().showEvent(event)
        self._follow_selection()

    def _rows(self, plan: Schedule) -> tuple[list[str], list[list[Any]]]:
        """The latest first, then the others as they end. Columns that the shop does not use are left out."""
        shop, red = plan.shop, theme.colour("danger")
        rows = []
        for number in sorted(range(len(shop.jobs)), key=lambda n: (-max(0, plan.lateness[n]), plan.job_ends[n])):
            job, end, late = shop.jobs[number], plan.job_ends[number], plan.lateness[number]
            due = verdict = None
            if job.due is not None:
                due = partial(formats.due, shop, job.due), job.due
                verdict = partial(self._verdict, plan, late), late, red if late > 0 else None
            ends = partial(formats.moment, shop, end), end
            rows.append([job.name, job.item or None, job.customer or None, due, ends, verdict])
        headings = [self.tr("Job"), self.tr("Item"), self.tr("Customer"), self.tr("Due"), self.tr("Ends")]
        headings.append(self.tr("Delivery"))
        used = [at for at in range(len(headings)) if any(row[at] is not None for row in rows)]
        return [headings[at] for at in used], [[row[at] for at in used] for row in rows]

    def _verdict(self, plan: Schedule, late: int) -> str:
        text = self.tr("⚠ {0} late") if late > 0 else self.tr("{0} to spare") if late else self.tr("Just in time")
        return text.format(formats.span(plan.shop, abs(late), days=True))

    def _show(self, found: tuple[list[str], list[list[Any]]]) -> None:
        self._jobs = [row[0] for row in found[1]]
        self.table.set_rows(*found)
        self._follow_selection()

    def _select(self, row: int) -> None:
        if self._jobs[row] not in self.workspace.selected_jobs[:1]:
            self.workspace.select((self._jobs[row],))

    def _follow_selection(self) -> None:
        if self.isVisible():
            job = next(iter(self.workspace.selected_jobs), None)
            if job in self._jobs:
                self.table.choose_row(self._jobs.index(job))
            else:
                self.table.selectionModel().clear()
