"""The open project as a file: new, open, save and recover. Unsaved work is never dropped unasked."""

import re
from collections.abc import Callable
from dataclasses import replace
from datetime import datetime
from pathlib import Path
from typing import Any, Literal

from PySide6.QtCore import QEventLoop, QObject, QStandardPaths, Qt, Signal
from PySide6.QtWidgets import QApplication, QFileDialog, QWidget

from planner.gui import messages, preferences
from planner.gui.storage.autosave import Autosave, find_leftover
from planner.gui.tasks import Task
from planner.gui.workspace import Workspace
from planner.paths import shipped
from planner.report import formats
from planner.schedule.project import Project
from planner.shop.editing import with_plan_start
from planner.shop.problems import Refusal


class Document(QObject):
    changed = Signal()  # its name, its file or the recent files
    finish_typing = Signal()  # a cell that is half typed should be entered now
    noticed = Signal(str)  # something that the user should know about the project just opened

    def __init__(self, workspace: Workspace, window: QWidget) -> None:
        super().__init__(window)
        self._workspace, self._window = workspace, window
        self.autosave = Autosave(workspace, self)
        self.saving = False
        workspace.opened.connect(self._forget_file)

    @property
    def path(self) -> Path | None:
        """Its .plan file. Save never writes over a workbook."""
        return self.autosave.path

    def new(self) -> None:
        self.begin(Project(self.tr("New shop")))

    def begin(self, project: Project) -> None:
        """Open a project that has no file."""
        if self.may_drop():
            self._take(project, None)

    def choose(self, review: bool = False) -> None:
        from planner.gui.importing.flow import file_filter

        name, _ = QFileDialog.getOpenFileName(self._window, self.tr("Open"), str(self._folder()), file_filter())
        if name:
            self.open(Path(name), review=review)

    def open(
        self,
        path: Path,
        start: datetime | None = None,
        dates: Literal["dmy", "mdy"] | None = None,
        review: bool = False,
        name: str = "",
    ) -> None:
        from planner.gui.importing.flow import open_file

        path = path.absolute()

        def take(project: Project) -> None:
            was_unsaved = not self._workspace.undo_stack.isClean()
            if not self.may_drop() or (was_unsaved and path == self.path and self._workspace.undo_stack.isClean()):
                return  # the latter: it has just been saved over what was read
            if start:
                project = project.changed(data=project.scenario.data.with_setting("Plan start", start))
            self._take(replace(project, name=name or project.name), path if path.suffix.lower() == ".plan" else None)
            if not path.is_relative_to(shipped("resources")):
                self._remember(path)

        open_file(self._workspace, self._window, path, take, review=review, dates=dates)

    def save(self) -> bool:
        return self._save_to(self.path) if self.path else self.save_as()

    def save_as(self) -> bool:
        name = re.sub(r'[\\/:*?"<>|]', " ", self._workspace.project.name).strip()
        dialog = QFileDialog(self._window, self.tr("Save as"), str(self._folder()), self.tr("Plans (*.plan)"))
        dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
        dialog.setDefaultSuffix("plan")
        dialog.selectFile(str(self.path or f"{name}.plan"))
        chosen = dialog.selectedFiles() if dialog.exec() else []
        dialog.deleteLater()
        if not chosen:
            return False
        path = Path(chosen[0])
        if path.suffix.lower() != ".plan":  # "week 3.1", or the name of a workbook
            path = path.with_name(path.name + ".plan")
            question = self.tr("“{0}” already exists.").format(path.name)
            if path.exists() and messages.ask(self._window, self.tr("Save as"), question, [self.tr("Replace")]) is None:
                return False
        return self._save_to(path)

    def may_drop(self) -> bool:
        """Whether the open project may give way. The user is asked if it has unsaved changes."""
        self.finish_typing.emit()
        if self._workspace.undo_stack.isClean():
            return True
        question = self.tr("“{0}” has changes that are not saved.").format(self._workspace.project.name)
        answers = [self.tr("&Save"), self.tr("&Don't save")]
        answer = messages.ask(self._window, self.tr("Save your changes?"), question, answers)
        return answer == 1 or (answer == 0 and self.save())

    def recover(self) -> bool:
        """Offer what a crash left behind. Whether it was opened."""
        leftover = find_leftover()
        if leftover is None:
            return False
        title = self.tr("Recover unsaved work?")
        question = self.tr(
            "The planner ended while “{0}” had unsaved changes. There is a copy from {1}. "
            "Cancel keeps it for the next start."
        ).format(leftover.name, formats.date_time(leftover.saved))
        answer = messages.ask(self._window, title, question, [self.tr("Recover"), self.tr("Discard")])
        if answer == 1:
            leftover.discard()
            return self.recover()
        if answer is None:
            return False
        from planner.files.opening import open_project

        try:
            project = self._wait_for(lambda: open_project(leftover.copy).project)
        except Refusal as refusal:
            messages.show_refusal(self._window, self.tr("The copy cannot be opened"), refusal)
            return False
        self._take(replace(project, name=leftover.name), leftover.path)
        self.autosave.take_over(leftover)
        self._workspace.undo_stack.resetClean()
        self.noticed.emit(self.tr("This is recovered work. Save it to keep it."))
        return True

    def _take(self, project: Project, path: Path | None) -> None:
        given, data = project.scenario.data, with_plan_start(project.scenario.data)
        self._workspace.open(project if data is given else project.changed(data=data))
        self.autosave.path = path
        self.changed.emit()
        if data is not given and isinstance(start := data.setting("Plan start"), datetime):
            text = self.tr(
                "The file does not say when the plan starts, so it starts now: {0}. Change that under Settings."
            )
            self.noticed.emit(text.format(formats.date_time(start, year=True)))

    def _save_to(self, path: Path) -> bool:
        from planner.files.plan_file import save_project

        self.finish_typing.emit()
        workspace = self._workspace
        if self.path is None and workspace.project.name == self.tr("New shop"):
            workspace.commit(self.tr("Name the plan"), replace(workspace.project, name=path.stem))
        project, index = workspace.project, workspace.undo_stack.index()
        try:
            self._wait_for(lambda: save_project(project, path))
        except Refusal as refusal:
            messages.show_refusal(self._window, self.tr("The plan was not saved"), refusal)
            return False
        self.autosave.path = path
        if workspace.undo_stack.index() == index:
            workspace.undo_stack.setClean()
        else:  # a run ended meanwhile
            workspace.undo_stack.resetClean()
        self._remember(path)
        workspace.said.emit(self.tr("Saved as {0}").format(path))
        return True

    def _wait_for(self, work: Callable[[], Any]) -> Any:
        """Do the work on a thread. The window goes on painting, and keys and clicks wait their turn."""
        outcome: list[Any] = []
        loop, task = QEventLoop(), Task(self, lambda _: work(), outcome.append, outcome.append)
        task.finished.connect(loop.quit)
        self.saving = True
        QApplication.setOverrideCursor(Qt.CursorShape.WaitCursor)
        task.start()
        loop.exec(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)
        task.wait()
        task.deleteLater()
        QApplication.restoreOverrideCursor()
        self.saving = False
        if not outcome:
            raise Refusal(self.tr("An unexpected error got in the way."))
        if isinstance(outcome[0], Refusal):
            raise outcome[0]
        return outcome[0]

    def _forget_file(self) -> None:
        self.autosave.path = None
        self.changed.emit()

    def _remember(self, path: Path) -> None:
        preferences.add_recent(path)
        self.changed.emit()

    def _folder(self) -> Path:
        recent = preferences.recent_files()
        documents = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation)
        return recent[0].parent if recent else Path(documents) if Path(documents).is_dir() else Path.home()
