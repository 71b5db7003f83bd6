"""What the result sheets hold, as plain values."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, time, timedelta

from planner.files.write_sheets import SHORT_UNITS
from planner.schedule.comparison import COLUMNS, Comparison
from planner.schedule.listing import Entry, RowsBy, lanes
from planner.schedule.schedule import Schedule
from planner.shop.model import Job, Shop

Value = str | float | datetime | None
TICK_BOX = "☐"


@dataclass(frozen=True)
class Listing:
    title: str
    headings: Sequence[str]
    rows: Sequence[Sequence[Value]]
    bold: frozenset[tuple[int, int]] = frozenset()  # (row, column)
    alarms: frozenset[tuple[int, int]] = frozenset()  # cells that tell of lateness
    paged: bool = False  # a new page wherever the first column changes


def schedule_listing(shop: Shop, work: list[Entry]) -> Listing:
    headings: tuple[str, ...] = ("Job", "Step", "Item", "Quantity", "Machine", "Worker", "Tool")
    headings += (
        *(_moment_heading(shop, name) for name in ("Setup start", "Start", "End")),
        *_times(shop, "Setup", "Run"),
    )
    headings += (_moment_heading(shop, "Due"), *_times(shop, "Job late by"), "Status")
    rows = [
        (
            *(entry.job.name, entry.step, entry.job.item, entry.job.quantity, entry.machine, entry.worker, entry.tool),
            *(shop.cell(moment) for moment in (entry.setup_start, entry.start, entry.end)),
            *(entry.setup / shop.unit, entry.run / shop.unit, _due(shop, entry.job), entry.late / shop.unit),
            entry.state,
        )
        for entry in work
    ]
    late = frozenset((row, len(headings) - 2) for row, entry in enumerate(work) if entry.late)
    return Listing("Schedule", headings, rows, alarms=late)


def job_listing(schedule: Schedule) -> Listing:
    shop, rows = schedule.shop, list[Sequence[Value]]()
    headings = (
        "Job",
        "Item",
        "Customer",
        "Quantity",
        *(_moment_heading(shop, name) for name in ("Start", "End", "Due")),
    )
    headings += ("Status", *_times(shop, "Late by", "Early by", "Time in the shop"), "Weight")
    for job, end, late in zip(shop.jobs, schedule.job_ends, schedule.lateness, strict=True):
        moments = (shop.cell(int(schedule.start[job.steps[0]])), shop.cell(end), _due(shop, job))
        status = "" if job.due is None else "Late" if late > 0 else "On time"
        times = (seconds / shop.unit for seconds in (max(0, late), max(0, -late), end - job.release))
        rows.append((job.name, job.item, job.customer, job.quantity, *moments, status, *times, job.weight))
    column = headings.index("Status")
    late_cells = frozenset((row, column) for row, late in enumerate(schedule.lateness) if late > 0)
    return Listing("Job results", headings, rows, alarms=late_cells)


def dispatch_listing(shop: Shop, work: list[Entry], by: RowsBy) -> Listing:
    """What is still to do, machine by machine or worker by worker."""
    headings: tuple[str, ...] = (
        "Worker" if by == "worker" else "Machine",
        "Day",
        "Done",
        "Job",
        "Step",
        "Item",
        "Quantity",
    )
    headings += (*_times(shop, "Setup"), *(_moment_heading(shop, name) for name in ("Setup start", "Start", "End")))
    headings += ("Machine" if by == "worker" else "Worker", "Tool", "Family", "Goes to", "Note")
    rows = []
    for lane in lanes(shop, [entry for entry in work if entry.state != "finished"], by):
        for entry in lane.entries:
            listed = shop.cell(max(entry.setup_start, shop.now))
            day = datetime.combine(listed, time()) if isinstance(listed, datetime) else None
            notes = (entry.state, "late" * bool(entry.late), "setup only" * (by == "worker" and entry.setup_only))
            rows.append(
                (
                    *(lane.name, day, TICK_BOX, entry.job.name, entry.step, entry.job.item, entry.job.quantity),
                    *(entry.setup / shop.unit, *map(shop.cell, (entry.setup_start, entry.start, entry.end))),
                    *(
                        entry.machine if by == "worker" else entry.worker,
                        entry.tool,
                        entry.family,
                        entry.next or "Complete",
                    ),
                    ", ".join(filter(None, notes)),
                )
            )
    return Listing(f"Dispatch by {by}", headings, rows, paged=True)


def comparison_listing(table: Comparison) -> Listing:
    shop, keys, machines = table.rows[0].result.schedule.shop, table.columns, table.machines
    titles = (
        _times(shop, COLUMNS[key].title)[0] if COLUMNS[key].kind == "time" else COLUMNS[key].title for key in keys
    )
    headings = ("Method", "Status", *titles, "Aim", *(f"Order on {machine}" for machine in machines))
    rows = [
        (
            row.result.title,
            "older data" if row.outdated else "optimal" if row.optimal else "feasible",
            *(row.figures[key] for key in keys),
            str(table.objective),
            *(", ".join(row.sequences.get(machine, ())) for machine in machines),
        )
        for row in table.rows
    ]
    best = frozenset((r, 2 + c) for r, row in enumerate(table.rows) for c, key in enumerate(keys) if key in row.best)
    return Listing("Comparison", headings, rows, bold=best)


def _times(shop: Shop, *names: str) -> tuple[str, ...]:
    return tuple(f"{name} ({SHORT_UNITS[shop.unit_name]})" for name in names)


def _moment_heading(shop: Shop, name: str) -> str:
    return name if shop.start else _times(shop, name)[0]


def _due(shop: Shop, job: Job) -> Value:
    """As it was typed: work that is due by midnight is due on the day before."""
    cell = None if job.due is None else shop.cell(job.due)
    return cell - timedelta(days=1) if isinstance(cell, datetime) and cell.time() == time() else cell
