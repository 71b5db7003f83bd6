"""The optimiser against brute force, and against the papers' cases."""

import pytest

from planner.shop.objective import MEASURES, Objective
from planner.solve.solver import solve
from tests.brute_force import optimum
from tests.cases import case
from tests.random_floor import floor_plan, times_of
from tests.shops import shop
from tests.tiny_shops import FEATURES, tiny_line, tiny_shop

OBJECTIVES = (
    *MEASURES,
    "weighted-tardiness, makespan",
    "late-jobs, setup-time, flow-time",
    "makespan, earliness-tardiness",
    "0.5*makespan + 0.5*late-jobs",
    "earliness-tardiness + 2*setup-time",
)


def small_shop(kind, seed, idles):
    if kind == "line":
        return tiny_line(seed, jobs=4 if idles else 5)
    features = (*FEATURES, "shifts", "pins")
    return tiny_shop(seed, [feature for feature in features if not (idles and feature == "steps")])


@pytest.mark.parametrize("kind", ["line", "shop"])
@pytest.mark.parametrize("text", OBJECTIVES)
def test_it_equals_brute_force(text, kind):
    objective, first = Objective.parse(text), 4 * OBJECTIVES.index(text)
    for seed in range(first, first + 2):
        made = small_shop(kind, seed, "earliness" in text)
        result, best = solve(made, objective=objective, work=0.03), optimum(made, objective)
        assert result.values == pytest.approx(best), seed
        assert result.bound <= best[0] + 1e-6, seed


def test_a_machine_stands_idle_where_earliness_costs():
    jobs = [{"Job": name, "Time": 2, "Due": due, "Earliness weight": 1} for name, due in (("A", 20), ("B", 5))]
    result = solve(shop({"Objective": "earliness-tardiness"}, Jobs=jobs), work=0.05)
    assert (result.schedule.job_ends, result.status) == ([20 * 3600, 5 * 3600], "optimal")


@pytest.mark.parametrize("name", ["presses", "workshop", "moulding", "random"])
def test_the_same_seed_and_work_give_the_same_plan(name):
    first, second = (solve(floor_plan(3).shop if name == "random" else case(name), seed=7, work=0.05) for _ in "ab")
    assert times_of(first.schedule) == times_of(second.schedule)


def test_a_second_run_goes_on_from_the_first():
    made = case("workshop")
    first = solve(made, work=0.2)
    assert solve(made, start=first.schedule, seed=1, work=0.001).values <= first.values


def test_the_presses_reach_the_enumerated_optimum():
    measures = solve(case("presses"), work=0.2).schedule.measures
    assert (measures["tardiness"], measures["makespan"]) == pytest.approx((284.32, 978.35), abs=0.01)


def test_the_steel_mill_reaches_the_published_optimum():
    measures = solve(case("steel-mill"), work=0.2).schedule.measures
    assert (measures["makespan"], measures["late-jobs"]) == (38, 0)


def test_the_workshop_is_less_than_half_as_late_as_in_its_paper():
    assert solve(case("workshop"), work=2).schedule.measures["tardiness"] <= 55.5
