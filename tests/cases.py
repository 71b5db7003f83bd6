"""The examples that ship with the planner, and random shops, ready to solve."""

from functools import cache

from planner.files.opening import open_project
from planner.paths import shipped
from planner.shop.build import build_shop
from planner.shop.generators import generate


@cache
def case_data(name):
    return open_project(shipped("resources") / "examples" / f"{name}.xlsx").project.scenario.data


def case(name, settings=None):
    data = case_data(name)
    for setting, value in (settings or {}).items():
        data = data.with_setting(setting, value)
    return build_shop(data)


def random_shop(generator, seed=0, **parameters):
    return build_shop(generate(generator, parameters, seed))
