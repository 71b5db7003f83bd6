"""The reports, printed to PDF and read back."""

import random
import re
from dataclasses import replace
from datetime import datetime, time

import pytest

from planner.report import devices, formats
from planner.report.choice import REPORTS, Choice
from planner.report.document import lay_out
from planner.schedule.listing import entries
from planner.shop.calendar import DAY
from planner.shop.problems import Refusal
from tests import shops
from tests.pages import example, page_texts, pdf_pages, placed_texts, planned

pytestmark = pytest.mark.usefixtures("qapp")
START = {"Plan start": datetime(2027, 3, 15, 7)}


def printed(project, *reports, paper="a4", portrait=False, **choice):
    layout = devices.page_layout(paper, portrait)
    return devices.pdf(lay_out(project, Choice(reports, **choice), devices.printable(layout)), layout)


def work_of(project):
    return entries(project.scenario.shown.schedule)


def test_the_schedule_has_every_step_once_with_its_machine_and_start():
    project = example("machine-shop")
    shop, text = project.scenario.shown.schedule.shop, "\n".join(page_texts(printed(project, "schedule")))
    for entry in work_of(project):
        (line,) = re.findall(rf"^{entry.job.name} {entry.step} .*", text, re.MULTILINE)
        assert entry.machine in line
        assert formats.moment(shop, entry.start).replace("\xa0", " ") in line.replace("\xa0", " ")


@pytest.mark.parametrize("rows", ["machine", "worker"])
def test_each_step_is_on_the_dispatch_list_of_its_own_row(rows):
    project, found = example("machine-shop"), []
    for text in page_texts(printed(project, "dispatch", rows=rows)):
        owner = re.search(r"Dispatch list: (.*?)( \(continued\))? Week 11", text)[1]
        found += [(owner, *step) for step in re.findall(r"^(WO-\d+) (\d+) ", text, re.MULTILINE)]
    wanted = [(getattr(entry, rows), entry.job.name, entry.step) for entry in work_of(project) if getattr(entry, rows)]
    assert sorted(found) == sorted(wanted)


@pytest.mark.parametrize(
    ("paper", "portrait", "width"), [("a4", True, 595), ("letter", False, 792), ("a3", False, 1191)]
)
def test_every_page_is_named_numbered_and_readable(paper, portrait, width):
    project = example("moulding")
    names = frozenset(job.name for job in project.scenario.shown.schedule.shop.jobs[:3])
    content = printed(project, *REPORTS, paper=paper, portrait=portrait, rows="job", only=names)
    pages = pdf_pages(content)
    assert len(pages) >= len(REPORTS)
    for number, page in enumerate(pages, 1):
        text, texts = page.extract_text(), placed_texts(page)
        assert "Week 11" in text and "Made " in text and f"page {number} of {len(pages)}" in text
        assert round(page.mediabox.width) == width
        assert min(text.size for text in texts) >= 7 - 1e-6
        assert not page.images


def test_a_long_chart_is_tiled_with_names_axis_and_legend_on_each_page():
    jobs = [{"Job": f"Order {n}", "Time": 1, "Machines": f"Press {n % 2}"} for n in range(400)]
    texts = page_texts(printed(planned(shops.shop(START, Jobs=jobs)), "chart"))
    assert len(texts) > 1
    assert all(word in text for text in texts for word in ("Press 0", "Press 1", "Mar", "Setup", "Job is late"))
    assert len(page_texts(printed(planned(shops.shop(START, Jobs=jobs)), "chart", page_span=100 * DAY))) == 1


def test_the_chart_names_every_job():
    project = example("presses")
    (text,) = page_texts(printed(project, "chart"))
    assert all(re.search(rf"\b{entry.job.name}\b", text) for entry in work_of(project))
    assert "Damper Revo" in text


def test_rows_and_period_choose_the_steps():
    project, period = example("machine-shop"), (DAY, 3 * DAY)
    text = "\n".join(page_texts(printed(project, "schedule", only=frozenset({"Saw 1"}), period=period)))
    wanted = {e.job.name for e in work_of(project) if e.machine == "Saw 1" and e.end > DAY and e.setup_start < 3 * DAY}
    assert wanted and set(re.findall(r"WO-\d+", text)) == wanted


def test_travellers_and_late_jobs():
    jobs = [
        {"Job": "Gear", "Customer": "Mill & Co", "Due": 2},
        {"Job": "Axle", "Due": 50},
    ]
    steps = [
        {"Job": j, "Step": s, "Machines": m, "Time": 2}
        for j in ("Gear", "Axle")
        for s, m in (("1", "Saw"), ("2", "Lathe"))
    ]
    project = planned(shops.shop(Jobs=jobs, Operations=steps, Machines=[{"Machine": "Saw"}, {"Machine": "Lathe"}]))
    gear, axle = page_texts(printed(project, "travellers"))
    assert "Job traveller: Gear" in gear and "1 Saw 2 h 0 h 2 h" in gear and "2 Lathe 2 h 2 h 4 h" in gear
    assert "Job traveller: Axle" in axle
    (late,) = page_texts(printed(project, "late"))
    assert "Mill & Co" in late and "Gear 2 h 4 h 2 h Saw" in late and "Axle" not in late


def test_the_comparison_has_each_method():
    project = planned(example("presses").scenario.shown.schedule.shop, "current", "edd")
    figures, orders = page_texts(printed(project, "comparison"))
    for result in project.scenario.results:
        assert formats.number(result.schedule.measures["tardiness"]) in figures
        assert result.title in orders


def test_odd_and_long_text_stays_text_and_on_the_page():
    long = "A very long description of a part " * 6
    jobs = [{"Job": f"<b>{n}</b>", "Item": long, "Machines": "=1+1 & @x", "Time": 1} for n in range(60)]
    content = printed(planned(shops.shop(Jobs=jobs)), "dispatch", portrait=True)
    text = " ".join(" ".join(page_texts(content)).split())
    assert "Dispatch list: =1+1 & @x" in text
    assert all(f"<b>{n}</b>" in text for n in range(60))
    # Whole on one page: no row is cut, and none runs into the footer.
    assert text.count(long.strip()) == 60
    assert all(t.y > devices.MARGIN + 17 for page in pdf_pages(content) for t in placed_texts(page) if "part" in t.text)


def test_finished_work_is_in_the_schedule_but_not_dispatched():
    progress = [
        {"Job": "Done", "Machine": "M", "Started": datetime(2027, 3, 12, 8), "Finished": datetime(2027, 3, 12, 9)}
    ]
    jobs = [{"Job": name, "Time": 1, "Machines": "M"} for name in ("Done", "Waiting")]
    project = planned(shops.shop(START, Jobs=jobs, Progress=progress))
    chart, schedule, dispatch = page_texts(printed(project, "chart", "schedule", "dispatch"))
    assert "Finished" in chart and "finished" in schedule
    assert "Waiting" in dispatch and "Done 1" not in dispatch


def test_a_plan_from_older_data_says_so():
    project = example("presses")
    project = project.changed(data=project.scenario.data.with_setting("Default setup", 7.0))
    assert "DATA HAS CHANGED" in page_texts(printed(project, "chart"))[0]


@pytest.mark.parametrize("seed", range(12))
def test_any_shop_and_choice_gives_pages(seed):
    draw = random.Random(seed)
    size = draw.choice([0, 0.001, 1, 3000])
    jobs = [
        {"Job": f"J{n}", "Time": size * draw.choice([0, 0.5, 1]), "Setup": draw.choice([0, size / 4])} for n in range(5)
    ]
    shifts = [{"Calendar": "Nights", "Days": "Mon-Fri", "From": time(22), "To": time(6)}]
    shop = shops.shop(START, Jobs=jobs, Shifts=shifts) if seed % 2 else shops.shop(Jobs=jobs)
    choice = Choice(REPORTS, draw.choice(["machine", "job"]), colour_by=draw.choice(["job", "family", "lateness"]))
    for period in (choice.period, (900 * DAY, 901 * DAY), (-9 * DAY, -8 * DAY)):
        chosen, layout = replace(choice, period=period), devices.page_layout("a4")
        document = lay_out(planned(shop), chosen, devices.printable(layout))
        assert len(pdf_pages(devices.pdf(document, layout))) == len(document.pages) >= len(REPORTS)


def test_paper_that_is_too_small_is_refused():
    with pytest.raises(Refusal, match="too small"):
        lay_out(example("presses"), Choice(), devices.printable(devices.page_layout("a4")) / 3)


def test_begun_work_leaves_the_nights_narrow():
    shifts = [{"Calendar": "Days", "Days": "Mon-Sun", "From": time(7), "To": time(15)}]
    shifts += [{"Calendar": "Always", "Days": "Mon-Sun", "From": time(7), "To": time(7)}]
    machines = [{"Machine": "Saw", "Calendar": "Days"}, {"Machine": "Oven", "Calendar": "Always"}]
    jobs = [{"Job": f"Cut {n}", "Time": 4, "Machines": "Saw"} for n in range(6)]
    jobs += [{"Job": "Bake", "Time": 50, "Machines": "Oven"}]

    def days(progress):
        project = planned(shops.shop(START, Jobs=jobs, Machines=machines, Shifts=shifts, Progress=progress))
        (page,) = pdf_pages(printed(project, "chart"))
        return [round(text.x) for text in placed_texts(page) if text.text.startswith("Cut")]

    assert days([{"Job": "Bake", "Machine": "Oven", "Started": START["Plan start"]}]) == days([]) != []


def test_a_setters_chart_has_room_to_name_each_setup():
    jobs = [{"Job": f"Lid{n}x", "Time": 30, "Setup": 0.5, "Machines": f"Press {n % 20}"} for n in range(60)]
    machines = [{"Machine": f"Press {n}", "Operator": "setup"} for n in range(20)]
    skills = [{"Worker": "Setter", **{row["Machine"]: True for row in machines}}]
    project = planned(shops.shop(Jobs=jobs, Machines=machines, Skills=skills))
    text = " ".join(page_texts(printed(project, "chart", rows="worker")))
    assert all(f"{n}x" in text for n in range(60))
