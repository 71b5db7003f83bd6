"""What a `.plan` file holds. Immutable, so that undo is a swap of one reference."""

from dataclasses import dataclass, field, replace
from typing import Any

from planner.schedule.result import Result
from planner.shop.tables import ShopData


@dataclass(frozen=True)
class Scenario:
    name: str = "Main plan"
    data: ShopData = field(default_factory=ShopData)
    results: tuple[Result, ...] = ()  # the latest of each method
    shown: Result | None = None  # the plan in the chart; it need not be among the results

    def is_outdated(self, result: Result) -> bool:
        """Whether the data has changed since the result was made."""
        return result.schedule.shop.data != self.data

    def with_result(self, result: Result, show: bool = True) -> "Scenario":
        others = tuple(other for other in self.results if other.method != result.method)
        return replace(self, results=(*others, result), shown=result if show else self.shown)


@dataclass(frozen=True)
class Project:
    name: str = "New shop"
    scenarios: tuple[Scenario, ...] = (Scenario(),)
    active: int = 0

    @property
    def scenario(self) -> Scenario:
        return self.scenarios[self.active]

    def with_scenario(self, scenario: Scenario) -> "Project":
        """The project with this in place of its active scenario."""
        return replace(self, scenarios=(*self.scenarios[: self.active], scenario, *self.scenarios[self.active + 1 :]))

    def changed(self, **fields: Any) -> "Project":
        """The project with fields of its active scenario replaced."""
        return self.with_scenario(replace(self.scenario, **fields))
