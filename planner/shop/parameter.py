"""A number that a method or a generator takes."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Parameter:
    name: str
    title: str
    default: float
    low: float
    high: float
    whole: bool = False
