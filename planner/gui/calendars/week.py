"""The editor of working weeks. It writes the Shifts table, and follows it."""

from functools import partial

from PySide6.QtCore import QTime
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QInputDialog, QTimeEdit, QVBoxLayout, QWidget

from planner.gui import messages
from planner.gui.calendars.grid import WeekGrid, day_name
from planner.gui.insight.lazy import LazyPane
from planner.gui.widgets import button, label
from planner.gui.workspace import Workspace
from planner.shop import week as weeks
from planner.shop.columns import ROUND_THE_CLOCK
from planner.shop.tables import name_key

_DAY_CHOICES = (range(5), range(6), range(7), range(5, 7), *(range(day, day + 1) for day in range(7)))
_USERS_NAMED = 6


class WeekEditor(LazyPane):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace, workspace.data_changed)
        self.calendars, self.grid, self.days = QComboBox(), WeekGrid(), QComboBox()
        self.calendars.setAccessibleName(self.tr("Calendar"))
        self.calendars.setPlaceholderText(self.tr("No shifts yet"))
        self.days.setAccessibleName(self.tr("Days"))
        self.days.addItems(["–".join(dict.fromkeys(map(day_name, (days[0], days[-1])))) for days in _DAY_CHOICES])
        self.start, self.end = QTimeEdit(QTime(22, 0)), QTimeEdit(QTime(6, 0))
        self.start.setAccessibleName(self.tr("From"))
        self.end.setAccessibleName(self.tr("To"))
        self.new_button = button(self.tr("New…"), self._new)
        self.delete_button = button(self.tr("Delete"), self._delete)
        self.add_button = button(self.tr("Add shift"), self._add_shift)
        self.presets = [
            button(text, partial(self._set_week, week))
            for text, week in (
                (self.tr("One shift"), weeks.ONE_SHIFT),
                (self.tr("Two shifts"), weeks.TWO_SHIFTS),
                (self.tr("Three shifts"), weeks.THREE_SHIFTS),
                (self.tr("24/7"), weeks.ALWAYS),
            )
        ]
        self.used_by, mark = label(look="muted", wrap=True), label()
        hint = self.tr(
            "Drag over free time to work then, or over a shift to close it. With the keyboard, Shift and the arrows "
            "mark a block and Space switches it. A shift that runs past midnight belongs to the day it starts."
        )
        layout = QVBoxLayout(self)
        layout.addLayout(_row(label(self.tr("Calendar")), self.calendars, self.new_button, self.delete_button))
        layout.addWidget(self.used_by)
        layout.addLayout(_row(*self.presets))
        layout.addWidget(self.grid)
        layout.addLayout(_row(self.days, self.start, label("–"), self.end, self.add_button, mark))
        layout.addWidget(label(hint, "muted", wrap=True))
        layout.addStretch()
        self.calendars.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.calendars.activated.connect(self.refresh)
        self.grid.edited.connect(self._set_week)
        self.grid.marked.connect(mark.setText)

    def refresh(self) -> None:
        data, chosen = self.workspace.data, self.calendars.currentText()
        names = weeks.calendar_names(data)
        self.calendars.clear()
        self.calendars.addItems(names)
        self.calendars.setCurrentIndex(names.index(chosen) if chosen in names else 0)
        self.delete_button.setEnabled(bool(names))
        self.grid.set_week(weeks.week_of(data, self.calendars.currentText()))
        self.used_by.setText(self._who_uses_it())

    def _who_uses_it(self) -> str:
        if not self.calendars.count():
            return self.tr("Everything runs round the clock. Choose a pattern below, or draw the working week.")
        if self.calendars.currentIndex() == 0:
            return self.tr("Used by every machine and worker that names no other calendar.")
        users = weeks.users(self.workspace.data, self.calendars.currentText())
        if not users:
            return self.tr("Nobody uses it yet. Choose it in the Calendar column under Machines or Workers.")
        named = ", ".join(users[:_USERS_NAMED])
        if len(users) > _USERS_NAMED:
            return self.tr("Used by {0} and {1} more.").format(named, len(users) - _USERS_NAMED)
        return self.tr("Used by {0}.").format(named)

    def _set_week(self, week: weeks.Week) -> None:
        if not week and self.grid.week:
            cause = self.tr("A calendar needs a shift. Add the new hours first, or delete the calendar.")
            messages.inform(self, self.tr("The last shift stays"), cause)
        elif week != self.grid.week:
            name = self.calendars.currentText() or self.tr("Standard")
            self.workspace.edit(self.tr("Change shifts"), weeks.with_week(self.workspace.data, name, week))

    def _add_shift(self) -> None:
        start, end = (edit.time().msecsSinceStartOfDay() // 1000 for edit in (self.start, self.end))
        shifts = weeks.shifts_on(_DAY_CHOICES[self.days.currentIndex()], start, end)
        self._set_week(tuple(sorted(weeks.closed(self.grid.week, shifts) + shifts)))

    def _new(self) -> None:
        dialog = QInputDialog(self)
        dialog.setWindowTitle(self.tr("New calendar"))
        dialog.setLabelText(self.tr("Name, such as Nights or Part time:"))
        dialog.textValueSelected.connect(self._create)
        dialog.finished.connect(dialog.deleteLater)
        dialog.open()

    def _create(self, typed: str) -> None:
        data, name = self.workspace.data, " ".join(typed.split())
        if name_key(name) in map(name_key, ("", ROUND_THE_CLOCK, *weeks.calendar_names(data))):
            messages.warn(self, self.tr("No calendar was added"), self.tr("It needs a name that no other has."))
            return
        self.workspace.edit(self.tr("New calendar"), weeks.with_week(data, name, weeks.ONE_SHIFT))
        self.calendars.setCurrentText(name)
        self.refresh()

    def _delete(self) -> None:
        data, name = self.workspace.data, self.calendars.currentText()
        if users := weeks.users(data, name):
            others = [other for other in weeks.calendar_names(data) if other != name] or [ROUND_THE_CLOCK]
            text = self.tr("Its machines and workers ({0}) will work by “{1}” instead.").format(len(users), others[0])
            if messages.ask(self, self.tr("Delete “{0}”?").format(name), text, [self.tr("Delete")]) is None:
                return
        self.workspace.edit(self.tr("Delete calendar"), weeks.without_calendar(data, name))


def _row(*widgets: QWidget) -> QHBoxLayout:
    row = QHBoxLayout()
    for widget in widgets:
        row.addWidget(widget)
    row.addStretch()
    return row
