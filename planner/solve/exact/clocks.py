"""Calendars in the model: how much open time lies before a moment that is itself a variable."""

from itertools import accumulate, islice
from typing import Any, NamedTuple

from ortools.sat.python import cp_model

from planner.shop.calendar import Calendar
from planner.solve.exact.facts import Facts

Var = Any  # a variable, a literal or a linear expression of CP-SAT


class Clock(NamedTuple):
    """A moment as a calendar sees it: it lies in one of the open spans, or in the gap after it."""

    worked: Var  # the open time from "now" until then
    into_span: Var
    after_span: Var


class Clocks:
    def __init__(self, cp: Any, facts: Facts, grain: int) -> None:
        self._cp, self._facts, self._grain = cp, facts, grain
        self._made: dict[tuple[object, Calendar], Clock] = {}

    def read(self, key: object, moment: Var, hours: Calendar, latest: int) -> Clock:
        """`key` names the moment, which lies between "now" and `latest`."""
        if hours.always_open:
            return Clock(moment, None, None)
        if (key, hours) not in self._made:
            self._made[key, hours] = self._make(moment, hours, latest)
        return self._made[key, hours]

    def _make(self, moment: Var, hours: Calendar, latest: int) -> Clock:
        cp, grain, budget, now = self._cp, self._grain, self._facts.budget, self._facts.shop.now
        spans = [(now, now), *islice(hours.open_between(now, (latest + 1) * grain), int(budget.left))]
        budget.spend(len(spans))
        starts, lengths = [start // grain for start, _ in spans], [(end - start) // grain for start, end in spans]
        follows = [*starts[1:], latest + 1]
        gaps = [following - start - length for start, length, following in zip(starts, lengths, follows, strict=True)]
        picks = [cp.new_bool_var("") for _ in spans]
        start, length, gap, earlier = (
            cp_model.LinearExpr.weighted_sum(picks, values)
            for values in (starts, lengths, gaps, [0, *accumulate(lengths[:-1])])
        )
        clock = Clock(*(cp.new_int_var(0, most, "") for most in (sum(lengths), max(lengths), max(gaps))))
        closed = cp.new_bool_var("")
        cp.add_exactly_one(picks)
        cp.add(moment == start + clock.into_span + clock.after_span)
        cp.add(clock.worked == earlier + clock.into_span)
        cp.add(clock.into_span <= length)
        cp.add(clock.after_span <= gap)
        cp.add(clock.into_span == length).only_enforce_if(closed)
        cp.add(clock.after_span == 0).only_enforce_if(~closed)
        return clock
