"""Generate and test, after Suhandi and Ismanto: every job list, each job to the machine that is free first."""

from collections.abc import Callable
from functools import cache

import numpy as np

from planner.schedule.schedule import Schedule
from planner.shop.objective import MEASURES
from planner.solve.line import Line
from planner.solve.papers.driving import CUT_SHORT, line_plan, need_line, slices
from planner.solve.papers.enumeration import JOB, MACHINE, Rules, Tree, explore
from planner.solve.papers.scoring import Floats, job_table, weight_table
from planner.solve.run import Outcome, Run
from planner.solve.warming import sample_shop

_MEMORY = 8_000_000  # numbers, for the states met so far
_NOTHING_YET = 1e200  # as every measure of the best plan
_PROOF_SECONDS = 1.0  # the search for a plan that beats every list is an extra, and is kept short
_BEST_LIST = "This is the best plan that a job list gives."
_BEATEN = " A better one exists that no list gives."


@cache
def warm_up() -> None:
    shop = sample_shop()
    search(Run(shop, shop.objective))


def search(run: Run) -> Outcome:
    line = need_line(run.shop)
    rules, tree = _rules(run, line), _tree(line, np.full(len(MEASURES), _NOTHING_YET))
    ended = _walk(run, line, rules, tree)
    plan = _best_plan(run, tree)
    if not ended:
        return Outcome(plan, notes=(CUT_SHORT,))
    if rules.sooner_is_better:
        return Outcome(plan, optimal=True)
    if _waiting_pays(run, line):
        return Outcome(plan, notes=(_BEST_LIST,))
    proof, rules = _tree(line, tree.best.copy()), rules._replace(every_plan=True, sooner_is_better=True)
    ended = _walk(run, line, rules, proof, run.seconds + _PROOF_SECONDS)
    if (proof.best != tree.best).any():
        return Outcome(plan, notes=(_BEST_LIST + _BEATEN,))
    return Outcome(plan, ended, notes=() if ended else (_BEST_LIST,))


def enumerate_front(run: Run, found: Callable[[Schedule], None]) -> bool:
    """Pass on the trade-off curve of the objective's two ranks, each one measure. True if that was all of it."""
    line = need_line(run.shop)
    rules = _rules(run, line)._replace(every_plan=True, sooner_is_better=True)
    second = list(MEASURES).index(run.objective.ranks[1][0][1])
    while not _waiting_pays(run, line):
        tree = _tree(line, np.full(len(MEASURES), _NOTHING_YET))
        ended = _walk(run, line, rules, tree)
        if tree.best[second] == _NOTHING_YET:
            return ended
        found(_best_plan(run, tree))
        if not ended or run.over():
            break
        rules.limits[second] = tree.best[second] * (1 - 1e-12)
    return False


def _waiting_pays(run: Run, line: Line) -> bool:
    """Then nothing here is sure to be best, for the search never waits."""
    return "earliness-tardiness" in run.objective.names and bool(line.earliness_weight.any())


def _rules(run: Run, line: Line) -> Rules:
    """For the search of lists alone. `sooner_is_better` then also says that some list is a true optimum."""
    (machines, count), setups, weights = line.run.shape, line.setup, weight_table(run.shop, run.objective)
    alike = bool((line.run == line.run[0]).all() and (setups == setups[0]).all())
    by_order = bool(((setups[:, :count] != setups[:, count:]) & ~np.eye(count, dtype=bool)).any())
    rows = [setups[:, job].tobytes() for job in range(count + 1)]
    return Rules(
        job_table(run.shop),
        weights,
        counted=np.array(weights.any(axis=0), np.int64),
        limits=np.full(len(MEASURES), np.inf),
        kinds=np.array([rows.index(row) if by_order else 0 for row in rows], np.int64),
        alike=alike,
        every_plan=False,
        sooner_is_better=not _waiting_pays(run, line) and (machines == 1 or (alike and not by_order)),
    )


def _best_plan(run: Run, tree: Tree) -> Schedule:
    count = len(run.shop.jobs)
    path = tree.best_path[tree.best_path[:, JOB] < count][:count]
    return line_plan(run.shop, path[:, JOB], path[:, MACHINE])


def _tree(line: Line, to_beat: Floats) -> Tree:
    machines, count = line.run.shape
    depths, width = count + machines + 1, 2 + 2 * machines + len(MEASURES)
    return Tree(
        path=np.zeros((depths, 4), np.int64),
        free=np.full((depths, machines), line.now, np.int64),
        last=np.full((depths, machines), count, np.int64),
        totals=np.zeros((depths, len(MEASURES))),
        best_path=np.zeros((depths, 4), np.int64),
        best=to_beat,
        seen=np.zeros((min(_MEMORY // width, 100 * 2**count), width)),
        state=np.zeros(width),
        room=np.zeros((3, max(count, len(MEASURES)))),
    )


def _walk(run: Run, line: Line, rules: Rules, tree: Tree, until: float = np.inf) -> bool:
    """Whether the search came to its end. Its first slice always reaches a plan."""
    depth = 0
    for nodes in slices(run, np.inf, first=1000):
        depth = explore(line, rules, tree, depth, nodes)
        if depth < 0 or run.seconds > until:
            break
    return depth < 0
