"""The papers' searches and the exact method: names, parameters, and where each applies. Quick to import."""

from planner.shop.model import Shop
from planner.shop.objective import Objective
from planner.shop.parameter import Parameter
from planner.solve.run import Method

MOST_JOBS_TO_ENUMERATE = 15  # the limit that Suhandi and Ismanto name


def _no_line(shop: Shop, objective: Objective) -> str | None:
    from planner.solve.line import why_not_a_line

    return why_not_a_line(shop)


def _no_single_machine(shop: Shop, objective: Objective) -> str | None:
    if len(shop.machines) > 1:
        return f"It plans one machine, and this shop has {len(shop.machines)}."
    return _no_line(shop, objective)


def _past_enumerating(shop: Shop, objective: Objective) -> str | None:
    if len(shop.jobs) > MOST_JOBS_TO_ENUMERATE:
        return f"It can try every order of at most {MOST_JOBS_TO_ENUMERATE} jobs, and this shop has {len(shop.jobs)}."
    return _no_line(shop, objective)


def _no_common_due_date(shop: Shop, objective: Objective) -> str | None:
    if len({job.due for job in shop.jobs}) > 1 or shop.jobs[0].due is None:
        return "It needs one due date that all jobs share."
    return _no_single_machine(shop, objective)


PAPER_METHODS = (
    Method(
        "generate-and-test",
        "Generate and test",
        "Tries every order of the jobs, giving each to the machine that is free first. "
        "Orders that cannot beat the best so far are cut short.",
        "Suhandi and Ismanto, “Generate and Test Algorithm Development for Job Scheduling in Parallel Machines”",
        "planner.solve.papers.generate_and_test:search",
        unfit=_past_enumerating,
    ),
    Method(
        "ga-sequence",
        "Genetic: sequences",
        "Starts from the plans of the priority rules. "
        "Each generation crosses the two best plans and may swap two jobs.",
        "Suppiah and others, “Solving parallel machine scheduling problem with release dates using genetic algorithm”",
        "planner.solve.papers.ga_sequence:search",
        (
            Parameter("population", "Population", 50, 2, 1000, whole=True),
            Parameter("crossover", "Chance of crossover", 0.6, 0, 1),
            Parameter("mutation", "Chance of mutation", 0.2, 0, 1),
            Parameter("generations", "Generations", 300, 1, 10_000_000, whole=True),
        ),
        _no_line,
    ),
    Method(
        "ga-workers",
        "Genetic: machines and workers",
        "Breeds the choice of machine and worker for every step. Jobs always go in due-date order.",
        "Paksi and Ma'ruf, “Flexible Job-Shop Scheduling with Dual-Resource Constraints to Minimize Tardiness "
        "Using Genetic Algorithm”",
        "planner.solve.papers.ga_workers:search",
        (
            Parameter("population", "Population", 70, 3, 1000, whole=True),
            Parameter("crossover", "Crossover share", 0.7, 0, 1),
            Parameter("patience", "Generations without gain", 30, 1, 100_000, whole=True),
        ),
    ),
    Method(
        "ratio",
        "Ratio scheduling",
        "For one common due date: splits the jobs into early and late by the ratio of their two weights, "
        "and puts the costliest nearest the due date.",
        "Hemamalini and others, “Scheduling Algorithm to Optimize Jobs in Shop Floor”",
        "planner.solve.papers.ratio:search",
        unfit=_no_common_due_date,
    ),
    Method(
        "set-sequencing",
        "Set sequencing",
        "For one machine with changeovers: replaces a few job-to-job links by others, round after round, "
        "and keeps the best sequence.",
        "Oladokun and others, “A Bi-Criteria Algorithm for the Simultaneous Minimization of Makespan and "
        "Number of Tardy Jobs on a Single Machine with Sequence Dependent Set-up Time”",
        "planner.solve.papers.set_sequencing:search",
        (Parameter("rounds", "Rounds for each job", 10, 1, 100_000, whole=True),),
        _no_single_machine,
    ),
    Method(
        "exact",
        "Exact",
        "Starts from the optimiser's best plan and tries to prove that none is better. "
        "If time runs out, it gives a lower bound and the gap.",
        "Google OR-Tools, CP-SAT",
        "planner.solve.exact.search:search",
    ),
)
