"""The beam claims bounds and optima, so its claims are held against brute force."""

from random import Random

import pytest

from planner.shop.objective import Objective
from planner.solve.line import line_of
from planner.solve.optimiser.beam import _beam, _decisions
from planner.solve.optimiser.prices import find_prices, slots_of
from planner.solve.optimiser.team import Stint, Team
from planner.solve.rules import rule_plan
from planner.solve.run import Run
from planner.solve.solver import solve
from tests.brute_force import optimum
from tests.shops import shop

OBJECTIVES = ("tardiness", "weighted-tardiness", "late-jobs", "flow-time + 0.3*weighted-tardiness + setup-time")


def alike_machines(seed, jobs, decimals=0):
    random, machines = Random(seed), 1 + seed % 3
    rows = [
        {
            "Job": f"J{number}",
            "Time": round(random.uniform(1, 9), decimals),
            "Setup": random.randint(0, 2),
            "Release": random.choice((0, 0, random.randint(0, 9))),
            "Due": random.choice((None, *random.choices(range(4 * jobs // machines), k=9))),
            "Weight": random.randint(1, 5),
        }
        for number in range(jobs)
    ]
    settings = {"Setup before arrival": random.random() < 0.5}
    return shop(settings, Jobs=rows, Machines=[{"Machine": f"M{number}"} for number in range(machines)])


def finished(search):
    try:
        while True:
            next(search)
    except StopIteration as end:
        return end.value


@pytest.mark.parametrize("seed", range(12))
def test_a_narrow_beam_gives_a_true_bound_and_a_wide_one_the_optimum(seed):
    made, objective = alike_machines(seed, 5), Objective.parse(OBJECTIVES[seed % 4])
    team = Team(Run(made, objective, work=1.0), rule_plan(made, "lpt"))
    stint, slots = Stint(team, 0, 1.0, 0), slots_of(line_of(made), team.ranks[0], 1.0)
    prices, best = finished(find_prices(slots, stint)), optimum(made, objective)[0] * made.unit
    assert prices.bound <= best + 1e-3
    for width in (1, 1000):
        order, bound = finished(_beam(slots, prices, width, stint))
        if order is not None:
            stint.offer(_decisions(slots, order))
        assert min(bound, stint.best.values[1]) <= best + 1e-3
    assert stint.best.values[1] == pytest.approx(best)


def test_twenty_jobs_are_proved_optimal():
    result = solve(alike_machines(1, 20), objective=Objective.parse("weighted-tardiness"), work=1)
    assert (result.status, result.bound) == ("optimal", result.values[0])


def test_rounded_times_prove_nothing():
    made = alike_machines(1, 30, decimals=3)
    team = Team(Run(made, Objective.parse("tardiness"), work=1.0), rule_plan(made, "edd"))
    assert not slots_of(line_of(made), team.ranks[0], 1.0).exact
    assert solve(made, objective=Objective.parse("tardiness"), work=0.3).status == "feasible"
