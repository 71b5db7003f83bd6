"""What a heading may mean, and what it says about units."""

import re
from collections import defaultdict
from dataclasses import dataclass
from difflib import get_close_matches
from functools import cache, lru_cache

from planner.files.dates import Order
from planner.files.durations import PIECE_WORDS, UNIT_WORDS
from planner.files.importing import vocabulary
from planner.files.importing.vocabulary import DUE_TIME, PER_PIECE, RATE, RELEASE_TIME, TIME_UNIT
from planner.files.words import fold, lookup, mentions, plain, word_set
from planner.shop.columns import JOBS, OPERATIONS, SETUP_LIST, SHEETS, Column, Kind

OWN, SURE, USUAL, VAGUE = 0, 2, 4, 6  # ranks; one more where words had to be left out to get a match
KEPT = " (as is)"  # ends the heading of a column that is only carried along, but could pass for a known one
TIMES = ("Time", "Time per batch", PER_PIECE, RATE)
STEP_ONLY = ("Worker", "Wait after", "Send ahead")

_TIME_COLUMNS = (
    Column(PER_PIECE, Kind.DURATION, "Run time for one piece."),
    Column(RATE, Kind.NUMBER, "Pieces made in one hour, minute or second."),
    Column(TIME_UNIT, Kind.TEXT, "Says for each row whether its times are hours, minutes or seconds."),
)
_ORDER_COLUMNS = (
    *(column for column in OPERATIONS.columns if JOBS.column(column.name) is None),
    *_TIME_COLUMNS,
    Column(DUE_TIME, Kind.CLOCK, "The time of day that goes with the due date."),
    Column(RELEASE_TIME, Kind.CLOCK, "The time of day that goes with the release date."),
)
_EXTRA = {JOBS.name: _ORDER_COLUMNS, OPERATIONS.name: _TIME_COLUMNS}
# By role, which is the name of the sheet that a table stands for: what its columns may mean.
MEANINGS = {
    sheet.name: {column.name: column for column in (*sheet.columns, *_EXTRA.get(sheet.name, ()))}
    for sheet in (*SHEETS.values(), SETUP_LIST)
}

_LINKING, _NUMBERING, _PLANNED, _RATES = map(
    word_set, (vocabulary.LINKING_WORDS, vocabulary.NUMBER_WORDS, vocabulary.PLAN_WORDS, vocabulary.RATE_WORDS)
)
_AMOUNTS, _IN_FULL = word_set(vocabulary.AMOUNT_WORDS), lookup(vocabulary.ABBREVIATIONS)
_TIME_WORDS = vocabulary.TIME_WORDS.split(", ")
_COMPONENTS, _OWNERS = word_set(vocabulary.COMPONENT_WORDS), word_set(vocabulary.OWNER_WORDS)
_MACHINE_NAMES = word_set(", ".join((*vocabulary.COLUMNS["Machines"], vocabulary.MACHINE_KINDS)))
_NOT_THE_RUN = word_set(", ".join((*vocabulary.COLUMNS["Setup"][:2], vocabulary.PAST_WORDS, vocabulary.OTHER_TIMES)))
_OWNED = ("Due", "Time", "Setup", "Machines")
_SYNONYMS = lookup(vocabulary.SYNONYMS)
_SYNONYM = re.compile(rf"({'|'.join(_SYNONYMS)})\b")
_PLAN_PREFIX = re.compile(rf"\b({'|'.join(sorted(word_set(vocabulary.PLAN_PREFIXES)))})(?=[a-z]{{4}})")
_DECORATION = re.compile(r"^(?:(?:sum of|summe von|suma de|soma de|somme de) |[a-z]{4,}\.(?=[a-z]))")
_PER = re.compile(r"(.*?)(?:/|\b(?:per|pro|por|par|je|an|x)\b)\s*([a-z]+)(?:\W+(?:in )?([a-z]+))?\W*")
_DATE_PATTERN = re.compile(r"\b(?:(dd|tt|jj)\W?mm|mm\W?(?:dd|tt))\W?(?:y{2,4}|j{2,4}|a{2,4})\b|\byyyy\W?mm\W?dd\b")
_CLOCK_PATTERN = re.compile(r"\[?\bh+\]?:mm(:ss)?\b|\b(mm:ss)\b")
_SUB_TABLES = {"workorders", "workorderids", "operations", "arbeitsauftrage", "ordenestrabajo", "ordrestravail"}


@dataclass(frozen=True)
class Match:
    meaning: str
    rank: int
    unit: str | None = None


@lru_cache(maxsize=20_000)
def matches(heading: str, role: str) -> tuple[Match, ...]:
    """All that a heading could mean on a sheet of this role, the likeliest first."""
    if len(heading) > 100 or heading.endswith(KEPT):
        return ()
    text = plain(re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", heading)).replace(
        "(s)", " s" if "Machine" not in heading else ""
    )
    clock = _CLOCK_PATTERN.search(text)
    text = _CLOCK_PATTERN.sub(" minutes" if clock and clock[2] else "", _DATE_PATTERN.sub("", text))
    parent, slash, child = text.partition("/")
    if not slash and text.endswith(")"):
        child, _, parent = text.rpartition("(")
    if child and fold(parent) in _COMPONENTS:
        return ()
    # Odoo's "Work Orders/Expected Duration" and ERPNext's "Workstation (Operations)"
    if child and _key(fold(parent).split()) in _SUB_TABLES:
        found = [match for match in _matches(child, role) if match.meaning not in ("Job", "Item", "Due", "Quantity")]
    else:
        found = _direct_matches(text, role) or _reworded_matches(text, role) or _paired_matches(text, role)
    return tuple(sorted((match for match in found if match.meaning in MEANINGS[role]), key=lambda match: match.rank))


def is_heading(text: str) -> bool:
    return bool(matches(text.strip(), JOBS.name))


def near_miss(heading: str, role: str) -> Match | None:
    """What a misspelt heading was probably meant to be."""
    words, unit = _without_unit(fold(heading).split())
    key, index = _key(words), _index(role)
    close = get_close_matches(key, index, 1, 0.82) if 4 < len(key) < 40 and not heading.endswith(KEPT) else None
    if not close or close[0] == key or close[0][0] != key[0] or abs(len(close[0]) - len(key)) > 1:
        return None
    meant = index[close[0]][0]
    return Match(meant.meaning, VAGUE, unit) if meant.rank < VAGUE else None


def run_time_unit(heading: str) -> str | None:
    """The unit of an unknown heading such as "Hours to run", if nothing in it speaks of another kind of time."""
    words, unit = _without_unit(fold(heading).split())
    if unit == "days" or re.search(r"[/\d%]", heading) or mentions(heading, _NOT_THE_RUN | PIECE_WORDS):
        return None
    is_vague = not {"m", "s"}.isdisjoint(fold(heading).split())  # metres, or a plural
    return None if is_vague or len(words) > 4 else unit


def looks_like_a_machine(name: str) -> bool:
    return name[-1:].isdigit() and mentions(name, _MACHINE_NAMES)


def date_order_in(heading: str) -> Order | None:
    """From a heading such as "Due (dd/mm/yyyy)"."""
    found = _DATE_PATTERN.search(plain(heading))
    return None if not found or found[0].startswith("y") else "dmy" if found[1] else "mdy"


def unit_in(text: str) -> str | None:
    """From a heading over several columns, or a title: "Times (min)", "All times in minutes"."""
    found = re.search(r"(?:[(\[]|\b(?:in|en|em|dalam) )([a-z]{3,}|h|s)\.?(?:[)\]]|$)", plain(text[:200]))
    unit = found and UNIT_WORDS.get(found[1])
    return unit if unit != "days" else None


def has_unit(column: Column) -> bool:
    return column.kind in (Kind.DURATION, Kind.MOMENT) or column.name == RATE


def _direct_matches(text: str, role: str) -> list[Match]:
    return _per_matches(text, role) or _matches(text, role)


def _per_matches(text: str, role: str) -> list[Match]:
    """Headings such as "Pieces per hour", "Run time (min/pc)" and "Time per piece (s)"."""
    found = _PER.fullmatch(text)
    if not found or (found[3] and (found[3] not in UNIT_WORDS or found[1] in UNIT_WORDS)):
        return []
    words = [word for word in fold(found[1]).split() if word not in _LINKING and word not in _PLANNED]
    if found[2] in UNIT_WORDS and words and all(word in PIECE_WORDS or word in _RATES for word in words):
        return [Match(RATE, SURE, UNIT_WORDS[found[2]])]
    named = _matches(f"{found[1]} {found[3] or ''}", role)
    timed = [match for match in named if match.meaning in ("Time", "Time per batch", PER_PIECE)]
    if timed and (found[2] in PIECE_WORDS or found[2] == "einheit"):
        return [Match(PER_PIECE, SURE, timed[0].unit)]
    if timed and found[2] in ("batch", "cycle", "lot", "lote", "shot", "charge", "ciclo"):
        return [Match("Time per batch", OWN if fold(text[: found.end(2)]) == "time per batch" else SURE, timed[0].unit)]
    return []


def _reworded_matches(text: str, role: str) -> list[Match]:
    """Headings such as "F. Entrega", "Sum of Hours" and "Plandauer". A single letter could stand for anything."""
    bare = _DECORATION.sub("", text)
    full = re.sub("[a-z]+", lambda word: plain(_IN_FULL.get(word[0], word[0])), bare)
    usual = _SYNONYM.sub(lambda word: _SYNONYMS[word[0]], full)
    for wording in dict.fromkeys((bare, full, usual, _PLAN_PREFIX.sub(r"\1 ", usual))):
        if wording != text and len(fold(text)) > 1 and (found := _direct_matches(wording, role)):
            return [Match(match.meaning, max(SURE, match.rank) + 1, match.unit) for match in found]
    return []


def _paired_matches(text: str, role: str) -> list[Match]:
    """Headings that say one thing twice ("Termin / Due date", "Promised delivery"), or add whose it is ("Job due")."""
    words, is_parted = fold(text).split(), " / " in text
    for cut in range(1, len(words) if len(words) < 9 else 0):
        halves = " ".join(words[:cut]), " ".join(words[cut:])
        first, second = (_matches(half, role) or _reworded_matches(half, role) for half in halves)
        for owner, rest, others in ((*halves, second), (*halves[::-1], first)):
            owned = [match for match in others if match.meaning in _OWNED and match.rank < VAGUE]
            if owned and owner in _OWNERS and rest not in _TIME_WORDS:  # "Order time" is a time of day
                return [Match(match.meaning, max(USUAL, match.rank) + 1, match.unit) for match in owned]
        both = [
            Match(one.meaning, max(SURE, min(one.rank, other.rank)) + 1, one.unit or other.unit)
            for one in first
            for other in second
            if one.meaning == other.meaning and len({one.unit, other.unit} - {None}) < 2
            if max(one.rank, other.rank) < VAGUE or one.meaning in ("Machines", "Step") or is_parted
        ]
        if both:
            return both
    return []


def _matches(text: str, role: str) -> list[Match]:
    words = fold(text).split()
    rest, unit = _without_unit(words)
    ends_in_unit = len(words) > 1 and words[-1] in UNIT_WORDS and not re.search(r"\b[a-z]\.[a-z]\b", text)  # "O.S."
    if not ends_in_unit and (found := _look_up(words, role)):
        return found
    if unit:
        rest = [] if set(rest) <= _AMOUNTS | _LINKING else rest
        # A unit alone, or after a noun ("Machine hours"), speaks of a time.
        timed = [m for m in _look_up(rest, role) if has_unit(MEANINGS[role][m.meaning]) and m.meaning != RATE]
        completed = (match for word in _TIME_WORDS for match in _look_up([*rest, word], role))
        timed = timed or [match for match in completed if MEANINGS[role][match.meaning].kind is Kind.DURATION][:1]
        if not rest or set(rest) <= _PLANNED | _LINKING:
            timed = [] if unit == "days" else [Match(match.meaning, USUAL) for match in timed]
        if timed:
            return [Match(match.meaning, match.rank, unit) for match in timed]
    # "Quantity (pcs)" is a quantity, but "Weight (kg)" is no weight and "Time (weeks)" has a unit unknown here.
    before, bracket, _ = text.replace("[", "(").partition("(")
    found = _look_up(fold(before).split(), role) if bracket else []
    harmless = (m for m in found if not has_unit(MEANINGS[role][m.meaning]) and "eight" not in m.meaning)
    return [Match(match.meaning, max(SURE, match.rank) + 1) for match in harmless]


def _without_unit(words: list[str]) -> tuple[list[str], str | None]:
    for index in range(len(words) - 1, -1, -1):
        # In front, "std" is short for standard, "d" is French and "min" is the least.
        if words[index] in UNIT_WORDS and (index == len(words) - 1 or words[index] not in ("std", "d", "m", "min")):
            return words[:index] + words[index + 1 :], UNIT_WORDS[words[index]]
    if words and (found := re.fullmatch(r"(\w{3,}?)(stunden|minuten)", words[-1])):
        return [*words[:-1], f"{found[1]}zeit"], UNIT_WORDS[found[2]]
    return words, None


def _look_up(words: list[str], role: str) -> list[Match]:
    index = _index(role)
    found = _entries(words, index)
    if not found:
        bare = [
            re.sub(r"(?<=\w{3})[sn]?(nummer|nr)$|(?<=\w{3})s$", "", word) for word in words if word not in _NUMBERING
        ]
        named = (m for m in _entries(bare, index) if MEANINGS[role][m.meaning].kind in (Kind.TEXT, Kind.NAMES))
        found = [Match(match.meaning, max(SURE, match.rank) + 1) for match in named]
    if not found:
        bare = [word for word in words if word not in _PLANNED]
        singular = [word.removesuffix("s") for word in bare]
        found = [Match(m.meaning, max(SURE, m.rank) + 1) for m in _entries(bare, index) or _entries(singular, index)]
    return found


def _entries(words: list[str], index: dict[str, list[Match]]) -> list[Match]:
    return index.get(_key(words)) or index.get(_key(sorted(words))) or []


def _key(words: list[str]) -> str:
    """Spaces do not count ("Workcenter"), nor does the spelling of an umlaut."""
    joined = "".join([word for word in words if word not in _LINKING] or words)
    return re.sub("(?<=[aou])e", "", joined)


@cache
def _index(role: str) -> dict[str, list[Match]]:
    ranks: dict[str, dict[str, int]] = defaultdict(dict)
    for position, meaning in enumerate(MEANINGS[role]):
        lists = dict(zip((SURE, USUAL, VAGUE), vocabulary.COLUMNS.get(meaning, ("", "", "")), strict=True))
        if position == 0 and meaning in ("Machine", "Worker", "Tool", "Calendar"):
            lists[VAGUE] += f", {vocabulary.NAME_WORDS}"
        for rank, spellings in {OWN: "" if meaning in (RATE, DUE_TIME, RELEASE_TIME) else meaning, **lists}.items():
            for words in filter(None, (fold(spelling).split() for spelling in spellings.split(","))):
                ranks[_key(words)].setdefault(meaning, rank)
                ranks[_key(sorted(words))].setdefault(meaning, max(SURE, rank))
    return {
        key: sorted((Match(meaning, rank) for meaning, rank in found.items()), key=lambda match: match.rank)
        for key, found in ranks.items()
    }
