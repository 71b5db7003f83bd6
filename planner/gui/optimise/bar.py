"""The goal, the time limit and the Optimise button, which is Stop during a run."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QHBoxLayout, QProgressBar, QSpinBox, QWidget

from planner.gui import preferences
from planner.gui.optimise.goal import GoalPicker
from planner.gui.optimise.runner import Runner
from planner.gui.widgets import button, label, set_look
from planner.gui.workspace import Workspace
from planner.solve.run import Progress

_STEPS = 1000


class OptimiseBar(QWidget):
    def __init__(self, workspace: Workspace, runner: Runner) -> None:
        super().__init__()
        self._workspace, self._runner = workspace, runner
        self.goals = GoalPicker(workspace)
        self.seconds = QSpinBox(minimum=1, maximum=9999, suffix=self.tr(" s"))
        self.seconds.setAccessibleName(self.tr("Time limit"))
        self.seconds.setStepType(QSpinBox.StepType.AdaptiveDecimalStepType)
        self.seconds.setToolTip(self.tr("How long to search. A longer search may find a better plan."))
        self.seconds.setValue(preferences.number("seconds", 10))
        self.seconds.valueChanged.connect(self._set_limit)
        runner.time_limit = self.seconds.value()
        self.button = button(self.tr("Optimise"), self._press, "primary")
        self.button.setMinimumWidth(104)
        self.progress = QProgressBar(textVisible=False)
        self.progress.setFixedHeight(4)
        keep_place = self.progress.sizePolicy()
        keep_place.setRetainSizeWhenHidden(True)
        self.progress.setSizePolicy(keep_place)

        self.start_action = QAction(self.tr("&Optimise"), self)
        self.start_action.setShortcuts([QKeySequence(Qt.Key.Key_F5), QKeySequence("Ctrl+Return")])
        self.start_action.triggered.connect(lambda: workspace.optimise_wanted.emit(None))
        self.stop_action = QAction(self.tr("&Stop"), self)
        self.stop_action.setShortcuts([QKeySequence("Shift+F5"), QKeySequence("Ctrl+.")])
        self.stop_action.triggered.connect(runner.stop)

        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        for part in (self.goals, label(self.tr("for"), "muted"), self.seconds, self.button):
            layout.addWidget(part)
        self.setFocusProxy(self.goals.goal)
        runner.state_changed.connect(self._follow)
        runner.progressed.connect(self._advance)
        self._follow()

    def _set_limit(self, seconds: int) -> None:
        self._runner.time_limit = seconds
        preferences.store("seconds", seconds)

    def _press(self) -> None:
        (self.stop_action if self._runner.running else self.start_action).trigger()

    def _follow(self) -> None:
        running, stopping = self._runner.running, self._runner.stopping
        self.start_action.setEnabled(not running)
        self.stop_action.setEnabled(running and not stopping)
        self.button.setText(self.tr("Stopping…") if stopping else self.tr("Stop") if running else self.tr("Optimise"))
        keys = (self.stop_action if running else self.start_action).shortcut()
        tip = self.tr("Stop, and keep the best plan so far") if running else self.tr("Search for a better plan")
        self.button.setToolTip(f"{tip} ({keys.toString(QKeySequence.SequenceFormat.NativeText)})")
        set_look(self.button, "" if running else "primary")
        if not running:
            self.progress.setRange(0, 0)
        self.progress.setVisible(running)

    def _advance(self, progress: Progress) -> None:
        self.progress.setRange(0, _STEPS if progress.fraction else 0)  # nobody knows how long compiling takes
        self.progress.setValue(round(progress.fraction * _STEPS))
