from random import Random

import pytest

from planner.shop.objective import MEASURES, Objective
from planner.solve.exact.search import prove
from planner.solve.rules import rule_plan
from planner.solve.run import Run
from planner.solve.solver import solve
from planner.solve.timing import checked
from tests.brute_force import optimum
from tests.cases import case, random_shop
from tests.shops import shop
from tests.tiny_shops import FEATURES, tiny_line, tiny_shop

OBJECTIVES = [
    *MEASURES,
    "late-jobs, setup-time, flow-time",
    "0.3*makespan + 1.7*late-jobs + 0.05*weighted-tardiness",
    "earliness-tardiness + 0.5*setup-time, makespan",
]


def proved(made, objective=None):
    """From a poor plan, so that CP-SAT must find the optimum itself."""
    objective = objective or made.objective
    outcome = prove(Run(made, objective, 60), rule_plan(made, "lpt"))
    assert outcome.optimal, outcome.notes
    return objective.values(checked(outcome.schedule).measures)


@pytest.mark.parametrize("text", OBJECTIVES)
def test_it_agrees_with_brute_force(text):
    objective, first = Objective.parse(text), 10 * OBJECTIVES.index(text)
    shops = [tiny_line(first + n, jobs=4) for n in range(2)] + [tiny_shop(first + n) for n in range(3)]
    # With breaks, the least early plan need not start on the hour, which is all that brute force tries.
    floor = ("pins",) if "earliness" in text else ("pins", "shifts")
    for made in shops + [tiny_shop(first + n, (*FEATURES, *floor)) for n in range(3, 6)]:
        assert proved(made, objective) == pytest.approx(optimum(made, objective))


def test_the_whole_method_reports_the_optimum_as_its_bound():
    made = tiny_shop(3)
    result = solve(made, "exact")
    assert (result.status, result.values, result.bound) == ("optimal", optimum(made), optimum(made)[0])


def test_it_waits_where_earliness_costs():
    made = shop({"Objective": "earliness-tardiness"}, Jobs=[{"Job": "A", "Time": 1, "Due": 5, "Earliness weight": 1}])
    assert solve(made, "exact").schedule.start[0] == 4 * 3600


def test_weights_with_too_many_digits_still_give_a_true_bound():
    random = Random(1)
    made = shop(Jobs=[{"Job": f"J{n}", "Time": 1 + n, "Due": 2, "Weight": random.random()} for n in range(5)])
    outcome, best = prove(Run(made, made.objective), rule_plan(made, "lpt")), optimum(made)[0]
    assert not outcome.optimal
    assert best - 1e-6 < outcome.bound <= best


def test_begun_work_holds_its_machine_and_sets_it_up():
    jobs = [["Job", "Time", "Family", "Due"], ["A", 4, "Red", 3], ["B", 1, "Blue", 5], ["C", 2, "Red", 7]]
    progress = [{"Job": "A", "Machine": "Machine", "Started": 0, "Done": 0.5}]
    made = shop(
        {"Default setup": 3, "Replan from": 2, "Objective": "tardiness, flow-time"}, Jobs=jobs, Progress=progress
    )
    assert proved(made) == (1 + 0 + 5, 4 + 6 + 10)  # A ends at 4, C needs no setup, B does


def test_an_overtaken_pin_is_not_modelled_and_nothing_is_claimed():
    jobs = [{"Job": name, "Time": time, "Due": 1} for name, time in zip("ABC", (3, 2, 4), strict=True)]
    pin = [{"Job": "A", "Machine": "Machine", "Start": 1, "Pinned": True}]
    result = solve(shop({"Replan from": 2}, Jobs=jobs, Current_plan=pin), "exact", time_limit=0.3)
    assert (result.status, result.bound) == ("feasible", None)
    assert any("does not model pins that events have overtaken" in note for note in result.notes)


def test_a_shop_too_large_for_the_time_says_so():
    made = random_shop("release-dates", jobs=100)
    result = solve(made, "exact", time_limit=0.3)
    assert (result.status, result.bound) == ("feasible", None)
    assert "too large" in result.notes[0]
    assert result.values <= solve(made, "atcsr").values


def test_out_of_time_it_gives_a_true_bound_and_keeps_the_start():
    made = case("workshop")
    start = solve(made, time_limit=0.3)
    result = solve(made, "exact", time_limit=1, start=start.schedule)
    assert result.status == "feasible"
    assert result.values <= start.values
    assert result.bound is None or 0 <= result.bound <= 54.25  # a plan of 54.25 h exists


def test_stop_ends_the_proof():
    made, heard = case("workshop"), []
    run = Run(made, made.objective, 3600, on_progress=heard.append, stop=lambda: bool(heard))
    assert not prove(run, rule_plan(made, "edd")).optimal
