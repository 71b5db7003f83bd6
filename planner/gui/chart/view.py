"""A Gantt chart that shows a schedule and changes nothing."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QGridLayout, QScrollBar, QWidget

from planner.gui.chart.backdrop import names_width
from planner.gui.chart.bars import Bars, Look
from planner.gui.chart.canvas import Canvas
from planner.gui.chart.controls import hides_closed_time
from planner.gui.chart.frame import Marks
from planner.gui.chart.legend import Legend
from planner.schedule.schedule import Schedule
from planner.shop.model import NONE


class GanttView(QWidget):
    """A click lights up a job. Whoever keeps the selection elsewhere passes `selects=False` and calls `light`."""

    laid_out = Signal()

    def __init__(self, parent: QWidget | None = None, selects: bool = True) -> None:
        super().__init__(parent)
        self.schedule: Schedule | None = None
        self.look = Look()
        self._linked: list[GanttView] = []
        self._whole = True  # the whole plan is in sight, and stays so when the plan changes
        self._steering = False  # the view is being moved by the program, not by the user
        self._scroll_from, self._scroll_unit = 0.0, 1.0
        self._rows_bar, self._time_bar = QScrollBar(), QScrollBar(Qt.Orientation.Horizontal)
        self.canvas, self.legend = Canvas(self._rows_bar), Legend()
        self.canvas.setAccessibleName(self.tr("Gantt chart"))
        self.canvas.hint = self.tr("There is no plan to show yet.")
        self.setFocusProxy(self.canvas)
        self.setMinimumHeight(130)
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setSpacing(0)
        grid.addWidget(self.canvas, 0, 0)
        grid.addWidget(self._rows_bar, 0, 1)
        grid.addWidget(self._time_bar, 1, 0)
        grid.addWidget(self.legend, 2, 0, 1, 2)
        self._rows_bar.hide()
        self._time_bar.setRange(0, 0)
        self._rows_bar.rangeChanged.connect(self._rows_changed)
        self._time_bar.valueChanged.connect(self._scrolled)
        self.canvas.range_changed.connect(self._range_changed)
        if selects:
            self.canvas.clicked.connect(self._light_job)

    @property
    def bars(self) -> Bars | None:
        return self.canvas.bars

    def set_schedule(self, schedule: Schedule | None, look: Look | None = None) -> None:
        """Show a plan. Where the user has zoomed in, the same stretch of time stays in sight."""
        look = look or Look(hide_closed=schedule is not None and hides_closed_time(schedule))
        if look.rows_by != self.look.rows_by or schedule is None:
            self._rows_bar.setValue(0)
        if schedule is not self.schedule:
            self.canvas.marks = Marks()
        if schedule is not self.schedule or look != self.look:
            self.schedule, self.look = schedule, look
            self._lay_out()

    def light(self, jobs: list[int], step: int = NONE, chain: list[int] | None = None) -> None:
        """Light up jobs, one of their steps above all, and the steps that hold them up."""
        marks = self.canvas.marks
        marks.jobs, marks.step, marks.chain = jobs, step, chain or []
        self.legend.describe(self.bars, bool(chain))
        self.canvas.redraw()

    def fit(self) -> None:
        self.canvas.fit()

    def link(self, other: "GanttView") -> None:
        """Keep the two time axes alike, for charts that stand one above the other."""
        self._linked.append(other)
        other._linked.append(self)
        self._align()

    def _lay_out(self) -> None:
        moments = self.canvas.frame.moments if self.bars and not self._whole else None
        self._steering = True
        self.canvas.set_bars(Bars(self.schedule, self.look) if self.schedule else None)
        self._steering = False
        self._align()
        if moments and self.bars:
            left, right = self.bars.timeline.places(moments)
            if left < min(right, self.bars.extent[1]) and right > self.bars.extent[0]:
                self.canvas.show_places(left, right)
            else:
                self.fit()
        else:
            self.fit()
        self._range_changed()
        self.legend.describe(self.bars, bool(self.canvas.marks.chain))
        self.laid_out.emit()

    def _align(self) -> None:
        """Give linked charts the same width of names, and the time that either plan takes."""
        group = [(view, view.bars) for view in (self, *self._linked) if view.bars]
        if len(group) > 1:
            width = max(names_width(bars, view.canvas.faces) for view, bars in group)
            extent = min(bars.own_extent[0] for _, bars in group), max(bars.own_extent[1] for _, bars in group)
            for view, bars in group:
                view.canvas.least_names_width, bars.extent = width, extent
                view._steering = True
                view.canvas.set_bars(bars)
                view._steering = False

    def _rows_changed(self) -> None:
        group = (self, *self._linked)
        for view in group:
            view._rows_bar.setVisible(any(each._rows_bar.maximum() for each in group))

    def _range_changed(self) -> None:
        if self._steering:
            return
        if not self.bars:
            self._whole = True
            return
        frame = self.canvas.frame
        for view in (self, *self._linked):
            if view.bars:
                view._steering = True
                if view is not self:
                    view.canvas.show_places(*view.bars.timeline.places(frame.moments))
                view._follow_range()
                view._steering = False

    def _follow_range(self) -> None:
        frame = self.canvas.frame
        first, last = frame.bars.extent
        self._whole = frame.left <= first and last <= frame.right
        low, high = min(first, frame.left), max(last, frame.right)
        page = frame.right - frame.left
        self._scroll_from, self._scroll_unit = low, (high - low) / 1e6
        self._time_bar.setRange(0, round((high - low - page) / self._scroll_unit))
        self._time_bar.setPageStep(round(page / self._scroll_unit))
        self._time_bar.setSingleStep(max(1, self._time_bar.pageStep() // 10))
        self._time_bar.setValue(round((frame.left - low) / self._scroll_unit))

    def _scrolled(self, value: int) -> None:
        if self.bars and not self._steering:
            frame, left = self.canvas.frame, self._scroll_from + value * self._scroll_unit
            self.canvas.show_places(left, left + frame.right - frame.left)

    def _light_job(self, step: int) -> None:
        name = None if step == NONE or not self.bars else self.bars.shop.jobs[self.bars.job[step]].name
        for view in (self, *self._linked):
            job = view.bars.shop.find_job(name) if name and view.bars else None
            view.light([] if job is None else [job], step if view is self else NONE)
