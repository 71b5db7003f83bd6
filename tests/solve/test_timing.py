"""The timing against a twin that searches for the first start at which every rule holds."""

import math
from bisect import bisect_left
from random import Random

import pytest

from planner.shop.build import build_shop
from planner.shop.model import NONE
from planner.shop.problems import Refusal
from planner.solve.timing import Decisions, checked, time_plan
from tests.random_floor import floor_data, times_of
from tests.shops import shop


class Twin:
    """For shops with one copy of each tool, and no pins or progress."""

    def __init__(self, shop):
        self.shop, self.free, self.last, self.times, self.sent = shop, {}, {}, {}, {}

    def lay(self, step, machine, worker, hold):
        shop, this = self.shop, self.shop.steps[step]
        option, job = shop.option(step, machine, worker), shop.jobs[this.job]
        operator, run = shop.operator(option, machine), shop.run_time(option, machine)
        setup = shop.setup_time(machine, self.last.get(machine), step, option)
        setup_hours = shop.hours(machine, NONE if operator == "none" else worker)
        run_hours = shop.hours(machine, worker if operator == "run" else NONE)
        needs = [("machine", machine)] + [("tool", option.tool)] * (option.tool != NONE)
        needs += [("worker", worker)] * (operator == "run" or (operator == "setup" and setup > 0))
        complete = max([job.release, *(self.times[p][2] + shop.steps[p].wait for p in shop.predecessors(step))])
        share = shop.steps[step - 1].ahead if step > job.steps[0] else 0
        arrives = self.sent[step - 1] if share else complete
        free = max([0 if shop.setup_before_arrival else arrives, *(self.free.get(need, 0) for need in needs)])

        def allowed(start):
            end = run_hours.advance(start, run)
            last_lot_fits = end >= complete and run_hours.worked(complete, end) >= math.ceil(share * run)
            return start >= max(free, arrives, hold) and setup_hours.worked(free, start) >= setup and last_lot_fits

        start = bisect_left(range(10**8), True, key=allowed)
        start = run_hours.next_open(start) if run else start
        end = run_hours.advance(start, run)
        self.times[step], self.last[machine] = (setup_hours.rewind(start, setup), start, end), (step, option)
        self.sent[step] = run_hours.advance(start, math.ceil(this.ahead * run)) + this.wait
        self.free |= {need: start if need[0] == "worker" and operator == "setup" else end for need in needs}


def random_decisions(shop, random):
    decisions, order = Decisions.free(shop, ()), []
    while ready := [s for s in range(len(shop.steps)) if s not in order and set(shop.predecessors(s)) <= set(order)]:
        order.append(step := random.choice(ready))
        ways = [(m, w) for option in shop.steps[step].options for m in option.machines for w in shop.crew(option, m)]
        decisions.machine[step], decisions.worker[step] = random.choice(ways)
        decisions.hold[step] = random.randrange(200_000) * (random.random() < 0.1)
    return decisions._replace(order=Decisions.free(shop, order).order)


@pytest.mark.parametrize("seed", range(100))
def test_the_timing_agrees_with_the_twin(seed):
    made = build_shop(floor_data(seed).without_table("Tools"))
    decisions, twin = random_decisions(made, Random(seed)), Twin(made)
    for step in decisions.order.tolist():
        twin.lay(step, *(int(column[step]) for column in decisions[1:]))
    plan = checked(time_plan(made, decisions))
    assert dict(enumerate(zip(plan.setup_start, plan.start, plan.end, strict=True))) == twin.times
    assert times_of(time_plan(made, Decisions.exactly(plan))) == times_of(plan)


def test_a_step_listed_before_its_predecessor_is_held_back():
    made = shop(Jobs=[{"Job": "A", "Time": 1}, {"Job": "B", "Time": 1, "After": "A"}, {"Job": "C", "Time": 1}])
    assert time_plan(made, Decisions.free(made, [1, 2, 0])).order.tolist() == [2, 0, 1]


def test_a_plan_that_would_take_centuries_is_refused():
    made = shop(Jobs=[{"Job": f"J{number}", "Time": 170_000} for number in range(12)])
    with pytest.raises(Refusal, match="J10 would not end within 200 years"):
        time_plan(made, Decisions.free(made, range(12)))
