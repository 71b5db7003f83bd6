"""Skills and Setups, which have names across the top as well as down the side."""

import re

from planner.files.cells import Style, cell_text, column_of, convert_cell, tidy
from planner.files.durations import SECONDS, span, unit_named
from planner.files.grid import Grid
from planner.files.importing.choices import SETUP_MATRIX, ColumnChoice, SheetChoice
from planner.files.importing.layout import Block, top_rows
from planner.files.importing.stray_rows import TOTALS
from planner.files.words import fold, word_set
from planner.shop.columns import ALL_MACHINES, SETUPS, SKILLS
from planner.shop.tables import BadCell, Cell, Origin, Table

_UNIT = re.compile(r"\s*[(\[](?:in )?(\w+)\.?[)\]]\s*")
_NO_MACHINE = word_set(
    ", from, from to, to from, von nach, de a, de para, de vers, dari ke, family, job, jobs, all, setup, setups, "
    "all machines, alle maschinen, todas las máquinas, todas as máquinas, toutes les machines, semua mesin"
)


def matrix_choice(grid: Grid, role: str, heading_row: int | None = None) -> SheetChoice:
    numbers = top_rows(grid)
    if heading_row is None:
        # Titles stand alone in their rows; the headings reach about as far to the right as anything.
        width = max(len(grid.rows[number]) for number in numbers)
        filled = {n: sum(cell is not None for cell in grid.rows[n]) for n in numbers}
        wide = (
            n for n in numbers if filled[n] >= max(2, 0.5 * max(filled.values())) or len(grid.rows[n]) == width == 2
        )
        heading_row = next(wide, numbers[0])
    block = Block(grid, heading_row, tuple(tidy(cell_text(cell)) for cell in grid.rows.get(heading_row, [])))
    titles = [cell_text(cell) for number in numbers if number < heading_row for cell in grid.rows[number]]
    units = (_split_unit(text)[1] for text in (*block.headings[:1], grid.name, *titles))
    return SheetChoice(
        block, role, (ColumnChoice(unit=next(filter(None, units), None) if role == SETUP_MATRIX else None),)
    )


def read_matrix(choice: SheetChoice, name: str, style: Style) -> Table:
    block, unit = choice.block, choice.columns[0].unit
    if not block.headings:
        return Table(name, ())
    labels = [block.labels[place - 1] if place <= len(block.labels) else "" for place in block.places]
    headings = ["Worker" if choice.role == SKILLS else _scope(labels[0], choice.name), *block.headings[1:]]
    if choice.role == SKILLS:
        keep = [i for i, heading in enumerate(headings) if fold(heading) not in TOTALS]
    else:
        keep = list(range(len(headings)))
    causes, seen = {}, set()
    for index in keep:
        if headings[index] in seen:
            causes[index] = f"“{headings[index]}” heads two columns."
            headings[index] += f" ({index + 1})"
        elif index and not labels[index]:
            causes[index] = "This column has no heading."
        seen.add(headings[index])
    shape = Table(name, ("", ""))
    side, inside = column_of(shape, 0, 0), column_of(shape, 0, 1)

    def read(row: list[Cell], index: int) -> Cell:
        found = row[index]
        if found is None or index == 0:
            return convert_cell(found, side, style)
        if index in causes:
            return BadCell(cell_text(found), causes[index])
        cell = convert_cell(found, inside, style)
        if isinstance(cell, BadCell) and cell.text.lower() in ("x", "==", "/", "n/a") and row[0] == labels[index]:
            return None  # the diagonal, struck out
        return span(cell * SECONDS[unit]) if unit and isinstance(cell, float) and abs(cell) < 1e7 else cell

    body = list(zip(block.numbers, block.rows, strict=True))
    if choice.role == SKILLS:
        body = [(number, row) for number, row in body if fold(cell_text(row[0])) not in TOTALS]
    origin = Origin(choice.name, block.heading_row, tuple(n for n, _ in body), tuple(block.places[i] for i in keep))
    rows = tuple(tuple(read(row, index) for index in keep) for _, row in body)
    return Table(name, tuple(headings[index] for index in keep), rows, origin=origin)


def _scope(corner: str, sheet: str) -> str:
    """The machine that a matrix is for. A corner that names none leaves it to the sheet's name."""
    corner = _split_unit(corner)[0]
    if fold(corner) not in _NO_MACHINE:
        return corner
    rest = _split_unit(sheet)[0][len(SETUPS) :].strip(" -_") if fold(sheet).startswith("setups") else ""
    return rest if rest and not rest.isdigit() and not fold(corner).startswith("all") else ALL_MACHINES


def _split_unit(text: str) -> tuple[str, str | None]:
    found = _UNIT.search(text[:200])
    unit = found and unit_named(found[1])
    return (text.replace(found[0], " ").strip(), unit) if found and unit else (text, None)
