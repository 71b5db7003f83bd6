"""How late each job can end in a best plan. Too early a limit would make a bound false."""

from math import ceil

from planner.shop.calendar import NEVER, Calendar
from planner.shop.objective import Objective
from planner.solve.exact.facts import Facts


def latest_ends(facts: Facts, idles: bool, to_match: Objective | None) -> list[int]:
    """For each job, in seconds. With `to_match`, only plans as good as the known one by its first rank count."""
    shop, known = facts.shop, facts.known
    latest = [_one_at_a_time(facts, idles)] * len(shop.jobs)
    flows = [end - job.release for job, end in zip(shop.jobs, known.job_ends, strict=True)]
    if to_match and min(flows) >= 0 and known.measures["makespan"] >= 0:  # no term is negative, so each is limited
        value = sum(weight * known.measures[name] for weight, name in to_match.ranks[0]) * shop.unit
        for index, job in enumerate(shop.jobs):
            costs_from = {"makespan": (0, 1.0), "flow-time": (job.release, 1.0)}
            if job.due is not None:
                costs_from |= dict.fromkeys(("tardiness", "max-tardiness"), (job.due, 1.0))
                costs_from |= dict.fromkeys(("weighted-tardiness", "earliness-tardiness"), (job.due, job.weight))
            for weight, name in to_match.ranks[0]:
                moment, rate = costs_from.get(name, (0, 0.0))
                if weight * rate > 0:
                    latest[index] = min(latest[index], moment + ceil(min(NEVER, value / (weight * rate))) + 1)
    return [max(limit, end) for limit, end in zip(latest, known.job_ends, strict=True)]


def _one_at_a_time(facts: Facts, idles: bool) -> int:
    """The end of the slowest plan with no needless wait: one step after another, each in its worst way."""
    shop, known = facts.shop, facts.known
    moment = max(
        shop.now,
        *(max(job.release, (job.due or 0) if idles else 0) for job in shop.jobs),
        *(pin.start or 0 for pin in shop.pins.values()),
        *(int(known.end[step]) + shop.steps[step].wait for step in shop.progress),
    )
    setups = dict.fromkeys(facts.modes, 0)
    for queue in facts.queues:
        for index, (step, _) in enumerate(queue.work):
            setups[step] = max(setups[step], *queue.setups(index))
    if not facts.calendars:
        runs = (max(mode.run for mode in ways) + shop.steps[step].wait for step, ways in facts.modes.items())
        return moment + sum(setups.values()) + sum(runs)

    worst: dict[tuple[Calendar, Calendar], tuple[int, int]] = {}
    for step, ways in facts.modes.items():
        for mode in ways:
            setup, run = worst.get((mode.setup_hours, mode.run_hours), (0, 1))
            worst[mode.setup_hours, mode.run_hours] = max(setup, setups[step]), max(run, mode.run)
    wait = max(step.wait for step in shop.steps)
    for _ in facts.modes:
        ends = (_done(hours[1], _done(hours[0], moment, setup), run) for hours, (setup, run) in worst.items())
        moment = max(ends) + wait
    return moment


def _done(hours: Calendar, start: int, work: int) -> int:
    """When the work is done, or when the calendar closes for good."""
    end = hours.advance(start, work)
    return end if end < NEVER else max(start, hours.spans[-1][1] if hours.spans else 0)
