"""Try a built bundle as a user would, from other folders: `python packaging/smoke_test.py dist/shop-planner`."""

import json
import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

OUTPUTS = ("trial.xlsx", "trial.csv", "trial.pdf", "trial.png", "trial.plan")


def main(bundle: Path, scratch: Path) -> None:
    program = bundle / ("planner.exe" if os.name == "nt" else "planner")
    shipped = bundle / "_internal" / "planner"
    example, cache = shipped / "resources" / "examples" / "steel-mill.xlsx", scratch / "cache"
    expect(any((shipped / "docs").glob("*.md")), "the manual is in the bundle")
    environment = {name: value for name, value in os.environ.items() if not name.startswith(("PYTHON", "QT_"))}
    environment |= {"PLANNER_CACHE": str(cache), "PLANNER_DATA": str(scratch / "data")}

    def solve(folder: str, *options: str) -> dict:
        (scratch / folder).mkdir()
        command = [program, "solve", example, "--time-limit", "2", "--json", *options]
        began = time.perf_counter()
        done = subprocess.run(command, cwd=scratch / folder, env=environment, stdout=subprocess.PIPE, timeout=900)
        expect(done.returncode == 0, f"the {folder} run ends well ({time.perf_counter() - began:.1f} s)")
        return json.loads(done.stdout)

    def compiled() -> dict[Path, int]:
        return {path: path.stat().st_mtime_ns for path in cache.rglob("*.nbc")}

    result = solve("first", *(f"--output={name}" for name in OUTPUTS))
    expect(result["measures"]["late-jobs"] == 0, "the steel mill has no late job")
    expect(all((scratch / "first" / name).stat().st_size for name in OUTPUTS), "every kind of file is written")
    before = compiled()
    solve("second")
    expect(bool(before) and compiled() == before, "the second run, from another folder, compiles nothing")
    expect(solve("exact", "--method", "exact", "--time-limit", "60")["status"] == "optimal", "OR-Tools proves it")

    with screen(environment), running([program, scratch / "first" / "trial.plan"], environment, scratch) as window:
        if sys.platform == "linux":
            search = ["xdotool", "search", "--sync", "--onlyvisible", "--name", "trial.plan"]
            found = subprocess.run(search, env=environment, stdout=subprocess.DEVNULL, timeout=90)
            expect(found.returncode == 0, "the window opens the saved plan")
        time.sleep(5)
        expect(window.poll() is None, "the window stays open")
    logs = "".join(log.read_text(errors="replace") for log in (scratch / "data").rglob("*.log"))
    expect("Traceback" not in logs, f"no error is logged {logs}".strip())


@contextmanager
def screen(environment: dict[str, str]) -> Iterator[None]:
    """On Linux, a screen of its own, so that the test is the same on a desktop and on a server."""
    if sys.platform != "linux":
        yield
        return
    if not (shutil.which("Xvfb") and shutil.which("xdotool")):
        sys.exit("To try the window, install xvfb and xdotool.")
    with running(["Xvfb", "-displayfd", "1", "-noreset", "-screen", "0", "1366x768x24"], environment) as server:
        environment["DISPLAY"] = f":{int(server.stdout.readline())}"
        environment.pop("WAYLAND_DISPLAY", None)
        yield


@contextmanager
def running(command: list, environment: dict[str, str], folder: Path | None = None) -> Iterator[subprocess.Popen]:
    with subprocess.Popen(command, cwd=folder, env=environment, stdout=subprocess.PIPE) as process:
        try:
            yield process
        finally:
            process.terminate()


def expect(holds: bool, claim: str) -> None:
    if not holds:
        sys.exit(f"FAILED: {claim}")
    print(f"ok: {claim}", flush=True)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        main(Path(sys.argv[1] if len(sys.argv) > 1 else "dist/shop-planner").resolve(), Path(temporary))
