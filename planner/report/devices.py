"""Putting a document on a printer, into a PDF or into a picture. Any thread may do it."""

import re
import sys
from collections.abc import Callable, Sequence
from math import sqrt

from PySide6.QtCore import QBuffer, QCoreApplication, QLocale, QMarginsF, QSizeF, Qt
from PySide6.QtGui import (
    QFontDatabase,
    QGuiApplication,
    QImage,
    QImageWriter,
    QPagedPaintDevice,
    QPageLayout,
    QPageSize,
    QPainter,
    QPdfWriter,
)

from planner.report.document import Document
from planner.shop.problems import Refusal

PAPERS = {
    "a4": QPageSize.PageSizeId.A4,
    "a3": QPageSize.PageSizeId.A3,
    "letter": QPageSize.PageSizeId.Letter,
}
MARGIN = 30.0  # points; every printer reaches that far
_LETTER_COUNTRIES = ("US", "CA", "MX", "PH", "CL", "CO", "VE")
_MOST_PIXELS, _LONGEST_SIDE = 40e6, 32_000
_CHARACTER_MAP = re.compile(rb"beginbfrange.*?endbfrange", re.DOTALL)
_TAB = re.compile(rb"<0009>(?=[^\[\n]*\])|(?<=> )<0009>(?=\n)")

OnProgress = Callable[[int, int], None]  # pages done, and in all; it may raise to give up


def start_qt() -> None:
    """Text needs a Qt application. Where there is none yet, start one that needs no display."""
    if QGuiApplication.instance() is None:
        QGuiApplication(["planner", "-platform", "offscreen"] if sys.platform == "linux" else ["planner"])
    if not QFontDatabase.families():
        raise Refusal("No font is installed, so nothing can be printed. Install one, such as fonts-liberation.")


def page_layout(paper: str | None = None, portrait: bool = False) -> QPageLayout:
    """`paper` is a key of PAPERS; by default it is what the user's country uses."""
    paper = paper or ("letter" if QLocale.territoryToCode(QLocale().territory()) in _LETTER_COUNTRIES else "a4")
    orientation = QPageLayout.Orientation.Portrait if portrait else QPageLayout.Orientation.Landscape
    return QPageLayout(QPageSize(PAPERS[paper]), orientation, QMarginsF(MARGIN, MARGIN, MARGIN, MARGIN))


def printable(layout: QPageLayout) -> QSizeF:
    return layout.paintRect(QPageLayout.Unit.Point).size()


def print_pages(
    document: Document, device: QPagedPaintDevice, pages: Sequence[int], on_progress: OnProgress | None = None
) -> None:
    """The device's origin must be at its margins."""
    painter = QPainter()
    if not painter.begin(device):
        raise Refusal(QCoreApplication.translate("report", "The printer does not answer. Check it, or save a PDF."))
    try:
        painter.scale(device.logicalDpiX() / 72, device.logicalDpiY() / 72)
        for done, index in enumerate(pages):
            if on_progress:
                on_progress(done, len(pages))
            if done:
                device.newPage()
            document.paint(painter, index)
    finally:
        painter.end()


def pdf(document: Document, layout: QPageLayout, on_progress: OnProgress | None = None) -> bytes:
    # Into memory, because Qt does not tell when a write to a full disk fails.
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setTitle(document.name)
    writer.setCreator("Shop Planner")
    writer.setResolution(72)
    writer.setPageLayout(layout)
    print_pages(document, writer, range(len(document.pages)), on_progress)
    # Qt records the space as a tab where a font has one shape for both, which spoils searching and copying.
    return _CHARACTER_MAP.sub(lambda found: _TAB.sub(b"<0020>", found[0]), bytes(buffer.data().data()))


def png(document: Document) -> bytes:
    """The first page."""
    size = document.paper + QSizeF(MARGIN, MARGIN)
    scale = min(2.0, sqrt(_MOST_PIXELS / size.width() / size.height()), _LONGEST_SIDE / size.height())
    image = QImage((size * scale).toSize(), QImage.Format.Format_RGB32)
    image.fill(Qt.GlobalColor.white)
    with QPainter(image) as painter:
        painter.scale(scale, scale)
        painter.translate(MARGIN / 2, MARGIN / 2)
        document.paint(painter, 0)
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    QImageWriter(buffer, b"png").write(image)
    return bytes(buffer.data().data())
