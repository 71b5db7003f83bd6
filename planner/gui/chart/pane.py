"""The chart of the open plan, with its key figures and controls."""

from PySide6.QtCore import QEvent, QTimer, Signal
from PySide6.QtGui import QAction, QKeySequence, QShowEvent
from PySide6.QtWidgets import QSizePolicy, QStackedLayout, QVBoxLayout, QWidget

from planner.gui.chart.canvas import ZOOM
from planner.gui.chart.commands import Commands, make_action
from planner.gui.chart.controls import Controls
from planner.gui.chart.dragging import Dragger
from planner.gui.chart.figures import KeyFigures
from planner.gui.chart.hand import Hand
from planner.gui.chart.selecting import Selector
from planner.gui.chart.view import GanttView
from planner.gui.widgets import EmptyHint, label
from planner.gui.workspace import Workspace
from planner.schedule.schedule import Schedule
from planner.shop.columns import JOBS


class ChartPane(QWidget):
    why_wanted = Signal()  # bring "Why is this job late?" to the front

    def __init__(self, workspace: Workspace, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._workspace = workspace
        self._preview: Schedule | None = None
        self.view, self.figures = GanttView(selects=False), KeyFigures()
        self.selector = Selector(workspace, self.view)
        self._hand = Hand(workspace, self)
        self._commands = Commands(workspace, self.view, self._hand, self.selector)
        self._dragger = Dragger(self.view, self._hand, self.selector)
        self._zoom_actions = self._make_zoom_actions()
        self.controls = Controls(self._zoom_actions)
        self.banner, self.empty = label(look="banner", wrap=True), EmptyHint()
        self._optimise = self.empty.add_button(self.tr("Optimise"), lambda: workspace.optimise_wanted.emit(None))
        self._find = make_action(self, self.tr("&Find in the chart"), self._begin_search, QKeySequence.StandardKey.Find)

        self._chart = QWidget()
        column = QVBoxLayout(self._chart)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        for part in (self.banner, self.figures, self.controls):
            column.addWidget(part)
        column.addWidget(self.view, 1)
        # Under a wrapped banner, the page would otherwise scroll to give the chart the height that it likes.
        self.view.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Ignored)
        self._pages = QStackedLayout(self)
        self._pages.addWidget(self.empty)
        self._pages.addWidget(self._chart)
        self.setFocusProxy(self.view)

        self._patience = QTimer(self, singleShot=True, interval=400)
        self._patience.timeout.connect(lambda: self._refresh(waited=True))
        self.controls.changed.connect(self._refresh)
        self.controls.search.textEdited.connect(self.selector.find)
        self.controls.search.returnPressed.connect(self._find_next)
        self._commands.why_wanted.connect(self.why_wanted)
        self._hand.rested.connect(self.selector.reveal)
        workspace.opened.connect(self._start_afresh)
        for signal in (workspace.plan_changed, workspace.data_changed, workspace.checked):
            signal.connect(self._refresh)

    def menu_actions(self) -> list[QAction | None]:
        return [*self._commands.actions, None, self._find, *self._zoom_actions]

    def show_preview(self, schedule: Schedule | None) -> None:
        """Show the optimiser's best so far, which cannot be changed. None goes back to the open plan."""
        self._preview, self._hand.locked = schedule, schedule is not None
        self._commands.enable()
        self._refresh()

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self._refresh()

    def _start_afresh(self) -> None:
        self.view.set_schedule(None)
        self.controls.search.clear()
        self.controls.filter.setCurrentIndex(0)
        self.show_preview(None)

    def _refresh(self, *, waited: bool = False) -> None:
        if not self.isVisible():
            return
        shown = self._workspace.shown
        plan = self._preview or (shown.schedule if shown else None)
        for action in (self._find, *self._zoom_actions):
            action.setEnabled(plan is not None)
        if plan is None:
            self.view.set_schedule(None)
            self._say_what_next()
            return
        if self.view.schedule is None:
            self.controls.suit(plan)
        self.controls.offer(plan.shop)
        look = self.controls.look
        self.view.canvas.hint = self.tr("No job is late.") if look.only_late else self.tr("There is no work here.")
        self.view.set_schedule(plan, look)
        self._pages.setCurrentWidget(self._chart)
        self.figures.describe(plan, self._title())
        warning = self._warning()
        if warning and self._workspace.checking and self.banner.isHidden() and not waited:
            self._patience.start()  # most plans catch up at once, and a banner that came and went would jolt the chart
            return
        self.banner.setText(warning)
        self.banner.setVisible(bool(warning))

    def _title(self) -> str:
        shown = self._workspace.shown
        if self._preview or not shown:
            return self.tr("Best so far")
        return self.tr("{0}, proved best").format(shown.title) if shown.status == "optimal" else shown.title

    def _warning(self) -> str:
        workspace = self._workspace
        if self._preview or workspace.plan:
            return ""
        if workspace.checking:
            return self.tr("This plan was made from older data. It is being fitted to your changes…")
        return self.tr("This plan was made from older data. Put the listed problems right, and it will catch up.")

    def _say_what_next(self) -> None:
        workspace = self._workspace
        if workspace.shop and workspace.busy:
            self.empty.say(self.tr("Making a first plan…"), self.tr("The very first time, this can take a minute."))
            self._patience.start()  # no signal tells when the workspace is idle
        elif workspace.shop:
            self.empty.say(self.tr("No plan yet"), self.tr("Press Optimise to make one."))
        elif workspace.checking:
            self.empty.say(self.tr("Checking the data…"))
        elif workspace.data.table(JOBS.name).rows:
            advice = self.tr("Click a problem at the foot of the window to go to its cell. The plan then follows.")
            self.empty.say(self.tr("The data needs mending first"), advice)
        else:
            self.empty.say(self.tr("No plan yet"), self.tr("Enter your jobs under Jobs. Then press Optimise."))
        self._optimise.setVisible(workspace.shop is not None)
        self._pages.setCurrentWidget(self.empty)

    def _make_zoom_actions(self) -> list[QAction]:
        canvas, keys = self.view.canvas, QKeySequence.StandardKey
        actions = [
            make_action(self, self.tr("Zoom &out"), lambda: canvas.zoom(1 / ZOOM), keys.ZoomOut),
            make_action(self, self.tr("Zoom &in"), lambda: canvas.zoom(ZOOM), keys.ZoomIn),
            make_action(self, self.tr("Fit the &whole plan"), canvas.fit, "Ctrl+0"),
        ]
        for action, short in zip(actions, ("−", "+", self.tr("Fit")), strict=True):
            keys_text = action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
            action.setToolTip(f"{action.toolTip()} ({keys_text})")
            action.setIconText(short)
        return actions

    def _begin_search(self) -> None:
        self._workspace.chart_wanted.emit()
        self.controls.search.setFocus()
        self.controls.search.selectAll()

    def _find_next(self) -> None:
        self.selector.find_next(self.controls.search.text())
