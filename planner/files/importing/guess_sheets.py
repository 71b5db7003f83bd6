"""Guessing which sheet holds what."""

from dataclasses import replace

from planner.files.cells import cell_text
from planner.files.grid import Grid
from planner.files.importing import vocabulary
from planner.files.importing.choices import MATRICES, SETUP_MATRIX, ColumnChoice, SheetChoice, quoted
from planner.files.importing.groups import with_machine_column
from planner.files.importing.guess_columns import guess_columns
from planner.files.importing.headings import TIMES, matches
from planner.files.importing.layout import Block, block_at, find_block, top_rows
from planner.files.importing.matrices import matrix_choice
from planner.files.importing.remembered import Memory
from planner.files.words import fold, lookup
from planner.shop.columns import JOBS, OPERATIONS, SETTING_ROWS, SETTINGS, SETUPS

_ROLES = lookup(vocabulary.SHEET_NAMES)
_NEEDED = {
    "Operations": ({"Job", "Item"}, {*TIMES, "Step", "Machines"}),
    "Machines": ({"Machine"},),
    "Workers": ({"Worker"},),
    "Tools": ({"Tool"},),
    "Shifts": ({"Days"}, {"From"}, {"To"}),
    "Downtime": ({"From"},),
    "Overtime": ({"From"}, {"To"}),
    "Current plan": ({"Job"},),
    "Progress": ({"Job"}, {"Started", "Finished", "Done"}),
    "Settings": ({"Setting"}, {"Value"}),
    "Setups": ({"From"}, {"To"}, {"Time"}),
}
_SETTINGS = {fold(name) for name in SETTING_ROWS}


def guess_sheets(grids: list[Grid], memory: Memory) -> list[SheetChoice]:
    """One choice for each sheet, in the file's order."""
    has_unit = any(_names_time_unit(grid) for grid in grids if _role_by_name(grid) == SETTINGS.name)
    is_own = any(fold(grid.name) == "jobs" for grid in grids)
    chosen: dict[int, SheetChoice] = {}
    for index, grid in sorted(
        enumerate(grids), key=lambda pair: fold(pair[1].name) != fold(_role_by_name(pair[1]) or "")
    ):
        role = _role_by_name(grid)
        if role is None or role == JOBS.name or (role != SETUPS and any(c.role == role for c in chosen.values())):
            continue
        choice = choose(grid, role, has_unit=has_unit)
        if choice.role == SETUP_MATRIX and not fold(grid.name).startswith("setups") and not _is_square(choice.block):
            continue
        if _is_complete(choice):
            chosen[index] = choice
        elif is_own and fold(grid.name) == fold(role) and len(grid.rows) > 1:
            wanted = " and ".join(min(group) for group in _NEEDED[role])
            chosen[index] = replace(choice, doubts=(f"The headings {wanted} were not found on this sheet.",))
    _choose_orders(grids, chosen, has_unit, memory)
    choices = [chosen.get(index) or unread(grid) for index, grid in enumerate(grids)]
    return memory.applied(choices)


def choose(
    grid: Grid, role: str | None, heading_row: int | None = None, has_routings: bool = False, has_unit: bool = False
) -> SheetChoice:
    """The best guess for a sheet whose role is known."""
    if role is None:
        return unread(grid)
    if role in MATRICES:
        return matrix_choice(grid, role, heading_row)
    block = find_block(grid, role) if heading_row is None else block_at(grid, heading_row, role)
    if role == SETTINGS.name and heading_row is None and (bare := _settings_without_headings(grid, block)):
        return bare
    choice = guess_columns(block, role, has_routings, has_unit)
    if role == SETUPS and heading_row is None and not _is_complete(choice):
        return matrix_choice(grid, SETUP_MATRIX)
    return choice


def unread(grid: Grid) -> SheetChoice:
    return SheetChoice(Block(grid, 0, ()), None)


def _role_by_name(grid: Grid) -> str | None:
    if grid.separator:
        return None
    name = fold(grid.name)
    return SETUPS if name.startswith("setups") else _ROLES.get(name)


def _is_complete(choice: SheetChoice) -> bool:
    meanings = {column.meaning for column in choice.columns}
    return all(group & meanings for group in _NEEDED.get(choice.role or "", ()))


def _is_square(block: Block) -> bool:
    return bool(block.headings) and not set(map(cell_text, block.sample(0))).isdisjoint(block.headings[1:])


def _names_time_unit(grid: Grid) -> bool:
    return any(fold(cell_text(cell)) == "time unit" for number in top_rows(grid) for cell in grid.rows[number][:-1])


def _settings_without_headings(grid: Grid, block: Block) -> SheetChoice | None:
    for number in top_rows(grid):
        for index, cell in enumerate(grid.rows[number]):
            if fold(cell_text(cell)) in _SETTINGS and block.score < 1.5:
                bare = Block(grid, number - 1, (*[""] * index, "Setting", "Value"))
                columns = (ColumnChoice(name if SETTINGS.column(name) else None) for name in bare.headings)
                return SheetChoice(bare, SETTINGS.name, tuple(columns))
    return None


def _choose_orders(grids: list[Grid], chosen: dict[int, SheetChoice], has_unit: bool, memory: Memory) -> None:
    named = [index for index, grid in enumerate(grids) if fold(grid.name) == "jobs" and not grid.separator]
    free = named or [index for index in range(len(grids)) if index not in chosen]
    blocks = {index: find_block(grids[index], JOBS.name) for index in free[:200]}
    meanings = {index: _meanings(block) for index, block in blocks.items()}
    routings = next((index for index, choice in chosen.items() if choice.role == OPERATIONS.name), None)
    listing = [index for index in blocks if "Job" in meanings[index] and blocks[index].numbers]
    if routings is None and (untimed := [index for index in listing if meanings[index].isdisjoint(TIMES)]):
        # Orders on one sheet and their steps on another, whatever the two are called.
        stepped = [i for i in blocks if "Step" in meanings[i] and not meanings[i].isdisjoint(TIMES)]
        if len(stepped) == 1 and any(meanings[index] & {"Due", "Quantity"} for index in untimed):
            routings, listing = stepped[0], untimed
            chosen[routings] = choose(grids[routings], OPERATIONS.name, has_unit=has_unit)
    elif routings is not None and not listing and not named:
        listing, routings = [routings], None  # the steps carry their orders' columns
        blocks[listing[0]] = find_block(grids[listing[0]], JOBS.name)
        meanings[listing[0]] = _meanings(blocks[listing[0]])
    if not blocks:
        return

    def merit(index: int) -> tuple[bool, ...]:
        timed = routings is not None or not meanings[index].isdisjoint(TIMES)
        grid = grids[index]
        is_list = not _is_summary(blocks[index])
        return memory.knows_orders(grid), timed, not grid.hidden, _role_by_name(grid) == JOBS.name, is_list

    best = max(listing or blocks, key=lambda index: (merit(index), blocks[index].score, len(blocks[index].numbers)))
    choice = guess_columns(blocks[best], JOBS.name, routings is not None, has_unit)
    if grouped := with_machine_column(choice):
        choice = choose(grouped, JOBS.name, choice.block.heading_row, routings is not None, has_unit)
    rivals = [grids[index].name for index in listing if merit(index) == merit(best)]
    if len(rivals) > 1:
        choice = replace(choice, doubts=(f"More than one sheet lists orders: {quoted(rivals)}.", *choice.doubts))
    chosen[best] = choice


def _is_summary(block: Block) -> bool:
    """Such as the load of each machine, with a count under "Jobs" or "Orders"."""
    counts = [i for i, heading in enumerate(block.headings) if i and _ROLES.get(fold(heading)) == JOBS.name]
    plural = [index for index in counts if fold(block.headings[index]) != "job"]
    return any(all(isinstance(cell, float) and cell < 1000 for cell in block.sample(index)) for index in plural)


def _meanings(block: Block) -> set[str]:
    return {match.meaning for label in block.labels for match in matches(label, JOBS.name)[:1]}
