import pytest

from planner.shop.generators import GENERATORS, generate
from planner.shop.problems import Refusal
from tests.cases import random_shop


@pytest.mark.parametrize("name", GENERATORS)
def test_a_seed_gives_one_valid_shop(name):
    assert generate(name, seed=1) == generate(name, seed=1) != generate(name, seed=2)
    for jobs in (1, 7):
        assert len(random_shop(name, jobs=jobs).jobs) == jobs


def test_suppiahs_ranges():
    shop = random_shop("release-dates", jobs=200, machines=5)
    assert (len(shop.machines), shop.setup_before_arrival) == (5, False)
    for job, step in zip(shop.jobs, shop.steps, strict=True):
        assert 50 <= step.options[0].run / 60 <= 150 and 1 <= job.weight <= 10 and 254 <= job.due / 60 <= 1102
        assert job.release == 0 or job.due - step.options[0].run <= job.release <= job.due
    assert 25 < sum(job.release == 0 for job in shop.jobs) < 55
    setups = shop.setups[0][0].cells.values()
    assert (min(setups), max(setups)) == (0, 400 * 60)


def test_the_common_due_date_is_a_share_of_the_work():
    shop = random_shop("common-due-date", due=0.5)
    assert {job.due / 60 for job in shop.jobs} == {sum(step.options[0].run for step in shop.steps) // 120}


@pytest.mark.parametrize(
    ("name", "parameters"),
    [("nothing", {}), *(("setup-matrix", p) for p in ({"jobs": 0}, {"jobs": 2.5}, {"due": float("nan")}, {"x": 1}))],
)
def test_bad_requests_are_refused(name, parameters):
    with pytest.raises(Refusal):
        generate(name, parameters)
