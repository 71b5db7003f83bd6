"""From tables to a `Shop`. Everything is validated here, once, so that the rest can trust it."""

from dataclasses import replace
from datetime import datetime

from planner.shop.columns import CURRENT_PLAN
from planner.shop.intake.floor import read_current_plan, read_progress
from planner.shop.intake.jobs import Orders
from planner.shop.intake.obstacles import find_undoable_steps
from planner.shop.intake.resources import Resources
from planner.shop.intake.rows import Intake
from planner.shop.intake.settings import needs_plan_start, read_settings
from planner.shop.intake.setups import read_setups
from planner.shop.model import Shop
from planner.shop.problems import Problem, Refusal
from planner.shop.tables import ShopData

__all__ = ["build_shop", "needs_plan_start", "validate", "with_current_plan"]


def validate(data: ShopData, now: datetime | None = None) -> tuple[Shop | None, tuple[Problem, ...]]:
    """The shop, unless a problem blocks it, and all problems and notes.

    `now` stands in for the clock where the data needs a plan start and has none.
    """
    intake = Intake(data)
    try:
        shop = _read(intake, now)
    except Refusal as refusal:
        return None, (*refusal.problems, *intake.problems)
    problems = tuple(sorted(intake.problems, key=lambda p: (not p.blocks, p.table or "", p.row or 0, p.column or 0)))
    return None if intake.failed else replace(shop, notes=problems), problems


def build_shop(data: ShopData, now: datetime | None = None) -> Shop:
    shop, problems = validate(data, now)
    if shop is None:
        raise Refusal(problem for problem in problems if problem.blocks)
    return shop


def with_current_plan(shop: Shop, data: ShopData) -> Shop:
    """The shop for data that differs from its own in the Current plan alone. Much quicker than building it anew."""
    intake = Intake(data)
    intake.unit, intake.start = shop.unit, shop.start
    current = read_current_plan(intake, shop)
    if intake.failed:
        raise Refusal(problem for problem in intake.problems if problem.blocks)
    notes = tuple(note for note in shop.notes if note.table != CURRENT_PLAN.name) + intake.problems
    return replace(shop, data=data, current=current, notes=notes)


def _read(intake: Intake, now: datetime | None) -> Shop:
    settings = read_settings(intake, now)
    resources = Resources(intake)
    orders = Orders(intake, resources, settings.whole_batches)
    shop = Shop(
        data=intake.data,
        jobs=tuple(orders.jobs),
        steps=tuple(orders.steps),
        machines=resources.machines,
        workers=resources.workers,
        tools=tuple(resources.tools),
        setups=read_setups(intake, resources, orders),
        current=(),
        progress={},
        objective=settings.objective,
        unit_name=settings.unit_name,
        start=intake.start,
        now=settings.now,
        default_setup=settings.default_setup,
        setup_before_arrival=settings.setup_before_arrival,
        has_skills=resources.has_skills,
        notes=(),
    )
    shop = replace(shop, progress=read_progress(intake, shop))
    find_undoable_steps(shop, orders.sources)
    return replace(shop, current=read_current_plan(intake, shop))
