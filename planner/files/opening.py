"""Opening any file that the planner takes."""

from dataclasses import dataclass
from pathlib import Path

from planner.files import limits
from planner.files.dates import Order
from planner.files.formats.detect import read_bytes, read_grids
from planner.files.importing.guess_sheets import guess_sheets
from planner.files.importing.headings import is_heading
from planner.files.importing.reading import Reading, read_sheets
from planner.files.importing.remembered import Memory
from planner.files.importing.setup_text import read_setup_text
from planner.files.plan_file import FORMAT, load_project
from planner.schedule.project import Project, Scenario
from planner.shop.problems import Problem, Refusal
from planner.shop.tables import ShopData


@dataclass(frozen=True)
class Opened:
    project: Project
    notes: tuple[Problem, ...] = ()
    # What could not be decided; each says how to answer it. Without a user to ask: `raise Refusal(questions)`.
    questions: tuple[Problem, ...] = ()
    reading: Reading | None = None  # for the import dialog, where the file has sheets and columns to choose


def open_project(path: Path | str, dates: Order | None = None) -> Opened:
    """Raises `Refusal` for a file that is missing, damaged or too large. Unreadable cells stay, as `BadCell`."""
    path = Path(path)
    is_plan = path.suffix.lower() == ".plan"
    content = read_bytes(path, limits.MAX_PLAN_BYTES if is_plan else limits.MAX_FILE_BYTES)
    if is_plan or content.startswith(f'{{"format": "{FORMAT}"'.encode()):
        return Opened(*load_project(content, path.name))
    grids = read_grids(content, path.name, is_heading)
    if not grids:
        raise Refusal(f"“{path.name}” is empty.")
    if len(grids) == 1 and (data := read_setup_text(grids[0])):
        return Opened(project_of(path, data))
    if (
        all(len(row) < 2 for grid in grids for row in grid.rows.values())
        and len(grids) == 1
        and grids[0].name != "Jobs"
    ):
        raise Refusal(
            f"“{path.name}” holds no table. It needs a row of headings, such as Job and Time, and a row for each job."
        )
    reading = read_sheets(guess_sheets(grids, Memory()), dates)
    return Opened(project_of(path, reading.data), reading.summary + reading.notes, reading.questions, reading)


def project_of(path: Path, data: ShopData) -> Project:
    return Project(path.stem, (Scenario(data=data),))
