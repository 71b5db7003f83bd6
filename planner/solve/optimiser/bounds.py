"""Quick lower bounds. A plan that meets them all is optimal, and the search ends there."""

import numpy as np

from planner.shop.calendar import NEVER
from planner.shop.model import Shop
from planner.shop.objective import MEASURES
from planner.solve.arrays import FREE, HISTORY, OPERATOR, Array
from planner.solve.ground import Ground
from planner.solve.optimiser.goal import EARLY_LATE, FLOW, LATE_JOBS, MAKESPAN, TARDINESS, WEIGHTED, WORST


def lower_bounds(shop: Shop, ground: Ground) -> Array:
    """For each measure, in seconds."""
    steps, jobs = ground.arrays.steps, ground.arrays.jobs
    begins, ends = _earliest(shop, ground)
    late = np.maximum(0, ends[jobs["last"]] - jobs["due"])
    bounds = np.zeros(len(MEASURES))
    bounds[[TARDINESS, LATE_JOBS, WORST]] = late.sum(), np.count_nonzero(late), late.max()
    bounds[[WEIGHTED, EARLY_LATE]] = late @ jobs["weight"]
    bounds[FLOW] = (ends[jobs["last"]] - jobs["release"]).sum()
    bounds[MAKESPAN] = ends[jobs["last"]].max()
    if not shop.progress:  # else a job's end may be history while earlier steps of it are still to come
        overlaps = steps["ahead"].any()
        tails = steps["wait"] if overlaps else steps["remaining"] - steps["work"]
        bounds[MAKESPAN] = max(bounds[MAKESPAN], _load_bound(ground, begins, tails))
    return bounds


def _earliest(shop: Shop, ground: Ground) -> tuple[Array, Array]:
    """When each step could begin, and be done with its wait, if it had the shop to itself and no setup."""
    steps, slots = ground.arrays.steps, ground.board.slots
    begins, work, state = (steps[name].tolist() for name in ("release", "work", "state"))
    sent, done = slots["sent"].tolist(), slots["done"].tolist()
    wholes = dict.fromkeys(whole for _, whole in reversed(shop.assemblies))
    only_calendar = len({machine.calendar for machine in shop.machines}) == 1 and shop.machines[0].calendar
    for job in (*(job for job in range(len(shop.jobs)) if job not in wholes), *wholes):
        arrives = complete = max((done[shop.jobs[part].steps[-1]] for part in shop.jobs[job].after), default=0)
        for step in shop.jobs[job].steps:
            begins[step] = max(begins[step], arrives)
            if state[step] == FREE:
                this = shop.steps[step]
                end = only_calendar.advance(begins[step], work[step]) if only_calendar else begins[step] + work[step]
                done[step] = min(NEVER, max(end, complete)) + this.wait
                sent[step] = begins[step] + int(this.ahead * work[step]) + this.wait if this.ahead else done[step]
            arrives, complete = sent[step], done[step]
    return np.array(begins), np.array(done)


def _load_bound(ground: Ground, begins: Array, tails: Array) -> int:
    """Steps that share some machines, or some workers, cannot be done faster than those can work."""
    arrays = ground.arrays
    steps, modes = arrays.steps, arrays.modes
    users: dict[frozenset[int], list[int]] = {}
    groups, firsts = np.unique(steps["group"], return_index=True)
    for group, step in zip(groups.tolist(), steps[firsts], strict=True):
        own = modes[step["mode_lo"] : step["mode_hi"]]
        users.setdefault(frozenset(own["machine"].tolist()), []).append(group)
        if (own["operator"] == OPERATOR).all():
            crews = (arrays.crews["resource"][lo:hi].tolist() for lo, hi in own[["crew_lo", "crew_hi"]].tolist())
            users.setdefault(frozenset().union(*crews), []).append(group)
    # Where all times are multiples of some length, so is the end of the best plan without setups or shifts.
    grain = max(1, int(np.gcd.reduce(np.concatenate([modes["run"], steps["release"], steps["wait"]]))))
    grain = 1 if steps["ahead"].any() or len(arrays.pins) else grain
    best, pools = 0, sorted(users, key=len)[:200]
    for pool in (*pools, frozenset(range(ground.machine_count))):
        inside = np.isin(steps["group"], [group for other in users if other <= pool for group in users[other]])
        inside &= steps["state"] != HISTORY
        if inside.any():
            share = -(-int(steps["work"][inside].sum()) // (len(pool) * grain)) * grain
            best = max(best, int(begins[inside].min()) + share + int(tails[inside].min()))
    return best
