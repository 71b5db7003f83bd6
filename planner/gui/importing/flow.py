"""The commands that read a file or write the template. Reading happens off the GUI thread."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

from PySide6.QtCore import QCoreApplication, QStandardPaths, Qt
from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

from planner.files.dates import Order
from planner.files.importing.reading import Reading
from planner.files.importing.remembered import Memory
from planner.files.opening import Opened, open_project, project_of
from planner.files.order_update import OrderUpdate
from planner.gui import messages, preferences
from planner.gui.importing.dialog import ImportDialog
from planner.gui.importing.update_dialog import UpdateDialog
from planner.gui.workspace import Workspace
from planner.schedule.project import Project
from planner.shop.columns import JOBS
from planner.shop.problems import Refusal

_SHEETS = "*.xlsx *.xlsm *.xls *.ods *.csv *.tsv *.txt"
_NOTES_SHOWN = 6


def file_filter() -> str:
    everything = QCoreApplication.translate("Importing", "Plans, workbooks and CSV files ({0});;All files (*)")
    return everything.format(f"*.plan {_SHEETS}")


def open_file(
    workspace: Workspace,
    parent: QWidget,
    path: Path,
    done: Callable[[Project], None],
    review: bool = False,
    dates: Order | None = None,
) -> None:
    """`done` is called only on success. With `review`, the import dialog comes even where nothing is unsure."""

    def take(opened: Opened) -> None:
        before, reading = workspace.project, opened.reading
        done(opened.project)
        if workspace.project is before or not opened.notes:
            return
        if reading and (not reading.notes or any(choice.remembered for choice in reading.choices)):
            workspace.said.emit(" ".join(note.cause for note in (*reading.notes, *reading.summary)))
        else:
            box = _show_notes(parent, opened, lambda: open_file(workspace, parent, path, done, True, dates))
            workspace.opened.connect(box.close)

    _read(workspace, parent, path, take, review, dates)


def update_orders(workspace: Workspace, parent: QWidget) -> None:
    title = QCoreApplication.translate("Importing", "Update orders from a file")
    name, _ = QFileDialog.getOpenFileName(parent, title, str(_folder()), file_filter())
    if name:
        update_orders_from(workspace, parent, Path(name))


def update_orders_from(workspace: Workspace, parent: QWidget, path: Path) -> None:
    def compare(opened: Opened) -> None:
        current, incoming = workspace.data, opened.project.scenario.data
        notes = opened.reading.notes if opened.reading else ()

        def preview(update: OrderUpdate) -> None:
            if workspace.data is not current:  # edited meanwhile
                compare(opened)
            else:
                UpdateDialog(workspace, parent, path.name, update, notes).open()

        if incoming.table(JOBS.name).rows:
            workspace.start(lambda _: OrderUpdate(current, incoming), preview)
        else:
            title = QCoreApplication.translate("Importing", "The orders were not updated")
            messages.warn(
                parent, title, QCoreApplication.translate("Importing", "“{0}” lists no orders.").format(path.name)
            )

    _read(workspace, parent, path, compare)


def save_template(workspace: Workspace, parent: QWidget) -> None:
    title = QCoreApplication.translate("Importing", "New workbook template")
    dialog = QFileDialog(
        parent, title, str(_folder()), QCoreApplication.translate("Importing", "Excel workbooks (*.xlsx)")
    )
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.setDefaultSuffix("xlsx")
    dialog.selectFile(QCoreApplication.translate("Importing", "New shop") + ".xlsx")
    chosen = dialog.selectedFiles() if dialog.exec() else []
    dialog.deleteLater()
    if not chosen:
        return
    path = Path(chosen[0])
    if path.suffix.lower() != ".xlsx":
        path = path.with_name(f"{path.name}.xlsx")
        question = QCoreApplication.translate("Importing", "“{0}” already exists.").format(path.name)
        if (
            path.exists()
            and messages.ask(parent, title, question, [QCoreApplication.translate("Importing", "Replace")]) is None
        ):
            return

    def write(_: object) -> None:
        from planner.files.template import write_template  # openpyxl loads slowly

        write_template(path)

    saved = QCoreApplication.translate("Importing", "The template is saved as {0}. Fill it in, then open it here.")
    failed = QCoreApplication.translate("Importing", "The template was not saved")
    workspace.start(
        write,
        lambda _: messages.inform(parent, title, saved.format(path)),
        lambda refusal: messages.show_refusal(parent, failed, refusal),
    )


def _read(
    workspace: Workspace,
    parent: QWidget,
    path: Path,
    take: Callable[[Opened], None],
    review: bool = False,
    dates: Order | None = None,
) -> None:
    def accepted(reading: Reading) -> None:
        Memory().remember(reading.choices)
        take(Opened(project_of(path, reading.data)))  # the dialog has shown the notes

    def arrived(opened: Opened) -> None:
        workspace.said.emit("")
        if opened.reading and (opened.questions or review):
            dialog = ImportDialog(workspace, parent, path.name, opened.reading)
            dialog.chosen.connect(accepted)
            dialog.open()
        else:
            take(opened)

    def refused(refusal: Refusal) -> None:
        workspace.said.emit("")
        messages.show_refusal(parent, QCoreApplication.translate("Importing", "The file cannot be opened"), refusal)

    workspace.said.emit(QCoreApplication.translate("Importing", "Reading {0}…").format(path.name))
    workspace.start(lambda _: open_project(path, dates), arrived, refused)


def _show_notes(parent: QWidget, opened: Opened, review: Callable[[], Any]) -> QMessageBox:
    """Beside the open plan, not in its way."""
    one_place = len({note.place for note in opened.notes}) == 1  # said once is enough
    lines = [note.cause if one_place and at else str(note) for at, note in enumerate(opened.notes)]
    box = QMessageBox(parent)
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    box.setWindowModality(Qt.WindowModality.NonModal)
    box.setIcon(QMessageBox.Icon.Information)
    box.setWindowTitle(QCoreApplication.translate("Importing", "How the file was read"))
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText("\n\n".join(line[:400] for line in lines[:_NOTES_SHOWN]))
    if len(lines) > _NOTES_SHOWN:
        box.setDetailedText("\n".join(lines))
    box.setDefaultButton(box.addButton(QMessageBox.StandardButton.Ok))
    if opened.reading:
        again = box.addButton(
            QCoreApplication.translate("Importing", "Read it &differently…"), QMessageBox.ButtonRole.ActionRole
        )
        again.clicked.connect(lambda: review())
    box.show()
    return box


def _folder() -> Path:
    recent = preferences.recent_files()
    documents = Path(QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation))
    return recent[0].parent if recent else documents if documents.is_dir() else Path.home()
