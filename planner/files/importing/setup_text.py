"""One machine's problem as Oladokun's program takes it: a setup matrix, then a row of times and one of due dates."""

import re
from contextlib import suppress

from planner.files.cells import Style, cell_text, convert_cell
from planner.files.durations import UNIT_WORDS
from planner.files.grid import Grid
from planner.files.importing.headings import matches
from planner.files.numbers import Unreadable, parse_number
from planner.files.words import fold
from planner.shop.columns import ALL_MACHINES, CURRENT_PLAN, JOBS, MACHINES, SETUPS, Column, Kind
from planner.shop.limits import MAX_MACHINES
from planner.shop.problems import Problem, Refusal
from planner.shop.tables import Cell, Origin, ShopData, Table

OBJECTIVE = "0.5*makespan + 0.5*late-jobs"
_AMOUNT = Column("Time", Kind.DURATION, "")
_Line = tuple[int, list[str]]


def read_setup_text(grid: Grid) -> ShopData | None:
    """None where the sheet is not of this form."""
    if not 3 < len(grid.rows) < MAX_MACHINES:
        return None
    lines = [(number, _tokens(row, grid)) for number, row in grid.rows.items()]
    ends = {_label(tokens): (number, _numbers(tokens)) for number, tokens in lines[-2:]}
    if set(ends) == {"Time", "Due"} and len(ends["Time"][1]) > 1:
        times, dues = ends["Time"], ends["Due"]
    else:
        times, dues = lines[-2:]
        is_bare = all(_is_number(token) or _is_struck(token) for _, tokens in lines[-3:] for token in tokens)
        body = [tokens for _, tokens in lines if len(tokens) > 1 and (_is_number(tokens[1]) or _is_struck(tokens[1]))]
        has_headings = any(len(tokens) == len(times[1]) and not _numbers(tokens) for _, tokens in lines)
        if not is_bare or has_headings or len(body) - len(times[1]) not in (2, 3) or len(times[1]) < 2:
            return None
    count = len(times[1])
    if len(dues[1]) != count:
        raise _refusal(grid, dues[0], f"There are {count} processing times but {len(dues[1])} due dates.")
    if len(lines) < count + 2:
        raise _refusal(grid, times[0], f"There are {count} processing times, but fewer rows of setups above them.")
    matrix, above = lines[-2 - count : -2], lines[: -2 - count]
    names, rows = _matrix(grid, matrix, above[-1][1] if above else [])
    words = fold(" ".join(token for _, tokens in (*above, *lines[-2:]) for token in tokens)).split()
    unit = next((UNIT_WORDS[word] for word in words if len(word) > 2 and UNIT_WORDS.get(word, "days") != "days"), None)
    jobs = tuple(zip(names, map(_amount, times[1]), map(_amount, dues[1]), strict=True))
    origin = Origin(grid.name, matrix[0][0] - 1, tuple(number for number, _ in matrix), (None,) * (count + 1))
    data = ShopData(
        (
            Table(JOBS.name, ("Job", "Time", "Due"), jobs),
            Table(MACHINES.name, ("Machine",), (("Machine",),)),
            Table(SETUPS, (ALL_MACHINES, *names), rows, origin=origin),
            Table(CURRENT_PLAN.name, ("Job", "Machine"), tuple((name, "Machine") for name in names)),
        )
    )
    return data.with_setting("Time unit", unit or "hours").with_setting("Objective", OBJECTIVE)


def _matrix(grid: Grid, lines: list[_Line], heading: list[str]) -> tuple[list[str], tuple[tuple[Cell, ...], ...]]:
    count, firsts = len(lines), [tokens[0] for _, tokens in lines]
    counted = [str(number) for number in range(1, count + 1)]
    longer = sum(len(tokens) > count for _, tokens in lines) > count / 2
    labelled = longer or firsts in (counted, heading[-count:])
    names = firsts if labelled else heading[-count:] if len(heading) - count in (0, 1) else counted
    if (
        labelled
        and len(heading) - count in (0, 1)
        and set(heading[-count:]) == set(names)
        and heading[-count:] != names
    ):
        raise _refusal(grid, lines[0][0], "The rows list the jobs in another order than the columns.")
    blank_diagonal = all(len(tokens) - labelled == count - 1 for _, tokens in lines)
    rows = []
    for index, (number, tokens) in enumerate(lines):
        cells = tokens[labelled:]
        if blank_diagonal:
            cells.insert(index, "-")
        if len(cells) != count:
            raise _refusal(grid, number, f"This row has {len(cells)} setup times, but there are {count} jobs.")
        rows.append((names[index], *(None if i == index else _amount(cell) for i, cell in enumerate(cells))))
    return names, tuple(rows)


def _tokens(row: list[Cell], grid: Grid) -> list[str]:
    texts = [cell_text(cell) for cell in row if cell is not None]
    return " ".join(texts).split() if len(texts) == 1 or grid.separator in (" ", "  ") else texts


def _label(tokens: list[str]) -> str | None:
    words = " ".join(tokens[: len(tokens) - len(_numbers(tokens))])
    found = matches(words, JOBS.name)
    return found[0].meaning if found else None


def _numbers(tokens: list[str]) -> list[str]:
    return next((tokens[index:] for index, token in enumerate(tokens) if _is_number(token)), [])


def _is_number(token: str) -> bool:
    with suppress(Unreadable):
        return len(token) < 30 and parse_number(token, ".") is not None
    return False


def _is_struck(token: str) -> bool:
    return bool(re.fullmatch(r"[-–—=xX*∞M]+|inf", token))


def _amount(token: str) -> Cell:
    return convert_cell(token, _AMOUNT, Style())


def _refusal(grid: Grid, number: int, cause: str) -> Refusal:
    return Refusal([Problem(cause, f"{grid.name}, row {number}")])
