"""What the model is built from: the ways to do each open step, the setups, and what history has fixed."""

from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property
from math import ceil, gcd
from typing import NamedTuple

from planner.schedule.schedule import Schedule
from planner.shop.calendar import Calendar
from planner.shop.model import NONE, Operator, Option, Shop

TOO_LARGE = "This shop is too large to model in the time given"
_PARTS_PER_SECOND, _MOST_PARTS = 5_000, 400_000  # what CP-SAT can load in a fair share of its time, and in memory

Work = tuple[int, Option]  # a step, by one of its rows


class NotModelled(Exception):
    """The model would not be true to the shop, or cannot be built in time. The message starts a sentence."""


class Budget:
    """Counts the model's choices, and gives up when there are too many for the time limit."""

    def __init__(self, seconds: float) -> None:
        self.left = min(_MOST_PARTS, _PARTS_PER_SECOND * max(1.0, seconds))

    def spend(self, parts: int) -> None:
        self.left -= parts
        if self.left < 0:
            raise NotModelled(TOO_LARGE)


class Mode(NamedTuple):
    machine: int
    worker: int
    option: Option
    run: int
    operator: Operator
    setup_hours: Calendar
    run_hours: Calendar


def lot(share: float, mode: Mode) -> int:
    """The seconds for a share of the run, rounded as the timing rounds them."""
    return ceil(share * mode.run)


class Queue(NamedTuple):
    """The work that one machine may get."""

    work: list[Work]
    first: list[int]  # the setup of each, as the machine's next job
    between: list[list[int]] | None  # from × to; None where the order makes no difference

    def setups(self, index: int) -> set[int]:
        """Every setup that one piece of work can get."""
        return {self.first[index], *(row[index] for at, row in enumerate(self.between or ()) if at != index)}


@dataclass(frozen=True)
class Facts:
    shop: Shop
    known: Schedule  # any valid plan; it gives the times of begun steps
    modes: dict[int, list[Mode]]  # of the steps that have not begun
    queues: list[Queue]
    budget: Budget

    @classmethod
    def of(cls, known: Schedule, seconds: float) -> "Facts":
        shop, budget = known.shop, Budget(seconds)
        budget.spend(10 * (len(shop.steps) - len(shop.progress)))
        _check_history(known)
        modes = {step: _modes(shop, step, budget) for step in range(len(shop.steps)) if step not in shop.progress}
        work: list[dict[Work, None]] = [{} for _ in shop.machines]
        for step, ways in modes.items():
            for mode in ways:
                work[mode.machine][step, mode.option] = None
        queues = [_queue(known, machine, list(found), budget) for machine, found in enumerate(work)]
        return cls(shop, known, modes, queues, budget)

    @property
    def calendars(self) -> set[Calendar]:
        """Those that ever close."""
        modes = (mode for ways in self.modes.values() for mode in ways)
        return {hours for mode in modes for hours in (mode.setup_hours, mode.run_hours) if not hours.always_open}

    @cached_property
    def twins(self) -> list[list[int]]:
        """Groups of machines whose work could be exchanged whole without changing anything else."""
        ways: list[list[tuple[int, Mode]]] = [[] for _ in self.queues]
        for step, modes in self.modes.items():
            for mode in modes:
                ways[mode.machine].append((step, mode._replace(machine=NONE)))
        used = {begun.machine for begun in self.shop.progress.values()}
        groups = defaultdict(list)
        for machine, queue in enumerate(self.queues):
            if queue.work and machine not in used:
                groups[tuple(ways[machine]), tuple(queue.first), tuple(map(tuple, queue.between or ()))].append(machine)
        return [group for group in groups.values() if len(group) > 1]

    def ahead(self, step: int) -> float:
        """The share of the step before that is sent ahead to this one."""
        shop = self.shop
        follows = step != shop.jobs[shop.steps[step].job].steps[0] and step - 1 in self.modes
        return shop.steps[step - 1].ahead if follows else 0.0

    def grain(self, idles: bool) -> int:
        """The seconds that all times are multiples of. Some best plan then has only such times."""
        shop, calendars = self.shop, self.calendars
        if idles and calendars:  # ending one second into a shift may be the least early
            return 1
        times = {shop.now, *(step.wait for step in shop.steps), *(pin.start or 0 for pin in shop.pins.values())}
        times.update(time for job in shop.jobs for time in (job.release, job.due or 0))
        times.update(int(time[step]) for step in shop.progress for time in (self.known.start, self.known.end))
        times.update(edge for hours in calendars for span in hours.spans for edge in span)
        times.update(setup for queue in self.queues for row in (queue.first, *(queue.between or ())) for setup in row)
        for step, ways in self.modes.items():
            for share in (1, shop.steps[step].ahead, self.ahead(step)):
                times.update(lot(share, mode) for mode in ways)
        return gcd(shop.unit, *times)


def _check_history(known: Schedule) -> None:
    """Begun steps and pins are constants in the model, which is true only where they leave no choice."""
    shop = known.shop
    if known.overtaken_pins:
        raise NotModelled("The exact method does not model pins that events have overtaken")
    running: set[tuple[str, int]] = set()
    for step, begun in shop.progress.items():
        if begun.started > shop.now or any(other not in shop.progress for other in shop.predecessors(step)):
            raise NotModelled("The exact method does not model work that has begun out of turn")
        if shop.steps[step].ahead and known.end[step] + shop.steps[step].wait > shop.now:
            raise NotModelled("The exact method does not model sending ahead from work that has begun")
        if known.end[step] > shop.now:
            option = known.option(step)
            manned = shop.operator(option, begun.machine) == "run"
            if manned and begun.worker == NONE and len(shop.crew(option, begun.machine)) > 1:
                raise NotModelled("The exact method does not model begun work whose worker is not given")
            held = {("machine", begun.machine), ("worker", int(known.worker[step]) if manned else NONE)}
            if option.tool != NONE and shop.tools[option.tool].copies == 1:
                held.add(("tool", option.tool))
            if running & held:
                raise NotModelled("The exact method does not model begun steps that wait for each other")
            running |= held - {("worker", NONE)}


def _modes(shop: Shop, step: int, budget: Budget) -> list[Mode]:
    found, pin = [], shop.pins.get(step)
    for option in dict.fromkeys(shop.steps[step].options):
        for machine in option.machines:
            operator, run = shop.operator(option, machine), shop.run_time(option, machine)
            # A machine that nobody can set up still takes work that needs no setup.
            for worker in shop.crew(option, machine) or ((NONE,) if operator == "setup" else ()):
                if pin and not (machine == pin.machine and (pin.worker in (NONE, worker) or operator == "none")):
                    continue
                if shop.option(step, machine, worker) == option:
                    setup_hours = shop.hours(machine, NONE if operator == "none" else worker)
                    run_hours = shop.hours(machine, worker if operator == "run" else NONE)
                    found.append(Mode(machine, worker, option, run, operator, setup_hours, run_hours))
    budget.spend(2 * len(found))
    return found


def _queue(known: Schedule, machine: int, work: list[Work], budget: Budget) -> Queue:
    shop = known.shop
    history = [step for step in known.sequences[machine] if step in shop.progress]
    last = max(reversed(history), key=lambda step: known.end[step], default=None)
    before = None if last is None else (last, known.option(last))
    first = [shop.setup_time(machine, before, *one) for one in work]
    by_family = any(option.family for _, option in work) and (shop.default_setup or any(o.setup for _, o in work))
    if not (shop.setups[machine] or by_family):
        return Queue(work, first, None)
    budget.spend(len(work) ** 2)
    queue = Queue(work, first, [[shop.setup_time(machine, one, *other) for other in work] for one in work])
    return queue if any(len(queue.setups(index)) > 1 for index in range(len(work))) else Queue(work, first, None)
