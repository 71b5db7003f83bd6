"""The moves of a drag, and more, as keys and menu entries."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QEvent, QObject, QPoint, QPointF, Qt, Signal
from PySide6.QtGui import QAction, QContextMenuEvent, QKeySequence
from PySide6.QtWidgets import QMenu, QWidget

from planner.gui.chart.hand import Hand
from planner.gui.chart.selecting import Selector
from planner.gui.chart.start_dialog import StartDialog
from planner.gui.chart.view import GanttView
from planner.gui.replan.progress import record_progress
from planner.gui.widgets import menu_text
from planner.gui.workspace import Workspace
from planner.schedule.freedom import Move, objection, ways
from planner.schedule.schedule import Schedule
from planner.shop.model import NONE


def make_action(widget: QWidget, text: str, do: Callable[[], object], keys: QKeySequence.StandardKey | str) -> QAction:
    """An action whose keys work while the focus is within the widget."""
    action = QAction(text, widget)
    action.setShortcut(QKeySequence(keys))
    action.setShortcutContext(Qt.ShortcutContext.WidgetWithChildrenShortcut)
    action.triggered.connect(lambda: do())
    widget.addAction(action)
    return action


class Commands(QObject):
    why_wanted = Signal()

    def __init__(self, workspace: Workspace, view: GanttView, hand: Hand, selector: Selector) -> None:
        super().__init__(view)
        self._workspace, self._view, self._hand, self._selector = workspace, view, hand, selector

        def on_step(text: str, do: Callable[[Schedule, int], object], keys: str) -> QAction:
            return make_action(view, text, lambda: self._with_step(do), keys)

        self._shifts = [
            on_step(self.tr("Move &earlier"), lambda plan, step: self._shift(plan, step, -1), "Ctrl+Left"),
            on_step(self.tr("Move &later"), lambda plan, step: self._shift(plan, step, 1), "Ctrl+Right"),
        ]
        self._hops = [
            on_step(self.tr("Move &up a row"), lambda plan, step: self._hop(plan, step, -1), "Ctrl+Up"),
            on_step(self.tr("Move &down a row"), lambda plan, step: self._hop(plan, step, 1), "Ctrl+Down"),
        ]
        self._start_at = on_step(self.tr("&Start at…"), self._ask_start, "S")
        self._pin = on_step(self.tr("&Pin or unpin the step"), lambda plan, step: self._toggle_pins(plan, [step]), "P")
        self._progress = on_step(self.tr("Mark as started, partly done or fi&nished…"), self._record_progress, "M")
        self._pin_jobs = make_action(view, self.tr("Pin or unpin the selected &jobs"), self._toggle_jobs, "Shift+P")
        self._optimise = make_action(view, self.tr("&Optimise only the selected jobs"), self._optimise_selected, "O")
        self._why = make_action(view, self.tr("W&hy is this job late?"), self.why_wanted.emit, "W")
        self.actions: list[QAction | None] = [
            *self._shifts,
            *self._hops,
            self._start_at,
            None,
            self._pin,
            self._pin_jobs,
            self._optimise,
            None,
            self._progress,
            self._why,
        ]
        view.canvas.viewport().installEventFilter(self)
        view.canvas.installEventFilter(self)
        for signal in (workspace.selection_changed, workspace.plan_changed, workspace.data_changed, workspace.checked):
            signal.connect(self.enable)
        self.enable()

    def enable(self) -> None:
        free, workspace = self._hand.plan is not None, self._workspace
        for action in (*self._shifts, *self._hops, self._start_at, self._pin, self._progress):
            action.setEnabled(free and workspace.selected_step is not None)
        for action in (self._pin_jobs, self._optimise):
            action.setEnabled(free and bool(workspace.selected_jobs))
        self._why.setEnabled(workspace.shown is not None)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        canvas, bars = self._view.canvas, self._view.bars
        if not isinstance(event, QContextMenuEvent) or not bars:
            return False
        if event.reason() == QContextMenuEvent.Reason.Mouse:
            at = event.globalPos()
            step = canvas.frame.step_at(QPointF(canvas.viewport().mapFromGlobal(at)))
            if step != NONE:
                self._selector.point_at(step)
        else:
            step = canvas.marks.step
            shown = step != NONE and bars.row[step] != NONE
            corner = canvas.frame.box(step).bottomLeft() if shown else canvas.frame.area.center()
            at = canvas.viewport().mapToGlobal(QPoint(max(0, int(corner.x())), int(corner.y())))
        self._menu(step).popup(at)
        return True

    def _menu(self, step: int) -> QMenu:
        menu, plan = QMenu(self._view), self._hand.plan
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        if plan and step != NONE and step not in plan.shop.progress:
            shop, allowed = plan.shop, ways(plan.shop, step)
            menu.addActions([*self._shifts, self._start_at])
            machines = {shop.machines[m].name: Move(step, machine=m) for m, _ in sorted(allowed)}
            workers = {shop.workers[w].name: Move(step, worker=w) for w in sorted(w for _, w in allowed) if w != NONE}
            self._add_choices(menu, self.tr("Move to &machine"), machines, shop.machines[plan.machine[step]].name)
            if plan.worker[step] != NONE:
                self._add_choices(menu, self.tr("Give to wor&ker"), workers, shop.workers[plan.worker[step]].name)
            menu.addSeparator()
            text = self.tr("Un&pin") if step in shop.pins else self.tr("&Pin here")
            menu.addAction(f"{text}\t{self._pin.shortcut().toString()}", self._pin.trigger)
        menu.addActions([self._pin_jobs, self._optimise])
        menu.addSeparator()
        menu.addActions([self._progress, self._why] if step != NONE else [])
        menu.addAction(self.tr("&Fit the whole plan"), self._view.fit)
        return menu

    def _add_choices(self, menu: QMenu, title: str, moves: dict[str, Move], present: str) -> None:
        choices = menu.addMenu(title)
        for name, move in moves.items():
            action = choices.addAction(menu_text(name), partial(self._hand.move, move))
            action.setCheckable(True)
            action.setChecked(name == present)
            action.setEnabled(name != present)

    def _with_step(self, do: Callable[[Schedule, int], object]) -> None:
        plan, key = self._hand.plan, self._workspace.selected_step
        if plan and key in plan.shop.step_index:
            self._workspace.chart_wanted.emit()
            do(plan, plan.shop.step_index[key])

    def _shift(self, plan: Schedule, step: int, shift: int) -> None:
        by_worker = self._view.look.rows_by == "worker" and plan.worker[step] != NONE
        self._hand.move(Move(step, worker=int(plan.worker[step]) if by_worker else None, shift=shift))

    def _hop(self, plan: Schedule, step: int, direction: int) -> None:
        """To the nearest machine or worker above or below that may do the step."""
        by_worker = self._view.look.rows_by == "worker"
        present = int((plan.worker if by_worker else plan.machine)[step])
        others = [way[by_worker] for way in ways(plan.shop, step) if (way[by_worker] - present) * direction > 0]
        if others and NONE not in others:
            nearest = min(others, key=lambda other: abs(other - present))
            self._hand.move(Move(step, worker=nearest) if by_worker else Move(step, machine=nearest))
        elif direction < 0:
            self._hand.refuse(self.tr("No row further up can take this step."))
        else:
            self._hand.refuse(self.tr("No row further down can take this step."))

    def _ask_start(self, plan: Schedule, step: int) -> None:
        if reason := objection(plan, Move(step)):
            self._hand.refuse(reason)
        else:
            StartDialog(self._workspace, self._view, self._hand, step).open()

    def _toggle_jobs(self) -> None:
        plan, names = self._hand.plan, set(self._workspace.selected_jobs)
        if plan and (steps := [step for job in plan.shop.jobs if job.name in names for step in job.steps]):
            self._toggle_pins(plan, steps)

    def _toggle_pins(self, plan: Schedule, steps: list[int]) -> None:
        """Pin them all, or where all are pinned, unpin them."""
        free = [step for step in steps if step not in plan.shop.progress]
        if not free:
            self._hand.refuse(self.tr("Work that has begun stays where it is, and needs no pin."))
        elif loose := [step for step in free if step not in plan.shop.pins]:
            self._hand.pin(loose)
        else:
            self._hand.unpin(free)

    def _optimise_selected(self) -> None:
        self._workspace.optimise_wanted.emit(self._workspace.selected_jobs)

    def _record_progress(self, plan: Schedule, step: int) -> None:
        record_progress(self._workspace, self._view, step)
