import random
from datetime import datetime, time

from planner.shop import week
from planner.shop.build import build_shop
from planner.shop.calendar import DAY, WEEK, merge
from planner.shop.week import HOUR
from tests.shops import data

MONDAY = datetime(2027, 3, 15)


def shop_data(**sheets):
    return data({"Plan start": MONDAY}, Jobs=[{"Job": "A", "Time": 1}], **sheets)


def test_a_night_drawn_in_two_parts_is_one_shift_of_the_evening():
    evening, morning = [(22 * HOUR, DAY)], [(DAY, DAY + 6 * HOUR)]
    night = ((22 * HOUR, DAY + 6 * HOUR),)
    assert week.opened(week.opened((), evening), morning) == night
    assert week.opened(week.opened((), morning), evening) == night


def test_a_night_does_not_swallow_the_next_day_shift():
    before = ((22 * HOUR, DAY), (DAY + 6 * HOUR, DAY + 14 * HOUR))
    assert week.opened(before, [(DAY, DAY + 6 * HOUR)]) == ((22 * HOUR, DAY + 6 * HOUR), before[1])


def test_random_strokes_give_the_shop_exactly_the_hours_drawn():
    rng, shifts, hours = random.Random(1), week.THREE_SHIFTS, set(range(6, 126))
    for _ in range(200):
        first, last = sorted(rng.sample(range(25), 2))
        spans = week.shifts_on(rng.sample(range(7), rng.randint(1, 3)), first * HOUR, last * HOUR)
        drawn = {hour for start, end in spans for hour in range(start // HOUR, end // HOUR)}
        shifts, hours = (
            (week.opened(shifts, spans), hours | drawn)
            if rng.random() < 0.6
            else (week.closed(shifts, spans), hours - drawn)
        )
        written = week.with_week(shop_data(), "Days", shifts)
        assert week.week_of(written, "days") == shifts
        calendar = build_shop(written).machines[0].calendar
        assert tuple(calendar.open_between(0, WEEK)) == merge((h * HOUR, (h + 1) * HOUR) for h in hours)


def test_rewriting_a_calendar_keeps_its_place_its_notes_and_half_finished_rows():
    before = shop_data(
        Shifts=[
            {"Calendar": "Days", "Days": "Mon", "From": time(8), "To": time(16), "Note": "agreed"},
            {"Calendar": "Lates", "Days": "Mon", "From": time(14), "To": time(22)},
            {"Calendar": "Days", "Days": "Sat"},
        ]
    )
    after = week.with_week(before, "Days", week.ONE_SHIFT).table("Shifts")
    assert after.rows == (("Days", "Mon-Fri", time(8), time(16), "agreed"), *before.table("Shifts").rows[1:])
