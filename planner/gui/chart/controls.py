"""The line of choices above the chart: rows, colours, filter, search and zoom."""

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QCheckBox, QComboBox, QHBoxLayout, QLineEdit, QToolButton, QWidget

from planner.gui import preferences
from planner.gui.chart.bars import Look, on_shifts
from planner.schedule.schedule import Schedule
from planner.shop.calendar import WEEK
from planner.shop.model import Shop

_ALL, _LATE = ";all", ";late"  # no work centre can have these names
_CLOSED_TIME = "chart/closed-time"


def hides_closed_time(plan: Schedule) -> bool:
    """Until the user has chosen, a long plan hides its nights to make room."""
    return preferences.text(_CLOSED_TIME, "hidden" if plan.end.max() > WEEK else "shown") == "hidden"


class Controls(QWidget):
    changed = Signal()

    def __init__(self, zoom_actions: list[QAction]) -> None:
        super().__init__()
        self.rows, self.colours, self.filter = QComboBox(), QComboBox(), QComboBox()
        self.colours.addItem(self.tr("Colour by job"), "job")
        self.colours.addItem(self.tr("Colour by family"), "family")
        self.colours.addItem(self.tr("Colour by lateness"), "lateness")
        self.hide_closed = QCheckBox(self.tr("Hide closed time"))
        self.hide_closed.setToolTip(
            self.tr("Leave out nights, weekends and breaks. Where a few machines run on, they are only narrowed.")
        )
        self.hide_closed.toggled.connect(self.changed)
        self.hide_closed.clicked.connect(lambda on: preferences.store(_CLOSED_TIME, "hidden" if on else "shown"))
        self.search = QLineEdit()
        self.search.setPlaceholderText(self.tr("Find job, item or customer"))
        self.search.setAccessibleName(self.search.placeholderText())
        self.search.setClearButtonEnabled(True)
        self.search.setMaximumWidth(240)
        self.search.setMinimumWidth(70)
        line = QHBoxLayout(self)
        line.setContentsMargins(12, 4, 8, 6)
        names = self.tr("Rows"), self.tr("Colours"), self.tr("Filter")
        for box, name in zip((self.rows, self.colours, self.filter), names, strict=True):
            box.setAccessibleName(name)
            box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
            box.setMinimumWidth(90)
            box.setMaximumWidth(190)
            box.currentIndexChanged.connect(self.changed)
            line.addWidget(box)
        line.addWidget(self.hide_closed)
        line.addStretch()
        line.addWidget(self.search, 3)
        for action in zoom_actions:
            button = QToolButton()
            button.setDefaultAction(action)
            button.setAutoRaise(True)
            line.addWidget(button)

    @property
    def look(self) -> Look:
        chosen = self.filter.currentData()
        centre = None if chosen in (_ALL, _LATE) else chosen
        return Look(
            self.rows.currentData(), self.colours.currentData(), self.hide_closed.isChecked(), chosen == _LATE, centre
        )

    def suit(self, plan: Schedule) -> None:
        """For a shop's first plan."""
        with QSignalBlocker(self):
            self.hide_closed.setChecked(hides_closed_time(plan))

    def offer(self, shop: Shop) -> None:
        """Offer the choices that this shop has a use for."""
        rows = {"machine": self.tr("By machine"), "worker": self.tr("By worker"), "job": self.tr("By job")}
        if not shop.workers:
            del rows["worker"]
        centres = {machine.centre: machine.centre for machine in shop.machines if machine.centre}
        _fill(self.rows, rows)
        _fill(self.filter, {_ALL: self.tr("All work"), _LATE: self.tr("Late jobs only"), **centres})
        self.hide_closed.setVisible(bool(on_shifts(shop.machines) or on_shifts(shop.workers)))


def _fill(box: QComboBox, choices: dict[str, str]) -> None:
    if list(choices) != [box.itemData(i) for i in range(box.count())]:
        chosen = box.currentData()
        with QSignalBlocker(box):
            box.clear()
            for key, text in choices.items():
                box.addItem(text, key)
            box.setCurrentIndex(max(0, box.findData(chosen)))
