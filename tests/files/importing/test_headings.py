"""Headings as offices shorten them."""

import pytest

from planner.files.importing.headings import matches
from planner.shop.problems import Refusal
from tests.sheets import orders, write_text


@pytest.mark.parametrize(
    ("heading", "meaning", "unit"),
    [
        ("Prod.-Auftragsnr.", "Job", None),
        ("O.S.", "Job", None),
        ("Masch.", "Machines", None),
        ("ArbPlatz", "Machines", None),
        ("Máq.", "Machines", None),
        ("Bearbeit.", "Time", None),
        ("te [min]", "Time per piece", "minutes"),
        ("tr [min]", "Setup", "minutes"),
        ("T. Preparación (min)", "Setup", "minutes"),
        ("Tps réglage (h)", "Setup", "hours"),
        ("Nb heures", "Time", "hours"),
        ("Number of hours", "Time", "hours"),
        ("Qté lancée", "Quantity", None),
        ("F. Entrega", "Due", None),
        ("Date livraison souhaitée", "Due", None),
        ("Date de fin au plus tard", "Due", None),
        ("Orders.OrderNo", "Job", None),
        ("Auftrag / Order", "Job", None),
        ("Assigned machine", "Machines", None),
        ("Línea de producción", "Machines", None),
        ("Operation Seq.", "Step", None),
        ("Sum of Hours", "Time", "hours"),
        ("Plandauer (h)", "Time", "hours"),
        ("Durée de fabrication (h)", "Time", "hours"),
        ("Durasi (jam) (Duration)", "Time", "hours"),
        ("Run time per unit (s)", "Time per piece", "seconds"),
        ("S/U (min)", "Setup", "minutes"),
        ("Setup duration (min)", "Setup", "minutes"),
        ("Customer due date", "Due", None),
        ("Fecha límite de entrega", "Due", None),
        ("Termin / Due date", "Due", None),
    ],
)
def test_short_headings_are_known(heading, meaning, unit):
    best = matches(heading, "Jobs")[0]
    assert (best.meaning, best.unit) == (meaning, unit)


@pytest.mark.parametrize("heading", ["T", "F", "F. Pedido", "Nb", "Order date", "Order time", "Op finish", "Lead time"])
def test_a_short_word_alone_means_nothing(heading):
    assert not [match for match in matches(heading, "Jobs") if match.meaning in ("Time", "Due")]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Order,Operation,Where,Hours\nA,10,Saw,1\nA,20,Mill,2\n", "names their machines"),
        ("Order,Where,Hours\nA,Press 1,1\nB,Press 2,2\n", "“Where” may name the machines"),
        ("Order,Pos.,Machine,Hours\nA,1,M,1\nA,2,N,2\nB,1,M,1\nB,2,N,2\n", "“Pos.” may number the steps"),
        ("Orden;Horas;Preparación del útil\nA;1;2\nB;2;1\n", "no other column gives Setup"),
    ],
)
def test_a_column_that_would_change_the_plan_is_not_passed_over(tmp_path, text, words):
    with pytest.raises(Refusal, match=words):
        orders(write_text(tmp_path, text))
