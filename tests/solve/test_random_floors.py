"""What must hold for every method on shops that mix all features."""

import time
from dataclasses import replace
from datetime import timedelta

import pytest

from planner.schedule.checker import faults
from planner.schedule.replanning import adopted
from planner.shop.build import build_shop
from planner.solve.rules import RULES, rule_plan
from planner.solve.solver import solve
from tests.random_floor import START, could_start_sooner, floor_data, floor_plan, times_of
from tests.shops import shop


@pytest.mark.parametrize("seed", range(30))
def test_every_method_gives_a_valid_tight_plan_and_optimise_the_best(seed):
    made = floor_plan(seed).shop
    best = solve(made, work=0.05)
    results = [best, *(solve(made, method) for method in (*RULES, *["current"] * bool(made.current)))]
    for result in results:
        assert faults(result.schedule) == []
        assert result.schedule.overtaken_pins == best.schedule.overtaken_pins
        assert best.values <= result.values
    assert best.bound <= best.values[0] + 1e-6
    for result in (best, results[1 + seed % len(RULES)], results[-1]):
        assert could_start_sooner(result.schedule) == []


def test_a_step_that_waits_for_nothing_is_seen_by_the_test_of_tightness():
    def made(release):
        return shop(Jobs=[{"Job": "A", "Time": 1, "Release": release}])

    late = rule_plan(made(2), "edd")
    assert could_start_sooner(late) == []
    assert could_start_sooner(replace(late, shop=made(1))) == [0]


@pytest.mark.parametrize("seed", range(60, 75))
def test_replanning_an_adopted_plan_changes_it_only_for_a_gain(seed):
    first = solve(floor_plan(seed).shop, work=0.01)
    made = build_shop(adopted(first.schedule))
    assert times_of(solve(made, "current").schedule) == times_of(first.schedule)
    again = solve(made, work=0.01, seed=1)
    assert again.values < first.values or times_of(again.schedule) == times_of(first.schedule)


@pytest.mark.parametrize("seed", range(90, 105))
def test_planning_some_jobs_never_delays_the_others_or_gives_them_away(seed):
    plan = floor_plan(seed)
    made, chosen = plan.shop, ("J0", "J2")
    result = solve(made, start=plan, only_jobs=chosen, work=0.01)
    others = [step for job in made.jobs if job.name not in chosen for step in job.steps]
    assert result.values <= made.objective.values(plan.measures)
    assert (result.schedule.machine == plan.machine)[others].all()
    assert (result.schedule.start <= plan.start)[others].all()


def test_planning_some_jobs_improves_them():
    made = shop(Jobs=[{"Job": name, "Time": 1, "Due": due} for name, due in zip("ABCD", (4, 2, 1, 1), strict=True)])
    result = solve(made, start=rule_plan(made, "fcfs"), only_jobs=["A", "C"], work=0.02)
    assert result.schedule.order.tolist() == [2, 1, 0, 3]


@pytest.mark.skipif(not hasattr(time, "tzset"), reason="the time zone cannot be changed here")
@pytest.mark.parametrize("zone", ["CET-1CEST,M3.5.0,M10.5.0/3", "NZST-12NZDT,M9.5.0,M4.1.0/3"])
def test_a_plan_reads_the_same_in_any_time_zone_and_across_a_clock_change(zone, monkeypatch):
    def plans():
        found = [rule_plan(build_shop(floor_data(seed)), "edd") for seed in range(8)]
        return [[plan.shop.cell(end) for end in plan.end] for plan in found]

    here = plans()
    try:
        with monkeypatch.context() as patch:
            patch.setenv("TZ", zone)
            time.tzset()
            assert plans() == here
            long = rule_plan(shop({"Plan start": START}, Jobs=[{"Job": "A", "Time": 24 * 14}]), "edd")
            assert long.shop.cell(long.end[0]) == START + timedelta(days=14)
    finally:
        time.tzset()
