"""How quickly the real window answers. Not part of CI: run it on a quiet machine.

    python -m tests.benchmarks.window factory-2k.xlsx factory-20k.xlsx

Times are milliseconds of wall clock, from the user's action until the window is painted. A target is
held against the 95th percentile. Drops have theirs in shops of up to 2,500 steps.
Without a display, use `xvfb-run` or QT_QPA_PLATFORM=offscreen.
"""

import argparse
import os
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
from PySide6.QtCore import QEventLoop, QPoint, QPointF, Qt, QTimer
from PySide6.QtGui import QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from planner.gui import app as application
from planner.gui.tasks import Task
from planner.gui.window import Window

ROOT = Path(__file__).parents[2]
LEFT, PLAIN, CTRL = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier, Qt.KeyboardModifier.ControlModifier
UNTIL_PAINTED = """
import os
from planner.cli import main
from planner.gui.window import Window
Window.begin = lambda *_: os._exit(0)  # it follows the first paint
main([])
"""


def report(what, timings, target=None):
    """Each timing is the seconds taken, or those and the GUI thread's own CPU seconds."""
    if not timings:
        print(f"  {what:<42} nothing to measure")
        return
    wall, *cpu = (1000 * np.array(timings)).reshape(len(timings), -1).T
    line = f"  {what:<42} median {np.median(wall):6.0f}  worst {wall.max():6.0f}  n={len(wall):<3}"
    line += f" GUI CPU {np.median(cpu):4.0f}" if cpu else " " * 13
    if target:
        line += f"  target {target:4}  {'met' if np.percentile(wall, 95) <= target else 'MISSED'}"
    print(line, flush=True)


def timed(do):
    began, worked = time.perf_counter(), time.thread_time()
    do()
    for _ in range(2):  # a change asks for a layout, and that for a paint
        QApplication.processEvents()
    return time.perf_counter() - began, time.thread_time() - worked


def wait_until(done):
    """Returns the longest that the GUI thread was busy meanwhile."""
    loop, timer, last, longest = QEventLoop(), QTimer(interval=1), time.perf_counter(), 0.0

    def look():
        nonlocal last, longest
        longest, last = max(longest, time.perf_counter() - last), time.perf_counter()
        if done():
            loop.quit()

    timer.timeout.connect(look)
    timer.start()
    loop.exec()
    return longest


def rest(window, seconds=0.15):
    until = time.perf_counter() + seconds
    return wait_until(lambda: time.perf_counter() > until and not any(t.isRunning() for t in window.findChildren(Task)))


def starts():
    command = [sys.executable, "-c", UNTIL_PAINTED]
    for _ in range(6):
        began = time.perf_counter()
        subprocess.run(command, cwd=ROOT, check=True, timeout=120)
        yield time.perf_counter() - began


def measure_opening(window, path):
    workspace, read, drawn = window.workspace, [], []
    for _ in range(3):
        workspace.undo_stack.setClean()
        old, began = workspace.data, time.perf_counter()
        window.document.open(path)
        wait_until(lambda old=old: workspace.data is not old and not workspace.checking)
        read.append(time.perf_counter() - began)
        if workspace.shop is None:
            raise SystemExit(f"{path}: {workspace.problems[0]}")
        wait_until(lambda: workspace.plan is not None)
        QApplication.processEvents()
        drawn.append(time.perf_counter() - began)
        rest(window)
    print(f"{path.name}: {len(workspace.shop.steps):,} steps")
    report("open, until the data is read and checked", read, 3000)
    report("open, until a first plan is drawn", drawn)


def measure_frames(canvas):
    viewport, zooms, pans = canvas.viewport(), [], []
    middle = QPointF(viewport.rect().center())

    def wheel(notches, modifier):
        turn, phase = QPoint(0, 120 * notches), Qt.ScrollPhase.NoScrollPhase
        event = QWheelEvent(middle, middle, QPoint(), turn, Qt.MouseButton.NoButton, modifier, phase, False)
        return timed(lambda: QApplication.sendEvent(viewport, event))

    for _ in range(16):
        zooms.append(wheel(1, CTRL))
        pans += [wheel(-1, Qt.KeyboardModifier.ShiftModifier) for _ in range(3)]
        pans += [wheel(notches, PLAIN) for notches in (-2, 1)]
    zooms += [wheel(-1, CTRL) for _ in range(16)]
    report("zoom frame", zooms, 33)
    report("pan frame", pans, 33)


def measure_drops(window, canvas):
    workspace, viewport, rng = window.workspace, canvas.viewport(), random.Random(0)
    target = 100 if len(workspace.shop.steps) <= 2500 else None
    canvas.fit()
    canvas.zoom(max(1, len(workspace.shop.steps) / 600))  # until the bars are wide enough to take hold of
    home = canvas.frame
    for what, hover in (("drop re-timed and redrawn", True), ("the same, let go while still moving", False)):
        seconds = []
        for _ in range(30 if target else 6):
            canvas.show_places(home.left, home.right)
            canvas.pan(0, -canvas.frame.scroll)
            rest(window, 0.05)
            frame, before = canvas.frame, workspace.plan
            bars = frame.bars
            step = rng.choice(bars.shown[frame.in_sight(bars.shown, bars.left[bars.shown], bars.right[bars.shown])])
            start = frame.box(step).center().toPoint()
            end = start + QPoint(rng.randint(20, 120), 0)
            QTest.mousePress(viewport, LEFT, pos=start)
            QTest.mouseMove(viewport, end if hover else start + QPoint(-15, 0))
            rest(window, 0.3)

            def drop(end=end):
                QTest.mouseRelease(viewport, LEFT, pos=end)
                wait_until(lambda: not workspace.busy)

            taken = timed(drop)
            if workspace.plan is not before:  # a refused drop is quick, and does not count
                seconds.append(taken)
                workspace.undo_stack.undo()
        report(what, seconds, target)


def measure_edits(window):
    """A job's weight is typed into the table: on its own page, and under the chart, which then follows."""
    bench, workspace = window.bench, window.workspace
    for page, what in (("Jobs", "cell edit"), ("Chart", "cell edit under the chart")):
        bench.show_page(page)
        rest(window)
        edits, stalls = [], []
        for row in range(min(8, len(workspace.shop.jobs))):
            before = workspace.data
            bench.table.show_column("Weight")
            bench.table.show_cell(row, workspace.data.table("Jobs").headings.index("Weight"))
            QTest.keyClicks(bench.table.view, "7" if page == "Jobs" else "8")
            rest(window, 0.05)
            editor = bench.table.view.focusWidget()
            edits.append(timed(lambda editor=editor: QTest.keyClick(editor, Qt.Key.Key_Return)))
            assert workspace.data is not before, "the edit was not taken"
            stalls.append(rest(window))
        report(what, edits, 100)
        report("  longest stall while the plan catches up", stalls)


def measure(window, paths):
    window.showNormal()
    window.resize(1366, 768)
    rest(window)
    canvas = window.bench.plan_page.chart.view.canvas
    for path in paths:
        measure_opening(window, path)
        measure_frames(canvas)
        measure_drops(window, canvas)
        measure_edits(window)
    window.workspace.undo_stack.setClean()


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("workbooks", nargs="+", type=Path)
    paths = parser.parse_args().workbooks
    begin = Window.begin

    def begin_and_measure(window, *arguments):
        """Within the program's own start-up, so that all its settings count."""
        begin(window, *arguments)
        sys.excepthook = sys.__excepthook__  # errors belong on the terminal here
        status = 1
        try:
            measure(window, paths)
            status = 0
        finally:
            QApplication.exit(status)

    with tempfile.TemporaryDirectory() as folder:
        os.environ["PLANNER_DATA"] = folder  # leave the user's preferences and autosaves alone
        print("Start")
        report("warm start, until the window is painted", list(starts())[1:], 1500)
        Window.begin = begin_and_measure
        return application.run()


if __name__ == "__main__":
    sys.exit(main())
