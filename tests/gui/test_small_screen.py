"""1366 × 768 at 200% leaves a window of 683 × 364."""

from types import SimpleNamespace

import pytest
from PySide6.QtCore import QSize, Qt

from planner.gui.output.print_dialog import PrintDialog
from planner.gui.replan.progress import ProgressDialog
from tests import shops

WIDTH, HEIGHT = 683, 364
DATA = shops.data(Jobs=[{"Job": "A", "Time": 2}])


@pytest.fixture
def small(window, qtbot):
    window.bench.plan_page.set_open(False)
    window.resize(WIDTH, HEIGHT)
    qtbot.waitUntil(lambda: window.welcome.width() == WIDTH)
    return window


def test_the_welcome_page_needs_no_scrolling_sideways(small):
    assert small.welcome.widget().minimumSizeHint().width() <= small.welcome.viewport().width()


def test_the_pages_fold_into_a_drop_down_and_a_run_leaves_room_for_the_chart(small, qtbot, open_shop, settle):
    open_shop(DATA)
    bench = small.bench
    assert bench.picker.isVisible() and not bench.sidebar.isVisible()
    qtbot.keyClicks(bench.picker, "Machines")
    assert bench.table.model.name == "Machines"
    qtbot.mouseClick(bench.bar.button, Qt.LeftButton)
    settle()
    assert bench.picker.currentText() == "Chart" and not bench.plan_page.is_open


def test_the_print_dialog_fits(small, workspace, open_shop):
    open_shop(DATA, "edd")
    dialog = PrintDialog(workspace, small)
    assert dialog.minimumSizeHint().width() <= WIDTH and dialog.minimumSizeHint().height() <= HEIGHT
    dialog.close()


def test_a_tall_form_scrolls_and_keeps_its_buttons_in_sight(small, workspace, qtbot, open_shop):
    open_shop(DATA, "edd")
    dialog = ProgressDialog(workspace, small, 0)
    dialog.screen = lambda: SimpleNamespace(availableSize=lambda: QSize(WIDTH, 250))
    with qtbot.waitActive(dialog):
        dialog.open()
    assert dialog.height() <= 250 and dialog.ok.visibleRegion().boundingRect() == dialog.ok.rect()
    qtbot.mouseClick(dialog.ok, Qt.LeftButton)
    assert workspace.data.table("Progress").rows
