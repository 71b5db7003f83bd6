"""The preview of Update orders: what is new, changed and gone."""

from collections import Counter
from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QHBoxLayout, QLabel, QVBoxLayout, QWidget

from planner.files.order_update import Change, OrderUpdate
from planner.gui import theme
from planner.gui.importing.column_list import Choice
from planner.gui.importing.wording import shown
from planner.gui.tasks import Task
from planner.gui.widgets import ListTable, label
from planner.gui.workspace import Workspace
from planner.shop.build import validate
from planner.shop.columns import JOBS
from planner.shop.problems import Problem
from planner.shop.tables import Cell, ShopData

_COLOURS = {"new": "good", "changed": "warning", "gone": "danger"}
_DESCRIBED = 2000  # beyond that many changes, nobody reads the details


class UpdateDialog(QDialog):
    def __init__(
        self, workspace: Workspace, parent: QWidget | None, name: str, update: OrderUpdate, notes: Sequence[Problem]
    ) -> None:
        super().__init__(parent)
        self._workspace, self._update, self._notes = workspace, update, notes
        self._merged: ShopData | None = None
        self._task: Task | None = None
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle(self.tr("Update orders from {0}").format(name))
        counts = Counter(change.kind for change in update.changes)
        summary = self.tr("{0} new, {1} changed, {2} gone, {3} as before")
        self.summary = label(
            summary.format(counts["new"], counts["changed"], counts["gone"], update.unchanged), "heading"
        )
        self.warning, self.table, self.gone = label(look="banner", wrap=True), ListTable(), Choice()
        self.gone.addItem(self.tr("Remove them, except those under way"), "begun")
        self.gone.addItem(self.tr("Remove them all"), "none")
        self.gone.addItem(self.tr("Keep them"), "all")
        self.gone.setEnabled(bool(counts["gone"]))
        self.gone.activated.connect(self._merge)
        self.buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.update_button = self.buttons.addButton(self.tr("&Update orders"), QDialogButtonBox.ButtonRole.AcceptRole)
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)
        self._lay_out()
        self._merge()

    def done(self, result: int) -> None:
        if self._task:
            self._task.abandon()
        super().done(result)
        if result == QDialog.DialogCode.Accepted and self._merged:
            self._workspace.edit(self.tr("Update orders"), self._merged)
            self._workspace.said.emit(self.tr("Orders updated: {0}.").format(self.summary.text()))

    def _lay_out(self) -> None:
        caption = QLabel(self.tr("Orders that are &gone from the file:"))
        caption.setBuddy(self.gone)
        bottom = QHBoxLayout()
        for widget in (caption, self.gone):
            bottom.addWidget(widget)
        bottom.addWidget(self.buttons, 1)
        if self._update.changes:
            advice = self.tr("Machines, skills, pins, progress and the columns that the file lacks stay as they are.")
        else:
            advice = self.tr("The file has the same orders as the plan. There is nothing to update.")
        layout = QVBoxLayout(self)
        for part in (self.summary, label(advice, "muted", wrap=True), self.table, self.warning):
            layout.addWidget(part)
        layout.addLayout(bottom)
        self.warning.hide()
        room = self.screen().availableSize()
        self.resize(min(900, room.width() - 40), min(560, room.height() - 70))

    def _merge(self) -> None:
        kept = self.gone.currentData()
        keep = {
            c.name
            for c in self._update.changes
            if c.kind == "gone" and (kept == "all" or (kept == "begun" and c.begun))
        }

        def merge(_: Task) -> tuple[ShopData, tuple[Problem, ...]]:
            data = self._update.applied(keep)
            return data, validate(data)[1]

        if self._task:
            self._task.abandon()
        self.update_button.setEnabled(False)
        self._task = self._workspace.start(merge, lambda found: self._show(found[0], found[1], keep))

    def _show(self, data: ShopData, problems: tuple[Problem, ...], keep: set[str]) -> None:
        self._task, self._merged = None, data
        titles = {"new": self.tr("New"), "changed": self.tr("Changed"), "gone": self.tr("Gone")}
        colours = {kind: theme.colour(name) for kind, name in _COLOURS.items()}
        changes = sorted(self._update.changes, key=lambda change: list(titles).index(change.kind))
        rows = [
            [
                (titles[c.kind], c.kind, colours[c.kind]),
                c.name,
                self._details(c, data, keep) if index < _DESCRIBED or c.kind == "gone" else "",
            ]
            for index, c in enumerate(changes)
        ]
        self.table.set_rows([self.tr("Change"), self.tr("Order"), self.tr("Details")], rows)
        lines = [str(note)[:250] for note in self._notes[:3]]
        if blocking := [problem for problem in problems if problem.blocks]:
            text = self.tr("Problems to mend after the update: {0}. The first: {1}")
            lines.insert(0, text.format(len(blocking), blocking[0].cause[:250]))
        self.warning.setText("\n".join(lines))
        self.warning.setVisible(bool(lines))
        self.update_button.setEnabled(data != self._workspace.data)
        self.update_button.setDefault(True)

    def _details(self, change: Change, data: ShopData, keep: set[str]) -> str:
        if change.is_item:
            return self.tr("The routing of this item")
        if change.kind == "gone" and change.name in keep:
            return self.tr("Kept: it is under way") if change.begun else self.tr("Kept")
        if change.kind == "gone":
            if change.begun:
                return self.tr("Removed, with its progress")
            return self.tr("Removed, with its pin") if change.pinned else self.tr("Removed")
        table = data.table(JOBS.name)

        def text(cell: Cell, heading: str) -> str:
            return shown(cell, data, table, heading)[:40] or self.tr("blank")

        cells = sorted(change.cells, key=lambda cell: JOBS.column(cell[0]) is None)[:8]
        if change.kind == "new":
            return "  ·  ".join(f"{heading}: {text(new, heading)}" for heading, _, new in cells)
        parts = [f"{heading}: {text(old, heading)} → {text(new, heading)}" for heading, old, new in cells]
        return "  ·  ".join([*parts, *[self.tr("Its operations differ")] * change.steps])
