from itertools import permutations

import pytest

from planner.shop.objective import MEASURES, Objective
from planner.shop.problems import Refusal
from planner.solve.solver import solve
from planner.solve.timing import Decisions, time_plan
from tests.brute_force import optimum
from tests.cases import random_shop
from tests.shops import shop
from tests.tiny_shops import tiny_line

OBJECTIVES = [*MEASURES, "tardiness, makespan", "0.5*makespan + 2*late-jobs, setup-time"]


def list_plans(made):
    """Every job list, with no pruning."""
    for order in permutations(range(len(made.jobs))):
        decisions, machines = Decisions.free(made, order), [(0, None)] * len(made.machines)
        for job in order:
            option, release = made.steps[job].options[0], made.jobs[job].release
            machine = decisions.machine[job] = min(option.machines, key=lambda each: (machines[each][0], each))
            free, before = machines[machine]
            setup = made.setup_time(machine, before, job, option)
            start = max(free + setup, release) if made.setup_before_arrival else max(free, release) + setup
            machines[machine] = start + made.run_time(option, machine), (job, option)
        yield time_plan(made, decisions)


@pytest.mark.parametrize("seed", range(12))
def test_pruning_keeps_the_best_list(seed):
    made = tiny_line(seed, machines=1 + seed % 3)
    plans = list(list_plans(made))
    for objective in map(Objective.parse, OBJECTIVES):
        best = min(objective.values(plan.measures) for plan in plans)
        assert solve(made, "generate-and-test", objective=objective).values == pytest.approx(best), objective


@pytest.mark.parametrize("seed", range(12))
def test_it_says_optimal_just_where_that_is_true(seed):
    made = tiny_line(seed, jobs=4, machines=2)
    for objective in (Objective.parse(text) for text in OBJECTIVES if "earliness" not in text):
        result = solve(made, "generate-and-test", objective=objective)
        assert (result.status == "optimal") == (result.values == pytest.approx(optimum(made, objective)))


def test_a_list_cannot_leave_a_machine_idle():
    jobs = [{"Job": name, "Time": 1, "Family": "Red"} for name in "AB"]
    made = shop({"Default setup": 5, "Objective": "setup-time"}, Jobs=jobs, Machines=[["Machine"], ["M1"], ["M2"]])
    result = solve(made, "generate-and-test")
    assert (result.values, result.status, result.bound) == ((10,), "feasible", None)
    assert "better one exists" in result.notes[0]


def test_it_claims_nothing_where_waiting_pays():
    made = shop({"Objective": "earliness-tardiness"}, Jobs=[{"Job": "A", "Time": 1, "Due": 5, "Earliness weight": 1}])
    assert solve(made, "generate-and-test").status == "feasible"


def test_past_its_reach_it_says_so():
    with pytest.raises(Refusal, match="at most 15 jobs, and this shop has 16"):
        solve(random_shop("release-dates", jobs=16), "generate-and-test")


def test_stopped_it_gives_its_best():
    result = solve(random_shop("release-dates", jobs=15), "generate-and-test", stop=lambda: True)
    assert result.status == "feasible"
    assert "stopped" in result.notes[0]
