"""The system libraries that Qt needs on Linux. This module runs before any dependency is installed."""

import ctypes
import sys
from pathlib import Path

# Each library with its package on Debian and Ubuntu.
_FOR_DRAWING = {
    "libEGL.so.1": "libegl1",
    "libGL.so.1": "libgl1",
    "libglib-2.0.so.0": "libglib2.0-0",
    "libdbus-1.so.3": "libdbus-1-3",
    "libfontconfig.so.1": "libfontconfig1",
    "libxkbcommon.so.0": "libxkbcommon0",
}
_FOR_A_WINDOW = {
    "libxkbcommon-x11.so.0": "libxkbcommon-x11-0",
    "libX11-xcb.so.1": "libx11-xcb1",
    "libxcb-cursor.so.0": "libxcb-cursor0",
    "libxcb-icccm.so.4": "libxcb-icccm4",
    "libxcb-image.so.0": "libxcb-image0",
    "libxcb-keysyms.so.1": "libxcb-keysyms1",
    "libxcb-randr.so.0": "libxcb-randr0",
    "libxcb-render-util.so.0": "libxcb-render-util0",
    "libxcb-shape.so.0": "libxcb-shape0",
    "libxcb-sync.so.1": "libxcb-sync1",
    "libxcb-xfixes.so.0": "libxcb-xfixes0",
    "libxcb-xkb.so.1": "libxcb-xkb1",
}
FONT = "fonts-liberation"
_FONT_FOLDERS = ("/usr/share/fonts", "/usr/local/share/fonts", "~/.local/share/fonts", "~/.fonts")


def missing_packages(window: bool = False) -> list[str]:
    """What to install before Qt can draw, or with `window`, open a window on a screen."""
    if sys.platform != "linux":
        return []
    libraries = _FOR_DRAWING | _FOR_A_WINDOW if window else _FOR_DRAWING
    missing = [package for library, package in libraries.items() if not _loads(library)]
    has_fonts = any(any(Path(folder).expanduser().rglob("*.[ot]tf")) for folder in _FONT_FOLDERS)
    return missing if has_fonts else [*missing, FONT]


def install_advice(packages: list[str]) -> str:
    return (
        "Shop Planner needs system packages that are not installed. On Debian or Ubuntu, run:\n"
        f"  sudo apt-get install {' '.join(packages)}\n"
        "Other systems have them under similar names."
    )


def _loads(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True
