"""Cells as the import previews show them: so that nobody can take a day for a month, or minutes for hours."""

from datetime import datetime, time, timedelta

from planner.files.cells import cell_text
from planner.report import formats
from planner.shop.columns import UNITS, Kind
from planner.shop.limits import MAX_SECONDS
from planner.shop.tables import Cell, ShopData, Table


def shown(cell: Cell, data: ShopData, table: Table, heading: str) -> str:
    column = table.sheet and table.sheet.column(heading)
    if isinstance(cell, float) and column and column.kind in (Kind.DURATION, Kind.MOMENT):
        seconds = cell * UNITS.get(table.units.get(heading) or str(data.setting("Time unit")), UNITS["hours"])
        cell = timedelta(seconds=seconds) if 0 <= seconds < MAX_SECONDS else cell
    if isinstance(cell, timedelta) and not cell.microseconds:
        return formats.duration(cell.total_seconds()) if not cell.seconds % 60 else cell_text(cell)
    if isinstance(cell, datetime):
        return formats.day(cell, year=True) if cell.time() == time() else formats.date_time(cell, year=True)
    return " ".join(cell_text(cell).split())
