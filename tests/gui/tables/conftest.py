import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from planner.gui.tables.grids import Grid
from planner.gui.tables.pane import TablePane


class Sheet:
    """A table on the screen, worked with keys and clicks."""

    def __init__(self, qtbot, pane):
        self.qtbot, self.pane, self.view, self.model = qtbot, pane, pane.view, pane.model

    def index(self, line, heading):
        return self.model.index(line, self.model.headings.index(heading))

    def click(self, line, heading, modifier=Qt.NoModifier, button=Qt.LeftButton):
        spot = self.view.visualRect(self.index(line, heading)).center()
        self.qtbot.mouseClick(self.view.viewport(), button, modifier, spot)

    def select(self, first, last):
        self.click(*first)
        self.click(*last, Qt.ShiftModifier)

    def press(self, key, modifier=Qt.NoModifier):
        self.qtbot.keyClick(QApplication.activePopupWidget() or QApplication.focusWidget(), key, modifier)

    def control(self, key):
        self.press(key, Qt.ControlModifier)

    def type(self, text):
        for letter in text:
            self.press({"\t": Qt.Key_Tab, "\n": Qt.Key_Return}.get(letter, letter))

    def paste(self, text):
        QApplication.clipboard().setText(text)
        self.control(Qt.Key_V)

    def column(self, heading):
        return [self.index(line, heading).data() for line in range(len(self.model.rows))]


@pytest.fixture
def sheet(qtbot, workspace, open_shop):
    """`sheet(data, "Jobs")` opens the data and shows that table."""

    def show(data, name="Jobs", grid=Grid):
        pane = TablePane(workspace, name, grid)
        qtbot.addWidget(pane)
        pane.resize(1000, 500)
        open_shop(data)
        with qtbot.waitActive(pane):
            pane.show()
            pane.activateWindow()
        pane.setFocus()
        return Sheet(qtbot, pane)

    return show
