"""Seeded shops small enough for `brute_force`, with whole-hour times."""

from datetime import datetime, time
from random import Random

from tests.shops import shop

FEATURES = ("steps", "workers", "tools", "after", "ahead")


def tiny_line(seed, jobs=5, machines=None, settings=None):
    """One-step jobs with releases, weights, and setups by job, by family or none."""
    random = Random(seed)
    names = [f"J{number}" for number in range(jobs)]
    rows = [{**_job(random, name, jobs), "Time": random.randint(1, 5)} for name in names]
    sheets = {"Machines": [{"Machine": f"M{n}"} for n in range(machines or random.randint(1, 2))]}
    kind = random.choice(("matrix", "families", "none"))
    if kind == "matrix":
        sheets["Setups"] = _matrix(random, names)
    elif kind == "families":
        for row in rows:
            row.update(Family=random.choice("ABC"), Setup=random.randint(1, 3))
    if random.random() < 0.3:
        sheets["Machines"][0]["Speed"] = 0.5
    return shop({"Setup before arrival": random.random() < 0.5, **(settings or {})}, Jobs=rows, **sheets)


def tiny_shop(seed, features=FEATURES):
    """Three jobs on two machines. Each feature is in about half the shops; "shifts" and "pins" may be added."""
    random = Random(seed)
    has = {feature for feature in features if random.random() < 0.6}
    jobs = [{**_job(random, f"J{number}", 4), "Quantity": 2} for number in range(3)]
    machines = [{"Machine": "M0"}, {"Machine": "M1"}]
    settings, sheets, operations = {"Setup before arrival": random.random() < 0.5}, {}, []
    for number, job in enumerate(jobs):
        for step in range(2 if "steps" in has and number < 2 else 1):
            for where in random.choice((["M0"], ["M1"], ["M0, M1"], ["M0", "M1"])):
                row = {"Job": job["Job"], "Step": str(step + 1), "Machines": where, "Family": random.choice("ABC")}
                row["Time"] = 2 * random.randint(1, 2) if "ahead" in has else random.randint(1, 4)
                row["Wait after"] = (seed + number + step) % 3 // 2
                row["Send ahead"] = 1 if "ahead" in has and step == 0 else None
                row["Tool"] = "T" if "tools" in has and random.random() < 0.7 else None
                operations.append(row)
    if random.random() < 0.8:
        sheets["Setups"] = _matrix(random, ["A", "B", "C"])
    if "tools" in has:
        sheets["Tools"] = [{"Tool": "T", "Count": random.choice((1, 1, 2))}]
    if "workers" in has:
        sheets["Skills"] = [["Worker", "M0", "M1"], ["W0", True, True], ["W1", random.choice((True, None)), None]]
        for machine in machines:
            machine["Operator"] = random.choice(("run", "setup", "setup", "none"))
    if "after" in has:
        jobs[1]["After"] = "J2"
    elif "pins" in has:
        machine = operations[-1]["Machines"][:2]
        sheets["Current_plan"] = [{"Job": "J2", "Machine": machine, "Start": 10, "Pinned": True}]
    if "shifts" in has:
        settings["Plan start"] = datetime(2027, 3, 1)
        spans = [("Long", 0, 5), ("Long", 6, 22), ("Short", 2, 8), ("Short", 9, 18)]
        sheets["Shifts"] = [{"Calendar": c, "Days": "Mon-Fri", "From": time(a), "To": time(b)} for c, a, b in spans]
        machines[1]["Calendar"] = random.choice(("Short", "24/7"))
        if "workers" in has:
            sheets["Workers"] = [{"Worker": "W0", "Calendar": "Long"}, {"Worker": "W1", "Calendar": "Short"}]
    return shop(settings, Jobs=jobs, Operations=operations, Machines=machines, **sheets)


def _job(random, name, jobs):
    return {
        "Job": name,
        "Release": random.choice((0, 0, 1, 4)),
        "Due": None if random.random() < 0.1 else random.randint(2, 3 * jobs),
        "Weight": random.choice((1, 2, 0.5, 3.3)),
        "Earliness weight": random.choice((0, 1, 0.25, 4)),
    }


def _matrix(random, labels):
    rows = [[a, *(None if a == b else random.randint(0, 3) for b in labels)] for a in ["(start)", *labels]]
    return [["All machines", *labels], *rows]
