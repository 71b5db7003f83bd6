"""The drawing surface: a pyqtgraph view that zooms and pans in time, and scrolls through the rows."""

import pyqtgraph as pg
from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QHelpEvent, QKeyEvent, QMouseEvent, QNativeGestureEvent, QPainter, QResizeEvent, QWheelEvent
from PySide6.QtWidgets import QApplication, QScrollBar, QToolTip

from planner.gui.chart.backdrop import Backdrop, axis_height, names_width
from planner.gui.chart.bars import Bars
from planner.gui.chart.frame import Frame, Marks
from planner.gui.chart.painting import BarPainter
from planner.gui.chart.style import Faces, Inks
from planner.gui.chart.tooltips import bar_tip, due_tip, row_tip
from planner.shop.model import NONE

ZOOM = 1.4  # for one press of a key or notch of the wheel


class Canvas(pg.GraphicsView):
    clicked = Signal(int, object)  # the step or NONE, and the keyboard modifiers
    row_clicked = Signal(int, object)
    range_changed = Signal()

    def __init__(self, rows_bar: QScrollBar) -> None:
        self.bars: Bars | None = None
        super().__init__(background=None)
        self.marks, self.faces = Marks(), Faces(self.font())
        self.hint = ""  # shown where there is no bar
        self.least_names_width = 0
        self._rows_bar = rows_bar
        self._row_height = 30
        self._pressed: QPointF | None = None
        self._panning = False
        self.box = pg.ViewBox(enableMenu=False, enableMouse=False, defaultPadding=0)
        self.box.disableAutoRange()
        self.box.setRange(xRange=(0, 1), yRange=(0, 1))
        self.box.setFlag(self.box.GraphicsItemFlag.ItemClipsChildrenToShape, False)
        self.addItem(self.box)
        self.box.sigXRangeChanged.connect(self._range_moved)
        rows_bar.valueChanged.connect(self.redraw)
        self.setViewportUpdateMode(self.ViewportUpdateMode.FullViewportUpdate)
        self.setCacheMode(self.CacheModeFlag.CacheNone)
        self.setAcceptDrops(False)  # a file dropped here is for the window

    @property
    def frame(self) -> Frame:
        assert self.bars
        left, right = self.box.viewRange()[0]
        return Frame(self.bars, self.box.geometry(), left, right, self._rows_bar.value(), self._row_height)

    def set_bars(self, bars: Bars | None) -> None:
        self.bars = bars
        if bars:
            left, right = bars.extent
            room = right - left
            self.box.setLimits(xMin=left - room / 50, xMax=right + room, minXRange=min(room, 60))
        self.arrange()

    def arrange(self) -> None:
        """Share the room among the names, the axis and the rows."""
        if self.faces.plain.font != self.font():
            self.faces = Faces(self.font())
        if self.bars:
            size, line = self.viewport().size(), self.fontMetrics().height()
            left = max(self.least_names_width, names_width(self.bars, self.faces))
            top = axis_height(self.bars, self.faces)
            height, count = max(1, size.height() - top), len(self.bars.rows)
            self.box.setGeometry(QRectF(left, top, max(1, size.width() - left), height))
            self._row_height = min(max(height // max(1, count), line + 9), 4 * line + 4)
            self._rows_bar.setRange(0, max(0, count * self._row_height - height))
            self._rows_bar.setPageStep(height)
            self._rows_bar.setSingleStep(self._row_height)
        self.redraw()

    def redraw(self) -> None:
        self.viewport().update()

    def show_places(self, left: float, right: float) -> None:
        self.box.setXRange(left, right, padding=0)

    def fit(self) -> None:
        if self.bars:
            self.box.setXRange(*self.bars.extent, padding=0.012)

    def zoom(self, factor: float, x: float | None = None) -> None:
        """Zoom in by a factor, around a pixel, or else the selected bar or the middle."""
        if not self.bars:
            return
        frame = self.frame
        width = frame.right - frame.left
        fixed = frame.left + width / 2 if x is None else frame.place_at(x)
        if x is None and self.marks.step != NONE and frame.left <= self.bars.run_left[self.marks.step] <= frame.right:
            fixed = self.bars.run_left[self.marks.step]
        room = self.bars.extent[1] - self.bars.extent[0]
        factor = width / min(max(width / factor, min(room, 60)), 1.5 * room)
        self.show_places(fixed - (fixed - frame.left) / factor, fixed + (frame.right - fixed) / factor)

    def pan(self, right: float, down: float = 0) -> None:
        """Move the view by pixels."""
        if self.bars:
            frame = self.frame
            self.show_places(frame.left + right / frame.scale, frame.right + right / frame.scale)
            self._rows_bar.setValue(frame.scroll + round(down))

    def reveal(self, step: int) -> None:
        """Bring a bar into sight, keeping the zoom."""
        if not self.bars or self.bars.row[step] == NONE:
            return
        frame = self.frame
        left, top = self.bars.run_left[step], frame.top(int(self.bars.row[step]))
        unseen = self.bars.right[step] < frame.left or left > frame.right
        across = (left - frame.left) * frame.scale - frame.area.width() / 3 if unseen else 0
        self.pan(across, min(0, top - frame.area.top()) + max(0, top + frame.row_height - frame.area.bottom()))

    def drawForeground(self, painter: QPainter, exposed: QRectF) -> None:
        inks, whole = Inks(self.palette()), QRectF(self.viewport().rect())
        painter.save()
        painter.resetTransform()
        painter.fillRect(whole, inks.paper)
        if self.bars:
            frame = self.frame
            backdrop = Backdrop(painter, frame, self.marks, inks, self.faces)
            bars = BarPainter(painter, frame, self.marks, inks, self.faces)
            painter.setClipRect(frame.area)
            backdrop.paint_rows()
            bars.paint()
            backdrop.paint_names()
            backdrop.paint_axis()
            backdrop.paint_moments()
            if self.marks.ghost:
                painter.setClipRect(frame.area)
                bars.paint_ghost(self.marks.ghost)
        if not self.bars or not len(self.bars.shown):
            painter.setClipping(False)
            painter.setFont(self.font())
            painter.setPen(inks.quiet)
            painter.drawText(whole, Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap, self.hint)
        painter.restore()

    def resizeEvent(self, event: QResizeEvent | None) -> None:
        super().resizeEvent(event)
        if self.bars:
            self.arrange()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.FontChange and self.bars:
            self.arrange()

    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            QToolTip.showText(event.globalPos(), self.tip_at(QPointF(event.pos())), self.viewport())
            return True
        if isinstance(event, QNativeGestureEvent) and event.gestureType() == Qt.NativeGestureType.ZoomNativeGesture:
            self.zoom(max(0.2, 1 + event.value()), event.position().x())
            return True
        return super().viewportEvent(event)

    def tip_at(self, point: QPointF) -> str:
        if not self.bars or self.marks.ghost:
            return ""
        if (row := self._name_at(point)) != NONE:
            return row_tip(self.bars, row)
        marks = self.frame.due_marks(self.marks.jobs)
        if jobs := [job for job, x, y in marks if (QPointF(x, y) - point).manhattanLength() <= 6]:
            return due_tip(self.bars, jobs)
        step = self.frame.step_at(point)
        return "" if step == NONE else bar_tip(self.bars, step)

    def wheelEvent(self, event: QWheelEvent) -> None:
        """The wheel scrolls the rows where they do not fit, and else zooms. Ctrl always zooms, Shift pans."""
        across, down, held = event.angleDelta().x(), event.angleDelta().y(), event.modifiers()
        if held & Qt.KeyboardModifier.ShiftModifier or abs(across) > abs(down):
            self.pan(-(across or down))
        elif held & Qt.KeyboardModifier.ControlModifier or not self._rows_bar.maximum():
            self.zoom(ZOOM ** (down / 120), event.position().x())
        else:
            self.pan(0, -down / 40 * self._row_height)
        event.accept()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if self.bars and event.button() in (Qt.MouseButton.LeftButton, Qt.MouseButton.MiddleButton):
            self._pressed, self._panning = event.position(), False

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._pressed is None:
            return
        moved = self._pressed - event.position()
        if self._panning or moved.manhattanLength() >= QApplication.startDragDistance():
            self._pressed, self._panning = event.position(), True
            self.viewport().setCursor(Qt.CursorShape.ClosedHandCursor)
            self.pan(moved.x(), moved.y())

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        pressed, self._pressed = self._pressed, None
        self.viewport().unsetCursor()
        if self.bars and pressed is not None and not self._panning and event.button() == Qt.MouseButton.LeftButton:
            if (row := self._name_at(pressed)) != NONE:
                self.row_clicked.emit(row, event.modifiers())
            else:
                self.clicked.emit(self.frame.step_at(pressed), event.modifiers())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        page, key = self.viewport().height() * 0.8, Qt.Key
        pans = {
            key.Key_Left: (-80, 0),
            key.Key_Right: (80, 0),
            key.Key_Up: (0, -self._row_height),
            key.Key_Down: (0, self._row_height),
            key.Key_PageUp: (0, -page),
            key.Key_PageDown: (0, page),
        }
        pressed = key(event.key())
        if pressed in pans:
            self.pan(*pans[pressed])
        elif pressed in (key.Key_Plus, key.Key_Equal, key.Key_Minus):
            self.zoom(1 / ZOOM if pressed == key.Key_Minus else ZOOM)
        elif pressed in (key.Key_Home, key.Key_0):
            self.fit()
        else:
            event.ignore()

    def _name_at(self, point: QPointF) -> int:
        area = self.frame.area
        return self.frame.row_at(point.y()) if point.x() < area.left() and point.y() >= area.top() else NONE

    def _range_moved(self) -> None:
        self.redraw()
        self.range_changed.emit()
