import gc

import pytest
from PySide6.QtWidgets import QMessageBox

from planner.gui import theme
from planner.gui.window import Window
from planner.gui.workspace import Workspace
from planner.schedule.project import Project, Scenario

PATIENCE = 300_000  # milliseconds: the first use of a kernel compiles it


@pytest.fixture(scope="session", autouse=True)
def themed(qapp):
    theme.apply("light")


@pytest.fixture
def workspace(qtbot):
    made = Workspace()
    yield made
    made.close()


@pytest.fixture
def settle(qtbot, workspace):
    """`settle()` waits until the workspace has no work left on its threads."""
    return lambda: qtbot.waitUntil(lambda: not workspace.busy, timeout=PATIENCE)


@pytest.fixture
def open_shop(workspace, settle):
    """`open_shop(data)` opens it; `open_shop(data, "edd")` also shows that method's plan."""

    def open_it(data, method=None):
        scenario = Scenario(data=data)
        if method:
            from planner.shop.build import build_shop
            from planner.solve.solver import solve

            scenario = scenario.with_result(solve(build_shop(data), method, time_limit=0.2))
        workspace.open(Project("Test shop", (scenario,)))
        settle()

    return open_it


class Boxes:
    """The texts of the message boxes shown, and the buttons to press in the next ones."""

    def __init__(self):
        self.texts = []
        self.answers = []


@pytest.fixture
def boxes(monkeypatch):
    """Message boxes close at once, by the button next in `boxes.answers` (its text), else by none."""
    seen = Boxes()

    def answer(box):
        seen.texts.append("\n".join((box.text(), box.informativeText(), box.detailedText())).strip())
        if seen.answers:
            wanted = seen.answers.pop(0)
            next(button for button in box.buttons() if button.text().replace("&", "") == wanted).click()
        return box.result()

    monkeypatch.setattr(QMessageBox, "exec", answer)
    return seen


@pytest.fixture(autouse=True)
def no_collecting_on_threads():
    """As in the product: a widget that Python collects on a worker thread would crash Qt."""
    gc.disable()
    yield
    gc.collect(0)
    gc.enable()


@pytest.fixture
def window(qtbot, workspace, boxes):
    """The whole window, on the `workspace`. It closes without asking."""
    made = Window(workspace)
    made.resize(1366, 700)
    qtbot.addWidget(made, before_close_func=lambda _: workspace.undo_stack.setClean())
    with qtbot.waitActive(made):
        made.showNormal()
        made.activateWindow()
    assert made.bench
    return made
