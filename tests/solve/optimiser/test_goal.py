from datetime import datetime, time

import pytest

from planner.solve.ground import Decisions
from planner.solve.optimiser.goal import make_goal, rank_weights, score
from planner.solve.timing import ground_of
from tests.shops import shop

FRIDAY = datetime(2027, 3, 19, 7)


def guided_and_true(hours, shifts=True, level=0):
    """The hours of lateness of one job that starts on Friday morning and is due when that shift ends."""
    made = shop(
        {"Plan start": FRIDAY, "Objective": "tardiness, setup-time"},
        Jobs=[{"Job": "A", "Time": hours, "Due": FRIDAY.replace(hour=15)}],
        Machines=[{"Machine": "M", "Calendar": "Days" if shifts else None}],
        Shifts=[{"Calendar": "Days", "Days": "Mon-Fri", "From": time(7), "To": time(15)}] * shifts,
    )
    ground = ground_of(made)
    goal = make_goal(ground.arrays, rank_weights(made.objective, made.unit), level)
    cost = score(ground.arrays, ground.lay(Decisions.free(made, [0]))[0], goal)
    return cost / goal.guide[0] / 3600, goal.values[1] / 3600


def test_the_guide_feels_that_a_job_nearly_made_friday():
    guided, true = zip(*(guided_and_true(hours) for hours in (8, 8.5, 11, 15)), strict=True)
    assert true == (0, 64.5, 67, 71)
    assert 0 == guided[0] < guided[1] < true[1] / 4 < guided[2] < true[2]
    assert guided[3] == true[3]


@pytest.mark.parametrize("how", [{"shifts": False}, {"level": 1}])
def test_the_guide_is_exact_without_closed_time_and_for_an_earlier_rank(how):
    guided, true = guided_and_true(8.5, **how)
    assert guided == pytest.approx(true)
    assert true > 0
