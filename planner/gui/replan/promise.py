"""Promise a date, or add a rush order: the same question, with one answer or two."""

from datetime import datetime, time
from typing import TYPE_CHECKING

from PySide6.QtCore import QCoreApplication, QSize, Qt, QTimer
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QCompleter,
    QDialogButtonBox,
    QFormLayout,
    QGroupBox,
    QHBoxLayout,
    QLineEdit,
    QPushButton,
    QVBoxLayout,
    QWidget,
)

from planner.gui.insight.changes import delivery_rows
from planner.gui.replan.forms import Form, MomentField, Trial
from planner.gui.tasks import Task
from planner.gui.widgets import ListTable, NumberField, button, label
from planner.gui.workspace import Workspace
from planner.report import formats
from planner.schedule.new_order import Order, Product, next_name, products
from planner.shop.calendar import WEEK
from planner.shop.limits import MAX_NUMBER
from planner.shop.problems import Refusal
from planner.shop.tables import name_key

if TYPE_CHECKING:
    from planner.solve.promise import Offer, Promise

_TYPING_PAUSE = 250  # milliseconds


class _Answer(QGroupBox):
    def __init__(self, title: str, accept: str, dialog: "PromiseDialog") -> None:
        super().__init__(title)
        self.offer: Offer | None = None
        self.date, self.effect = label(look="heading"), label(wrap=True)
        self.take = button(accept, lambda: dialog.take(self))
        self.effect.setMinimumHeight(2 * self.fontMetrics().lineSpacing())
        self.effect.setAlignment(Qt.AlignmentFlag.AlignTop)
        layout = QVBoxLayout(self)
        for widget in (self.date, self.effect, self.take):
            layout.addWidget(widget)

    def say(self, offer: "Offer | None", date: str, effect: str = "") -> None:
        self.offer = offer
        self.date.setText(date)
        self.effect.setText(effect)
        self.take.setEnabled(offer is not None)


class PromiseDialog(Form):
    def __init__(self, workspace: Workspace, parent: QWidget, trial: Trial | None = None, rush: bool = False) -> None:
        title = QCoreApplication.translate("Promise", "Promise a date")
        if rush:
            title = QCoreApplication.translate("Promise", "Add a rush order")
        intro = QCoreApplication.translate(
            "Promise", "Choose an item and a quantity. Nothing changes until you accept."
        )
        super().__init__(workspace, parent, title, intro, trial)
        self._products = {self._title(product): product for product in products(self.shop)}
        self._task: Task | None = None
        self._pause = QTimer(self, singleShot=True, interval=_TYPING_PAUSE)
        self._pause.timeout.connect(self._ask)
        self._add_fields()
        self.in_gaps = _Answer(self.tr("Without moving any job"), self.tr("&Accept this date"), self)
        self.rush = _Answer(self.tr("As a rush order"), self.tr("Accept as a &rush order"), self)
        self.harmed, answers = ListTable(figures=False), QHBoxLayout()
        self.harmed.setAccessibleName(self.tr("Jobs that the rush order delays"))
        self.harmed.setMinimumHeight(3 * self.fontMetrics().lineSpacing())
        (self.rush if rush else self.in_gaps).take.setProperty("look", "primary")
        answers.addWidget(self.in_gaps, 1)
        answers.addWidget(self.rush, 1)
        self.body.insertLayout(2, answers)
        self.body.insertWidget(3, label(self.harmed.accessibleName(), "muted"))
        self.body.insertWidget(4, self.harmed, 1)
        self.in_gaps.setVisible(not rush)
        self.buttons.setStandardButtons(QDialogButtonBox.StandardButton.Cancel)
        for other in self.findChildren(QPushButton):  # Enter in a field must not accept an old answer
            other.setAutoDefault(False)
        self.finished.connect(self._stop)
        room = self.screen().availableSize() - QSize(20, 40)
        self.resize(QSize(68 * self.fontMetrics().height(), self.sizeHint().height()).boundedTo(room))
        self._suggest_quantity()
        self._changed()

    def _add_fields(self) -> None:
        shop = self.shop
        self.item, self.quantity = QComboBox(editable=True), NumberField(minimum=0.01, maximum=MAX_NUMBER)
        self.item.setInsertPolicy(QComboBox.InsertPolicy.NoInsert)
        self.item.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.item.addItems(list(self._products))
        completer = self.item.completer()
        assert completer is not None
        completer.setFilterMode(Qt.MatchFlag.MatchContains)
        completer.setCompletionMode(QCompleter.CompletionMode.PopupCompletion)
        self.name, self.customer = QLineEdit(next_name(shop)), QLineEdit()
        self.release, self.due = MomentField(shop, shop.now), MomentField(shop, shop.now + (WEEK if shop.start else 0))
        self.due.show_time(False)
        self.has_release, self.has_due = QCheckBox(self.tr("&Material from")), QCheckBox(self.tr("&Wanted by"))
        self.form.addRow(self.tr("&Item"), self.item)
        self.form.addRow(self.tr("&Quantity"), self.quantity)
        self.form.addRow(self.tr("C&ustomer"), self.customer)
        more, sides = QFormLayout(), QHBoxLayout()
        self.body.removeItem(self.form)
        self.body.insertLayout(1, sides)
        sides.setSpacing(16)
        for side in (self.form, more):
            side.setSpacing(6)
            sides.addLayout(side, 1)
        more.addRow(self.tr("&Order"), self.name)
        for box, field in ((self.has_release, self.release), (self.has_due, self.due)):
            more.addRow(box, field)
            field.setEnabled(False)
            box.toggled.connect(field.setEnabled)
            box.toggled.connect(self._changed)
            field.changed.connect(self._changed)
        self._typed_quantity = False
        self.quantity.lineEdit().textEdited.connect(lambda: setattr(self, "_typed_quantity", True))
        self.item.currentTextChanged.connect(self._suggest_quantity)
        for signal in (self.item.currentTextChanged, self.quantity.valueChanged):
            signal.connect(self._changed)
        for line in (self.name, self.customer):
            line.textChanged.connect(self._changed)

    def take(self, answer: _Answer) -> None:
        assert answer.offer is not None
        plan = answer.offer.plan
        name = plan.shop.jobs[-1].name
        self.accept()
        self.keep((self.tr("Rush order {0}") if answer is self.rush else self.tr("Promise {0}")).format(name), plan)
        self.workspace.select((name,))

    def _title(self, product: Product) -> str:
        return product.item or self.tr("Like job {0}").format(self.shop.jobs[product.like or 0].name)

    def _product(self) -> Product | None:
        typed = name_key(self.item.currentText())
        return next((product for title, product in self._products.items() if name_key(title) == typed), None)

    def _suggest_quantity(self) -> None:
        product = self._product()
        if product and not self._typed_quantity:
            self.quantity.setValue(1 if product.like is None else self.shop.jobs[product.like].quantity or 1)

    def _changed(self) -> None:
        self._stop()
        self._clear(self.tr("Working it out…"))
        self._pause.start()

    def _clear(self, date: str, error: str = "") -> None:
        self.error.setText(error)
        self.harmed.set_rows(*delivery_rows(self.shop, []))
        for answer in (self.in_gaps, self.rush):
            answer.say(None, date)

    def _stop(self) -> None:
        self._pause.stop()
        if self._task:
            self._task.abandon()

    def _ask(self) -> None:
        if self._task and not self._task.isFinished():  # one at a time: a large shop takes seconds
            self._pause.start()
            return
        shop, plan, product = self.shop, self.plan, self._product()
        if product is None:
            self._clear(
                "—", self.tr("Choose an item from the list. A new item needs its steps under Operations first.")
            )
            return
        due = shop.cell(self.due.moment())
        order = Order(
            " ".join(self.name.text().split()),
            product,
            self.quantity.value(),
            self.customer.text().strip(),
            self.release.moment() if self.has_release.isChecked() else None,
            shop.moment(datetime.combine(due, time.min) if isinstance(due, datetime) else due)
            if self.has_due.isChecked()
            else None,
        )

        def work(_: Task) -> "Promise":
            from planner.solve.promise import promise
            from planner.solve.solver import solve

            return promise(plan or solve(shop, "current" if shop.current else "edd").schedule, order)

        self._task = self.workspace.start(work, self._show, self._refused)

    def _refused(self, refusal: Refusal) -> None:
        self._clear("—", "\n".join(problem.cause for problem in refusal.problems[:3]))

    def _show(self, found: "Promise") -> None:
        self._say(self.in_gaps, found.in_gaps, self.tr("It fits into the gaps of the plan."))
        harmed = [change for change in found.rush.delayed if change.late_by]
        late = sum(change.now_late for change in harmed)
        if found.rush.end >= found.in_gaps.end:
            effect = self.tr("Going first would not make it any sooner.")
        elif harmed:
            effect = self.tr("Jobs that it makes late: {0}.\nLate jobs made later: {1}.").format(
                late, len(harmed) - late
            )
        else:
            effect = self.tr("It goes first, and makes no job late.")
        self._say(self.rush, found.rush, effect)
        self.harmed.set_rows(*delivery_rows(self.shop, found.rush.delayed))

    def _say(self, answer: _Answer, offer: "Offer", effect: str) -> None:
        if (late := offer.plan.lateness[-1]) > 0:
            missed = self.tr("That is {0} after it is wanted.").format(formats.span(self.shop, late, days=True))
            effect = f"{missed} {effect}"
        answer.say(offer, formats.moment(self.shop, offer.end), effect)
