"""From the choices for a file's sheets to a shop's data."""

from dataclasses import dataclass, replace
from functools import partial

from planner.files.dates import Order
from planner.files.importing.choices import MATRICES, SETUP_MATRIX, SheetChoice, quoted
from planner.files.importing.headings import KEPT, OWN, matches
from planner.files.importing.matrices import read_matrix
from planner.files.importing.orders import split_orders, with_step_numbers
from planner.files.importing.remarks import closed_orders, with_machine_lists
from planner.files.importing.styles import Open, Styles
from planner.files.importing.values import read_table
from planner.files.importing.vocabulary import RATE
from planner.shop.columns import JOBS, MACHINES, OPERATIONS, SETTINGS, SETUPS, SHIFTS, UNITS
from planner.shop.problems import Problem
from planner.shop.tables import Cell, ShopData, Table

_ASK = "Open the file once in the window to settle this, or give the sheets and columns the planner's own names."


@dataclass(frozen=True)
class Reading:
    choices: tuple[SheetChoice, ...]  # with what the values showed about decimals and dates
    data: ShopData
    notes: tuple[Problem, ...]  # what was assumed or left out
    summary: tuple[Problem, ...]  # how the headings were taken
    two_ways: tuple[Open, ...] = ()

    @property
    def questions(self) -> tuple[Problem, ...]:
        doubts = (choice.note(f"{doubt} {_ASK}", blocks=True) for choice in self.choices for doubt in choice.doubts)
        return (*doubts, *(column.problem for column in self.two_ways if column.answer is None))


def read_sheets(choices: list[SheetChoice], dates: Order | None = None) -> Reading:
    styles = Styles(choices, dates)
    notes = [
        choice.note(text) for choice in choices if choice.role for text in (*choice.block.grid.notes, *choice.remarks)
    ]
    tables: dict[int, list[Table]] = {}
    unit, names = None, _table_names(choices)
    # Settings come first, for their time unit.
    for index in sorted(names, key=lambda index: choices[index].role != SETTINGS.name):
        choice = choices[index]
        if choice.role in MATRICES:
            tables[index] = [read_matrix(choice, names[index], styles.of(index, 0))]
            continue
        table, found = read_table(choice, names[index], partial(styles.of, index), unit)
        tables[index] = [table]
        if choice.role == SETTINGS.name:
            unit = _telling_unit(table)
        elif choice.role == JOBS.name:
            tables[index], more = split_orders(table)
            found += more + closed_orders(table)
        elif choice.role == SHIFTS.name:
            tables[index][0], by_order = _with_calendar_names(table)
            found += [choice.note("Shifts that name no calendar belong to the one above.")] * by_order
        elif choice.role == OPERATIONS.name and "Step" not in choice.block.headings:
            tables[index][0], by_order = with_step_numbers(table)
            found += [choice.note("The steps have no numbers, so they run in the order of their rows.")] * by_order
            if "Step" not in table.headings and _repeats_an_owner(table):
                found.append(choice.note("No column numbers the steps, so a job's rows are alternatives for one step."))
        notes += found
    data = ShopData()
    for table in (
        table for index in sorted(tables) for table in tables[index] if table.rows or table.name == JOBS.name
    ):
        old = data.table(table.name)
        data = data.with_table(old.with_records((*old.records(), *table.records())) if old.rows else table)
    for name in () if data.table(MACHINES.name).rows else (JOBS.name, OPERATIONS.name):
        table, found = with_machine_lists(data.table(name))
        data, notes = data.with_table(table) if found else data, notes + found
    settled = tuple(_with_styles(choice, index, styles) for index, choice in enumerate(choices))
    return Reading(settled, data, (*notes, *styles.notes), _summary(choices), tuple(styles.open))


def _repeats_an_owner(operations: Table) -> bool:
    return len({(row.get("Job"), row.get("Item")) for row in operations.records()}) < len(operations.rows)


def _telling_unit(settings: Table) -> str | None:
    """The time unit that the workbook names, unless that is hours from a plan start, which is as good as none."""
    given = {row.get("Setting"): row.get("Value") for row in settings.records()}
    unit = given.get("Time unit")
    return (
        unit if isinstance(unit, str) and unit in UNITS and not (unit == "hours" and given.get("Plan start")) else None
    )


def _with_calendar_names(shifts: Table) -> tuple[Table, bool]:
    """People name a calendar once for all its rows, and not at all where there is only one."""
    name: Cell = None
    cells: dict[tuple[int, str], Cell] = {}
    for index, row in enumerate(shifts.records()):
        name = row.get("Calendar", name)
        if "Days" in row and "Calendar" not in row:
            cells[index, "Calendar"] = name or "Standard"
    return shifts.with_cells(cells) if cells else shifts, bool(cells and name)


def _table_names(choices: list[SheetChoice]) -> dict[int, str]:
    names: dict[int, str] = {}
    for index, choice in enumerate(choices):
        if choice.role in (SETUPS, SETUP_MATRIX):
            title = choice.name.strip()
            name = SETUPS + (title[len(SETUPS) :] if title.lower().startswith("setups") else f" {title}")
            names[index] = f"{name} {index + 1}" if name in names.values() else name
        elif choice.role:
            names[index] = choice.role
    return names


def _with_styles(choice: SheetChoice, sheet: int, styles: Styles) -> SheetChoice:
    found = ((column, styles.of(sheet, index)) for index, column in enumerate(choice.columns))
    columns = (replace(c, decimal=style.decimal or c.decimal, dates=style.dates or c.dates) for c, style in found)
    return replace(choice, columns=tuple(columns))


def _summary(choices: list[SheetChoice]) -> tuple[Problem, ...]:
    lines = []
    for choice in choices:
        if not choice.role or choice.role in MATRICES:
            continue
        pairs = list(zip(choice.block.headings, choice.columns, strict=True))
        taken = [
            f"“{heading}” as {column.meaning}"
            + (f" in {column.unit}" if column.unit and column.meaning != RATE else "")
            for heading, column in pairs
            if column.meaning
            and not any(m.rank == OWN and m.meaning == column.meaning for m in matches(heading, choice.role))
        ]
        if choice.remembered:
            lines.append(choice.note("Read as it was last chosen in the import dialog."))
        if taken:
            lines.append(choice.note(f"Read {', '.join(taken)}."))
        if kept := [heading for heading, column in pairs if not column.meaning and not heading.endswith(KEPT)]:
            lines.append(choice.note(f"Kept, but not used for planning: {quoted(kept)}."))
    if unread := [choice.name for choice in choices if not choice.role]:
        lines.append(Problem(f"Sheets that were not read: {quoted(unread)}.", blocks=False))
    return tuple(lines)
