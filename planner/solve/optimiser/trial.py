"""A plan and a trial copy of it, for searches that keep the first steps of its order and lay the rest anew."""

from dataclasses import dataclass

import numpy as np

from planner.solve.arrays import Array, Arrays, Board, records
from planner.solve.jit import inner, keep_apart
from planner.solve.optimiser.goal import Goal, is_record, score
from planner.solve.optimiser.team import Found, Stint
from planner.solve.pack import Pack
from planner.solve.placing import occupy

# The trial board equals the plan's up to position `same`.
_STATE = records("same has_record", "cost")


@dataclass(frozen=True, eq=False)
class Trial(Pack):
    ground: Board
    plan: Board
    board: Board  # the trial
    record: Board
    order: Array  # the plan's
    position: Array  # by step, in that order; -1 for history and pins
    record_order: Array
    state: Array

    @classmethod
    def of(cls, ground: Board, found: Found, cost: float) -> "Trial":
        position = np.full(len(ground.slots), -1)
        position[found.order] = np.arange(len(found.order))
        boards = found.board.copy(), found.board.copy(), found.board.copy()
        return cls(ground, *boards, found.order.copy(), position, found.order.copy(), np.array([(0, 0, cost)], _STATE))

    def blur(self, shop: Arrays, goal: Goal, share: float) -> None:
        """Change the guide's blur, and with it the plan's cost."""
        goal.blur[0] = goal.full_blur * max(0, share)
        self.state["cost"] = score(shop, self.plan, goal)

    def hand_in(self, stint: Stint) -> None:
        if self.state["has_record"][0]:
            self.state["has_record"] = 0
            stint.offer_board(self.record.copy(), self.record_order.copy())


@inner
def rewind_to(shop: Arrays, trial: Trial, kept: int) -> None:
    """Leave the first `kept` steps of the plan on the trial board, and nothing else."""
    keep_apart()
    for index in range(len(trial.board.resources)):
        trial.board.resources[index] = trial.ground.resources[index]
    for i in range(len(shop.pins)):
        trial.board.slots[shop.pins[i]] = trial.ground.slots[shop.pins[i]]
    for i in range(trial.state[0].same, kept):
        trial.board.slots[trial.order[i]] = trial.plan.slots[trial.order[i]]
    for i in range(kept):
        occupy(shop, trial.board, trial.order[i])
    trial.state[0].same = kept


@inner
def note_record(trial: Trial, goal: Goal, order: Array) -> None:
    """Keep the trial that was just scored, if it is the best so far."""
    keep_apart()
    if is_record(goal):
        trial.state[0].has_record = 1
        for step in range(len(trial.board.slots)):
            trial.record.slots[step] = trial.board.slots[step]
        for i in range(len(order)):
            trial.record_order[i] = order[i]


@inner
def accept(trial: Trial, order: Array, cost: float) -> None:
    keep_apart()
    for i in range(trial.state[0].same, len(order)):
        step = order[i]
        trial.order[i], trial.position[step], trial.plan.slots[step] = step, i, trial.board.slots[step]
    trial.state[0].same, trial.state[0].cost = len(order), cost
