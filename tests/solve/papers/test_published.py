"""The papers' own cases give the papers' figures."""

import pytest

from planner.schedule.comparison import comparison
from planner.shop.model import NONE
from planner.solve.solver import solve
from planner.solve.tradeoff import trade_off
from tests.cases import case

PRESSES = {
    "current": (1633.40, 1147.16),
    "fcfs": (492.43, 800.65),
    "edd": (308.97, 1052.68),
    "slack": (716.31, 800.65),
    "lpt": (505.88, 800.65),
    "wilkerson-irwin": (308.97, 1052.68),
    "generate-and-test": (284.32, 978.35),
}


@pytest.mark.parametrize("method", PRESSES)
def test_presses_table(method):
    assert solve(case("presses"), method).values == pytest.approx(PRESSES[method], abs=0.02)


def test_presses_gain_over_the_companys_plan():
    current, best = comparison(solve(case("presses"), name) for name in ("current", "generate-and-test")).rows
    assert best.figures["gain"] == pytest.approx(82.59, abs=0.02)
    assert 100 * (1 - best.figures["makespan"] / current.figures["makespan"]) == pytest.approx(14.71, abs=0.02)


def test_presses_with_whole_batches():
    result = solve(case("presses", {"Whole batches": True}), "generate-and-test")
    assert result.values == pytest.approx((284.83, 978.64), abs=0.02)


def test_presses_trade_off_curve():
    front = trade_off(case("presses"), "tardiness", "makespan", time_limit=120)
    curve = [(284.32, 978.35), (285.32, 948.31), (302.62, 874.98), (439.40, 800.65)]
    assert front.points == [pytest.approx(point, abs=0.02) for point in curve]
    assert front.proved


def test_exact_proves_the_presses():
    result = solve(case("presses"), "exact", time_limit=60)
    assert result.values == pytest.approx((284.32, 978.35), abs=0.02)
    assert (result.status, result.bound) == ("optimal", result.values[0])


def test_steel_mill_input_order():
    measures = solve(case("steel-mill"), "current").schedule.measures
    assert (measures["makespan"], measures["late-jobs"]) == (51, 3)


@pytest.mark.parametrize("method", ["set-sequencing", "generate-and-test", "exact"])
def test_steel_mill_optimum(method):
    result = solve(case("steel-mill"), method)
    assert (result.schedule.measures["makespan"], result.schedule.measures["late-jobs"]) == (38, 0)
    assert comparison([result]).rows[0].sequences == {"Mill": ("3", "4", "1", "5", "2")}
    assert result.status == ("feasible" if method == "set-sequencing" else "optimal")


def test_ga_workers_lands_in_the_papers_range():
    """Table 7 runs from 124.75 to 154.5 h. Far below that, it would no longer be the paper's decoder."""
    results = [solve(case("workshop"), "ga-workers", seed=seed) for seed in range(4)]
    assert 115 < sum(result.values[0] for result in results) / 4 < 155
    plan = results[0].schedule
    assert NONE not in plan.worker
    for sequence in plan.sequences:
        dues = [plan.shop.jobs[plan.shop.steps[step].job].due for step in sequence]
        assert dues == sorted(dues)
