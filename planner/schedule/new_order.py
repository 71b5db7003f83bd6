"""Add an order for something that the shop knows how to make."""

from dataclasses import dataclass
from datetime import timedelta
from typing import NamedTuple

from planner.schedule.replanning import Record, moment_cell, with_rows
from planner.shop.columns import JOBS, OPERATIONS, SETUPS
from planner.shop.model import Shop
from planner.shop.problems import Refusal
from planner.shop.tables import Cell, ShopData, Table, name_key

_HOW_IT_IS_MADE = ("Item", "Family", "Batch size", "Time", "Time per batch", "Setup", "Machines", "Tool")


class Product(NamedTuple):
    item: str  # blank for a repeat of a job that has no item
    like: int | None  # the latest job of the item, which shows how it is made


@dataclass(frozen=True)
class Order:
    name: str
    product: Product
    quantity: float
    customer: str = ""
    release: int | None = None
    due: int | None = None
    weight: float | None = None


def products(shop: Shop) -> list[Product]:
    """Each item with a routing or an earlier job, by name; then each job that has no item."""
    items = {name_key(item): Product(item, None) for item in _routed_items(shop.data)}
    items |= {name_key(job.item): Product(job.item, index) for index, job in enumerate(shop.jobs) if job.item}
    repeats = [Product("", index) for index, job in enumerate(shop.jobs) if not job.item]
    return [items[key] for key in sorted(items)] + repeats


def next_name(shop: Shop) -> str:
    """A free name that goes on from the last job's: "WO-0100" after "WO-0099"."""
    last, taken = shop.jobs[-1].name, {name_key(job.name) for job in shop.jobs}
    stem = last.rstrip("0123456789")
    digits = last[len(stem) :]
    stem, number = (stem, int(digits) + 1) if 0 < len(digits) < 20 else ("New order ", 1)
    while name_key(name := f"{stem}{number:0{len(digits)}}") in taken:
        number += 1
    return name


def with_order(shop: Shop, order: Order) -> ShopData:
    """The data with the order as its last job."""
    if not order.name.strip():
        raise Refusal("Give the order a name.")
    if shop.find_job(order.name) is not None:
        raise Refusal(f"There is already a job called “{order.name}”. Give the order another name.")
    data, jobs = shop.data, shop.data.table(JOBS.name)
    record: Record = {"Item": order.product.item or None}
    if order.product.like is not None:
        like = shop.jobs[order.product.like]
        scale = order.quantity / like.quantity if like.quantity else 1.0
        record = _scaled({heading: jobs.get(like.row, heading) for heading in _HOW_IT_IS_MADE}, scale)
        if name_key(like.item) not in map(name_key, _routed_items(data)):
            steps = data.table(OPERATIONS.name)
            own = (row for row in steps.records() if _is(row.get("Job"), like.name))
            data = with_rows(data, steps.name, [_scaled(row, scale) | {"Job": order.name} for row in own])
        if any(not table.by_family for tables in shop.setups for table in tables):
            data = ShopData(tuple(_with_setups_like(table, like.name, order.name) for table in data.tables))
    record |= {
        "Job": order.name,
        "Quantity": order.quantity,
        "Customer": order.customer or None,
        "Weight": order.weight,
    }
    for heading, moment in (("Release", order.release), ("Due", order.due)):
        record[heading] = None if moment is None else moment_cell(shop, jobs, heading, moment)
    return with_rows(data, JOBS.name, [record])


def _routed_items(data: ShopData) -> list[str]:
    steps = data.table(OPERATIONS.name)
    if "Item" not in steps.headings:
        return []
    items = (steps.get(row, "Item") for row in range(len(steps.rows)) if steps.get(row, "Job") is None)
    return [item for item in dict.fromkeys(items) if isinstance(item, str)]


def _is(cell: Cell, name: str) -> bool:
    return isinstance(cell, str) and name_key(cell) == name_key(name)


def _scaled(record: Record, scale: float) -> Record:
    """Time is for the whole quantity, so it grows with it."""
    time = record.get("Time")
    return record | {"Time": time * scale} if isinstance(time, float | timedelta) else record


def _with_setups_like(table: Table, like: str, name: str) -> Table:
    """Give the new job the changeovers of the job that it repeats, in a table that goes by job."""
    if not table.name.startswith(SETUPS):
        return table
    if table.sheet:
        records = list(table.records())
        copies = [row | {side: name} for side in ("From", "To") for row in records if _is(row.get(side), like)]
        return table.with_records(records + copies) if copies else table
    for heading in table.headings[1:]:
        if _is(heading, like):
            table = table.with_cells({(row, name): table.get(row, heading) for row in range(len(table.rows))})
    copied = [(name, *row[1:]) for row in table.rows if _is(row[0], like)]
    return table.with_rows([*table.rows, *copied]) if copied else table
