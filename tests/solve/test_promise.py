import random

import pytest

from planner.files.opening import open_project
from planner.paths import shipped
from planner.schedule.changes import deliveries
from planner.schedule.checker import faults
from planner.schedule.new_order import Order, Product, products
from planner.schedule.replanning import as_planned, frozen
from planner.shop.build import build_shop
from planner.solve.promise import promise
from planner.solve.retime import carry_over
from planner.solve.rules import rule_plan
from tests.shops import shop

HOUR = 3600
NEW = Order("New", Product("Clip", 0), 1)


def gap_of_three_hours(**sheets):
    """A runs 0–2 and B 5–7."""
    jobs = [
        {"Job": "A", "Item": "Clip", "Family": "Red", "Time": 2, "Due": 2},
        {"Job": "B", "Family": "Blue", "Time": 2, "Release": 5, "Due": 7},
    ]
    return rule_plan(shop(Jobs=jobs, **sheets), "edd")


@pytest.mark.parametrize(("red_to_blue", "end"), [(1, 4), (2, 9)])
def test_a_gap_is_used_only_if_the_next_setup_still_fits(red_to_blue, end):
    plan = gap_of_three_hours(Setups=[["All machines", "Blue"], ["Red", red_to_blue]])
    offer = promise(plan, NEW).in_gaps
    assert (offer.end / HOUR, offer.delayed) == (end, [])
    assert offer.plan.shop.jobs[-1].due == offer.end and not offer.plan.shop.pins


def test_a_rush_order_names_the_jobs_that_it_makes_late():
    offer = promise(gap_of_three_hours(), NEW).rush
    assert offer.end == 2 * HOUR
    assert [(change.job.name, change.now_late, change.slip) for change in offer.delayed] == [("A", True, 2 * HOUR)]


def test_a_rush_order_goes_round_a_pin():
    plan = gap_of_three_hours(Current_plan=[{"Job": "A", "Start": 0, "Pinned": True}])
    assert promise(plan, NEW).rush.end == 4 * HOUR


def test_a_free_machine_waits_for_the_only_tool():
    jobs = [{"Job": "A", "Item": "Clip", "Time": 2, "Tool": "Mould"}]
    plan = rule_plan(shop(Jobs=jobs, Machines=[{"Machine": "P1"}, {"Machine": "P2"}]), "edd")
    assert promise(plan, NEW).in_gaps.end == 4 * HOUR


@pytest.mark.parametrize("name", ["machine-shop", "moulding", "workshop", "presses", "steel-mill"])
@pytest.mark.parametrize("midweek", [False, True])
def test_promises_hold_in_the_examples(name, midweek):
    made = build_shop(open_project(shipped("resources") / "examples" / f"{name}.xlsx").project.scenario.data)
    plan, rng = rule_plan(made, "edd"), random.Random(1)
    if midweek:
        span = int(plan.end.max()) // 8
        plan = carry_over(plan, build_shop(as_planned(plan, span)))
        plan = carry_over(plan, build_shop(frozen(plan, span)))
    for product in rng.sample(products(made), 3):
        quantity = 20 if product.like is None else made.jobs[product.like].quantity
        in_gaps, rush = promise(plan, Order("New", product, quantity))
        assert [change.job.name for change in deliveries(plan, in_gaps.plan)] == ["New"]
        assert (in_gaps.plan.start[: len(plan.start)] == plan.start).all()
        assert rush.end <= in_gaps.end
        for offer in (in_gaps, rush):
            assert faults(offer.plan) == [] and offer.plan.lateness[-1] <= 0
            assert offer.plan.shop.pins.keys() == plan.shop.pins.keys() and not offer.plan.overtaken_pins
            assert build_shop(offer.plan.shop.data).jobs == offer.plan.shop.jobs
