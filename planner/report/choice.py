"""What to print."""

from dataclasses import dataclass

from planner.schedule.colours import ColourBy
from planner.schedule.listing import Entry, RowsBy, lane_of
from planner.shop.calendar import NEVER, Span

REPORTS = ("chart", "schedule", "dispatch", "travellers", "late", "comparison")
WHOLE_PLAN: Span = (-NEVER, NEVER)


@dataclass(frozen=True)
class Choice:
    reports: tuple[str, ...] = ("chart", "schedule")
    rows: RowsBy = "machine"
    only: frozenset[str] | None = None  # the names of the rows; None for all
    period: Span = WHOLE_PLAN
    page_span: int | None = None  # seconds across a page of the chart; None for as many as stay readable
    colour_by: ColourBy = "job"

    def takes_row(self, name: str) -> bool:
        return self.only is None or name in self.only

    def takes(self, entry: Entry) -> bool:
        """Whether the step is on a chosen row and touches the period."""
        return entry.touches(self.period) and self.takes_row(lane_of(entry, self.rows))
