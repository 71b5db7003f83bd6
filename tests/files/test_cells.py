import random
from datetime import datetime, time, timedelta

import pytest

from planner.files.cells import Style, column_of, format_cell, parse_cell
from planner.files.csv_text import guard_text, unguard_text
from planner.shop.columns import JOBS, MACHINES, PROGRESS, SETTING_ROWS, SHEETS, SHIFTS, Kind
from planner.shop.tables import BadCell, Share
from tests.shops import data

NAME, NUMBER, TIME, DUE, RELEASE = map(JOBS.column, ("Job", "Quantity", "Time", "Due", "Release"))
CLOCK, DAYS, DONE = SHIFTS.column("To"), SHIFTS.column("Days"), PROGRESS.column("Done")
YES, UNIT = SETTING_ROWS["Whole batches"], SETTING_ROWS["Time unit"]
STYLES = [Style(), Style(",", "dmy"), Style(".", "mdy")]


@pytest.mark.parametrize(
    ("column", "cell", "spellings"),
    [
        (NAME, "0041", [" 0041 ", "\u200b0041"]),
        (NAME, "Säge", ["Sa\u0308ge"]),
        (NUMBER, 1234.5, ["1234.5", "1234,5", "1,234.5", "1.234,5", "1 234,5", "1'234.5", "1.2345e3", "1234.5 pcs"]),
        (NUMBER, None, ["", " ", "-"]),
        (TIME, 1.5, ["1.5", "1,5", "1½", "1 1/2", "１．５"]),
        (TIME, timedelta(minutes=30), ["½ h", "1/2 hr"]),
        (TIME, timedelta(minutes=90), ["1½ h", "1 1/2 hours"]),
        (TIME, timedelta(minutes=90), ["1h 30m", "1h30", "90 min", "1:30", "01:30:00", "1,5 Std.", "PT1H30M", "90'"]),
        (TIME, timedelta(hours=26), ["26:00", "1d 2h", "1 day, 2:00:00", "1 jour et 2 heures", "26 jam"]),
        (TIME, timedelta(minutes=90), ["1hr & 30min", "ca. 1,5 h", "~90 min"]),
        (DUE, datetime(2027, 3, 19), ["2027-03-19", "19/3/27", "3/19/2027", "Fr, 19.03.2027", "19MAR2027"]),
        (DUE, datetime(2027, 3, 19), ["2027/3/19", "Mar 19, 2027", "vendredi 19 mars 2027", "19.03.2027 24:00"]),
        (DUE, datetime(2027, 3, 19, 14, 30), ["2027-03-19T14:30:00+01:00", "3/19/27 2:30 PM", "19 Mar 2027 at 14h30"]),
        (DUE, datetime(2027, 3, 19, 14, 30), ["19.03.2027, 14.30 Uhr", "2027-03-19 14:29:59.997"]),
        (RELEASE, datetime(2027, 3, 20), ["19.03.2027 24:00"]),
        (DUE, 35.5, ["35.5", "35,5"]),
        (CLOCK, time(7, 30), ["7:30", "0730", "7.30", "7h30", "7:30 am"]),
        (CLOCK, time(0), ["24:00", "0:00", "12 am", "midnight"]),
        (DAYS, "Mon-Fri", ["mon - fri", "Monday to Friday", "Mo–Fr", "lunes a viernes", "Senin-Jumat", "weekdays"]),
        (DAYS, "Mon, Wed", ["Mon, Wed", "Mon/Wed", "segunda-feira e quarta-feira"]),
        (YES, True, ["Yes", "x", "1", "sí", "TRUE"]),
        (UNIT, "minutes", ["Minutes", "min", "Minuten"]),
        (DONE, Share(0.6), ["60%", "60 %", "60,0%"]),
    ],
)
def test_spellings(column, cell, spellings):
    assert {text: parse_cell(text, column) for text in spellings} == dict.fromkeys(spellings, cell)


@pytest.mark.parametrize(
    ("column", "texts"),
    [
        (NUMBER, ["1,234", "nan", "inf", "1e999", "1_000", "1.2.3", "12 34", "=1+1", "5 kg"]),
        (TIME, ["1:75", "30m 1h", "2-3", "about 3", "1h 99", "9" * 30 + "h"]),
        (DUE, ["04/05/2027", "31/02/2027", "19 March", "March 2027", "9999-12-31", "2027-03-19 25:00", "14:30"]),
        (CLOCK, ["25:00", "7:60", "7.5"]),
        (MACHINES.column("Operator"), ["sometimes"]),
        (NAME, ["#N/A", "#REF!"]),
    ],
)
def test_what_cannot_be_read_says_why(column, texts):
    for text in texts:
        cell = parse_cell(text, column)
        assert isinstance(cell, BadCell), text
        assert cell.text == text and cell.cause.endswith(".")


def test_the_style_settles_what_could_be_either():
    assert [parse_cell("1,234", NUMBER, style) for style in STYLES[1:]] == [1.234, 1234]
    assert [parse_cell("04/05/2027", DUE, style).month for style in STYLES[1:]] == [5, 4]


@pytest.mark.parametrize("style", STYLES)
def test_formatted_cells_read_back(style):
    rng = random.Random(1)
    for _ in range(300):
        number = rng.choice([rng.randrange(10**5) / 1000, rng.random() * 10 ** rng.randint(-8, 12), -1.0])
        moment = datetime(2027, 1, 1) + timedelta(seconds=rng.randrange(400) * rng.choice([86400, 86340, 86399]))
        length = timedelta(seconds=rng.randrange(10**6) / rng.choice([1, 1000]))
        cells = [(NUMBER, number), (TIME, number), (TIME, length), (DUE, number), (DUE, moment)]
        for column, cell in [*cells, (CLOCK, moment.time()), (DONE, Share(rng.randrange(1000) / 1000))]:
            assert parse_cell(format_cell(cell, column, style), column, style) == cell


def test_no_text_breaks_a_parser():
    rng = random.Random(2)
    bits = [
        *"0123456789" * 3,
        *".,:/- %+e'hmsdTZ½²٣",
        "min",
        "mar",
        "2027",
        "9999",
        "24:00",
        "pcs/h",
        "pm",
        "\0",
        "9" * 40,
    ]
    columns = list({column.kind: column for sheet in SHEETS.values() for column in sheet.columns}.values())
    columns.append(JOBS.column("Time per batch"))
    for _ in range(3000):
        text, style = "".join(rng.choices(bits, k=rng.randint(1, 12))), rng.choice(STYLES)
        for column in columns:
            cell = parse_cell(text, column, style)
            assert parse_cell(format_cell(cell, column, style), column, style) == cell or isinstance(cell, Share)


def test_column_of_knows_matrices_and_settings():
    shop = data({"Plan start": None}, Skills=[["Worker", "M"], ["W", True]], Setups=[["M", "A"], ["A", 1]])
    kinds = [column_of(shop.table(name), 0, 1).kind for name in ("Skills", "Setups", "Settings")]
    assert kinds == [Kind.YES_NO, Kind.DURATION, Kind.MOMENT]


@pytest.mark.parametrize("text", ["=1+1", "@x", "+1", "-", "'=1", "''@", "'quoted'", "<b>"])
def test_csv_text_is_guarded_and_comes_back(text):
    assert guard_text(text)[0] not in "=+-@"
    assert unguard_text(guard_text(text)) == text
