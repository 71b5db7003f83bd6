"""What is wrong with the data, as data."""

from collections.abc import Iterable
from dataclasses import dataclass


@dataclass(frozen=True)
class Problem:
    cause: str
    place: str = ""  # for people: "Jobs, cell E4"
    table: str | None = None  # for the window to jump to: a table's name, and indexes into it
    row: int | None = None  # -1 is the headings
    column: int | None = None
    blocks: bool = True  # False for a note, which stops nothing

    def __str__(self) -> str:
        # A problem is one line, also where it quotes a cell of several.
        return " ".join(f"{self.place}: {self.cause}".splitlines()) if self.place else self.cause


class Refusal(Exception):
    """The input cannot be used. The message is meant for the user, one problem a line."""

    def __init__(self, problems: str | Iterable[Problem]) -> None:
        self.problems = (Problem(problems),) if isinstance(problems, str) else tuple(problems)
        super().__init__("\n".join(map(str, self.problems)))
