"""The `planner` command. It exits with 0 when done and 2 when the input is refused."""

import io
import os
import sys
import traceback
from collections.abc import Sequence
from contextlib import suppress

from planner.cli.arguments import parse
from planner.paths import data_folder
from planner.shop.problems import Refusal

REFUSED, FAILED, INTERRUPTED = 2, 1, 130


def main(arguments: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # a console may lack the letters of a job's name
    try:
        options = parse(sys.argv[1:] if arguments is None else arguments)
        if options.command is None:
            from planner.cli.desktop import open_window

            return open_window(options.file, options.start, options.dates)
        from planner.cli import commands

        getattr(commands, options.command)(options)
        if sys.stdout:
            sys.stdout.flush()
    except Refusal as refusal:
        print(refusal, file=sys.stderr)
        return REFUSED
    except KeyboardInterrupt:
        return INTERRUPTED
    except BrokenPipeError:  # the reader has seen enough, as `head` does
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except Exception as error:
        _report_fault(error)
        return FAILED
    return 0


def _report_fault(error: Exception) -> None:
    print(f"Shop Planner met a fault of its own ({type(error).__name__}: {error}).", file=sys.stderr)
    report = data_folder() / "last-fault.txt"
    with suppress(OSError):
        report.parent.mkdir(parents=True, exist_ok=True)
        report.write_text(traceback.format_exc(), encoding="utf-8", errors="replace")
        print(f"The details for a bug report are in {report}", file=sys.stderr)
