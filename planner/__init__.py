"""Shop Planner. The names here are its Python API: see docs/command-line.md."""

from importlib import import_module
from typing import Any

__all__ = ["Refusal", "compare_methods", "export", "load_shop", "solve_shop"]


def __getattr__(name: str) -> Any:
    # On first use, so that the window and the command line start without what they do not need.
    if name in __all__:
        return getattr(import_module("planner.api"), name)
    raise AttributeError(f"module 'planner' has no attribute {name!r}")
