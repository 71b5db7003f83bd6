"""What a time axis needs, on paper and in Excel: round moments, and the hours that deserve room."""

from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import timedelta
from itertools import count

from planner.schedule.schedule import Schedule
from planner.shop.calendar import DAY, WEEK, Calendar, Span
from planner.shop.model import Shop

_CLOCK_STEPS = [60 * minutes for minutes in (1, 5, 15, 30, 60, 120, 180, 240, 360, 720)]


def busy_hours(schedule: Schedule, steps: Sequence[int]) -> set[Calendar]:
    """The calendars in which these steps are done, but for a few that go on round the clock, as an oven does."""
    crews = zip(schedule.machine[list(steps)].tolist(), schedule.worker[list(steps)].tolist(), strict=True)
    counts = Counter(schedule.shop.hours(*crew) for crew in crews)
    day_work = {calendar for calendar in counts if calendar.per_week < 5 * DAY}
    return day_work if sum(counts[calendar] for calendar in day_work) >= 0.75 * len(steps) else set(counts)


def round_lengths(shop: Shop) -> Iterator[int]:
    """Lengths of time that people count in, from short to endless."""
    if shop.start is None:
        lengths = (round(digit * 10.0**power * shop.unit) for power in count(-2) for digit in (1, 2, 5))
        yield from (length for length in lengths if length)
    else:
        yield from (*_CLOCK_STEPS, DAY)
        yield from (WEEK * 2**power for power in count())


def marks(shop: Shop, period: Span, step: int) -> range:
    """The round moments so far apart, from the last one at or before the period to the first at or after it."""
    origin = 0
    if shop.start is not None:
        first = shop.start + timedelta(seconds=period[0])
        midnight = first.replace(hour=0, minute=0, second=0, microsecond=0)
        origin = shop.moment(midnight) - (first.weekday() * DAY if step >= WEEK else 0)
    return range(period[0] - (period[0] - origin) % step, period[1] + step, step)
