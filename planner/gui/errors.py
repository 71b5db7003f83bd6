"""An unexpected error is logged, and shown with a report to copy. The window stays open."""

import logging
import platform
import sys
import threading
import traceback
from contextlib import suppress
from importlib import metadata
from logging.handlers import RotatingFileHandler
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import QApplication, QDialog, QDialogButtonBox, QVBoxLayout

from planner.gui.widgets import label
from planner.paths import APP, data_folder

log = logging.getLogger("planner")


def log_file() -> Path:
    return data_folder() / "planner.log"


def version(package: str = APP) -> str:
    try:
        return metadata.version(package)
    except metadata.PackageNotFoundError:
        return "(not installed)"


class ErrorReporter(QObject):
    failed = Signal(str)  # the report; any thread may emit it

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.dialog: ErrorDialog | None = None
        self._seen: set[str] = set()
        # Queued, for the error may have come in the middle of painting.
        self.failed.connect(self._show, Qt.ConnectionType.QueuedConnection)

    def install(self) -> None:
        with suppress(OSError):  # a folder that cannot be written must not keep the planner from starting
            log_file().parent.mkdir(parents=True, exist_ok=True)
            handler = RotatingFileHandler(log_file(), maxBytes=1_000_000, backupCount=1, encoding="utf-8")
            handler.setFormatter(logging.Formatter("%(asctime)s %(message)s"))
            log.addHandler(handler)
        sys.excepthook = self.report
        threading.excepthook = lambda hook: self.report(hook.exc_type, hook.exc_value, hook.exc_traceback)

    def report(self, kind: type[BaseException], error: BaseException | None, trace: TracebackType | None) -> None:
        versions = ", ".join(f"{name} {version(name)}" for name in (APP, "PySide6-Essentials", "numba"))
        lines = traceback.format_exception(kind, error, trace)
        text = f"{versions}\nPython {platform.python_version()}, {platform.platform()}\n\n{''.join(lines)}"
        log.error(text)
        self.failed.emit(text)

    def _show(self, report: str) -> None:
        # An error that comes with every repaint must leave the user free to save.
        repeats = report in self._seen and "paint" in report
        if not repeats and not (self.dialog and self.dialog.isVisible()):
            self._seen.add(report)
            self.dialog = ErrorDialog(report)
            self.dialog.show()


class ErrorDialog(QDialog):
    def __init__(self, report: str) -> None:
        super().__init__()
        self.setWindowTitle(self.tr("Something went wrong"))
        self.setModal(True)
        advice = self.tr(
            "The planner could not finish that. Your work is still open: save it under a new name to be safe. "
            "If you pass the error on, copy the report and include it. It is also in {0}."
        )
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        self.copy_button = buttons.addButton(self.tr("&Copy the report"), QDialogButtonBox.ButtonRole.ActionRole)
        self.copy_button.clicked.connect(lambda: QApplication.clipboard().setText(report))
        buttons.rejected.connect(self.reject)
        layout = QVBoxLayout(self)
        layout.addWidget(label(self.windowTitle(), "heading"))
        layout.addWidget(label(advice.format(log_file()), wrap=True))
        layout.addWidget(buttons)
        self.setMinimumWidth(480)
