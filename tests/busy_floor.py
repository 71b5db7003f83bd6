"""Seeded plans in the middle of the week: shifts, setters, tools, waits, assemblies, progress and pins."""

import random
from datetime import datetime, time, timedelta

from planner.schedule.replanning import as_planned, with_pins
from planner.shop.build import build_shop
from planner.solve.retime import carry_over
from planner.solve.rules import rule_plan
from tests.shops import shop

START = datetime(2027, 3, 15, 7)
SHIFTS = [
    {"Calendar": "Day", "Days": "Mon-Fri", "From": time(7), "To": time(12)},
    {"Calendar": "Day", "Days": "Mon-Fri", "From": time(13), "To": time(16)},
    {"Calendar": "Long", "Days": "Mon-Sat", "From": time(6), "To": time(2)},
]


def busy_plan(seed):
    rng = random.Random(seed)
    machines, calendars = ["M1", "M2", "M3", "M4"], ("Day", "Long", "24/7")

    def perhaps(value, chance=0.25):
        return value if rng.random() < chance else None

    jobs = [
        {
            "Job": f"J{n}",
            "Quantity": 10,
            "Family": rng.choice("XYZ"),
            "Tool": perhaps(rng.choice(("T1", "T2"))),
            "Release": perhaps(rng.randint(0, 30)),
            "Due": perhaps(rng.randint(5, 90), 0.9),
            "After": perhaps(f"J{rng.randrange(n)}") if n else None,
        }
        for n in range(rng.randint(3, 9))
    ]
    steps = [
        {
            "Job": job["Job"],
            "Step": str(n),
            "Machines": ", ".join(rng.sample(machines, rng.randint(1, 3))),
            "Time": rng.choice((0.25, 0.5, 1, 2, 3, 5, 9)),
            "Setup": perhaps(rng.choice((0.5, 2)), 0.6),
            "Wait after": perhaps(rng.randint(1, 12)),
            "Send ahead": perhaps(rng.randint(1, 5)),
        }
        for job in jobs
        for n in range(1, rng.randint(2, 4))
    ]
    operators = ("run", "run", "setup", "none")
    made = shop(
        {"Plan start": START, "Setup before arrival": rng.random() < 0.7},
        Jobs=jobs,
        Operations=steps,
        Machines=[
            {"Machine": m, "Calendar": rng.choice(calendars), "Operator": rng.choice(operators)} for m in machines
        ],
        Workers=[{"Worker": f"W{n}", "Calendar": rng.choice(calendars)} for n in range(3)],
        Skills=[["Worker", *machines], *([f"W{n}", *(perhaps(True, 0.6 + n) for _ in machines)] for n in range(2))],
        Tools=[{"Tool": "T2", "Count": 2}],
        Shifts=SHIFTS,
        Downtime=[{"Who": "M1", "From": START + timedelta(hours=3), "To": START + timedelta(hours=7)}],
    )
    plan = rule_plan(made, rng.choice(("edd", "spt", "fcfs")))
    if rng.random() < 0.5:
        plan = carry_over(plan, build_shop(as_planned(plan, rng.randint(1, 30) * 3600)))
    if rng.random() < 0.5:
        plan = carry_over(plan, build_shop(with_pins(plan, rng.sample(range(len(steps)), 2))))
    return plan
