"""Build dist/shop-planner, which needs no Python, try it, and pack it. Run by `python packaging/start.py bundle`."""

import platform
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QImage, QPainter
from PySide6.QtSvg import QSvgRenderer

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent
BUILD, DIST = ROOT / "build", ROOT / "dist"
BUNDLE = DIST / "shop-planner"
ICON = ROOT / "resources" / "icon.svg"


def main() -> None:
    version = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]["version"]
    draw_icon({"win32": "icon.ico", "darwin": "icon.icns"}.get(sys.platform, "icon.png"))
    run(sys.executable, "-m", "PyInstaller", "--noconfirm", "--log-level=WARN", HERE / "shop-planner.spec")
    if sys.platform == "linux":
        shutil.copytree(HERE / "linux", BUNDLE, dirs_exist_ok=True)
        shutil.copy(ICON, BUNDLE / "shop-planner.svg")
    run(sys.executable, HERE / "smoke_test.py", BUNDLE)

    name = DIST / f"shop-planner-{version}-{platform.system().lower()}-{platform.machine().lower()}"
    if sys.platform == "linux":
        run("tar", "-czf", f"{name}.tar.gz", "-C", DIST, BUNDLE.name)
    elif sys.platform == "darwin":
        run("ditto", "-c", "-k", "--keepParent", DIST / "Shop Planner.app", f"{name}.zip")
    elif shutil.which("iscc"):
        run("iscc", f"/DVersion={version}", HERE / "windows" / "installer.iss")
    else:
        print("For an installer, put Inno Setup's iscc on the PATH and build again.")
    print(f"Built in {DIST}")


def draw_icon(name: str) -> None:
    image = QImage(256, 256, QImage.Format.Format_ARGB32)
    image.fill(Qt.GlobalColor.transparent)
    with QPainter(image) as painter:
        QSvgRenderer(str(ICON)).render(painter)
    BUILD.mkdir(exist_ok=True)
    if not image.save(str(BUILD / name)):
        sys.exit(f"Qt could not write {name}.")


def run(*command: str | Path) -> None:
    if subprocess.run(command, cwd=ROOT, check=False).returncode:
        sys.exit(f"Failed: {' '.join(map(str, command))}")


if __name__ == "__main__":
    main()
