"""A shop made ready for timing, and the way between its boards and schedules."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from planner.schedule.schedule import Ints, Schedule
from planner.shop.limits import MAX_PLAN_YEARS
from planner.shop.model import NONE, Shop
from planner.shop.problems import Refusal
from planner.solve.arrays import ANY, FREE, HISTORY, OPERATOR, PINNED, Array, Arrays, Board
from planner.solve.dispatch import Rule, dispatch, make_queues
from planner.solve.placing import pin_delays, place_all


class Decisions(NamedTuple):
    """All that a plan's times follow from."""

    order: Ints  # every step; this gives the order on each machine, worker and tool
    machine: Ints  # these three go by step
    worker: Ints
    hold: Ints  # the earliest start of the run

    @classmethod
    def free(cls, shop: Shop, order: Sequence[int] | Array) -> "Decisions":
        """Each step goes to the machine and worker that end it first."""
        count = len(shop.steps)
        return cls(np.array(order, np.int64), np.full(count, ANY), np.full(count, ANY), np.zeros(count, np.int64))

    @classmethod
    def of(cls, plan: Schedule) -> "Decisions":
        """Copies. Where the shop's objective makes earliness cost, jobs that are waiting for that reason still do."""
        return cls(plan.order.copy(), plan.machine.copy(), plan.worker.copy(), earliness_holds(plan.shop, plan.start))

    @classmethod
    def exactly(cls, plan: Schedule) -> "Decisions":
        """Those that give this very plan again, with any idle time that it has."""
        return cls(plan.order, plan.machine, plan.worker, plan.start)


def earliness_holds(shop: Shop, starts: Ints) -> Ints:
    """Of the starts, those that are worth holding on to."""
    hold = np.zeros(len(shop.steps), np.int64)
    if "earliness-tardiness" in shop.objective.names:
        last = [job.steps[-1] for job in shop.jobs if job.earliness_weight and job.due is not None]
        hold[last] = starts[last]
    return hold


@dataclass(frozen=True)
class Ground:
    """It holds no reference to its shop, so that it can be cached for as long as that lives."""

    arrays: Arrays
    board: Board  # with history and pins alone; never written to
    fixed_workers: Array  # by step: the worker that history or a pin names
    machine_count: int
    fallback: Decisions | None = None  # where pins wait on free steps: a plan known to keep them
    unpinned: "Ground | None" = None  # where there are pins: the ground without them

    @cached_property
    def free_steps(self) -> Array:
        return np.flatnonzero(self.arrays.steps["state"] == FREE)

    def lay(self, decisions: Decisions) -> tuple[Board, Array]:
        """The board, and the order in which it was laid."""
        board, order = self.board.copy(), self.mend(decisions.order)
        machine, worker, hold = (np.ascontiguousarray(column, np.int64) for column in decisions[1:])
        place_all(self.arrays, board, order, machine, np.where(worker < 0, ANY, worker + self.machine_count), hold)
        return board, order

    def follow(self, decisions: Decisions) -> tuple[Board, Array]:
        """As `lay`, but truer to the order around pins. No search may build on a part of this board."""
        usual = self.lay(decisions)
        return self._lay_through_pins(decisions, usual[0]) or usual

    def _lay_through_pins(self, decisions: Decisions, usual: Board) -> tuple[Board, Array] | None:
        """The plan with the pins laid in their turn like other steps, if that keeps them and the usual way fails.

        Usually a step goes in front of a pin only if the pin's setup fits straight after it. That overlooks a later
        step that will come in between and shorten the setup.
        """
        if self.unpinned is None or len(decisions.order) < len(self.unpinned.free_steps):
            return None
        slots, pinned = self.board.slots, self.arrays.steps["state"] == PINNED
        machine = np.where(pinned, self.arrays.modes["machine"][slots["mode"]], decisions.machine)
        worker = np.where(self.fixed_workers == NONE, decisions.worker, self.fixed_workers)
        hold = np.where(pinned, slots["start"], decisions.hold)
        board, order = self.unpinned.lay(Decisions(decisions.order, machine, worker, hold))
        start, instant = board.slots["start"], board.slots["setup_start"] == board.slots["end"]
        if len(order) < len(self.unpinned.free_steps) or (start != hold)[pinned].any():
            return None
        in_front = order[: np.flatnonzero(pinned[order])[-1]]
        if not self.pin_delays(usual).any() and (usual.slots["start"] <= start)[in_front].all():
            return None
        # A schedule puts a pin first among steps that take no time at all.
        where = start * self.machine_count + self.arrays.modes["machine"][board.slots["mode"]]
        tied = np.isin(where[in_front[(instant & ~pinned)[in_front]]], where[instant & pinned]).any()
        return None if tied else (board, order[~pinned[order]])

    def dispatch(self, priority: Array, rule: Rule | None = None) -> tuple[Board, Array]:
        board, queues = self.board.copy(), make_queues(self.arrays, priority)
        dispatch(self.arrays, board, queues, rule or Rule(), 0)
        return board, queues.order

    def pin_delays(self, board: Board) -> Array:
        """By step: how much too late its work arrives for its pin."""
        delays = np.zeros(len(board.slots), np.int64)
        if len(self.arrays.pins):
            pin_delays(self.arrays, board, delays)
        return delays

    def mend(self, order: Array) -> Array:
        """The free steps of this order, each held back behind those of them that it waits for."""
        steps, links = self.arrays.steps, self.arrays.links
        order = np.ascontiguousarray(order[steps["state"][order] == FREE], np.int64)
        position = np.full(len(steps), -1)
        position[order] = np.arange(len(order))
        later = np.repeat(np.arange(len(steps)), steps["before_hi"] - steps["before_lo"])
        earlier = links[: len(later)]
        binding = (position[later] >= 0) & (position[earlier] >= 0)
        if not (binding & (position[earlier] > position[later])).any():
            return order
        missing = np.bincount(later[binding], minlength=len(steps)).tolist()
        after_lo, after_hi, after = steps["after_lo"].tolist(), steps["after_hi"].tolist(), links.tolist()
        mended, held = [], set()
        for first in order.tolist():
            held.add(first)
            waiting = [] if missing[first] else [first]
            for step in waiting:
                mended.append(step)
                for other in after[after_lo[step] : after_hi[step]]:
                    missing[other] -= 1
                    if missing[other] == 0 and other in held:
                        waiting.append(other)
        return np.array(mended, np.int64)

    def machines_and_workers(self, slots: Array) -> tuple[Ints, Ints]:
        modes = self.arrays.modes[slots["mode"]]
        resource = self.arrays.crews["resource"][slots["crew"]].astype(np.int64)
        needed = (resource >= 0) & ((modes["operator"] == OPERATOR) | (modes["named"] > 0) | (slots["setup"] > 0))
        worker = np.where(needed & (self.arrays.steps["state"] != HISTORY), resource - self.machine_count, NONE)
        return modes["machine"].astype(np.int64), np.where(worker == NONE, self.fixed_workers, worker)

    def schedule(self, shop: Shop, board: Board, order: Array) -> Schedule:
        slots = board.slots
        times = [slots[name].copy() for name in ("setup_start", "start", "end", "setup")]
        if times[2].max() > MAX_PLAN_YEARS * 366 * 86400:
            step = int(np.where(times[2] > MAX_PLAN_YEARS * 366 * 86400, times[0], times[2].max() + 1).argmin())
            raise Refusal(
                f"{shop.label(step)} would not end within {MAX_PLAN_YEARS} years. "
                "Check its time, and that its machine and worker share enough hours."
            )
        rank = np.arange(len(slots)) - 2 * len(slots)
        pinned = self.arrays.pins[: self.board.resources["pin_hi"][self.machine_count - 1]]
        rank[pinned] = np.arange(len(pinned)) - len(slots)
        rank[order] = np.arange(len(order))
        by_start = np.lexsort((rank, times[2], times[0], times[1]))
        return Schedule(shop, *self.machines_and_workers(slots), *times, by_start)  # type: ignore[call-arg]
