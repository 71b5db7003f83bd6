"""The table that sets results side by side, for the window, the command line, Excel and paper."""

from collections.abc import Iterable
from dataclasses import dataclass
from math import isclose
from typing import Literal, NamedTuple

from planner.schedule.result import Result
from planner.schedule.schedule import Schedule
from planner.shop.objective import MEASURES, Objective
from planner.shop.tables import ShopData

CURRENT = "current"  # the method that gains are measured against
SMALL_STEPS, SMALL_MACHINES = 60, 15  # up to here a shop's sequences are short enough to read


class Column(NamedTuple):
    title: str
    kind: Literal["time", "count", "number", "percent", "seconds"]  # a time is in the workbook's unit
    help: str


COLUMNS = {
    "objective": Column("Objective", "number", "The first rank of the objective. Lower is better."),
    "pri": Column("PRI %", "percent", "How much the best plan here improves on this one: (value − best) / value."),
    "gain": Column("Gain %", "percent", "How far below the current plan's objective this one is."),
    **{name: Column(m.title, "count" if name == "late-jobs" else "time", m.help) for name, m in MEASURES.items()},
    "mean-tardiness": Column("Mean lateness", "time", "Total lateness divided by the number of jobs."),
    "mean-flow-time": Column("Mean time in shop", "time", "The time from release to end, for the average job."),
    "max-flow-time": Column("Longest in shop", "time", "The longest time from a job's release to its end."),
    "seconds": Column("Seconds", "seconds", "How long the method ran."),
    "bound": Column("Bound", "number", "It is proved that no plan has a lower objective than this."),
    "gap": Column("Gap %", "percent", "At most this much could still be gained: (value − best bound) / value."),
}
_RANKED = ("pri", *MEASURES, "mean-tardiness", "mean-flow-time", "max-flow-time")  # lowest is best


@dataclass(frozen=True)
class Row:
    result: Result
    figures: dict[str, float | None]  # by the keys of COLUMNS; None where there is nothing to say
    best: frozenset[str]  # the columns in which no other row beats it, and some row does worse
    optimal: bool  # proved, for the table's objective
    outdated: bool  # made from older data, and so kept out of the ranking
    sequences: dict[str, tuple[str, ...]]  # by machine name; empty unless the shop is small


@dataclass(frozen=True)
class Comparison:
    objective: Objective | None  # None only where there are no rows
    rows: tuple[Row, ...]

    @property
    def columns(self) -> list[str]:
        """The keys of those COLUMNS that hold a figure."""
        return [key for key in COLUMNS if any(row.figures[key] is not None for row in self.rows)]

    @property
    def machines(self) -> list[str]:
        """The machines whose sequences are given."""
        return list(dict.fromkeys(name for row in self.rows for name in row.sequences))


def comparison(
    results: Iterable[Result], objective: Objective | None = None, data: ShopData | None = None
) -> Comparison:
    """One row for each result, in the order given. The objective is by default that of the last result.

    With `data`, results made from other data are marked as outdated.
    """
    results = list(results)
    if not results:
        return Comparison(objective, ())
    objective = objective or results[-1].objective
    fresh = [data is None or result.schedule.shop.data == data for result in results]
    values = [objective.values(result.schedule.measures) for result in results]
    ranked = [index for index in range(len(results)) if fresh[index]]
    lowest = min((values[index] for index in ranked), default=(0.0,))
    current = next((values[index][0] for index in ranked if results[index].method == CURRENT), None)

    figures = [_own_figures(result, objective) for result in results]
    best: list[set[str]] = [set() for _ in results]
    bound = max((own for index in ranked if (own := figures[index]["bound"]) is not None), default=None)
    for index in ranked:
        if bound is not None and figures[index]["gap"] is not None:  # one method's proof holds for the others too
            figures[index]["gap"] = max(0.0, _percent_below(values[index][0], bound))
        figures[index]["pri"] = _percent_below(values[index][0], lowest[0])
        if current is not None and (current or not values[index][0]):
            figures[index]["gain"] = _percent_below(current, values[index][0])
        if values[index] == lowest and any(values[other] != lowest for other in ranked):
            best[index].add("objective")
    for key, sign in (*((key, 1) for key in _RANKED), ("gain", -1)):
        column = {index: sign * figure for index in ranked if (figure := figures[index][key]) is not None}
        least = min(column.values(), default=0.0)
        winners = [index for index, figure in column.items() if isclose(figure, least, abs_tol=1e-9)]
        for index in winners if len(winners) < len(column) else ():
            best[index].add(key)

    rows = []
    for index, result in enumerate(results):
        optimal = fresh[index] and result.status == "optimal" and result.objective == objective
        best_in = frozenset(best[index])
        rows.append(Row(result, figures[index], best_in, optimal, not fresh[index], sequences(result.schedule)))
    return Comparison(objective, tuple(rows))


def sequences(plan: Schedule) -> dict[str, tuple[str, ...]]:
    """Each machine's work in order, as "job" or "job/step"; nothing for a shop too large to read so."""
    shop = plan.shop
    if len(shop.steps) > SMALL_STEPS or len(shop.machines) > SMALL_MACHINES:
        return {}
    jobs = [shop.jobs[step.job] for step in shop.steps]
    labels = [j.name if len(j.steps) == 1 else f"{j.name}/{s.name}" for j, s in zip(jobs, shop.steps, strict=True)]
    lines = zip(shop.machines, plan.sequences, strict=True)
    return {machine.name: tuple(labels[step] for step in line) for machine, line in lines}


def _own_figures(result: Result, objective: Objective) -> dict[str, float | None]:
    plan, shop = result.schedule, result.schedule.shop
    value = objective.values(plan.measures)[0]
    bound = result.bound if result.objective.ranks[0] == objective.ranks[0] else None
    if bound is not None and bound <= 0 < value:
        bound = None  # it says nothing, and its gap of 100% would read as a poor plan
    return {
        **dict.fromkeys(COLUMNS),
        **plan.measures,
        "objective": value,
        "mean-tardiness": plan.measures["tardiness"] / len(shop.jobs),
        "mean-flow-time": plan.measures["flow-time"] / len(shop.jobs),
        "max-flow-time": max(end - job.release for job, end in zip(shop.jobs, plan.job_ends, strict=True)) / shop.unit,
        "seconds": result.seconds,
        "bound": bound,
        "gap": None if bound is None else max(0.0, _percent_below(value, bound)),
    }


def _percent_below(value: float, lower: float) -> float:
    return 100 * (value - lower) / abs(value) if value else 0.0
