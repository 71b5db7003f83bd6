"""Each search's quick costing against a full recomputation."""

from itertools import product
from random import Random

import numba
import numpy as np
import pytest

from planner.shop.objective import MEASURES, Objective
from planner.solve.ground import Decisions
from planner.solve.line import line_of
from planner.solve.optimiser import blocks, common_due, graph, listing, nudging
from planner.solve.optimiser.chance import make_dice
from planner.solve.optimiser.goal import score
from planner.solve.optimiser.policy import learn_policy
from planner.solve.optimiser.sequences import closing_cost, follow, load, make_sequences, measure
from planner.solve.optimiser.team import Stint, Team, seconds_of
from planner.solve.optimiser.trial import Trial
from planner.solve.rules import rule_plan
from planner.solve.run import Run
from planner.solve.timing import checked, time_plan
from tests.brute_force import optimum
from tests.busy_floor import busy_plan
from tests.shops import shop
from tests.tiny_shops import tiny_line

REGULAR = [name for name in MEASURES if name != "earliness-tardiness"]


def stint_of(shop, objective):
    team = Team(Run(shop, Objective.parse(objective), work=1.0), rule_plan(shop, "edd"))
    return Stint(team, 0, 1.0, 0)


@numba.njit
def both_costs(line, goal, move):
    return blocks.least_cost(line, goal, move), blocks.exact_cost(line, goal, move)[0]


@numba.njit
def cost_from_scratch(line, goal, machine, jobs):
    cursor = len(line.jobs), 0, 0.0, 0
    for job in jobs:
        cursor = follow(line, goal, machine, cursor, job)
    return closing_cost(line, goal, cursor)


@pytest.mark.parametrize("objective", [*REGULAR, "0.5*makespan + 2*late-jobs + setup-time"])
def test_every_exchange_of_blocks_is_bounded_and_costed_rightly(objective):
    for seed in range(6):
        line_shop = tiny_line(seed, jobs=7, machines=2)
        stint = stint_of(line_shop, objective)
        plan, goal, start = make_sequences(line_of(line_shop), idles=False), stint.goal(), rule_plan(line_shop, "edd")
        load(plan, goal, start.order, start.machine)
        measure(plan, goal)
        assert goal.measures == pytest.approx(seconds_of(start))
        first, second = start.sequences
        for lo, hi, to, until in product(range(len(first) + 1), repeat=4):
            moves = {}
            if lo <= hi <= to <= until and lo < until:
                moves[0] = [first[:lo] + first[to:until] + first[hi:to] + first[lo:hi] + first[until:]]
            if lo < hi and to <= until <= len(second):
                moves[1] = [first[:lo] + second[to:until] + first[hi:], second[:to] + first[lo:hi] + second[until:]]
            for other, sequences in moves.items():
                least, exact = both_costs(plan, goal, (0, lo, hi, other, to, until))
                full = sum(cost_from_scratch(plan, goal, m, np.array(s, int)) for m, s in enumerate(sequences))
                assert exact == pytest.approx(full)
                assert least <= full + 1e-6


@pytest.mark.parametrize("objective", MEASURES)
def test_running_totals_stay_true_through_many_exchanges(objective):
    idles = objective == "earliness-tardiness"
    for seed in range(6):
        line_shop = tiny_line(seed, jobs=12, machines=1 + seed % 3)
        line, stint, start = line_of(line_shop), stint_of(line_shop, objective), rule_plan(line_shop, "edd")
        plan, goal = make_sequences(line, idles), stint.goal()
        search = blocks.make_exchanges(line, make_dice(stint.random, 1e4))
        load(plan, goal, start.order, start.machine)
        blocks.exchange_blocks(plan, goal, search, 500)
        machine, at = plan.jobs["machine"], plan.jobs["at"]
        end = plan.stages["end"][machine, at + 1]
        hold = (end - line.run[machine, np.arange(12)]) * idles
        timed = checked(time_plan(line_shop, Decisions(np.argsort(end), machine, np.full(12, -1), hold)))
        measure(plan, goal)
        assert timed.end.tolist() == end.tolist()
        assert goal.measures == pytest.approx(seconds_of(timed))
        if idles:
            assert plan.machines["cost"].sum() == pytest.approx(timed.measures[objective] * line_shop.unit)


@numba.njit
def cost_of_sides(sides, one, one_to, other, other_to):
    return common_due.cost_after(sides, one, one_to, other, other_to)


def test_changing_sides_of_a_common_due_date_costs_what_the_sequence_does():
    random = Random(1)
    jobs = [
        {
            "Job": f"J{n}",
            "Time": random.randint(1, 9),
            "Due": 20,
            "Weight": random.randint(1, 5),
            "Earliness weight": n % 4,
        }
        for n in range(9)
    ]
    line = line_of(shop({"Time unit": "seconds"}, Jobs=jobs))
    sides = common_due.sides_of(line, make_dice(np.random.default_rng(0)))
    for _ in range(300):
        one, other = random.sample(range(9), 2)
        wanted = sides.side.copy()
        wanted[[one, other]] = random.choices(range(3), k=2)
        early = line.run[0][wanted == common_due.EARLY].sum()
        if (wanted == common_due.ACROSS).sum() != 1 or early > 20:
            continue
        order = common_due.v_shape(sides, wanted)
        room = min(20 - early, line.run[0][wanted == common_due.ACROSS][0])
        lates = [np.cumsum(line.run[0][order]) - early - sooner for sooner in (0, room)]
        full = min(late.clip(0) @ line.weight[order] + (-late).clip(0) @ line.earliness_weight[order] for late in lates)
        assert cost_of_sides(sides, one, wanted[one], other, wanted[other]) == pytest.approx(full)
        common_due.put(sides, one, wanted[one])
        common_due.put(sides, other, wanted[other])


def job_shop(seed, jobs=6):
    random = Random(seed)
    rows = [{"Job": f"J{n}", "Release": random.choice((0, 3)), "After": "J0" if n > 3 else None} for n in range(jobs)]
    steps = [
        {
            "Job": row["Job"],
            "Step": str(step),
            "Machines": machine,
            "Time": random.randint(1, 6),
            "Wait after": step % 2,
        }
        for row in rows
        for step in range(1, 3 if jobs < 4 else 4)
        for machine in random.sample("ABC", random.randint(1, 2))
    ]
    skills = [["Worker", *"ABC"], ["W1", True, True, None], ["W2", None, True, True]] if seed % 2 else []
    return shop({"Objective": "makespan"}, Jobs=rows, Operations=steps, Skills=skills)


@pytest.mark.parametrize("seed", range(6))
def test_the_graph_stays_free_of_circles_and_agrees_with_the_timing(seed):
    floor = job_shop(seed)
    ground = stint_of(floor, "makespan").team.ground
    net = graph.make_graph(ground.arrays, len(ground.board.resources), make_dice(np.random.default_rng(seed)))
    graph.load(ground.arrays, net, ground.free_steps, net.nodes["way_lo"].copy())
    for _ in range(100):
        graph.improve(ground.arrays, net, 1)
        ways = net.ways[net.nodes["way"]]
        worker = np.where(ways["worker"] < 0, -1, ways["worker"] - len(floor.machines))
        timed = checked(time_plan(floor, Decisions(net.order, ways["machine"], worker, 0 * worker)))
        assert timed.end.tolist() == net.nodes["end"].tolist()


@pytest.mark.parametrize("seed", range(4))
def test_tabu_search_alone_reaches_the_optimum_of_a_tiny_job_shop(seed):
    floor = job_shop(seed, jobs=3)
    ground = stint_of(floor, "makespan").team.ground
    net = graph.make_graph(ground.arrays, len(ground.board.resources), make_dice(np.random.default_rng(seed)))
    graph.load(ground.arrays, net, ground.free_steps, net.nodes["way_lo"].copy())
    graph.improve(ground.arrays, net, 5000)
    assert net.state["best"][0] == optimum(floor)[0] * floor.unit


@pytest.mark.parametrize("name", ["list", "nudge"])
def test_laying_from_the_first_change_gives_what_laying_all_gives(name, monkeypatch):
    trials = []
    blur = Trial.blur
    monkeypatch.setattr(Trial, "blur", lambda trial, *given: trials.append((trial, given[1])) or blur(trial, *given))
    for seed in range(8):
        stint = stint_of(busy_plan(seed).shop, "weighted-tardiness + setup-time")
        team = stint.team
        search = listing.anneal_list(stint) if name == "list" else nudging.nudge(learn_policy(team, 1e-9, 0), stint)
        for _ in range(3):
            next(search)
        (trial, goal), ground = trials[-1], team.ground
        machine, worker = ground.machines_and_workers(trial.plan.slots)
        board, order = ground.lay(Decisions(trial.order, machine, worker, 0 * machine))
        assert checked(ground.schedule(team.run.shop, board, order)).end.tolist() == trial.plan.slots["end"].tolist()
        assert score(ground.arrays, board, goal) == pytest.approx(trial.state["cost"][0])
        team.finish()
