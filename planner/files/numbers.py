"""Numbers as people write them: 1,234.5 and 1.234,5 and 1 234,5."""

import math
import re
from typing import Literal

Mark = Literal[".", ","]

_SPACED = re.compile(r"(?<=\d)[ \u00a0\u202f\u2009'’](?=\d{3}(?!\d))")
_EITHER = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")
_FORMS: dict[Mark, re.Pattern[str]] = {
    # The second group of digits also takes Indian grouping: 1,23,456.
    ".": re.compile(r"[-+]?(?:(?:\d+|[1-9]\d{0,2}(?:,\d{2,3})*,\d{3})(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?"),
    ",": re.compile(r"[-+]?(?:(?:\d+|[1-9]\d{0,2}(?:\.\d{3})+)(?:,\d*)?|,\d+)(?:[eE][-+]?\d+)?"),
}
_FRACTION = re.compile(r"(?:(\d{1,9}) )?([1-7])/([248])")
VULGAR = str.maketrans({"½": " 1/2", "¼": " 1/4", "¾": " 3/4", "−": "-"})


class Unreadable(ValueError):
    """Why a value cannot be read, as a sentence for the user."""


def parse_number(text: str, decimal: Mark | None = None) -> float:
    """`decimal` settles 1.234 and 1,234; every other spelling speaks for itself."""
    bare = _bare(text)
    if _EITHER.fullmatch(bare):
        if decimal is None and "," in bare:
            raise Unreadable(
                f"“{text}” could be {bare.replace(',', '')} or {bare.replace(',', '.')}. Write one of them."
            )
        return _value(bare, decimal or ".")
    for mark, form in _FORMS.items():
        if form.fullmatch(bare):
            return _value(bare, mark)
    if (found := _FRACTION.fullmatch(bare)) and found[2] < found[3]:
        return int(found[1] or 0) + int(found[2]) / int(found[3])
    raise Unreadable(f"“{text}” is not a number.")


def decimal_evidence(text: str) -> Mark | Literal["either"] | None:
    """What the first number in a text says about the decimal mark."""
    found = re.search(r"[\d.,]*\d", _bare(text))
    if not found or found[0].isdigit() or ":" in text:
        return None
    if _EITHER.fullmatch(found[0]) and not re.search(r"\d[eE][-+]?\d", text):
        return "either"
    return next((mark for mark, form in _FORMS.items() if form.fullmatch(found[0])), None)


def format_number(number: float, decimal: Mark | None = None) -> str:
    text = str(int(number)) if abs(number) < 1e16 and number == int(number) else repr(number)
    return text.replace(".", decimal or ".")


def _bare(text: str) -> str:
    text = _SPACED.sub("", text.translate(VULGAR).strip())
    return f"-{text[:-1]}" if text.endswith("-") else text  # SAP puts the sign last


def _value(text: str, mark: Mark) -> float:
    number = float(text.replace("," if mark == "." else ".", "").replace(",", "."))
    if not math.isfinite(number):
        raise Unreadable("This number is too large.")
    return number
