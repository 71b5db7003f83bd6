"""What goes with a machine or a worker that is deleted."""

from dataclasses import replace

from planner.shop.columns import CURRENT_PLAN, DOWNTIME, OVERTIME, SKILLS
from planner.shop.editing import names
from planner.shop.tables import ShopData, Table, name_key


def without_traces(data: ShopData, gone: set[str], heading: str) -> ShopData:
    """The data without the skills, planned work and days off of those gone. `heading` is Machine or Worker.

    Routings and progress that name them stay, as problems: only the user can say what takes their place.
    """
    machines = heading == "Machine"
    if machines:  # an empty Machines table leaves those that the work names
        gone = gone - set(map(name_key, names(data, "machine")))
    others = ("worker" if machines else "machine", "centre")
    unshared = gone - {name_key(name) for other in others for name in names(data, other)}
    skills = data.table(SKILLS)
    changed = [
        _without_columns(skills, unshared) if machines else _without_rows(skills, heading, gone),
        _without_rows(data.table(CURRENT_PLAN.name), heading, gone),
        *(_without_rows(data.table(sheet.name), "Who", unshared) for sheet in (DOWNTIME, OVERTIME)),
    ]
    for table in changed:
        if table != data.table(table.name):
            data = data.with_table(table)
    return data


def _without_rows(table: Table, heading: str, keys: set[str]) -> Table:
    if heading not in table.headings:
        return table
    at = table.headings.index(heading)
    kept = [row for row in table.rows if row[at] is None or name_key(str(row[at])) not in keys]
    return table.with_rows(kept) if len(kept) < len(table.rows) else table


def _without_columns(matrix: Table, keys: set[str]) -> Table:
    for heading in matrix.headings[1:]:
        if name_key(heading) in keys:
            matrix = without_column(matrix, heading)
    return matrix


def without_column(table: Table, heading: str) -> Table:
    at = table.headings.index(heading)
    rest = Table(table.name, table.headings[:at] + table.headings[at + 1 :])
    units = {other: unit for other, unit in table.units.items() if other != heading}
    return replace(rest, units=units).with_rows(row[:at] + row[at + 1 :] for row in table.rows)
