import random
import shutil
import subprocess
from datetime import datetime, time, timedelta

import pytest
from openpyxl import Workbook, load_workbook

from planner.files.opening import open_project
from planner.files.template import write_template
from planner.files.write_sheets import add_result_sheet, write_input_sheets
from planner.shop.build import build_shop
from planner.shop.columns import SHEETS
from planner.shop.problems import Refusal
from planner.shop.tables import Share, Table
from tests.sheets import START, orders, read_shop, write_book, write_text
from tests.shops import data

NAMES = ["=1+1", "@x", "<b>&", "007", "1e3", "TRUE", "1,5", "a_x000D_b", "Total", "Job", "Piñón 😀", "-5"]
MACHINES = ["Press 1/2 [old]: a name too long for any sheet", "Press 1/2 [old]: a name too long for any tab", "10"]


def random_data(rng, names=NAMES):
    jobs = rng.sample(names, rng.randint(3, len(names)))

    def length():
        return rng.choice([rng.randint(1, 900) / 8, timedelta(seconds=rng.randint(1, 200_000))])

    def moment():
        return rng.choice([None, rng.randint(0, 99), START + timedelta(hours=rng.choice([17, 41, 30.5]))])

    def matrix(corner):
        return [[corner, *jobs[:3]], *([job, *(rng.choice([None, length()]) for _ in range(3))] for job in jobs[:3])]

    made = data(
        {
            "Time unit": rng.choice(["hours", "minutes"]),
            "Plan start": START,
            "Default setup": length(),
            "Whole batches": False,
        },
        Jobs=[
            {"Job": job, "Quantity": rng.randint(1, 50), "Time": length(), "Due": moment(), "Remark": rng.choice(names)}
            for job in jobs
        ],
        Operations=[{"Job": jobs[0], "Step": step, "Time per batch": length()} for step in ("5", "10")],
        Machines=[{"Machine": name, "Operator": rng.choice([None, "setup"])} for name in MACHINES],
        Skills=[["Worker", *MACHINES], ["=Ana", True, True, rng.choice([None, True])]],
        Shifts=[{"Calendar": "Lates", "Days": "Mon-Thu, Sat", "From": time(rng.randint(1, 20), 30), "To": time(0)}],
        Downtime=[{"Who": "10", "From": datetime(2027, 3, 22)}],
        Current_plan=[{"Job": jobs[1], "Machine": MACHINES[0], "Start": START + timedelta(days=9), "Pinned": True}],
        Progress=[{"Job": jobs[2], "Machine": "10", "Started": START, "Done": rng.choice([Share(0.125), 1])}],
        **{f"Setups {name}": matrix(name) for name in MACHINES},
    )
    orders = made.table("Jobs")
    return made.with_table(Table("Jobs", orders.headings, orders.rows, rng.choice([{}, {"Time": "seconds"}])))


def meaning(shop):
    steps = [step._replace(options=[o._replace(run=round(o.run, 3)) for o in step.options]) for step in shop.steps]
    parts = (shop.jobs, shop.machines, shop.workers, shop.setups, shop.current, shop.progress, shop.default_setup)
    return steps, parts, [row.get("Remark") for row in shop.data.table("Jobs").records()]


def export(shop_data, path):
    book = Workbook(write_only=True)
    for title in ("Schedule", "Tools", "Setups done"):
        sheet = add_result_sheet(book, title)
        sheet.append(["Job", "Step", "Time", "Tool"])
        sheet.append(["X", 1, 1, "Y"])
    write_input_sheets(book, shop_data)
    book.save(path)
    return path


@pytest.mark.parametrize("seed", range(25))
def test_export_then_import_gives_an_equal_shop(tmp_path, seed):
    original = random_data(random.Random(seed), [*NAMES, "bell\x07"])
    path = export(original, tmp_path / "out.xlsx")
    assert meaning(read_shop(path)) == meaning(build_shop(original))
    assert "not read" not in str(open_project(path).notes)


def test_the_sheets_are_made_to_be_read(tmp_path):
    jobs = [{"Job": "=1+1", "Time": 2, "Due": datetime(2027, 3, 19)}]
    sheet = load_workbook(export(data(Jobs=jobs), tmp_path / "out.xlsx"))["Jobs"]
    assert (sheet["A2"].data_type, sheet["C2"].value) == ("s", datetime(2027, 3, 19))
    assert (sheet.freeze_panes, sheet.auto_filter.ref) == ("A2", "A1:C2")
    assert sheet.column_dimensions["C"].width > 10


def test_an_imported_list_comes_back_from_its_export(tmp_path):
    text = "Order,Material,Item,Op,Hours,Qty,Component\n1,Steel,A,10,2,5,X\n1,Steel,A,20,3,5,Y\n"
    imported = open_project(write_text(tmp_path, text)).project.scenario.data
    opened = open_project(export(imported, tmp_path / "out.xlsx"))
    assert (opened.project.scenario.data, opened.questions) == (imported, ())


@pytest.mark.skipif(not shutil.which("soffice"), reason="needs LibreOffice")
@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods"])
def test_saved_again_by_libreoffice(tmp_path, tmp_path_factory, kind):
    original = random_data(random.Random(7))
    formulas = [["Job", "Time", "Due"], [(7, "000"), "=1+1", '=""'], ["B", (90, '#,##0 "min"'), "=NA()"]]
    files = [export(original, tmp_path / "out.xlsx"), write_book(tmp_path, {"Jobs": formulas})]
    profile = f"-env:UserInstallation={(tmp_path_factory.getbasetemp() / 'office').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", kind, "--outdir", tmp_path / "again", *files]
    subprocess.run(command, check=True, capture_output=True, timeout=300)
    again = tmp_path / "again" / f"out.{kind}"
    assert meaning(read_shop(again)) == meaning(build_shop(original))
    assert "not read" not in str(open_project(again).notes)
    rows = open_project(tmp_path / "again" / f"orders.{kind}").project.scenario.data.tables[0].rows
    assert (rows[0], rows[1][1]) == (("007", 2, None), timedelta(minutes=90))
    with pytest.raises(Refusal, match=r"^Jobs, cell C3.*#N/A"):
        orders(tmp_path / "again" / f"orders.{kind}")


def test_the_template_has_notes_and_drop_downs_and_opens_once_filled(tmp_path):
    path = tmp_path / "template.xlsx"
    write_template(path)
    assert open_project(path).questions == ()
    book = load_workbook(path)
    for name, sheet in SHEETS.items():
        assert [cell.value for cell in book[name][1] if cell.comment] == [column.name for column in sheet.columns]
    assert '"run,setup,none"' in [found.formula1 for found in book["Machines"].data_validations.dataValidation]
    book["Jobs"]["A2"], book["Jobs"]["G2"] = "A", "90 min"
    book.save(path)
    assert orders(path) == {"A": ([("Machine", 1.5)], None)}
    assert open_project(path).notes == ()
