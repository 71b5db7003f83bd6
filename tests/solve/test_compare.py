import pytest

from planner.shop.problems import Refusal
from planner.solve.compare import Unfit, compare, reasons
from planner.solve.methods import METHODS
from planner.solve.study import study, suggested_values
from planner.solve.tradeoff import trade_off
from tests.brute_force import front
from tests.cases import case, random_shop
from tests.tiny_shops import tiny_line, tiny_shop


def test_every_method_gives_a_result_or_a_reason():
    made, fractions = case("steel-mill"), []
    found = list(compare(made, time_limit=0.3, on_progress=lambda _, progress: fractions.append(progress.fraction)))
    assert sorted(each.method for each in found) == sorted(METHODS)
    assert {each.method: each.reason for each in found if isinstance(each, Unfit)} == reasons(made)
    assert list(reasons(made)) == ["ratio"]
    assert 0 <= fractions[0] < 0.1 and 0.5 < max(fractions) <= 1


def test_stop_leaves_out_the_methods_that_have_not_begun():
    found = []
    for result in compare(case("presses"), ["edd", "spt", "lpt"], stop=lambda: len(found) == 2):
        found.append(result.method)
    assert found == ["edd", "spt"]


def test_an_unknown_method_is_refused_before_any_runs():
    with pytest.raises(Refusal, match="Did you mean “slack”"):
        next(compare(case("presses"), ["edd", "slak"]))


@pytest.mark.parametrize("names", [("weighted-tardiness", "makespan"), ("setup-time", "flow-time")])
@pytest.mark.parametrize("made", [tiny_line(9, jobs=4, machines=2), tiny_shop(4)])
def test_a_proved_curve_is_the_true_one(made, names):
    found = trade_off(made, *names, time_limit=60)
    assert found.proved
    assert found.points == [pytest.approx(point) for point in front(made, *names)]


def test_a_large_shops_curve_is_only_the_best_found():
    found = trade_off(random_shop("release-dates", jobs=30), "weighted-tardiness", "setup-time", time_limit=0.6)
    first, second = zip(*found.points, strict=True)
    assert not found.proved
    assert list(first) == sorted(set(first)) and list(second) == sorted(set(second), reverse=True)


def test_a_trade_off_needs_two_measures():
    with pytest.raises(Refusal, match="two different"):
        trade_off(case("presses"), "makespan", "makespan")


def test_a_study_runs_each_point_with_seeds_of_its_own():
    grid = {"population": (4, 40), "crossover": (0.6, 0.9)}
    trials = list(study(case("workshop"), "ga-workers", grid, 2, parameters={"patience": 5}))
    assert [trial.point for trial in trials] == [(4, 0.6), (4, 0.9), (40, 0.6), (40, 0.9)]
    assert len({value for trial in trials for value in trial.values}) > 4
    assert all(trial.best.values[0] == min(trial.values) <= trial.mean for trial in trials)
    assert trials[0].mean + trials[1].mean > trials[2].mean + trials[3].mean


def test_the_suggested_study_is_the_papers():
    population, crossover, _ = METHODS["ga-workers"].parameters
    assert suggested_values("ga-workers", population) == (30, 40, 50, 60, 70)
    assert suggested_values("ga-workers", crossover) == (0.6, 0.7, 0.8, 0.9)


@pytest.mark.parametrize("grid", [{"crossover": (0.5, 7)}, {"population": (30.5,)}, {"population": ()}])
def test_a_bad_grid_is_refused_before_the_first_run(grid):
    with pytest.raises(Refusal):
        next(study(case("workshop"), "ga-workers", grid))
