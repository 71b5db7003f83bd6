"""What an editor shows of the data, and how an edit there becomes new data. A grid is made anew for each change."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace

from PySide6.QtCore import QCoreApplication

from planner.files.cells import column_of
from planner.gui.tables.deleting import without_column, without_traces
from planner.shop.columns import JOBS, MACHINES, SETTING_ROWS, SETTINGS, WORKERS, Column, Kind
from planner.shop.editing import texts, with_renames_followed, without_deleted_jobs
from planner.shop.tables import Cell, ShopData, Table, name_key

Cells = Mapping[tuple[int, str], Cell]
SHORT_UNITS = {"hours": "h", "minutes": "min", "seconds": "s"}

# What an empty table starts with. Other tables start with all their columns.
_FIRST_COLUMNS = {
    "Jobs": ("Job", "Time", "Due", "Machines", "Family", "Setup"),
    "Operations": ("Job", "Step", "Machines", "Time", "Setup"),
    "Machines": ("Machine", "Work centre"),
}


class Grid:
    """A table with one record in each row. Rows go by their index in the table, and columns by heading."""

    can_add_rows = True
    is_matrix = False
    is_form = False  # a few fixed rows, with nothing to sort or filter

    def __init__(self, data: ShopData, name: str) -> None:
        self.data, self.name = data, name
        self.table = self._laid_out(data.table(name))

    def _laid_out(self, stored: Table) -> Table:
        return stored

    def __len__(self) -> int:
        return len(self.table.rows)

    def headings(self, keep: Sequence[str] = ()) -> list[str]:
        """The columns to show: those to `keep`, then the others that are in use."""
        table, offered = self.table, self.offered()
        used = [h for at, h in enumerate(table.headings) if h in keep or any(row[at] is not None for row in table.rows)]
        if not keep and not used:
            used = list(_FIRST_COLUMNS.get(self.name, offered))
        return list(dict.fromkeys([*(heading for heading in keep if heading in offered), *used]))

    def offered(self) -> list[str]:
        """Every column that it can show."""
        known = [column.name for column in self.table.sheet.columns] if self.table.sheet else []
        return list(dict.fromkeys([*known, *self.table.headings]))

    def cell(self, row: int, heading: str) -> Cell:
        return self.table.get(row, heading) if row < len(self) else None

    def column(self, row: int, heading: str) -> Column:
        if heading in self.table.headings:
            return column_of(self.table, row, self.table.headings.index(heading))
        return column_of(replace(self.table, rows=()).with_columns([heading]), -1, len(self.table.headings))

    def unit(self, heading: str) -> str | None:
        """The unit of the plain numbers in a column, if they are times."""
        kind = self.column(-1, heading).kind
        if kind is Kind.DURATION or (kind is Kind.MOMENT and self.data.setting("Plan start") is None):
            return self.table.units.get(heading) or str(self.data.setting("Time unit"))
        return None

    def placeholder(self, row: int, heading: str) -> Cell:
        """What a blank cell stands for, where that is worth showing."""
        return None

    def shade(self, row: int, heading: str) -> float:
        """From 0 to 1."""
        return 0.0

    def is_editable(self, row: int, heading: str) -> bool:
        return True

    def job(self, row: int) -> tuple[Cell, Cell]:
        """The job and step that a row is about, or None for each."""
        return (self.cell(row, "Job"), self.cell(row, "Step")) if self.table.sheet else (None, None)

    def rows_of(self, jobs: Collection[str]) -> list[int]:
        keys = set(map(name_key, jobs))
        if not keys or self.table.sheet is None:
            return []
        spellings = {text for text in texts(self.table, "Job") if name_key(text) in keys}
        at = self.table.headings.index("Job") if spellings else 0
        return [row for row, cells in enumerate(self.table.rows) if cells[at] in spellings]

    def edited_rows(self, old: "Grid") -> list[int] | None:
        """The rows that differ from the old grid's, or None where more than that may look different."""
        new, was = self.table, old.table
        same_frame = (new.headings, new.units, new.origin is was.origin) == (was.headings, was.units, True)
        if self.is_matrix or not same_frame or self.data.table(SETTINGS.name) != old.data.table(SETTINGS.name):
            return None
        return [row for row, (a, b) in enumerate(zip(new.rows, was.rows, strict=False)) if a is not b]

    def locate(self, row: int | None, column: int | None) -> tuple[int | None, str | None]:
        """The row and heading here of a place in the stored table, as a `Problem` gives it."""
        stored = self.data.table(self.name).headings
        return row, stored[column] if column is not None and 0 <= column < len(stored) else None

    def with_cells(self, cells: Cells, shown: Sequence[str] = ()) -> ShopData:
        """May raise a `Refusal`. The columns that are `shown` are stored too, so that they keep their order."""
        data = self.data.with_table(self.table.with_columns(shown).with_cells(cells))
        headings = {heading for _, heading in cells}
        # A block pasted over whole rows is other data, not new names for the old.
        return with_renames_followed(self._stored(), data, self.name, *headings) if len(headings) == 1 else data

    def with_blank_rows(self, before: int, count: int, shown: Sequence[str]) -> ShopData:
        table = self.table.with_columns(shown)
        blank = [(None,) * len(table.headings)] * count
        return self.data.with_table(table.with_rows((*table.rows[:before], *blank, *table.rows[before:])))

    def without_rows(self, rows: Collection[int]) -> ShopData:
        data = self.data.with_table(self.table.with_rows(r for at, r in enumerate(self.table.rows) if at not in rows))
        if heading := {MACHINES.name: "Machine", WORKERS.name: "Worker"}.get(self.name):
            kept = set(map(name_key, texts(data.table(self.name), heading)))
            gone = set(map(name_key, texts(self.table, heading))) - kept
            return without_traces(data, gone, heading)
        return without_deleted_jobs(self.data, data) if self.name == JOBS.name else data

    def without_column(self, heading: str) -> ShopData:
        if heading not in self.table.headings:
            return self.data
        return self.data.with_table(without_column(self.table, heading))

    def _stored(self) -> ShopData:
        return self.data.with_table(self.table)


class SettingsGrid(Grid):
    """Every setting, given or not, with what it means."""

    can_add_rows = False
    is_form = True
    MEANING = "Meaning"

    def _laid_out(self, stored: Table) -> Table:
        records = list(stored.records())
        given = [name_key(str(record.get("Setting"))) for record in records]
        known = [given.index(name_key(name)) if name_key(name) in given else None for name in SETTING_ROWS]
        self._sources = [*known, *(at for at, record in enumerate(records) if record and at not in known)]
        rows: list[Mapping[str, Cell]] = [
            {**({} if at is None else records[at]), "Setting": name}
            for name, at in zip(SETTING_ROWS, known, strict=True)
        ]
        rows += [records[at] for at in self._sources[len(known) :] if at is not None]
        return Table(SETTINGS.name, ("Setting", "Value"), units=stored.units).with_records(rows)

    def headings(self, keep: Sequence[str] = ()) -> list[str]:
        return self.offered()

    def offered(self) -> list[str]:
        return list(dict.fromkeys([*self.table.headings, self.MEANING]))

    def cell(self, row: int, heading: str) -> Cell:
        return super().cell(row, heading) if heading in self.table.headings else None

    def placeholder(self, row: int, heading: str) -> Cell:
        if row >= len(SETTING_ROWS) or heading not in ("Value", self.MEANING):
            return None
        setting = self.column(row, "Value")
        return setting.default if heading == "Value" else QCoreApplication.translate("Columns", setting.help)

    def is_editable(self, row: int, heading: str) -> bool:
        return heading == "Value" or (heading == "Setting" and row >= len(SETTING_ROWS))

    def locate(self, row: int | None, column: int | None) -> tuple[int | None, str | None]:
        return self._sources.index(row) if row is not None and row in self._sources else None, super().locate(
            row, column
        )[1]

    def with_cells(self, cells: Cells, shown: Sequence[str] = ()) -> ShopData:
        table = self.table.with_cells(cells)
        return self.data.with_table(table.with_rows(row for row in table.rows if any(c is not None for c in row[1:])))
