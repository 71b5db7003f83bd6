"""The printed lists: the schedule, dispatch lists, travellers, late jobs and the comparison."""

from collections.abc import Iterator
from datetime import datetime

from PySide6.QtCore import QCoreApplication, QSizeF

from planner.report import formats
from planner.report.choice import WHOLE_PLAN, Choice
from planner.report.page import Page
from planner.report.table import Column, Row, Section, TableLayout
from planner.schedule.comparison import COLUMNS, Comparison
from planner.schedule.listing import Entry, RowsBy, lanes
from planner.schedule.schedule import Schedule
from planner.shop.calendar import NEVER
from planner.shop.model import Job
from planner.shop.objective import MEASURES

translate = QCoreApplication.translate


class Lists:
    def __init__(self, schedule: Schedule, everything: list[Entry], chosen: list[Entry], choice: Choice) -> None:
        self._schedule, self._shop, self._choice = schedule, schedule.shop, choice
        self._everything, self._chosen = everything, chosen
        self._has_quantities = any(job.quantity != 1 for job in self._shop.jobs)

    def schedule(self, body: QSizeF) -> Iterator[Page]:
        columns = (
            Column(translate("report", "Job"), "key"),
            Column(translate("report", "Step")),
            Column(translate("report", "Item")),
            Column(translate("report", "Qty"), "number"),
            Column(translate("report", "Machine")),
            Column(translate("report", "Worker")),
            Column(translate("report", "Setup"), "number"),
            Column(translate("report", "Start")),
            Column(translate("report", "End")),
            Column(translate("report", "Due")),
            Column(translate("report", "Note")),
        )
        rows = []
        for lane in lanes(self._shop, self._chosen, self._choice.rows):
            for entry in lane.entries:
                start, end = (formats.moment(self._shop, moment) for moment in (entry.start, entry.end))
                where = (entry.machine, entry.worker, self._setup(entry))
                rows.append(
                    Row((*self._what(entry), *where, start, end, self._due(entry.job), self._note(entry)), lane.name)
                )
        section = Section(translate("report", "Schedule"), self._period() or self._figures(), rows)
        return TableLayout(body, columns, [section]).pages()

    def dispatch(self, body: QSizeF) -> Iterator[Page]:
        """What is still to do, with a new page for each machine or worker."""
        by: RowsBy = "worker" if self._choice.rows == "worker" else "machine"
        columns = (
            Column(translate("report", "Done"), "tick"),
            Column(translate("report", "Job"), "key"),
            Column(translate("report", "Step")),
            Column(translate("report", "Item")),
            Column(translate("report", "Qty"), "number"),
            Column(translate("report", "Setup"), "number"),
            Column(translate("report", "Setup from")),
            Column(translate("report", "Start"), "key"),
            Column(translate("report", "End")),
            Column(translate("report", "Machine") if by == "worker" else translate("report", "Worker")),
            Column(translate("report", "Tool")),
            Column(translate("report", "Family")),
            Column(translate("report", "Goes to")),
            Column(translate("report", "Note")),
        )
        title = translate("report", "Dispatch list: {0}")
        subtitle = self._period() or translate("report", "Work in this order, and tick each step when it is done.")
        sections = [
            Section(title.format(lane.name), subtitle, [self._dispatch_row(entry, by) for entry in lane.entries])
            for lane in lanes(self._shop, [entry for entry in self._chosen if entry.state != "finished"], by)
            if lane.entries
        ]
        return TableLayout(body, columns, sections or [Section(title.format("–"), subtitle, [])], roomy=True).pages()

    def travellers(self, body: QSizeF) -> Iterator[Page]:
        """A sheet that goes with each job, with all its steps."""
        columns = (
            Column(translate("report", "Done"), "tick"),
            Column(translate("report", "Step"), "key"),
            Column(translate("report", "Machine"), "key"),
            Column(translate("report", "Worker")),
            Column(translate("report", "Tool")),
            Column(translate("report", "Setup"), "number"),
            Column(translate("report", "Run"), "number"),
            Column(translate("report", "Start")),
            Column(translate("report", "End")),
            Column(translate("report", "Good"), "write"),
            Column(translate("report", "Scrap"), "write"),
            Column(translate("report", "Initials"), "write"),
        )
        title, sections = translate("report", "Job traveller: {0}"), []
        for index, job, steps in self._jobs():
            rows = []
            for entry in steps:
                times = (formats.moment(self._shop, moment) for moment in (entry.start, entry.end))
                what = ("x" * (entry.state == "finished"), entry.step, entry.machine, entry.worker, entry.tool)
                rows.append(Row((*what, self._setup(entry), formats.span(self._shop, entry.run), *times, "", "", "")))
            facts = (
                (translate("report", "Item"), job.item),
                (translate("report", "Quantity"), self._quantity(job)),
                (translate("report", "Customer"), job.customer),
                (translate("report", "Due"), self._due(job)),
                (translate("report", "Planned end"), formats.moment(self._shop, self._schedule.job_ends[index])),
                (translate("report", "Late by"), self._late(steps[0])),
            )
            needs = ", ".join(self._shop.jobs[other].name for other in job.after)
            subtitle = translate("report", "Starts after {0}.").format(needs) if needs else ""
            sections.append(Section(title.format(job.name), subtitle, rows, [fact for fact in facts if fact[1]]))
        return TableLayout(body, columns, sections or [Section(title.format("–"), "", [])], roomy=True).pages()

    def late(self, body: QSizeF) -> Iterator[Page]:
        """For sales: whom to call, by customer, the latest first."""
        columns = (
            Column(translate("report", "Job"), "key"),
            Column(translate("report", "Item")),
            Column(translate("report", "Qty"), "number"),
            Column(translate("report", "Due")),
            Column(translate("report", "Planned end")),
            Column(translate("report", "Late by"), "key"),
            Column(translate("report", "Next step on")),
        )
        jobs, rows = self._jobs(), list[Row]()
        for index, job, steps in sorted(jobs, key=lambda j: (not j[1].customer, j[1].customer, -j[2][0].late)):
            if steps[0].late:
                end = formats.moment(self._shop, self._schedule.job_ends[index])
                waiting = (entry.machine for entry in steps if entry.state != "finished")
                where = next(waiting, translate("report", "finished"))
                cells = (job.name, job.item, self._quantity(job), self._due(job), end, self._late(steps[0]), where)
                rows.append(
                    Row(cells, job.customer or (translate("report", "No customer") if rows and rows[0].group else ""))
                )
        count = translate("report", "Late: {0} of {1} jobs").format(len(rows), len(jobs))
        section = Section(translate("report", "Late jobs"), " · ".join(filter(None, (count, self._period()))), rows)
        return TableLayout(body, columns, [section], roomy=True).pages()

    def _jobs(self) -> list[tuple[int, Job, list[Entry]]]:
        """The jobs with a chosen step, each with all its steps."""
        names = {entry.job.name for entry in self._chosen}
        by_step = {entry.number: entry for entry in self._everything}
        jobs = enumerate(self._shop.jobs)
        return [(index, job, [by_step[step] for step in job.steps]) for index, job in jobs if job.name in names]

    def _dispatch_row(self, entry: Entry, by: RowsBy) -> Row:
        listed = self._shop.cell(max(entry.setup_start, self._shop.now, self._choice.period[0]))

        def at(moment: int) -> str:
            cell = self._shop.cell(moment)
            if isinstance(cell, datetime) and isinstance(listed, datetime) and cell.date() == listed.date():
                return formats.clock(cell)
            return formats.moment(self._shop, moment)

        leaves = by == "worker" and entry.setup_only
        setup = (self._setup(entry), at(entry.setup_start) if entry.setup else "")
        times = (at(entry.start), translate("report", "setup only") if leaves else at(entry.end))
        goes_to = entry.next or translate("report", "Complete")
        cells = ("", *self._what(entry), *setup, *times, entry.machine if by == "worker" else entry.worker, entry.tool)
        day = formats.day(listed, year=True) if isinstance(listed, datetime) else ""
        # A family that only repeats the item or the tool tells the setter nothing.
        family = "" if any(name and name in entry.family for name in (entry.job.item, entry.tool)) else entry.family
        return Row((*cells, family, goes_to, self._note(entry, brief=True)), day)

    def _what(self, entry: Entry) -> tuple[str, str, str, str]:
        return entry.job.name, entry.step, entry.job.item, self._quantity(entry.job)

    def _quantity(self, job: Job) -> str:
        return formats.number(job.quantity, 3) if self._has_quantities else ""

    def _setup(self, entry: Entry) -> str:
        return formats.span(self._shop, entry.setup) if entry.setup else ""

    def _due(self, job: Job) -> str:
        return "" if job.due is None else formats.due(self._shop, job.due)

    def _late(self, entry: Entry) -> str:
        return formats.span(self._shop, entry.late, days=True) if entry.late else ""

    def _note(self, entry: Entry, brief: bool = False) -> str:
        state = {
            "pinned": translate("report", "pinned"),
            "started": translate("report", "started"),
            "finished": translate("report", "finished"),
        }.get(entry.state)
        late = translate("report", "late") if brief else translate("report", "{0} late").format(self._late(entry))
        return ", ".join(filter(None, (state, late if entry.late else "")))

    def _period(self) -> str:
        start, end = self._choice.period
        if (start, end) == WHOLE_PLAN:
            return ""
        first = formats.moment(self._shop, max(start, 0) if start == -NEVER else start, year=True)
        if end == NEVER:
            return translate("report", "From {0}").format(first)
        return translate("report", "{0} to {1}").format(first, formats.due(self._shop, end, year=True))

    def _figures(self) -> str:
        measures = self._schedule.measures
        return " · ".join(
            f"{translate('Measures', MEASURES[name].title)}: {formats.measure(self._shop, name, measures[name])}"
            for name in ("late-jobs", "tardiness", "makespan", "setup-time")
        )


def comparison_pages(table: Comparison, body: QSizeF) -> Iterator[Page]:
    """The figures, then for a small shop each machine's order."""
    if not table.rows:
        return
    # Upright paper has no room for the figures that follow from the others.
    keys = [key for key in table.columns if body.width() > body.height() or not key.startswith(("mean-", "max-flow"))]
    columns = [Column(translate("report", "Method")), *(Column(COLUMNS[key].title, "number") for key in keys)]
    rows = []
    for row in table.rows:
        figures = ["" if (figure := row.figures[key]) is None else formats.number(figure) for key in keys]
        note = translate("report", "older data") if row.outdated else translate("report", "optimal") * row.optimal
        marked = frozenset(number + 1 for number, key in enumerate(keys) if key in row.best)
        rows.append(Row((f"{row.result.title} ({note})" if note else row.result.title, *figures), marked=marked))
    unit = formats.unit(table.rows[0].result.schedule.shop)
    subtitle = translate("report", "Objective: {0} · times in {1} · the best in each column is bold")
    section = Section(translate("report", "Comparison of methods"), subtitle.format(table.objective, unit), rows)
    yield from TableLayout(body, columns, [section]).pages()
    rows = [
        Row((machine, " → ".join(order)), row.result.title)
        for row in table.rows
        for machine, order in row.sequences.items()
        if order
    ]
    if rows:
        columns = [Column(translate("report", "Machine"), "key"), Column(translate("report", "Order"))]
        yield from TableLayout(body, columns, [Section(translate("report", "Each method's order"), "", rows)]).pages()
