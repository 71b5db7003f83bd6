import random
import zipfile
from datetime import datetime, time

import pytest

from planner.files import limits
from planner.files.opening import open_project
from planner.shop.build import validate
from planner.shop.problems import Refusal
from planner.shop.tables import Share
from tests.sheets import START, orders, read_shop, write_book, write_text

JOBS = [["Job", "Family", "Time (min)"], [1, "Red", 60], [2.5, "Blue", 30]]


def test_every_sheet_of_the_workbook(tmp_path):
    sheets = {
        "settings": [["Setting", "Value"], ["plan start", "15.03.2027 07:00"], ["Default setup (min)", 6]],
        "Jobs": JOBS,
        "Machines": [["Machine", "Work Center", "Speed", "Operator"], [101, "Presses", (1.25, "0%"), "Setup"], [102]],
        "Skills": [["Who runs what"], [None, "Presses", 102], ["Ana", "X", 0], ["Bo", None, 1]],
        "Setups": [["From \\ To (min)", "Red", "Blue"], ["Red", "-", 30], ["(start)", 15]],
        "Setups 101": [[101, "Blue"], ["Red", time(0, 45)]],
        "Setups list": [["From", "To", "Time (min)", "Machine"], ["Blue", "Red", 12, 102]],
        "Shifts": [
            ["Calendar", "Days", "From", "To"],
            ["Lates", "Mo-Fr", 16, "24:00"],
            ["Lates", "Sat", 0.25, time(9)],
        ],
        "Downtime": [["Who", "From", "To"], [101, datetime(2027, 3, 16)]],
        "Current plan": [["Job", "Machine", "Start", "Pinned"], [2.5, 102, datetime(2027, 3, 17, 17), "x"]],
        "Progress": [["Job", "Machine", "Started", "Done"], [1, 101, START, (0.4, "0%")]],
    }
    shop = read_shop(write_book(tmp_path, sheets))
    assert [job.name for job in shop.jobs] == ["1", "2.5"]
    assert (shop.start, shop.default_setup) == (START, 360)
    assert [(m.name, m.speed, m.operator, m.skilled) for m in shop.machines] == [
        ("101", 1.25, "setup", (0,)),
        ("102", 1, None, (1,)),
    ]
    assert [table.cells for table in shop.setups[0]] == [
        {("Red", "Blue"): 2700},
        {("Red", "Blue"): 1800, ("(start)", "Red"): 900},
    ]
    assert shop.setups[1][0].cells == {("Blue", "Red"): 720}
    assert [row[2:] for row in shop.data.table("Shifts").rows] == [(time(16), time(0)), (time(6), time(9))]
    assert shop.data.table("Progress").get(0, "Done") == Share(0.4)
    assert shop.pins[1].machine == 1


def rewritten(path, change, part="xl/worksheets/sheet1.xml"):
    with zipfile.ZipFile(path) as old:
        parts = {name: old.read(name) for name in old.namelist()}
    parts[part] = change(parts[part])
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as new:
        for name, content in parts.items():
            new.writestr(name, content)
    return path


def test_formulas(tmp_path):
    def with_result(result):
        path = write_book(tmp_path, {"Jobs": [["Job", "Time", "Weight"], ["A", 1, "=1+1"]]})
        return rewritten(path, lambda xml: xml[: xml.index(b'<c r="C2"')] + result + xml[xml.rindex(b"</row>") :])

    assert read_shop(with_result(b"<c><f>1+1</f><v>2</v></c>")).jobs[0].weight == 2
    assert read_shop(with_result(b'<c t="str"><f>""</f><v></v></c>')).jobs[0].weight == 1
    for never_calculated in (b"<c><f>1+1</f></c>", b"<c><f>1+1</f><v>0</v></c>"):
        with pytest.raises(Refusal, match=r"cell C2.*never calculated"):
            read_shop(with_result(never_calculated))


def test_an_xml_spreadsheet_goes_by_its_number_formats(tmp_path):
    formats = {"zeros": "000", "minutes": "0 &quot;min&quot;", "hours": "[h]:mm", "plain": "Standard"}
    styles = "".join(f'<Style ID="{name}"><NumberFormat Format="{code}"/></Style>' for name, code in formats.items())
    cell = '<Cell StyleID="{}"><Data Type="Number">{}</Data></Cell>'.format
    rows = "".join(
        f"<Row>{cell('zeros', job)}{cell(style, value)}</Row>"
        for job, (style, value) in enumerate([("minutes", 90), ("hours", 1.25), ("plain", 2)])
    )
    text = (
        f'<Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet"><Styles>{styles}</Styles><Worksheet Name="A">'
        f"<Row><Cell><Data>Job</Data></Cell><Cell><Data>Time</Data></Cell></Row>{rows}</Worksheet></Workbook>"
    )
    found = orders(write_text(tmp_path, text, "orders.xls"))
    assert {job: steps[0][1] for job, (steps, _) in found.items()} == {"000": 1.5, "001": 30, "002": 2}


def test_values_padded_with_nul(tmp_path):
    rows = "".join(f"{job},Saw,1\n" for job in range(50))
    assert orders(write_text(tmp_path, f"Job,Machine,Time\nA\0,Saw\0,2\0\n{rows}"))["A"] == ([("Saw", 2)], None)


def test_a_problem_is_one_line(tmp_path):
    with pytest.raises(Refusal, match=r"^orders.csv, cell B2: “soon or later” is not[^\n]*$"):
        orders(write_text(tmp_path, 'Job,Time\nA,"soon\nor later"\n'))


def test_a_wrong_declared_size_and_a_styled_last_row(tmp_path):
    def style(book):
        book.active["XFD1048576"].number_format = "0"

    path = rewritten(write_book(tmp_path, {"Jobs": JOBS}, style), lambda xml: xml.replace(b"A1:XFD1048576", b"A1:A1"))
    assert len(orders(path)) == 2


@pytest.mark.parametrize(
    ("name", "content", "words"),
    [
        ("a.xlsx", b"", "is empty"),
        ("a.xlsx", b"PK\x03\x04 cut short", "is damaged"),
        ("a.xls", b"\xd0\xcf\x11\xe0" + bytes(600), "is damaged"),
        ("a.xlsx", b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"), "password"),
        ("a.xlsx", b"%PDF-1.7", "not a workbook"),
        ("a.csv", bytes(range(256)), "not a workbook"),
        ("a.xlsx", b"this is not a workbook", "holds no table"),
        ("a.txt", b"Dear Ana,\nthe resin is late.\n", "holds no table"),
        ("a.plan", b"Job,Time", "damaged"),
    ],
)
def test_the_wrong_kind_of_file(tmp_path, name, content, words):
    (tmp_path / name).write_bytes(content)
    with pytest.raises(Refusal, match=words):
        open_project(tmp_path / name)


def test_a_missing_file_and_a_folder(tmp_path):
    with pytest.raises(Refusal, match="not found"):
        open_project(tmp_path / "gone.xlsx")
    with pytest.raises(Refusal, match="folder"):
        open_project(tmp_path)


@pytest.mark.parametrize(
    ("limit", "words"),
    [("MAX_FILE_BYTES", "larger than"), ("MAX_ROWS", "rows"), ("MAX_COLUMNS", "columns"), ("MAX_CELLS", "cells")],
)
def test_limits(tmp_path, monkeypatch, limit, words):
    monkeypatch.setattr(limits, limit, 2)
    for path in (write_book(tmp_path, {"Jobs": JOBS}), write_text(tmp_path, "Job,Time,Due\nA,1,2\nB,1,2\n")):
        with pytest.raises(Refusal, match=words):
            open_project(path)


def test_a_workbook_that_unpacks_to_too_much(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", limits.MB)
    with pytest.raises(Refusal, match="unpacks to more than 1 MB"):
        open_project(rewritten(write_book(tmp_path, {"Jobs": JOBS}), lambda xml: xml + b" " * limits.MB))


def test_countless_empty_elements_are_refused_unread(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MAX_ELEMENTS", 10_000)
    book = rewritten(
        write_book(tmp_path, {"Jobs": JOBS}), lambda xml: xml.replace(b"</row>", b"<c/>" * 5000 + b"</row>")
    )
    for path in (book, write_text(tmp_path, "[" + "[]," * 10_000 + "[]]", "lists.plan")):
        with pytest.raises(Refusal, match="millions of"):
            open_project(path)


@pytest.mark.parametrize(
    "filler", [b"<a>" * 400_000 + b"</a>" * 400_000, b'<a b="' + b"c" * 11_000_000 + b'"/>'], ids=len
)
def test_xml_that_would_fill_the_memory_is_refused(tmp_path, filler):
    book = rewritten(write_book(tmp_path, {"Jobs": JOBS}), lambda xml: xml.replace(b"</row>", filler + b"</row>", 1))
    with pytest.raises(Refusal, match="is damaged"):
        open_project(book)


@pytest.mark.parametrize(
    "change",
    [
        lambda xml: xml.replace(b"</row>", b"<!-- <a> --><?b?><![CDATA[<c>]]>" * 11_000 + b"</row>", 1),
        lambda xml: xml.replace(b"</row>", b"<a>" + b"b" * 11_000_000 + b"</a></row>", 1),
        lambda xml: xml.replace(b"</row>", b"<a></a>" * 11_000 + b"</row>", 1).decode().encode("utf-16"),
    ],
    ids=["comments and CDATA", "long text", "UTF-16"],
)
def test_xml_that_only_looks_deep_or_long_is_read(tmp_path, change):
    assert len(orders(rewritten(write_book(tmp_path, {"Jobs": JOBS}), change))) == 2


def opens_or_is_refused(path):
    try:
        shop, problems = validate(open_project(path).project.scenario.data, START)
    except Refusal as refusal:
        return bool(str(refusal))
    return bool(shop or problems)


def test_damaged_workbooks_are_read_or_refused(tmp_path):
    rng = random.Random(3)
    whole = write_book(tmp_path, {"Jobs": [*JOBS, [3, "Red", time(1)]]}).read_bytes()
    parts = ["xl/worksheets/sheet1.xml"] * 3 + ["xl/workbook.xml", "xl/styles.xml", "xl/sharedStrings.xml"]

    def damage(content):
        at = rng.randrange(len(content))
        return content[:at] + rng.choice([b"", b"9", b"-", b"A", b"\xff", b"e999"]) + content[at + rng.randint(0, 2) :]

    for _ in range(100):
        path = tmp_path / "orders.xlsx"
        path.write_bytes(damage(whole))
        assert opens_or_is_refused(path)
        path.write_bytes(whole)
        with zipfile.ZipFile(path) as archive:
            part = rng.choice([part for part in parts if part in archive.namelist()])
        assert opens_or_is_refused(rewritten(path, damage, part))


def test_jumbled_sheets_are_read_or_refused(tmp_path):
    rng = random.Random(4)
    words = ["Job", "Step", "Time", "Due", "Machine", "Pcs/h", "Qty", "Unit", "From", "To", "Setting", "Value", "Total"]
    words += ["Batch size", "Due time", "Time per piece", "Time per batch", "Time unit", "Done", "Days", "Item"]
    values = ["A", "A", "10", "1,250", "04/05/2027", "1:30", "min", "40/h", "0/h", "#N/A", "-", "", "", '"', "1e300"]
    titles = ["Jobs", "Plan", "Operations", "Setups", "Skills", "Settings", "Machines", "Progress", "Shifts"]

    def sheet(more=()):
        width = rng.randint(1, 7)
        body = [
            rng.choices([*values, *more, rng.choice(words)], k=rng.randint(0, width)) for _ in range(rng.randint(0, 6))
        ]
        return [rng.sample(words, width), *body]

    for _ in range(250):
        assert opens_or_is_refused(write_text(tmp_path, "\n".join(map(";".join, sheet()))))
    for _ in range(60):
        typed = (1.5, 0, 46465, START, time(7), True, (0.5, "0%"))
        assert opens_or_is_refused(write_book(tmp_path, {title: sheet(typed) for title in rng.sample(titles, 4)}))
