"""Running several methods on one shop."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from difflib import get_close_matches

from planner.schedule.result import Result
from planner.shop.model import Shop
from planner.shop.objective import Objective
from planner.shop.problems import Refusal
from planner.solve.methods import METHODS
from planner.solve.run import Method, Progress

_SLOW = ("generate-and-test", "optimise", "exact")  # these may take the whole time limit, and so go last


@dataclass(frozen=True)
class Unfit:
    """A method that does not apply to the shop, and why."""

    method: str
    title: str
    reason: str


def chosen_methods(names: Iterable[str] | None = None) -> list[Method]:
    """The methods of these names, in that order; by default all, the quick ones first."""
    names = [*(name for name in METHODS if name not in _SLOW), *_SLOW] if names is None else [n.lower() for n in names]
    for name in names:
        if name not in METHODS:
            close = get_close_matches(name, METHODS, 1)
            hint = f"Did you mean “{close[0]}”?" if close else f"Choose from {', '.join(METHODS)}."
            raise Refusal(f"There is no method “{name}”. {hint}")
    return [METHODS[name] for name in dict.fromkeys(names)]


def reasons(shop: Shop, objective: Objective | None = None) -> dict[str, str]:
    """For each method that does not apply, one sentence on why."""
    found = {name: method.unfit(shop, objective or shop.objective) for name, method in METHODS.items()}
    return {name: reason for name, reason in found.items() if reason}


def compare(
    shop: Shop,
    methods: Iterable[str] | None = None,
    *,
    objective: Objective | None = None,
    time_limit: float = 10.0,
    seed: int = 0,
    parameters: Mapping[str, Mapping[str, float]] | None = None,
    on_progress: Callable[[Method, Progress], None] | None = None,
    stop: Callable[[], bool] | None = None,
) -> Iterator[Result | Unfit]:
    """Run the methods one after another, and yield each one's result, or why it does not apply.

    The time limit is for each method, and `parameters` go by method. A progress's fraction is of the whole
    comparison. Once stopped, the running method gives its best and the rest are left out.
    """
    from planner.solve.solver import solve

    chosen = chosen_methods(methods)
    shares = [20 if method.name in _SLOW else 1 for method in chosen]
    best_known = None
    for index, method in enumerate(chosen):
        if stop and stop():
            return

        def report(progress: Progress, index: int = index) -> None:
            fraction = (sum(shares[:index]) + shares[index] * progress.fraction) / sum(shares)
            if on_progress:
                on_progress(chosen[index], replace(progress, fraction=fraction))

        if reason := method.unfit(shop, objective or shop.objective):
            yield Unfit(method.name, method.title, reason)
            continue
        try:
            result = solve(
                shop,
                method.name,
                objective=objective,
                time_limit=time_limit,
                seed=seed,
                parameters=(parameters or {}).get(method.name),
                start=best_known if method.name == "exact" else None,
                on_progress=report,
                stop=stop,
            )
        except Refusal as refusal:
            yield Unfit(method.name, method.title, str(refusal))
            continue
        if method.name == "optimise":
            best_known = result.schedule
        yield result
