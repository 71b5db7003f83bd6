"""A shop as a PyJobShop model, and its solution as one of our schedules. Only the first rank is modelled."""

import math
from itertools import product

import numpy as np

from planner.schedule.schedule import Schedule
from planner.shop.model import NONE

# PyJobShop multiplies all that concerns a job by the job's weight, so only weighted tardiness gets the real weights.
_OBJECTIVES = {
    "makespan": "weight_makespan",
    "tardiness": "weight_total_tardiness",
    "weighted-tardiness": "weight_total_tardiness",
    "late-jobs": "weight_tardy_jobs",
    "max-tardiness": "weight_max_tardiness",
    "flow-time": "weight_total_flow_time",
    "setup-time": "weight_total_setup_time",
}


class CannotState(Exception):
    """The shop has something that this model lacks."""


class Peer:
    def __init__(self, shop):
        self.shop, self.measure = shop, _measure(shop)
        self.ways = list(_ways(shop))
        self.setups = _setups(shop, self.ways)
        if self.setups and any(worker != NONE for *_, worker in self.ways):
            raise CannotState("setups that hold a worker")  # its setup is a mere gap on the machine
        self._openers = {}  # by machine: a task of no length, from which the first job's setup counts
        times = [time for job in shop.jobs for time in (job.release, job.due or 0)]
        runs = (shop.run_time(option, machine) for _, option, machine, _ in self.ways)
        self.unit = math.gcd(shop.now, *times, *runs, *(s.wait for s in shop.steps), *self.setups.values()) or 1

        from pyjobshop.solvers.ortools import CPModel

        self._model = CPModel(self._problem())
        if not shop.setup_before_arrival:
            self._hold_setups_back()

    def solve(self, time_limit, threads, seed):
        """The schedule, or None if it finds none in time."""
        found = self._model.solve(time_limit, num_workers=threads, random_seed=seed).best.tasks
        if not found:
            return None
        shop, tasks = self.shop, found[: len(self.shop.steps)]
        machine, worker = np.array([self.ways[task.mode][2:] for task in tasks], np.int64).T
        start, end = np.array([(task.start, task.end) for task in tasks], np.int64).T * self.unit
        order, setup, last = np.lexsort((end, start)), np.zeros_like(start), {}
        for step in order.tolist():
            setup[step] = self.setups.get((machine[step], last.get(machine[step], NONE), step), 0)
            last[machine[step]] = step
        return Schedule(shop, machine, worker, start - setup, start, end, setup, order)

    def _problem(self):
        from pyjobshop import MAX_VALUE, Model

        shop, unit, model = self.shop, self.unit, Model()
        machines = [model.add_machine() for _ in shop.machines]
        workers = [model.add_machine() for _ in shop.workers]
        tasks = []
        for job in shop.jobs:
            weight = int(job.weight) if self.measure == "weighted-tardiness" else 1
            due = MAX_VALUE if job.due is None else job.due // unit
            own = model.add_job(weight, max(job.release, 0) // unit, due_date=due)
            tasks += [model.add_task(own, earliest_start=shop.now // unit) for _ in job.steps]
        for step, option, machine, worker in self.ways:
            held = worker != NONE and shop.operator(option, machine) == "run"
            resources = [machines[machine], workers[worker]] if held else [machines[machine]]
            model.add_mode(tasks[step], resources, shop.run_time(option, machine) // unit)
        for step, task in enumerate(tasks):
            for before in shop.predecessors(step):
                model.add_end_before_start(tasks[before], task, shop.steps[before].wait // unit)
        for machine in sorted({machine for machine, before, _ in self.setups if before == NONE}):
            self._openers[machine] = len(tasks)
            tasks.append(model.add_task(earliest_start=shop.now // unit, latest_start=shop.now // unit))
            model.add_mode(tasks[-1], machines[machine], 0)
        for (machine, before, step), seconds in self.setups.items():
            first = tasks[self._openers[machine] if before == NONE else before]
            model.add_setup_time(machines[machine], first, tasks[step], seconds // unit)
        model.set_objective(**{_OBJECTIVES[self.measure]: 1})
        return model.data()

    def _hold_setups_back(self):
        """PyJobShop lets a setup begin before the work is there, so this is added to its CP-SAT model."""
        shop, unit, variables = self.shop, self.unit, self._model.variables
        tasks, sequences = variables.task_vars, variables.sequence_vars
        for (machine, before, step), seconds in self.setups.items():
            arc = sequences[machine].arcs[self._openers[machine] if before == NONE else before, step]
            release = shop.jobs[shop.steps[step].job].release
            arrivals = [tasks[other].end + shop.steps[other].wait // unit for other in shop.predecessors(step)]
            for arrival in arrivals + [release // unit] * (release > shop.now):
                self._model.model.add(tasks[step].start >= arrival + seconds // unit).only_enforce_if(arc)


def _measure(shop):
    (_, measure), *others = shop.objective.ranks[0]
    for found, what in (
        (others or measure not in _OBJECTIVES, "this objective"),
        (measure == "weighted-tardiness" and any(job.weight % 1 for job in shop.jobs), "fractional weights"),
        (not all(r.calendar.always_open for r in shop.machines + shop.workers), "shifts"),
        (shop.pins or shop.progress, "pinned or begun work"),
        (shop.tools, "tools"),
        (any(step.ahead for step in shop.steps), "sending ahead"),
        (any(shop.steps[job.steps[-1]].wait for job in shop.jobs), "a wait after the last step"),
    ):
        if found:
            raise CannotState(what)
    return measure


def _ways(shop):
    for index, step in enumerate(shop.steps):
        for option in step.options:
            for machine in option.machines:
                for worker in shop.crew(option, machine):
                    if shop.option(index, machine, worker) is option:
                        yield index, option, machine, worker


def _setups(shop, ways):
    """By machine, step before (NONE for the machine's first) and step: the setups that are not 0."""
    if not (shop.default_setup or any(shop.setups) or any(option.setup for _, option, _, _ in ways)):
        return {}
    on_machine, found = [{} for _ in shop.machines], {}
    for step, option, machine, _ in ways:
        on_machine[machine][step] = option
    for machine, options in enumerate(on_machine):
        for before, (step, option) in product([None, *options.items()], options.items()):
            seconds = shop.setup_time(machine, before, step, option)
            if seconds and (before is None or before[0] != step):
                found[machine, NONE if before is None else before[0], step] = seconds
    return found
