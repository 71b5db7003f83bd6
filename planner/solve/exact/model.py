"""The shop as a CP-SAT model. Its times are in grains: the largest unit that divides all of the shop's times."""

from collections import defaultdict
from collections.abc import Callable
from itertools import pairwise
from typing import NamedTuple

from ortools.sat.python import cp_model

from planner.schedule.schedule import Schedule
from planner.shop.calendar import Calendar
from planner.shop.model import NONE
from planner.shop.objective import Objective
from planner.solve.exact.clocks import Clock, Clocks, Var
from planner.solve.exact.facts import TOO_LARGE, Facts, Mode, NotModelled, Queue, lot
from planner.solve.exact.horizon import latest_ends

total = cp_model.LinearExpr.sum
_ORDERED_STEPS = 20  # that tell twin machines apart; more would add much and rule out little


class Times(NamedTuple):
    setup_start: Var
    start: Var
    end: Var
    setup: Var
    held: Var  # from the setup's start to the end
    chosen: list[tuple[Mode, Var]]


class ShopModel:
    """Every valid plan that could be best, with no objective yet.

    `names` are the measures that will count. With `to_match`, plans worse than the known one may be left out.
    """

    def __init__(self, facts: Facts, names: set[str], to_match: Objective | None, over: Callable[[], bool]) -> None:
        self.facts, self.shop, self.cp = facts, facts.shop, cp_model.CpModel()
        shop = self.shop
        self.idles = "earliness-tardiness" in names and any(job.earliness_weight for job in shop.jobs)
        self.grain = facts.grain(self.idles)
        self.now = shop.now // self.grain
        self.latest = [max(self.now, -(-end // self.grain)) for end in latest_ends(facts, self.idles, to_match)]
        self.horizon = max(self.latest)
        self.loads: list[Var] = []  # the setup and run time on each machine
        self.arcs: dict[tuple[int, int, int], list[Var]] = defaultdict(list)  # machine, from step, to step
        self._over = over
        ends = {step: int(facts.known.end[step]) // self.grain for step in shop.progress}
        self._running = {step: end for step, end in ends.items() if end > self.now}
        self._clocks = Clocks(self.cp, facts, self.grain)
        self._setups: dict[int, list[Var]] = defaultdict(list)
        self._setup_values: dict[int, set[int]] = defaultdict(set)
        for queue in facts.queues:
            for index, (step, _) in enumerate(queue.work):
                self._setup_values[step].update(setup // self.grain for setup in queue.setups(index))

        self.times = {step: self._add_times(step) for step in facts.modes}
        for machine, queue in enumerate(facts.queues):
            self._add_machine(machine, queue)
        for step, times in self.times.items():
            self._check_time()
            self.cp.add(times.setup == total(self._setups[step]))
            self._add_hours(step, times)
            self._add_arrival(step, times)
        self._add_workers()
        self._add_tools()
        self._add_pools()
        self._order_twins()

    def end_of(self, step: int) -> Var:
        """When what follows the step may begin."""
        end = self.times[step].end if step in self.times else int(self.facts.known.end[step]) // self.grain
        return end + self.shop.steps[step].wait // self.grain

    def hint(self, plan: Schedule) -> None:
        """Have the search start from this plan."""
        cp = self.cp
        cp.clear_hints()
        renamed = list(range(len(self.shop.machines)))
        for group in self.facts.twins:
            places = {step: place for place, step in enumerate(self._longest_first(group[0]))}
            firsts = {old: min((places.get(s, 0) for s in plan.sequences[old]), default=len(places)) for old in group}
            for new, old in zip(group, sorted(group, key=firsts.__getitem__), strict=True):
                renamed[old] = new
        for step, times in self.times.items():
            way = renamed[plan.machine[step]], plan.option(step)
            fitting = [(mode, chosen) for mode, chosen in times.chosen if (mode.machine, mode.option) == way]
            picked = min(fitting, key=lambda pair: pair[0].worker != plan.worker[step], default=(None, None))[1]
            for _, chosen in times.chosen:
                cp.add_hint(chosen, chosen is picked)
            cp.add_hint(times.start, int(plan.start[step]) // self.grain)
            cp.add_hint(times.end, int(plan.end[step]) // self.grain)
            cp.add_hint(times.setup, int(plan.setup[step]) // self.grain)
        lines = ([NONE, *(step for step in line if step in self.times), NONE] for line in plan.sequences)
        taken = {(machine, *pair) for machine, line in zip(renamed, lines, strict=True) for pair in pairwise(line)}
        for key, arcs in self.arcs.items():
            if key not in taken or len(arcs) == 1:
                for arc in arcs:
                    cp.add_hint(arc, key in taken)

    def _check_time(self) -> None:
        if self._over():
            raise NotModelled(TOO_LARGE)

    def _number(self, least: int, most: int) -> Var:
        return self.cp.new_int_var(least, max(least, most), "")

    def _any(self, literals: list[Var]) -> Var:
        """True where one of some literals is, of which at most one can be."""
        if len(literals) == 1:
            return literals[0]
        either = self.cp.new_bool_var("")
        self.cp.add_exactly_one([*literals, ~either])
        return either

    def _add_times(self, step: int) -> Times:
        self._check_time()
        cp, modes, latest = self.cp, self.facts.modes[step], self.latest[self.shop.steps[step].job]
        setups = sorted(self._setup_values[step])
        least = setups[0] + min(mode.run for mode in modes) // self.grain
        times = Times(
            self._number(self.now, latest),
            self._number(self.now, latest),
            self._number(self.now, latest),
            cp.new_int_var_from_domain(cp_model.Domain.from_values(setups), ""),
            self._number(least, latest - self.now),
            [(mode, cp.new_bool_var("")) for mode in modes],
        )
        cp.add_exactly_one(chosen for _, chosen in times.chosen)
        cp.add(times.held == times.end - times.setup_start)
        if pin := self.shop.pins.get(step):
            cp.add(times.start == (pin.start or 0) // self.grain)
        return times

    def _add_machine(self, machine: int, queue: Queue) -> None:
        cp, grain = self.cp, self.grain
        begun = (end for step, end in self._running.items() if self.facts.known.machine[step] == machine)
        free = max(begun, default=self.now)
        here, intervals, load = [], [], []
        for index, (step, option) in enumerate(queue.work):
            times = self.times[step]
            ways = [(mode, x) for mode, x in times.chosen if (mode.machine, mode.option) == (machine, option)]
            here.append(present := self._any([x for _, x in ways]))
            run, setups = ways[0][0].run // grain, queue.setups(index)
            pauses = not all(mode.setup_hours.always_open and mode.run_hours.always_open for mode, _ in ways)
            size = self._number(run + min(setups) // grain, self.horizon if pauses else run + max(setups) // grain)
            intervals.append(cp.new_optional_interval_var(times.setup_start, size, times.end, present, ""))
            if free > self.now:
                cp.add(times.setup_start >= free).only_enforce_if(present)
            load.append(run * present)
        cp.add_no_overlap(intervals)
        if queue.between is None:
            setup_terms = [(index, queue.first[index], present) for index, present in enumerate(here)]
        else:
            setup_terms = self._add_sequence(machine, queue, here)
        for index, setup, literal in setup_terms:
            if setup:
                load.append(setup // grain * literal)
                self._setups[queue.work[index][0]].append(load[-1])
        self.loads.append(total(load))

    def _add_sequence(self, machine: int, queue: Queue, here: list[Var]) -> list[tuple[int, int, Var]]:
        """A circuit through the machine's work. Gives (index, setup, literal) for each way to reach a piece."""
        assert queue.between is not None
        cp, depot = self.cp, len(queue.work)
        steps = [*(step for step, _ in queue.work), NONE]
        unused = cp.new_bool_var("")
        circuit, terms = [(depot, depot, unused)], []
        for index, present in enumerate(here):
            circuit.append((index, index, ~present))
            cp.add_implication(unused, ~present)
        for tail, before in enumerate(steps):
            self._check_time()
            for head, step in enumerate(steps):
                if before == step:
                    continue
                arc = cp.new_bool_var("")
                circuit.append((tail, head, arc))
                self.arcs[machine, before, step].append(arc)
                if head != depot:
                    terms.append((head, (queue.first if tail == depot else queue.between[tail])[head], arc))
                if depot not in (head, tail):
                    cp.add(self.times[step].setup_start >= self.times[before].end).only_enforce_if(arc)
        cp.add_circuit(circuit)
        return terms

    def _clock_of(self, step: int, field: str, hours: Calendar) -> Clock:
        moment = getattr(self.times[step], field)
        return self._clocks.read((step, field), moment, hours, self.latest[self.shop.steps[step].job])

    def _add_hours(self, step: int, times: Times) -> None:
        """The setup and the run each get their time, on shift."""
        cp = self.cp
        run = total([mode.run // self.grain * chosen for mode, chosen in times.chosen])
        if all(mode.setup_hours.always_open and mode.run_hours.always_open for mode, _ in times.chosen):
            cp.add(times.start == times.setup_start + times.setup)
            cp.add(times.end == times.start + run)
        else:
            cp.add(times.start >= times.setup_start + times.setup)
            cp.add(times.end >= times.start + run)
            for mode, chosen in times.chosen:
                begins, ready = (self._clock_of(step, field, mode.setup_hours) for field in ("setup_start", "start"))
                start, end = (self._clock_of(step, field, mode.run_hours) for field in ("start", "end"))
                cp.add(ready.worked - begins.worked == times.setup).only_enforce_if(chosen)
                cp.add(end.worked - start.worked == mode.run // self.grain).only_enforce_if(chosen)
                if not mode.run:
                    cp.add(times.end == times.start).only_enforce_if(chosen)
                elif not mode.run_hours.always_open:  # it ends when its work does, not in the break after
                    cp.add(end.into_span >= 1).only_enforce_if(chosen)
                    cp.add(end.after_span == 0).only_enforce_if(chosen)
        for mode, chosen in times.chosen:
            if mode.operator == "setup" and mode.worker == NONE:
                cp.add(times.setup == 0).only_enforce_if(chosen)

    def _add_arrival(self, step: int, times: Times) -> None:
        cp, shop, grain = self.cp, self.shop, self.grain
        job, share = shop.steps[step].job, self.facts.ahead(step)
        begins = times.start if shop.setup_before_arrival else times.setup_start
        if step == shop.jobs[job].steps[0]:
            cp.add(begins >= shop.jobs[job].release // grain)
        if not share:
            for other in shop.predecessors(step):
                cp.add(begins >= self.end_of(other))
            return
        sent, latest = begins - shop.steps[step - 1].wait // grain, self.latest[job]
        cp.add(sent >= self.times[step - 1].start)
        cp.add(times.end >= self.end_of(step - 1))
        for mode, chosen in self.times[step - 1].chosen:
            made = self._clocks.read((step, "sent"), sent, mode.run_hours, latest).worked
            made -= self._clock_of(step - 1, "start", mode.run_hours).worked
            cp.add(made >= lot(share, mode) // grain).only_enforce_if(chosen)
        for mode, chosen in times.chosen:
            left = self._clock_of(step, "end", mode.run_hours).worked
            left -= self._clocks.read((step, "rest"), self.end_of(step - 1), mode.run_hours, latest).worked
            cp.add(left >= lot(share, mode) // grain).only_enforce_if(chosen)

    def _add_workers(self) -> None:
        cp, known = self.cp, self.facts.known
        held = defaultdict(list)
        for times in self.times.values():
            self._check_time()
            ways = defaultdict(list)
            for mode, chosen in times.chosen:
                if mode.operator != "none" and mode.worker != NONE:
                    ways[mode.worker, mode.operator].append((mode, chosen))
            for (worker, operator), modes in ways.items():
                present, size, until = self._any([chosen for _, chosen in modes]), times.held, times.end
                if operator == "setup":
                    size, until = self._number(1, self.horizon), times.start
                if operator == "setup" or not all(mode.run for mode, _ in modes):  # no time at all holds nobody
                    picked, present = present, cp.new_bool_var("")
                    cp.add_implication(present, picked)
                    cp.add(until == times.setup_start).only_enforce_if(picked, ~present)
                held[worker].append(cp.new_optional_interval_var(times.setup_start, size, until, present, ""))
        for step, end in self._running.items():
            if self.shop.operator(known.option(step), int(known.machine[step])) == "run" and known.worker[step] != NONE:
                held[int(known.worker[step])].append(self._until(end))
        for intervals in held.values():
            cp.add_no_overlap(intervals)

    def _until(self, end: int) -> Var:
        return self.cp.new_fixed_size_interval_var(self.now, end - self.now, "")

    def _add_tools(self) -> None:
        held = defaultdict(list)
        for times in self.times.values():
            for tool in {mode.option.tool for mode, _ in times.chosen} - {NONE}:
                present = self._any([chosen for mode, chosen in times.chosen if mode.option.tool == tool])
                held[tool].append(
                    self.cp.new_optional_interval_var(times.setup_start, times.held, times.end, present, "")
                )
        for tool, intervals in held.items():
            ends = [end for step, end in self._running.items() if self.facts.known.option(step).tool == tool]
            if len(ends) > self.shop.tools[tool].copies:
                raise NotModelled("The exact method does not model begun steps that wait for each other")
            intervals += map(self._until, ends)
            self.cp.add_cumulative(intervals, [1] * len(intervals), self.shop.tools[tool].copies)

    def _longest_first(self, machine: int) -> list[int]:
        runs = {step: self.shop.run_time(option, machine) for step, option in self.facts.queues[machine].work}
        return sorted(runs, key=runs.__getitem__, reverse=True)

    def _order_twins(self) -> None:
        """Of the plans that differ only in which twin machine is which, keep one: twins go by their longest step."""
        for group in self.facts.twins:
            steps = self._longest_first(group[0])[:_ORDERED_STEPS]
            for pair in pairwise(group):
                earlier: list[Var] = []
                for step in steps:
                    first, second = ([x for mode, x in self.times[step].chosen if mode.machine == m] for m in pair)
                    for chosen in second:
                        self.cp.add_bool_or([~chosen, *earlier])
                    earlier += first

    def _add_pools(self) -> None:
        """No more steps at once than a group has machines. That is implied, but it raises bounds early."""
        groups = {step: frozenset(mode.machine for mode in ways) for step, ways in self.facts.modes.items()}
        for group in dict.fromkeys(groups.values()):
            self._check_time()
            inside = [self.times[step] for step, own in groups.items() if own <= group]
            if 1 < len(group) < len(inside):
                intervals = [self.cp.new_interval_var(times.setup_start, times.held, times.end, "") for times in inside]
                self.cp.add_cumulative(intervals, [1] * len(intervals), len(group))
