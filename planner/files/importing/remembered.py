"""The choices made in the import dialog, kept for the next file with the same headings."""

import json
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import asdict, dataclass, replace
from pathlib import Path

from planner.files.atomic import write_bytes
from planner.files.durations import SECONDS
from planner.files.grid import Grid
from planner.files.importing.choices import MATRICES, ColumnChoice, SheetChoice
from planner.files.importing.headings import MEANINGS
from planner.files.importing.layout import Block, block_at, top_rows
from planner.files.words import fold
from planner.paths import data_folder
from planner.shop.columns import JOBS, SETUPS
from planner.shop.problems import Refusal

_MOST = 200


@dataclass(frozen=True)
class _Layout:
    role: str | None
    sheet: str
    sheets: list[str]  # all of its file
    columns: dict[str, ColumnChoice]  # by folded heading; a matrix has one, under ""

    def fits(self, keys: list[str]) -> bool:
        """Next week's export may have gained, lost or moved a column that is not used."""
        used = {key for key, column in self.columns.items() if column.meaning}
        shared = len(self.columns.keys() & keys)
        return bool(used) and used <= set(keys) and shared >= 0.7 * max(len(keys), len(self.columns))


class Memory:
    def __init__(self) -> None:
        self._layouts: list[_Layout] = []
        # A damaged file only means that the questions are asked again.
        with suppress(OSError, ValueError, TypeError, LookupError, AttributeError):
            self._layouts = [_layout(saved) for saved in json.loads(_file().read_bytes())["layouts"]]

    def knows_orders(self, grid: Grid) -> bool:
        found = self._recall(grid, JOBS.name)
        return found is not None and found[0].role == JOBS.name

    def applied(self, guesses: list[SheetChoice]) -> list[SheetChoice]:
        """The guesses, with remembered choices in their place where a sheet is recognised."""
        names = [guess.name for guess in guesses]
        choices = [self._choice(guess, names) or guess for guess in guesses]
        if all(choice.role != JOBS.name for choice in choices):
            return guesses
        orders = [index for index, choice in enumerate(choices) if choice.role == JOBS.name]
        known = [index for index in orders if choices[index].remembered]
        if len(orders) > 1:
            # Sheets that look alike, such as one for each week: only the same set of sheets is settled.
            guessed = [index for index in known if guesses[index].role == JOBS.name]
            keep = (guessed or known)[0]
            if len(known) > 1:
                doubts = tuple(doubt for doubt in guesses[keep].doubts if "sheet" in doubt)
                choices[keep] = replace(choices[keep], doubts=doubts)
            for index in set(orders) - {keep}:
                choices[index] = SheetChoice(Block(choices[index].block.grid, 0, ()), None)
        return choices

    def remember(self, choices: Sequence[SheetChoice]) -> None:
        names = [choice.name for choice in choices]
        new = []
        for choice in choices[:50]:
            keys = [""] if choice.role in MATRICES else _keys(choice.block) if choice.role else []
            new.append(_Layout(choice.role, choice.name, names, dict(zip(keys, choice.columns, strict=True))))
        headings = [set(layout.columns) for layout in new if any(layout.columns)]
        kept = [
            old
            for old in self._layouts
            if set(old.columns) not in headings and (any(old.columns) or old.sheets != names)
        ]
        self._layouts = [*new, *kept][:_MOST]
        text = json.dumps({"version": 1, "layouts": [asdict(layout) for layout in self._layouts]}, indent=1)
        with suppress(OSError, Refusal):  # the import itself has worked
            data_folder().mkdir(parents=True, exist_ok=True)
            write_bytes(_file(), text.encode())

    def _choice(self, guess: SheetChoice, names: list[str]) -> SheetChoice | None:
        grid = guess.block.grid
        same_file = [layout for layout in self._layouts if layout.sheets == names and layout.sheet == grid.name]
        # A sheet that was left out stays out, unless it has one of the planner's own names.
        has_own_name = guess.role not in MATRICES and fold(grid.name) == fold(guess.role or "")
        if same_file and not any(same_file[0].columns) and not has_own_name:
            layout = same_file[0]
            if layout.role is None:
                return SheetChoice(Block(grid, 0, ()), None, remembered=True)
            if layout.role == guess.role:
                return replace(guess, columns=(layout.columns[""],), doubts=(), remembered=True)
        found = self._recall(grid, guess.role)
        if found is None:
            return None
        layout, block = found
        columns = tuple(layout.columns.get(key, ColumnChoice()) for key in _keys(block))
        if guess.role == layout.role and guess.block.heading_row == block.heading_row:
            # A column that is new this week keeps its guessed meaning, if that is still free.
            taken = {column.meaning for column in columns}
            columns = tuple(
                guessed if key not in layout.columns and guessed.meaning not in taken else column
                for key, column, guessed in zip(_keys(block), columns, guess.columns, strict=False)
            )
        return SheetChoice(block, layout.role, columns, remembered=True)

    def _recall(self, grid: Grid, guessed: str | None) -> tuple[_Layout, Block] | None:
        if guessed in MATRICES:
            return None
        # Downtime and Overtime have the same headings: a sheet's own name outranks a memory of another.
        settled = guessed not in (None, JOBS.name)
        layouts = [
            layout
            for layout in self._layouts
            if layout.role in MEANINGS
            and (layout.sheet == grid.name or layout.role == guessed or (not settled and layout.role != SETUPS))
        ]
        for role in dict.fromkeys(layout.role or "" for layout in layouts):
            for number in (*top_rows(grid), 0):
                block = block_at(grid, number, role)
                labels = {fold(label) for label in block.labels}
                for layout in layouts:
                    likely = labels & layout.columns.keys() - {""} or (
                        number == 0 and guessed and "column a" in layout.columns
                    )
                    if layout.role == role and likely and block.numbers and layout.fits(_keys(block)):
                        return layout, block
        return None


def _file() -> Path:
    return data_folder() / "imports.json"


def _keys(block: Block) -> list[str]:
    seen: Counter[str] = Counter()
    keys = []
    for heading in map(fold, block.headings):
        seen[heading] += 1
        keys.append(heading if seen[heading] == 1 and heading else f"{heading} #{seen[heading]}")
    return keys


def _layout(saved: dict) -> _Layout:
    columns = {key: ColumnChoice(**column) for key, column in saved["columns"].items()}
    for column in columns.values():
        if column.unit not in (None, *SECONDS) or column.meaning not in (None, *MEANINGS.get(saved["role"], ())):
            raise ValueError(column)
        if column.decimal not in (None, ".", ",") or column.dates not in (None, "dmy", "mdy"):
            raise ValueError(column)
    return _Layout(saved["role"], saved["sheet"], saved["sheets"], columns)
