"""The page that runs one method over a grid of its parameters."""

import re
from math import isfinite, prod
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QLocale
from PySide6.QtWidgets import (
    QComboBox,
    QHBoxLayout,
    QHeaderView,
    QLineEdit,
    QSpinBox,
    QSplitter,
    QStackedWidget,
    QVBoxLayout,
)

from planner.gui.compare.page import Page, RunBar, Sheets, aim_title, is_fresh, named, seconds_box, set_choices
from planner.gui.compare.plot import Plot
from planner.gui.messages import warn
from planner.gui.tasks import Task
from planner.gui.theme import colour
from planner.gui.widgets import EmptyHint, ListTable
from planner.gui.workspace import Workspace
from planner.report.formats import number
from planner.schedule.colours import text_on
from planner.solve.methods import METHODS
from planner.solve.study import Trial, study, suggested_values

_MOST_LABELLED = 120  # cells of the heat map; past this their figures do not fit


class StudyPage(Page):
    def __init__(self, workspace: Workspace, parameters: dict[str, dict[str, float]]) -> None:
        """`parameters`, by method, hold for what a study does not vary."""
        super().__init__(workspace)
        self.trials: list[Trial] = []
        self._parameters = parameters
        self._grid: dict[str, list[float]] = {}  # of the study shown, by the parameter's title
        self._title = ""
        self.method, self.runs = QComboBox(), QSpinBox(minimum=1, maximum=1000, value=2)
        self.seconds = seconds_box(10, self.tr(" s"))
        self.axes = [(QComboBox(), QLineEdit()), (QComboBox(), QLineEdit())]
        self.bar = RunBar(
            workspace,
            self.tr("Run study"),
            *named(self.tr("Method"), self.method),
            *named(self.tr("Runs of each"), self.runs),
            *named(self.tr("Time for a run"), self.seconds),
        )
        grid = QHBoxLayout()
        for name, (box, values) in zip((self.tr("Vary"), self.tr("and")), self.axes, strict=True):
            box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
            values.setToolTip(self.tr("The values to try, with semicolons or spaces between them."))
            for widget in (*named(name, box), *named(self.tr("over"), values)):
                grid.addWidget(widget)
            box.currentIndexChanged.connect(lambda _, box=box, values=values: self._suggest(box, values))
        self.list, self.plot = ListTable(), Plot(self.tr("Heat map of the study"))
        self.list.setAccessibleName(self.tr("Results of the study"))
        self.list.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.plot.invertY()
        split = QSplitter()
        split.addWidget(self.list)
        split.addWidget(self.plot)
        split.setSizes([680, 480])
        self._stack = QStackedWidget()
        self._stack.addWidget(
            EmptyHint(
                self.tr("Which parameters suit this shop?"),
                self.tr("Choose a method and the values to try, then press Run study. Every pair of values is run."),
            )
        )
        self._stack.addWidget(split)
        layout = QVBoxLayout(self)
        layout.addWidget(self.bar)
        layout.addLayout(grid)
        layout.addWidget(self._stack, 1)

        set_choices(self.method, {name: method.title for name, method in METHODS.items() if method.parameters})
        self.method.setCurrentIndex(self.method.findData("ga-workers"))
        self._offer_parameters()
        self.method.currentIndexChanged.connect(self._offer_parameters)
        self.bar.asked.connect(self.run)
        self.bar.ended.connect(self.refresh)
        self.list.row_chosen.connect(lambda index: workspace.show(self.trials[index].best))
        self.list.row_activated.connect(lambda _: workspace.chart_wanted.emit())
        self.plot.scene().sigMouseClicked.connect(self._click)
        workspace.opened.connect(self._forget)

    def run(self) -> None:
        shop, method = self.workspace.shop, METHODS[self.method.currentData()]
        if shop is None or self.bar.running or not (grid := self._read_grid()):
            return
        runs, seconds, fixed = self.runs.value(), self.seconds.value(), self._parameters.get(method.name)

        def work(task: Task) -> None:
            for trial in study(shop, method.name, grid, runs, time_limit=seconds, parameters=fixed, stop=task.stopping):
                task.report(trial)

        titles = {parameter.name: parameter.title for parameter in method.parameters}
        self.trials, self._title = [], method.title
        self._grid = {titles[name]: values for name, values in grid.items()}
        self.bar.start(work, lambda _: None, self._hear)
        self.refresh()

    def sheets(self) -> Sheets:
        if not self.trials:
            return {}
        runs = [self.tr("Run {0}").format(run + 1) for run in range(len(self.trials[0].values))]
        rows: list[list[Any]] = [[self.tr("Method"), self.tr("Goal"), *self._headings(), *runs]]
        aim = aim_title(self.trials[0].best.objective)
        rows += [[self._title, aim, *_figures(trial), *trial.values] for trial in self.trials]
        (name, down), *more = self._grid.items()
        means = {trial.point: trial.mean for trial in self.trials}
        across = [(value,) for value in more[0][1]] if more else [()]
        table: list[list[Any]] = [[name, *(f"{more[0][0]} {number(x[0], 6)}" if x else aim for x in across)]]
        table += [[y, *(means.get((y, *x)) for x in across)] for y in down]
        return {self.tr("Parameter study"): rows, self.tr("Study means"): table}

    def fill(self) -> None:
        self._stack.setCurrentIndex(bool(self.trials))
        if not self.trials:
            return
        rows = [[(number(x, 6 if i < len(t.point) else 2), x) for i, x in enumerate(_figures(t))] for t in self.trials]
        self.list.blockSignals(True)
        self.list.set_rows(self._headings(), rows)
        for index, trial in enumerate(self.trials):
            if trial.best is self.workspace.shown:
                self.list.choose_row(index)
        self.list.blockSignals(False)
        self._draw()
        if not self.bar.running:
            fresh = is_fresh(self.workspace, self.trials[0].best.schedule.shop)
            self.bar.say(
                self.tr("Click a result to show its plan.") if fresh else self.tr("The data has changed since.")
            )

    def _headings(self) -> list[str]:
        return [*self._grid, self.tr("Mean"), self.tr("Best"), self.tr("Worst"), self.tr("Seconds")]

    def _draw(self) -> None:
        plot, titles, values = self.plot, [*self._grid, ""], [*self._grid.values(), []]
        means = np.full((len(values[0]), max(1, len(values[1]))), np.nan)
        means.flat[: len(self.trials)] = [trial.mean for trial in self.trials]
        low, high = np.nanmin(means), np.nanmax(means)
        scale = pg.ColorMap([0, 1], [self.palette().base().color(), colour("heat")])
        shades = scale.map(np.nan_to_num((means - low) / ((high - low) or 1)), "byte")
        shades[np.isnan(means)] = 0
        plot.wipe(titles[1], titles[0])
        aim = aim_title(self.trials[0].best.objective)
        plot.setTitle(
            self.tr("{0}, mean of the runs. Orange is worse.").format(aim), color=self.palette().text().color()
        )
        plot.addItem(pg.ImageItem(shades, axisOrder="row-major", levels=(0, 255)))
        for side, ticks in (("left", values[0]), ("bottom", values[1])):
            plot.getAxis(side).setTicks([[(place + 0.5, number(value, 6)) for place, value in enumerate(ticks)]])
        for index, trial in enumerate(self.trials if means.size <= _MOST_LABELLED else ()):
            row, column = divmod(index, means.shape[1])
            ink = text_on("#" + bytes(shades[row, column, :3]).hex())
            star = "★ " if trial.mean == low < high else ""
            plot.write(star + number(trial.mean), column + 0.5, row + 0.5, (0.5, 0.5), ink)
        plot.setRange(xRange=(0, means.shape[1]), yRange=(0, means.shape[0]), padding=0)

    def _click(self, event: object) -> None:
        (x, y), columns = self.plot.clicked_at(event), prod(map(len, list(self._grid.values())[1:]))
        if 0 <= x < columns and y >= 0 and (index := int(y) * columns + int(x)) < len(self.trials):
            self.workspace.show(self.trials[index].best)

    def _hear(self, trial: Trial) -> None:
        self.trials.append(trial)
        done, wanted = len(self.trials), prod(map(len, self._grid.values()))
        self.bar.say(self.tr("{0} of {1} done").format(done, wanted), done / wanted)
        if wanted <= _MOST_LABELLED or done % (wanted // 50) == 0:
            self.refresh()

    def _offer_parameters(self) -> None:
        titles = {parameter.name: parameter.title for parameter in METHODS[self.method.currentData()].parameters}
        for index, (box, values) in enumerate(self.axes):
            set_choices(box, {**titles, "": self.tr("Nothing else")} if index else titles)
            box.setCurrentIndex(index)
            self._suggest(box, values)

    def _suggest(self, box: QComboBox, values: QLineEdit) -> None:
        method = METHODS[self.method.currentData()]
        parameter = next((each for each in method.parameters if each.name == box.currentData()), None)
        texts = (number(value, 6) for value in (suggested_values(method.name, parameter) if parameter else ()))
        values.setText("; ".join(text.replace(QLocale().groupSeparator(), "") for text in texts))
        values.setEnabled(parameter is not None)

    def _read_grid(self) -> dict[str, list[float]] | None:
        grid: dict[str, list[float]] = {}
        for box, values in self.axes:
            if not (name := box.currentData()):
                continue
            found = [_number(word) for word in re.split(r"[;\s]+", values.text()) if word]
            if name in grid:
                cause = self.tr("Choose two different parameters.")
            elif not found or None in found:
                cause = self.tr("Type the values for “{0}” as numbers, with semicolons between them.")
            else:
                grid[name] = sorted({value for value in found if value is not None})
                continue
            warn(self, self.tr("The study cannot start"), cause.format(box.currentText()))
            values.setFocus()
            return None
        return grid

    def _forget(self) -> None:
        self.trials = []
        self.refresh()


def _figures(trial: Trial) -> list[float]:
    return [*trial.point, trial.mean, min(trial.values), max(trial.values), trial.seconds]


def _number(word: str) -> float | None:
    """With a point or the locale's decimal mark. A comma after it only parts it from the next."""
    try:
        value = float(word.rstrip(",").replace(QLocale().decimalPoint(), "."))
    except ValueError:
        return None
    return value if isfinite(value) else None
