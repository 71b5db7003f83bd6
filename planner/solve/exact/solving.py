"""Running CP-SAT so that Stop works, and turning what it finds into a schedule."""

from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress
from math import ceil
from typing import Any, NamedTuple

import numpy as np
from ortools.sat.python import cp_model

from planner.schedule.checker import faults
from planner.schedule.schedule import Schedule
from planner.shop.model import NONE
from planner.shop.problems import Refusal
from planner.solve.exact.clocks import Var
from planner.solve.exact.model import ShopModel
from planner.solve.run import Run
from planner.solve.timing import Decisions, time_plan

_WORKERS = 2


class Answer(NamedTuple):
    proved: bool  # the search has ended: nothing is below `least`
    least: int | None  # a lower bound on the expression; None where no plan fits the model
    plans: list[Schedule]  # checked versions of the best solution, the tidiest first


def minimise(model: ShopModel, expression: Var, run: Run) -> Answer:
    """Search until it is proved or the run is over. The expression must not be able to go negative."""
    model.cp.minimize(expression)
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = max(0.001, run.time_limit - run.seconds)
    solver.parameters.random_seed = run.seed % 2**31
    solver.parameters.catch_sigint_signal = False
    solver.parameters.absolute_gap_limit = 0
    # The optimiser has done the local search, so both cores go to proving: one with bounds, one at speed.
    solver.parameters.num_workers = solver.parameters.num_full_subsolvers = _WORKERS
    solver.parameters.subsolvers.extend(["max_lp", "no_lp"])
    with ThreadPoolExecutor(1) as pool:
        search = pool.submit(solver.solve, model.cp)
        try:
            while wait([search], 0.05).not_done and not run.over():
                run.report("Proving")
        finally:
            while not search.done():  # a stop that comes before the search has begun is lost
                solver.stop_search()
                wait([search], 0.01)
    status = search.result()
    if status in (cp_model.INFEASIBLE, cp_model.MODEL_INVALID):
        return Answer(status == cp_model.INFEASIBLE, None, [])
    plans = _plans(model, solver) if status != cp_model.UNKNOWN else []
    if status == cp_model.OPTIMAL:
        return Answer(True, solver.value(expression), plans)
    return Answer(False, max(0, ceil(solver.best_objective_bound - 1e-6)), plans)


def _plans(model: ShopModel, solver: Any) -> list[Schedule]:
    """The solution with needless waits taken out by the timing, and as CP-SAT timed it."""
    shop, known = model.shop, model.facts.known
    machine, worker = known.machine.copy(), known.worker.copy()
    columns = {name: getattr(known, name).copy() for name in ("setup_start", "start", "end", "setup")}
    hold = np.zeros_like(machine)
    for step, times in model.times.items():
        mode = next(mode for mode, chosen in times.chosen if solver.value(chosen))
        machine[step], worker[step] = mode.machine, mode.worker
        for name, column in columns.items():
            column[step] = solver.value(getattr(times, name)) * model.grain
        job = shop.jobs[shop.steps[step].job]
        if model.idles and job.earliness_weight and job.due is not None and step == job.steps[-1]:
            hold[step] = columns["start"][step]
    place = np.zeros_like(machine)  # on its machine, which settles ties between steps that take no time
    following = {key[:2]: key[2] for key, arcs in model.arcs.items() if any(map(solver.value, arcs))}
    for line in range(len(shop.machines)):
        step, count = NONE, 0
        while (step := following.get((line, step), NONE)) != NONE:
            place[step] = count = count + 1
    order = np.lexsort((place, columns["end"], columns["start"]))
    plans = [Schedule(shop, machine, worker, order=order, **columns)]
    with suppress(Refusal):
        plans.insert(0, time_plan(shop, Decisions(order, machine, worker, hold)))
    return [plan for plan in plans if not faults(plan)]
