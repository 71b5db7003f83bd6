"""Plans to print and export, and reading PDFs back."""

from functools import cache
from io import BytesIO
from math import hypot
from pathlib import Path
from typing import NamedTuple

from pypdf import PdfReader

import planner
from planner.api import with_results
from planner.paths import shipped
from planner.schedule.project import Project, Scenario

EXAMPLES = shipped("resources") / "examples"


class Text(NamedTuple):
    text: str
    size: float  # points
    x: float
    y: float


def planned(shop, *methods, name="Week 11"):
    results = [planner.solve_shop(shop, method) for method in methods or ("edd",)]
    return with_results(Project(name, (Scenario(data=shop.data),)), results)


@cache
def example(name):
    return planned(planner.load_shop(EXAMPLES / f"{name}.xlsx"))


def pdf_pages(source):
    return PdfReader(source if isinstance(source, Path) else BytesIO(source)).pages


def page_texts(source):
    return [page.extract_text() for page in pdf_pages(source)]


def placed_texts(page):
    found = []

    def visit(text, page_matrix, matrix, font, size):
        if text.strip():
            a, b, c, d, e, f = page_matrix
            x, y = matrix[4] * a + matrix[5] * c + e, matrix[4] * b + matrix[5] * d + f
            found.append(Text(text.strip(), size * hypot(a, b) * hypot(matrix[0], matrix[1]), x, y))

    page.extract_text(visitor_text=visit)
    return found
