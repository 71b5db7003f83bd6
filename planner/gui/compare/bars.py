"""One figure of the comparison as bars, the best on top."""

import pyqtgraph as pg
from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QVBoxLayout, QWidget

from planner.gui.compare.page import set_choices
from planner.gui.compare.plot import Plot
from planner.gui.theme import colour
from planner.report.formats import number
from planner.schedule.comparison import CURRENT, Comparison, Row

_LEAST_SLOTS = 6  # so that a lone bar is not as tall as the chart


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
        self.plot.getAxis("left").setStyle(tickLength=0, textFillLimits=[(0, 10)], hideOverlappingLabels=False)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.figure)
        layout.addWidget(self.plot)
        self.figure.currentIndexChanged.connect(self._draw)
        self.plot.scene().sigMouseClicked.connect(self._click)

    def show_table(self, table: Comparison, titles: dict[str, str]) -> None:
        self._table = table
        set_choices(self.figure, {key: titles[key] for key in table.columns if key not in ("bound", "gap")})
        self._draw()

    def _draw(self) -> None:
        key, plot = self.figure.currentData(), self.plot
        rows = [row for row in self._table.rows if not row.outdated and row.figures[key] is not None]
        self.rows = sorted(rows, key=lambda row: row.figures[key] or 0.0, reverse=key == "gain")
        values = [row.figures[key] or 0.0 for row in self.rows]
        plot.wipe()
        titles = [row.result.title for row in self.rows]
        plot.getAxis("left").setTicks([list(enumerate(titles))])
        plot.getAxis("left").setWidth(max(map(self.fontMetrics().horizontalAdvance, titles), default=0) + 12)
        if not values:
            plot.setRange(xRange=(0, 1), yRange=(0, 1))
            plot.write(self.tr("Press Compare to see\nthe methods as bars."), 0.5, 0.5, (0.5, 0.5), colour("muted"))
            return
        shades = ("good" if key in r.best else "muted" if r.result.method == CURRENT else "accent" for r in self.rows)
        brushes = [colour(shade) for shade in shades]
        places = list(range(len(values)))
        plot.addItem(pg.BarGraphItem(x0=0, y=places, width=values, height=0.66, brushes=brushes, pen=pg.mkPen(None)))
        for place, value in enumerate(values):
            plot.write(number(value, 2 if abs(value) < 1000 else 0), max(0, value), place, (0, 0.5))
        low, high = min(0, *values), max(0, *values)
        plot.setXRange(low, high + 0.55 * ((high - low) or 1), padding=0)  # room for the figures
        plot.setYRange(-0.6, max(len(values), _LEAST_SLOTS) - 0.4, padding=0)

    def _click(self, event: object) -> None:
        place = round(self.plot.clicked_at(event)[1])
        if 0 <= place < len(self.rows):
            self.chosen.emit(self.rows[place].result.method)
