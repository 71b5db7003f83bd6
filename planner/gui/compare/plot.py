"""A pyqtgraph plot that stands still and follows the theme."""

import pyqtgraph as pg
from PySide6.QtCore import Qt

from planner.gui.theme import colour


class Plot(pg.PlotWidget):
    def __init__(self, name: str) -> None:
        super().__init__(enableMenu=False)
        self.setAccessibleName(name)
        self.setMouseEnabled(False, False)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)  # the table beside it does the same by keyboard
        self.hideButtons()
        self.getPlotItem().setContentsMargins(6, 8, 12, 4)

    def wipe(self, across: str = "", down: str = "") -> None:
        """Empty it, title the axes, and take today's colours."""
        self.clear()
        self.setBackground(colour("base"))
        for side, title in (("bottom", across), ("left", down)):
            axis = self.getAxis(side)
            axis.enableAutoSIPrefix(False)
            axis.setPen(colour("edge"))
            axis.setTextPen(colour("text"))
            axis.setLabel(title)

    def write(self, text: str, x: float, y: float, anchor: tuple[float, float], ink: object = None) -> None:
        item = pg.TextItem(text, color=ink or colour("text"), anchor=anchor)
        item.setPos(x, y)
        item.setZValue(1)
        item.setAcceptedMouseButtons(Qt.MouseButton.NoButton)
        self.addItem(item, ignoreBounds=True)

    def clicked_at(self, event: object) -> tuple[float, float]:
        """Where a click of the scene fell, in the axes' units."""
        point = self.getViewBox().mapSceneToView(event.scenePos())  # type: ignore[attr-defined]
        return point.x(), point.y()
