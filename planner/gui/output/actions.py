"""The File menu's entries for exporting and printing."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from PySide6.QtCore import QCoreApplication
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QWidget

from planner.gui.messages import ask
from planner.gui.output.saving import OnProgress, choose_file, save_in_background
from planner.gui.workspace import Workspace
from planner.output import write_output

translate = QCoreApplication.translate


def output_actions(workspace: Workspace, parent: QWidget) -> list[QAction | None]:
    def action(name: str, text: str, tip: str, keys: QKeySequence, run: Callable[[], None]) -> QAction:
        made = QAction(text, parent)
        made.setObjectName(name)
        made.setStatusTip(tip)
        made.setShortcut(keys)
        made.triggered.connect(lambda: run())
        return made

    excel = action(
        "export_excel",
        translate("Output", "&Export to Excel…"),
        translate("Output", "The schedule, a Gantt sheet, dispatch lists and all your data in one workbook"),
        QKeySequence("Ctrl+E"),
        lambda: _export(workspace, parent, ".xlsx", translate("Output", "Excel workbook")),
    )
    csv = action(
        "export_csv",
        translate("Output", "Export schedule as CS&V…"),
        translate("Output", "One row for each step, for another program to read"),
        QKeySequence(),
        lambda: _export(workspace, parent, ".csv", translate("Output", "CSV file")),
    )
    pdf = action(
        "export_pdf",
        translate("Output", "Save as P&DF…"),
        translate("Output", "Choose pages as for printing, and save them as a PDF"),
        QKeySequence(),
        lambda: _print(workspace, parent, to_pdf=True),
    )
    paper = action(
        "print",
        translate("Output", "&Print…"),
        translate("Output", "The Gantt chart, dispatch lists, travellers and reports, with a preview"),
        QKeySequence(QKeySequence.StandardKey.Print),
        lambda: _print(workspace, parent, to_pdf=False),
    )

    def follow_plan() -> None:
        for needs_plan in (csv, pdf, paper):
            needs_plan.setEnabled(workspace.shown is not None)

    workspace.plan_changed.connect(follow_plan)
    follow_plan()
    return [excel, csv, None, pdf, paper]


def export_tables(
    workspace: Workspace, parent: QWidget, name: str, tables: Mapping[str, Sequence[Sequence[Any]]]
) -> None:
    """Ask for a file, and write each table to a sheet of its title. A table's first row holds its headings."""
    path = choose_file(parent, translate("Output", "Export"), name, ".xlsx", translate("Output", "Excel workbook"))
    if path is None:
        return

    def write(_: OnProgress) -> None:
        from planner.files.export.listings import Listing
        from planner.files.export.workbook import export_listings

        listings = (Listing(title, list(map(str, rows[0])), rows[1:]) for title, rows in tables.items())
        export_listings(name, listings, path)

    save_in_background(workspace, parent, path, write)


def _export(workspace: Workspace, parent: QWidget, ending: str, kind: str) -> None:
    if workspace.shown and not workspace.plan:
        why = translate("Output", "The data has changed since the plan was made, so the schedule does not fit it.")
        if ask(parent, translate("Output", "Export the older plan?"), why, [translate("Output", "Export")]) is None:
            return
    name = translate("Output", "{0} schedule").format(workspace.project.name)
    path, project = choose_file(parent, translate("Output", "Export"), name, ending, kind), workspace.project
    if path is None:
        return

    def write(on_progress: OnProgress) -> None:
        if ending == ".xlsx":
            from planner.files.export.workbook import export_workbook

            export_workbook(project, path, on_progress)
        else:
            write_output(project, path)

    save_in_background(workspace, parent, path, write)


def _print(workspace: Workspace, parent: QWidget, to_pdf: bool) -> None:
    from planner.gui.output.print_dialog import PrintDialog

    PrintDialog(workspace, parent, to_pdf).open()
