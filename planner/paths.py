"""Where the shipped files and the user's own folders are."""

import os
from pathlib import Path

import platformdirs

APP = "shop-planner"


def shipped(folder: str) -> Path:
    """`resources` or `docs`: inside the package once installed, beside it in a checkout."""
    package = Path(__file__).parent
    return package / folder if (package / folder).is_dir() else package.parent / folder


def cache_folder() -> Path:
    """Compiled code. Safe to delete."""
    return Path(os.environ.get("PLANNER_CACHE") or platformdirs.user_cache_dir(APP, appauthor=False))


def data_folder() -> Path:
    """Preferences, autosaves, remembered imports and the log."""
    return Path(os.environ.get("PLANNER_DATA") or platformdirs.user_data_dir(APP, appauthor=False))
