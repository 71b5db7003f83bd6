"""What each command does. Results go to standard output; notes and progress go to standard error."""

import json
from argparse import Namespace
from contextlib import suppress
from datetime import datetime, time, timedelta
from difflib import get_close_matches

from planner.api import read, with_results
from planner.cli import text
from planner.cli.terminal import ProgressBar, interruptible, say
from planner.output import check_output, write_output
from planner.report.choice import REPORTS, Choice
from planner.schedule.comparison import comparison
from planner.schedule.listing import lane_names
from planner.schedule.project import Project, Scenario
from planner.schedule.result import Result
from planner.schedule.schedule import Schedule
from planner.shop import generators
from planner.shop.calendar import NEVER
from planner.shop.limits import MAX_SECONDS, MAX_YEARS
from planner.shop.model import Shop
from planner.shop.objective import Objective
from planner.shop.problems import Problem, Refusal
from planner.shop.tables import name_key
from planner.solve.compare import Unfit, chosen_methods
from planner.solve.compare import compare as run_methods


def check(options: Namespace) -> None:
    _, shop = read(options.file, options.start, options.dates)
    say(*(f"Note: {note}" for note in shop.notes))
    print(f"Nothing is wrong: {text.size(shop)}.")


def solve(options: Namespace) -> None:
    (method,) = chosen_methods([options.method])
    project, shop, objective, choice = _prepare(options)
    from planner.solve.solver import solve as run_method  # numba loads slowly, and a refusal need not wait for it

    with interruptible() as stop, ProgressBar() as bar:
        result = run_method(
            shop,
            method.name,
            objective=objective,
            time_limit=options.time_limit,
            seed=options.seed,
            start=_saved_plan(project, shop) if method.name in ("optimise", "exact") else None,
            on_progress=(lambda progress: bar.show(method.title, progress, objective)) if bar.visible else None,
            stop=stop,
        )
    _finish(options, project, [result], choice, json.dumps(result.to_json()) if options.json else text.plan(result))


def compare(options: Namespace) -> None:
    chosen_methods(options.methods)
    project, shop, objective, choice = _prepare(options)
    with interruptible() as stop, ProgressBar() as bar:
        found = list(
            run_methods(
                shop,
                options.methods,
                objective=objective,
                time_limit=options.time_limit,
                seed=options.seed,
                on_progress=lambda method, progress: bar.show(method.title, progress, objective),
                stop=stop,
            )
        )
    results = [result for result in found if isinstance(result, Result)]
    unfit = [f"{one.method} does not apply. {one.reason}" for one in found if isinstance(one, Unfit)]
    if not results:
        raise Refusal("\n".join(unfit) or "Stopped before any method had a plan.")
    say(*(f"Note: {line}" for line in unfit))
    answer = json.dumps([r.to_json() for r in results]) if options.json else text.table(comparison(results, objective))
    _finish(options, project, results, choice, answer)


def generate(options: Namespace) -> None:
    for path in options.output:
        check_output(path, endings=(".xlsx", ".plan"))
    given = {
        name.removeprefix("parameter_"): value
        for name, value in vars(options).items()
        if name.startswith("parameter_") and value is not None
    }
    data = generators.generate(options.kind, given, options.seed)
    if options.start:
        data = data.with_setting("Plan start", options.start)
    for path in options.output:
        write_output(Project(path.stem, (Scenario(data=data),)), path)
        say(f"Wrote {path}")


def _prepare(options: Namespace) -> tuple[Project, Shop, Objective, Choice]:
    """Everything that can be refused before the solving starts."""
    objective = None if options.objective is None else Objective.parse(options.objective)
    for path in options.output:
        check_output(path, options.file)
    project, shop = read(options.file, options.start, options.dates)
    choice = _choice(options, shop)
    say(*(f"Note: {note}" for note in shop.notes))
    return project, shop, objective or shop.objective, choice


def _finish(options: Namespace, project: Project, results: list[Result], choice: Choice, answer: str) -> None:
    said = {text for note in results[0].schedule.shop.notes for text in (str(note), note.cause)}
    for note in dict.fromkeys(note for result in results for note in result.notes if note not in said):
        methods = [result.method for result in results if note in result.notes]
        say(f"Note: {note}" if len(methods) == len(results) else f"Note on {', '.join(methods)}: {note}")
    project, failures = with_results(project, results), list[Problem]()
    for path in options.output:
        try:
            write_output(project, path, choice, options.paper, options.portrait)
        except Refusal as refusal:  # the other files and the answer are still worth having
            failures += refusal.problems
    print(answer)
    if failures:
        raise Refusal(failures)


def _saved_plan(project: Project, shop: Shop) -> Schedule | None:
    """The plan that a `.plan` file shows, for the search to go on from."""
    from planner.solve.retime import carry_over

    with suppress(Refusal):
        if project.scenario.shown:
            return carry_over(project.scenario.shown.schedule, shop)
    return None


def _choice(options: Namespace, shop: Shop) -> Choice:
    reports = tuple(dict.fromkeys(_known(name, REPORTS, "report") for name in options.reports))
    rows = lane_names(shop, options.rows)
    if not rows:
        raise Refusal("This shop has no workers. Choose --rows machine or --rows job.")
    only = options.only and frozenset(_known(name, tuple(rows), options.rows) for name in options.only)
    first, last = options.first, options.last
    if shop.start is None and (isinstance(first, datetime) or isinstance(last, datetime)):
        raise Refusal("This shop has no dates. Give --from and --to as numbers, or give --start.")
    if isinstance(last, datetime) and last.time() == time() and last.date() < datetime.max.date():
        last += timedelta(days=1)
    start, end = -NEVER if first is None else _moment(shop, first), NEVER if last is None else _moment(shop, last)
    if start >= end:
        raise Refusal("--to must come after --from.")
    return Choice(reports, options.rows, only, (start, end))


def _moment(shop: Shop, given: datetime | float) -> int:
    seconds = shop.moment(given) if isinstance(given, datetime) else given * shop.unit
    if abs(seconds) > MAX_SECONDS:
        raise Refusal(f"--from and --to must lie within {MAX_YEARS} years of the plan start.")
    return round(seconds)


def _known(name: str, names: tuple[str, ...], sort: str) -> str:
    if found := next((known for known in names if name_key(known) == name_key(name)), None):
        return found
    close = get_close_matches(name, names, 1)
    hint = f"Did you mean “{close[0]}”?" if close else f"Choose from {', '.join(names[:12])}."
    raise Refusal(f"There is no {sort} “{name}”. {hint}")
