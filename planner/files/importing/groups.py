"""Lists that are grouped by machine, and so name each machine only once."""

from dataclasses import replace

from planner.files.grid import Grid
from planner.files.importing.choices import SheetChoice
from planner.files.importing.headings import looks_like_a_machine, matches
from planner.files.importing.stray_rows import HEADINGS, stray_rows
from planner.shop.columns import JOBS
from planner.shop.tables import Cell


def with_machine_column(choice: SheetChoice) -> Grid | None:
    """The sheet with one more column in place of its subtitles, if those name the machine of every order."""
    block, grid = choice.block, choice.block.grid
    if not block.labels or choice.index("Machines") is not None:
        return None
    subtitles = {n: name for n, row in grid.rows.items() if n >= block.heading_row - 2 and (name := _machine(row))}
    if len(set(subtitles.values())) < 2:
        return None
    width = grid.fields.get(block.heading_row) or block.places[-1]
    stray = {block.numbers[index]: what for index, what in stray_rows(choice).items()} | {block.heading_row: HEADINGS}
    rows, machine = {}, None
    for number, row in sorted(grid.rows.items()):
        if number in subtitles:
            machine = subtitles[number]
        elif number < block.heading_row or stray.get(number, HEADINGS) != HEADINGS:
            rows[number] = row
        elif len(row) > width or (machine is None and number not in stray):
            return None
        else:
            rows[number] = [*row, *[None] * (width - len(row)), "Machine" if number in stray else machine]
    note = "The subtitles are read as the machines of the orders below them."
    return replace(
        grid, rows=rows, fields={n: count + 1 for n, count in grid.fields.items()}, notes=[*grid.notes, note]
    )


def filled_down(machines: list[Cell]) -> list[Cell] | None:
    """As a pivot table shows them: each of several machines once, in its first row."""
    named = [cell for cell in machines if cell is not None]
    if not 1 < len(named) <= len(machines) / 2 or machines[0] is None or len(set(named)) < len(named):
        return None
    last: Cell = None
    return [last := last if cell is None else cell for cell in machines]


def _machine(row: list[Cell]) -> str | None:
    """From a row that says only "Press 1" or "Work centre: Saw"."""
    text = row[-1]
    if not isinstance(text, str) or len(text) > 60 or any(cell is not None for cell in row[:-1]):
        return None
    label, colon, name = text.partition(":")
    if colon and name.strip():
        return name.strip() if any(match.meaning == "Machines" for match in matches(label, JOBS.name)) else None
    return text.rstrip(": ") if len(text.split()) <= 3 and looks_like_a_machine(text.rstrip(": ")) else None
