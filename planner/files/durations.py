"""Lengths of time as people write them: 1h 30m, 90 min, 30:15, 120 pieces/h."""

import re
from datetime import timedelta

from planner.files.numbers import VULGAR, Mark, Unreadable, format_number, parse_number
from planner.files.words import fold, lookup, plain, word_set

SECONDS = {"days": 86400, "hours": 3600, "minutes": 60, "seconds": 1}
UNIT_WORDS = lookup(
    {
        "days": "d, day, days, tag, tage, tagen, dia, dias, jour, jours, hari",
        "hours": "h, hr, hrs, hs, hour, hours, hur, std, stunde, stunden, hora, horas, heure, heures, jam",
        "minutes": "m, mn, min, mins, minute, minutes, minuten, minuto, minutos, menit, mnt",
        "seconds": "s, sec, secs, second, seconds, sek, sekunde, sekunden, seg, segundo, segundos, seconde, "
        "secondes, detik, dtk",
    }
)
PIECE_WORDS = word_set(
    "pc, pcs, pce, pces, piece, pieces, part, parts, unit, units, ea, each, nos, st, stk, stck, stück, stueck, teil, "
    "teile, u, un, und, ud, uds, unid, unidad, unidades, unidade, pz, pza, pzas, pzs, pieza, piezas, peça, peças, "
    "unité, unités, buah, biji, item, items"
)

_NUMBER = r"(?:\d/\d|\d[\d.,]*(?: \d/\d)?|[.,]\d+)"
_PART = re.compile(rf"({_NUMBER})\s*([a-z]*)\.?[\s,]*(?:(?:and|und|y|e|et|dan)\s+|&\s*)?")
_ABOUT = re.compile(r"^(?:~|(?:ca|circa|approx|about|aprox|env|environ|sekitar)\b\.?)\s*(?=\d)")
_COLONS = re.compile(
    r"(?:(\d+)(?: ?days?,? |[. ](?=\d\d:\d\d:)))?(\d+):([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))?\s*([a-z]*)\.?"
)
_RATE = re.compile(r"([\d.,' ]*\d)\s*([a-z]*)\.?\s*(?:/|\b(?:per|pro|por|par|je)\b)\s*([a-z]+)\.?")


def parse_duration(text: str, decimal: Mark | None = None) -> timedelta:
    """A time that carries its own units."""
    bare = " ".join(re.sub(r"(?<=[a-z]) ?[:+]", " ", re.sub("['’′]", "min", plain(text.translate(VULGAR)))).split())
    bare = _ABOUT.sub("", bare)
    if re.fullmatch(r"p(\d+d)?t[\d.hms]+", bare):  # ISO 8601
        bare = bare[1:].replace("t", "")
    seconds = _with_colons(bare) if ":" in bare else _in_parts(bare, decimal)
    if seconds is None:
        raise Unreadable(f"“{text}” is not a length of time. Write, say, 1.5, 90 min or 1:30.")
    return span(seconds)


def parse_rate(text: str, decimal: Mark | None = None) -> timedelta | None:
    """The time for one piece, from "120 pcs/h" or "30 s/pc". None where the text is no rate."""
    found = _RATE.fullmatch(plain(text).strip())
    if found and found[2] in UNIT_WORDS and found[3] in PIECE_WORDS:
        return span(parse_number(found[1], decimal) * SECONDS[UNIT_WORDS[found[2]]])
    if found and found[3] in UNIT_WORDS and (not found[2] or found[2] in PIECE_WORDS):
        rate = parse_number(found[1], decimal)
        if rate <= 0:
            raise Unreadable("A rate must be more than 0.")
        return span(SECONDS[UNIT_WORDS[found[3]]] / rate)
    return None


def is_rate(text: str) -> bool:
    try:
        return len(text) < 60 and parse_rate(text, ".") is not None
    except Unreadable:
        return True


def unit_named(text: str) -> str | None:
    return UNIT_WORDS.get(fold(text))


def span(seconds: float) -> timedelta:
    if not abs(seconds) < 1e12:
        raise Unreadable("This time is far too long.")
    return timedelta(seconds=seconds)


def format_duration(length: timedelta, decimal: Mark | None = None) -> str:
    if length < timedelta():
        return f"-{format_duration(-length, decimal)}"
    minutes, rest = divmod(length, timedelta(minutes=1))
    seconds = f"{rest.total_seconds():f}".rstrip("0").rstrip(".").replace(".", decimal or ".")
    parts = ((format_number(minutes // 60), "h"), (str(minutes % 60), "min"), (seconds, "s"))
    return " ".join(f"{amount} {unit}" for amount, unit in parts if amount != "0") or "0 min"


def _with_colons(text: str) -> float | None:
    found = _COLONS.fullmatch(text)
    if not found:
        return None
    days, first, second, third = (float((part or "0").replace(",", ".")) for part in found.groups()[:4])
    unit = UNIT_WORDS.get(found[5]) if found[5] else "hours"
    if unit == "minutes" and not found[4]:
        return first * 60 + second
    return days * 86400 + first * 3600 + second * 60 + third if unit == "hours" else None


def _in_parts(text: str, decimal: Mark | None) -> float | None:
    total, position, last = 0.0, 0, 0
    while position < len(text):
        found = _PART.match(text, position)
        if not found:
            return None
        if found[2] in UNIT_WORDS:
            unit = SECONDS[UNIT_WORDS[found[2]]]
        elif not found[2] and last in (3600, 60) and re.fullmatch(r"[0-5]?\d", found[1]):  # 1h30
            unit = last // 60
        else:
            return None
        if last and unit >= last:
            return None
        total, position, last = total + parse_number(found[1], decimal) * unit, found.end(), unit
    return total if last else None
