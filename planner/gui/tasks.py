"""The one way to work off the GUI thread."""

import threading
from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QObject, QThread, Signal

from planner.shop.problems import Refusal


class Task(QThread):
    """Runs `work(task)` on a thread. The callbacks are called on the GUI thread.

    `work` may poll `task.stopping` and pass anything to `task.report`. A `Refusal` goes to `refused`;
    any other exception is raised again on the GUI thread, where the error dialog takes it.
    """

    _reported = Signal(object)

    def __init__(
        self,
        parent: QObject,
        work: Callable[["Task"], Any],
        done: Callable[[Any], None],
        refused: Callable[[Refusal], None] | None = None,
        progress: Callable[[Any], None] | None = None,
    ) -> None:
        super().__init__(parent)
        self._work, self._done, self._refused, self._progress = work, done, refused, progress
        self._stop = threading.Event()
        self._abandoned = False
        self._value: Any = None
        self._error: Exception | None = None
        self._reported.connect(self._pass_on)
        self.finished.connect(self._conclude)

    def run(self) -> None:
        try:
            self._value = self._work(self)
        except Exception as error:
            self._error = error

    def report(self, value: object) -> None:
        self._reported.emit(value)

    def stopping(self) -> bool:
        return self._stop.is_set()

    def stop(self) -> None:
        """Ask the work to end early. What it returns still arrives."""
        self._stop.set()

    def abandon(self) -> None:
        """Stop, and call no callback any more."""
        self._abandoned = True
        self.stop()

    def _pass_on(self, value: object) -> None:
        if self._progress and not self._abandoned:
            self._progress(value)

    def _conclude(self) -> None:
        if self._abandoned:
            return
        if self._error is None:
            self._done(self._value)
        elif isinstance(self._error, Refusal) and self._refused:
            self._refused(self._error)
        else:
            raise self._error
