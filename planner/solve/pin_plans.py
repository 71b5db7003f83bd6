"""Looks for a whole plan in which the pins hold, where they do not hold by themselves.

A pin may depend on free steps: on those that it waits for, and on a lead-in, which is a step of its family in front
of it that spares it a setup. Here pins are laid as plain steps, held until their starts, in one order with those.
"""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from planner.shop.calendar import NEVER
from planner.shop.model import NONE, Shop
from planner.solve.arrays import ANY, Array, Board
from planner.solve.ground import Decisions, Ground

_TRIED_STEPS = 40_000  # laid in random orders, and again in trying lead-ins
_MOST_TRIES = 100


class Attempt(NamedTuple):
    slip: tuple[int, int]  # how many pins start late, and by how much in all
    decisions: Decisions  # the order may leave out steps that no pin depends on
    board: Board


class PinPlans:
    def __init__(self, shop: Shop, bare: Ground, wanted: Decisions) -> None:
        """`wanted` has the pinned steps as its order, and their starts as its holds."""
        self._shop, self._bare, self._wanted = shop, bare, wanted
        self._is_pinned = np.isin(np.arange(len(shop.steps)), wanted.order)

    def slip(self, board: Board) -> tuple[int, int]:
        late = (board.slots["start"] - self._wanted.hold)[self._wanted.order]
        return int(np.count_nonzero(late)), int(late.sum())

    def best(self, given: Iterable[Decisions], latest: Array) -> Attempt:
        """Of the given plans and some by `latest`, each step's deadline, the one in which the pins slip least."""
        best = min((self._try(plan) for plan in given), key=lambda attempt: attempt.slip)
        own = None
        for plan in self._by_deadline(latest) if best.slip[0] else ():
            attempt = self._try(plan)
            own = attempt if own is None or attempt.slip < own.slip else own
            if not own.slip[0]:
                break
        return best if own is None else min(best, self._with_lead_ins(own), key=lambda attempt: attempt.slip)

    def _try(self, plan: Decisions) -> Attempt:
        wanted = self._wanted
        order = np.concatenate([plan.order, np.setdiff1d(wanted.order, plan.order)])
        order[self._is_pinned[order]] = wanted.order
        machine = np.where(self._is_pinned, wanted.machine, plan.machine)
        worker = np.where(wanted.worker == ANY, plan.worker, wanted.worker)
        decisions = Decisions(order, machine, worker, np.where(self._is_pinned, wanted.hold, plan.hold))
        board, order = self._bare.lay(decisions)
        # A pin that was held back for its earlier steps must not have lost its place among its machine's pins.
        was, now = (
            pins[np.argsort(machine[pins], kind="stable")] for pins in (wanted.order, order[self._is_pinned[order]])
        )
        slip = self.slip(board) if np.array_equal(was, now) else (NEVER, NEVER)
        return Attempt(slip, decisions._replace(order=order), board)

    def _by_deadline(self, latest: Array) -> Iterator[Decisions]:
        keys = np.where(self._is_pinned, self._wanted.hold, latest)
        steps, random = np.flatnonzero(keys < NEVER), np.random.default_rng(0)
        free, arrays = ~self._is_pinned[steps], self._bare.arrays
        spread = 3 * float(arrays.steps["work"][steps].mean())
        for attempt in range(1 + int(free.any()) * min(_MOST_TRIES, _TRIED_STEPS // len(steps))):
            noise = random.normal(-spread / 2, spread, len(steps)) * free * (attempt > 0)
            plan = Decisions.free(self._shop, steps[np.argsort(keys[steps] + noise, kind="stable")])
            if attempt % 2:  # the machine or worker that ends a step first may be the one that a pin needs
                some = steps[random.random(len(steps)) < 0.3]
                modes = random.integers(arrays.steps["mode_lo"][some], arrays.steps["mode_hi"][some])
                crews = random.integers(arrays.modes["crew_lo"][modes], arrays.modes["crew_hi"][modes])
                plan.machine[some] = arrays.modes["machine"][modes]
                plan.worker[some] = np.maximum(ANY, arrays.crews["resource"][crews] - self._bare.machine_count)
            yield plan

    def _with_lead_ins(self, best: Attempt) -> Attempt:
        tries, hold = min(_MOST_TRIES, 1 + _TRIED_STEPS // len(best.decisions.order)), self._wanted.hold
        for pin in self._wanted.order.tolist():
            for plan in self._lead_ins(best, pin):
                if best.board.slots["start"][pin] == hold[pin]:
                    break
                best, tries = min(best, self._try(plan), key=lambda attempt: attempt.slip), tries - 1
                if not tries:
                    return best
        return best

    def _lead_ins(self, attempt: Attempt, pin: int) -> Iterator[Decisions]:
        """The attempt with a step that shortens the pin's setup put in front of it, as early as its machine allows."""
        shop, plan, slot = self._shop, attempt.decisions, attempt.board.slots[pin]
        if not slot["setup"] or not shop.now < plan.hold[pin] < slot["start"]:
            return
        machines, workers = self._bare.machines_and_workers(attempt.board.slots)
        machine, steps, modes = int(machines[pin]), self._bare.arrays.steps, self._bare.arrays.modes
        option = shop.option(pin, machine, int(workers[pin]))
        able = np.logical_or.reduceat(modes["machine"][: -len(shop.machines)] == machine, steps["mode_lo"])
        free = np.intersect1d(self._bare.free_steps, np.flatnonzero(able & ~self._is_pinned))
        first_steps = self._bare.arrays.jobs["first"][steps["job"]]
        ends = (steps["release"] + steps["remaining"])[first_steps] - steps["remaining"] + steps["work"]
        free = free[ends[free] <= plan.hold[pin]]
        for step in free[np.argsort(ends[free], kind="stable")].tolist():
            before = shop.option(step, machine, NONE) or shop.steps[step].options[0]
            if option is None or shop.setup_time(machine, (step, before), pin, option) >= slot["setup"]:
                continue
            awaited, so_far = self._awaited(step), plan.order[: np.flatnonzero(plan.order == pin)[0]]
            earlier = np.setdiff1d(awaited[~self._is_pinned[awaited]], so_far)
            order = plan.order[~np.isin(plan.order, [*earlier, step])]
            at = int(np.flatnonzero(order == pin)[0])
            behind = np.flatnonzero(machines[order[:at]] == machine).max(initial=-1) + 1
            led = plan._replace(machine=np.where(np.arange(len(steps)) == step, machine, plan.machine))
            for place in dict.fromkeys((at, int(behind))):
                yield led._replace(order=np.concatenate([earlier, order[:place], [step], order[place:]]))

    def _awaited(self, step: int) -> Array:
        """All the steps that must come before one."""
        found, waiting = set[int](), [step]
        for later in waiting:
            new = set(self._shop.predecessors(later)) - found
            found |= new
            waiting += new
        return np.array(list(found), np.int64)
