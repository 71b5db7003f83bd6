"""Small files for tests, written in place, and what the planner makes of them."""

from datetime import datetime

from openpyxl import Workbook

from planner.files.opening import open_project
from planner.shop.build import build_shop
from planner.shop.problems import Refusal

START = datetime(2027, 3, 15, 7)


def write_text(folder, text, name="orders.csv", encoding="utf-8"):
    path = folder / name
    path.write_bytes(text.encode(encoding))
    return path


def write_book(folder, sheets, touch=None, name="orders.xlsx"):
    """`sheets` maps titles to rows. A cell may be `(value, number format)`; `touch(book)` comes last."""
    book = Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for r, row in enumerate(rows, 1):
            for c, value in enumerate(row, 1):
                if isinstance(value, tuple):
                    sheet.cell(r, c, value[0]).number_format = value[1]
                elif value is not None:
                    sheet.cell(r, c, value)
    if touch:
        touch(book)
    book.save(folder / name)
    return folder / name


def read_shop(path, dates=None):
    """As the command line does it: an open question is a refusal."""
    opened = open_project(path, dates)
    if opened.questions:
        raise Refusal(opened.questions)
    return build_shop(opened.project.scenario.data, START)


def orders(path, dates=None):
    """By job: its steps as (machines, hours), and the last second at which it is on time."""
    shop = read_shop(path, dates)
    return {
        job.name: (
            [
                (", ".join(shop.machines[m].name for m in option.machines), round(option.run / 3600, 4))
                for step in job.steps
                for option in shop.steps[step].options
            ],
            job.due and shop.start and f"{shop.cell(job.due - 1):%Y-%m-%d %H:%M}".removesuffix(" 23:59"),
        )
        for job in shop.jobs
    }


def notes(path):
    return "\n".join(map(str, open_project(path).notes))
