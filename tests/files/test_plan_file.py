import errno
import json
import random
import subprocess
import sys
from datetime import datetime, time, timedelta
from pathlib import Path

import numpy as np
import pytest

from planner.files.atomic import write_atomically
from planner.files.opening import open_project
from planner.files.plan_file import load_project, save_project
from planner.schedule.project import Project, Scenario
from planner.schedule.result import Result
from planner.schedule.schedule import Schedule
from planner.shop.build import build_shop, validate
from planner.shop.problems import Refusal
from planner.shop.tables import BadCell, Share
from tests.sheets import START
from tests.shops import data

VERSION_1 = Path(__file__).with_name("version-1.plan")
# Dates, but no plan start.
DATA = data(
    Jobs=[{"Job": "A", "Time": 2, "Due": datetime(2027, 3, 19)}, {"Job": "=B", "Time": timedelta(minutes=30)}],
    Machines=[{"Machine": "Säge"}],
)


def project():
    """B, then A. The second scenario is half finished, and its result is from older data."""
    shop = build_shop(DATA, START)
    columns = ([0, 0], [-1, -1], [1800, 0], [1800, 0], [9000, 1800], [0, 0], [1, 0])
    result = Result("edd", "By due date", Schedule(shop, *map(np.array, columns)), shop.objective, bound=0.0)
    cells = {(0, "Time"): BadCell("soon", "No time."), (2, "Memo"): time(7), (3, "Memo"): Share(0.5)}
    edited = DATA.with_table(DATA.table("Jobs").with_cells(cells))
    return Project("Week 11", (Scenario("Main", DATA, (result,), result), Scenario("Rush", edited, (result,))), 1)


def assert_is_the_project(loaded):
    main, rush = loaded.scenarios
    assert (loaded.name, loaded.active, main.name, rush.name) == ("Week 11", 1, "Main", "Rush")
    assert [main.data, rush.data] == [scenario.data for scenario in project().scenarios]
    assert main.shown is main.results[0] is rush.results[0] and rush.shown is None
    assert main.shown.schedule.shop.data is main.data and rush.is_outdated(main.shown)
    assert main.data.table("Machines") is rush.data.table("Machines")
    assert main.shown.schedule.shop.start == START
    assert main.shown.to_json() == project().scenarios[0].shown.to_json()


def test_save_and_open(tmp_path):
    save_project(project(), tmp_path / "a.plan")
    assert_is_the_project(open_project(tmp_path / "a.plan").project)
    assert len(json.loads((tmp_path / "a.plan").read_text())["tables"]) == 3


def test_a_file_of_version_1_still_opens():
    assert_is_the_project(open_project(VERSION_1).project)


def test_a_newer_version_is_refused():
    with pytest.raises(Refusal, match="newer version"):
        load_project(b'{"format": "shop-planner", "version": 2}', "a.plan")


def test_a_faulty_schedule_is_dropped_and_the_data_kept():
    saved = json.loads(VERSION_1.read_text())
    saved["results"][0]["steps"]["end"][0] += 600
    loaded, notes = load_project(json.dumps(saved).encode(), "a.plan")
    assert loaded.scenarios[0] == Scenario("Main", DATA)
    assert "left out" in notes[0].cause


def test_damaged_plans_are_read_or_refused():
    rng = random.Random(5)
    junk = [
        None,
        True,
        -1,
        7,
        10**30,
        1e308,
        float("nan"),
        "",
        "Job",
        "Skills",
        [],
        [[]],
        {},
        {"date": "x"},
        {"seconds": 1e99},
    ]
    junk += [{"date": "9999-12-31T00:00"}, {"date": "2027-03-19T00:00+01:00"}, "0001-01-01T00:00"]

    def places(node):
        for key in node if isinstance(node, dict) else range(len(node)) if isinstance(node, list) else ():
            yield node, key
            yield from places(node[key])

    outcomes = set()
    for _ in range(1500):
        saved = json.loads(VERSION_1.read_text())
        node, key = rng.choice(list(places(saved)))
        if rng.random() < 0.2:
            del node[key]
        else:
            node[key] = rng.choice(junk)
        content = json.dumps(saved).encode()
        try:
            loaded, _ = load_project(content[: rng.choice([None] * 9 + [rng.randrange(len(content))])], "a.plan")
            for scenario in loaded.scenarios:
                validate(scenario.data, START)
            outcomes.add("read")
        except Refusal as refusal:
            outcomes.add(str(refusal).split()[0])
    assert outcomes == {"read", "“a.plan”"}


@pytest.mark.parametrize(("number", "advice"), [(errno.ENOSPC, "disk is full"), (errno.EACCES, "open in Excel")])
def test_a_failed_save_leaves_the_old_file(tmp_path, number, advice):
    def fail(draft):
        draft.write_text("half")
        raise OSError(number, "no")

    (tmp_path / "a.plan").write_text("old")
    with pytest.raises(Refusal, match=advice):
        write_atomically(tmp_path / "a.plan", fail)
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("a.plan", "old")]


SLOW_SAVE = """
import pathlib, sys, time
from planner.files.plan_file import save_project
from planner.schedule.project import Project

def write_half(path, content):
    path.write_text(content[:20].decode())
    print("writing", flush=True)
    time.sleep(60)

pathlib.Path.write_bytes = write_half
save_project(Project(), pathlib.Path(sys.argv[1]))
"""


def test_killing_the_process_during_a_save_loses_nothing(tmp_path):
    save_project(project(), tmp_path / "a.plan")
    command = [sys.executable, "-c", SLOW_SAVE, tmp_path / "a.plan"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, cwd=Path(__file__).parents[2]) as saving:
        assert saving.stdout.readline() == "writing\n"
        saving.kill()
    assert_is_the_project(open_project(tmp_path / "a.plan").project)
