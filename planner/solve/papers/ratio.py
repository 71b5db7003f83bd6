"""Ratio scheduling for one machine and a common due date, after Hemamalini and others."""

import numpy as np
from numpy.typing import NDArray

from planner.schedule.schedule import Ints, Schedule
from planner.solve.jit import hot, inner
from planner.solve.papers.scoring import EARLINESS, WEIGHT, Floats, job_table
from planner.solve.run import Outcome, Run
from planner.solve.timing import Decisions, time_plan

Flags = NDArray[np.bool_]


def warm_up() -> None:
    _split(np.ones(1, np.int64), np.ones(1), np.zeros(1, np.int64), 0, np.ones(1, np.bool_))


def search(run: Run) -> Outcome:
    shop, jobs = run.shop, job_table(run.shop)
    times = np.array([shop.run_time(step.options[0], 0) for step in shop.steps], np.int64)
    alpha, beta = jobs[:, EARLINESS], jobs[:, WEIGHT]
    ratio = np.where(alpha == beta, 1.0, _divided(alpha, beta))
    by_gamma = np.argsort(-np.minimum(ratio, 1e100) * times, kind="stable")
    early = ratio < 1
    optional = _split(times, ratio, by_gamma, (shop.jobs[0].due or 0) - shop.now, early)
    plans = []
    for side in [early] if optional < 0 else [early, early | (np.arange(len(times)) == optional)]:
        place = np.where(side, -_divided(times, alpha), _divided(times, beta))
        tight = time_plan(shop, Decisions.free(shop, np.lexsort((place, ~side))))
        plans += [tight, _started_late(tight, alpha, beta)]
    return Outcome(min(plans, key=lambda plan: run.objective.values(plan.measures)))


def _divided(above: NDArray, below: Floats) -> Floats:
    return np.divide(above, below, out=np.full(len(above), np.inf), where=below > 0)


def _started_late(plan: Schedule, alpha: Floats, beta: Floats) -> Schedule:
    """The plan moved on, job by job over the due date, for as long as that saves more than it costs."""
    lateness, delay = np.array(plan.lateness), 0
    saving = alpha[lateness < 0].sum() - beta[lateness >= 0].sum()
    for job in np.argsort(-lateness):
        if lateness[job] < 0 < saving:
            delay = -lateness[job]
            saving -= alpha[job] + beta[job]
    if not delay:
        return plan
    return time_plan(plan.shop, Decisions(plan.order, plan.machine, plan.worker, plan.start + delay))


@hot
def _split(times: Ints, ratio: Floats, by_gamma: Ints, due: int, early: Flags) -> int:
    """Move jobs between the sides by the paper's cases. Returns a late job that may be cheaper early, or -1."""
    gap = due
    for job in by_gamma:
        gap -= times[job] * early[job]
    for job in by_gamma:  # equal weights: early until one does not fit
        if ratio[job] == 1:
            if times[job] > gap:
                break
            early[job] = True
            gap -= times[job]
    if gap < 0:
        _shed(times, by_gamma, -gap, early)
        return -1
    exact = fitting = least = -1
    all_fit = True
    for job in by_gamma:
        if not early[job]:
            least = job
            if times[job] == gap:
                exact = job
            elif times[job] > gap:
                all_fit = False
            elif fitting < 0:
                fitting = job
    if exact < 0 and all_fit:
        return least
    if max(exact, fitting) >= 0:
        early[exact if exact >= 0 else fitting] = True
    return -1


@inner
def _shed(times: Ints, by_gamma: Ints, excess: int, early: Flags) -> None:
    """Make jobs late until the early side fits: one that is just or more than enough, else the highest γ."""
    while excess > 0:
        chosen, merit = -1, -1
        for job in by_gamma:
            own = 2 if times[job] == excess else 1 if times[job] > excess else 0
            if early[job] and own > merit:
                chosen, merit = job, own
        if chosen < 0:
            return
        early[chosen] = False
        excess -= times[chosen]
