"""Result sheets, formatted to be read and set up to print."""

from collections.abc import Callable, Sequence
from datetime import datetime, time
from typing import Any

from openpyxl.styles import Border, Font, PatternFill, Side
from openpyxl.worksheet.page import PageMargins
from openpyxl.worksheet.pagebreak import Break
from openpyxl.worksheet.properties import PageSetupProperties
from openpyxl.worksheet.worksheet import Worksheet

from planner.files.export.listings import Listing, Value
from planner.files.export.quick_book import QuickBook, Styled
from planner.files.write_sheets import (
    DATE_FORMAT,
    MOMENT_FORMAT,
    add_result_sheet,
    column_width,
    make_cell,
    write_headings,
)

MOST_PAGE_BREAKS = 1023  # Excel's limit
_BOLD = Font(name="Calibri", size=11, bold=True)
_ALARM = Font(name="Calibri", size=11, bold=True, color="A02800")
_BEST_FILL, _ALARM_FILL = PatternFill("solid", fgColor="DDF0E6"), PatternFill("solid", fgColor="FBE3D5")
_NEW_DAY = Border(top=Side("medium"))
_A4 = 9


def write_listing(book: QuickBook, listing: Listing, plan: str, on_row: Callable[[], None] | None = None) -> None:
    """A column that no row uses is left out."""
    rows = listing.rows
    values = [[row[column] for row in rows] for column in range(len(listing.headings))]
    used = [column for column, cells in enumerate(values) if not rows or any(cell not in (None, "") for cell in cells)]
    formats = {column: _number_format(values[column]) for column in used}
    sheet = add_result_sheet(book, listing.title)
    set_up_page(sheet, plan, listing.title)
    sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
    sheet.page_setup.fitToHeight = 0
    sheet.print_options.gridLines, sheet.print_title_cols = True, "A:A"
    widths = [
        12 if formats[column] == DATE_FORMAT else column_width(listing.headings[column], values[column])
        for column in used
    ]
    sheet.page_setup.fitToWidth = int(sum(widths) / 205) + 1  # so that text shrinks to 7 pt at most
    write_headings(sheet, [listing.headings[column] for column in used], widths, len(rows), "B2")

    looks: dict[tuple[int, bool, bool, bool], int] = {}  # styling a cell is slow, so each look is made once
    for number, row in enumerate(rows):
        new_day = listing.paged and number > 0 and row[:2] != rows[number - 1][:2]
        if new_day and row[0] != rows[number - 1][0] and len(sheet.row_breaks) < MOST_PAGE_BREAKS:
            sheet.row_breaks.append(Break(id=number + 1))
        cells: list[Any] = []
        for column in used:
            value = None if row[column] == "" else row[column]
            look = (column, (number, column) in listing.bold, (number, column) in listing.alarms, new_day)
            if isinstance(value, str) and not _is_harmless(value):
                cells.append(_styled(make_cell(sheet, value), *look[1:]))
            elif any(look[1:]) or (formats[column] and value is not None):
                if look not in looks:
                    model = _styled(make_cell(sheet, None), *look[1:])
                    model.number_format = formats[column] or "General"
                    looks[look] = model.style_id
                cells.append(Styled(looks[look], value))
            else:
                cells.append(value)
        sheet.append(cells)
        if on_row:
            on_row()


def set_up_page(sheet: Worksheet, plan: str, title: str) -> None:
    sheet.page_setup.orientation = "landscape"
    sheet.page_setup.paperSize = _A4
    sheet.page_margins = PageMargins(left=0.4, right=0.4, top=0.75, bottom=0.7, header=0.4, footer=0.4)
    header, footer = sheet.oddHeader, sheet.oddFooter
    assert header is not None and footer is not None
    header.left.text, header.right.text = _header_text(title), _header_text(plan)
    footer.left.text, footer.right.text = f"Made {datetime.now():%Y-%m-%d %H:%M}", "page &P of &N"


def _header_text(text: str) -> str:
    """Here an ampersand starts a code, and the whole header has 255 characters."""
    return "".join(filter(str.isprintable, text))[:60].replace("&", "&&")


def _is_harmless(text: str) -> bool:
    """Whether openpyxl would write it unchanged, as text."""
    return text[0] not in "=+-@#" and "_x" not in text and text.isprintable()


def _styled(cell: Any, bold: bool, alarm: bool, new_day: bool) -> Any:
    if bold or alarm:
        cell.font, cell.fill = (_ALARM, _ALARM_FILL) if alarm else (_BOLD, _BEST_FILL)
    if new_day:
        cell.border = _NEW_DAY
    return cell


def _number_format(values: Sequence[Value]) -> str | None:
    if moments := [value for value in values if isinstance(value, datetime)]:
        return DATE_FORMAT if all(moment.time() == time() for moment in moments) else MOMENT_FORMAT
    return "#,##0.00" if any(isinstance(value, float) and value % 1 for value in values) else None
