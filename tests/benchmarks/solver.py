"""The optimiser beside PyJobShop, with the same limit on the same two cores, as the table of docs/performance.md.

    python -m tests.benchmarks.solver FOLDER... [--only FAMILY...] [--time-limit S] [--no-peer] [--seed N] [--best CSV]

A family is a folder of workbooks. `best.csv` (file, best) has their best known values, with paths from its own folder
or the one above. Without `--best` it is looked for in FOLDER, and all that it lists is run.
Neither solver's limit covers reading the file; the peer's does not cover building its model either.
"""

import argparse
import csv
import multiprocessing
import os
import resource
import sys
import time
from dataclasses import dataclass
from importlib.util import find_spec
from itertools import groupby
from pathlib import Path
from statistics import fmean

THREADS = 2
LARGE, LARGE_FACTOR = 10_000, 6  # shops of so many steps get so many times the limit
ONE_ROW_EACH = "shops"


@dataclass
class Score:
    value: float | None = None
    remark: str = ""  # why there is no value
    limit: float = 0.0
    seconds: float = 0.0
    first_plan: float = 0.0
    moves: int = 0
    megabytes: float = 0.0
    optimal: bool = False


@dataclass
class Row:
    path: Path
    best: float
    ours: Score
    peer: Score | None

    @property
    def label(self):
        family = self.path.parent.name
        return f"{family}/{self.path.stem}" if family == ONE_ROW_EACH else family

    def gap(self, score):
        """In per cent. Where the best is 0, it is of one unit."""
        return 100 * (score.value - self.best) / (abs(self.best) or 1)


def _prepare_ours(shop, limit, seed):
    from planner.solve.solver import solve, warm_up

    def run():
        began, shown = time.perf_counter(), []

        def note(progress):
            if progress.best and not shown:
                shown.append(time.perf_counter() - began)

        result = solve(shop, time_limit=limit, seed=seed, on_progress=note)
        return result.schedule, Score(first_plan=shown[0], moves=result.moves, optimal=result.status == "optimal")

    warm_up()
    return run


def _prepare_peer(shop, limit, seed):
    from tests.benchmarks.peer import CannotState, Peer

    try:
        peer = Peer(shop)
    except CannotState:
        return lambda: (None, Score(remark="cannot state it"))
    return lambda: (peer.solve(limit, THREADS, seed), Score())


def _contestant(prepare, path, limit, seed, pipe):
    """In a process of its own: gets ready, waits for the word, runs, and has its schedule checked."""
    from planner.api import load_shop
    from planner.schedule.checker import faults

    shop = load_shop(path)
    limit *= LARGE_FACTOR if len(shop.steps) >= LARGE else 1
    run = prepare(shop, limit, seed)
    pipe.send(limit)
    pipe.recv()
    began = time.perf_counter()
    plan, score = run()
    score.limit, score.seconds = limit, time.perf_counter() - began
    score.megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 1024)
    if plan is None:
        score.remark = score.remark or "no schedule"
    elif broken := faults(plan):
        print(f"{path}: {broken[0]}", file=sys.stderr)
        score.remark = "INVALID schedule"
    else:
        score.value = shop.objective.values(plan.measures)[0]
    pipe.send(score)


def race(path, preparers, limit, seed):
    """The solvers get ready side by side, and then run one after the other."""
    context, started, scores = multiprocessing.get_context("spawn"), [], []
    for prepare in preparers:
        pipe, far_end = context.Pipe()
        process = context.Process(target=_contestant, args=(prepare, path, limit, seed, far_end), daemon=True)
        process.start()
        far_end.close()
        started.append((process, pipe))
    for _, pipe in started:
        pipe.poll(None)
    for process, pipe in started:
        try:
            own_limit = pipe.recv()
            pipe.send("go")
            scores.append(pipe.recv() if pipe.poll(2 * own_limit + 10) else Score(remark="no answer"))
        except EOFError:
            scores.append(Score(remark="CRASHED"))
        process.kill()
        process.join()
    return scores


def instances(folder, best_file, only):
    listing = best_file or folder / "best.csv"
    with listing.open(newline="", encoding="utf-8-sig") as file:
        rows = list(csv.DictReader(file))
    bases = (listing.resolve().parent, listing.resolve().parent.parent, folder.resolve(), folder.resolve().parent)
    for row in rows:
        path = next((base / row["file"] for base in bases if (base / row["file"]).is_file()), None)
        if path is None:
            print(f"{row['file']} was not found.", file=sys.stderr)
        elif (not best_file or path.is_relative_to(folder.resolve())) and (
            not only or {path.parent.name, path.stem} & set(only)
        ):
            yield path, float(row["best"])


def _line(row):
    def said(score):
        if score.value is None:
            return score.remark
        return f"{score.value:.8g} ({row.gap(score):+.2f}%{', optimal' * score.optimal}) in {score.seconds:.2f} s"

    peer = f"; peer {said(row.peer)}" if row.peer else ""
    return f"{row.path.parent.name}/{row.path.stem}: best {row.best:.8g}; ours {said(row.ours)}{peer}"


def _mean_gap(rows, scores):
    gaps = [row.gap(score) for row, score in zip(rows, scores, strict=True) if score.value is not None]
    parts, remarks = [f"{fmean(gaps):z.2f}%"] if gaps else [], [score.remark for score in scores]
    for remark in sorted(set(remarks) - {""}):
        count = remarks.count(remark)
        parts.append(remark if count == len(rows) else f"{remark} for {count} of {len(rows)}")
    return "; ".join(parts)


def _figures(rows):
    """Memory, the first plan and the overrun are the family's worst."""
    ours = [row.ours for row in rows]
    ran = [score for score in ours if score.seconds]
    figures = {
        "Family": f"`{rows[0].label}`",
        "Files": len(rows),
        "Gap": _mean_gap(rows, ours),
        "Moves/s": f"{sum(s.moves for s in ran) / (sum(s.seconds for s in ran) or 1):,.0f}",
        "Peak MB": f"{max(s.megabytes for s in ours):.0f}",
        "First plan": f"{max(s.first_plan for s in ours):.2f} s",
        "Overrun": f"{max([0, *(s.seconds / s.limit - 1 for s in ran)]):.1%}",
    }
    if rows[0].peer:
        peers = [row.peer for row in rows]
        memory = max((s.megabytes for s in peers if s.remark != "cannot state it"), default=0)
        figures |= {"PyJobShop's gap": _mean_gap(rows, peers), "Its peak MB": f"{memory:.0f}" if memory else ""}
    return figures


def table(rows):
    lines = [_figures(list(group)) for _, group in groupby(sorted(rows, key=lambda r: r.label), lambda r: r.label)]
    cells = [lines[0], ["---"] * len(lines[0]), *(line.values() for line in lines)]
    return "\n".join(f"| {' | '.join(map(str, line))} |" for line in cells)


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folders", nargs="+", type=Path, metavar="FOLDER")
    parser.add_argument("--only", nargs="+", default=(), metavar="FAMILY", help="families, or single workbooks' names")
    parser.add_argument("--time-limit", type=float, default=10.0, metavar="S")
    parser.add_argument("--no-peer", action="store_true")
    parser.add_argument("--seed", type=int, default=0, metavar="N")
    parser.add_argument("--best", type=Path, metavar="CSV", help="take FOLDER's best values from this file")
    options = parser.parse_args()
    if missing := [
        f for f in ([options.best] if options.best else [f / "best.csv" for f in options.folders]) if not f.is_file()
    ]:
        parser.error(f"There is no {missing[0]}. Name the file of best values with --best.")
    listed = dict(pair for folder in options.folders for pair in instances(folder, options.best, options.only))
    if not listed:
        parser.error("No listed workbook matches.")
    with_peer = not options.no_peer and find_spec("pyjobshop") is not None
    if not with_peer and not options.no_peer:
        print("PyJobShop is not installed, so the optimiser runs alone.", file=sys.stderr)
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[:THREADS])
    rows, preparers = [], (_prepare_ours, _prepare_peer)[: 1 + with_peer]
    for path, best in listed.items():
        ours, peer = (*race(path, preparers, options.time_limit, options.seed), None)[:2]
        rows.append(Row(path, best, ours, peer))
        print(_line(rows[-1]), flush=True)
    print(f"\n{table(rows)}")
    return int(any(row.ours.value is None for row in rows))


if __name__ == "__main__":
    sys.exit(main())
