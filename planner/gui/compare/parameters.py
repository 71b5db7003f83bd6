"""Boxes for the numbers that a method or a generator takes."""

from collections.abc import Mapping, Sequence

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QDoubleSpinBox, QFormLayout, QWidget

from planner.gui.compare.page import named
from planner.report.formats import number
from planner.shop.parameter import Parameter

_DECIMALS = 6


class _NumberBox(QDoubleSpinBox):
    def textFromValue(self, value: float) -> str:
        return number(value, _DECIMALS).replace(self.locale().groupSeparator(), "")


class ParameterForm(QWidget):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.boxes: dict[str, QDoubleSpinBox] = {}
        self._form = QFormLayout(self)
        self._form.setContentsMargins(0, 0, 0, 0)
        self._form.setVerticalSpacing(3)

    @property
    def values(self) -> dict[str, float]:
        return {name: box.value() for name, box in self.boxes.items()}

    def offer(self, parameters: Sequence[Parameter], values: Mapping[str, float]) -> None:
        """Show these parameters, at their defaults where `values` lacks them."""
        while self._form.rowCount():
            self._form.removeRow(0)
        self.boxes = {}
        for parameter in parameters:
            box = self.boxes[parameter.name] = _NumberBox(decimals=0 if parameter.whole else _DECIMALS)
            box.setRange(parameter.low, parameter.high)
            box.setSingleStep(1 if parameter.whole else min(0.1, parameter.default or 0.1))
            box.setValue(values.get(parameter.name, parameter.default))
            limits = (number(value, _DECIMALS) for value in (parameter.low, parameter.high, parameter.default))
            box.setToolTip(self.tr("From {0} to {1}. The default is {2}.").format(*limits))
            box.valueChanged.connect(self.changed)
            self._form.addRow(*named(parameter.title, box))
