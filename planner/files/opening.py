"""Opening any file that the planner takes."""

from dataclasses import dataclass
from pathlib import Path
from xml.parsers.expat import ExpatError
from zipfile import BadZipFile, ZipFile

from planner.files.cells import Style, column_of, convert_cell
from planner.files.dates import Order
from planner.files.durations import unit_named
from planner.files.formats.xlsx import read_xlsx
from planner.files.grid import Grid
from planner.files.plan_file import load_project
from planner.schedule.project import Project, Scenario
from planner.shop.columns import SETUPS, SHEETS, SKILLS
from planner.shop.problems import Problem, Refusal
from planner.shop.tables import Origin, ShopData, Table


@dataclass(frozen=True)
class Opened:
    project: Project
    notes: tuple[Problem, ...] = ()
    # What could not be decided; each says how to answer it. Without a user to ask: `raise Refusal(questions)`.
    questions: tuple[Problem, ...] = ()


def open_project(path: Path | str, dates: Order | None = None) -> Opened:
    path = Path(path)
    try:
        if path.suffix.lower() == ".plan":
            return Opened(*load_project(path.read_bytes(), path.name))
        with ZipFile(path) as archive:
            grids = read_xlsx(archive)
    except (OSError, BadZipFile, ExpatError, LookupError, ValueError) as error:
        raise Refusal(f"“{path.name}” is missing, damaged or not a workbook.") from error
    known = (grid for grid in grids if grid.rows and (grid.name in (*SHEETS, SKILLS) or grid.name.startswith(SETUPS)))
    data = ShopData(tuple(_table(grid, Style(dates=dates)) for grid in known))
    return Opened(Project(path.stem, (Scenario(data=data),)))


def _table(grid: Grid, style: Style) -> Table:
    (top, head), *body = grid.rows.items()
    headings, units = [], {}
    for cell in head:
        text = f"{cell:g}" if isinstance(cell, float) else str(cell)
        name, _, rest = text.partition(" (")
        if unit := unit_named(rest):
            units[name] = unit
        headings.append(name if unit else text)
    width = len(headings)
    raw = Table(grid.name, tuple(headings), tuple((*row, *[None] * width)[:width] for _, row in body))
    rows = tuple(
        tuple(convert_cell(cell, column_of(raw, r, c), style) for c, cell in enumerate(row))
        for r, row in enumerate(raw.rows)
    )
    origin = Origin(grid.name, top, tuple(number for number, _ in body), tuple(range(1, width + 1)))
    return Table(grid.name, raw.headings, rows, units, origin)
