from datetime import datetime

from planner.files.opening import open_project
from planner.files.order_update import OrderUpdate
from planner.shop.build import build_shop
from tests.sheets import START, write_text
from tests.shops import data

PLAN = data(
    {"Plan start": START},
    Jobs=[
        {"Job": "001", "Time": 2, "Due": datetime(2027, 3, 19), "Weight": 5},
        {"Job": "002", "Time": 1, "After": "003"},
        {"Job": "003", "Time": 1},
        {"Job": "004", "Time": 1},
    ],
    Machines=[{"Machine": "Saw", "Speed": 2}],
    Skills=[["Worker", "Saw"], ["Ana", True]],
    Current_plan=[{"Job": "001", "Start": 9, "Pinned": True}, {"Job": "003", "Start": 20, "Pinned": True}],
    Progress=[{"Job": "004", "Started": START}],
)


def update(tmp_path, text, plan=PLAN):
    return OrderUpdate(plan, open_project(write_text(tmp_path, text)).project.scenario.data)


def test_new_changed_and_gone(tmp_path):
    found = update(tmp_path, "Order,Minutes,Due\n5,30,\n1,120,2027-03-22\n2,60,\n")
    assert [(c.kind, c.name, c.begun, c.pinned) for c in found.changes] == [
        ("new", "5", False, False),
        ("changed", "001", False, True),
        ("gone", "003", False, True),
        ("gone", "004", True, False),
    ]
    assert found.changes[1].cells == (("Due", datetime(2027, 3, 19), datetime(2027, 3, 22)),)
    merged = found.applied(keep={"004"})
    shop = build_shop(merged)
    assert [(job.name, job.weight, job.after) for job in shop.jobs] == [
        ("001", 5, ()),
        ("002", 1, ()),
        ("004", 1, ()),
        ("5", 1, ()),
    ]
    assert [step.options[0].run for step in shop.steps] == [7200, 3600, 3600, 1800]
    assert (list(shop.pins), list(shop.progress)) == ([0], [2])
    assert all(merged.table(name) is PLAN.table(name) for name in ("Machines", "Skills", "Settings", "Progress"))
    assert not build_shop(found.applied()).progress


def test_the_same_orders_change_nothing(tmp_path):
    found = update(tmp_path, "Job,Time\n001,2:00\n002,1\n003,1\n004,1\n")
    assert (found.changes, found.unchanged) == ([], 4)
    assert found.applied() is PLAN


def test_a_rate_replaces_an_old_time(tmp_path):
    merged = update(tmp_path, "Job,Qty,Pcs/h\n001,100,10\n").applied()
    assert build_shop(merged).steps[0].options[0].run == 36000


def test_steps_are_replaced_and_keep_what_was_added_to_them(tmp_path):
    steps = [{"Job": "A", "Step": "10", "Time": 1, "Tool": "Jig"}, {"Job": "A", "Step": "20", "Time": 1}]
    plan = data(Jobs=[{"Job": "A"}], Operations=steps, Current_plan=[{"Job": "A", "Step": s} for s in ("10", "20")])
    found = update(tmp_path, "Order,Op,Minutes\nA,10,30\nA,30,60\n", plan)
    assert [(change.kind, change.steps) for change in found.changes] == [("changed", True)]
    shop = build_shop(found.applied())
    assert [(s.name, s.options[0].run, s.options[0].tool) for s in shop.steps] == [("10", 1800, 0), ("30", 3600, -1)]
    assert [row.step for row in shop.current] == [0]
