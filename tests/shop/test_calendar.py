"""Calendars against a twin that asks of every minute whether it is worked."""

from datetime import datetime, time, timedelta
from random import Random

import numpy as np
import pytest

from planner.shop.calendar import NEVER, Calendar, shared_hours
from planner.shop.columns import WEEKDAYS
from tests.shops import shop

DAY = 1440  # minutes
MINUTES = 42 * DAY


def random_hours(seed):
    """Two machines' calendars, each with its twin."""
    random = Random(seed)
    midnight, begins = datetime(2027, 3, 1) + timedelta(random.randrange(7)), random.randrange(DAY)
    shifts = [
        (name, random.sample(range(7), random.randint(2, 6)), random.randrange(24), random.randrange(24))
        for name in "PPQQ"
    ]
    holidays = random.sample(range(12), 2)
    stops, extra = ([(a := random.randrange(12 * DAY) | 1, a + 2 * random.randint(1, 300)) for _ in "ab"] for _ in "ab")

    def rows(periods):
        return [{"From": midnight + timedelta(minutes=a), "To": midnight + timedelta(minutes=b)} for a, b in periods]

    made = shop(
        {"Plan start": midnight + timedelta(minutes=begins)},
        Jobs=[{"Job": "A", "Time": 1}],
        Machines=[{"Machine": name, "Calendar": name} for name in "PQ"],
        Shifts=[
            {"Calendar": name, "Days": ", ".join(WEEKDAYS[day] for day in days), "From": time(a), "To": time(b)}
            for name, days, a, b in shifts
        ],
        Downtime=rows(stops) + rows((day * DAY, day * DAY) for day in holidays),
        Overtime=rows(extra),
    )
    for machine in made.machines:
        worked = np.zeros(MINUTES + 3 * DAY, bool)
        for day in set(range(-1, 44)) - set(holidays):
            for name, days, a, b in shifts:
                if name == machine.name and (midnight.weekday() + day) % 7 in days:
                    worked[max(0, day * DAY + a * 60) : max(0, (day + (b <= a)) * DAY + b * 60)] = True
        for a, b in extra:
            worked[a:b] |= a // DAY not in holidays
        for a, b in stops:
            worked[a:b] = False
        yield machine.calendar, worked[begins : begins + MINUTES]


@pytest.mark.parametrize("seed", range(25))
def test_arithmetic_agrees_with_the_twin(seed):
    random, ((first, first_twin), (second, second_twin)) = Random(seed), random_hours(seed)
    for calendar, twin in ((first, first_twin), (shared_hours(first, second), first_twin & second_twin)):
        spanned, minutes = np.zeros(MINUTES, bool), np.flatnonzero(twin)
        for start, end in calendar.open_between(0, MINUTES * 60):
            spanned[start // 60 : end // 60] = True
        assert (spanned == twin).all()
        edges = np.flatnonzero(np.diff(twin)) + 1
        for moment in [*edges.tolist(), *random.sample(range(MINUTES), 30)]:
            other, later, earlier = random.randrange(MINUTES), minutes[minutes >= moment], minutes[minutes < moment]
            assert calendar.worked(moment * 60, other * 60) == twin[moment:other].sum() * 60
            for work in (1, 60, random.randint(1, 5000)):
                if work <= len(later):
                    assert calendar.next_open(moment * 60) == later[0] * 60
                    assert calendar.advance(moment * 60, work * 60) == (later[work - 1] + 1) * 60
                if work <= len(earlier):
                    assert calendar.rewind(moment * 60, work * 60) == earlier[-work] * 60


def test_work_that_outlasts_the_last_open_hour_never_ends():
    only_overtime = Calendar(((0, 100),), repeats_from=7 * 86400)
    assert [only_overtime.advance(0, work) for work in (100, 101)] == [100, NEVER]
