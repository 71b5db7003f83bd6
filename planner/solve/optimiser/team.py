"""Two threads, one clock and the best plan so far. Searches are generators that yield after each short slice."""

import threading
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor, wait
from typing import NamedTuple, TypeVar

import numpy as np

from planner.schedule.schedule import Schedule
from planner.solve.arrays import Array, Board
from planner.solve.ground import Decisions
from planner.solve.optimiser.bounds import lower_bounds
from planner.solve.optimiser.goal import Goal, make_goal, rank_weights, score
from planner.solve.run import Run
from planner.solve.timing import checked, ground_of

THREADS = 2
SLICE = 0.008  # seconds of work between looks at the clock
_POLL = 0.02

Item = TypeVar("Item")
Value = TypeVar("Value")


class Found(NamedTuple):
    values: tuple[float, ...]  # as Goal.values
    board: Board
    order: Array


class Stint:
    """One thread's turn at one search, from the team's best plan."""

    def __init__(self, team: "Team", thread: int, seconds: float, level: int) -> None:
        self.team, self.thread, self.seconds, self.level = team, thread, seconds, level
        self.random = np.random.default_rng(team.random.integers(2**63))
        self.best, self.bounds = team.best, team.bounds.copy()
        self.moves = 0
        self._began, self._work = team.run.seconds, 0.0

    @property
    def fraction(self) -> float:
        """How much of the stint is over. With a work budget that goes by the work counted, not by the clock."""
        return (self.team.run.seconds - self._began if self.team.run.work is None else self._work) / self.seconds

    def goal(self) -> Goal:
        goal = self.team.goal(self.level)
        goal.best[:] = self.best.values
        return goal

    def guide(self, seconds: float) -> Array:
        """For an anneal of this length. With many to come, how firmly the earlier ranks hold varies between them,
        for the way to a better tie may lead through worse plans.
        """
        firmness = 10 ** self.random.uniform(0, 3) if seconds < self.seconds / 4 else 1e3
        return make_goal(self.team.ground.arrays, self.team.ranks, self.level, firmness).guide

    def spend(self, seconds: float) -> None:
        self._work += seconds

    def offer(self, decisions: Decisions) -> None:
        """Searches hand in decisions; the one timing routine says what they are worth."""
        self.offer_board(*self.team.ground.lay(decisions))

    def offer_board(self, board: Board, order: Array) -> None:
        found = self.team.judged(board, order)
        if is_better(found.values, self.best.values):
            self.best = found


Search = Callable[[Stint], Iterator[None]]


def is_better(values: Iterable[float], than: Iterable[float]) -> bool:
    for value, other in zip(values, than, strict=True):
        if abs(value - other) > 1e-12 * abs(value):
            return value < other
    return False


class Team:
    def __init__(self, run: Run, first: Schedule) -> None:
        self.run, self.ground = run, ground_of(run.shop)
        self.ranks = rank_weights(run.objective, run.shop.unit)
        self.random = np.random.default_rng(run.seed)
        self.moves = 0
        self.best = self._shown = Found(
            (0.0, *self.ranks @ seconds_of(first)), *self.ground.lay(Decisions.exactly(first))
        )
        before = run.seconds
        self._plan = checked(first)
        self._checking = run.seconds - before  # also what finishing will take
        self._final = run.stopped()  # Stop came during the last check, and is not to wait for a second one
        run.report(best=first)
        self._next_plan = self._next_report = 0.0
        self.bounds = np.zeros(len(self.ranks)) if self._final else self.ranks @ lower_bounds(run.shop, self.ground)
        self._limit, self._work = run.time_limit if run.work is None else run.work, 0.0
        self._ending = threading.Event()
        self._pool = ThreadPoolExecutor(THREADS, "optimiser")

    @property
    def left(self) -> float:
        """Seconds, or their worth in work."""
        if self.run.work is not None:
            return self._limit - self._work
        return self._limit - self.run.seconds - 1.3 * self._checking - min(_POLL, 0.02 * self._limit)

    @property
    def done(self) -> bool:
        return self._final or self.run.stopped() or self.left <= 0 or self.settled() == len(self.ranks)

    def settled(self, stint: Stint | None = None) -> int:
        """How many of the leading ranks are at their bounds."""
        best, bounds = (stint.best, stint.bounds) if stint else (self.best, self.bounds)
        above = np.array(best.values[1:]) > bounds + 1e-12 * np.abs(bounds)
        return int(above.argmax()) if above.any() else len(above)

    def goal(self, level: int = 0) -> Goal:
        return make_goal(self.ground.arrays, self.ranks, level)

    def judged(self, board: Board, order: Array) -> Found:
        goal = self.goal()
        score(self.ground.arrays, board, goal)
        return Found(tuple(goal.values.tolist()), board, order)

    def offer(self, found: Found) -> None:
        if is_better(found.values, self.best.values):
            self.best = found

    def each(self, function: Callable[[Item], Value], items: Iterable[Item], work: float) -> list[Value]:
        """The function's values, from both threads; only those that are ready if the run ends first."""
        futures = [self._pool.submit(function, item) for item in items]
        self._wait(futures, lambda: self.best, lambda: self.done)
        self._work += work / THREADS
        return [future.result() for future in futures if not future.cancel() and future.done()]

    def search(self, searches: Iterable[Search], seconds: float, level: int) -> None:
        """Run a search on each thread, until the time is up or the rank at `level` has met its bound."""
        stints = [Stint(self, thread, max(seconds, 1e-6), level) for thread in range(THREADS)]
        self._ending.clear()
        futures = [self._pool.submit(self._work_through, *pair) for pair in zip(searches, stints, strict=True)]
        try:
            self._wait(futures, lambda: min((stint.best for stint in stints), key=lambda f: f.values), self.run.stopped)
        finally:
            self._ending.set()
        for future, stint in zip(futures, stints, strict=True):
            future.result()
            self.offer(stint.best)
            self.moves, self.bounds = self.moves + stint.moves, np.maximum(self.bounds, stint.bounds)
        self._work += seconds * max(stint.fraction for stint in stints)

    def finish(self) -> Schedule:
        self._pool.shutdown(wait=False, cancel_futures=True)
        self.best = self._shown if self._final else self.best
        return self._schedule(self.best)

    def _work_through(self, search: Search, stint: Stint) -> None:
        for _ in search(stint):
            met = self.settled(stint) > stint.level
            if met and self.run.work is None:  # under a budget the threads must not depend on each other's speed
                self._ending.set()
            if met or stint.fraction >= 1 or self._ending.is_set():
                break

    def _wait(self, futures: list[Future], best: Callable[[], Found], over: Callable[[], bool]) -> None:
        while True:
            waiting = wait(futures, _POLL).not_done
            if over():
                return
            if self.run.on_progress and self.run.seconds >= self._next_report:
                self._report(best())
            if self._final or not waiting:
                return

    def _report(self, best: Found) -> None:
        self._next_report = self.run.seconds + 0.1
        # Checking a large plan takes a while, which is kept to a small share of the time.
        fresh = best is not self._shown and self.run.seconds >= self._next_plan and self.left > self._checking
        self.run.report(best=self._schedule(best) if fresh else None)
        if fresh:
            self._next_plan = self.run.seconds + 20 * self._checking

    def _schedule(self, found: Found) -> Schedule:
        if found is not self._shown:
            self._shown, self._plan = found, checked(self.ground.schedule(self.run.shop, found.board, found.order))
            self._final = self.run.stopped()
        return self._plan


def seconds_of(plan: Schedule) -> Array:
    """Its measures as a `Goal` counts them."""
    return np.array([value * (1 if name == "late-jobs" else plan.shop.unit) for name, value in plan.measures.items()])
