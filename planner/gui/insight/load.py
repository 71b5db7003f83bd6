"""The heat map of load: hours of work and setup against hours on shift."""

import math
from datetime import datetime
from typing import Any

import numpy as np
from PySide6.QtCore import QAbstractTableModel, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QPainter
from PySide6.QtWidgets import (
    QComboBox,
    QHBoxLayout,
    QStackedLayout,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableView,
    QVBoxLayout,
    QWidget,
)

from planner.gui import theme
from planner.gui.insight.lazy import LazyPane
from planner.gui.widgets import ROOT, EmptyHint, Index, Role, label, tooltip
from planner.gui.workspace import Workspace
from planner.report import formats
from planner.schedule.colours import text_on
from planner.schedule.load import Load, load
from planner.schedule.schedule import Schedule
from planner.shop.calendar import DAY, WEEK
from planner.shop.model import Shop

_MOST_PERIODS = 1500
_FULL = "#F2913D", "#A84A08"  # the colour of 100%, light and dark; less load fades to the background


class LoadPane(LazyPane):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace, workspace.plan_changed)
        self.by, self.period, self.table = QComboBox(), QComboBox(), QTableView()
        self.model = _LoadModel(self)
        self.headline, self.detail = label(wrap=True), label(look="muted", wrap=True)
        self.hint = EmptyHint(self.tr("No plan yet"), self.tr("Press Optimise to see how busy everyone is."))
        self.table.setModel(self.model)
        self.table.setItemDelegate(_HeatCell(self))
        self.table.setTabKeyNavigation(False)
        self.table.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.table.setAccessibleName(self.tr("Load"))
        self.table.verticalHeader().setDefaultSectionSize(2 * self.fontMetrics().height() + 4)
        self.table.horizontalHeader().setDefaultSectionSize(self.fontMetrics().horizontalAdvance("88.8 + 8.8 of 88.8"))
        self.table.selectionModel().currentChanged.connect(lambda index: self.detail.setText(self.model.words(index)))
        top, page = QHBoxLayout(), QWidget()
        for box, name in ((self.by, self.tr("Load of")), (self.period, self.tr("by"))):
            box.setAccessibleName(name)
            box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
            box.activated.connect(self.invalidate)
            top.addWidget(label(name))
            top.addWidget(box)
        top.addSpacing(12)
        top.addWidget(self.headline, 1)
        layout = QVBoxLayout(page)
        layout.addLayout(top)
        layout.addWidget(self.table, 1)
        layout.addWidget(self.detail)
        self._pages = QStackedLayout(self)
        self._pages.addWidget(self.hint)
        self._pages.addWidget(page)

    def refresh(self) -> None:
        shown = self.workspace.shown
        self._pages.setCurrentIndex(shown is not None)
        if shown is None:
            return
        plan, shop = shown.schedule, shown.schedule.shop
        holders = {"machine": self.tr("Machines")}
        if any(machine.centre for machine in shop.machines):
            holders["centre"] = self.tr("Work centres")
        if shop.workers:
            holders["worker"] = self.tr("Workers")
        by, period = _offer(self.by, holders), _offer(self.period, self._periods(plan))
        self.compute(lambda: load(plan, by, period), lambda found: self._show(shop, found, period))

    def _periods(self, plan: Schedule) -> dict[int, str]:
        """A shop without dates may be done in minutes, so it also gets a round period that suits its length."""
        shop = plan.shop
        length = max(1, int(plan.end.max()) - shop.now)
        periods = {DAY: self.tr("Day"), WEEK: self.tr("Week")}
        if shop.start is None:
            power = 10.0 ** math.floor(math.log10(length / shop.unit / 10))
            size = next(step * power for step in (1, 2, 5, 10, 20) if step * power * shop.unit * 10 >= length)
            periods = {p: formats.amount(shop, p) for p in (max(1, round(size * shop.unit)), DAY, WEEK)}
        fitting = {period: name for period, name in periods.items() if length <= period * _MOST_PERIODS}
        return fitting or {52 * WEEK: self.tr("Year")}

    def _show(self, shop: Shop, found: Load, period: int) -> None:
        self.model.fill(shop, found, period)
        self.table.resizeColumnToContents(0)
        self.table.setColumnWidth(0, max(self.table.columnWidth(0) + 12, self.table.columnWidth(1)))
        work, setup, on_shift = self.model.figures[:, 0, 0].tolist()
        busiest = self.tr("The bottleneck is {0}, busy for {1} of the time on shift.")
        self.headline.setText(
            busiest.format(found.names[0], formats.percent((work + setup) / on_shift))
            if work + setup and on_shift
            else self.tr("There is no work left to do.")
        )
        key = self.tr("Each cell: work + setup of the time on shift ({0}), from {1} on. The busiest come first.")
        self.detail.setText(key.format(self.model.unit_name, formats.moment(shop, shop.now)))


def _offer(box: QComboBox, choices: dict[Any, str]) -> Any:
    """Fill the box, keeping its choice if that is still on offer. Returns the choice."""
    chosen = box.currentData()
    box.clear()
    for value, text in choices.items():
        box.addItem(text, value)
    box.setCurrentIndex(list(choices).index(chosen) if chosen in choices else 0)
    return box.currentData()


class _LoadModel(QAbstractTableModel):
    """The first column is the whole plan. Periods in which nobody works are left out."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.figures = np.zeros((3, 0, 0), np.int64)  # work, setup and time on shift, by row and column
        self.unit_name, self._unit = "", 1
        self._names: tuple[str, ...] = ()
        self._periods: list[str] = []

    def fill(self, shop: Shop, found: Load, period: int) -> None:
        self.beginResetModel()
        open_periods = np.flatnonzero(found.on_shift.any(axis=0))
        whole = np.stack([found.work.sum(axis=1), found.setup.sum(axis=1), found.in_all])
        each = np.stack([found.work, found.setup, found.on_shift])[:, :, open_periods]
        self.figures, self._names = np.dstack([whole, each]), found.names
        self._unit, self.unit_name = (3600, self.tr("h")) if shop.start else (shop.unit, formats.unit(shop))
        ends = found.edges[open_periods + 1].tolist()
        self._periods = [self.tr("Whole plan"), *(self._period_name(shop, end - period, end) for end in ends)]
        self.endResetModel()

    def _period_name(self, shop: Shop, start: int, end: int) -> str:
        first = shop.cell(start)
        if not isinstance(first, datetime):
            return f"{formats.number(first)}–{formats.amount(shop, end)}"
        if end - start == DAY:
            return formats.day(first, year=start > 300 * DAY)
        return self.tr("From {0}").format(formats.day(first, year=start > 300 * DAY, weekday=False))

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self._names)

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self._periods)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        titles = self._periods if orientation == Qt.Orientation.Horizontal else self._names
        return titles[section] if role == Role.DisplayRole and section < len(titles) else None

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if role in (Role.ToolTipRole, Role.AccessibleTextRole):
            return tooltip(self.words(index)) if role == Role.ToolTipRole else self.words(index)
        if role not in (Role.DisplayRole, Role.UserRole):
            return None
        work, setup, on_shift = self.figures[:, index.row(), index.column()].tolist()
        share = (work + setup) / on_shift if on_shift else None
        if role == Role.UserRole:
            return share
        if share is None:
            return self.tr("closed")
        busy = f"{self._hours(work)} + {self._hours(setup)}" if setup else self._hours(work)
        return formats.percent(share) + "\n" + self.tr("{0} of {1}").format(busy, self._hours(on_shift))

    def words(self, index: Index) -> str:
        if not index.isValid():
            return ""
        work, setup, on_shift = self.figures[:, index.row(), index.column()].tolist()
        times = (work, setup, max(0, on_shift - work - setup), on_shift)
        amounts = (f"{formats.number(seconds / self._unit)} {self.unit_name}" for seconds in times)
        text = self.tr("{0}, {1}: work {2}, setup {3}, free {4}, on shift {5}.")
        return text.format(self._names[index.row()], self._periods[index.column()], *amounts)

    def _hours(self, seconds: int) -> str:
        return formats.number(seconds / self._unit, 1 if seconds < 100 * self._unit else 0)


class _HeatCell(QStyledItemDelegate):
    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        share, box = index.data(Role.UserRole), QRectF(option.rect)
        painter.save()
        if share is None:
            painter.fillRect(box, theme.colour("window"))
            painter.setPen(theme.colour("muted"))
            painter.drawText(box, Qt.AlignmentFlag.AlignCenter, index.data())
        else:
            fill = _heat(share)
            painter.fillRect(box, fill)
            painter.setPen(QColor(text_on(fill.name())) if share else theme.colour("muted"))
            bold, small = QFont(option.font), QFont(option.font)
            bold.setBold(bool(share))
            small.setPointSizeF(small.pointSizeF() * 0.9)
            edges = (Qt.AlignmentFlag.AlignTop, Qt.AlignmentFlag.AlignBottom)
            for line, font, edge in zip(index.data().split("\n"), (bold, small), edges, strict=True):
                painter.setFont(font)
                painter.drawText(box.adjusted(0, 2, 0, -2), Qt.AlignmentFlag.AlignHCenter | edge, line)
        if option.state & QStyle.StateFlag.State_Selected:
            painter.setPen(theme.colour("text"))
            painter.drawRect(box.adjusted(1, 1, -2, -2))
        painter.restore()


def _heat(share: float) -> QColor:
    # Steeper near the top, where the differences matter.
    weight, base, full = min(1.0, share) ** 2, theme.colour("base"), QColor(_FULL[theme.is_dark()])
    pairs = ((base.red(), full.red()), (base.green(), full.green()), (base.blue(), full.blue()))
    return QColor(*(round(low + (high - low) * weight) for low, high in pairs))
