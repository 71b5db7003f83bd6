"""The Gantt sheet: a row for each machine, and a narrow coloured column for each slot of time."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from copy import copy
from datetime import datetime
from itertools import groupby
from typing import Any, NamedTuple

from openpyxl import Workbook
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.worksheet.worksheet import Worksheet

from planner.files.export.sheets import set_up_page
from planner.files.write_sheets import SHORT_UNITS, add_result_sheet, column_width, make_cell
from planner.schedule import colours
from planner.schedule.listing import Entry, Lane, lanes, worked_spans
from planner.schedule.schedule import Schedule
from planner.schedule.ticks import busy_hours, marks, round_lengths
from planner.shop.calendar import DAY, Span
from planner.shop.model import Shop

MOST_SLOTS, MOST_CELLS = 600, 60_000
_EDGE, _LATE = Side("thin"), Side("thick", color="A02800")


class _Look(NamedTuple):
    fill: str | None
    setup: bool = False
    late: bool = False
    opens: bool = False  # the first cell of a bar


def write_gantt(book: Workbook, schedule: Schedule, work: list[Entry], plan: str) -> None:
    shop, rows = schedule.shop, lanes(schedule.shop, work, "machine")
    step, slots = _slots(schedule, work)
    sheet = add_result_sheet(book, "Gantt")
    set_up_page(sheet, plan, "Gantt chart")
    sheet.page_setup.scale = 88  # 8 pt becomes 7
    sheet.sheet_view.showGridLines = False
    sheet.column_dimensions["A"].width = min(24, column_width("Machine", (lane.name for lane in rows)))
    narrow = sheet.column_dimensions["B"]
    narrow.width, narrow.min, narrow.max = 2.3, 2, len(slots) + 1
    sheet.freeze_panes, sheet.print_title_rows, sheet.print_title_cols = "B4", "1:3", "A:A"
    sheet.row_dimensions[3].height = 32
    for row in _axis_rows(sheet, shop, step, slots):
        sheet.append(row)

    height = min(70, max(24, 8 + 5.2 * max(len(job.name) for job in shop.jobs)))
    styled: dict[_Look, Any] = {}  # styling a cell is slow, so each look is made once
    for number, lane in enumerate(rows, 4):
        sheet.row_dimensions[number].height = height
        name = make_cell(sheet, lane.name)
        name.font, name.border = Font(name="Calibri", size=10, bold=True), Border(top=_EDGE, bottom=_EDGE)
        name.alignment = Alignment(vertical="center", wrap_text=True)
        cells: list[Any] = [name]
        for label, look in _lane_cells(schedule, lane, slots):
            if look not in styled:
                styled[look] = _slot_cell(sheet, look)
            cell: Any = styled[look]
            if label:
                cell = make_cell(sheet, label)
                cell._style = copy(styled[look]._style)
            cells.append(cell)
        sheet.append(cells)


def _slots(schedule: Schedule, work: list[Entry]) -> tuple[int, list[Span]]:
    """The length of a slot, and the slots in which someone is on shift or a step starts. A typical step gets a few."""
    shop = schedule.shop
    period = (max(0, min(entry.setup_start for entry in work)), max(1, *(entry.end for entry in work)))
    calendars = busy_hours(schedule, range(len(work)))
    starts = sorted(entry.start for entry in work)
    most = min(MOST_SLOTS, MOST_CELLS // len(shop.machines))
    typical = sorted(entry.run for entry in work)[len(work) // 4]
    for step in round_lengths(shop):
        if step * 5 >= typical and period[1] - period[0] <= 8 * most * step:
            spans = ((start, start + step) for start in marks(shop, period, step)[:-1])
            slots = [
                (a, b)
                for a, b in spans
                if bisect_left(starts, a) < bisect_left(starts, b)
                or any(hours.worked(max(0, a), b) for hours in calendars)
            ]
            if len(slots) <= most:
                break
    return step, slots or [period]


def _axis_rows(sheet: Worksheet, shop: Shop, step: int, slots: list[Span]) -> Iterator[list[Any]]:
    def cell(text: str | float | None, upright: bool = False, edge: bool = False) -> Any:
        made = make_cell(sheet, text)
        made.font = Font(name="Calibri", size=8, bold=not upright)
        made.alignment = Alignment(text_rotation=90 * upright, horizontal="center" if upright else "left")
        made.border = Border(left=_EDGE if edge else None)
        return made

    length = f"{step / shop.unit:.4g} {SHORT_UNITS[shop.unit_name]}"
    yield [
        None,
        cell(f"A column is {length} and shows what fills most of it. Darker: setup. Thick line: late. Grey: closed."),
    ]
    starts = [shop.cell(start) for start, _ in slots]
    dates = [start for start in starts if isinstance(start, datetime)]
    if not dates:
        yield [None, cell(shop.unit_name.capitalize())]
        yield [cell("Machine"), *(cell(round(start / shop.unit, 4), upright=True) for start, _ in slots)]
        return
    upper, lower = ("%a %d %b", "%H:%M") if step < DAY else ("%b %Y", "%a %d")
    top, bottom = [None], [cell("Machine")]
    for title, group in groupby(dates, lambda date: date.strftime(upper)):
        members = list(group)
        short = f"{members[0]:%d}" if step < DAY else f"{members[0]:%m}"
        top += [cell(title if len(members) > 3 else short, edge=True), *[None] * (len(members) - 1)]
        bottom += [cell(date.strftime(lower), upright=True, edge=not i) for i, date in enumerate(members)]
    yield top
    yield bottom


def _lane_cells(schedule: Schedule, lane: Lane, slots: list[Span]) -> Iterator[tuple[str, _Look]]:
    starts, ends = [start for start, _ in slots], [end for _, end in slots]
    shares: list[dict[tuple[int, bool], int]] = [{} for _ in slots]  # seconds, by (place in the lane, is setup)
    for place, entry in enumerate(lane.entries):
        for slot in range(bisect_right(ends, entry.setup_start), bisect_left(starts, entry.end)):
            for setup, spans in zip((True, False), worked_spans(schedule, entry, "machine", slots[slot]), strict=True):
                if spans:
                    shares[slot][place, setup] = sum(end - start for start, end in spans)
    winners = [max(share, key=share.__getitem__, default=None) for share in shares]
    run_shown = {winner[0] for winner in winners if winner and not winner[1]}
    for number, (winner, (start, end)) in enumerate(zip(winners, slots, strict=True)):
        if winner is None:
            assert lane.calendar is not None
            yield "", _Look(None if lane.calendar.worked(max(0, start), end) else "#E6E6E6")
            continue
        (place, setup), before = winner, winners[number - 1] if number else None
        entry = lane.entries[place]
        fill = colours.tint(colours.nth(schedule.shop.steps[entry.number].job))
        labelled = winner != before and (not setup or place not in run_shown)
        yield entry.job.name * labelled, _Look(fill, setup, bool(entry.late), not before or before[0] != place)


def _slot_cell(sheet: Worksheet, look: _Look) -> Any:
    cell = make_cell(sheet, None)
    cell.border = Border(left=_EDGE if look.opens else None, top=_EDGE, bottom=_LATE if look.late else _EDGE)
    if look.fill:
        colour = look.fill[1:]
        cell.fill = PatternFill("lightUp", "606060", colour) if look.setup else PatternFill("solid", colour)
    cell.font = Font(name="Calibri", size=8, bold=look.late)
    cell.alignment = Alignment(text_rotation=90, horizontal="center", vertical="center")
    return cell
