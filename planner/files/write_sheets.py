"""Writing a shop's tables into a workbook, and what every exported sheet needs to stay safe."""

import re
from collections.abc import Iterable, Sequence
from datetime import datetime, time, timedelta
from typing import Any

from openpyxl import Workbook
from openpyxl.cell.cell import ERROR_CODES, WriteOnlyCell
from openpyxl.cell.cell import Cell as SheetCell
from openpyxl.styles import Font, PatternFill
from openpyxl.utils import get_column_letter, quote_sheetname
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.worksheet import Worksheet

from planner.files.cells import column_of, format_cell, is_error
from planner.files.grid import RESULT_MARK
from planner.shop.columns import JOBS, SETTINGS, SETUPS, SHEETS, SKILLS, UNITS, Kind
from planner.shop.tables import BadCell, Cell, Share, ShopData, Table

DATE_FORMAT = "yyyy-mm-dd"
MOMENT_FORMAT = "yyyy-mm-dd hh:mm"
SHORT_UNITS = {"hours": "h", "minutes": "min", "seconds": "s"}

_HEADING_FONT = Font(name="Calibri", size=11, bold=True, color="FFFFFF")
_HEADING_FILL = PatternFill("solid", fgColor="2F4858")
# What XML cannot hold is written as _x0007_, and so is the start of a text that only looks like that.
_TO_ESCAPE = re.compile(r"[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")


def write_input_sheets(book: Workbook, data: ShopData) -> None:
    """Add a sheet for each table that holds anything. The workbook may be write-only."""
    unit = data.setting("Time unit")
    for table in data.tables:
        if table.name == JOBS.name or any(cell is not None for row in table.rows for cell in row):
            write_table(book, table, unit if isinstance(unit, str) and unit in UNITS else "hours")


def write_table(book: Workbook, table: Table, unit: str) -> Worksheet:
    sheet = book.create_sheet(sheet_name(book, table.name))
    is_matrix = table.sheet is None and (table.name == SKILLS or table.name.startswith(SETUPS))
    headings, columns = [], []
    for index, heading in enumerate(table.headings):
        own = table.units.get(heading)
        if is_matrix:  # its headings are names, which carry no unit
            headings.append(heading)
            columns.append(_values(table, index, unit, UNITS[own or unit] / UNITS[unit]))
        else:
            headings.append(f"{heading} ({SHORT_UNITS[own]})" if own else heading)
            columns.append(_values(table, index, own or unit))
    widths = list(map(column_width, headings, columns))
    filtered = 0 if is_matrix or table.sheet is SETTINGS else len(table.rows)
    write_headings(sheet, headings, widths, filtered, "B2" if is_matrix else "A2")
    for row in zip(*columns, strict=True):
        sheet.append([value if value is None or type(value) is float else make_cell(sheet, value) for value in row])
    return sheet


def add_result_sheet(book: Workbook, title: str) -> Worksheet:
    """A new sheet that the reader will pass over. Any title will do: it is made legal and unique."""
    if title.strip().casefold().startswith(SETUPS.casefold()):
        title = f"({title})"
    sheet = book.create_sheet(sheet_name(book, title, reserved=(*SHEETS, SKILLS)))
    sheet.defined_names[RESULT_MARK] = DefinedName(RESULT_MARK, attr_text=f"{quote_sheetname(sheet.title)}!$A$1")
    return sheet


def sheet_name(book: Workbook, wanted: str, reserved: Iterable[str] = ()) -> str:
    """The nearest name that Excel allows and the workbook does not have yet."""
    base = " ".join(re.sub(r"[\\/?*\[\]:\x00-\x1f]", " ", wanted).split())
    base = base.encode("utf-16-le", "ignore")[:62].decode("utf-16-le", "ignore").strip("' ") or "Sheet"
    taken = {name.casefold() for name in (*book.sheetnames, *reserved, "History")}
    name, number = base, 1
    while name.casefold() in taken:
        number += 1
        name = f"{base[: 30 - len(str(number))]} {number}"
    return name


def make_cell(sheet: Worksheet, value: Cell) -> SheetCell:
    """A cell for `sheet.append`. Text stays text, even `=1+1`; dates and times get a format."""
    cell: Any = WriteOnlyCell(sheet)
    match value:
        case BadCell() if is_error(value.text):  # as text, it would come back as a name
            cell.value = value.text if value.text in ERROR_CODES else "#N/A"
        case str() | BadCell():
            text = value if isinstance(value, str) else value.text
            cell.value = _TO_ESCAPE.sub(lambda found: f"_x{ord(found[0]):04X}_", text)
            cell.data_type = "s"
            if text.startswith(("=", "+", "-", "@", "#")):
                cell.quotePrefix = True  # or editing the cell in Excel would make a formula of it
        case Share():
            cell.value, cell.number_format = value.value, "0%" if round(value.value, 2) == value.value else "0.0#%"
        case datetime():
            cell.value = value
            cell.number_format = DATE_FORMAT if value.time() == time() else MOMENT_FORMAT
        case time():
            cell.value, cell.number_format = value, "hh:mm:ss" if value.second else "hh:mm"
        case timedelta():
            cell.value, cell.number_format = value, "[h]:mm:ss" if value.seconds % 60 else "[h]:mm"
        case _:
            cell.value = value
    return cell


def column_width(heading: str, values: Iterable[Cell]) -> float:
    """Wide enough for the heading with its filter button, and for the values."""
    lengths = (16 if isinstance(v, datetime) else len(v) if isinstance(v, str) else 6 for v in values)
    return min(50, max(len(heading) + 4, max(lengths, default=8) + 2))


def write_headings(
    sheet: Worksheet, headings: Sequence[str], widths: Sequence[float], filtered_rows: int = 0, freeze: str = "A2"
) -> None:
    """Begin a sheet with its headings: marked, frozen, repeated in print, and with filters over that many rows."""
    cells = [make_cell(sheet, heading) for heading in headings]
    for column, (cell, width) in enumerate(zip(cells, widths, strict=True), 1):
        cell.font, cell.fill = _HEADING_FONT, _HEADING_FILL
        sheet.column_dimensions[get_column_letter(column)].width = width
    sheet.freeze_panes = freeze
    sheet.print_title_rows = "1:1"
    if filtered_rows and cells:
        sheet.auto_filter.ref = f"A1:{get_column_letter(len(cells))}{filtered_rows + 1}"
    sheet.append(cells)


def _values(table: Table, index: int, unit: str, scale: float = 1) -> list[Cell]:
    values: list[Cell] = []
    column = column_of(table, 0, index)
    for number, row in enumerate(table.rows):
        cell = row[index]
        if table.sheet is SETTINGS:
            column = column_of(table, number, index)
        if isinstance(cell, timedelta) and column.kind is Kind.DURATION:
            cell = cell.total_seconds() / UNITS[unit]  # one unit in a column, so that Excel can sort and add it
        elif isinstance(cell, bool) and column.kind is Kind.YES_NO:
            cell = format_cell(cell, column)
        elif isinstance(cell, float):
            cell *= scale
        values.append(cell)
    if column.name == "Step" and all(v is None or re.fullmatch(r"0|[1-9][0-9]{0,8}", str(v)) for v in values):
        return [float(value) if isinstance(value, str) else None for value in values]
    return values
