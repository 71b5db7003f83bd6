import pytest

from planner.shop.problems import Refusal
from tests.sheets import read_shop, write_text

LABELLED = "Set up times (mins)\nJobs 1 2 3\n1 - 6 1\n2 7 - 7\n3 8 3 -\nProcessing time 9 5 7\nDue date 35 49 21\n"
BARE = "0 6 1\n7 0 7\n8 3 0\n\n9 5 7\n35 49 21\n"


@pytest.mark.parametrize(
    "text",
    [
        LABELLED,
        LABELLED.replace(" - ", "  ==  "),
        "Jobs\t1\t2\t3\n1\t\t6\t1\n2\t7\t\t7\n3\t8\t3\t\nProcessing Time\t9\t5\t7\nDue Date\t35\t49\t21\n",
        ",1,2,3\n1,-,6,1\n2,7,-,7\n3,8,3,-\nDue dates,35,49,21\nProcessing times,9,5,7\n",
        BARE,
        "3\n" + BARE.replace(" ", ", "),
    ],
)
def test_a_matrix_with_times_and_due_dates(tmp_path, text):
    shop = read_shop(write_text(tmp_path, text, "mill.txt"))
    assert [(job.name, job.due / shop.unit) for job in shop.jobs] == [("1", 35), ("2", 49), ("3", 21)]
    assert [step.options[0].run / shop.unit for step in shop.steps] == [9, 5, 7]
    setups = {"".join(pair): seconds / shop.unit for pair, seconds in shop.setups[0][0].cells.items()}
    assert setups == {"12": 6, "13": 1, "21": 7, "23": 7, "31": 8, "32": 3}
    assert shop.unit_name == ("minutes" if "mins" in text else "hours")
    assert [row.step for row in shop.current] == [0, 1, 2]


def test_a_short_row_is_named(tmp_path):
    with pytest.raises(Refusal, match=r"row 4.*2 setup times"):
        read_shop(write_text(tmp_path, LABELLED.replace("2 7 - 7", "2 7 -"), "mill.txt"))


def test_a_table_of_numbers_is_not_taken_for_one(tmp_path):
    shop = read_shop(write_text(tmp_path, "Job,Time,Due\n1,2,3\n2,2,4\n3,2,5\n4,2,6\n5,2,7\n"))
    assert len(shop.jobs) == 5
