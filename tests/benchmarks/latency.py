"""How long a user waits: for Stop, and for the first plans on a machine that has compiled nothing yet.

python -m tests.benchmarks.latency WORKBOOK... [--stop-after S...] [--cold]
"""

import argparse
import gc
import os
import tempfile
import time
from pathlib import Path


def cold_start(path):
    """This must come before anything else imports the solver."""
    began = time.perf_counter()
    from planner.api import load_shop
    from planner.solve.solver import solve, warm_up

    solve(load_shop(path), "edd")
    print(f"Cold cache, {path.stem}: a rule's plan after {time.perf_counter() - began:.1f} s", flush=True)
    warm_up()
    print(f"Cold cache: the optimiser is compiled after {time.perf_counter() - began:.1f} s", flush=True)


def stop_latency(path, after, time_limit):
    """Seconds from Stop to the checked result; None if the search ended by itself."""
    from planner.api import load_shop
    from planner.solve.solver import solve, warm_up

    warm_up()
    shop = load_shop(path)
    gc.collect()
    gc.disable()  # as in the window, which collects garbage only when it chooses
    pressed = time.perf_counter() + after
    solve(shop, time_limit=time_limit, on_progress=lambda _: None, stop=lambda: time.perf_counter() >= pressed)
    waited = time.perf_counter() - pressed
    return waited if waited >= 0 else None


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("workbooks", nargs="+", type=Path, metavar="WORKBOOK")
    parser.add_argument("--stop-after", nargs="*", type=float, default=(0.3, 2, 7), metavar="S")
    parser.add_argument("--time-limit", type=float, default=10.0, metavar="S")
    parser.add_argument(
        "--cold", action="store_true", help="compile into an empty cache first, with the first workbook"
    )
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as empty:
        if options.cold:
            os.environ["PLANNER_CACHE"] = empty
            cold_start(options.workbooks[0])
        for path in options.workbooks:
            for after in options.stop_after:
                waited = stop_latency(path, after, options.time_limit)
                outcome = "it had ended by then" if waited is None else f"answered in {waited:.3f} s"
                print(f"{path.stem}: Stop after {after:g} s, {outcome}", flush=True)


if __name__ == "__main__":
    main()
