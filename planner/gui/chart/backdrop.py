"""Paints what lies around and behind the bars: the time axis, the row names and the closed time."""

from datetime import datetime

import numpy as np
from PySide6.QtCore import QCoreApplication, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QImage, QPainter, QPen

from planner.gui.chart import symbols
from planner.gui.chart.bars import Bars
from planner.gui.chart.frame import Frame, Marks
from planner.gui.chart.style import Face, Faces, Inks, faded
from planner.gui.chart.ticks import Tick, ticks
from planner.gui.chart.timeline import closed_spans
from planner.gui.chart.tooltips import job_name
from planner.report import formats
from planner.shop.calendar import Calendar

_PAD = 8
_STALE = 900  # seconds by which the clock must have passed Replan from to get a line of its own


def axis_height(bars: Bars, faces: Faces) -> int:
    """Dates take two lines and plain numbers one. Below them is a strip for the flags."""
    return (faces.small.height + 3) * (3 if bars.shop.start else 2) - 1


def names_width(bars: Bars, faces: Faces) -> int:
    longest = sorted((row.name for row in bars.rows), key=len)[-8:]
    width = max(map(faces.bold.width, longest), default=0) + (16 if bars.rows_by == "job" else 0)
    return min(max(width + 2 * _PAD + 4, 84), 220)


class Backdrop:
    def __init__(self, painter: QPainter, frame: Frame, marks: Marks, inks: Inks, faces: Faces) -> None:
        self._painter, self._frame, self._marks, self._inks, self._faces = painter, frame, marks, inks, faces
        self._coarse, self._fine = ticks(frame, faces.small.width("0"))
        self._width = int(frame.area.width())
        self._closed_pixels: dict[Calendar, np.ndarray] = {}

    def paint_rows(self) -> None:
        """As an image with one line for each row, stretched: thousands of narrow boxes would be slow."""
        painter, frame, inks, area = self._painter, self._frame, self._inks, self._frame.area
        rows = [frame.bars.rows[number] for number in frame.rows]
        if not rows:
            return
        closed = np.array([self._closed(row.calendar) for row in rows])
        pixels = np.where(closed, inks.closed.rgb(), inks.paper.rgb()).astype(np.uint32)
        for divisions, colour in ((self._fine, inks.grid), (self._coarse, inks.line)):
            xs = np.array([tick.left - area.left() for tick in divisions], int)
            pixels[:, xs[(xs >= 0) & (xs < self._width)]] = colour.rgb()
        image = QImage(pixels.data, self._width, len(rows), QImage.Format.Format_RGB32)
        top, height = frame.top(frame.rows.start), frame.row_height
        painter.drawImage(QRectF(area.left(), top, self._width, len(rows) * height), image)

        # Downtime is closed time in which there would have been a shift.
        down = closed & ~np.array([self._closed(row.shifts) for row in rows])
        line, x = np.nonzero(np.diff(down, prepend=False, append=False))
        boxes = (area.left() + x[::2], top + line[::2] * height, x[1::2] - x[::2], np.full(len(x) // 2, height))
        symbols.fill(painter, np.column_stack(boxes), symbols.crossing(inks.down))
        for number in frame.rows:
            if self._marks.allowed is not None and number in self._marks.allowed:
                painter.fillRect(QRectF(area.left(), frame.top(number), self._width, height), faded(inks.allowed, 44))
        self._rule_rows(area.left(), self._width)

    def paint_names(self) -> None:
        painter, frame, inks, marks, faces = self._painter, self._frame, self._inks, self._marks, self._faces
        column = QRectF(0, frame.area.top(), frame.area.left(), frame.area.height())
        painter.setClipRect(column)
        painter.fillRect(column, inks.heading)
        by_job, selected, height = frame.bars.rows_by == "job", set(marks.jobs), frame.row_height
        two_lines = height >= faces.bold.height + faces.small.height + 2
        room = column.width() - 2 * _PAD - (12 if by_job else 0)
        for number in frame.rows:
            row, top = frame.bars.rows[number], frame.top(number)
            middle, allowed = top + height / 2, marks.allowed is None or number in marks.allowed
            if marks.allowed is not None and allowed:
                painter.fillRect(QRectF(0, top, column.width(), height), faded(inks.allowed, 70))
            elif by_job and row.owner in selected:
                painter.fillRect(QRectF(0, top, column.width(), height), faded(inks.now, 45))
            if by_job and frame.bars.lateness[row.owner] > 0:
                symbols.late(painter, column.right() - 11, middle, inks.late, inks.heading)
            if two_lines and row.detail:
                detail = faces.small.elided(row.detail, room)
                self._write(_PAD, middle + faces.bold.height / 2, detail, faces.small, inks.quiet)
                middle -= faces.small.height / 2
            self._write(
                _PAD, middle, faces.bold.elided(row.name, room), faces.bold, inks.text if allowed else inks.down
            )
        self._rule_rows(0, column.width())
        painter.fillRect(QRectF(column.right() - 1, column.top(), 1, column.height()), inks.line)

    def paint_axis(self) -> None:
        painter, inks, area = self._painter, self._inks, self._frame.area
        painter.setClipping(False)
        painter.fillRect(QRectF(0, 0, area.right(), area.top()), inks.heading)
        painter.fillRect(QRectF(0, area.top() - 1, area.right(), 1), inks.line)
        painter.fillRect(QRectF(area.left() - 1, 0, 1, area.top()), inks.line)
        painter.setClipRect(QRectF(area.left(), 0, area.width(), area.top()))
        self._paint_ticks(self._coarse, 0, self._faces.small_bold, inks.text, sticky=True)
        top = self._faces.small.height + 3 if self._frame.bars.shop.start else 0
        self._paint_ticks(self._fine, top, self._faces.small, inks.quiet, sticky=False)

    def paint_moments(self) -> None:
        """The lines across all rows, each with a flag under the axis."""
        bars, shop, inks = self._frame.bars, self._frame.bars.shop, self._inks
        self._painter.setClipRect(self._frame.area.adjusted(0, -self._frame.area.top(), 0, 0))
        now = shop.moment(datetime.now()) if shop.start else shop.now
        if shop.now + _STALE < now < bars.schedule.end.max():
            text = QCoreApplication.translate("Chart", "Planned from")
            self._flag(shop.now, text, inks.quiet, Qt.PenStyle.SolidLine)
        else:
            now = shop.now
        if shop.start or now:
            self._flag(now, QCoreApplication.translate("Chart", "Now"), inks.now, Qt.PenStyle.SolidLine)
        if bars.common_due is not None:
            text = QCoreApplication.translate("Chart", "All due {0}").format(formats.due(shop, bars.common_due))
            self._flag(bars.common_due, text, inks.late, Qt.PenStyle.SolidLine)
        elif len(self._marks.jobs) == 1 and (job := shop.jobs[self._marks.jobs[0]]).due is not None:
            text = QCoreApplication.translate("Chart", "{0} due {1}").format(job_name(job), formats.due(shop, job.due))
            late = bars.lateness[self._marks.jobs[0]] > 0
            self._flag(job.due, text, inks.late if late else inks.quiet, Qt.PenStyle.DashLine)

    def _flag(self, moment: int, text: str, colour: QColor, style: Qt.PenStyle) -> None:
        painter, area, x = self._painter, self._frame.area, self._frame.x_of(moment)
        if not area.left() <= x <= area.right():
            return
        painter.setPen(QPen(colour, 2, style))
        painter.drawLine(QPointF(x, area.top()), QPointF(x, area.bottom()))
        face = self._faces.small
        width, height = face.width(text) + 10, face.height + 1
        box = QRectF(x - 1 if x + width < area.right() else x + 1 - width, area.top() - height, width, height)
        painter.fillRect(box, colour)
        self._write(box.left() + 5, box.center().y(), text, face, self._inks.paper)

    def _closed(self, calendar: Calendar) -> np.ndarray:
        """For each pixel across, whether the calendar is closed there."""
        if calendar not in self._closed_pixels:
            frame, changes = self._frame, np.zeros(self._width + 1, int)
            for moments, change in zip(closed_spans(calendar, *frame.moments), (1, -1), strict=True):
                xs = frame.xs(frame.bars.timeline.places(moments)) - frame.area.left()
                np.add.at(changes, np.clip(xs, 0, self._width).astype(int), change)
            self._closed_pixels[calendar] = np.cumsum(changes[:-1]) > 0
        return self._closed_pixels[calendar]

    def _rule_rows(self, left: float, width: float) -> None:
        lines = [(left, self._frame.top(row + 1) - 1, width, 1) for row in self._frame.rows]
        symbols.fill(self._painter, np.array(lines), self._inks.grid)

    def _paint_ticks(self, found: list[Tick], top: int, face: Face, ink: QColor, sticky: bool) -> None:
        """A sticky label stays in sight while any of its division does."""
        area = self._frame.area
        lines = [(tick.left, top + 3, 1, area.top() - top - 3) for tick in found]
        symbols.fill(self._painter, np.array(lines), self._inks.line)
        choices = [tick.texts() for tick in found]
        # Labels are shortened alike, or "Fri 25" would stand between "24" and "26".
        usual = np.median([tick.right - tick.left for tick in found]) - 7 if found and not sticky else np.inf
        too_long = max((sum(face.width(text) > usual for text in texts[:-1]) for texts in choices), default=0)
        for tick, texts in zip(found, choices, strict=True):
            left = max(tick.left, area.left()) + 4
            room = min(tick.right, area.right()) - left
            if room > face.width("0") and (sticky or tick.left >= area.left()):
                text = next((text for text in texts[too_long:] if face.width(text) <= room), "")
                self._write(left, top + 2 + face.height / 2, text, face, ink)

    def _write(self, left: float, middle: float, text: str, face: Face, colour: QColor) -> None:
        self._painter.setFont(face.font)
        self._painter.setPen(colour)
        self._painter.drawText(int(left), face.baseline(middle), text)
