"""Machine × operation: each step's time on each machine that can do it. It is a view of Operations and Jobs."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from functools import lru_cache
from itertools import repeat
from operator import itemgetter
from typing import NamedTuple

from PySide6.QtCore import QCoreApplication

from planner.gui.tables.grids import SHORT_UNITS, Cells, Grid
from planner.shop.columns import JOBS, OPERATIONS, UNITS, Column, Kind
from planner.shop.editing import centres, names
from planner.shop.problems import Refusal
from planner.shop.tables import Cell, ShopData, Table, name_key, split_names

Record = dict[str, Cell]
STEP, MEASURE = "Operation", "Unit"
_MOST_COMPARED = 150  # rows; past that, painting them all is quicker


class _Step(NamedTuple):
    table: Table  # Jobs, for a job without a routing
    rows: list[int]  # its alternatives

    def records(self) -> list[Record]:
        headings, rows = self.table.headings, self.table.rows
        return [{h: c for h, c in zip(headings, rows[row], strict=True) if c is not None} for row in self.rows]


def _time_heading(record: Record) -> str:
    return "Time per batch" if "Time" not in record and "Time per batch" in record else "Time"


@lru_cache(maxsize=1 << 16)  # every edit asks again about the same thousands of names
def _key(cell: Cell) -> str:
    return name_key(cell) if isinstance(cell, str) else ""


def _keys(table: Table, heading: str) -> list[str]:
    if heading not in table.headings:
        return [""] * len(table.rows)
    at = table.headings.index(heading)
    return list(map(_key, map(itemgetter(at), table.rows)))


class RoutingMatrix(Grid):
    can_add_rows = False
    is_matrix = True

    def __init__(self, data: ShopData, name: str) -> None:
        super().__init__(data, name)
        self._machines = [machine for machine in names(data, "machine") if machine not in (STEP, MEASURE)]
        self._places = centres(data)
        for machine in self._machines:
            self._places.setdefault(name_key(machine), []).append(machine)
        operations, jobs = data.table(OPERATIONS.name), data.table(JOBS.name)
        groups: dict[tuple[str, str, str], list[int]] = defaultdict(list)
        for row, (job, item, step) in enumerate(
            zip(*(_keys(operations, h) for h in ("Job", "Item", "Step")), strict=True)
        ):
            if job or item:
                groups[job, "" if job else item, step or "1"].append(row)
        routed = {key[:2] for key in groups}
        self._steps = list(zip(repeat(operations), groups.values()))
        for row, (job, item) in enumerate(zip(_keys(jobs, "Job"), _keys(jobs, "Item"), strict=True)):
            if job and (job, "") not in routed and ("", item) not in routed:
                self._steps.append((jobs, [row]))
        self._lines: dict[int, Record] = {}

    def __len__(self) -> int:
        return len(self._steps)

    def headings(self, keep: Sequence[str] = ()) -> list[str]:
        return self.offered()

    def offered(self) -> list[str]:
        return [STEP, MEASURE, *self._machines]

    def cell(self, row: int, heading: str) -> Cell:
        return self._line_at(row).get(heading)

    def column(self, row: int, heading: str) -> Column:
        if heading in (STEP, MEASURE):
            return Column(heading, Kind.TEXT, "Change this in the list of operations, or under Jobs.")
        timed = _time_heading(_Step(*self._steps[row]).records()[0]) if row >= 0 else "Time"
        return Column(timed, Kind.DURATION, "The step's time on this machine. Blank: the machine cannot do it.")

    def unit(self, heading: str) -> str | None:
        return None

    def is_editable(self, row: int, heading: str) -> bool:
        return heading not in (STEP, MEASURE)

    def job(self, row: int) -> tuple[Cell, Cell]:
        if row >= len(self):
            return None, None
        table, rows = self._steps[row]
        return table.get(rows[0], "Job"), table.get(rows[0], "Step")

    def rows_of(self, jobs: Collection[str]) -> list[int]:
        wanted = set(jobs)
        return [row for row in range(len(self)) if self.job(row)[0] in wanted] if wanted else []

    def edited_rows(self, old: Grid) -> list[int] | None:
        """Only a row that has been looked at can be on the screen."""
        if not isinstance(old, RoutingMatrix) or len(old._lines) > _MOST_COMPARED:
            return None
        return [row for row, line in old._lines.items() if line != self._line_at(row)]

    def locate(self, row: int | None, column: int | None) -> tuple[int | None, str | None]:
        return None, None  # problems are marked in the list of operations

    def with_cells(self, cells: Cells, shown: Sequence[str] = ()) -> ShopData:
        changes: dict[int, Record] = defaultdict(dict)
        for (row, machine), cell in cells.items():
            if cell != self.cell(row, machine):
                changes[row][machine] = cell
        if not changes:
            return self.data
        operations, jobs = self.data.table(OPERATIONS.name), self.data.table(JOBS.name)
        replaced: dict[int, list[Record]] = {}  # by row of Operations; the row after the last is for new steps
        job_cells: dict[tuple[int, str], Cell] = {}
        for row, times in changes.items():
            step = _Step(*self._steps[row])
            records = self._retimed(step, times)
            if step.table.name == OPERATIONS.name:
                replaced |= {at: records if at == step.rows[0] else [] for at in step.rows}
            elif len(records) == 1:
                job_cells |= {(step.rows[0], h): records[0].get(h) for h in ("Machines", _time_heading(records[0]))}
            else:  # times that differ by machine need rows under Operations
                moved = [h for h in ("Machines", "Time", "Time per batch", "Setup") if h in jobs.headings]
                job_cells |= {(step.rows[0], heading): None for heading in moved}
                new = (self._as_operation(record, jobs, operations) for record in records)
                replaced.setdefault(len(operations.rows), []).extend(new)
        data = self.data.with_table(jobs.with_cells(job_cells)) if job_cells else self.data
        if not replaced:
            return data
        operations = operations.with_columns(h for records in replaced.values() for record in records for h in record)
        rows = list(operations.rows)
        for at in sorted(replaced, reverse=True):
            rows[at : at + 1] = [tuple(map(record.get, operations.headings)) for record in replaced[at]]
        return data.with_table(operations.with_rows(rows))

    def _allowed(self, record: Record) -> list[str]:
        cell = record.get("Machines")
        if not isinstance(cell, str):
            return self._machines
        places = [cell] if name_key(cell) in self._places else split_names(cell)
        return list(dict.fromkeys(m for place in places for m in self._places.get(name_key(place), [place])))

    def _unit(self, table: Table, heading: str) -> str:
        return table.units.get(heading) or str(self.data.setting("Time unit"))

    def _measure(self, table: Table, heading: str) -> str:
        unit = SHORT_UNITS.get(self._unit(table, heading), "")
        return unit if heading == "Time" else QCoreApplication.translate("Tables", "{0} per batch").format(unit)

    def _line_at(self, row: int) -> Record:
        if row not in self._lines:
            self._lines[row] = self._line(_Step(*self._steps[row]))
        return self._lines[row]

    def _line(self, step: _Step) -> Record:
        records = step.records()
        first = records[0]
        name = first.get("Job") or first.get("Item")
        line: Record = {STEP: f"{name} · {first['Step']}" if "Step" in first else name}
        line[MEASURE] = ", ".join(self._measure(step.table, h) for h in dict.fromkeys(map(_time_heading, records)))
        for record in reversed(records):
            line |= dict.fromkeys(self._allowed(record), record.get(_time_heading(record)))
        return line

    def _retimed(self, step: _Step, times: Record) -> list[Record]:
        """The step's rows, split or joined so that each machine has its time."""
        records = step.records()
        wanted = [(record, machine) for record in records for machine in self._allowed(record)]
        wanted += [(records[0], machine) for machine in times if all(machine != other for _, other in wanted)]
        groups: dict[frozenset[tuple[str, Cell]], list[str]] = defaultdict(list)
        for record, machine in wanted:
            if machine not in times or times[machine] is not None:
                fields = {**record, _time_heading(record): times[machine]} if machine in times else record
                groups[frozenset(item for item in fields.items() if item[0] != "Machines")].append(machine)
        if not groups:
            raise Refusal(QCoreApplication.translate("Tables", "A step needs at least one machine."))
        # A list of machines that has not changed keeps its wording, which may be a work centre.
        wording = {frozenset(self._allowed(record)): record.get("Machines") for record in records}
        return [
            {
                **dict(sorted(fields, key=lambda f: f[0])),
                "Machines": wording.get(frozenset(machines), ", ".join(machines)),
            }
            for fields, machines in groups.items()
        ]

    def _as_operation(self, job: Record, jobs: Table, operations: Table) -> Record:
        record: Record = {"Job": job["Job"], "Step": "1", "Machines": job["Machines"]}
        for heading in (_time_heading(job), "Setup"):
            cell = job.get(heading)
            if isinstance(cell, float):
                cell *= UNITS.get(self._unit(jobs, heading), 1) / UNITS.get(self._unit(operations, heading), 1)
            if cell is not None:
                record[heading] = cell
        return record
