"""The colours of bars, as hex, for the chart, paper and Excel. Colour-blind eyes can tell them apart."""

from functools import lru_cache
from itertools import cycle, islice
from typing import Literal, NamedTuple

from planner.schedule.schedule import Schedule

# From the palettes of Okabe and Ito and of Paul Tol. Their reds are left out: red means late.
PALETTE = (
    "#56B4E9",
    "#E69F00",
    "#009E73",
    "#CC79A7",
    "#0072B2",
    "#F0E442",
    "#99DDCC",
    "#999933",
    "#7766BB",
    "#FFCCAA",
    "#AA4499",
    "#BBCCEE",
)
ON_TIME = "#77AADD"
LATE = "#D55E00"
NEUTRAL = "#BBBBBB"  # no due date, or no family

ColourBy = Literal["job", "family", "lateness"]


class Colouring(NamedTuple):
    steps: list[str]  # a colour for each step
    legend: dict[str, str]  # by family: each family's colour; else empty


def nth(index: int) -> str:
    return PALETTE[index % len(PALETTE)]


def colouring(schedule: Schedule, by: ColourBy = "job") -> Colouring:
    shop = schedule.shop
    if by == "family":
        families = [schedule.option(step).family or "" for step in range(len(shop.steps))]
        legend = {family: nth(i) for i, family in enumerate(sorted(set(families) - {""}))}
        return Colouring([legend.get(family, NEUTRAL) for family in families], legend)
    if by == "lateness":
        jobs = zip(shop.jobs, schedule.lateness, strict=True)
        of_job = [NEUTRAL if job.due is None else LATE if late > 0 else ON_TIME for job, late in jobs]
    else:
        of_job = list(islice(cycle(PALETTE), len(shop.jobs)))
    return Colouring([of_job[step.job] for step in shop.steps], {})


@lru_cache(maxsize=256)
def text_on(colour: str) -> str:
    """Black or white, whichever reads better on the colour."""
    red, green, blue = ((part / 255) ** 2.2 for part in _parts(colour))
    return "#000000" if 0.2126 * red + 0.7152 * green + 0.0722 * blue > 0.18 else "#FFFFFF"


@lru_cache(maxsize=256)
def tint(colour: str, white: float = 0.5) -> str:
    """The colour mixed with that share of white. Black text reads on it, in print and in grey too."""
    return "#" + "".join(f"{round(part + (255 - part) * white):02X}" for part in _parts(colour))


def _parts(colour: str) -> bytes:
    return bytes.fromhex(colour[1:])
