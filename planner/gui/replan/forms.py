"""What the dialogs of replanning share: the frame, and fields for moments."""

from collections.abc import Callable
from datetime import datetime
from typing import NamedTuple

from PySide6.QtCore import QDate, QDateTime, QLocale, Qt, QTime, QTimeZone, Signal
from PySide6.QtWidgets import (
    QDateTimeEdit,
    QDialog,
    QDialogButtonBox,
    QDoubleSpinBox,
    QFormLayout,
    QHBoxLayout,
    QVBoxLayout,
    QWidget,
)

from planner.gui.widgets import NumberField, label, scrolling
from planner.gui.workspace import Workspace
from planner.report import formats
from planner.schedule.schedule import Schedule
from planner.shop.limits import MAX_SECONDS
from planner.shop.model import Shop
from planner.shop.problems import Refusal
from planner.shop.tables import ShopData

_TITLE_BAR = 30  # pixels


class Trial(NamedTuple):
    """What a dialog works on in place of the open scenario, and who takes its change with a few words that name it."""

    shop: Shop
    plan: Schedule | None
    keep: Callable[[str, ShopData | Schedule], None]


class Form(QDialog):
    """A dialog whose `apply` makes the change, or raises a Refusal, which is shown while the dialog stays open."""

    def __init__(
        self, workspace: Workspace, parent: QWidget, title: str, intro: str, trial: Trial | None = None
    ) -> None:
        super().__init__(parent)
        if trial is None:
            assert workspace.shop is not None
            trial = Trial(workspace.shop, workspace.plan, self._keep_here)
        self.workspace = workspace
        self.shop, self.plan, self.keep = trial
        self.setWindowTitle(title)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setMinimumWidth(32 * self.fontMetrics().height())
        self.form, self.body, self.error = QFormLayout(), QVBoxLayout(self), label(look="danger", wrap=True)
        self.buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
        self.ok = self.buttons.button(QDialogButtonBox.StandardButton.Ok)
        self.ok.setProperty("look", "primary")
        self.body.setSpacing(10)
        self.body.addWidget(label(intro, "muted", wrap=True))
        self.body.addLayout(self.form)
        self.body.addWidget(self.error)
        self.body.addStretch()
        self.body.addWidget(self.buttons)
        self.buttons.accepted.connect(self._try)
        self.buttons.rejected.connect(self.reject)
        workspace.data_changed.connect(self.reject)  # what it shows would be of other data

    def apply(self) -> None:
        raise NotImplementedError

    def open(self) -> None:
        focus, room = self.focusWidget(), self.screen().availableSize().height() - _TITLE_BAR
        if self.minimumSizeHint().height() > room:
            self._scroll_within(room)
        if focus:
            focus.setFocus()
        else:
            fields = (child for child in self.findChildren(QWidget) if not self.buttons.isAncestorOf(child))
            next(field for field in fields if field.focusPolicy() & Qt.FocusPolicy.TabFocus).setFocus()
        super().open()

    def _scroll_within(self, height: int) -> None:
        """On a low screen the fields scroll, and the buttons stay in sight."""
        width, fields = self.sizeHint().width(), QWidget()
        fields.setLayout(self.body)
        self.body.setContentsMargins(0, 0, 6, 0)
        outer = QVBoxLayout(self)
        for part in (scrolling(fields), self.error, self.buttons):
            outer.addWidget(part)
        self.resize(max(self.width(), width), height)

    def _try(self) -> None:
        try:
            self.apply()
        except Refusal as refusal:
            self.error.setText(str(refusal))
        else:
            self.accept()

    def _keep_here(self, text: str, made: ShopData | Schedule) -> None:
        if isinstance(made, Schedule):
            self.workspace.adjust(text, made)
        else:
            self.workspace.edit(text, made)
        self.workspace.said.emit(text)


class MomentField(QWidget):
    """A date and time, or a number in a shop without dates."""

    changed = Signal()

    def __init__(self, shop: Shop, moment: int, earliest: int = 0) -> None:
        super().__init__()
        self._shop = shop
        self._set = moment, ""
        self.edit: QDateTimeEdit | QDoubleSpinBox
        if shop.start is None:
            self.edit = NumberField(decimals=2, suffix=" " + formats.unit(shop))
            self.edit.setRange(earliest / shop.unit, max(MAX_SECONDS, moment) / shop.unit)
            self.edit.valueChanged.connect(self.changed)
        else:
            self.edit = QDateTimeEdit(calendarPopup=True)
            self.edit.setTimeZone(QTimeZone.utc())  # the shop's wall clock knows no clock change
            self.edit.setDateTimeRange(self._in_qt(earliest), self._in_qt(MAX_SECONDS))
            self.show_time(True)
            self.edit.dateTimeChanged.connect(self.changed)
        self.setFocusProxy(self.edit)
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.addWidget(self.edit)
        self.set_moment(moment)

    def show_time(self, shown: bool) -> None:
        if isinstance(self.edit, QDateTimeEdit):
            date, clock = (get(QLocale.FormatType.ShortFormat) for get in (QLocale().dateFormat, QLocale().timeFormat))
            date = "ddd " + (date if "yyyy" in date else date.replace("yy", "yyyy"))
            if QLocale().name() == "C":  # its own pattern shows as "20 03 2027"
                date = "ddd yyyy-MM-dd"
            moment, limits = self.moment(), (self.edit.minimumDateTime(), self.edit.maximumDateTime())
            self.edit.setDisplayFormat(f"{date}  {clock.replace(':ss', '')}" if shown else date)
            self.edit.setDateTimeRange(*limits)  # a format without a time resets both
            self.set_moment(moment)

    def set_moment(self, moment: int) -> None:
        if isinstance(self.edit, QDateTimeEdit):
            self.edit.setDateTime(self._in_qt(moment))
        else:
            self.edit.setValue(moment / self._shop.unit)
        self._set = moment, self.edit.text()
        self.changed.emit()

    def moment(self) -> int:
        """What was set stays exact to the second, unless the user has changed it."""
        if self.edit.text() == self._set[1]:
            return self._set[0]
        if isinstance(self.edit, QDoubleSpinBox):
            return self._shop.moment(self.edit.value())
        day, clock = self.edit.date(), self.edit.time()
        return self._shop.moment(datetime(day.year(), day.month(), day.day(), clock.hour(), clock.minute()))

    def _in_qt(self, moment: int) -> QDateTime:
        at = self._shop.cell(moment)
        assert isinstance(at, datetime)
        return QDateTime(QDate(at.year, at.month, at.day), QTime(at.hour, at.minute), QTimeZone.utc())


def present(shop: Shop, plan: Schedule | None) -> int:
    """The clock's time if it falls within the plan, else Replan from."""
    if shop.start is None or plan is None:
        return shop.now
    now = shop.moment(datetime.now().replace(second=0, microsecond=0))
    return now if shop.now < now < plan.end.max() else shop.now
