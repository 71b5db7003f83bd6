"""What a change by hand does, in a sentence or two."""

from PySide6.QtCore import QCoreApplication

from planner.gui.chart.tooltips import punctuality, step_name
from planner.report import formats
from planner.schedule.schedule import Schedule
from planner.shop.model import NONE


def landing(plan: Schedule, step: int) -> str:
    shop, worker = plan.shop, plan.worker[step]
    where = shop.machines[plan.machine[step]].name
    if worker != NONE:
        where = QCoreApplication.translate("Chart", "{0} with {1}").format(where, shop.workers[worker].name)
    if step in shop.pins:
        text = QCoreApplication.translate("Chart", "{0} is pinned at {1} on {2}.")
    else:
        text = QCoreApplication.translate("Chart", "{0} starts at {1} on {2}.")
    return text.format(step_name(plan, step), formats.moment(shop, int(plan.start[step])), where)


def effect(old: Schedule, new: Schedule, step: int) -> list[str]:
    """On the step's job, and on all jobs."""
    shop, job = new.shop, new.shop.steps[step].job
    if all(each.due is None for each in shop.jobs):
        lengths = (formats.measure(shop, "makespan", plan.measures["makespan"]) for plan in (old, new))
        return [QCoreApplication.translate("Chart", "Plan length: {0} → {1}.").format(*lengths)]
    before, after = punctuality(old, job), punctuality(new, job)
    own = QCoreApplication.translate("Chart", "This job: {0}.").format(after)
    if before != after:
        own = QCoreApplication.translate("Chart", "This job: {0} → {1}.").format(before, after)
    change = round((new.measures["tardiness"] - old.measures["tardiness"]) * shop.unit)
    if change > 0:
        total = QCoreApplication.translate("Chart", "Late jobs: {0} → {1}. Total lateness grows by {2}.")
    elif change < 0:
        total = QCoreApplication.translate("Chart", "Late jobs: {0} → {1}. Total lateness falls by {2}.")
    else:
        total = QCoreApplication.translate("Chart", "Late jobs: {0} → {1}. Total lateness stays the same.")
    counts = (formats.number(plan.measures["late-jobs"]) for plan in (old, new))
    return [own, total.format(*counts, formats.span(shop, abs(change)))]
