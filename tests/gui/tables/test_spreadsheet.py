from datetime import datetime, timedelta

import pytest
from PySide6.QtCore import QLocale, QPoint, Qt
from PySide6.QtWidgets import QApplication

from planner.gui.tables.grids import SettingsGrid
from planner.shop.tables import BadCell
from tests import shops

JOBS = [{"Job": "J10", "Time": 3, "Due": 9}, {"Job": "J2", "Time": 1}, {"Job": "K1", "Time": 2, "Due": 4}]


@pytest.fixture
def jobs(sheet):
    return sheet(shops.data(Jobs=JOBS))


@pytest.fixture
def german():
    before = QLocale()
    QLocale.setDefault(QLocale("de_DE"))
    yield
    QLocale.setDefault(before)


def records(workspace, name="Jobs"):
    return list(workspace.data.table(name).records())


def choose(menu, text):
    next(action for action in menu.actions() if action.text().replace("&", "").startswith(text)).trigger()


def test_jobs_are_typed_from_nothing_with_tab_and_enter(sheet, workspace, settle):
    sheet(shops.data()).type("A\t2\t5\nB\t1h 30m\nC\t4\t\tSaw\n")
    settle()
    assert records(workspace) == [
        {"Job": "A", "Time": 2, "Due": 5},
        {"Job": "B", "Time": timedelta(minutes=90)},
        {"Job": "C", "Time": 4, "Machines": "Saw"},
    ]
    assert len(workspace.shop.jobs) == 3


def test_a_suggested_name_is_not_forced_on_what_is_typed(sheet, workspace):
    table = sheet(shops.data(Jobs=[{"Job": "A", "Family": "Red 2", "Time": 1}]))
    table.click(1, "Job")
    table.type("B\tRed\t3\nC\tRed\nD\tRed")
    table.press(Qt.Key_Down)
    table.press(Qt.Key_Return)
    assert records(workspace)[1] == {"Job": "B", "Family": "Red", "Time": 3}
    assert (table.column("Job"), table.column("Family")) == (list("ABCD"), ["Red 2", "Red", "Red", "Red 2"])


def test_an_edit_is_undone_and_escape_makes_none(jobs, workspace):
    jobs.click(0, "Time")
    jobs.type("7")
    jobs.press(Qt.Key_Escape)
    assert workspace.undo_stack.count() == 0
    jobs.type("8")
    jobs.press(Qt.Key_Down)
    assert (jobs.column("Time"), jobs.view.currentIndex().row()) == (["8", "1", "2"], 1)
    workspace.undo_stack.undo()
    assert jobs.column("Time") == ["3", "1", "2"]


def test_half_typed_text_survives_a_change_of_the_data(jobs, workspace):
    jobs.click(0, "Time")
    jobs.type("1")
    workspace.edit("Other", workspace.data.with_setting("Default setup", 1.0))
    jobs.type("2\n")
    assert jobs.column("Time")[0] == "12"


def test_blocks_are_copied_and_pasted_past_the_end(jobs):
    jobs.select((0, "Job"), (1, "Due"))
    jobs.control(Qt.Key_C)
    assert QApplication.clipboard().text() == "J10\t3\t9\nJ2\t1\t\n"
    jobs.click(3, "Job")
    jobs.paste('=1+1\t5\r\n"3"" pipe"\t6\r\n')
    assert jobs.column("Job")[3:] == ["=1+1", '3" pipe']
    assert jobs.column("Time")[3:] == ["5", "6"]


def test_a_block_with_headings_finds_its_columns_and_units(sheet, workspace):
    sheet(shops.data()).paste("weight\tJob\tTime (min)\tNote\n2\tA\t90\trush\n")
    assert records(workspace) == [{"Job": "A", "Time": 1.5, "Weight": 2, "Note": "rush"}]


def test_a_block_that_is_too_wide_says_so(jobs):
    jobs.click(0, "Due")
    jobs.paste("1\t2\t3\n")
    assert "only 1 fit" in jobs.pane.note.text()


def test_one_value_fills_the_selection_and_delete_clears_it(jobs):
    jobs.select((0, "Due"), (2, "Due"))
    jobs.paste("7")
    assert jobs.column("Due") == ["7"] * 3
    jobs.press(Qt.Key_Delete)
    assert jobs.column("Due") == [""] * 3


def test_fill_down_insert_and_delete(jobs):
    jobs.select((0, "Time"), (2, "Time"))
    jobs.control(Qt.Key_D)
    assert jobs.column("Time") == ["3"] * 3
    jobs.click(1, "Job")
    jobs.control(Qt.Key_Plus)
    assert jobs.column("Job") == ["J10", "", "J2", "K1"]
    jobs.select((0, "Job"), (1, "Job"))
    jobs.control(Qt.Key_Minus)
    assert jobs.column("Job") == ["J2", "K1"]


def test_sorting_and_filtering_edit_the_right_rows(jobs, workspace, qtbot):
    qtbot.mouseClick(jobs.view.horizontalHeader().viewport(), Qt.LeftButton, pos=QPoint(20, 8))
    assert jobs.column("Job") == ["J2", "J10", "K1"]
    assert workspace.undo_stack.count() == 0
    jobs.click(0, "Job")
    jobs.control(Qt.Key_F)
    jobs.type("j\n")
    assert jobs.column("Job") == ["J2", "J10"]
    jobs.click(1, "Time")
    jobs.type("6\n")
    jobs.click(2, "Job")
    jobs.type("New\t1\n")
    assert jobs.column("Job") == ["J2", "J10", "New"]
    assert [row["Time"] for row in records(workspace)] == [6, 1, 2, 1]


def test_unused_columns_are_hidden_until_added_and_unknown_ones_are_shown(sheet):
    table = sheet(shops.data(Jobs=[["Job", "Time", "Weight", "Colour"], ["A", 1, None, "red"]]))
    assert table.model.headings == ["Job", "Time", "Colour"]
    menu = table.pane.column_button.menu()
    menu.aboutToShow.emit()
    choose(menu, "Weight")
    table.type("4\n")
    assert table.column("Weight") == ["4"]
    assert "lateness" in table.model.headerData(3, Qt.Horizontal, Qt.ToolTipRole)


def test_a_bad_cell_keeps_its_text_and_gives_its_cause(jobs, workspace, settle):
    jobs.click(0, "Time")
    jobs.type("<b>soon\n")
    settle()
    assert isinstance(records(workspace)[0]["Time"], BadCell)
    assert "&lt;b&gt;soon" in jobs.index(0, "Time").data(Qt.ToolTipRole)
    assert jobs.model.headerData(0, Qt.Vertical).startswith("⚠")
    jobs.press(Qt.Key_Up)
    assert "<b>soon" in jobs.pane.note.text()


def test_numbers_and_dates_go_by_the_locale(german, jobs, workspace):
    jobs.click(0, "Time")
    jobs.type("1,25\t4.5.2030\n")
    assert records(workspace)[0] == {"Job": "J10", "Time": 1.25, "Due": datetime(2030, 5, 4)}
    assert (jobs.column("Time")[0], jobs.column("Due")[0]) == ("1,25", "04.05.2030")
    assert isinstance(workspace.data.setting("Plan start"), datetime)


def test_a_rename_follows_but_a_pasted_order_list_does_not(sheet, workspace):
    table = sheet(shops.data(Jobs=JOBS, Current_plan=[{"Job": "J10"}]))
    table.type("First\n")
    assert records(workspace, "Current plan") == [{"Job": "First"}]
    table.click(0, "Job")
    table.paste("Other\t8\n")
    assert records(workspace, "Current plan") == [{"Job": "First"}]


def test_the_selection_goes_both_ways(jobs, workspace):
    jobs.click(1, "Time")
    assert workspace.selected_jobs == ("J2",)
    workspace.select(("K1",))
    assert jobs.view.selected_block()[0] == [2]


def test_every_setting_is_listed_and_only_those_given_are_stored(sheet, workspace):
    table = sheet(shops.data({"Default setup": 2}, Jobs=JOBS), "Settings", SettingsGrid)
    table.click(table.column("Setting").index("Whole batches"), "Value")
    table.press(Qt.Key_Space)
    assert records(workspace, "Settings") == [
        {"Setting": "Default setup", "Value": 2},
        {"Setting": "Whole batches", "Value": False},
    ]


def test_progress_is_recorded_from_the_context_menu(sheet, workspace, open_shop):
    table = sheet(shops.data(Jobs=JOBS))
    open_shop(shops.data(Jobs=JOBS), "edd")
    table.click(1, "Job")
    choose(table.pane.menus.cell_menu(), "Record progress")
    dialog = QApplication.activeModalWidget()
    assert "progress" in dialog.windowTitle().lower()
    dialog.reject()


def test_a_deleted_job_takes_its_other_rows_along(sheet, workspace):
    table = sheet(shops.data(Jobs=JOBS, Current_plan=[{"Job": "j10"}, {"Job": "K1"}]))
    table.click(0, "Job")
    table.control(Qt.Key_Minus)
    assert records(workspace, "Current plan") == [{"Job": "K1"}]


def test_a_deleted_machine_takes_its_skills_plan_and_downtime_along(sheet, workspace):
    data = shops.data(
        Jobs=JOBS,
        Machines=[{"Machine": "Saw"}, {"Machine": "Mill"}],
        Skills=[{"Worker": "Ann", "saw": 1, "Mill": 1}],
        Current_plan=[{"Job": "j10", "Machine": "Saw"}, {"Job": "K1", "Machine": "Mill"}],
        Downtime=[{"Who": "Saw", "From": 1, "To": 2}, {"From": 3, "To": 4}],
    )
    table = sheet(data, "Machines")
    table.click(0, "Machine")
    table.control(Qt.Key_Minus)
    assert workspace.data.table("Skills").headings == ("Worker", "Mill")
    assert records(workspace, "Current plan") == [{"Job": "K1", "Machine": "Mill"}]
    assert records(workspace, "Downtime") == [{"From": 3, "To": 4}]
    workspace.undo_stack.undo()
    assert workspace.data == data


def test_a_deleted_worker_leaves_the_skills_too(sheet, workspace):
    skills = [{"Worker": "Ann", "Saw": 1}, {"Worker": "Bo", "Saw": 1}]
    table = sheet(shops.data(Jobs=JOBS, Workers=[{"Worker": "Ann"}, {"Worker": "Bo"}], Skills=skills), "Workers")
    table.click(0, "Worker")
    table.control(Qt.Key_Minus)
    assert [row["Worker"] for row in records(workspace, "Skills")] == ["Bo"]


def test_suggestions_leave_the_keyboard_with_the_cell_and_take_a_click(sheet, qtbot):
    table = sheet(shops.data(Jobs=[{"Job": "A", "Family": "Red", "Time": 1}, {"Job": "B", "Time": 1}]))
    table.click(1, "Family")
    table.type("r")
    listed = table.view.focusWidget().list
    assert listed.isVisible() and QApplication.activePopupWidget() is None
    qtbot.mouseClick(listed.viewport(), Qt.LeftButton, pos=listed.visualItemRect(listed.item(0)).center())
    table.press(Qt.Key_Return)
    assert table.column("Family") == ["Red", "Red"]


@pytest.mark.parametrize("spelling", ["%d %b", "%b %d", "%d.%m.", "%d/%m"])
def test_a_date_may_be_typed_without_its_year(sheet, workspace, spelling):
    day = (datetime.now() + timedelta(40)).replace(day=20, hour=14, minute=30, second=0, microsecond=0)
    table = sheet(shops.data(Jobs=[{"Job": "A", "Time": 1, "Due": 3}]))
    table.click(0, "Due")
    table.type(f"{day:{spelling} %H:%M}\n")
    assert records(workspace)[0]["Due"] == day
