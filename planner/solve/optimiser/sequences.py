"""Costs for one-step shops, where a plan is one sequence of jobs for each machine.

The guiding cost is a sum over machines. Running totals along each sequence give, in a few operations, a lower
bound on the cost of any stretch that is shifted in time, so most moves are turned down without being timed.
"""

from dataclasses import dataclass

import numpy as np

from planner.shop.calendar import NEVER
from planner.solve.arrays import Array, records
from planner.solve.jit import hot, inline, keep_apart
from planner.solve.line import Line
from planner.solve.optimiser.goal import EARLY_LATE, FLOW, LATE_JOBS, MAKESPAN, SETUP, TARDINESS, WEIGHTED, WORST, Goal
from planner.solve.pack import Pack

# `price` is what a second of lateness adds to the guide. Job number len(jobs) stands for a machine's start.
JOB = records("release due machine at", "weight earliness_weight price")
# Totals after the first so many jobs of a machine. `slope` sums the prices of the late ones.
STAGE = records("job end idle late_jobs", "cost slope")
# Machines are twins if every job takes the same setups and time on both. `cost` is kept where waiting can pay.
MACHINE = records("length table twin tallied tardiness worst flow setup", "cost weighted early")
KINK = records("at", "slope")
AIM = records("makespan worst")  # just below those of the best plan; going past them costs extra

Cursor = tuple[int, int, float, int]  # the last job, its end, the cost so far, the worst lateness


@dataclass(frozen=True, eq=False)
class Sequences(Pack):
    jobs: Array
    machines: Array
    stages: Array  # [machine, 0 to its length]
    run: Array  # as in Line
    setup: Array
    aim: Array
    spare: Array  # [2, job]: a move's new sequences
    kinks: Array
    idle: Array  # by position: room for `wait_for_due_dates`
    setup_before_arrival: bool
    idles: bool  # whether waiting can pay
    balance: float  # what a machine's end counts for in the makespan, short of the aim


def make_sequences(line: Line, idles: bool) -> Sequences:
    """With no job on any machine yet."""
    count = len(line.due)
    jobs, machines = np.zeros(count, JOB), np.zeros(len(line.table), MACHINE)
    for name in ("release", "due", "weight", "earliness_weight"):
        jobs[name] = getattr(line, name)
    machines["table"] = line.table
    machines["twin"] = np.unique(np.column_stack([line.table, line.run]), axis=0, return_inverse=True)[1].ravel()
    stages = np.zeros((len(machines), count + 1), STAGE)
    stages["job"][:, 0], stages["end"][:, 0] = count, line.now
    spare, idle, kinks = np.zeros((2, count), np.int64), np.zeros((2, count), np.int64), np.zeros(count, KINK)
    rules = line.setup_before_arrival, idles, len(machines) ** -0.5
    return Sequences(jobs, machines, stages, line.run, line.setup, np.zeros(1, AIM), spare, kinks, idle, *rules)


def load(line: Sequences, goal: Goal, order: Array, machine_of: Array) -> None:
    guide = goal.guide
    smoothing = goal.soft * (guide[LATE_JOBS] / goal.typical + guide[WORST]) * len(line.machines) / len(order)
    line.jobs["price"] = guide[TARDINESS] + (guide[WEIGHTED] + guide[EARLY_LATE]) * line.jobs["weight"] + smoothing
    for machine in range(len(line.machines)):
        own = order[machine_of[order] == machine]
        line.spare[0, : len(own)] = own
        settle(line, goal, machine, 0, 0, len(own))


@inline
def _ends(line: Sequences, machine: int, job: int, free: int, setup: int) -> int:
    release = line.jobs[job].release
    return (max(free + setup, release) if line.setup_before_arrival else max(free, release) + setup) + line.run[
        machine, job
    ]


@inline
def follow(line: Sequences, goal: Goal, machine: int, cursor: Cursor, job: int) -> Cursor:
    last, free, cost, worst = cursor
    setup = line.setup[line.machines[machine].table, last, job]
    end = _ends(line, machine, job, free, setup)
    late = end - line.jobs[job].due
    cost += goal.guide[SETUP] * setup + goal.guide[FLOW] * end
    if late > 0:
        cost += line.jobs[job].price * late + goal.guide[LATE_JOBS]
    return job, end, cost, max(worst, late)


@inline
def follow_at_least(line: Sequences, goal: Goal, machine: int, cursor: Cursor, source: int, lo: int, hi: int) -> Cursor:
    """A lower bound on following with stages `lo + 1` to `hi` of a twin. Lateness is convex in a shift."""
    if lo >= hi:
        return cursor
    first, last = line.stages[source, lo + 1], line.stages[source, hi]
    _, end, cost, worst = follow(line, goal, machine, cursor, first.job)
    shift = end - first.end
    if shift > 0:
        shift = max(0, shift - (last.idle - first.idle))
    elif shift < 0:
        cost -= goal.guide[LATE_JOBS] * (last.late_jobs - first.late_jobs)
    rest = last.cost - first.cost + shift * (last.slope - first.slope + goal.guide[FLOW] * (hi - lo - 1))
    return last.job, last.end + shift, cost + max(0.0, rest), worst


@inline
def closing_cost(line: Sequences, goal: Goal, cursor: Cursor) -> float:
    _, end, cost, worst = cursor
    cost += goal.guide[MAKESPAN] * (line.balance * end + max(0, end - line.aim[0].makespan))
    return cost + goal.guide[WORST] * (line.balance * worst + max(0, worst - line.aim[0].worst))


@inline
def _add_kink(kinks: Array, count: int, at: int, slope: float) -> int:
    i = count
    while i > 0 and kinks[i - 1].at > at:
        kinks[i].at, kinks[i].slope = kinks[i - 1].at, kinks[i - 1].slope
        i -= 1
    kinks[i].at, kinks[i].slope = at, slope
    return count + 1


@hot
def wait_for_due_dates(line: Sequences, machine: int, side: int, length: int) -> float:
    """The least earliness and tardiness of a spare sequence. `line.idle[0]` gets each job's end.

    The cost so far is convex in the total idle time, and is kept as the kinks to the left of its lowest point.
    """
    keep_apart()
    kinks, count, cost, last = line.kinks, 0, 0.0, len(line.jobs)
    soonest = packed = line.stages[machine, 0].end
    for i in range(length):
        job = line.spare[side, i]
        setup = line.setup[line.machines[machine].table, last, job]
        soonest, packed, last = _ends(line, machine, job, soonest, setup), packed + setup + line.run[machine, job], job
        least, best = soonest - packed, line.jobs[job].due - packed
        if line.jobs[job].due < NEVER:
            if best > least:
                count = _add_kink(kinks, count, best, line.jobs[job].weight + line.jobs[job].earliness_weight)
            push = line.jobs[job].weight
            while push > 0 and count and kinks[count - 1].at > least:
                used = min(push, kinks[count - 1].slope)
                cost += used * (kinks[count - 1].at - best)
                push, kinks[count - 1].slope = push - used, kinks[count - 1].slope - used
                count -= kinks[count - 1].slope <= 0
            cost += push * max(0, least - best)
        while count and kinks[count - 1].slope <= 0:
            count -= 1
        line.idle[0, i], line.idle[1, i] = packed, max(least, kinks[count - 1].at) if count else least
    wait = NEVER
    for i in range(length - 1, -1, -1):
        wait = min(wait, line.idle[1, i])
        line.idle[0, i] += wait
    return cost


@hot
def settle(line: Sequences, goal: Goal, machine: int, side: int, kept: int, length: int) -> None:
    """Give a machine a spare sequence after its first `kept` jobs, and work out the running totals."""
    keep_apart()
    this, before = line.machines[machine], line.stages[machine, kept]
    this.length, this.tallied = length, 0
    if line.idles:
        this.cost = wait_for_due_dates(line, machine, side, length)
    cursor, idle, late_jobs, slope = (
        (before.job, before.end, before.cost, 0),
        before.idle,
        before.late_jobs,
        before.slope,
    )
    for i in range(kept, length):
        job, stage = line.spare[side, i], line.stages[machine, i + 1]
        facts, unhindered = line.jobs[job], cursor[1] + line.setup[this.table, cursor[0], job] + line.run[machine, job]
        cursor = (job, line.idle[0, i], 0.0, 0) if line.idles else follow(line, goal, machine, cursor, job)
        idle += cursor[1] - unhindered
        if cursor[1] > facts.due:
            late_jobs, slope = late_jobs + 1, slope + facts.price
        stage.job, stage.end, stage.cost, facts.machine, facts.at = job, cursor[1], cursor[2], machine, i
        stage.idle, stage.late_jobs, stage.slope = idle, late_jobs, slope
    this.worst = cursor[3]  # right where nothing is kept, as is the case wherever it counts


@inline
def _tally(line: Sequences, machine: int) -> None:
    this = line.machines[machine]
    this.tallied, this.tardiness, this.worst, this.flow, this.setup, this.weighted, this.early = 1, 0, 0, 0, 0, 0.0, 0.0
    for i in range(this.length):
        stage = line.stages[machine, i + 1]
        facts = line.jobs[stage.job]
        late = max(0, stage.end - facts.due)
        this.tardiness, this.worst = this.tardiness + late, max(this.worst, late)
        this.weighted += facts.weight * late
        this.flow += stage.end - facts.release
        this.setup += line.setup[this.table, line.stages[machine, i].job, stage.job]
        if stage.end < facts.due < NEVER:
            this.early += facts.earliness_weight * (facts.due - stage.end)


@hot
def measure(line: Sequences, goal: Goal) -> None:
    keep_apart()
    measures = goal.measures
    for i in range(len(measures)):
        measures[i] = 0.0
    for machine in range(len(line.machines)):
        this = line.machines[machine]
        if not this.tallied:
            _tally(line, machine)
        last = line.stages[machine, this.length]
        measures[TARDINESS] += this.tardiness
        measures[WEIGHTED] += this.weighted
        measures[EARLY_LATE] += this.weighted + this.early
        measures[LATE_JOBS] += last.late_jobs
        measures[FLOW] += this.flow
        measures[SETUP] += this.setup
        measures[WORST] = max(measures[WORST], this.worst)
        measures[MAKESPAN] = max(measures[MAKESPAN], last.end)
