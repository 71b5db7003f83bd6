"""Shows which scenario is being edited, and switches to another."""

from dataclasses import replace

from PySide6.QtCore import QCoreApplication
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QWidget

from planner.gui.widgets import label
from planner.gui.workspace import Workspace


def switch_scenario(workspace: Workspace, index: int) -> None:
    project = workspace.project
    if index != project.active:
        text = QCoreApplication.translate("Scenarios", "Switch to {0}").format(project.scenarios[index].name)
        workspace.commit(text, replace(project, active=index))


class ScenarioPicker(QWidget):
    """For a toolbar. It takes no room while there is only one scenario."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self.box, self.plain, self.warning = (
            QComboBox(),
            label(self.tr("Scenario")),
            label(self.tr("What if"), "banner"),
        )
        self.box.setAccessibleName(self.tr("Scenario"))
        self.box.setToolTip(self.tr("The tables, the chart and Optimise all work on this scenario."))
        self.box.setMinimumContentsLength(18)
        self.box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        row = QHBoxLayout(self)
        row.setContentsMargins(4, 0, 4, 0)
        for widget in (self.plain, self.warning, self.box):
            row.addWidget(widget)
        self.box.activated.connect(lambda index: switch_scenario(workspace, index))
        workspace.results_changed.connect(self._follow)
        self._follow()

    def _follow(self) -> None:
        project = self._workspace.project
        names = [scenario.name for scenario in project.scenarios]
        if names != [self.box.itemText(index) for index in range(self.box.count())]:
            self.box.clear()
            self.box.addItems(names)
        self.box.setCurrentIndex(project.active)
        self.box.setVisible(len(names) > 1)
        self.plain.setVisible(len(names) > 1 and project.active == 0)
        self.warning.setVisible(project.active > 0)
