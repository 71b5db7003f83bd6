from PySide6.QtCore import Qt
from PySide6.QtWidgets import QPushButton

from planner.gui.insight.changes import ChangesPane
from planner.schedule.replanning import with_period
from tests.shops import data

LEFT = Qt.MouseButton.LeftButton
JOBS = [{"Job": "B", "Time": 3, "Due": 5}, {"Job": "A", "Time": 2, "Due": 2}]


def rows(table):
    model = table.model()
    return [[model.index(r, c).data() for c in range(model.columnCount())] for r in range(model.rowCount())]


def shown_pane(qtbot, workspace, settle):
    pane = ChangesPane(workspace)
    qtbot.addWidget(pane)
    pane.show()
    settle()
    return pane


def test_a_breakdown_after_adopting_lists_the_delivery_that_it_spoils(qtbot, workspace, open_shop, settle):
    open_shop(data(Jobs=JOBS), "edd")
    pane = shown_pane(qtbot, workspace, settle)
    qtbot.mouseClick(pane.hint.findChild(QPushButton), LEFT)
    settle()
    assert pane.summary.text() == "Nothing has moved."
    workspace.edit("Breakdown", with_period(workspace.shop, "Downtime", "", 3 * 3600, 4 * 3600))
    settle()
    assert rows(pane.deliveries) == [["B", "Now late by 1 h", "1 h later", "5 h", "5 h", "6 h"]]
    first = pane.deliveries.visualRect(pane.deliveries.model().index(0, 0)).center()
    qtbot.mouseClick(pane.deliveries.viewport(), LEFT, pos=first)
    assert workspace.selected_jobs == ("B",)


def test_a_workbooks_own_current_plan_is_the_baseline(qtbot, workspace, open_shop, settle):
    open_shop(data(Jobs=JOBS, Current_plan=[{"Job": "B"}, {"Job": "A"}]), "edd")
    pane = shown_pane(qtbot, workspace, settle)
    assert "No longer late: 1" in pane.summary.text()
    assert [row[:4] for row in rows(pane.moves)] == [
        ["A", "3 h", "0 h", "3 h sooner"],
        ["B", "0 h", "2 h", "2 h later"],
    ]
