from random import Random

import pytest

from planner.shop.calendar import WEEK, Calendar
from planner.solve.clock import advance, next_open, pack_calendars, rewind, work_until
from planner.solve.jit import hot


@hot
def answers(calendars, calendar, moment, work):
    return (
        work_until(calendars, calendar, moment),
        next_open(calendars, calendar, moment),
        advance(calendars, calendar, moment, work),
        rewind(calendars, calendar, moment, work),
    )


@pytest.mark.parametrize("seed", range(20))
def test_the_kernels_agree_with_the_calendar(seed):
    random = Random(seed)
    repeats_from = random.choice((0, 1, 5, 60)) * WEEK
    edges = {*random.sample(range(repeats_from + WEEK), random.choice((2, 20, 2000))), repeats_from + WEEK - 9}
    edges = sorted(edges | {repeats_from + WEEK - 5, *random.sample((0, repeats_from + WEEK), random.randint(0, 2))})
    edges = edges[len(edges) % 2 :]
    calendars = [Calendar(((0, WEEK),)), Calendar(tuple(zip(edges[::2], edges[1::2], strict=True)), repeats_from)]
    packed = pack_calendars(calendars)
    for index, calendar in enumerate(calendars):
        for _ in range(200):
            near_edge = max(0, random.choice(edges) + random.choice((0, 0, 1, 9)) * WEEK + random.randint(-1, 1))
            moment = random.choice((near_edge, random.randrange(99 * WEEK)))
            work = random.choice((0, 1, calendar.worked(moment, random.choice(edges)), random.randrange(9000)))
            done = calendar.worked(0, moment)
            back = calendar.rewind(moment, work) if work <= done else -1
            expected = done, calendar.next_open(moment), calendar.advance(moment, work), back
            assert answers(packed, index, moment, work) == expected
