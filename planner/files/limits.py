"""How large a file may be. Each limit lies well above real use."""

from planner.shop.problems import Refusal

MB = 1_000_000
MAX_FILE_BYTES = 50 * MB
MAX_PLAN_BYTES = 200 * MB
MAX_UNPACKED_BYTES = 200 * MB
MAX_SHEETS = 2_500
MAX_ROWS = 250_000  # filled rows in one sheet
MAX_COLUMNS = 2_500
MAX_CELLS = 4_000_000  # in one file, with the blank ones between them
MAX_ELEMENTS = 12_000_000  # of XML or JSON, with those that hold nothing
MAX_TEXT = 32_767  # characters in a cell, as in Excel


def too_large(what: str) -> Refusal:
    return Refusal(f"{what}, which is more than the planner takes. Keep only the open orders and what they need.")


def check_sheets(count: int) -> None:
    if count > MAX_SHEETS:
        raise too_large(f"The workbook has more than {MAX_SHEETS:,} sheets")
