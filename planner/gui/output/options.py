"""The side of the print dialog on which the user chooses what to print."""

from datetime import datetime, time, timedelta

from PySide6.QtCore import QDate, Qt, Signal
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDateEdit,
    QDoubleSpinBox,
    QFormLayout,
    QGridLayout,
    QHBoxLayout,
    QLineEdit,
    QListWidget,
    QListWidgetItem,
    QVBoxLayout,
    QWidget,
)

from planner.gui.widgets import button, label
from planner.report.choice import WHOLE_PLAN, Choice
from planner.schedule.listing import lane_names
from planner.schedule.schedule import Schedule
from planner.shop.calendar import DAY, WEEK, Span
from planner.shop.tables import name_key

_CHOSEN = -1  # in place of a period's length in days


class Options(QWidget):
    changed = Signal()

    def __init__(self, schedule: Schedule, selected_jobs: tuple[str, ...], parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._shop, self._selected_jobs = schedule.shop, set(selected_jobs)
        self._end = max(1, int(schedule.end.max()))
        self.reports = {
            "chart": QCheckBox(self.tr("&Gantt chart")),
            "schedule": QCheckBox(self.tr("&Schedule")),
            "dispatch": QCheckBox(self.tr("&Dispatch lists")),
            "travellers": QCheckBox(self.tr("Job &travellers")),
            "late": QCheckBox(self.tr("&Late jobs")),
            "comparison": QCheckBox(self.tr("Co&mparison")),
        }
        grid = QGridLayout()
        for number, (name, box) in enumerate(self.reports.items()):
            box.setChecked(name in Choice().reports)
            box.toggled.connect(self._announce)
            grid.addWidget(box, *divmod(number, 2))

        self.form = QFormLayout()
        self._add_period()
        self._add_chart_options()
        self.rows = self._combo(
            self.tr("&Rows:"), {self.tr("Machines"): "machine", self.tr("Workers"): "worker", self.tr("Jobs"): "job"}
        )
        if not self._shop.workers:
            self.rows.removeItem(1)
        self.search = QLineEdit(self)
        self.search.setPlaceholderText(self.tr("Find a row"))
        self.search.setAccessibleName(self.tr("Find a row"))
        self.names = QListWidget(self)
        self.names.setUniformItemSizes(True)
        self.names.setAccessibleName(self.tr("Rows to print"))
        picking = QHBoxLayout()
        picking.addWidget(self.search, 1)
        self.all = button(self.tr("All"), lambda: self._tick_shown(True))
        self.none = button(self.tr("None"), lambda: self._tick_shown(False))
        picking.addWidget(self.all)
        picking.addWidget(self.none)

        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(label(self.tr("What to print"), "heading"))
        for part in (grid, self.form, picking):
            layout.addLayout(part)
        layout.addWidget(self.names, 1)

        self._list_rows()
        self.rows.currentIndexChanged.connect(self._list_rows)
        self.search.textChanged.connect(self._filter_rows)
        self.names.itemChanged.connect(self._announce)
        self._announce()

    def choice(self) -> Choice:
        ticked = frozenset(item.text() for item in self._items() if item.checkState() == Qt.CheckState.Checked)
        return Choice(
            reports=tuple(name for name, box in self.reports.items() if box.isChecked()),
            rows=self.rows.currentData(),
            only=None if len(ticked) == self.names.count() else ticked,
            period=self._period(),
            page_span=int(self.scale.currentData()) or None,
            colour_by=self.colours.currentData(),
        )

    def _combo(self, text: str, choices: dict[str, object]) -> QComboBox:
        combo = QComboBox(self)
        for title, value in choices.items():
            combo.addItem(title, value)
        combo.currentIndexChanged.connect(self._announce)
        self.form.addRow(text, combo)
        return combo

    def _add_period(self) -> None:
        shop = self._shop
        days = {self.tr("First day"): 1, self.tr("First 7 days"): 7, self.tr("First 14 days"): 14} if shop.start else {}
        self.period = self._combo(
            self.tr("P&eriod:"), {self.tr("Whole plan"): 0, **days, self.tr("From … to …"): _CHOSEN}
        )
        self._limits = QHBoxLayout()
        self.limits: list[QDateEdit | QDoubleSpinBox] = []
        for moment, name in ((shop.now, self.tr("From")), (self._end, self.tr("To"))):
            cell, editor = shop.cell(moment), QDateEdit(self) if shop.start else QDoubleSpinBox(self)
            if isinstance(editor, QDateEdit) and isinstance(cell, datetime):
                editor.setCalendarPopup(True)
                editor.setDisplayFormat(self.tr("d MMM yyyy"))
                editor.setDate(QDate(cell.year, cell.month, cell.day))
                editor.dateChanged.connect(self._announce)
            elif isinstance(editor, QDoubleSpinBox) and isinstance(cell, float):
                editor.setRange(0, self._end / shop.unit + 1)
                editor.setValue(cell)
                editor.valueChanged.connect(self._announce)
            editor.setAccessibleName(name)
            self.limits.append(editor)
            self._limits.addWidget(editor)
        self.form.addRow("", self._limits)

    def _add_chart_options(self) -> None:
        if self._shop.start:
            spans = {
                self.tr("A day a page"): DAY,
                self.tr("A week a page"): WEEK,
                self.tr("Two weeks a page"): 2 * WEEK,
            }
        else:
            spans = {self.tr("{0} pages wide").format(count): -(-self._end // count) for count in (2, 4, 8)}
        scales = {self.tr("Keep labels readable"): 0, self.tr("One page wide"): WHOLE_PLAN[1], **spans}
        self.scale = self._combo(self.tr("C&hart scale:"), {title: float(span) for title, span in scales.items()})
        by = {self.tr("Job"): "job", self.tr("Family"): "family", self.tr("Lateness"): "lateness"}
        self.colours = self._combo(self.tr("Colour &by:"), {**by})

    def _period(self) -> Span:
        shop, days = self._shop, self.period.currentData()
        if days == _CHOSEN:
            start, end = (self._limit(editor, after) for after, editor in enumerate(self.limits))
            return start, max(start + 1, end)
        now = shop.cell(shop.now)
        if days and isinstance(now, datetime):
            return shop.now, shop.moment(datetime.combine(now, time()) + timedelta(days=days))
        return WHOLE_PLAN

    def _limit(self, editor: QDateEdit | QDoubleSpinBox, days_after: int) -> int:
        if isinstance(editor, QDoubleSpinBox):
            return self._shop.moment(editor.value())
        day = editor.date()
        return self._shop.moment(datetime(day.year(), day.month(), day.day())) + days_after * DAY

    def _items(self) -> list[QListWidgetItem]:
        return [self.names.item(row) for row in range(self.names.count())]

    def _list_rows(self) -> None:
        """Jobs that are selected in the window start as the only ones ticked."""
        by, shop = self.rows.currentData(), self._shop
        also = {
            "machine": [m.centre or "" for m in shop.machines],
            "job": [f"{j.item} {j.customer}" for j in shop.jobs],
        }
        self.names.clear()
        for number, name in enumerate(lane_names(shop, by)):
            item = QListWidgetItem(name)
            item.setData(Qt.ItemDataRole.UserRole, name_key(f"{name} {also[by][number] if by in also else ''}"))
            ticked = by != "job" or not self._selected_jobs or name in self._selected_jobs
            item.setCheckState(Qt.CheckState.Checked if ticked else Qt.CheckState.Unchecked)
            self.names.addItem(item)
        self.search.clear()
        self._announce()

    def _filter_rows(self, text: str) -> None:
        self.all.setText(self.tr("Only these") if text else self.tr("All"))
        for item in self._items():
            item.setHidden(name_key(text) not in item.data(Qt.ItemDataRole.UserRole))

    def _tick_shown(self, ticked: bool) -> None:
        self.names.blockSignals(True)
        for item in self._items():
            item.setCheckState(Qt.CheckState.Checked if ticked and not item.isHidden() else Qt.CheckState.Unchecked)
        self.names.blockSignals(False)
        self._announce()

    def _announce(self, *_: object) -> None:
        self.form.setRowVisible(self._limits, self.period.currentData() == _CHOSEN)
        for chart_option in (self.scale, self.colours):
            chart_option.setEnabled(self.reports["chart"].isChecked())
        self.changed.emit()
