"""A page, and what every page has around its body."""

from collections.abc import Callable
from dataclasses import dataclass

from PySide6.QtCore import QCoreApplication, QLineF, QRectF, QSizeF

from planner.report.canvas import BLACK, GREY, LARGE_BOLD, PLAIN, TITLE, Canvas

HEAD, FOOT = 38.0, 17.0


@dataclass(frozen=True)
class Page:
    title: str
    subtitle: str
    draw: Callable[[Canvas], None]  # the body, from (0, 0); called only when the page is looked at or printed


def body_size(paper: QSizeF) -> QSizeF:
    """What the furniture leaves of the area within the margins."""
    return QSizeF(paper.width(), paper.height() - HEAD - FOOT)


def draw_page(canvas: Canvas, paper: QSizeF, page: Page, plan: str, source: str, number: int, count: int) -> None:
    """`plan` is the plan's name; `source` says how and when it was made."""
    width, height = paper.width(), paper.height()
    name = canvas.shorten(plan, LARGE_BOLD, width * 0.4)
    canvas.text(0, 9, canvas.shorten(page.title, TITLE, width - canvas.width(name, LARGE_BOLD) - 12), TITLE)
    canvas.text(width, 10, name, LARGE_BOLD, "right")
    canvas.text(0, 26, canvas.shorten(page.subtitle, PLAIN, width), PLAIN)

    canvas.painter.save()
    canvas.painter.translate(0, HEAD)
    canvas.painter.setClipRect(QRectF(-2, -2, width + 4, body_size(paper).height() + 4))
    page.draw(canvas)
    canvas.painter.restore()

    position = QCoreApplication.translate("report", "page {0} of {1}").format(number, count)
    canvas.line(QLineF(0, height - 12, width, height - 12), BLACK)
    room = width - canvas.width(position, PLAIN) - 12
    canvas.text(0, height - 5, canvas.shorten(source, PLAIN, room), PLAIN, colour=GREY)
    canvas.text(width, height - 5, position, PLAIN, "right")
