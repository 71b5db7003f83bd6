"""Paints the bars in sight, with their labels and signs."""

from itertools import pairwise

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from planner.gui.chart import symbols
from planner.gui.chart.bars import Pieces
from planner.gui.chart.frame import Frame, Ghost, Marks
from planner.gui.chart.labels import paint_labels
from planner.gui.chart.style import Faces, Inks, faded, mixed
from planner.gui.chart.timeline import Floats
from planner.schedule.colours import text_on
from planner.schedule.schedule import Ints
from planner.shop.model import NONE

_SHORT_PAUSE = 4  # pixels: a shorter one would only cut through a label
_PALE = 0.72  # the share of paper in a bar that is not lit


class BarPainter:
    def __init__(self, painter: QPainter, frame: Frame, marks: Marks, inks: Inks, faces: Faces) -> None:
        self._painter, self._frame, self._marks, self._inks, self._faces = painter, frame, marks, inks, faces
        self._bars = bars = frame.bars
        self._steps = bars.shown[frame.in_sight(bars.shown, bars.left[bars.shown], bars.right[bars.shown])]
        held = marks.allowed is not None  # whoever holds a bar needs to see all the others
        self._selected = np.isin(bars.job, marks.jobs)
        self._lit = self._selected | bars.mask(marks.chain)
        if held or not self._lit[self._steps].any():
            self._lit[:] = True
        # Each colour comes twice: as it is, and paled.
        colours = [*map(QColor, bars.colours), inks.finished, inks.chain]
        self._fills = colours + [mixed(colour, inks.paper, _PALE) for colour in colours]
        self._label_inks = [QColor(text_on(colour.name())) for colour in colours] + [inks.quiet] * len(colours)
        self._fill = np.where(bars.finished, len(bars.colours), bars.colour) + np.where(self._lit, 0, len(colours))
        self._fill[[] if held else marks.chain] = len(colours) - 1

    def paint(self) -> None:
        if self._bars.rows_by == "job":
            self._paint_lead_times()
        self._paint_pauses()
        set_up, setups = self._paint_setups()
        steps, boxes = self._pieces(self._bars.runs)
        ends = np.diff(steps, append=NONE) != 0
        boxes[ends & (boxes[:, 2] > 3), 2] -= 1  # a hair between neighbours
        self._fill_by_colour(steps, boxes, self._fills)
        self._paint_lateness()
        self._paint_selection()
        face = self._faces.plain if self._frame.row_height > 3.6 * self._faces.plain.height else self._faces.small
        paint_labels(self._painter, self._frame, face, steps, boxes, self._label_inks, self._fill, self._lit)
        alone, inks = ~self._bars.has_run[set_up], [self._inks.text] * len(self._fills)
        paint_labels(self._painter, self._frame, face, set_up[alone], setups[alone], inks, self._fill, self._lit)
        self._paint_due_marks()

    def _pieces(self, pieces: Pieces) -> tuple[Ints, Floats]:
        """The steps and boxes to draw. Pieces that all but touch are joined and hidden ones left out."""
        _, steps, left, right = self._frame.pieces_in_sight(pieces)
        if not len(steps):
            return steps, np.empty((0, 4))
        apart = (np.diff(steps) != 0) | ((left[1:] - right[:-1]) * self._frame.scale > _SHORT_PAUSE)
        firsts, lasts = np.concatenate(([True], apart)), np.concatenate((apart, [True]))
        steps, boxes = steps[firsts], self._frame.boxes(steps[firsts], left[firsts], right[lasts])
        covered = np.concatenate(((boxes[1:, :2] == boxes[:-1, :2]).all(axis=1) & (boxes[:-1, 2] == 1), [False]))
        kept = ~covered | self._selected[steps]
        return steps[kept], boxes[kept]

    def _fill_by_colour(self, steps: Ints, boxes: Floats, colours: list[QColor]) -> None:
        fills = self._fill[steps]
        for number in np.unique(fills)[::-1]:
            symbols.fill(self._painter, boxes[fills == number], colours[number])

    def _paint_pauses(self) -> None:
        """A thin band for all the time that a bar holds its row. It shows where the work pauses."""
        bars, steps = self._bars, self._steps
        boxes = self._frame.boxes(steps, bars.left[steps], bars.right[steps]) - (0, 0, 1, 0)
        boxes[:, 1] += boxes[:, 3] // 2 - 1
        boxes[:, 3] = 2
        self._fill_by_colour(steps[boxes[:, 2] > 2], boxes[boxes[:, 2] > 2], self._fills)

    def _paint_lead_times(self) -> None:
        """In a job's row, a pale band from its first start to its end."""
        frame, bars = self._frame, self._bars
        for number in frame.rows:
            job = bars.rows[number].owner
            left = float(frame.xs(bars.run_left[bars.shop.jobs[job].steps].min()))
            box = QRectF(left, frame.top(number), frame.x_of(bars.schedule.job_ends[job]) - left, frame.row_height)
            self._painter.fillRect(box.adjusted(0, frame.margin, 0, -frame.margin), faded(self._inks.now, 28))

    def _paint_setups(self) -> tuple[Ints, Floats]:
        setups = self._frame.pieces_in_sight(self._bars.setups)
        visible = (setups.right - setups.left) * self._frame.scale >= 0.5
        steps, boxes = self._pieces(setups.only(visible))
        self._fill_by_colour(steps, boxes, [mixed(colour, self._inks.paper, 0.6) for colour in self._fills])
        for lit, alpha in ((True, 170 if self._bars.has_run.all() else 70), (False, 45)):
            wide = (self._lit[steps] == lit) & (boxes[:, 2] > 1)
            symbols.fill(self._painter, boxes[wide], symbols.hatching(faded(self._inks.text, alpha)))
        return steps, boxes

    def _paint_lateness(self) -> None:
        """A line under late work, which shows at any zoom and in any colour."""
        steps = self._steps[self._bars.late[self._steps]]
        boxes = self._frame.run_boxes(steps)
        boxes[:, 1] = self._frame.top(1) + self._bars.row[steps] * self._frame.row_height - self._frame.margin + 1
        boxes[:, 2], boxes[:, 3] = np.maximum(boxes[:, 2] - 1, 1), 2 if self._frame.margin < 6 else 3
        symbols.fill(self._painter, boxes[self._lit[steps]], self._inks.late)
        symbols.fill(self._painter, boxes[~self._lit[steps]], mixed(self._inks.late, self._inks.paper, _PALE))

    def _paint_selection(self) -> None:
        painter, frame, bars, marks, steps = self._painter, self._frame, self._bars, self._marks, self._steps
        symbols.outline(painter, frame.run_boxes(steps[bars.pinned[steps]]) - (-1, -1, 3, 2), self._inks.quiet, 1)
        if bars.rows_by != "job" and len(marks.jobs) <= 3:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing, True)
            painter.setPen(QPen(faded(self._inks.text, 170), 1.3))
            for job in marks.jobs:
                route = [frame.box(step) for step in bars.shop.jobs[job].steps if bars.row[step] != NONE]
                for one, next_one in pairwise(route):
                    self._link(one, next_one)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        if len(marks.jobs) <= 3:
            symbols.outline(painter, frame.run_boxes(steps[self._selected[steps]]) - (0, 0, 1, 0), self._inks.text)
        if marks.step != NONE and bars.row[marks.step] != NONE:
            symbols.outline(painter, frame.run_boxes(np.array([marks.step])) - (1, 1, -1, -2), self._inks.text, 3)

    def _link(self, one: QRectF, other: QRectF) -> None:
        """From the end of a step to the start of the next, along the edge of the row so as to cross no label."""
        if one.top() != other.top():
            down = other.top() > one.top()
            edge = other.top() - 2.5 if down else other.bottom() + 2.5
            x = min(one.right(), other.left()) - 0.5
            corners = [(x, one.bottom() if down else one.top()), (x, edge), (other.left(), edge)]
            self._painter.drawPolyline([QPointF(*corner) for corner in corners])

    def _paint_due_marks(self) -> None:
        bars, inks = self._bars, self._inks
        for job, x, y in self._frame.due_marks(self._marks.jobs):
            if bars.rows_by == "job":
                symbols.due(self._painter, x, y, inks.late if bars.lateness[job] > 0 else inks.text, inks.paper)
            else:
                symbols.due(self._painter, x, y, self._fills[bars.colour[bars.last_step[job]]], inks.text)

    def paint_ghost(self, ghost: Ghost) -> None:
        painter, frame, bars, inks = self._painter, self._frame, self._bars, self._inks
        height = frame.row_height - 2 * frame.margin
        if ghost.landing:
            row, start, end = ghost.landing
            left = frame.x_of(start)
            box = np.array([[left, frame.top(row) + frame.margin, max(2, frame.x_of(end) - left), height]])
            symbols.fill(painter, box, faded(inks.paper, 190))
            symbols.fill(painter, box, faded(inks.allowed, 70))
            symbols.outline(painter, box, inks.allowed, 3)
        left, right = frame.xs([ghost.left, ghost.left + bars.right[ghost.step] - bars.run_left[ghost.step]])
        held = QRectF(left, frame.top(ghost.row) + frame.margin, max(3, right - left), height)
        painter.setPen(QPen(inks.late if ghost.forbidden else inks.text, 1, Qt.PenStyle.DashLine))
        painter.setBrush(faded(inks.down if ghost.forbidden else self._fills[bars.colour[ghost.step]], 170))
        painter.drawRect(held)
        if ghost.message:
            self._paint_message(ghost, held)

    def _paint_message(self, ghost: Ghost, beside: QRectF) -> None:
        painter, area, inks = self._painter, self._frame.area, self._inks
        painter.setFont(self._faces.plain.font)
        flags = Qt.TextFlag.TextWordWrap.value
        box = painter.boundingRect(QRectF(0, 0, min(540, area.width() - 20), 0), flags, ghost.message)
        box.adjust(-8, -5, 8, 5)
        below = beside.bottom() + 10 + box.height() <= area.bottom()
        top = beside.bottom() + 10 if below else max(area.top(), beside.top() - 10 - box.height())
        box.moveTo(max(area.left() + 2, min(beside.left(), area.right() - box.width() - 2)), top)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, True)
        painter.setPen(QPen(inks.late if ghost.forbidden else inks.quiet, 1.5))
        painter.setBrush(inks.paper)
        painter.drawRoundedRect(box, 4, 4)
        painter.setPen(inks.late if ghost.forbidden else inks.text)
        painter.drawText(box.adjusted(8, 5, -7, 0), flags, ghost.message)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
