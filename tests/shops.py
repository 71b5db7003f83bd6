"""Small shops for tests, written in place."""

from planner.shop.build import build_shop
from planner.shop.tables import ShopData, Table


def _cell(value):
    return float(value) if type(value) is int else value


def data(settings=None, **sheets):
    """`data(Jobs=[{"Job": "A", "Time": 2}], Skills=[["Worker", "M1"], ["W1", True]])`.

    A sheet is a list of records, or of rows with the headings first. `Current_plan` is "Current plan".
    """
    tables = []
    for name, rows in sheets.items():
        table = Table(name.replace("_", " "), ())
        if rows and isinstance(rows[0], dict):
            tables.append(table.with_records({h: _cell(c) for h, c in row.items()} for row in rows))
        elif rows:
            tables.append(Table(table.name, tuple(rows[0]), tuple(tuple(map(_cell, row)) for row in rows[1:])))
    found = ShopData(tuple(tables))
    for name, value in (settings or {}).items():
        found = found.with_setting(name, _cell(value))
    return found


def shop(settings=None, **sheets):
    return build_shop(data(settings, **sheets))
