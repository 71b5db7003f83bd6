"""Compiling before the clock starts."""

from functools import cache

import numpy as np

from planner.shop.build import build_shop
from planner.shop.model import Shop
from planner.shop.tables import ShopData, Table
from planner.solve.ground import Decisions
from planner.solve.placing import pin_delays
from planner.solve.timing import ground_of


def sample_shop() -> Shop:
    """Any shop will do, for the kernels' types are the same for all."""
    rows = tuple((name, time, 2.0, 1.0) for name, time in (("A", 1.0), ("B", 2.0), ("C", 3.0)))
    return build_shop(ShopData((Table("Jobs", ("Job", "Time", "Due", "Earliness weight"), rows),)))


@cache
def warm_dispatch() -> None:
    """All that most rules need, so that a first plan need not wait for the rest."""
    shop = sample_shop()
    ground_of(shop).dispatch(np.zeros(len(shop.steps)))


@cache
def warm_timing() -> None:
    warm_dispatch()
    shop = sample_shop()
    ground = ground_of(shop)
    board, order = ground.dispatch(np.zeros(len(shop.steps)))
    ground.lay(Decisions.free(shop, order))
    pin_delays(ground.arrays, board, order)
