from datetime import datetime, time

import pytest

from planner.shop.build import build_shop
from planner.shop.editing import renamed, with_plan_start, with_renames_followed
from tests import shops


def floor(job="A", machine="M1", centre="Mills", worker="Ann", family="Red", tool="Die", calendar="Days"):
    return shops.data(
        {"Plan start": datetime(2027, 3, 15, 7)},
        Jobs=[
            {"Job": job, "Family": family, "Tool": tool},
            {"Job": "B", "Family": "Blue", "Time": 1, "Machines": f"M2, {machine}", "After": job},
        ],
        Operations=[{"Job": job, "Step": "1", "Machines": centre, "Worker": worker, "Time": 2}],
        Machines=[
            {"Machine": machine, "Work centre": centre, "Starts as": family, "Calendar": calendar},
            {"Machine": "M2"},
        ],
        Workers=[{"Worker": worker}],
        Tools=[{"Tool": tool, "Count": 2}],
        Shifts=[{"Calendar": calendar, "Days": "Mon-Fri", "From": time(7), "To": time(15)}],
        Skills=[["Worker", machine, "M2"], [worker, True, True]],
        Setups=[[machine, family, "Blue"], [family, None, 1], ["Blue", 2, None]],
        Setups_by_job=[[centre, job, "B"], [job, None, 1]],
        Setups_list=[{"From": job, "To": "B", "Time": 1, "Machine": "M2"}],
        Downtime=[{"Who": f"{worker}, {centre}", "From": datetime(2027, 3, 17)}],
        Current_plan=[{"Job": job, "Machine": machine, "Worker": worker}],
    )


def typed(data, table, heading, text, row=0):
    return with_renames_followed(
        data, data.with_table(data.table(table).with_cells({(row, heading): text})), table, heading
    )


@pytest.mark.parametrize(
    ("sort", "table", "heading"),
    [
        ("job", "Jobs", "Job"),
        ("machine", "Machines", "Machine"),
        ("centre", "Machines", "Work centre"),
        ("worker", "Workers", "Worker"),
        ("worker", "Skills", "Worker"),
        ("tool", "Tools", "Tool"),
        ("calendar", "Shifts", "Calendar"),
    ],
)
def test_typing_over_a_name_renames_it_everywhere(sort, table, heading):
    data = typed(floor(), table, heading, "New")
    assert data == floor(**{sort: "New"})
    assert len(build_shop(data).jobs) == 2


def test_a_family_is_renamed_on_request_only():
    assert renamed(floor(), "family", {"Red": "Pink"}) == floor(family="Pink")
    assert typed(floor(), "Jobs", "Family", "Pink").table("Setups") == floor().table("Setups")


def test_references_follow_whatever_their_case_and_spaces():
    data = shops.data(Jobs=[{"Job": "A", "Machines": "press  1;Saw"}], Machines=[{"Machine": "Press 1"}])
    assert typed(data, "Machines", "Machine", "P1").table("Jobs").get(0, "Machines") == "P1, Saw"


def test_taking_the_name_of_another_merges_nothing():
    data = typed(floor(), "Machines", "Machine", "m2")
    assert data.without_table("Machines") == floor().without_table("Machines")


def test_moving_one_machine_out_of_its_centre_renames_nothing():
    machines = [{"Machine": name, "Work centre": "Mills"} for name in ("M1", "M2")]
    data = shops.data(Jobs=[{"Job": "A", "Machines": "Mills"}], Machines=machines)
    assert typed(data, "Machines", "Work centre", "Saws").table("Jobs") == data.table("Jobs")


def test_a_family_with_the_name_of_a_job_keeps_its_setups():
    data = shops.data(Jobs=[{"Job": "1", "Family": "1"}], Setups=[["All machines", "1"], ["1", 3]])
    assert typed(data, "Jobs", "Job", "X").table("Setups") == data.table("Setups")


def test_only_dated_data_without_a_start_gets_one():
    plain, dated = (shops.data(Jobs=[{"Job": "A", "Due": due}]) for due in (5, datetime(2030, 1, 1)))
    assert with_plan_start(plain) is plain
    assert abs((with_plan_start(dated).setting("Plan start") - datetime.now()).total_seconds()) < 120
