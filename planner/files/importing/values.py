"""Reading a table's values, once the meaning of each column is settled."""

import re
from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from datetime import datetime, time, timedelta

from planner.files.cells import Padded, Style, Timed, cell_text, convert_cell
from planner.files.durations import SECONDS, is_rate, span, unit_named
from planner.files.formats.delimited import ALIGNED
from planner.files.importing import moments
from planner.files.importing.choices import SheetChoice, rows_named
from planner.files.importing.groups import filled_down
from planner.files.importing.headings import KEPT, OWN, STEP_ONLY, VAGUE, matches
from planner.files.importing.stray_rows import HEADINGS, stray_rows
from planner.files.importing.vocabulary import DUE_TIME, PER_PIECE, RATE, RELEASE_TIME, TIME_UNIT
from planner.files.words import fold
from planner.shop.columns import DOWNTIME, OVERTIME, SETTING_ROWS, SETTINGS, UNITS, Column, Kind
from planner.shop.problems import Problem
from planner.shop.tables import BadCell, Cell, Origin, Table

_SETTINGS = {fold(name): name for name in SETTING_ROWS}
_PER_BATCH = "Time per batch"
_CLOCK = Column("To", Kind.CLOCK, "")
_LONGEST = 1e11  # seconds; what is longer is left for the shop's own limits to report


def read_table(
    choice: SheetChoice, name: str, style: Callable[[int], Style], unit: str | None
) -> tuple[Table, list[Problem]]:
    """`unit` is the workbook's time unit, where it names one."""
    reader = _Reader(choice, style, unit)
    return reader.table(name), reader.notes


class _Reader:
    def __init__(self, choice: SheetChoice, style: Callable[[int], Style], unit: str | None) -> None:
        self.choice, self.style, self.unit, self.block = choice, style, unit, choice.block
        self.notes: list[Problem] = []
        self.units = {index: column.unit for index, column in enumerate(choice.columns) if column.unit}
        self.meanings = dict(enumerate(column.meaning for column in choice.columns))
        self.numbers, self.found = self._body()
        self.columns = {index: self._convert(index) for index in self.meanings}

    def table(self, name: str) -> Table:
        if self.choice.role == SETTINGS.name:
            self._read_settings()
        self._apply_unit_columns()
        self._apply_times_per_piece()
        self._apply_times_of_day()
        self._apply_ends_without_a_day()
        self._mark_shifted_rows()
        for index, unit in list(self.units.items()):
            if unit not in UNITS and index in self.columns:
                self.columns[index] = [cell * 24 if isinstance(cell, float) else cell for cell in self.columns[index]]
                self.units[index] = "hours"
                self.notes.append(self.choice.note("A day is read as 24 hours.", index))
        headings = self._headings()
        units = {
            headings[index]: unit
            for index, unit in self.units.items()
            if self.meanings.get(index) and index in headings
        }
        places = tuple(self.block.places[index] for index in self.columns)
        origin = Origin(self.choice.name, self.block.heading_row, tuple(self.numbers), places)
        return Table(name, tuple(headings.values()), tuple(zip(*self.columns.values(), strict=True)), units, origin)

    def _body(self) -> tuple[list[int], list[list[Cell]]]:
        """The numbers of the rows that are data, and their cells column by column."""
        block, choice, stray = self.block, self.choice, stray_rows(self.choice)
        for what in dict.fromkeys(stray.values()):
            if what != HEADINGS:
                numbers = [block.numbers[index] for index in stray if stray[index] == what]
                self.notes.append(choice.note(f"Left out as {what}: {rows_named(numbers)}."))
        columns = [list(column) for column in zip(*block.rows, strict=True)] or [[] for _ in choice.columns]
        for column, rows in block.merged_down():
            if self.meanings[column] != "Time":  # one time for several rows is not the time of each
                columns[column][rows.start : rows.stop] = [columns[column][rows.start]] * len(rows)
        kept = [index for index in range(len(block.numbers)) if index not in stray]
        numbers = [block.numbers[index] for index in kept]
        if hidden := [number for number in numbers if number in block.grid.hidden_rows]:
            self.notes.append(choice.note(f"Hidden or filtered out in the file, but read: {rows_named(hidden)}."))
        return numbers, [[column[index] for index in kept] for column in columns] if stray else columns

    def _convert(self, index: int) -> list[Cell]:
        found, column = self.found[index], self.choice.definition(index)
        if column is None or (self.choice.role == SETTINGS.name and column.name == "Value"):
            return [cell_text(c) if isinstance(c, Padded) else float(c) if isinstance(c, Timed) else c for c in found]
        note, style = None, self.style(index)
        if column.kind is not Kind.TEXT:
            for row in range(1, len(found)):
                if found[row] in ('"', "''", "〃"):  # ditto
                    found[row] = found[row - 1]
        if column.kind is Kind.MOMENT:
            found, note = moments.with_full_years(found)
        elif column.kind is Kind.DURATION and self.units.get(index) == "minutes":
            short = {cell for cell in set(found) if isinstance(cell, str) and re.fullmatch(r"\d+:\d\d", cell)}
            found = [f"{cell} min" if cell in short else cell for cell in found]
            note = f"“{min(short)}” is read as minutes and seconds." if short else None
        elif column.kind is Kind.DONE and "%" in self.block.headings[index]:
            found = [
                f"{cell_text(c)}%" if type(c) is float or (isinstance(c, str) and "%" not in c) else c for c in found
            ]
        read = {text: self._read_text(text, column, style) for text in set(found) if isinstance(text, str)}
        cells = [read[cell] if isinstance(cell, str) else convert_cell(cell, column, style) for cell in found]
        if column.kind is Kind.MOMENT and index not in self.units:
            cells, remark = moments.reviewed(found, cells, self.block.headings[index], self.unit, self._is_own(index))
            note = note or remark
        elif column.kind is Kind.DURATION and any(isinstance(cell, time | timedelta) for cell in found):
            if any(isinstance(cell, float) and 0 < cell < 1 for cell in found):  # time cells that lost their format?
                note = (
                    f"Plain numbers among the time cells are read in {self.units.get(index) or self.unit or 'hours'}."
                )
        elif column.name == "Machines" and not self._is_own(index) and self.choice.index("Step") is None:
            cells, note = self._with_blank_machines(index, cells)
        if note:
            self.notes.append(self.choice.note(note, index))
        return cells

    def _with_blank_machines(self, index: int, cells: list[Cell]) -> tuple[list[Cell], str | None]:
        job = self.choice.index("Job")
        if job is None:
            return cells, None
        if index < job and (filled := filled_down(cells)):
            return filled, "Each machine is named once, so it is taken for the rows below it too."
        blank = [number for row, number in enumerate(self.numbers) if cells[row] is None and self.found[job][row]]
        return cells, f"No machine is named, so any may be used: {rows_named(blank)}." if blank else None

    def _is_own(self, index: int) -> bool:
        role = self.choice.role or ""
        return fold(self.choice.name) == fold(role) and self.block.headings[index] == self.meanings[index]

    def _read_text(self, text: str, column: Column, style: Style) -> Cell:
        if column.kind is Kind.NAMES and not text.strip("-–—"):
            return None
        if column.name in (PER_PIECE, RATE):
            cell = convert_cell(text, replace(column, name=_PER_BATCH, kind=Kind.DURATION), style)
            if column.name == PER_PIECE or is_rate(text):
                return cell
        return convert_cell(text, column, style)

    def _read_settings(self) -> None:
        names, values = self.choice.index("Setting"), self.choice.index("Value")
        if names is None or values is None:
            return
        for row, typed in enumerate(self.columns[names]):
            label, _, rest = cell_text(typed).partition("(")
            name, unit = _SETTINGS.get(fold(label)), unit_named(rest)
            if name and (unit or not rest):
                cell = convert_cell(self.found[values][row], SETTING_ROWS[name], self.style(values))
                if unit and isinstance(cell, float) and SETTING_ROWS[name].kind is Kind.DURATION:
                    cell = _length(cell, unit)
                self.columns[names][row], self.columns[values][row] = name, cell

    def _apply_unit_columns(self) -> None:
        """Each time goes by the unit column that is named after it, else by the next to its right, else the last."""
        sources = [index for index, meaning in self.meanings.items() if meaning == TIME_UNIT]
        folded = [fold(heading) for heading in self.block.headings] if sources else []
        for index in self.meanings if sources else ():
            column = self.choice.definition(index)
            if not column or column.kind is not Kind.DURATION or index in self.units:
                continue
            named = [source for source in sources if folded[index] in folded[source]]
            source = (named or [source for source in sources if source > index] or sources[-1:])[0]
            for row, (cell, word) in enumerate(zip(self.columns[index], self.columns[source], strict=True)):
                if isinstance(cell, float) and cell:
                    unit = unit_named(cell_text(word))
                    cause = f"The unit of this time, “{cell_text(word)}”, is not hours, minutes or seconds."
                    self.columns[index][row] = _length(cell, unit) if unit else BadCell(cell_text(cell), cause)
        for source in sources:
            del self.columns[source]

    def _apply_times_per_piece(self) -> None:
        """A rate, or a time for one piece, becomes the time for one batch."""
        batch, target = self.choice.index("Batch size"), self.choice.index(_PER_BATCH)
        sizes = [None] * len(self.numbers) if batch is None else self.columns[batch]
        if target is not None and batch is not None:
            for row, (text, cell) in enumerate(zip(self.found[target], self.columns[target], strict=True)):
                if isinstance(cell, timedelta) and isinstance(text, str) and is_rate(text):
                    self.columns[target][row] = _for_batch(cell, sizes[row])
        for index in (self.choice.index(PER_PIECE), self.choice.index(RATE)):
            if index is None:
                continue
            cells = self.columns[index]
            if self.meanings[index] == RATE:
                cells = [_per_piece(cell, self.units.get(index, "hours")) for cell in cells]
                self.units[index] = "seconds"
            cells = [_for_batch(cell, size) for cell, size in zip(cells, sizes, strict=True)]
            if target is None:
                self.columns[index], self.meanings[index], target = cells, _PER_BATCH, index
                continue
            unit = self.units.get(index) or self.unit or "hours"
            for row, cell in enumerate(cells):
                if self.columns[target][row] is None:
                    self.columns[target][row] = _length(cell, unit) if isinstance(cell, float) else cell
            del self.columns[index]

    def _apply_times_of_day(self) -> None:
        for clock_meaning, meaning in ((DUE_TIME, "Due"), (RELEASE_TIME, "Release")):
            clocks, days = self.choice.index(clock_meaning), self.choice.index(meaning)
            if clocks is None or days is None:
                continue
            for row, (day, clock) in enumerate(zip(self.columns[days], self.columns.pop(clocks), strict=True)):
                if isinstance(day, datetime) and isinstance(clock, time) and day.time() == time():
                    self.columns[days][row] = datetime.combine(day, clock)
                elif isinstance(clock, BadCell):
                    self.columns[days][row] = BadCell(f"{cell_text(day)} {clock.text}", clock.cause)

    def _apply_ends_without_a_day(self) -> None:
        """From Monday 15:00 to 18:00, under Downtime and Overtime."""
        starts, ends = self.choice.index("From"), self.choice.index("To")
        if self.choice.role not in (DOWNTIME.name, OVERTIME.name) or starts is None or ends is None:
            return
        for row, (start, end) in enumerate(zip(self.columns[starts], self.columns[ends], strict=True)):
            if isinstance(start, datetime) and start.time() != time() and isinstance(end, BadCell):
                clock = convert_cell(self.found[ends][row], _CLOCK, Style())
                if isinstance(clock, time):
                    self.columns[ends][row] = datetime.combine(start, clock) + timedelta(days=clock <= start.time())

    def _mark_shifted_rows(self) -> None:
        """A separator inside a value moves all that follows it one column on."""
        grid = self.block.grid
        width = grid.fields.get(self.block.heading_row)
        known = [index for index in self.columns if self.meanings[index]]
        if not width or not self.block.labels or not known or not self.numbers:
            return
        usual = max(width, Counter(grid.fields[number] for number in self.numbers).most_common(1)[0][0])
        is_spaced = grid.separator in (ALIGNED, " ")  # where a blank cell leaves no trace
        for row, number in enumerate(self.numbers):
            count = grid.fields[number]
            if (
                len(grid.rows[number]) > width
                or (count > usual and grid.separator == ",")
                or (is_spaced and count < width)
            ):
                cause = (
                    f"This row has {count} values for {width} headings, so they may stand in the wrong columns. "
                    "A value that holds the separator needs quotation marks."
                )
                self.columns[known[-1]][row] = BadCell(cell_text(self.found[known[-1]][row]), cause)

    def _headings(self) -> dict[int, str]:
        """Known columns by their own names; others as they were, but never so that they pass for known ones later."""
        taken = {self.meanings[index] for index in self.columns} - {None}
        headings = {}
        for index in self.columns:
            heading = self.meanings[index]
            if heading is None:
                heading = base = self.block.headings[index]
                if any(
                    self._could_pass(match.meaning, match.rank, taken)
                    for match in matches(base, self.choice.role or "")
                ):
                    heading = base + KEPT
                number = 1
                while heading in taken:
                    number += 1
                    heading = f"{base} {number}"
            taken.add(heading)
            headings[index] = heading
        return headings

    def _could_pass(self, meaning: str, rank: int, taken: set[str | None]) -> bool:
        if meaning in ("Step", *STEP_ONLY) and self.choice.role == "Jobs":
            return rank == OWN and self.choice.index("Step") is not None
        return rank == OWN or (meaning not in taken and rank < VAGUE)


def _length(amount: float, unit: str) -> Cell:
    seconds = amount * SECONDS[unit]
    return span(seconds) if abs(seconds) < _LONGEST else BadCell(cell_text(amount), "This time is far too long.")


def _per_piece(rate: Cell, unit: str) -> Cell:
    if not isinstance(rate, float):
        return rate.total_seconds() if isinstance(rate, timedelta) else rate
    return SECONDS[unit] / rate if rate > 1e-9 else BadCell(cell_text(rate), "A rate must be more than 0.")


def _for_batch(cell: Cell, size: Cell) -> Cell:
    if not isinstance(size, float) or size <= 0:
        return cell
    if isinstance(cell, timedelta):
        return _length(cell.total_seconds() * size, "seconds")
    return cell * size if isinstance(cell, float) else cell
