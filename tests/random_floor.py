"""Seeded shops that mix every feature of the workbook, and what must be true of any plan for them."""

from dataclasses import replace
from datetime import datetime, time, timedelta
from random import Random

from planner.schedule.checker import faults
from planner.schedule.replanning import adopted, as_planned, replanned_from, with_period, with_pins
from planner.shop.build import build_shop
from planner.shop.model import NONE
from planner.solve.retime import carry_over
from planner.solve.rules import rule_plan
from tests.shops import data

START = datetime(2027, 3, 25, 7)  # a Thursday; Europe's clocks change on the Sunday after
OBJECTIVES = (
    "weighted-tardiness, makespan",
    "tardiness",
    "late-jobs, setup-time",
    "max-tardiness",
    "makespan",
    "earliness-tardiness",
    "flow-time",
    "setup-time, tardiness",
    "0.5*makespan + 2*late-jobs",
)
_SHIFTS = (
    ("Day", "Mon-Thu", 7, 12),
    ("Day", "Mon-Thu", 13, 16),
    ("Day", "Fri", 7, 12),
    ("Long", "Mon-Sat", 10, 0),
    ("Night", "Sun-Thu", 14, 4),
)
_FAMILIES = ("X", "Y", "Z")


class _Dice(Random):
    def perhaps(self, value, chance=0.25):
        return value if self.random() < chance else None


def floor_data(seed, zero_times=True):
    """A shop before anything has happened in it: no progress, no pins."""
    dice = _Dice(seed)
    dated, manned = dice.random() < 0.75, dice.random() < 0.7
    machines = [f"M{n}" for n in range(dice.randint(2, 4))]
    workers = [f"W{n}" for n in range(dice.randint(2, 3) * manned)]
    times = (0,) * (zero_times and dice.random() < 0.4) * 2 + (0.25, 0.5, 1, 1, 2, 3.1, 6)
    jobs = [_job(dice, number, dated, times) for number in range(dice.randint(3, 7))]
    routed = [{"Item": "Shaft"}, *({"Job": job["Job"]} for job in jobs if not job["Item"] and dice.random() < 0.8)]

    def calendar():
        return dice.choice(("Day", "Long", "Night", "24/7", None)) if dated else None

    sheets = {
        "Jobs": jobs,
        "Operations": [owner | row for owner in routed for row in _routing(dice, machines, workers, times)],
        "Machines": [
            {
                "Machine": machine,
                "Work centre": "Cell" if machine in machines[:2] else None,
                "Calendar": calendar(),
                "Speed": dice.perhaps(dice.choice((0.5, 1.3, 2))),
                "Starts as": dice.perhaps(dice.choice(_FAMILIES)),
                "Operator": dice.choice(("run", "setup", "none", None)) if manned else None,
            }
            for machine in machines
        ],
        "Workers": [{"Worker": worker, "Calendar": calendar()} for worker in workers],
        "Tools": [{"Tool": "T2", "Count": 2}],
    }
    if manned:
        skills = ([worker, *(dice.perhaps(True, 1 if worker == "W0" else 0.6) for _ in machines)] for worker in workers)
        sheets["Skills"] = [["Worker", *machines], *skills]
    for number, scope in enumerate(("All machines", "Cell", "M0")):
        if dice.random() < 0.35:
            labels = _FAMILIES if dice.random() < 0.7 else [job["Job"] for job in jobs]
            rows = (
                [a, *(dice.perhaps(dice.choice((0, 0.5, 1, 3)), 0.8) for _ in labels)] for a in ("(start)", *labels)
            )
            sheets[f"Setups_{number}"] = [[scope, *labels], *rows]
    if dated:
        sheets |= _hours(dice, [None, "Cell", *machines, *workers])
    settings = {
        "Plan start": START if dated else None,
        "Objective": dice.choice(OBJECTIVES),
        "Default setup": dice.perhaps(0.5),
        "Setup before arrival": dice.random() < 0.6,
        "Whole batches": dice.random() < 0.7,
    }
    return data({name: value for name, value in settings.items() if value is not None}, **sheets)


def _job(dice, number, dated, times):
    day = datetime.combine(START, time()) + timedelta(days=dice.randint(-1, 6))
    return {
        "Job": f"J{number}",
        "Item": dice.perhaps("Shaft"),
        "Quantity": dice.choice((2, 4, 7)),
        "Time": dice.choice(times),
        "Family": dice.perhaps(dice.choice(_FAMILIES), 0.8),
        "Tool": dice.perhaps(dice.choice(("T1", "T2")), 0.3),
        "Release": dice.perhaps(dice.randint(0, 30)),
        "Due": dice.perhaps(day if dated and dice.random() < 0.3 else dice.randint(-2, 60), 0.9),
        "Weight": dice.perhaps(dice.choice((0, 0.5, 3)), 0.5),
        "Earliness weight": dice.perhaps(dice.choice((0.5, 2)), 0.5),
        "After": dice.perhaps(", ".join(f"J{n}" for n in dice.sample(range(number), min(number, 2)))) or None,
    }


def _routing(dice, machines, workers, times):
    for step in range(1, dice.randint(2, 4)):
        shared = {"Wait after": dice.perhaps(dice.randint(1, 12)), "Send ahead": dice.perhaps(dice.randint(1, 3))}
        places = dice.sample(machines, dice.randint(1, len(machines)))
        for part in (places[:1], places[1:]) if places[1:] and dice.random() < 0.3 else (places,):
            yield shared | {
                "Step": str(10 * step),
                "Machines": ", ".join(part),
                "Worker": dice.perhaps(dice.choice(workers), 0.15) if workers else None,
                dice.choice(("Time", "Time", "Time per batch")): dice.choice(times),
                "Batch size": dice.perhaps(3, 0.5),
                "Setup": dice.perhaps(dice.choice((0, 0.5, 2)), 0.6),
                "Family": dice.perhaps(dice.choice(_FAMILIES)),
                "Tool": dice.perhaps(dice.choice(("T1", "T2")), 0.15),
            }


def _hours(dice, everyone):
    def period():
        begins = START + timedelta(hours=dice.randint(0, 100), minutes=30)
        return {"Who": dice.choice(everyone), "From": begins, "To": begins + timedelta(hours=dice.randint(1, 9))}

    holiday = {"Who": dice.choice(everyone), "From": datetime.combine(START, time()) + timedelta(dice.randint(0, 5))}
    return {
        "Shifts": [{"Calendar": name, "Days": days, "From": time(a), "To": time(b)} for name, days, a, b in _SHIFTS],
        "Downtime": [period() for _ in range(dice.randint(0, 2))] + [holiday] * (dice.random() < 0.4),
        "Overtime": [period() for _ in range(dice.randint(0, 2))],
    }


def floor_plan(seed, zero_times=True):
    """A plan for such a shop after some of: adopting it, work done, pins, a breakdown, and time passing."""
    dice = _Dice(f"events {seed}")
    plan = rule_plan(build_shop(floor_data(seed, zero_times)), dice.choice(("edd", "spt", "fcfs", "lpt")))
    steps = range(len(plan.order))

    def breakdown(plan):
        begins = plan.shop.now + dice.randint(0, 8) * 3600 + 60
        return with_period(plan.shop, "Downtime", dice.choice(("M0", "M1")), begins, begins + 4 * 3600)

    for chance, event in (
        (0.3, lambda plan: adopted(plan)),
        (0.4, lambda plan: as_planned(plan, dice.randint(1, 30) * 3600)),
        (0.5, lambda plan: with_pins(plan, dice.sample(steps, dice.randint(1, len(steps) // 2)))),
        (0.2 * bool(plan.shop.start), breakdown),
        (0.2, lambda plan: replanned_from(plan.shop, plan.shop.now + dice.randint(1, 9) * 3600)),
    ):
        if dice.random() < chance:
            plan = carry_over(plan, build_shop(event(plan)))
    return plan


def could_start_sooner(plan):
    """The steps that could start a minute sooner, all else unchanged. Pins and earliness may hold a step."""
    shop, found = plan.shop, []
    idles = "earliness-tardiness" in shop.objective.names
    for step in set(range(len(shop.steps))) - set(shop.pins) - set(shop.progress):
        job, machine, worker = shop.jobs[shop.steps[step].job], int(plan.machine[step]), int(plan.worker[step])
        option = plan.option(step)
        operator, run = shop.operator(option, machine), shop.run_time(option, machine)
        hours = shop.hours(machine, worker if operator == "run" else NONE)
        start = hours.rewind(int(plan.start[step]), 60) if run else int(plan.start[step]) - 60
        if start == plan.start[step] or (idles and job.earliness_weight and step == job.steps[-1]):
            continue
        begins = shop.hours(machine, NONE if operator == "none" else worker).rewind(start, int(plan.setup[step]))
        times = {name: getattr(plan, name).copy() for name in ("setup_start", "start", "end")}
        times["setup_start"][step], times["start"][step], times["end"][step] = begins, start, hours.advance(start, run)
        overtakes = (plan.end > begins) & (plan.end <= plan.setup_start[step])
        if not (overtakes & _shares_with(plan, step)).any() and not faults(replace(plan, **times)):
            found.append(step)
    return found


def _shares_with(plan, step):
    tool = plan.option(step).tool
    same_tool = [tool != NONE and plan.option(other).tool == tool for other in range(len(plan.order))]
    shares = (plan.machine == plan.machine[step]) | ((plan.worker == plan.worker[step]) & (plan.worker != NONE))
    return shares | same_tool


def times_of(plan):
    return [column.tolist() for column in (plan.machine, plan.worker, plan.start, plan.end)]
