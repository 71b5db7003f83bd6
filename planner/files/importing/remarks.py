"""Last looks at an imported list of orders, for what would read without a fault and still be wrong."""

import re
from collections import Counter, defaultdict

from planner.files.importing import vocabulary
from planner.files.importing.choices import quoted
from planner.files.words import fold, mentions, word_set
from planner.shop.problems import Problem
from planner.shop.tables import Cell, Table, name_key, split_names

_CLOSED = word_set(vocabulary.CLOSED_WORDS)
_STATUS = word_set("status, state, systemstatus, estado, état, statut, situação")
_ANY = word_set(
    "any, all, either, any machine, alle, beliebig, egal, cualquiera, todas, qualquer, toutes, semua, bebas"
)
_UNDECIDED = word_set("tbd, tba, n/a, none, ?")
_OR = re.compile(r"\s*(?:[/|\n]|\s(?:or|oder|o|ou|atau)\s)\s*", re.IGNORECASE)


def with_machine_lists(table: Table) -> tuple[Table, list[Problem]]:
    """Without a list of machines, "any" or "Press 1 or Press 2" would each become one more machine."""
    if "Machines" not in table.headings:
        return table, []
    at, place = table.headings.index("Machines"), table.place(None, None)
    texts = [text for text in dict.fromkeys(row[at] for row in table.rows) if isinstance(text, str)]
    names = {name_key(name): name for text in texts for name in split_names(text)}
    changed: dict[Cell, str | None] = {}
    for text in texts:
        parts = [part for part in _OR.split(text[:500]) if part]
        if fold(text) in _ANY or fold(text) in _UNDECIDED:
            changed[text] = None
        elif len(parts) > 1 and all(name_key(part) in names for part in parts):
            changed[text] = ", ".join(parts)
    causes = [f"“{old}” is read as {f'a choice of {new}' if new else 'any machine'}." for old, new in changed.items()][
        :5
    ]
    alike = defaultdict(list)
    for name in names.values():
        if name not in changed:
            alike[re.sub(r"(?<!\d)0+| ", "", fold(name))].append(name)
            if _OR.search(name[:500]) and len(causes) < 10:
                causes.append(f"“{name}” is read as one machine. To list several, put commas between them.")
    causes += [f"{quoted(same)} are read as different machines." for same in alike.values() if len(same) > 1][:5]
    cells = {(index, "Machines"): changed[row[at]] for index, row in enumerate(table.rows) if row[at] in changed}
    return table.with_cells(cells), [Problem(cause, place, blocks=False) for cause in causes]


def closed_orders(table: Table) -> list[Problem]:
    notes = []
    for index, heading in enumerate(table.headings):
        if mentions(heading, _STATUS):
            counts = Counter(row[index] for row in table.rows)
            closed = [text for text in counts if isinstance(text, str) and mentions(text, _CLOSED)]
            if closed:
                count = sum(counts[text] for text in closed)
                cause = (
                    f"{count:,} of the rows say {quoted(closed, 3)} under “{heading}”. They are planned like the rest."
                )
                notes.append(Problem(cause, table.place(None, None), blocks=False))
    return notes
