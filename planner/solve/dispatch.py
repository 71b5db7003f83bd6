"""Dispatching: whenever a machine and a worker are free, the most urgent step that has arrived goes next."""

import math
from typing import NamedTuple

import numpy as np

from planner.shop.calendar import NEVER
from planner.solve.arrays import ANY, FREE, OPERATOR, UNATTENDED, Array, Arrays, Board, records
from planner.solve.clock import next_open
from planner.solve.jit import hot, inline, inner
from planner.solve.placing import arrival, holds_worker, modes_on, place, setup_time, worker_until

STATIC, ATCSR, BATCS, BATCS_MOD = range(4)

_ENTRY = records("step", "key")
# Steps that need the same resources wait in one queue, a heap. `opens` is a lower bound on when one can start.
_QUEUE = records("lo size opens mode checked")


class Rule(NamedTuple):
    index: int = STATIC  # STATIC goes by the priorities alone
    as_list: bool = False  # the papers' list method: the machine that is free first takes a job, released or not
    k1: float = 1.0
    k2: float = 1.0
    k3: float = 1.0
    mean_setup: float = 1.0


class Queues(NamedTuple):
    """Room for `dispatch` to work in."""

    heads: Array
    entries: Array  # the queues' heaps, and after them the heap of steps that have yet to arrive
    active: Array  # the queues that hold steps
    missing: Array  # by step: how many of the steps before it are not laid yet


def make_queues(shop: Arrays) -> Queues:
    sizes = np.bincount(shop.steps["group"])
    heads = np.zeros(len(sizes), _QUEUE)
    heads["lo"] = np.cumsum(sizes) - sizes
    count = len(shop.steps)
    return Queues(heads, np.zeros(2 * count, _ENTRY), np.zeros(len(sizes), np.int64), np.zeros(count, np.int64))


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
def _opens(shop: Arrays, board: Board, step: int, now: int) -> tuple[int, int]:
    """When work like this step's can first begin, and in which of its modes, counted from its first."""
    best, best_mode = 4 * NEVER, 0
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
                    best, best_mode = moment, mode - shop.steps[step].mode_lo
        if best == now:
            break
    return best, best_mode


@inner
def _urgency(shop: Arrays, board: Board, rule: Rule, step: int, mode: int, now: int, mean_work: float) -> float:
    """Minus the logarithm of the apparent tardiness cost; the index itself underflows."""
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


@hot
def dispatch(shop: Arrays, board: Board, queues: Queues, rule: Rule, priority: Array, order: Array) -> None:
    """Lay every free step on a fresh board, low priorities first, and write the order in which they went."""
    steps, heads, entries, coming_lo = shop.steps, queues.heads, queues.entries, len(shop.steps)
    coming = active = now = work_left = jobs_left = 0
    for group in range(len(heads)):
        heads[group].size = heads[group].opens = 0
        heads[group].checked = -1
    for step in range(len(steps)):
        queues.missing[step] = 0
        for link in range(steps[step].before_lo, steps[step].before_hi):
            queues.missing[step] += steps[shop.links[link]].state == FREE
        if steps[step].state == FREE:
            work_left += steps[step].work
            jobs_left += step == shop.jobs[steps[step].job].last
            if queues.missing[step] == 0:
                _push(
                    entries,
                    coming_lo,
                    coming,
                    0.0 if rule.as_list else float(arrival(shop, board.slots, step)[0]),
                    step,
                )
                coming += 1
    laid = 0
    while laid < len(order):
        best, best_at, best_step, best_key, soonest = -1, 0, 0, 0.0, 8 * NEVER
        if coming:
            soonest = max(now, int(entries[coming_lo].key)) - 1  # what arrives by then has its say first
        mean_work = max(1.0, work_left / max(1, jobs_left))
        for i in range(active if soonest >= now else 0):
            head = heads[queues.active[i]]
            top = entries[head.lo]
            if head.opens > soonest:
                continue
            tied = best >= 0 and max(head.opens, now) == soonest
            if tied and rule.index == STATIC and not _sooner(top.key, top.step, best_key, best_step):
                continue
            if head.checked != laid or head.opens < now:
                head.opens, head.mode = _opens(shop, board, top.step, now)
                head.checked = laid
            if head.opens > soonest:
                continue
            for at in range(1 if rule.index == STATIC else head.size):
                step, key = entries[head.lo + at].step, entries[head.lo + at].key
                if rule.index != STATIC and key >= 0:  # a negative priority still goes first
                    key = _urgency(shop, board, rule, step, steps[step].mode_lo + head.mode, head.opens, mean_work)
                if best < 0 or head.opens < soonest or _sooner(key, step, best_key, best_step):
                    best, best_at, best_step, best_key, soonest = i, at, step, key, head.opens
        if best < 0:
            step, now = entries[coming_lo].step, soonest + 1
            _remove(entries, coming_lo, coming, 0)
            coming -= 1
            head = heads[steps[step].group]
            _push(entries, head.lo, head.size, priority[step], step)
            head.size += 1
            if head.size == 1:
                queues.active[active] = steps[step].group
                active += 1
            continue
        step, now, head = best_step, soonest, heads[queues.active[best]]
        _remove(entries, head.lo, head.size, best_at)
        head.size -= 1
        if head.size == 0:
            active -= 1
            queues.active[best] = queues.active[active]
        lo, hi = steps[step].mode_lo, steps[step].mode_hi
        if rule.as_list:
            lo, hi, _ = modes_on(shop, step, shop.modes[lo + head.mode].machine, ANY)
        place(shop, board, step, lo, hi, ANY, 0)
        order[laid] = step
        laid += 1
        work_left -= steps[step].work
        jobs_left -= step == shop.jobs[steps[step].job].last
        for link in range(steps[step].after_lo, steps[step].after_hi):
            later = shop.links[link]
            queues.missing[later] -= 1
            if queues.missing[later] == 0 and steps[later].state == FREE:
                _push(entries, coming_lo, coming, float(arrival(shop, board.slots, later)[0]), later)
                coming += 1
