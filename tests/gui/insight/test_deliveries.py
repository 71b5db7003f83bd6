from PySide6.QtCore import Qt

from tests.gui.insight.test_changes import rows
from tests.shops import data

JOBS = [{"Job": "A", "Time": 2, "Due": 3}, {"Job": "B", "Time": 3, "Due": 4}, {"Job": "C", "Time": 1}]


def test_late_jobs_come_first_and_the_selection_follows_both_ways(window, workspace, qtbot, open_shop, settle):
    open_shop(data(Jobs=JOBS), "edd")
    page = window.bench.plan_page
    page.bring_up(page.deliveries)
    settle()
    table = page.deliveries.table
    assert rows(table) == [["B", "4 h", "5 h", "⚠ 1 h late"], ["A", "3 h", "2 h", "1 h to spare"], ["C", "", "6 h", ""]]
    assert not workspace.selected_jobs
    qtbot.mouseClick(table.viewport(), Qt.LeftButton, pos=table.visualRect(table.model().index(1, 0)).center())
    assert workspace.selected_jobs == ("A",)
    workspace.select(("C",), ("C", "1"))
    assert (table.current_row(), workspace.selected_step) == (2, ("C", "1"))
