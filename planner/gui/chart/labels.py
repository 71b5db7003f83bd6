"""Writes on each bar the longest label that fits it, and its signs."""

import numpy as np
from PySide6.QtCore import QCoreApplication
from PySide6.QtGui import QColor, QPainter

from planner.gui.chart import symbols
from planner.gui.chart.bars import Bars
from planner.gui.chart.frame import Frame
from planner.gui.chart.style import Face
from planner.gui.chart.timeline import Floats
from planner.report import formats
from planner.schedule.schedule import Ints

_WARNING = QColor("#C4160C"), QColor("white")  # the same on any bar, in any theme


def label_texts(bars: Bars, step: int) -> tuple[list[str], list[str]]:
    """The choices for a label's two lines, longest first."""
    shop, number = bars.shop, bars.shop.steps[step].job
    job = shop.jobs[number]
    machine = "" if bars.rows_by == "machine" else shop.machines[bars.schedule.machine[step]].name
    if bars.rows_by == "job":
        first, second = [machine], []
    else:
        first = [job.name] if len(job.steps) == 1 else [f"{job.name} / {shop.steps[step].name}", job.name]
        second = [machine or job.item] if machine or job.item else []
        if bars.prefix:
            first.append("…" * bars.prefix[-1].isdigit() + job.name[len(bars.prefix) :])
    if bars.common_due is not None and step == job.steps[-1]:
        penalty = formats.number(bars.penalty(number))
        second = [QCoreApplication.translate("Chart", "penalty {0}").format(penalty), penalty]
    return first, second


def paint_labels(
    painter: QPainter,
    frame: Frame,
    face: Face,
    steps: Ints,
    boxes: Floats,
    inks: list[QColor],
    ink: Ints,
    lit: np.ndarray,
) -> None:
    """`boxes` are the pieces of the steps' runs; a label goes on the widest. `ink` and `lit` go by step."""
    bars = frame.bars
    left, right = np.maximum(boxes[:, 0], frame.area.left()), np.minimum(boxes[:, 0] + boxes[:, 2], frame.area.right())
    widths = right - left
    roomy = np.flatnonzero((widths >= symbols.SIZE) & (boxes[:, 3] >= face.ascent - 2))
    roomy = roomy[np.argsort(-widths[roomy], kind="stable")]
    widest = roomy[np.unique(steps[roomy], return_index=True)[1]]
    steps, widths, heights = steps[widest], widths[widest], boxes[widest, 3]
    signs = (None, symbols.finished, symbols.begun, symbols.pin)
    states = bars.finished[steps] + 2 * bars.begun[steps] + 3 * bars.pinned[steps]
    columns = steps, left[widest], boxes[widest, 1] + heights / 2, widths, heights, states, ink[steps]
    painter.setFont(face.font)
    warn = bars.late[steps] & lit[steps] & (heights >= 13)
    for step, x, y, width, height, state, colour, late in zip(*(c.tolist() for c in (*columns, warn)), strict=True):
        end = x + width
        if sign := signs[state]:
            sign(painter, x + min(8, width / 2), y, inks[colour])
            x += symbols.SIZE + 1
        lines = _lines(bars, step, face, end - x - 5, two=height >= 2 * face.height - 2)
        if late and end - x - max(map(face.width, lines), default=0) >= 21:
            symbols.late(painter, end - 9, y, *_WARNING)
        if lines:
            painter.setPen(inks[colour])
            baseline = face.baseline(y - (len(lines) - 1) * (face.height - 2) / 2)
            for number, line in enumerate(lines):
                painter.drawText(int(x) + 3, baseline + number * (face.height - 2), line)


def _lines(bars: Bars, step: int, face: Face, room: float, two: bool) -> list[str]:
    if step not in bars.labels:
        bars.labels[step] = label_texts(bars, step)
    first, second = bars.labels[step]
    if face.width(first[-1]) > room:
        return []
    choices = (first, second) if two else ([f"{first[0]} · {text}" for text in second] + first,)
    fitting = (next((text for text in texts if face.width(text) <= room), None) for texts in choices)
    return [text for text in fitting if text]
