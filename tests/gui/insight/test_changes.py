from PySide6.QtCore import Qt
from PySide6.QtWidgets import QPushButton

from planner.files.opening import open_project
from planner.files.plan_file import save_project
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


def test_the_adopted_plan_is_still_the_baseline_after_saving_and_opening(qtbot, workspace, open_shop, settle, tmp_path):
    open_shop(data(Jobs=JOBS), "edd")
    pane = shown_pane(qtbot, workspace, settle)
    qtbot.mouseClick(pane.hint.findChild(QPushButton), LEFT)
    settle()
    workspace.edit("Breakdown", with_period(workspace.shop, "Downtime", "", 3 * 3600, 4 * 3600))
    settle()
    save_project(workspace.project, tmp_path / "week.plan")
    open_shop(data(Jobs=JOBS[:1]), "edd")
    workspace.open(open_project(tmp_path / "week.plan").project)
    settle()
    assert pane.against.currentText() == "The current plan, as adopted"
    assert rows(pane.deliveries) == [["B", "Now late by 1 h", "1 h later", "5 h", "5 h", "6 h"]]


def test_without_a_current_plan_it_shows_what_the_last_change_did(qtbot, workspace, open_shop, settle):
    open_shop(data(Jobs=JOBS), "edd")
    pane = shown_pane(qtbot, workspace, settle)
    for hour in (3, 4):
        workspace.edit("Breakdown", with_period(workspace.shop, "Downtime", "", hour * 3600, (hour + 1) * 3600))
        settle()
    assert rows(pane.deliveries) == [["B", "Still late, by 2 h", "1 h later", "5 h", "6 h", "7 h"]]
