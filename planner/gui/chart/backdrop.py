"""Paints what lies around and behind the bars: the time axis, the row names and the closed time."""

import numpy as np
from PySide6.QtCore import QCoreApplication, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetrics, QPainter, QPen

from planner.gui.chart import symbols
from planner.gui.chart.bars import Bars
from planner.gui.chart.frame import Frame, Inks, Marks, faded
from planner.gui.chart.ticks import Tick, ticks
from planner.gui.chart.timeline import Floats, closed_spans
from planner.report import formats
from planner.shop.calendar import Calendar

LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
_PAD = 8


def smaller(font: QFont) -> QFont:
    small = QFont(font)
    small.setPointSizeF(max(7.0, font.pointSizeF() * 0.9))
    return small


def bold(font: QFont) -> QFont:
    heavy = QFont(font)
    heavy.setWeight(QFont.Weight.DemiBold)
    return heavy


def axis_height(bars: Bars, font: QFont) -> int:
    """Dates take two lines and plain numbers one. Below them is a strip for the flags."""
    return (QFontMetrics(font).height() + 4) * (3 if bars.shop.start else 2) - 3


def names_width(bars: Bars, font: QFont) -> int:
    metrics = QFontMetrics(bold(font))
    longest = sorted((row.name for row in bars.rows), key=len)[-8:]
    width = max(map(metrics.horizontalAdvance, longest), default=0) + (16 if bars.rows_by == "job" else 0)
    return min(max(width + 2 * _PAD + 4, 84), 220)


class Backdrop:
    def __init__(self, painter: QPainter, frame: Frame, marks: Marks, inks: Inks, font: QFont) -> None:
        self._painter, self._frame, self._marks, self._inks, self._font = painter, frame, marks, inks, font
        self._metrics = QFontMetrics(smaller(font))
        self._coarse, self._fine = ticks(frame, self._metrics.horizontalAdvance("0"))

    def paint_rows(self) -> None:
        painter, frame, inks, area = self._painter, self._frame, self._inks, self._frame.area
        shaded: dict[tuple[Calendar, bool], list[int]] = {}
        for number in frame.rows:
            row = frame.bars.rows[number]
            if row.calendar and row.shifts:
                if row.calendar != row.shifts:
                    shaded.setdefault((row.calendar, True), []).append(number)
                shaded.setdefault((row.shifts, False), []).append(number)
        # Downtime is closed time in which there would have been a shift: hatch all, then cover what has no shift.
        for (calendar, down), rows in sorted(shaded.items(), key=lambda entry: not entry[0][1]):
            boxes = self._closed(calendar, rows)
            symbols.fill(painter, boxes, inks.closed)
            if down:
                symbols.fill(painter, boxes, symbols.crossing(inks.down))
        bottom = min(area.bottom(), frame.top(len(frame.bars.rows)))
        for divisions, colour in ((self._fine, inks.grid), (self._coarse, inks.line)):
            lines = [(tick.left, area.top(), 1, bottom - area.top()) for tick in divisions]
            symbols.fill(painter, np.array(lines), colour)
        for number in frame.rows:
            box = QRectF(area.left(), frame.top(number), area.width(), frame.row_height)
            if self._marks.allowed is not None and number in self._marks.allowed:
                painter.fillRect(box, faded(inks.allowed, 44))
            painter.fillRect(QRectF(box.left(), box.bottom() - 1, box.width(), 1), inks.grid)

    def paint_names(self) -> None:
        painter, frame, inks, marks = self._painter, self._frame, self._inks, self._marks
        column = QRectF(0, frame.area.top(), frame.area.left(), frame.area.height())
        painter.setClipRect(column)
        painter.fillRect(column, inks.heading)
        names, by_job, selected = QFontMetrics(bold(self._font)), frame.bars.rows_by == "job", set(marks.jobs)
        two_lines = frame.row_height >= names.height() + self._metrics.height() + 2
        for number in frame.rows:
            row = frame.bars.rows[number]
            box = QRectF(0, frame.top(number), column.width(), frame.row_height)
            allowed = marks.allowed is None or number in marks.allowed
            if marks.allowed is not None and allowed:
                painter.fillRect(box, faded(inks.allowed, 70))
            elif by_job and row.owner in selected:
                painter.fillRect(box, faded(inks.now, 45))
            painter.fillRect(QRectF(0, box.bottom() - 1, box.width(), 1), inks.grid)
            if by_job and frame.bars.lateness[row.owner] > 0:
                symbols.late(painter, box.right() - 11, box.center().y(), inks.late, inks.heading)
            box.adjust(_PAD, 0, -_PAD - (12 if by_job else 0), 0)
            if two_lines and row.detail:
                self._write(box.translated(0, names.height() / 2), row.detail, smaller(self._font), inks.quiet)
                box.translate(0, -self._metrics.height() / 2)
            self._write(box, row.name, bold(self._font), inks.text if allowed else inks.down)
        painter.fillRect(QRectF(column.right() - 1, column.top(), 1, column.height()), inks.line)

    def paint_axis(self) -> None:
        painter, inks, area = self._painter, self._inks, self._frame.area
        painter.setClipping(False)
        painter.fillRect(QRectF(0, 0, area.right(), area.top()), inks.heading)
        painter.fillRect(QRectF(0, area.top() - 1, area.right(), 1), inks.line)
        painter.fillRect(QRectF(area.left() - 1, 0, 1, area.top()), inks.line)
        painter.setClipRect(QRectF(area.left(), 0, area.width(), area.top()))
        line, top = QFontMetrics(self._font).height() + 4, 0
        if self._frame.bars.shop.start:
            self._paint_ticks(self._coarse, top, line, bold(smaller(self._font)), inks.text, sticky=True)
            top += line
        self._paint_ticks(self._fine, top, line, smaller(self._font), inks.quiet, sticky=False)

    def paint_moments(self) -> None:
        """The lines across all rows, each with a flag under the axis."""
        bars, shop, inks = self._frame.bars, self._frame.bars.shop, self._inks
        self._painter.setClipRect(self._frame.area.adjusted(0, -self._frame.area.top(), 0, 0))
        if shop.start or shop.now:
            self._flag(shop.now, QCoreApplication.translate("Chart", "Now"), inks.now, Qt.PenStyle.SolidLine)
        if bars.common_due is not None:
            text = QCoreApplication.translate("Chart", "All due {0}").format(formats.due(shop, bars.common_due))
            self._flag(bars.common_due, text, inks.late, Qt.PenStyle.SolidLine)
        elif len(self._marks.jobs) == 1 and (job := shop.jobs[self._marks.jobs[0]]).due is not None:
            text = QCoreApplication.translate("Chart", "{0} due {1}").format(job.name, formats.due(shop, job.due))
            late = bars.lateness[self._marks.jobs[0]] > 0
            self._flag(job.due, text, inks.late if late else inks.quiet, Qt.PenStyle.DashLine)

    def _flag(self, moment: int, text: str, colour: QColor, style: Qt.PenStyle) -> None:
        painter, area, x = self._painter, self._frame.area, self._frame.x_of(moment)
        if not area.left() <= x <= area.right():
            return
        painter.setPen(QPen(colour, 2, style))
        painter.drawLine(QPointF(x, area.top()), QPointF(x, area.bottom()))
        width, height = self._metrics.horizontalAdvance(text) + 10, self._metrics.height() + 1
        box = QRectF(x - 1 if x + width < area.right() else x + 1 - width, area.top() - height, width, height)
        painter.fillRect(box, colour)
        self._write(box.adjusted(5, 0, 0, 0), text, smaller(self._font), self._inks.paper)

    def _closed(self, calendar: Calendar, rows: list[int]) -> Floats:
        frame = self._frame
        left, right = (frame.xs(frame.bars.timeline.places(edge)) for edge in closed_spans(calendar, *frame.moments))
        left, width = left[right > left], (right - left)[right > left]
        tops = np.repeat([frame.top(row) for row in rows], len(left))
        left, width = np.tile(left, len(rows)), np.tile(width, len(rows))
        return np.column_stack((left, tops, width, np.full(len(tops), frame.row_height)))

    def _paint_ticks(self, found: list[Tick], top: int, height: int, font: QFont, ink: QColor, sticky: bool) -> None:
        painter, area, metrics = self._painter, self._frame.area, QFontMetrics(font)
        painter.setFont(font)
        for tick in found:
            painter.fillRect(QRectF(tick.left, top + 3, 1, area.top() - top - 3), self._inks.line)
            if tick.left < area.left() and not sticky:
                continue
            left = max(tick.left, area.left()) + 4
            room = min(tick.right, area.right()) - left
            if text := next((text for text in tick.texts if metrics.horizontalAdvance(text) <= room), None):
                painter.setPen(ink)
                painter.drawText(QRectF(left, top + 1, room, height), LEFT, text)

    def _write(self, box: QRectF, text: str, font: QFont, colour: QColor) -> None:
        self._painter.setFont(font)
        self._painter.setPen(colour)
        text = QFontMetrics(font).elidedText(" ".join(text.split()), Qt.TextElideMode.ElideMiddle, int(box.width()))
        self._painter.drawText(box, LEFT, text)
