"""Record what has happened on the floor: one step at a time, or everything up to a moment."""

from PySide6.QtCore import QCoreApplication
from PySide6.QtWidgets import QCheckBox, QComboBox, QHBoxLayout, QRadioButton, QWidget

from planner.gui import messages
from planner.gui.replan.forms import Form, MomentField, present
from planner.gui.widgets import NumberField, label
from planner.gui.workspace import Workspace
from planner.report import formats
from planner.schedule.replanning import (
    Report,
    as_planned,
    earlier_steps_finished,
    replanned_from,
    reports_as_planned,
    with_progress,
)
from planner.shop.calendar import DAY
from planner.shop.limits import MAX_SECONDS
from planner.shop.model import NONE, Begun
from planner.shop.problems import Refusal
from planner.shop.tables import Share


def record_progress(workspace: Workspace, parent: QWidget, step: int | None = None) -> None:
    """Ask how far a step of `workspace.shop` has come. By default it is the selected one, or the next to be done."""
    if workspace.shop is None:
        title = QCoreApplication.translate("Progress", "Progress cannot be recorded yet")
        messages.warn(
            parent, title, QCoreApplication.translate("Progress", "The data has problems, or is being checked.")
        )
    else:
        ProgressDialog(workspace, parent, step).open()


class ProgressDialog(Form):
    def __init__(self, workspace: Workspace, parent: QWidget, step: int | None) -> None:
        title = QCoreApplication.translate("Progress", "Record progress")
        intro = QCoreApplication.translate("Progress", "Finished work stays where it was. Started work goes on there.")
        super().__init__(workspace, parent, title, intro)
        shop = self.shop
        self.job, self.step, self.machine, self.worker, self.done_in = (QComboBox() for _ in range(5))
        self.job.setMinimumContentsLength(20)
        self.job.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.job.addItems([f"{job.name}   {job.item}".strip() for job in shop.jobs])
        self.machine.addItems([machine.name for machine in shop.machines])
        self.worker.addItems([self.tr("Not recorded"), *(worker.name for worker in shop.workers)])
        self.waiting, self.running = QRadioButton(self.tr("&Not started")), QRadioButton(self.tr("&Started"))
        self.ended = QRadioButton(self.tr("&Finished"))
        self.start, self.end = MomentField(shop, 0, -MAX_SECONDS), MomentField(shop, 0, -MAX_SECONDS)
        self.made, self.left = NumberField(), label(look="muted", wrap=True)
        self.made.setAccessibleName(self.tr("Done so far"))
        self.done_in.addItems(["", self.tr("per cent")])
        self.earlier = QCheckBox(self.tr("The job's &earlier steps are finished too"))
        self.earlier.setChecked(True)
        self.others = QCheckBox(self.tr("A&ll other work went as planned until then"))
        states, amount = QHBoxLayout(), QHBoxLayout()
        for state in (self.waiting, self.running, self.ended):
            states.addWidget(state)
            state.toggled.connect(self._show_fields)
        amount.addWidget(self.made, 1)
        amount.addWidget(self.done_in, 1)
        self.form.addRow(self.tr("&Job"), self.job)
        self.form.addRow(self.tr("Ste&p"), self.step)
        self.form.addRow(self.tr("It is"), states)
        self.form.addRow(self.tr("&Machine"), self.machine)
        self.form.addRow(self.tr("&Worker"), self.worker)
        self.form.addRow(self.tr("Started &at"), self.start)
        self.form.addRow(self.tr("F&inished at"), self.end)
        self.form.addRow(self.tr("Done so far"), amount)
        self.form.addRow(self.earlier)
        self.form.addRow(self.others)
        self.form.addRow(self.left)
        self.form.setRowVisible(self.worker, bool(shop.workers))
        self.left.setMinimumHeight(2 * self.fontMetrics().lineSpacing())
        if step is None:
            step = shop.step_index.get(workspace.selected_step) if workspace.selected_step else None
        selected = shop.find_job(workspace.selected_jobs[0]) if workspace.selected_jobs else None
        if step is not None:
            selected = shop.steps[step].job
        self.job.setCurrentIndex(self._next_job() if selected is None else selected)
        self._show_job(step)
        self.job.currentIndexChanged.connect(lambda: self._show_job(None))
        self.step.activated.connect(self._show_step)
        self.done_in.currentIndexChanged.connect(self._limit_done)
        for signal in (self.start.changed, self.end.changed, self.others.toggled):
            signal.connect(self._show_fields)
        if step is not None:
            (self.running if self.running.isChecked() else self.ended).setFocus()

    def apply(self) -> None:
        shop, step = self.shop, self.step.currentData()
        reports: dict[int, Report | None] = {step: None}
        text = self.tr("Mark {0} not started")
        if not self.waiting.isChecked():
            report = Report(self.machine.currentIndex(), self.worker.currentIndex() - 1, self.start.moment())
            if self.ended.isChecked():
                text, report = self.tr("Mark {0} finished"), report._replace(finished=self.end.moment())
                if self.end.moment() < report.started:
                    raise Refusal(self.tr("It cannot have finished before it started."))
            else:
                done = Share(self.made.value() / 100) if self.done_in.currentIndex() else self.made.value()
                text, report = self.tr("Mark {0} started"), report._replace(done=done if self.made.value() else None)
            reports[step] = report
            if self.earlier.isChecked():
                reports = {**earlier_steps_finished(shop, self.plan, step, report.started), **reports}
        if self.plan and self.others.isEnabled() and self.others.isChecked():
            reports = {**reports_as_planned(self.plan, self._latest()), **reports}
            data = replanned_from(shop, self._latest(), with_progress(shop, reports))
        else:
            data = with_progress(shop, reports)
        self.keep(text.format(shop.label(step)), data)

    def _next_job(self) -> int:
        """The job of the unfinished step that the plan starts first."""
        finished = {step for step, begun in self.shop.progress.items() if begun.finished is not None}
        steps = self.plan.start.argsort(kind="stable").tolist() if self.plan else range(len(self.shop.steps))
        return next((self.shop.steps[step].job for step in steps if step not in finished), 0)

    def _latest(self) -> int:
        return (self.end if self.ended.isChecked() else self.start).moment()

    def _show_job(self, step: int | None) -> None:
        shop, steps = self.shop, self.shop.jobs[self.job.currentIndex()].steps
        self.step.clear()
        for index in steps:
            begun, name = shop.progress.get(index), shop.steps[index].name
            state = self.tr("{0} (started)") if begun and begun.finished is None else self.tr("{0} (finished)")
            self.step.addItem(state.format(name) if begun else name, index)
        if step is None:
            step = next((s for s in steps if s not in shop.progress or shop.progress[s].finished is None), steps[-1])
        self.step.setCurrentIndex(step - steps[0])
        self._show_step()

    def _show_step(self) -> None:
        shop, plan, step = self.shop, self.plan, self.step.currentData()
        quantity = shop.jobs[shop.steps[step].job].quantity
        machine, worker, start, end = shop.steps[step].options[0].machines[0], NONE, shop.now, shop.now
        if plan:
            machine, worker, start, end = (int(a[step]) for a in (plan.machine, plan.worker, plan.start, plan.end))
        begun = shop.progress.get(step) or Begun(machine, worker, start, None, 0.0, NONE)
        self.machine.setCurrentIndex(begun.machine)
        self.worker.setCurrentIndex(begun.worker + 1)
        self.start.set_moment(begun.started)
        self.end.set_moment(end if begun.finished is None else begun.finished)
        self.done_in.setItemText(0, self.tr("of {0} units").format(formats.number(quantity)))
        self.done_in.setCurrentIndex(quantity <= 1)
        self._limit_done()
        self.made.setValue(begun.done * self.made.maximum())
        (self.running if begun.finished is None else self.ended).setChecked(True)
        self._show_fields()

    def _limit_done(self) -> None:
        self.made.setMaximum(100 if self.done_in.currentIndex() else self.shop.jobs[self.job.currentIndex()].quantity)

    def _show_fields(self) -> None:
        begun, step = not self.waiting.isChecked(), self.step.currentData()
        for field in (self.machine, self.worker, self.start):
            field.setEnabled(begun)
        self.end.setEnabled(self.ended.isChecked())
        for amount in (self.made, self.done_in):
            amount.setEnabled(self.running.isChecked())
        self.earlier.setEnabled(begun and bool(earlier_steps_finished(self.shop, self.plan, step, 0)))
        ahead = begun and self._latest() > self.shop.now
        self.others.setEnabled(ahead and self.plan is not None)
        if ahead and self.others.isChecked():
            self.left.setText(self.tr("Replan from moves to {0}.").format(formats.moment(self.shop, self._latest())))
            return
        text = self.tr("Work that is left is planned from {0} (Replan from).")
        if ahead:
            text = self.tr(
                "That is after {0} (Replan from). Unrecorded work on this machine will move behind this step."
            )
        self.left.setText(text.format(formats.moment(self.shop, self.shop.now)))


class ReplanFromDialog(Form):
    def __init__(self, workspace: Workspace, parent: QWidget, went_as_planned: bool) -> None:
        title = QCoreApplication.translate("Progress", "Replan from")
        intro = QCoreApplication.translate("Progress", "Work that has not started is planned from this moment on.")
        super().__init__(workspace, parent, title, intro)
        shop, moment = self.shop, present(self.shop, self.plan)
        if moment == shop.now and shop.start:
            moment = min(machine.calendar.next_open(shop.now + DAY) for machine in shop.machines)
        self.moment, self.effect = MomentField(shop, moment), label(wrap=True)
        self.followed = QCheckBox(self.tr("&Everything went as planned until then"))
        self.followed.setEnabled(self.plan is not None)
        self.followed.setChecked(went_as_planned and self.plan is not None)
        self.effect.setMinimumHeight(3 * self.fontMetrics().lineSpacing())
        self.form.addRow(self.tr("&Replan from"), self.moment)
        self.form.addRow(self.followed)
        self.form.addRow(self.effect)
        self.moment.changed.connect(self._show_effect)
        self.followed.toggled.connect(self._show_effect)
        self._show_effect()

    def apply(self) -> None:
        moment = self.moment.moment()
        when = formats.moment(self.shop, moment)
        if not (self.plan and self.followed.isChecked()):
            self.keep(self.tr("Replan from {0}").format(when), replanned_from(self.shop, moment))
        elif moment < self.shop.now:
            cause = self.tr("The plan begins at {0}. Choose a later moment.")
            raise Refusal(cause.format(formats.moment(self.shop, self.shop.now)))
        else:
            self.keep(self.tr("As planned until {0}").format(when), as_planned(self.plan, moment))

    def _show_effect(self) -> None:
        reports = reports_as_planned(self.plan, self.moment.moment()) if self.plan else {}
        finished = sum(report.finished is not None for report in reports.values())
        if self.followed.isChecked():
            text = self.tr(
                "Steps marked finished: {0}. Partly done: {1}. A setup that is under way is planned again in full. "
                "Correct any step afterwards with Record progress."
            )
            self.effect.setText(text.format(finished, len(reports) - finished))
        else:
            text = self.tr("Only recorded progress counts. Steps planned before then, which will move later: {0}.")
            self.effect.setText(text.format(len(reports)) if self.plan else "")
