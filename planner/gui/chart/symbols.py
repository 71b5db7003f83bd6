"""The small signs of the chart and its legend. They are drawn, so that they do not depend on a font."""

import numpy as np
from pyqtgraph.Qt.internals import PrimitiveArray
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QPainter, QPen

from planner.gui.chart.timeline import Floats

SIZE = 11  # the room that a sign takes in a bar


def fill(painter: QPainter, boxes: Floats, brush: QBrush | QColor, pen: QPen | None = None) -> None:
    """Draw many boxes in one call."""
    if len(boxes):
        rectangles = PrimitiveArray(QRectF, 4)
        rectangles.resize(len(boxes))
        rectangles.ndarray()[:] = boxes
        painter.setPen(pen or Qt.PenStyle.NoPen)
        painter.setBrush(brush)
        painter.drawRects(*rectangles.drawargs())


def outline(painter: QPainter, boxes: Floats, colour: QColor, width: int = 2) -> None:
    """A frame around each box, made of four filled strips, which Qt draws much faster than a wide pen."""
    x, y, across, down = (boxes + np.array([-1, -1, 2, 2])).T
    thick = np.full(len(boxes), width)
    strips = (
        (x, y, across, thick),
        (x, y + down - width, across, thick),
        (x, y, thick, down),
        (x + across - width, y, thick, down),
    )
    fill(painter, np.concatenate([np.column_stack(strip) for strip in strips]), colour)


def hatching(colour: QColor) -> QBrush:
    return QBrush(colour, Qt.BrushStyle.BDiagPattern)


def crossing(colour: QColor) -> QBrush:
    return QBrush(colour, Qt.BrushStyle.DiagCrossPattern)


def pin(painter: QPainter, x: float, y: float, colour: QColor) -> None:
    head = ((-2.5, -5), (2.5, -5), (2, -1.5), (4, 1), (0.7, 1), (0, 6), (-0.7, 1), (-4, 1), (-2, -1.5))
    _shape(painter, x, y, head, colour)


def begun(painter: QPainter, x: float, y: float, colour: QColor) -> None:
    _shape(painter, x, y, ((-3, -4.5), (4, 0), (-3, 4.5)), colour)


def finished(painter: QPainter, x: float, y: float, colour: QColor) -> None:
    _shape(painter, x, y, ((-4.5, 0.5), (-3.2, -0.8), (-1.5, 1), (3.2, -4.2), (4.5, -3), (-1.5, 3.8)), colour)


def due(painter: QPainter, x: float, y: float, colour: QColor, edge: QColor) -> None:
    _shape(painter, x, y, ((0, -4.5), (4.5, 0), (0, 4.5), (-4.5, 0)), colour, edge)


def late(painter: QPainter, x: float, y: float, colour: QColor, edge: QColor) -> None:
    """A warning triangle."""
    _shape(painter, x, y, ((0, -6), (6.5, 5), (-6.5, 5)), colour, edge)
    painter.fillRect(QRectF(x - 0.75, y - 2.5, 1.5, 3.8), edge)
    painter.fillRect(QRectF(x - 0.75, y + 2.1, 1.5, 1.5), edge)


def _shape(
    painter: QPainter,
    x: float,
    y: float,
    corners: tuple[tuple[float, float], ...],
    colour: QColor,
    edge: QColor | None = None,
) -> None:
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, True)
    painter.setPen(QPen(edge, 1) if edge else Qt.PenStyle.NoPen)
    painter.setBrush(colour)
    painter.drawPolygon([QPointF(x + right, y + down) for right, down in corners])
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
