"""How a sheet is to be read: guessed, remembered, or chosen in the import dialog."""

from dataclasses import dataclass

from planner.files.dates import Order
from planner.files.importing.headings import MEANINGS
from planner.files.importing.layout import Block
from planner.files.numbers import Mark
from planner.shop.columns import SETUPS, SKILLS, Column
from planner.shop.problems import Problem
from planner.shop.tables import column_letters

SETUP_MATRIX = f"{SETUPS} matrix"
MATRICES = (SKILLS, SETUP_MATRIX)


@dataclass(frozen=True)
class ColumnChoice:
    meaning: str | None = None  # None: only carried along
    unit: str | None = None  # None: the workbook's
    # These two count only where the values themselves leave it open.
    decimal: Mark | None = None
    dates: Order | None = None


@dataclass(frozen=True)
class SheetChoice:
    block: Block
    role: str | None  # a key of MEANINGS, or one of MATRICES; None: not read
    columns: tuple[ColumnChoice, ...] = ()  # one for each heading; a matrix has one for all its cells
    doubts: tuple[str, ...] = ()  # what only the user can settle
    remarks: tuple[str, ...] = ()  # what was assumed
    remembered: bool = False

    @property
    def name(self) -> str:
        return self.block.grid.name

    def index(self, meaning: str) -> int | None:
        return next((index for index, column in enumerate(self.columns) if column.meaning == meaning), None)

    def definition(self, index: int) -> Column | None:
        return MEANINGS.get(self.role or "", {}).get(self.columns[index].meaning or "")

    def note(self, cause: str, column: int | None = None, blocks: bool = False) -> Problem:
        place = "" if column is None else f", column {column_letters(self.block.places[column])}"
        return Problem(cause, self.name + place, blocks=blocks)


def quoted(names: list[str], most: int = 8) -> str:
    more = f" and {len(names) - most} more" if len(names) > most else ""
    return ", ".join(f"“{name[:60]}”" for name in names[:most]) + more


def rows_named(numbers: list[int]) -> str:
    more = f" and {len(numbers) - 8} more" if len(numbers) > 8 else ""
    return ("row " if len(numbers) == 1 else "rows ") + ", ".join(map(str, numbers[:8])) + more
