"""The open shop: the list of pages, the bar with Optimise, the page itself and the problems."""

from collections import Counter

from PySide6.QtGui import QAction, QResizeEvent
from PySide6.QtWidgets import QComboBox, QFrame, QHBoxLayout, QStackedWidget, QToolButton, QVBoxLayout, QWidget

from planner.gui import messages
from planner.gui.compare.pane import ComparePane
from planner.gui.frame.pages import OTHER_SHEETS, Page, data_pages, page_of
from planner.gui.frame.plan_page import PlanPage
from planner.gui.frame.problems import ProblemList
from planner.gui.frame.sidebar import Sidebar
from planner.gui.insight.changes import ChangesPane
from planner.gui.insight.load import LoadPane
from planner.gui.insight.scenario_picker import ScenarioPicker
from planner.gui.insight.scenarios import ScenariosPane
from planner.gui.optimise.bar import OptimiseBar
from planner.gui.optimise.first_plan import FirstPlan
from planner.gui.optimise.runner import Runner
from planner.gui.tables.pane import TablePane
from planner.gui.tables.tabs import TableTabs, other_sheets
from planner.gui.widgets import ElidedLabel, button, label, padded, scrolling
from planner.gui.workspace import Workspace
from planner.shop.columns import JOBS, SETTINGS, SETUPS
from planner.shop.problems import Problem

CHART, COMPARE = "Chart", "Compare"


class Workbench(QWidget):
    def __init__(self, workspace: Workspace, parent: QWidget) -> None:
        super().__init__(parent)
        self._workspace = workspace
        workspace.optimise_wanted.connect(self.finish_typing)  # before the runner hears of it
        self.runner, self._first_plan = Runner(workspace, self), FirstPlan(workspace, self)
        self.sidebar, self.bar = Sidebar(), OptimiseBar(workspace, self.runner)
        self._title = ElidedLabel(look="heading")
        self.plan_page, self.compare = PlanPage(workspace, self.runner), ComparePane(workspace)
        self.problems = ProblemList(workspace, self)
        self._stack, self._made = QStackedWidget(), dict[str, QWidget]()
        plan_pages = [
            Page(CHART, self.tr("Chart"), lambda _: self.plan_page),
            Page("Changes", self.tr("What changed"), ChangesPane),
            Page("Load", self.tr("Load"), LoadPane),
            Page(COMPARE, self.tr("Compare"), lambda _: self.compare),
            Page("Scenarios", self.tr("Scenarios"), ScenariosPane),
        ]
        self._plan_keys = [page.key for page in plan_pages]
        self.pages: dict[str, Page] = {}
        for heading, pages in {self.tr("Plan"): plan_pages, **data_pages()}.items():
            self.sidebar.add_heading(heading)
            for page in pages:
                self.sidebar.add_page(page.key, page.title)
                self.pages[page.key] = page
        self.picker = QComboBox(maxVisibleItems=25)  # the list of pages, folded up for a narrow window
        self.picker.setAccessibleName(self.sidebar.accessibleName())
        self.picker.setModel(self.sidebar.model())
        self.picker.activated.connect(self.sidebar.setCurrentRow)
        self.sidebar.currentRowChanged.connect(self.picker.setCurrentIndex)
        self._lay_out()
        self._page(COMPARE)  # its dialogs need it to be in the window

        self.sidebar.chosen.connect(self._turn_to)
        self.sidebar.itemClicked.connect(self._focus_page)
        self.sidebar.itemActivated.connect(self._focus_page)
        self.problems.chosen.connect(self._go_to_problem)
        self.runner.blocked.connect(self._explain_block)
        self.runner.refused.connect(lambda refusal: messages.show_refusal(self, self.tr("No plan was made"), refusal))
        workspace.data_changed.connect(self._count)
        workspace.checked.connect(self._count)
        self.compare.wanted.connect(lambda: self.show_page(COMPARE))
        workspace.chart_wanted.connect(lambda: self.show_page(CHART))
        workspace.cell_wanted.connect(self.show_cell)

    @property
    def table(self) -> TablePane | None:
        """The table on show."""
        return next((pane for pane in self.findChildren(TablePane) if pane.isVisible()), None)

    def show_page(self, key: str) -> QWidget:
        self.sidebar.setCurrentItem(self.sidebar.entries[key])
        self._focus_page()
        return self._made[key]

    def turn_pages(self, by: int) -> None:
        keys = [key for key, entry in self.sidebar.entries.items() if not entry.isHidden()]
        now = next(at for at, key in enumerate(keys) if self.sidebar.entries[key] is self.sidebar.currentItem())
        self.show_page(keys[(now + by) % len(keys)])

    def show_cell(self, table: str, row: int | None, column: int | None) -> None:
        page = self.show_page(page_of(table))
        pane = page.show_table(table) if isinstance(page, TableTabs) else self.table
        if pane:
            pane.show_cell(row, column)

    def parts(self) -> list[QWidget]:
        """The parts of the window that the keyboard goes round."""
        inner = (
            [self.plan_page.chart, self.plan_page.drawer]
            if self.plan_page.isVisible()
            else [self._stack.currentWidget()]
        )
        return [self.sidebar, self.picker, self.bar, *inner, self.problems]

    def finish_typing(self) -> None:
        if table := self.table:
            table.view.finish_typing()

    def notice(self, text: str) -> None:
        self.notice_text.setText(text)
        self._notice.setVisible(bool(text))

    def add_tool(self, action: QAction, text: str) -> None:
        tool = QToolButton()
        action.setIconText(text)
        tool.setDefaultAction(action)
        self._tools.addWidget(tool)

    def resizeEvent(self, event: QResizeEvent) -> None:
        """A narrow window does without what the menus and Settings also offer."""
        letters = self.width() / self.fontMetrics().averageCharWidth()
        self._tool_bar.setVisible(letters > 170)
        self.bar.goals.show_tie_break(letters > 135)
        for part in (self.sidebar, self._title):
            part.setVisible(letters > 135)
        self.picker.setVisible(letters <= 135)

    def _lay_out(self) -> None:
        top = QHBoxLayout()
        top.setContentsMargins(12, 8, 12, 3)
        top.addWidget(self.picker)
        top.addWidget(self._title)
        top.addStretch()
        top.addWidget(ScenarioPicker(self._workspace))
        top.addWidget(self.bar)
        self._tool_bar = QWidget()
        self._tools = QHBoxLayout(self._tool_bar)
        self._tools.setContentsMargins(8, 0, 0, 0)
        top.addWidget(self._tool_bar)
        self._notice, self.notice_text = QFrame(), label(wrap=True)
        rule = QFrame()
        rule.setObjectName("rule")
        self._notice.setObjectName("notice")
        row = QHBoxLayout(self._notice)
        row.setContentsMargins(12, 3, 6, 3)
        row.addWidget(self.notice_text, 1)
        row.addWidget(button(self.tr("OK"), self._notice.hide, "quiet"))
        column = QVBoxLayout()
        column.addLayout(top)
        for part in (self.bar.progress, rule, self._notice, self._stack, self.problems):
            column.addWidget(part, part is self._stack)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        top.setSpacing(6)
        layout.addWidget(self.sidebar)
        layout.addLayout(column, 1)
        self.setMinimumSize(640, 280)

    def _page(self, key: str) -> QWidget:
        """The page in its frame, as the stack holds it."""
        if key not in self._made:
            page = self._made[key] = self.pages[key].make(self._workspace)
            self._stack.addWidget(
                page if key == CHART else scrolling(page) if key in self._plan_keys else padded(page, 12, 8)
            )
        frames = filter(None, map(self._stack.widget, range(self._stack.count())))
        return next(frame for frame in frames if frame.isAncestorOf(self._made[key]))

    def _turn_to(self, key: str) -> None:
        self._stack.setCurrentWidget(self._page(key))
        self._title.setText(self.pages[key].title)

    def _focus_page(self) -> None:
        if page := self._stack.currentWidget():
            page.setFocus()

    def start_afresh(self) -> None:
        self.notice("")
        self.problems.start_afresh()
        self._count()
        self.show_page(CHART if self._workspace.data.table(JOBS.name).rows else JOBS.name)

    def _count(self) -> None:
        workspace = self._workspace
        tables = (table for table in workspace.data.tables if table.name != SETTINGS.name)
        rows = Counter[str]()
        for table in tables:
            is_group = page_of(table.name) in (SETUPS, OTHER_SHEETS)
            rows[page_of(table.name)] += bool(table.rows) if is_group else len(table.rows)
        wrong = Counter(page_of(p.table) for p in self.problems.problems if p.blocks and p.table)
        for key in self.pages:
            self.sidebar.set_counts(key, rows[key], wrong[key])
        others = self.sidebar.entries[OTHER_SHEETS]
        if others.isHidden() == bool(other_sheets(workspace.data)):  # even an idle call repaints the whole list
            others.setHidden(not others.isHidden())

    def _go_to_problem(self, problem: Problem) -> None:
        if problem.table:
            self.show_cell(problem.table, problem.row, problem.column)

    def _explain_block(self) -> None:
        if self.problems.problems:
            self.problems.table.setCurrentIndex(self.problems.table.rootIndex())
            self.problems.go_to_next()
            self._workspace.said.emit(self.tr("Put the listed problems right first. Then press Optimise again."))
        else:
            self.show_page(JOBS.name)
            self._workspace.said.emit(self.tr("Enter some jobs first, each with a name and a time."))
