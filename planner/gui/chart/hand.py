"""Carries out changes by hand, off the GUI thread and one after the other."""

from collections import deque
from collections.abc import Callable
from threading import Lock
from types import ModuleType

from PySide6.QtCore import QObject, QTimer, Signal

from planner.gui.chart.effects import effect, landing
from planner.gui.chart.tooltips import step_name
from planner.gui.workspace import Workspace
from planner.schedule.freedom import Move
from planner.schedule.schedule import Schedule
from planner.shop.problems import Refusal

Change = Callable[[Schedule], Schedule]


def _moves() -> ModuleType:
    from planner.solve import moves  # numba loads slowly; keep it off the start-up and the GUI thread

    return moves


def _checked(plan: Schedule) -> Schedule:
    from planner.solve.timing import checked

    return checked(plan)


class _Trial:
    """The plan that a move would give. It is timed and checked while the bar hovers; the drop does what is left."""

    def __init__(self, plan: Schedule, move: Move) -> None:
        self.asked, self.passed = (plan, move), False
        self._new: Schedule | None = None
        self._lock = Lock()

    def timed(self) -> Schedule:
        with self._lock:
            self._new = self._new or _moves().moved(*self.asked)
            return self._new

    def checked(self) -> Schedule:
        new = self.timed()
        with self._lock:
            if not self.passed:
                _checked(new)
                self.passed = True
        return new


class Hand(QObject):
    refused = Signal(str)
    rested = Signal()  # every change asked for has been made or refused

    def __init__(self, workspace: Workspace, parent: QObject) -> None:
        super().__init__(parent)
        self._workspace = workspace
        self.locked = False  # while the optimiser's best is shown
        self._waiting: deque[tuple[str, Change, int]] = deque()
        self._working = False
        self._trying = False
        self._next_try: tuple[Move, Callable[[Move, Schedule | str], None]] | None = None
        self._tried: _Trial | None = None
        self._hover = QTimer(self, singleShot=True, interval=60)
        self._hover.timeout.connect(self._check_ahead)
        self._checking = False
        workspace.opened.connect(self._forget)

    @property
    def plan(self) -> Schedule | None:
        """The plan, while it can be changed."""
        return None if self.locked else self._workspace.plan

    @property
    def hindrance(self) -> str:
        """Why there is no plan to change."""
        if self.locked:
            return self.tr("The optimiser is at work. Stop it or let it end before you move anything.")
        return self.tr("This plan was made from older data, so it cannot be changed until it has caught up.")

    def move(self, move: Move) -> None:
        tried = self._tried

        def change(plan: Schedule) -> Schedule:
            return tried.checked() if tried and tried.asked == (plan, move) else _checked(_moves().moved(plan, move))

        if not self.plan:
            return
        text = self.tr("Move {0}").format(step_name(self.plan, move.step))
        if tried and tried.passed and tried.asked == (self.plan, move) and not self._working:
            self._take(text, self.plan, tried.checked(), move.step)
            self.rested.emit()
        else:
            self._ask(text, change, move.step)

    def pin(self, steps: list[int]) -> None:
        self._ask(
            self.tr("Pin {0}").format(self._name(steps)), lambda plan: _checked(_moves().pinned(plan, steps)), steps[0]
        )

    def unpin(self, steps: list[int]) -> None:
        self._ask(
            self.tr("Unpin {0}").format(self._name(steps)),
            lambda plan: _checked(_moves().unpinned(plan, steps)),
            steps[0],
        )

    def try_out(self, move: Move, answer: Callable[[Move, Schedule | str], None]) -> None:
        """Find the plan that a move would give, or why it is refused. Of many asked meanwhile, the last is tried."""
        plan = self.plan
        self._next_try = (move, answer) if self._trying else None
        if self._trying or not plan:
            return

        def done(new: Schedule) -> None:
            self._hover.start()
            answer(move, new)

        self._hover.stop()
        self._trying = True
        trial = self._tried = _Trial(plan, move)
        task = self._workspace.start(lambda _: trial.timed(), done, lambda no: answer(move, no.problems[0].cause))
        task.finished.connect(self._try_next)

    def refuse(self, reason: str) -> None:
        self._workspace.said.emit(" ".join(reason.splitlines()))
        self.refused.emit(reason)

    def _name(self, steps: list[int]) -> str:
        return (
            step_name(self.plan, steps[0]) if self.plan and len(steps) == 1 else self.tr("{0} steps").format(len(steps))
        )

    def _check_ahead(self) -> None:
        if self._checking:
            self._hover.start()
        elif (tried := self._tried) and not (tried.passed or self._working):
            self._checking = True
            self._workspace.start(lambda _: tried.checked(), lambda _: None).finished.connect(self._checked_ahead)

    def _checked_ahead(self) -> None:
        self._checking = False

    def _try_next(self) -> None:
        self._trying = False
        if self._next_try:
            self.try_out(*self._next_try)

    def _ask(self, text: str, change: Change, step: int) -> None:
        self._next_try = None
        self._waiting.append((text, change, step))
        if not self._working:
            self._work_on()

    def _work_on(self) -> None:
        plan = self.plan
        self._working = bool(plan and self._waiting)
        if not plan or not self._waiting:
            self._waiting.clear()
            self.rested.emit()
            return
        text, change, step = self._waiting.popleft()

        def done(new: Schedule) -> None:
            if self.plan is not plan:  # an undo or an edit came between, and the steps may be others now
                self._waiting.clear()
            else:
                self._take(text, plan, new, step)

        def refused(refusal: Refusal) -> None:
            self.refuse(refusal.problems[0].cause)

        self._workspace.start(lambda _: change(plan), done, refused).finished.connect(self._work_on)

    def _take(self, text: str, old: Schedule, new: Schedule, step: int) -> None:
        self._workspace.adjust(text, new)
        self._workspace.said.emit(" ".join([landing(new, step), *effect(old, new, step)]))

    def _forget(self) -> None:
        self._waiting.clear()
        self._next_try = self._tried = None
