"""Random shops of the kinds that the papers study."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from random import Random

from planner.shop.columns import ALL_MACHINES, CURRENT_PLAN, JOBS, MACHINES, SETUPS
from planner.shop.parameter import Parameter
from planner.shop.problems import Refusal
from planner.shop.tables import Row, ShopData, Table

MAX_MATRIX_JOBS = 1000  # a setup matrix grows with the square


@dataclass(frozen=True)
class Generator:
    name: str
    title: str
    description: str
    parameters: tuple[Parameter, ...]
    make: Callable[[Random, Mapping[str, float]], ShopData]


def generate(name: str, parameters: Mapping[str, float] | None = None, seed: int = 0) -> ShopData:
    """A random shop. The same name, parameters and seed always give the same one."""
    if name not in GENERATORS:
        raise Refusal(f"There is no generator “{name}”. Choose from {', '.join(GENERATORS)}.")
    generator = GENERATORS[name]
    values = {parameter.name: parameter.default for parameter in generator.parameters}
    if unknown := sorted((parameters or {}).keys() - values.keys()):
        raise Refusal(f"The generator “{name}” takes no “{unknown[0]}”. It takes {', '.join(values)}.")
    values.update(parameters or {})
    for parameter in generator.parameters:
        value = values[parameter.name]
        if not parameter.low <= value <= parameter.high or (parameter.whole and value != int(value)):
            kind = "a whole number" if parameter.whole else "a number"
            raise Refusal(
                f"“{parameter.name}” must be {kind} from {parameter.low:g} to {parameter.high:g}, not {value:g}."
            )
    return generator.make(Random(seed), values).with_setting("Time unit", "minutes")


def _release_dates(random: Random, values: Mapping[str, float]) -> ShopData:
    """Section 4.1 of Suppiah and others. Its makespan estimate is the same for any number of jobs."""
    mean_time, mean_setup = 100, 200
    makespan = (0.128003 * mean_setup + mean_time) * 27
    mean_due = 0.1 * makespan
    rows: list[Row] = []
    for name in (names := _names("J", values["jobs"])):
        time, weight = random.randint(50, 150), random.randint(1, 10)
        if random.random() < 0.9:
            due = round(random.uniform(0.75 * mean_due, mean_due))
        else:
            due = round(random.uniform(mean_due, mean_due + 0.25 * (makespan - mean_due)))
        release = 0 if random.random() < 0.2 else random.randint(max(0, due - time), due)
        rows.append((name, *map(float, (time, release, due, weight))))
    data = ShopData(
        (
            _table(JOBS.name, ("Job", "Time", "Release", "Due", "Weight"), rows),
            _machines(values["machines"]),
            _setups(random, names, 0, 2 * mean_setup),
        )
    )
    return data.with_setting("Objective", "weighted-tardiness").with_setting("Setup before arrival", False)


def _setup_matrix(random: Random, values: Mapping[str, float]) -> ShopData:
    """Oladokun and others give no generator. Times and setups of 1 to 9 match the sizes in their table 4."""
    names = _names("J", values["jobs"])
    latest = max(9, round(values["due"] * 10 * len(names)))  # a job and its setup take 10 on average
    times = [random.randint(1, 9) for _ in names]
    rows = [(name, float(time), float(random.randint(time, latest))) for name, time in zip(names, times, strict=True)]
    data = ShopData(
        (
            _table(JOBS.name, ("Job", "Time", "Due"), rows),
            _machines(1),
            _setups(random, names, 1, 9),
            _table(CURRENT_PLAN.name, ("Job", "Machine"), ((name, "M1") for name in names)),
        )
    )
    return data.with_setting("Objective", "0.5*makespan + 0.5*late-jobs")


def _common_due_date(random: Random, values: Mapping[str, float]) -> ShopData:
    """Biskup and Feldmann's ranges, whose instances Hemamalini and others use."""
    names = _names("J", values["jobs"])
    drawn = [[float(random.randint(1, most)) for most in (20, 10, 15)] for _ in names]
    due = float(int(values["due"] * sum(job[0] for job in drawn)))
    rows: list[Row] = [(name, *job, due) for name, job in zip(names, drawn, strict=True)]
    jobs = _table(JOBS.name, ("Job", "Time", "Earliness weight", "Weight", "Due"), rows)
    return ShopData((jobs, _machines(1))).with_setting("Objective", "earliness-tardiness")


def _names(letter: str, count: float) -> list[str]:
    return [f"{letter}{number + 1}" for number in range(int(count))]


def _table(name: str, headings: tuple[str, ...], rows: Iterable[Row]) -> Table:
    return Table(name, headings, tuple(rows))


def _machines(count: float) -> Table:
    return _table(MACHINES.name, ("Machine",), ((name,) for name in _names("M", count)))


def _setups(random: Random, names: list[str], least: int, most: int) -> Table:
    rows = ((a, *(None if a == b else float(random.randint(least, most)) for b in names)) for a in names)
    return _table(SETUPS, (ALL_MACHINES, *names), rows)


def _jobs(default: int, most: int) -> Parameter:
    return Parameter("jobs", "Jobs", default, 1, most, whole=True)


GENERATORS = {
    generator.name: generator
    for generator in (
        Generator(
            "release-dates",
            "Parallel machines with release dates",
            "Identical machines, release dates, weights and a job-to-job setup matrix, after Suppiah and others.",
            (_jobs(10, MAX_MATRIX_JOBS), Parameter("machines", "Machines", 3, 1, 100, whole=True)),
            _release_dates,
        ),
        Generator(
            "setup-matrix",
            "One machine with a setup matrix",
            "Times and setups of 1 to 9 minutes, after Oladokun and others. The row order is the current plan.",
            (_jobs(20, MAX_MATRIX_JOBS), Parameter("due", "Latest due date, as a share of the work", 0.3, 0, 2)),
            _setup_matrix,
        ),
        Generator(
            "common-due-date",
            "One machine with a common due date",
            "Every job is due at once, and both earliness and lateness cost, as in Biskup and Feldmann's instances.",
            (_jobs(20, 20_000), Parameter("due", "Due date, as a share of the work", 0.4, 0, 2)),
            _common_due_date,
        ),
    )
}
