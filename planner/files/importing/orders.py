"""From a list with several rows for one order, by operation or by component, to Jobs and Operations."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace

from planner.files.cells import cell_text
from planner.files.importing.choices import quoted
from planner.shop.columns import JOBS, OPERATIONS, Sheet
from planner.shop.problems import Problem
from planner.shop.tables import BadCell, Cell, Origin, Table, name_key

_Line = tuple[int, list[Cell]]  # a row with its number in the file
_OF_THE_STEP = {column.name for column in OPERATIONS.columns} - {"Job", "Item"}
_STEP_NUMBER = re.compile(r"(?:op|ag|vg|step)?[ .#-]*(\d+(?:\.\d*[1-9])?)(?:\.0*)?(?:\s*[-–:]?\s+\D.*)?", re.IGNORECASE)


def split_orders(table: Table) -> tuple[list[Table], list[Problem]]:
    splitter = _Splitter(table if "Job" in table.headings else _with_row_names(table))
    return splitter.tables(), splitter.notes


def with_step_numbers(table: Table) -> tuple[Table, bool]:
    """Steps such as "Op 10" by their number. Steps that only have names are numbered in the order of their rows."""
    if "Step" not in table.headings:
        return table, False
    at = table.headings.index("Step")
    texts = {row[at] for row in table.rows if isinstance(row[at], str)}
    numbers = {text: found[1] for text in texts if isinstance(text, str) and (found := _STEP_NUMBER.fullmatch(text))}
    if all(numbers.get(text) == text for text in texts if isinstance(text, str)):
        return table, False
    if len(numbers) > len(texts) / 2:
        return table.with_cells(
            {(i, "Step"): numbers.get(str(row[at]), row[at]) for i, row in enumerate(table.rows)}
        ), False
    known = [index for index, heading in enumerate(table.headings) if heading in _OF_THE_STEP]
    label = "Step name" if "Step name" not in table.headings else "Step name 2"
    cells: dict[tuple[int, str], Cell] = {}
    last: dict[str, tuple[int, list[Cell]]] = {}
    for index, row in enumerate(table.rows):
        owner, work = name_key(cell_text(table.get(index, "Job") or table.get(index, "Item"))), [row[i] for i in known]
        number, previous = last.get(owner, (0, []))
        if isinstance(row[at], str):
            last[owner] = number + 10 * (work != previous), work
            cells[index, "Step"], cells[index, label] = str(last[owner][0]), row[at]
    return table.with_cells(cells), True


def _with_row_names(table: Table) -> Table:
    assert table.origin
    return table.with_cells({(i, "Job"): f"Row {n}" for i, n in enumerate(table.origin.rows)}).with_columns(["Job"])


class _Splitter:
    def __init__(self, table: Table) -> None:
        assert table.origin
        self.notes: list[Problem] = []
        self._place, self._has_steps = table.origin.sheet, "Step" in table.headings and bool(table.rows)
        self._job = table.headings.index("Job")
        self._table = table
        if not table.rows or (not self._has_steps and self._all_differ()):
            self._groups: list[list[_Line]] = []
            return
        self._table, by_order = with_step_numbers(self._continued())
        if by_order:
            self._note("The steps have names and no numbers, so they run in the order of their rows.")
        groups: dict[object, list[_Line]] = {}
        for number, row in zip(table.origin.rows, self._table.rows, strict=True):
            name = row[self._job]
            groups.setdefault(name_key(name) if isinstance(name, str) else number, []).append((number, list(row)))
        self._groups = list(groups.values())

    def tables(self) -> list[Table]:
        if not self._groups:
            return [self._table]
        headings = self._table.headings
        everything = range(len(headings))
        if not self._has_steps:
            lines = [line for group in self._groups for line in self._one_job(group)]
            self._note_repeats(
                [group for group in self._groups if len(group) > 1 and not self._disputed(group, everything)]
            )
            return [self._part(JOBS, everything, lines)]
        of_step = [
            i for i in everything if headings[i] in _OF_THE_STEP or (not JOBS.column(headings[i]) and self._varies(i))
        ]
        of_job = [index for index in everything if index not in of_step]
        jobs = [self._merged(group, of_job) for group in self._groups]
        steps = [line for group in self._groups for line in self._steps(group, of_step)]
        self._note(f"Read with one row for each operation. Jobs: {len(jobs):,}. Operations: {len(steps):,}.")
        return [self._part(JOBS, of_job, jobs), self._part(OPERATIONS, [self._job, *of_step], steps)]

    def _note(self, cause: str) -> None:
        self.notes.append(Problem(cause, self._place, blocks=False))

    def _note_repeats(self, groups: list[list[_Line]]) -> None:
        if groups:
            names = quoted([cell_text(group[0][1][self._job]) for group in groups], 3)
            self._note(f"An order that is repeated, as for each of its components, is read as one job: {names}.")

    def _all_differ(self) -> bool:
        names = [row[self._job] for row in self._table.rows]
        key = str if self._place == JOBS.name else name_key  # the planner's own sheet may have both "a" and "A"
        return None not in names and len({key(cell_text(name)) for name in names}) == len(names)

    def _continued(self) -> Table:
        """Rows that leave the order's columns blank belong to the order above."""
        table, above, names = self._table, None, {}
        of_step = _OF_THE_STEP if self._has_steps else set()
        own = [i for i, heading in enumerate(table.headings) if JOBS.column(heading) and heading not in of_step]
        for index, row in enumerate(table.rows):
            if row[self._job] is not None:
                above = row
            elif above and all(row[i] is None or (self._has_steps and row[i] == above[i]) for i in own):
                names[index, "Job"] = above[self._job]
        return table.with_cells(names)

    def _is_known(self, index: int) -> bool:
        heading = self._table.headings[index]
        return bool(JOBS.column(heading)) or (self._has_steps and heading in _OF_THE_STEP)

    def _varies(self, index: int) -> bool:
        return any(len(_distinct(group, index)) > 1 for group in self._groups)

    def _disputed(self, group: list[_Line], columns: Iterable[int]) -> list[int]:
        return [index for index in columns if self._is_known(index) and len(_distinct(group, index)) > 1]

    def _one_job(self, group: list[_Line]) -> list[_Line]:
        columns = range(len(self._table.headings))
        disputed = self._disputed(group, columns) if len(group) > 1 else []
        if not disputed:
            return [self._merged(group, columns)]
        # Every row is kept, so that the user can delete the wrong one.
        for index in disputed:
            first, *others = _distinct(group, index)
            for line in others:
                line[1][index] = self._dispute(first, line, index, line)
        return group

    def _steps(self, group: list[_Line], columns: list[int]) -> list[_Line]:
        """Rows for one step are alternatives if they name other machines or workers, else they must agree."""
        headings = self._table.headings
        step = headings.index("Step")
        who = [index for index in columns if headings[index] in ("Machines", "Worker")]
        known = [index for index in columns if self._is_known(index)]
        ways: dict[object, list[_Line]] = {}
        key: object = None
        for line in group:
            row = line[1]
            if any(row[index] is not None for index in known) or key is None:
                key = cell_text(row[step]).lstrip("0"), *(_comparable(row[index]) for index in who)
                if row[step] is None and len(group) > 1 and any(row[index] is not None for index in known):
                    row[step] = BadCell("", "This row has no step number, but its order has several rows.")
            row[self._job] = group[0][1][self._job]
            ways.setdefault(key, []).append(line)
        merged = [self._merged(lines, [index for index in columns if index != step]) for lines in ways.values()]
        return [line for line in merged if any(line[1][index] is not None for index in known)]

    def _merged(self, group: list[_Line], columns: Iterable[int]) -> _Line:
        if len(group) == 1:
            return group[0]
        row = list(group[0][1])
        for index in columns:
            lines = _distinct(group, index)
            bad = next((line for line in lines if isinstance(line[1][index], BadCell)), None)
            if len(lines) == 1:
                row[index] = lines[0][1][index]
            elif lines and not self._is_known(index):
                row[index] = "; ".join(cell_text(cells[index]) for _, cells in lines)
            elif bad and isinstance(cell := bad[1][index], BadCell):
                row[index] = replace(cell, cause=f"In row {bad[0]}: {cell.cause}")
            elif lines:
                row[index] = self._dispute(lines[0], lines[1], index, lines[0])
        return group[0][0], row

    def _dispute(self, first: _Line, second: _Line, index: int, shown: _Line) -> Cell:
        if isinstance(shown[1][index], BadCell):
            return shown[1][index]
        values = " but ".join(f"“{cell_text(row[index])}” in row {number}" for number, row in (first, second))
        name, heading = cell_text(first[1][self._job]), self._table.headings[index]
        return BadCell(cell_text(shown[1][index]), f"The rows of order “{name}” disagree: {heading} is {values}.")

    def _part(self, sheet: Sheet, columns: Sequence[int], lines: list[_Line]) -> Table:
        table, origin = self._table, self._table.origin
        assert origin
        headings = tuple(table.headings[index] for index in columns)
        places = tuple(origin.columns[index] for index in columns)
        return Table(
            sheet.name,
            headings,
            tuple(tuple(row[index] for index in columns) for _, row in lines),
            {heading: unit for heading, unit in table.units.items() if heading in headings},
            Origin(origin.sheet, origin.heading_row, tuple(number for number, _ in lines), places),
        )


def _comparable(cell: Cell) -> Cell:
    return name_key(cell) if isinstance(cell, str) else cell


def _distinct(group: list[_Line], index: int) -> list[_Line]:
    """The first row with each value in a column."""
    found: dict[Cell, _Line] = {}
    for line in group:
        if line[1][index] is not None:
            found.setdefault(_comparable(line[1][index]), line)
    return list(found.values())
