from PySide6.QtCore import Qt

from planner.gui.tables.matrices import SetupMatrix, SkillsMatrix
from planner.gui.tables.routing import RoutingMatrix
from planner.gui.tables.tabs import SetupsPage
from planner.shop.build import build_shop
from tests import shops

JOBS = [{"Job": "A", "Time": 1, "Family": "Red"}, {"Job": "B", "Time": 2, "Family": "Blue"}]
MACHINES = [{"Machine": "M1", "Work centre": "Mills"}, {"Machine": "M2", "Work centre": "Mills"}, {"Machine": "M3"}]


def times(data, step=0):
    shop = build_shop(data)
    return {shop.machines[m].name: o.run / 3600 for o in shop.steps[step].options for m in o.machines}


def test_an_empty_setup_matrix_offers_the_families_and_shades_by_size(sheet, workspace):
    table = sheet(shops.data(Jobs=JOBS), "Setups", SetupMatrix)
    assert table.column("All machines") == ["Red", "Blue", "(start)"]
    table.click(0, "Blue")
    table.type("4\n")
    table.click(1, "Red")
    table.type("1h\n")
    assert build_shop(workspace.data).setups[0][0].cells == {("Red", "Blue"): 14400, ("Blue", "Red"): 3600}
    assert (table.model.grid.shade(0, "Blue"), table.model.grid.shade(1, "Red")) == (1, 0.25)


def test_a_pasted_matrix_goes_by_its_labels(sheet, workspace):
    sheet(shops.data(Jobs=JOBS), "Setups", SetupMatrix).paste("\tblue\tRed\tGreen\nBlue\t\t2\t3\nRed\t1\t\t\n")
    cells = build_shop(workspace.data).setups[0][0].cells
    assert cells == {("Blue", "Red"): 7200, ("Blue", "Green"): 10800, ("Red", "Blue"): 3600}


def test_setup_tables_are_added_and_removed(qtbot, workspace, open_shop):
    open_shop(shops.data(Jobs=JOBS, Machines=MACHINES, Setups=[["All machines", "Red"], ["Blue", 1]]))
    page = SetupsPage(workspace)
    qtbot.addWidget(page)
    page.show()
    page.menu.aboutToShow.emit()
    page.menu.actions()[0].menu().actions()[0].trigger()
    assert [page.tabText(at) for at in range(page.count())] == ["All machines", "Mills"]
    page.menu.aboutToShow.emit()
    page.menu.actions()[-1].trigger()
    assert page.count() == 1
    assert workspace.data.table("Setups").rows


def test_skills_are_ticked_by_click_and_by_space(sheet, workspace):
    data = shops.data(Jobs=JOBS, Machines=MACHINES, Workers=[{"Worker": "Ann"}, {"Worker": "Bo"}])
    table = sheet(data, "Skills", SkillsMatrix)
    table.click(1, "M3")
    table.press(Qt.Key_Up)
    table.press(Qt.Key_Left)
    table.press(Qt.Key_Space)
    assert [machine.skilled for machine in build_shop(workspace.data).machines] == [(), (0,), (1,)]


def test_the_routing_matrix_splits_and_joins_alternatives(sheet, workspace):
    operations = [{"Job": "A", "Step": "10", "Machines": "Mills", "Time": 2, "Setup": 1}]
    table = sheet(
        shops.data(Jobs=[{"Job": "A"}], Machines=MACHINES, Operations=operations), "Operations", RoutingMatrix
    )
    table.click(0, "M2")
    table.type("5\t2\n")
    assert times(workspace.data) == {"M1": 2, "M2": 5, "M3": 2}
    table.click(0, "M2")
    table.press(Qt.Key_Delete)
    assert list(workspace.data.table("Operations").records()) == [{**operations[0], "Machines": "M1, M3"}]
    table.select((0, "M1"), (0, "M3"))
    table.press(Qt.Key_Delete)
    assert "at least one machine" in table.pane.note.text()
    assert times(workspace.data) == {"M1": 2, "M3": 2}


def test_the_routing_matrix_also_has_the_jobs_without_a_routing(sheet, workspace):
    table = sheet(shops.data(Jobs=JOBS, Machines=MACHINES), "Operations", RoutingMatrix)
    table.click(0, "M1")
    table.press(Qt.Key_Delete)
    assert workspace.data.table("Jobs").get(0, "Machines") == "M2, M3"
    table.click(1, "M3")
    table.type("9\n")
    assert times(workspace.data, 1) == {"M1": 2, "M2": 2, "M3": 9}
