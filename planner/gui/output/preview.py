"""The print preview. It draws only the page that is looked at, so a thousand pages open as quickly as one."""

from PySide6.QtCore import QRectF, QSize, QSizeF, Qt
from PySide6.QtGui import QKeySequence, QPageLayout, QPainter, QPaintEvent, QPalette, QPixmap, QResizeEvent, QShortcut
from PySide6.QtWidgets import QCheckBox, QHBoxLayout, QScrollArea, QSpinBox, QStackedWidget, QVBoxLayout, QWidget

from planner.gui.widgets import EmptyHint, button, label
from planner.report.document import Document

_BORDER = 10  # pixels around the sheet
_MAGNIFIED = 2.0  # pixels to the point


class Preview(QWidget):
    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.document: Document | None = None
        self._sheet = _Sheet()
        self._scroll = QScrollArea()
        self._scroll.setBackgroundRole(QPalette.ColorRole.Mid)
        self._scroll.setWidgetResizable(True)
        self._scroll.setWidget(self._sheet)
        self._scroll.setAccessibleName(self.tr("Preview"))
        self._hint = EmptyHint(self.tr("Laying out the pages…"))
        self._stack = QStackedWidget()
        self._stack.addWidget(self._hint)
        self._stack.addWidget(self._scroll)

        self.number = QSpinBox()
        self.number.setRange(1, 1)
        self.number.setAccessibleName(self.tr("Page"))
        self.number.valueChanged.connect(self._turn)
        self.back = button("‹", self.number.stepDown)
        self.forward = button("›", self.number.stepUp)
        for turn, name in ((self.back, self.tr("Previous page")), (self.forward, self.tr("Next page"))):
            turn.setAccessibleName(name)
            turn.setToolTip(name)
        self._count = label()
        self.magnify = QCheckBox(self.tr("Magnif&y"))
        self.magnify.toggled.connect(self._turn)
        QShortcut(QKeySequence(Qt.Key.Key_PageUp), self, self.number.stepDown)
        QShortcut(QKeySequence(Qt.Key.Key_PageDown), self, self.number.stepUp)
        bar = QHBoxLayout()
        for part in (self.back, self.forward, label(self.tr("Page")), self.number, self._count):
            bar.addWidget(part)
        bar.addStretch()
        bar.addWidget(self.magnify)

        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self._stack, 1)
        layout.addLayout(bar)

    def show_document(self, document: Document, layout: QPageLayout) -> None:
        self.document, self._layout = document, layout
        self.number.setRange(1, len(document.pages))
        self.number.setValue(1)
        self._stack.setCurrentWidget(self._scroll)
        self._turn()

    def say(self, title: str, text: str) -> None:
        """Show this in place of pages."""
        self.document = None
        self._hint.say(title, text)
        self._stack.setCurrentWidget(self._hint)
        self.number.setRange(1, 1)
        self._turn()

    def _turn(self) -> None:
        self.back.setEnabled(self.number.value() > 1)
        self.forward.setEnabled(self.number.value() < self.number.maximum())
        self._count.setText(self.tr("of {0}").format(len(self.document.pages)) if self.document else "")
        if self.document:
            self._sheet.show_page(self.document, self._layout, self.number.value() - 1, self.magnify.isChecked())


class _Sheet(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._page: tuple[Document, QPageLayout, int] | None = None
        self._picture: QPixmap | None = None

    def show_page(self, document: Document, layout: QPageLayout, index: int, magnified: bool) -> None:
        self._page, self._picture = (document, layout, index), None
        size = layout.fullRectPoints().size()
        self.setMinimumSize(size * _MAGNIFIED if magnified else QSize(0, 0))
        self.update()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._picture = None

    def paintEvent(self, event: QPaintEvent) -> None:
        if self._page is None:
            return
        document, layout, index = self._page
        paper = layout.fullRect(QPageLayout.Unit.Point).size()
        room = QSizeF(max(1, self.width() - 2 * _BORDER), max(1, self.height() - 2 * _BORDER))
        sheet = QRectF()
        sheet.setSize(paper.scaled(room, Qt.AspectRatioMode.KeepAspectRatio))
        sheet.moveCenter(QRectF(self.rect()).center())
        if self._picture is None:
            self._picture = QPixmap((sheet.size() * self.devicePixelRatioF()).toSize())
            self._picture.fill(Qt.GlobalColor.white)
            with QPainter(self._picture) as painter:
                painter.scale(self._picture.width() / paper.width(), self._picture.height() / paper.height())
                painter.translate(layout.paintRect(QPageLayout.Unit.Point).topLeft())
                document.paint(painter, index)
            self._picture.setDevicePixelRatio(self.devicePixelRatioF())
        with QPainter(self) as painter:
            painter.drawPixmap(sheet.topLeft().toPoint(), self._picture)
