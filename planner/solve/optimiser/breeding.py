"""A small population of plans. Each new one is a cross of two, improved by a search."""

from collections.abc import Callable, Generator, Iterator
from typing import NamedTuple

import numpy as np

from planner.solve.arrays import Array
from planner.solve.optimiser.team import Stint


class Member(NamedTuple):
    cost: tuple[float, ...]
    choice: Array  # by step: where it runs, in the search's own terms
    start: Array


Raising = Generator[None, None, Member]


def breed(
    stint: Stint,
    size: int,
    founder: Callable[[bool], Raising],
    child: Callable[[Member, Member], Raising],
    difference: Callable[[Member, Member], float],
) -> Iterator[None]:
    """`founder` is told whether it is the first. `difference` runs from 0 to 1.

    Members have to differ by less and less as the time goes, so that they explore at first and agree in the end.
    """
    members: list[Member] = []
    apart = np.full((size + 1, size + 1), np.inf)
    free = 0
    while True:
        if len(members) < size:
            new = yield from founder(not members)
        else:
            mother, father = stint.random.choice([i for i in range(len(members)) if i != free], 2, replace=False)
            new = yield from child(members[mother], members[father])
        members[free : free + 1] = [new]
        apart[free, : len(members)] = apart[: len(members), free] = [difference(new, other) for other in members]
        apart[free, free] = np.inf
        if len(members) <= size:
            free = len(members)
        else:  # the worse of two that are too alike makes room, or else the worst
            crowded = apart.min() <= 0.15 * max(0.0, 1 - stint.fraction)
            among = divmod(int(apart.argmin()), len(apart)) if crowded else range(len(members))
            free = max(among, key=lambda i: members[i].cost)
