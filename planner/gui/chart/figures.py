"""The key figures above the chart."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout, QLabel, QSizePolicy, QWidget

from planner.gui import theme
from planner.gui.widgets import ElidedLabel, label
from planner.report import formats
from planner.schedule.load import utilisation
from planner.schedule.schedule import Schedule


class KeyFigures(QWidget):
    def __init__(self) -> None:
        super().__init__()
        figures = {
            "late-jobs": (self.tr("Late jobs"), self.tr("Jobs that end after they are due.")),
            "tardiness": (self.tr("Total lateness"), self.tr("Tardiness: the time by which jobs are late, added up.")),
            "makespan": (self.tr("Plan length"), self.tr("Makespan: from the plan start until the last job ends.")),
            "setup-time": (self.tr("Setup time"), self.tr("All setup time, added up.")),
            "utilisation": (self.tr("Utilisation"), self.tr("Work and setup, as a share of the machines' shifts.")),
            "earliness-tardiness": (self.tr("Total penalty"), self.tr("Weighted earliness plus weighted lateness.")),
        }
        grid = QGridLayout(self)
        grid.setContentsMargins(12, 6, 12, 2)
        grid.setHorizontalSpacing(26)
        grid.setVerticalSpacing(0)
        self.values: dict[str, QLabel] = {}
        self._described: tuple[Schedule, str, bool] | None = None
        self._captions: dict[str, QLabel] = {}
        for column, (name, (caption, explanation)) in enumerate(figures.items()):
            self.values[name], self._captions[name] = label(), label(caption, "muted")
            self.values[name].setAccessibleName(caption)
            for row, part in enumerate((self._captions[name], self.values[name])):
                part.setToolTip(explanation)
                grid.addWidget(part, row, column)
        self.title, self._ends = ElidedLabel(look="heading"), ElidedLabel(look="muted")
        for row, part in enumerate((self._ends, self.title)):
            part.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
            part.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
            grid.addWidget(part, row, len(figures))
        grid.setColumnStretch(len(figures), 1)

    def describe(self, plan: Schedule, title: str) -> None:
        if self._described == (plan, title, theme.is_dark()):
            return
        self._described = plan, title, theme.is_dark()
        shop, late = plan.shop, plan.measures["late-jobs"]
        for name in ("tardiness", "makespan", "setup-time"):
            value = plan.measures[name]
            self.values[name].setText(formats.measure(shop, name, round(value) if value >= 10_000 else value))
        counts = formats.number(late), formats.number(len(shop.jobs))
        self.values["late-jobs"].setText(self.tr("{0} of {1}").format(*counts))
        self.values["utilisation"].setText(formats.percent(utilisation(plan)))
        self.values["earliness-tardiness"].setText(formats.number(plan.measures["earliness-tardiness"]))
        for part in (self.values, self._captions):
            part["earliness-tardiness"].setVisible("earliness-tardiness" in shop.objective.names)
        for name, value_label in self.values.items():
            ink = theme.colour("text" if name != "late-jobs" else "danger" if late else "good").name()
            style = f"font-size: {self.font().pointSizeF() * 1.5:.1f}pt; font-weight: 600; color: {ink}"
            if style != value_label.styleSheet():
                value_label.setStyleSheet(style)
        self.title.setText(title)
        ends = self.tr("Ends {0}").format(formats.moment(shop, max(plan.job_ends)))
        self._ends.setText(ends if shop.start else "")
