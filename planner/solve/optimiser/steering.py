"""Picks the searches for a shop and its objective, and shares the time among them."""

import math
from collections.abc import Callable
from functools import cache, partial

import numpy as np

from planner.solve.ground import Decisions
from planner.solve.line import Line, line_of
from planner.solve.optimiser.beam import beam_search
from planner.solve.optimiser.common_due import anneal_sides, has_common_due_date
from planner.solve.optimiser.goal import EARLY_LATE, MAKESPAN
from planner.solve.optimiser.listing import anneal_list
from planner.solve.optimiser.nudging import nudge
from planner.solve.optimiser.one_step import search_line
from planner.solve.optimiser.policy import STEP_SECONDS, learn_policy
from planner.solve.optimiser.prices import Slots, find_prices, slots_of
from planner.solve.optimiser.tabu import suits_graph, tabu_search
from planner.solve.optimiser.team import THREADS, Search, Stint, Team
from planner.solve.rules import RULES, rule_plan
from planner.solve.run import Outcome, Run
from planner.solve.warming import sample_shop

_TIE_BREAK = 0.05  # the share of the time kept for the later ranks
_LONGEST_LINE = 3000  # jobs; beyond this, preparing the tables for the one-step search takes too long
_SMALL = 12  # steps; the general search then gets a turn too, as its moves reach more plans


def optimise(run: Run) -> Outcome:
    shop = run.shop
    # Only a better plan replaces one of these, so that unchanged data is never reshuffled.
    given = ([run.start] if run.start else []) + ([rule_plan(shop, "current")] if shop.current else [])
    team = Team(run, min(given or [rule_plan(shop, "edd")], key=lambda plan: run.objective.values(plan.measures)))
    try:
        plans = team.each(partial(rule_plan, shop), RULES, len(shop.steps) * len(RULES) * 3 * STEP_SECONDS)
        if plans:
            plan = min(plans, key=lambda plan: run.objective.values(plan.measures))
            team.offer(team.judged(*team.ground.lay(Decisions.exactly(plan))))
        _search(team)
    finally:
        best = team.finish()
    return Outcome(best, team.settled() == len(team.ranks), float(team.bounds[0]) / shop.unit, moves=team.moves)


def _search(team: Team) -> None:
    if team.done or not len(team.best.order):
        return
    view = line_of(team.run.shop) if len(team.best.order) <= _LONGEST_LINE else None
    line = view if isinstance(view, Line) else None
    level, last, enough = 0, len(team.ranks) - 1, _enough(team)
    while (level := max(level, team.settled())) <= last and not team.done:
        share = 1 if level == last else 1 - _TIE_BREAK if level == team.settled() else 0.6
        seconds = min(team.left * share, enough)
        special = _special_search(team, line, level)
        if special and line and level == 0 and (slots := slots_of(line, team.ranks[0], seconds)):
            team.search((partial(beam_search, line, slots), special), seconds, level)
        elif special and len(team.best.order) <= _SMALL:
            team.search((special, anneal_list), seconds, level)
        elif special:
            team.search((special,) * THREADS, seconds, level)
        else:
            _general_search(team, seconds, level)
        level += 1


def _special_search(team: Team, line: Line | None, level: int) -> Search | None:
    leading = set(np.flatnonzero(team.ranks[: level + 1].any(axis=0)).tolist())
    if line is None:
        return tabu_search if leading == {MAKESPAN} and suits_graph(team.ground) else None
    if EARLY_LATE not in leading or not line.earliness_weight.any():
        return partial(search_line, line)
    if leading == {EARLY_LATE}:
        return partial(anneal_sides if has_common_due_date(line) else search_line, line)
    return None


def _general_search(team: Team, seconds: float, level: int) -> None:
    """The larger the shop, the more of the time goes to the searches that change much at once."""
    ends = team.left - seconds
    coarse = seconds * float(np.interp(len(team.best.order), (60, 150, 300, 2000), (0.05, 0.25, 0.55, 0.95)))
    if level == team.settled():  # a new rule would hardly keep what the earlier ranks have reached
        policy = learn_policy(team, coarse / 2, level)
        if not team.done and team.settled() <= level:
            team.search((partial(nudge, policy),) * THREADS, min(coarse / 2, team.left), level)
    if not team.done and team.settled() <= level and team.left > ends:
        team.search((anneal_list,) * THREADS, team.left - ends, level)


def _enough(team: Team) -> float:
    """Seconds in which the searches would try each plan of a tiny shop many times over."""
    arrays, free = team.ground.arrays, team.ground.free_steps
    if len(free) > _SMALL or not len(free):
        return math.inf if len(free) else 0.0
    crews = arrays.modes["crew_hi"] - arrays.modes["crew_lo"]
    ways = math.prod(int(crews[lo:hi].sum()) for lo, hi in arrays.steps[free][["mode_lo", "mode_hi"]].tolist())
    return 0.3 + math.factorial(len(free)) * ways * (1e-3 if team.ranks[:, EARLY_LATE].any() else 2e-5)


def warm_up() -> None:
    warm_searches()


def warm_searches(stop: Callable[[], bool] | None = None) -> None:
    """Compile every search, or load it from the cache."""
    for name in ("blocks", "list", "nudge", "tabu", "sides", "beam"):
        if stop is None or not stop():
            _warm(name)


@cache
def _warm(name: str) -> None:
    shop = sample_shop()
    team, line = Team(Run(shop, shop.objective, work=1.0), rule_plan(shop, "edd")), line_of(shop)
    assert isinstance(line, Line)
    searches: dict[str, Search] = {
        "blocks": partial(search_line, line),
        "list": anneal_list,
        "nudge": lambda stint: nudge(learn_policy(team, 1e-9, 0), stint),
        "tabu": tabu_search,
        "sides": partial(anneal_sides, line),
        "beam": partial(find_prices, Slots(np.ones((2, 1)), np.ones(1, np.int64), np.zeros(1, np.int64), 1, True, 1)),
    }
    next(searches[name](Stint(team, 0, 1.0, 0)))
    team.finish()
