import shutil

import openpyxl
import pytest
from PySide6.QtCore import Qt
from PySide6.QtPrintSupport import QPrintDialog, QPrinter
from PySide6.QtWidgets import QFileDialog, QWidget

from planner.gui.output import export_tables, output_actions
from planner.gui.output.print_dialog import PrintDialog
from tests.pages import EXAMPLES, example, page_texts, pdf_pages

LEFT = Qt.MouseButton.LeftButton


@pytest.fixture
def parent(qtbot):
    widget = QWidget()
    qtbot.addWidget(widget)
    return widget


@pytest.fixture
def actions(workspace, parent):
    return {action.objectName(): action for action in output_actions(workspace, parent) if action}


@pytest.fixture
def names(monkeypatch):
    """The file names that the user gives, one for each time the file dialog opens."""
    given = []
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(given.pop(0)), ""))
    return given


@pytest.fixture
def dialog(qtbot, workspace, parent, actions):
    workspace.open(example("machine-shop"))
    actions["print"].trigger()
    found = parent.findChild(PrintDialog)
    laid_out(qtbot, found)
    return found


def laid_out(qtbot, dialog):
    qtbot.waitUntil(dialog.print_button.isEnabled, timeout=60_000)
    return [page.title for page in dialog.preview.document.pages]


def test_printing_waits_for_a_plan(workspace, actions):
    assert actions["export_excel"].isEnabled() and not actions["print"].isEnabled()
    workspace.open(example("presses"))
    assert all(action.isEnabled() for action in actions.values())


def test_export_adds_the_ending_and_says_where(workspace, actions, names, settle, tmp_path):
    workspace.open(example("presses"))
    said = []
    workspace.said.connect(said.append)
    names += [tmp_path / "week 1.2", tmp_path / "steps.csv"]
    actions["export_excel"].trigger()
    settle()
    actions["export_csv"].trigger()
    settle()
    assert openpyxl.load_workbook(tmp_path / "week 1.2.xlsx")["Schedule"].max_row == 9
    assert len((tmp_path / "steps.csv").read_text().splitlines()) == 9
    assert "week 1.2.xlsx" in said[0]


def test_the_users_own_workbook_is_replaced_only_on_their_word(workspace, actions, names, boxes, settle, tmp_path):
    workspace.open(example("presses"))
    own = shutil.copy(EXAMPLES / "presses.xlsx", tmp_path)
    names += [own, tmp_path / "other.xlsx"]
    boxes.answers.append("Choose another name")
    actions["export_excel"].trigger()
    settle()
    assert "Schedule" not in openpyxl.load_workbook(own).sheetnames and (tmp_path / "other.xlsx").exists()
    names.append(own)
    boxes.answers.append("Replace it")
    actions["export_excel"].trigger()
    settle()
    assert "Schedule" in openpyxl.load_workbook(own).sheetnames


def test_a_failed_export_says_what_to_do(workspace, actions, names, boxes, settle, tmp_path):
    workspace.open(example("presses"))
    names.append(tmp_path / "gone" / "plan.xlsx")
    actions["export_excel"].trigger()
    settle()
    assert "Choose another place" in boxes.texts[0]


def test_a_plan_that_no_longer_fits_is_not_exported_unasked(workspace, actions, names, boxes, settle):
    workspace.open(example("presses"))
    workspace.edit("Spoil", workspace.data.with_setting("Objective", "nonsense"))
    settle()
    actions["export_excel"].trigger()
    assert "data has changed" in boxes.texts[0] and not workspace.busy


def test_tables_export(workspace, parent, names, settle, tmp_path):
    names.append(tmp_path / "study.xlsx")
    export_tables(workspace, parent, "Study", {"Runs": [("Name", 0.6), ("=A", 1.5)]})
    settle()
    assert list(openpyxl.load_workbook(tmp_path / "study.xlsx")["Runs"].values) == [("Name", "0.6"), ("=A", 1.5)]


def test_the_pdf_is_what_the_preview_shows(qtbot, dialog, names, settle, tmp_path):
    options = dialog.options
    for name in ("chart", "schedule", "dispatch"):
        qtbot.keyClick(options.reports[name], Qt.Key.Key_Space)
    qtbot.keyClicks(options.search, "lathe")
    qtbot.mouseClick(options.all, LEFT)
    qtbot.keyClick(options.period, Qt.Key.Key_Down)
    qtbot.keyClick(options.period, Qt.Key.Key_Down)
    qtbot.keyClick(dialog.orientation, Qt.Key.Key_Down)
    titles = laid_out(qtbot, dialog)
    assert titles and all(title.startswith("Dispatch list: Lathe") for title in titles)
    qtbot.mouseClick(dialog.preview.forward, LEFT)
    assert dialog.preview.number.value() == 2 and not dialog.grab().isNull()

    names.append(tmp_path / "lathes.pdf")
    qtbot.mouseClick(dialog.pdf_button, LEFT)
    settle()
    assert all(title in text for title, text in zip(titles, page_texts(tmp_path / "lathes.pdf"), strict=True))
    box = pdf_pages(tmp_path / "lathes.pdf")[0].mediabox
    assert box.height > box.width


def test_nothing_ticked_prints_nothing(qtbot, dialog):
    qtbot.mouseClick(dialog.options.none, LEFT)
    qtbot.waitUntil(lambda: dialog.preview.document is None)
    assert not dialog.print_button.isEnabled() and not dialog.pdf_button.isEnabled()


def test_the_printer_gets_the_chosen_pages(qtbot, dialog, settle, monkeypatch, tmp_path):
    def choose(print_dialog):
        printer = print_dialog.printer()
        printer.setOutputFileName(str(tmp_path / "printed.pdf"))
        printer.setPrintRange(QPrinter.PrintRange.PageRange)
        printer.setFromTo(2, 3)
        return True

    monkeypatch.setattr(QPrintDialog, "exec", choose)
    count = len(dialog.preview.document.pages)
    qtbot.mouseClick(dialog.print_button, LEFT)
    settle()
    second, third = (" ".join(text.split()) for text in page_texts(tmp_path / "printed.pdf"))
    assert f"page 2 of {count}" in second and f"page 3 of {count}" in third
