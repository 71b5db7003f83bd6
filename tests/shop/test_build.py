from datetime import datetime, time, timedelta

import pytest

from planner.shop.build import build_shop, validate
from planner.shop.problems import Refusal
from planner.shop.tables import BadCell, Share
from tests.shops import data, shop

HOUR = 3600
MONDAY = datetime(2027, 3, 15)
SEVEN = MONDAY.replace(hour=7)
A = {"Job": "A", "Time": 1}
TWO = [{"Machine": "Lathe"}, {"Machine": "Mill"}]
DAY = {"Calendar": "Day", "Days": "Mon-Fri", "From": time(7), "To": time(15)}
LATE = {"Calendar": "Late", "Days": "Mon-Fri", "From": time(15), "To": time(23)}
PIN = {"Job": "A", "Machine": "Mill", "Start": 1, "Pinned": True}
STEPS = [A | {"Step": "1", "Machines": "Lathe"}, A | {"Step": "2", "Machines": "Mill"}]
BEGUN = {"Job": "A", "Started": 0}
ONLY_IN_OVERTIME = {
    "Skills": [["Worker", "Mill"], ["W", True]],
    "Workers": [{"Worker": "W", "Calendar": "Late"}],
    "Shifts": [DAY, LATE],
    "Overtime": [{"Who": "Mill", "From": MONDAY.replace(hour=15), "To": MONDAY.replace(hour=17)}],
}
MILLED = {"Job": "A", "Machines": "Mill", "Time": 3}

# The sheets beside one plain job, the place, and words of the cause.
REFUSED = [
    ({"Jobs": []}, "Jobs", "no jobs"),
    ({"Jobs": [A, {"Time": 1}]}, "Jobs, cell A3", "Job is blank"),
    ({"Jobs": [A, A]}, "Jobs, cell A3", "listed twice"),
    ({"Jobs": [A, {"Job": "B"}]}, "Jobs, cell B3", "needs a Time"),
    ({"Jobs": [A | {"Time": -1}]}, "Jobs, cell B2", "cannot be negative"),
    ({"Jobs": [A | {"Time": 1e9}]}, "Jobs, cell B2", "longer than 20 years"),
    ({"Jobs": [A | {"Time": float("nan")}]}, "Jobs, cell B2", "not a length of time"),
    ({"Jobs": [A | {"Time": BadCell("soon", "Unreadable.")}]}, "Jobs, cell B2", "Unreadable."),
    ({"Jobs": [A | {"Weight": "high"}]}, "Jobs, cell C2", "not a number"),
    ({"Jobs": [A | {"Batch size": 0}]}, "Jobs, cell C2", "above 0"),
    ({"Jobs": [A | {"Due": 1e9}]}, "Jobs, cell C2", "more than 20 years"),
    ({"Jobs": [{"Job": "A", "Quantity": 1e9, "Time per batch": 1}]}, "Jobs, cell B2", "more than 20 years"),
    ({"Jobs": [A | {"After": "Z"}]}, "Jobs, cell C2", "no job “Z”"),
    ({"Jobs": [A | {"After": "A"}]}, "Jobs, cell C2", "in a circle"),
    ({"Jobs": [A | {"Machines": "Lahte"}], "Machines": TWO}, "Jobs, cell C2", "Did you mean “Lathe”?"),
    ({"Operations": [{"Job": "Z", "Time": 1}]}, "Operations, cell A2", "no job “Z”"),
    ({"Operations": [A | {"Step": "first"}]}, "Operations, cell C2", "not a step number"),
    ({"Operations": [A, {"Job": "A", "Step": "2"}]}, "Operations, cell B3", "needs a Time"),
    ({"Operations": [A, {"Time": 1}]}, "Operations, cell A3", "a Job or an Item"),
    ({"Operations": [A | {"Worker": "W9"}], "Workers": [{"Worker": "W1"}]}, "Operations, cell C2", "no worker “W9”"),
    ({"Machines": TWO + TWO[:1]}, "Machines, cell A4", "listed twice"),
    ({"Machines": [{"Machine": "M", "Speed": 0}]}, "Machines, cell B2", "above 0"),
    ({"Machines": [{"Machine": "M", "Operator": "often"}]}, "Machines, cell B2", "run, setup, none"),
    ({"Machines": [{"Machine": "M", "Calendar": "Dya"}], "Shifts": [DAY]}, "Machines, cell B2", "“Day”?"),
    ({"Machines": TWO, "Skills": [["Worker", "Lathe", "Saw"], ["W", True, True]]}, "Skills, cell C1", "“Saw”"),
    (
        {"Jobs": [A | {"Machines": "Mill"}], "Machines": TWO, "Skills": [["Worker", "Lathe"], ["W", True]]},
        "Jobs, cell C2",
        "nobody has the skill to run Mill",
    ),
    (
        {
            "Jobs": [A | {"Machines": "Mill"}],
            "Skills": [["Worker", "Mill"], ["W", True]],
            "Workers": [{"Worker": "W", "Calendar": "Late"}],
            "Shifts": [DAY, LATE],
        },
        "Jobs, cell C2",
        "the shifts of Mill and of W never meet",
    ),
    (ONLY_IN_OVERTIME | {"Jobs": [MILLED]}, "Jobs, cell B2", "only in overtime, which leaves 2 of the 3 hours"),
    (ONLY_IN_OVERTIME | {"Jobs": [MILLED | {"Time": 2, "Release": 9}]}, "Jobs, cell B2", "leaves 1 of the 2 hours"),
    (
        ONLY_IN_OVERTIME | {"Jobs": [MILLED], "Progress": [BEGUN | {"Worker": "W"}]},
        "Progress, cell C2",
        "A cannot go on: the shifts of Mill and of W meet only in overtime",
    ),
    ({"Tools": [{"Tool": "T", "Count": 1.5}]}, "Tools, cell B2", "whole number"),
    ({"Setups": [["Saw", "X"], ["Y", 1]]}, "Setups, cell A1", "“Saw”"),
    ({"Setups": [["All machines", "X"], ["Y", -1]]}, "Setups, cell B2", "cannot be negative"),
    ({"Setups": [["From", "To", "Time"], ["X", "Y", 1], ["X", "Y", 2]]}, "Setups, cell C3", "given twice"),
    ({"Shifts": [DAY, DAY | {"Days": "Someday"}]}, "Shifts, cell B3", "list of days"),
    ({"Shifts": [DAY, DAY | {"To": None}]}, "Shifts, cell D3", "needs a time"),
    ({"Downtime": [{"Who": "Nobody", "From": MONDAY}]}, "Downtime, cell A2", "“Nobody”"),
    ({"Downtime": [{"From": SEVEN, "To": SEVEN - timedelta(hours=1)}]}, "Downtime, cell B2", "after From"),
    ({"Overtime": [{"From": MONDAY, "To": MONDAY}]}, "Overtime, cell B2", "a date and a time"),
    ({"Machines": TWO, "Current_plan": [PIN | {"Start": None}]}, "Current plan, cell D2", "needs a Start"),
    ({"Machines": TWO, "Current_plan": [PIN | {"Machine": None}]}, "Current plan, cell B2", "needs a Machine"),
    ({"Machines": TWO, "Current_plan": [PIN, PIN]}, "Current plan, cell A3", "listed twice"),
    ({"Jobs": [A | {"Machines": "Lathe"}], "Machines": TWO, "Current_plan": [PIN]}, "Current plan, cell B2", "Mill"),
    ({"Progress": [{"Job": "A", "Step": "7", "Started": 0}]}, "Progress, cell B2", "has no step 7"),
    ({"Progress": [{"Job": "A", "Started": 2, "Finished": 1}]}, "Progress, cell C2", "before Started"),
    ({"Progress": [{"Job": "A", "Done": Share(1.5)}]}, "Progress, cell B2", "between 0 and"),
    ({"Settings": [["Setting", "Value"], ["Objective", "makespam"]]}, "Settings, cell B2", "“makespan”?"),
    ({"Settings": [["Setting", "Value"], ["Time unit", "days"]]}, "Settings, cell B2", "hours, minutes, seconds"),
    ({"Settings": [["Setting", "Value"], ["Plan start", 5]]}, "Settings, cell B2", "a date and time"),
    ({"Settings": [["Setting", "Value"], *[["Default setup", 1]] * 2]}, "Settings, cell A3", "set twice"),
]
NOTED = [
    ({"Shifts": [DAY]}, "Settings", "starts now, at 2027-03-15 07:00"),
    ({"Settings": [["Setting", "Value"], ["Objectiv", "makespan"]]}, "Settings, cell A2", "“Objective”?"),
    ({"Settings": [["Setting", "Value"], ["Replan from", -1]]}, "Settings, cell B2", "before the plan start"),
    ({"Progress": [{"Job": "A", "Started": None}]}, "Progress, cell B2", "no effect"),
    (
        {"Jobs": [{"Job": "A"}], "Operations": STEPS, "Progress": [BEGUN | {"Step": "2"}]},
        "Progress, cell A2",
        "A step 2 has begun, but A step 1, which comes before it, has not begun",
    ),
    (
        {"Jobs": [A, A | {"Job": "B", "After": "A"}], "Progress": [BEGUN, BEGUN | {"Job": "B", "Finished": 1}]},
        "Progress, cell A3",
        "B is finished, but A, which comes before it, is not",
    ),
    (
        {"Jobs": [A, A | {"Job": "B"}], "Progress": [BEGUN | {"Started": 1, "Machine": None}, BEGUN | {"Job": "B"}]},
        "Progress, cell C2",
        "B and A are both under way on Machine. The rest of A waits",
    ),
    ({"Skills": [["Worker", "Machine"], ["W", None]]}, "Skills", "without workers"),
    ({"Workers": [{"Worker": "W1"}], "Skills": [["Worker", "Machine"], ["W2", True]]}, "Skills, cell A2", "“W2”"),
    (
        {"Jobs": [A | {"Machines": "Lathe"}], "Machines": TWO, "Current_plan": [PIN | {"Pinned": None}]},
        "Current plan, cell B2",
        "Another is chosen",
    ),
]


@pytest.mark.parametrize(("sheets", "place", "cause"), REFUSED, ids=[f"{p}: {c}" for _, p, c in REFUSED])
def test_a_refusal_names_its_cell_and_cause(sheets, place, cause):
    with pytest.raises(Refusal) as refusal:
        build_shop(data(**{"Jobs": [A]} | sheets), SEVEN)
    (problem,) = refusal.value.problems
    assert problem.place == place
    assert cause in problem.cause


@pytest.mark.parametrize(("sheets", "place", "cause"), NOTED, ids=[cause for *_, cause in NOTED])
def test_a_note_names_its_cell_and_stops_nothing(sheets, place, cause):
    (note,) = build_shop(data(**{"Jobs": [A]} | sheets), SEVEN).notes
    assert (note.place, note.blocks) == (place, False)
    assert cause in note.cause


@pytest.mark.parametrize(
    "sheets",
    [
        {"Jobs": [MILLED | {"Time": 2}]},
        {"Machines": [{"Machine": "Mill", "Speed": 1.5}]},
        {"Machines": [{"Machine": "Mill", "Operator": "setup"}]},
        {"Skills": [["Worker", "Mill"], ["W", True], ["V", True]]},
        {"Progress": [BEGUN | {"Worker": "W", "Done": Share(0.5)}]},
    ],
    ids=["short", "fast", "unattended", "colleague", "half done"],
)
def test_overtime_that_is_enough_is_no_obstacle(sheets):
    assert validate(data(**ONLY_IN_OVERTIME | {"Jobs": [MILLED]} | sheets), SEVEN)[0] is not None


def test_steps_of_one_job_may_be_under_way_together():
    both = [BEGUN | {"Step": "1"}, BEGUN | {"Step": "2"}]
    assert not shop(Jobs=[{"Job": "A"}], Operations=STEPS, Progress=both).notes


def test_all_problems_are_listed_at_once():
    built, problems = validate(data(Jobs=[A | {"Time": -1}, {"Job": "B", "Time": 1, "After": "Z"}]))
    assert built is None
    assert [(problem.table, problem.row, problem.column) for problem in problems] == [("Jobs", 0, 1), ("Jobs", 1, 2)]


def test_names_match_whatever_their_case_and_spaces():
    assert shop(Jobs=[A | {"Machines": " mill "}], Machines=TWO).steps[0].options[0].machines == (1,)


def test_a_date_without_a_time_is_the_start_of_a_release_day_and_the_end_of_a_due_day():
    tuesday = MONDAY + timedelta(days=1)
    (job,) = shop({"Plan start": SEVEN}, Jobs=[A | {"Release": tuesday, "Due": tuesday}]).jobs
    assert (job.release, job.due) == (17 * HOUR, 41 * HOUR)


@pytest.mark.parametrize(("whole", "hours"), [(True, 6), (False, 5)])
def test_a_part_filled_batch(whole, hours):
    made = shop({"Whole batches": whole}, Jobs=[{"Job": "A", "Quantity": 10, "Batch size": 4, "Time per batch": 2}])
    assert made.steps[0].options[0].run == hours * HOUR


def test_a_jobs_own_steps_replace_its_items_routing_and_go_by_number():
    rows = [{"Item": "Shaft", "Step": step, "Time": 1} for step in ("10", "9")] + [A | {"Step": "5"}]
    made = shop(Jobs=[{"Job": name, "Item": "Shaft"} for name in "AB"], Operations=rows)
    assert list(made.step_index) == [("A", "5"), ("B", "9"), ("B", "10")]


def test_the_setup_is_the_first_that_applies():
    families = {"A": "X", "B": "Y", "C": "Y", "D": "Z", "E": None}
    made = shop(
        {"Default setup": 9},
        Jobs=[{"Job": job, "Time": 1, "Family": f, "Setup": 8 if job == "D" else None} for job, f in families.items()],
        Machines=[{"Machine": "M0", "Work centre": "C"}, {"Machine": "M1", "Work centre": "C"}, {"Machine": "M2"}],
        Setups=[["All machines", "Y"], ["X", 3], ["(start)", 4]],
        Setups_centre=[["C", "Y"], ["X", 2]],
        Setups_own=[["M0", "Y"], ["X", 0]],
    )

    def hours(machine, before, step):
        last = None if before is None else (before, made.steps[before].options[0])
        return made.setup_time(machine, last, step, made.steps[step].options[0]) / HOUR

    assert [hours(machine, 0, 1) for machine in range(3)] == [0, 2, 3]
    assert [hours(0, None, 1), hours(0, 1, 2), hours(0, 1, 3), hours(0, 1, 0), hours(0, 4, 4)] == [4, 0, 8, 9, 9]
