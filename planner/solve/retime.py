"""Keeping a plan in step with data that changes."""

import numpy as np

from planner.schedule.schedule import Schedule
from planner.shop.build import with_current_plan
from planner.shop.calendar import NEVER
from planner.shop.model import Shop
from planner.shop.problems import Problem
from planner.shop.tables import ShopData
from planner.solve.arrays import ANY
from planner.solve.ground import Decisions, earliness_holds
from planner.solve.pins import deadlines, pin_problem
from planner.solve.timing import checked, ground_of, share_arrays


def carry_over(old: Schedule, shop: Shop) -> Schedule:
    """The plan for a changed shop, with the same order, machines and workers. New steps follow by due date."""
    jobs = _renumbered([job.name for job in old.shop.jobs], [job.name for job in shop.jobs]).tolist()
    index = {(step.job, step.name): i for i, step in enumerate(shop.steps)}
    now_at = np.array([index.get((jobs[step.job], step.name), -1) for step in old.shop.steps], np.int64)
    kept = now_at >= 0
    dues = np.array([NEVER if job.due is None else job.due for job in shop.jobs])[[step.job for step in shop.steps]]
    new = np.setdiff1d(np.arange(len(shop.steps)), now_at)
    order = np.concatenate([now_at[old.order[kept[old.order]]], new[np.argsort(dues[new], kind="stable")]])
    decisions, starts = Decisions.free(shop, order), np.zeros(len(shop.steps), np.int64)
    for column, before, after, values in (
        (decisions.machine, old.shop.machines, shop.machines, old.machine),
        (decisions.worker, old.shop.workers, shop.workers, old.worker),
    ):
        column[now_at[kept]] = _renumbered([r.name for r in before], [r.name for r in after])[values[kept]]
    if old.shop.start == shop.start:
        starts[now_at[kept]] = old.start[kept]
    return checked(keeping_pins(shop, decisions._replace(hold=earliness_holds(shop, starts))))


def keeping_pins(shop: Shop, decisions: Decisions) -> Schedule:
    """As `time_plan`, but where a pin would be late, the steps that pins wait for go first."""
    ground = ground_of(shop, decisions)
    board, order = ground.follow(decisions)
    if ground.fallback and ground.pin_delays(board).any():
        safe, needed = ground.fallback, deadlines(ground) < NEVER
        first = np.concatenate([safe.order[needed[safe.order]], decisions.order[~needed[decisions.order]]])
        columns = (np.where(needed, own, other) for own, other in zip(safe[1:], decisions[1:], strict=True))
        board, order = ground.follow(Decisions(first, *columns))
        if ground.pin_delays(board).any():
            board, order = ground.follow(safe)
    return ground.schedule(shop, board, order)


def pin_notes(shop: Shop, plan: Schedule | None = None) -> tuple[Problem, ...]:
    """The pins that events have overtaken. Pins that collide or contradict the routing are refused.

    A plan of the same data helps to find out how the pins can all hold.
    """
    if not shop.pins:
        return ()
    starts, notes = ground_of(shop, Decisions.of(plan) if plan else None).board.slots["start"].tolist(), []
    for step, pin in shop.pins.items():
        if starts[step] != pin.start:
            moment = shop.cell(starts[step])
            when = f"{moment:g} {shop.unit_name}" if isinstance(moment, float) else f"{moment:%Y-%m-%d %H:%M}"
            cause = f"The pin of {shop.label(step)} has been overtaken. It starts as soon as it can, at {when}."
            notes.append(pin_problem(shop, step, cause, blocks=False))
    return tuple(notes)


def repinned(shop: Shop, data: ShopData) -> Shop:
    """The shop for data that differs from its own in the Current plan alone."""
    twin = with_current_plan(shop, data)
    share_arrays(shop, twin)
    return twin


def _renumbered(before: list[str], after: list[str]) -> np.ndarray:
    """Old index to new, with a last entry so that ANY stays ANY. A name changed in place keeps its work."""
    index, old = {name: i for i, name in enumerate(after)}, set(before)
    renamed = [i if len(before) == len(after) and after[i] not in old else ANY for i in range(len(before))]
    return np.array([*(index.get(name, renamed[i]) for i, name in enumerate(before)), ANY], np.int64)
