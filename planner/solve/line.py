"""The view of a plain shop that most of the papers take: each job is one step that needs only a machine."""

from typing import NamedTuple

import numpy as np

from planner.shop.model import NONE, Shop
from planner.solve.arrays import Array
from planner.solve.timing import ground_of

_MAX_CELLS = 40_000_000


class Line(NamedTuple):
    """Seconds. Job `j` is step `j`. A job starts at `max(free + setup, release)`, or at
    `max(free, release) + setup` where there is no setup before arrival.
    """

    run: Array  # [machine, job]; -1 where it is not allowed
    setup: Array  # [table, job before or len(jobs) for the machine's first, job]
    table: Array  # by machine
    release: Array
    due: Array  # NEVER where there is none
    weight: Array
    earliness_weight: Array
    now: int  # when the machines are first free
    setup_before_arrival: bool


def why_not_a_line(shop: Shop) -> str | None:
    options = [option for step in shop.steps for option in step.options]
    for found, what in (
        (len(shop.steps) > len(shop.jobs), "jobs of several steps"),
        (any(job.after for job in shop.jobs), "jobs that wait for others"),
        (any(step.wait for step in shop.steps), "waits"),
        (not all(machine.calendar.always_open for machine in shop.machines), "shifts or downtime"),
        (any(o.worker != NONE or any(shop.operator(o, m) != "none" for m in o.machines) for o in options), "workers"),
        (any(option.tool != NONE for option in options), "tools"),
        (bool(shop.pins or shop.progress), "pinned or begun work"),
    ):
        if found:
            return f"It is for jobs that are one step and need only a machine, and this shop has {what}."
    return None


def line_of(shop: Shop) -> Line | str:
    """The line, or why the shop is none."""
    if reason := why_not_a_line(shop):
        return reason
    arrays, machines, count = ground_of(shop).arrays, len(shop.machines), len(shop.jobs)
    modes = arrays.modes
    jobs = np.repeat(np.arange(count), arrays.steps["mode_hi"] - arrays.steps["mode_lo"])
    mode = np.full((machines, count + 1), -1)
    mode[modes["machine"][:-machines], jobs] = np.arange(len(jobs))
    mode[:, count] = np.arange(len(jobs), len(modes))
    tables: dict[bytes, int] = {}
    matrices, table = [], []
    for own in mode:
        row = modes[np.where(own < 0, np.append(arrays.steps["mode_lo"], 0), own)]
        kind, family, number = row["kind"], row["family"], row["table"][-1]
        key = np.stack([kind, family, row["setup"], np.full(count + 1, number)]).tobytes()
        if key not in tables:
            if (len(tables) + 1) * count**2 > _MAX_CELLS:
                return "This shop has too many jobs for it."
            tables[key] = len(tables)
            cells = arrays.setups[number][np.ix_(kind, kind[:-1])]
            same = (family[:, None] == family[None, :-1]) & (family[:-1] >= 0)
            matrices.append(np.where(cells >= 0, cells, np.where(same, 0, row["setup"][:-1].astype(np.int32))))
        table.append(tables[key])
    run = np.ascontiguousarray(np.where(mode[:, :count] < 0, -1, modes["run"][mode[:, :count]]))
    release, due, weight, early = (arrays.jobs[n].copy() for n in ("release", "due", "weight", "earliness_weight"))
    setup = np.array(matrices, np.int32, order="C")
    return Line(run, setup, np.array(table), release, due, weight, early, shop.now, shop.setup_before_arrival)
