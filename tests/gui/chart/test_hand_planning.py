import random
from pathlib import Path

import numpy as np
import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QContextMenuEvent
from PySide6.QtWidgets import QApplication, QDialog, QMenu

from planner.files.opening import open_project
from planner.schedule.checker import faults
from tests.shops import data

Key, CTRL = Qt.Key, Qt.KeyboardModifier.ControlModifier
A, B, C = range(3)
MACHINE_SHOP = Path(__file__).parents[3] / "resources" / "examples" / "machine-shop.xlsx"


@pytest.fixture
def line(planner, open_shop):
    """A 0-2, B 2-6 and C 6-7 on M1. M2 could take them, M3 runs the long job D."""
    jobs = [
        {"Job": n, "Time": t, "Due": due, "Machines": "M1, M2"}
        for n, t, due in zip("ABC", (2, 4, 1), (8, 8, 3), strict=True)
    ]
    jobs.append({"Job": "D", "Time": 16, "Machines": "M3"})
    open_shop(data(Jobs=jobs, Current_plan=[{"Job": name, "Machine": "M1"} for name in "ABC"]), "current")
    return planner


def context_menu(planner, step):
    viewport, at = planner.canvas.viewport(), planner.on(step)
    QApplication.sendEvent(viewport, QContextMenuEvent(QContextMenuEvent.Reason.Mouse, at, viewport.mapToGlobal(at)))
    return next(menu for menu in planner.view.findChildren(QMenu) if menu.isVisible())


def pick(planner, menu, *path):
    for text in path:
        action = next(action for action in menu.actions() if action.text().replace("&", "").startswith(text))
        planner.qtbot.mouseClick(menu, Qt.MouseButton.LeftButton, pos=menu.actionGeometry(action).center())
        if text != path[-1]:
            menu = action.menu()
            planner.qtbot.waitUntil(menu.isVisible)
    planner.settle()


def test_a_drag_shows_its_effect_before_the_drop_and_can_be_undone(line, workspace):
    first = workspace.plan
    line.hold(line.on(C), line.towards(C, hour=0.3))
    marks = line.canvas.marks
    assert marks.allowed == {0, 1}
    assert marks.ghost.landing == (0, 0, 3600)
    assert "4 h late → 2 h early" in marks.ghost.message
    assert "Total lateness falls by 4 h" in marks.ghost.message
    assert workspace.plan is first
    line.drop()
    assert line.starts == [1, 3, 0, 0]
    assert line.pane.figures.values["late-jobs"].text() == "0 of 4"
    assert line.canvas.marks.ghost is None
    workspace.undo_stack.undo()
    assert line.view.schedule is first


def test_a_drop_into_idle_time_pins_and_a_pinned_bar_can_be_dragged_on(line, workspace):
    line.drag(A, hour=10, row=1)
    assert (line.starts, workspace.plan.machine[A], list(workspace.shop.pins)) == ([10, 0, 4, 0], 1, [A])
    assert "Pinned" in line.view.legend.texts
    line.drag(A, hour=12)
    assert workspace.shop.pins[A].start == 12 * 3600
    line.press(Key.Key_P)
    assert (line.starts[A], workspace.shop.pins) == (0, {})


def test_a_forbidden_drop_says_why_and_changes_nothing(line, workspace):
    line.drag(A, row=2)
    assert line.said[-1] == line.canvas.marks.ghost.message == "A cannot run on M3. It needs M1, M2."
    assert not workspace.undo_stack.canUndo()


def test_escape_cancels_a_drag(line, workspace):
    line.hold(line.on(A), line.towards(A, hour=10))
    line.press(Key.Key_Escape)
    assert line.canvas.marks.ghost is None
    line.drop()
    assert not workspace.undo_stack.canUndo()


def test_the_same_moves_by_keyboard(line, workspace):
    line.press(Key.Key_Right)
    line.press(Key.Key_Right)
    assert workspace.selected_step == ("B", "1")
    line.press(Key.Key_Left, CTRL)
    assert line.starts == [4, 0, 6, 0]
    line.qtbot.keyClick(line.canvas, Key.Key_Right, CTRL)  # a second press need not wait for the first
    line.press(Key.Key_Right, CTRL)
    assert line.starts == [0, 3, 2, 0]
    line.press(Key.Key_Down, CTRL)
    assert (workspace.plan.machine[B], line.starts[B]) == (1, 0)
    line.press(Key.Key_Down, CTRL)
    assert line.said[-1] == "No row further down can take this step."
    line.press(Key.Key_S)
    dialog = line.view.findChild(QDialog)
    dialog.start.edit.selectAll()
    line.qtbot.keyClicks(dialog.start.edit, "9")
    line.qtbot.keyClick(dialog.start.edit, Key.Key_Return)
    line.settle()
    assert (line.starts[B], list(workspace.shop.pins)) == (9, [B])


def test_the_same_moves_by_the_context_menu(line, workspace):
    pick(line, context_menu(line, C), "Move earlier")
    assert line.starts == [0, 3, 2, 0]
    pick(line, context_menu(line, B), "Pin here")
    pick(line, context_menu(line, A), "Move to machine", "M2")
    assert (line.starts, workspace.plan.machine[A]) == ([0, 3, 0, 0], 1)


def test_progress_is_recorded_from_the_chart(line, workspace):
    pick(line, context_menu(line, A), "Mark as started")
    dialog = line.view.findChild(QDialog)
    line.qtbot.keyClick(dialog.ended, Key.Key_Space)
    line.qtbot.mouseClick(dialog.ok, Qt.MouseButton.LeftButton)
    line.settle()
    assert line.view.bars.finished[A]
    line.drag(A, hour=10)
    assert line.said[-1] == "A is finished, so it stays where it is."


def test_several_jobs_are_selected_pinned_and_optimised(line, workspace, qtbot):
    line.click(A)
    line.click(C, CTRL)
    with qtbot.waitSignal(workspace.optimise_wanted) as wanted:
        line.press(Key.Key_O)
    assert tuple(wanted.args[0]) == ("A", "C")
    line.press(Key.Key_P, Qt.KeyboardModifier.ShiftModifier)
    assert sorted(workspace.shop.pins) == [A, C]


def test_a_drag_to_another_worker(planner, open_shop, workspace):
    skills = [["Worker", "M1", "M2"], ["Ann", True, None], ["Bo", True, None], ["Cy", None, True]]
    jobs = [{"Job": "A", "Time": 2, "Machines": "M1"}, {"Job": "B", "Time": 2, "Machines": "M2"}]
    open_shop(data(Jobs=jobs, Skills=skills), "edd")
    planner.choose(planner.pane.controls.rows, "By worker")
    other = 1 - int(workspace.plan.worker[A])
    planner.drag(A, row=other)
    assert workspace.plan.worker[A] == other
    planner.drag(A, row=2)
    assert planner.said[-1] == "Cy does not have the skill to run M1."


def test_the_best_so_far_is_read_only_and_keeps_the_zoom(line, workspace):
    first = workspace.plan
    line.drag(C, hour=0.3)
    line.press(Key.Key_Plus)
    zoom, latest = line.canvas.frame.moments, workspace.plan
    line.pane.show_preview(first)
    assert (line.view.schedule, line.canvas.frame.moments) == (first, zoom)
    line.drag(A, row=1)
    assert "optimiser is at work" in line.said[-1]
    line.pane.show_preview(None)
    assert line.view.schedule is latest is workspace.plan


def test_hundreds_of_random_drags_and_undos_leave_valid_plans(planner, open_shop, workspace):
    open_shop(open_project(MACHINE_SHOP).project.scenario.data, "edd")
    first, first_data, rng, changes = workspace.plan, workspace.data, random.Random(6), 0
    planner.pane.resize(900, 800)
    for turn in range(300):
        if turn % 50 == 0:
            planner.choose(planner.pane.controls.rows, ("By machine", "By worker")[turn // 50 % 2])
        before, frame = workspace.plan, planner.canvas.frame
        if rng.random() < 0.25:
            workspace.undo_stack.undo()
        else:
            start = planner.on(rng.choice(frame.bars.shown))
            rows = rng.choice((0, 0, 0, 1, -1, rng.randint(-6, 6)))
            planner.hold(start, start + QPoint(rng.randint(-150, 150), rows * frame.row_height))
            planner.drop()
            changes += workspace.plan is not before
        assert not faults(workspace.plan)
        assert planner.view.schedule is workspace.plan
    assert changes > 50
    while workspace.undo_stack.canUndo():
        workspace.undo_stack.undo()
    assert workspace.data == first_data
    assert all(np.array_equal(getattr(workspace.plan, a), getattr(first, a)) for a in ("start", "machine", "worker"))
