"""Tabu search for the makespan of a job shop, on the graph of who follows whom on each machine and worker.

It suits shops without shifts, setups, tools or pins. A move takes a step of a longest path and puts it wherever
the path through it would be shortest, estimated from the heads and tails of its new neighbours.
"""

from dataclasses import dataclass

import numpy as np

from planner.shop.calendar import NEVER
from planner.solve.arrays import OPERATOR, Array, Arrays, records
from planner.solve.jit import hot, inline, inner, keep_apart
from planner.solve.optimiser.chance import below, uniform
from planner.solve.pack import Pack

# A way is a machine with a worker, or with -1. A node's `end` and `tail` both include its own time.
_WAY = records("time machine worker")
_NODE = records("time end tail way way_lo way_hi tabu missing")
_STATE = records("iteration makespan work best best_work")
_THRIFT = 0.5  # how much a second less of work counts against a second less of path

Place = tuple[float, int, int]  # what it is worth, and the positions on the machine and the worker


@dataclass(frozen=True, eq=False)
class Graph(Pack):
    ways: Array
    nodes: Array  # by step
    queues: Array  # [resource, position]: the steps in order
    lengths: Array  # by resource
    at: Array  # [step, 0 machine or 1 worker]
    order: Array  # the steps, each after all that it waits for
    path: Array
    saved: Array  # room for the ends and tails that an estimate changes
    state: Array
    record: Array  # [0 way or 1 start, step]
    dice: Array
    noise: float  # breaks ties between moves


def make_graph(shop: Arrays, resources: int, dice: Array) -> Graph:
    count, modes = len(shop.steps), shop.modes[: shop.steps["mode_hi"][-1]]
    sizes = np.where(modes["operator"] == OPERATOR, modes["crew_hi"] - modes["crew_lo"], 1)
    mode = np.repeat(np.arange(len(modes)), sizes)
    crew = modes["crew_lo"][mode] + np.arange(len(mode)) - np.repeat(np.cumsum(sizes) - sizes, sizes)
    ways, nodes = np.zeros(len(mode), _WAY), np.zeros(count, _NODE)
    ways["time"], ways["machine"] = modes["run"][mode], modes["machine"][mode]
    ways["worker"] = np.where(modes["operator"][mode] == OPERATOR, shop.crews["resource"][crew], -1)
    nodes["way_lo"], nodes["way_hi"] = (np.searchsorted(mode, shop.steps[bound]) for bound in ("mode_lo", "mode_hi"))
    ways = ways[np.lexsort((ways["time"], np.repeat(np.arange(count), nodes["way_hi"] - nodes["way_lo"])))]
    shapes = (resources, count + 1), resources, (count, 2), count, (2 * count, 3)
    queues, lengths, at, order, saved = (np.zeros(shape, np.int64) for shape in shapes)
    state, record = np.zeros(1, _STATE), np.zeros((2, count), np.int64)
    noise = 0.9 * float(np.gcd.reduce(ways["time"]))
    return Graph(ways, nodes, queues, lengths, at, order, order.copy(), saved, state, record, dice, noise)


@inline
def _resource(graph: Graph, step: int, side: int) -> int:
    way = graph.ways[graph.nodes[step].way]
    return way.worker if side else way.machine


@inline
def _neighbour(graph: Graph, step: int, side: int, by: int) -> int:
    resource, at = _resource(graph, step, side), graph.at[step, side] + by
    return graph.queues[resource, at] if resource >= 0 and 0 <= at < graph.lengths[resource] else -1


@inline
def _job_head(shop: Arrays, graph: Graph, step: int) -> int:
    head = shop.steps[step].release
    for link in range(shop.steps[step].before_lo, shop.steps[step].before_hi):
        head = max(head, graph.nodes[shop.links[link]].end + shop.steps[shop.links[link]].wait)
    return head


@inline
def _job_tail(shop: Arrays, graph: Graph, step: int) -> int:
    tail = 0
    for link in range(shop.steps[step].after_lo, shop.steps[step].after_hi):
        tail = max(tail, graph.nodes[shop.links[link]].tail)
    return tail + shop.steps[step].wait


@inline
def _end(shop: Arrays, graph: Graph, step: int) -> int:
    head = _job_head(shop, graph, step)
    for side in range(2):
        other = _neighbour(graph, step, side, -1)
        if other >= 0:
            head = max(head, graph.nodes[other].end)
    return head + graph.nodes[step].time


@inline
def _tail(shop: Arrays, graph: Graph, step: int) -> int:
    tail = _job_tail(shop, graph, step)
    for side in range(2):
        other = _neighbour(graph, step, side, 1)
        if other >= 0:
            tail = max(tail, graph.nodes[other].tail)
    return tail + graph.nodes[step].time


@inline
def _release(graph: Graph, step: int, count: int) -> int:
    graph.nodes[step].missing -= 1
    if graph.nodes[step].missing:
        return count
    graph.order[count] = step
    return count + 1


@inner
def _measure(shop: Arrays, graph: Graph) -> None:
    """All ends and tails, and a record if this is the shortest plan so far."""
    keep_apart()
    nodes, state, count = graph.nodes, graph.state[0], 0
    for step in range(len(nodes)):
        nodes[step].missing = 1 + shop.steps[step].before_hi - shop.steps[step].before_lo
        nodes[step].missing += (graph.at[step, 0] > 0) + (graph.at[step, 1] > 0)
        count = _release(graph, step, count)
    state.makespan = state.work = 0
    for i in range(len(nodes)):
        step = graph.order[i]
        nodes[step].end = _end(shop, graph, step)
        state.makespan = max(state.makespan, nodes[step].end + shop.steps[step].wait)
        state.work += nodes[step].time
        for link in range(shop.steps[step].after_lo, shop.steps[step].after_hi):
            count = _release(graph, shop.links[link], count)
        for side in range(2):
            other = _neighbour(graph, step, side, 1)
            if other >= 0:
                count = _release(graph, other, count)
    for i in range(len(nodes) - 1, -1, -1):
        nodes[graph.order[i]].tail = _tail(shop, graph, graph.order[i])
    if state.makespan < state.best or (state.makespan == state.best and state.work <= state.best_work):
        state.best, state.best_work = state.makespan, state.work
        for i in range(len(nodes)):
            step = graph.order[i]
            graph.record[0, step], graph.record[1, step] = nodes[step].way, nodes[step].end - nodes[step].time


@inner
def _insert(graph: Graph, step: int, way: int, machine_at: int, worker_at: int) -> None:
    keep_apart()
    graph.nodes[step].way, graph.nodes[step].time = way, graph.ways[way].time
    graph.at[step, 1] = 0
    for side in range(1 + (graph.ways[way].worker >= 0)):
        resource, at = _resource(graph, step, side), worker_at if side else machine_at
        for i in range(graph.lengths[resource], at, -1):
            graph.queues[resource, i] = graph.queues[resource, i - 1]
            graph.at[graph.queues[resource, i], side] = i
        graph.queues[resource, at], graph.at[step, side] = step, at
        graph.lengths[resource] += 1


@inner
def _remove(graph: Graph, step: int) -> None:
    keep_apart()
    for side in range(1 + (_resource(graph, step, 1) >= 0)):
        resource = _resource(graph, step, side)
        graph.lengths[resource] -= 1
        for i in range(graph.at[step, side], graph.lengths[resource]):
            graph.queues[resource, i] = graph.queues[resource, i + 1]
            graph.at[graph.queues[resource, i], side] = i


@hot
def load(shop: Arrays, graph: Graph, order: Array, way: Array) -> None:
    """Start afresh from an order in which no step comes before one that it waits for."""
    for resource in range(len(graph.lengths)):
        graph.lengths[resource] = 0
    for i in range(len(order)):
        step = order[i]
        chosen = graph.ways[way[step]]
        _insert(graph, step, way[step], graph.lengths[chosen.machine], graph.lengths[max(0, chosen.worker)])
        graph.nodes[step].tabu = 0
    graph.state[0].best = NEVER
    _measure(shop, graph)


@inner
def _close_up(shop: Arrays, graph: Graph, step: int) -> int:
    """With a step taken out, shorten the ends after it and the tails before it on its own machine and worker."""
    keep_apart()
    saved = 0
    for side in range(1 + (_resource(graph, step, 1) >= 0)):
        resource, at = _resource(graph, step, side), graph.at[step, side]
        for later in range(2):
            for i in range(at if later else at - 1, graph.lengths[resource] if later else -1, 1 if later else -1):
                other = graph.queues[resource, i]
                node = graph.nodes[other]
                end, tail = (_end(shop, graph, other), node.tail) if later else (node.end, _tail(shop, graph, other))
                if end == node.end and tail == node.tail:
                    break
                graph.saved[saved, 0], graph.saved[saved, 1], graph.saved[saved, 2] = other, node.end, node.tail
                node.end, node.tail, saved = end, tail, saved + 1
    return saved


@inline
def _best_place(
    graph: Graph, way: int, head: int, tail: int, latest: int, barred: tuple[int, int], most: float
) -> Place:
    """The shortest path through a step done this way. It walks the machine's and the worker's steps in time."""
    machine, worker, time = graph.ways[way].machine, graph.ways[way].worker, graph.ways[way].time
    nodes, machines, workers = graph.nodes, graph.lengths[machine], graph.lengths[worker] if worker >= 0 else 0
    best, best_i, best_j, i, j = most, -1, 0, 0, 0
    # What ends by `head` costs nothing to follow.
    while i < machines and nodes[graph.queues[machine, i]].end <= head:
        i += 1
    while j < workers and nodes[graph.queues[worker, j]].end <= head:
        j += 1
    while head + time + tail < best:
        on_machine = graph.queues[machine, i] if i < machines else -1
        on_worker = graph.queues[worker, j] if j < workers else -1
        behind = max(
            tail, nodes[on_machine].tail if on_machine >= 0 else 0, nodes[on_worker].tail if on_worker >= 0 else 0
        )
        if head + time + behind < best and (i, j) != barred:
            best, best_i, best_j = float(head + time + behind), i, j
        if behind == tail:
            break
        first = on_machine
        if on_machine < 0 or (on_worker >= 0 and nodes[on_worker].end < nodes[on_machine].end):
            first = on_worker
        # A step that starts before the job's next one can have ended cannot be waiting for it.
        if nodes[first].end - nodes[first].time >= latest or nodes[first].end == latest:
            break
        head, i, j = nodes[first].end, i + (first == on_machine), j + (first == on_worker)
    return best, best_i, best_j


@inner
def _longest_path(shop: Arrays, graph: Graph) -> int:
    """One at random, into `graph.path` from its end. Returns its length."""
    keep_apart()
    nodes, step, seen, count = graph.nodes, -1, 0, 0
    for job in range(len(shop.jobs)):
        last = shop.jobs[job].last
        if nodes[last].end + shop.steps[last].wait == graph.state[0].makespan:
            seen += 1
            step = last if below(graph.dice, seen) == 0 else step
    while step >= 0:
        graph.path[count], count = step, count + 1
        this, start, chosen, seen = shop.steps[step], nodes[step].end - nodes[step].time, -1, 0
        for link in range(this.before_lo - 2, this.before_hi):
            in_job = link >= this.before_lo
            other = shop.links[link] if in_job else _neighbour(graph, step, this.before_lo - 1 - link, -1)
            if other >= 0 and nodes[other].end + shop.steps[other].wait * in_job == start:
                seen += 1
                chosen = other if below(graph.dice, seen) == 0 else chosen
        step = chosen
    return count


@inline
def _latest(shop: Arrays, graph: Graph, step: int) -> int:
    """A step that starts before this time, and does not end at it, cannot be waiting for the given one."""
    this, latest = shop.steps[step], NEVER
    for link in range(this.after_lo, this.after_hi):
        following = graph.nodes[shop.links[link]]
        latest = min(latest, following.end - following.time * (this.after_hi - this.after_lo > 1))
    return latest


@hot
def improve(shop: Arrays, graph: Graph, iterations: int) -> None:
    nodes, state, dice = graph.nodes, graph.state[0], graph.dice
    for _ in range(iterations):
        state.iteration += 1
        best, move, length = np.inf, (-1, 0, 0, 0), _longest_path(shop, graph)
        for p in range(length):
            step = graph.path[p]
            node = nodes[step]
            if node.tabu > state.iteration:
                continue
            home, own_way = (graph.at[step, 0], graph.at[step, 1]), node.way
            head, tail, latest = _job_head(shop, graph, step), _job_tail(shop, graph, step), _latest(shop, graph, step)
            _remove(graph, step)
            saved = _close_up(shop, graph, step)
            for way in range(node.way_lo, node.way_hi):
                extra = _THRIFT * (graph.ways[way].time - node.time)
                if head + graph.ways[way].time + tail + extra >= best:
                    break  # the ways go from quick to slow
                extra += graph.noise * uniform(dice)
                path, i, j = _best_place(
                    graph, way, head, tail, latest, home if way == own_way else (-1, -1), best - extra
                )
                if i >= 0:
                    best, move = path + extra, (step, way, i, j)
            for k in range(saved - 1, -1, -1):
                nodes[graph.saved[k, 0]].end, nodes[graph.saved[k, 0]].tail = graph.saved[k, 1], graph.saved[k, 2]
            _insert(graph, step, own_way, home[0], home[1])
        if move[0] >= 0:
            _remove(graph, move[0])
            _insert(graph, move[0], move[1], move[2], move[3])
            nodes[move[0]].tabu = state.iteration + 2 + below(dice, 1 + length // 2)
            _measure(shop, graph)
