from datetime import datetime, time
from itertools import pairwise

import pytest

from planner.files.opening import open_project
from planner.paths import shipped
from planner.schedule.load import load, utilisation
from planner.shop.build import build_shop
from planner.shop.calendar import DAY, WEEK
from planner.solve.rules import rule_plan
from tests.shops import shop

HOUR = 3600


def test_work_is_split_over_the_days_and_the_bottleneck_comes_first():
    made = shop(
        {"Plan start": datetime(2027, 3, 15, 8)},
        Jobs=[{"Job": "A", "Time": 2, "Machines": "Saw"}, {"Job": "B", "Time": 11, "Setup": 1, "Machines": "Mill"}],
        Shifts=[{"Calendar": "Days", "Days": "Mon-Fri", "From": time(8), "To": time(16)}],
    )
    plan = rule_plan(made, "edd")
    found = load(plan, "machine", DAY)
    assert found.names == ("Mill", "Saw")
    assert (found.work / HOUR).tolist() == [[7, 4], [2, 0]]
    assert (found.setup / HOUR).tolist() == [[1, 0], [0, 0]]
    assert (found.on_shift / HOUR).tolist() == [[8, 8], [8, 8]]
    assert utilisation(plan) == 14 / 24


@pytest.mark.parametrize("name", ["machine-shop", "moulding", "workshop"])
@pytest.mark.parametrize("period", [DAY, WEEK])
def test_load_equals_a_plain_count(name, period):
    made = build_shop(open_project(shipped("resources") / "examples" / f"{name}.xlsx").project.scenario.data)
    plan = rule_plan(made, "edd")
    machines, workers, centres = (load(plan, by, period) for by in ("machine", "worker", "centre"))
    for found in (machines, workers):
        work, setup = 0 * found.work, 0 * found.setup
        for step in range(len(made.steps)):
            machine, worker = int(plan.machine[step]), int(plan.worker[step])
            attended = made.operator(plan.option(step), machine) == "run"
            if found is workers and worker < 0:
                continue
            row = found.names.index((made.machines[machine] if found is machines else made.workers[worker]).name)
            for column, (a, b) in enumerate(pairwise(found.edges.tolist())):
                hours = made.hours(machine, worker if attended else -1)
                if attended or found is machines:
                    work[row, column] += hours.worked(max(a, plan.start[step]), min(b, plan.end[step]))
            setup[row, 0] += plan.setup[step]
        assert (found.work == work).all() and (found.setup.sum(axis=1) == setup[:, 0]).all()
        assert (found.work + found.setup <= found.on_shift).all()
    assert (centres.work.sum(axis=0) == machines.work.sum(axis=0)).all()
