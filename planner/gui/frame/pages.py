"""The pages for the shop's data. Each is made when it is first shown."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QCoreApplication
from PySide6.QtWidgets import QSplitter, QWidget

from planner.gui.calendars.week import WeekEditor
from planner.gui.tables.grids import Grid, SettingsGrid
from planner.gui.tables.matrices import SkillsMatrix
from planner.gui.tables.model import MakeGrid
from planner.gui.tables.pane import TablePane
from planner.gui.tables.tabs import OperationsPage, OtherSheetsPage, SetupsPage
from planner.gui.widgets import scrolling
from planner.gui.workspace import Workspace
from planner.shop.columns import SETUPS, SHEETS, SKILLS

OTHER_SHEETS = "Other sheets"
translate = QCoreApplication.translate


class Page(NamedTuple):
    key: str  # for a table's page, the table's name
    title: str
    make: Callable[[Workspace], QWidget]


def page_of(table: str) -> str:
    return SETUPS if table.startswith(SETUPS) else table if table in (*SHEETS, SKILLS) else OTHER_SHEETS


def data_pages() -> dict[str, list[Page]]:
    """By the heading that they stand under."""

    def table(name: str, title: str, hint: str, make: MakeGrid = Grid) -> Page:
        return Page(name, title, partial(TablePane, name=name, make=make, hint=hint))

    return {
        translate("Pages", "Work"): [
            table(
                "Jobs",
                translate("Pages", "Jobs"),
                translate("Pages", "One row for each order. Type a name and a time, or paste rows from Excel."),
            ),
            Page("Operations", translate("Pages", "Operations"), OperationsPage),
            table(
                "Current plan",
                translate("Pages", "Current plan"),
                translate("Pages", "The plan that the shop follows today, to compare against. Pinned rows stay put."),
            ),
            table(
                "Progress",
                translate("Pages", "Progress"),
                translate("Pages", "Steps that have started or finished. Right-click a bar or a job to record one."),
            ),
        ],
        translate("Pages", "Shop"): [
            table(
                "Machines",
                translate("Pages", "Machines"),
                translate("Pages", "One row for each machine. While this is empty, they are those that the jobs name."),
            ),
            Page(SETUPS, translate("Pages", "Setups"), SetupsPage),
            table(
                "Workers",
                translate("Pages", "Workers"),
                translate("Pages", "List workers if they limit the plan. Then tick what each can run, under Skills."),
            ),
            table(
                SKILLS,
                translate("Pages", "Skills"),
                translate("Pages", "Who can run which machine. Click a cell, or press Space, to tick it."),
                SkillsMatrix,
            ),
            table(
                "Tools",
                translate("Pages", "Tools"),
                translate("Pages", "Moulds, dies and fixtures. There is one of each, unless you list more here."),
            ),
            Page("Shifts", translate("Pages", "Shifts"), _shifts),
            table(
                "Downtime",
                translate("Pages", "Downtime"),
                translate("Pages", "Holidays, leave, services and breakdowns. Leave Who blank for the whole shop."),
            ),
            table(
                "Overtime",
                translate("Pages", "Overtime"),
                translate("Pages", "Extra hours outside the shifts, each with date and time. Leave Who blank for all."),
            ),
            table(
                "Settings",
                translate("Pages", "Settings"),
                translate("Pages", "What holds for the whole shop. A grey value is the default."),
                SettingsGrid,
            ),
            Page(OTHER_SHEETS, translate("Pages", "Other sheets"), OtherSheetsPage),
        ],
    }


def _shifts(workspace: Workspace) -> QWidget:
    page, table = QSplitter(childrenCollapsible=False), TablePane(workspace, "Shifts")
    page.addWidget(scrolling(WeekEditor(workspace)))
    page.addWidget(table)
    page.setSizes([700, 450])
    page.setFocusProxy(table)
    return page
