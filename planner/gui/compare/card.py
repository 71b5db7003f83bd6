"""One method: what it does, where it comes from, and its parameters."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QFrame, QHBoxLayout, QScrollArea, QVBoxLayout, QWidget

from planner.gui.compare.parameters import ParameterForm
from planner.gui.widgets import button, label
from planner.solve.methods import METHODS


class MethodCard(QScrollArea):
    run_wanted = Signal(str)

    def __init__(self, parameters: dict[str, dict[str, float]]) -> None:
        """It keeps `parameters`, by method, up to date."""
        super().__init__(widgetResizable=True)
        self.method = ""
        self._parameters = parameters
        self.title, self.description = label(look="heading", wrap=True), label(wrap=True)
        self.source, self.note = label(look="muted", wrap=True), label(look="banner", wrap=True)
        self.form = ParameterForm()
        self.run = button(self.tr("Run this method"), lambda: self.run_wanted.emit(self.method))
        self.reset = button(self.tr("Defaults"), self._reset, "quiet")
        self.reset.setToolTip(self.tr("Go back to the paper's parameters."))
        words, buttons, controls = QVBoxLayout(), QHBoxLayout(), QVBoxLayout()
        for text in (self.title, self.note, self.description, self.source):
            words.addWidget(text)
        words.addStretch()
        words.setSpacing(3)
        buttons.addStretch()
        buttons.addWidget(self.reset)
        buttons.addWidget(self.run)
        controls.addWidget(self.form)
        controls.addLayout(buttons)
        controls.addStretch()
        self.setWidget(inside := QWidget())
        layout = QHBoxLayout(inside)
        layout.setContentsMargins(2, 6, 2, 0)
        layout.addLayout(words, 1)
        layout.addSpacing(12)
        layout.addLayout(controls)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.form.changed.connect(self._keep)

    def describe(self, name: str, title: str, note: str, can_run: bool) -> None:
        method = METHODS.get(name)
        if name != self.method:
            self.method = name
            self.form.offer(method.parameters if method else (), self._parameters.get(name, {}))
        self.title.setText(title)
        self.description.setText(
            method.description
            if method
            else self.tr(
                "A plan from the chart: adjusted by hand, re-timed after an edit, adopted or picked from a trade-off."
            )
        )
        self.source.setText(self.tr("Source: {0}").format(method.source) if method and method.source else "")
        self.note.setText(note)
        self.note.setVisible(bool(note))
        self.run.setVisible(method is not None)
        self.run.setEnabled(can_run)
        self.reset.setVisible(bool(self.form.boxes))

    def _keep(self) -> None:
        self._parameters[self.method] = self.form.values

    def _reset(self) -> None:
        self._parameters.pop(self.method, None)
        self.form.offer(METHODS[self.method].parameters, {})
