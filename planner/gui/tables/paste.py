"""Where a pasted block goes: at the cursor, or by its own headings if it brings them."""

import re
from collections.abc import Sequence
from dataclasses import replace

from planner.files.durations import unit_named
from planner.gui.tables.grids import Grid
from planner.gui.tables.matrices import Matrix
from planner.gui.tables.model import GridModel
from planner.gui.tables.text import from_text
from planner.shop.columns import ALL_MACHINES, UNITS
from planner.shop.tables import Cell, ShopData, name_key

Block = list[list[str]]


def paste(model: GridModel, block: Block, lines: Sequence[int], columns: Sequence[int], text: str) -> None:
    """`lines` and `columns` are what is selected. A block that fits the selection several times fills it."""
    grid = model.grid
    if isinstance(grid, Matrix) and columns[0] == 0 and _has_labels(grid, block):
        model.change(text, lambda: _by_labels(grid, block))
        return
    own = _own_headings(grid, block[0]) if len(block) > 1 and grid.can_add_rows and not grid.is_matrix else None
    width = max(map(len, block))
    if own:
        block, headings = block[1:], [heading for heading, _ in own]
    elif len(columns) % width == 0:
        headings = [model.headings[column] for column in columns]
    else:
        headings = model.headings[columns[0] : columns[0] + width]
    if own or len(lines) % len(block):
        lines = range(lines[0], lines[0] + len(block))

    cells: dict[tuple[int, str], Cell] = {}
    for down, line in enumerate(lines):
        row, texts = model.row(line), block[down % len(block)]
        for across, heading in enumerate(headings):
            if heading and across % width < len(texts):
                cell = from_text(texts[across % width], grid.column(row if row < len(grid) else -1, heading))
                unit, there = own[across][1] if own else None, grid.unit(heading) if own else None
                if unit and there in UNITS and isinstance(cell, float):
                    cell = cell * UNITS[unit] / UNITS[there]
                cells[row, heading] = cell
    model.set_cells(text, cells)
    if len(headings) < width and not own:
        cut = model.tr("The block has {0} columns and only {1} fit. Add columns first, or copy its headings too.")
        model.refused.emit(cut.format(width, len(headings)))


def _own_headings(grid: Grid, line: list[str]) -> list[tuple[str, str | None]] | None:
    """Each cell as (heading, unit), if the line is a row of headings."""
    known = {name_key(heading): heading for heading in grid.offered()}
    found: list[tuple[str, str | None]] = []
    for text in line:
        parts = re.fullmatch(r"(.*)\((.*)\)\s*", text)
        if name_key(text) not in known and parts and name_key(parts[1]) in known and unit_named(parts[2]) in UNITS:
            found.append((known[name_key(parts[1])], unit_named(parts[2])))
        else:
            found.append((known.get(name_key(text), text.strip()), None))
    return found if len({name_key(heading) for heading, _ in found} & known.keys()) >= min(2, len(line)) else None


def _has_labels(grid: Matrix, block: Block) -> bool:
    if len(block) < 2 or len(block[0]) < 2:
        return False
    across, down = set(map(name_key, block[0][1:])), {name_key(line[0]) for line in block[1:]}
    corners = ("", "from", name_key(ALL_MACHINES), name_key(grid.table.headings[0]))
    return name_key(block[0][0]) in corners or ("" not in across and across <= down)


def _by_labels(grid: Matrix, block: Block) -> ShopData:
    across, lines = [label.strip() for label in block[0][1:]], [line for line in block[1:] if line[0].strip()]
    table = grid.with_labels((line[0].strip() for line in lines), filter(None, across))
    rows = {name_key(str(row[0])): at for at, row in enumerate(table.rows)}
    headings = {name_key(heading): heading for heading in table.headings[1:]}
    cells = {
        (rows[name_key(line[0])], headings[name_key(label)]): from_text(text, grid.column(-1, label))
        for line in lines
        for label, text in zip(across, line[1:], strict=False)
        if name_key(label) in headings
    }
    return grid.data.with_table(replace(table.with_cells(cells), origin=None))
