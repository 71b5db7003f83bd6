import csv
import errno
from datetime import datetime

import openpyxl
import pytest

import planner
from planner.files.export.csv_file import export_csv
from planner.files.export.ownership import is_someones_workbook
from planner.files.export.quick_book import QuickBook
from planner.files.export.workbook import export_workbook
from planner.schedule.listing import entries
from planner.shop.problems import Refusal
from tests import shops
from tests.pages import EXAMPLES, example, planned

ODD = ("=1+1", "@x", "<b>", "-5", "007", "a/b:c*[d]?" + "x" * 40)


def records(sheet):
    headings, *rows = sheet.values
    return [dict(zip(headings, row, strict=True)) for row in rows]


@pytest.fixture(scope="module")
def exported(tmp_path_factory):
    path = tmp_path_factory.mktemp("export") / "plan.xlsx"
    export_workbook(example("machine-shop"), path)
    return path, openpyxl.load_workbook(path)


def test_the_schedule_has_real_dates_filters_and_frozen_headings(exported):
    sheet, plan = exported[1]["Schedule"], example("machine-shop").scenario.shown.schedule
    found = [(row["Job"], row["Step"], row["Machine"], row["Start"]) for row in records(sheet)]
    assert found == [(e.job.name, e.step, e.machine, plan.shop.cell(e.start)) for e in entries(plan)]
    assert sheet.freeze_panes == "B2" and sheet.auto_filter.ref.endswith(str(len(found) + 1))


def test_job_results_add_up_to_the_measures(exported):
    rows, measures = records(exported[1]["Job results"]), example("machine-shop").scenario.shown.schedule.measures
    assert sum(row["Late by (h)"] for row in rows) == pytest.approx(measures["tardiness"])
    assert sum(row["Status"] == "Late" for row in rows) == measures["late-jobs"]
    assert [row["Due"] for row in rows] == [row["Due"] for row in records(exported[1]["Jobs"])]
    assert records(exported[1]["Comparison"])[0]["Late jobs"] == measures["late-jobs"]


def test_each_machine_starts_a_new_page_of_the_dispatch_list(exported):
    sheet = exported[1]["Dispatch by machine"]
    machines = [row["Machine"] for row in records(sheet)]
    changes = [row + 1 for row in range(1, len(machines)) if machines[row] != machines[row - 1]]
    assert [page.id for page in sheet.row_breaks.brk] == changes
    assert len(changes) == len(set(machines)) - 1
    assert sheet.print_title_rows == "$1:$1" and "&P" in sheet.oddFooter.right.text


def test_the_gantt_sheet_colours_each_job_for_its_time(tmp_path):
    project = planned(shops.shop(Jobs=[{"Job": "A", "Time": 2, "Due": 2}, {"Job": "B", "Time": 6, "Due": 3}]))
    export_workbook(project, tmp_path / "plan.xlsx")
    name, *cells = openpyxl.load_workbook(tmp_path / "plan.xlsx")["Gantt"][4]
    fills = [cell.fill.fgColor.rgb for cell in cells]
    assert name.value == "Machine" and [cell.value for cell in cells if cell.value] == ["A", "B"]
    assert fills.count(fills[-1]) == 3 * fills.count(fills[0])
    assert (cells[0].border.bottom.style, cells[-1].border.bottom.style) == ("thin", "thick")  # B is late


def test_an_export_opens_as_the_same_shop(exported):
    before, after = example("machine-shop").scenario.shown.schedule.shop, planner.load_shop(exported[0])
    assert (after.jobs, after.steps, after.machines, after.workers) == (
        before.jobs,
        before.steps,
        before.machines,
        before.workers,
    )
    assert [table.name for table in after.data.tables] == [table.name for table in before.data.tables]


def test_text_stays_text(tmp_path):
    project = planned(shops.shop(Jobs=[{"Job": text, "Machines": text, "Time": 1} for text in ODD]), name="R&D")
    export_workbook(project, tmp_path / "plan.xlsx")
    book = openpyxl.load_workbook(tmp_path / "plan.xlsx")
    assert all(cell.data_type not in "fe" for sheet in book for row in sheet.iter_rows() for cell in row)
    assert {(row["Job"], row["Machine"]) for row in records(book["Schedule"])} == {(text, text) for text in ODD}
    assert [job.name for job in planner.load_shop(tmp_path / "plan.xlsx").jobs] == list(ODD)


def test_csv_has_every_step_and_guards_formulas(tmp_path):
    jobs = [{"Job": "=1+1", "Time": 1.5, "Due": datetime(2027, 3, 16)}, {"Job": "Größe", "Time": 1}]
    project = planned(shops.shop({"Plan start": datetime(2027, 3, 15, 7)}, Jobs=jobs))
    export_csv(project.scenario.shown.schedule, tmp_path / "plan.csv")
    rows = csv.DictReader((tmp_path / "plan.csv").read_text("utf-8-sig").splitlines())
    assert [(row["Job"], row["End"], row["Run (h)"], row["Due"]) for row in rows] == [
        ("'=1+1", "2027-03-15 08:30:00", "1.5", "2027-03-16"),
        ("Größe", "2027-03-15 09:30:00", "1", ""),
    ]


def test_a_full_disk_leaves_the_old_file_whole(tmp_path, monkeypatch):
    save = QuickBook.write

    def fail(book, path):
        save(book, path)
        raise OSError(errno.ENOSPC, "full")

    monkeypatch.setattr(QuickBook, "write", fail)
    (tmp_path / "plan.xlsx").write_bytes(b"yesterday")
    with pytest.raises(Refusal, match="disk is full"):
        export_workbook(example("presses"), tmp_path / "plan.xlsx")
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [b"yesterday"]


def test_giving_up_halfway_leaves_nothing(tmp_path):
    def give_up(done, total):
        if done > total / 2:
            raise InterruptedError

    with pytest.raises(Refusal):
        export_workbook(example("machine-shop"), tmp_path / "plan.xlsx", give_up)
    assert not list(tmp_path.iterdir())


def test_only_an_untouched_export_counts_as_ours(tmp_path):
    path = tmp_path / "plan.xlsx"
    assert not is_someones_workbook(path)
    export_workbook(example("presses"), path)
    assert not is_someones_workbook(path)
    book = openpyxl.load_workbook(path)
    book.properties.lastModifiedBy = "Excel user"
    book.save(path)
    assert is_someones_workbook(path) and is_someones_workbook(EXAMPLES / "presses.xlsx")
