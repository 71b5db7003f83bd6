"""Skills and setups. They offer a row and a column for every name in the shop, stored or not."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from datetime import timedelta
from functools import cached_property

from planner.gui.tables.grids import Grid
from planner.shop.columns import ALL_MACHINES, FIRST_JOB, UNITS
from planner.shop.editing import centres, label_sort, names, texts
from planner.shop.tables import Cell, ShopData, Table, name_key, split_names

_MOST_OFFERED = 300  # nobody types a larger matrix; one that is pasted brings its own labels


def _missing(wanted: Iterable[str], present: Iterable[str]) -> list[str]:
    keys = set(map(name_key, present))
    return list({name_key(name): name for name in wanted if name_key(name) not in keys}.values())


class Matrix(Grid):
    is_matrix = True

    def headings(self, keep: Sequence[str] = ()) -> list[str]:
        return list(self.table.headings)

    def without_rows(self, rows: Collection[int]) -> ShopData:
        stored = self.data.table(self.name)
        left = stored.with_rows(row for at, row in enumerate(stored.rows) if at not in rows)
        return self.data.with_table(left) if left != stored else self.data

    def with_labels(self, rows: Iterable[str], columns: Iterable[str]) -> Table:
        return self._labelled(self.table, rows, columns)

    @staticmethod
    def _labelled(table: Table, rows: Iterable[str], columns: Iterable[str]) -> Table:
        """The table with those of the labels that it lacks, after its own, which so keep their places."""
        table = table.with_columns(_missing(columns, table.headings))
        blank = (None,) * (len(table.headings) - 1)
        new = tuple((label, *blank) for label in _missing(rows, texts(table, table.headings[0])))
        return replace(table, rows=table.rows + new)


class SkillsMatrix(Matrix):
    def _laid_out(self, stored: Table) -> Table:
        table = stored if stored.headings else Table(self.name, ("Worker",))
        members = centres(self.data)
        places = [name for heading in table.headings[1:] for name in (heading, *split_names(heading))]
        covered = [*places, *(machine for place in places for machine in members.get(name_key(place), ()))]
        return self._labelled(table, names(self.data, "worker"), _missing(names(self.data, "machine"), covered))


class SetupMatrix(Matrix):
    def _laid_out(self, stored: Table) -> Table:
        table = stored if stored.headings else Table(self.name, (ALL_MACHINES,))
        sort = label_sort(self.data, table)
        own = [*texts(table, table.headings[0]), *table.headings[1:]]
        new = _missing(names(self.data, sort), own)
        labels = _missing([*own, *(new if len(new) <= _MOST_OFFERED else ())], [FIRST_JOB])
        return self._labelled(table, [*labels, FIRST_JOB] if labels else (), labels)

    def unit(self, heading: str) -> str | None:
        """The corner gives the unit, and a column only where its own differs."""
        usual = str(self.data.setting("Time unit"))
        first = self.table.units.get(next(iter(self.table.headings[1:2]), ""), usual)
        own = self.table.units.get(heading, usual)
        return first if heading == self.table.headings[0] else own if own != first else None

    def shade(self, row: int, heading: str) -> float:
        return min(1.0, max(0.0, self._size(self.cell(row, heading)) / self._largest)) if self._largest else 0.0

    @cached_property
    def _largest(self) -> float:
        return max(map(self._size, set().union(*self.table.rows)), default=0.0)

    @cached_property
    def _unit(self) -> int:
        return UNITS.get(next(iter(self.table.units.values()), str(self.data.setting("Time unit"))), 1)

    def _size(self, cell: Cell) -> float:
        if isinstance(cell, timedelta):
            return cell.total_seconds() / self._unit
        return cell if isinstance(cell, float) else 0.0
