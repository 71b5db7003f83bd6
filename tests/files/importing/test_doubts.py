"""What must be asked, refused or left alone, and what is remembered."""

from dataclasses import replace
from datetime import datetime

import pytest

from planner.files.importing.choices import ColumnChoice
from planner.files.importing.remembered import Memory
from planner.files.opening import open_project
from planner.paths import data_folder
from planner.shop.problems import Refusal
from tests.sheets import notes, orders, read_shop, write_book, write_text

EITHER = "Job,Time,Due\nA,1,04/04/2027\nB,1,05/04/2027\n"


def test_day_or_month_is_asked(tmp_path):
    path = write_text(tmp_path, EITHER)
    with pytest.raises(Refusal, match=r"cell C3.*day and month cannot be told apart.*--dates"):
        orders(path)
    assert orders(path, "dmy")["B"][1] == "2027-04-05"
    assert orders(path, "mdy")["B"][1] == "2027-05-04"


def test_a_column_s_own_evidence_outranks_the_flag(tmp_path):
    assert orders(write_text(tmp_path, EITHER + "C,1,19/04/2027\n"), "mdy")["B"][1] == "2027-04-05"


def test_columns_decide_each_for_itself(tmp_path):
    path = write_text(tmp_path, "Job;Qty;Time\nA;1,200;1,250\nB;2,400.5;0,5\n")
    assert read_shop(path).jobs[0].quantity == 1200
    assert orders(path)["A"][0] == [("Machine", 1.25)]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Job;Time\nA;1,250\nB;2\n", "decimal mark"),
        ("Job;Time\nA;1.250\nB;2\n", "decimal mark"),
        ("Job,Qty,Time per batch\nA,1.250,1\n", "decimal mark"),
        ("Job,Time,Due\nA,1,19/03/2027\nB,1,20/03/2027\nC,1,03/21/2027\n", "cell C4"),
        ("Job,Time,Due\nA,1,19.03\nB,1,02.04\n", "without a year"),
        ("Job,Time,Delivery\nA,1,2027-03-19\nB,1,12\n", "cell C3.*column of dates"),
        ("Job,Time,Due\nA,1,2027-03-19\nB,1,ASAP\n", "cell C3"),
        ("Job,Time,Due\nA,1,#N/A\n", "cell C2.*#N/A"),
        ("Job,Time,Due\nA,1,5,19\nB,2,30\nC,3,40\n", "4 values for 3 headings"),
        ('Job,Item,Time\nA,"Pipe,1\nB,Nut,2\n', "row 2.*quotation mark"),
        ("Job,Time,Due\nA,1,2027-03-19\nB\n", "“B” needs a Time"),
        ("Job,Time,Time\nA,1,2\n", "More than one column could be Time"),
        ("Job,Hours,Delivery date,Ship date\nA,1,2027-03-19,2027-03-20\n", "More than one column could be Due"),
        ("Job,Time,Wanted\nA,1,2027-03-19\n", "“Wanted” holds dates"),
        ("Job,Time,Quantitty\nA,1,5\n", "may mean Quantity"),
        ("Job,Qty,Cycle time\nA,100,30\n", "hours, minutes or seconds"),
        ("Job,Pcs/h\nA,30\n", "no column gives the quantity"),
        ("Job,Time (weeks)\nA,3\n", "time that each job takes"),
        ("Job,Time,Due week\nA,3,12\n", "no other column gives Due"),
        ("Foo,Bar\nA,3\n", "names the jobs"),
    ],
)
def test_nothing_is_guessed_silently(tmp_path, text, words):
    with pytest.raises(Refusal, match=words):
        orders(write_text(tmp_path, text))


def test_look_alikes_are_only_kept(tmp_path):
    text = "Job,Actual hours,Hours,Weight (kg),Priority,Order date,Min qty,Hour rate\nA,9,2,350,3,2027-01-05,5,80\n"
    path = write_text(tmp_path, text)
    job = read_shop(path).jobs[0]
    assert (job.weight, job.quantity, job.due, job.release) == (1, 1, None, 0)
    assert orders(path)["A"][0] == [("Machine", 2.0)]
    assert "Kept, but not used for planning: “Actual hours”, “Weight (kg)”, “Priority”" in notes(path)


def test_the_production_order_outranks_the_sales_order(tmp_path):
    assert list(orders(write_text(tmp_path, "Sales Order,Order,Hours\nS1,P1,1\nS1,P2,1\n"))) == ["P1", "P2"]


def test_every_bad_cell_is_listed_with_its_place(tmp_path):
    body = [["Plan"], ["Job", "Time", "Due"], ["A", "soon", "#REF!"], ["B", 1, "=C3+1"]]
    with pytest.raises(Refusal) as refusal:
        orders(write_book(tmp_path, {"Week": body}))
    assert [p.place for p in refusal.value.problems] == ["Week, cell B3", "Week, cell C3", "Week, cell C4"]
    assert "Excel" in refusal.value.problems[2].cause


def test_what_is_odd_but_readable_gets_a_note(tmp_path):
    dues = [datetime(2027, month, 3) for month in (4, 5, 6)] + ["19/03/2027"]
    body = [["Job", "Machine", "Time", "Due", "Status"], *([i, "Saw 1", 1, due, "Open"] for i, due in enumerate(dues))]
    body[1][1], body[2][4] = "Saw1", "Cancelled"

    def hide(book):
        book.active.row_dimensions[4].hidden = True

    said = notes(write_book(tmp_path, {"Plan": body}, hide))
    assert all(words in said for words in ("swapped", "different machines", "“Cancelled”", "but read: row 4"))


@pytest.mark.parametrize(("due", "is_noted"), [(datetime(2027, 2, 4), True), (datetime(2027, 4, 2), False)])
def test_a_single_date_that_excel_may_have_swapped(tmp_path, due, is_noted):
    body = [["Job", "Time", "Due"], ["A", 1, "19/03/2027"], ["B", 1, "29/03/2027"], ["C", 1, due]]
    assert ("swapped" in notes(write_book(tmp_path, {"Plan": body}))) == is_noted


def answer(path, *columns, sheet=0):
    choices = list(open_project(path).reading.choices)
    choices[sheet] = replace(choices[sheet], columns=columns)
    Memory().remember(choices)


def test_next_week_s_export_opens_without_questions(tmp_path):
    first = write_text(tmp_path, "Ticket;Effort X;Wanted;Memo\nA;1,250;05/04/2027;\n", "week11.csv")
    assert open_project(first).questions
    time, due = ColumnChoice("Time", "minutes", decimal="."), ColumnChoice("Due", dates="mdy")
    answer(first, ColumnChoice("Job"), time, due, ColumnChoice())
    second = write_text(tmp_path, "Week 12\nWanted;TICKET;Effort X;Memo;Machine\n06/04/2027;B;1,200;;Saw\n", "12.csv")
    assert orders(second) == {"B": ([("Saw", 20.0)], "2027-06-04")}
    assert orders(second, "dmy")["B"][1] == "2027-04-06"
    assert open_project(write_text(tmp_path, EITHER)).questions


def test_a_file_without_headings_is_remembered_too(tmp_path):
    path = write_text(tmp_path, "A,2\nB,3\n")
    answer(path, ColumnChoice("Job"), ColumnChoice("Time"))
    assert list(orders(path)) == ["A", "B"]


def test_a_damaged_memory_only_brings_the_questions_back(tmp_path):
    (data_folder() / "imports.json").write_text('{"layouts": [{"role": 3}]}')
    assert len(open_project(write_text(tmp_path, EITHER)).questions) == 1


def test_which_week_is_asked_again_when_a_sheet_is_added(tmp_path):
    def book(*weeks):
        return write_book(tmp_path, {week: [["Job", "Hours"], [week, 1]] for week in weeks})

    path = book("W11", "W12")
    with pytest.raises(Refusal, match="More than one sheet"):
        orders(path)
    Memory().remember(open_project(path).reading.choices)
    assert list(orders(path)) == ["W11"]
    with pytest.raises(Refusal, match="More than one sheet"):
        orders(book("W11", "W12", "W13"))
