"""A sheet as it stands in a file, before any of it is given a meaning."""

from dataclasses import dataclass, field

from planner.files import limits
from planner.shop.problems import Refusal
from planner.shop.tables import BadCell, Cell

# A sheet that has a range of this name holds results, not input. Spreadsheet programs keep such names.
RESULT_MARK = "ShopPlannerResult"


@dataclass
class Grid:
    name: str
    rows: dict[int, list[Cell]] = field(default_factory=dict)  # the filled ones, by number from 1; ragged
    merged: list[tuple[int, int, int, int]] = field(default_factory=list)  # top, left, bottom, right; from 1
    hidden: bool = False
    hidden_rows: set[int] = field(default_factory=set)
    separator: str | None = None  # of a text file
    fields: dict[int, int] = field(default_factory=dict)  # of a text file: by row, with the blank ones at the end
    notes: list[str] = field(default_factory=list)


class Budget:
    """Fills grids, and refuses as soon as a file is past the limits."""

    def __init__(self) -> None:
        self._cells = 0

    def spend(self, cells: int) -> None:
        self._cells += cells
        if self._cells > limits.MAX_CELLS:
            raise limits.too_large(f"The file has more than {limits.MAX_CELLS:,} cells")

    def place(self, grid: Grid, row: list[Cell], column: int, cell: Cell) -> None:
        """Put a cell into a row that is being read. Columns count from 1."""
        if column > limits.MAX_COLUMNS or column < 1:
            raise _too_wide(grid)
        if column > len(row):
            row.extend([None] * (column - len(row)))
        row[column - 1] = cell

    def add(self, grid: Grid, number: int, row: list[Cell]) -> None:
        while row and row[-1] is None:
            row.pop()
        if not row:
            return
        if len(row) > limits.MAX_COLUMNS:
            raise _too_wide(grid)
        if len(grid.rows) >= limits.MAX_ROWS:
            raise limits.too_large(f"“{grid.name}” has more than {limits.MAX_ROWS:,} rows")
        self.spend(len(row))
        grid.rows[number] = row


def uncalculated(formula: str) -> BadCell:
    cause = (
        "The cell holds a formula that was never calculated. Opening the file in Excel and saving it will mend that."
    )
    return BadCell(f"={formula}", cause)


def _too_wide(grid: Grid) -> Refusal:
    return limits.too_large(f"“{grid.name}” has more than {limits.MAX_COLUMNS:,} columns")
