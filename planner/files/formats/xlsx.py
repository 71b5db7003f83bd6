"""Reading .xlsx and .xlsm.

The XML is read directly: the fast libraries hand over error cells and uncalculated formulas as blanks and
drop number formats, and openpyxl takes several times as long.
"""

import math
import posixpath
import re
from collections.abc import Callable
from datetime import datetime, time
from functools import lru_cache
from zipfile import ZipFile

from planner.files import limits
from planner.files.cells import error_cell
from planner.files.formats.number_formats import BUILT_IN, reader_for
from planner.files.formats.xml_parts import local, stream
from planner.files.grid import RESULT_MARK, Budget, Grid, uncalculated
from planner.shop.tables import Cell

_TRUE = ("1", "true")
_DIGITS = "0123456789"


def read_xlsx(archive: ZipFile) -> list[Grid]:
    main = next(target for kind, target in _relations(archive, "").values() if kind == "officeDocument")
    relations, book = _relations(archive, main), _elements(archive, main)
    parts = dict(relations.values())
    sheets = [found for tag, found in book if tag == "sheet"]
    limits.check_sheets(len(sheets))
    results = {found.get("localSheetId") for tag, found in book if found.get("name") == RESULT_MARK}
    from_1904 = any(found.get("date1904") in _TRUE for _, found in book)
    # Programs that cannot calculate write 0 for every formula, and ask for a calculation on opening.
    stale = any(found.get("fullCalcOnLoad") in _TRUE for _, found in book)
    _refuse_early(archive, [part for kind, part in relations.values() if kind == "worksheet"])
    strings = _strings(archive, parts["sharedStrings"]) if "sharedStrings" in parts else []
    formats = _formats(archive, parts["styles"], from_1904) if "styles" in parts else {}
    grids, budget = [], Budget()
    for index, sheet in enumerate(sheets):
        kind, part = relations.pop(sheet["id"])
        if kind == "worksheet" and str(index) not in results:
            grids.append(Grid(sheet["name"], hidden=sheet.get("state", "visible") != "visible"))
            reader = _SheetReader(grids[-1], budget, strings, formats, stale)
            with archive.open(part) as file:
                stream(file, reader.start, reader.end, reader.text)
    return grids


def _refuse_early(archive: ZipFile, parts: list[str]) -> None:
    """Counting is many times faster than reading up to a limit."""
    budget = Budget()
    for part in parts if sum(archive.getinfo(part).file_size for part in parts) > 10 * limits.MB else ():
        rows = 0
        with archive.open(part) as file:
            while chunk := file.read(1 << 20):
                budget.spend(chunk.count(b"</v>") + chunk.count(b"</is>"))
                rows += sum(b"</v>" in row or b"</is>" in row for row in chunk.split(b"</row>")[:-1])
        if rows > limits.MAX_ROWS:
            raise limits.too_large(f"A sheet has more than {limits.MAX_ROWS:,} rows")


def _elements(archive: ZipFile, part: str) -> list[tuple[str, dict[str, str]]]:
    found, budget = [], Budget()

    def start(tag: str, attributes: dict[str, str]) -> None:
        budget.spend(4)
        found.append((local(tag), {local(name): value for name, value in attributes.items()}))

    with archive.open(part) as file:
        stream(file, start)
    return found


def _relations(archive: ZipFile, part: str) -> dict[str, tuple[str, str]]:
    """By id: the kind of each part that this one points to, and its name in the archive."""
    folder, name = posixpath.split(part)
    names = {name.lower(): name for name in archive.namelist()}
    found = {}
    for tag, link in _elements(archive, posixpath.join(folder, "_rels", f"{name}.rels")):
        if tag == "Relationship":
            target = posixpath.normpath(posixpath.join(folder, link["Target"])).lstrip("/")
            found[link["Id"]] = link["Type"].rpartition("/")[2], names.get(target.lower(), target)
    return found


def _formats(archive: ZipFile, part: str, from_1904: bool) -> dict[str, Callable[[float], Cell]]:
    """By style number, for the styles that are not plain numbers."""
    codes, styles, inside = dict(BUILT_IN), list[int](), False
    for tag, found in _elements(archive, part):
        if tag == "numFmt" and not styles:
            codes[int(found["numFmtId"])] = found.get("formatCode", "")
        elif tag in ("cellXfs", "cellStyleXfs"):
            inside = tag == "cellXfs"
        elif tag == "xf" and inside:
            styles.append(int(found.get("numFmtId", 0)))
    readers = {number: reader_for(code, from_1904) for number, code in codes.items()}
    return {str(index): reader for index, number in enumerate(styles) if (reader := readers.get(number))}


def _strings(archive: ZipFile, part: str) -> list[str | None]:
    strings: list[str | None] = []
    pieces: list[str] = []
    wanted = phonetic = False
    budget = Budget()

    def start(tag: str, _: dict[str, str]) -> None:
        nonlocal wanted, phonetic
        phonetic = phonetic or tag.endswith("rPh")
        wanted = not phonetic and (tag == "t" or tag.endswith(":t"))

    def end(tag: str) -> None:
        nonlocal wanted, phonetic
        wanted = False
        if tag.endswith("si"):
            budget.spend(1)
            strings.append(_text("".join(pieces)[: limits.MAX_TEXT]))
            pieces.clear()
        elif tag.endswith("rPh"):
            phonetic = False

    with archive.open(part) as file:
        stream(file, start, end, lambda text: pieces.append(text) if wanted else None)
    return strings


def _text(text: str) -> str | None:
    if "_x" in text:
        text = re.sub("_x([0-9A-Fa-f]{4})_", lambda found: chr(int(found[1], 16)), text)
        text = text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
    return text.strip() or None


@lru_cache(maxsize=4096)
def _column_number(letters: str) -> int:
    if not re.fullmatch("[A-Z]{1,3}", letters):
        raise ValueError("not a column")
    return sum((ord(letter) - 64) * 26**place for place, letter in enumerate(reversed(letters)))


class _SheetReader:
    def __init__(
        self,
        grid: Grid,
        budget: Budget,
        strings: list[str | None],
        formats: dict[str, Callable[[float], Cell]],
        stale: bool,
    ) -> None:
        self._grid, self._budget, self._strings, self._formats, self._stale = grid, budget, strings, formats, stale
        self._row: list[Cell] = []
        self._number = self._column = 0
        self._cell: dict[str, str] = {}
        self._value: str | None = None
        self._formula: str | None = None
        self._inside = ""

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if ":" in tag:
            tag = local(tag)
        if tag == "c":
            self._cell, self._value, self._formula, self._inside = attributes, None, None, ""
            place = attributes.get("r")
            self._column = _column_number(place.rstrip(_DIGITS)) if place else self._column + 1
        elif tag in ("v", "t"):
            if self._inside != "rPh":
                self._inside, self._value = "v", self._value or ""
        elif tag == "row":
            self._number, self._column, self._row = int(attributes.get("r") or self._number + 1), 0, []
            if attributes.get("hidden") in _TRUE and len(self._grid.hidden_rows) < limits.MAX_ROWS:
                self._grid.hidden_rows.add(self._number)
        elif tag == "f":
            self._inside, self._formula = "f", ""
        elif tag == "rPh":
            self._inside = tag
        elif tag == "mergeCell" and (found := re.fullmatch(r"([A-Z]+)(\d+):([A-Z]+)(\d+)", attributes["ref"])):
            self._budget.spend(4)
            self._grid.merged.append((int(found[2]), _column_number(found[1]), int(found[4]), _column_number(found[3])))

    def text(self, text: str) -> None:
        if self._inside == "v":
            self._value = f"{self._value}{text}"[: limits.MAX_TEXT] if self._value else text
        elif self._inside == "f":
            self._formula = f"{self._formula}{text}"[:200]

    def end(self, tag: str) -> None:
        if self._inside != "rPh":
            self._inside = ""
        if ":" in tag:
            tag = local(tag)
        if tag == "c":
            if (cell := self._read()) is not None:
                self._budget.place(self._grid, self._row, self._column, cell)
        elif tag == "row":
            self._budget.add(self._grid, self._number, self._row)

    def _read(self) -> Cell:
        value, kind = self._value, self._cell.get("t", "n")
        if self._formula is not None:
            blank_text = value == "" and kind == "str"
            if (not value and not blank_text) or (self._stale and value == "0"):
                return uncalculated(self._formula)
        if not value:
            return error_cell("#N/A") if kind == "e" else None
        if kind == "n":
            number, reader = float(value), self._formats.get(self._cell.get("s", "0"))
            return error_cell("#NUM!") if not math.isfinite(number) else reader(number) if reader else number
        if kind == "s":
            return self._strings[int(value)]
        if kind == "b":
            return value in _TRUE
        if kind == "d":
            found = datetime.fromisoformat(value) if "-" in value[:5] else time.fromisoformat(value)
            return found.replace(tzinfo=None, microsecond=0)
        return error_cell(value) if kind == "e" else _text(value)
