"""Dialogs that take capacity away or add it: a breakdown, leave, overtime, another skill."""

from datetime import datetime, time, timedelta

from PySide6.QtCore import QCoreApplication
from PySide6.QtWidgets import QCheckBox, QComboBox, QLineEdit, QWidget

from planner.gui.replan.forms import Form, MomentField, Trial, present
from planner.gui.workspace import Workspace
from planner.report import formats
from planner.schedule.replanning import with_days_off, with_period, with_skill
from planner.shop.calendar import DAY
from planner.shop.columns import DOWNTIME, OVERTIME
from planner.shop.model import NONE, Shop
from planner.shop.problems import Refusal

_HOUR = 3600


class _PeriodDialog(Form):
    def __init__(self, workspace: Workspace, parent: QWidget, title: str, intro: str, trial: Trial | None) -> None:
        super().__init__(workspace, parent, title, intro, trial)
        shop, now = self.shop, present(self.shop, self.plan)
        self.who, self.reason = QComboBox(), QLineEdit()
        self._length = 4 * _HOUR if shop.start else 4 * shop.unit
        self.start, self.end = MomentField(shop, now, -DAY if shop.start else 0), MomentField(shop, now + self._length)
        self.form.addRow(QCoreApplication.translate("Capacity", "Applies &to"), self.who)
        self.form.addRow(QCoreApplication.translate("Capacity", "&From"), self.start)
        self.form.addRow(QCoreApplication.translate("Capacity", "&Until"), self.end)
        self.form.addRow(QCoreApplication.translate("Capacity", "&Reason"), self.reason)
        self.start.changed.connect(self._keep_end_after_start)

    def offer(self, *groups: list[str]) -> None:
        """Offer whom the period may apply to. An empty name stands for everyone."""
        for group in filter(None, groups):
            if self.who.count():
                self.who.insertSeparator(self.who.count())
            for name in group:
                self.who.addItem(name or QCoreApplication.translate("Capacity", "The whole shop"), name)

    def period(self) -> tuple[int, int]:
        if self.end.moment() <= self.start.moment():
            raise Refusal(QCoreApplication.translate("Capacity", "“Until” must be later than “From”."))
        return self.start.moment(), self.end.moment()

    def _keep_end_after_start(self) -> None:
        if self.end.moment() <= self.start.moment():
            self.end.set_moment(self.start.moment() + self._length)


def _groups(shop: Shop) -> tuple[list[str], list[str], list[str]]:
    centres = list(dict.fromkeys(machine.centre for machine in shop.machines if machine.centre))
    return [machine.name for machine in shop.machines], centres, [worker.name for worker in shop.workers]


class DowntimeDialog(_PeriodDialog):
    def __init__(self, workspace: Workspace, parent: QWidget, trial: Trial | None = None, leave: bool = False) -> None:
        title = QCoreApplication.translate("Capacity", "Record a breakdown")
        if leave:
            title = QCoreApplication.translate("Capacity", "Record leave or a holiday")
        intro = QCoreApplication.translate(
            "Capacity", "Work pauses for this time. Optimise afterwards to plan round it."
        )
        super().__init__(workspace, parent, title, intro, trial)
        shop, (machines, centres, workers) = self.shop, _groups(self.shop)
        self.offer(*((workers, [""], machines, centres) if leave else (machines, centres, workers, [""])))
        self.reason.setText(self.tr("Leave") if leave else self.tr("Breakdown"))
        self._leave, self.whole_days = leave, QCheckBox(self.tr("Whole &days, the last one included"))
        self.form.insertRow(3, "", self.whole_days)
        self.form.setRowVisible(self.whole_days, shop.start is not None)
        self.setTabOrder(self.end, self.whole_days)
        for field in (self.start, self.end):
            self.whole_days.toggled.connect(lambda whole, field=field: field.show_time(not whole))
        self.whole_days.setChecked(leave and shop.start is not None)
        step = shop.step_index.get(workspace.selected_step) if workspace.selected_step else None
        if self.plan and step is not None and not (leave and self.plan.worker[step] == NONE):
            self.who.setCurrentText(workers[self.plan.worker[step]] if leave else machines[self.plan.machine[step]])

    def apply(self) -> None:
        shop, who, reason = self.shop, self.who.currentData(), self.reason.text().strip()
        first, last = shop.cell(self.start.moment()), shop.cell(self.end.moment())
        if self.whole_days.isChecked() and isinstance(first, datetime) and isinstance(last, datetime):
            if last.date() < first.date():
                raise Refusal(self.tr("The last day cannot be before the first."))
            data = with_days_off(shop.data, who, first.date(), last.date(), reason)
        else:
            data = with_period(shop, DOWNTIME.name, who, *self.period(), reason)
        text = self.tr("{0} off from {1}") if self._leave else self.tr("{0} down from {1}")
        self.keep(text.format(self.who.currentText(), _day(shop, self.start.moment())), data)


class OvertimeDialog(_PeriodDialog):
    """It opens on the next Saturday morning."""

    def __init__(self, workspace: Workspace, parent: QWidget, trial: Trial | None = None) -> None:
        title = QCoreApplication.translate("Capacity", "Add overtime")
        intro = QCoreApplication.translate(
            "Capacity", "Extra hours outside the shifts. A machine that needs a worker runs only if both are in."
        )
        super().__init__(workspace, parent, title, intro, trial)
        self.offer([""], *_groups(self.shop))
        self.reason.setText(self.tr("Overtime"))
        today = self.shop.cell(self.start.moment())
        if isinstance(today, datetime):
            saturday = datetime.combine(today + timedelta(days=(4 - today.weekday()) % 7 + 1), time(7))
            self.start.set_moment(self.shop.moment(saturday))
            self.end.set_moment(self.shop.moment(saturday) + 8 * _HOUR)

    def apply(self) -> None:
        shop, who, (start, end) = self.shop, self.who.currentData(), self.period()
        everyone = [(m.calendar, (m.name, m.centre)) for m in shop.machines]
        everyone += [(w.calendar, (w.name, None)) for w in shop.workers]
        if all(hours.worked(start, end) == end - start for hours, names in everyone if not who or who in names):
            raise Refusal(self.tr("That is working time already. Overtime adds hours outside the shifts."))
        data = with_period(shop, OVERTIME.name, who, start, end, self.reason.text().strip())
        text = self.tr("Overtime {0} for {1}") if who else self.tr("Overtime {0}")
        self.keep(text.format(_day(shop, start), who), data)


class SkillDialog(Form):
    def __init__(self, workspace: Workspace, parent: QWidget, trial: Trial | None = None) -> None:
        title = QCoreApplication.translate("Capacity", "Another skill")
        intro = QCoreApplication.translate("Capacity", "What if a worker could run one more machine?")
        super().__init__(workspace, parent, title, intro, trial)
        self.worker, self.machine = QComboBox(), QComboBox()
        self.worker.addItems([worker.name for worker in self.shop.workers])
        self.form.addRow(self.tr("&Worker"), self.worker)
        self.form.addRow(self.tr("&Learns"), self.machine)
        self.worker.currentIndexChanged.connect(self._offer_machines)
        self._offer_machines()

    def apply(self) -> None:
        if not self.machine.count():
            raise Refusal(self.tr("{0} can run every machine already.").format(self.worker.currentText()))
        data = with_skill(self.shop, self.worker.currentIndex(), self.machine.currentData())
        self.keep(self.tr("{0} learns {1}").format(self.worker.currentText(), self.machine.currentText()), data)

    def _offer_machines(self) -> None:
        self.machine.clear()
        for index, machine in enumerate(self.shop.machines):
            if self.worker.currentIndex() not in machine.skilled and machine.operator != "none":
                self.machine.addItem(machine.name, index)


def _day(shop: Shop, moment: int) -> str:
    cell = shop.cell(moment)
    return formats.day(cell) if isinstance(cell, datetime) else formats.moment(shop, moment)
