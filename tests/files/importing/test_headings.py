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
    ],
)
def test_short_headings_are_known(heading, meaning, unit):
    best = matches(heading, "Jobs")[0]
    assert (best.meaning, best.unit) == (meaning, unit)


@pytest.mark.parametrize("heading", ["T", "F", "F. Pedido", "Nb"])
def test_a_short_word_alone_means_nothing(heading):
    assert not [match for match in matches(heading, "Jobs") if match.meaning in ("Time", "Due")]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Order,Operation,Where,Hours\nA,10,Saw,1\nA,20,Mill,2\n", "names their machines"),
        ("Orden;Horas;Preparación del útil\nA;1;2\nB;2;1\n", "no other column gives Setup"),
    ],
)
def test_a_column_that_would_change_the_plan_is_not_passed_over(tmp_path, text, words):
    with pytest.raises(Refusal, match=words):
        orders(write_text(tmp_path, text))
