"""Starting and ending the program."""

import gc
import logging
import os
import signal
import sys
from datetime import datetime
from pathlib import Path
from typing import Literal

from PySide6.QtCore import QDeadlineTimer, QEvent, QLibraryInfo, QLocale, QObject, Qt, QTimer, QTranslator
from PySide6.QtGui import QFileOpenEvent
from PySide6.QtWidgets import QApplication

from planner.gui import preferences, theme
from planner.gui.errors import ErrorReporter
from planner.gui.tasks import Task
from planner.gui.window import Window
from planner.paths import APP, shipped

_GRACE = 700  # milliseconds for threads to end in; compiling cannot be interrupted


class _Application(QApplication):
    window: Window | None = None

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QFileOpenEvent) and self.window:  # how macOS hands over a double-clicked file
            self.window.document.open(Path(event.file()))
        return super().event(event)


def run(path: Path | None = None, start: datetime | None = None, dates: Literal["dmy", "mdy"] | None = None) -> int:
    """Open the window, and return the exit status once it is closed."""
    # The GUI thread needs the interpreter for many short moments. At the usual 5 ms, each would wait that long
    # for a thread that compiles or reads a file.
    sys.setswitchinterval(0.0002)
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    app = _Application(sys.argv[:1])
    app.setApplicationName("Shop Planner")
    app.setDesktopFileName(APP)
    app.setWindowIcon(theme.app_icon())
    _translate(app)
    theme.apply(preferences.text("theme", "system"))
    app.styleHints().colorSchemeChanged.connect(lambda: theme.apply(preferences.text("theme", "system")))
    _collect_garbage_here(app)
    reporter = ErrorReporter(app)
    reporter.install()

    window = app.window = Window()
    reporter.failed.connect(window.document.autosave.write)
    window.painted.connect(lambda: window.begin(path, start, dates))
    window.show()
    status = app.exec()

    tasks, deadline = window.findChildren(Task), QDeadlineTimer(_GRACE)
    for task in tasks:
        task.abandon()
    if not all(task.wait(deadline) for task in tasks):
        # Qt aborts when a running thread is destroyed. Every file is written atomically, so leaving at once is safe.
        logging.shutdown()
        os._exit(status)
    return status


def _translate(app: QApplication) -> None:
    qt_folder = QLibraryInfo.path(QLibraryInfo.LibraryPath.TranslationsPath)
    for name, folder in (("qtbase", qt_folder), ("planner", str(shipped("resources") / "translations"))):
        translator = QTranslator(app)
        if translator.load(QLocale(), name, "_", folder):
            app.installTranslator(translator)


def _collect_garbage_here(owner: QObject) -> None:
    """Python collects cycles on whichever thread is running, and a widget destroyed off the GUI thread crashes Qt."""

    held = False

    def collect() -> None:
        nonlocal held
        just_held, held = held, bool(QApplication.mouseButtons())
        if held or just_held:  # not in the middle of a drag, nor while its drop is drawn
            return
        young, middle, old = gc.get_count()
        # A full collection walks over a large shop for a noticeable moment, so it waits until the user is elsewhere.
        away = QApplication.applicationState() != Qt.ApplicationState.ApplicationActive
        if old > (20 if away else 200):
            gc.collect()
        elif young > 2000:
            gc.collect(1 if middle > 10 else 0)

    gc.disable()
    timer = QTimer(owner, interval=250)
    timer.timeout.connect(collect)
    timer.start()
