from datetime import datetime

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFileDialog, QMessageBox, QRadioButton, QWidget

from planner.files.opening import open_project
from planner.gui.importing import flow
from planner.gui.importing.dialog import ImportDialog
from planner.gui.importing.update_dialog import UpdateDialog
from tests.sheets import orders, write_book, write_text
from tests.shops import data


@pytest.fixture
def parent(qtbot):
    widget = QWidget()
    qtbot.addWidget(widget)
    widget.show()
    return widget


@pytest.fixture
def open_file(workspace, parent, settle):
    def open_it(path, **options):
        flow.open_file(workspace, parent, path, workspace.open, **options)
        settle()
        return next((dialog for dialog in parent.findChildren(ImportDialog) if dialog.isVisible()), None)

    return open_it


@pytest.fixture
def click(qtbot, settle):
    def click_it(button):
        qtbot.mouseClick(button, Qt.MouseButton.LeftButton, pos=button.rect().adjusted(8, 8, 0, 0).topLeft())
        settle()

    return click_it


@pytest.fixture
def pick(qtbot, settle):
    def pick_it(box, text):
        box.showPopup()
        box.view().setCurrentIndex(box.model().index(box.findText(text), 0))
        qtbot.keyClick(box.view(), Qt.Key.Key_Return)
        settle()

    return pick_it


def test_a_sure_file_opens_without_a_dialog(tmp_path, workspace, open_file):
    assert open_file(write_text(tmp_path, "Auftrag;Dauer (h)\n01;1,5\n")) is None
    assert workspace.data.table("Jobs").rows == (("01", 1.5),)


def test_what_was_left_out_is_said(tmp_path, parent, open_file):
    open_file(write_text(tmp_path, "Job,Time\nA,1\nB,2\nTotal,3\n"))
    assert "Left out as a total: row 4" in parent.findChild(QMessageBox).text()


def test_a_refusal_leaves_the_open_work(tmp_path, workspace, open_file, boxes):
    before = workspace.project
    open_file(tmp_path / "gone.xlsx")
    assert "not found" in boxes.texts[0]
    assert workspace.project is before


def test_day_or_month_is_asked_once(tmp_path, workspace, open_file, click):
    path = write_text(tmp_path, "Job,Time,Due\nA,1,05/04/2027\n")
    dialog = open_file(path)
    assert not dialog.import_button.isEnabled()
    click(next(button for button in dialog.findChildren(QRadioButton) if "month first" in button.text()))
    assert "May" in dialog.previews.currentWidget().model().index(0, 2).data()
    click(dialog.import_button)
    assert workspace.data.table("Jobs").get(0, "Due") == datetime(2027, 5, 4)
    assert open_file(path) is None
    assert orders(path)["A"][1] == "2027-05-04"


def test_the_keyboard_starts_at_the_question_and_goes_down(tmp_path, qtbot, open_file, settle):
    dialog = open_file(write_text(tmp_path, "Job,Time,Due\nA,1,05/04/2027\n"))
    qtbot.keyClick(dialog.focusWidget(), Qt.Key.Key_Space)
    settle()
    assert dialog.import_button.isEnabled()
    visited = []
    for _ in range(12):
        qtbot.keyClick(dialog.focusWidget(), Qt.Key.Key_Tab)
        visited.append(dialog.focusWidget())
    stops = (dialog.sheet, dialog.columns.meaning_box(0), dialog.columns.unit_box(1), dialog.previews.tabBar())
    assert [visited.index(stop) for stop in stops] == sorted(visited.index(stop) for stop in stops)


def test_choosing_the_sheet_its_columns_and_a_unit(tmp_path, workspace, open_file, click, pick):
    sheets = {"Cover": [["Plan", "week 11"], ["for", "the shop"]], "Data": [["<b>Ticket", "Effort X"], ["A", 90]]}
    path = write_book(tmp_path, sheets)
    dialog = open_file(path)
    pick(dialog.sheet, "Data")
    pick(dialog.role, "Jobs")
    pick(dialog.columns.meaning_box(0), "Job")
    pick(dialog.columns.meaning_box(1), "Time")
    pick(dialog.columns.unit_box(1), "minutes")
    assert dialog.previews.currentWidget().model().index(0, 1).data() == "1 h 30 min"
    click(dialog.import_button)
    assert workspace.shop.steps[0].options[0].run == 5400
    assert orders(path) == {"A": ([("Machine", 1.5)], None)}


def test_cancelling_changes_and_remembers_nothing(tmp_path, qtbot, workspace, open_file):
    before, path = workspace.project, write_text(tmp_path, "Job,Time,Wanted\nA,1,2027-03-19\n")
    qtbot.keyClick(open_file(path), Qt.Key.Key_Escape)
    assert workspace.project is before
    assert open_project(path).questions


def test_update_orders(tmp_path, workspace, parent, open_shop, settle, click, pick, monkeypatch):
    before = data(Jobs=[{"Job": "A", "Time": 1}, {"Job": "B", "Time": 1}], Machines=[{"Machine": "Saw"}])
    open_shop(before)
    path = write_text(tmp_path, "Order,Hours\nA,2\nC,3\n")
    monkeypatch.setattr(QFileDialog, "getOpenFileName", lambda *_: (str(path), ""))
    flow.update_orders(workspace, parent)
    settle()
    dialog = parent.findChild(UpdateDialog)
    model = dialog.table.model()
    assert [[model.index(row, column).data() for column in range(3)] for row in range(3)] == [
        ["New", "C", "Time: 3 h"],
        ["Changed", "A", "Time: 1 h → 2 h"],
        ["Gone", "B", "Removed"],
    ]
    pick(dialog.gone, "Keep them")
    click(dialog.update_button)
    assert workspace.data.table("Jobs").rows == (("A", 2), ("B", 1), ("C", 3))
    workspace.undo_stack.undo()
    assert workspace.data is before


def test_the_template_is_saved(tmp_path, workspace, parent, settle, boxes, monkeypatch):
    monkeypatch.setattr(QFileDialog, "exec", lambda _: 1)
    monkeypatch.setattr(QFileDialog, "selectedFiles", lambda _: [str(tmp_path / "week 3.1")])
    flow.save_template(workspace, parent)
    settle()
    assert "Job" in open_project(tmp_path / "week 3.1.xlsx").project.scenario.data.table("Jobs").headings
    assert "Fill it in" in boxes.texts[0]
