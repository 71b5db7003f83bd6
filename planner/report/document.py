"""The chosen reports of a plan, laid out as pages."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import datetime

from PySide6.QtCore import QCoreApplication, QSizeF
from PySide6.QtGui import QPainter

from planner.report import formats
from planner.report.canvas import Canvas
from planner.report.chart import Chart
from planner.report.choice import Choice
from planner.report.lists import Lists, comparison_pages
from planner.report.page import FOOT, HEAD, Page, body_size, draw_page
from planner.schedule.listing import comparison_of, entries, plan_name
from planner.schedule.project import Project
from planner.shop.problems import Refusal

SMALLEST_PAPER = 360.0  # points each way, within the margins

translate = QCoreApplication.translate


@dataclass(frozen=True)
class Document:
    name: str
    source: str  # how and when it was made
    paper: QSizeF  # in points, within the margins
    pages: list[Page]

    def paint(self, painter: QPainter, index: int) -> None:
        """Draw a page with a painter whose unit is the point."""
        draw_page(Canvas(painter), self.paper, self.pages[index], self.name, self.source, index + 1, len(self.pages))


def lay_out(project: Project, choice: Choice, paper: QSizeF | None, stop: Callable[[], bool] | None = None) -> Document:
    """The pages of the plan that the project shows. Without `paper`, the chart alone, on one sheet of its own size."""
    scenario, result = project.scenario, project.scenario.shown
    if result is None:
        raise Refusal(translate("report", "There is no plan to print yet. Press Optimise first."))
    everything = entries(result.schedule)
    chosen = [entry for entry in everything if choice.takes(entry)]
    if paper is None:
        chart = Chart(result.schedule, chosen, choice)
        body = chart.natural_size()
        paper, pages = body + QSizeF(0, HEAD + FOOT), list(chart.pages(body, whole=True))
    elif min(paper.width(), paper.height()) < SMALLEST_PAPER:
        raise Refusal(translate("report", "This paper is too small to read. Choose larger paper or smaller margins."))
    else:
        lists = Lists(result.schedule, everything, chosen, choice)
        reports: dict[str, Callable[[QSizeF], Iterator[Page]]] = {
            "chart": lambda body: Chart(result.schedule, chosen, choice).pages(body),
            "schedule": lists.schedule,
            "dispatch": lists.dispatch,
            "travellers": lists.travellers,
            "late": lists.late,
            "comparison": lambda body: comparison_pages(comparison_of(scenario), body),
        }
        pages = [page for name in choice.reports if not (stop and stop()) for page in reports[name](body_size(paper))]
    source = [translate("report", "Made {0}").format(formats.date_time(datetime.now(), year=True)), result.title]
    if scenario.is_outdated(result):
        source.append(translate("report", "THE DATA HAS CHANGED SINCE THIS PLAN WAS MADE"))
    return Document(plan_name(project), " · ".join(source), paper, pages)
