"""Scenarios side by side: their measures, and the deliveries in which they differ from the first."""

from typing import Any

from PySide6.QtCore import QCoreApplication

from planner.gui import theme
from planner.gui.insight.changes import Rows, shift_text
from planner.report import formats
from planner.schedule.changes import Delivery, comparable, deliveries
from planner.schedule.project import Project, Scenario
from planner.schedule.schedule import Schedule
from planner.shop.objective import MEASURES

_ALWAYS = ("late-jobs", "tardiness", "weighted-tardiness", "makespan", "setup-time")


def plan_of(scenario: Scenario) -> Schedule | None:
    return scenario.shown.schedule if scenario.shown and not scenario.is_outdated(scenario.shown) else None


def measure_rows(project: Project) -> Rows:
    plans = [plan_of(scenario) for scenario in project.scenarios]
    aims = {name for plan in plans if plan for name in plan.shop.objective.names}
    names = [*_ALWAYS, *(name for name in MEASURES if name in aims and name not in _ALWAYS)]
    rows = []
    for index, (scenario, plan) in enumerate(zip(project.scenarios, plans, strict=True)):
        title: Any = scenario.name
        if index == project.active:
            editing = QCoreApplication.translate("Scenarios", "{0}  (editing)")
            title = editing.format(scenario.name), scenario.name, theme.colour("accent")
        made_by = (
            scenario.shown.title if plan and scenario.shown else QCoreApplication.translate("Scenarios", "No plan yet")
        )
        rows.append([title, *(plan and _figure(plan, plans[0], name) for name in names), made_by])
    first, last = QCoreApplication.translate("Scenarios", "Scenario"), QCoreApplication.translate("Scenarios", "Plan")
    return [first, *(MEASURES[name].title for name in names), last], rows


def _figure(plan: Schedule, base: Schedule | None, name: str) -> tuple[Any, ...]:
    value = plan.measures[name]
    text = formats.measure(plan.shop, name, round(value, 1))
    change = round(value - base.measures[name], 1) if base and base.shop.unit == plan.shop.unit else 0
    if not change:
        return text, value
    sign, colour = ("+", "danger") if change > 0 else ("−", "good")
    return f"{text} ({sign}{formats.number(abs(change))})", value, theme.colour(colour)


def delivery_columns(project: Project) -> Rows:
    """A row for each job that ends at another time in some scenario. The job's name is its first cell."""
    base = plan_of(project.scenarios[0])
    others = [(s.name, plan) for s in project.scenarios[1:] if base and (plan := plan_of(s)) and comparable(base, plan)]
    if base is None or not others:
        return [], []
    changes = [{change.job.name: change for change in deliveries(base, plan)} for _, plan in others]
    weights: dict[str, int] = {}
    for column in changes:
        for name, change in column.items():
            flips = change.was_late != bool(change.late_by) or change.before is None
            weights[name] = max(weights.get(name, 0), abs(change.slip) + (flips << 50))
    shop, rows = base.shop, []
    own = {job.name: (job, end, late) for job, end, late in zip(shop.jobs, base.job_ends, base.lateness, strict=True)}
    for name in sorted(weights, key=lambda name: -weights[name]):
        due = end = None
        if name in own:
            job, moment, late = own[name]
            due = None if job.due is None else (formats.due(shop, job.due), job.due)
            end = _marked(formats.moment(shop, moment), moment, late > 0, "warning" if late > 0 else "text")
        cells = (_change(plan, column.get(name)) for (_, plan), column in zip(others, changes, strict=True))
        rows.append([name, due, end, *cells])
    job_title, due_title = (
        QCoreApplication.translate("Scenarios", "Job"),
        QCoreApplication.translate("Scenarios", "Due"),
    )
    return [job_title, due_title, project.scenarios[0].name, *(name for name, _ in others)], rows


def _change(plan: Schedule, change: Delivery | None) -> tuple[Any, ...]:
    if change is None:
        return QCoreApplication.translate("Scenarios", "the same"), 0, theme.colour("muted")
    if change.after is None:
        return QCoreApplication.translate("Scenarios", "removed"), 0
    text = shift_text(plan.shop, change.slip) or formats.moment(plan.shop, change.after)
    if change.was_late and not change.late_by:
        return QCoreApplication.translate("Scenarios", "{0} (on time)").format(text), change.slip, theme.colour("good")
    colour = "danger" if change.now_late else "warning" if change.late_by else "text"
    return _marked(text, change.slip, bool(change.late_by), colour)


def _marked(text: str, key: int, late: bool, colour: str) -> tuple[Any, ...]:
    return (
        QCoreApplication.translate("Scenarios", "{0} (late)").format(text) if late else text,
        key,
        theme.colour(colour),
    )
