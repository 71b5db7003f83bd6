"""The comparison as a table: a row for every method, whether it has run or not."""

from typing import Any, NamedTuple

from PySide6.QtCore import QCoreApplication, QLocale, QRect, Qt, Signal
from PySide6.QtGui import QKeyEvent, QPainter
from PySide6.QtWidgets import QHeaderView, QTableWidget, QTableWidgetItem

from planner.gui.compare.page import aim_title
from planner.gui.theme import colour
from planner.gui.widgets import tooltip
from planner.report.formats import unit
from planner.schedule.comparison import COLUMNS, Comparison, Row

_WIDEST = 320  # pixels, for a machine's sequence


class Line(NamedTuple):
    method: str
    title: str
    row: Row | None
    reason: str  # why the method does not apply

    @property
    def status(self) -> str:
        if self.row is None:
            return self.reason or QCoreApplication.translate("Compare", "Not run yet")
        if self.row.outdated:
            return QCoreApplication.translate("Compare", "Older data")
        if self.row.optimal:
            return QCoreApplication.translate("Compare", "Proved best")
        return QCoreApplication.translate("Compare", "See note") if self.row.result.notes else ""

    @property
    def note(self) -> str:
        if self.row and self.row.outdated:
            return QCoreApplication.translate("Compare", "The data has changed since this plan was made.")
        return " ".join(self.row.result.notes[:3]) if self.row else self.reason


def column_titles(table: Comparison) -> dict[str, str]:
    """By key, with units."""
    if not table.objective or not table.rows:
        return {}
    short = unit(table.rows[-1].result.schedule.shop)
    titles = {key: f"{c.title} ({short})" if c.kind == "time" else c.title for key, c in COLUMNS.items()}
    titles["objective"] = QCoreApplication.translate("Compare", "Goal")
    if name := _sole_measure(table):
        titles["objective"] = QCoreApplication.translate("Compare", "Goal: {0}").format(titles[name])
    return titles


def shown_columns(table: Comparison) -> list[str]:
    """What matters most comes first, and the goal's measure is not given twice."""
    aims = [name for rank in table.objective.ranks for _, name in rank] if table.objective else []
    first = ["objective", "gain", *aims, "late-jobs", "makespan", "pri", "seconds", "gap", "bound", "setup-time"]
    present = [key for key in table.columns if key != _sole_measure(table)]
    return [key for key in dict.fromkeys([*first, *present]) if key in present]


def _sole_measure(table: Comparison) -> str | None:
    rank = table.objective.ranks[0] if table.objective else ()
    return rank[0][1] if len(rank) == 1 and rank[0][0] == 1 else None


def sheet(table: Comparison, lines: list[Line], parameters: dict[str, dict[str, float]]) -> list[list[Any]]:
    """The table for Excel. `parameters` are those that the methods ran with, where known."""
    titles, keys, machines = column_titles(table), table.columns, table.machines
    words = [
        QCoreApplication.translate("Compare", "Method"),
        QCoreApplication.translate("Compare", "Status"),
        QCoreApplication.translate("Compare", "Best in"),
        QCoreApplication.translate("Compare", "Parameters"),
        QCoreApplication.translate("Compare", "Note"),
    ]
    rows: list[list[Any]] = [[words[0], *(titles[key] for key in keys), *machines, *words[1:]]]
    for line in lines:
        if row := line.row:
            figures = [row.figures[key] for key in keys]
            orders = [", ".join(row.sequences.get(machine, ())) for machine in machines]
            best = ", ".join(COLUMNS[key].title for key in keys if key in row.best)
            used = ", ".join(f"{name} = {value:g}" for name, value in parameters.get(line.method, {}).items())
            rows.append([line.title, *figures, *orders, line.status, best, used, line.note])
        elif line.reason:
            status = QCoreApplication.translate("Compare", "Does not apply")
            rows.append([line.title, *[None] * len(keys + machines), status, None, None, line.reason])
    return rows


class _Names(QHeaderView):
    """Row headings in colours of their own, which the window's style sheet would override."""

    def paintSection(self, painter: QPainter, rect: QRect, row: int) -> None:
        selected = self.selectionModel().isRowSelected(row)
        painter.fillRect(rect, colour("accent_wash" if selected else "stripe" if row % 2 else "base"))
        roles = Qt.ItemDataRole.DisplayRole, Qt.ItemDataRole.ForegroundRole
        text, ink = (self.model().headerData(row, Qt.Orientation.Vertical, role) for role in roles)
        painter.setPen(ink.color() if ink else colour("text"))
        painter.drawText(rect.adjusted(6, 0, 0, 0), Qt.AlignmentFlag.AlignVCenter, str(text))


class ComparisonTable(QTableWidget):
    """The methods' names are its row headings, so that they stay in sight while the figures scroll."""

    chosen = Signal()  # by a click or the arrow keys
    opened = Signal()  # by a double click or Enter

    def __init__(self) -> None:
        super().__init__()
        self.lines: list[Line] = []
        self._filling = False
        self.setAccessibleName(self.tr("Comparison of methods"))
        self.setEditTriggers(self.EditTrigger.NoEditTriggers)
        self.setSelectionBehavior(self.SelectionBehavior.SelectRows)
        self.setSelectionMode(self.SelectionMode.SingleSelection)
        self.setHorizontalScrollMode(self.ScrollMode.ScrollPerPixel)
        self.setTabKeyNavigation(False)
        self.setWordWrap(False)
        self.setShowGrid(False)
        self.setAlternatingRowColors(True)
        self.horizontalHeader().setHighlightSections(False)
        self.horizontalHeader().setStretchLastSection(True)
        self.setVerticalHeader(_Names(Qt.Orientation.Vertical, self))
        self.verticalHeader().setSectionsClickable(True)
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.setCornerButtonEnabled(False)
        self.verticalHeader().setMinimumSectionSize(10)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 5)
        self.itemSelectionChanged.connect(self._announce)
        self.clicked.connect(self._announce)
        self.verticalHeader().sectionClicked.connect(self._announce)
        self.doubleClicked.connect(self.opened)
        self.verticalHeader().sectionDoubleClicked.connect(self.opened)

    @property
    def line(self) -> Line | None:
        return self.lines[self.currentRow()] if 0 <= self.currentRow() < len(self.lines) else None

    def choose(self, method: str) -> None:
        row = next((index for index, line in enumerate(self.lines) if line.method == method), 0)
        self.setCurrentCell(row, max(0, self.currentColumn()))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.chosen.emit()
            self.opened.emit()
        else:
            super().keyPressEvent(event)

    def fill(self, table: Comparison, lines: list[Line], method: str) -> None:
        """Show the lines, with that method's row selected."""
        self._filling, self.lines = True, lines
        scrolled = self.horizontalScrollBar().value()
        titles, machines, keys = column_titles(table), table.machines, shown_columns(table)
        headings = [(self.tr("Status"), ""), *((_two_lines(titles[key]), COLUMNS[key].help) for key in keys)]
        if table.objective and keys:
            headings[1] = headings[1][0], self.tr("{0}. Lower is better.").format(aim_title(table.objective))
        headings += [(machine, self.tr("The order of work on {0}.").format(machine)) for machine in machines]
        self.clearSpans()
        self.clear()
        self.setRowCount(len(lines))
        self.setColumnCount(len(headings))
        for column, (title, help) in enumerate(headings):
            self.setHorizontalHeaderItem(column, _item(title, help))
        for index, line in enumerate(lines):
            self.setVerticalHeaderItem(index, name := _item(line.title, line.reason))
            if line.row:
                name.setForeground(colour("muted" if line.row.outdated else "text"))
                self._fill_row(index, line, line.row, keys, machines)
            else:
                name.setForeground(colour("disabled" if line.reason else "text"))
        self.resizeColumnsToContents()
        for column in range(len(headings)):
            self.setColumnWidth(column, min(_WIDEST, self.columnWidth(column)))
        for index, line in enumerate(lines):
            if not line.row:  # after the sizing, for a reason is long
                self.setItem(index, 0, _item(line.status, line.reason, "muted"))
                if len(headings) > 1:
                    self.setSpan(index, 0, 1, len(headings))
        self.choose(method)
        self.horizontalScrollBar().setValue(scrolled)
        self._filling = False

    def _fill_row(self, index: int, line: Line, row: Row, keys: list[str], machines: list[str]) -> None:
        ink = "muted" if row.outdated else "text"
        self.setItem(index, 0, _item(line.status, line.note, "good" if row.optimal else "warning"))
        for column, key in enumerate(keys, 1):
            figure = row.figures[key]
            decimals = {"count": 0, "seconds": 3}.get(COLUMNS[key].kind, 2)
            item = _item("" if figure is None else QLocale().toString(float(figure), "f", decimals), "", ink)
            item.setTextAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
            if key in row.best:
                font = item.font()
                font.setBold(True)
                item.setFont(font)
                item.setForeground(colour("good"))
                item.setToolTip(self.tr("No plan here does better."))
            self.setItem(index, column, item)
        for column, machine in enumerate(machines, 1 + len(keys)):
            order = ", ".join(row.sequences.get(machine, ()))
            self.setItem(index, column, _item(order, order, ink))

    def _announce(self) -> None:
        if not self._filling and self.line:
            self.chosen.emit()


def _item(text: str, help: str = "", ink: str | None = None) -> QTableWidgetItem:
    item = QTableWidgetItem(text)
    item.setToolTip(tooltip(help) if help else "")
    if ink:
        item.setForeground(colour(ink))
    return item


def _two_lines(title: str) -> str:
    """A heading broken at the space nearest its middle, so that the columns stay narrow."""
    spaces = [index for index, letter in enumerate(title) if letter == " " and len(title) > 9]
    cut = min(spaces, key=lambda index: abs(2 * index - len(title)), default=None)
    return title if cut is None else f"{title[:cut]}\n{title[cut + 1 :]}"
