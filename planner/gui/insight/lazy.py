"""A pane that does no work while it is hidden."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QEvent, SignalInstance
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from planner.gui.tasks import Task
from planner.gui.workspace import Workspace
from planner.shop.problems import Refusal


class LazyPane(QWidget):
    """Calls `refresh` after any of the signals: at once if it can be seen, else when it is next shown."""

    def __init__(self, workspace: Workspace, *signals: SignalInstance) -> None:
        super().__init__()
        self.workspace = workspace
        self._stale = True
        self._task: Task | None = None
        self._wanted: tuple[Callable[[], Any], Callable[[Any], None]] | None = None
        for signal in signals:
            signal.connect(self.invalidate)

    def refresh(self) -> None:
        raise NotImplementedError

    def refused(self, refusal: Refusal) -> None:
        """The work given to `compute` was refused."""
        self.workspace.said.emit(str(refusal))

    def invalidate(self) -> None:
        self._stale, self._wanted = not self.isVisible(), None
        if self._task:
            self._task.abandon()
        if not self._stale:
            self.refresh()

    def compute(self, work: Callable[[], Any], done: Callable[[Any], None]) -> None:
        """Work off the GUI thread, one piece at a time. Only the latest arrives."""
        self._wanted = work, done
        if self._task:
            self._task.abandon()
        self._start_wanted()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        if self._stale:
            self._stale = False
            self.refresh()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange:
            self.invalidate()

    def _start_wanted(self) -> None:
        wanted = self._wanted
        if wanted and (self._task is None or self._task.isFinished()):
            self._wanted = None
            self._task = self.workspace.start(lambda _: wanted[0](), wanted[1], self.refused)
            self._task.finished.connect(self._start_wanted)
