"""Merging next week's export into the open plan. Only orders and their steps come from the file."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from typing import Literal

from planner.files.cells import cell_text
from planner.shop.columns import CURRENT_PLAN, JOBS, OPERATIONS, PROGRESS, UNITS, Kind
from planner.shop.limits import MAX_SECONDS
from planner.shop.tables import Cell, ShopData, Table, name_key, split_names

Record = dict[str, Cell]
_TIMES = {"Time", "Time per batch"}  # a file that gives one replaces both, or an old Time would override it


@dataclass(frozen=True)
class Change:
    kind: Literal["new", "changed", "gone"]
    name: str
    cells: tuple[tuple[str, Cell, Cell], ...] = ()  # heading, before, after
    steps: bool = False  # its operations differ
    is_item: bool = False  # an item's routing, not a job
    begun: bool = False  # it has a step that is started and not finished
    pinned: bool = False


class OrderUpdate:
    def __init__(self, current: ShopData, incoming: ShopData) -> None:
        self._current, self._incoming = current, incoming
        self._old = {_job(row): row for row in reversed(_records(current.table(JOBS.name))) if _job(row)}
        rows = self._converted(JOBS.name)
        self._spelling = _same_jobs(self._old, map(_job, rows))
        given = _given(incoming.table(JOBS.name))
        self._jobs = [_overlaid(self._old.get(_job(row), {}), row, given) for row in self._respelled(rows)]
        self._old_steps = _by_owner(_records(current.table(OPERATIONS.name)))
        self._new_steps = {
            owner: self._overlaid_steps(self._old_steps.get(owner, []), rows)
            for owner, rows in _by_owner(self._respelled(self._converted(OPERATIONS.name))).items()
        }
        self.changes = self._compare()
        self.unchanged = len(self._jobs) - sum(c.kind != "gone" and not c.is_item for c in self.changes)

    def applied(self, keep: Collection[str] = ()) -> ShopData:
        """The merged data. Jobs that are gone from the file are removed with all their rows, unless named in `keep`."""
        gone = {name_key(change.name) for change in self.changes if change.kind == "gone" and change.name not in keep}
        if not self.changes:
            return self._current
        arriving = defaultdict(list)
        for row in self._jobs:
            arriving[_job(row)].append(row)
        jobs: list[Record] = []
        for row in _records(self._current.table(JOBS.name)):
            if _job(row) not in gone:
                jobs += arriving.pop(_job(row), [row]) if _job(row) else [row]
        jobs += (row for rows in arriving.values() for row in rows)
        data = self._with(self._current, JOBS.name, [_without_parts(row, gone) for row in jobs])
        steps = {owner: rows for owner, rows in (self._old_steps | self._new_steps).items() if owner[0] not in gone}
        data = self._with(data, OPERATIONS.name, [row for rows in steps.values() for row in rows])
        for name in (CURRENT_PLAN.name, PROGRESS.name):
            rows = _records(data.table(name))
            data = self._with(data, name, [row for row in rows if _job(row) not in gone and self._stays(name, row)])
        return data

    def _with(self, data: ShopData, name: str, rows: list[Record]) -> ShopData:
        table = data.table(name)
        if rows == _records(table):
            return data
        table = table.with_records(rows)
        units = {heading: unit for heading, unit in self._units(name).items() if heading in table.headings}
        return data.with_table(replace(table, units=units))

    def _stays(self, name: str, row: Record) -> bool:
        """A mere place in the old plan goes with its step. Pins and progress stay, and are then reported."""
        steps = self._new_steps.get((_job(row), ""))
        return not steps or name == PROGRESS.name or bool(row.get("Pinned")) or _step(row) in map(_step, steps)

    def _units(self, name: str) -> dict[str, str]:
        """Columns keep their unit; new ones bring theirs."""
        own, theirs = self._current.table(name), self._incoming.table(name)
        return {h: unit for h, unit in theirs.units.items() if h not in own.headings} | dict(own.units)

    def _converted(self, name: str) -> list[Record]:
        """The file's rows, in the plan's units."""
        table, units, start = self._incoming.table(name), self._units(name), self._incoming.setting("Plan start")
        rows = _records(table)
        for column in table.sheet.columns if table.sheet else ():
            if column.kind not in (Kind.DURATION, Kind.MOMENT) or column.name not in table.headings:
                continue
            theirs = UNITS[table.units.get(column.name) or _unit(self._incoming)]
            ours = UNITS[units.get(column.name) or _unit(self._current)]
            for row in rows:
                cell = row.get(column.name)
                if isinstance(cell, timedelta) and isinstance(self._old_cell(name, row, column.name), float):
                    row[column.name] = cell.total_seconds() / ours
                elif not isinstance(cell, float) or abs(cell * theirs) > MAX_SECONDS:
                    continue
                elif column.kind is Kind.MOMENT and isinstance(start, datetime) and self._is_shifted(start):
                    moment = start + timedelta(seconds=round(cell * theirs))
                    is_midnight = column.name == "Due" and moment.time() == datetime.min.time()
                    row[column.name] = moment - timedelta(days=is_midnight)
                elif theirs != ours:
                    row[column.name] = cell * theirs / ours
        return rows

    def _old_cell(self, name: str, row: Record, heading: str) -> Cell:
        return self._old.get(_job(row), {}).get(heading) if name == JOBS.name else None

    def _is_shifted(self, start: datetime) -> bool:
        return start != self._current.setting("Plan start") and 1900 < start.year < 3000

    def _respelled(self, rows: list[Record]) -> list[Record]:
        """With the plan's spelling of each job's name, by which pins and progress know it."""
        return [row | {"Job": self._spelling[_job(row)]} if _job(row) in self._spelling else row for row in rows]

    def _overlaid_steps(self, old: list[Record], new: list[Record]) -> list[Record]:
        given = _given(self._incoming.table(OPERATIONS.name))
        exact = {(_step(row), row.get("Machines")): row for row in old}
        by_step = {_step(row): row for row in reversed(old)}
        return [
            _overlaid(exact.get((_step(row), row.get("Machines"))) or by_step.get(_step(row), {}), row, given)
            for row in new
        ]

    def _compare(self) -> list[Change]:
        begun = {_job(row) for row in _records(self._current.table(PROGRESS.name)) if "Finished" not in row}
        pinned = {_job(row) for row in _records(self._current.table(CURRENT_PLAN.name)) if row.get("Pinned") is True}
        rerouted = {owner for owner, rows in self._new_steps.items() if rows != self._old_steps.get(owner)}
        changes = []
        for row in self._jobs:
            key, old = _job(row), self._old.get(_job(row), {})
            cells = tuple((h, old.get(h), row.get(h)) for h in old | row if old.get(h) != row.get(h) and h != "Job")
            if cells or not old or (key, "") in rerouted:
                name, steps = cell_text(row.get("Job")), (key, "") in rerouted
                changes.append(Change("changed" if old else "new", name, cells, steps, pinned=key in pinned))
        for owner in sorted(owner for owner in rerouted if not owner[0]):
            name = cell_text(self._new_steps[owner][0].get("Item"))
            changes.append(Change("changed" if owner in self._old_steps else "new", name, steps=True, is_item=True))
        staying = set(map(_job, self._jobs))
        for key, row in reversed(self._old.items()):
            if key not in staying:
                changes.append(Change("gone", cell_text(row["Job"]), begun=key in begun, pinned=key in pinned))
        return changes


def _records(table: Table) -> list[Record]:
    return [row for row in table.records() if row]


def _job(row: Record) -> str:
    return name_key(cell_text(row.get("Job")))


def _step(row: Record) -> str:
    return cell_text(row.get("Step") or "1").lstrip("0")


def _unit(data: ShopData) -> str:
    unit = data.setting("Time unit")
    return unit if isinstance(unit, str) and unit in UNITS else "hours"


def _given(table: Table) -> set[str]:
    return set(table.headings) | (_TIMES if _TIMES & set(table.headings) else set())


def _overlaid(old: Record, new: Record, given: set[str]) -> Record:
    """Columns that the file lacks keep what the planner has typed."""
    return {heading: cell for heading, cell in old.items() if heading not in given} | new


def _by_owner(rows: list[Record]) -> dict[tuple[str, str], list[Record]]:
    """By (job, "") or ("", item)."""
    found = defaultdict(list)
    for row in rows:
        found[_job(row), "" if _job(row) else name_key(cell_text(row.get("Item")))].append(row)
    return dict(found)


def _same_jobs(old: dict[str, Record], arriving: Iterable[str]) -> dict[str, Cell]:
    """The plan's name for each arriving job that it has. Excel drops leading zeros, so 4100 may be 004100."""
    keys = set(arriving) - {""}
    unmatched = [key for key in old if key not in keys and key.isdecimal()]
    counts = Counter(key.lstrip("0") for key in (*unmatched, *(keys - old.keys())))
    bare = {key.lstrip("0"): key for key in unmatched if counts[key.lstrip("0")] == 2}
    matched = {key: key if key in old else bare.get(key.lstrip("0")) for key in keys}
    return {key: old[match]["Job"] for key, match in matched.items() if match}


def _without_parts(row: Record, gone: set[str]) -> Record:
    after = row.get("After")
    if not isinstance(after, str):
        return row
    parts = split_names(after)
    left = [part for part in parts if name_key(part) not in gone]
    if left == parts:
        return row
    return row | {"After": ", ".join(left)} if left else {h: cell for h, cell in row.items() if h != "After"}
