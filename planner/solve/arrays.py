"""The shapes in which kernels see a shop and a plan. Record arrays keep a kernel's arguments few."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from planner.solve.pack import Pack

Array = NDArray[Any]

ANY = -1  # in a decision: let the timing choose
FREE, HISTORY, PINNED = range(3)  # the state of a step
UNATTENDED, SETTER, OPERATOR = range(3)  # for which part of its work a machine holds a worker
ALWAYS = 0  # the calendar that never closes


def records(whole: str, real: str = "", small: str = "") -> np.dtype:
    """A record type with these fields of 64-bit integers, floats and 32-bit integers."""
    groups = ((whole, np.int64), (real, np.float64), (small, np.int32))
    return np.dtype([(name, kind) for names, kind in groups for name in names.split()], align=True)


# `x_lo` and `x_hi` bound a range in another array. `work` is a step's shortest run; `remaining` adds its later steps.
STEP = records(
    "release wait work remaining", "ahead", "job state group mode_lo mode_hi before_lo before_hi after_lo after_hi"
)
JOB = records("release due", "weight earliness_weight", "first last")  # due is NEVER where there is none
# A mode is a step on one machine. `kind` is its row and column in the setup table; its tool's copies are resources.
MODE = records("run setup", "", "machine family kind table operator named calendar crew_lo crew_hi tool_lo tool_hi")
CREW = records("", "", "resource calendar")  # a worker (-1 for none), and when both worker and machine are on shift
CALENDAR = records("repeats_from total per_week", "", "time_shift work_shift")
SPAN = records("start end before")  # `before` is the open time before it

# Machines, then workers, then each copy of each tool. `last` is a machine's latest mode; `pin` its next pin.
RESOURCE = records("free", "", "last pin pin_hi")
# The next step may start at `sent` and end after `done`. A pinned step's setup may reach back to `floor`;
# it is `owed` a step in front of it where its setup only fits after one.
SLOT = records("setup_start start end setup sent done floor", "", "mode crew tool owed")


@dataclass(frozen=True, eq=False)
class Calendars(Pack):
    heads: Array
    spans: Array
    index: Array  # [calendar, 0 by time or 1 by work, bucket]: the first span to look at


@dataclass(frozen=True, eq=False)
class Arrays(Pack):
    steps: Array
    jobs: Array
    modes: Array  # by step, then machine; after them comes the mode that each machine starts in
    crews: Array
    links: Array  # the steps before and after each step
    setups: Array  # [table, from kind, to kind]; -1 where it has no cell
    calendars: Calendars
    pins: Array  # for each resource, its pinned steps in order
    setup_before_arrival: bool


@dataclass(frozen=True, eq=False)
class Board(Pack):
    """A plan while it is being laid."""

    slots: Array  # by step
    resources: Array

    def copy(self) -> "Board":
        return Board(self.slots.copy(), self.resources.copy())
