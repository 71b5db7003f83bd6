from dataclasses import replace
from datetime import datetime, time

import openpyxl
import pytest
from PySide6.QtCore import QPointF, Qt

from planner.gui.compare.pane import ComparePane
from planner.gui.compare.random_shop import RandomShopDialog
from planner.shop.build import build_shop
from planner.solve.methods import METHODS
from planner.solve.solver import solve
from tests.cases import case_data
from tests.shops import data


@pytest.fixture
def pane(qtbot, workspace):
    made = ComparePane(workspace)
    qtbot.addWidget(made)
    made.resize(1150, 640)
    made.show()
    made.methods.seconds.setValue(0.2)
    return made


@pytest.fixture
def press(qtbot, settle):
    def press_and_wait(button):
        qtbot.mouseClick(button, Qt.MouseButton.LeftButton)
        settle()

    return press_and_wait


def row_of(pane, method):
    return [line.method for line in pane.methods.table.lines].index(method)


def cell(pane, method, heading):
    table = pane.methods.table
    headings = [table.horizontalHeaderItem(column).text().replace("\n", " ") for column in range(table.columnCount())]
    return table.item(row_of(pane, method), headings.index(heading))


def click_row(qtbot, pane, method):
    table = pane.methods.table
    index = table.model().index(row_of(pane, method), 0)
    table.scrollTo(index)
    qtbot.mouseClick(table.viewport(), Qt.MouseButton.LeftButton, pos=table.visualRect(index).center())


def click_plot(qtbot, plot, x, y):
    qtbot.wait(30)  # for the plot to be laid out
    at = plot.mapFromScene(plot.getViewBox().mapViewToScene(QPointF(x, y)))
    qtbot.mouseClick(plot.viewport(), Qt.MouseButton.LeftButton, pos=at)


def test_before_any_run_it_has_the_current_plan_and_the_reasons(pane, open_shop, workspace):
    open_shop(case_data("presses"))
    assert cell(pane, "current", "Goal: Total lateness (h)").text().endswith("633.40")
    assert cell(pane, "edd", "Status").text() == "Not run yet"
    assert "one machine" in cell(pane, "set-sequencing", "Status").text()
    assert not workspace.undo_stack.canUndo()


def test_compare_fills_the_table_and_is_one_step_to_undo(qtbot, pane, open_shop, workspace, press):
    open_shop(case_data("steel-mill"))
    press(pane.methods.bar.button)
    assert {result.method for result in workspace.scenario.results} == set(METHODS) - {"ratio"}
    assert workspace.shown.values == (19,)
    best, current = (cell(pane, method, "Plan length (min)") for method in ("generate-and-test", "current"))
    assert (best.text(), best.font().bold(), current.text(), current.font().bold()) == ("38.00", True, "51.00", False)
    assert cell(pane, "generate-and-test", "Status").text() == "Proved best"
    assert cell(pane, "generate-and-test", "Mill").text() == "3, 4, 1, 5, 2"
    assert cell(pane, "generate-and-test", "Gain %").text() == "29.63"

    click_row(qtbot, pane, "spt")
    assert workspace.shown.method == "spt"
    assert pane.methods.chart.isVisible() and pane.methods.chart.schedule is workspace.plan
    qtbot.keyClick(pane.methods.table, Qt.Key.Key_Down)
    assert workspace.shown.method == "wspt"
    with qtbot.waitSignal(workspace.chart_wanted):
        qtbot.keyClick(pane.methods.table, Qt.Key.Key_Return)
    click_plot(qtbot, pane.methods.bars.plot, 5, 0)
    assert workspace.shown.values == (19,)

    pane.setCurrentWidget(pane.two_plans)
    assert [chart.schedule.measures["makespan"] for chart in pane.two_plans.charts] == [51, 38]
    qtbot.keyClick(pane.two_plans.boxes[1], Qt.Key.Key_End)
    assert pane.two_plans.charts[1].schedule is pane.methods.results[-1].schedule

    workspace.undo_stack.setIndex(1)
    assert workspace.scenario.results
    workspace.undo_stack.undo()
    assert not workspace.scenario.results


def test_stop_keeps_what_has_ended(qtbot, pane, open_shop, workspace, press):
    open_shop(case_data("workshop"))
    pane.methods.seconds.setValue(3600)
    qtbot.mouseClick(pane.methods.bar.button, Qt.MouseButton.LeftButton)
    qtbot.waitUntil(lambda: len(pane.methods.results) > 2, timeout=300_000)
    assert pane.methods.bar.button.text() == "Stop"
    press(pane.methods.bar.button)
    assert pane.methods.bar.button.text() == "Compare"
    assert len(workspace.scenario.results) > 2


def test_an_edited_parameter_reaches_the_method(qtbot, pane, open_shop, workspace, press):
    open_shop(case_data("presses"))
    click_row(qtbot, pane, "ga-sequence")
    card = pane.methods.card
    assert "Suppiah" in card.source.text()
    for name in ("crossover", "mutation"):
        card.form.boxes[name].selectAll()
        qtbot.keyClicks(card.form.boxes[name], "0")
    press(card.run)
    assert workspace.shown.values[0] == pytest.approx(308.97, abs=0.01)  # with no breeding, the best rule
    press(card.reset)
    press(card.run)
    assert workspace.shown.values[0] < 308


def test_results_from_older_data_are_marked(pane, open_shop, workspace, settle):
    open_shop(case_data("presses"), "edd")
    workspace.edit("Edit", workspace.data.with_setting("Default setup", 2.0))
    settle()
    assert cell(pane, "edd", "Status").text() == "Older data"
    assert cell(pane, "current", "Status").text() == ""
    assert "edd" not in [row.result.method for row in pane.methods.bars.rows]


def test_a_click_on_the_trade_off_opens_that_plan(qtbot, pane, open_shop, workspace, press):
    open_shop(case_data("presses"))
    pane.setCurrentWidget(page := pane.trade_off)
    press(page.bar.button)
    assert page.list.model().rowCount() == 4 and page.verdict.text().startswith("Proved")
    click_plot(qtbot, page.plot, 302.62, 874.98)
    assert workspace.shown.values == pytest.approx((302.62, 874.98), abs=0.02)
    assert page.chart.schedule is workspace.shown.schedule


def test_a_study_and_its_heat_map(qtbot, pane, open_shop, workspace, press, boxes):
    open_shop(case_data("workshop"))
    pane.setCurrentWidget(page := pane.study)
    assert [values.text() for _, values in page.axes] == ["30; 40; 50; 60; 70", "0.6; 0.7; 0.8; 0.9"]
    for typed, complaint in (("many", "as numbers"), ("1", "from 3 to 1000"), ("4, 8", None)):
        page.axes[0][1].clear()
        qtbot.keyClicks(page.axes[0][1], typed)
        press(page.bar.button)
        assert complaint in boxes.texts.pop() if complaint else not boxes.texts
    assert page.list.model().rowCount() == 8
    click_plot(qtbot, page.plot, 2.5, 1.5)
    assert workspace.shown is page.trials[6].best and page.trials[6].point == (8, 0.8)


def test_all_of_it_exports(qtbot, pane, open_shop, press, monkeypatch, tmp_path):
    jobs = [{"Job": name, "Time": time, "Due": 2} for name, time in (("=1+1", 3), ("<b>", 1))]
    open_shop(data(Jobs=jobs), "spt")
    pane.study.axes[0][1].setText("4")
    for page in (pane.trade_off, pane.study):
        pane.setCurrentWidget(page)
        press(page.bar.button)
    path = tmp_path / "all.xlsx"
    monkeypatch.setattr("planner.gui.output.actions.choose_file", lambda *_: path)
    press(pane.export_button)
    book = openpyxl.load_workbook(path)
    assert book.sheetnames == ["Comparison", "Trade-off", "Parameter study", "Study means"]
    assert "<b>, =1+1" in next(row for row in book["Comparison"].values if row[0] == "Shortest job first")
    assert list(book["Study means"].values)[1] == (4, 3, 3, 3, 3)  # in row order, the jobs are 1 and 2 hours late


def test_a_random_shop_goes_to_the_window(qtbot, pane):
    qtbot.mouseClick(pane.random_button, Qt.MouseButton.LeftButton)
    dialog = pane.findChild(RandomShopDialog)
    qtbot.keyClick(dialog.kind, Qt.Key.Key_End)
    dialog.form.boxes["jobs"].selectAll()
    qtbot.keyClicks(dialog.form.boxes["jobs"], "7")
    with qtbot.waitSignal(pane.project_made) as made:
        qtbot.mouseClick(dialog.make, Qt.MouseButton.LeftButton)
    shop = build_shop(made.args[0].scenario.data)
    assert (len(shop.jobs), str(shop.objective)) == (7, "earliness-tardiness")


def test_with_no_shop_it_says_what_to_do(pane, open_shop, press, boxes):
    open_shop(data(Jobs=[{"Job": "A"}]))
    assert not pane.methods.bar.button.isEnabled()
    assert "fix any listed problems" in pane.methods.bar.status.text()
    press(pane.export_button)
    assert "Press Compare first" in boxes.texts[0]


def test_a_short_comparison_keeps_the_optimisers_better_plan(qtbot, pane, open_shop, workspace, press, monkeypatch):
    open_shop(case_data("presses"), "optimise")
    found = workspace.shown
    poor = replace(solve(workspace.shop, "lpt"), method="optimise")
    monkeypatch.setattr("planner.solve.solver.solve", lambda *_, **__: poor)
    click_row(qtbot, pane, "optimise")
    press(pane.methods.card.run)
    assert workspace.shown is found and found in workspace.scenario.results


def test_two_plans_share_one_axis_without_the_nights(pane, open_shop, workspace):
    shifts = [{"Calendar": "Days", "Days": "Mon-Fri", "From": time(8), "To": time(12)}]
    jobs = [{"Job": "A", "Time": 30, "Due": 900}, {"Job": "B", "Time": 2, "Due": 950}]
    open_shop(data(Jobs=jobs, Shifts=shifts).with_setting("Plan start", datetime(2027, 3, 15, 8)), "edd")
    workspace.add_result("Run", solve(workspace.shop, "spt"))
    pane.setCurrentWidget(pane.two_plans)
    assert [chart.bars.extent for chart in pane.two_plans.charts] == [(0, 32 * 3600)] * 2
