"""What a method returns."""

from dataclasses import dataclass
from typing import Any, Literal

from planner.schedule.schedule import Schedule
from planner.shop.model import NONE
from planner.shop.objective import Objective

BY_HAND = "by-hand"  # in place of a method's name, for a plan that was dragged or re-timed

Status = Literal["optimal", "feasible"]


@dataclass(frozen=True, eq=False)
class Result:
    method: str
    title: str  # the method in shop words
    schedule: Schedule
    objective: Objective
    status: Status = "feasible"
    bound: float | None = None  # a proved lower bound on the first rank
    seconds: float = 0.0
    notes: tuple[str, ...] = ()  # sentences for the user, such as the pins that were overtaken
    moves: int = 0  # how many changes a search tried

    @property
    def values(self) -> tuple[float, ...]:
        """The objective, one entry for each rank."""
        return self.objective.values(self.schedule.measures)

    def to_json(self) -> dict[str, Any]:
        """The object that `planner solve --json` prints."""
        plan, shop = self.schedule, self.schedule.shop
        columns = (plan.machine, plan.worker, plan.setup_start, plan.start, plan.end)
        rows = zip(plan.order.tolist(), *(column[plan.order].tolist() for column in columns), strict=True)
        return {
            "method": self.method,
            "status": self.status,
            "objective": list(self.values),
            "bound": self.bound,
            "seconds": round(self.seconds, 4),
            "measures": dict(plan.measures),
            "operations": [
                {
                    "job": shop.jobs[shop.steps[step].job].name,
                    "step": shop.steps[step].name,
                    "machine": shop.machines[machine].name,
                    "worker": None if worker == NONE else shop.workers[worker].name,
                    "setup_start": setup_start / shop.unit,
                    "start": start / shop.unit,
                    "end": end / shop.unit,
                }
                for step, machine, worker, setup_start, start, end in rows
            ],
            "notes": list(self.notes),
        }
