"""The import dialog's preview: the values as read, the cells that could not be, and the notes."""

from PySide6.QtWidgets import QTabWidget

from planner.files.cells import cell_text
from planner.files.importing.choices import SheetChoice
from planner.files.importing.reading import Reading
from planner.gui import theme
from planner.gui.importing.wording import shown
from planner.gui.widgets import ListTable, menu_text
from planner.shop.tables import BadCell, ShopData, Table

_PREVIEWED_ROWS, _PREVIEWED_COLUMNS = 100, 40


class Previews(QTabWidget):
    def show_sheet(self, reading: Reading, choice: SheetChoice) -> None:
        front = self.currentIndex()
        while page := self.widget(0):
            self.removeTab(0)
            page.deleteLater()
        tables = [table for table in reading.data.tables if table.origin and table.origin.sheet == choice.name]
        for table in tables:
            self._add_page(self.tr("{0} as read").format(table.name), *self._preview(reading.data, table))
        if not tables:
            rows = [[n, *map(cell_text, row[:20])] for n, row in list(choice.block.grid.rows.items())[:30]]
            width = max(map(len, rows))
            self._add_page(
                self.tr("This sheet is not read"),
                [self.tr("Row"), *[""] * (width - 1)],
                [[*row, *[""] * width][:width] for row in rows],
            )
        unreadable = self._unreadable(tables)
        if unreadable:
            self._add_page(
                self.tr("Cells to mend ({0})").format(len(unreadable)),
                [self.tr("Where"), self.tr("Why")],
                unreadable[:1000],
            )
        if notes := [[note.place, note.cause] for note in reading.notes]:
            self._add_page(self.tr("Notes ({0})").format(len(notes)), [self.tr("Where"), self.tr("Note")], notes)
        self.setCurrentIndex(front if 0 <= front < len(tables) else 0)

    def _add_page(self, title: str, headings: list[str], rows: list[list]) -> None:
        page = ListTable()
        page.set_rows(headings, rows)
        self.addTab(page, menu_text(title))

    def _preview(self, data: ShopData, table: Table) -> tuple[list[str], list[list]]:
        sheet = table.sheet
        # The columns that count come first.
        order = sorted(range(len(table.headings)), key=lambda i: bool(sheet and not sheet.column(table.headings[i])))
        order = order[:_PREVIEWED_COLUMNS]
        rows: list[list] = []
        for row in table.rows[:_PREVIEWED_ROWS]:
            rows.append([])
            for index in order:
                text = shown(row[index], data, table, table.headings[index])[:60]
                if isinstance(row[index], BadCell):
                    rows[-1].append((f"⚠ {text}", text, theme.colour("danger")))
                else:
                    is_used = not sheet or sheet.column(table.headings[index])
                    rows[-1].append(text if is_used else (text, text, theme.colour("muted")))
        return [table.headings[index] for index in order], rows

    def _unreadable(self, tables: list[Table]) -> list[list]:
        return [
            [table.place(number, index), cell.cause]
            for table in tables
            for index, heading in enumerate(table.headings)
            if not table.sheet or table.sheet.column(heading)
            for number, row in enumerate(table.rows)
            if isinstance(cell := row[index], BadCell)
        ]
