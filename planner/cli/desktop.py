"""Opening the window, or saying why it cannot open. Left to itself, Qt would abort."""

import ctypes
import os
import sys
from datetime import datetime
from pathlib import Path

from planner.files.dates import Order
from planner.shop.problems import Refusal
from planner.system import FONT, install_advice, missing_packages

_NO_DISPLAY = """Start Shop Planner on a desktop, or plan without a window:
  planner solve FILE --output plan.xlsx --output plan.pdf"""


def open_window(path: Path | None, start: datetime | None, dates: Order | None) -> int:
    if sys.platform == "linux":
        _check_display()
    try:
        from planner.gui.app import run
    except ImportError as error:
        if missing := missing_packages(window=True):
            raise Refusal(install_advice(missing)) from error
        raise
    return run(path, start, dates)


def _check_display() -> None:
    platforms = os.environ.get("QT_QPA_PLATFORM") or ("wayland;xcb" if os.environ.get("WAYLAND_DISPLAY") else "xcb")
    others = [name for name in platforms.split(";") if name != "xcb"]
    if not all(name.startswith("wayland") for name in others) or (others and _has_wayland()):
        return
    if "xcb" not in platforms:
        raise Refusal(f"There is no Wayland display to open the window on. {_NO_DISPLAY}")
    if not os.environ.get("DISPLAY"):
        raise Refusal(f"There is no display to open the window on. {_NO_DISPLAY}")
    missing = missing_packages(window=True)
    if missing == [FONT]:  # some systems keep their fonts elsewhere, so the window may still be readable
        print(install_advice(missing), file=sys.stderr)
    elif missing:
        raise Refusal(install_advice(missing))
    xcb = ctypes.CDLL("libxcb.so.1")
    xcb.xcb_connect.restype = ctypes.c_void_p
    # The connection stays open: some servers reset when their last client leaves.
    if xcb.xcb_connection_has_error(ctypes.c_void_p(xcb.xcb_connect(None, None))):
        raise Refusal(f"The display “{os.environ['DISPLAY']}” does not answer. {_NO_DISPLAY}")


def _has_wayland() -> bool:
    socket = Path(os.environ.get("XDG_RUNTIME_DIR", "/"), os.environ.get("WAYLAND_DISPLAY") or "wayland-0")
    return "WAYLAND_SOCKET" in os.environ or os.path.exists(socket)
