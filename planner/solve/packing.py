"""A `Shop` as `Arrays`."""

from collections import Counter
from itertools import accumulate

import numpy as np

from planner.shop.calendar import NEVER, WEEK, Calendar
from planner.shop.columns import FIRST_JOB
from planner.shop.limits import MAX_SETUP_CELLS
from planner.shop.model import NONE, Option, SetupTable, Shop
from planner.shop.problems import Refusal
from planner.solve.arrays import ALWAYS, CREW, HISTORY, JOB, MODE, OPERATOR, SETTER, STEP, UNATTENDED, Array, Arrays
from planner.solve.clock import pack_calendars

_OPERATORS = {"none": UNATTENDED, "setup": SETTER, "run": OPERATOR}
_Label = tuple[str | None, str | None]  # a job and a family, each where some setup table has it


def tool_resources(shop: Shop) -> list[int]:
    """Where each tool's copies start among the resources, and where the last one's end."""
    return list(accumulate((tool.copies for tool in shop.tools), initial=len(shop.machines) + len(shop.workers)))


def pack_shop(shop: Shop) -> Arrays:
    """Without pins, which `pins.py` adds."""
    ways = _Ways(shop)
    setups = _Setups(shop)
    tools = tool_resources(shop)
    groups: dict[tuple[tuple[int, int, int], ...], int] = {}
    options, runs, step_groups = [], [], []
    for index, step in enumerate(shop.steps):
        signature = []
        for option, (lo, hi) in ways.of_step(index):
            own = shop.default_setup if option.setup is None else option.setup
            copies = (0, 0) if option.tool == NONE else tools[option.tool : option.tool + 2]
            options.append((index, lo, hi - lo, own, *setups.of(shop.jobs[step.job].name, option.family), *copies))
            runs.append(option.run)
            signature.append((lo, hi, option.tool))
        step_groups.append(groups.setdefault(tuple(signature), len(groups)))

    # Each option becomes one mode for each of its machines.
    step_of, first_way, counts, *shared = np.array(options, np.int64).T
    source = np.repeat(np.arange(len(counts)), counts)
    way = first_way[source] + np.arange(len(source)) - np.repeat(np.cumsum(counts) - counts, counts)
    way_rows = np.array(ways.rows, np.int64)
    if len(options) > len(shop.steps):
        by_machine = np.lexsort((way_rows[way, 0], step_of[source]))
        source, way = source[by_machine], way[by_machine]
    modes = np.zeros(len(source) + len(shop.machines), MODE)
    real, initial = modes[: len(source)], modes[len(source) :]
    for name, column in zip(
        ("machine", "operator", "named", "calendar", "crew_lo", "crew_hi"), way_rows.T, strict=True
    ):
        real[name] = column[way]
    for name, column in zip(("setup", "family", "kind", "tool_lo", "tool_hi"), shared, strict=True):
        real[name] = column[source]
    real["run"] = np.rint(np.array(runs)[source] / np.array([m.speed for m in shop.machines])[real["machine"]])
    initial["machine"] = np.arange(len(shop.machines))
    initial["family"], initial["kind"] = np.array([setups.of(*[m.starts_as or FIRST_JOB] * 2) for m in shop.machines]).T
    tables, table_of = setups.tables()
    modes["table"] = table_of[modes["machine"]]

    steps, jobs, links = _routings(shop, np.searchsorted(step_of[source], np.arange(len(shop.steps) + 1)), real["run"])
    steps["group"] = step_groups
    crews = np.array(ways.crews, CREW)
    calendars = pack_calendars(list(ways.calendars))
    return Arrays(steps, jobs, modes, crews, links, tables, calendars, np.zeros(0, np.int32), shop.setup_before_arrival)


def _routings(shop: Shop, mode_bounds: Array, runs: Array) -> tuple[Array, Array, Array]:
    count = len(shop.steps)
    jobs = np.array(
        [
            (j.release, NEVER if j.due is None else j.due, j.weight, j.earliness_weight, j.steps[0], j.steps[-1])
            for j in shop.jobs
        ],
        JOB,
    )
    steps = np.zeros(count, STEP)
    steps["job"], steps["wait"], steps["ahead"] = zip(*((s.job, s.wait, s.ahead) for s in shop.steps), strict=True)
    steps["ahead"][jobs["last"]] = 0
    steps["release"] = shop.now
    steps["release"][jobs["first"]] = np.maximum(shop.now, jobs["release"])
    steps["mode_lo"], steps["mode_hi"] = mode_bounds[:-1], mode_bounds[1:]
    steps["state"][list(shop.progress)] = HISTORY
    steps["work"] = np.minimum.reduceat(runs, mode_bounds[:-1]) * (steps["state"] != HISTORY)
    total = np.cumsum(steps["work"])
    steps["remaining"] = total[jobs["last"]][steps["job"]] - total + steps["work"]

    later = np.setdiff1d(np.arange(count), jobs["first"])
    assemblies = [(shop.jobs[part].steps[-1], job.steps[0]) for job in shop.jobs for part in job.after]
    arcs = np.concatenate([np.column_stack([later - 1, later]), np.array(assemblies, np.int64).reshape(-1, 2)])
    links = []
    for side, (own, other) in enumerate(((1, 0), (0, 1))):
        ordered = arcs[np.argsort(arcs[:, own], kind="stable")]
        bounds = side * len(arcs) + np.searchsorted(ordered[:, own], np.arange(count + 1))
        name = ("before", "after")[side]
        steps[f"{name}_lo"], steps[f"{name}_hi"] = bounds[:-1], bounds[1:]
        links.append(ordered[:, other])
    return steps, jobs, np.concatenate(links).astype(np.int32)


class _Ways:
    """The machines and crews of each option. Most options of a shop share a handful of these lists."""

    def __init__(self, shop: Shop) -> None:
        self._shop = shop
        self.rows: list[tuple[int, ...]] = []
        self.crews: list[tuple[int, int]] = []
        self.calendars = {Calendar(((0, WEEK),)): ALWAYS}
        self._lists: dict[object, tuple[int, int]] = {}
        self._crews: dict[tuple[int, tuple[int, ...], bool], tuple[int, int]] = {}
        self._skills = Counter(worker for machine in shop.machines for worker in machine.skilled)

    def of_step(self, step: int) -> list[tuple[Option, tuple[int, int]]]:
        options = self._shop.steps[step].options
        if begun := self._shop.progress.get(step):
            option = self._shop.option(step, begun.machine, begun.worker) or options[0]
            self.rows.append((begun.machine, UNATTENDED, 0, ALWAYS, *self._crew(begun.machine, (NONE,), False)))
            return [(option, (len(self.rows) - 1, len(self.rows)))]
        if len(options) == 1:
            return [(options[0], self._list(options[0], options[0].machines, ()))]
        # As in Shop.option: a row that names the worker comes first, and then the first row.
        named = sorted({(m, option.worker) for option in options if option.worker != NONE for m in option.machines})
        found, taken = [], set[tuple[int, int]]()
        for option in options:
            machines = tuple(machine for machine in option.machines if (machine, option.worker) not in taken)
            taken.update((machine, option.worker) for machine in machines)
            found.append((option, self._list(option, machines, tuple(named) if option.worker == NONE else ())))
        return found

    def _list(self, option: Option, machines: tuple[int, ...], others: tuple[tuple[int, int], ...]) -> tuple[int, int]:
        key = machines, option.worker, others
        if key not in self._lists:
            first = len(self.rows)
            for machine in machines:
                operator = _OPERATORS[self._shop.operator(option, machine)]
                crew = tuple(worker for worker in self._shop.crew(option, machine) if (machine, worker) not in others)
                if crew and self._shop.hours(machine).spans:
                    bounds = self._crew(machine, crew, operator != UNATTENDED)
                    self.rows.append((machine, operator, option.worker != NONE, self._calendar(machine, NONE), *bounds))
            self._lists[key] = first, len(self.rows)
        return self._lists[key]

    def _crew(self, machine: int, workers: tuple[int, ...], held: bool) -> tuple[int, int]:
        key = machine, workers, held
        if key not in self._crews:
            # Those with fewer skills come first, which leaves the all-rounders free for longer.
            rows = sorted((self._calendar(machine, w if held else NONE), self._skills[w], w) for w in workers)
            self.crews += ((NONE if w == NONE else len(self._shop.machines) + w, hours) for hours, _, w in rows)
            self._crews[key] = len(self.crews) - len(rows), len(self.crews)
        return self._crews[key]

    def _calendar(self, machine: int, worker: int) -> int:
        hours = self._shop.hours(machine, worker)
        return ALWAYS if hours.always_open else self.calendars.setdefault(hours, len(self.calendars))


class _Setups:
    """Numbers the families, and the kinds of work that the setup tables tell apart."""

    def __init__(self, shop: Shop) -> None:
        self._shop = shop
        self._tables = {id(table): table for tables in shop.setups for table in tables}
        self._labels: dict[bool, set[str]] = {True: set(), False: set()}
        for table in self._tables.values():
            self._labels[table.by_family].update(*zip(*table.cells, strict=True))
        self._families: dict[str, int] = {}
        self._kinds: dict[_Label, int] = {}

    def of(self, job: str, family: str | None) -> tuple[int, int]:
        label = job if job in self._labels[False] else None, family if family in self._labels[True] else None
        number = NONE if family is None else self._families.setdefault(family, len(self._families))
        return number, self._kinds.setdefault(label, len(self._kinds))

    def tables(self) -> tuple[Array, Array]:
        """One merged table for each distinct list of tables, and each machine's index among them."""
        lists = {ids: None for tables in self._shop.setups for ids in [tuple(map(id, tables))]}
        if len(lists) * len(self._kinds) ** 2 > MAX_SETUP_CELLS:
            raise Refusal(f"The setup tables are too large: the limit is {MAX_SETUP_CELLS:,} pairs over all machines.")
        merged = np.full((len(lists), len(self._kinds), len(self._kinds)), -1, np.int32)
        for cells, ids in zip(merged, lists, strict=True):
            for table in ids:
                np.copyto(cells, self._matrix(self._tables[table]), where=cells < 0)
        numbers = {ids: number for number, ids in enumerate(lists)}
        return merged, np.array([numbers[tuple(map(id, tables))] for tables in self._shop.setups])

    def _matrix(self, table: SetupTable) -> Array:
        own = [label[table.by_family] for label in self._kinds]
        numbers = {label: number for number, label in enumerate(dict.fromkeys(own))}
        cells = np.full((len(numbers) + 1, len(numbers) + 1), -1, np.int32)  # the last takes unused labels
        rows, columns = ([numbers.get(pair[side], -1) for pair in table.cells] for side in (0, 1))
        cells[rows, columns] = list(table.cells.values())
        kinds = [numbers[label] for label in own]
        return cells[np.ix_(kinds, kinds)]
