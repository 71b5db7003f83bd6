import time
from datetime import datetime

import pytest
from PySide6.QtCore import QLocale

from planner.report import formats
from tests import shops

JOBS = [{"Job": "A", "Time": 1}]


@pytest.fixture
def use_locale():
    before = QLocale()
    yield lambda name: QLocale.setDefault(QLocale(name))
    QLocale.setDefault(before)


@pytest.mark.parametrize(
    ("name", "moment", "number"),
    [
        ("en_GB", "Mon 15 Mar 13:30", "1,200.5"),
        ("en_US", "Mon Mar 15 1:30\xa0PM", "1,200.5"),
        ("de_DE", "Mo. 15 März 13:30", "1.200,5"),
    ],
)
def test_text_follows_the_locale(use_locale, name, moment, number):
    use_locale(name)
    shop = shops.shop({"Plan start": datetime(2027, 3, 15, 7)}, Jobs=JOBS)
    assert formats.moment(shop, 6 * 3600 + 1800) == moment
    assert formats.number(1200.5) == number
    assert formats.number(1200) == number[:5]


@pytest.mark.skipif(not hasattr(time, "tzset"), reason="needs time zones by name")
def test_the_hour_that_a_clock_change_skips_is_shown_as_planned(use_locale, monkeypatch):
    use_locale("en_GB")
    with monkeypatch.context() as patch:
        patch.setenv("TZ", "Europe/Berlin")
        time.tzset()
        text = formats.date_time(datetime(2027, 3, 28, 2, 30))
    time.tzset()
    assert text == "Sun 28 Mar 02:30"


def test_a_due_date_reads_as_it_was_typed(use_locale):
    use_locale("en_GB")
    shop = shops.shop({"Plan start": datetime(2027, 3, 15, 7)}, Jobs=[{**JOBS[0], "Due": datetime(2027, 3, 19)}])
    assert formats.due(shop, shop.jobs[0].due) == "Fri 19 Mar"


@pytest.mark.parametrize(
    ("seconds", "days", "text"),
    [
        (0, False, "0 min"),
        (95, False, "1 min 35 s"),
        (9000, False, "2 h 30 min"),
        (3599, False, "1 h"),
        (-1800, False, "−30 min"),
        (180_000, False, "50 h"),
        (180_000, True, "2 d 2 h"),
    ],
)
def test_durations(seconds, days, text):
    assert formats.duration(seconds, days) == text
