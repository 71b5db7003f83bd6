"""The import dialog: which sheet holds what, what its columns mean, and how the values come out."""

from collections.abc import Callable
from dataclasses import replace
from itertools import pairwise

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QHBoxLayout,
    QLabel,
    QSpinBox,
    QSplitter,
    QVBoxLayout,
    QWidget,
)

from planner.files.importing.choices import SETUP_MATRIX, ColumnChoice, SheetChoice
from planner.files.importing.guess_sheets import choose, unread
from planner.files.importing.headings import MEANINGS
from planner.files.importing.reading import Reading, read_sheets
from planner.files.importing.styles import Open
from planner.gui import messages
from planner.gui.importing.column_list import Choice, ColumnList
from planner.gui.importing.previews import Previews
from planner.gui.importing.questions import Questions
from planner.gui.tasks import Task
from planner.gui.widgets import label
from planner.gui.workspace import Workspace
from planner.shop.columns import JOBS, OPERATIONS, SETUPS, SKILLS
from planner.shop.problems import Refusal


class ImportDialog(QDialog):
    chosen = Signal(object)  # the Reading to take

    def __init__(self, workspace: Workspace, parent: QWidget | None, name: str, reading: Reading) -> None:
        super().__init__(parent)
        self._workspace, self._reading, self._choices = workspace, reading, list(reading.choices)
        self._task: Task | None = None
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle(self.tr("Import {0}").format(name))
        self.doubts, self.status = label(look="banner", wrap=True), label(look="muted", wrap=True)
        self.sheet, self.role, self.heading_row = Choice(), Choice(), QSpinBox()
        self.questions, self.columns, self.previews = Questions(), ColumnList(), Previews()
        self.buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.import_button = self.buttons.addButton(self.tr("&Import"), QDialogButtonBox.ButtonRole.AcceptRole)
        self._fill_boxes()
        self._lay_out()
        self._connect()
        in_doubt = [index for index, choice in enumerate(self._choices) if choice.doubts]
        orders = [index for index, choice in enumerate(self._choices) if choice.role == JOBS.name]
        self.sheet.setCurrentIndex((in_doubt or orders or [0])[0])
        self._show_sheet()
        self._show_reading()
        (*self.questions.buttons(), self.sheet)[0].setFocus()

    def done(self, result: int) -> None:
        if self._task:
            self._task.abandon()
        super().done(result)
        if result == QDialog.DialogCode.Accepted:
            self.chosen.emit(self._reading)

    def _fill_boxes(self) -> None:
        self.sheet.addItems([choice.name for choice in self._choices])
        roles: dict[str | None, str] = {
            None: self.tr("nothing to read"),
            **{role: role for role in (*MEANINGS, SKILLS)},
        }
        roles |= {SETUPS: self.tr("Setups, as a list"), SETUP_MATRIX: self.tr("Setups, as a matrix")}
        for role, text in roles.items():
            self.role.addItem(text, role)
        for box in (self.sheet, self.role):
            box.setMinimumWidth(100)  # a long name must not push the dialog off a small screen
        self.role.setMaxVisibleItems(len(roles))
        self.heading_row.setRange(0, 1_048_576)
        self.heading_row.setSpecialValueText(self.tr("none"))
        self.heading_row.setKeyboardTracking(False)

    def _lay_out(self) -> None:
        top = QHBoxLayout()
        fields = {
            self.tr("&Sheet"): self.sheet,
            self.tr("&holds"): self.role,
            self.tr("with headings in &row"): self.heading_row,
        }
        for text, widget in fields.items():
            caption = QLabel(text)
            caption.setBuddy(widget)
            top.addWidget(caption)
            top.addWidget(widget)
        top.addStretch()
        halves = QSplitter(Qt.Orientation.Vertical)
        halves.setChildrenCollapsible(False)
        halves.addWidget(self.columns)
        halves.addWidget(self.previews)
        halves.setSizes([300, 220])
        bottom = QHBoxLayout()
        bottom.addWidget(self.status, 1)
        bottom.addWidget(self.buttons)
        layout = QVBoxLayout(self)
        layout.setSpacing(8)
        layout.addWidget(self.doubts)
        layout.addWidget(self.questions)
        layout.addLayout(top)
        layout.addWidget(halves, 1)
        layout.addLayout(bottom)
        room = self.screen().availableSize()
        self.resize(min(1000, room.width() - 40), min(680, room.height() - 70))

    def _connect(self) -> None:
        self.sheet.activated.connect(self._turn_to_sheet)
        self.role.activated.connect(lambda: self._guess_again(self.role.currentData(), None))
        self.heading_row.valueChanged.connect(lambda row: self._guess_again(self.role.currentData(), row))
        self.columns.changed.connect(self._set_columns)
        self.questions.answered.connect(self._answer)
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)

    def _turn_to_sheet(self) -> None:
        self._show_sheet()
        self._show_previews()

    def _guess_again(self, role: str | None, heading_row: int | None) -> None:
        index, choices = self.sheet.currentIndex(), list(self._choices)
        for other, choice in enumerate(choices):
            if choice.role == role and role not in (SETUPS, SETUP_MATRIX):  # one sheet for each
                choices[other] = unread(choice.block.grid)
        has_routings = any(choice.role == OPERATIONS.name for choice in choices[:index] + choices[index + 1 :])

        def guess() -> list[SheetChoice]:
            choices[index] = choose(choices[index].block.grid, role, heading_row, has_routings)
            return choices

        self.columns.setEnabled(False)
        self._read(guess)

    def _set_columns(self, columns: tuple[ColumnChoice, ...]) -> None:
        index = self.sheet.currentIndex()
        old = self._choices[index].columns
        # The answers about dates and decimals are not the list's to change.
        columns = tuple(
            replace(before, meaning=now.meaning, unit=now.unit) for before, now in zip(old, columns, strict=True)
        )
        choice = self._choices[index]
        changed = [f"“{choice.block.headings[i]}”" for i, column in enumerate(columns) if column != old[i]]

        def still_true(texts: tuple[str, ...]) -> tuple[str, ...]:
            return tuple(text for text in texts if "“" in text and not any(heading in text for heading in changed))

        doubts, remarks = still_true(choice.doubts), still_true(choice.remarks)
        self._choices[index] = replace(choice, columns=columns, doubts=doubts, remarks=remarks, remembered=False)
        self._read(list(self._choices).copy)

    def _answer(self, asked: Open, answer: str) -> None:
        """It also goes for the other columns that have none yet."""
        for found in self._reading.two_ways:
            is_asked = (found.sheet, found.column) == (asked.sheet, asked.column)
            if found.topic == asked.topic and (is_asked or found.answer is None):
                columns = list(self._choices[found.sheet].columns)
                columns[found.column] = replace(columns[found.column], **{found.topic: answer})  # type: ignore[arg-type]
                self._choices[found.sheet] = replace(self._choices[found.sheet], columns=tuple(columns))
        self._read(list(self._choices).copy)

    def _read(self, choices: Callable[[], list[SheetChoice]]) -> None:
        if self._task:
            self._task.abandon()
        self.import_button.setEnabled(False)
        self._task = self._workspace.start(lambda _: read_sheets(choices()), self._take, self._refuse)

    def _take(self, reading: Reading) -> None:
        self._task, self._reading, self._choices = None, reading, list(reading.choices)
        if not self.columns.isEnabled():
            self._show_sheet()
        self._show_reading()

    def _refuse(self, refusal: Refusal) -> None:
        messages.show_refusal(self, self.tr("The sheet cannot be read this way"), refusal)
        self.columns.setEnabled(False)
        self._take(self._reading)

    def _show_sheet(self) -> None:
        choice = self._choices[self.sheet.currentIndex()]
        self.role.select(choice.role)
        with QSignalBlocker(self.heading_row):
            self.heading_row.setValue(choice.block.heading_row)
        self.heading_row.setEnabled(choice.role is not None)
        self.columns.show_sheet(choice, str(self._reading.data.setting("Time unit"))[:20])
        self.columns.setEnabled(True)

    def _show_reading(self) -> None:
        reading, several = self._reading, len(self._choices) > 1
        doubts = [f"{c.name}: {doubt}" if several else doubt for c in reading.choices for doubt in c.doubts]
        self.doubts.setText(
            "\n".join([*(doubt[:300] for doubt in doubts[:3]), self.tr("Check the choices below, then press Import.")])
        )
        self.doubts.setVisible(bool(doubts))
        self.questions.ask(reading)
        self._show_previews()
        jobs = len(reading.data.table(JOBS.name).rows)
        is_open = any(column.answer is None for column in reading.two_ways)
        if is_open:
            self.status.setText(self.tr("Answer the question at the top to go on."))
        elif not jobs:
            self.status.setText(self.tr("No jobs are read yet. Choose the sheet that holds Jobs."))
        else:
            self.status.setText(
                self.tr("Jobs: {0}. These choices are remembered for files with the same headings.").format(jobs)
            )
        self.import_button.setEnabled(bool(jobs) and not is_open)
        self.import_button.setDefault(True)

    def _show_previews(self) -> None:
        self.previews.show_sheet(self._reading, self._choices[self.sheet.currentIndex()])
        # From top to bottom, though many of these were made after the buttons.
        top = (*self.questions.buttons(), self.sheet, self.role, self.heading_row)
        bottom = (
            self.previews.tabBar(),
            *map(self.previews.widget, range(self.previews.count())),
            *self.buttons.buttons(),
        )
        for first, second in pairwise(filter(None, (*top, *self.columns.boxes(), *bottom))):
            self.setTabOrder(first, second)
