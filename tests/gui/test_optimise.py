import random

import pytest
from PySide6.QtCore import Qt

from planner.gui.optimise.goal import MixDialog
from planner.schedule.checker import faults
from tests import shops
from tests.gui.conftest import PATIENCE


def hard_shop():
    """Too large to be proved, so that a run lasts until it is stopped."""
    draw = random.Random(1)
    jobs = [
        {"Job": f"J{n}", "Time": draw.randint(1, 20), "Due": draw.randint(5, 150), "Weight": draw.randint(1, 9)}
        for n in range(60)
    ]
    return shops.data(Jobs=jobs, Machines=[{"Machine": "M1"}, {"Machine": "M2"}])


@pytest.fixture
def running(window, qtbot, open_shop):
    open_shop(hard_shop())
    bench = window.bench
    bench.bar.seconds.setValue(600)
    qtbot.mouseClick(bench.bar.button, Qt.LeftButton)
    points = bench.plan_page.convergence.points
    qtbot.waitUntil(lambda: points[-1][1] < points[0][1] or not bench.runner.running, timeout=PATIENCE)
    assert bench.runner.running
    return bench


def test_stop_keeps_the_best_and_undo_takes_it_back(running, workspace, qtbot, settle):
    first, seen = workspace.shown, running.plan_page.convergence.points[-1][1]
    assert running.bar.button.text() == "Stop" and running.bar.progress.isVisible()
    qtbot.mouseClick(running.bar.button, Qt.LeftButton)
    settle()
    assert workspace.shown.values <= seen
    assert running.bar.button.text() == "Optimise"
    assert "→" in running.plan_page.convergence.gains.text()
    workspace.undo_stack.undo()
    assert workspace.shown is first


def test_an_edit_during_a_run_is_kept(running, workspace, qtbot, settle):
    workspace.edit("Edit", workspace.data.with_table(workspace.data.table("Jobs").with_cells({(0, "Time"): 99.0})))
    qtbot.mouseClick(running.bar.button, Qt.LeftButton)
    settle()
    assert workspace.plan.end[0] - workspace.plan.start[0] == 99 * 3600
    assert not faults(workspace.plan)
    assert "data changed" in running.plan_page.convergence.notes.text()


def test_a_second_run_goes_on_from_the_first(running, workspace, qtbot, settle):
    qtbot.mouseClick(running.bar.button, Qt.LeftButton)
    settle()
    first, running.runner.time_limit = workspace.shown, 0.05
    qtbot.mouseClick(running.bar.button, Qt.LeftButton)
    settle()
    assert workspace.shown is not first and workspace.shown.values <= first.values


def test_opening_another_shop_ends_the_run(running, workspace, open_shop):
    open_shop(shops.data(Jobs=[{"Job": "A", "Time": 1}]))
    assert not running.runner.running
    assert [result.method for result in workspace.scenario.results] == ["edd"]


def test_wrong_data_leads_to_its_cell(window, qtbot, open_shop):
    open_shop(shops.data(Jobs=[{"Job": "A", "Time": 1}, {"Job": "B", "Time": -4}]))
    qtbot.keyClick(window, Qt.Key_F5)
    assert not window.bench.runner.running
    assert window.bench.table.view.currentIndex().data() == "-4"


def test_the_goal_is_the_objective_setting(window, workspace, qtbot, open_shop, monkeypatch):
    open_shop(hard_shop())
    goals = window.bench.bar.goals
    assert (goals.goal.currentText(), goals.tie_break.currentText()) == ("Deliver on time", "Finish soonest")
    qtbot.keyClicks(goals.goal, "Fin")
    assert goals.goal.currentText() == "Finish soonest"
    qtbot.keyClick(goals.tie_break, Qt.Key_Home)
    assert workspace.data.setting("Objective") == "makespan"
    monkeypatch.setattr(MixDialog, "exec", lambda dialog: dialog.weights["late-jobs"].setValue(2.5) or 1)
    qtbot.keyClick(goals.goal, Qt.Key_End)
    assert workspace.data.setting("Objective") == "2.5*late-jobs + makespan"


def test_where_nothing_is_late_the_plot_follows_the_tie_break(window, qtbot, open_shop, settle):
    jobs = [{"Job": name, "Time": time, "Due": 50 + time} for name, time in (("A", 1), ("B", 1), ("C", 2))]
    open_shop(shops.data(Jobs=jobs, Machines=[{"Machine": "M1"}, {"Machine": "M2"}]))
    qtbot.mouseClick(window.bench.bar.button, Qt.LeftButton)
    settle()
    heights = window.bench.plan_page.convergence.plot.listDataItems()[0].yData
    assert (heights[0], heights[-1]) == (3, 2)
    assert "3 h → 2 h" in window.statusBar().currentMessage()


def test_the_runs_headline_is_not_claimed_for_another_plan(running, workspace, qtbot, settle):
    qtbot.mouseClick(running.bar.button, Qt.LeftButton)
    settle()
    headline = running.plan_page.convergence.headline
    assert headline.text() == "Found a better plan"
    workspace.undo_stack.undo()
    assert "has changed since" in headline.text()
