"""Seven days by 48 half hours, painted with the mouse or the keyboard."""

from PySide6.QtCore import QLocale, QPointF, QRectF, QSize, Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QSizePolicy, QWidget

from planner.gui import theme
from planner.report import formats
from planner.shop.calendar import DAY, WEEK, Span, merge
from planner.shop.week import HOUR, Week, clock_of, closed, opened

SLOT = 1800
SLOTS = DAY // SLOT

_Key = Qt.Key
_ARROWS = {
    _Key.Key_Left: (0, -1),
    _Key.Key_Right: (0, 1),
    _Key.Key_Up: (-1, 0),
    _Key.Key_Down: (1, 0),
    _Key.Key_Home: (0, -SLOTS),
    _Key.Key_End: (0, SLOTS),
}


def day_name(day: int) -> str:
    return QLocale().dayName(day + 1, QLocale.FormatType.ShortFormat)


def hours_text(start: int, end: int) -> str:
    return f"{formats.clock(clock_of(start))}–{formats.clock(clock_of(end))}"


class WeekGrid(QWidget):
    edited = Signal(object)  # the new Week
    marked = Signal(str)  # the block under the cursor, in words

    def __init__(self) -> None:
        super().__init__()
        self.week: Week = ()
        self._anchor = self._cursor = (0, 8 * HOUR // SLOT)  # (day, slot)
        self._dragging = False
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAccessibleName(self.tr("Working week"))
        self.setCursor(Qt.CursorShape.CrossCursor)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)

    def set_week(self, week: Week) -> None:
        self.week = week
        self.update()

    def sizeHint(self) -> QSize:
        return QSize(600, 18 * self.fontMetrics().height())

    def minimumSizeHint(self) -> QSize:
        return QSize(380, 10 * self.fontMetrics().height())

    def box(self, day: int, start: int, end: int) -> QRectF:
        """Where a time of that day is drawn; `start` and `end` count from its midnight."""
        area = self._area()
        scale, height = area.width() / DAY, area.height() / 7
        return QRectF(area.left() + start * scale, area.top() + day * height, (end - start) * scale, height)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton and self._area().contains(event.position()):
            self._dragging = True
            self._move_to(self._cell_at(event.position()), extend=False)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._dragging:
            self._move_to(self._cell_at(event.position()), extend=True)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if self._dragging and event.button() == Qt.MouseButton.LeftButton:
            self._dragging = False
            self._move_to(self._cell_at(event.position()), extend=True)
            self.edited.emit(self._toggled())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = _Key(event.key())
        if key in _ARROWS:
            cell = self._cursor[0] + _ARROWS[key][0], self._cursor[1] + _ARROWS[key][1]
            self._move_to(cell, extend=bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier))
        elif key in (_Key.Key_Space, _Key.Key_Return, _Key.Key_Enter):
            self.edited.emit(self._toggled())
        elif key in (_Key.Key_Delete, _Key.Key_Backspace):
            self.edited.emit(closed(self.week, self._block()))
        elif key == _Key.Key_Escape:
            self._dragging = False
            self._move_to(self._cursor, extend=False)
        else:
            super().keyPressEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            week = self._toggled() if self._dragging else self.week
            self._draw_frame(painter, week)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for shift in week:
                self._draw_shift(painter, *shift)
            if self.hasFocus() or self._dragging:
                corners = (self.box(day, slot * SLOT, (slot + 1) * SLOT) for day, slot in (self._anchor, self._cursor))
                painter.setPen(QPen(theme.colour("text"), 1.5, Qt.PenStyle.DashLine))
                painter.setBrush(Qt.BrushStyle.NoBrush)
                painter.drawRect(next(corners).united(next(corners)))

    def _draw_frame(self, painter: QPainter, week: Week) -> None:
        area, metrics, centre = self._area(), self.fontMetrics(), Qt.AlignmentFlag.AlignCenter
        painter.fillRect(area, theme.colour("base"))
        room = 1.3 * metrics.horizontalAdvance(formats.clock(clock_of(22 * HOUR)))
        every = next((hours for hours in (1, 2, 3, 4) if hours * area.width() / 24 >= room), 6)
        for hour in range(25):
            x = area.left() + hour * area.width() / 24
            painter.setPen(theme.colour("line" if hour % every else "edge"))
            painter.drawLine(QPointF(x, area.top()), QPointF(x, area.bottom()))
            if hour % every == 0 and hour < 24:
                painter.setPen(theme.colour("muted"))
                painter.drawText(
                    QRectF(x - room, 0, 2 * room, area.top()), centre, formats.clock(clock_of(hour * HOUR))
                )
        for day in range(7):
            row = self.box(day, 0, DAY)
            painter.setPen(theme.colour("edge"))
            painter.drawRect(row)
            painter.setPen(theme.colour("text"))
            painter.drawText(QRectF(0, row.top(), area.left(), row.height()), centre, day_name(day))
            if total := sum(end - start for start, end in merge(s for s in week if s[0] // DAY == day)):
                painter.setPen(theme.colour("muted"))
                margin = QRectF(area.right(), row.top(), self.width() - area.right(), row.height())
                painter.drawText(margin, centre, self.tr("{0} h").format(formats.number(total / HOUR, 1)))

    def _draw_shift(self, painter: QPainter, start: int, end: int) -> None:
        day, midnight = start // DAY, start // DAY * DAY
        boxes = [self.box(day, start - midnight, min(DAY, end - midnight))]
        if end - midnight > DAY:
            boxes.append(self.box((day + 1) % 7, 0, end - midnight - DAY))
        painter.setPen(theme.colour("accent"))
        painter.setBrush(theme.colour("accent_wash"))
        for box in boxes:
            painter.drawRoundedRect(box.adjusted(0.5, 3, -0.5, -3), 3, 3)
        widest, text = max(boxes, key=QRectF.width), hours_text(start, end)
        painter.setPen(theme.colour("text"))
        for lines in (text, text.replace("–", "\n")):
            size = self.fontMetrics().size(0, lines)
            if size.width() + 4 <= widest.width() and size.height() <= widest.height():
                painter.drawText(widest, Qt.AlignmentFlag.AlignCenter, lines)
                break

    def _area(self) -> QRectF:
        metrics = self.fontMetrics()
        side = max(metrics.horizontalAdvance(text) for text in ("23.5 h", *map(day_name, range(7)))) + 12
        return QRectF(self.rect()).adjusted(side, metrics.height() + 6, -side, -1)

    def _cell_at(self, point: QPointF) -> tuple[int, int]:
        area = self._area()
        return int((point.y() - area.top()) * 7 / area.height()), int((point.x() - area.left()) * SLOTS / area.width())

    def _move_to(self, cell: tuple[int, int], extend: bool) -> None:
        self._cursor = min(6, max(0, cell[0])), min(SLOTS - 1, max(0, cell[1]))
        if not extend:
            self._anchor = self._cursor
        block = self._block()
        days = "–".join(dict.fromkeys(day_name(start // DAY) for start, _ in (block[0], block[-1])))
        self.setAccessibleDescription(words := f"{days} {hours_text(*block[0])}")
        self.marked.emit(words)
        self.update()

    def _block(self) -> list[Span]:
        days, slots = (sorted(pair) for pair in zip(self._anchor, self._cursor, strict=True))
        return [(day * DAY + slots[0] * SLOT, day * DAY + (slots[1] + 1) * SLOT) for day in range(days[0], days[1] + 1)]

    def _toggled(self) -> Week:
        """A block that begins on working time closes it; any other opens it."""
        middle = self._anchor[0] * DAY + self._anchor[1] * SLOT + SLOT // 2
        working = any((middle - start) % WEEK < end - start for start, end in self.week)
        return (closed if working else opened)(self.week, self._block())
