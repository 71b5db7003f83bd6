"""Reading the old .xls."""

import io
import math

import xlrd

from planner.files import limits
from planner.files.cells import error_cell
from planner.files.formats.number_formats import BUILT_IN, reader_for
from planner.files.grid import RESULT_MARK, Budget, Grid
from planner.shop.tables import Cell


def read_xls(content: bytes) -> list[Grid]:
    try:
        return _read(content)
    except (xlrd.XLRDError, xlrd.compdoc.CompDocError, AssertionError, AttributeError, TypeError) as error:
        raise ValueError(error) from error


def _read(content: bytes) -> list[Grid]:
    book = xlrd.open_workbook(
        file_contents=content, formatting_info=True, ragged_rows=True, on_demand=True, logfile=io.StringIO()
    )
    limits.check_sheets(book.nsheets)
    codes = {key: found.format_str or "" for key, found in book.format_map.items()} | BUILT_IN
    readers = [reader_for(codes.get(style.format_key, ""), bool(book.datemode)) for style in book.xf_list]
    results = {name.scope for name in book.name_obj_list if name.name == RESULT_MARK}

    def read(cell: xlrd.sheet.Cell) -> Cell:
        if cell.ctype in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
            reader, number = readers[cell.xf_index], float(cell.value)
            return error_cell("#NUM!") if not math.isfinite(number) else reader(number) if reader else number
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return error_cell(xlrd.error_text_from_code.get(cell.value, "#N/A"))
        return bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value.strip() or None

    grids, budget = [], Budget()
    for index in sorted(set(range(book.nsheets)) - results):
        sheet = book.sheet_by_index(index)
        grid = Grid(sheet.name, hidden=bool(sheet.visibility))
        grid.merged = [(top + 1, left + 1, bottom, right) for top, bottom, left, right in sheet.merged_cells]
        grid.hidden_rows = {number + 1 for number, row in sheet.rowinfo_map.items() if row.hidden}
        for number in range(sheet.nrows):
            budget.add(grid, number + 1, [read(cell) for cell in sheet.row(number)])
        grids.append(grid)
        book.unload_sheet(index)
    return grids
