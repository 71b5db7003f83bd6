"""The exported workbook: the results first, then the input sheets, so that it opens again as the same shop."""

from collections.abc import Callable, Iterable
from pathlib import Path

from openpyxl import Workbook

from planner.files.atomic import write_atomically
from planner.files.export.gantt import write_gantt
from planner.files.export.listings import Listing, comparison_listing, dispatch_listing, job_listing, schedule_listing
from planner.files.export.ownership import AUTHOR
from planner.files.export.sheets import write_listing
from planner.files.write_sheets import write_input_sheets
from planner.schedule.listing import comparison_of, entries, plan_name
from planner.schedule.project import Project


def export_workbook(project: Project, path: Path) -> None:
    scenario, name = project.scenario, plan_name(project)

    def fill(book: Workbook) -> None:
        if scenario.shown:
            schedule = scenario.shown.schedule
            shop, work = schedule.shop, entries(schedule)
            write_listing(book, schedule_listing(shop, work), name)
            write_listing(book, job_listing(schedule), name)
            write_gantt(book, schedule, work, name)
            for listing in (dispatch_listing(shop, work, "machine"), dispatch_listing(shop, work, "worker")):
                if listing.rows:
                    write_listing(book, listing, name)
        if (table := comparison_of(scenario)).rows:
            write_listing(book, comparison_listing(table), name)
        write_input_sheets(book, scenario.data)

    _save(fill, path)


def export_listings(name: str, listings: Iterable[Listing], path: Path) -> None:
    def fill(book: Workbook) -> None:
        for listing in listings:
            write_listing(book, listing, name)

    _save(fill, path)


def _save(fill: Callable[[Workbook], None], path: Path) -> None:
    def write(draft: Path) -> None:
        book = Workbook(write_only=True)
        book.properties.creator = book.properties.lastModifiedBy = AUTHOR
        fill(book)
        if not book.sheetnames:
            book.create_sheet("Jobs")
        book.save(draft)

    write_atomically(path, write)
