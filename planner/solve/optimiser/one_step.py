"""The search for one-step shops: anneals that exchange blocks of jobs, on a population where time allows."""

import heapq
from collections.abc import Iterator

import numpy as np

from planner.shop.calendar import NEVER
from planner.solve.arrays import ANY, Array
from planner.solve.ground import Decisions
from planner.solve.line import Line
from planner.solve.optimiser.blocks import exchange_blocks, make_exchanges, setups_vary
from planner.solve.optimiser.breeding import Member, Raising, breed
from planner.solve.optimiser.chance import make_dice
from planner.solve.optimiser.cooling import cool
from planner.solve.optimiser.goal import EARLY_LATE, MAKESPAN
from planner.solve.optimiser.sequences import load, make_sequences
from planner.solve.optimiser.team import Stint, is_better

Rates = tuple[float, float]
# The shares of worsening moves to accept, from the start of an anneal to its end.
_MELT: Rates = 0.08, 0.004
_WARM: Rates = 0.008, 0.001
_POOLED: Rates = 0.02, 0.002
_MELT_UNLIKE: Rates = 0.006, 0.0004  # on machines that differ, most moves are hopeless at any temperature


def search_line(line: Line, stint: Stint) -> Iterator[None]:
    search, count = _Annealer(line, stint), len(line.due)
    melt = _MELT if search.alike else _MELT_UNLIKE
    moves = 5 * count**2 + 2000
    runs = stint.seconds / (moves * search.each)
    pools = search.alike and len(line.table) > 1 and not setups_vary(line) and not search.guide[MAKESPAN]
    if runs < 30 or not (pools or len(line.table) == 1):
        heat = max(melt[1], melt[0] * min(1.0, runs / 4) ** 0.5)  # melt no more than there is time to rebuild
        while True:  # crossing tears apart what setups on several machines have fitted together
            yield from search.anneal(search.best(), 300 * count**2.5 + 2000, (heat, melt[1]))

    def founder(first: bool) -> Raising:
        if pools:
            return (yield from search.anneal((yield from search.pooled(moves)), moves, _WARM))
        return (yield from search.anneal(search.best(), moves, (3 * melt[0], melt[1])))

    def child(mother: Member, father: Member) -> Raising:
        start = search.crossed(mother, father) if stint.random.random() < 0.7 else search.shaken(mother)
        return search.anneal(start, moves, _WARM)

    yield from breed(stint, int(np.clip(0.6 * runs**0.5, 2, 40)), founder, child, search.difference)


def polish_line(line: Line, stint: Stint) -> Iterator[None]:
    """Short, cool anneals from the best plan."""
    search = _Annealer(line, stint)
    while True:
        yield from search.anneal(search.best(), 5 * len(line.due) ** 2 + 2000, _WARM)


def offer_sequence(line: Line, stint: Stint, order: Array) -> None:
    """Hand in one machine's order, with the idle time that is best for it."""
    machine, plan = np.zeros(len(order), np.int64), make_sequences(line, idles=True)
    load(plan, stint.goal(), order, machine)
    stint.offer(_decisions(line, machine, plan.jobs["at"], plan.stages["end"][0, plan.jobs["at"] + 1], idles=True))


def _decisions(line: Line, machine: Array, position: Array, end: Array, idles: bool) -> Decisions:
    hold = (end - line.run[machine, np.arange(len(end))]) * idles
    return Decisions(np.lexsort((position, end)), machine.copy(), np.full(len(end), ANY), hold)


class _Annealer:
    """Its members hold each job's machine, and its end in place of its start."""

    def __init__(self, line: Line, stint: Stint, is_real: bool = True) -> None:
        self._line, self._stint, self._goal, self._is_real = line, stint, stint.goal(), is_real
        self._dice = make_dice(stint.random, self._goal.typical)
        self._search = make_exchanges(line, self._dice)
        self.guide = self._goal.guide
        self._idles = bool(stint.team.ranks[0, EARLY_LATE] and line.earliness_weight.any())
        self._plan = make_sequences(line, self._idles)
        self.alike = not self._plan.machines["twin"].any()
        self.each = 1.4e-7 + (3e-8 if self._idles else 2e-10) * len(line.due) / len(line.table)

    def best(self) -> Member:
        slots = self._stint.best.board.slots
        return Member((), self._stint.team.ground.machines_and_workers(slots)[0], slots["end"])

    def anneal(self, start: Member, moves: float, rates: Rates) -> Raising:
        stint, goal, search = self._stint, self._goal, self._search
        goal.guide[:], goal.best[:], search.above[0] = stint.guide(moves * self.each), np.inf, 0
        load(self._plan, goal, np.argsort(start.start, kind="stable"), start.choice)
        for chunk in cool(stint, self._dice, moves, self.each, rates):
            exchange_blocks(self._plan, goal, search, chunk)
            if self._is_real and is_better(goal.best, stint.best.values):
                machine, position, end = search.record
                stint.offer(_decisions(self._line, machine, position, end, self._idles))
            yield
        return Member(tuple(goal.best.tolist()), search.record[0].copy(), search.record[2].copy())

    def pooled(self, moves: float) -> Raising:
        """A plan from one machine that is as fast as all together.

        Which jobs are to be late is settled far more easily there, for one move shifts the work of all machines.
        """
        line, machines, random = self._line, len(self._line.table), self._stint.random
        length = line.run[0] + line.setup[0, -1]
        ahead = (length - length.mean() * random.uniform(0.3, 0.8)) * (1 - 1 / machines)  # of the real end
        due = np.where(line.due < NEVER, line.due - ahead.astype(np.int64), NEVER)
        one = line._replace(run=length[None] // machines, setup=0 * line.setup[:1], table=line.table[:1] * 0, due=due)
        start = Member((), 0 * due, random.permutation(len(due)))
        found = yield from _Annealer(one, self._stint, is_real=False).anneal(start, moves, _POOLED)
        free, machine, end = [(line.now, m) for m in range(machines)], 0 * due, 0 * due
        for job in np.argsort(found.start, kind="stable").tolist():
            end[job], machine[job] = max(free[0][0], line.release[job]) + length[job], free[0][1]
            heapq.heapreplace(free, (end[job], free[0][1]))
        return Member((), machine, end)

    def crossed(self, mother: Member, father: Member) -> Member:
        """A stretch of time as in one parent. The other jobs fill the remaining places in the other's order."""
        places = np.argsort(mother.start, kind="stable")
        lo, hi = np.sort(self._stint.random.integers(-len(places) // 4, len(places) * 5 // 4, 2).clip(0))
        places = np.delete(places, slice(lo, hi))
        jobs = places[np.argsort(father.start[places], kind="stable")]
        machine, start = mother.choice.copy(), mother.start.copy()
        machine[jobs], start[jobs] = mother.choice[places], mother.start[places]
        return Member((), machine, start)

    def shaken(self, member: Member) -> Member:
        """With a few pairs of jobs swapped."""
        machine, start, random = member.choice.copy(), member.start.copy(), self._stint.random
        for pair in random.integers(len(start), size=(random.integers(1, 6), 2)):
            machine[pair], start[pair] = machine[pair[::-1]], start[pair[::-1]]
        return Member((), machine, start)

    @staticmethod
    def difference(one: Member, other: Member) -> float:
        """The share of jobs that run at quite another time."""
        return float((np.abs(one.start - other.start) > 0.1 * one.start.max()).mean())
