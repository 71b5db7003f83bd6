"""Keeping text as text in a CSV file, where a spreadsheet would run `=1+1` as a formula."""

import re

_RISKY = re.compile(r"'*[=+\-@\t\r]")


def guard_text(text: str) -> str:
    """For writing: an apostrophe in front of what looks like a formula. Not for numbers."""
    return f"'{text}" if _RISKY.match(text) else text


def unguard_text(text: str) -> str:
    """For reading: the reverse of `guard_text`."""
    return text[1:] if text.startswith("'") and _RISKY.match(text) else text
