"""The board before any free step is laid: finished work where it was, begun work going on."""

import math

import numpy as np

from planner.shop.model import NONE, Begun, Shop
from planner.solve.arrays import RESOURCE, SLOT, Array, Arrays, Board
from planner.solve.packing import tool_resources


def starting_board(shop: Shop, arrays: Arrays) -> tuple[Board, Array]:
    """Also returns, by step, the workers of the begun steps."""
    machines, tools = len(shop.machines), tool_resources(shop)
    board = Board(np.zeros(len(shop.steps), SLOT), np.zeros(tools[-1], RESOURCE))
    slots, free = board.slots, board.resources["free"]
    free[:] = shop.now
    board.resources["last"][:machines] = np.arange(len(arrays.modes) - machines, len(arrays.modes))
    workers = np.full(len(shop.steps), NONE)
    # Where two begun steps claim one machine or worker, what is left of the later one waits.
    for step, begun in sorted(shop.progress.items(), key=lambda item: (item[1].finished is None, item[1].started)):
        worker = workers[step] = _worker(shop, step, begun, free[machines:])
        option = shop.option(step, begun.machine, worker)
        assert option is not None
        attended = worker != NONE and shop.operator(option, begun.machine) == "run"
        hours, run = shop.hours(begun.machine, worker if attended else NONE), shop.run_time(option, begun.machine)
        held = [begun.machine, machines + worker] if attended else [begun.machine]
        if option.tool != NONE:
            held.append(tools[option.tool] + int(free[tools[option.tool] : tools[option.tool + 1]].argmin()))
        wait, ahead = shop.steps[step].wait, float(arrays.steps["ahead"][step])
        lot = hours.advance(begun.started, math.ceil(ahead * run))
        end = begun.finished
        if end is None:
            resumes = max(begun.started, int(free[held].max()))
            end = hours.advance(resumes, round((1 - begun.done) * run))
            if begun.done < ahead:
                lot = max(lot, hours.advance(resumes, math.ceil((ahead - begun.done) * run)))
        free[held] = np.maximum(free[held], end)
        mode = int(arrays.steps["mode_lo"][step])
        sent = min(lot, end) if ahead else end
        slots[step] = begun.started, begun.started, end, 0, sent + wait, end + wait, 0, mode, 0, NONE, 0
    for step in sorted(shop.progress, key=lambda step: (slots["end"][step], slots["start"][step], step)):
        board.resources["last"][shop.progress[step].machine] = slots["mode"][step]
    return board, workers


def _worker(shop: Shop, step: int, begun: Begun, free: Array) -> int:
    """Who is named; else, for work that goes on and needs someone, whoever can and is free first."""
    option = shop.option(step, begun.machine, begun.worker)
    assert option is not None
    if begun.worker != NONE or (option.worker == NONE and begun.finished is not None):
        return begun.worker
    if option.worker != NONE or shop.operator(option, begun.machine) != "run":
        return option.worker
    able = [w for w in shop.crew(option, begun.machine) if shop.option(step, begun.machine, w) is option]
    return min(able, key=lambda w: shop.hours(begun.machine, w).next_open(int(free[w])), default=NONE)
