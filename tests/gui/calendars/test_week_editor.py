from datetime import datetime, time

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QInputDialog, QLineEdit

from planner.gui.calendars.week import WeekEditor
from tests.shops import data

LEFT = Qt.MouseButton.LeftButton


@pytest.fixture
def editor(qtbot, workspace, open_shop):
    start = {"Plan start": datetime(2027, 3, 15)}
    open_shop(data(start, Jobs=[{"Job": "A", "Time": 1}], Machines=[{"Machine": "M"}]))
    made = WeekEditor(workspace)
    qtbot.addWidget(made)
    made.resize(700, 450)
    made.show()
    return made


def shifts(workspace):
    return list(workspace.data.table("Shifts").rows)


def drag(qtbot, grid, *corners):
    first, last = (grid.box(day, int(hour * 3600), int(hour * 3600) + 1800).center().toPoint() for day, hour in corners)
    qtbot.mousePress(grid, LEFT, pos=first)
    qtbot.mouseMove(grid, last)
    qtbot.mouseRelease(grid, LEFT, pos=last)


@pytest.mark.parametrize(("preset", "hours"), [(0, 40), (1, 80), (2, 120), (3, 168)])
def test_presets(qtbot, workspace, settle, editor, preset, hours):
    qtbot.mouseClick(editor.presets[preset], LEFT)
    settle()
    assert workspace.shop.machines[0].calendar.per_week == hours * 3600


def test_dragging_draws_a_shift_and_cuts_a_break_and_undo_follows(qtbot, workspace, editor):
    drag(qtbot, editor.grid, (0, 7), (4, 15.5))
    assert shifts(workspace) == [("Standard", "Mon-Fri", time(7), time(16))]
    drag(qtbot, editor.grid, (0, 12), (3, 12))
    assert [row[1:] for row in shifts(workspace)] == [
        ("Mon-Thu", time(7), time(12)),
        ("Mon-Thu", time(12, 30), time(16)),
        ("Fri", time(7), time(16)),
    ]
    workspace.undo_stack.undo()
    assert len(editor.grid.week) == 5


def test_the_keyboard_draws_and_the_last_shift_stays(qtbot, workspace, editor, boxes):
    for key in (Qt.Key.Key_Down, Qt.Key.Key_Right, Qt.Key.Key_Right, Qt.Key.Key_Right):
        qtbot.keyClick(editor.grid, key, Qt.KeyboardModifier.ShiftModifier)
    qtbot.keyClick(editor.grid, Qt.Key.Key_Space)
    qtbot.keyClick(editor.grid, Qt.Key.Key_Delete)
    assert shifts(workspace) == [("Standard", "Mon-Tue", time(8), time(10))]
    assert "needs a shift" in boxes.texts[0]


def test_a_second_calendar_with_a_night_shift(qtbot, workspace, settle, editor, boxes):
    qtbot.mouseClick(editor.presets[1], LEFT)
    qtbot.mouseClick(editor.new_button, LEFT)
    name = editor.findChild(QInputDialog).findChild(QLineEdit)
    qtbot.keyClicks(name, "Nights")
    qtbot.keyClick(name, Qt.Key.Key_Return)
    qtbot.mouseClick(editor.add_button, LEFT)
    drag(qtbot, editor.grid, (0, 8), (4, 15.5))
    assert shifts(workspace)[2:] == [("Nights", "Mon-Fri", time(22), time(6))]

    machines = workspace.data.table("Machines").with_cells({(0, "Calendar"): "Nights"})
    workspace.edit("Calendar", workspace.data.with_table(machines))
    assert editor.used_by.text() == "Used by M."
    boxes.answers.append("Delete")
    qtbot.mouseClick(editor.delete_button, LEFT)
    settle()
    assert workspace.shop.machines[0].calendar.per_week == 80 * 3600
