from contextlib import closing
from datetime import datetime, time, timedelta

import openpyxl

from planner.files.export.quick_book import QuickBook
from planner.files.write_sheets import make_cell

VALUES = [" a & <b> ", "=1+1", "Größe\n2", 0.1 + 0.2, 1e22, 100.0, -3, True, None]
VALUES += [datetime(2027, 3, 19, 14, 30), time(7, 15), timedelta(hours=30)]


def test_every_kind_of_cell_reads_back(tmp_path):
    with closing(QuickBook()) as book:
        book.create_sheet("Empty")
        sheet = book.create_sheet("Full")
        sheet.row_dimensions[2].height = 32
        sheet.append(["plain", None, 2.5])
        sheet.append([make_cell(sheet, value) for value in VALUES])
        book.write(tmp_path / "book.xlsx")
    read = openpyxl.load_workbook(tmp_path / "book.xlsx")
    first, second = read["Full"].values
    assert (first[:3], list(second)) == (("plain", None, 2.5), VALUES)
    assert read["Full"].row_dimensions[2].height == 32 and not list(read["Empty"].values)
