"""The exported workbook: the results first, then the input sheets, so that it opens again as the same shop."""

from collections.abc import Callable, Iterable
from contextlib import closing
from itertools import count
from pathlib import Path

from planner.files.atomic import write_atomically
from planner.files.export.gantt import write_gantt
from planner.files.export.listings import Listing, comparison_listing, dispatch_listing, job_listing, schedule_listing
from planner.files.export.ownership import AUTHOR
from planner.files.export.quick_book import QuickBook
from planner.files.export.sheets import write_listing
from planner.files.write_sheets import write_input_sheets
from planner.schedule.listing import Entry, comparison_of, entries, plan_name
from planner.schedule.project import Project


def export_workbook(project: Project, path: Path, on_progress: Callable[[int, int], None] | None = None) -> None:
    """`on_progress` is told the rows done and in all. It may raise to give up."""
    scenario, name, plan = project.scenario, plan_name(project), project.scenario.shown
    work, before, after = list[Entry](), list[Listing](), list[Listing]()
    if plan:
        shop, work = plan.schedule.shop, entries(plan.schedule)
        before = [schedule_listing(shop, work), job_listing(plan.schedule)]
        after = [dispatch_listing(shop, work, "machine"), dispatch_listing(shop, work, "worker")]
    if (table := comparison_of(scenario)).rows:
        after.append(comparison_listing(table))
    rows, total = count(), sum(len(listing.rows) for listing in before + after)

    def on_row() -> None:
        if (done := next(rows)) % 200 == 0 and on_progress:
            on_progress(done, total)

    def fill(book: QuickBook) -> None:
        for listing in before:
            write_listing(book, listing, name, on_row)
        if plan:
            write_gantt(book, plan.schedule, work, name)
        for listing in after:
            if listing.rows:
                write_listing(book, listing, name, on_row)
        write_input_sheets(book, scenario.data)

    _save(fill, path)


def export_listings(name: str, listings: Iterable[Listing], path: Path) -> None:
    def fill(book: QuickBook) -> None:
        for listing in listings:
            write_listing(book, listing, name)

    _save(fill, path)


def _save(fill: Callable[[QuickBook], None], path: Path) -> None:
    def write(draft: Path) -> None:
        with closing(QuickBook()) as book:
            book.properties.creator = book.properties.lastModifiedBy = AUTHOR
            fill(book)
            if not book.sheetnames:
                book.create_sheet("Jobs")
            book.write(draft)

    write_atomically(path, write)
