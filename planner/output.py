"""Writing a plan to a file of the kind that its ending names. Each writer is imported on first use."""

import os
from pathlib import Path

from planner.files.atomic import write_bytes
from planner.files.export.ownership import is_someones_workbook
from planner.report.choice import Choice
from planner.schedule.project import Project
from planner.shop.problems import Refusal
from planner.system import install_advice, missing_packages

ENDINGS = (".xlsx", ".csv", ".pdf", ".png", ".plan")


def check_output(path: Path, source: Path | None = None, endings: tuple[str, ...] = ENDINGS) -> None:
    """Refuse, before any time is spent, a file that cannot or must not be written."""
    ending = path.suffix.lower()
    if ending not in endings:
        raise Refusal(f"“{path}” cannot be written: its name must end in {', '.join(endings)}.")
    if os.path.isdir(path):
        raise Refusal(f"“{path}” is a folder. Choose another name.")
    if not os.path.isdir(path.parent):
        raise Refusal(f"“{path}” cannot be written: the folder “{path.parent}” does not exist.")
    if not os.access(path.parent, os.W_OK) or (os.path.exists(path) and not os.access(path, os.W_OK)):
        raise Refusal(f"“{path}” cannot be written: it is read-only. Choose another place.")
    if source and os.path.exists(path) and os.path.exists(source) and path.samefile(source):
        raise Refusal(f"“{path}” is the input file, which is never replaced. Choose another name.")
    if ending == ".xlsx" and is_someones_workbook(path):
        raise Refusal(
            f"“{path}” is a workbook that another program saved, so it is not replaced. "
            "Choose another name, or delete it first."
        )
    if ending in (".pdf", ".png"):
        try:
            from planner.report.devices import start_qt
        except ImportError as error:
            missing = missing_packages()
            raise Refusal(install_advice(missing) if missing else f"Qt cannot be loaded: {error}") from error
        start_qt()


def write_output(
    project: Project, path: Path, choice: Choice | None = None, paper: str | None = None, portrait: bool = False
) -> None:
    """Write a file that `check_output` has passed. The last three arguments are for pages and pictures."""
    ending = path.suffix.lower()
    if ending == ".plan":
        from planner.files.plan_file import save_project

        save_project(project, path)
    elif ending == ".xlsx":
        from planner.files.export.workbook import export_workbook

        export_workbook(project, path)
    elif ending == ".csv":
        from planner.files.export.csv_file import export_csv

        assert project.scenario.shown is not None
        export_csv(project.scenario.shown.schedule, path)
    else:
        from planner.report import devices
        from planner.report.document import lay_out

        if ending == ".png":
            content = devices.png(lay_out(project, choice or Choice(), None))
        else:
            layout = devices.page_layout(paper, portrait)
            content = devices.pdf(lay_out(project, choice or Choice(), devices.printable(layout)), layout)
        write_bytes(path, content)
