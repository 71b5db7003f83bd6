"""How soon a job could end if nothing but it and its parts were in the shop."""

from collections.abc import Iterator

from planner.schedule.schedule import Schedule
from planner.shop.calendar import Calendar
from planner.shop.model import NONE, Option


def end_alone(schedule: Schedule, job: int) -> int:
    """Never too late, so that "late even with the shop to itself" is true. Begun work stays as the schedule has it."""
    jobs, ends, open_jobs = schedule.shop.jobs, dict[int, int](), [job]
    last_begun = {int(schedule.machine[s]): s for s in sorted(schedule.shop.progress, key=lambda s: schedule.end[s])}
    while open_jobs:
        this = open_jobs[-1]
        if missing := [part for part in jobs[this].after if part not in ends]:
            open_jobs += missing
            continue
        if open_jobs.pop() not in ends:
            ready = max([jobs[this].release, *(ends[part] for part in jobs[this].after)])
            ends[this] = _end_of(schedule, jobs[this].steps, ready, last_begun)
    return ends[job]


def _end_of(schedule: Schedule, steps: range, ready: int, last_begun: dict[int, int]) -> int:
    shop, end, ahead = schedule.shop, ready, 0.0
    before = {machine: {(step, schedule.option(step))} for machine, step in last_begun.items()}
    for step in steps:
        share, wait = shop.steps[step].ahead, shop.steps[step].wait
        if step in shop.progress:
            found = [(int(schedule.start[step] if share else schedule.end[step]), int(schedule.end[step]))]
        else:
            found = []
            for option, machine, setup_hours, hours in _choices(schedule, step):
                setup = min(shop.setup_time(machine, last, step, option) for last in (None, *before.get(machine, ())))
                set_up = setup_hours.advance(shop.now if shop.setup_before_arrival else max(shop.now, ready), setup)
                start, run = max(ready, set_up), shop.run_time(option, machine)
                finish = max(hours.advance(start, run), hours.advance(end, int(ahead * run)) if ahead else start)
                found.append((hours.advance(start, int(share * run)) if share else finish, finish))
            for option in shop.steps[step].options:
                for machine in option.machines:
                    before.setdefault(machine, set()).add((step, option))
        ready, end = (min(moments) + wait for moments in zip(*found, strict=True))
        ahead = share
    return end


def _choices(schedule: Schedule, step: int) -> Iterator[tuple[Option, int, Calendar, Calendar]]:
    """Each way to do the step, with the hours for its setup and for its run."""
    shop = schedule.shop
    for option in shop.steps[step].options:
        for machine in option.machines:
            operator = shop.operator(option, machine)
            crew = (NONE,) if operator == "none" else shop.crew(option, machine)
            for hours in {shop.hours(machine, worker) for worker in crew}:
                yield option, machine, hours, hours if operator == "run" else shop.hours(machine)
