import subprocess
import sys
from datetime import datetime

import openpyxl
import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QAction, QDropEvent
from PySide6.QtWidgets import QApplication

from planner.gui import theme
from planner.gui.errors import ErrorReporter
from planner.gui.help import HelpWindow
from planner.paths import shipped
from tests import shops

JOBS = [{"Job": "A", "Time": 2, "Due": 3}, {"Job": "B", "Time": 1, "Due": 9}]


def action(window, text):
    return next(found for found in window.findChildren(QAction) if found.text().replace("&", "") == text)


def type_in(qtbot, text):
    for letter in text:
        qtbot.keyClick(QApplication.focusWidget(), {"\n": Qt.Key_Return, "\t": Qt.Key_Tab}.get(letter, letter))


def drop(window, path):
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(str(path))])
    window.dropEvent(QDropEvent(QPointF(9, 9), Qt.CopyAction, data, Qt.LeftButton, Qt.NoModifier))
    QApplication.processEvents()


def test_open_edit_optimise_export_and_read_back(window, workspace, qtbot, settle, tmp_path, monkeypatch):
    drop(window, shipped("resources") / "examples" / "steel-mill.xlsx")
    settle()
    window.bench.show_cell("Jobs", 0, workspace.data.table("Jobs").headings.index("Time"))
    type_in(qtbot, "11\n")
    window.bench.runner.time_limit = 0.3
    qtbot.mouseClick(window.bench.bar.button, Qt.LeftButton)
    settle()
    assert workspace.shown.method == "optimise"
    assert workspace.plan.measures["makespan"] == 38 + 2  # the mill's best, with job 1 two minutes longer

    target = tmp_path / "out.xlsx"
    monkeypatch.setattr("planner.gui.output.actions.choose_file", lambda *_: target)
    qtbot.keyClick(window, Qt.Key_E, Qt.ControlModifier)
    settle()
    book, data = openpyxl.load_workbook(target), workspace.data
    assert book["Jobs"]["B2"].value == 11
    assert book["Schedule"].max_row >= 6
    workspace.undo_stack.setClean()
    drop(window, target)
    settle()
    assert workspace.project.name == "out"
    assert list(workspace.data.table("Jobs").records()) == list(data.table("Jobs").records())


@pytest.mark.parametrize("example", ["machine-shop", "moulding", "presses", "workshop", "steel-mill"])
def test_an_example_opens_on_its_chart_with_nothing_to_undo(window, workspace, qtbot, settle, example):
    qtbot.mouseClick(window.welcome.examples[example], Qt.LeftButton)
    settle()
    assert window.bench.plan_page.chart.view.isVisible()
    assert workspace.shown.method == ("current" if workspace.shop.current else "edd")
    assert not workspace.undo_stack.canUndo() and not window.isWindowModified()


def test_every_page_shows_in_a_small_window(window, open_shop, settle):
    open_shop(shops.data(Jobs=JOBS, Notes=[["Text"], ["kept"]]))
    for key in window.bench.pages:
        assert window.bench.show_page(key).isVisible()
        assert not window.grab().isNull()
    settle()
    assert window.minimumSizeHint().width() <= 683 and window.minimumSizeHint().height() <= 384


def test_no_two_menu_entries_share_a_shortcut(window):
    menus = [entry.menu() for entry in window.menuBar().actions()]
    keys = [key.toString() for menu in menus for entry in menu.actions() for key in entry.shortcuts()]
    assert len(keys) == len(set(keys)) > 15


def test_a_new_shop_gets_a_chart_as_soon_as_it_can(window, workspace, qtbot, settle):
    qtbot.mouseClick(window.welcome.new_button, Qt.LeftButton)
    settle()
    assert not window.bench.problems.isVisible()
    type_in(qtbot, "A\t2\nB\t3\n")
    settle()
    assert workspace.plan.measures["makespan"] == 5
    assert window.isWindowModified()


def test_a_problem_is_listed_and_a_click_goes_to_its_cell(window, qtbot, open_shop):
    open_shop(shops.data(Jobs=JOBS, Machines=[{"Machine": "M1"}, {"Machine": "M2", "Speed": -1}]))
    listed = window.bench.problems.table
    qtbot.mouseClick(listed.viewport(), Qt.LeftButton, pos=listed.visualRect(listed.model().index(0, 1)).center())
    table = window.bench.table
    assert (table.model.name, table.view.currentIndex().data()) == ("Machines", "-1")
    assert table.view.hasFocus()


def test_dates_without_a_plan_start_begin_now_and_the_user_is_told(window, workspace, settle, tmp_path):
    path = tmp_path / "orders.csv"
    path.write_text("Job,Time,Due\nA,2,2031-03-19\n")
    drop(window, path)
    settle()
    assert isinstance(workspace.data.setting("Plan start"), datetime)
    assert window.bench.notice_text.isVisible() and "starts now" in window.bench.notice_text.text()


@pytest.mark.parametrize("content", [None, b"", b"PK\x03\x04 not a workbook"])
def test_a_bad_file_leaves_open_work_as_it_was(window, workspace, open_shop, settle, boxes, tmp_path, content):
    open_shop(shops.data(Jobs=JOBS))
    project, path = workspace.project, tmp_path / "bad.xlsx"
    if content is not None:
        path.write_bytes(content)
    drop(window, path)
    settle()
    assert workspace.project is project
    assert "bad.xlsx" in boxes.texts[0]


def test_the_theme_is_switched_from_the_menu(window):
    action(window, "Dark").trigger()
    was_dark = theme.is_dark()
    action(window, "Light").trigger()
    assert was_dark and not theme.is_dark()


def test_help_follows_links_and_goes_back(window, qtbot, tmp_path):
    (tmp_path / "guide.md").write_text("# Guide\n\n[More](other.md#last-part)\n")
    (tmp_path / "other.md").write_text("# Other\n\n" + "Text.\n\n" * 200 + "## Last part\n")
    guide = HelpWindow(window, tmp_path)
    guide.show()
    guide.browser.anchorClicked.emit(QUrl("other.md#last-part"))
    assert guide.browser.toPlainText().startswith("Other")
    assert guide.browser.verticalScrollBar().value() > 0
    qtbot.mouseClick(guide.back_button, Qt.LeftButton)
    assert guide.browser.toPlainText().startswith("Guide")


def test_an_unexpected_error_gives_a_report_to_copy(qtbot, caplog):
    reporter = ErrorReporter()
    reporter.report(ValueError, ValueError("odd <b>"), None)
    qtbot.waitUntil(lambda: reporter.dialog is not None)
    qtbot.addWidget(reporter.dialog)
    qtbot.mouseClick(reporter.dialog.copy_button, Qt.LeftButton)
    assert "ValueError: odd <b>" in QApplication.clipboard().text()
    assert "ValueError: odd <b>" in caplog.text


def test_the_welcome_page_needs_no_slow_library():
    code = "import sys, planner.gui.app; print({'numba', 'ortools', 'openpyxl', 'pyqtgraph'} & set(sys.modules))"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout == "set()\n"


def test_the_program_ends_cleanly_while_it_compiles(tmp_path, monkeypatch):
    monkeypatch.setenv("PLANNER_CACHE", str(tmp_path))
    code = (
        "from PySide6.QtCore import QTimer; from planner.gui import app\n"
        "warm_up = app.Window.warm_up\n"
        "app.Window.warm_up = lambda window: (warm_up(window), QTimer.singleShot(500, window.close))\n"
        "raise SystemExit(app.run())"
    )
    ended = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, timeout=120)
    assert ended.returncode == 0, ended.stderr
    assert "QThread" not in ended.stderr
