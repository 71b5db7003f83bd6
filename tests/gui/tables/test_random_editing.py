import random

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from planner.files.opening import open_project
from planner.gui.tables.grids import Grid, SettingsGrid
from planner.gui.tables.matrices import SetupMatrix, SkillsMatrix
from planner.gui.tables.routing import RoutingMatrix
from planner.paths import shipped

TEXTS = ["1", "2.5", "x", "Press 1", "Clear", "80 t", "<b>", "1h", "2027-03-20", "-3", "Worker", "(start)", "a, b"]
KEYS = [Qt.Key_Delete, Qt.Key_Tab, Qt.Key_Backtab, Qt.Key_Return, Qt.Key_Space, Qt.Key_End, Qt.Key_PageDown]
SHORTCUTS = [Qt.Key_C, Qt.Key_X, Qt.Key_V, Qt.Key_D, Qt.Key_Plus, Qt.Key_Minus, Qt.Key_End]


@pytest.mark.parametrize(
    ("name", "grid"),
    [
        ("Jobs", Grid),
        ("Machines", Grid),
        ("Progress", Grid),
        ("Settings", SettingsGrid),
        ("Setups", SetupMatrix),
        ("Skills", SkillsMatrix),
        ("Operations", RoutingMatrix),
    ],
)
def test_any_run_of_edits_keeps_the_tables_whole_and_can_be_undone(sheet, workspace, settle, name, grid):
    first = open_project(shipped("resources") / "examples" / "moulding.xlsx").project.scenario.data
    table, draw = sheet(first, name, grid), random.Random(0)
    model, view = table.model, table.view

    def block():
        return "".join("\t".join(draw.choices([*TEXTS, ""], k=draw.randint(1, 3))) + "\n" for _ in range(3))

    moves = [
        lambda: view.go_to(draw.randrange(12), draw.randrange(9)),
        lambda: table.press(draw.choice([Qt.Key_Down, Qt.Key_Right]), Qt.ShiftModifier),
        lambda: table.type(draw.choice(TEXTS) + "\n"),
        lambda: table.press(draw.choice(KEYS)),
        lambda: table.control(draw.choice(SHORTCUTS)),
        lambda: table.paste(block()),
        lambda: view.sortByColumn(draw.randrange(-1, model.columnCount()), draw.choice(list(Qt.SortOrder))),
        lambda: table.pane.filter_box.setText(draw.choice(["", "", "1", "zzz"])),
        lambda: table.pane.menus.heading_menu(draw.randrange(model.columnCount())).actions()[-1].trigger(),
        workspace.undo_stack.undo,
    ]
    view.go_to(0, 2 if grid is RoutingMatrix else 1)
    table.type("7\n")
    for _ in range(60):
        draw.choice(moves)()
        view.finish_typing()
        QApplication.processEvents()
        assert len(set(model.rows)) == len(model.rows) and set(model.rows) <= set(range(len(model.grid)))
        assert all(len(row) == len(part.headings) for part in workspace.data.tables for row in part.rows)
    assert workspace.undo_stack.count()
    workspace.undo_stack.setIndex(0)
    settle()
    assert workspace.data == first
