"""Keeping text as text in a CSV file, where a spreadsheet would run `=1+1` as a formula."""

from planner.files.cells import is_error


def guard_text(text: str) -> str:
    """For writing: an apostrophe in front of what looks like a formula or an error. Not for numbers."""
    return f"'{text}" if _is_risky(text) else text


def unguard_text(text: str) -> str:
    """For reading: the reverse of `guard_text`."""
    return text[1:] if text.startswith("'") and _is_risky(text) else text


def _is_risky(text: str) -> bool:
    bare = text.lstrip("'")
    return bare.startswith(tuple("=+-@\t\r")) or is_error(bare)
