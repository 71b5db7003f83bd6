"""One figure of the comparison as bars, the best on top."""

from statistics import median

import pyqtgraph as pg
from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QVBoxLayout, QWidget

from planner.gui.compare.page import set_choices
from planner.gui.compare.plot import Plot
from planner.gui.compare.table import column_titles, shown_columns
from planner.gui.theme import colour
from planner.report.formats import number
from planner.schedule.comparison import CURRENT, Comparison, Row

_OUTLIER = 5  # times the median
_LEAST_SLOTS = 16  # so that a lone bar is not as tall as the chart


class BarChart(QWidget):
    chosen = Signal(str)  # a method

    def __init__(self) -> None:
        super().__init__()
        self.rows: list[Row] = []
        self._table = Comparison(None, ())
        self.figure, self.plot = QComboBox(), Plot(self.tr("Bar chart of the methods"))
        self.figure.setAccessibleName(self.tr("Figure in the bar chart"))
        self.plot.invertY()
        self.plot.hideAxis("bottom")
        self.plot.hideAxis("left")
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.figure)
        layout.addWidget(self.plot)
        self.figure.currentIndexChanged.connect(self._draw)
        self.plot.scene().sigMouseClicked.connect(self._click)

    def show_table(self, table: Comparison) -> None:
        self._table, titles = table, column_titles(table)
        set_choices(self.figure, {key: titles[key] for key in shown_columns(table) if key not in ("bound", "gap")})
        self._draw()

    def _draw(self) -> None:
        key, plot = self.figure.currentData(), self.plot
        rows = [row for row in self._table.rows if not row.outdated and row.figures[key] is not None]
        self.rows = sorted(rows, key=lambda row: row.figures[key] or 0.0, reverse=key == "gain")
        values = [row.figures[key] or 0.0 for row in self.rows]
        plot.wipe()
        if not values:
            plot.setRange(xRange=(0, 1), yRange=(0, 1))
            plot.write(self.tr("Press Compare to see\nthe methods as bars."), 0.5, 0.5, (0.5, 0.5), colour("muted"))
            return
        # One very poor plan must not flatten the rest: its bar runs off the edge, and an arrow says so.
        low, high = min(0, *values), max(0, *values) or 1
        high = min(high, _OUTLIER * median(values)) if median(values) > 0 else high
        brushes = []
        for place, (row, value) in enumerate(zip(self.rows, values, strict=True)):
            brushes.append(colour("good" if key in row.best else "muted" if row.result.method == CURRENT else "accent"))
            brushes[-1].setAlpha(85)  # the names are written over the bars, which can so take the whole width
            plot.write(row.result.title, low, place, (0, 0.5))
            figure = number(value, 2 if abs(value) < 10_000 else 0)
            plot.write(f"{figure} →" if value > high else figure, high, place, (1, 0.5))
        places = list(range(len(values)))
        plot.addItem(pg.BarGraphItem(x0=0, y=places, width=values, height=0.8, brushes=brushes, pen=pg.mkPen(None)))
        plot.setXRange(low, high, padding=0)
        plot.setYRange(-0.6, max(len(values), _LEAST_SLOTS) - 0.4, padding=0)

    def _click(self, event: object) -> None:
        place = round(self.plot.clicked_at(event)[1])
        if 0 <= place < len(self.rows):
            self.chosen.emit(self.rows[place].result.method)
