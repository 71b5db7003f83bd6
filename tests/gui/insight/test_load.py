from datetime import datetime, time

from PySide6.QtCore import Qt

from planner.gui.insight.load import LoadPane
from tests.shops import data


def test_load_by_machine_worker_and_week(qtbot, workspace, open_shop, settle):
    pane = LoadPane(workspace)
    qtbot.addWidget(pane)
    shop = data(
        {"Plan start": datetime(2027, 3, 19, 8)},
        Jobs=[{"Job": "A", "Time": 2, "Machines": "Saw"}, {"Job": "B", "Time": 11, "Setup": 1, "Machines": "Mill"}],
        Skills=[["Worker", "Saw", "Mill"], ["W1", True, None], ["W2", None, True]],
        Shifts=[{"Calendar": "Days", "Days": "Mon-Fri", "From": time(8), "To": time(16)}],
    )
    open_shop(shop, "edd")
    assert pane.model.rowCount() == 0  # hidden, so idle
    pane.show()
    settle()
    assert "bottleneck is Mill" in pane.headline.text()
    cells = [pane.model.index(0, column).data() for column in range(pane.model.columnCount())]
    assert cells == ["100%\n11 + 1 of 12", "100%\n7 + 1 of 8", "50%\n4 of 8"]  # the weekend is left out

    qtbot.keyClick(pane.by, Qt.Key.Key_Down)
    qtbot.keyClick(pane.period, Qt.Key.Key_Down)
    settle()
    centre = pane.table.visualRect(pane.model.index(0, 2)).center()
    qtbot.mouseClick(pane.table.viewport(), Qt.MouseButton.LeftButton, pos=centre)
    assert pane.detail.text().startswith("W2") and "work 4 h, setup 0 h, free 36 h" in pane.detail.text()


def test_a_short_plan_without_dates_gets_short_periods(qtbot, workspace, open_shop, settle):
    pane = LoadPane(workspace)
    qtbot.addWidget(pane)
    pane.show()
    assert pane.hint.isVisible()
    open_shop(data({"Time unit": "minutes"}, Jobs=[{"Job": "A", "Time": 38}]), "edd")
    assert pane.model.headerData(1, Qt.Orientation.Horizontal) == "0–5 min"
