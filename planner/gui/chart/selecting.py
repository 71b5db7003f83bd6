"""Selecting jobs in the chart: by a click, by the arrow keys, or by searching."""

import numpy as np
from PySide6.QtCore import QEvent, QObject, Qt, QTimer
from PySide6.QtGui import QKeyEvent

from planner.gui.chart.tooltips import punctuality, step_name
from planner.gui.chart.view import GanttView
from planner.gui.workspace import Workspace
from planner.report import formats
from planner.schedule.why_late import steps_in_front
from planner.shop.model import NONE
from planner.shop.tables import name_key

_ADDING = Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.ShiftModifier
_ARROWS: dict[int, tuple[int, int]] = {
    Qt.Key.Key_Left: (-1, 0),
    Qt.Key.Key_Right: (1, 0),
    Qt.Key.Key_Up: (0, -1),
    Qt.Key.Key_Down: (0, 1),
}


class Selector(QObject):
    """Keeps what is lit in the chart and the workspace's selection alike."""

    def __init__(self, workspace: Workspace, view: GanttView) -> None:
        super().__init__(view)
        self._workspace, self._view = workspace, view
        self._stale = False
        self._chain: list[int] = []
        self._tracer = QTimer(self, singleShot=True, interval=150)
        self._tracer.timeout.connect(self._light)
        view.canvas.clicked.connect(self.choose)
        view.canvas.row_clicked.connect(self._choose_row)
        view.canvas.installEventFilter(self)
        view.laid_out.connect(self._light_new_plan)
        workspace.selection_changed.connect(self._follow)

    def choose(self, step: int, modifiers: Qt.KeyboardModifier = Qt.KeyboardModifier.NoModifier) -> None:
        """Select a bar's job. With Ctrl or Shift, add it to the selection or take it out."""
        bars, kept = self._view.bars, self._workspace.selected_jobs if modifiers & _ADDING else ()
        if not bars or step == NONE:
            self._workspace.select(kept)
            return
        name = bars.shop.jobs[bars.job[step]].name
        if name in kept:
            self._workspace.select(tuple(other for other in kept if other != name))
        else:
            self._select((*kept, name), step)

    def point_at(self, step: int) -> None:
        """Select a bar, keeping the other selected jobs if its own is among them."""
        bars, names = self._view.canvas.frame.bars, self._workspace.selected_jobs
        name = bars.shop.jobs[bars.job[step]].name
        self._select(names if name in names else (name,), step)

    def reveal(self) -> None:
        """Bring the selection into sight, if none of it is."""
        canvas, bars = self._view.canvas, self._view.bars
        if not bars:
            return
        steps = bars.shown[np.isin(bars.job[bars.shown], canvas.marks.jobs)]
        if canvas.marks.step != NONE:
            canvas.reveal(canvas.marks.step)
        elif len(steps) and not len(canvas.frame.in_sight(steps, bars.left[steps], bars.right[steps])):
            canvas.reveal(int(steps[bars.left[steps].argmin()]))

    def find(self, text: str) -> None:
        """Select the jobs whose name, item or customer holds the text."""
        found = self._matches(text)
        if not self._view.bars:
            return
        self._workspace.select(tuple(self._view.bars.shop.jobs[job].name for job in found))
        if found:
            said = self.tr("Jobs found: {0}. Press Enter to go through them.").format(formats.number(len(found)))
            self._workspace.said.emit(said)
        elif text.strip():
            self._workspace.said.emit(self.tr("No job, item or customer in the chart matches “{0}”.").format(text))

    def find_next(self, text: str) -> None:
        found, bars, step = self._matches(text), self._view.bars, self._view.canvas.marks.step
        if bars and found:
            now = int(bars.job[step]) if step != NONE else NONE
            job = found[(found.index(now) + 1) % len(found) if now in found else 0]
            self.choose(next(step for step in bars.shop.jobs[job].steps if bars.row[step] != NONE))

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Show and self._stale:
            self._follow()
        if not isinstance(event, QKeyEvent) or event.type() != QEvent.Type.KeyPress:
            return False
        if event.key() == Qt.Key.Key_Escape and self._workspace.selected_jobs:
            self._workspace.select(())
            return True
        bars, held = self._view.bars, event.modifiers() & ~Qt.KeyboardModifier.KeypadModifier
        if not bars or event.key() not in _ARROWS or held & ~Qt.KeyboardModifier.ShiftModifier:
            return False
        step = self._neighbour(*_ARROWS[event.key()])
        if step != NONE:
            kept = self._workspace.selected_jobs if held else ()
            self._select(tuple(dict.fromkeys((*kept, bars.shop.jobs[bars.job[step]].name))), step)
        return True

    def _select(self, names: tuple[str, ...], step: int) -> None:
        bars = self._view.bars
        assert bars
        plan, shop, job = bars.schedule, bars.shop, int(bars.job[step])
        self._workspace.select(names, (shop.jobs[job].name, shop.steps[step].name))
        said = self.tr("{0} on {1}, {2} to {3}. The job: {4}.").format(
            step_name(plan, step),
            shop.machines[plan.machine[step]].name,
            formats.moment(shop, int(plan.start[step])),
            formats.moment(shop, int(plan.end[step])),
            punctuality(plan, job),
        )
        self._view.canvas.setAccessibleDescription(said)
        self._workspace.said.emit(said)

    def _choose_row(self, row: int, modifiers: Qt.KeyboardModifier) -> None:
        bars = self._view.bars
        assert bars
        names = (bars.shop.jobs[job].name for job in np.unique(bars.job[bars.row == row]).tolist())
        kept = self._workspace.selected_jobs if modifiers & _ADDING else ()
        self._workspace.select(tuple(dict.fromkeys((*kept, *names))))

    def _neighbour(self, across: int, down: int) -> int:
        """The next bar in a direction. With none selected, the first in sight."""
        frame, step = self._view.canvas.frame, self._view.canvas.marks.step
        bars, steps = frame.bars, frame.bars.shown
        if step == NONE or bars.row[step] == NONE:
            lit = steps[np.isin(bars.job[steps], self._view.canvas.marks.jobs)]
            steps = lit if len(lit) else steps[frame.in_sight(steps, bars.left[steps], bars.right[steps])]
            return int(steps[0]) if len(steps) else NONE
        if across:
            steps = steps[bars.row[steps] == bars.row[step]]
            return int(steps[np.clip(np.flatnonzero(steps == step)[0] + across, 0, len(steps) - 1)])
        distance = (bars.row[steps] - bars.row[step]) * down
        if not (distance > 0).any():
            return NONE
        steps = steps[distance == distance[distance > 0].min()]
        middle = (bars.run_left[step] + bars.right[step]) / 2
        return int(steps[np.maximum(bars.left[steps] - middle, middle - bars.right[steps]).argmin()])

    def _matches(self, text: str) -> list[int]:
        """The jobs in the chart that match, with one of exactly that name first."""
        bars, key = self._view.bars, name_key(text)
        if not bars or not key:
            return []
        jobs = bars.shop.jobs
        shown = ((number, jobs[number]) for number in np.unique(bars.job[bars.shown]).tolist())
        found = [n for n, job in shown if any(key in name_key(part) for part in (job.name, job.item, job.customer))]
        return sorted(found, key=lambda number: name_key(jobs[number].name) != key)

    def _follow(self) -> None:
        self._stale = not self._view.isVisible()
        if not self._stale:
            self._light()
            self.reveal()

    def _light_new_plan(self) -> None:
        """Tracing what holds up a late job takes as long as drawing the plan, so the plan is drawn first."""
        self._light(trace=False)
        if self._view.canvas.marks.jobs:
            self._tracer.start()

    def _light(self, trace: bool = True) -> None:
        bars, names, key = self._view.bars, set(self._workspace.selected_jobs), self._workspace.selected_step
        if not bars:
            return
        shop = bars.shop
        jobs = [number for number, job in enumerate(shop.jobs) if job.name in names] if names else []
        steps = (step for job in jobs if key and shop.jobs[job].name == key[0] for step in shop.jobs[job].steps)
        step = next((step for step in steps if key and shop.steps[step].name == key[1]), NONE)
        late = len(jobs) == 1 and bars.lateness[jobs[0]] > 0
        if not late:
            self._chain = []
        elif trace:
            self._chain = steps_in_front(bars.schedule, jobs[0])
        self._view.light(jobs, step, [other for other in self._chain if other < len(shop.steps)])
