from dataclasses import replace

import pytest

from planner.schedule.comparison import comparison
from planner.shop.objective import Objective
from planner.solve.solver import solve
from tests.shops import shop


def two_jobs(long=3):
    jobs = [{"Job": "Long", "Time": long, "Due": 1}, {"Job": "Short", "Time": 1, "Due": 2}]
    return shop({"Objective": "tardiness"}, Jobs=jobs, Current_plan=[{"Job": "Long", "Machine": "Machine"}])


def test_figures_worked_out_by_hand():
    made = two_jobs()
    current, spt = comparison([solve(made, "current"), replace(solve(made, "spt"), bound=1.5)]).rows
    assert [current.figures[key] for key in ("objective", "pri", "gain", "gap")] == [4, 25, 0, None]
    assert [spt.figures[key] for key in ("objective", "pri", "gain", "gap")] == [3, 0, 25, 50]
    assert [spt.figures[key] for key in ("mean-tardiness", "mean-flow-time", "max-flow-time")] == [1.5, 2.5, 4]
    assert current.best == {"max-tardiness"}  # and not the makespan, in which all are alike
    assert {"objective", "pri", "gain", "late-jobs"} <= spt.best
    assert spt.sequences == {"Machine": ("Short", "Long")}


def test_results_from_older_data_are_marked_and_not_ranked():
    old, new = two_jobs(long=1), two_jobs()
    stale, fresh = comparison([solve(old, "current"), solve(new, "edd")], data=new.data).rows
    assert (stale.outdated, stale.best, stale.figures["pri"]) == (True, set(), None)
    assert (fresh.outdated, fresh.figures["pri"], fresh.figures["gain"]) == (False, 0, None)


@pytest.mark.parametrize(("aim", "holds"), [("tardiness", True), ("flow-time", False)])
def test_a_proof_counts_only_for_its_own_objective(aim, holds):
    row = comparison([solve(two_jobs(), "generate-and-test")], Objective.parse(aim)).rows[0]
    assert (row.optimal, row.figures["bound"] is not None) == (holds, holds)


def test_the_best_bound_gives_every_gap():
    plan = solve(two_jobs(), "spt")
    rows = comparison([replace(plan, bound=1.5), replace(plan, bound=3.0)]).rows
    assert [(row.figures["bound"], row.figures["gap"]) for row in rows] == [(1.5, 0), (3, 0)]


def test_a_bound_of_nothing_gives_no_gap():
    figures = comparison([replace(solve(two_jobs(), "spt"), bound=0.0)]).rows[0].figures
    assert (figures["objective"], figures["bound"], figures["gap"]) == (3, None, None)
