"""Set sequencing for one machine, after Oladokun and others.

The sequence is a ring of links through the jobs and the start. A round replaces three links by three others.
"""

from functools import cache

import numpy as np

from planner.schedule.schedule import Ints
from planner.shop.objective import MEASURES
from planner.solve.jit import hot, inner
from planner.solve.line import Line
from planner.solve.papers.driving import CUT_SHORT, line_plan, need_line, slices
from planner.solve.papers.scoring import Floats, beats, copy, job_table, score, weight_table
from planner.solve.run import Outcome, Run
from planner.solve.warming import sample_shop


@cache
def warm_up() -> None:
    shop = sample_shop()
    search(Run(shop, shop.objective, parameters={"rounds": 1}))


def search(run: Run) -> Outcome:
    shop, line, count = run.shop, need_line(run.shop), len(run.shop.jobs)
    jobs, weights, random = job_table(shop), weight_table(shop, run.objective), np.random.default_rng(run.seed)
    links = np.zeros((count + 1, count + 1))  # the link back to the start is free
    links[:, :count] = line.setup[line.table[0]]
    orders = np.tile(np.arange(count + 1), (3, 1))  # the present order, the best, and room to work in
    totals, counts = np.zeros((2, len(MEASURES))), np.array([count], np.int64)
    left = int(run.parameters["rounds"]) * count if count > 1 else 0
    for amount in slices(run, left):
        _improve(line, jobs, weights, links, orders, counts, totals, random.random((amount, count + 2)))
        left -= amount
    return Outcome(line_plan(shop, orders[1, :count], np.zeros(count, np.int64)), notes=(CUT_SHORT,) if left else ())


@hot
def _improve(
    line: Line, jobs: Floats, weights: Floats, links: Floats, orders: Ints, counts: Ints, totals: Floats, dice: Floats
) -> None:
    """One round for each row of dice. The new sequence is always taken; the best is kept aside."""
    count = len(jobs)
    score(line, jobs, orders[1, :count], counts, totals[1])
    for roll in dice:
        _replace_links(links, orders[0], orders[2], roll)
        score(line, jobs, orders[0, :count], counts, totals[0])
        if beats(weights, totals[0], totals[1]):
            copy(orders[0], orders[1])
            copy(totals[0], totals[1])


@inner
def _replace_links(links: Floats, order: Ints, ring: Ints, roll: Floats) -> None:
    """Take out one link by chance, and the two others whose replacement with it leaves the least setup time.

    The start is last in `order`. The dice also break ties: setups are whole seconds, and they add less than one.
    """
    size = len(order)
    turn = int(roll[size] * size)
    for place in range(size):
        ring[place] = order[(turn + place) % size]
    head, tail = ring[0], ring[size - 1]
    least, first_cut, second_cut = np.inf, 1, 2
    for first in range(1, size - 1):
        change = links[tail, ring[first]] - links[ring[first - 1], ring[first]] + 0.5 * roll[first]
        for second in range(first + 1, size):
            before, after = ring[second - 1], ring[second]
            whole = change + links[before, head] + links[ring[first - 1], after] - links[before, after]
            if whole + 0.5 * roll[second] < least:
                least, first_cut, second_cut = whole + 0.5 * roll[second], first, second
    start = 0
    for place in range(size):  # the two stretches before the cuts change places
        order[place] = ring[(first_cut + place) % second_cut if place < second_cut else place]
        if order[place] == size - 1:
            start = place
    copy(order, ring)
    for place in range(size):
        order[place] = ring[(start + 1 + place) % size]
