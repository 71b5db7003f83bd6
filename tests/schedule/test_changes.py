from datetime import datetime

from planner.schedule.changes import deliveries, moves
from planner.solve.rules import rule_plan
from tests.shops import shop

HOUR = 3600


def test_jobs_are_matched_by_name_and_the_newly_late_come_first():
    a, b = {"Job": "A", "Time": 2, "Due": 2}, {"Job": "B", "Time": 1, "Due": 9}
    before = rule_plan(shop(Jobs=[a, b, {"Job": "Gone", "Time": 1}]), "edd")
    after = rule_plan(shop(Jobs=[{"Job": "New", "Time": 3, "Due": 1}, b, a]), "edd")
    found = [
        (c.job.name, c.slip / HOUR, c.now_late, c.before is None, c.after is None) for c in deliveries(before, after)
    ]
    assert found == [
        ("A", 3, True, False, False),
        ("New", 0, True, True, False),
        ("B", 3, False, False, False),
        ("Gone", 0, False, False, True),
    ]
    assert [after.shop.label(move.step) for move in moves(before, after)] == ["A", "B"]


def test_another_plan_start_alone_moves_nothing():
    jobs = [{"Job": "A", "Time": 2, "Release": datetime(2027, 3, 17)}]
    before, after = (rule_plan(shop({"Plan start": datetime(2027, 3, day)}, Jobs=jobs), "edd") for day in (15, 16))
    assert deliveries(before, after) == [] and moves(before, after) == []
