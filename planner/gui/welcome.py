"""The first page: open a file, start a new shop, or try an example."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QFrame, QHBoxLayout, QLabel, QPushButton, QScrollArea, QSizePolicy, QVBoxLayout, QWidget

from planner.gui import preferences, theme
from planner.gui.storage.document import Document
from planner.gui.widgets import ElidedLabel, button, label
from planner.paths import shipped

_RECENT_SHOWN = 4


class Card(QPushButton):
    """A button with a title and a line under it."""

    def __init__(self, title: str, text: str, clicked: Callable[[], object], look: str = "card") -> None:
        super().__init__()
        self.setProperty("look", look)
        self.setAccessibleName(title)
        self.setAccessibleDescription(text)
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self._layout = QVBoxLayout(self)
        self._layout.setContentsMargins(*((14, 10, 14, 10) if look == "card" else (8, 5, 8, 5)))
        self._layout.setSpacing(2)
        for line in (ElidedLabel(title, "strong"), ElidedLabel(text, "muted")):
            self._layout.addWidget(line)
        self.clicked.connect(lambda: clicked())

    def sizeHint(self) -> QSize:
        return self._layout.sizeHint()

    def minimumSizeHint(self) -> QSize:
        return self._layout.minimumSize()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.click()
        else:
            super().keyPressEvent(event)


class Welcome(QScrollArea):
    def __init__(self, document: Document, template: Callable[[], None], guide: Callable[[], None]) -> None:
        super().__init__(widgetResizable=True)
        self._document = document
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.open_button = button(self.tr("Open a file…"), document.choose, "primary")
        self.new_button = button(self.tr("New shop"), document.new)
        self._recent = QVBoxLayout()
        self._recent.setSpacing(0)
        self.recent: list[QWidget] = []
        self.examples = {
            file: Card(
                title, text, partial(document.open, shipped("resources") / "examples" / f"{file}.xlsx", name=title)
            )
            for file, title, text in self._examples()
        }

        left, right, starts, links = QVBoxLayout(), QVBoxLayout(), QHBoxLayout(), QHBoxLayout()
        for start in (self.open_button, self.new_button):
            start.setMinimumHeight(38)
            starts.addWidget(start)
        left.addWidget(label(self.tr("Your shop"), "heading"))
        left.addLayout(starts)
        drop = self.tr("Or drop a file here: an Excel or OpenDocument workbook, a CSV export or a saved plan.")
        left.addWidget(label(drop, "muted", wrap=True))
        left.addSpacing(14)
        left.addWidget(label(self.tr("Recent"), "heading"))
        left.addLayout(self._recent)
        left.addStretch()
        links.addWidget(button(self.tr("Blank workbook to fill in…"), template, "link"))
        links.addWidget(button(self.tr("User guide"), guide, "link"))
        links.addStretch()
        left.addLayout(links)
        right.addWidget(label(self.tr("Try an example"), "heading"))
        for card in self.examples.values():
            right.addWidget(card)
        right.addStretch()

        sheet, columns = QWidget(maximumWidth=960), QHBoxLayout()
        columns.addLayout(left, 2)
        columns.addSpacing(44)
        columns.addLayout(right, 3)
        for column in (left, right):
            column.setSpacing(8)
        body = QVBoxLayout(sheet)
        body.addLayout(self._masthead())
        body.addSpacing(26)
        body.addLayout(columns)
        page, middle = QWidget(), QHBoxLayout()
        middle.addStretch()
        middle.addWidget(sheet, 100)
        middle.addStretch()
        outer = QVBoxLayout(page)
        outer.addStretch(2)
        outer.addLayout(middle)
        outer.addStretch(3)
        self.setWidget(page)
        self.setFocusProxy(self.open_button)
        document.changed.connect(self._list_recent)
        self._list_recent()

    def _examples(self) -> list[tuple[str, str, str]]:
        return [
            (
                "machine-shop",
                self.tr("Machine shop"),
                self.tr("85 orders with routings, shifts, skilled operators and a holiday."),
            ),
            (
                "moulding",
                self.tr("Injection moulding"),
                self.tr("125 orders on 12 presses, with colour changes and two setters."),
            ),
            (
                "presses",
                self.tr("Presses"),
                self.tr("Eight jobs on three presses, beside the plan that the shop follows today."),
            ),
            (
                "workshop",
                self.tr("Workshop"),
                self.tr("27 jobs of several steps, where each worker can run only some machines."),
            ),
            (
                "steel-mill",
                self.tr("Steel mill"),
                self.tr("Five jobs on one mill, where the order decides the setup times."),
            ),
        ]

    def _masthead(self) -> QHBoxLayout:
        icon, words, row = QLabel(), QVBoxLayout(), QHBoxLayout()
        icon.setPixmap(theme.app_icon().pixmap(60, 60))
        words.setSpacing(0)
        words.addWidget(label("Shop Planner", "title"))
        words.addWidget(label(self.tr("From your list of orders to a plan that the floor can follow."), "muted"))
        row.addWidget(icon)
        row.addSpacing(8)
        row.addLayout(words, 1)
        return row

    def _list_recent(self) -> None:
        for old in self.recent:
            self._recent.removeWidget(old)
            old.hide()
            old.deleteLater()
        paths = preferences.recent_files()[:_RECENT_SHOWN]
        self.recent = [Card(path.name, str(path.parent), partial(self._document.open, path), "quiet") for path in paths]
        self.recent = self.recent or [label(self.tr("The files that you open will be listed here."), "muted")]
        for before, entry in zip([self.new_button, *self.recent], self.recent, strict=False):
            self._recent.addWidget(entry)
            if paths:
                self.setTabOrder(before, entry)
