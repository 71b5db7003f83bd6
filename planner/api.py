"""The Python API. `planner/__init__.py` exports it."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import datetime
from os import PathLike
from pathlib import Path

from planner.files.dates import Order
from planner.files.opening import open_project
from planner.output import check_output, write_output
from planner.schedule.project import Project, Scenario
from planner.schedule.result import Result
from planner.shop.build import validate
from planner.shop.model import Shop
from planner.shop.objective import Objective
from planner.shop.problems import Refusal


def load_shop(path: str | PathLike[str], *, start: datetime | None = None, dates: Order | None = None) -> Shop:
    """Read and check a workbook, CSV file or `.plan`. Raises `Refusal` with every problem in it."""
    return read(Path(path), start, dates)[1]


def solve_shop(
    shop: Shop, method: str = "optimise", *, objective: str | None = None, time_limit: float = 10.0, seed: int = 0
) -> Result:
    """Plan the shop. Raises `Refusal` if the method does not apply."""
    from planner.solve.solver import solve

    return solve(shop, method, objective=_objective(objective), time_limit=time_limit, seed=seed)


def compare_methods(
    shop: Shop,
    methods: Iterable[str] | None = None,
    *,
    objective: str | None = None,
    time_limit: float = 10.0,
    seed: int = 0,
) -> list[Result]:
    """The result of each method that applies. The time limit is for each."""
    from planner.solve.compare import compare

    found = compare(shop, methods, objective=_objective(objective), time_limit=time_limit, seed=seed)
    return [result for result in found if isinstance(result, Result)]


def export(results: Result | Iterable[Result], path: str | PathLike[str], *, name: str | None = None) -> None:
    """Write an `.xlsx`, `.csv`, `.pdf`, `.png` or `.plan` file. Of several results it shows the best."""
    path = Path(path)
    check_output(path)
    results = [results] if isinstance(results, Result) else list(results)
    if not results:
        raise Refusal("There is no result to export.")
    project = Project(name or path.stem, (Scenario(data=results[0].schedule.shop.data),))
    write_output(with_results(project, results), path)


def read(path: Path, start: datetime | None, dates: Order | None) -> tuple[Project, Shop]:
    """A file's project and its checked shop, whose notes include those on the file and on its pins."""
    opened = open_project(path, dates)
    if opened.questions:
        raise Refusal(opened.questions)
    project = opened.project
    if start is not None:
        project = project.changed(data=project.scenario.data.with_setting("Plan start", start))
    shop, problems = validate(project.scenario.data)
    if shop is None:
        raise Refusal(problem for problem in problems if problem.blocks)
    if shop.pins:
        from planner.solve.retime import pin_notes

        problems += pin_notes(shop)
    return project, replace(shop, notes=(*opened.notes, *problems))


def with_results(project: Project, results: list[Result]) -> Project:
    """The project with the results added and the best of them shown."""
    scenario = project.scenario
    for result in results:
        scenario = scenario.with_result(result)
    return project.with_scenario(replace(scenario, shown=min(results, key=lambda result: result.values)))


def _objective(text: str | None) -> Objective | None:
    return None if text is None else Objective.parse(text)
