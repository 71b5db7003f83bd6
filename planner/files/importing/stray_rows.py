"""Rows in a table's body that are not data: totals, repeated headings, page titles and footers."""

import math
import re
from collections import Counter
from contextlib import suppress
from datetime import time, timedelta

from planner.files.cells import cell_text
from planner.files.durations import PIECE_WORDS, parse_duration, unit_named
from planner.files.importing import vocabulary
from planner.files.importing.choices import SheetChoice
from planner.files.importing.layout import labels_of
from planner.files.numbers import Unreadable, parse_number
from planner.files.words import fold, mentions, word_set
from planner.shop.columns import Kind
from planner.shop.tables import BadCell, Cell

TOTALS = word_set(vocabulary.TOTAL_WORDS)
_FOOTERS = word_set(vocabulary.FOOTER_WORDS)
_HINT = re.compile(r"tot|s[uo]m|gesamt|ergebnis|jumlah|^Σ|^\*+$|\(\d+\)$", re.IGNORECASE)
_COUNT = re.compile(r"\d+ (orders|jobs|items|aufträge|órdenes|ordens|ordres|pedidos)\b.*", re.IGNORECASE)
_SUMMARIES = word_set(vocabulary.SUMMARY_WORDS)
_WEEK = re.compile(rf"({'|'.join(sorted(word_set(vocabulary.WEEK_WORDS)))}) ?\d\d?( \d{{4}})?")

TOTAL, HEADINGS, TEXT, ZEROS = "a total", "repeated headings", "a title or footer", "nothing but zeros"


def stray_rows(choice: SheetChoice) -> dict[int, str]:
    """By index into the block's rows: what each stray row is."""
    return _Search(choice).run()


class _Search:
    def __init__(self, choice: SheetChoice) -> None:
        self.block, grid = choice.block, choice.block.grid
        kinds = {i: column.kind for i in range(len(choice.columns)) if (column := choice.definition(i))}
        self.amounts = [i for i, kind in kinds.items() if kind in (Kind.NUMBER, Kind.DURATION, Kind.DONE)]
        self.others = [i for i in kinds if i not in self.amounts]
        self.moments = [i for i, kind in kinds.items() if kind is Kind.MOMENT]
        names = (choice.index(name) for name in ("Job", "Machine", "Worker", "Tool", "Item", "Setting", "From"))
        self.key = next((index for index in names if index is not None), None)
        self.is_own = fold(grid.name) == fold(choice.role or "") and self.block.heading_row == 1
        # Page titles come again with another page number.
        above = (row for number, row in grid.rows.items() if number <= self.block.heading_row)
        self.above = {_wording(row): TEXT for row in above}
        self.above[_wording(grid.rows.get(self.block.heading_row, []))] = HEADINGS
        self.first_words = {words[0] for words in self.above if words}
        self.banners = {top for top, left, bottom, right in grid.merged if right - left > 1 and top == bottom}
        fill = Counter(sum(cell is not None for cell in row) for row in self.block.rows[:500])
        self.usual_fill = next((count for count, _ in fill.most_common() if count > 1), 1)
        self.units = [column.unit for column in choice.columns]
        machines = choice.index("Machines")  # a list grouped by machine has their names as subtitles
        full_rows = (row for row in self.block.rows if self.key is not None and row[self.key] is not None)
        self.machines = set() if machines is None else {row[machines] for row in full_rows}
        self.found: dict[int, str] = {}
        self.since = 0  # the first row after the last total
        self.sums_left = 2000  # each check of a sum is slow

    def run(self) -> dict[int, str]:
        for index, row in enumerate(self.block.rows):
            filled: list[Cell] = [cell for cell in row if cell is not None]
            what = self._repeated(index, filled) or self._total(index, row, filled) or self._text(index, filled)
            if what := what or self._leftover(index, row, filled):
                self.found[index] = what
                self.since = index + 1 if what == TOTAL else self.since
        return dict(sorted((dict.fromkeys(self._remarks_below(), TEXT) | self.found).items()))

    def _repeated(self, index: int, filled: list[Cell]) -> str | None:
        if index == 0 and all(map(_repeats_unit, self.block.rows[0], self.units)):
            return HEADINGS
        if isinstance(filled[0], str) and _plain(filled[0]) in self.first_words:
            return self.above.get(_wording(self.block.grid.rows[self.block.numbers[index]]))
        return None

    def _total(self, index: int, row: list[Cell], filled: list[Cell]) -> str | None:
        key = None if self.key is None else row[self.key]
        label = next((cell for cell in filled[:3] if isinstance(cell, str) and _HINT.search(cell[:80])), None)
        if self._sums_up_the_list(index, row, label):
            return TOTAL
        if key is not None and key is not label:
            return None
        described = [i for i in self.others if row[i] is not None and row[i] is not label]
        if label is None:
            return TOTAL if not described and self._adds_up(index, row) else None
        if fold(label) in TOTALS or not label.strip("*"):
            if key is None:
                return TOTAL if len(described) <= 1 else None
            # A job may be called Total; a row of totals has no machine and no due date.
            if any(not isinstance(row[i], float | BadCell) and _number(row[i]) is None for i in described):
                return None
            return TOTAL if self._adds_up(index, row) or not (described or self.is_own) else None
        is_group = label.endswith(")") and not self.is_own and len(self.others) > 2  # Odoo: "Confirmed (12)"
        if described or not (is_group or mentions(label, TOTALS)):
            return None
        is_bare = len(self.others) > 1 and len(filled) < self.usual_fill and not self.is_own
        return TOTAL if key is None or is_group or is_bare or self._adds_up(index, row) else None

    def _sums_up_the_list(self, index: int, row: list[Cell], label: str | None) -> bool:
        """A row with the sum of three or more, under a word for it or with nothing that an order would have."""
        if index - self.since < 3 or self.key is None or row[self.key] is None:
            return False
        if label is not None and label is row[self.key] and fold(label) in TOTALS:
            return self._adds_up(index, row)
        others = [i for i in self.others if i != self.key]
        if self.is_own or index < len(self.block.rows) - 5 or any(row[i] is not None for i in others):
            return False
        is_odd = _shape(row[self.key]) not in self._shapes(index)
        return (label is row[self.key] or (bool(others) and is_odd)) and self._adds_up(index, row)

    def _shapes(self, end: int) -> set[str]:
        """What the names above a row look like."""
        return {_shape(self.block.rows[i][self.key or 0]) for i in range(end) if i not in self.found}

    def _remarks_below(self) -> range:
        """A legend or a small table that stands apart at the end, where every order's name has a number."""
        rows, numbers, key = self.block.rows, self.block.numbers, self.key
        first = len(rows)
        if self.is_own or key is None or not self.amounts:
            return range(0)
        for index in range(len(rows) - 1, max(2, len(rows) - 30), -1):
            cells = rows[index]
            if any(_is_value(cells[i]) for i in (*self.amounts, *self.moments)):
                break
            if numbers[index] - numbers[index - 1] > 1 or self.found.get(index - 1) == TOTAL:
                first = index
        shapes = self._shapes(first) - {""} if first < len(rows) else set()
        is_apart = all("9" in shape for shape in shapes) and all(_shape(row[key]) not in shapes for row in rows[first:])
        has_title = first < len(rows) and "9" not in _shape(rows[first][key])
        return range(first, len(rows)) if is_apart and has_title else range(0)

    def _leftover(self, index: int, row: list[Cell], filled: list[Cell]) -> str | None:
        """Formulas copied down past the last order, and what follows a total or a signature line."""
        if self.is_own or self.key is None:
            return None
        if all(_number(cell) == 0 for cell in filled) and (row[self.key] is None or len(filled) > 2):
            return ZEROS
        above = self.found.get(index - 1)
        if len(filled) > 2 or index < len(self.block.rows) - 5:
            return None
        if above == TOTAL and (row[self.key] is None or fold(cell_text(row[self.key])) in _SUMMARIES):
            return TOTAL
        is_signed = above == TEXT and all(isinstance(cell, str) and not re.search(r"\d", cell) for cell in filled)
        return TEXT if is_signed and len(filled) == 2 < self.usual_fill else None

    def _adds_up(self, index: int, row: list[Cell]) -> bool:
        for column in self.amounts:
            cell = row[column]
            if isinstance(cell, BadCell | str) and cell_text(cell).upper().startswith(("=SUM", "=SUBTOTAL")):
                return True
            total = _number(cell)
            if total and self.sums_left > 0:
                for start in dict.fromkeys((self.since, 0)):
                    self.sums_left -= 1 + (index - start) // 500
                    parts = [
                        _number(self.block.rows[i][column]) or 0 for i in range(start, index) if i not in self.found
                    ]
                    is_last = index == len(self.block.rows) - 1
                    if (len(parts) > 1 or is_last) and math.isclose(sum(parts), total, rel_tol=1e-4):
                        return True
        return False

    def _text(self, index: int, filled: list[Cell]) -> str | None:
        """A lone text. Not just any: it may be a job that lacks its time, which must be reported."""
        if all(isinstance(cell, str) and not cell.strip("-–—=_. ") for cell in filled):
            return TEXT
        if len(filled) > 2 or len(filled) >= self.usual_fill or not isinstance(filled[0], str):
            return None
        text, numbers = filled[0][:200], self.block.numbers
        if len(filled) == 1 and (numbers[index] in self.banners or text.startswith(("# ", "//", "***"))):
            return TEXT
        if (
            len(filled) == 1
            and not self.is_own
            and (text in self.machines or _COUNT.fullmatch(text) or _WEEK.fullmatch(fold(text)))
        ):
            return TEXT
        if len(filled) == 2 and (self.is_own or not text.endswith(":")):
            return None
        is_apart = index > 0 and (numbers[index] - numbers[index - 1] > 1 or self.found.get(index - 1))
        at_end = index >= len(numbers) - 5
        if mentions(text, _FOOTERS) and (" " in text or text.endswith(":")) and (at_end or not self.is_own):
            return TEXT
        return TEXT if is_apart and at_end and (len(text.split()) > 3 or ":" in text) else None


def _repeats_unit(cell: Cell, unit: str | None) -> bool:
    text = cell_text(cell)
    return not text.strip("-") or (unit_named(text) == unit if unit else fold(text) in PIECE_WORDS and len(text) > 2)


def _shape(name: Cell) -> str:
    """WO-0041 looks like a-9999."""
    return re.sub(r"\d", "9", re.sub(r"[^\W\d]+", "a", cell_text(name)))


def _is_value(cell: Cell) -> bool:
    return cell is not None and (not isinstance(cell, str) or any(char.isdigit() for char in cell))


def _number(cell: Cell) -> float | None:
    if isinstance(cell, str) and len(cell) < 30:
        with suppress(Unreadable):
            return parse_number(cell, ".")
        with suppress(Unreadable):
            return parse_duration(cell, ".").total_seconds()
    if isinstance(cell, time):
        return cell.hour * 3600 + cell.minute * 60 + cell.second
    if isinstance(cell, timedelta):
        return cell.total_seconds()
    return cell if isinstance(cell, float) else None


def _plain(text: str) -> str:
    return " ".join(text.replace("-\n", "").casefold().split())


def _wording(row: list[Cell]) -> tuple[str, ...]:
    words = [_plain(label) for label in labels_of(row) if label]
    return (*words[:1], *(re.sub(r"\d+", "", word) for word in words[1:]))
