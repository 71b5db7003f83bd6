"""The genetic algorithm of Suppiah and others. A chromosome is the machines' sequences, one after another."""

from functools import cache
from typing import NamedTuple

import numpy as np

from planner.schedule.schedule import Ints
from planner.shop.objective import MEASURES
from planner.solve.jit import hot, inner
from planner.solve.line import Line
from planner.solve.papers.driving import CUT_SHORT, line_plan, need_line, slices
from planner.solve.papers.scoring import Floats, beats, copy, job_table, score, weight_table
from planner.solve.rules import rule_plan
from planner.solve.run import Outcome, Run
from planner.solve.warming import sample_shop

SEEDING_RULES = ("edd", "wedd", "spt", "wspt", "atcsr", "batcs", "batcs-mod")
_CROSS, _CUT, _MUTATE, _PARENT, _THIS, _THAT, _DICE = range(7)  # a generation's random numbers
_BROOD = 3  # two children by crossover and one by mutation


class _Pool(NamedTuple):
    """The population, with room after it for a generation's children."""

    genes: Ints
    counts: Ints  # of the jobs on each machine
    totals: Floats
    ranking: Ints  # the members, best first
    taken: Ints  # room for a crossover to work in


@cache
def warm_up() -> None:
    shop = sample_shop()
    search(Run(shop, shop.objective, parameters={"population": 2, "generations": 1, "crossover": 1, "mutation": 1}))


def search(run: Run) -> Outcome:
    shop, line = run.shop, need_line(run.shop)
    jobs, weights, size = job_table(shop), weight_table(shop, run.objective), int(run.parameters["population"])
    widths = len(shop.jobs), len(shop.machines)
    genes, counts = (np.zeros((size + _BROOD, width), np.int64) for width in widths)
    totals = np.zeros((size + _BROOD, len(MEASURES)))
    pool = _Pool(genes, counts, totals, np.arange(size), np.zeros(len(shop.jobs), np.int64))
    members = 0
    for rule in SEEDING_RULES:
        sequences = rule_plan(shop, rule).sequences
        genes[size], counts[size] = [job for each in sequences for job in each], [len(each) for each in sequences]
        members = _admit(line, jobs, weights, pool, members, size)

    random, left = np.random.default_rng(run.seed), int(run.parameters["generations"])
    chances = float(run.parameters["crossover"]), float(run.parameters["mutation"])
    for amount in slices(run, left, first=20):
        members = _breed(line, jobs, weights, pool, members, *chances, random.random((amount, _DICE)))
        left -= amount
    best = pool.ranking[0]
    plan = line_plan(shop, genes[best], np.repeat(np.arange(len(shop.machines)), counts[best]))
    return Outcome(plan, notes=(CUT_SHORT,) if left else ())


@hot
def _breed(
    line: Line,
    jobs: Floats,
    weights: Floats,
    pool: _Pool,
    members: int,
    crossover: float,
    mutation: float,
    dice: Floats,
) -> int:
    """One generation for each row of dice. Returns the size of the population."""
    count, child = len(jobs), len(pool.ranking)
    for roll in dice:
        best, second = pool.ranking[0], pool.ranking[1]
        crosses, mutates = roll[_CROSS] < crossover and count > 2, roll[_MUTATE] < mutation and count > 1
        if crosses:
            point = 2 + int(roll[_CUT] * (count - 2))  # from 2 to n - 1; the genes before it are kept
            _cross(pool, best, second, point - 1, child)
            _cross(pool, second, best, point - 1, child + 1)
        if mutates:
            parent = best if roll[_PARENT] < 0.5 else second
            _cross(pool, parent, parent, count, child + 2)
            genes, this = pool.genes[child + 2], int(roll[_THIS] * count)
            that = (this + 1 + int(roll[_THAT] * (count - 1))) % count
            genes[this], genes[that] = genes[that], genes[this]
        for born in range(0 if crosses else 2, 3 if mutates else 2):
            members = _admit(line, jobs, weights, pool, members, child + born)
    return members


@inner
def _cross(pool: _Pool, first: int, second: int, kept: int, child: int) -> None:
    """The first parent's head, then the other jobs in the second's order. Each machine keeps the first's count."""
    copy(pool.counts[first], pool.counts[child])
    for place in range(len(pool.taken)):
        pool.genes[child, place] = pool.genes[first, place]
        pool.taken[pool.genes[first, place]] = place < kept
    for job in pool.genes[second]:
        if not pool.taken[job]:
            pool.genes[child, kept] = job
            kept += 1


@hot
def _admit(line: Line, jobs: Floats, weights: Floats, pool: _Pool, members: int, child: int) -> int:
    """Take a child in while there is room, and after that in place of the worst member if it is better."""
    if not score(line, jobs, pool.genes[child], pool.counts[child], pool.totals[child]):
        return members
    place = min(members, len(pool.ranking) - 1)
    home = pool.ranking[place]
    if place < members and not beats(weights, pool.totals[child], pool.totals[home]):
        return members
    copy(pool.genes[child], pool.genes[home])
    copy(pool.counts[child], pool.counts[home])
    copy(pool.totals[child], pool.totals[home])
    members = place + 1
    while place > 0 and beats(weights, pool.totals[home], pool.totals[pool.ranking[place - 1]]):
        pool.ranking[place] = pool.ranking[place - 1]
        place -= 1
    pool.ranking[place] = home
    return members
