"""What makes one plan better than another."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from difflib import get_close_matches

from planner.shop.limits import MAX_NUMBER
from planner.shop.problems import Refusal


@dataclass(frozen=True)
class Measure:
    goal: str  # as an aim, in shop words
    title: str  # as a figure
    help: str


MEASURES = {
    "tardiness": Measure("Least total lateness", "Total lateness", "The time by which jobs are late, added up."),
    "weighted-tardiness": Measure("Deliver on time", "Weighted lateness", "Each job's lateness times its weight."),
    "late-jobs": Measure("Fewest late jobs", "Late jobs", "The number of jobs that end after they are due."),
    "max-tardiness": Measure("Nothing very late", "Worst lateness", "The lateness of the latest job."),
    "makespan": Measure("Finish soonest", "Plan length", "The time from the plan start until the last job ends."),
    "earliness-tardiness": Measure("Just in time", "Early and late", "Weighted earliness plus weighted lateness."),
    "flow-time": Measure("Shortest lead times", "Time in the shop", "The time from release to end, added up."),
    "setup-time": Measure("Fewest changeovers", "Setup time", "All setup time, added up."),
}

_TERM = re.compile(r"\s*(?:(\d+\.?\d*(?:e[-+]?\d+)?|\.\d+)\s*[*×]\s*)?([a-z][a-z _-]*?)\s*(\+|$)")


@dataclass(frozen=True)
class Objective:
    """Ranks, each a weighted sum of measures. A later rank only breaks ties."""

    ranks: tuple[tuple[tuple[float, str], ...], ...]

    @classmethod
    def parse(cls, text: str) -> "Objective":
        """Read `tardiness, makespan` or `0.5*makespan + 0.5*late-jobs`."""
        ranks = tuple(_parse_sum(part) for part in re.split("[,;]", text.lower()))
        if len(ranks) > len(MEASURES):
            raise Refusal(f"An objective has at most {len(MEASURES)} ranks.")
        return cls(ranks)

    def __str__(self) -> str:
        return ", ".join(" + ".join(n if w == 1 else f"{w:.12g}*{n}" for w, n in rank) for rank in self.ranks)

    @property
    def names(self) -> set[str]:
        return {name for rank in self.ranks for weight, name in rank if weight}

    def values(self, measures: Mapping[str, float]) -> tuple[float, ...]:
        # Rounded, so that float noise never beats a tie-break.
        return tuple(round(sum(weight * measures[name] for weight, name in rank), 9) for rank in self.ranks)


def _parse_sum(text: str) -> tuple[tuple[float, str], ...]:
    terms, position, more = [], 0, True
    while more:
        found = _TERM.match(text, position)
        if not found:
            raise Refusal(
                f"“{text.strip()}” is not an objective. Write, say, “tardiness, makespan” "
                "or “0.5*makespan + 0.5*late-jobs”."
            )
        weight, name = float(found[1] or 1), re.sub("[ _]+", "-", found[2])
        if name not in MEASURES:
            close = get_close_matches(name, MEASURES, 1)
            hint = f"Did you mean “{close[0]}”?" if close else f"Choose from {', '.join(MEASURES)}."
            raise Refusal(f"There is no objective “{name}”. {hint}")
        if weight > MAX_NUMBER:
            raise Refusal(f"The weight of “{name}” is too large.")
        terms.append((weight, name))
        position, more = found.end(), bool(found[3])
    return tuple(terms)
