"""Dragging a bar with the mouse."""

from dataclasses import replace

from PySide6.QtCore import QEvent, QObject, QPointF, Qt, QTimer
from PySide6.QtGui import QKeyEvent, QMouseEvent
from PySide6.QtWidgets import QApplication, QToolTip

from planner.gui.chart.effects import effect, landing
from planner.gui.chart.frame import Ghost
from planner.gui.chart.hand import Hand
from planner.gui.chart.selecting import Selector
from planner.gui.chart.view import GanttView
from planner.schedule.freedom import Move, objection, ways
from planner.schedule.schedule import Schedule
from planner.shop.model import NONE

_EDGE = 12  # pixels from the edge within which a drag scrolls the view
_STICK = 5  # pixels that the hand may stray sideways without changing the time
_GRAINS = (1, 6, 60, 300, 900, 1800, 3600, 6 * 3600, 24 * 3600)  # a drop lands on a round time


class Dragger(QObject):
    """Takes the mouse from the canvas while a bar is held."""

    def __init__(self, view: GanttView, hand: Hand, selector: Selector) -> None:
        super().__init__(view)
        self._view, self._canvas, self._hand, self._selector = view, view.canvas, hand, selector
        self._step = NONE  # under the pressed button
        self._pressed = self._pointer = QPointF()
        self._grip = 0.0  # from the start of the bar's run to the pointer
        self._move: Move | str | None = None  # while dragging: what a drop would do, or why it is forbidden
        self._scroller, self._fader = QTimer(self, interval=40), QTimer(self, interval=5000, singleShot=True)
        self._patience = QTimer(self, interval=120, singleShot=True)
        self._patience.timeout.connect(self._canvas.redraw)
        self._scroller.timeout.connect(self._scroll)
        self._fader.timeout.connect(self._clear)
        self._canvas.viewport().installEventFilter(self)
        self._canvas.installEventFilter(self)
        view.laid_out.connect(self._cancel)
        hand.refused.connect(self._show_refusal)
        hand.rested.connect(self._rest)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        kind = event.type()
        if isinstance(event, QMouseEvent) and watched is not self._canvas and self._view.bars:
            if kind in (QEvent.Type.MouseButtonPress, QEvent.Type.MouseButtonDblClick):
                return self._press(event)
            if kind == QEvent.Type.MouseMove:
                return self._follow(event.position())
            if kind == QEvent.Type.MouseButtonRelease and event.button() == Qt.MouseButton.LeftButton:
                return self._release(event)
        escape = isinstance(event, QKeyEvent) and event.key() == Qt.Key.Key_Escape
        if self._move and escape and kind == QEvent.Type.ShortcutOverride:
            event.accept()
        elif self._move and (kind == QEvent.Type.Hide or (escape and kind == QEvent.Type.KeyPress)):
            self._cancel()
            return escape
        return False

    def _press(self, event: QMouseEvent) -> bool:
        self._cancel()
        if event.button() != Qt.MouseButton.LeftButton:
            return False
        frame, self._pressed = self._canvas.frame, event.position()
        self._step = frame.step_at(self._pressed)
        if self._step != NONE:
            self._grip = frame.place_at(self._pressed.x()) - frame.bars.run_left[self._step]
        return self._step != NONE

    def _follow(self, pointer: QPointF, dropped: bool = False) -> bool:
        if self._step == NONE:
            return False
        self._pointer = pointer
        if self._move is None:
            if (pointer - self._pressed).manhattanLength() < QApplication.startDragDistance():
                return True
            QToolTip.hideText()
            self._selector.point_at(self._step)
            self._canvas.marks.allowed = self._allowed_rows()
            self._scroller.start()
        self._aim(dropped)
        return True

    def _release(self, event: QMouseEvent) -> bool:
        step = self._step
        if step == NONE:
            return False
        self._follow(event.position(), dropped=True)
        move = self._move
        self._let_go()
        if move is None:
            self._selector.choose(step, event.modifiers())
        elif isinstance(move, str):
            self._hand.refuse(move)
        else:
            # The ghost stays until the new plan is there. Painting it once more would only hold up the re-timing.
            self._patience.start()
            self._hand.move(move)
        return True

    def _allowed_rows(self) -> set[int]:
        bars = self._canvas.frame.bars
        if not self._hand.plan or self._step in bars.shop.progress:
            return set()
        if bars.rows_by == "job":
            return {int(bars.row[self._step])}
        owners = {way[bars.rows_by == "worker"] for way in ways(bars.shop, self._step)}
        return {bars.row_of[owner] for owner in owners if owner in bars.row_of}

    def _aim(self, dropped: bool = False) -> None:
        frame, step, marks = self._canvas.frame, self._step, self._canvas.marks
        bars, area = frame.bars, frame.area
        row = frame.row_at(min(max(self._pointer.y(), area.top()), area.bottom() - 1))
        row = len(bars.rows) - 1 if row == NONE else row
        left = frame.place_at(min(max(self._pointer.x(), area.left()), area.right())) - self._grip
        if abs(left - bars.run_left[step]) * frame.scale <= _STICK:
            left, moment = bars.run_left[step], None
        else:
            # In the worker's row a setter's bar is the setup, and the run starts behind it.
            lead = bars.timeline.place(int(bars.schedule.start[step])) - bars.run_left[step]
            moment = self._rounded(bars.timeline.moment(left + lead))
        move = self._move_to(row, moment)
        old = marks.ghost if marks.ghost and marks.ghost.row == row else None
        if isinstance(move, str):
            marks.ghost = Ghost(step, row, left, move, forbidden=True)
        else:
            marks.ghost = replace(old, left=left) if old else Ghost(step, row, left)
        asked_before, self._move = move == self._move, move
        if dropped:
            return
        if isinstance(move, Move) and not asked_before:
            self._hand.try_out(move, self._show_landing)
        cursor = Qt.CursorShape.ForbiddenCursor if isinstance(move, str) else Qt.CursorShape.ClosedHandCursor
        self._canvas.viewport().setCursor(cursor)
        self._canvas.redraw()

    def _rounded(self, moment: int) -> int:
        frame = self._canvas.frame
        start, grain = frame.bars.shop.start, max(g for g in _GRAINS if g == 1 or g * frame.scale <= 8)
        lead = start.hour * 3600 + start.minute * 60 + start.second if start else 0
        return round((moment + lead) / grain) * grain - lead

    def _move_to(self, row: int, moment: int | None) -> Move | str:
        bars, plan = self._canvas.frame.bars, self._hand.plan
        if not plan:
            return self._hand.hindrance
        if bars.rows_by == "job" and row != bars.row[self._step]:
            return self.tr("A step stays with its job. To change its machine, show the rows by machine.")
        owner = bars.rows[row].owner
        machine, worker = (owner if bars.rows_by == kind else None for kind in ("machine", "worker"))
        move = Move(self._step, machine, worker, moment)
        return objection(plan, move) or move

    def _show_landing(self, move: Move, new: Schedule | str) -> None:
        """The answer may be for a moment ago; it is shown while the bar is still over the same row."""
        marks, bars, aim = self._canvas.marks, self._view.bars, self._move
        if not (bars and marks.ghost and isinstance(aim, Move) and replace(move, moment=aim.moment) == aim):
            return
        if isinstance(new, str):
            marks.ghost = replace(marks.ghost, message=new, forbidden=True, landing=None)
        else:
            step = move.step
            message = "\n".join([landing(new, step), *effect(bars.schedule, new, step)])
            place = marks.ghost.row, int(new.start[step]), int(new.end[step])
            marks.ghost = replace(marks.ghost, message=message, forbidden=False, landing=place)
        self._canvas.redraw()

    def _scroll(self) -> None:
        inner, pointer = self._canvas.frame.area.adjusted(_EDGE, _EDGE, -_EDGE, -_EDGE), self._pointer
        across = min(0, pointer.x() - inner.left()) + max(0, pointer.x() - inner.right())
        down = min(0, pointer.y() - inner.top()) + max(0, pointer.y() - inner.bottom())
        if across or down:
            self._canvas.pan(min(max(across, -40), 40), min(max(down, -30), 30))
            self._aim()

    def _show_refusal(self, reason: str) -> None:
        marks, bars = self._canvas.marks, self._view.bars
        if self._move or not bars:
            return
        if marks.ghost:
            marks.ghost = replace(marks.ghost, message=reason, forbidden=True, landing=None)
        elif marks.step != NONE and bars.row[marks.step] != NONE:
            marks.ghost = Ghost(marks.step, int(bars.row[marks.step]), bars.run_left[marks.step], reason, True)
        self._fader.start()
        self._canvas.redraw()

    def _rest(self) -> None:
        if not self._fader.isActive():
            self._clear()

    def _let_go(self) -> None:
        self._step, self._move, self._canvas.marks.allowed = NONE, None, None
        for timer in (self._scroller, self._fader, self._patience):
            timer.stop()
        self._canvas.viewport().unsetCursor()

    def _cancel(self) -> None:
        self._let_go()
        self._clear()

    def _clear(self) -> None:
        if not self._move:
            self._canvas.marks.ghost = None
            self._canvas.redraw()
