"""What-if scenarios: copies of the shop's data, each with its own plan."""

from dataclasses import replace

from planner.schedule.changes import ADOPTED
from planner.schedule.project import Project
from planner.shop.tables import name_key


def free_name(project: Project, wanted: str) -> str:
    taken, name, number = {name_key(scenario.name) for scenario in project.scenarios}, wanted, 1
    while name_key(name) in taken:
        number += 1
        name = f"{wanted} ({number})"
    return name


def with_copy(project: Project, index: int, name: str) -> Project:
    """Add a copy of a scenario, and make it the active one. Of the results it keeps the baseline."""
    results = tuple(result for result in project.scenarios[index].results if result.method == ADOPTED)
    copy = replace(project.scenarios[index], name=free_name(project, name), results=results)
    return replace(project, scenarios=(*project.scenarios, copy), active=len(project.scenarios))


def without(project: Project, index: int) -> Project:
    active = 0 if project.active == index else project.active - (project.active > index)
    return replace(project, scenarios=project.scenarios[:index] + project.scenarios[index + 1 :], active=active)


def promoted(project: Project, index: int) -> Project:
    """Put a scenario first, where it is the one that the others are compared with."""
    others = project.scenarios[:index] + project.scenarios[index + 1 :]
    return replace(project, scenarios=(project.scenarios[index], *others), active=0)


def renamed(project: Project, index: int, name: str) -> Project:
    scenario = replace(project.scenarios[index], name=free_name(without(project, index), name))
    return replace(project, scenarios=(*project.scenarios[:index], scenario, *project.scenarios[index + 1 :]))
