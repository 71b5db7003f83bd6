import pytest

from planner.schedule.new_order import Order, Product, next_name, products, with_order
from planner.shop.build import build_shop
from planner.shop.problems import Refusal
from tests.shops import shop

HOUR = 3600


def runs(made):
    return [made.steps[step].options[0].run / HOUR for step in made.jobs[-1].steps]


def test_an_item_is_made_by_its_routing_or_like_its_latest_job():
    made = shop(
        Jobs=[{"Job": "WO-09", "Item": "Clip", "Quantity": 10, "Time": 2, "Family": "Red", "Due": 4}],
        Operations=[{"Item": "Axle", "Step": step, "Time per batch": 1} for step in "12"],
    )
    axle, clip = products(made)
    assert next_name(made) == "WO-10"
    assert runs(build_shop(with_order(made, Order("N", axle, 3)))) == [3, 3]
    repeat = build_shop(with_order(made, Order("N", clip, 25)))
    assert runs(repeat) == [5] and repeat.steps[-1].options[0].family == "Red" and repeat.jobs[-1].due is None


@pytest.mark.parametrize(
    "setups",
    [
        [["All machines", "A", "B"], ["A", None, 2], ["B", 3, None]],
        [["From", "To", "Time"], ["A", "B", 2], ["B", "A", 3]],
    ],
)
def test_a_repeat_of_a_job_has_its_steps_and_changeovers(setups):
    made = shop(Jobs=[{"Job": "A"}, {"Job": "B", "Time": 1}], Operations=[{"Job": "A", "Time": 4}], Setups=setups)
    new = build_shop(with_order(made, Order("N", Product("", 0), 2)))
    b, n = ((step, new.steps[step].options[0]) for step in (1, 2))
    assert runs(new) == [8]
    assert (new.setup_time(0, n, *b), new.setup_time(0, b, *n)) == (2 * HOUR, 3 * HOUR)


def test_a_name_in_use_is_refused():
    with pytest.raises(Refusal, match="already a job"):
        with_order(shop(Jobs=[{"Job": "A", "Time": 1}]), Order("a", Product("", 0), 1))
