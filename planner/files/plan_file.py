"""The `.plan` file: a whole project as versioned JSON. docs/workbook.md describes the format."""

import json
import math
from collections.abc import Callable
from datetime import datetime, time, timedelta
from pathlib import Path
from typing import Any, TypeVar

import numpy as np

from planner.files import limits
from planner.files.atomic import write_bytes
from planner.schedule.checker import faults
from planner.schedule.project import Project, Scenario
from planner.schedule.result import Result
from planner.schedule.schedule import Schedule
from planner.shop.build import build_shop
from planner.shop.calendar import NEVER
from planner.shop.columns import UNITS
from planner.shop.model import NONE, Shop
from planner.shop.objective import Objective
from planner.shop.problems import Problem, Refusal
from planner.shop.tables import BadCell, Cell, Share, ShopData, Table

FORMAT = "shop-planner"
VERSION = 1

T = TypeVar("T")
_TIMES = ("setup_start", "start", "end", "setup")
_DAMAGE = (ValueError, TypeError, LookupError, OverflowError, RecursionError)


def save_project(project: Project, path: Path) -> None:
    tables, results = _Shelf(_table_json), _Shelf(lambda result: _result_json(result, tables))
    scenarios = [
        {
            "name": scenario.name,
            "data": [tables.index(table) for table in scenario.data.tables],
            "results": [results.index(result) for result in scenario.results],
            "shown": scenario.shown and results.index(scenario.shown),
        }
        for scenario in project.scenarios
    ]
    head = {"format": FORMAT, "version": VERSION, "name": project.name, "active": project.active}
    opening = json.dumps({**head, "scenarios": scenarios})[:-1]
    content = f'{opening},\n"tables": {tables.text()},\n"results": {results.text()}}}\n'.encode()
    if _is_too_large(content):
        raise Refusal("This plan would be too large to open again. Delete a scenario, and save again.")
    write_bytes(path, content)


def load_project(content: bytes, name: str) -> tuple[Project, tuple[Problem, ...]]:
    """The project, and a note for each saved result that had to be left out."""
    if _is_too_large(content):
        raise limits.too_large(f"“{name}” holds many millions of values")
    try:
        saved = json.loads(content)
        if not isinstance(saved, dict) or saved.get("format") != FORMAT:
            raise Refusal(f"“{name}” is not a plan saved by Shop Planner.")
        if _typed(saved["version"], int) > VERSION:
            raise Refusal(f"“{name}” was saved by a newer version of Shop Planner. Update the planner to open it.")
        return _Loader(saved).load()
    except _DAMAGE as error:
        raise Refusal(f"“{name}” is damaged or is not a saved plan. Open a backup, or the workbook.") from error


def _is_too_large(content: bytes) -> bool:
    """In memory, a list or an object takes several times the room of a number."""
    elements = content.count(b"[") + content.count(b"{") + content.count(b",") // 3
    return len(content) > limits.MAX_PLAN_BYTES or elements > limits.MAX_ELEMENTS


class _Shelf:
    """Things as JSON, each held once however often it is used."""

    def __init__(self, encode: Callable[[Any], object]) -> None:
        self._encode = encode
        self._by_identity: dict[int, int] = {}
        self._by_text: dict[str, int] = {}

    def index(self, thing: object) -> int:
        if id(thing) not in self._by_identity:
            text = json.dumps(self._encode(thing), separators=(",", ":"), default=_cell_json)
            self._by_identity[id(thing)] = self._by_text.setdefault(text, len(self._by_text))
        return self._by_identity[id(thing)]

    def text(self) -> str:
        return "[\n" + ",\n".join(self._by_text) + "\n]"


def _table_json(table: Table) -> dict[str, Any]:
    return {"name": table.name, "headings": table.headings, "units": dict(table.units), "rows": table.rows}


def _cell_json(cell: object) -> object:
    match cell:
        case datetime():
            return {"date": cell.isoformat()}
        case time():
            return {"clock": cell.isoformat()}
        case timedelta():
            return {"seconds": cell.total_seconds()}
        case Share():
            return {"share": cell.value}
        case BadCell():
            return {"text": cell.text, "cause": cell.cause}
        case np.generic():
            return cell.item()
    raise TypeError(f"{cell!r} cannot be saved")


def _result_json(result: Result, tables: _Shelf) -> dict[str, Any]:
    plan, shop = result.schedule, result.schedule.shop
    steps = [shop.steps[step] for step in plan.order.tolist()]
    return {
        "method": result.method,
        "title": result.title,
        "objective": str(result.objective),
        "status": result.status,
        "bound": result.bound,
        "seconds": result.seconds,
        "moves": result.moves,
        "notes": result.notes,
        "data": [tables.index(table) for table in shop.data.tables],
        "plan_start": shop.start and shop.start.isoformat(),
        # By name, for a later version may number things differently.
        "steps": {
            "job": [shop.jobs[step.job].name for step in steps],
            "step": [step.name for step in steps],
            "machine": [shop.machines[machine].name for machine in plan.machine[plan.order].tolist()],
            "worker": [None if w == NONE else shop.workers[w].name for w in plan.worker[plan.order].tolist()],
            **{key: getattr(plan, key)[plan.order].tolist() for key in _TIMES},
        },
    }


class _Loader:
    def __init__(self, saved: dict[str, Any]) -> None:
        self._saved = saved
        self._tables = [_table(table) for table in _typed(saved["tables"], list)]
        self._data: dict[tuple[int, ...], ShopData] = {}
        self._shops: dict[tuple[int, str | None], Shop] = {}

    def load(self) -> tuple[Project, tuple[Problem, ...]]:
        results = [self._result_or_none(result) for result in _typed(self._saved["results"], list)]
        scenarios = tuple(
            Scenario(
                _typed(saved["name"], str),
                self._shop_data(saved["data"]),
                tuple(result for index in _typed(saved["results"], list) if (result := _at(results, index))),
                None if saved["shown"] is None else _at(results, saved["shown"]),
            )
            for saved in _typed(self._saved["scenarios"], list)
        )
        _at(list(scenarios), self._saved["active"])
        lost = Problem("A saved schedule did not fit its data and was left out. Optimise again.", blocks=False)
        project = Project(_typed(self._saved["name"], str), scenarios, self._saved["active"])
        return project, (lost,) if None in results else ()

    def _shop_data(self, indexes: Any) -> ShopData:
        key = tuple(_typed(indexes, list))
        if key not in self._data:
            self._data[key] = ShopData(tuple(_at(self._tables, index) for index in key))
        return self._data[key]

    def _result_or_none(self, saved: Any) -> Result | None:
        """A schedule can be made again, so a faulty one must not cost the data."""
        try:
            schedule = _schedule(self._shop(saved), saved["steps"])
            if saved["status"] not in ("optimal", "feasible") or faults(schedule):
                return None
            return Result(
                _typed(saved["method"], str),
                _typed(saved["title"], str),
                schedule,
                Objective.parse(_typed(saved["objective"], str)),
                saved["status"],
                None if saved["bound"] is None else _number(saved["bound"]),
                _number(saved["seconds"]),
                tuple(_typed(note, str) for note in _typed(saved["notes"], list)),
                _typed(saved["moves"], int),
            )
        except (Refusal, *_DAMAGE):
            return None

    def _shop(self, saved: Any) -> Shop:
        data, start = self._shop_data(saved["data"]), saved["plan_start"]
        if (id(data), start) not in self._shops:
            self._shops[id(data), start] = build_shop(data, now=None if start is None else _date(start))
        return self._shops[id(data), start]


def _schedule(shop: Shop, saved: Any) -> Schedule:
    order = np.array([shop.step_index[key] for key in zip(saved["job"], saved["step"], strict=True)], np.int64)
    machines = {machine.name: index for index, machine in enumerate(shop.machines)}
    workers = {None: NONE} | {worker.name: index for index, worker in enumerate(shop.workers)}
    columns = [[machines[name] for name in saved["machine"]], [workers[name] for name in saved["worker"]]]
    table = np.array([*columns, *(saved[key] for key in _TIMES)], np.int64)
    if sorted(order.tolist()) != list(range(len(shop.steps))) or table.shape != (6, len(order)):
        raise ValueError("not one entry for each step")
    if table.min() < -NEVER or table.max() > NEVER:
        raise ValueError("a time out of range")
    machine, worker, setup_start, start, end, setup = (row[np.argsort(order)] for row in table)
    return Schedule(shop, machine, worker, setup_start, start, end, setup, order)


def _table(saved: Any) -> Table:
    headings = tuple(_typed(heading, str) for heading in _typed(saved["headings"], list))
    rows = tuple(tuple(map(_cell, _typed(row, list))) for row in _typed(saved["rows"], list))
    units = _typed(saved["units"], dict)
    if any(len(row) != len(headings) for row in rows) or not set(units.values()) <= UNITS.keys():
        raise ValueError("rows or units do not fit the headings")
    return Table(_typed(saved["name"], str), headings, rows, units)


def _cell(saved: Any) -> Cell:
    if saved is None or isinstance(saved, str | bool):
        return saved
    match saved:
        case {"date": text}:
            return _date(text)
        case {"clock": text}:
            return time.fromisoformat(text).replace(tzinfo=None)
        case {"seconds": seconds}:
            return timedelta(seconds=_number(seconds))
        case {"share": share}:
            return Share(_number(share))
        case {"text": str(text), "cause": str(cause)}:
            return BadCell(text, cause)
        case float() if not math.isfinite(saved):
            return BadCell(str(saved), "This is not a number.")
    return _number(saved)


def _date(text: Any) -> datetime:
    return datetime.fromisoformat(text).replace(tzinfo=None)


def _number(saved: Any) -> float:
    if type(saved) not in (int, float) or not math.isfinite(saved):
        raise ValueError("not a number")
    return float(saved)


def _typed(saved: Any, kind: type[T]) -> T:
    if type(saved) is not kind:
        raise TypeError(f"not {kind.__name__}")
    return saved


def _at(things: list[T], index: Any) -> T:
    if _typed(index, int) < 0:
        raise IndexError(index)
    return things[index]
