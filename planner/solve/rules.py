"""The priority rules, and the shop's current plan."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial

import numpy as np

from planner.schedule.schedule import Schedule
from planner.shop.calendar import NEVER
from planner.shop.model import Shop
from planner.solve.arrays import UNATTENDED, Array
from planner.solve.dispatch import ATCSR, BATCS, BATCS_MOD, Rule
from planner.solve.ground import Decisions, Ground
from planner.solve.methods import METHODS
from planner.solve.pins import current_decisions, deadlines
from planner.solve.retime import keeping_pins
from planner.solve.run import Outcome, Run
from planner.solve.timing import ground_of
from planner.solve.wilkerson_irwin import resequence

_TINY = 1e-9  # in place of a weight of 0
# From each step's job and remaining work. Low goes first, and ties go by row.
_KEYS: dict[str, Callable[[Array, Array], Array]] = {
    "fcfs": lambda job, work: np.maximum(job["release"], 0),
    "edd": lambda job, work: job["due"],
    "wedd": lambda job, work: np.where(job["due"] == NEVER, np.inf, job["due"] / np.maximum(job["weight"], _TINY)),
    "spt": lambda job, work: work,
    "wspt": lambda job, work: work / np.maximum(job["weight"], _TINY),
    "slack": lambda job, work: job["due"] - work,
    "lpt": lambda job, work: -work,
}
_INDEXES = {"atcsr": ATCSR, "batcs": BATCS, "batcs-mod": BATCS_MOD}
RULES = (*_KEYS, *_INDEXES, "wilkerson-irwin")


def rule_plan(shop: Shop, name: str, parameters: Mapping[str, float] | None = None) -> Schedule:
    if name == "current":
        return keeping_pins(shop, current_decisions(shop))
    if name == "wilkerson-irwin":
        plans = (_improved(rule_plan(shop, start)) for start in ("spt", "edd", "slack"))
        return min(plans, key=lambda plan: plan.measures["tardiness"])
    ground = ground_of(shop)
    steps = ground.arrays.steps
    rule = Rule(as_list=_is_list_shop(ground))
    if name in _INDEXES:
        given = {p.name: p.default for p in METHODS[name].parameters} | dict(parameters or {})
        jobs, modes = ground.arrays.jobs[steps["job"]], ground.arrays.modes[: -ground.machine_count]
        best_ratio = np.log((np.maximum(jobs["weight"], _TINY) / np.maximum(steps["remaining"], 1)).max())
        rule = replace(rule, index=_INDEXES[name], mean_setup=mean_setup(ground), best_ratio=best_ratio)
        rule = replace(rule, k1=given["k1"], k2=given["k2"], k3=given.get("k3", rule.k3))
        slack = jobs["due"] - steps["remaining"] + steps["work"] - np.maximum.reduceat(modes["run"], steps["mode_lo"])
        release = {"atcsr": -jobs["release"].clip(0) * rule.as_list, "batcs": jobs["release"], "batcs-mod": 0}[name]
        key = NEVER + slack + release
    else:
        key = np.unique(_KEYS[name](ground.arrays.jobs[steps["job"]], steps["remaining"]), return_inverse=True)[1]
    if ground.fallback:  # the steps that pins wait for go first
        latest = deadlines(ground)
        key = np.where(latest < NEVER, latest - NEVER, key)
    board, order = ground.dispatch(key, rule)
    if ground.pin_delays(board).any():
        return keeping_pins(shop, Decisions.free(shop, order))
    plan = ground.schedule(shop, board, order)
    if name == "lpt" and len(shop.steps) == len(shop.jobs) and not len(ground.arrays.links):
        return _resequenced(plan, [sequence[::-1] for sequence in plan.sequences])
    return plan


def _run(name: str, run: Run) -> Outcome:
    return Outcome(rule_plan(run.shop, name, run.parameters))


RUNNERS = {name: partial(_run, name) for name in ("current", *RULES)}


def _is_list_shop(ground: Ground) -> bool:
    """Whether it is a shop of the papers' list methods: each job is one step that needs only a machine."""
    modes = ground.arrays.modes
    return not (len(ground.arrays.links) or (modes["operator"] != UNATTENDED).any() or modes["tool_hi"].any())


def mean_setup(ground: Ground) -> float:
    cells = ground.arrays.setups[ground.arrays.setups >= 0]
    return max(1.0, float(cells.mean() if len(cells) else ground.arrays.modes["setup"][: -ground.machine_count].mean()))


def _improved(plan: Schedule) -> Schedule:
    """The plan with each machine's order improved by Wilkerson and Irwin's algorithm, where that helps."""
    ground = ground_of(plan.shop)
    steps = ground.arrays.steps
    # In a shop with several steps, a step is due when the rest of its job must begin.
    due = ground.arrays.jobs["due"][steps["job"]] - steps["remaining"] + steps["work"]
    lengths, dues = (plan.end - plan.setup_start).tolist(), due.tolist()
    sequences = [resequence(sequence, lengths, dues, plan.shop.now) for sequence in plan.sequences]
    return min(plan, _resequenced(plan, sequences), key=lambda found: found.measures["tardiness"])


def _resequenced(plan: Schedule, sequences: list[list[int]]) -> Schedule:
    position = np.argsort(plan.order)
    free = Decisions.free(plan.shop, plan.order)
    for before, after in zip(plan.sequences, sequences, strict=True):
        free.order[position[before]] = after
    return keeping_pins(plan.shop, free._replace(machine=plan.machine))
