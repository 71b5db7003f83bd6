"""Every method by name. Importing this loads no numba and no OR-Tools."""

from planner.shop.model import Shop
from planner.shop.objective import Objective
from planner.shop.parameter import Parameter
from planner.solve.papers.catalogue import PAPER_METHODS
from planner.solve.run import Method

_SUHANDI = "Suhandi and Ismanto"
_SUPPIAH = "Suppiah and others"
_LOOK_AHEAD = (
    Parameter("k1", "Look-ahead for due dates (k1)", 5, 0.001, 1000),
    Parameter("k2", "Look-ahead for setups (k2)", 0.5, 0.001, 1000),
    Parameter("k3", "Look-ahead for releases (k3)", 0.005, 0.001, 1000),
)


def _no_current_plan(shop: Shop, objective: Objective) -> str | None:
    return None if shop.current else "There is no current plan yet: adopt one, or fill in the Current plan sheet."


def _rule(name: str, title: str, description: str, source: str, parameters: tuple[Parameter, ...] = ()) -> Method:
    return Method(name, title, description, source, f"planner.solve.rules:{name}", parameters)


METHODS = {
    method.name: method
    for method in (
        Method(
            "optimise",
            "Optimiser",
            "Starts from the best rule or the current plan, and searches for a better one until the time is up.",
            "Shop Planner",
            "planner.solve.optimiser.steering:optimise",
        ),
        Method(
            "current",
            "Current plan",
            "The plan that the shop follows today, timed afresh. Steps that it leaves out follow by due date.",
            "Your Current plan sheet",
            "planner.solve.rules:current",
            unfit=_no_current_plan,
        ),
        _rule(
            "fcfs", "First come, first served", "Jobs go in the order of their release, then of their rows.", _SUHANDI
        ),
        _rule("edd", "Earliest due date", "The job that is due first goes first.", f"{_SUHANDI}; {_SUPPIAH}"),
        _rule(
            "wedd", "Weighted due date", "Jobs go by due date divided by weight, so important ones move up.", _SUPPIAH
        ),
        _rule("spt", "Shortest job first", "The job with the least work left goes first.", _SUPPIAH),
        _rule("wspt", "Weighted shortest first", "Jobs go by work left divided by weight.", _SUPPIAH),
        _rule("slack", "Least slack", "The job with the least time to spare before it is due goes first.", _SUHANDI),
        _rule(
            "lpt",
            "Longest job first",
            "The longest jobs are shared out first. With one step a job, each machine's order is then reversed.",
            _SUHANDI,
        ),
        _rule(
            "wilkerson-irwin",
            "Wilkerson–Irwin",
            "Shares out the jobs by three rules, improves each machine's order by neighbour swaps, and keeps the best.",
            _SUHANDI,
        ),
        _rule(
            "atcsr",
            "Tardiness cost (ATCSR)",
            "A free machine takes the job that best combines weight, urgency, a short setup and being released.",
            _SUPPIAH,
            _LOOK_AHEAD,
        ),
        _rule(
            "batcs",
            "Tardiness cost (BATCS)",
            "A free machine takes the job that best combines weight, urgency and a short setup.",
            _SUPPIAH,
            _LOOK_AHEAD[:2],
        ),
        _rule(
            "batcs-mod",
            "Tardiness cost (BATCSmod)",
            "As BATCS, but a job's urgency stops growing once it has been released.",
            _SUPPIAH,
            _LOOK_AHEAD[:2],
        ),
        *PAPER_METHODS,
    )
}
