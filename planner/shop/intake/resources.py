"""Machines, Workers, Skills and Tools."""

from typing import cast

from planner.shop.columns import JOBS, MACHINES, OPERATIONS, SKILLS, TOOLS, WORKERS
from planner.shop.intake.hours import Hours
from planner.shop.intake.rows import Intake, Names, Row
from planner.shop.limits import MAX_MACHINES, MAX_TOOL_COUNT, MAX_WORKERS
from planner.shop.model import NONE, Machine, Operator, Tool, Worker
from planner.shop.problems import Refusal
from planner.shop.tables import split_names


class Resources:
    """The shop's machines, workers and tools, and the means to find them by name."""

    def __init__(self, intake: Intake) -> None:
        self._intake = intake
        self.families: Names[str] = Names("family")
        self.machine_names: Names[int] = Names("machine")
        self.worker_names: Names[int] = Names("worker")
        self.centres: Names[list[int]] = Names("work centre")
        self.places: Names[tuple[int, ...]] = Names("machine or work centre")
        self._machine_rows = self._list_machines()
        self._worker_rows = self._list_workers()
        if len(self._machine_rows) > MAX_MACHINES or len(self._worker_rows) > MAX_WORKERS:
            raise Refusal(f"A shop can have at most {MAX_MACHINES:,} machines and {MAX_WORKERS:,} workers.")
        self._everywhere = tuple(range(len(self._machine_rows)))
        self._lists: dict[str, tuple[int, ...]] = {}
        self._tool_names: Names[int] = Names("tool")
        self.tools: list[Tool] = []
        self._read_tools()
        skilled = self._read_skills()
        self.has_skills = any(skilled)

        everyone: Names[str] = Names("machine, work centre or worker")
        for name in (*self.places.exact, *self.worker_names.exact):
            everyone.add(name, name)
        hours = Hours(intake, everyone)
        centre_of = {machine: name for name, members in self.centres.exact.items() for machine in members}
        self.machines = tuple(
            self._machine(name, centre_of.get(index), row, hours, skilled[index])
            for index, (name, row) in enumerate(self._machine_rows.items())
        )
        self.workers = tuple(Worker(name, *hours.calendars(row, name)) for name, row in self._worker_rows.items())

    def family(self, row: Row, heading: str = "Family") -> str | None:
        name = row.text(heading)
        return name and self.families.intern(name, name)

    def tool(self, row: Row) -> int:
        name = row.text("Tool")
        if name is None:
            return NONE
        index = self._tool_names.intern(name, len(self.tools))
        if index == len(self.tools):
            self.tools.append(Tool(name, 1))
        return index

    def allowed(self, row: Row) -> tuple[int, ...]:
        """The machines that a row's Machines cell stands for."""
        cell = row.text("Machines")
        if cell is None:
            return self._everywhere
        if cell not in self._lists:
            found = [self.places.find(name, row, "Machines") for name in self.places.listed(cell)]
            if None in found:
                return self._everywhere
            self._lists[cell] = tuple(sorted({m for place in found for m in place or ()})) or self._everywhere
        return self._lists[cell]

    def _listed(self, sheet: str, heading: str, names: Names[int]) -> dict[str, Row | None]:
        rows: dict[str, Row | None] = {}
        for row in self._intake.rows(sheet):
            name = row.required(heading)
            if name in rows:
                row.report(heading, f"“{name}” is listed twice.")
            elif name:
                names.add(name, len(rows))
                rows[name] = row
        return rows

    def _list_machines(self) -> dict[str, Row | None]:
        rows = self._listed(MACHINES.name, "Machine", self.machine_names)
        for index, row in enumerate(rows.values()):
            if row and (centre := row.text("Work centre")):
                self.centres.intern(centre, []).append(index)
        if not rows:
            cells = (row.text("Machines") for sheet in (JOBS, OPERATIONS) for row in self._intake.rows(sheet.name))
            for name in [name for cell in dict.fromkeys(cells) if cell for name in split_names(cell)] or ["Machine"]:
                if self.machine_names.intern(name, len(rows)) == len(rows):
                    rows[name] = None
        for name in (*rows, *self.centres.exact):
            own = self.machine_names.get(name)
            self.places.add(name, tuple(sorted({*([] if own is None else [own]), *(self.centres.get(name) or ())})))
        return rows

    def _list_workers(self) -> dict[str, Row | None]:
        rows = self._listed(WORKERS.name, "Worker", self.worker_names)
        has_sheet = bool(rows)
        skills = self._intake.data.table(SKILLS)
        for row in self._intake.rows(skills):
            name = row.required(skills.headings[0])
            if name and self.worker_names.get(name) is None:
                if has_sheet:
                    cause = f"{self.worker_names.unknown(name)} This one is planned as another, on the first calendar."
                    row.report(skills.headings[0], cause, blocks=False)
                self.worker_names.add(name, len(rows))
                rows[name] = None
        for row in () if has_sheet else self._intake.rows(OPERATIONS.name):
            name = row.text("Worker")
            if name and self.worker_names.intern(name, len(rows)) == len(rows):
                rows[name] = None
        return rows

    def _read_tools(self) -> None:
        for name, row in self._listed(TOOLS.name, "Tool", self._tool_names).items():
            assert row is not None
            count = row.number("Count", positive=True) or 1.0
            if count > MAX_TOOL_COUNT or not count.is_integer():
                row.report("Count", f"Count must be a whole number from 1 to {MAX_TOOL_COUNT:,}.")
            self.tools.append(Tool(name, int(count)))

    def _read_skills(self) -> list[set[int]]:
        table = self._intake.data.table(SKILLS)
        skilled: list[set[int]] = [set() for _ in self._machine_rows]
        for row in self._intake.rows(table):
            worker = self.worker_names.get(row.text(table.headings[0]) or "")
            for heading in row.cells:
                if heading == table.headings[0] or not row.yes(heading) or worker is None:
                    continue
                for name in self.places.listed(heading):
                    place = self.places.get(name)
                    if place is None:
                        # Without a Machines sheet, a machine that no job names this week is no mistake.
                        listed = any(self._machine_rows.values())
                        self._intake.report(table, -1, table.headings.index(heading), self.places.unknown(name), listed)
                    for machine in place or ():
                        skilled[machine].add(worker)
        if table.rows and self._worker_rows and not any(skilled):
            self._intake.report(table, None, None, "No skill is marked, so machines run without workers.", False)
        return skilled

    def _machine(self, name: str, centre: str | None, row: Row | None, hours: Hours, skilled: set[int]) -> Machine:
        return Machine(
            name,
            centre,
            *hours.calendars(row, name, centre),
            speed=(row and row.number("Speed", positive=True)) or 1.0,
            starts_as=self.family(row, "Starts as") if row else None,
            operator=cast(Operator | None, row and row.choice("Operator", ("run", "setup", "none"))),
            skilled=tuple(sorted(skilled)),
        )
