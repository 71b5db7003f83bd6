from datetime import datetime, time

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMainWindow

from planner.gui.replan.actions import replan_actions
from planner.gui.replan.forms import Form
from tests.shops import data

HOUR = 3600
LEFT = Qt.MouseButton.LeftButton


def two_orders(dated):
    """The saw cuts A 0–2 and B 2–4; the mill does A 2–4 and B 4–6. With dates, hour 0 is Monday 08:00."""
    shifts = [{"Calendar": "Days", "Days": "Mon-Fri", "From": time(8), "To": time(20)}]
    return data(
        {"Plan start": datetime(2027, 3, 15, 8)} if dated else {},
        Jobs=[{"Job": job, "Item": "Axle", "Quantity": 10, "Due": due} for job, due in (("A", 4), ("B", 6))],
        Operations=[{"Item": "Axle", "Step": s, "Machines": m, "Time per batch": 0.2} for s, m in ("1S", "2M")],
        Shifts=shifts if dated else [],
    )


@pytest.fixture(params=[False, True], ids=["numbers", "dates"])
def choose(request, qtbot, workspace, open_shop):
    """Click a command in the Replan menu. Returns the dialog that it opens."""
    open_shop(two_orders(request.param), "edd")
    window = QMainWindow()
    qtbot.addWidget(window)
    menu = window.menuBar().addMenu("Replan")
    menu.addActions([action for action in replan_actions(workspace, window) if action])
    window.show()

    def click(words):
        action = next(action for action in menu.actions() if words in action.text().replace("&", ""))
        menu.popup(window.pos())
        qtbot.mouseClick(menu, LEFT, pos=menu.actionGeometry(action).center())
        return next((form for form in window.findChildren(Form) if form.isVisible()), None)

    yield click
    workspace.close()


def type_into(qtbot, field, text):
    qtbot.keyClick(field, Qt.Key.Key_A, Qt.KeyboardModifier.ControlModifier)
    qtbot.keyClicks(field, text)


def tick(qtbot, box):
    qtbot.keyClick(box, Qt.Key.Key_Space)


def ends(workspace):
    return [end / HOUR for end in workspace.plan.job_ends]


def test_a_step_is_marked_partly_done_then_finished_then_undone(qtbot, workspace, settle, choose):
    dialog = choose("Record progress")
    type_into(qtbot, dialog.made, "5")
    qtbot.keyClick(dialog.made, Qt.Key.Key_Return)
    settle()
    assert workspace.shop.progress[0].done == 0.5 and ends(workspace) == [3, 5]

    workspace.select(("A",), ("A", "2"))
    dialog = choose("Record progress")
    tick(qtbot, dialog.ended)
    qtbot.mouseClick(dialog.ok, LEFT)
    settle()
    assert {step: begun.finished / HOUR for step, begun in workspace.shop.progress.items()} == {0: 1, 1: 3}
    workspace.undo_stack.setIndex(0)
    assert workspace.shop.progress == {} and ends(workspace) == [4, 6]


def test_finishing_a_later_step_can_bring_the_rest_up_to_date(qtbot, workspace, settle, choose):
    workspace.select(("B",), ("B", "1"))
    dialog = choose("Record progress")
    tick(qtbot, dialog.ended)
    assert "will move behind" in dialog.left.text()
    tick(qtbot, dialog.others)
    qtbot.mouseClick(dialog.ok, LEFT)
    settle()
    assert workspace.shop.now == 4 * HOUR and set(workspace.shop.progress) == {0, 1, 2} and ends(workspace) == [4, 6]


def test_finishing_before_starting_is_refused_in_the_dialog(qtbot, workspace, choose):
    dialog = choose("Record progress")
    tick(qtbot, dialog.ended)
    dialog.start.set_moment(3 * HOUR)
    qtbot.mouseClick(dialog.ok, LEFT)
    assert "before it started" in dialog.error.text() and workspace.undo_stack.count() == 0


@pytest.mark.parametrize(("command", "expected"), [("went as planned", [4, 6]), ("Replan from", [7, 9])])
def test_moving_on_three_hours(qtbot, workspace, settle, choose, command, expected):
    dialog = choose(command)
    dialog.moment.set_moment(0)
    if workspace.shop.start:
        dialog.moment.edit.setCurrentSection(dialog.moment.edit.Section.HourSection)
    for _ in range(3):
        qtbot.keyClick(dialog.moment.edit, Qt.Key.Key_Up)
    qtbot.mouseClick(dialog.ok, LEFT)
    settle()
    assert workspace.shop.now == 3 * HOUR and ends(workspace) == expected


def test_a_breakdown_of_the_selected_steps_machine(qtbot, workspace, settle, choose):
    workspace.select(("A",), ("A", "2"))
    said = []
    workspace.said.connect(said.append)
    qtbot.mouseClick(choose("breakdown").ok, LEFT)
    settle()
    assert workspace.data.table("Downtime").get(0, "Who") == "M" and ends(workspace) == [6, 8]
    assert said[-1].startswith("Late jobs: 0 → 2") and "Optimise" in said[-1]


def test_leave_takes_whole_days_where_there_are_dates(qtbot, workspace, settle, choose):
    qtbot.mouseClick(choose("leave").ok, LEFT)
    settle()
    assert ends(workspace) == ([28, 30] if workspace.shop.start else [8, 10])


def test_overtime_needs_time_that_is_closed(qtbot, workspace, settle, choose):
    dialog = choose("overtime")
    qtbot.mouseClick(dialog.ok, LEFT)
    if workspace.data.setting("Plan start") is None:
        assert "working time already" in dialog.error.text()
    else:
        settle()
        assert workspace.shop.machines[0].calendar.worked(119 * HOUR, 160 * HOUR) == 8 * HOUR


def test_freeze_adopt_and_unpin(qtbot, workspace, settle, choose):
    dialog = choose("Freeze")
    type_into(qtbot, dialog.length, "3")
    qtbot.keyClick(dialog.length, Qt.Key.Key_Return)
    settle()
    assert set(workspace.shop.pins) == {0, 1, 2}
    choose("Adopt")
    settle()
    assert len(workspace.shop.current) == 4 and len(workspace.shop.pins) == 3
    choose("Unpin all")
    settle()
    assert len(workspace.shop.current) == 4 and not workspace.shop.pins and ends(workspace) == [4, 6]


@pytest.mark.parametrize(("answer", "expected"), [("in_gaps", [4, 6, 7]), ("rush", [5, 7, 2])])
def test_one_click_accepts_a_promise(qtbot, workspace, settle, choose, answer, expected):
    dialog = choose("Promise")
    type_into(qtbot, dialog.quantity, "5")
    qtbot.waitUntil(lambda: dialog.rush.offer is not None, timeout=300_000)
    assert "makes late: 2" in dialog.rush.effect.text() and dialog.harmed.model().rowCount() == 2
    offer = getattr(dialog, answer).offer
    qtbot.mouseClick(getattr(dialog, answer).take, LEFT)
    settle()
    assert workspace.plan is offer.plan and ends(workspace) == expected
    workspace.undo_stack.undo()
    assert ends(workspace) == [4, 6]


def test_an_unknown_item_gets_no_date(qtbot, choose):
    dialog = choose("rush order")
    type_into(qtbot, dialog.item.lineEdit(), "Wheel")
    qtbot.waitUntil(lambda: "Choose an item" in dialog.error.text())
    assert not dialog.rush.take.isEnabled()
