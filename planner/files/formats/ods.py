"""Reading .ods."""

import math
import re
from datetime import datetime, timedelta
from zipfile import ZipFile

from planner.files import limits
from planner.files.cells import error_cell
from planner.files.formats.number_formats import length_of_days, padded, unit_shown, with_unit
from planner.files.formats.xml_parts import stream
from planner.files.grid import RESULT_MARK, Budget, Grid, uncalculated
from planner.shop.tables import Cell, Share

_CELLS = ("table:table-cell", "table:covered-table-cell")
_TIME = re.compile(r"(-?)P(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?")


def read_ods(archive: ZipFile) -> list[Grid]:
    reader = _Reader()
    with archive.open("content.xml") as file:
        stream(file, reader.start, reader.end, reader.text)
    return reader.grids


class _Reader:
    def __init__(self) -> None:
        self.grids: list[Grid] = []
        self._grid, self._budget = Grid(""), Budget()
        self._row: list[Cell] = []
        self._number = self._column = self._repeats = 1
        self._cell: dict[str, str] | None = None
        self._text, self._has_text, self._in_note = "", False, False
        self._style, self._hidden_styles = "", set[str]()

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag in _CELLS:
            self._cell, self._text, self._has_text = attributes, "", False
        elif tag == "table:table-row":
            self._row, self._column = [], 1
            self._repeats = int(attributes.get("table:number-rows-repeated", 1))
            if attributes.get("table:visibility", "visible") != "visible":
                self._grid.hidden_rows.add(self._number)
        elif tag == "office:annotation":
            self._in_note = True
        elif tag == "text:p" and not self._text:
            self._has_text = True  # even if empty: a formula's result may be
        elif tag in ("text:s", "text:tab", "text:line-break", "text:p"):
            self.text({"text:s": " " * min(99, int(attributes.get("text:c", 1))), "text:tab": "\t"}.get(tag, "\n"))
        elif tag == "table:table":
            limits.check_sheets(len(self.grids) + 1)
            hidden = attributes.get("table:style-name") in self._hidden_styles
            self._grid, self._number = Grid(attributes["table:name"], hidden=hidden), 1
            self.grids.append(self._grid)
        elif tag == "style:style":
            self._style = attributes.get("style:name", "")
        elif attributes.get("table:display") == "false" and tag == "style:table-properties":
            self._hidden_styles.add(self._style)
        elif attributes.get("table:name") == RESULT_MARK and self.grids and self.grids[-1] is self._grid:
            self.grids.pop()

    def text(self, text: str) -> None:
        if self._cell is not None and not self._in_note:
            self._text = (self._text + text)[: limits.MAX_TEXT]

    def end(self, tag: str) -> None:
        if tag in _CELLS and self._cell is not None:
            self._place(self._cell)
            self._cell = None
        elif tag == "table:table-row":
            for number in range(self._number, self._number + self._repeats) if self._row else ():
                self._budget.add(self._grid, number, list(self._row))
            self._number += self._repeats
        elif tag == "office:annotation":
            self._in_note = False

    def _place(self, found: dict[str, str]) -> None:
        cell, repeats = _value(found, self._text.strip()), int(found.get("table:number-columns-repeated", 1))
        if "table:formula" in found and "office:value-type" not in found and not self._has_text:
            cell = uncalculated(found["table:formula"].partition("=")[2])
        for column in range(self._column, self._column + repeats) if cell is not None else ():
            self._budget.place(self._grid, self._row, column, cell)
        down, across = (int(found.get(f"table:number-{way}-spanned", 1)) - 1 for way in ("rows", "columns"))
        if down or across:
            self._budget.spend(4)
            self._grid.merged.append((self._number, self._column, self._number + down, self._column + across))
        self._column += repeats


def _value(found: dict[str, str], text: str) -> Cell:
    kind = found.get("office:value-type")
    if found.get("calcext:value-type") == "error":
        return error_cell(text or "#N/A")
    if kind in ("float", "currency", "percentage"):
        number = float(found["office:value"])
        if not math.isfinite(number):
            return error_cell("#NUM!")
        if kind == "percentage":
            return Share(number)
        if not text[-1:].isdigit() and (unit := unit_shown(text)):
            return with_unit(number, unit)
        return padded(number, len(text)) if re.fullmatch(r"0\d+", text) else number
    if kind == "date":
        moment = datetime.fromisoformat(found["office:date-value"]).replace(tzinfo=None)
        if moment.year <= 1900:
            return length_of_days((moment - datetime(1899, 12, 30)) / timedelta(days=1))
        return (moment + timedelta(seconds=0.5 * (moment.year < 9999))).replace(microsecond=0)
    if kind == "time" and (parts := _TIME.fullmatch(found["office:time-value"])):
        days = sum(
            float(part or 0) / per_day for part, per_day in zip(parts.groups()[1:], (1, 24, 1440, 86400), strict=True)
        )
        return length_of_days(-days if parts[1] else days)
    if kind == "boolean":
        return found["office:boolean-value"] == "true"
    return text or None
