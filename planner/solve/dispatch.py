"""Dispatching: whenever a machine and a worker are free, the most urgent step that has arrived goes next."""

import math
from dataclasses import dataclass

import numpy as np

from planner.shop.calendar import NEVER
from planner.solve.arrays import ANY, FREE, UNATTENDED, Array, Arrays, Board, records
from planner.solve.clock import next_open
from planner.solve.jit import hot, inline, inner, keep_apart
from planner.solve.pack import Pack
from planner.solve.placing import arrival, modes_on, place, setup_time, worker_until

STATIC, ATCSR, BATCS, BATCS_MOD = range(4)

_ENTRY = records("step", "key")
# Steps that need the same resources wait in one queue, a heap. `opens` is a lower bound on when one can start.
_QUEUE = records("lo size opens mode crew checked")
_TALLY = records("laid coming work jobs")  # steps laid, steps on their way, and what is left to lay
_WAITING, _LAID = -1, -2
_MATES = 24  # how many steps of a family are looked at for sharing a setup


@dataclass(frozen=True, eq=False)
class Rule(Pack):
    index: int = STATIC  # STATIC goes by the priorities alone
    as_list: bool = False  # the papers' list method: the machine that is free first takes a job, released or not
    k1: float = 1.0
    k2: float = 1.0
    k3: float = 1.0
    mean_setup: float = 1.0
    best_ratio: float = 0.0  # these two let an index skip most steps: the largest log(weight / work),
    # and as each step's priority, NEVER plus a lower bound on its slack at moment 0
    batching: float = 0.0  # by how much priority a step may jump the queue to save a setup as long as its run


@dataclass(frozen=True, eq=False)
class Queues(Pack):
    """Room for `dispatch` to work in."""

    heads: Array
    entries: Array  # the queues' heaps, and after them the heap of steps that have yet to arrive
    active: Array  # the queues that hold steps
    missing: Array  # by step: how many of the steps before it are not laid yet; then _WAITING, then _LAID
    tally: Array
    mates: Array  # by step: the next in the ring of steps with its queue and family
    reluctance: Array  # by crew: added to the priority of work that would take this worker
    priority: Array  # by step; low goes first
    order: Array  # the result: the free steps in the order in which they went


def make_queues(shop: Arrays, priority: Array) -> Queues:
    steps, sizes = shop.steps, np.bincount(shop.steps["group"])
    heads = np.zeros(len(sizes), _QUEUE)
    heads["lo"] = np.cumsum(sizes) - sizes
    family = shop.modes["family"][steps["mode_lo"]].astype(np.int64)
    ring = np.where(family < 0, -1 - np.arange(len(steps)), family * len(sizes) + steps["group"])
    by_ring = np.lexsort((priority, ring))
    following = np.arange(1, len(steps) + 1)
    lasts = np.flatnonzero(np.append(np.diff(ring[by_ring]), 1))
    following[lasts] = np.append(0, lasts[:-1] + 1)
    return Queues(
        heads,
        entries=np.zeros(2 * len(steps), _ENTRY),
        active=np.zeros(len(sizes), np.int64),
        missing=np.zeros(len(steps), np.int64),
        tally=np.zeros(1, _TALLY),
        mates=by_ring[following][np.argsort(by_ring)],
        reluctance=np.zeros(len(shop.crews)),
        priority=priority.astype(np.float64),
        order=np.zeros((steps["state"] == FREE).sum(), np.int64),
    )


@inline
def _sooner(key: float, step: int, other_key: float, other_step: int) -> bool:
    return key < other_key or (key == other_key and step < other_step)


@inner
def _push(entries: Array, lo: int, size: int, key: float, step: int) -> None:
    while size > 0:
        parent = entries[lo + (size - 1) // 2]
        if not _sooner(key, step, parent.key, parent.step):
            break
        entries[lo + size].key, entries[lo + size].step = parent.key, parent.step
        size = (size - 1) // 2
    entries[lo + size].key, entries[lo + size].step = key, step


@inner
def _remove(entries: Array, lo: int, size: int, at: int) -> None:
    """Take out an entry. Only taking the first keeps the heap in order, which is all that STATIC does."""
    size -= 1
    key, step = entries[lo + size].key, entries[lo + size].step
    while 2 * at + 1 < size:
        child = lo + 2 * at + 1
        other = entries[child + 1]
        if child + 1 < lo + size and _sooner(other.key, other.step, entries[child].key, entries[child].step):
            child += 1
        if not _sooner(entries[child].key, entries[child].step, key, step):
            break
        entries[lo + at].key, entries[lo + at].step = entries[child].key, entries[child].step
        at = child - lo
    entries[lo + at].key, entries[lo + at].step = key, step


@inline
def _free_from(shop: Arrays, board: Board, index: int, moment: int, is_worker: bool) -> int:
    resource = board.resources[index]
    moment = max(moment, resource.free)
    for i in range(resource.pin, resource.pin_hi):
        slot = board.slots[shop.pins[i]]
        if slot.setup_start > moment:
            break
        moment = max(moment, worker_until(shop, board.slots, shop.pins[i]) if is_worker else slot.end)
    return moment


@inner
def _opens(shop: Arrays, board: Board, step: int, now: int) -> tuple[int, int, int]:
    """When work like this step's can first begin, in which of its modes (counted from its first), with whom."""
    keep_apart()
    best, best_mode, best_crew = 4 * NEVER, 0, 0
    for mode in range(shop.steps[step].mode_lo, shop.steps[step].mode_hi):
        this = shop.modes[mode]
        free = _free_from(shop, board, this.machine, now, False)
        if this.tool_lo < this.tool_hi:
            tool_free = 4 * NEVER
            for tool in range(this.tool_lo, this.tool_hi):
                tool_free = min(tool_free, _free_from(shop, board, tool, free, False))
            free = tool_free
        for crew in range(this.crew_lo, this.crew_hi):
            if free >= best:
                break
            moment = free
            if this.operator != UNATTENDED:
                moment = _free_from(shop, board, shop.crews[crew].resource, free, True)
            if moment < best:
                moment = next_open(shop.calendars, shop.crews[crew].calendar, moment)
                if moment < best:
                    best, best_mode, best_crew = moment, mode - shop.steps[step].mode_lo, crew
        if best == now:
            break
    return best, best_mode, best_crew


@inner
def _urgency(shop: Arrays, board: Board, rule: Rule, step: int, mode: int, now: int, mean_work: float) -> float:
    """Minus the logarithm of the apparent tardiness cost; the index itself underflows."""
    keep_apart()
    job = shop.jobs[shop.steps[step].job]
    work = shop.modes[mode].run + shop.steps[step].remaining - shop.steps[step].work
    if rule.index == ATCSR:
        slack = job.due - work - max(job.release, now)
    elif rule.index == BATCS:
        slack = job.due - work + job.release - now
    else:
        slack = job.due - work + max(job.release - now, 0)
    setup = setup_time(shop, board.resources[shop.modes[mode].machine].last, mode)
    cost = max(slack, 0) / (rule.k1 * mean_work) + setup / (rule.k2 * rule.mean_setup)
    if rule.index == ATCSR:
        cost += max(job.release - now, 0) / (rule.k3 * mean_work)
    return cost - math.log(max(job.weight, 1e-300) / max(work, 1))


@inner
def _lay(shop: Arrays, board: Board, queues: Queues, step: int, lo: int, hi: int) -> None:
    """Place a step, and send on their way the steps that it was the last to hold up."""
    keep_apart()
    tally = queues.tally[0]
    place(shop, board, step, lo, hi, ANY, 0)
    queues.order[tally.laid], queues.missing[step] = step, _LAID
    tally.laid += 1
    tally.work -= shop.steps[step].work
    tally.jobs -= step == shop.jobs[shop.steps[step].job].last
    for link in range(shop.steps[step].after_lo, shop.steps[step].after_hi):
        later = shop.links[link]
        queues.missing[later] -= shop.steps[later].state == FREE
        if queues.missing[later] == 0:
            _push(queues.entries, len(shop.steps), tally.coming, float(arrival(shop, board.slots, later)[0]), later)
            tally.coming += 1


@inline
def _mate(shop: Arrays, queues: Queues, rule: Rule, step: int, machine_mode: int) -> int:
    """A waiting step of the same family that is worth bringing forward to share the setup; -1 if there is none."""
    best, best_gain, other = -1, 0.0, queues.mates[step]
    for _ in range(_MATES):
        if other == step:
            break
        if queues.missing[other] == _WAITING:
            share = max(shop.modes[machine_mode].setup, rule.mean_setup) / max(1, shop.steps[other].work)
            gain = rule.batching * min(share, 4.0) - (queues.priority[other] - queues.priority[step])
            if gain > best_gain:
                best, best_gain = other, gain
        other = queues.mates[other]
    return best


@inner
def _reset(shop: Arrays, board: Board, queues: Queues, rule: Rule, kept: int) -> None:
    keep_apart()
    steps, tally = shop.steps, queues.tally[0]
    tally.laid, tally.coming, tally.work, tally.jobs = kept, 0, 0, 0
    for group in range(len(queues.heads)):
        queues.heads[group].size = queues.heads[group].opens = 0
        queues.heads[group].checked = -1
    for step in range(len(steps)):
        queues.missing[step] = 0 if steps[step].state == FREE else _LAID
    for i in range(kept):
        queues.missing[queues.order[i]] = _LAID
    for step in range(len(steps)):
        if queues.missing[step] != _LAID:
            for link in range(steps[step].before_lo, steps[step].before_hi):
                queues.missing[step] += queues.missing[shop.links[link]] != _LAID
            tally.work += steps[step].work
            tally.jobs += step == shop.jobs[steps[step].job].last
            if queues.missing[step] == 0:
                comes = 0 if rule.as_list else arrival(shop, board.slots, step)[0]
                _push(queues.entries, len(steps), tally.coming, float(comes), step)
                tally.coming += 1


@hot
def dispatch(shop: Arrays, board: Board, queues: Queues, rule: Rule, kept: int) -> None:
    """Lay the free steps, but for the first `kept` of `queues.order`, which are on the board already."""
    keep_apart()
    steps, heads, entries, tally = shop.steps, queues.heads, queues.entries, queues.tally[0]
    _reset(shop, board, queues, rule, kept)
    active = now = 0
    while tally.laid < len(queues.order):
        best, best_at, best_step, best_key, soonest = -1, 0, 0, 0.0, 8 * NEVER
        if tally.coming:
            soonest = max(now, int(entries[len(steps)].key)) - 1  # what arrives by then has its say first
        mean_work = max(1.0, tally.work / max(1, tally.jobs))
        per_slack = 1 / (rule.k1 * mean_work)
        for i in range(active if soonest >= now else 0):
            head = heads[queues.active[i]]
            top = entries[head.lo]
            if head.opens > soonest:
                continue
            tied = best >= 0 and max(head.opens, now) == soonest
            if tied and rule.index == STATIC and not _sooner(top.key, top.step, best_key, best_step):
                continue
            if head.checked != tally.laid or head.opens < now:
                head.opens, head.mode, head.crew = _opens(shop, board, top.step, now)
                head.checked = tally.laid
            for at in range(0 if head.opens > soonest else 1 if rule.index == STATIC else head.size):
                step, key = entries[head.lo + at].step, entries[head.lo + at].key
                if rule.index != STATIC and key >= 0:  # a negative priority still goes first
                    least_slack = max(0.0, key - NEVER - (0 if rule.index == BATCS_MOD else head.opens))
                    if best >= 0 and head.opens == soonest and least_slack * per_slack - rule.best_ratio > best_key:
                        continue
                    key = _urgency(shop, board, rule, step, steps[step].mode_lo + head.mode, head.opens, mean_work)
                key += queues.reluctance[head.crew]
                if best < 0 or head.opens < soonest or _sooner(key, step, best_key, best_step):
                    best, best_at, best_step, best_key, soonest = i, at, step, key, head.opens
        if best < 0:
            step, now = entries[len(steps)].step, soonest + 1
            _remove(entries, len(steps), tally.coming, 0)
            tally.coming -= 1
            head = heads[steps[step].group]
            _push(entries, head.lo, head.size, queues.priority[step], step)
            queues.missing[step] = _WAITING
            head.size += 1
            if head.size == 1:
                queues.active[active] = steps[step].group
                active += 1
            continue
        step, now, head = best_step, soonest, heads[queues.active[best]]
        machine = shop.modes[steps[step].mode_lo + head.mode].machine if rule.as_list else ANY
        while step >= 0:
            lo, hi = steps[step].mode_lo, steps[step].mode_hi
            if machine != ANY:
                lo, hi, _ = modes_on(shop, step, machine, ANY)
            _lay(shop, board, queues, step, lo, hi)
            mode = board.slots[step].mode
            step = _mate(shop, queues, rule, best_step, mode) if rule.batching > 0 else -1
            machine = shop.modes[mode].machine
        # Mates that went early stay in the heap until they come to its top.
        while head.size and queues.missing[entries[head.lo + best_at].step] == _LAID:
            _remove(entries, head.lo, head.size, best_at)
            head.size, best_at = head.size - 1, 0
        if head.size == 0:
            active -= 1
            queues.active[best] = queues.active[active]
