"""One valid plan, written out by hand, and each way to break it."""

from dataclasses import replace
from datetime import datetime, time

import numpy as np
import pytest

from planner.schedule.checker import faults
from planner.schedule.schedule import Schedule
from tests.shops import shop

HOUR = 3600
# Machine, worker, and in hours: setup start, start, end and setup. Lunch is from 10 to 11.
PLAN = {
    "Done": (2, -1, 0, 0, 1, 0),
    "Going": (2, -1, 1, 1, 3, 0),
    "Cut": (0, 0, 2, 3, 7, 1),
    "Weld": (1, 1, 6, 6, 12, 0),
    "Part": (2, -1, 7, 7, 8, 0),
    "Whole": (0, 0, 13, 13, 14, 0),
    "Pinned": (2, -1, 15, 15, 16, 0),
}


def plan(settings=None, **changes):
    made = shop(
        {"Plan start": datetime(2027, 3, 15), "Replan from": 2, **(settings or {})},
        Jobs=[
            {"Job": "Done", "Time": 1, "Machines": "M2"},
            {"Job": "Going", "Time": 2, "Quantity": 2, "Machines": "M2"},
            {"Job": "Frame", "Quantity": 2, "Release": 3},
            {"Job": "Part", "Time": 1, "Machines": "M2", "Tool": "Jig"},
            {"Job": "Whole", "Time": 1, "Machines": "M0", "After": "Frame, Part"},
            {"Job": "Pinned", "Time": 1, "Machines": "M1, M2"},
        ],
        Operations=[
            {"Job": "Frame", "Machines": "M0", "Time": 4, "Setup": 1, "Tool": "Jig", "Wait after": 1, "Send ahead": 1},
            {"Job": "Frame", "Step": "2", "Machines": "M1", "Time": 5, "Wait after": 1},
        ],
        Machines=[{"Machine": "M0"}, {"Machine": "M1"}, {"Machine": "M2", "Operator": "none"}],
        Skills=[["Worker", "M0", "M1"], ["W0", True, True], ["W1", None, True]],
        Shifts=[{"Calendar": "Day", "Days": "Mon", "From": time(a), "To": time(b)} for a, b in ((0, 10), (11, 20))],
        Progress=[{"Job": "Done", "Started": 0, "Finished": 1}, {"Job": "Going", "Started": 1, "Done": 1}],
        Current_plan=[{"Job": "Pinned", "Machine": "M2", "Start": 15, "Pinned": True}],
    )
    columns = np.array(list((PLAN | changes).values())).T * np.array([1, 1, *[HOUR] * 4])[:, None]
    return Schedule(made, *columns.astype(np.int64), np.argsort(columns[3], kind="stable"))


def test_the_valid_plan_passes():
    assert faults(plan()) == []


@pytest.mark.parametrize(
    ("changes", "fault"),
    [
        ({"Part": (0, 0, 7, 7, 8, 0)}, "Part is not allowed on that machine"),
        ({"Part": (9, -1, 7, 7, 8, 0)}, "Part is not allowed on that machine"),
        ({"Part": (2, -1, 15.5, 15.5, 16.5, 0)}, "Pinned and Part overlap"),
        ({"Part": (2, -1, 2.5, 2.5, 3.5, 0)}, "Going and Part overlap"),
        ({"Part": (2, -1, 7, 7, 7.9, 0)}, "Part does not get its run time"),
        ({"Part": (2, -1, 10, 10, 11, 0)}, "Part does not get its run time"),
        ({"Part": (2, -1, 6, 6, 7, 0)}, "Jig is on too many machines"),
        ({"Part": (2, -1, 13, 13, 14, 0)}, "Whole starts before its work has arrived"),
        ({"Cut": (0, 0, 1, 3, 7, 1)}, "Frame step 1 starts in the past"),
        ({"Cut": (0, 0, 3, 3, 7, 0)}, "counts 0 s of setup, and needs 3600"),
        ({"Cut": (0, 0, 2.5, 3, 7, 1)}, "too little time on shift for its setup"),
        ({"Cut": (0, 0, 2, 2.5, 6.5, 1)}, "Frame step 1 starts before its work has arrived"),
        ({"Cut": (0, 1, 2, 3, 7, 1)}, "Frame step 1 has no worker who can"),
        ({"Cut": (0, -1, 2, 3, 7, 1)}, "Frame step 1 has no worker who can"),
        ({"Weld": (1, 0, 6, 6, 12, 0)}, "both need W0"),
        ({"Weld": (1, 1, 5.5, 5.5, 11.5, 0)}, "Frame step 2 starts before its work has arrived"),
        ({"Whole": (0, 0, 12, 12, 13, 0)}, "Whole starts before its work has arrived"),
        ({"Done": (1, -1, 0, 0, 1, 0)}, "Done has begun, but was moved"),
        ({"Done": (2, -1, 0, 0, 0.5, 0)}, "Done is finished, but its end was moved"),
        ({"Going": (2, -1, 1, 1, 2.5, 0)}, "Going gets too little time for what is left"),
        ({"Pinned": (2, -1, 14, 14, 15, 0)}, "The pin of Pinned was not kept"),
        ({"Pinned": (1, 1, 15, 15, 16, 0)}, "The pin of Pinned was not kept"),
    ],
)
def test_a_broken_plan_is_caught(changes, fault):
    assert any(fault in found for found in faults(plan(**changes)))


def test_a_setup_before_arrival_is_caught_where_the_shop_forbids_it():
    assert faults(plan({"Setup before arrival": False})) == ["Frame step 1 starts before its work has arrived."]


def test_a_repeated_step_is_caught():
    assert faults(replace(plan(), order=np.array([0, 1, 2, 3, 4, 5, 5]))) == ["Steps are missing or repeated."]


def test_a_pin_may_slip_only_after_an_event():
    def slipped(settings):
        pin = {"Job": "A", "Start": 1, "Pinned": True}
        made = shop(settings, Jobs=[{"Job": "A", "Time": 1}], Current_plan=[pin])
        return faults(Schedule(made, *np.array([[0, -1, 2 * HOUR, 2 * HOUR, 3 * HOUR, 0, 0]]).T))

    assert slipped({}) == ["The pin of A slipped without cause."]
    assert slipped({"Replan from": 2}) == []
