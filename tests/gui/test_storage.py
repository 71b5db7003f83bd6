import subprocess
import sys

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFileDialog

from planner.files.opening import open_project
from planner.gui import preferences
from planner.gui.storage.autosave import find_leftover
from planner.paths import data_folder
from tests import shops

DATA = shops.data(Jobs=[{"Job": "A", "Time": 2}])


@pytest.fixture
def edited(window, workspace, open_shop, settle):
    open_shop(DATA)
    workspace.edit("Edit", DATA.with_setting("Default setup", 3.0))
    settle()
    return window


@pytest.fixture
def save_to(monkeypatch):
    def answer(path):
        monkeypatch.setattr(QFileDialog, "exec", lambda _: 1)
        monkeypatch.setattr(QFileDialog, "selectedFiles", lambda _: [str(path)])

    return answer


def test_saving_writes_data_and_plan(edited, workspace, qtbot, save_to, tmp_path):
    save_to(tmp_path / "week.plan")
    qtbot.keyClick(edited, Qt.Key_S, Qt.ControlModifier)
    scenario = open_project(tmp_path / "week.plan").project.scenario
    assert scenario.data == workspace.data
    assert scenario.shown.schedule.measures == workspace.plan.measures
    assert not edited.isWindowModified() and "week.plan" in edited.windowTitle()
    assert preferences.recent_files() == [tmp_path / "week.plan"]
    assert edited.welcome.recent[0].accessibleName() == "week.plan"


def test_a_half_typed_cell_is_saved_too(edited, qtbot, save_to, tmp_path):
    save_to(tmp_path / "week.plan")
    edited.bench.show_cell("Jobs", 0, 1)
    qtbot.keyClick(edited.focusWidget(), "7")
    qtbot.keyClick(edited.focusWidget(), Qt.Key_S, Qt.ControlModifier)
    assert open_project(tmp_path / "week.plan").project.scenario.data.table("Jobs").get(0, "Time") == 7


def test_saving_never_writes_over_a_workbook(edited, save_to, tmp_path):
    (tmp_path / "mine.xlsx").write_text("mine")
    save_to(tmp_path / "mine.xlsx")
    assert edited.document.save()
    assert (tmp_path / "mine.xlsx").read_text() == "mine"


def test_unsaved_work_is_dropped_only_on_request(edited, workspace, boxes):
    project = workspace.project
    boxes.answers = ["Cancel", "Cancel", "Don't save"]
    assert not edited.close()
    edited.document.new()
    assert workspace.project is project
    edited.document.new()
    assert not workspace.data.tables


def test_a_failed_save_keeps_the_window_open(edited, boxes, save_to, tmp_path):
    save_to(tmp_path / "gone" / "week.plan")
    boxes.answers = ["Save"]
    assert not edited.close()
    assert "was not saved" in boxes.texts[-1]
    assert edited.isWindowModified()


def test_the_copy_of_a_living_window_is_not_offered_and_goes_with_it(edited, boxes, qtbot):
    edited.document.autosave.write()
    qtbot.waitUntil(lambda: not edited.document.autosave.writing)
    assert list(data_folder().rglob("*.plan"))
    assert find_leftover() is None
    boxes.answers = ["Don't save"]
    assert edited.close()
    assert not list(data_folder().rglob("*.plan"))


CRASH = """
import os
from PySide6.QtCore import QCoreApplication
from planner.gui.storage.autosave import Autosave
from planner.gui.workspace import Workspace
from tests import shops
app, workspace = QCoreApplication(), Workspace()
autosave = Autosave(workspace, app)
workspace.edit("Edit", shops.data(Jobs=[{"Job": "Unsaved", "Time": 2}]))
autosave.write()
while autosave.writing:
    app.processEvents()
os._exit(9)
"""


def test_work_is_recovered_after_a_crash(window, workspace, boxes, settle):
    assert subprocess.run([sys.executable, "-c", CRASH], timeout=120).returncode == 9
    boxes.answers = ["Cancel", "Recover"]
    assert not window.document.recover()
    assert window.document.recover()
    settle()
    assert workspace.shop.jobs[0].name == "Unsaved"
    assert window.isWindowModified()
    assert find_leftover() is None
    boxes.answers = ["Don't save"]
    window.document.new()
    assert not window.isWindowModified()
