"""What one frame of the chart shows: the window on the plan, the colours, and what is lit."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike
from PySide6.QtCore import QPointF, QRectF

from planner.gui.chart.bars import Bars, Pieces
from planner.gui.chart.timeline import Floats
from planner.schedule.schedule import Ints
from planner.shop.model import NONE

_MOST_DUE_MARKS = 60  # among other jobs' bars; more would hide the plan


@dataclass(frozen=True)
class Ghost:
    """A bar in the hand."""

    step: int
    row: int
    left: float  # the place of the run's start, under the pointer
    message: str = ""
    forbidden: bool = False
    landing: tuple[int, int, int] | None = None  # the row, and the moments between which it would run


@dataclass
class Marks:
    """What is lit."""

    jobs: list[int] = field(default_factory=list)
    step: int = NONE
    chain: list[int] = field(default_factory=list)  # the steps that the selected job waits for
    allowed: set[int] | None = None  # rows, during a drag
    ghost: Ghost | None = None


@dataclass(frozen=True)
class Frame:
    """Turns places and rows into the pixels of the canvas, and back."""

    bars: Bars
    area: QRectF
    left: float
    right: float
    scroll: int
    row_height: int

    @cached_property
    def scale(self) -> float:
        """Pixels for each second."""
        return max(1.0, self.area.width()) / (self.right - self.left)

    @cached_property
    def rows(self) -> range:
        """The rows in sight."""
        last = int(self.scroll + self.area.height()) // self.row_height + 1
        return range(self.scroll // self.row_height, min(last, len(self.bars.rows)))

    @cached_property
    def moments(self) -> tuple[int, int]:
        return self.bars.timeline.moment(self.left), self.bars.timeline.moment(self.right)

    @cached_property
    def margin(self) -> int:
        """Between a bar and the edge of its row."""
        return max(4, round(self.row_height * 0.16))

    def xs(self, places: ArrayLike) -> Floats:
        """Whole pixels, held close to the canvas: Qt is slow to draw what reaches far beyond it."""
        pixels = (np.asarray(places) - self.left) * self.scale + self.area.left()
        return np.rint(np.clip(pixels, self.area.left() - 20, self.area.right() + 20))

    def x_of(self, moment: int) -> float:
        return float(self.xs(self.bars.timeline.place(moment)))

    def place_at(self, x: float) -> float:
        return self.left + (x - self.area.left()) / self.scale

    def top(self, row: int) -> float:
        return self.area.top() + row * self.row_height - self.scroll

    def row_at(self, y: float) -> int:
        row = int((y - self.area.top() + self.scroll) // self.row_height)
        return row if 0 <= row < len(self.bars.rows) else NONE

    def in_sight(self, steps: Ints, left: Floats, right: Floats) -> Ints:
        """Which of these stretches show, as indexes."""
        row, rows = self.bars.row[steps], self.rows
        return np.flatnonzero((row >= rows.start) & (row < rows.stop) & (right >= self.left) & (left <= self.right))

    def pieces_in_sight(self, pieces: Pieces) -> Pieces:
        """Quicker than `in_sight`, as pieces come row by row."""
        first, last = np.searchsorted(pieces.row, (self.rows.start, self.rows.stop))
        seen = first + np.flatnonzero((pieces.right[first:last] >= self.left) & (pieces.left[first:last] <= self.right))
        return pieces.only(seen)

    def boxes(self, steps: Ints, left: Floats, right: Floats) -> Floats:
        """Left, top, width and height of stretches of these steps' bars."""
        bars, x = self.bars, self.xs(left)
        lane = (self.row_height - 2 * self.margin + 1) // bars.lanes[steps]
        top = self.top(0) + bars.row[steps] * self.row_height + self.margin + bars.lane[steps] * lane
        return np.column_stack((x, top, np.maximum(self.xs(right) - x, 1), np.maximum(lane - 1, 1)))

    def run_boxes(self, steps: Ints) -> Floats:
        return self.boxes(steps, self.bars.run_left[steps], self.bars.right[steps])

    def box(self, step: int) -> QRectF:
        return QRectF(*self.run_boxes(np.array([step]))[0])

    def due_marks(self, selected: list[int]) -> list[tuple[int, float, float]]:
        """Each job whose due mark shows, and where: on the row in which the job ends."""
        bars, by_job = self.bars, self.bars.rows_by == "job"
        jobs = np.flatnonzero(bars.has_due & (bars.common_due is None))
        places = bars.timeline.places(bars.due[jobs])
        seen = self.in_sight(bars.last_step[jobs], places, places)
        spots = np.unique(
            bars.due[jobs[seen]] * len(bars.rows) + bars.row[bars.last_step[jobs[seen]]], return_index=True
        )[1]
        if by_job or (not selected and len(spots) <= _MOST_DUE_MARKS):
            seen = seen if len(seen) <= 4 * _MOST_DUE_MARKS else seen[spots]
        else:
            seen = seen[np.isin(jobs[seen], selected)][:_MOST_DUE_MARKS]
        down = self.top(0) + (self.row_height / 2 if by_job else self.margin - 1)
        ys = bars.row[bars.last_step[jobs[seen]]] * self.row_height + down
        return list(zip(jobs[seen].tolist(), self.xs(places[seen]).tolist(), ys.tolist(), strict=True))

    def step_at(self, point: QPointF) -> int:
        """The bar at a point, or NONE. A run comes before a setup, and a thin bar is easy to hit."""
        bars, row = self.bars, self.row_at(point.y())
        steps = np.flatnonzero(bars.row == row)
        if row == NONE or not len(steps) or not self.area.contains(point):
            return NONE
        for left, slack in ((bars.run_left, 0), (bars.left, 0), (bars.left, 3)):
            x, y, width, height = self.boxes(steps, left[steps], bars.right[steps]).T
            beside = np.maximum(x - point.x(), point.x() - x - width + 1)
            hit = (beside <= slack) & (y - 1 - slack <= point.y()) & (point.y() <= y + height + slack)
            if hit.any():
                return int(steps[hit][beside[hit].argmin()])
        return NONE
