"""Each workbook in `floor/` is one thing that happens on a real floor, with the outcome worked out in expected.csv."""

import csv
from pathlib import Path

import pytest

from planner.api import load_shop
from planner.shop.problems import Refusal
from planner.solve.solver import solve

FLOOR = Path(__file__).parent / "floor"
CASES = {row["file"]: row for row in csv.DictReader((FLOOR / "expected.csv").read_text("utf-8").splitlines())}


def test_every_workbook_has_an_expectation():
    assert {path.name for path in FLOOR.glob("*.xlsx")} == set(CASES)


@pytest.mark.parametrize("name", [name for name, row in CASES.items() if row["makespan"]])
def test_makespan(name):
    found = solve(load_shop(FLOOR / name), work=0.02).schedule.measures["makespan"]
    assert found == pytest.approx(float(CASES[name]["makespan"])), CASES[name]["why"]


@pytest.mark.parametrize("name", [name for name, row in CASES.items() if not row["makespan"]])
def test_refusal_names_the_cause_and_its_row(name):
    with pytest.raises(Refusal) as refusal:
        load_shop(FLOOR / name)
    problem = refusal.value.problems[0]
    assert CASES[name]["why"].split("names ")[1].rstrip(".") in problem.cause
    assert problem.table and problem.row is not None
