"""Cells, rows and columns that are not what they seem at first."""

from datetime import datetime

import pytest

from planner import export, load_shop, solve_shop
from planner.shop.problems import Refusal
from tests.sheets import orders, read_shop, write_book, write_text

HEADINGS = ["Order", "Machine", "Hours", "Due"]
ROWS = [["A", "M", 1, datetime(2027, 3, 19)], ["B", "M", 2, datetime(2027, 3, 20)]]
PLAIN = {"A": ([("M", 1)], "2027-03-19"), "B": ([("M", 2)], "2027-03-20")}


@pytest.mark.parametrize(
    "below",
    [
        [["Total", None, 3], ["Average", None, 1.5], ["Count", None, 2]],
        [[None, "Total hours:", 3], [None, "Available", 40]],
        [[0, 0, 0, 0], [None, None, 0]],
        [[], ["Prepared by:", None, "Approved by:"], ["Planning", None, "Works"]],
        [["Week 12"]],
    ],
)
def test_what_follows_the_orders_is_no_order(tmp_path, below):
    assert orders(write_book(tmp_path, {"Plan": [HEADINGS, *ROWS, *below]})) == PLAIN


def test_an_order_added_below_the_total_is_planned(tmp_path):
    assert "C" in orders(write_book(tmp_path, {"Plan": [HEADINGS, *ROWS, ["Total", None, 3], ["C", None, 4]]}))


def test_a_component_s_quantity_and_date_are_not_the_order_s(tmp_path):
    text = "Order,Component,Quantity,Requirement date,Machine,Hours,Basic finish date\n" + "".join(
        f"{job},C{part},{part},2027-03-1{part},M,{hours},{due:%Y-%m-%d}\n"
        for job, _, hours, due in ROWS
        for part in (1, 2)
    )
    assert orders(write_text(tmp_path, text)) == PLAIN


def test_one_order_whose_quantities_differ_is_an_error(tmp_path):
    text = "Order,Component,Quantity,Hours\nA,C1,5,1\nA,C2,6,1\nB,C1,5,1\nB,C2,5,1\n"
    with pytest.raises(Refusal, match="“A” disagree"):
        orders(write_text(tmp_path, text))


@pytest.mark.parametrize("text", ["Order,Hours,Weight,Unit\nA,1,12.5,kg\n", "Order,Hours,Weight\nA,1,12.5 kg\n"])
def test_kilograms_do_not_weigh_lateness(tmp_path, text):
    assert read_shop(write_text(tmp_path, text)).jobs[0].weight == 1


def test_a_bare_date_yields_to_the_delivery_date(tmp_path):
    path = write_text(tmp_path, "Order,Date,Hours,Delivery date\nA,2027-03-01,1,2027-03-19\n")
    assert orders(path)["A"][1] == "2027-03-19"


def test_line_numbers_are_no_production_lines(tmp_path):
    text = "Line,Order,Press,Hours\n" + "".join(f"{n},J{n},P,1\n" for n in range(1, 8))
    assert orders(write_text(tmp_path, text))["J7"][0] == [("P", 1)]


@pytest.mark.parametrize("minutes", ["4.020", "4,020", "4\xa0020"])
def test_thousands_beside_hundreds(tmp_path, minutes):
    text = f"OF;Durée (min)\nA;{minutes}\nB;765\nC;{minutes}\n"
    assert orders(write_text(tmp_path, text, encoding="cp1252"))["A"][0] == [("Machine", 67)]


def test_a_unit_in_the_cell_s_format_counts(tmp_path):
    rows = [["Job", "Quantity", "Time"], ["A", (3, '0" m"'), (90, '0" min"')], ["B", 1, (2, "0.0\\ \\h")]]
    found = orders(write_book(tmp_path, {"Jobs": rows}))
    assert (found["A"][0], found["B"][0]) == ([("Machine", 1.5)], [("Machine", 2)])


@pytest.mark.parametrize(
    "due",
    ["19 Mar 2027 (Fri)", "Fri Mar 19 00:00:00 UTC 2027", "20270319T000000", "2027-03-19-00.00.00", "'19/03/2027"],
)
def test_dates_as_programs_write_them(tmp_path, due):
    assert orders(write_text(tmp_path, f"Job,Time,Due\nA,1h:30m,{due}\n")) == {"A": ([("Machine", 1.5)], "2027-03-19")}


@pytest.mark.parametrize("ending", ["xlsx", "plan"])
def test_a_name_that_looks_like_an_error_comes_back(tmp_path, ending):
    shop = load_shop(write_text(tmp_path, "Job,Time\n'#N/A,1\n"))
    export(solve_shop(shop, "edd"), tmp_path / f"out.{ending}")
    assert [job.name for job in load_shop(tmp_path / f"out.{ending}").jobs] == ["#N/A"]


@pytest.mark.parametrize("text", ["Job,Time\n#N/A,1\n", "<table><tr><td>Job<td>Time<tr><td>#N/A<td>1</table>"])
def test_an_error_in_a_text_file_is_no_name(tmp_path, text):
    with pytest.raises(Refusal, match=r"A2.*#N/A"):
        orders(write_text(tmp_path, text))


def test_names_that_differ_in_case_are_two_jobs_on_the_planner_s_own_sheet(tmp_path):
    assert list(orders(write_book(tmp_path, {"Jobs": [["Job", "Time"], ["a", 1], ["A", 1]]}))) == ["a", "A"]


@pytest.mark.parametrize("name", ["Day", None])
def test_shifts_without_a_calendar_belong_to_the_one_above(tmp_path, name):
    shifts = [["Calendar", "Days", "From", "To"], [name, "Mon", "07:00", "08:00"], [None, "Mon", "09:00", "11:00"]]
    shop = read_shop(write_book(tmp_path, {"Jobs": [["Job", "Time"], ["A", 1]], "Shifts": shifts}))
    assert shop.machines[0].calendar.worked(0, 86400) == 3 * 3600


def test_a_faulty_shift_is_the_only_problem(tmp_path):
    shifts = [["Calendar", "Days", "From", "To"], ["Day", "Mon", "early", "15:00"]]
    with pytest.raises(Refusal) as refusal:
        read_shop(write_book(tmp_path, {"Jobs": [["Job", "Time"], ["A", 1]], "Shifts": shifts}))
    assert [problem.place for problem in refusal.value.problems] == ["Shifts, cell C2"]
