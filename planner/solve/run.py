"""What a method is given and what it gives back."""

import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from planner.schedule.schedule import Schedule
from planner.shop.model import Shop
from planner.shop.objective import Objective
from planner.shop.parameter import Parameter


@dataclass(frozen=True)
class Progress:
    activity: str  # in shop words: "Preparing the optimiser", "Searching"
    fraction: float  # of the time limit
    seconds: float
    best: Schedule | None = None  # a checked plan, given where it is new


@dataclass
class Run:
    shop: Shop
    objective: Objective
    time_limit: float = 10.0
    seed: int = 0
    parameters: Mapping[str, float] = field(default_factory=dict)  # all of the method's, defaults filled in
    start: Schedule | None = None  # a plan of this shop to go on from
    work: float | None = None  # a budget in place of the time limit, which makes the search repeatable
    on_progress: Callable[[Progress], None] | None = None
    stop: Callable[[], bool] | None = None
    began: float = field(default_factory=time.perf_counter)

    @property
    def seconds(self) -> float:
        return time.perf_counter() - self.began

    def stopped(self) -> bool:
        return self.stop is not None and self.stop()

    def over(self) -> bool:
        """Whether the time is up or Stop was pressed."""
        return self.stopped() or self.seconds >= self.time_limit

    def report(self, activity: str = "Searching", best: Schedule | None = None) -> None:
        if self.on_progress:
            self.on_progress(Progress(activity, min(1.0, self.seconds / self.time_limit), self.seconds, best))


@dataclass(frozen=True)
class Outcome:
    schedule: Schedule
    optimal: bool = False  # proved, for every rank
    bound: float | None = None  # on the first rank, in the workbook's unit
    notes: tuple[str, ...] = ()
    moves: int = 0


def _always(shop: Shop, objective: Objective) -> None:
    return None


@dataclass(frozen=True)
class Method:
    name: str
    title: str
    description: str
    source: str
    # "module:function" of a function Run -> Outcome, imported on first use so that listing the methods is quick.
    # A function `warm_up()` in that module, if there is one, compiles its kernels before the clock starts.
    entry: str
    parameters: tuple[Parameter, ...] = ()
    unfit: Callable[[Shop, Objective], str | None] = _always  # one sentence on why it does not apply
