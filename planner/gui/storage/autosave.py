"""A copy of unsaved work, for after a crash.

Each window has a folder of its own and holds a lock beside it. A folder whose lock is free was left by a crash.
"""

import shutil
import uuid
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QTimer

from planner.gui.tasks import Task
from planner.gui.workspace import Workspace
from planner.paths import data_folder
from planner.schedule.project import Project
from planner.shop.problems import Refusal

_DELAY = 5000  # milliseconds from a change to its copy
_COPY, _ABOUT = "unsaved.plan", "about.txt"


def _lock(folder: Path) -> QLockFile | None:
    lock = QLockFile(f"{folder}.lock")
    lock.setStaleLockTime(0)  # stale only once its process is gone, however old it is
    return lock if lock.tryLock(0) else None


@dataclass(frozen=True)
class Leftover:
    """Unsaved work from a window that crashed. It is locked, so no other window offers it meanwhile."""

    folder: Path
    lock: QLockFile
    name: str
    path: Path | None  # the .plan file that it belongs to
    saved: datetime

    @property
    def copy(self) -> Path:
        return self.folder / _COPY

    def discard(self) -> None:
        shutil.rmtree(self.folder, ignore_errors=True)
        self.lock.unlock()


def find_leftover() -> Leftover | None:
    """The latest, if there is any."""
    found = []
    for copy in (data_folder() / "autosave").glob(f"*/{_COPY}"):
        with suppress(OSError, UnicodeError):
            if lock := _lock(copy.parent):
                path, _, name = (copy.parent / _ABOUT).read_text(encoding="utf-8").partition("\n")
                saved = datetime.fromtimestamp(copy.stat().st_mtime)
                found.append(Leftover(copy.parent, lock, name, Path(path) if path else None, saved))
    return max(found, key=lambda leftover: leftover.saved, default=None)


class Autosave(QObject):
    def __init__(self, workspace: Workspace, parent: QObject) -> None:
        super().__init__(parent)
        self.path: Path | None = None  # the .plan file of the open project
        self._workspace, self._folder = workspace, data_folder() / "autosave" / uuid.uuid4().hex
        self._lock: QLockFile | None = None
        self._task: Task | None = None
        self._timer = QTimer(self, singleShot=True, interval=_DELAY)
        self._timer.timeout.connect(self.write)
        workspace.results_changed.connect(self._soon)
        workspace.undo_stack.cleanChanged.connect(self._follow_state)

    @property
    def writing(self) -> bool:
        return self._task is not None

    def take_over(self, leftover: Leftover) -> None:
        """Recovered work stays where it is until it is saved, in case of a second crash."""
        self.close()
        self._folder, self._lock = leftover.folder, leftover.lock

    def write(self) -> None:
        if self._task:
            self._soon()
        elif not self._workspace.undo_stack.isClean():
            project, path = self._workspace.project, self.path
            self._task = Task(self, lambda _: self._write(project, path), lambda _: None, self._refused)
            self._task.finished.connect(self._written)
            self._task.start()

    def close(self) -> None:
        """The work was saved or given up, so its copy goes."""
        self._timer.stop()
        if self._task:
            self._task.wait()
        self._remove()

    def _soon(self) -> None:
        if not self._timer.isActive():
            self._timer.start()

    def _follow_state(self, clean: bool) -> None:
        if not clean:
            self._soon()
        elif not self._task:
            self._remove()

    def _write(self, project: Project, path: Path | None) -> None:
        from planner.files.plan_file import save_project

        try:
            self._folder.parent.mkdir(parents=True, exist_ok=True)
            self._lock = self._lock or _lock(self._folder)
            self._folder.mkdir(exist_ok=True)
            about = f"{path or ''}\n{project.name}".encode(errors="replace")
            if not (self._folder / _ABOUT).exists() or (self._folder / _ABOUT).read_bytes() != about:
                (self._folder / _ABOUT).write_bytes(about)
        except OSError as error:
            raise Refusal(str(error)) from error
        save_project(project, self._folder / _COPY)

    def _written(self) -> None:
        if self._task:
            self._task.wait()
            self._task.deleteLater()
        self._task = None
        if self._workspace.undo_stack.isClean():
            self._remove()

    def _refused(self, refusal: Refusal) -> None:
        self._workspace.said.emit(self.tr("Autosave failed, so save your work yourself. {0}").format(refusal))

    def _remove(self) -> None:
        if self._lock:
            shutil.rmtree(self._folder, ignore_errors=True)
            self._lock.unlock()
            self._lock = None
