"""A table laid out over pages. Long text wraps, headings repeat, and no row is cut."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Literal, NamedTuple

from PySide6.QtCore import QCoreApplication, QLineF, QRectF, QSizeF

from planner.report.canvas import BLACK, LARGE, LARGE_BOLD, PLAIN, SHADE, SMALL, Canvas, Face, Ruler
from planner.report.page import Page

PAD = 3.0  # on each side of a cell's text
MOST_LINES = 8
_AFTER_NUMBER = 4.0  # more room, for the next column's text begins right there
_BLANK_WIDTHS = {"tick": 12.0, "write": 48.0}


class Column(NamedTuple):
    heading: str
    kind: Literal["text", "key", "number", "tick", "write"] = "text"  # a key is bold; the last two are for a pen


class Row(NamedTuple):
    cells: Sequence[str]  # for a tick, any text ticks the box
    group: str = ""  # a band with this text stands above each run of rows that share it
    marked: frozenset[int] = frozenset()  # the columns to print bold


@dataclass(frozen=True)
class Section:
    """Rows that start on a new page."""

    title: str
    subtitle: str
    rows: list[Row]
    facts: Sequence[tuple[str, str]] = ()  # (label, value), in a strip above the table


class _Line(NamedTuple):
    height: float
    band: str = ""
    row: Row | None = None


class TableLayout:
    """One set of column widths for all the sections of a report. Columns that no row uses are left out."""

    def __init__(self, body: QSizeF, columns: Sequence[Column], sections: Sequence[Section], roomy: bool = False):
        self._body, self._columns, self._sections = body, columns, sections
        self._spacing = 9.0 if roomy else 4.0
        ruler, rows = Ruler(), [row for section in sections for row in section.rows]
        texts = [{row.cells[i] for row in rows} - {""} for i in range(len(columns))]
        used = [i for i, column in enumerate(columns) if texts[i] or column.kind in _BLANK_WIDTHS]
        for self._face in (LARGE, PLAIN, SMALL) if roomy else (PLAIN, SMALL):
            wanted = [self._wanted(ruler, columns[i], texts[i]) for i in used]
            # On the floor, a wrapped date is better than small print.
            if sum(wanted) <= body.width() * (1.2 if roomy and self._face == PLAIN else 1):
                break
        self._widths = dict(zip(used, _fitted(wanted, body.width()), strict=True))
        spare = (body.width() - sum(wanted)) / max(1, len(used)) / 2
        self._spare = spare + _AFTER_NUMBER if spare >= 0 else 0.0
        self._wraps = [i for i, width in zip(used, wanted, strict=True) if self._widths[i] < width]
        self._headings = {i: self._heading(ruler, i) for i in used}
        self._head = max(map(len, self._headings.values()), default=1) * self._face.line + 6

    @property
    def _bold(self) -> Face:
        return Face(self._face.size, True)

    def _room(self, column: int) -> float:
        return self._widths[column] - 2 * PAD + 0.01

    def _heading(self, ruler: Ruler, column: int) -> list[str]:
        heading, kind = self._columns[column]
        return ruler.wrap(heading, self._bold, self._room(column) - (self._spare if kind == "number" else 0), 4)

    def _wanted(self, ruler: Ruler, column: Column, texts: set[str]) -> float:
        # Measured as bold, which any cell may be. The longest few texts settle the width.
        longest = sorted(texts, key=len)[-300:] if column.kind not in _BLANK_WIDTHS else []
        widths = [ruler.width(text, self._bold) for text in (*longest, *column.heading.split())]
        return max([*widths, _BLANK_WIDTHS.get(column.kind, 0.0)]) + 2 * PAD + _AFTER_NUMBER * (column.kind == "number")

    def _lines(self, ruler: Ruler, row: Row, column: int) -> list[str]:
        most = MOST_LINES if column in self._wraps else 1
        return ruler.wrap(row.cells[column], self._bold, self._room(column), most)

    def pages(self) -> Iterator[Page]:
        ruler = Ruler()
        for section in self._sections:
            for number, lines in enumerate(self._split(ruler, section)):
                title = _continued(section.title) if number else section.title
                yield Page(title, section.subtitle, partial(self._draw, section.facts, lines))

    def _split(self, ruler: Ruler, section: Section) -> Iterator[list[_Line]]:
        room = self._body.height() - self._head - _facts_height(section.facts)
        band_height = self._face.line + 5
        lines, used, group = list[_Line](), 0.0, ""
        for row in section.rows:
            height = max([1, *(len(self._lines(ruler, row, i)) for i in self._wraps)]) * self._face.line + self._spacing
            band = row.group if row.group != group else ""
            if lines and used + height + bool(band) * band_height > room:
                yield lines
                lines, used, band = [], 0.0, band or (group and _continued(group))
            if band:
                lines.append(_Line(band_height, band))
            lines.append(_Line(height, row=row))
            used, group = used + height + bool(band) * band_height, row.group
        yield lines

    def _draw(self, facts: Sequence[tuple[str, str]], lines: list[_Line], canvas: Canvas) -> None:
        width, y = self._body.width(), _facts_height(facts)
        _draw_facts(canvas, facts, width)
        if not lines:
            canvas.text(0, y + 10, QCoreApplication.translate("report", "There is nothing to list."), LARGE)
            return
        x = 0.0
        for i, heading in self._headings.items():
            self._draw_text(canvas, i, x, y + self._head - 3 - len(heading) * self._face.line, heading, self._bold)
            x += self._widths[i]
        y += self._head
        canvas.line(QLineF(0, y, width, y), BLACK, 1)
        for line in lines:
            if line.row is None:
                canvas.box(QRectF(0, y + 0.5, width, line.height - 0.5), SHADE)
                canvas.text(PAD, y + line.height / 2, canvas.shorten(line.band, self._bold, width - 6), self._bold)
            else:
                self._draw_row(canvas, line.row, y, line.height)
            y += line.height

    def _draw_row(self, canvas: Canvas, row: Row, y: float, height: float) -> None:
        x = 0.0
        for i, width in self._widths.items():
            kind = self._columns[i].kind
            if kind == "tick":
                _draw_tick_box(canvas, x + PAD + 1, y + height / 2 - 5, bool(row.cells[i]))
            elif kind == "write":
                canvas.line(QLineF(x, y, x, y + height))
            elif row.cells[i]:
                face = self._bold if kind == "key" or i in row.marked else self._face
                self._draw_text(canvas, i, x, y + self._spacing / 2, self._lines(canvas, row, i), face)
            x += width
        canvas.line(QLineF(0, y + height, x, y + height))

    def _draw_text(self, canvas: Canvas, column: int, x: float, top: float, lines: list[str], face: Face) -> None:
        for number, text in enumerate(lines):
            y = top + (number + 0.5) * face.line
            if self._columns[column].kind == "number":
                # Some spare width goes to the right, so that a number does not crowd the text in the next column.
                canvas.text(x + self._widths[column] - PAD - self._spare, y, text, face, "right")
            else:
                canvas.text(x + PAD, y, text, face)


def _fitted(wanted: list[float], total: float) -> list[float]:
    """Spare room is shared out equally. Where room is short, the widest columns give way."""
    if sum(wanted) <= total:
        return [width + (total - sum(wanted)) / len(wanted) for width in wanted]
    left = total
    for number, width in enumerate(sorted(wanted)):
        cap = left / (len(wanted) - number)
        if width > cap:
            break
        left -= width
    return [min(width, cap) for width in wanted]


def _continued(text: str) -> str:
    return QCoreApplication.translate("report", "{0} (continued)").format(text)


def _facts_height(facts: Sequence[tuple[str, str]]) -> float:
    return 48.0 if facts else 0.0


def _draw_facts(canvas: Canvas, facts: Sequence[tuple[str, str]], width: float) -> None:
    wanted = [max(canvas.width(label, PLAIN), canvas.width(value, LARGE_BOLD)) + 12 for label, value in facts]
    x = 0.0
    for (label, value), room in zip(facts, _fitted(wanted, width), strict=True):
        canvas.box(QRectF(x, 0, room, 40), None, BLACK)
        canvas.text(x + 5, 8, canvas.shorten(label, PLAIN, room - 10), PLAIN)
        for number, text in enumerate(canvas.wrap(value, LARGE_BOLD, room - 10, 2)):
            canvas.text(x + 5, 21 + 11 * number, text, LARGE_BOLD)
        x += room


def _draw_tick_box(canvas: Canvas, x: float, y: float, ticked: bool) -> None:
    canvas.box(QRectF(x, y, 10, 10), None, BLACK, 0.7)
    if ticked:
        canvas.line(QLineF(x + 2, y + 5, x + 4.3, y + 8), BLACK, 1.2)
        canvas.line(QLineF(x + 4, y + 8, x + 8.5, y + 2), BLACK, 1.2)
