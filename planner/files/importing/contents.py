"""What a column's values look like, whatever its heading says."""

import re
from datetime import datetime, time

from planner.files.cells import Style, cell_text, convert_cell
from planner.files.durations import is_rate
from planner.files.importing.headings import MEANINGS, TIMES
from planner.files.importing.layout import Block
from planner.shop.columns import JOBS, Column
from planner.shop.tables import BadCell


def counts_rows(block: Block, index: int, at_least: int = 0) -> bool:
    names = [cell_text(cell) for cell in block.sample(index)]
    return len(names) >= at_least and names == [str(number + 1) for number in range(len(names))]


def go_together(block: Block, first: int, second: int) -> bool:
    pairs = {(row[first], row[second]) for row in block.rows}
    return len(pairs) == len({a for a, _ in pairs}) == len({b for _, b in pairs})


def readable_share(block: Block, index: int, column: Column) -> float | None:
    """The share of a column's values that fit the meaning; None if it is empty."""
    sample = block.sample(index)[:40]
    if column.name in TIMES and holds_rates(block, index):
        return 1
    styles = (Style(".", "dmy"), Style(",", "mdy"))
    good = sum(any(not isinstance(convert_cell(cell, column, s), BadCell) for s in styles) for cell in sample)
    return good / len(sample) if sample else None


def holds_rates(block: Block, index: int) -> bool:
    sample = block.sample(index)[:20]
    return bool(sample) and all(isinstance(cell, str) and is_rate(cell) for cell in sample)


def holds_numbers(block: Block, index: int) -> bool:
    return all(re.fullmatch(r"[\d.]+", cell_text(cell)) for cell in block.sample(index))


def holds_clocks(block: Block, index: int) -> bool:
    return all(isinstance(c, time) or ":" in cell_text(c)[:3] for c in block.sample(index)[:5])


def holds_dates(block: Block, index: int) -> bool:
    column, sample = MEANINGS[JOBS.name]["Due"], block.sample(index)[:20]
    dates = sum(isinstance(convert_cell(cell, column, Style(".", "dmy")), datetime) for cell in sample)
    dates += sum(isinstance(convert_cell(cell, column, Style(".", "mdy")), datetime) for cell in sample)
    return dates > len(sample) * 0.7
