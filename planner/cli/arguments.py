"""The commands and their flags."""

from argparse import Action, ArgumentParser, ArgumentTypeError, Namespace, RawDescriptionHelpFormatter
from collections.abc import Sequence
from datetime import datetime
from difflib import get_close_matches
from math import isfinite
from pathlib import Path

from planner.shop.problems import Refusal

COMMANDS = {
    "solve": "make a plan",
    "compare": "run several methods and compare their plans",
    "check": "list what is wrong with the data",
    "generate": "write a random shop",
}


def parse(arguments: Sequence[str]) -> Namespace:
    """`command` is None for the window."""
    command = next((word for word in arguments if word in COMMANDS), None)
    if command is None:
        parser = _window_parser()
        first = arguments[0] if arguments else ""
        if first.isalpha() and not Path(first).exists() and (close := get_close_matches(first, COMMANDS, 1)):
            raise Refusal(f"There is no command or file “{first}”. Did you mean “{close[0]}”?")
    else:
        parser = ArgumentParser(f"planner {command}", description=COMMANDS[command].capitalize() + ".")
        arguments = list(arguments)
        arguments.remove(command)
        if command == "generate":
            _add_generating(parser)
        else:
            parser.add_argument("file", metavar="FILE", type=Path, help="a workbook, a CSV file of jobs or a .plan")
        if command in ("solve", "compare"):
            _add_solving(parser, command)
    parser.allow_abbrev = False  # or a new flag could break someone's script
    parser.add_argument("--start", type=_date, metavar="MOMENT", help="the plan start, such as 2027-03-15T07:00")
    parser.add_argument("--dates", choices=("dmy", "mdy"), help="how to read a date that could be either")
    return parser.parse_args(arguments, Namespace(command=command))


def _window_parser() -> ArgumentParser:
    commands = "\n".join(f"  planner {name:<9} {purpose}" for name, purpose in COMMANDS.items())
    parser = ArgumentParser(
        "planner",
        description="Open the Shop Planner window.",
        epilog=f"without a window (each takes --help):\n{commands}",
        formatter_class=RawDescriptionHelpFormatter,
    )
    parser.add_argument("file", metavar="FILE", type=Path, nargs="?", help="a file to open")
    parser.add_argument("--version", action=_Version, nargs=0, help="show the version and exit")
    return parser


def _add_solving(parser: ArgumentParser, command: str) -> None:
    from planner.report.choice import REPORTS
    from planner.shop.objective import MEASURES
    from planner.solve.methods import METHODS

    add = parser.add_argument
    if command == "solve":
        add("--method", metavar="M", default="optimise", help=f"one of {', '.join(METHODS)} (default: optimise)")
    else:
        add("--methods", metavar="A,B,...", type=_names, help=f"of {', '.join(METHODS)} (default: all that apply)")
    add("--objective", metavar="O", help=f"of {', '.join(MEASURES)}; a comma ranks them and a sum weighs them")
    add("--time-limit", metavar="SECONDS", type=_seconds, default=10.0, help="for each method (default: 10)")
    add("--seed", metavar="N", type=int, default=0, help="for the methods that use chance (default: 0)")
    add("--json", action="store_true", help="print JSON")
    add("--output", metavar="OUT", type=Path, action="append", default=[], help=".xlsx, .csv, .pdf, .png or .plan")

    add = parser.add_argument_group("for .pdf and .png").add_argument
    default = ["chart", "schedule"] if command == "solve" else ["comparison", "chart", "schedule"]
    add("--reports", metavar="A,B,...", type=_names, default=default, help=f"of {', '.join(REPORTS)}")
    add("--rows", choices=("machine", "worker", "job"), default="machine", help="what the chart and the lists go by")
    add("--only", metavar="A,B,...", type=_names, help="the names of the rows to print")
    add("--from", dest="first", metavar="MOMENT", type=_moment, help="a date, a date and time, or a number")
    add("--to", dest="last", metavar="MOMENT", type=_moment, help="likewise; a date alone includes that day")
    add("--paper", choices=("a4", "a3", "letter"), type=str.lower, help="default: what your country uses")
    add("--portrait", action="store_true", help="upright pages")


def _add_generating(parser: ArgumentParser) -> None:
    from planner.shop.generators import GENERATORS

    parser.formatter_class = RawDescriptionHelpFormatter
    parser.epilog = "kinds:"
    for generator in GENERATORS.values():
        parser.epilog += f"\n  {generator.name}: {generator.title}"
        parser.epilog += "".join(
            f"\n      --{d.name:<9} {d.title} (default: {d.default:g})" for d in generator.parameters
        )
    parser.add_argument("kind", metavar="KIND", choices=GENERATORS, help=", ".join(GENERATORS))
    parser.add_argument("--output", metavar="OUT", type=Path, action="append", required=True, help=".xlsx or .plan")
    parser.add_argument("--seed", metavar="N", type=int, default=0, help="the same seed gives the same shop")
    for name in dict.fromkeys(p.name for generator in GENERATORS.values() for p in generator.parameters):
        parser.add_argument(f"--{name}", dest=f"parameter_{name}", metavar="N", type=float, help="see the kinds below")


class _Version(Action):
    def __call__(self, parser: ArgumentParser, *_: object, **__: object) -> None:
        from importlib.metadata import PackageNotFoundError, version  # slow to import

        try:
            print("Shop Planner", version("shop-planner"))
        except PackageNotFoundError:
            print("Shop Planner, not installed")
        parser.exit()


def _names(text: str) -> list[str]:
    if names := [name for part in text.split(",") if (name := part.strip())]:
        return names
    raise ArgumentTypeError("give at least one name")


def _seconds(text: str) -> float:
    seconds = _number(text)
    if seconds is None or seconds <= 0:
        raise ArgumentTypeError(f"“{text}” is not a number of seconds above 0")
    return seconds


def _date(text: str) -> datetime:
    try:
        moment = datetime.fromisoformat(text)
    except ValueError:
        raise ArgumentTypeError(f"“{text}” is not a date and time such as 2027-03-15T07:00") from None
    if moment.tzinfo:
        raise ArgumentTypeError("leave out the time zone: times are the shop's wall clock")
    return moment.replace(microsecond=0)


def _moment(text: str) -> datetime | float:
    number = _number(text)
    return _date(text) if number is None else number


def _number(text: str) -> float | None:
    try:
        return float(text) if isfinite(float(text)) else None
    except ValueError:
        return None
