"""What the chart says about a bar or a row under the pointer."""

from html import escape

from PySide6.QtCore import QCoreApplication

from planner.gui.chart.bars import Bars
from planner.report import formats
from planner.schedule.schedule import Schedule
from planner.shop.model import NONE, Job


def job_name(job: Job) -> str:
    """A bare "6" would read as a quantity in a sentence."""
    is_bare = job.name.isdecimal() and len(job.name) < 4
    return QCoreApplication.translate("Chart", "Job {0}").format(job.name) if is_bare else job.name


def step_name(plan: Schedule, step: int) -> str:
    shop = plan.shop
    job = shop.jobs[shop.steps[step].job]
    if len(job.steps) == 1:
        return job_name(job)
    return QCoreApplication.translate("Chart", "{0} step {1}").format(job_name(job), shop.steps[step].name)


def punctuality(plan: Schedule, job: int) -> str:
    """Such as "2 d 3 h late"."""
    late = plan.lateness[job]
    if plan.shop.jobs[job].due is None:
        return QCoreApplication.translate("Chart", "no due date")
    if late > 0:
        return QCoreApplication.translate("Chart", "{0} late").format(formats.span(plan.shop, late, days=True))
    if late < 0:
        return QCoreApplication.translate("Chart", "{0} early").format(formats.span(plan.shop, -late, days=True))
    return QCoreApplication.translate("Chart", "just in time")


def bar_tip(bars: Bars, step: int) -> str:
    plan, shop, number = bars.schedule, bars.shop, int(bars.job[step])
    job, option, machine, worker = shop.jobs[number], plan.option(step), int(plan.machine[step]), plan.worker[step]
    start, end, setup = int(plan.start[step]), int(plan.end[step]), int(plan.setup[step])
    run = shop.run_time(option, machine)
    paused = 0 if step in shop.progress else end - start - run
    facts = [
        (QCoreApplication.translate("Chart", "Item"), job.item),
        (QCoreApplication.translate("Chart", "Customer"), job.customer),
        (QCoreApplication.translate("Chart", "Quantity"), formats.number(job.quantity) if job.quantity > 1 else ""),
        (QCoreApplication.translate("Chart", "Family"), option.family),
        (QCoreApplication.translate("Chart", "Machine"), shop.machines[machine].name),
        (QCoreApplication.translate("Chart", "Worker"), "" if worker == NONE else shop.workers[worker].name),
        (QCoreApplication.translate("Chart", "Tool"), "" if option.tool == NONE else shop.tools[option.tool].name),
        (QCoreApplication.translate("Chart", "Setup"), formats.span(shop, setup) if setup else ""),
        (QCoreApplication.translate("Chart", "Start"), formats.moment(shop, start)),
        (QCoreApplication.translate("Chart", "End"), formats.moment(shop, end)),
        (QCoreApplication.translate("Chart", "Work"), formats.span(shop, run)),
        (QCoreApplication.translate("Chart", "Paused"), formats.span(shop, paused, days=True) if paused > 0 else ""),
        (QCoreApplication.translate("Chart", "State"), _state(bars, step)),
        (QCoreApplication.translate("Chart", "Job due"), "" if job.due is None else formats.due(shop, job.due)),
        (
            QCoreApplication.translate("Chart", "Job ends"),
            f"{formats.moment(shop, plan.job_ends[number])} ({punctuality(plan, number)})",
        ),
    ]
    if bars.common_due is not None or job.earliness_weight:
        facts.append((QCoreApplication.translate("Chart", "Penalty"), formats.number(bars.penalty(number))))
    return _table(step_name(plan, step), facts)


def row_tip(bars: Bars, number: int) -> str:
    row = bars.rows[number]
    facts = [(row.detail, punctuality(bars.schedule, row.owner) if bars.rows_by == "job" else " ")]
    return _table(row.name, [fact for fact in facts if fact != ("", " ")])


def due_tip(bars: Bars, jobs: list[int]) -> str:
    title = QCoreApplication.translate("Chart", "Due {0}").format(formats.due(bars.shop, int(bars.due[jobs[0]])))
    return _table(title, [(bars.shop.jobs[job].name, punctuality(bars.schedule, job)) for job in jobs[:15]])


def _state(bars: Bars, step: int) -> str:
    shop = bars.shop
    if bars.finished[step]:
        return QCoreApplication.translate("Chart", "Finished")
    if bars.begun[step]:
        return QCoreApplication.translate("Chart", "Begun, {0} done").format(formats.percent(shop.progress[step].done))
    if not bars.pinned[step]:
        return ""
    wanted = shop.pins[step].start
    if wanted is None or wanted == bars.schedule.start[step]:
        return QCoreApplication.translate("Chart", "Pinned")
    return QCoreApplication.translate("Chart", "Pinned to {0}, which can no longer be kept").format(
        formats.moment(shop, wanted)
    )


def _table(title: str, facts: list) -> str:
    lines = "".join(
        f"<tr><td>{escape(name)}&nbsp;&nbsp;</td><td>{escape(text)}</td></tr>" for name, text in facts if text
    )
    return f"<div style='white-space:pre'><b>{escape(title)}</b><table>{lines}</table></div>"
