"""Learns a dispatching rule for this very shop, by an evolution strategy.

One small change to a large plan reshuffles all that follows, so single changes cannot be told from noise. A few
dozen weights that act on every step at once can: which jobs give way, which work centres come first, what each
sort of worker should rather leave to others, and how far to bring a step forward to share a setup.
"""

import threading
from typing import NamedTuple

import numpy as np

from planner.shop.calendar import NEVER
from planner.solve.arrays import SETTER, Array
from planner.solve.dispatch import Queues, Rule, dispatch, make_queues
from planner.solve.optimiser.goal import EARLY_LATE, FLOW, LATE_JOBS, MAKESPAN, SETUP, TARDINESS, WEIGHTED, WORST, score
from planner.solve.optimiser.team import Found, Team
from planner.solve.pins import deadlines
from planner.solve.rules import mean_setup

STEP_SECONDS = 1.2e-6  # to dispatch one step, for budgets
_GROUPS, _SORTS = 12, 30  # the most that get weights of their own
_SAMPLES = 16


class Policy(NamedTuple):
    priority: Array
    reluctance: Array
    rule: Rule
    scale: float  # a change of priority that matters


def learn_policy(team: Team, seconds: float, level: int) -> Policy:
    space = _Space(team, level)
    parents = np.log(_SAMPLES * 0.4) - np.log(np.arange(1, _SAMPLES * 0.4))
    parents /= parents.sum()
    began, samples, mean = team.left, space.openings(), None
    best: tuple[float, Array] = np.inf, samples[0]
    while True:
        tried = team.each(space.try_out, samples, len(samples) * len(team.best.order) * STEP_SECONDS)
        for _, found in tried:
            team.offer(found)
        team.moves += len(tried)
        if len(tried) < len(samples):
            break
        ranking = np.argsort([cost for cost, _ in tried], kind="stable")
        best = min(best, (tried[ranking[0]][0], samples[ranking[0]]), key=lambda pair: pair[0])
        mean = samples[ranking[0]] if mean is None else parents @ samples[ranking[: len(parents)]]
        fraction = (began - team.left) / seconds
        if fraction >= 1 or team.done or team.settled() > level:
            break
        steps = team.random.normal(0, 0.5 * 0.25**fraction, (_SAMPLES // 2, len(mean)))
        samples = mean + np.concatenate([steps, -steps])
    return space.policy(best[1])


class _Space:
    """From a vector of weights to a policy and its cost."""

    def __init__(self, team: Team, level: int) -> None:
        self._team, self._level, self._local = team, level, threading.local()
        shop, guide = team.ground.arrays, team.goal(level).guide
        steps, jobs = shop.steps, shop.jobs
        job, first_mode = steps["job"], shop.modes[steps["mode_lo"]]
        ends = team.best.board.slots["done"][jobs["last"]]
        due = np.minimum(jobs["due"], ends.max()).astype(float)
        for part, whole in team.run.shop.assemblies:  # a part is wanted by the time its assembly must start
            due[part] = min(due[part], due[whole] - steps["remaining"][jobs["first"][whole]])
        by_date = guide[[TARDINESS, WEIGHTED, LATE_JOBS, WORST, EARLY_LATE]].any()
        self._scale = max(1.0, float(np.abs(ends - due).mean() if by_date else ends.std()))

        def to_job_end(values: Array) -> Array:
            total = np.cumsum(values, dtype=float)
            return total[jobs["last"]][job] - total + values

        weighs = guide[WEIGHTED] + guide[EARLY_LATE]
        weight = (np.maximum(jobs["weight"], 0.1 * jobs["weight"].mean() + 1e-9) if weighs else np.ones(len(jobs)))[job]
        use = steps["work"] + first_mode["setup"]
        rest, sets_only = to_job_end(use), first_mode["operator"] == SETTER
        burden = rest[jobs["first"]][job] / weight
        features = [
            burden,
            rest / weight,
            rest - use,
            np.maximum(0, burden - np.percentile(burden, 90)),
            use,
            to_job_end(steps["wait"]),
            jobs["last"][job] - np.arange(len(steps)),
            1 / weight,
            to_job_end(sets_only) - sets_only,
            due[job],
        ]
        groups = np.argsort(-np.bincount(steps["group"]), kind="stable")[:_GROUPS]
        columns = [0.3 * (f - f.mean()) / (f.std() or 1) for f in features] + [steps["group"] == g for g in groups]
        self._features = np.array(columns, np.float32) * np.float32(self._scale)
        # A setup takes a worker briefly, and gives a machine hours of work.
        self._base = due[job] * by_date - 3 * self._scale * sets_only * (not sets_only.all())
        self._lean = 3 * (guide[FLOW] > 0), -3 * (guide[MAKESPAN] > 0 and not by_date), 3 * (guide[SETUP] > 0)
        if team.ground.fallback:
            latest = deadlines(team.ground)
            self._base = np.where(latest < NEVER, np.minimum(self._base, latest - 10 * self._scale), self._base)
        self._sorts = _sorts_of_crew(team)
        self._mean_setup = mean_setup(team.ground)

    def openings(self) -> Array:
        """A first generation that is spread wide, over how much the big jobs give way and how much is batched."""
        samples = np.zeros((_SAMPLES, len(self._features) + 1 + self._sorts.max() + 1))
        samples[:, 0] = np.repeat((0, 1, 3, 9), 4)
        samples[:, 1], samples[:, 2] = self._lean[:2]
        samples[:, len(self._features)] = np.tile((-3, -1, 1, 2.5), 4) + self._lean[2]
        return samples

    def policy(self, weights: Array) -> Policy:
        count = len(self._features)
        priority = self._base + np.einsum("f,fs->s", weights[:count].astype(np.float32), self._features)
        reluctance = (weights[count + 1 :] - weights[count + 1 :].min())[self._sorts] * self._scale / 2
        rule = Rule(mean_setup=self._mean_setup, batching=self._scale * np.exp(min(20, weights[count])))
        return Policy(priority, reluctance, rule, self._scale)

    def try_out(self, weights: Array) -> tuple[float, Found]:
        ground, policy = self._team.ground, self.policy(weights)
        if not hasattr(self._local, "queues"):
            self._local.queues, self._local.goal = make_queues(ground.arrays, self._base), self._team.goal(self._level)
        queues: Queues = self._local.queues
        queues.priority[:], queues.reluctance[:] = policy.priority, policy.reluctance
        board = ground.board.copy()
        dispatch(ground.arrays, board, queues, policy.rule, 0)
        cost = score(ground.arrays, board, self._local.goal)
        return cost, Found(tuple(self._local.goal.values.tolist()), board, queues.order.copy())


def _sorts_of_crew(team: Team) -> Array:
    """For each crew, a number for its sort: the work centre, and the work centres that its worker can serve."""
    shop, arrays = team.run.shop, team.ground.arrays
    centres = [machine.centre or machine.name for machine in shop.machines]
    serves: dict[int, set[str]] = {}
    for centre, machine in zip(centres, shop.machines, strict=True):
        for worker in machine.skilled:
            serves.setdefault(len(centres) + worker, set()).add(centre)
    sorts, numbers = np.zeros(len(arrays.crews), np.int64), dict[object, int]()
    modes = arrays.modes[np.unique(arrays.modes["crew_lo"][: -len(centres)], return_index=True)[1]]
    for machine, lo, hi in modes[["machine", "crew_lo", "crew_hi"]].tolist():
        for crew in range(lo, hi):
            served = serves.get(int(arrays.crews["resource"][crew]), set())
            key = (centres[machine], frozenset(served)) if len(served) > 1 else None
            sorts[crew] = numbers.setdefault(key, len(numbers)) % _SORTS
    return sorts
