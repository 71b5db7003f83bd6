"""The chart's colours, other than those of the bars, and its fonts."""

from functools import lru_cache

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QFont, QFontMetrics, QPalette

LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter


def faded(colour: QColor, alpha: int) -> QColor:
    return QColor(colour.red(), colour.green(), colour.blue(), alpha)


def mixed(colour: QColor, other: QColor, share: float) -> QColor:
    """The colour with that share of the other in it."""
    return _mixed(colour.rgb(), other.rgb(), share)


@lru_cache(maxsize=512)
def _mixed(colour: int, other: int, share: float) -> QColor:
    parts = zip(colour.to_bytes(4), other.to_bytes(4), strict=True)
    _, red, green, blue = (round(own + (its - own) * share) for own, its in parts)
    return QColor(red, green, blue)


class Inks:
    """For a light or a dark palette."""

    def __init__(self, palette: QPalette) -> None:
        self.paper, self.text = palette.base().color(), palette.text().color()
        dark = self.paper.lightness() < 128
        self.heading = mixed(self.paper, self.text, 0.035)
        self.quiet = mixed(self.paper, self.text, 0.7)
        self.line = mixed(self.paper, self.text, 0.2)
        self.grid = mixed(self.paper, self.text, 0.1)
        self.closed = mixed(self.paper, QColor("black"), 0.4) if dark else mixed(self.paper, self.text, 0.075)
        self.down = mixed(self.paper, self.text, 0.4)
        self.finished = mixed(self.paper, self.text, 0.27)
        self.late = QColor("#FF6B60" if dark else "#C4160C")
        self.now = QColor("#6CB4FF" if dark else "#0A5DC2")
        self.chain = QColor("#C08A3E" if dark else "#8A5A1E")
        self.allowed = QColor("#35C48D" if dark else "#00845C")


class Face:
    """A font that remembers the widths of its texts, since every frame asks for hundreds."""

    def __init__(self, font: QFont, size: float = 1, bold: bool = False) -> None:
        self.font = QFont(font)
        if size != 1:
            self.font.setPointSizeF(max(7.0, font.pointSizeF() * size))
        if bold:
            self.font.setWeight(QFont.Weight.DemiBold)
        self._metrics = QFontMetrics(self.font)
        self.height, self.ascent = self._metrics.height(), self._metrics.ascent()
        self.width = lru_cache(maxsize=50_000)(self._metrics.horizontalAdvance)

    def elided(self, text: str, room: float) -> str:
        text = " ".join(text.split())
        return (
            text
            if self.width(text) <= room
            else self._metrics.elidedText(text, Qt.TextElideMode.ElideMiddle, int(room))
        )

    def baseline(self, middle: float) -> int:
        return round(middle - self.height / 2 + self.ascent)


class Faces:
    def __init__(self, font: QFont) -> None:
        self.plain, self.bold = Face(font), Face(font, bold=True)
        self.small, self.small_bold = Face(font, 0.9), Face(font, 0.9, bold=True)
