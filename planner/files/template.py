"""A blank workbook to fill in, with a note on each column and drop-downs where there is a choice."""

from pathlib import Path

from openpyxl import Workbook
from openpyxl.comments import Comment
from openpyxl.styles import Alignment, Font
from openpyxl.utils import get_column_letter, quote_sheetname
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.worksheet import Worksheet

from planner.files.atomic import write_atomically
from planner.files.cells import format_cell
from planner.files.write_sheets import MOMENT_FORMAT, add_result_sheet, write_headings
from planner.shop.columns import ALL_MACHINES, SETTING_ROWS, SETTINGS, SETUPS, SHEETS, SKILLS, Column, Kind, Sheet
from planner.shop.objective import MEASURES

_ROWS = 2000  # how far down the drop-downs reach
_LISTED_ON = {"job": "Jobs", "machine": "Machines", "worker": "Workers", "tool": "Tools", "calendar": "Shifts"}
_FORMATS = {Kind.TEXT: "@", Kind.NAMES: "@", Kind.CLOCK: "hh:mm"}  # as text, names keep their leading zeros
_HINTS = {
    Kind.DURATION: "A number in the time unit under Settings, or such as 90 min or 1h 30m.",
    Kind.MOMENT: "A date, with a time if need be.",
    Kind.NAMES: "Put commas between several.",
}
_MATRICES = {
    SKILLS: ("Worker", "Workers down the side, machines or work centres across the top. x means “can run”."),
    SETUPS: (
        ALL_MACHINES,
        "Changeover times: the family before down the side, the family after across the top. "
        "Cell A1 names the machine that they are for. Copy the sheet for another machine.",
    ),
}


def write_template(path: Path) -> None:
    book = Workbook()
    book.remove(book.worksheets[0])
    _write_guide(add_result_sheet(book, "How to fill this in"))
    for definition in SHEETS.values():
        if definition is not SETTINGS:
            _write_list(book.create_sheet(definition.name), definition)
    for name, (corner, note) in _MATRICES.items():
        sheet = book.create_sheet(name)
        write_headings(sheet, [corner], [20], freeze="B2")
        sheet["A1"].comment = _comment(note)
    _offer(book[SKILLS], "B2:CZ500", '"x"', strict=False)
    _write_settings(book.create_sheet(SETTINGS.name))
    write_atomically(path, book.save)


def _write_guide(sheet: Worksheet) -> None:
    write_headings(sheet, ["Sheet", "What goes there"], [16, 100])
    lines = {name: found.help for name, found in SHEETS.items()} | {name: note for name, (_, note) in _MATRICES.items()}
    lines[SETTINGS.name] = lines.pop(SETTINGS.name)
    for line in lines.items():
        sheet.append(line)
        sheet.cell(sheet.max_row, 2).alignment = Alignment(wrap_text=True, vertical="top")
        sheet.cell(sheet.max_row, 1).alignment = Alignment(vertical="top")
        sheet.row_dimensions[sheet.max_row].height = 34 if len(line[1]) > 90 else 18
    advice = sheet.cell(len(lines) + 3, 2, "Only Jobs is needed, and there only Job and Time. Leave the rest blank.")
    advice.font = Font(name="Calibri", size=11, bold=True)
    sheet.cell(len(lines) + 4, 2, "Point at a heading to read what its column is for.")


def _write_list(sheet: Worksheet, definition: Sheet) -> None:
    widths = [max(len(column.name) + 4, 18 if column.kind is Kind.MOMENT else 13) for column in definition.columns]
    write_headings(sheet, [column.name for column in definition.columns], widths)
    for index, column in enumerate(definition.columns, 1):
        letter = get_column_letter(index)
        sheet.cell(1, index).comment = _comment(_note(column))
        if column.kind in _FORMATS:
            sheet.column_dimensions[letter].number_format = _FORMATS[column.kind]
        _offer_choices(sheet, f"{letter}2:{letter}{_ROWS}", column)


def _write_settings(sheet: Worksheet) -> None:
    write_headings(sheet, ["Setting", "Value"], [24, 32])
    for index, column in enumerate(SETTINGS.columns, 1):
        sheet.cell(1, index).comment = _comment(column.help)
    for row, setting in enumerate(SETTING_ROWS.values(), 2):
        default = setting.default
        sheet.append([setting.name, format_cell(default, setting) if isinstance(default, bool) else default])
        sheet.cell(row, 1).comment = _comment(setting.help)
        sheet.cell(row, 2).alignment = Alignment(horizontal="left")
        if setting.kind is Kind.MOMENT:
            sheet.cell(row, 2).number_format = MOMENT_FORMAT
        _offer_choices(sheet, f"B{row}", setting)


def _offer_choices(sheet: Worksheet, cells: str, column: Column) -> None:
    listed_on = next((_LISTED_ON[sort] for sort in column.refers_to if sort in _LISTED_ON), None)
    if column.choices or column.kind is Kind.YES_NO:
        _offer(sheet, cells, f'"{",".join(column.choices or ("yes", "no"))}"', strict=True)
    elif column.kind is Kind.DAYS:
        _offer(sheet, cells, '"Mon-Fri,Mon-Thu,Mon-Sat,Mon-Sun,Mon,Tue,Wed,Thu,Fri,Sat,Sun"', strict=False)
    elif column.name == "Objective":
        _offer(sheet, cells, f'"{",".join(MEASURES)}"', strict=False)
    elif listed_on and (listed_on != sheet.title or column.kind is Kind.NAMES):
        _offer(sheet, cells, f"{quote_sheetname(listed_on)}!$A$2:$A${_ROWS}", strict=False)


def _offer(sheet: Worksheet, cells: str, source: str, strict: bool) -> None:
    validation = DataValidation(type="list", formula1=source, allow_blank=True, showErrorMessage=strict)
    validation.add(cells)
    sheet.add_data_validation(validation)


def _note(column: Column) -> str:
    default = "" if column.default is None else f"Blank: {format_cell(column.default, column)}."
    return " ".join(filter(None, (column.help, _HINTS.get(column.kind), default)))


def _comment(text: str) -> Comment:
    return Comment(text, "Shop Planner", height=130, width=320)
