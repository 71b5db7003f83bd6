"""The progress bar, notes and Ctrl-C."""

import shutil
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Self

from planner.shop.objective import Objective
from planner.solve.run import Progress

_BAR = 20  # characters


def say(*lines: str) -> None:
    for line in lines:
        print(line, file=sys.stderr)


class ProgressBar:
    """One line on standard error, where that is a terminal. It is wiped at the end."""

    def __init__(self) -> None:
        self.visible = sys.stderr is not None and sys.stderr.isatty()
        self._line = self._title = self._best = ""

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self._line:
            self._write("")

    def show(self, title: str, progress: Progress, objective: Objective) -> None:
        if not self.visible:
            return
        if title != self._title:
            self._title, self._best = title, ""
        if progress.best:
            self._best = f", best {objective.values(progress.best.measures)[0]:,.2f}"
        bar = ("#" * round(progress.fraction * _BAR)).ljust(_BAR, "-")
        line = f"[{bar}] {progress.fraction:4.0%} {title}: {progress.activity}{self._best}"
        self._write(line[: shutil.get_terminal_size().columns - 1])

    def _write(self, line: str) -> None:
        if line != self._line:
            print("\r" + line.ljust(len(self._line)), end="\r", file=sys.stderr, flush=True)
            self._line = line


@contextmanager
def interruptible() -> Iterator[Callable[[], bool]]:
    """Gives a function that tells whether Ctrl-C was pressed. A second Ctrl-C ends the program."""
    pressed = threading.Event()

    def on_interrupt(*_: object) -> None:
        pressed.set()
        signal.signal(signal.SIGINT, signal.SIG_DFL)  # the compiler would swallow a KeyboardInterrupt

    before = signal.signal(signal.SIGINT, on_interrupt)
    try:
        yield pressed.is_set
    finally:
        signal.signal(signal.SIGINT, before)
    if pressed.is_set():
        say("Stopped. This is the best found so far.")
