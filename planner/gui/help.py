"""The user guide, read from the files that ship with the program."""

import re
from pathlib import Path
from typing import Any

from PySide6.QtCore import QSize, Qt, QUrl
from PySide6.QtGui import QDesktopServices, QImage, QKeySequence, QShortcut, QTextCursor, QTextDocument
from PySide6.QtWidgets import QHBoxLayout, QLineEdit, QTextBrowser, QVBoxLayout, QWidget

from planner.gui.widgets import button
from planner.paths import shipped

_PICTURE_WIDTH = 780


class _Browser(QTextBrowser):
    def loadResource(self, kind: int, name: QUrl | str) -> Any:
        """Pictures are scaled to fit the page."""
        if kind != QTextDocument.ResourceType.ImageResource.value:
            return None
        picture = QImage(self.document().baseUrl().resolved(QUrl(name)).toLocalFile())
        if picture.width() > _PICTURE_WIDTH:
            pixels = min(picture.width(), round(_PICTURE_WIDTH * self.devicePixelRatioF()))
            picture = picture.scaledToWidth(pixels, Qt.TransformationMode.SmoothTransformation)
            picture.setDevicePixelRatio(pixels / _PICTURE_WIDTH)
        return picture


class HelpWindow(QWidget):
    def __init__(self, parent: QWidget, folder: Path | None = None) -> None:
        super().__init__(parent, Qt.WindowType.Window)
        self.setWindowTitle(self.tr("Shop Planner: user guide"))
        self._guide = QUrl.fromLocalFile(str((folder or shipped("docs")) / "guide.md"))
        self._trail: list[tuple[QUrl, int]] = []  # earlier pages, and how far each was scrolled
        self._page = QUrl()
        self.browser = _Browser(openLinks=False)
        self.browser.anchorClicked.connect(self.follow)
        self.back_button = button(self.tr("Back"), self._back)
        self.search = QLineEdit(placeholderText=self.tr("Find on this page"), clearButtonEnabled=True)
        self.search.returnPressed.connect(self._find)
        QShortcut(QKeySequence.StandardKey.Find, self, lambda: self.search.setFocus())
        QShortcut(QKeySequence.StandardKey.Back, self, self._back)
        QShortcut(QKeySequence.StandardKey.Cancel, self, self.close)
        bar = QHBoxLayout()
        bar.addWidget(self.back_button)
        bar.addWidget(button(self.tr("Guide"), lambda: self.follow(self._guide)))
        bar.addStretch()
        bar.addWidget(self.search)
        layout = QVBoxLayout(self)
        layout.addLayout(bar)
        layout.addWidget(self.browser)
        self.resize(QSize(880, 680).boundedTo(self.screen().availableSize()))
        self._load(self._guide)
        self.browser.setFocus()

    def follow(self, link: QUrl) -> None:
        url = self._page.resolved(link)
        if url.isLocalFile() and url.path().endswith(".md"):
            self._trail.append((self._page, self.browser.verticalScrollBar().value()))
            self._load(url)
        else:
            QDesktopServices.openUrl(url)

    def _back(self) -> None:
        if self._trail:
            url, scrolled = self._trail.pop()
            self._load(url)
            self.browser.verticalScrollBar().setValue(scrolled)

    def _load(self, url: QUrl) -> None:
        self._page, path = url, Path(url.toLocalFile())
        document = QTextDocument(self.browser)
        document.setBaseUrl(url)
        document.setDocumentMargin(24)
        font = self.font()
        font.setPointSizeF(font.pointSizeF() * 1.1)
        document.setDefaultFont(font)
        try:
            document.setMarkdown(path.read_text(encoding="utf-8"))
        except OSError:
            document.setPlainText(self.tr("The page “{0}” is not installed.").format(path.name))
        self._space_out(document)
        self.browser.setDocument(document)
        self.browser.scrollToAnchor(url.fragment())
        self.back_button.setEnabled(bool(self._trail))

    @staticmethod
    def _space_out(document: QTextDocument) -> None:
        """Let code wrap, and give headings room and the anchors that links to them expect."""
        block = document.begin()
        while block.isValid():
            shape, cursor = block.blockFormat(), QTextCursor(block)
            if shape.nonBreakableLines():
                shape.setNonBreakableLines(False)
                cursor.setBlockFormat(shape)
            elif shape.headingLevel():
                shape.setTopMargin(18 if block.position() else 0)
                shape.setBottomMargin(6)
                cursor.setBlockFormat(shape)
                cursor.movePosition(QTextCursor.MoveOperation.NextCharacter, QTextCursor.MoveMode.KeepAnchor)
                letter = cursor.charFormat()
                letter.setAnchor(True)
                letter.setAnchorNames([re.sub(r"[^\w\- ]", "", block.text().lower()).replace(" ", "-")])
                cursor.setCharFormat(letter)
            block = block.next()

    def _find(self) -> None:
        if not self.browser.find(self.search.text()):
            self.browser.moveCursor(QTextCursor.MoveOperation.Start)
            self.browser.find(self.search.text())
