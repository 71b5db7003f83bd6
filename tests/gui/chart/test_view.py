from datetime import datetime, time

import pytest
from PySide6.QtCore import QLocale, QPoint, QPointF, Qt
from PySide6.QtGui import QColor, QWheelEvent
from PySide6.QtWidgets import QApplication

from planner.gui.chart.labels import label_texts
from planner.gui.chart.style import Inks
from planner.gui.chart.ticks import ticks
from planner.gui.chart.view import GanttView
from planner.solve.rules import rule_plan
from tests.shops import data, shop

Key, HOUR = Qt.Key, 3600
FRIDAY = {"Plan start": datetime(2027, 3, 26, 8)}  # Europe's clocks change on the Sunday after
DAYS = [{"Calendar": "Day", "Days": "Mon-Fri", "From": time(8), "To": time(16)}]


def wheel(canvas, notches, modifier=Qt.KeyboardModifier.NoModifier, at=None):
    at, turn = QPointF(at or canvas.rect().center()), QPoint(0, 120 * notches)
    event = QWheelEvent(at, at, QPoint(), turn, Qt.MouseButton.NoButton, modifier, Qt.ScrollPhase.NoScrollPhase, False)
    QApplication.sendEvent(canvas.viewport(), event)


def colour_at(canvas, hour, row=0, down=0.3):
    frame = canvas.frame
    y = frame.top(row) + frame.row_height * down
    return canvas.viewport().grab().toImage().pixelColor(int(frame.x_of(int(hour * HOUR))), int(y))


@pytest.fixture
def orders(planner, open_shop):
    jobs = [
        {"Job": "A", "Item": "Shaft", "Customer": "<b>Acme & Co", "Time": 4, "Due": 2, "Machines": "Saw"},
        {"Job": "B", "Item": "Flange", "Time": 4, "Due": 20, "Machines": "Saw"},
        {"Job": "C", "Item": "Shaft", "Time": 6, "Due": 20, "Machines": "Mill"},
    ]
    machines = [{"Machine": "Saw", "Work centre": "Cutting"}, {"Machine": "Mill", "Work centre": "Milling"}]
    open_shop(data(Jobs=jobs, Machines=machines), "edd")
    return planner


def test_key_figures_and_a_tooltip_that_keeps_text_as_text(orders):
    figures = [value.text() for value in orders.pane.figures.values.values() if value.isVisible()]
    assert figures == ["1 of 3", "2 h", "8 h", "0 h", "88%"]
    tip = orders.canvas.tip_at(QPointF(orders.on(0)))
    assert "&lt;b&gt;Acme &amp; Co" in tip
    assert "2 h late" in tip


def test_late_work_is_underlined(orders):
    frame, late = orders.canvas.frame, Inks(orders.canvas.palette()).late
    under = 1 - (frame.margin - 2) / frame.row_height
    assert colour_at(orders.canvas, 1.5, down=under) == late
    assert colour_at(orders.canvas, 5.5, down=under) != late


def test_zoom_keeps_the_moment_under_the_pointer_then_pan_and_fit(orders, qtbot):
    canvas, at = orders.canvas, orders.on(1)
    whole, moment = canvas.frame.moments, canvas.frame.place_at(at.x())
    wheel(canvas, 3, at=at)
    zoomed = canvas.frame
    assert zoomed.place_at(at.x()) == pytest.approx(moment)
    assert zoomed.right - zoomed.left < (whole[1] - whole[0]) / 2
    orders.hold(QPoint(500, 400), QPoint(600, 400))
    orders.drop()
    assert canvas.frame.left == pytest.approx(zoomed.left - 100 / zoomed.scale)
    orders.press(Key.Key_0, Qt.KeyboardModifier.ControlModifier)
    assert canvas.frame.moments == whole


def test_find_by_job_item_or_customer(orders, workspace, qtbot):
    search = orders.pane.controls.search
    orders.press(Key.Key_F, Qt.KeyboardModifier.ControlModifier)
    assert search.hasFocus()
    for text, found in (("acme", ("A",)), ("nothing", ()), ("shaft", ("A", "C"))):
        search.selectAll()
        qtbot.keyClicks(search, text)
        assert workspace.selected_jobs == found
    for job in "ACA":
        qtbot.keyClick(search, Key.Key_Return)
        assert workspace.selected_step == (job, "1")


def test_filter_to_late_jobs_or_a_work_centre(orders):
    controls = orders.pane.controls
    orders.choose(controls.filter, "Late jobs only")
    assert orders.view.bars.shown.tolist() == [0]
    orders.choose(controls.filter, "Milling")
    assert [row.name for row in orders.view.bars.rows] == ["Mill"]
    orders.choose(controls.rows, "By job")
    assert [row.name for row in orders.view.bars.rows] == ["C"]


def test_a_plan_from_older_data_has_a_banner_and_cannot_be_moved(orders, workspace, settle):
    workspace.edit("Spoil", workspace.data.with_table(workspace.data.table("Jobs").with_cells({(0, "Time"): -1.0})))
    settle()
    assert orders.pane.banner.isVisible()
    orders.hold(orders.on(0), orders.on(1))
    orders.drop()
    assert "older data" in orders.said[-1]
    workspace.undo_stack.undo()
    assert orders.pane.banner.isHidden()


def test_work_pauses_over_a_shaded_weekend_which_can_be_hidden(planner, open_shop, qtbot):
    open_shop(data(FRIDAY, Jobs=[{"Job": "A", "Time": 12}], Shifts=DAYS), "edd")
    canvas, inks = planner.canvas, Inks(planner.canvas.palette())
    bar = QColor(planner.view.bars.colours[0])
    assert [colour_at(canvas, hour, down=0.75) for hour in (6.5, 30.5, 74.5)] == [bar, inks.closed, bar]
    assert colour_at(canvas, 30.5, down=0.5) == bar  # the thin band of paused work
    qtbot.keyClick(planner.pane.controls.hide_closed, Key.Key_Space)
    assert canvas.frame.x_of(8 * HOUR) == canvas.frame.x_of(72 * HOUR)
    assert planner.view.bars.extent == (0, 12 * HOUR)


@pytest.mark.parametrize(
    ("finished", "hidden"), [(datetime(2027, 3, 29, 12), True), (datetime(2027, 3, 28, 20), False)]
)
def test_recorded_work_pauses_too_unless_it_ended_off_shift(planner, open_shop, qtbot, finished, hidden):
    progress = [{"Job": "A", "Started": FRIDAY["Plan start"], "Finished": finished}]
    open_shop(data(FRIDAY, Jobs=[{"Job": "A", "Time": 12}], Shifts=DAYS, Progress=progress), "edd")
    qtbot.keyClick(planner.pane.controls.hide_closed, Key.Key_Space)
    assert (planner.canvas.frame.x_of(8 * HOUR) == planner.canvas.frame.x_of(48 * HOUR)) == hidden


def test_the_axis_is_the_wall_clock_in_the_users_language(planner, open_shop):
    open_shop(data(FRIDAY, Jobs=[{"Job": "A", "Time": 12}], Shifts=DAYS), "edd")
    planner.canvas.show_places(66 * HOUR, 78 * HOUR)
    frame, usual = planner.canvas.frame, QLocale()
    QLocale.setDefault(QLocale("de_DE"))
    try:
        days, hours = ({tick.texts()[0]: tick.left for tick in line} for line in ticks(frame, 7))
    finally:
        QLocale.setDefault(usual)
    assert [day[:2] for day in days] == ["Mo"]
    assert hours["08:00"] == frame.x_of(72 * HOUR)


def test_a_common_due_date_has_a_red_line_and_each_job_its_penalty(planner, open_shop):
    jobs = [{"Job": name, "Time": 2, "Due": 3, "Weight": 5, "Earliness weight": 2} for name in "AB"]
    open_shop(data(Jobs=jobs), "edd")
    assert colour_at(planner.canvas, 3, row=3) == Inks(planner.canvas.palette()).late
    assert [label_texts(planner.view.bars, step)[1][0] for step in (0, 1)] == ["penalty 2", "penalty 5"]


def test_many_rows_scroll_and_a_selected_job_comes_into_sight(planner, open_shop, workspace):
    open_shop(data(Jobs=[{"Job": f"J{n}", "Time": 1, "Machines": f"M{n}"} for n in range(90)]), "edd")
    wheel(planner.canvas, -2)
    assert planner.canvas.frame.rows.start == 6
    workspace.select(("J89",))
    assert planner.view.bars.row[89] in planner.canvas.frame.rows


def test_steps_that_overlap_in_a_jobs_row_share_its_height(planner, open_shop):
    steps = [{"Job": "A", "Step": str(n), "Time": 10, "Machines": f"M{n}", "Send ahead": 1} for n in (1, 2)]
    open_shop(data(Jobs=[{"Job": "A", "Quantity": 10}], Operations=steps), "edd")
    planner.choose(planner.pane.controls.rows, "By job")
    assert not planner.canvas.frame.box(0).intersects(planner.canvas.frame.box(1))


def test_two_linked_charts_share_their_time_axis(qtbot):
    views = GanttView(), GanttView()
    views[0].link(views[1])
    for view, hours, machine in zip(views, (4, 10), ("M", "A machine with a long name"), strict=True):
        qtbot.addWidget(view)
        view.resize(700, 250)
        view.show()
        view.set_schedule(rule_plan(shop(Jobs=[{"Job": "A", "Time": hours, "Machines": machine}]), "edd"))
    assert views[0].canvas.frame.moments[1] >= 10 * HOUR
    wheel(views[0].canvas, 2)
    assert views[0].canvas.frame.x_of(5 * HOUR) == views[1].canvas.frame.x_of(5 * HOUR)
