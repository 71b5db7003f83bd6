"""Asking where to save, and writing off the GUI thread."""

import re
from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QCoreApplication, QStandardPaths, Qt
from PySide6.QtWidgets import QFileDialog, QProgressBar, QProgressDialog, QWidget

from planner.files.export.ownership import is_someones_workbook
from planner.gui import preferences
from planner.gui.messages import ask, show_refusal
from planner.gui.tasks import Task
from planner.gui.workspace import Workspace
from planner.shop.problems import Refusal

translate = QCoreApplication.translate

OnProgress = Callable[[int, int], None]


class _Cancelled(Exception):
    pass


def choose_file(parent: QWidget, title: str, name: str, ending: str, kind: str) -> Path | None:
    """None if the user cancels. The file dialog itself asks before any file is replaced."""
    documents = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation)
    folder = Path(preferences.text("output/folder", documents))
    suggested = folder / (re.sub(r'[\\/:*?"<>|\x00-\x1f]', " ", name)[:100].strip() + ending)
    while chosen := QFileDialog.getSaveFileName(parent, title, str(suggested), f"{kind} (*{ending})")[0]:
        path = Path(chosen if chosen.lower().endswith(ending) else chosen + ending)
        if is_someones_workbook(path):
            question = translate(
                "Output", "“{0}” was saved by Excel or another program. Replacing it loses all that is in it."
            )
        elif path != Path(chosen) and path.is_file():  # the dialog has asked about another name
            question = translate("Output", "“{0}” is there already.")
        else:
            question = ""
        answers = (translate("Output", "Choose another name"), translate("Output", "Replace it"))
        answer = (
            ask(parent, translate("Output", "Replace the file?"), question.format(path.name), answers)
            if question
            else 1
        )
        if answer is None:
            break
        if answer == 1:
            preferences.store("output/folder", str(path.parent))
            return path
        suggested = path.with_name(suggested.name)
    return None


def in_background(
    workspace: Workspace,
    parent: QWidget,
    doing: str,
    work: Callable[[OnProgress], None],
    done: Callable[[], None],
    failed: str,
) -> None:
    """Run `work` behind a progress dialog. It can be cancelled whenever it tells how far it has got."""
    dialog = QProgressDialog(doing, translate("Output", "Cancel"), 0, 0, parent)
    # Moved directly: the dialog's own setValue would run the event loop from within a callback.
    bar = QProgressBar(dialog, minimum=0, maximum=0)
    dialog.setBar(bar)
    dialog.setWindowTitle(doing)
    dialog.setWindowModality(Qt.WindowModality.WindowModal)
    dialog.setMinimumDuration(400)
    dialog.setAutoReset(False)
    dialog.setValue(0)

    def run(task: Task) -> bool:
        def on_progress(number: int, count: int) -> None:
            if task.stopping():
                raise _Cancelled
            task.report((number, count))

        try:
            work(on_progress)
        except _Cancelled:
            return False
        return True

    def advance(position: tuple[int, int]) -> None:
        bar.setRange(0, position[1])
        bar.setValue(position[0])

    def concluded(whole: bool) -> None:
        dialog.reset()
        if whole:
            done()

    def refused(refusal: Refusal) -> None:
        dialog.reset()
        show_refusal(parent, failed, refusal)

    task = workspace.start(run, concluded, refused, advance)
    dialog.canceled.connect(task.stop)
    task.finished.connect(dialog.deleteLater)


def save_in_background(workspace: Workspace, parent: QWidget, path: Path, write: Callable[[OnProgress], None]) -> None:
    def done() -> None:
        workspace.said.emit(translate("Output", "Saved {0}").format(path))

    in_background(
        workspace, parent, translate("Output", "Saving…"), write, done, translate("Output", "The export failed")
    )
