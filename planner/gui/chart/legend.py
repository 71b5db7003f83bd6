"""The line under the chart that explains the signs and colours in use."""

from collections.abc import Callable

from PySide6.QtCore import QRectF, QSize
from PySide6.QtGui import QBrush, QColor, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QWidget

from planner.gui.chart import symbols
from planner.gui.chart.bars import Bars
from planner.gui.chart.style import LEFT, Face, Inks, faded
from planner.schedule import colours

Swatch = Callable[[QPainter, QRectF], None]

_SWATCH, _GAP, _MOST_LINES = 20, 14, 2


class Legend(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._bars: Bars | None = None
        self._chain = False
        self._face = Face(self.font(), 0.9)
        self._line = self._face.height + 6

    def describe(self, bars: Bars | None, chain: bool = False) -> None:
        self._bars, self._chain = bars, chain
        self.setAccessibleName(", ".join(self.texts))
        self._fit()
        self.update()

    @property
    def texts(self) -> list[str]:
        return [text for text, _ in self._entries()]

    def sizeHint(self) -> QSize:
        return QSize(200, self._line)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit()

    def paintEvent(self, event: QPaintEvent) -> None:
        painter = QPainter(self)
        painter.setFont(self._face.font)
        for box, text, swatch in self._arranged():
            swatch(painter, QRectF(box.left(), box.center().y() // 1 - 6, _SWATCH, 12))
            painter.setPen(self.palette().windowText().color())
            painter.drawText(box.adjusted(_SWATCH + 5, 0, _GAP, 0), LEFT, text)
        painter.end()

    def _fit(self) -> None:
        self.setFixedHeight(max((int(box.bottom()) for box, _, _ in self._arranged()), default=self._line))

    def _arranged(self) -> list[tuple[QRectF, str, Swatch]]:
        x, line = 8, 0
        found: list[tuple[QRectF, str, Swatch]] = []
        for text, swatch in self._entries():
            width = _SWATCH + 5 + self._face.width(text)
            if found and x + width > self.width() - _GAP:
                if line + 1 == _MOST_LINES:
                    found.append((QRectF(x - _SWATCH - _GAP, line * self._line, 40, self._line), "…", _layers()))
                    break
                x, line = 8, line + 1
            found.append((QRectF(x, line * self._line, width, self._line), text, swatch))
            x += width + _GAP
        return found

    def _entries(self) -> list[tuple[str, Swatch]]:
        bars, inks = self._bars, Inks(self.palette())
        if not bars:
            return []
        bar, black = QColor(colours.ON_TIME), QColor("black")
        with_hours = [row for row in bars.rows if not row.calendar.always_open]

        def paused(painter: QPainter, box: QRectF) -> None:
            for part in (box.adjusted(0, 0, -15, 0), box.adjusted(15, 0, 0, 0), box.adjusted(0, 5, 0, -5)):
                painter.fillRect(part, bar)

        def late(painter: QPainter, box: QRectF) -> None:
            painter.fillRect(box.adjusted(0, 11, 0, 1), inks.late)
            symbols.late(painter, box.center().x(), box.center().y() - 2, inks.late, inks.paper)

        def due(painter: QPainter, box: QRectF) -> None:
            symbols.due(painter, box.center().x(), box.center().y(), bar, inks.text)

        def signed(sign: Callable[[QPainter, float, float, QColor], None], ground: QColor, ink: QColor) -> Swatch:
            def swatch(painter: QPainter, box: QRectF) -> None:
                painter.fillRect(box, ground)
                sign(painter, box.center().x(), box.center().y(), ink)

            return swatch

        entries = [
            (len(bars.setups.step), self.tr("Setup"), _layers(faded(bar, 100), symbols.hatching(inks.text))),
            (bars.late.any(), self.tr("Late"), late),
            (bars.has_due.any() and bars.common_due is None, self.tr("Due"), due),
            (len(bars.runs.step) > len(bars.shown), self.tr("Paused"), paused),
            (with_hours, self.tr("Closed"), _layers(inks.closed, edge=inks.line)),
            (
                any(row.calendar != row.shifts for row in with_hours),
                self.tr("Downtime"),
                _layers(inks.closed, symbols.crossing(inks.down), edge=inks.line),
            ),
            (bars.finished.any(), self.tr("Finished"), signed(symbols.finished, inks.finished, inks.text)),
            (bars.begun.any(), self.tr("Begun"), signed(symbols.begun, bar, black)),
            (bars.pinned.any(), self.tr("Pinned"), signed(symbols.pin, bar, black)),
            (self._chain, self.tr("Holds up the selected job"), _layers(inks.chain)),
        ]
        named = dict(bars.families)
        if bars.look.colour_by == "lateness":
            named = {self.tr("Job on time"): colours.ON_TIME, self.tr("Job late"): colours.LATE}
        if colours.NEUTRAL in bars.colours:
            named[self.tr("No family") if bars.look.colour_by == "family" else self.tr("No due date")] = colours.NEUTRAL
        found = [(text, swatch) for used, text, swatch in entries if used]
        return found + [(name, _layers(QColor(colour))) for name, colour in list(named.items())[:60]]


def _layers(*brushes: QColor | QBrush, edge: QColor | None = None) -> Swatch:
    def swatch(painter: QPainter, box: QRectF) -> None:
        if edge:
            painter.fillRect(box.adjusted(-1, -1, 1, 1), edge)
        for brush in brushes:
            painter.fillRect(box, brush)

    return swatch
