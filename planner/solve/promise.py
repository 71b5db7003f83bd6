"""When can a new order be delivered: in the gaps of the plan, or ahead of everything that may move?"""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from datetime import datetime, time
from typing import NamedTuple

import numpy as np

from planner.schedule.changes import Delivery, deliveries
from planner.schedule.new_order import Order, with_order
from planner.schedule.replanning import with_pins
from planner.schedule.schedule import Ints, Schedule
from planner.shop.build import build_shop
from planner.shop.model import NONE, Shop
from planner.shop.problems import Refusal
from planner.solve.retime import repinned
from planner.solve.timing import ANY, Decisions, checked, time_plan

_LEAST_RUSH_WEIGHT = 10.0


class Offer(NamedTuple):
    plan: Schedule  # checked; the order is its shop's last job
    end: int
    delayed: list[Delivery]  # the jobs that end later for it, the newly late first


class Promise(NamedTuple):
    in_gaps: Offer
    rush: Offer


def promise(plan: Schedule, order: Order) -> Promise:
    """An order without a due date becomes due when it is promised, so that later optimising keeps the promise."""
    draft = _with_room(plan, build_shop(with_order(plan.shop, order), plan.shop.start))
    in_gaps = _in_gaps(draft)
    rush = min([in_gaps, *_rushed(draft)], key=lambda found: found.job_ends[-1])
    weight = max(_LEAST_RUSH_WEIGHT, *(job.weight for job in plan.shop.jobs))
    return Promise(_offer(plan, order, in_gaps), _offer(plan, replace(order, weight=order.weight or weight), rush))


def _offer(old: Schedule, order: Order, new: Schedule) -> Offer:
    shop, end = old.shop, new.job_ends[-1]
    if order.due is None:
        last = shop.cell(end - 1)
        order = replace(order, due=shop.moment(datetime.combine(last, time.min)) if isinstance(last, datetime) else end)
    plan = checked(replace(new, shop=build_shop(with_order(shop, order), shop.start)))
    return Offer(plan, end, [change for change in deliveries(old, plan) if change.slip > 0])


def _with_room(plan: Schedule, shop: Shop) -> Schedule:
    """The plan in the shop that has the order. The new steps come last, and are not yet placed."""
    new = np.arange(len(plan.shop.steps), len(shop.steps))

    def longer(column: Ints, fill: int = 0) -> Ints:
        return np.append(column, np.full(len(new), fill))

    # Without a Machines sheet the order may name a machine for the first time, and so renumber the others.
    numbers = {machine.name: index for index, machine in enumerate(shop.machines)}
    machine = np.array([numbers[machine.name] for machine in plan.shop.machines])[plan.machine]
    times = {name: longer(getattr(plan, name)) for name in ("setup_start", "start", "end", "setup")}
    return Schedule(shop, longer(machine), longer(plan.worker, NONE), order=np.append(plan.order, new), **times)


def _in_gaps(draft: Schedule) -> Schedule:
    """The timing fits free steps between pins, and minds the setup that the next pinned step then needs."""
    count = draft.shop.jobs[-1].steps[0]
    found = _timed(draft, pinned=range(count), order=draft.order)
    if (found.start[:count] != draft.start[:count]).any() or (found.end[:count] != draft.end[:count]).any():
        raise Refusal("No date was found that leaves the plan as it is. Optimise, and ask again.")
    return found


def _rushed(draft: Schedule) -> list[Schedule]:
    """The plan with the order first, if the pins allow that."""
    shop = draft.shop
    new = shop.jobs[-1].steps
    first = np.roll(draft.order, len(new))
    # Work that a pin waits for may give way too, unless that makes the pin late.
    for held in (list(shop.pins), _with_all_before(shop, shop.pins)):
        with suppress(Refusal):
            ahead = _timed(draft, held, first)
            if all(ahead.start[step] <= draft.start[step] for step in held):
                return [_filled_in(draft, ahead, held)]
    return []


def _filled_in(draft: Schedule, ahead: Schedule, held: list[int]) -> Schedule:
    """Machines need not stand idle until the rush order reaches them: let other work use that time."""
    new = draft.shop.jobs[-1].steps
    is_new = np.arange(len(draft.order)) >= new[0]
    places = {
        name: np.where(is_new, getattr(ahead, name), getattr(draft, name)) for name in ("machine", "worker", "start")
    }
    with suppress(Refusal):
        filled = _timed(replace(draft, **places), [*held, *new], draft.order)
        if all(filled.start[step] <= ahead.start[step] for step in (*held, *new)):
            return min(
                filled, ahead, key=lambda plan: (plan.measures["late-jobs"], plan.measures["weighted-tardiness"])
            )
    return ahead


def _timed(draft: Schedule, pinned: Iterable[int], order: Ints) -> Schedule:
    """Time the draft with some steps pinned for the occasion. The result is a plan of the shop without those pins."""
    shop = draft.shop
    is_new = np.arange(len(order)) >= shop.jobs[-1].steps[0]
    _, machine, worker, hold = Decisions.of(draft)
    decisions = Decisions(order, np.where(is_new, ANY, machine), np.where(is_new, ANY, worker), hold)
    return replace(time_plan(repinned(shop, with_pins(draft, pinned)), decisions), shop=shop)


def _with_all_before(shop: Shop, steps: Iterable[int]) -> list[int]:
    found, waiting = set(), list(steps)
    while waiting:
        if (step := waiting.pop()) not in found:
            found.add(step)
            waiting += shop.predecessors(step)
    return sorted(found)
