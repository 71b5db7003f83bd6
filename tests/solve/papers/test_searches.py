import numpy as np
import pytest

from planner.shop.objective import MEASURES
from planner.shop.problems import Refusal
from planner.solve.line import line_of
from planner.solve.papers import ga_workers, scoring, set_sequencing
from planner.solve.papers.ga_sequence import SEEDING_RULES
from planner.solve.solver import solve
from tests.brute_force import optimum
from tests.cases import case, random_shop
from tests.shops import shop
from tests.tiny_shops import FEATURES, tiny_line, tiny_shop


def test_the_kernels_number_the_measures_as_the_objective_does():
    assert [list(MEASURES)[index] for index in (scoring.WORST, scoring.EARLY_LATE, scoring.SETUP)] == [
        "max-tardiness",
        "earliness-tardiness",
        "setup-time",
    ]


@pytest.mark.parametrize("seed", range(6))
def test_a_lines_score_is_the_schedules_measures(seed):
    made = tiny_line(seed, jobs=7, machines=1)
    totals, order = np.zeros((2, len(MEASURES))), np.arange(8)
    weights = scoring.weight_table(made, made.objective)
    set_sequencing._improve(
        line_of(made),
        scoring.job_table(made),
        weights,
        np.zeros((8, 8)),
        np.tile(order, (3, 1)),
        np.array([7]),
        totals,
        np.zeros((0, 9)),
    )
    plan = set_sequencing.line_plan(made, order[:7], np.zeros(7, np.int64))
    units = [1 if name == "late-jobs" else made.unit for name in MEASURES]
    assert list(totals[1] / units) == pytest.approx([plan.measures[name] for name in MEASURES])


@pytest.mark.parametrize("seed", range(8))
def test_ga_sequence_is_never_worse_than_its_rules(seed):
    for made in (random_shop("release-dates", seed, jobs=10), tiny_line(seed, jobs=1 + seed)):
        best_rule = min(solve(made, rule).values for rule in SEEDING_RULES)
        assert solve(made, "ga-sequence", seed=seed).values <= best_rule


def test_ga_sequence_improves_only_by_breeding():
    made = random_shop("release-dates", 1, jobs=10)
    best_rule = min(solve(made, rule).values for rule in SEEDING_RULES)
    assert solve(made, "ga-sequence", parameters={"crossover": 0, "mutation": 0}).values == best_rule
    assert solve(made, "ga-sequence", parameters={"generations": 3000}).values < best_rule


def test_ga_sequence_keeps_jobs_on_their_machines():
    jobs = [{"Job": f"J{n}", "Time": n + 1, "Due": 3, "Machines": "A" if n < 5 else "B"} for n in range(6)]
    assert solve(shop(Jobs=jobs), "ga-sequence").schedule.sequences == [[0, 1, 2, 3, 4], [5]]


@pytest.mark.parametrize("seed", range(10))
def test_ga_workers_takes_any_shop(seed):
    made = tiny_shop(seed, (*FEATURES, "shifts", "pins"))
    assert solve(made, "ga-workers", seed=seed).values >= optimum(made)  # and solve has checked the plan


def test_ga_workers_crosses_between_two_points_and_mutates_one_gene():
    arrays = ga_workers.ground_of(case("workshop")).arrays
    genes = np.arange(100, 104).repeat(2 * 59).reshape(4, 2, 59)
    children, dice = np.zeros_like(genes), np.full((4, 3), 0.5)
    dice[1, :2] = 20.5 / 59, 10.5 / 59
    ga_workers._breed(arrays, genes, np.array([3, 0, 1, 2]), 2, dice, children)
    assert (children[0] == 103).all()
    assert children[1].tolist() == [[100] * 10 + [101] * 11 + [100] * 38] * 2
    assert (children[1] + children[2] == 201).all()
    assert np.argwhere(children[3] != 102).tolist() == [[0, 29], [1, 29]]


@pytest.mark.parametrize(
    ("method", "generator"),
    [("ga-sequence", "release-dates"), ("ga-workers", "release-dates"), ("set-sequencing", "setup-matrix")],
)
def test_a_seed_gives_one_plan_and_stop_gives_the_best_so_far(method, generator):
    made = random_shop(generator, jobs=30)
    first, second = (solve(made, method, seed=5) for _ in range(2))
    assert first.schedule.sequences == second.schedule.sequences
    stopped = solve(made, method, seed=5, stop=lambda: True)
    assert stopped.values >= first.values
    assert "stopped" in stopped.notes[0]


def test_set_sequencing_takes_about_a_third_off_the_input_order():
    made = random_shop("setup-matrix", jobs=60)
    assert 0.25 < 1 - solve(made, "set-sequencing").values[0] / solve(made, "current").values[0] < 0.45


def ratio_plan(due, *jobs):
    """Each job is (time, earliness weight, weight). Gives the order and the first start."""
    rows = [
        ["Job", "Time", "Earliness weight", "Weight", "Due"],
        *([n, *job, due] for n, job in zip("ABCD", jobs, strict=False)),
    ]
    plan = solve(shop({"Objective": "earliness-tardiness"}, Jobs=rows), "ratio").schedule
    return "".join("ABCD"[job] for job in plan.order), plan.start.min() / 3600


def test_ratio_starts_late_when_there_is_room():
    # D, the late job of least γ, costs less if it ends at the due date: 3 + 1 + 0 + 3 against 2 + 0 + 2 + 4.
    assert ratio_plan(20, (2, 1, 9), (6, 1, 8), (3, 9, 1), (1, 9, 2)) == ("BADC", 11)


def test_ratio_fills_a_gap_with_the_late_job_that_fits_it_exactly():
    assert ratio_plan(7, (4, 1, 9), (3, 5, 4), (1, 5, 4)) == ("ABC", 0)


def test_ratio_sheds_the_highest_gamma_that_makes_the_early_side_fit():
    # 9 hours want to be early and 6 fit. A or B would be enough; B has the higher γ.
    assert ratio_plan(6, (4, 1, 9), (4, 2, 3), (1, 1, 2))[0] == "ACB"


@pytest.mark.parametrize(
    ("method", "name", "reason"),
    [
        ("ratio", "steel-mill", "one due date"),
        ("set-sequencing", "presses", "one machine"),
        ("ga-sequence", "workshop", "several steps"),
    ],
)
def test_a_method_that_does_not_apply_says_why(method, name, reason):
    with pytest.raises(Refusal, match=reason):
        solve(case(name), method)
