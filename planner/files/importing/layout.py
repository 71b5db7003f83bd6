"""Finding the table on a sheet: where its headings are, and which rows are its body."""

from bisect import bisect_left, bisect_right
from dataclasses import dataclass
from functools import cached_property
from itertools import islice

from planner.files.cells import cell_text
from planner.files.grid import Budget, Grid
from planner.files.importing.headings import VAGUE, matches, unit_in
from planner.files.words import fold
from planner.shop.tables import Cell, column_letters

SEARCHED_ROWS = 60  # how far down the headings may stand


@dataclass(frozen=True, eq=False)
class Block:
    """A table on a sheet."""

    grid: Grid
    heading_row: int  # the lower one, where the headings take two; 0 where there are none
    labels: tuple[str, ...]  # the headings, by the sheet's own columns
    score: float = 0  # how many of them are known

    @cached_property
    def numbers(self) -> list[int]:
        """The sheet's numbers of the rows below the headings."""
        return sorted(number for number in self.grid.rows if number > self.heading_row)

    @cached_property
    def places(self) -> list[int]:
        """The sheet's numbers of the columns that hold anything."""
        used = {index for index, label in enumerate(self.labels) if label}
        for number in self.numbers:
            row = self.grid.rows[number]
            if len(used) < len(row) or max(used) >= len(used):
                used.update(index for index, cell in enumerate(row) if cell is not None)
        return [index + 1 for index in sorted(used)]

    @cached_property
    def headings(self) -> list[str]:
        labels = (self.labels[place - 1] if place <= len(self.labels) else "" for place in self.places)
        return [label or f"Column {column_letters(place)}" for label, place in zip(labels, self.places, strict=True)]

    @cached_property
    def rows(self) -> list[list[Cell]]:
        """Each as long as the headings."""
        Budget().spend(len(self.numbers) * len(self.places))
        rows, places = (self.grid.rows[number] for number in self.numbers), self.places
        return [[row[place - 1] if place <= len(row) else None for place in places] for row in rows]

    def sample(self, column: int) -> list[Cell]:
        """The first filled cells of a column."""
        return list(islice((row[column] for row in self.rows if row[column] is not None), 200))

    def merged_down(self) -> list[tuple[int, range]]:
        """For each cell that is merged over several rows: its column, and those rows."""
        columns = {place: index for index, place in enumerate(self.places)}
        found, covered = [], dict.fromkeys(columns, self.heading_row)
        for top, left, bottom, _ in sorted(self.grid.merged):
            # Only a damaged file has ranges that overlap, but each of them would cost a pass over its rows.
            if left in columns and bottom > top > covered[left] and top in self.grid.rows:
                found.append((columns[left], range(bisect_left(self.numbers, top), bisect_right(self.numbers, bottom))))
                covered[left] = bottom
        return found


def find_block(grid: Grid, role: str) -> Block:
    """The table whose headings fit the role best."""
    numbers = top_rows(grid)
    blocks = [block_at(grid, number, role) for number in numbers]
    best = max(blocks, key=lambda block: block.score)
    if best.score >= min(1.5, max(len(grid.rows[number]) for number in numbers)):
        return best
    # Nothing is known: the first row that is about as full as any.
    filled = [sum(map(bool, block.labels)) for block in blocks]
    first = next(block for block, count in zip(blocks, filled, strict=True) if count >= 0.7 * max(filled))
    is_data = not first.score and sum(label[:1].isdigit() for label in first.labels) > max(filled) / 3
    return Block(grid, first.heading_row - 1, ()) if is_data else first


def top_rows(grid: Grid) -> list[int]:
    return sorted(islice(grid.rows, SEARCHED_ROWS))


def block_at(grid: Grid, number: int, role: str) -> Block:
    """The table with its headings in this row, or in this and the one above if they read better together."""
    own = labels_of(grid.rows.get(number, []))
    alone = Block(grid, number, own, _score(own, role))
    above = list(labels_of(grid.rows.get(number - 1, [])))
    if sum(map(bool, above)) < 2 - any(top == number - 1 for top, *_ in grid.merged[:200]) or _has_values(own):
        return alone
    for top, left, _, right in grid.merged[:200]:
        if top == number - 1 and left <= len(above):
            above += [""] * (min(right, len(own)) - len(above))
            above[left:right] = [above[left - 1]] * len(above[left:right])
    width = max(len(above), len(own))
    pairs = zip([*above, *[""] * width][:width], [*own, *[""] * width][:width], strict=True)
    joined = tuple(_joined(upper, lower, role) for upper, lower in pairs)
    both = Block(grid, number, joined, _score(joined, role) - 0.01)
    return both if both.score > alone.score else alone


def labels_of(row: list[Cell]) -> tuple[str, ...]:
    return tuple(" ".join(cell_text(cell).replace("-\n", "").split()) for cell in row)


def _joined(upper: str, lower: str, role: str) -> str:
    if not fold(lower):  # a dash in a row of units
        return upper
    both = f"{upper} {lower}".strip()
    if fold(upper) == fold(lower):
        return lower
    forms = (both, f"{upper.rstrip('-')}{lower}", f"{lower} ({unit_in(upper) or ''})".removesuffix(" ()"), lower)
    return next((label for label in forms if matches(label, role)), both)


def _has_values(labels: tuple[str, ...]) -> bool:
    return any(char.isdigit() for label in labels for char in label[:50])


def _score(labels: tuple[str, ...], role: str) -> float:
    found: dict[str, float] = {}
    for label in labels[:300]:
        for match in matches(label, role)[:1] if label and not label[0].isdigit() else ():
            worth = (1 if match.rank < VAGUE else 0.6) + (0.1 if match.unit else 0)
            found[match.meaning] = max(worth, found.get(match.meaning, 0))
    return sum(found.values())
