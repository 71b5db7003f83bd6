"""The objective as the searches see it: the ranks that judge a plan, and a smoother cost that guides them."""

from dataclasses import dataclass

import numpy as np

from planner.shop.calendar import NEVER
from planner.shop.objective import MEASURES, Objective
from planner.solve.arrays import FREE, Array, Arrays, Board
from planner.solve.clock import moment_of, work_until
from planner.solve.jit import hot, inline, inner, keep_apart
from planner.solve.pack import Pack
from planner.solve.placing import pin_delay, run_calendar

TARDINESS, WEIGHTED, LATE_JOBS, WORST, MAKESPAN, EARLY_LATE, FLOW, SETUP = range(len(MEASURES))
_BLUR = 6 * 3600  # most of a shift
_SAMPLES = 8
_PIN_COST = 1e4  # in the guide, for each second that a pin would be late


@dataclass(frozen=True, eq=False)
class Goal(Pack):
    ranks: Array  # [rank, measure], all in seconds
    guide: Array  # by measure: the weights of the cost that a search lowers
    measures: Array  # room to work in
    values: Array  # of the plan scored last: how late it makes the pins, then the ranks
    best: Array  # the same for the best plan so far
    blur: Array  # one number: the seconds of work over which the guide spreads a night or a weekend
    full_blur: int  # what it is at first
    typical: float  # a step's length
    soft: float  # how strongly the guide is smoothed where the measure itself is flat


def rank_weights(objective: Objective, unit: int) -> Array:
    ranks = np.zeros((len(objective.ranks), len(MEASURES)))
    for weights, rank in zip(ranks, objective.ranks, strict=True):
        for weight, name in rank:
            weights[list(MEASURES).index(name)] += weight
    ranks[:, LATE_JOBS] *= unit
    return ranks


def make_goal(shop: Arrays, ranks: Array, level: int = 0, firmness: float = 1e3) -> Goal:
    """Guided by the rank at `level`; each earlier rank counts `firmness` times as much as the next."""
    sizes = np.maximum(ranks.max(axis=1), 1e-300)[: level + 1]
    guide = (firmness ** np.arange(level, -1, -1) / sizes) @ ranks[: level + 1]
    guide *= max(1.0, sizes[0])
    values = np.zeros(len(ranks) + 1)
    typical = max(1.0, float(shop.steps["work"].mean()))
    blur, soft = 0 if level else _BLUR, 0.3 / firmness**level  # an earlier rank must hold exactly
    return Goal(ranks, guide, np.zeros(len(MEASURES)), values, values + np.inf, np.array([blur]), blur, typical, soft)


@inner
def _blurred_lateness(shop: Arrays, slots: Array, step: int, late: int, blur: int) -> int:
    """Lateness without a part of the closed time that the job's last step only just ran into.

    A job that misses Friday by a minute is late by the weekend, and nothing would tell a search that it nearly made it.
    """
    keep_apart()
    end, hours = slots[step].end, run_calendar(shop, slots[step].mode, slots[step].crew)
    work, total = work_until(shop.calendars, hours, max(0, end)), 0
    for sample in range(_SAMPLES):
        back = min(work, 1 + blur * sample // _SAMPLES)
        closed = end - back - moment_of(shop.calendars, hours, work - back)
        total += late - min(late, max(0, closed))
    return total // _SAMPLES


@inline
def job_cost(shop: Arrays, goal: Goal, slots: Array, job: int) -> float:
    """A job's part of the guide. It is never negative."""
    this, guide = shop.jobs[job], goal.guide
    end = slots[this.last].done
    cost = (guide[FLOW] + goal.soft * guide[MAKESPAN] / len(shop.jobs)) * max(0, end)
    late = end - this.due
    if late > 0:
        if goal.blur[0] and shop.steps[this.last].state == FREE:
            late = _blurred_lateness(shop, slots, this.last, late, goal.blur[0])
        cost += late * (guide[TARDINESS] + this.weight * (guide[WEIGHTED] + guide[EARLY_LATE]))
        cost += late * goal.soft * guide[WORST] / len(shop.jobs)
        cost += guide[LATE_JOBS] * (1 + goal.soft * late / (late + goal.typical))
    elif this.due < NEVER:
        cost -= late * this.earliness_weight * guide[EARLY_LATE]
    return cost


@inline
def judge(goal: Goal) -> None:
    """From `goal.measures` to the ranks in `goal.values`."""
    for rank in range(len(goal.ranks)):
        goal.values[rank + 1] = 0.0
        for measure in range(len(goal.measures)):
            goal.values[rank + 1] += goal.ranks[rank, measure] * goal.measures[measure]


@inline
def is_record(goal: Goal) -> bool:
    """Whether the plan scored last beats the best. If so, it becomes the best."""
    for rank in range(len(goal.values)):
        margin = 1e-12 * abs(goal.values[rank])  # sums of floats differ in their last digits
        if goal.values[rank] > goal.best[rank] + margin:
            break
        if goal.values[rank] < goal.best[rank] - margin:
            for each in range(len(goal.values)):
                goal.best[each] = goal.values[each]
            return True
    return False


@hot
def score(shop: Arrays, board: Board, goal: Goal) -> float:
    """Fills in `goal.values` for a fully laid board, and returns its guiding cost."""
    keep_apart()
    cost = weighted = early = 0.0
    tardiness = late_jobs = worst = flow = setup = delay = 0
    makespan = -NEVER
    for job in range(len(shop.jobs)):
        this = shop.jobs[job]
        end = board.slots[this.last].done
        cost += job_cost(shop, goal, board.slots, job)
        makespan, flow, late = max(makespan, end), flow + end - this.release, end - this.due
        if late > 0:
            tardiness, late_jobs, worst = tardiness + late, late_jobs + 1, max(worst, late)
            weighted += this.weight * late
        elif this.due < NEVER:
            early -= this.earliness_weight * late
    for step in range(len(shop.steps)):
        setup += board.slots[step].setup
    for i in range(len(shop.pins)):
        delay += pin_delay(shop, board.slots, shop.pins[i])
    measures, guide = goal.measures, goal.guide
    measures[TARDINESS], measures[WEIGHTED], measures[LATE_JOBS], measures[WORST] = (
        tardiness,
        weighted,
        late_jobs,
        worst,
    )
    measures[MAKESPAN], measures[EARLY_LATE], measures[FLOW], measures[SETUP] = makespan, weighted + early, flow, setup
    goal.values[0] = delay
    judge(goal)
    return cost + guide[WORST] * worst + guide[MAKESPAN] * makespan + guide[SETUP] * setup + _PIN_COST * delay
