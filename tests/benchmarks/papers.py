"""The papers' figures beside ours, and the methods' speeds, as the tables of docs/methods.md.

    python -m tests.benchmarks.papers [FOLDER]

FOLDER has a `best.csv` (file, best) that lists workbooks in a folder `common-due-date`, as paths from FOLDER's parent.
Without it, `ratio` is measured on random shops alone.
"""

import csv
import sys
import time
from pathlib import Path
from statistics import fmean

from planner.files.opening import open_project
from planner.shop.build import build_shop
from planner.solve.methods import METHODS
from planner.solve.papers.ga_sequence import SEEDING_RULES
from planner.solve.solver import solve
from planner.solve.study import study, suggested_values
from planner.solve.tradeoff import trade_off
from tests.cases import case, random_shop

PRESSES = {
    "current": "1633.41 / 1147.16",
    "fcfs": "",
    "edd": "308.96 / 1052.68",
    "slack": "716.31 / 800.65",
    "lpt": "505.87 / 800.65",
    "wilkerson-irwin": "308.96 / 1052.68",
    "generate-and-test": "284.32 / 978.35",
    "exact": "",
}
TABLE_7 = (
    (143, 136.25, 143.75, 140.25),
    (139.75, 145, 129.5, 140),
    (140.5, 147.75, 137.25, 133.5),
    (147.5, 127.5, 154.5, 143.5),
    (140.25, 124.75, 134.25, 131.75),
)
TABLE_4 = {20: (31.38, 0.046), 60: (31.69, 0.645), 100: (32.53, 7.911), 140: (33.25, 43.539)}
SEEDS = range(10)


def table(title, headings, rows):
    print(f"\n{title}\n\n| {' | '.join(headings)} |\n{'|---' * len(headings)}|")
    for row in rows:
        print(f"| {' | '.join(map(str, row))} |", flush=True)


def presses():
    for method, paper in PRESSES.items():
        result = solve(case("presses"), method)
        yield f"`{method}`", paper, "{:.2f} / {:.2f}".format(*result.values), result.status, f"{result.seconds:.3f}"


def rules():
    for jobs in (10, 50, 100, 250):
        shops = [random_shop("release-dates", seed, jobs=jobs, machines=3) for seed in SEEDS]
        values = [{rule: solve(shop, rule).values[0] for rule in SEEDING_RULES} for shop in shops]
        bred = [solve(shop, "ga-sequence") for shop in shops]
        wins = (sum(each[rule] == min(each.values()) for each in values) for rule in SEEDING_RULES)
        gain = fmean(1 - result.values[0] / min(each.values()) for result, each in zip(bred, values, strict=True))
        yield jobs, *wins, f"{gain:.1%}", f"{fmean(result.seconds for result in bred):.3f}"


def workshop():
    grid = {p.name: suggested_values("ga-workers", p) for p in METHODS["ga-workers"].parameters[:2]}
    shop = case("workshop")
    solve(shop, "ga-workers", time_limit=0.01)  # compiles
    began = time.perf_counter()
    trials = list(study(shop, "ga-workers", grid))
    seconds = time.perf_counter() - began
    for index, (population, paper) in enumerate(zip(grid["population"], TABLE_7, strict=True)):
        ours = trials[4 * index : 4 * index + 4]
        yield population, *(f"{trial.mean:.2f} ({value:.2f})" for trial, value in zip(ours, paper, strict=True))
    mean, papers = fmean(trial.mean for trial in trials), fmean(map(fmean, TABLE_7))
    print(f"\nMean {mean:.2f} h (the paper: {papers:.2f} h). All 40 runs: {seconds:.1f} s.")


def set_sequencing():
    for jobs, (cut, seconds) in TABLE_4.items():
        shops = [random_shop("setup-matrix", seed, jobs=jobs) for seed in SEEDS]
        found, given = ([solve(shop, method) for shop in shops] for method in ("set-sequencing", "current"))
        ours = 100 * fmean(1 - a.values[0] / b.values[0] for a, b in zip(found, given, strict=True))
        yield jobs, f"{cut:.1f}%", f"{ours:.1f}%", seconds, f"{fmean(result.seconds for result in found):.3f}"


def ratio():
    for share in (0.2, 0.4, 0.8):
        shops = [random_shop("common-due-date", seed, jobs=8, due=share) for seed in SEEDS]
        best = [solve(shop, "exact", time_limit=60) for shop in shops]
        assert all(result.status == "optimal" for result in best)
        gaps = [solve(result.schedule.shop, "ratio").values[0] / result.values[0] - 1 for result in best]
        yield share, f"{fmean(gaps):.1%}", f"{max(gaps):.1%}", sum(gap < 1e-9 for gap in gaps)


def ratio_on_workbooks(folder):
    for row in csv.DictReader((folder / "best.csv").read_text().splitlines()):
        if "common-due-date" in row["file"]:
            shop = build_shop(open_project(folder.parent / row["file"]).project.scenario.data)
            value = solve(shop, "ratio").values[0]
            yield Path(row["file"]).stem, row["best"], f"{value:.0f}", f"{value / float(row['best']) - 1:.1%}"


def enumeration():
    for machines in (1, 2, 3, 5):
        shops = [random_shop("release-dates", seed, jobs=12, machines=machines) for seed in range(3)]
        yield machines, f"{max(solve(shop, 'generate-and-test', time_limit=60).seconds for shop in shops):.2f}"


if __name__ == "__main__":
    table("The presses: tardiness / makespan, in hours", ("Method", "Paper", "Here", "Status", "Seconds"), presses())
    front = trade_off(case("presses"), "tardiness", "makespan")
    print("\nTrade-off:", ", ".join(f"({a:.2f}, {b:.2f})" for a, b in front.points), "proved" * front.proved)
    mill = solve(case("steel-mill"), "exact")
    print(f"The steel mill by `exact`: {mill.values[0]:g}, {mill.status}, {mill.seconds:.2f} s")
    table("`generate-and-test` on 12 jobs with a setup matrix", ("Machines", "Most seconds"), enumeration())
    table("Of 10 shops, those in which a rule is best", ("Jobs", *SEEDING_RULES, "GA's gain", "GA's seconds"), rules())
    table("`ga-workers`: mean tardiness (the paper's)", ("Population", "0.6", "0.7", "0.8", "0.9"), workshop())
    headings = "Jobs", "Paper's gain", "Gain here", "Paper's seconds", "Seconds here"
    table("`set-sequencing` against the input order", headings, set_sequencing())
    table("`ratio` above the optimum, 10 shops of 8 jobs", ("Due date / work", "Mean", "Worst", "Optimal"), ratio())
    for path in sys.argv[1:2]:
        table("`ratio` on workbooks", ("Instance", "Best known", "`ratio`", "Gap"), ratio_on_workbooks(Path(path)))
