"""A schedule and its measures."""

from dataclasses import dataclass
from functools import cached_property
from math import fsum

import numpy as np
from numpy.typing import NDArray

from planner.shop.model import Option, Shop

Ints = NDArray[np.int64]


@dataclass(frozen=True, eq=False)
class Schedule:
    """Where and when each step runs. The arrays go by step, as `shop.steps` does, and are never changed."""

    shop: Shop
    machine: Ints
    worker: Ints  # NONE where nobody is needed
    setup_start: Ints
    start: Ints  # of the run
    end: Ints
    setup: Ints  # seconds of setup work, without pauses
    order: Ints  # the steps by start; this also settles the order of steps that take no time

    def option(self, step: int) -> Option:
        option = self.shop.option(step, int(self.machine[step]), int(self.worker[step]))
        assert option is not None
        return option

    @cached_property
    def sequences(self) -> list[list[int]]:
        """For each machine, its steps in order."""
        found: list[list[int]] = [[] for _ in self.shop.machines]
        for step, machine in zip(self.order.tolist(), self.machine[self.order].tolist(), strict=True):
            found[machine].append(step)
        return found

    @cached_property
    def job_ends(self) -> list[int]:
        end, steps = self.end.tolist(), self.shop.steps
        return [end[job.steps[-1]] + steps[job.steps[-1]].wait for job in self.shop.jobs]

    @cached_property
    def lateness(self) -> list[int]:
        """For each job, seconds after it is due: negative when early, 0 without a due date."""
        jobs = zip(self.shop.jobs, self.job_ends, strict=True)
        return [0 if job.due is None else end - job.due for job, end in jobs]

    @cached_property
    def measures(self) -> dict[str, float]:
        """Every measure by name, in the workbook's time unit."""
        unit, jobs = self.shop.unit, list(zip(self.shop.jobs, self.lateness, strict=True))
        late = [by for by in self.lateness if by > 0]
        weighted = fsum(job.weight * by for job, by in jobs if by > 0)
        early = fsum(-job.earliness_weight * by for job, by in jobs if by < 0)
        return {
            "tardiness": sum(late) / unit,
            "weighted-tardiness": weighted / unit,
            "late-jobs": len(late),
            "max-tardiness": max(late, default=0) / unit,
            "makespan": max(self.job_ends) / unit,
            "earliness-tardiness": (weighted + early) / unit,
            "flow-time": (sum(self.job_ends) - sum(job.release for job in self.shop.jobs)) / unit,
            "setup-time": int(self.setup.sum()) / unit,
        }

    @cached_property
    def overtaken_pins(self) -> list[int]:
        """The pinned steps that start later than their pins say."""
        return [step for step, pin in self.shop.pins.items() if self.start[step] != pin.start]
