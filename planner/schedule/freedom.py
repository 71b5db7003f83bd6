"""Where a step may be moved by hand, and why not elsewhere."""

from dataclasses import dataclass

from planner.schedule.schedule import Schedule
from planner.shop.model import NONE, Shop


@dataclass(frozen=True)
class Move:
    """A step's new place. What is left out stays as it is, or is chosen to suit the rest."""

    step: int
    machine: int | None = None
    worker: int | None = None  # where given, the step takes its place among this worker's work
    moment: int | None = None  # where the start of its run is dropped
    shift: int = 0  # in place of a moment: -1 to go before the step in front, 1 to go after the one behind
    pin: bool = False  # pin it at the moment even where other work is there


def ways(shop: Shop, step: int) -> set[tuple[int, int]]:
    """Each machine and worker that may do the step together."""
    options = shop.steps[step].options
    return {(m, worker) for option in options for m in option.machines for worker in shop.crew(option, m)}


def objection(plan: Schedule, move: Move) -> str | None:
    """Why the move is forbidden, whatever its time."""
    shop, name = plan.shop, plan.shop.label(move.step)
    if begun := shop.progress.get(move.step):
        return f"{name} {'has begun' if begun.finished is None else 'is finished'}, so it stays where it is."
    allowed = ways(shop, move.step)
    machines = sorted({machine for machine, _ in allowed})
    listed = ", ".join(shop.machines[machine].name for machine in machines[:6]) + ", …" * (len(machines) > 6)
    if move.machine is not None and move.machine not in machines:
        machine = shop.machines[move.machine].name
        if any(move.machine in option.machines for option in shop.steps[move.step].options):
            return f"Nobody on shift can run {machine}."
        return f"{name} cannot run on {machine}. It needs {listed}."
    if move.worker is not None and all(worker != move.worker for _, worker in allowed):
        return _why_not_worker(shop, move.step, move.worker, machines, listed)
    return None


def _why_not_worker(shop: Shop, step: int, worker: int, machines: list[int], listed: str) -> str:
    name, options = shop.workers[worker].name, shop.steps[step].options
    if all(option.worker not in (NONE, worker) for option in options):
        named = ", ".join(dict.fromkeys(shop.workers[option.worker].name for option in options))
        return f"{shop.label(step)} is not for {name}. Its routing names {named}."
    if any(worker in shop.machines[m].skilled and not shop.hours(m, worker).spans for m in machines):
        return f"The shifts of {name} never meet those of {listed}."
    return f"{name} does not have the skill to run {listed}."
