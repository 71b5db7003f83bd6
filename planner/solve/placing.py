"""The one timing routine. It lays steps one by one, each after all that its machine, worker and tool already hold.

History and pins are on the board from the start. A step goes before a resource's next pin if it fits there,
with the setup that the pinned step then needs, and after the pin if not.
"""

import math

from planner.shop.calendar import NEVER
from planner.solve.arrays import ANY, FREE, OPERATOR, SETTER, UNATTENDED, Array, Arrays, Board
from planner.solve.clock import advance, moment_of, rewind, work_until
from planner.solve.jit import hot, inline, inner, keep_apart

Fit = tuple[int, int, int, int]  # setup, setup start, start, end


@inline
def setup_time(shop: Arrays, before: int, mode: int) -> int:
    last, this = shop.modes[before], shop.modes[mode]
    cell = shop.setups[this.table, last.kind, this.kind]
    if cell >= 0:
        return cell
    return 0 if this.family >= 0 and this.family == last.family else this.setup


@inline
def arrival(shop: Arrays, slots: Array, step: int) -> tuple[int, int]:
    """When the step may begin, and when the last of its work is there; that is later where some is sent ahead."""
    first = last = shop.steps[step].release
    for link in range(shop.steps[step].before_lo, shop.steps[step].before_hi):
        first = max(first, slots[shop.links[link]].sent)
        last = max(last, slots[shop.links[link]].done)
    return first, last


@inline
def run_calendar(shop: Arrays, mode: int, crew: int) -> int:
    return shop.crews[crew].calendar if shop.modes[mode].operator == OPERATOR else shop.modes[mode].calendar


@inline
def holds_worker(shop: Arrays, mode: int, setup: int) -> bool:
    return shop.modes[mode].operator == OPERATOR or (shop.modes[mode].operator == SETTER and setup > 0)


@inline
def worker_until(shop: Arrays, slots: Array, step: int) -> int:
    return slots[step].end if shop.modes[slots[step].mode].operator == OPERATOR else slots[step].start


@inner
def last_lot_start(shop: Arrays, step: int, mode: int, calendar: int, complete: int) -> int:
    """The earliest start that leaves time for one lot after all of the step before has arrived."""
    keep_apart()
    run = shop.modes[mode].run
    if run == 0:
        return complete
    lot = math.ceil(shop.steps[step - 1].ahead * run)
    before = work_until(shop.calendars, calendar, complete) + lot - run
    return 0 if before <= 0 else moment_of(shop.calendars, calendar, before)


@inner
def _span(shop: Arrays, mode: int, crew: int, setup: int, free: int, ready: int) -> Fit:
    """The times of a step whose setup may begin at `free` and whose run at `ready`. The setup is just in time."""
    keep_apart()
    calendars, run = shop.calendars, shop.modes[mode].run
    setup_hours, run_hours = shop.crews[crew].calendar, run_calendar(shop, mode, crew)
    if setup_hours == run_hours and run > 0:  # the usual case needs half the look-ups
        work = work_until(calendars, run_hours, free) + setup
        if ready > free:
            work = max(work, work_until(calendars, run_hours, ready))
        start = moment_of(calendars, run_hours, work)
        begins = moment_of(calendars, run_hours, work - setup) if setup else start
        return setup, begins, start, moment_of(calendars, run_hours, work + run - 1) + 1
    start = end = max(ready, advance(calendars, setup_hours, free, setup))
    if run > 0:
        work = work_until(calendars, run_hours, start)
        start, end = moment_of(calendars, run_hours, work), moment_of(calendars, run_hours, work + run - 1) + 1
    return setup, rewind(calendars, setup_hours, start, setup), start, end


@inline
def _pin_setup(shop: Arrays, slots: Array, mode: int, pin: int) -> tuple[int, int]:
    """The setup that a pinned step needs after a mode, and when it has to begin."""
    setup = setup_time(shop, mode, slots[pin].mode)
    return setup, rewind(shop.calendars, shop.crews[slots[pin].crew].calendar, slots[pin].start, setup)


@inner
def _fit_between_pins(shop: Arrays, board: Board, mode: int, crew: int, tool: int, free: int, ready: int) -> Fit:
    keep_apart()
    slots, machine = board.slots, board.resources[shop.modes[mode].machine]
    worker = shop.crews[crew].resource
    free, last, next_pin = max(free, machine.free), machine.last, machine.pin
    worker_free = worker_pin = tool_pin = 0
    if shop.modes[mode].operator != UNATTENDED:
        worker_free, worker_pin = board.resources[worker].free, board.resources[worker].pin
    if tool >= 0:
        free, tool_pin = max(free, board.resources[tool].free), board.resources[tool].pin
    while True:
        setup = setup_time(shop, last, mode)
        held = holds_worker(shop, mode, setup)
        _, begins, start, end = _span(shop, mode, crew, setup, max(free, worker_free) if held else free, ready)
        pin = -1
        if next_pin < machine.pin_hi:
            pin = shop.pins[next_pin]
            pin_setup, pin_begins = _pin_setup(shop, slots, mode, pin)
            if pin_begins < end or begins == slots[pin].end or (pin_setup > 0 and pin_begins < slots[pin].floor):
                free, last, next_pin = max(free, slots[pin].end), slots[pin].mode, next_pin + 1
                continue
        if tool >= 0 and tool_pin < board.resources[tool].pin_hi:
            other = shop.pins[tool_pin]
            if other != pin and slots[other].setup_start < end:
                free, tool_pin = max(free, slots[other].end), tool_pin + 1
                continue
        blocked = False
        if held:
            until = end if shop.modes[mode].operator == OPERATOR else start
            for i in range(worker_pin, board.resources[worker].pin_hi):
                other = shop.pins[i]
                if other == pin or not holds_worker(shop, slots[other].mode, slots[other].setup):
                    continue
                blocked = slots[other].setup_start < until
                if blocked:
                    worker_free, worker_pin = max(worker_free, worker_until(shop, slots, other)), i + 1
                break
        if not blocked:
            return setup, begins, start, end


@inline
def fit(shop: Arrays, board: Board, mode: int, crew: int, tool: int, free: int, ready: int) -> Fit:
    """The earliest times for a mode with this crew and copy of its tool."""
    if len(shop.pins):
        return _fit_between_pins(shop, board, mode, crew, tool, free, ready)
    machine = board.resources[shop.modes[mode].machine]
    setup = setup_time(shop, machine.last, mode)
    free = max(free, machine.free)
    if holds_worker(shop, mode, setup):
        free = max(free, board.resources[shop.crews[crew].resource].free)
    if tool >= 0:
        free = max(free, board.resources[tool].free)
    return _span(shop, mode, crew, setup, free, ready)


@inline
def _pick_worker(shop: Arrays, board: Board, lo: int, hi: int, needed: int) -> tuple[int, int]:
    """Of the crew from `lo` on who share its hours: the first who is free when needed, else the one free soonest.

    Also returns where the next hours begin.
    """
    best, soonest, crew = lo, NEVER * 2, lo
    while crew < hi and shop.crews[crew].calendar == shop.crews[lo].calendar:
        free = max(needed, board.resources[shop.crews[crew].resource].free)
        if free < soonest:
            best, soonest = crew, free
        crew += 1
    return best, crew


@inner
def place(shop: Arrays, board: Board, step: int, lo: int, hi: int, worker: int, hold: int) -> None:
    """Lay a step in whichever of the modes `lo` to `hi` ends it first, with the given worker (a resource) or ANY."""
    keep_apart()
    slot, resources = board.slots[step], board.resources
    first, complete = arrival(shop, board.slots, step)
    free = 0 if shop.setup_before_arrival else first
    slot.end, slot.mode = 4 * NEVER, -1
    for mode in range(lo, hi):
        this = shop.modes[mode]
        machine_free = resources[this.machine].free
        if max(machine_free, first) + this.run > slot.end:
            continue
        following = this.crew_lo
        while following < this.crew_hi:
            crew, following = following, following + 1
            if worker != ANY:
                if shop.crews[crew].resource != worker:
                    continue
                following = this.crew_hi
            elif this.crew_hi - crew > 1 and not len(shop.pins):
                needed = max(machine_free, free, first - this.setup)
                crew, following = _pick_worker(shop, board, crew, this.crew_hi, needed)
            ready = max(first, hold)
            if complete > first:
                ready = max(ready, last_lot_start(shop, step, mode, run_calendar(shop, mode, crew), complete))
            has_tool = this.tool_lo < this.tool_hi
            for tool in range(this.tool_lo if has_tool else -1, this.tool_hi):
                setup, begins, start, end = fit(shop, board, mode, crew, tool, free, ready)
                # Of a tool's copies, the one that was in use last leaves the others the most room.
                tighter = mode == slot.mode and has_tool and resources[tool].free > resources[slot.tool].free
                if end < slot.end or (end == slot.end and (setup < slot.setup or tighter)):
                    slot.setup, slot.setup_start, slot.start, slot.end = setup, begins, start, end
                    slot.mode, slot.crew, slot.tool = mode, crew, tool
    slot.sent = slot.done = slot.end + shop.steps[step].wait
    if shop.steps[step].ahead > 0:
        lot = math.ceil(shop.steps[step].ahead * shop.modes[slot.mode].run)
        hours = run_calendar(shop, slot.mode, slot.crew)
        slot.sent = advance(shop.calendars, hours, slot.start, lot) + shop.steps[step].wait
    occupy(shop, board, step)


@inline
def _pass_shared_pins(shop: Arrays, board: Board, index: int, since: int, until: int) -> None:
    resource = board.resources[index]
    while resource.pin < resource.pin_hi:
        later = board.slots[shop.pins[resource.pin]]
        if later.start > since or later.start >= until:
            later.floor = max(later.floor, until)
        if later.setup_start >= until:
            break
        resource.pin += 1


@inner
def _pass_pins(shop: Arrays, board: Board, step: int) -> None:
    """Move each resource on to the first pin after the step, and give that pin its new limits."""
    keep_apart()
    slots, slot = board.slots, board.slots[step]
    machine = board.resources[shop.modes[slot.mode].machine]
    while machine.pin < machine.pin_hi:
        pin = shop.pins[machine.pin]
        setup, begins = _pin_setup(shop, slots, slot.mode, pin)
        if begins >= slot.end and slot.setup_start != slots[pin].end and (setup == 0 or begins >= slots[pin].floor):
            slots[pin].setup, slots[pin].setup_start, slots[pin].owed = setup, begins, 0
            break
        machine.pin += 1
    if holds_worker(shop, slot.mode, slot.setup):
        _pass_shared_pins(
            shop, board, shop.crews[slot.crew].resource, slot.setup_start, worker_until(shop, slots, step)
        )
    if slot.tool >= 0:
        _pass_shared_pins(shop, board, slot.tool, slot.setup_start, slot.end)


@inline
def occupy(shop: Arrays, board: Board, step: int) -> None:
    """Take the resources for a step whose slot is filled in."""
    slot = board.slots[step]
    if len(shop.pins):
        _pass_pins(shop, board, step)
    machine = board.resources[shop.modes[slot.mode].machine]
    machine.free, machine.last = slot.end, slot.mode
    if holds_worker(shop, slot.mode, slot.setup):
        board.resources[shop.crews[slot.crew].resource].free = worker_until(shop, board.slots, step)
    if slot.tool >= 0:
        board.resources[slot.tool].free = slot.end


@inner
def modes_on(shop: Arrays, step: int, machine: int, worker: int) -> tuple[int, int, int]:
    """The range of modes and the worker for `place`. What the step does not allow becomes ANY."""
    lo, hi = shop.steps[step].mode_lo, shop.steps[step].mode_hi
    first, last = hi, lo
    for mode in range(lo, hi):
        if shop.modes[mode].machine == machine:
            first, last = min(first, mode), mode + 1
    if first < last:
        lo, hi = first, last
    if worker != ANY:
        for mode in range(lo, hi):
            for crew in range(shop.modes[mode].crew_lo, shop.modes[mode].crew_hi):
                if shop.crews[crew].resource == worker:
                    return lo, hi, worker
    return lo, hi, ANY


@hot
def place_all(shop: Arrays, board: Board, order: Array, machine: Array, worker: Array, hold: Array) -> None:
    for i in range(len(order)):
        step = order[i]
        if shop.steps[step].state == FREE:
            lo, hi, who = modes_on(shop, step, machine[step], worker[step])
            place(shop, board, step, lo, hi, who, hold[step])


@inline
def pin_delay(shop: Arrays, slots: Array, step: int) -> int:
    """By how much a pinned step's work arrives too late for it."""
    slot = slots[step]
    first, complete = arrival(shop, slots, step)
    delay = first - (slot.start if shop.setup_before_arrival else slot.setup_start)
    if complete > first:
        hours = run_calendar(shop, slot.mode, slot.crew)
        delay = max(delay, last_lot_start(shop, step, slot.mode, hours, complete) - slot.start)
    return max(slot.owed, delay)


@hot
def pin_delays(shop: Arrays, board: Board, delays: Array) -> None:
    for i in range(len(shop.pins)):
        delays[shop.pins[i]] = pin_delay(shop, board.slots, shop.pins[i])
