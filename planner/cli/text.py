"""Results as text for a terminal. Scripts should read `--json` instead."""

from collections.abc import Sequence
from datetime import datetime

from planner.schedule.comparison import COLUMNS, Comparison
from planner.schedule.listing import entries, lanes
from planner.schedule.result import Result
from planner.shop.model import Shop
from planner.shop.objective import MEASURES

MOST_STEPS = 100  # more than this are not worth scrolling through
_COMPARED = ("objective", "pri", "gain", "late-jobs", "tardiness", "makespan", "setup-time", "seconds")


def size(shop: Shop) -> str:
    counts = {"job": shop.jobs, "step": shop.steps, "machine": shop.machines, "worker": shop.workers}
    return ", ".join(f"{len(all_):,} {sort}{'s' * (len(all_) != 1)}" for sort, all_ in counts.items() if all_)


def plan(result: Result) -> str:
    schedule, shop = result.schedule, result.schedule.shop
    if len(shop.steps) <= MOST_STEPS:
        rows = [
            (lane.name, entry.job.name, entry.step, entry.worker, _moment(shop, entry.start), _moment(shop, entry.end))
            for lane in lanes(shop, entries(schedule), "machine")
            for entry in lane.entries
        ]
        lines = _aligned([("Machine", "Job", "Step", "Worker", "Start", "End"), *rows], 4)
    else:
        lines = ["To see every step, add --output plan.xlsx, --output plan.pdf or --json."]
    status = "optimal" if result.status == "optimal" else "not proved optimal"
    if result.bound is not None and result.status != "optimal":
        status += f"; no plan is below {_number(result.bound)}"
    lines += ["", f"{result.title}: {size(shop)}, in {result.seconds:.1f} s"]
    lines += [f"{result.objective} = {'; '.join(map(_number, result.values))} ({status})", ""]
    figures = [
        (f"{MEASURES[name].title} ({name})", _number(value, name), "" if name == "late-jobs" else shop.unit_name)
        for name, value in schedule.measures.items()
    ]
    return "\n".join(lines + _aligned(figures, 1))


def table(compared: Comparison) -> str:
    keys = [key for key in _COMPARED if key in compared.columns]
    rows = [
        (row.result.method, *(_number(row.figures[key], key) for key in keys), "optimal" * row.optimal)
        for row in compared.rows
    ]
    unit = compared.rows[0].result.schedule.shop.unit_name
    lines = _aligned([("Method", *(COLUMNS[key].title for key in keys), ""), *rows], 1)
    return "\n".join([f"Objective: {compared.objective}. Times are in {unit}.", "", *lines])


def _number(value: float | None, name: str = "") -> str:
    return "" if value is None else f"{value:.0f}" if name == "late-jobs" else f"{value:.2f}"


def _moment(shop: Shop, moment: int) -> str:
    cell = shop.cell(moment)
    return f"{cell:%Y-%m-%d %H:%M}" if isinstance(cell, datetime) else _number(cell)


def _aligned(rows: Sequence[Sequence[str]], text_columns: int) -> list[str]:
    """The first columns stand to the left, and the rest to the right."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return [
        "  ".join(
            cell.ljust(widths[i]) if i < text_columns else cell.rjust(widths[i]) for i, cell in enumerate(row)
        ).rstrip()
        for row in rows
    ]
