"""The Settings sheet."""

from dataclasses import dataclass
from datetime import datetime

from planner.shop.columns import SETTING_ROWS, SETTINGS, SHIFTS, UNITS, Kind
from planner.shop.intake.rows import Intake, Names, Row
from planner.shop.objective import Objective
from planner.shop.problems import Refusal
from planner.shop.tables import ShopData

_YEARS = range(1900, 3000)


@dataclass(frozen=True)
class Settings:
    unit_name: str
    objective: Objective
    default_setup: int
    setup_before_arrival: bool
    whole_batches: bool
    now: int


def needs_plan_start(data: ShopData) -> bool:
    """Whether the data has dates or shifts, but does not say when the plan starts."""
    if data.setting("Plan start") is not None:
        return False
    if any(data.table(SHIFTS.name).records()) or isinstance(data.setting("Replan from"), datetime):
        return True
    for table in data.tables:
        for column in table.sheet.columns if table.sheet else ():
            if column.kind is Kind.MOMENT and column.name in table.headings:
                index = table.headings.index(column.name)
                if any(isinstance(row[index], datetime) for row in table.rows):
                    return True
    return False


def read_settings(intake: Intake, clock: datetime | None) -> Settings:
    """This also sets the intake's time unit and plan start, which all other tables need."""
    table = intake.data.table(SETTINGS.name)
    rows = {name: Row(intake, table, -1, {}) for name in SETTING_ROWS}
    known: Names[str] = Names("setting")
    for name in SETTING_ROWS:
        known.add(name, name)
    for row in intake.rows(table):
        typed = row.text("Setting")
        if typed and (found := known.get(typed)) and rows[found].index >= 0:
            row.report("Setting", f"“{found}” is set twice.")
        elif typed and found:
            rows[found] = row
        elif typed:
            row.report("Setting", f"{known.unknown(typed)} It has no effect.", blocks=False)

    unit_name = rows["Time unit"].choice("Value", UNITS) or "hours"
    intake.unit = UNITS[unit_name]
    start = rows["Plan start"].cells.get("Value")
    if isinstance(start, datetime) and start.year in _YEARS:
        intake.start = start.replace(microsecond=0)
    elif start is not None:
        rows["Plan start"].reject("Value", "a date and time at which a plan can start")
    elif needs_plan_start(intake.data):
        intake.start = clock or datetime.now().replace(second=0, microsecond=0)
        cause = f"No plan start is given, so the plan starts now, at {intake.start:%Y-%m-%d %H:%M}."
        intake.report(table, None, None, cause, blocks=False)

    objective = Objective.parse(str(SETTING_ROWS["Objective"].default))
    try:
        objective = Objective.parse(rows["Objective"].text("Value") or str(objective))
    except Refusal as refusal:
        rows["Objective"].report("Value", str(refusal))
    now = rows["Replan from"].moment("Value") or 0
    if now < 0:
        rows["Replan from"].report("Value", "This is before the plan start, which counts instead.", blocks=False)
    return Settings(
        unit_name,
        objective,
        default_setup=rows["Default setup"].whole_seconds("Value") or 0,
        setup_before_arrival=rows["Setup before arrival"].yes("Value") is not False,
        whole_batches=rows["Whole batches"].yes("Value") is not False,
        now=max(0, now),
    )
