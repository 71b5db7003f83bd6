"""When can a new order be delivered: in the gaps of the plan, or ahead of everything that may move?"""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from datetime import datetime, time
from typing import NamedTuple

import numpy as np

from planner.schedule.changes import Delivery, deliveries
from planner.schedule.checker import faults
from planner.schedule.new_order import Order, with_order
from planner.schedule.replanning import with_pins
from planner.schedule.schedule import Ints, Schedule
from planner.shop.build import build_shop
from planner.shop.calendar import DAY
from planner.shop.model import NONE, Shop
from planner.shop.problems import Refusal
from planner.solve.retime import repinned
from planner.solve.timing import ANY, Decisions, ground_of, time_plan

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
    rush = min(in_gaps, _rushed(draft) or in_gaps, key=lambda found: found.job_ends[-1])
    weight = max(_LEAST_RUSH_WEIGHT, *(job.weight for job in plan.shop.jobs))
    return Promise(_offer(plan, order, in_gaps), _offer(plan, replace(order, weight=order.weight or weight), rush))


def _offer(old: Schedule, order: Order, new: Schedule) -> Offer:
    shop, job, end = new.shop, new.shop.jobs[-1], new.job_ends[-1]
    if order.due is None and isinstance(last := shop.cell(end - 1), datetime):
        day = shop.moment(datetime.combine(last, time.min))  # a date without a time means its end
        order, job = replace(order, due=day), job._replace(due=day + DAY)
    elif order.due is None:
        order, job = replace(order, due=end), job._replace(due=end)
    # Neither due date nor weight bears on validity, so a large shop need not be built and checked again.
    jobs = (*shop.jobs[:-1], job._replace(weight=order.weight or job.weight))
    plan = replace(new, shop=replace(shop, data=with_order(old.shop, order), jobs=jobs))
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
    # Should that move anything, the order goes after all other work.
    for pinned in (range(count), ()):
        found = _timed(draft, pinned, draft.order, hold=draft.start)
        if (
            found
            and (found.start[:count] == draft.start[:count]).all()
            and (found.end[:count] == draft.end[:count]).all()
        ):
            return found
    raise Refusal("No date was found that leaves the plan as it is. Optimise, and ask again.")


def _rushed(draft: Schedule) -> Schedule | None:
    """The plan with the order first, if the pins allow that."""
    shop = draft.shop
    first = np.roll(draft.order, len(shop.jobs[-1].steps))
    # Work that a pin waits for may give way too, unless that makes the pin late.
    for held in (list(shop.pins), _with_all_before(shop, shop.pins)):
        ahead = _timed(draft, held, first)
        if ahead and (ahead.start[held] <= draft.start[held]).all():
            return _least_harm(draft, ahead, held)
    return None


def _least_harm(draft: Schedule, ahead: Schedule, held: list[int]) -> Schedule:
    """Keep the order's times in `ahead`, and fit the other work round them so that the fewest jobs become late.

    Held to its old order and workers, a shop on shifts turns an hour's delay into days. So it is also tried with
    more and more freedom; of equal plans, the one with the least wins.
    """
    shop, new = draft.shop, draft.shop.jobs[-1].steps
    names, fixed = ("machine", "worker", "start"), [*held, *new]
    places = {name: np.append(getattr(draft, name)[: new[0]], getattr(ahead, name)[new[0] :]) for name in names}
    plans, kept, free = [], Decisions.of(draft), Decisions.free(shop, draft.order)
    with suppress(Refusal):
        pinned = repinned(shop, with_pins(replace(draft, **places), fixed))  # type: ignore[arg-type]
        ground = ground_of(pinned, kept)
        boards = [
            ground.lay(tried) for tried in (kept, kept._replace(worker=free.worker), free._replace(hold=kept.hold))
        ]
        boards += [] if kept.hold.any() else [ground.dispatch(draft.start)]
        plans = [ground.schedule(shop, *board) for board in boards]
    was_on_time = np.array(draft.lateness) <= 0

    def harm(plan: Schedule) -> tuple[int, float]:
        return int((np.array(plan.lateness)[was_on_time] > 0).sum()), plan.measures["weighted-tardiness"]

    ranked = sorted([*plans, ahead], key=harm)
    return next(plan for plan in ranked if (plan.start[fixed] <= ahead.start[fixed]).all() and not faults(plan))


def _timed(draft: Schedule, pinned: Iterable[int], order: Ints, hold: Ints | None = None) -> Schedule | None:
    """Time the draft with some steps pinned for the occasion. It gives a valid plan of the shop without those pins."""
    shop, decisions = draft.shop, Decisions.of(draft)
    new = shop.jobs[-1].steps
    decisions.machine[new], decisions.worker[new] = ANY, ANY
    decisions = decisions._replace(order=order, hold=decisions.hold if hold is None else hold)
    try:
        plan = replace(time_plan(repinned(shop, with_pins(draft, pinned)), decisions), shop=shop)
    except Refusal:
        return None
    return None if faults(plan) else plan


def _with_all_before(shop: Shop, steps: Iterable[int]) -> list[int]:
    found, waiting = set(), list(steps)
    while waiting:
        if (step := waiting.pop()) not in found:
            found.add(step)
            waiting += shop.predecessors(step)
    return sorted(found)
