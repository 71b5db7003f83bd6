"""The measures and the objective, as the papers' kernels count them: in seconds, as an array of floats."""

import numpy as np
from numpy.typing import NDArray

from planner.schedule.schedule import Ints
from planner.shop.calendar import NEVER
from planner.shop.model import Shop
from planner.shop.objective import MEASURES, Objective
from planner.solve.jit import inline, inner
from planner.solve.line import Line

Floats = NDArray[np.float64]

TARDINESS, WEIGHTED, LATE_JOBS, WORST, MAKESPAN, EARLY_LATE, FLOW, SETUP = range(len(MEASURES))
RELEASE, DUE, WEIGHT, EARLINESS, WAIT = range(5)


def job_table(shop: Shop) -> Floats:
    """For each job, the columns RELEASE to WAIT."""
    rows = [
        (job.release, NEVER, 0, 0, shop.steps[job.steps[-1]].wait)
        if job.due is None
        else (job.release, job.due, job.weight, job.earliness_weight, shop.steps[job.steps[-1]].wait)
        for job in shop.jobs
    ]
    return np.array(rows, np.float64)


def weight_table(shop: Shop, objective: Objective) -> Floats:
    """For each rank, each measure's weight. A late job counts as much as one time unit."""
    weights = np.zeros((len(objective.ranks), len(MEASURES)))
    for row, rank in zip(weights, objective.ranks, strict=True):
        for weight, name in rank:
            row[list(MEASURES).index(name)] += weight * (shop.unit if name == "late-jobs" else 1)
    weights[0, MAKESPAN] += not weights.any()  # with nothing to aim at, no plan would ever be taken
    return weights


@inline
def tally(totals: Floats, jobs: Floats, job: int, ended: int) -> None:
    """Add a job to the measures, all but its setups."""
    end = ended + jobs[job, WAIT]
    late = end - jobs[job, DUE]
    totals[MAKESPAN] = max(totals[MAKESPAN], end)
    totals[FLOW] += end - jobs[job, RELEASE]
    if late > 0:
        totals[TARDINESS] += late
        totals[WEIGHTED] += jobs[job, WEIGHT] * late
        totals[EARLY_LATE] += jobs[job, WEIGHT] * late
        totals[LATE_JOBS] += 1
        totals[WORST] = max(totals[WORST], late)
    else:
        totals[EARLY_LATE] -= jobs[job, EARLINESS] * late


@inline
def beats(weights: Floats, these: Floats, those: Floats) -> bool:
    """Whether one set of measures is better than another, rank by rank. Float noise is a tie."""
    for rank in range(len(weights)):
        mine = theirs = 0.0
        for measure in range(len(these)):
            mine += weights[rank, measure] * these[measure]
            theirs += weights[rank, measure] * those[measure]
        if abs(mine - theirs) > 1e-13 * abs(theirs):
            return mine < theirs
    return False


@inline
def copy(source: NDArray, target: NDArray) -> None:
    """`target[:] = source`, which numba compiles slowly and only with allocation."""
    for index in range(len(source)):
        target[index] = source[index]


@inline
def run_end(line: Line, machine: int, free: int, setup: int, job: int) -> int:
    """When a job ends on a machine of a line that is free from then and needs that setup."""
    if line.setup_before_arrival:
        return max(free + setup, line.release[job]) + line.run[machine, job]
    return max(free, line.release[job]) + setup + line.run[machine, job]


@inner
def score(line: Line, jobs: Floats, order: Ints, counts: Ints, totals: Floats) -> bool:
    """The measures of a plan that gives each machine the next `counts` jobs of `order`. False if not allowed."""
    for measure in range(len(totals)):
        totals[measure] = 0
    first = 0
    for machine in range(len(counts)):
        free, last = line.now, len(order)
        for job in order[first : first + counts[machine]]:
            if line.run[machine, job] < 0:
                return False
            setup = line.setup[line.table[machine], last, job]
            free, last = run_end(line, machine, free, setup, job), job
            totals[SETUP] += setup
            tally(totals, jobs, job, free)
        first += counts[machine]
    return True
