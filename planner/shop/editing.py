"""Edits that reach further than one cell: a name changed everywhere, a plan start filled in."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from datetime import datetime
from functools import cache

from planner.shop.build import needs_plan_start
from planner.shop.columns import (
    CURRENT_PLAN,
    JOBS,
    MACHINES,
    OPERATIONS,
    PROGRESS,
    SETUPS,
    SHIFTS,
    SKILLS,
    TOOLS,
    WORKERS,
    Kind,
)
from planner.shop.tables import Cell, ShopData, Table, name_key, split_names

# Where each sort of name is introduced, as (table, heading).
HOMES = {
    "job": ((JOBS.name, "Job"),),
    "item": ((JOBS.name, "Item"), (OPERATIONS.name, "Item")),
    "family": ((JOBS.name, "Family"), (OPERATIONS.name, "Family")),
    "machine": ((MACHINES.name, "Machine"),),
    "centre": ((MACHINES.name, "Work centre"),),
    "worker": ((WORKERS.name, "Worker"), (SKILLS, "Worker")),
    "tool": ((TOOLS.name, "Tool"), (JOBS.name, "Tool"), (OPERATIONS.name, "Tool")),
    "calendar": ((SHIFTS.name, "Calendar"),),
}
# Typing over a name here renames it. Elsewhere it only points the row at something else.
_RENAMED_BY_TYPING = {HOMES[sort][0]: sort for sort in ("job", "machine", "centre", "worker", "tool", "calendar")}
_RENAMED_BY_TYPING[SKILLS, "Worker"] = "worker"


def with_plan_start(data: ShopData) -> ShopData:
    """The data, starting now if it has dates or shifts and no plan start. Else the very same object."""
    if not needs_plan_start(data):
        return data
    return data.with_setting("Plan start", datetime.now().replace(second=0, microsecond=0))


def texts(table: Table, heading: str) -> list[str]:
    """The different texts in a column, in order."""
    if heading not in table.headings:
        return []
    column = table.headings.index(heading)
    return [cell for cell in dict.fromkeys([row[column] for row in table.rows]) if isinstance(cell, str)]


def names(data: ShopData, sort: str) -> list[str]:
    """The shop's names of one sort, which is a key of HOMES."""
    found = [text for table, heading in HOMES[sort] for text in texts(data.table(table), heading)]
    if sort == "machine" and not found:  # without a Machines sheet, they are those that the work names
        cells = (cell for sheet in (JOBS, OPERATIONS) for cell in texts(data.table(sheet.name), "Machines"))
        found = [name for cell in cells for name in split_names(cell)]
    return list({name_key(name): name for name in found}.values())


def centres(data: ShopData) -> dict[str, list[str]]:
    """The machines of each work centre, by the key of its name."""
    found: dict[str, list[str]] = {}
    for row in data.table(MACHINES.name).records():
        machine, centre = row.get("Machine"), row.get("Work centre")
        if isinstance(machine, str) and isinstance(centre, str):
            found.setdefault(name_key(centre), []).append(machine)
    return found


def label_sort(data: ShopData, table: Table) -> str:
    """Whether a Setups table goes by "family" or by "job"."""
    if table.sheet:
        labels = [*texts(table, "From"), *texts(table, "To")]
    else:
        labels = [*table.headings[1:], *texts(table, table.headings[0])] if table.headings else []
    keys, families = set(map(name_key, labels)), set(map(name_key, names(data, "family")))
    as_families, as_jobs = len(keys & families), len(keys.intersection(map(name_key, names(data, "job"))))
    return "family" if as_families >= as_jobs and (families or keys) else "job"


def without_deleted_jobs(before: ShopData, after: ShopData) -> ShopData:
    """`after` without the steps, plan rows and progress of the jobs that it no longer lists."""
    gone = set(map(name_key, names(before, "job"))) - set(map(name_key, names(after, "job")))
    for sheet in (OPERATIONS, CURRENT_PLAN, PROGRESS):
        table = after.table(sheet.name)
        if spellings := {text for text in texts(table, "Job") if name_key(text) in gone}:
            at = table.headings.index("Job")
            after = after.with_table(table.with_rows(row for row in table.rows if row[at] not in spellings))
    return after


def with_renames_followed(before: ShopData, after: ShopData, table: str, heading: str) -> ShopData:
    """`after` differs from `before` in one column. Where that renamed something, rename it everywhere."""
    sort, old, new = _RENAMED_BY_TYPING.get((table, heading)), before.table(table), after.table(table)
    if sort is None or heading not in old.headings:
        return after
    rows = (row for row, pair in enumerate(zip(old.rows, new.rows, strict=False)) if pair[0] is not pair[1])
    changes = [(old.get(row, heading), new.get(row, heading)) for row in rows]
    taken, kept = set(map(name_key, names(before, sort))), set(texts(new, heading))
    mapping = {
        was: now
        for was, now in changes
        if isinstance(was, str) and isinstance(now, str) and was not in kept
        # Taking another's name would merge the two, and nothing could tell them apart again.
        if name_key(now) not in taken or name_key(now) == name_key(was)
    }
    return renamed(after, sort, mapping, before) if mapping else after


def renamed(data: ShopData, sort: str, mapping: Mapping[str, str], before: ShopData | None = None) -> ShopData:
    """The data with names of one sort changed wherever they stand. `before` is data that still has the old names."""
    before = before or data
    by_key = {name_key(old): new for old, new in mapping.items()}
    own = {text for table, heading in HOMES[sort][:1] for text in texts(data.table(table), heading)}

    @cache
    def namesakes(other: str) -> set[str]:
        return by_key.keys() & set(map(name_key, names(before, other)))

    def renamer(sorts: Iterable[str], is_list: bool = False) -> Callable[[str], str]:
        # A cell that may name a machine or a work centre stays, if there is one of each by that name.
        shared = {key for other in sorts if other != sort for key in namesakes(other)}

        def one(name: str) -> str:
            if name_key(name) in shared:
                return name
            return mapping.get(name) or (name if name in own else by_key.get(name_key(name), name))

        def several(cell: str) -> str:
            if name_key(cell) in by_key:
                return one(cell)
            parts = split_names(cell)
            new = [one(part) for part in parts]
            return cell if new == parts else ", ".join(new)

        return several if is_list else one

    def follow(table: Table) -> Table:
        is_setups, is_place = table.name.startswith(SETUPS), sort in ("machine", "centre")
        labelled = is_setups and sort in ("job", "family") and label_sort(before, table) == sort
        if table.sheet:
            for column in table.sheet.columns:
                if is_setups and column.name in ("From", "To"):
                    table = _with_column(table, column.name, renamer(())) if labelled else table
                elif sort in column.refers_to:
                    table = _with_column(table, column.name, renamer(column.refers_to, column.kind is Kind.NAMES))
        elif not table.headings:
            pass
        elif labelled:
            table = _with_column(table, table.headings[0], renamer(()))
            table = _with_headings(table, (table.headings[0], *map(renamer(()), table.headings[1:])))
        elif is_setups and is_place:
            table = _with_headings(table, (renamer(("machine", "centre"))(table.headings[0]), *table.headings[1:]))
        elif table.name == SKILLS and is_place:
            rename = renamer(("machine", "centre"), is_list=True)
            table = _with_headings(table, (table.headings[0], *map(rename, table.headings[1:])))
        elif table.name == SKILLS and sort == "worker":
            table = _with_column(table, table.headings[0], renamer(()))
        return table

    return ShopData(tuple(map(follow, data.tables)))


def _with_column(table: Table, heading: str, rename: Callable[[str], str]) -> Table:
    changes: dict[Cell, str] = {old: new for old in texts(table, heading) if (new := rename(old)) != old}
    if not changes:
        return table
    at = table.headings.index(heading)
    rows = ((*row[:at], changes[row[at]], *row[at + 1 :]) if row[at] in changes else row for row in table.rows)
    return replace(table, rows=tuple(rows))


def _with_headings(table: Table, headings: tuple[str, ...]) -> Table:
    """The table is left alone where two headings would become one."""
    if headings == table.headings or len(set(headings)) < len(set(table.headings)):
        return table
    units = {new: table.units[old] for old, new in zip(table.headings, headings, strict=True) if old in table.units}
    return replace(table, headings=headings, units=units)
