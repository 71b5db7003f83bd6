import pytest
from PySide6.QtCore import QPoint, Qt

from planner.gui.chart.pane import ChartPane

LEFT = Qt.MouseButton.LeftButton


class Planner:
    """Works the chart as a person does, with the mouse and the keys."""

    def __init__(self, qtbot, workspace, settle):
        self.qtbot, self.workspace, self.settle = qtbot, workspace, settle
        self.pane = ChartPane(workspace)
        self.view, self.canvas = self.pane.view, self.pane.view.canvas
        self.said = []
        workspace.said.connect(self.said.append)
        qtbot.addWidget(self.pane)
        self.pane.resize(1100, 640)
        with qtbot.waitActive(self.pane):
            self.pane.show()
            self.pane.activateWindow()

    @property
    def starts(self):
        return (self.workspace.plan.start / 3600).tolist()

    def on(self, step):
        return self.canvas.frame.box(step).center().toPoint()

    def towards(self, step, hour=None, row=None):
        """Where the pointer must go, from the middle of the bar, for its run to start then and there."""
        frame, here = self.canvas.frame, self.on(step)
        right = 0 if hour is None else (hour * 3600 - self.workspace.plan.start[step]) * frame.scale
        return QPoint(round(here.x() + right), here.y() if row is None else int(frame.top(row) + frame.row_height / 2))

    def click(self, step, modifier=Qt.KeyboardModifier.NoModifier):
        self.canvas.setFocus()
        self.qtbot.mouseClick(self.canvas.viewport(), LEFT, modifier, self.on(step))

    def hold(self, start, end):
        self.canvas.setFocus()
        self.qtbot.mousePress(self.canvas.viewport(), LEFT, pos=start)
        self.qtbot.mouseMove(self.canvas.viewport(), end)
        self.settle()
        self._end = end

    def drop(self):
        self.qtbot.mouseRelease(self.canvas.viewport(), LEFT, pos=self._end)
        self.settle()

    def drag(self, step, hour=None, row=None):
        self.hold(self.on(step), self.towards(step, hour, row))
        self.drop()

    def press(self, key, modifier=Qt.KeyboardModifier.NoModifier):
        self.canvas.setFocus()
        self.qtbot.keyClick(self.canvas, key, modifier)
        self.settle()

    def choose(self, box, text):
        box.setFocus()
        self.qtbot.keyClick(box, Qt.Key.Key_Home)
        for _ in range(box.findText(text)):
            self.qtbot.keyClick(box, Qt.Key.Key_Down)
        assert box.currentText() == text


@pytest.fixture
def planner(qtbot, workspace, settle):
    return Planner(qtbot, workspace, settle)
