from PySide6.QtCore import Qt

from tests.shops import data


def test_a_late_job_is_explained_and_its_chain_is_lit(window, workspace, open_shop, qtbot):
    jobs = [{"Job": name, "Time": 2, "Due": due, "Machines": "Saw"} for name, due in (("A", 1), ("B", 3), ("C", 9))]
    open_shop(data(Jobs=jobs), "edd")
    page = window.bench.plan_page
    canvas, pane = page.chart.view.canvas, page.why_late
    canvas.setFocus()
    qtbot.mouseClick(canvas.viewport(), Qt.MouseButton.LeftButton, pos=canvas.frame.box(1).center().toPoint())
    qtbot.keyClick(canvas, Qt.Key.Key_W)
    assert pane.isVisible()
    assert pane.verdict.text() == "B is 1 h late"
    assert "shop to itself" not in pane.reason.text()
    lines = [pane.causes.topLevelItem(row) for row in range(pane.causes.topLevelItemCount())]
    expected = {"Work": "2 h", "Waiting for Saw, behind A": "2 h", "From release to end": "4 h"}
    assert {line.text(0): line.text(1) for line in lines} == expected
    assert canvas.marks.chain == [0]

    pane.causes.setFocus()
    pane.causes.setCurrentItem(lines[1])
    for key in (Qt.Key.Key_Right, Qt.Key.Key_Down, Qt.Key.Key_Return):
        qtbot.keyClick(pane.causes, key)
    assert workspace.selected_jobs == ("A",)
    assert "late even with the shop to itself, by at least 1 h" in pane.reason.text()


def test_the_chain_follows_a_move(window, open_shop, qtbot):
    jobs = [{"Job": name, "Time": 2, "Due": 1, "Machines": "Saw"} for name in "ABC"]
    open_shop(data(Jobs=jobs), "fcfs")
    canvas = window.bench.plan_page.chart.view.canvas
    canvas.setFocus()
    qtbot.mouseClick(canvas.viewport(), Qt.MouseButton.LeftButton, pos=canvas.frame.box(1).center().toPoint())
    qtbot.keyClick(canvas, Qt.Key.Key_Right, Qt.KeyboardModifier.ControlModifier)
    qtbot.waitUntil(lambda: canvas.marks.chain == [0, 2])
