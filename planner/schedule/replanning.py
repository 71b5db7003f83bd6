"""The edits of daily replanning. Each returns new data and leaves the rows and columns that it does not know alone."""

from collections.abc import Iterable, Mapping
from datetime import date, datetime, time
from typing import NamedTuple

from planner.schedule.schedule import Schedule
from planner.shop.columns import CURRENT_PLAN, DOWNTIME, PROGRESS, SKILLS, UNITS
from planner.shop.model import NONE, Shop
from planner.shop.tables import Cell, Share, ShopData, Table, name_key

Record = dict[str, Cell]


class Report(NamedTuple):
    """What the floor says of one step."""

    machine: int
    worker: int
    started: int
    finished: int | None = None
    done: float | Share | None = None  # a quantity, or a share of the run


def with_pins(schedule: Schedule, steps: Iterable[int]) -> ShopData:
    """Pin the steps where the schedule has them. A step that has begun is past pinning.

    Overtaken pins are renewed where they now stand, for their old starts might contradict the new pins.
    """
    shop = schedule.shop
    table = shop.data.table(CURRENT_PLAN.name)
    wanted = {*steps, *schedule.overtaken_pins}
    # Rows go in the schedule's order, for they settle the order of steps that start together.
    in_order = [step for step in schedule.order.tolist() if step in wanted]
    pins = {step: _planned(schedule, table, step) | {"Pinned": True} for step in in_order if step not in shop.progress}
    return _updated(shop.data, table, {row.step: row.row for row in shop.current}, pins)


def without_pins(shop: Shop, steps: Iterable[int]) -> ShopData:
    """Unpin the steps. Their rows stay as part of the current plan, unless the table holds nothing but pins."""
    table, rows = shop.data.table(CURRENT_PLAN.name), {row.step: row.row for row in shop.current if row.pinned}
    noted = [heading for heading in table.headings if CURRENT_PLAN.column(heading) is None]
    keep = has_current_plan(shop)
    changes: dict[int, Record | None] = {
        step: {"Pinned": None} if keep or any(table.get(rows[step], h) is not None for h in noted) else None
        for step in steps
        if step in rows
    }
    return _updated(shop.data, table, rows, changes)


def has_current_plan(shop: Shop) -> bool:
    """Whether there is a plan to compare against, and not just a few pins."""
    return len(shop.current) == len(shop.steps) or any(not row.pinned for row in shop.current)


def adopted(schedule: Schedule) -> ShopData:
    """Make the schedule the current plan. Pinned steps stay pinned."""
    shop = schedule.shop
    table = shop.data.table(CURRENT_PLAN.name)
    records = list(table.records())
    old = {row.step: records[row.row] for row in shop.current}
    steps = schedule.order.tolist()
    return shop.data.with_table(table.with_records(old.get(s, {}) | _planned(schedule, table, s) for s in steps))


def steps_to_freeze(schedule: Schedule, seconds: int) -> list[int]:
    """The steps whose runs are to start within so many seconds of Replan from."""
    soon = schedule.order[schedule.start[schedule.order] < schedule.shop.now + seconds]
    return [step for step in soon.tolist() if step not in schedule.shop.progress]


def frozen(schedule: Schedule, seconds: int) -> ShopData:
    return with_pins(schedule, steps_to_freeze(schedule, seconds))


def replanned_from(shop: Shop, moment: int, data: ShopData | None = None) -> ShopData:
    """Move Replan from, in the shop's data or in `data`, which is an edit of it."""
    return (data or shop.data).with_setting("Replan from", shop.cell(moment))


def with_progress(shop: Shop, reports: Mapping[int, Report | None]) -> ShopData:
    """Record progress by step. None takes back what was recorded."""
    table = shop.data.table(PROGRESS.name)
    changes: dict[int, Record | None] = dict.fromkeys(reports)
    for step, report in reports.items():
        if report is not None:
            changes[step] = _names(shop, step, report.machine, report.worker) | {
                "Started": moment_cell(shop, table, "Started", report.started),
                "Finished": None if report.finished is None else moment_cell(shop, table, "Finished", report.finished),
                "Done": report.done,
            }
    return _updated(shop.data, table, {step: begun.row for step, begun in shop.progress.items()}, changes)


def earlier_steps_finished(shop: Shop, schedule: Schedule | None, step: int, by: int) -> dict[int, Report]:
    """Reports for the job's unfinished steps before this one: as planned, but over by that moment."""
    reports = {}
    for earlier in range(shop.jobs[shop.steps[step].job].steps[0], step):
        begun = shop.progress.get(earlier)
        if (begun and begun.finished is not None) or shop.steps[earlier].ahead:  # what sends ahead may still run
            continue
        machine, worker, start, end = shop.steps[earlier].options[0].machines[0], NONE, by, by
        if schedule:
            columns = (schedule.machine, schedule.worker, schedule.start, schedule.end)
            machine, worker, start, end = (int(column[earlier]) for column in columns)
        if begun:
            machine, worker, start = begun.machine, begun.worker, begun.started
        reports[earlier] = Report(machine, worker, min(start, by), min(end, by))
    return reports


def reports_as_planned(schedule: Schedule, until: int) -> dict[int, Report]:
    """What the floor would say if it had followed the schedule up to that moment."""
    shop, reports = schedule.shop, {}
    for step in schedule.order[schedule.start[schedule.order] < until].tolist():
        begun = shop.progress.get(step)
        if begun and begun.finished is not None:
            continue
        report = Report(int(schedule.machine[step]), int(schedule.worker[step]), int(schedule.start[step]))
        if schedule.end[step] <= until:
            reports[step] = report._replace(finished=int(schedule.end[step]))
        else:
            reports[step] = report._replace(done=Share(share_done(schedule, step, until)))
    return reports


def share_done(schedule: Schedule, step: int, moment: int) -> float:
    """How much of the step's run the schedule has done by then."""
    shop, option, machine = schedule.shop, schedule.option(step), int(schedule.machine[step])
    hours = shop.hours(machine, int(schedule.worker[step]) if shop.operator(option, machine) == "run" else NONE)
    left = hours.worked(max(moment, shop.now, int(schedule.start[step])), int(schedule.end[step]))
    return max(0.0, 1 - left / max(1, shop.run_time(option, machine)))


def as_planned(schedule: Schedule, until: int) -> ShopData:
    """Record that everything went as planned up to that moment, and replan from there."""
    shop = schedule.shop
    return replanned_from(shop, until, with_progress(shop, reports_as_planned(schedule, until)))


def with_period(shop: Shop, sheet: str, who: str, start: int, end: int, reason: str = "") -> ShopData:
    """Add a row of Downtime or Overtime that runs from one moment to another."""
    table = shop.data.table(sheet)
    first, last = moment_cell(shop, table, "From", start), moment_cell(shop, table, "To", end)
    if _is_midnight(last) and (sheet == DOWNTIME.name or _is_midnight(first)):
        last = moment_cell(shop, table, "To", end - 1)  # else it would be read as a date without a time
    return with_rows(shop.data, sheet, [{"Who": who or None, "From": first, "To": last, "Reason": reason or None}])


def with_days_off(data: ShopData, who: str, first: date, last: date, reason: str = "") -> ShopData:
    """Cancel the shifts that start on those days, both included."""
    days = {"From": datetime.combine(first, time.min), "To": datetime.combine(last, time.min)}
    return with_rows(data, DOWNTIME.name, [{"Who": who or None, **days, "Reason": reason or None}])


def with_skill(shop: Shop, worker: int, machine: int) -> ShopData:
    table, name, heading = shop.data.table(SKILLS), shop.workers[worker].name, shop.machines[machine].name
    table = table.with_columns(table.headings[:1] or ["Worker"])
    heading = next((other for other in table.headings[1:] if name_key(other) == name_key(heading)), heading)
    labels = [name_key(str(row[0])) for row in table.rows]
    row = labels.index(name_key(name)) if name_key(name) in labels else len(labels)
    return shop.data.with_table(table.with_cells({(row, table.headings[0]): name, (row, heading): True}))


def with_rows(data: ShopData, sheet: str, records: Iterable[Record]) -> ShopData:
    """Add rows at the end of a sheet."""
    return _updated(data, data.table(sheet), {}, dict(enumerate(records)))


def moment_cell(shop: Shop, table: Table, heading: str, moment: int) -> datetime | float:
    """A moment for a column, which may have a unit of its own."""
    if shop.start is None and heading in table.units:
        return int(moment) / UNITS[table.units[heading]]
    return shop.cell(moment)


def _names(shop: Shop, step: int, machine: int, worker: int) -> Record:
    return {
        "Job": shop.jobs[shop.steps[step].job].name,
        "Step": shop.steps[step].name,
        "Machine": shop.machines[machine].name,
        "Worker": None if worker == NONE else shop.workers[worker].name,
    }


def _planned(schedule: Schedule, table: Table, step: int) -> Record:
    start = moment_cell(schedule.shop, table, "Start", int(schedule.start[step]))
    return _names(schedule.shop, step, int(schedule.machine[step]), int(schedule.worker[step])) | {"Start": start}


def _updated(data: ShopData, table: Table, rows: Mapping[int, int], changes: Mapping[int, Record | None]) -> ShopData:
    """Set cells by step, where `rows` gives the row of each step that has one. None deletes the row."""
    if not changes:
        return data
    table = table.with_columns(
        h for record in changes.values() for h, cell in (record or {}).items() if cell is not None
    )
    lines: list[tuple[Cell, ...] | None] = list(table.rows)
    for step, record in changes.items():
        if step in rows:
            cells = zip(table.headings, table.rows[rows[step]], strict=True)
            lines[rows[step]] = None if record is None else tuple(record.get(h, cell) for h, cell in cells)
        elif record is not None:
            lines.append(tuple(record.get(heading) for heading in table.headings))
    return data.with_table(table.with_rows(line for line in lines if line is not None))


def _is_midnight(cell: Cell) -> bool:
    return isinstance(cell, datetime) and cell.time() == time.min
