"""What the pane's pages share: they refresh only while seen, and run their work off the GUI thread."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QComboBox, QDoubleSpinBox, QHBoxLayout, QLabel, QProgressBar, QSizePolicy, QWidget

from planner.gui.messages import show_refusal
from planner.gui.tasks import Task
from planner.gui.widgets import ElidedLabel, NumberField, button, label
from planner.gui.workspace import Workspace
from planner.shop.model import Shop
from planner.shop.objective import MEASURES, Objective
from planner.shop.problems import Refusal

Sheets = dict[str, list[list[Any]]]  # for Excel: by title, the headings and then the rows


class Page(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self.workspace = workspace
        self._stale = True
        for signal in (workspace.checked, workspace.results_changed):
            signal.connect(self.refresh)

    def refresh(self) -> None:
        self._stale = not self.isVisible()
        if not self._stale:
            self.fill()

    def fill(self) -> None:
        """Bring what is shown up to date."""
        raise NotImplementedError

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        if self._stale:
            self.refresh()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange:
            self.refresh()


class RunBar(QWidget):
    """A button that starts a page's work and then stops it, the page's settings, and the progress."""

    asked = Signal()
    ended = Signal()  # however it ended, unless another project was opened

    def __init__(self, workspace: Workspace, text: str, *settings: QWidget) -> None:
        super().__init__()
        self._workspace, self._text = workspace, text
        self._task: Task | None = None
        self.button = button(text, self._press, "primary")
        self.button.setMinimumWidth(self.button.sizeHint().width() + 16)
        self.status = ElidedLabel(look="muted")
        self.status.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self._progress = QProgressBar(textVisible=False, maximum=1000)
        self._progress.setFixedSize(110, 8)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        for widget in (self.button, *settings, self._progress):
            layout.addWidget(widget)
        layout.addWidget(self.status, 1)
        workspace.opened.connect(self._forget)
        workspace.checked.connect(self._update)
        workspace.data_changed.connect(self._update)
        self._update()

    @property
    def running(self) -> bool:
        return self._task is not None

    def start(self, work: Callable[[Task], Any], done: Callable[[Any], None], heard: Callable[[Any], None]) -> None:
        self._task = self._workspace.start(work, done, self._refuse, heard)
        self._task.finished.connect(self._end)
        self.say(self.tr("Starting…"), 0)
        self._update()

    def say(self, text: str, fraction: float = 0) -> None:
        self.status.setText(text)
        self._progress.setValue(round(1000 * fraction))

    def _press(self) -> None:
        if self._task:
            self._task.stop()
        else:
            self.asked.emit()

    def _refuse(self, refusal: Refusal) -> None:
        show_refusal(self, self.tr("This cannot be run"), refusal)

    def _end(self) -> None:
        if self.sender() is self._task:
            self._forget()
            self.ended.emit()

    def _forget(self) -> None:
        self._task = None
        self.say("")
        self._update()

    def _update(self) -> None:
        ready = self.running or self._workspace.shop is not None
        self.button.setText(self.tr("Stop") if self.running else self._text)
        self.button.setEnabled(ready)
        self.button.setToolTip("" if ready else self.tr("Enter the jobs and fix any listed problems first."))
        self._progress.setVisible(self.running)


def named(text: str, widget: QWidget) -> tuple[QLabel, QWidget]:
    """A setting with its label before it."""
    made = label(text)
    made.setBuddy(widget)
    widget.setAccessibleName(text)
    return made, widget


def seconds_box(seconds: float, suffix: str) -> QDoubleSpinBox:
    return NumberField(decimals=1, minimum=0.1, maximum=86400, value=seconds, suffix=suffix)


def set_choices(box: QComboBox, choices: dict[Any, str]) -> None:
    """Fill a drop-down with texts by key, quietly, keeping its choice where that is still on offer."""
    if choices != {box.itemData(index): box.itemText(index) for index in range(box.count())}:
        chosen, blocked = box.currentData(), box.blockSignals(True)
        box.clear()
        for key, text in choices.items():
            box.addItem(text, key)
        box.setCurrentIndex(max(0, box.findData(chosen, Qt.ItemDataRole.UserRole)))
        box.blockSignals(blocked)


def aim_title(objective: Objective) -> str:
    """The first rank in shop words: "Total lateness", or "0.5 × Plan length + 0.5 × Late jobs"."""
    terms = ((weight, MEASURES[name].title) for weight, name in objective.ranks[0])
    return " + ".join(title if weight == 1 else f"{weight:g} × {title}" for weight, title in terms)


def is_fresh(workspace: Workspace, shop: Shop) -> bool:
    return shop.data == workspace.data
