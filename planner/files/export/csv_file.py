"""The schedule as CSV, for other programs: one row for each step, and always the same columns."""

import csv
from pathlib import Path

from planner.files.atomic import write_atomically
from planner.files.csv_text import guard_text
from planner.files.export.listings import Value, schedule_listing
from planner.schedule.listing import entries
from planner.schedule.schedule import Schedule


def export_csv(schedule: Schedule, path: Path) -> None:
    listing = schedule_listing(schedule.shop, entries(schedule))

    def write(draft: Path) -> None:
        # Excel takes a file for UTF-8 only if it starts with the byte order mark.
        with draft.open("w", encoding="utf-8-sig", errors="replace", newline="") as file:
            writer = csv.writer(file)
            writer.writerow(listing.headings)
            for row in listing.rows:
                writer.writerow(_text(heading, value) for heading, value in zip(listing.headings, row, strict=True))

    write_atomically(path, write)


def _text(heading: str, value: Value) -> str:
    if isinstance(value, float):
        return f"{value:.6f}".rstrip("0").rstrip(".")
    if isinstance(value, str):
        return guard_text(value)
    text = "" if value is None else str(value)
    return text.removesuffix(" 00:00:00") if heading == "Due" else text
