"""The dialog that chooses a random shop."""

from PySide6.QtWidgets import QComboBox, QDialog, QDialogButtonBox, QFormLayout, QSpinBox, QWidget

from planner.gui.compare.page import named, set_choices
from planner.gui.compare.parameters import ParameterForm
from planner.gui.widgets import label
from planner.shop.generators import GENERATORS, Generator


class RandomShopDialog(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(self.tr("Random shop"))
        self.kind, self.form, self.seed = QComboBox(), ParameterForm(), QSpinBox(maximum=999_999, value=1)
        self.seed.setToolTip(self.tr("The same number always gives the same shop."))
        self._description = label(look="muted", wrap=True)
        self.buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.make = self.buttons.addButton(self.tr("Make the shop"), QDialogButtonBox.ButtonRole.AcceptRole)
        self.make.setDefault(True)
        layout = QFormLayout(self)
        layout.addRow(*named(self.tr("Kind of shop"), self.kind))
        layout.addRow(self._description)
        layout.addRow(*named(self.tr("Seed"), self.seed))
        layout.addRow(self.form)
        layout.addRow(self.buttons)
        self.setMinimumWidth(460)
        set_choices(self.kind, {name: generator.title for name, generator in GENERATORS.items()})
        self._offer()
        self.kind.currentIndexChanged.connect(self._offer)
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)

    @property
    def generator(self) -> Generator:
        return GENERATORS[self.kind.currentData()]

    def _offer(self) -> None:
        self._description.setText(self.generator.description)
        self.form.offer(self.generator.parameters, {})
        before: QWidget = self.seed
        for box in self.form.boxes.values():  # new boxes would otherwise come after the buttons
            QWidget.setTabOrder(before, box)
            before = box
