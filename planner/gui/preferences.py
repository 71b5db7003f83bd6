"""What the window remembers between runs."""

from pathlib import Path

from PySide6.QtCore import QByteArray, QSettings

from planner.paths import data_folder

_RECENT_FILES = 8


def store(key: str, value: object) -> None:
    _settings().setValue(key, value)


def text(key: str, default: str = "") -> str:
    value = _settings().value(key)
    return value if isinstance(value, str) else default


def number(key: str, default: int) -> int:
    value = str(_settings().value(key))
    return int(value) if value.isdecimal() and len(value) < 9 else default


def state(key: str) -> QByteArray:
    value = _settings().value(key)
    return value if isinstance(value, QByteArray) else QByteArray()


def recent_files() -> list[Path]:
    """The latest first. They are not looked for: a network drive that is away would hold up the window."""
    return [Path(line) for line in text("recent").split("\n") if line]


def add_recent(path: Path) -> None:
    paths = [path, *(other for other in recent_files() if other != path)]
    store("recent", "\n".join(map(str, paths[:_RECENT_FILES])))


def _settings() -> QSettings:
    return QSettings(str(data_folder() / "preferences.ini"), QSettings.Format.IniFormat)
