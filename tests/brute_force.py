"""The true optimum of a tiny shop, by trying everything. It shares no code with the timing or the searches.

It tries every order, machine, worker and copy of a tool. Where earliness counts it also tries every later start
in whole time units, so give it whole numbers then. Good for about six steps, or four with earliness.
"""

from fractions import Fraction
from functools import cache
from itertools import product
from operator import add

from planner.shop.model import NONE
from planner.shop.objective import Objective

MAXIMA = ("makespan", "max-tardiness")


def optimum(shop, objective=None):
    """The best `Objective.values` that any valid schedule has."""
    return _search(shop, objective or shop.objective, lambda found: [min(found)] if found else [])[0]


def front(shop, first, second):
    """The pairs of two measures that no schedule beats on both, by the first."""

    def unbeaten(found):
        kept = []
        for point in sorted(found):
            if not kept or point[1] < kept[-1][1]:
                kept.append(point)
        return kept

    return _search(shop, Objective.parse(f"{first}, {second}"), unbeaten)


def _search(shop, objective, keep):
    assert not shop.progress, "history is not covered"
    tracked = [name for name in MAXIMA if name in objective.names]
    ranks = [[(_exactly(weight), name) for weight, name in rank if weight] for rank in objective.ranks]
    idles = "earliness-tardiness" in objective.names

    def cost(measures):
        return tuple(sum(weight * measures.get(name, 0) for weight, name in rank) for rank in ranks)

    @cache
    def rest(ready, machines, workers, tools, maxima):
        """What the unplaced steps can cost. `ready` has, for each placed step, what its successors wait for."""
        if None not in ready:
            return [cost(dict(zip(tracked, maxima, strict=True)))]
        found = []
        for step in range(len(ready)):
            if ready[step] is None and all(ready[other] is not None for other in shop.predecessors(step)):
                for measures, *state in _placings(shop, step, ready, machines, workers, tools, idles):
                    most = tuple(max(old, measures.get(name, 0)) for old, name in zip(maxima, tracked, strict=True))
                    own = cost({name: value for name, value in measures.items() if name not in MAXIMA})
                    found += [tuple(map(add, own, later)) for later in rest(*state, most)]
        return keep(found)

    values = rest(
        (None,) * len(shop.steps),
        ((shop.now, None),) * len(shop.machines),
        (shop.now,) * len(shop.workers),
        tuple((shop.now,) * tool.copies for tool in shop.tools),
        (0,) * len(tracked),
    )
    return [tuple(round(float(value / shop.unit), 9) for value in point) for point in values]


def _placings(shop, step, ready, machines, workers, tools, idles):
    """Each way to put the step after all that is placed: its measures, and the state afterwards."""
    job, pin = shop.jobs[shop.steps[step].job], shop.pins.get(step)
    arrives = max([job.release, *(ready[other][1] for other in shop.predecessors(step))])
    share = 0 if step == job.steps[0] else shop.steps[step - 1].ahead
    if share:
        arrives = ready[step - 1][0]
    for option, machine, worker in _ways(shop, step):
        if pin and (machine != pin.machine or pin.worker not in (NONE, worker)):
            continue
        free, before = machines[machine]
        setup, run = shop.setup_time(machine, before, step, option), shop.run_time(option, machine)
        operator = shop.operator(option, machine)
        held = operator == "run" or (operator == "setup" and setup > 0)
        setup_hours = shop.hours(machine, worker if held else NONE)
        run_hours = shop.hours(machine, worker if operator == "run" else NONE)
        for copy in range(shop.tools[option.tool].copies) if option.tool != NONE else [None]:
            begin = max(free, workers[worker] if held else 0, 0 if copy is None else tools[option.tool][copy])
            start = max(
                arrives, setup_hours.advance(begin if shop.setup_before_arrival else max(begin, arrives), setup)
            )
            if share:
                start = max(start, run_hours.rewind(run_hours.advance(ready[step - 1][1], round(share * run)), run))
            starts = [run_hours.next_open(start)]
            if pin:
                starts = [pin.start] if start <= pin.start else []
            elif idles and job.earliness_weight and job.due is not None and step == job.steps[-1]:
                starts += range(starts[0] + shop.unit, job.due + 1, shop.unit)
            for start in starts:
                end, wait = run_hours.advance(start, run), shop.steps[step].wait
                sent = run_hours.advance(start, round(shop.steps[step].ahead * run)) + wait
                last = step == job.steps[-1]
                measures = {"setup-time": setup, **(_job_measures(shop, job, end + wait) if last else {})}
                yield (
                    measures,
                    _forget(shop, _put(ready, step, (sent, end + wait))),
                    _put(machines, machine, (end, (step, option))),
                    _put(workers, worker, end if operator == "run" else start) if held else workers,
                    tools if copy is None else _put(tools, option.tool, _put(tools[option.tool], copy, end)),
                )


def _ways(shop, step):
    for option in shop.steps[step].options:
        for machine, worker in product(option.machines, range(NONE, len(shop.workers))):
            if worker in shop.crew(option, machine) and shop.option(step, machine, worker) == option:
                yield option, machine, worker


@cache
def _exactly(weight):
    """A weight as a whole number or a fraction, so that ties stay ties."""
    return int(weight) if weight == int(weight) else Fraction(str(weight))


def _job_measures(shop, job, end):
    """In seconds; a late job counts as one time unit."""
    lateness = 0 if job.due is None else end - job.due
    late, early = max(0, lateness), max(0, -lateness)
    return {
        "tardiness": late,
        "weighted-tardiness": _exactly(job.weight) * late,
        "late-jobs": shop.unit if late else 0,
        "max-tardiness": late,
        "makespan": end,
        "earliness-tardiness": _exactly(job.weight) * late + _exactly(job.earliness_weight) * early,
        "flow-time": end - job.release,
    }


def _forget(shop, ready):
    """Drop the times that nothing waits for any more, so that equal states are seen to be equal."""
    awaited = {other for step, times in enumerate(ready) if times is None for other in shop.predecessors(step)}
    return tuple(times if times is None or step in awaited else () for step, times in enumerate(ready))


def _put(values, index, value):
    return (*values[:index], value, *values[index + 1 :])
