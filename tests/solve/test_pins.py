from datetime import datetime

import pytest

from planner.schedule.replanning import with_pins
from planner.shop.build import build_shop
from planner.shop.problems import Refusal
from planner.solve.methods import METHODS
from planner.solve.moves import pinned
from planner.solve.retime import pin_notes
from planner.solve.rules import rule_plan
from planner.solve.solver import solve
from planner.solve.timing import Decisions, checked, time_plan
from tests.busy_floor import busy_plan
from tests.random_floor import floor_plan, times_of
from tests.shops import shop

HOUR = 3600
JOBS = [{"Job": name, "Time": 2, "Due": 3} for name in "ABC"]
MACHINES = [{"Machine": "M0"}, {"Machine": "M1"}]
TWO_STEPS = [{"Job": "A", "Step": step, "Time": 2} for step in "12"]


def pin(job, start, machine="M0", **more):
    return {"Job": job, "Machine": machine, "Start": start, "Pinned": True, **more}


def starts(made, rule="edd"):
    return (checked(rule_plan(made, rule)).start / HOUR).tolist()


@pytest.mark.parametrize("method", METHODS)
def test_every_method_keeps_a_pin_or_says_that_it_does_not_apply(method):
    made = shop(
        Jobs=JOBS,
        Machines=MACHINES,
        Skills=[["Worker", "M0", "M1"], ["W0", True, True], ["W1", True, True]],
        Current_plan=[pin("B", 1, "M1", Worker="W1")],
    )
    if METHODS[method].unfit(made, made.objective):
        with pytest.raises(Refusal, match="does not apply"):
            solve(made, method)
    else:
        plan = solve(made, method, work=0.02, time_limit=0.5).schedule
        assert (plan.machine[1], plan.worker[1], plan.start[1]) == (1, 1, HOUR)


@pytest.mark.parametrize(
    ("sheets", "cause"),
    [
        ({"Current_plan": [pin("A", 0), pin("B", 1)]}, "A and B collide: both need M0"),
        (
            {"Jobs": [job | {"Tool": "Die"} for job in JOBS], "Current_plan": [pin("A", 0), pin("B", 1, "M1")]},
            "both need Die",
        ),
        (
            {"Skills": [["Worker", "M0", "M1"], ["W", True, True]], "Current_plan": [pin("A", 0), pin("B", 1, "M1")]},
            "both need W",
        ),
        ({"Jobs": [JOBS[0] | {"Release": 5}], "Current_plan": [pin("A", 4)]}, "before its job can start"),
        ({"Jobs": [JOBS[0] | {"Setup": 2}], "Current_plan": [pin("A", 1)]}, "too early for its setup"),
        ({"Operations": TWO_STEPS, "Current_plan": [pin("A", 1, Step="2")]}, "before A step 1 can be done"),
        (
            {"Operations": TWO_STEPS, "Current_plan": [pin("A", 9, Step="1"), pin("A", 4, "M1", Step="2")]},
            "before A step 1 can be done",
        ),
    ],
)
def test_pins_that_cannot_hold_are_refused_with_their_cell(sheets, cause):
    with pytest.raises(Refusal) as refusal:
        pin_notes(shop(**{"Jobs": JOBS, "Machines": MACHINES} | sheets))
    (problem,) = refusal.value.problems
    assert cause in problem.cause
    assert problem.place == f"Current plan, cell C{len(sheets['Current_plan']) + 1}"


@pytest.mark.parametrize(
    ("settings", "sheets"),
    [
        ({"Replan from": 3}, {}),
        ({"Plan start": datetime(2027, 3, 15, 7)}, {"Downtime": [{"Who": "M0", "From": 0, "To": 3}]}),
        ({"Replan from": 1}, {"Progress": [{"Job": "C", "Machine": "M0", "Started": 0}]}),
    ],
    ids=("time has passed", "a breakdown", "begun work runs late"),
)
def test_overtaken_pins_keep_their_machine_and_order_and_are_reported(settings, sheets):
    made = shop(settings, Jobs=JOBS, Machines=MACHINES, Current_plan=[pin("A", 4), pin("B", 2)], **sheets)
    result = solve(made, work=0.02)
    assert result.schedule.machine[:2].tolist() == [0, 0]
    assert result.schedule.start[:2].tolist() == [5 * HOUR, 3 * HOUR]
    assert ["has been overtaken" in note for note in result.notes] == [True, True]


def test_an_overtaken_pin_does_not_wait_behind_later_pins_for_its_own_work():
    made = shop(
        {"Replan from": 3},
        Jobs=[{"Job": "A"}, {"Job": "B", "Time": 50}],
        Operations=TWO_STEPS,
        Current_plan=[pin("A", 2, "Machine", Step="2"), pin("B", 4, "Machine")],
    )
    assert starts(made) == [3, 5, 7]


def test_a_pin_holds_where_only_a_step_of_its_family_in_front_leaves_no_setup():
    jobs = [{"Job": "A", "Family": "X", "Setup": 1}, {"Job": "B", "Family": "X", "Setup": 5}, {"Job": "C", "Due": 1}]
    made = shop(Jobs=[job | {"Time": 1} for job in jobs], Current_plan=[pin("B", 2, "Machine")])
    assert starts(made) == [1, 2, 3]
    assert solve(made, work=0.02).schedule.start[1] == 2 * HOUR


def test_pins_of_no_length_may_start_together_with_another():
    jobs = [{"Job": "A", "Time": 2}, {"Job": "B", "Time": 0}]
    assert starts(shop(Jobs=jobs, Current_plan=[pin("A", 1, "Machine"), pin("B", 1, "Machine")])) == [1, 1]


def test_an_order_that_would_make_a_pin_late_is_refused():
    made = shop(Jobs=JOBS, Operations=TWO_STEPS, Current_plan=[pin("A", 2, "Machine", Step="2")])
    with pytest.raises(Refusal, match="A step 2 would arrive after its pin"):
        time_plan(made, Decisions.free(made, [2, 0, 1, 3]))


@pytest.mark.parametrize("seed", range(40))
@pytest.mark.parametrize("make", [busy_plan, floor_plan])
def test_pinning_steps_where_they_are_moves_nothing(make, seed):
    plan = make(seed)
    assert times_of(checked(pinned(plan, range(0, len(plan.order), 3)))) == times_of(plan)
    all_pinned = build_shop(with_pins(plan, range(len(plan.order))))
    assert times_of(checked(rule_plan(all_pinned, "spt"))) == times_of(plan)
