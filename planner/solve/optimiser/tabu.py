"""The search for the makespan of job shops: a small population of plans, crossed and then improved by tabu search."""

from collections.abc import Iterator

import numpy as np

from planner.solve.arrays import Array
from planner.solve.ground import Decisions, Ground
from planner.solve.optimiser.breeding import Member, Raising, breed
from planner.solve.optimiser.chance import make_dice
from planner.solve.optimiser.graph import Graph, improve, load, make_graph
from planner.solve.optimiser.team import SLICE, Stint

_MOST_STEPS = 3000  # beyond this, moving one step at a time is too slow


def suits_graph(ground: Ground) -> bool:
    shop, modes = ground.arrays, ground.arrays.modes[: -ground.machine_count]
    return not (
        len(ground.free_steps) < len(shop.steps)
        or len(shop.steps) > _MOST_STEPS
        or len(shop.calendars.heads) > 1
        or shop.steps["ahead"].any()
        or shop.setups.max() > 0
        or modes["setup"].any()
        or modes["tool_hi"].any()
        or not modes["run"].all()
    )


def tabu_search(stint: Stint) -> Iterator[None]:
    ground, random = stint.team.ground, stint.random
    shop, count = ground.arrays, len(ground.free_steps)
    graph = make_graph(shop, len(ground.board.resources), make_dice(random))
    each = 6e-8 * count + 3e-9 * len(graph.ways)
    iterations = 10 * count
    runs = stint.seconds / (iterations * each)
    size = int(np.clip(0.8 * runs**0.5, 2, 30))

    def founder(first: bool) -> Raising:
        return _improved(stint, graph, *_fresh(stint, graph, first), iterations, each)

    def child(mother: Member, father: Member) -> Raising:
        return _improved(stint, graph, *_crossed(stint, mother, father), iterations, each)

    def difference(one: Member, other: Member) -> float:
        moved = np.abs(one.start - other.start) > 0.15 * one.cost[0]
        return float((moved | (graph.ways["machine"][one.choice] != graph.ways["machine"][other.choice])).mean())

    return breed(stint, size, founder, child, difference)


def _fresh(stint: Stint, graph: Graph, from_best: bool) -> tuple[Array, Array]:
    """The best plan so far, or else mostly quick ways in a random order."""
    nodes, ways, ground = graph.nodes, graph.ways, stint.team.ground
    step = np.repeat(np.arange(len(nodes)), nodes["way_hi"] - nodes["way_lo"])
    start, keys = stint.best.board.slots["start"], ways["time"] * stint.random.uniform(1, 1.5, len(ways))
    if from_best:
        machine, worker = ground.machines_and_workers(stint.best.board.slots)
        keys = 2 * (ways["machine"] != machine[step]) + (ways["worker"] != worker[step] + ground.machine_count)
    else:
        start = start + (stint.random.uniform(0, start.max(), len(ground.arrays.jobs)))[ground.arrays.steps["job"]]
    return np.lexsort((keys, step))[nodes["way_lo"]], start


def _crossed(stint: Stint, mother: Member, father: Member) -> tuple[Array, Array]:
    """Some jobs as in one parent, the rest as in the other."""
    shop = stint.team.ground.arrays
    hers = (stint.random.random(len(shop.jobs)) < 0.5)[shop.steps["job"]]
    return np.where(hers, mother.choice, father.choice), np.where(hers, mother.start, father.start)


def _improved(stint: Stint, graph: Graph, way: Array, start: Array, iterations: int, each: float) -> Raising:
    ground, state = stint.team.ground, graph.state[0]
    load(ground.arrays, graph, ground.mend(np.argsort(start, kind="stable")), way)
    offered, chunk = stint.best.board.slots["done"].max(), min(iterations, max(1, int(SLICE / each)))
    for _ in range(0, iterations, chunk):
        improve(ground.arrays, graph, chunk)
        stint.moves += chunk
        stint.spend(chunk * each + 1e-4)
        if state["best"] < offered:
            offered, ways = state["best"], graph.ways[graph.record[0]]
            worker = np.where(ways["worker"] < 0, -1, ways["worker"] - ground.machine_count)
            stint.offer(Decisions(np.argsort(graph.record[1], kind="stable"), ways["machine"], worker, 0 * worker))
        yield
    return Member((state["best"], state["best_work"]), *graph.record.copy())
