from dataclasses import replace
from datetime import date, datetime

import pytest

from planner.files.opening import open_project
from planner.paths import shipped
from planner.schedule import replanning
from planner.schedule.changes import deliveries, moves
from planner.schedule.replanning import Report
from planner.shop.build import build_shop
from planner.shop.tables import Share
from planner.solve.solver import solve
from tests.shops import data, shop

HOUR = 3600
TWO_JOBS = [{"Job": "A", "Time": 2, "Due": 2}, {"Job": "B", "Time": 3, "Due": 5}]


def plan_of(shop_data, method="current", **options):
    return solve(build_shop(shop_data), method, time_limit=0.2, **options).schedule


@pytest.fixture(scope="module", params=["machine-shop", "moulding", "workshop", "presses"])
def plan(request):
    return plan_of(
        open_project(shipped("resources") / "examples" / f"{request.param}.xlsx").project.scenario.data, "optimise"
    )


def test_the_current_plan_is_the_one_adopted(plan):
    again = plan_of(replanning.adopted(plan))
    assert moves(plan, again) == [] and deliveries(plan, again) == []


def test_optimising_an_adopted_plan_moves_work_only_for_a_gain(plan):
    again = plan_of(replanning.adopted(plan), "optimise", seed=1)
    before, after = (plan.shop.objective.values(each.measures) for each in (plan, again))
    assert after < before or (after == before and moves(plan, again) == [])


def test_finished_and_frozen_work_stays_after_a_day_as_planned(plan):
    until = int(plan.end.max()) // 4
    today = plan_of(replanning.as_planned(replace(plan, shop=build_shop(replanning.adopted(plan))), until))
    begun = list(today.shop.progress)
    assert begun and (today.end[begun] == plan.end[begun]).all()
    frozen = replanning.steps_to_freeze(today, until)
    for method in ("optimise", "lpt"):
        moved = {move.step for move in moves(today, plan_of(replanning.frozen(today, until), method))}
        assert moved.isdisjoint(begun + frozen)


def test_adopting_keeps_pins_notes_and_the_unit_of_the_column():
    rows = [{"Job": "b", "Start": 240, "Pinned": True, "Note": "told sales"}]
    before = data(Jobs=TWO_JOBS, Current_plan=rows)
    before = before.with_table(replace(before.table("Current plan"), units={"Start": "minutes"}))
    assert list(replanning.adopted(plan_of(before, "edd")).table("Current plan").records()) == [
        {"Job": "A", "Step": "1", "Machine": "Machine", "Start": 0},
        {"Job": "B", "Step": "1", "Machine": "Machine", "Start": 240, "Pinned": True, "Note": "told sales"},
    ]


def test_unpinning_drops_a_lone_pin_but_keeps_a_row_of_a_whole_plan():
    plan = plan_of(data(Jobs=TWO_JOBS), "edd")
    pinned = build_shop(replanning.with_pins(plan, [1]))
    assert pinned.pins[1].start == 2 * HOUR and not replanning.has_current_plan(pinned)
    assert replanning.without_pins(pinned, [0, 1]).table("Current plan").rows == ()
    whole = build_shop(replanning.without_pins(build_shop(replanning.with_pins(plan, [0, 1])), [0, 1]))
    assert len(whole.current) == 2 and not whole.pins


def test_progress_is_recorded_corrected_and_taken_back():
    started = build_shop(replanning.with_progress(shop(Jobs=TWO_JOBS), {1: Report(0, -1, 0, done=Share(0.5))}))
    assert plan_of(started.data, "edd").end.tolist() == [3.5 * HOUR, 1.5 * HOUR]
    finished = build_shop(replanning.with_progress(started, {1: Report(0, -1, 0, HOUR)}))
    assert finished.progress[1][2:] == (0, HOUR, 0, 0)
    assert build_shop(replanning.with_progress(finished, {1: None})).progress == {}


def test_a_breakdown_until_midnight_does_not_take_the_next_day():
    dated = shop({"Plan start": datetime(2027, 3, 15)}, Jobs=[{"Job": "A", "Time": 1}])
    down = build_shop(replanning.with_period(dated, "Downtime", "Machine", 0, 24 * HOUR))
    off = build_shop(replanning.with_days_off(dated.data, "", date(2027, 3, 15), date(2027, 3, 16)))
    assert down.machines[0].calendar.next_open(0) == 24 * HOUR - 1
    assert off.machines[0].calendar.next_open(0) == 48 * HOUR
