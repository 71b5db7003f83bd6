"""Fixes the pinned steps on the board, so that every method finds them there.

A pin that events have overtaken starts as soon as it can. Pins that could not all hold even if nothing
had happened are refused.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from planner.shop.calendar import NEVER
from planner.shop.columns import CURRENT_PLAN
from planner.shop.model import NONE, Shop
from planner.shop.problems import Problem, Refusal
from planner.solve.arrays import ANY, FREE, OPERATOR, PINNED, UNATTENDED, Array, Board
from planner.solve.ground import Decisions, Ground, earliness_holds
from planner.solve.history import starting_board
from planner.solve.packing import pack_shop
from planner.solve.pin_plans import Attempt, PinPlans

_ROUNDS = 40  # of letting pins slip, before all is laid in one pass that always works
_TRIED_STEPS = 40_000  # spent on random orders of the steps that pins wait for, before a pin slips


def bare_ground(shop: Shop) -> Ground:
    """With history, and without pins."""
    arrays = pack_shop(shop)
    return Ground(arrays, *starting_board(shop, arrays), len(shop.machines))


def pin_down(shop: Shop, bare: Ground, hint: Decisions | None) -> Ground:
    ground = _settle(shop, bare, hint)
    if _slipped(shop, ground):
        calm, calm_bare = _without_events(shop) if shop.has_events else (shop, bare)
        calm_ground = _settle(calm, calm_bare, hint) if shop.has_events and calm.pins else ground
        if slipped := _slipped(calm, calm_ground):
            raise Refusal(pin_problem(shop, step, _conflict(calm, calm_ground, step), True) for step in slipped[:50])
    return ground


def pin_problem(shop: Shop, step: int, cause: str, blocks: bool) -> Problem:
    table, row = shop.data.table(CURRENT_PLAN.name), shop.pins[step].row
    column = table.headings.index("Start")
    return Problem(cause, table.place(row, column), table.name, row, column, blocks)


def current_decisions(shop: Shop) -> Decisions:
    """The Current plan sheet: by start, else by row. The steps that it leaves out follow by due date."""
    starts, keys = np.zeros(len(shop.steps), np.int64), {}
    decisions, latest = Decisions.free(shop, ()), dict[int, int]()
    for row in shop.current:
        # A row without a start stays behind the row above it on its machine.
        latest[row.machine] = latest.get(row.machine, -NEVER) if row.start is None else row.start
        keys[row.step] = latest[row.machine]
        decisions.machine[row.step], decisions.worker[row.step] = row.machine, row.worker
        starts[row.step] = row.start or 0
    dues = [NEVER if job.due is None else job.due for job in shop.jobs]
    rest = sorted((s for s in range(len(shop.steps)) if s not in keys), key=lambda s: dues[shop.steps[s].job])
    order = np.array([*sorted(keys, key=keys.__getitem__), *rest], np.int64)
    return decisions._replace(order=order, hold=earliness_holds(shop, starts))


def deadlines(ground: Ground) -> Array:
    """By step: the latest start that could keep the pins that wait for it; NEVER where none does."""
    steps, links = ground.arrays.steps, ground.arrays.links
    latest = np.where(steps["state"] == PINNED, ground.board.slots["start"], NEVER).tolist()
    state, lengths = steps["state"].tolist(), (steps["work"] + steps["wait"]).tolist()
    before_lo, before_hi, before = steps["before_lo"].tolist(), steps["before_hi"].tolist(), links.tolist()
    waiting = np.flatnonzero(steps["state"] == PINNED).tolist()
    for step in waiting:
        for other in before[before_lo[step] : before_hi[step]]:
            if state[other] == FREE and latest[step] - lengths[other] < latest[other]:
                latest[other] = latest[step] - lengths[other]
                waiting.append(other)
    return np.where(steps["state"] == FREE, latest, NEVER)


def _settle(shop: Shop, bare: Ground, hint: Decisions | None) -> Ground:
    wanted, all_in_order = _wanted(shop, bare, hint)
    ground, plans = _letting_pins_slip(shop, bare, hint, wanted, all_in_order), PinPlans(shop, bare, wanted)
    if _slipped(shop, ground):
        attempt = plans.best((*([hint] if hint else []), current_decisions(shop)), deadlines(ground))
        if attempt.slip < plans.slip(ground.board):
            return _as_in(shop, bare, attempt, wanted.order) or ground
    return ground


def _wanted(shop: Shop, bare: Ground, hint: Decisions | None) -> tuple[Decisions, Array]:
    """What the pins ask for, with the pinned steps as its order; and an order of all steps that agrees with it."""
    rows = np.array([(pin.step, pin.machine, pin.worker, pin.start) for pin in shop.pins.values()], np.int64)
    position = np.zeros(len(shop.steps), np.int64)
    if hint:
        position[hint.order] = np.arange(len(hint.order))
    # Of pins that start together, those that take no time go first.
    pinned = rows[np.lexsort((position[rows[:, 0]], bare.arrays.steps["work"][rows[:, 0]] > 0, rows[:, 3])), 0]
    all_in_order = bare.mend(np.concatenate([np.setdiff1d(bare.free_steps, pinned), pinned]))
    wanted = Decisions.free(shop, all_in_order[np.isin(all_in_order, pinned)])
    for column, values in zip(wanted[1:], rows.T[1:], strict=True):
        column[rows[:, 0]] = values
    return wanted, all_in_order


def _letting_pins_slip(
    shop: Shop, bare: Ground, hint: Decisions | None, wanted: Decisions, all_in_order: Array
) -> Ground:
    """The pins are laid alone. Those whose work cannot then arrive in time are put off, until all hold."""
    pinned, wanted = wanted.order, wanted._replace(hold=wanted.hold.copy())
    for round_ in range(_ROUNDS):
        ground = _fix(shop, bare, bare.lay(wanted)[0], pinned)
        decisions, delays = _best_try(shop, ground, hint, thorough=round_ == 0)
        if not delays.any():
            return replace(ground, fallback=decisions)
        late = pinned[delays[pinned] > 0]
        late = late[:1] if round_ < _ROUNDS // 2 else late  # the first may well be the cause of the others
        wanted.hold[late] = ground.board.slots["start"][late] + delays[late]
    needed = np.isin(all_in_order, pinned) | (deadlines(ground)[all_in_order] < NEVER)
    board, _ = bare.lay(wanted._replace(order=all_in_order[needed]))
    wanted.hold[pinned] = board.slots["start"][pinned]
    ground = _fix(shop, bare, board, pinned)
    machine, worker = bare.machines_and_workers(board.slots)
    order = np.concatenate([all_in_order[needed], all_in_order[~needed]])
    known = np.isin(np.arange(len(machine)), all_in_order[needed])
    return replace(
        ground, fallback=Decisions(order, np.where(known, machine, ANY), np.where(known, worker, ANY), wanted.hold)
    )


def _as_in(shop: Shop, bare: Ground, attempt: Attempt, pinned: Array) -> Ground | None:
    """The ground on which the pins stand as in a whole plan."""
    plan, laid = attempt.decisions, attempt.board
    hold = plan.hold.copy()
    hold[pinned] = laid.slots["start"][pinned]
    alone = bare.lay(Decisions(pinned, *bare.machines_and_workers(laid.slots), hold))[0]
    if (alone.slots["start"] == hold)[pinned].all():
        laid = alone
    else:
        laid.slots["owed"] = laid.slots["setup"] != alone.slots["setup"]
    rest = np.setdiff1d(np.arange(len(hold)), plan.order)
    ground, plan = _fix(shop, bare, laid, pinned), plan._replace(order=np.concatenate([plan.order, rest]), hold=hold)
    return None if ground.pin_delays(ground.follow(plan)[0]).any() else replace(ground, fallback=plan)


def _fix(shop: Shop, bare: Ground, laid: Board, pinned: Array) -> Ground:
    """The ground on which the pinned steps stand as they do in `laid`."""
    arrays, board, workers = bare.arrays, bare.board.copy(), bare.fixed_workers.copy()
    steps, slots = arrays.steps.copy(), board.slots
    steps["state"][pinned] = PINNED
    slots[pinned] = laid.slots[pinned]
    modes = arrays.modes[slots["mode"]]
    crew = np.where(modes["operator"] == UNATTENDED, NONE, arrays.crews["resource"][slots["crew"]])
    workers[pinned] = [shop.pins[step].worker for step in pinned.tolist()]
    workers[pinned] = np.where(crew[pinned] == NONE, NONE, workers[pinned])

    start, begins, end = (slots[name].tolist() for name in ("start", "setup_start", "end"))
    until = np.where(modes["operator"] == OPERATOR, slots["end"], slots["start"]).tolist()
    floor = (np.full(len(steps), shop.now) if shop.setup_before_arrival else steps["release"]).tolist()
    for step in () if shop.setup_before_arrival else pinned.tolist():
        floor[step] = max([floor[step], *(int(slots["sent"][other]) for other in shop.predecessors(step))])
    resources = list(zip(modes["machine"].tolist(), crew.tolist(), slots["tool"].tolist(), strict=True))
    queues: list[list[int]] = [[] for _ in board.resources]
    taken = board.resources["free"].tolist()
    for step in sorted(pinned.tolist(), key=start.__getitem__):
        for index, ends in zip(resources[step], (end, until, end), strict=True):
            if index != NONE:
                # A pin that needs no setter now may come to need one, but not while another pin holds that worker.
                for other in reversed(queues[index]):
                    if start[other] <= begins[step]:
                        break
                    floor[other] = max(floor[other], start[other])
                floor[step] = max(floor[step], taken[index])
                taken[index] = max(taken[index], ends[step])
                queues[index].append(step)
    slots["floor"] = floor
    board.resources["pin_hi"] = np.cumsum([len(queue) for queue in queues])
    board.resources["pin"][1:] = board.resources["pin_hi"][:-1]
    pins = np.array([step for queue in queues for step in queue], np.int32)
    return Ground(replace(arrays, steps=steps, pins=pins), board, workers, bare.machine_count, unpinned=bare)


def _best_try(shop: Shop, ground: Ground, hint: Decisions | None, thorough: bool) -> tuple[Decisions | None, Array]:
    """The order of the free steps that delays the pins least, and those delays."""
    latest = deadlines(ground)
    if latest.min() == NEVER:
        return None, ground.pin_delays(ground.board)
    best: tuple[Decisions | None, Array] = None, np.full(1, NEVER * 4)
    for decisions, (board, _) in _tries(shop, ground, hint, latest, thorough):
        delays = ground.pin_delays(board)
        if delays.sum() < best[1].sum():
            best = decisions, delays
        if not delays.any():
            break
    return best


def _tries(
    shop: Shop, ground: Ground, hint: Decisions | None, latest: Array, thorough: bool
) -> Iterator[tuple[Decisions, tuple[Board, Array]]]:
    for decisions in (*([hint] if hint else []), current_decisions(shop)):
        yield decisions, ground.follow(decisions)
    needed, random = int((latest < NEVER).sum()), np.random.default_rng(0)
    spread = float(ground.arrays.steps["work"][latest < NEVER].mean()) * 3
    for attempt in range(1 + thorough * min(300, _TRIED_STEPS // needed)):
        order = np.argsort(latest + (random.normal(0, spread, len(latest)) if attempt else 0), kind="stable")
        decisions = Decisions.free(shop, order)
        yield decisions, ground.lay(decisions._replace(order=order[:needed]))


def _slipped(shop: Shop, ground: Ground) -> list[int]:
    """The pinned steps that start later than the first open moment of their pins."""
    slots, found = ground.board.slots, []
    starts = slots["start"].tolist()
    for step, pin in shop.pins.items():
        if pin.start is not None and starts[step] != pin.start:
            attended = ground.arrays.modes["operator"][slots["mode"][step]] == OPERATOR
            worker = int(ground.arrays.crews["resource"][slots["crew"][step]]) - ground.machine_count
            if starts[step] != shop.hours(pin.machine, worker if attended else NONE).next_open(pin.start):
                found.append(step)
    return found


def _without_events(shop: Shop) -> tuple[Shop, Ground]:
    """The shop with no downtime, with all begun work long finished, and with the pins that still lie ahead."""
    calm = replace(
        shop,
        now=0,
        machines=tuple(machine._replace(calendar=machine.shifts) for machine in shop.machines),
        workers=tuple(worker._replace(calendar=worker.shifts) for worker in shop.workers),
        progress={step: begun._replace(started=-NEVER, finished=-NEVER) for step, begun in shop.progress.items()},
        current=tuple(row for row in shop.current if not row.pinned or (row.start or 0) >= shop.now),
    )
    ground = bare_ground(calm)
    if shop.now or shop.progress:  # what the machines are set up for is then itself an event
        ground.arrays.setups[:] = 0
    return calm, ground


def _conflict(shop: Shop, ground: Ground, step: int) -> str:
    slots, label = ground.board.slots, shop.label(step)
    machine, worker = ground.machines_and_workers(slots)
    tool = ground.arrays.modes["tool_lo"][slots["mode"]]
    option = shop.option(step, int(machine[step]), int(worker[step]))
    shared = [(machine, shop.machines[machine[step]].name)]
    shared += [(worker, shop.workers[worker[step]].name)] if worker[step] != NONE else []
    shared += [(tool, shop.tools[option.tool].name)] if option and option.tool != NONE else []
    wanted = shop.pins[step].start or 0
    for resource, name in shared:
        for other in shop.pins:
            in_the_way = (
                slots["start"][other] <= slots["start"][step] and slots["end"][other] > wanted - slots["setup"][step]
            )
            if other != step and resource[other] == resource[step] and in_the_way:
                return f"The pins of {shop.label(other)} and {label} collide: both need {name}. Move or unpin one."
    if ground.arrays.steps["release"][step] > wanted:
        return f"{label} is pinned before its job can start. Move or unpin it."
    if before := shop.predecessors(step):
        return f"{label} is pinned before {shop.label(before[0])} can be done, which it waits for. Move or unpin it."
    return f"{label} is pinned too early for its setup to be done. Move or unpin it."
