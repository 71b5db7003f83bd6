import io
import json
import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import openpyxl
import pytest

import planner
from planner import system
from planner.cli import commands, desktop, main
from planner.cli.terminal import ProgressBar
from planner.files.opening import open_project
from planner.shop.objective import MEASURES
from tests.pages import EXAMPLES, page_texts

PRESSES, SHOP = EXAMPLES / "presses.xlsx", EXAMPLES / "machine-shop.xlsx"


@pytest.fixture
def run(capsys, tmp_path, monkeypatch, qapp):
    """`run("check", path)` gives the exit status, the output and the errors."""
    monkeypatch.chdir(tmp_path)

    def run_it(*arguments):
        try:
            status = main([str(argument) for argument in arguments])
        except SystemExit as stop:
            status = stop.code
        return status, *capsys.readouterr()

    return run_it


def workbook(path, **sheets):
    book = openpyxl.Workbook(write_only=True)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name.replace("_", " "))
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


def test_solve_prints_json_and_nothing_else(run):
    status, out, errors = run("solve", PRESSES, "--method", "edd", "--objective", "makespan, tardiness", "--json")
    result = json.loads(out)
    assert (status, errors, result["method"], len(result["operations"])) == (0, "", "edd", 8)
    assert result["measures"].keys() == MEASURES.keys()
    assert result["objective"] == pytest.approx([result["measures"]["makespan"], result["measures"]["tardiness"]])


def test_solve_prints_the_plan_for_people(run):
    status, out, _ = run("solve", PRESSES, "--method", "edd", "--start", "2027-03-15T07:00")
    assert status == 0 and "Trans 1" in out and "2027-03-15 08:00" in out and "Total lateness" in out


def test_compare_leaves_out_what_does_not_apply(run):
    status, out, errors = run("compare", SHOP, "--methods", "edd,ratio,fcfs", "--json")
    assert status == 0 and [result["method"] for result in json.loads(out)] == ["edd", "fcfs"]
    assert "ratio does not apply" in errors
    status, out, _ = run("compare", PRESSES, "--methods", "current,edd", "--output", "both.pdf")
    assert status == 0 and "Gain %" in out and "Comparison of methods" in page_texts(Path("both.pdf"))[0]


def test_every_output_is_written_without_a_display(tmp_path):
    endings = ("xlsx", "csv", "pdf", "png", "plan")
    environment = {name: value for name, value in os.environ.items() if "DISPLAY" not in name and "QT_" not in name}
    command = [sys.executable, "-m", "planner", "solve", PRESSES, "--method", "edd"]
    command += [f"--output={tmp_path}/out.{ending}" for ending in endings]
    done = subprocess.run(command, env=environment, cwd=Path(planner.__file__).parent.parent, capture_output=True)
    assert done.returncode == 0, done.stderr
    chart, schedule = page_texts(tmp_path / "out.pdf")
    assert "Gantt chart" in chart and "Schedule" in schedule
    assert (tmp_path / "out.png").read_bytes().startswith(b"\x89PNG")
    assert len((tmp_path / "out.csv").read_text().splitlines()) == 9
    assert "Schedule" in openpyxl.load_workbook(tmp_path / "out.xlsx").sheetnames
    assert open_project(tmp_path / "out.plan").project.scenario.shown.method == "edd"


def test_pages_can_be_chosen(run):
    flags = ("--reports", "dispatch", "--only", "saw 1", "--to", "2027-03-15", "--paper", "A3")
    assert run("solve", SHOP, "--method", "edd", "--output", "saw.pdf", *flags)[0] == 0
    (text,) = page_texts(Path("saw.pdf"))
    assert "Dispatch list: Saw 1" in text and "WO-" in text and "16 Mar 2027" not in text


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("--output", "plan.doc"), "must end in"),
        (("--output", "nowhere/plan.pdf"), "does not exist"),
        (("--output", "./mine.xlsx"), "is the input file"),
        (("--output", "theirs.xlsx"), "another program"),
        (("--method", "optimize"), "Did you mean “optimise”?"),
        (("--objective", "makespam"), "Did you mean “makespan”?"),
        (("--time-limit", "nan"), "above 0"),
        (("--time-limit", "-1"), "above 0"),
        (("--start", "Monday"), "2027-03-15T07:00"),
        (("--start", "2027-03-15T07:00Z"), "time zone"),
        (("--reports", "dispatches"), "Did you mean “dispatch”?"),
        (("--only", "Trans 9"), "no machine “Trans 9”"),
        (("--rows", "worker"), "no workers"),
        (("--from", "2027-03-15"), "no dates"),
        (("--from", "9", "--to", "3"), "after --from"),
        (("--to", "1e308"), "within 20 years"),
    ],
)
def test_bad_flags_are_refused_before_solving(run, monkeypatch, arguments, cause):
    monkeypatch.setattr("planner.solve.solver.solve", lambda *_, **__: pytest.fail("it began to solve"))
    for name in ("mine.xlsx", "theirs.xlsx"):
        shutil.copy(PRESSES, name)
    status, out, errors = run("solve", "mine.xlsx", *arguments)
    assert (status, out) == (2, "") and cause in errors
    assert Path("mine.xlsx").read_bytes() == Path("theirs.xlsx").read_bytes() == PRESSES.read_bytes()


def test_check_lists_every_problem_with_its_cell(run):
    path = workbook("bad.xlsx", Jobs=[("Job", "Time"), ("A", "soon"), ("B", -2)])
    status, _, errors = run("check", path)
    assert status == 2 and "Jobs, cell B2" in errors and "Jobs, cell B3" in errors
    assert run("check", PRESSES) == (0, "Nothing is wrong: 8 jobs, 8 steps, 3 machines.\n", "")
    assert run("check", "missing.xlsx")[0] == 2


def test_check_finds_pins_that_collide(run):
    pins = [("Job", "Machine", "Start", "Pinned"), ("A", "M", 0, "yes"), ("B", "M", 1, "yes")]
    path = workbook("pins.xlsx", Jobs=[("Job", "Time", "Machines"), ("A", 4, "M"), ("B", 4, "M")], Current_plan=pins)
    status, _, errors = run("check", path)
    assert status == 2 and "Current plan" in errors


def test_generate_writes_a_shop_that_solves(run):
    assert run("generate", "release-dates", "--jobs", 6, "--machines", 2, "--output", "shop.xlsx")[0] == 0
    assert len(json.loads(run("solve", "shop.xlsx", "--method", "edd", "--json")[1])["operations"]) == 6
    status, _, errors = run("generate", "setup-matrix", "--machines", 2, "--output", "shop.xlsx")
    assert status == 2 and "takes no “machines”" in errors


def test_ctrl_c_keeps_the_best_and_a_terminal_shows_progress(run, monkeypatch):
    class Terminal(io.StringIO):
        def isatty(self):
            return True

    show, terminal, pressed = ProgressBar.show, Terminal(), []

    def press_once(bar, title, progress, objective):
        show(bar, title, progress, objective)
        if progress.best and not pressed:
            pressed.append(signal.raise_signal(signal.SIGINT))

    with monkeypatch.context() as patch:
        patch.setattr(ProgressBar, "show", press_once)
        patch.setattr(sys, "stderr", terminal)
        status, out, _ = run("solve", SHOP, "--time-limit", 3600, "--json")
    assert status == 0 and json.loads(out)["operations"]
    assert "best " in terminal.getvalue() and "[-" in terminal.getvalue() and "Stopped" in terminal.getvalue()


def test_a_fault_gives_no_traceback(run, monkeypatch):
    monkeypatch.setattr(commands, "check", lambda _: 1 / 0)
    status, _, errors = run("check", PRESSES)
    assert status == 1 and "Traceback" not in errors
    assert "ZeroDivisionError" in Path(errors.split(" are in ")[1].strip()).read_text()


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux can lack these")
def test_the_window_says_what_it_lacks(run, monkeypatch):
    for name in ("QT_QPA_PLATFORM", "DISPLAY", "WAYLAND_DISPLAY"):
        monkeypatch.delenv(name, raising=False)
    status, _, errors = run(PRESSES)
    assert status == 2 and "no display" in errors and "planner solve" in errors
    monkeypatch.setenv("DISPLAY", "unused")
    monkeypatch.setattr(system, "_loads", lambda library: "icccm" not in library)
    with pytest.raises(planner.Refusal, match="apt-get install libxcb-icccm4\n"):
        desktop.open_window(None, None, None)


@pytest.mark.parametrize("platform", ["", "wayland", "wayland;xcb"])
def test_a_wayland_display_that_is_gone_is_no_display(run, monkeypatch, tmp_path, platform):
    monkeypatch.delenv("DISPLAY", raising=False)
    monkeypatch.setenv("QT_QPA_PLATFORM", platform)
    monkeypatch.setenv("WAYLAND_DISPLAY", str(tmp_path / "gone"))
    status, _, errors = run(PRESSES)
    assert status == 2 and "display to open the window on" in errors


def test_a_workbook_with_a_password_is_not_replaced(run, tmp_path):
    (tmp_path / "mine.xlsx").write_bytes(b"\xd0\xcf\x11\xe0 encrypted")
    status, _, errors = run("solve", PRESSES, "--output", tmp_path / "mine.xlsx")
    assert status == 2 and "not replaced" in errors


def test_the_python_api_does_the_same(run):
    shop = planner.load_shop(PRESSES)
    result = planner.solve_shop(shop, "edd", objective="tardiness")
    printed = json.loads(run("solve", PRESSES, "--method", "edd", "--json")[1])
    assert result.to_json()["operations"] == printed["operations"]
    planner.export(planner.compare_methods(shop, ["current", "edd"]), "both.xlsx")
    assert openpyxl.load_workbook("both.xlsx")["Comparison"].max_row == 3
    with pytest.raises(planner.Refusal):
        planner.export(result, "plan.txt")


def test_a_note_on_one_method_of_several_names_it(run):
    status, _, errors = run("compare", SHOP, "--methods", "edd,ga-workers", "--time-limit", "0.001")
    assert status == 0
    assert "Note on ga-workers: It was stopped" in errors
