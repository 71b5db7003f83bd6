"""Deciding the decimal mark, and the order of day and month, for each column."""

import re
from collections import Counter
from dataclasses import dataclass, field
from typing import Literal

from planner.files.cells import Style
from planner.files.dates import Order, order_evidence
from planner.files.importing.choices import MATRICES, SETUP_MATRIX, SheetChoice
from planner.files.numbers import decimal_evidence
from planner.shop.columns import SETTINGS, Kind
from planner.shop.problems import Problem
from planner.shop.tables import Cell, column_letters

Topic = Literal["dates", "decimal"]
_NUMERIC = (Kind.NUMBER, Kind.DURATION, Kind.MOMENT, Kind.DONE)


@dataclass(frozen=True)
class Open:
    """A column whose values can be read in two ways."""

    sheet: int
    column: int
    topic: Topic
    example: str
    answer: str | None  # from the user, or from the rest of the file
    problem: Problem


@dataclass
class _Evidence:
    votes: Counter[str] = field(default_factory=Counter)
    example: tuple[str, str] | None = None  # a value that could be either, and its cell
    unsure: list[str] = field(default_factory=list)  # all such values
    whole: list[str] = field(default_factory=list)  # values without a mark

    @property
    def verdicts(self) -> list[str]:
        return [vote for vote, _ in self.votes.most_common() if vote not in ("either", "dotted")]


class Styles:
    """A column's own values count first, then the user's word, then the file's other columns."""

    def __init__(self, choices: list[SheetChoice], dates: Order | None) -> None:
        self._choices, self._dates = choices, dates
        self.open: list[Open] = []
        self.notes: list[Problem] = []
        self._answers: dict[tuple[int, int, Topic], str | None] = {}
        for topic in ("dates", "decimal"):
            self._decide(topic)

    def of(self, sheet: int, column: int) -> Style:
        return Style(*(self._answers.get((sheet, column, topic)) for topic in ("decimal", "dates")))  # type: ignore[arg-type]

    def _decide(self, topic: Topic) -> None:
        found = {
            (sheet, column): _gather(choice, column, topic)
            for sheet, choice in enumerate(self._choices)
            for column in range(len(choice.columns))
            if _concerns(choice, column, topic)
        }
        elsewhere = {verdict for evidence in found.values() for verdict in evidence.verdicts}
        for (sheet, column), evidence in found.items():
            choice, verdicts = self._choices[sheet], evidence.verdicts
            answer: str | None = verdicts[0] if verdicts else None
            if evidence.example and len(verdicts) != 1:
                answer = (self._dates if topic == "dates" else None) or getattr(choice.columns[column], topic)
                if answer is None and not verdicts and (answer := _inferred(choice, column, evidence, elsewhere)):
                    text, place = evidence.example
                    if answer != "." or "," in text:
                        self.notes.append(Problem(f"“{text}” is read {_READINGS[answer]}.", place, blocks=False))
                problem = Problem(_question(topic, evidence.example[0]), evidence.example[1])
                self.open.append(Open(sheet, column, topic, evidence.example[0], answer, problem))
            self._answers[sheet, column, topic] = answer


_READINGS = {
    "dmy": "with the day first",
    "mdy": "with the month first",
    ".": "with a point as the decimal mark",
    ",": "with a comma as the decimal mark",
}


def _concerns(choice: SheetChoice, column: int, topic: Topic) -> bool:
    if choice.role in MATRICES:
        return choice.role == SETUP_MATRIX and topic == "decimal"
    definition = choice.definition(column)
    if definition is None:
        return False
    if choice.role == SETTINGS.name:
        return definition.name == "Value"
    return definition.kind is Kind.MOMENT if topic == "dates" else definition.kind in _NUMERIC


def _gather(choice: SheetChoice, column: int, topic: Topic) -> _Evidence:
    block, evidence, seen = choice.block, _Evidence(), set[Cell]()
    for index in range(1, len(block.places)) if choice.role in MATRICES else (column,):
        for number, row in zip(block.numbers, block.rows, strict=True):
            text = row[index]
            if not isinstance(text, str) or text in seen or len(text) > 80 or "*" in text:
                continue
            seen.add(text)
            vote = order_evidence(text) if topic == "dates" else decimal_evidence(text)
            if vote:
                evidence.votes[vote] += 1
            if vote in (None, "either"):
                (evidence.unsure if vote else evidence.whole).append(text)
            if vote in ("either", "dotted") and not evidence.example:
                evidence.example = text, f"{choice.name}, cell {column_letters(block.places[index])}{number}"
    return evidence


def _inferred(choice: SheetChoice, column: int, evidence: _Evidence, elsewhere: set[str]) -> str | None:
    if len(elsewhere) == 1:
        return next(iter(elsewhere))
    if mark := _beside_thousands(evidence):
        return mark
    if elsewhere or evidence.example is None:
        return None
    if set(evidence.votes) == {"dotted"}:
        return "dmy"
    # Where commas part the columns, a point is decimal; but 1.250 pieces is more likely 1250.
    is_count = choice.columns[column].meaning in ("Quantity", "Batch size", "Send ahead", "Done", "Rate")
    is_number = order_evidence(evidence.example[0]) is None
    return (
        "."
        if is_number and choice.block.grid.separator == "," and "," not in evidence.example[0] and not is_count
        else None
    )


def _beside_thousands(evidence: _Evidence) -> str | None:
    """The decimal mark in a column such as 765, 4,020 and 1,380: three decimals would also stand behind 765."""
    marks = {found[1] for text in evidence.unsure if (found := re.match(r"\d+([.,])\d\d0\b", text))}
    if len(marks) == 1 and any(re.match(r"[1-9]\d\d\b", text) for text in evidence.whole):
        return "." if marks == {","} else ","
    return None


def _question(topic: Topic, example: str) -> str:
    if topic == "dates":
        return (
            f"In dates such as “{example}”, day and month cannot be told apart. "
            "Add --dates dmy or --dates mdy, or open the file once in the window."
        )
    return (
        f"In numbers such as “{example}”, the decimal mark cannot be told from a thousands mark. "
        "Open the file once in the window and choose; the answer is remembered."
    )
