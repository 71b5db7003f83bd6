from datetime import datetime, time

import pytest

from planner.schedule.why_late import steps_in_front, why_late
from planner.solve.rules import rule_plan
from tests.busy_floor import busy_plan
from tests.shops import shop

MONDAY = {"Plan start": datetime(2027, 3, 15, 8)}
DAYS = [{"Calendar": "Day", "Days": "Mon-Fri", "From": time(8), "To": time(16)}]


def hours(plan, name):
    """The job's time by cause, with the jobs in front."""
    found = {}
    for part in why_late(plan, plan.shop.find_job(name)).parts:
        behind = "".join(plan.shop.jobs[plan.shop.steps[step].job].name for step in part.behind)
        key = " ".join(filter(None, (part.kind, "" if part.kind in ("work", "setup") else part.who, behind)))
        found[key] = found.get(key, 0) + part.seconds / 3600
    return found


def test_a_queue_names_the_machine_and_the_jobs_in_front():
    jobs = [
        {"Job": name, "Time": 2, "Setup": 1, "Due": due, "Machines": "Saw"}
        for name, due in zip("ABC", (3, 4, 5), strict=True)
    ]
    plan = rule_plan(shop(Jobs=jobs), "edd")
    assert hours(plan, "C") == {"machine Saw AB": 6, "setup": 1, "work": 2}
    assert steps_in_front(plan, 2) == [0, 1]
    assert why_late(plan, 2).alone == 3 * 3600


def test_waiting_for_a_worker_and_for_a_tool():
    jobs = [{"Job": "A", "Time": 3, "Machines": "M1", "Due": 1}, {"Job": "B", "Time": 2, "Machines": "M2", "Due": 2}]
    one_worker = shop(Jobs=jobs, Skills=[["Worker", "M1", "M2"], ["Ann", True, True]])
    assert hours(rule_plan(one_worker, "edd"), "B") == {"worker Ann A": 3, "work": 2}
    one_mould = shop(Jobs=[job | {"Tool": "Mould"} for job in jobs])
    assert hours(rule_plan(one_mould, "edd"), "B") == {"tool Mould A": 3, "work": 2}


def test_nights_and_downtime_are_told_apart():
    broken = [{"Who": "Saw", "From": datetime(2027, 3, 15, 9), "To": datetime(2027, 3, 15, 10)}]
    made = shop(MONDAY, Jobs=[{"Job": "A", "Time": 10, "Machines": "Saw"}], Shifts=DAYS, Downtime=broken)
    assert hours(rule_plan(made, "edd"), "A") == {"work": 10, "closed Saw": 16, "down Saw": 1}


def test_an_assembly_waits_for_its_part_and_is_late_even_alone():
    jobs = [
        {"Job": "P", "Time": 4, "Machines": "M1"},
        {"Job": "A", "Time": 2, "Machines": "M2", "After": "P", "Due": 5},
    ]
    plan = rule_plan(shop(Jobs=jobs), "edd")
    assert hours(plan, "A") == {"part P P": 4, "work": 2}
    assert why_late(plan, 1).alone == 6 * 3600


@pytest.mark.parametrize(
    ("first_step", "expected"),
    [({"Wait after": 3}, {"work": 20, "wait": 3}), ({"Send ahead": 1}, {"work": 11})],
)
def test_waits_count_and_overlapping_work_counts_once(first_step, expected):
    steps = [{"Job": "A", "Step": str(n), "Time": 10, "Machines": f"M{n}"} for n in (1, 2)]
    plan = rule_plan(shop(Jobs=[{"Job": "A", "Quantity": 10}], Operations=[steps[0] | first_step, steps[1]]), "edd")
    assert hours(plan, "A") == expected
    assert why_late(plan, 0).alone == plan.job_ends[0]


def test_a_pin_is_named():
    pin = [{"Job": "A", "Machine": "M", "Start": 5, "Pinned": True}]
    plan = rule_plan(shop(Jobs=[{"Job": "A", "Time": 2, "Machines": "M"}], Current_plan=pin), "edd")
    assert hours(plan, "A") == {"pin": 5, "work": 2}
    assert why_late(plan, 0).alone == 2 * 3600


def test_the_parts_add_up_to_the_flow_time_on_any_floor():
    kinds = set()
    for seed in range(60):
        plan = busy_plan(seed)
        for number, job in enumerate(plan.shop.jobs):
            parts = why_late(plan, number).parts
            assert sum(part.seconds for part in parts) == plan.job_ends[number] - job.release, seed
            assert all(part.seconds > 0 for part in parts), seed
            assert all(part.who and part.behind for part in parts if part.kind in ("machine", "worker", "tool")), seed
            kinds |= {part.kind for part in parts}
    assert kinds >= {"work", "setup", "closed", "down", "away", "machine", "worker", "tool", "part", "wait", "past"}
