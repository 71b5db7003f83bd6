"""Words compared whatever their case, accents and punctuation."""

import re
import unicodedata
from collections.abc import Mapping
from typing import TypeVar

T = TypeVar("T")


def plain(text: str) -> str:
    """In lower case and without accents."""
    if text.isascii():
        return text.lower()
    return "".join(c for c in unicodedata.normalize("NFKD", text.casefold()) if not unicodedata.combining(c))


def fold(text: str) -> str:
    """Only the words, plain and one space apart."""
    return " ".join(re.findall(r"[^\W_]+", plain(text)))


def lookup(spellings: Mapping[T, str]) -> dict[str, T]:
    """From {meaning: "its spellings, between commas"} to {folded spelling: meaning}."""
    return {fold(word): meaning for meaning, words in spellings.items() for word in words.split(",")}


def word_set(spellings: str) -> set[str]:
    """From words between commas to their folded spellings."""
    return {fold(word) for word in spellings.split(",")}


def mentions(text: str, words: set[str]) -> bool:
    """Whether one of the folded words or phrases stands in the text."""
    padded = f" {fold(text)} "
    return any(f" {word} " in padded for word in words)
