"""When a machine or worker works, in seconds of the shop's wall clock from moment 0."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import accumulate

DAY = 86400
WEEK = 7 * DAY
NEVER = 2**44  # later than any plan, and far from overflowing when summed

Span = tuple[int, int]


@dataclass(frozen=True)
class Calendar:
    """Open spans from moment 0 to `repeats_from + WEEK`. That last week then repeats for ever.

    All calendars of one shop have the same `repeats_from`.
    """

    spans: tuple[Span, ...]
    repeats_from: int = 0

    def __hash__(self) -> int:
        return self._hash

    @cached_property
    def _hash(self) -> int:
        return hash((self.spans, self.repeats_from))

    @cached_property
    def always_open(self) -> bool:
        return self.spans == ((0, self.repeats_from + WEEK),)

    @cached_property
    def _starts(self) -> list[int]:
        return [start for start, _ in self.spans]

    @cached_property
    def _before(self) -> list[int]:
        """The open time before each span, and after the last."""
        return [0, *accumulate(end - start for start, end in self.spans)]

    @cached_property
    def per_week(self) -> int:
        return self._before[-1] - self._open_until(self.repeats_from)

    def _open_until(self, moment: int) -> int:
        # Checking a plan spends most of its time here, so this makes no call that it can spare.
        repeated, weeks = 0, (moment - self.repeats_from) // WEEK
        if weeks > 0:
            repeated, moment = weeks * self.per_week, moment - weeks * WEEK
        begun = bisect_right(self._starts, moment)
        if not begun:
            return repeated
        left = self.spans[begun - 1][1] - moment
        return repeated + self._before[begun] - (left if left > 0 else 0)

    def worked(self, start: int, end: int) -> int:
        """The open time between two moments."""
        return self._open_until(end) - self._open_until(start) if start < end else 0

    def advance(self, start: int, work: int) -> int:
        """The moment at which `work` seconds, begun at `start`, are done."""
        if work <= 0:
            return start
        target, weeks = self._open_until(start) + work, 0
        if target > self._before[-1]:
            if not self.per_week:
                return NEVER
            weeks = -((self._before[-1] - target) // self.per_week)
            target -= weeks * self.per_week
        i = bisect_left(self._before, target) - 1
        return self._starts[i] + target - self._before[i] + weeks * WEEK

    def next_open(self, moment: int) -> int:
        return self.advance(moment, 1) - 1

    def rewind(self, end: int, work: int) -> int:
        """The latest moment at which `work` seconds can begin and be done by `end`; moment 0 at the earliest."""
        return end if work <= 0 else min(end, self.advance(0, max(0, self._open_until(end) - work) + 1) - 1)

    def open_between(self, start: int, end: int) -> Iterator[Span]:
        """The open spans between two moments, cut to fit."""
        while (start := self.next_open(start)) < min(end, NEVER - 1):
            stop = self._closes(start, end)
            yield start, stop
            start = stop

    def _closes(self, moment: int, limit: int) -> int:
        while moment < limit and self.worked(moment, moment + 1):
            shift = max(0, (moment - self.repeats_from) // WEEK) * WEEK
            moment = self.spans[bisect_right(self._starts, moment - shift) - 1][1] + shift
        return min(moment, limit)


@lru_cache(maxsize=4096)
def shared_hours(first: Calendar, second: Calendar) -> Calendar:
    """The time in which both are open."""
    return first if first == second else Calendar(overlap(first.spans, second.spans), first.repeats_from)


def merge(spans: Iterable[Span]) -> tuple[Span, ...]:
    merged: list[Span] = []
    for start, end in sorted(spans):
        if merged and start <= merged[-1][1]:
            merged[-1] = (merged[-1][0], max(end, merged[-1][1]))
        elif start < end:
            merged.append((start, end))
    return tuple(merged)


def overlap(left: tuple[Span, ...], right: tuple[Span, ...]) -> tuple[Span, ...]:
    found, i, j = [], 0, 0
    while i < len(left) and j < len(right):
        start, end = max(left[i][0], right[j][0]), min(left[i][1], right[j][1])
        if start < end:
            found.append((start, end))
        if left[i][1] < right[j][1]:
            i += 1
        else:
            j += 1
    return tuple(found)


def gaps(spans: Iterable[Span], start: int, end: int) -> tuple[Span, ...]:
    """The time between two moments that no span covers."""
    edges = [start, *(edge for span in overlap(merge(spans), ((start, end),)) for edge in span), end]
    return tuple((a, b) for a, b in zip(edges[::2], edges[1::2], strict=True) if a < b)
