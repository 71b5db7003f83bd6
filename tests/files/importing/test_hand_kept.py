"""Sheets that are laid out for people to read."""

from datetime import datetime, time

import pytest

from planner.shop.problems import Refusal
from tests.sheets import START, notes, orders, read_shop, write_book, write_text

DUE = datetime(2027, 3, 19)
HEADINGS = ["Order", "Machine", "Hours", "Due"]
ROWS = [[f"WO-{n}", f"Press {(n + 1) // 2}", n, DUE] for n in (1, 2, 3, 4)]
PLAIN = {job: ([(machine, hours)], "2027-03-19") for job, machine, hours, _ in ROWS}


@pytest.mark.parametrize(
    "below",
    [
        [["Totals:", "2 presses", 10]],
        [["TOTAL", None, 10, DUE]],
        [[4, None, 10]],
        [["Σ", None, 10]],
        [["Gesamtstunden", None, 10]],
        [[], ["Legend"], ["red", "late"], ["yellow", "material missing"]],
        [[], ["Machine", "Load"], ["Press 1", 3], ["Press 2", 7]],
    ],
)
def test_sums_and_legends_are_left_out_with_a_note(tmp_path, below):
    path = write_book(tmp_path, {"Plan": [HEADINGS, *ROWS, *below]})
    assert orders(path) == PLAIN
    assert "Left out as" in notes(path)


def test_an_order_that_happens_to_equal_the_sum_is_planned(tmp_path):
    assert "WO-5" in orders(write_book(tmp_path, {"Plan": [HEADINGS, *ROWS, ["WO-5", None, 10]]}))


@pytest.mark.parametrize("row", [["WO-5", "Press 1"], ["WO-15", "Press 1"], ["Rush", "Press 1", None, DUE]])
def test_an_order_without_a_time_is_no_legend(tmp_path, row):
    with pytest.raises(Refusal, match="needs a Time"):
        orders(write_book(tmp_path, {"Plan": [HEADINGS, *ROWS, [], row]}))


@pytest.mark.parametrize(
    "text",
    [
        "Press 1\nOrder;Hours;Due\n{0}{1}Total;3;\n\nPress 2\nOrder;Hours;Due\n{2}{3}",
        "Week 11\nOrder;Hours;Due\nWork centre: Press 1;;\n{0}{1}Work centre: Press 2;;\n{2}{3}",
    ],
)
def test_subtitles_name_the_machines(tmp_path, text):
    path = write_text(tmp_path, text.format(*(f"{job};{hours};2027-03-19\n" for job, _, hours, _ in ROWS)))
    assert orders(path) == PLAIN
    assert "subtitles" in notes(path)


def test_a_pivot_table_names_each_machine_once(tmp_path):
    rows = [[machine if hours % 2 else None, job, hours, due] for job, machine, hours, due in ROWS]
    path = write_book(tmp_path, {"Plan": [["Machine", "Order", "Hours", "Due"], *rows]})
    assert orders(path) == PLAIN
    assert "named once" in notes(path)


def test_a_summary_sheet_lists_no_orders(tmp_path):
    summary = [["Machine", "Hours", "Jobs"], ["Press 1", 3, 2], ["Press 2", 7, 2]]
    assert orders(write_book(tmp_path, {"Summary": summary, "List": [HEADINGS, *ROWS]})) == PLAIN


@pytest.mark.parametrize(
    "headings",
    [
        ["N° d'OF", "Poste", "Charge (h)", "Date de livraison prévue"],
        ["Order", "Machine", "Hours to run", "Must ship by"],
        ["Ordem", "Máquina", "Horas necessárias", "Dt. Prev. Entrega"],
    ],
)
def test_the_only_times_and_due_dates_need_no_question(tmp_path, headings):
    assert orders(write_book(tmp_path, {"Plan": [headings, *ROWS]})) == PLAIN


@pytest.mark.parametrize("heading", ["Hours booked", "Lead time (h)", "Hours per 100", "Length (m)", "Min stock"])
def test_another_kind_of_time_is_not_the_run(tmp_path, heading):
    with pytest.raises(Refusal, match="No column was found that gives the time"):
        orders(write_text(tmp_path, f"Order,{heading}\nA,1\nB,2\n"))


def test_numbers_beside_the_steps_names_give_their_order(tmp_path):
    path = write_text(tmp_path, "Job,Seq No,Operation,Machine,Hours\nA,20,Form,Press,2\nA,10,Cut,Saw,1\n")
    assert orders(path)["A"][0] == [("Saw", 1), ("Press", 2)]


@pytest.mark.parametrize("component", ["Material", "BOM item", "Ingredient"])
def test_components_by_other_names(tmp_path, component):
    lines = "".join(f"{job},P,C{part},{part},1\n" for job in "AB" for part in (1, 2))
    assert list(orders(write_text(tmp_path, f"Order,Product,{component},Qty,Hours\n{lines}"))) == ["A", "B"]


def test_downtime_may_end_with_a_time_alone(tmp_path):
    stops = [["From", "To"], [datetime(2027, 3, 15, 8), time(10)], [datetime(2027, 3, 15, 22), "2 am"]]
    shop = read_shop(write_book(tmp_path, {"Jobs": [["Job", "Time"], ["A", 1]], "Downtime": stops}))
    assert shop.start == START
    assert [(a / 3600, b / 3600) for a, b in shop.machines[0].calendar.spans[:2]] == [(0, 1), (3, 15)]
    assert shop.machines[0].calendar.spans[2][0] == 19 * 3600


def test_what_has_no_effect_on_steps_is_noted(tmp_path):
    steps = [["Job", "Machines", "Time"], ["A", "Saw", 1], ["A", "Mill", 2]]
    path = write_book(tmp_path, {"Jobs": [["Job", "Setup"], ["A", 1]], "Operations": steps})
    assert "alternatives for one step" in notes(path)
    assert "Setup has no effect" in str(read_shop(path).notes)


def test_a_share_is_no_quantity_to_send_ahead(tmp_path):
    steps = [["Job", "Step", "Time", "Send ahead"], ["A", 1, 1, (0.2, "0%")], ["A", 2, 1]]
    with pytest.raises(Refusal, match="cell D2: “20%” is not a number"):
        read_shop(write_book(tmp_path, {"Jobs": [["Job"], ["A"]], "Operations": steps}))


def test_a_few_more_may_be_done_than_were_ordered(tmp_path):
    def shop(done):
        jobs = [["Job", "Time", "Quantity"], ["A", 1, 50]]
        return read_shop(write_book(tmp_path, {"Jobs": jobs, "Progress": [["Job", "Done"], ["A", done]]}))

    assert "More is done" in str(shop(52).notes)
    with pytest.raises(Refusal, match="Done must lie between"):
        shop(90)
