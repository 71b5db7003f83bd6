"""Set up Shop Planner in .venv with nothing but Python, then run it. Only the first time takes long.

python packaging/start.py [FILE]     open the planner; any `planner` command may follow instead
python packaging/start.py test       run the tests; options for pytest may follow
python packaging/start.py lint       check style, types and imports
python packaging/start.py bundle     build the bundle that needs no Python, and try it
"""

import hashlib
import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
LEAST_PYTHON = (3, 11)
LINTERS = (("ruff", "check", "."), ("ruff", "format", "--check", "."), ("mypy",), ("lint-imports",))


def main(arguments: "list[str]") -> int:  # quoted, so that an old Python gets as far as the message
    if sys.version_info < LEAST_PYTHON:
        sys.exit("Shop Planner needs Python 3.11 or later. Get it from https://www.python.org/downloads/")
    task = arguments[0] if arguments else ""
    if task in ("test", "bundle"):
        check_system()
    set_up(task if task in ("test", "lint", "bundle") else "")
    if task == "test":
        return run(PYTHON, "-m", "pytest", *arguments[1:], cwd=ROOT)
    if task == "lint":
        failures = [linter for linter in LINTERS if run(PYTHON.with_name(linter[0]), *linter[1:], cwd=ROOT)]
        return 1 if failures else 0
    if task == "bundle":
        return run(PYTHON, ROOT / "packaging" / "bundle.py", cwd=ROOT)
    if os.name == "posix":  # so that Ctrl-C reaches the planner alone
        os.execv(PYTHON, [PYTHON, "-m", "planner", *arguments])
    return run(PYTHON, "-m", "planner", *arguments)


def check_system() -> None:
    sys.path.insert(0, str(ROOT))
    from planner.system import install_advice, missing_packages

    missing = missing_packages()
    if missing:
        sys.exit(install_advice(missing))


def set_up(extra: str) -> None:
    """Install the planner and an extra from pyproject.toml, unless that was done for this very file and folder."""
    stamp = VENV / f"installed-{extra or 'planner'}"
    wanted = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + os.fsencode(ROOT)).hexdigest()
    if PYTHON.exists() and stamp.exists() and stamp.read_text() == wanted:
        return
    print(f"Setting up in {VENV}. The first time, this takes a few minutes.", file=sys.stderr)
    has_pip = PYTHON.exists() and run(PYTHON, "-m", "pip", "--version", quiet=True) == 0
    if not has_pip and run(sys.executable, "-m", "venv", "--clear", VENV):
        sys.exit("Python could not make a virtual environment. On Debian or Ubuntu: sudo apt-get install python3-venv")
    target = f".[{extra}]" if extra else "."
    if run(PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--editable", target, cwd=ROOT):
        sys.exit("The libraries could not be installed: see above. Check the network, then run this again.")
    for done in (stamp, VENV / "installed-planner"):
        done.write_text(wanted)


def run(*command: "str | Path", cwd: "Path | None" = None, quiet: bool = False) -> int:
    return subprocess.run(command, cwd=cwd, capture_output=quiet, check=False).returncode


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
