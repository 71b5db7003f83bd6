"""The genetic algorithm of Paksi and Ma'ruf. A chromosome has a machine and a worker for every step."""

from functools import cache

import numpy as np

from planner.schedule.schedule import Ints
from planner.shop.model import NONE
from planner.shop.objective import MEASURES
from planner.solve.arrays import ANY, FREE, Arrays, Board
from planner.solve.jit import hot, inner
from planner.solve.papers.driving import CUT_SHORT, slices
from planner.solve.papers.scoring import SETUP, Floats, copy, job_table, tally, weight_table
from planner.solve.pins import deadlines
from planner.solve.placing import place_all
from planner.solve.retime import keeping_pins
from planner.solve.run import Outcome, Run
from planner.solve.timing import Decisions, ground_of
from planner.solve.warming import sample_shop

_MACHINE, _WORKER = range(2)  # the layers; a worker goes by its number among the resources


@cache
def warm_up() -> None:
    shop = sample_shop()
    # With no time limit, or slow compiling would end the run before it has reached every kernel.
    search(Run(shop, shop.objective, np.inf, parameters={"population": 4, "crossover": 0.7, "patience": 1}))


def search(run: Run) -> Outcome:
    shop, ground, random = run.shop, ground_of(run.shop), np.random.default_rng(run.seed)
    arrays, size, count = ground.arrays, int(run.parameters["population"]), len(shop.steps)
    jobs, weights = job_table(shop), weight_table(shop, run.objective)
    # Job by job in due-date order; only what a pin waits for goes before that.
    order = ground.mend(np.lexsort((arrays.jobs["due"][arrays.steps["job"]], deadlines(ground))))
    board, no_hold = ground.board.copy(), np.zeros(count, np.int64)
    crossed = round(run.parameters["crossover"] * (size - 1)) // 2 * 2
    genes, children = (np.zeros((size, 2, count), np.int64) for _ in range(2))
    totals = np.zeros((size, len(MEASURES)))

    best: tuple[float, ...] = (np.inf,)
    elite, scored, stale, is_first = genes[0], 0, 0, True
    for amount in slices(run, np.inf, most=size):
        until = min(size, scored + amount)
        if is_first:
            _randomise(arrays, genes[scored:until], random.random((until - scored, count, 2)))
        _decode(arrays, ground.board, board, jobs, order, no_hold, genes[scored:until], totals[scored:until])
        values, scored = np.round(totals[:until] @ weights.T / shop.unit, 9), until % size
        fittest = np.lexsort(values.T[::-1])[0]
        if tuple(values[fittest]) < best:
            best, elite, stale = tuple(values[fittest]), genes[fittest].copy(), -1
        if scored == 0:
            stale, is_first = stale + 1, False
            if stale >= run.parameters["patience"]:
                break
            slots = np.cumsum(1 / (1 + np.maximum(values[:, 0], 0)))
            parents = np.searchsorted(slots, slots[-1] * random.random(size))
            parents[0] = fittest
            _breed(arrays, genes, parents, crossed, random.random((size, 3)), children)
            genes, children = children, genes
    workers = np.where(elite[_WORKER] == ANY, NONE, elite[_WORKER] - len(shop.machines))
    everyone = np.concatenate([order, np.flatnonzero(arrays.steps["state"] != FREE)])
    plan = keeping_pins(shop, Decisions(everyone, elite[_MACHINE], workers, no_hold))
    return Outcome(plan, notes=() if stale >= run.parameters["patience"] else (CUT_SHORT,))


@inner
def _assign(shop: Arrays, genes: Ints, step: int, for_machine: float, for_worker: float) -> None:
    """Give a step one of its machines, and one of the workers who can run that."""
    lo, hi = shop.steps[step].mode_lo, shop.steps[step].mode_hi
    mode = shop.modes[lo + int(for_machine * (hi - lo))]
    genes[_MACHINE, step] = mode.machine
    genes[_WORKER, step] = shop.crews[mode.crew_lo + int(for_worker * (mode.crew_hi - mode.crew_lo))].resource


@hot
def _randomise(shop: Arrays, genes: Ints, dice: Floats) -> None:
    for member in range(len(genes)):
        for step in range(len(shop.steps)):
            _assign(shop, genes[member], step, dice[member, step, 0], dice[member, step, 1])


@hot
def _decode(
    shop: Arrays, empty: Board, board: Board, jobs: Floats, order: Ints, hold: Ints, genes: Ints, totals: Floats
) -> None:
    """Each member's measures. Every step goes after all that its machine and worker have so far."""
    for member in range(len(genes)):
        copy(empty.slots, board.slots)
        copy(empty.resources, board.resources)
        place_all(shop, board, order, genes[member, _MACHINE], genes[member, _WORKER], hold)
        own = totals[member]
        for measure in range(len(own)):
            own[measure] = 0
        for job in range(len(jobs)):
            tally(own, jobs, job, board.slots[shop.jobs[job].last].end)
        for step in range(len(board.slots)):
            own[SETUP] += board.slots[step].setup


@hot
def _breed(shop: Arrays, genes: Ints, parents: Ints, crossed: int, dice: Floats, children: Ints) -> None:
    """The elite first, then `crossed` children of pairs; each of the rest has one gene changed."""
    count = len(shop.steps)
    for child in range(len(parents)):
        for layer in range(2):
            copy(genes[parents[child], layer], children[child, layer])
    for child in range(1, 1 + crossed, 2):
        one, other = int(dice[child, 0] * count), int(dice[child, 1] * count)
        for layer in range(2):
            for step in range(min(one, other), max(one, other) + 1):
                children[child, layer, step] = genes[parents[child + 1], layer, step]
                children[child + 1, layer, step] = genes[parents[child], layer, step]
    for child in range(1 + crossed, len(parents)):
        _assign(shop, children[child], int(dice[child, 0] * count), dice[child, 1], dice[child, 2])
