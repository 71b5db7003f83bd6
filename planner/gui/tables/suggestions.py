"""A cell's editor, with a list of the names that begin with what is typed."""

from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import QLineEdit, QListWidget, QWidget

_MOST_LISTED, _LINES = 200, 7


class SuggestingEditor(QLineEdit):
    """The list is no popup, as QCompleter's is: a popup grabs the keyboard, and loses the keys of a quick typist."""

    def __init__(self, choices: list[str], parent: QWidget) -> None:
        super().__init__(parent, maxLength=1_000_000)
        self._choices = choices
        self.list = QListWidget(parent.window())
        self.list.setObjectName("suggestions")
        self.list.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.list.setAttribute(Qt.WidgetAttribute.WA_NoMousePropagation)
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.hide()
        self.list.currentTextChanged.connect(self._take)
        self.list.clicked.connect(self.list.hide)
        self.textEdited.connect(self._follow_typing)
        self.destroyed.connect(self.list.deleteLater)

    def suggest(self, beginning: str = "") -> None:
        key = beginning.casefold()
        found = [choice for choice in self._choices if choice.casefold().startswith(key)][:_MOST_LISTED]
        self.list.clear()
        if not found or found == [beginning]:
            self.list.hide()
            return
        self.list.addItems(found)
        window, corner = self.window(), self.mapTo(self.window(), QPoint(0, 0))
        width = max(self.width(), min(320, self.list.sizeHintForColumn(0) + 24))
        height = min(_LINES, len(found)) * self.list.sizeHintForRow(0) + 2 * self.list.frameWidth()
        below = corner.y() + self.height()
        top = below if below + height <= window.height() else corner.y() - height
        self.list.setGeometry(min(corner.x(), window.width() - width), top, width, height)
        self.list.show()
        self.list.raise_()

    def step(self, by: int) -> None:
        """Take the next suggestion, or the one before."""
        row = self.list.currentRow()
        self.list.setCurrentRow((max(row, 0) + by if row >= 0 or by < 0 else 0) % self.list.count())

    def hideEvent(self, event: QHideEvent) -> None:
        self.list.hide()

    def _follow_typing(self, text: str) -> None:
        if text:
            self.suggest(text)
        else:
            self.list.hide()

    def _take(self, text: str) -> None:
        if text:
            self.setText(text)
