"""The main window: the welcome page, and then the open shop."""

import gc
from datetime import datetime
from functools import cached_property
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Literal

from PySide6.QtCore import QSize, Qt, QTimer, Signal
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QPaintEvent
from PySide6.QtWidgets import QApplication, QMainWindow, QStackedWidget

from planner.gui import preferences
from planner.gui.frame.menus import Menus
from planner.gui.help import HelpWindow
from planner.gui.storage.document import Document
from planner.gui.tasks import Task
from planner.gui.welcome import Welcome
from planner.gui.widgets import label
from planner.gui.workspace import Workspace
from planner.schedule.project import Project

if TYPE_CHECKING:
    from planner.gui.frame.workbench import Workbench

_SLOW_MODULES = ("pyqtgraph", "planner.gui.frame.workbench", "planner.gui.importing.flow")
_MESSAGE_TIME = 12_000  # milliseconds


class Window(QMainWindow):
    painted = Signal()  # once, when the welcome page is on the screen

    def __init__(self, workspace: Workspace | None = None) -> None:
        super().__init__()
        self.workspace = workspace or Workspace(self)
        self.document = Document(self.workspace, self)
        self.welcome = Welcome(self.document, self.save_template, self.show_help)
        self.menus = Menus(self)
        self.activity = label(look="muted")
        self._was_painted = False
        self._bench: Workbench | None = None
        self._pages = QStackedWidget()
        self._pages.addWidget(self.welcome)
        self.setCentralWidget(self._pages)
        self.setAcceptDrops(True)
        self.statusBar().setContentsMargins(6, 0, 8, 0)
        self.statusBar().setSizeGripEnabled(False)
        self.statusBar().addPermanentWidget(self.activity)
        self.resize(QSize(1360, 860).boundedTo(self.screen().availableSize()))
        if not self.restoreGeometry(preferences.state("geometry")) and self.screen().availableSize().height() < 860:
            self.setWindowState(Qt.WindowState.WindowMaximized)
        self.welcome.setFocus()

        self.workspace.opened.connect(self._show_shop)
        self.workspace.said.connect(lambda text: self.statusBar().showMessage(text, _MESSAGE_TIME))
        self.workspace.undo_stack.cleanChanged.connect(self._follow_state)
        self.document.changed.connect(self._name)
        self.workspace.results_changed.connect(self._name)
        self._name()

    @property
    def bench(self) -> "Workbench":
        """Made on first use: its panes take longer to load than the welcome page may."""
        if self._bench is None:
            from planner.gui.frame.workbench import Workbench

            bench = self._bench = Workbench(self.workspace, self)
            self._pages.addWidget(bench)
            self.menus.complete(bench)
            self.statusBar().addPermanentWidget(bench.problems.toggle)
            bench.problems.toggle.hide()
            self.document.finish_typing.connect(bench.finish_typing)
            bench.compare.project_made.connect(self.document.begin)
            self.document.noticed.connect(bench.notice)
        return self._bench

    def begin(self, path: Path | None, start: datetime | None, dates: Literal["dmy", "mdy"] | None) -> None:
        """What follows the first paint: the panes, the compiling, any work to recover and the file asked for."""
        for module in _SLOW_MODULES:  # one at a time, so that the welcome page answers in between
            import_module(module)
            QApplication.processEvents()
        if not self.isVisible():
            return
        self.bench.ensurePolished()
        gc.freeze()  # all this stays, so no collection need look at it again
        self.warm_up()
        if not self.document.recover() and path:
            self.document.open(path, start, dates)

    def warm_up(self) -> None:
        def work(task: Task) -> None:
            from planner.solve.solver import warm_up

            warm_up(task.stopping)

        self.activity.setText(self.tr("Preparing the optimiser… (up to a minute, the first time only)"))
        task = Task(self, work, lambda _: None)  # not the workspace's, which would drop it when a file is opened
        task.finished.connect(self.activity.clear)
        task.start()

    def close_shop(self) -> None:
        if self.document.may_drop():
            self.workspace.open(Project())
            self._pages.setCurrentWidget(self.welcome)
            self.welcome.setFocus()
            self.menus.set_shop_open(False)
            self._name()

    def save_template(self) -> None:
        from planner.gui.importing.flow import save_template

        save_template(self.workspace, self)

    def show_help(self) -> None:
        self.help.show()
        self.help.raise_()
        self.help.activateWindow()

    @cached_property
    def help(self) -> HelpWindow:
        return HelpWindow(self)

    def focus_next_part(self) -> None:
        """Tab stays inside a table, as in a spreadsheet; this is the way out."""
        parts, focus = [part for part in self.bench.parts() if part.isVisible()], QApplication.focusWidget()
        at = next((at for at, part in enumerate(parts) if focus and part.isAncestorOf(focus)), -1)
        parts[(at + 1) % len(parts)].setFocus(Qt.FocusReason.TabFocusReason)

    def paintEvent(self, event: QPaintEvent) -> None:
        if not self._was_painted:
            self._was_painted = True
            QTimer.singleShot(20, self, self.painted.emit)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        path = next(Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile())
        event.setDropAction(Qt.DropAction.CopyAction)
        event.accept()
        # Later, so that the file manager is not kept waiting by a question.
        QTimer.singleShot(0, self, lambda: self.document.open(path))

    def closeEvent(self, event: QCloseEvent) -> None:
        if self.document.saving or not self.document.may_drop():
            event.ignore()
            return
        preferences.store("geometry", self.saveGeometry())
        self.workspace.undo_stack.setClean()
        self.document.autosave.close()
        for task in self.findChildren(Task):
            task.abandon()

    def _show_shop(self) -> None:
        self._pages.setCurrentWidget(self.bench)
        self.bench.start_afresh()
        self.menus.set_shop_open(True)
        self.statusBar().clearMessage()
        self._name()

    def _follow_state(self, clean: bool) -> None:
        self.setWindowModified(not clean)

    def _name(self) -> None:
        path = self.document.path
        name = (path.name if path else self.workspace.project.name).replace("[*]", "[*][*]")
        if self.workspace.project.active:
            name += " · " + self.workspace.scenario.name.replace("[*]", "[*][*]")
        self.setWindowTitle(
            "Shop Planner[*]" if self._pages.currentWidget() is self.welcome else f"{name}[*] – Shop Planner"
        )
