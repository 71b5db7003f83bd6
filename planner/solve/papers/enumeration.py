"""The depth-first search over job lists, with the pruning that leaves its result as it is."""

from typing import NamedTuple

from planner.schedule.schedule import Ints
from planner.shop.calendar import NEVER
from planner.solve.jit import hot, inline, inner
from planner.solve.line import Line
from planner.solve.papers.scoring import (
    DUE,
    EARLY_LATE,
    FLOW,
    MAKESPAN,
    RELEASE,
    SETUP,
    TARDINESS,
    WEIGHT,
    WEIGHTED,
    Floats,
    beats,
    copy,
    run_end,
    tally,
)

JOB, MACHINE, NEXT, PLACED = range(4)  # the columns of a path; PLACED is a bit for each job
_CLOSED = NEVER  # as the time at which a machine is free
_WAYS = 4  # places in the memory for states with the same hash


class Rules(NamedTuple):
    jobs: Floats
    weights: Floats
    counted: Ints  # by measure: 1 where some rank weighs it
    limits: Floats  # by measure: a plan must stay below these
    kinds: Ints  # for each job and for the start: the first after which all setups are the same
    alike: bool  # the machines are interchangeable
    every_plan: bool  # a machine may be left without more work, so that not only lists are tried
    sooner_is_better: bool  # a state whose machines are free sooner can do all that a later one can


class Tree(NamedTuple):
    """The search's place. The first four go by depth."""

    path: Ints
    free: Ints
    last: Ints
    totals: Floats
    best_path: Ints
    best: Floats
    seen: Floats  # rows of depth, placed jobs, each machine's kind, each machine's free time, and totals
    state: Floats  # room for one such row
    room: Floats  # for a bound: totals, then by job the shortest length and whether it is late


@hot
def explore(line: Line, rules: Rules, tree: Tree, depth: int, nodes: int) -> int:
    """Go on for that many nodes. Returns the depth to go on from, or -1 at the end."""
    count, path = len(rules.jobs), tree.path
    while depth >= 0 and nodes > 0:
        job = path[depth, NEXT]
        path[depth, NEXT] += 1
        if job > count:
            depth -= 1
        elif not path[depth, PLACED] >> job & 1 and _extend(line, rules, tree, depth, job):
            nodes -= 1
            if path[depth + 1, PLACED] == (1 << count) - 1:
                if _will_do(rules, tree.totals[depth + 1], tree.best):
                    copy(tree.totals[depth + 1], tree.best)
                    for level in range(depth + 1):
                        copy(path[level], tree.best_path[level])
            elif _is_promising(line, rules, tree, depth + 1) and _is_new(rules, tree, depth + 1):
                depth += 1
                path[depth, NEXT] = 0
    return depth


@inner
def _extend(line: Line, rules: Rules, tree: Tree, depth: int, job: int) -> bool:
    """Give the job to the machine that is free first. The job after the last one closes that machine."""
    count, free = len(rules.jobs), tree.free[depth]
    machine = ties = 0
    soonest = _CLOSED
    for other in range(len(free)):
        if rules.every_plan or job == count or line.run[other, job] >= 0:
            ties += free[other] == soonest
            if free[other] < soonest:
                machine, soonest, ties = other, free[other], 0
    if soonest == _CLOSED or (job < count and line.run[machine, job] < 0):
        return False
    if job == count and not rules.every_plan:
        # Alike machines are told apart only by their work here, so any of those tied may be the one passed over.
        for other in range(count):
            ties -= not tree.path[depth, PLACED] >> other & 1
        if ties < 0 or not rules.alike:
            return False
    copy(free, tree.free[depth + 1])
    copy(tree.last[depth], tree.last[depth + 1])
    copy(tree.totals[depth], tree.totals[depth + 1])
    tree.path[depth, JOB], tree.path[depth, MACHINE] = job, machine
    tree.path[depth + 1, PLACED] = tree.path[depth, PLACED] | (job < count) << job
    end = _CLOSED
    if job < count:
        setup = line.setup[line.table[machine], tree.last[depth, machine], job]
        end = run_end(line, machine, soonest, setup, job)
        tree.totals[depth + 1, SETUP] += setup
        tally(tree.totals[depth + 1], rules.jobs, job, end)
    tree.free[depth + 1, machine], tree.last[depth + 1, machine] = end, job
    return True


@inner
def _is_promising(line: Line, rules: Rules, tree: Tree, depth: int) -> bool:
    """Whether a lower bound on every measure still beats the best plan."""
    jobs, free, last, placed = rules.jobs, tree.free[depth], tree.last[depth], tree.path[depth, PLACED]
    totals, bound, lengths, late = tree.totals[depth], tree.room[0, : len(tree.best)], tree.room[1], tree.room[2]
    copy(totals, bound)
    work = 0.0
    for job in range(len(jobs)):  # each job as if it went next, after the cheapest setup that it can still get
        if placed >> job & 1:
            continue
        soonest = least_setup = length = _CLOSED
        table, after_others = -1, _CLOSED
        for machine in range(len(free)):
            if free[machine] < _CLOSED and line.run[machine, job] >= 0:
                if table != line.table[machine]:
                    table, after_others = line.table[machine], _CLOSED
                    for other in range(len(jobs)):
                        if other != job and not placed >> other & 1:
                            after_others = min(after_others, line.setup[table, other, job])
                setup = min(after_others, line.setup[table, last[machine], job])
                soonest = min(soonest, run_end(line, machine, free[machine], setup, job))
                least_setup, length = min(least_setup, setup), min(length, setup + line.run[machine, job])
        if soonest == _CLOSED:
            return False
        tally(bound, jobs, job, soonest)
        bound[SETUP] += least_setup
        lengths[job], late[job] = length, soonest >= jobs[job, DUE]
        work += length

    level, machines, first_free = _level(free, work)
    bound[MAKESPAN] = max(bound[MAKESPAN], level)
    for measure in (TARDINESS, WEIGHTED, FLOW):
        if not (rules.counted[measure] or (measure == WEIGHTED and rules.counted[EARLY_LATE])):
            continue
        # Eastman's bound on the weighted ends of jobs that queue: one machine's best order, shared out.
        queued = own = 0.0
        for job in range(len(jobs)):
            if not placed >> job & 1 and (late[job] or measure == FLOW):
                weight = jobs[job, WEIGHT] if measure == WEIGHTED else 1.0
                own += weight * (first_free - jobs[job, RELEASE if measure == FLOW else DUE])
                queued += weight * lengths[job] * (machines + 1) / 2
                for other in range(job):
                    if not placed >> other & 1 and (late[other] or measure == FLOW):
                        other_weight = jobs[other, WEIGHT] if measure == WEIGHTED else 1.0
                        queued += min(weight * lengths[other], other_weight * lengths[job])
        bound[measure] = max(bound[measure], totals[measure] + own + queued / machines)
    bound[EARLY_LATE] = totals[EARLY_LATE] + bound[WEIGHTED] - totals[WEIGHTED]  # the rest need not be early
    return _will_do(rules, bound, tree.best)


@inline
def _will_do(rules: Rules, totals: Floats, best: Floats) -> bool:
    for measure in range(len(totals)):
        if totals[measure] >= rules.limits[measure]:
            return False
    return beats(rules.weights, totals, best)


@inline
def _level(free: Ints, work: float) -> tuple[float, int, int]:
    """When the work would end if it could be poured over the open machines; their number; the first free time."""
    machines, filled, first_free = 0, work, _CLOSED
    for time in free:
        if time < _CLOSED:
            machines, filled, first_free = machines + 1, filled + time, min(first_free, time)
    return filled / machines, machines, first_free


@inner
def _is_new(rules: Rules, tree: Tree, depth: int) -> bool:
    """Whether no state met before was at least as good. If so, this one is remembered."""
    state, free, last = tree.state, tree.free[depth], tree.last[depth]
    times, totals = 2 + len(free), 2 + 2 * len(free)
    state[0], state[1] = depth, tree.path[depth, PLACED]
    for machine in range(len(free)):
        kind, time, at = rules.kinds[last[machine]] if free[machine] < _CLOSED else -1, free[machine], machine
        while rules.alike and at > 0 and (state[1 + at], state[times + at - 1]) > (kind, time):
            state[2 + at], state[times + at] = state[1 + at], state[times + at - 1]
            at -= 1
        state[2 + at], state[times + at] = kind, time
    for measure in range(len(tree.best)):
        state[totals + measure] = tree.totals[depth, measure] * rules.counted[measure]
    same, code = times if rules.sooner_is_better else totals, 0
    for column in range(same):
        code = (code + int(state[column])) * 0x2545F4914F6CDD1D
        code ^= code >> 29
    first = (code >> 1) % (len(tree.seen) - _WAYS)
    spare, spare_depth = first, -1.0
    for row in range(first, first + _WAYS):
        old, no_worse, no_better = tree.seen[row], True, True
        for column in range(len(state)):
            no_worse &= old[column] == state[column] or (column >= same and old[column] < state[column])
            no_better &= old[column] == state[column] or (column >= same and old[column] > state[column])
            if not (no_worse or no_better):
                break
        if no_worse:
            return False
        worth = NEVER if no_better or old[0] == 0 else old[0]  # deep states save the least
        if worth > spare_depth:
            spare, spare_depth = row, worth
    copy(state, tree.seen[spare])
    return True
