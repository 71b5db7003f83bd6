"""From decisions to a schedule. Rules, searches and dragged bars all come through here."""

from weakref import WeakKeyDictionary, WeakSet

from planner.schedule.checker import faults
from planner.schedule.schedule import Schedule
from planner.shop.model import Shop
from planner.shop.problems import Refusal
from planner.solve.arrays import ANY
from planner.solve.ground import Decisions, Ground
from planner.solve.pins import bare_ground, pin_down

__all__ = ["ANY", "Decisions", "checked", "ground_of", "share_arrays", "time_plan"]

_bare: WeakKeyDictionary[Shop, Ground] = WeakKeyDictionary()
_pinned: WeakKeyDictionary[Shop, Ground] = WeakKeyDictionary()
_passed: WeakSet[Schedule] = WeakSet()


def ground_of(shop: Shop, hint: Decisions | None = None) -> Ground:
    """Made once for each shop. `hint` is a plan that probably keeps the pins."""
    if shop not in _pinned:
        if shop not in _bare:
            _bare[shop] = bare_ground(shop)
        _pinned[shop] = pin_down(shop, _bare[shop], hint) if shop.pins else _bare[shop]
    return _pinned[shop]


def share_arrays(shop: Shop, twin: Shop) -> None:
    """Save packing a twin that differs from the shop in its current plan and objective alone."""
    if shop in _bare:
        _bare[twin] = _bare[shop]


def time_plan(shop: Shop, decisions: Decisions) -> Schedule:
    """Each step as early as its decisions allow. History and pins stay where they are."""
    ground = ground_of(shop, decisions)
    board, order = ground.follow(decisions)
    delays = ground.pin_delays(board)
    if delays.any():
        raise Refusal(f"The work for {shop.label(int(delays.argmax()))} would arrive after its pin. Unpin it first.")
    return ground.schedule(shop, board, order)


def checked(plan: Schedule) -> Schedule:
    """No plan is shown, exported or printed without having passed here."""
    if plan not in _passed and (found := faults(plan)):
        raise AssertionError("The plan breaks the shop's rules. " + " ".join(found[:5]))
    _passed.add(plan)
    return plan
