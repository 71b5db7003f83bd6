"""How steps look on a printed chart, and the legend that says so. Nothing depends on colour alone."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QCoreApplication, QLineF, QRectF

from planner.report.axis import Axis
from planner.report.canvas import BLACK, SHADE, SMALL, SMALL_BOLD, WHITE, Canvas
from planner.schedule.listing import Entry
from planner.shop.calendar import Span

LATE_STRIPE = "#A02800"  # dark enough to stand out in grey
LEGEND_LINE = 13.0
UPRIGHT_WIDTH = 7.0  # the narrowest bar that holds a label
DIAMOND = ((0, -4), (3, 0), (0, 4), (-3, 0))
_PIN = ((-3, -2), (3, -2), (0, 3))
_STRIPE = 2.5

translate = QCoreApplication.translate


class Bar(NamedTuple):
    entry: Entry
    setup: list[Span]
    run: list[Span]
    labels: tuple[str, str]  # what it is known by, and what is added where there is room
    prefix: str  # what may go from the first label where room is short
    fill: str


def draw_bar(canvas: Canvas, axis: Axis, bar: Bar, room: QRectF) -> float:
    """`room` is as high as the bar, and reaches to its neighbours. Gives the right edge of what was drawn."""
    entry, top, height = bar.entry, room.top(), room.height()
    setups, runs = axis.across(bar.setup), axis.across(bar.run)
    pieces = [*setups, *runs]
    if not pieces:
        return room.left()
    middle = top + height / 2
    if len(pieces) > 1:
        canvas.line(QLineF(pieces[0][1], middle, pieces[-1][0], middle), BLACK, 0.6)
    for left, right in setups:
        canvas.hatched(QRectF(left, top, right - left, height))
    for left, right in runs:
        canvas.box(QRectF(left, top, right - left, height), WHITE if entry.state == "finished" else bar.fill, BLACK)
    late = bool(entry.late) and entry.state != "finished"
    if late:
        for left, right in pieces:
            canvas.box(QRectF(left, top + height - _STRIPE, right - left, _STRIPE), LATE_STRIPE)

    def label(left: float, right: float, backed: bool = False) -> bool:
        return _draw_labels(canvas, bar, QRectF(left, top, right - left, height - late * _STRIPE), late, backed)

    # In each piece of the run that has room; else over the setup too; else after the bar; else before it.
    first, last = pieces[0][0], pieces[-1][1]
    reach = canvas.width(bar.labels[0].removeprefix(bar.prefix), SMALL_BOLD) + 3
    reach = UPRIGHT_WIDTH + 2 if reach - 3 < height - _STRIPE - 1 else reach
    joined = (setups[-1][0], runs[0][1]) if setups and runs and runs[0][0] - setups[-1][1] < 2 else pieces[0]
    if not (sum(label(*piece) for piece in runs) or label(*joined, backed=True)):
        if last + reach <= room.right():
            label(last, last + reach)
            last += reach
        elif first - reach >= room.left():
            label(first - reach, first)
    if entry.state == "pinned":
        canvas.shape(pieces[len(setups) if runs else 0][0], top, _PIN)
    return last


def _draw_labels(canvas: Canvas, bar: Bar, box: QRectF, bold: bool, backed: bool) -> bool:
    """Level where that fits, else upright, else shortened. `backed` clears the hatching behind the text."""
    face, x, y = SMALL_BOLD if bold else SMALL, box.center().x(), box.center().y()
    name, more = bar.labels
    if canvas.width(name, face) > max(box.width() - 2, box.height() - 1):
        name = name.removeprefix(bar.prefix)
    length = canvas.width(name, face)
    level = length <= box.width() - 2 or box.width() > box.height()
    along, across = (box.width() - 2, box.height()) if level else (box.height() - 1, box.width())
    if across < UPRIGHT_WIDTH or along < min(length, 30):
        return False
    lines = [canvas.shorten(name, face, along)]
    if more and across >= 2 * face.line and canvas.width(more, SMALL) <= along:
        lines.append(more)
    if backed:
        long, thick = max(canvas.width(text, face) for text in lines) + 1, min(across - 0.5, len(lines) * 8)
        wide, high = (long, thick) if level else (thick, long)
        canvas.box(QRectF(x - wide / 2, y - high / 2, wide, high), WHITE)
    for number, text in enumerate(lines):
        offset = (number - (len(lines) - 1) / 2) * 8
        if level:
            canvas.text(x, y + offset, text, SMALL if number else face, "centre")
        else:
            canvas.upright_text(x + offset, y, text, SMALL if number else face)
    return True


def draw_legend(canvas: Canvas, area: QRectF, signs: set[str], colours: Mapping[str, str], note: str) -> None:
    """The signs in use, then as many named colours as the area holds."""

    def plain(fill: str, box: QRectF) -> None:
        canvas.box(box, fill, BLACK)

    def late(box: QRectF) -> None:
        plain(WHITE, box)
        canvas.box(box.adjusted(0, box.height() - _STRIPE, 0, 0), LATE_STRIPE)

    def paused(box: QRectF) -> None:
        canvas.line(QLineF(box.left(), box.center().y(), box.right(), box.center().y()), BLACK, 0.6)
        plain(WHITE, box.adjusted(0, 0, -12, 0))
        plain(WHITE, box.adjusted(12, 0, 0, 0))

    def upright(dashed: bool, box: QRectF) -> None:
        canvas.line(QLineF(box.center().x(), box.top(), box.center().x(), box.bottom()), BLACK, 1.2, dashed)

    def shape(corners: tuple[tuple[float, float], ...], box: QRectF) -> None:
        canvas.shape(box.center().x(), box.center().y(), corners)

    known: dict[str, tuple[str, Callable[[QRectF], None]]] = {
        "run": (translate("report", "Run"), partial(plain, "#AAD9F4")),
        "setup": (translate("report", "Setup"), canvas.hatched),
        "late": (translate("report", "Job is late"), late),
        "paused": (translate("report", "Paused"), paused),
        "closed": (translate("report", "Closed"), lambda box: canvas.box(box, SHADE)),
        "finished": (translate("report", "Finished"), partial(plain, WHITE)),
        "pinned": (translate("report", "Pinned"), partial(shape, _PIN)),
        "due": (translate("report", "Due"), partial(shape, DIAMOND)),
        "common due": (translate("report", "All jobs due"), partial(upright, True)),
        "now": (translate("report", "Replan from"), partial(upright, False)),
    }
    items: list[tuple[str, Callable[[QRectF], None] | None]] = [item for sign, item in known.items() if sign in signs]
    items += [(note, None)] if note else []
    items += [(canvas.shorten(name, SMALL, 110), partial(plain, fill)) for name, fill in colours.items()]
    x, y = area.left(), area.top() + 5
    for text, draw in items:
        indent = 20 if draw else 0
        width = indent + canvas.width(text, SMALL) + 10
        if x + width > area.right() + 10:
            x, y = area.left(), y + LEGEND_LINE
        if y + 8 > area.bottom():
            canvas.text(area.right(), y - LEGEND_LINE + 4, "…", SMALL, "right")
            break
        if draw:
            draw(QRectF(x, y, 16, 8))
        canvas.text(x + indent, y + 4, text, SMALL)
        x += width
