"""The Setups sheets, as matrices or as lists."""

from collections import defaultdict
from functools import cache

from planner.shop.columns import ALL_MACHINES, FIRST_JOB, SETUPS
from planner.shop.intake.jobs import Orders
from planner.shop.intake.resources import Resources
from planner.shop.intake.rows import Intake, Row
from planner.shop.model import SetupTable
from planner.shop.tables import Table, name_key

_Cells = dict[tuple[str, str], int]
_GENERAL = name_key(ALL_MACHINES)


def read_setups(intake: Intake, resources: Resources, orders: Orders) -> tuple[tuple[SetupTable, ...], ...]:
    """For each machine, the tables to look in."""
    scopes: dict[str, _Cells] = defaultdict(dict)

    def scope(name: str | None, table: Table, row: int, column: int) -> _Cells:
        if name and name_key(name) != _GENERAL and resources.places.get(name) is None:
            hint = f" This cell names the machine or work centre that the setups are for, or “{ALL_MACHINES}”."
            intake.report(table, row, column, resources.places.unknown(name) + hint)
        return scopes[name_key(name) if name else _GENERAL]

    for table in intake.data.tables:
        if not table.name.startswith(SETUPS) or not table.headings:
            continue
        for row in intake.rows(table):
            if table.sheet:
                column = table.headings.index("Machine") if row.has("Machine") else 0
                cells = scope(row.text("Machine"), table, row.index, column)
                _put(cells, row, row.required("From"), row.required("To"), "Time")
            else:
                cells, label = scope(table.headings[0], table, -1, 0), row.text(table.headings[0])
                if label is None:
                    row.report(table.headings[0], "This row needs the family or job that its setups start from.")
                for heading in row.cells:
                    if heading != table.headings[0]:
                        _put(cells, row, label, heading.strip(), heading)

    used = {option.family for step in orders.steps for option in step.options if option.family}
    tables = {key: _spelled(cells, used, resources, orders) for key, cells in scopes.items() if cells}
    return tuple(
        tuple(tables[key] for key in dict.fromkeys(map(name_key, (m.name, m.centre or "", _GENERAL))) if key in tables)
        for m in resources.machines
    )


def _put(cells: _Cells, row: Row, before: str | None, after: str | None, heading: str) -> None:
    seconds = row.whole_seconds(heading)
    if before and after and seconds is not None and cells.setdefault((before, after), seconds) != seconds:
        row.report(heading, f"The setup from “{before}” to “{after}” is given twice, with different times.")


def _spelled(cells: _Cells, used: set[str], resources: Resources, orders: Orders) -> SetupTable:
    """The table, with its labels spelled as the families or jobs that they name."""
    labels = {label for pair in cells for label in pair}
    as_families = sum(resources.families.get(label) in used for label in labels)
    by_family = as_families >= sum(orders.names.get(label) is not None for label in labels)

    @cache
    def spell(label: str) -> str:
        job = None if by_family else orders.names.get(label)
        if job is not None:
            return orders.jobs[job].name
        return FIRST_JOB if name_key(label) == FIRST_JOB else resources.families.get(label) or label

    return SetupTable(by_family, {(spell(before), spell(after)): seconds for (before, after), seconds in cells.items()})
