# The PyInstaller spec for Linux, Windows and macOS. bundle.py draws the icon and then runs it.
import sys
import tomllib
from pathlib import Path

from PyInstaller.utils.hooks import collect_dynamic_libs, copy_metadata

root = Path(SPECPATH).parent
version = tomllib.loads((root / "pyproject.toml").read_text(encoding="utf-8"))["project"]["version"]
icon = {"win32": root / "build" / "icon.ico", "darwin": root / "build" / "icon.icns"}.get(sys.platform)

# Methods are imported by name, so no analysis would find them all.
modules = [
    ".".join(path.relative_to(root).with_suffix("").parts).removesuffix(".__init__")
    for path in (root / "planner").rglob("*.py")
]

analysis = Analysis(
    [str(root / "planner" / "__main__.py")],
    pathex=[str(root)],
    hiddenimports=[name for name in modules if name != "planner.__main__"],
    binaries=collect_dynamic_libs("ortools") if sys.platform == "win32" else [],  # it loads its DLLs by path
    datas=[
        (str(root / "resources"), "planner/resources"),
        (str(root / "docs"), "planner/docs"),
        *copy_metadata("shop-planner"),
    ],
    # numba finds its cache from the kernels' source files, and the cache folder is named after their text.
    module_collection_mode={"planner.solve": "py"},
    excludes=["tkinter", "matplotlib", "PIL", "scipy", "IPython", "pytest", "mypy", "pyqtgraph.opengl"],
)
archive = PYZ(analysis.pure)


def program(name, console):
    return EXE(archive, analysis.scripts, exclude_binaries=True, name=name, console=console, icon=icon and str(icon))


# On Windows and macOS a program either has a terminal or has none, so there is one of each.
programs = [program("planner", console=True)]
if sys.platform != "linux":
    programs.append(program("Shop Planner", console=False))
folder = COLLECT(*programs, analysis.binaries, analysis.datas, name="shop-planner")

if sys.platform == "darwin":
    BUNDLE(
        folder,
        name="Shop Planner.app",
        icon=str(icon),
        bundle_identifier="shop-planner",
        version=version,
        info_plist={"CFBundleExecutable": "Shop Planner", "LSBackgroundOnly": False, "NSHighResolutionCapable": True},
    )
