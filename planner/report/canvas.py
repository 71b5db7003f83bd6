"""Drawing in points, the same on a printer, in a PDF, in a picture and in the preview."""

from functools import cache
from typing import Literal, NamedTuple

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter, QPen, QPolygonF

BLACK, GREY, RULE, SHADE, WHITE = "#000000", "#505050", "#A8A8A8", "#E6E6E6", "#FFFFFF"
_FAMILIES = ["Arial", "Liberation Sans", "Helvetica", "Noto Sans", "DejaVu Sans"]

Align = Literal["left", "centre", "right"]


class Face(NamedTuple):
    size: int  # points
    bold: bool = False

    @property
    def line(self) -> float:
        return self.size * 1.25


# The only faces there are. Text that does not fit is wrapped or left out, never made smaller than these.
SMALL, SMALL_BOLD = Face(7), Face(7, True)
PLAIN, BOLD = Face(8), Face(8, True)
LARGE, LARGE_BOLD = Face(10), Face(10, True)
TITLE = Face(15, True)


def _font(face: Face) -> QFont:
    font = QFont(_FAMILIES)
    font.setPixelSize(face.size)
    font.setBold(face.bold)
    # Unhinted text is as wide on every device, and a PDF without ligatures or kerning can be searched.
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    font.setStyleStrategy(QFont.StyleStrategy.PreferNoShaping)
    font.setKerning(False)
    return font


class Ruler:
    """Measures text. Qt's font engines belong to one thread, so each piece of work makes its own ruler."""

    def __init__(self) -> None:
        self._faces: dict[Face, tuple[QFont, QFontMetricsF]] = {}
        self._widths: dict[tuple[str, Face], float] = {}

    def font(self, face: Face) -> tuple[QFont, QFontMetricsF]:
        if face not in self._faces:
            font = _font(face)
            self._faces[face] = font, QFontMetricsF(font)
        return self._faces[face]

    def width(self, text: str, face: Face) -> float:
        if (text, face) not in self._widths:
            self._widths[text, face] = self.font(face)[1].horizontalAdvance(text)
        return self._widths[text, face]

    def shorten(self, text: str, face: Face, width: float) -> str:
        """One line that fits. Names tend to differ at their ends, so the middle goes."""
        text = " ".join(text.split())
        if self.width(text, face) <= width:
            return text
        return self.font(face)[1].elidedText(text, Qt.TextElideMode.ElideMiddle, width)

    def wrap(self, text: str, face: Face, width: float, most: int) -> list[str]:
        """At most so many lines that fit, broken between words where possible."""
        if self.width(text, face) <= width and text.isprintable():
            return [text]
        rest, lines = " ".join(text.split()), list[str]()
        while len(lines) < most - 1 and self.width(rest, face) > width:
            fits = max(1, min(len(rest), int(len(rest) * width / self.width(rest, face)) + 8))
            while fits > 1 and self.width(rest[:fits], face) > width:
                fits -= 1
            cut = space if (space := rest.rfind(" ", 0, fits + 1)) > 0 else fits
            lines.append(rest[:cut])
            rest = rest[cut:].lstrip()
        return [*lines, self.shorten(rest, face, width)]


class Canvas(Ruler):
    def __init__(self, painter: QPainter) -> None:
        super().__init__()
        self.painter, self._pen = painter, cache(_pen)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)

    def text(self, x: float, y: float, text: str, face: Face, align: Align = "left", colour: str = BLACK) -> None:
        """One line of plain text, whose middle is at height `y`."""
        if align != "left":
            x -= self.width(text, face) / (2 if align == "centre" else 1)
        self.painter.setFont(self.font(face)[0])
        self.painter.setPen(QColor(colour))
        self.painter.drawText(QPointF(x, y + 0.36 * face.size), text)

    def upright_text(self, x: float, y: float, text: str, face: Face) -> None:
        """Text that reads upwards, centred on the point."""
        self.painter.save()
        self.painter.translate(x, y)
        self.painter.rotate(-90)
        self.text(0, 0, text, face, "centre")
        self.painter.restore()

    def line(self, line: QLineF, colour: str = RULE, width: float = 0.4, dashed: bool = False) -> None:
        self.painter.setPen(self._pen(colour, width, dashed))
        self.painter.drawLine(line)

    def box(self, box: QRectF, fill: str | None, outline: str | None = None, width: float = 0.4) -> None:
        self.painter.setPen(self._pen(outline, width) if outline else QPen(Qt.PenStyle.NoPen))
        self.painter.setBrush(QColor(fill) if fill else Qt.BrushStyle.NoBrush)
        self.painter.drawRect(box)

    def hatched(self, box: QRectF) -> None:
        """Drawn as lines, because Qt's own patterns print as coarse pixels."""
        self.box(box, WHITE, BLACK)
        left, top, width, height = box.left(), box.top(), box.width(), box.height()
        lines = []
        for step in range(1, int((width + height) / 3) + 1):
            reach = step * 3
            start = QPointF(left + max(0, reach - height), top + min(reach, height))
            lines.append(QLineF(start, QPointF(left + min(reach, width), top + max(0, reach - width))))
        self.painter.drawLines(lines)

    def shape(self, x: float, y: float, corners: tuple[tuple[float, float], ...], fill: str = BLACK) -> None:
        self.painter.setPen(self._pen(WHITE, 0.4))
        self.painter.setBrush(QColor(fill))
        self.painter.drawPolygon(QPolygonF([QPointF(x + across, y + down) for across, down in corners]))


def _pen(colour: str, width: float, dashed: bool = False) -> QPen:
    style = Qt.PenStyle.DashLine if dashed else Qt.PenStyle.SolidLine
    return QPen(QColor(colour), width, style, Qt.PenCapStyle.FlatCap, Qt.PenJoinStyle.MiterJoin)
