"""Web pages and "XML Spreadsheet 2003", which many ERP systems save under the name .xls."""

import io
import re
from collections.abc import Callable
from datetime import datetime, timedelta
from html.parser import HTMLParser

from planner.files import limits
from planner.files.cells import error_cell, is_error
from planner.files.formats.number_formats import length_of_days, reader_for
from planner.files.formats.xml_parts import local, stream
from planner.files.grid import Budget, Grid, uncalculated
from planner.shop.tables import Cell


def read_html(text: str, name: str) -> list[Grid]:
    """All the tables of a page, one below the other: reports start a new table on each page."""
    reader = _Html(Grid(name))
    reader.feed(text)
    reader.close()
    reader.end_row()
    return [reader.grid]


def read_xml_spreadsheet(content: bytes) -> list[Grid]:
    reader = _Xml()
    stream(io.BytesIO(content), reader.start, reader.end, reader.text)
    return reader.grids


class _Html(HTMLParser):
    def __init__(self, grid: Grid) -> None:
        super().__init__()
        self.grid, self._budget = grid, Budget()
        self._row: list[Cell] = []
        self._number, self._column, self._next_column = 1, 0, 1
        self._text: str | None = None
        self._covered_until: dict[int, int] = {}  # by column: the last row that a cell from above reaches

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag == "tr":
            self.end_row()
        elif tag == "br":
            self.handle_data(" ")
        elif tag in ("td", "th"):
            self._end_cell()
            spans = {key: int(value) for key, value in attrs if value and re.fullmatch("[1-9][0-9]{0,2}", value)}
            column = self._next_column
            while self._covered_until.get(column, 0) >= self._number:
                column += 1
            bottom, right = self._number + spans.get("rowspan", 1) - 1, column + spans.get("colspan", 1) - 1
            if (bottom, right) != (self._number, column):
                self._budget.spend(4 + right - column)
                self.grid.merged.append((self._number, column, bottom, right))
                self._covered_until.update(dict.fromkeys(range(column, right + 1), bottom))
            self._column, self._next_column, self._text = column, right + 1, ""

    def handle_endtag(self, tag: str) -> None:
        if tag in ("td", "th"):
            self._end_cell()
        elif tag in ("tr", "table"):
            self.end_row()

    def handle_data(self, data: str) -> None:
        if self._text is not None:
            self._text = (self._text + data)[: limits.MAX_TEXT]

    def end_row(self) -> None:
        self._end_cell()
        if self._column:
            self._budget.add(self.grid, self._number, self._row)
            self._row, self._number, self._column, self._next_column = [], self._number + 1, 0, 1

    def _end_cell(self) -> None:
        if text := " ".join((self._text or "").split()):
            self._budget.place(self.grid, self._row, self._column, error_cell(text) if is_error(text) else text)
        self._text = None


class _Xml:
    def __init__(self) -> None:
        self.grids: list[Grid] = []
        self._budget = Budget()
        self._row: list[Cell] = []
        self._number = self._column = self._across = 0
        self._kind = self._formula = self._style = ""
        self._formats: dict[str, Callable[[float], Cell] | None] = {}  # by style
        self._text: str | None = None
        self._in_note = False

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        tag, found = local(tag), {local(key): value for key, value in attributes.items()}
        if tag == "Worksheet":
            limits.check_sheets(len(self.grids) + 1)
            self.grids.append(Grid(found["Name"]))
            self._number = 0
        elif tag == "Style":
            self._budget.spend(4)
            self._style = found.get("ID", "")
        elif tag == "NumberFormat":
            code = found.get("Format", "").replace("Percent", "0%")
            if re.search('[0#:/"]', code):  # not a name such as Standard
                self._formats[self._style] = reader_for(code, from_1904=False)
        elif tag == "Row":
            self._row, self._number, self._column = [], int(found.get("Index", self._number + 1)), 0
        elif tag == "Cell":
            self._column, self._across = int(found.get("Index", self._column + 1)), int(found.get("MergeAcross", 0))
            self._formula, down = found.get("Formula", ""), int(found.get("MergeDown", 0))
            self._style = found.get("StyleID", "")
            if down or self._across:
                self.grids[-1].merged.append(
                    (self._number, self._column, self._number + down, self._column + self._across)
                )
        elif tag == "Comment":
            self._in_note = True
        elif tag == "Data" and not self._in_note:
            self._kind, self._text, self._formula = found.get("Type", "String"), "", ""

    def text(self, text: str) -> None:
        if self._text is not None:
            self._text = (self._text + text)[: limits.MAX_TEXT]

    def end(self, tag: str) -> None:
        tag = local(tag)
        if tag == "Data" and self._text is not None:
            if self._text.strip():
                self._budget.place(self.grids[-1], self._row, self._column, self._value(self._text.strip()))
            self._text = None
        elif tag == "Comment":
            self._in_note = False
        elif tag == "Cell":
            if self._formula:
                self._budget.place(self.grids[-1], self._row, self._column, uncalculated(self._formula[1:]))
            self._column += self._across
        elif tag == "Row":
            self._budget.add(self.grids[-1], self._number, self._row)

    def _value(self, text: str) -> Cell:
        if self._kind == "Number" and re.fullmatch(r"-?[\d.]{1,40}([eE][-+]?\d\d?)?", text):
            return (self._formats.get(self._style) or float)(float(text))
        if self._kind == "DateTime":
            moment = datetime.fromisoformat(text).replace(tzinfo=None)
            if moment.year <= 1900:
                return length_of_days((moment - datetime(1899, 12, 31)) / timedelta(days=1))
            return moment.replace(microsecond=0)
        return error_cell(text) if self._kind == "Error" else text == "1" if self._kind == "Boolean" else text
