"""What is wrong with the data. The list opens by itself for problems, and on request for notes."""

from PySide6.QtCore import QModelIndex, Qt, Signal
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QVBoxLayout, QWidget

from planner.gui import theme
from planner.gui.widgets import ListTable, button
from planner.gui.workspace import Workspace
from planner.shop.problems import Problem

_MOST_LISTED = 2000
_LINES = 4


class ProblemList(QWidget):
    chosen = Signal(object)  # a Problem to go to

    def __init__(self, workspace: Workspace, parent: QWidget) -> None:
        super().__init__(parent)
        self._workspace = workspace
        self.problems: list[Problem] = []
        self._wanted: bool | None = None  # the user's choice, where it differs from the usual
        self.table = ListTable()
        self.table.setAccessibleName(self.tr("Problems"))
        self.table.horizontalHeader().hide()
        self.table.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.table.viewport().setCursor(Qt.CursorShape.PointingHandCursor)
        self.table.clicked.connect(self._go)
        self.table.activated.connect(self._go)
        self.toggle = button("", self._toggle, "quiet")  # for the status bar
        self.next_action = QAction(self.tr("Go to the &next problem"), self, shortcut=QKeySequence("F8"))
        self.next_action.triggered.connect(self.go_to_next)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(12, 0, 12, 8)
        layout.addWidget(self.table)
        self.setFocusProxy(self.table)
        workspace.checked.connect(self._list)
        self.hide()

    def go_to_next(self) -> None:
        if self.problems:
            row = self.table.current_row()
            self.table.choose_row(0 if row is None else (row + 1) % len(self.problems))
            self.show()
            self._go(self.table.currentIndex())

    def _go(self, index: QModelIndex) -> None:
        self.chosen.emit(self.problems[index.row()])

    def _toggle(self) -> None:
        self._wanted = self.isHidden()
        self.setVisible(self._wanted)

    def start_afresh(self) -> None:
        self._wanted = None
        self._list()

    def _list(self) -> None:
        workspace = self._workspace
        # An empty shop is not wrong; it has only just been begun.
        begun = any(table.rows for table in workspace.data.tables)
        found = sorted(workspace.problems, key=lambda problem: not problem.blocks) if begun else []
        blocking = sum(problem.blocks for problem in found)
        if bool(blocking) != any(problem.blocks for problem in self.problems):
            self._wanted = None
        self.problems = found[:_MOST_LISTED]
        signs = {
            True: (self.tr("⚠ Problem"), 0, theme.colour("danger")),
            False: (self.tr("Note"), 1, theme.colour("muted")),
        }
        self.table.set_rows(["", "", ""], [(signs[p.blocks], p.place, p.cause) for p in self.problems])
        self.table.setFixedHeight(min(_LINES, len(found)) * self.table.verticalHeader().defaultSectionSize() + 2)
        text = self.tr("⚠ Problems: {0}").format(blocking) if blocking else self.tr("Notes: {0}").format(len(found))
        self.toggle.setText(text)
        self.toggle.setVisible(bool(found))
        self.next_action.setEnabled(bool(found))
        self.setVisible(bool(found) and (bool(blocking) if self._wanted is None else self._wanted))
