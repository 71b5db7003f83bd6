"""The Gantt chart on paper, tiled over as many pages as keep its labels readable."""

import re
from collections.abc import Iterator
from functools import partial
from itertools import pairwise, takewhile
from math import ceil
from os.path import commonprefix

from PySide6.QtCore import QCoreApplication, QLineF, QRectF, QSizeF

from planner.report import formats
from planner.report.axis import HEIGHT, Axis, ShownTime, Spans, draw_axis
from planner.report.bars import DIAMOND, LEGEND_LINE, UPRIGHT_WIDTH, Bar, draw_bar, draw_legend
from planner.report.canvas import BLACK, BOLD, RULE, SHADE, SMALL_BOLD, Canvas, Ruler
from planner.report.choice import Choice
from planner.report.page import Page
from planner.schedule import colours
from planner.schedule.listing import Entry, Lane, lanes, worked_spans
from planner.schedule.schedule import Schedule
from planner.schedule.ticks import busy_hours, marks, round_lengths
from planner.shop.calendar import DAY, WEEK, Span, gaps, merge, overlap

MOST_TILES = 60  # pages from left to right, unless the user asks for a scale
MOST_ASKED_TILES = 1000
LONGEST_WITH_SHIFTS = 1500 * DAY  # beyond this, a night is thinner than a hair
_GAP = 1.5  # above and below a bar

translate = QCoreApplication.translate


class Chart:
    def __init__(self, schedule: Schedule, work: list[Entry], choice: Choice) -> None:
        """`work` holds the chosen steps."""
        self._schedule, self._shop, self._choice = schedule, schedule.shop, choice
        self._lanes = [
            lane
            for lane in lanes(self._shop, work, choice.rows)
            if choice.takes_row(lane.name) and (lane.entries or choice.rows != "job")
        ]
        if choice.rows == "job":  # as a staircase, which leaves most pages empty and so unprinted
            self._lanes.sort(key=lambda lane: lane.entries[0].setup_start)
        work = [entry for lane in self._lanes for entry in lane.entries]
        first = min([self._shop.now, *(entry.setup_start for entry in work)])
        start = max(choice.period[0], first)
        self._period = (start, max(start + 1, min(choice.period[1], max((e.end for e in work), default=start))))
        self._fills, self._legend = self._colours()
        self._time = self._shown_time(work)

        ruler = Ruler()
        self._names = min(130.0, max((ruler.width(lane.name, BOLD) for lane in self._lanes), default=0)) + 8
        names = {self._labels(entry)[0] for entry in work}
        self._prefix = _shared_prefix(names)
        endings = sorted((name.removeprefix(self._prefix) for name in names), key=len)[-50:]
        longest = max((ruler.width(ending, SMALL_BOLD) for ending in endings), default=0)
        # A row as high as a label is long lets narrow bars carry theirs upright.
        self._row = 20.0 if choice.rows == "job" else min(52.0, max(24.0, longest + 2 * _GAP + 4))
        drawn = (entry.setup + (0 if choice.rows == "worker" and entry.setup_only else entry.run) for entry in work)
        lengths = sorted(filter(None, drawn)) or [1]
        self._readable_scale = (UPRIGHT_WIDTH + 0.5) / lengths[len(lengths) // 7]
        self._foot = 4 + LEGEND_LINE * (4 if len(self._legend) > 4 else 2)

    def natural_size(self) -> QSizeF:
        """The body of one sheet that holds it all, as far as a picture can be that large."""
        width = self._names + self._time.length(*self._period) * self._readable_scale
        rows = max(1, len(self._lanes))
        height = HEIGHT + self._foot + rows * max(12.0, min(self._row, 4000 / rows))
        return QSizeF(min(4000, max(800, width)), height)

    def pages(self, body: QSizeF, whole: bool = False) -> Iterator[Page]:
        """Each band of rows from left to right. A page without work is left out. `whole` makes it one page."""
        width, height = body.width() - self._names, body.height() - HEIGHT - self._foot
        tiles = [self._period] if whole else self._tiles(width)
        scale = width / max(self._time.length(*tile) for tile in tiles)
        axes = [Axis(self._time, tile, self._names, scale) for tile in tiles]
        bands = 1 if whole else ceil(len(self._lanes) / max(1, int(height / self._row))) or 1
        each = ceil(len(self._lanes) / bands) or 1
        row = min(height / each, max(self._row, 60))
        drawn = False
        for first in range(0, len(self._lanes), each):
            band = self._lanes[first : first + each]
            for number, axis in enumerate(axes):
                if any(entry.touches(axis.period) for lane in band for entry in lane.entries):
                    drawn = True
                    subtitle = self._subtitle(axis, number, len(axes), first, len(band))
                    yield Page(translate("report", "Gantt chart"), subtitle, partial(self._draw, band, axis, row, body))
        if not drawn:
            draw = partial(self._draw, self._lanes[:each], axes[0], row, body)
            yield Page(translate("report", "Gantt chart"), translate("report", "There is no work to show."), draw)

    def _colours(self) -> tuple[list[str], dict[str, str]]:
        fills, legend = colours.colouring(self._schedule, self._choice.colour_by)
        if self._choice.colour_by == "lateness":
            legend = {translate("report", "On time"): colours.ON_TIME, translate("report", "Late"): colours.LATE}
        elif len(legend) > len(colours.PALETTE):  # colours repeat, so a legend would mislead
            legend = {}
        return [colours.tint(fill) for fill in fills], {name: colours.tint(fill) for name, fill in legend.items()}

    def _shown_time(self, work: list[Entry]) -> ShownTime:
        """Nights and weekends would fill most of the paper, so they go, or shrink where machines run through them."""
        shop, plan, (start, end) = self._shop, self._schedule, self._period
        busy: list[Span] = []
        quiet: list[Span] = []
        if shop.start is not None and end - start <= LONGEST_WITH_SHIFTS:
            for calendar in busy_hours(plan, [entry.number for entry in work]):
                busy += calendar.open_between(max(0, start), end)
            machines = {int(plan.machine[entry.number]) for entry in work}
            workers = {int(plan.worker[entry.number]) for entry in work}
            rows = (
                [shop.workers[w] for w in workers]
                if self._choice.rows == "worker"
                else [shop.machines[m] for m in machines]
            )
            for calendar in {row.calendar for row in rows}:
                quiet += calendar.open_between(max(0, start), end)
            closed = gaps(quiet, start, end)
            for entry in work:
                if entry.state in ("started", "finished"):  # recorded work needs room even where the shop was closed
                    recorded = merge(worked_spans(plan, entry, "machine", self._period)[1])
                    (quiet if entry.setup_only else busy).extend(overlap(recorded, closed))
        busy = busy or [self._period]
        return ShownTime(Spans(merge(busy + quiet)), Spans(merge(busy)))

    def _tiles(self, width: float) -> list[Span]:
        """The period of each page from left to right. Pages break at round moments."""
        length = self._time.length

        def cut(step: int) -> list[Span]:
            return [cell for cell in pairwise(marks(self._shop, self._period, step)) if length(*cell)]

        whole, asked = self._period[1] - self._period[0], self._choice.page_span
        if asked:
            return [self._period] if asked >= whole else cut(max(asked, ceil(whole / MOST_ASKED_TILES)))
        # A little short of readable is better than much more paper.
        room = max(1.2 * width / self._readable_scale, length(*self._period) / MOST_TILES)
        cells, in_weeks = [self._period], False
        for step in reversed(list(takewhile(lambda step: step < whole, round_lengths(self._shop)))):
            if max(length(*cell) for cell in cells) <= room:
                break
            cells, in_weeks = cut(step), self._shop.start is not None and step >= WEEK
        if in_weeks:
            return cells
        tiles = cells[:1]
        for start, end in cells[1:]:
            tiles.append((tiles.pop()[0] if length(tiles[-1][0], end) <= room else start, end))
        return tiles

    def _subtitle(self, axis: Axis, number: int, across: int, first: int, count: int) -> str:
        start, end = formats.moment(self._shop, axis.period[0], True), formats.due(self._shop, axis.period[1], True)
        parts = [translate("report", "{0} to {1}").format(start, end)]
        if across > 1:
            parts.append(translate("report", "part {0} of {1} from the left").format(number + 1, across))
        if count < len(self._lanes):
            rows = translate("report", "rows {0} to {1} of {2}")
            parts.append(rows.format(first + 1, first + count, len(self._lanes)))
        if axis.kept != axis.busy:
            parts.append(translate("report", "quiet hours are drawn narrower"))
        elif len(axis.kept) > 1:
            parts.append(translate("report", "time when all are closed is left out"))
        return " · ".join(parts)

    def _labels(self, entry: Entry) -> tuple[str, str]:
        step = translate("report", "step {0}").format(entry.step) if len(entry.job.steps) > 1 else ""
        if self._choice.rows == "job":
            return entry.machine, step
        return entry.job.name, entry.machine if self._choice.rows == "worker" else step or entry.job.item

    def _draw(self, band: list[Lane], axis: Axis, row: float, body: QSizeF, canvas: Canvas) -> None:
        bottom, signs = HEIGHT + len(band) * row, {"setup", "late"}
        tops = [HEIGHT + number * row for number in range(len(band))]
        for lane, top in zip(band, tops, strict=True):
            for left, right in self._closed(lane, axis):
                canvas.box(QRectF(left, top, right - left, row), SHADE)
                signs.add("closed")
        draw_axis(canvas, self._shop, axis, bottom)
        for lane, top in zip(band, tops, strict=True):
            canvas.line(QLineF(0, top, axis.right, top), RULE)
            lines = canvas.wrap(lane.name, BOLD, self._names - 7, max(1, int(row / BOLD.line)))
            for number, text in enumerate(lines):
                canvas.text(0, top + row / 2 + (number - (len(lines) - 1) / 2) * BOLD.line, text, BOLD)
            signs |= self._draw_lane(canvas, lane, axis, top, row)
        canvas.box(QRectF(axis.left, HEIGHT, axis.right - axis.left, bottom - HEIGHT), None, BLACK, 0.6)
        dues = {job.due for job in self._shop.jobs}
        common_due = dues.pop() if len(dues) == 1 else None
        for sign, moment in (("now", self._shop.now or None), ("common due", common_due)):
            if moment is not None and axis.period[0] <= moment <= axis.period[1]:
                canvas.line(QLineF(axis.x(moment), HEIGHT - 3, axis.x(moment), bottom), BLACK, 1.2, sign != "now")
                signs.add(sign)
        signs |= set() if self._legend else {"run"}
        note = translate("report", "Narrow bars leave out “{0}”").format(self._prefix.strip()) if self._prefix else ""
        draw_legend(canvas, QRectF(0, bottom + 2, body.width(), self._foot), signs, self._legend, note)

    def _closed(self, lane: Lane, axis: Axis) -> list[tuple[float, float]]:
        start, end = max(0, axis.period[0]), axis.period[1]
        if lane.calendar is None or end - start > LONGEST_WITH_SHIFTS:
            return []
        closed = axis.across(gaps(lane.calendar.open_between(start, end), start, end), thin=0.2)
        return [(left, right) for left, right in closed if right - left > 1]

    def _draw_lane(self, canvas: Canvas, lane: Lane, axis: Axis, top: float, row: float) -> set[str]:
        """Gives the signs that it used."""
        signs, free, done = set(), axis.left, axis.period[0]
        work = [entry for entry in lane.entries if entry.touches(axis.period)]
        for entry, limit in zip(work, [*(axis.x(entry.setup_start) for entry in work[1:]), axis.right], strict=False):
            setup, run = worked_spans(self._schedule, entry, self._choice.rows, axis.period)
            if self._choice.rows == "job":  # a setup ahead of the parts would cover the step before it
                setup, done = list(overlap(tuple(setup), ((done, axis.period[1]),))), max(done, entry.end)
            if entry.start == entry.end:
                run = [(entry.start, entry.end)]
            bar = Bar(entry, setup, run, self._labels(entry), self._prefix, self._fills[entry.number])
            free = max(free, draw_bar(canvas, axis, bar, QRectF(free, top + _GAP, limit - free, row - 2 * _GAP)))
            signs |= {entry.state, "paused" if len(axis.across([*setup, *run])) > 1 else ""}
        due = lane.entries[0].job.due if self._choice.rows == "job" else None
        if due is not None and axis.period[0] < due <= axis.period[1]:
            canvas.shape(axis.x(due), top + 4, DIAMOND)
            signs.add("due")
        return signs


def _shared_prefix(names: set[str]) -> str:
    """The "WO-" of WO-1001 and WO-1002: what all names have before their numbers."""
    prefix = re.sub(r"\d+$", "", commonprefix(list(names)))  # noqa: RUF071 (these are not paths)
    return prefix if len(prefix) > 1 and all(name[len(prefix) :][:1].isdigit() for name in names) else ""
