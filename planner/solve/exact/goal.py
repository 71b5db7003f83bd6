"""A weighted sum of measures in the whole numbers that CP-SAT needs, never above its true value."""

from collections.abc import Callable, Iterable
from fractions import Fraction
from functools import cache
from math import floor, gcd, lcm
from typing import NamedTuple

from planner.schedule.schedule import Schedule
from planner.solve.exact.clocks import Var
from planner.solve.exact.model import ShopModel, total

_LARGEST = 2**53  # CP-SAT reports a bound as a float, which holds whole numbers up to here


class Amount(NamedTuple):
    """A variable that is never negative, and at least what it stands for."""

    var: Var
    most: int
    read: Callable[[Schedule], Fraction]  # its value in a plan


class Goal(NamedTuple):
    terms: list[tuple[int, Amount]]
    worth: Fraction  # of one point, in the workbook's unit
    offset: Fraction
    exact: bool  # else the weights were rounded down, and points only bound the value

    @property
    def expression(self) -> Var:
        return total([factor * amount.var for factor, amount in self.terms])

    def points(self, plan: Schedule) -> Fraction:
        return sum((factor * amount.read(plan) for factor, amount in self.terms), Fraction())

    def value(self, points: int) -> float:
        return float(points * self.worth + self.offset)


class Goals:
    """Makes goals for a model. They share the variables of each job's lateness."""

    def __init__(self, model: ShopModel) -> None:
        self._model = model
        self._ends = [model.end_of(job.steps[-1]) for job in model.shop.jobs]
        self._late = cache(self._new_late)
        self._measure = cache(self._new_measure)

    def of(self, rank: Iterable[tuple[float, str]]) -> Goal:
        terms, offset = [], Fraction()
        for weight, name in rank:
            if weight:
                parts, constant = self._measure(name)
                terms += [(_fraction(weight) * rate, amount) for rate, amount in parts if rate]
                offset += _fraction(weight) * constant
        rates = [rate for rate, _ in terms]
        worth = Fraction(gcd(*(rate.numerator for rate in rates)) or 1, lcm(*(rate.denominator for rate in rates)))
        most = sum((rate * max(1, amount.most) for rate, amount in terms), Fraction())
        exact = most / worth <= _LARGEST
        worth = worth if exact else most / _LARGEST
        return Goal([(floor(rate / worth), amount) for rate, amount in terms], worth, offset, exact)

    def _at_least(self, values: list[Var], most: int, seconds: Callable[[Schedule], int]) -> Amount:
        model, most = self._model, max(0, most)
        var = model.cp.new_int_var(0, most, "")
        for value in values:
            model.cp.add(var >= value)
        return Amount(var, most, lambda plan: Fraction(max(0, seconds(plan)), model.grain))

    def _due(self, job: int) -> int:
        return (self._model.shop.jobs[job].due or 0) // self._model.grain

    def _new_late(self, job: int) -> Amount:
        most = self._model.latest[job] - self._due(job)
        return self._at_least([self._ends[job] - self._due(job)], most, lambda plan: plan.lateness[job])

    def _early(self, job: int) -> Amount:
        most = self._due(job) - min(0, self._model.facts.known.job_ends[job] // self._model.grain)
        return self._at_least([self._due(job) - self._ends[job]], most, lambda plan: -plan.lateness[job])

    def _is_late(self, job: int) -> Amount:
        late = self._model.cp.new_bool_var("")
        self._model.cp.add(self._late(job).var == 0).only_enforce_if(~late)
        return Amount(late, 1, lambda plan: Fraction(plan.lateness[job] > 0))

    def _end(self, job: int) -> Amount:
        return self._at_least([self._ends[job]], self._model.latest[job], lambda plan: plan.job_ends[job])

    def _setup(self, step: int) -> Amount:
        model = self._model
        return Amount(model.times[step].setup, model.horizon, lambda plan: Fraction(int(plan.setup[step]), model.grain))

    def _new_measure(self, name: str) -> tuple[list[tuple[Fraction, Amount]], Fraction]:
        """The measure as rates times amounts, plus a constant."""
        model, shop = self._model, self._model.shop
        rate, none = Fraction(model.grain, shop.unit), Fraction()
        due = [(index, job) for index, job in enumerate(shop.jobs) if job.due is not None]
        if name == "tardiness":
            return [(rate, self._late(index)) for index, _ in due], none
        if name in ("weighted-tardiness", "earliness-tardiness"):
            parts = [(rate * _fraction(job.weight), self._late(index)) for index, job in due]
            early = due if name == "earliness-tardiness" else []
            return parts + [(rate * _fraction(j.earliness_weight), self._early(i)) for i, j in early], none
        if name == "late-jobs":
            return [(Fraction(1), self._is_late(index)) for index, _ in due], none
        if name == "max-tardiness":
            late = [self._late(index) for index, _ in due]
            most = max((amount.most for amount in late), default=0)
            return [(rate, self._at_least([a.var for a in late], most, lambda plan: max(plan.lateness)))], none
        if name == "makespan":
            loads = [model.now + load for load in model.loads] if model.times else []
            return [(rate, self._at_least(self._ends + loads, model.horizon, lambda plan: max(plan.job_ends)))], none
        if name == "flow-time":
            open_jobs = {index for index, job in enumerate(shop.jobs) if job.steps[-1] in model.times}
            ended = sum(end for index, end in enumerate(model.facts.known.job_ends) if index not in open_jobs)
            constant = Fraction(ended - sum(job.release for job in shop.jobs), shop.unit)
            return [(rate, self._end(index)) for index in sorted(open_jobs)], constant
        return [(rate, self._setup(step)) for step in model.times], none


def _fraction(number: float) -> Fraction:
    """0.1 as a tenth and 0.333… as a third, rather than as the binary fractions that stand for them."""
    simple = Fraction(number).limit_denominator(10**6)
    return simple if abs(simple - number) <= 1e-14 * number else Fraction(repr(float(number)))
