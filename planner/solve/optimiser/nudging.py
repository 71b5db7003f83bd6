"""Improves a dispatched plan from its start to its end: keep what comes first, nudge priorities, dispatch the rest."""

from collections.abc import Iterator
from dataclasses import dataclass

from planner.solve.arrays import Array, Arrays
from planner.solve.dispatch import Queues, Rule, dispatch, make_queues
from planner.solve.jit import hot, inline
from planner.solve.optimiser.chance import allowance, below, distance, learn, make_dice, uniform
from planner.solve.optimiser.goal import Goal, job_cost, score
from planner.solve.optimiser.policy import STEP_SECONDS, Policy
from planner.solve.optimiser.team import SLICE, Stint
from planner.solve.optimiser.trial import Trial, accept, note_record, rewind_to
from planner.solve.pack import Pack


@dataclass(frozen=True, eq=False)
class _Nudges(Pack):
    priority: Array  # those of the plan; the trial's are in the queues
    dice: Array
    scale: float


def nudge(policy: Policy, stint: Stint) -> Iterator[None]:
    ground, goal = stint.team.ground, stint.goal()
    shop, count = ground.arrays, len(stint.best.order)
    queues = make_queues(shop, policy.priority)
    queues.reluctance[:] = policy.reluctance
    trial = Trial.of(ground.board, stint.best, score(shop, stint.best.board, goal))
    nudges = _Nudges(policy.priority.copy(), make_dice(stint.random), policy.scale)
    nudges.dice[["temperature", "gain"]] = trial.state["cost"][0] * 1e-3, 0.05
    while True:
        fraction = min(1.0, stint.fraction)
        nudges.dice["rate"] = 0.04 * 0.05**fraction
        trial.blur(shop, goal, 1 - fraction / 2)
        kept = int(count * 0.9 * fraction**1.5)  # early steps have the most say
        each = (count - 0.9 * kept) * STEP_SECONDS
        moves = max(1, int(SLICE / each))
        _nudge(shop, goal, trial, queues, policy.rule, nudges, kept, moves)
        trial.hand_in(stint)
        stint.moves += moves
        stint.spend(moves * each)
        yield


@inline
def _pick(shop: Arrays, goal: Goal, trial: Trial, dice: Array, kept: int, draws: int) -> int:
    """A step soon after the kept ones; of several drawn, the one whose job costs most."""
    best, most = 0, -1.0
    for _ in range(draws):
        step = trial.order[kept + distance(dice, len(trial.order) - kept) - 1]
        cost = job_cost(shop, goal, trial.plan.slots, shop.steps[step].job)
        if cost > most:
            best, most = step, cost
    return best


@hot
def _nudge(
    shop: Arrays, goal: Goal, trial: Trial, queues: Queues, rule: Rule, nudges: _Nudges, kept: int, moves: int
) -> None:
    dice = nudges.dice
    for _ in range(moves):
        for step in range(len(nudges.priority)):
            queues.priority[step] = nudges.priority[step]
        for _ in range(distance(dice, 8)):
            forward = below(dice, 2) == 0
            step = _pick(shop, goal, trial, dice, kept, 6 if forward else 1)
            job = shop.jobs[shop.steps[step].job]
            change = nudges.scale * 0.05 * 40 ** uniform(dice) * (-1 if forward else 1)
            lo, hi = (step, step) if below(dice, 3) == 0 else (job.first, job.last)
            for each in range(lo, hi + 1):
                queues.priority[each] += change
        rewind_to(shop, trial, kept)
        for i in range(kept):
            queues.order[i] = trial.order[i]
        dispatch(shop, trial.board, queues, rule, kept)
        cost = score(shop, trial.board, goal)
        note_record(trial, goal, queues.order)
        accepted = cost <= trial.state[0].cost + allowance(dice)
        if cost > trial.state[0].cost:
            learn(dice, accepted)
        if accepted:
            accept(trial, queues.order, cost)
            for step in range(len(nudges.priority)):
                nudges.priority[step] = queues.priority[step]
