"""A write-only workbook that spells out its own rows. openpyxl builds an XML tree for each cell, which is slow."""

import re
from collections.abc import Iterable
from datetime import datetime, time, timedelta
from io import BytesIO
from math import isfinite
from pathlib import Path
from shutil import copyfileobj
from tempfile import SpooledTemporaryFile
from typing import Any, NamedTuple
from xml.sax.saxutils import escape
from zipfile import ZIP_DEFLATED, ZipFile

from openpyxl import Workbook
from openpyxl.cell.cell import Cell
from openpyxl.utils import get_column_letter
from openpyxl.utils.datetime import to_excel
from openpyxl.worksheet._write_only import WriteOnlyWorksheet

_ROWS = re.compile(rb"<sheetData\s*/>|<sheetData>.*</sheetData>", re.DOTALL)
_IN_MEMORY = 1_000_000  # bytes of a sheet's rows; more go to a temporary file


class Styled(NamedTuple):
    """A value in the style of a cell that was made before: much quicker than a cell of its own."""

    style_id: int
    value: object


_CELLS, _MOMENTS = (Styled, Cell), (datetime, time, timedelta)


class QuickBook(Workbook):
    """Its sheets take cells from `make_cell`, `Styled` values, numbers, and text that needs no guard. No formulas."""

    def __init__(self) -> None:
        super().__init__(write_only=True)
        self._quick_sheets: list[_Sheet] = []

    def create_sheet(self, title: Any = None, index: int | None = None) -> Any:
        sheet = _Sheet(self, title)
        self._add_sheet(sheet, index)  # type: ignore[attr-defined]
        self._quick_sheets.append(sheet)
        return sheet

    def write(self, path: Path) -> None:
        """openpyxl saves everything but the rows, which are then put in."""
        self.save(frame := BytesIO())
        sheets = {sheet.path.lstrip("/"): sheet for sheet in self._quick_sheets}
        with ZipFile(frame) as source, ZipFile(path, "w", ZIP_DEFLATED) as target:
            for name in source.namelist():
                if name not in sheets:
                    target.writestr(name, source.read(name))
                    continue
                before, after = _ROWS.split(source.read(name))
                with target.open(name, "w") as part:
                    part.write(before + b"<sheetData>")
                    sheets[name].spool.seek(0)
                    copyfileobj(sheets[name].spool, part)
                    part.write(b"</sheetData>" + after)

    def close(self) -> None:
        for sheet in self._quick_sheets:
            sheet.spool.close()


class _Sheet(WriteOnlyWorksheet):
    def __init__(self, book: Workbook, title: str | None) -> None:
        super().__init__(book, title)
        self.spool = SpooledTemporaryFile(_IN_MEMORY)  # noqa: SIM115  (the book closes it)
        self._count = 0

    def append(self, row: Iterable[Any]) -> None:
        self._count = number = self._count + 1
        size = self.row_dimensions.get(number)  # type: ignore[attr-defined]
        height = f' ht="{size.height}" customHeight="1"' if size and size.height else ""
        cells = "".join(
            f'<c r="{get_column_letter(column)}{number}"{_cell(cell)}</c>'
            for column, cell in enumerate(row, 1)
            if cell is not None
        )
        self.spool.write(f'<row r="{number}"{height}>{cells}</row>'.encode())


def _cell(cell: Any) -> str:
    """What follows a cell's address."""
    value: Any
    style, value = (f' s="{cell.style_id}"', cell.value) if isinstance(cell, _CELLS) else ("", cell)
    if isinstance(cell, Cell) and cell.data_type == "e":
        return f'{style} t="e"><v>{value}</v>'
    if isinstance(value, str):
        return f'{style} t="inlineStr"><is><t xml:space="preserve">{escape(value)}</t></is>' if value else f"{style}>"
    if isinstance(value, bool):
        return f'{style} t="b"><v>{value:d}</v>'
    if isinstance(value, _MOMENTS):
        value = to_excel(value)
    return f"{style}><v>{str(value).removesuffix('.0')}</v>" if value is not None and isfinite(value) else f"{style}>"
