"""Changes by hand. Each gives a whole new plan, timed by the same rules and in the same order as the last.

The plans are not yet checked, so that a drag can try many.
"""

from collections.abc import Collection
from typing import NamedTuple

import numpy as np

from planner.schedule.freedom import Move, objection, ways
from planner.schedule.replanning import with_pins, without_pins
from planner.schedule.schedule import Ints, Schedule
from planner.shop.model import NONE, Shop
from planner.shop.problems import Refusal
from planner.solve.retime import repinned
from planner.solve.timing import ANY, Decisions, time_plan


class _Slot(NamedTuple):
    """A place in a row."""

    before: int  # the steps on either side, or NONE
    after: int
    moment: int  # about when the step would start there
    idle: bool  # it was dropped where nothing runs


def moved(plan: Schedule, move: Move) -> Schedule:
    """Raises `Refusal` where the move is forbidden or would change nothing.

    A step that is dropped into idle time is pinned, unless it would start there anyway. A pinned step stays pinned.
    """
    if reason := objection(plan, move):
        raise Refusal(reason)
    step, was_pinned = move.step, move.step in plan.shop.pins
    shop = repinned(plan.shop, without_pins(plan.shop, [step])) if was_pinned else plan.shop
    ready, hindrance = _ready(plan, step)
    wanted = int(plan.start[step]) if move.moment is None else move.moment
    slot = _slot(plan, move, max(wanted, ready))
    decisions = Decisions.of(plan)._replace(order=_reordered(plan, step, slot))

    def timed(machine: int, worker: int, hold: int) -> Schedule:
        machines, workers, holds = decisions.machine.copy(), decisions.worker.copy(), decisions.hold.copy()
        machines[step], workers[step], holds[step] = machine, worker, hold
        return _in_order(plan, shop, Decisions(decisions.order, machines, workers, holds))

    # Work that is held back so as not to end early closes up, and hands its hold to the step that takes its place.
    if slot.before != NONE and plan.machine[slot.before] == plan.machine[step] and not slot.idle:
        passed = (plan.machine == plan.machine[step]) & (plan.start > plan.start[step])
        passed &= plan.start <= plan.start[slot.before]
        decisions.hold[passed] = np.maximum(0, decisions.hold[passed] - (plan.end[step] - plan.setup_start[step]))
    own_hold = 0 if slot.after == NONE or slot.after in shop.pins else min(int(decisions.hold[slot.after]), slot.moment)
    hold = max(wanted, ready) if move.pin or (slot.idle and (was_pinned or move.moment is not None)) else own_hold
    plans, refusals = [], []
    for way in _ways_to_try(plan, move, slot):
        try:
            plans.append(timed(*way, hold))
        except Refusal as refusal:
            refusals.append(refusal)
    if not plans:
        raise refusals[0]
    new = min(plans, key=lambda plan: (plan.start[step], shop.objective.values(plan.measures) if slot.idle else ()))
    machine, worker = int(new.machine[step]), int(new.worker[step])
    if was_pinned or move.pin or (hold != own_hold and timed(machine, worker, 0).start[step] < new.start[step]):
        new = pinned(new, [step])
    same = all(np.array_equal(getattr(new, name), getattr(plan, name)) for name in ("start", "machine", "worker"))
    if same and (step in new.shop.pins) == was_pinned:
        early = wanted < ready or (move.shift < 0 and slot.moment <= ready)
        raise Refusal(hindrance if early else f"{shop.label(step)} would stay where it is.")
    return new


def pinned(plan: Schedule, steps: Collection[int]) -> Schedule:
    return _in_order(plan, repinned(plan.shop, with_pins(plan, steps)), Decisions.of(plan))


def unpinned(plan: Schedule, steps: Collection[int]) -> Schedule:
    """The steps keep their order, and start as soon as they can."""
    decisions = Decisions.of(plan)
    decisions.hold[list(steps)] = 0
    return _in_order(plan, repinned(plan.shop, without_pins(plan.shop, steps)), decisions)


def _in_order(plan: Schedule, shop: Shop, decisions: Decisions) -> Schedule:
    """The timing alone lets work slip into a gap in front of a pin. Here what is behind a pin stays behind."""
    order, hold = decisions.order, decisions.hold.copy()
    if shop.pins:
        pins = np.where(np.isin(order, list(shop.pins)), plan.start[order], 0)
        rows = [decisions.machine, decisions.worker]
        if shop.tools:
            rows.append(np.array([plan.option(step).tool for step in range(len(order))]))
        for row in rows:
            for owner in np.unique(row[order][(pins > 0) & (row[order] >= 0)]):
                here = row[order] == owner
                hold[order[here]] = np.maximum(hold[order[here]], np.maximum.accumulate(pins[here]))
    return time_plan(shop, decisions._replace(hold=hold))


def _ways_to_try(plan: Schedule, move: Move, slot: _Slot) -> list[tuple[int, int]]:
    """The step keeps its worker or its machine where it may, unless with another it lands closer to the drop.

    For a drop into idle time, those who have least to do then are tried too, so as not to hold up other work.
    """
    machine, worker, allowed = int(plan.machine[move.step]), int(plan.worker[move.step]), ways(plan.shop, move.step)
    if move.worker is not None:
        return [(machine if (machine, move.worker) in allowed else ANY, move.worker)]
    machine = machine if move.machine is None else move.machine
    crew = [other for where, other in allowed if where == machine]
    workers = [worker] * (worker in crew) + [ANY] * (crew != [worker])
    if slot.idle and len(crew) > 1:
        until = slot.moment + plan.end[move.step] - plan.start[move.step]
        clash = np.maximum(0, np.minimum(plan.end, until) - np.maximum(plan.setup_start, slot.moment))
        clash[move.step] = 0
        workers += sorted(crew, key=lambda other: (clash[plan.worker == other].sum(), other))[:2]
    return [(machine, other) for other in dict.fromkeys(workers)]


def _ready(plan: Schedule, step: int) -> tuple[int, str]:
    """The step cannot start before this moment, and a sentence on why not."""
    shop, name = plan.shop, plan.shop.label(step)
    limits = [
        (shop.now, f"{name} cannot start in the past."),
        (shop.jobs[shop.steps[step].job].release, f"{name} cannot start before its job is released."),
    ]
    for other in shop.predecessors(step):
        facts = shop.steps[other]
        if facts.ahead and facts.job == shop.steps[step].job:
            limits.append((int(plan.start[other]), f"{name} has to wait for the first parts from {shop.label(other)}."))
        else:
            done = "has ended and the wait after it is over" if facts.wait else "has ended"
            limits.append(
                (int(plan.end[other]) + facts.wait, f"{name} cannot start before {shop.label(other)} {done}.")
            )
    return max(limits, key=lambda limit: limit[0])


def _slot(plan: Schedule, move: Move, moment: int) -> _Slot:
    """A step dropped on the first half of another goes before it, and on the second half after it."""
    shop, step = plan.shop, move.step
    if move.worker is None:
        in_row = plan.machine == (plan.machine[step] if move.machine is None else move.machine)
        ends = plan.end
    else:
        in_row = plan.worker == move.worker
        set_up_only = np.array([machine.operator == "setup" for machine in shop.machines])[plan.machine]
        ends = np.where(set_up_only, plan.start, plan.end)
    row = plan.order[in_row[plan.order]]
    own = int(np.flatnonzero(row == step)[0]) if in_row[step] else None
    row = row[row != step]
    starts, stops = plan.setup_start[row], ends[row]
    middles, length = (starts + stops) / 2, int(ends[step] - plan.start[step])
    index, idle = int((middles <= moment).sum()), not ((starts <= moment) & (moment < stops)).any()
    if move.shift and own is not None:
        index, idle = own + move.shift, False
        if not 0 <= index <= len(row):
            raise Refusal(f"{shop.label(step)} is already the {'first' if index < 0 else 'last'} in its row.")
    elif own is not None and own < len(row) and plan.start[step] < moment < ends[step] and not move.pin:
        # Nudged along its own place: it is the bar's far end that passes the next.
        index = max(own, int((middles <= moment + length).sum()))
        idle = index == own and (step in shop.pins or starts[own] > ends[step])
    if move.pin:
        index, idle = int((stops <= moment).sum()), True
    begun = np.flatnonzero(np.isin(row, list(shop.progress)))
    index = max(index, int(begun[-1]) + 1 if len(begun) else 0)
    before, after = int(row[index - 1]) if index else NONE, int(row[index]) if index < len(row) else NONE
    if not idle:
        closed_up = length if own is not None and index > own else 0
        moment = max(_ready(plan, step)[0], int(ends[before]) - closed_up if index else int(starts[0]))
    return _Slot(before, after, moment, idle)


def _reordered(plan: Schedule, step: int, slot: _Slot) -> Ints:
    """The order of all steps, with this one in its slot.

    Every other machine, worker and tool keeps its order. Only where that cannot be, because the step would then
    wait for work that waits for it, do the later steps of its job give way to others.
    """
    shop, order = plan.shop, plan.order[plan.order != step]
    position = np.full(len(plan.order), NONE)
    position[order] = np.arange(len(order))
    first = [other for other in (slot.before, *shop.predecessors(step)) if other != NONE]
    cut = int(np.searchsorted(plan.start[order], slot.moment))
    if slot.after != NONE:
        cut = min(cut, int(position[slot.after]))
    cut = max([cut, *(int(position[other]) + 1 for other in first)])
    # What starts before the step's old place and its new one cannot wait for it.
    begin = min(cut, int(np.flatnonzero(plan.order == step)[0]), cut if slot.after == NONE else position[slot.after])
    passed = order[begin:cut].tolist()
    behind = _waiting(plan, passed, {step, slot.after})
    if behind.intersection(first):
        behind = _descendants(shop, passed, step)
    kept = [other for other in passed if other not in behind]
    middle = np.array([*kept, step, *(other for other in passed if other in behind)], np.int64)
    return np.concatenate((order[:begin], middle, order[cut:]))


def _descendants(shop: Shop, steps: list[int], origin: int) -> set[int]:
    """Those of the steps, given in order, that follow from one by the routings."""
    found = {origin}
    for step in steps:
        if found.intersection(shop.predecessors(step)):
            found.add(step)
    return found


def _waiting(plan: Schedule, steps: list[int], origins: set[int]) -> set[int]:
    """Those of the steps, given in order, that wait for the origins: by routing, machine, worker or tool."""
    shop, found, taken = plan.shop, set(origins), set[tuple[str, int]]()
    for step, machine, worker in zip(steps, plan.machine[steps].tolist(), plan.worker[steps].tolist(), strict=True):
        tool = plan.option(step).tool if shop.tools else NONE
        needs = {need for need in (("machine", machine), ("worker", worker), ("tool", tool)) if need[1] != NONE}
        fixed = step in shop.pins or step in shop.progress
        if step in origins or found.intersection(shop.predecessors(step)) or (needs & taken and not fixed):
            found.add(step)
            taken |= needs
    return found
