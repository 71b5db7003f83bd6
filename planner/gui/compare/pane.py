"""The Compare pane: its pages, its menu, the export and random shops."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QHBoxLayout, QTabWidget, QWidget

from planner.gui.compare.methods import MethodsPage
from planner.gui.compare.random_shop import RandomShopDialog
from planner.gui.compare.study import StudyPage
from planner.gui.compare.tradeoff import TradeOffPage
from planner.gui.compare.two_plans import TwoPlansPage
from planner.gui.messages import inform
from planner.gui.output import export_tables
from planner.gui.widgets import button
from planner.gui.workspace import Workspace
from planner.schedule.project import Project, Scenario
from planner.shop.generators import generate


class ComparePane(QTabWidget):
    project_made = Signal(object)  # a Project with a random shop, for the window to open
    wanted = Signal()  # bring this pane to the front

    def __init__(self, workspace: Workspace, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._workspace = workspace
        self.methods = MethodsPage(workspace)
        self.two_plans = TwoPlansPage(workspace, lambda: self.methods.results, self.compare)
        self.trade_off = TradeOffPage(workspace)
        self.study = StudyPage(workspace, self.methods.parameters)
        self.addTab(self.methods, self.tr("Methods"))
        self.addTab(self.two_plans, self.tr("Two plans"))
        self.addTab(self.trade_off, self.tr("Trade-off"))
        self.addTab(self.study, self.tr("Parameter study"))
        self.random_button = button(self.tr("Random shop…"), self.random_shop, "quiet")
        self.export_button = button(self.tr("Export to Excel…"), self.export, "quiet")
        self.export_button.setToolTip(self.tr("Save the comparison, the trade-off and the study in one workbook."))
        buttons = QHBoxLayout(corner := QWidget())
        buttons.setContentsMargins(0, 0, 6, 1)
        buttons.addWidget(self.random_button)
        buttons.addWidget(self.export_button)
        self.setCornerWidget(corner, Qt.Corner.TopRightCorner)

        self._actions: list[QAction | None] = []
        for text, slot in (
            (self.tr("&Compare all methods"), self.compare),
            (self.tr("T&wo plans, one above the other"), lambda: self._turn_to(self.two_plans)),
            (self.tr("&Trade-off"), lambda: self._turn_to(self.trade_off)),
            (self.tr("&Parameter study"), lambda: self._turn_to(self.study)),
            (self.tr("&Export comparisons to Excel…"), self.export),
            (self.tr("&Random shop…"), self.random_shop),
        ):
            action = QAction(text, self)
            action.triggered.connect(lambda _=False, slot=slot: slot())
            self._actions.append(action)
        self._actions.insert(4, None)

    def menu_actions(self) -> list[QAction | None]:
        return self._actions

    def compare(self) -> None:
        self._turn_to(self.methods)
        self.methods.run()

    def export(self) -> None:
        if sheets := self.methods.sheets() | self.trade_off.sheets() | self.study.sheets():
            export_tables(self._workspace, self, self.tr("Comparison"), sheets)
        else:
            inform(self, self.tr("There is nothing to export yet"), self.tr("Press Compare first."))

    def random_shop(self) -> None:
        dialog = RandomShopDialog(self)
        dialog.accepted.connect(lambda: self._generate(dialog))
        dialog.finished.connect(dialog.deleteLater)
        dialog.open()

    def _generate(self, dialog: RandomShopDialog) -> None:
        generator, values, seed = dialog.generator, dialog.form.values, dialog.seed.value()
        name = self.tr("Random shop of {0} jobs, seed {1}").format(int(values["jobs"]), seed)
        self._workspace.start(
            lambda _: Project(name, (Scenario(data=generate(generator.name, values, seed)),)), self.project_made.emit
        )

    def _turn_to(self, page: QWidget) -> None:
        self.setCurrentWidget(page)
        self.wanted.emit()
