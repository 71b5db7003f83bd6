from datetime import datetime, time

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QInputDialog, QLineEdit

from planner.files.opening import open_project
from planner.files.plan_file import save_project
from planner.gui.insight.scenario_picker import ScenarioPicker
from planner.gui.insight.scenarios import ScenariosPane
from planner.gui.replan.forms import Form
from tests.shops import data

LEFT = Qt.MouseButton.LeftButton


@pytest.fixture
def pane(qtbot, workspace, open_shop):
    """On Friday one worker has two jobs of eight hours, due on Saturday. The other can run neither machine."""
    due = datetime(2027, 3, 20)
    shop = data(
        {"Plan start": datetime(2027, 3, 19, 7)},
        Jobs=[{"Job": job, "Item": "Axle", "Time": 8, "Due": due} for job in "AB"],
        Machines=[{"Machine": "M1"}, {"Machine": "M2"}],
        Skills=[["Worker", "M1", "M2"], ["W1", None, None], ["W2", True, True]],
        Shifts=[{"Calendar": "Days", "Days": "Mon-Fri", "From": time(7), "To": time(15)}],
    )
    open_shop(shop, "edd")
    made = ScenariosPane(workspace)
    qtbot.addWidget(made)
    made.show()
    yield made
    workspace.close()


def dialog_of(qtbot, pane, button, kind=Form):
    qtbot.mouseClick(button, LEFT)
    return next(dialog for dialog in pane.findChildren(kind) if dialog.isVisible())


def name_it(qtbot, pane, button, name):
    line = dialog_of(qtbot, pane, button, QInputDialog).findChild(QLineEdit)
    line.selectAll()
    qtbot.keyClicks(line, name)
    qtbot.keyClick(line, Qt.Key.Key_Return)


def late_jobs(workspace):
    return [scenario.shown.schedule.measures["late-jobs"] for scenario in workspace.project.scenarios]


def test_an_extra_saturday_saves_a_delivery_and_leaves_the_main_plan_alone(qtbot, workspace, settle, pane, tmp_path):
    main = workspace.scenario
    qtbot.mouseClick(dialog_of(qtbot, pane, pane.overtime_button).ok, LEFT)
    settle()
    assert workspace.project.scenarios[0] is main and late_jobs(workspace) == [1, 0]
    assert pane.measures.model().index(1, 1).data() == "0 (−1)"
    assert [pane.deliveries.model().index(0, column).data() for column in (0, 3)] == ["B", "2 d sooner (on time)"]
    save_project(workspace.project, tmp_path / "week.plan")
    reopened = open_project(tmp_path / "week.plan").project
    assert [(s.name, s.data) for s in reopened.scenarios] == [(s.name, s.data) for s in workspace.project.scenarios]


def test_another_skill_pays_once_all_are_optimised(qtbot, workspace, settle, pane):
    qtbot.mouseClick(dialog_of(qtbot, pane, pane.skill_button).ok, LEFT)
    settle()
    assert "fair comparison" in pane.caption.text()
    pane.seconds.setValue(1)
    qtbot.mouseClick(pane.optimise_button, LEFT)
    settle()
    assert workspace.scenario.name == "W1 learns M1" and late_jobs(workspace) == [1, 0]
    assert "fair comparison" not in pane.caption.text()


def test_a_machine_down_and_a_rush_order_each_start_from_the_main_plan(qtbot, workspace, settle, pane):
    qtbot.mouseClick(dialog_of(qtbot, pane, pane.down_button).ok, LEFT)
    settle()
    dialog = dialog_of(qtbot, pane, pane.rush_button)
    qtbot.waitUntil(lambda: dialog.rush.offer is not None, timeout=300_000)
    qtbot.mouseClick(dialog.rush.take, LEFT)
    settle()
    shops = [scenario.data for scenario in workspace.project.scenarios]
    assert [(len(s.table("Downtime").rows), len(s.table("Jobs").rows)) for s in shops] == [(0, 2), (1, 2), (0, 3)]


def test_copy_rename_switch_and_delete(qtbot, workspace, settle, pane, boxes):
    picker = ScenarioPicker(workspace)
    qtbot.addWidget(picker)
    picker.show()
    assert not picker.box.isVisible()
    name_it(qtbot, pane, pane.copy_button, "main plan")
    assert picker.box.currentText() == "main plan (2)" and picker.warning.isVisible()
    name_it(qtbot, pane, pane.rename_button, "<b>Hire")
    qtbot.keyClick(picker.box, Qt.Key.Key_Up)
    assert workspace.project.active == 0 and not picker.warning.isVisible()
    qtbot.keyClick(pane.measures, Qt.Key.Key_Down)
    boxes.answers.append("Delete")
    qtbot.mouseClick(pane.delete_button, LEFT)
    assert "<b>Hire" in boxes.texts[0] and len(workspace.project.scenarios) == 1
    workspace.undo_stack.undo()
    assert [scenario.name for scenario in workspace.project.scenarios] == ["Main plan", "<b>Hire"]
