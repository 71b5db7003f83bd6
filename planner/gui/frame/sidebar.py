"""The list of pages, with how many rows and problems each table has."""

from PySide6.QtCore import QRect, QSize, Qt, Signal
from PySide6.QtGui import QFont, QPainter
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QStyle, QStyledItemDelegate, QStyleOptionViewItem

from planner.gui import theme
from planner.gui.widgets import Index, Role
from planner.report import formats

_KEY, _ROWS, _PROBLEMS = (Role.UserRole + offset for offset in range(3))
Align = Qt.AlignmentFlag


class Sidebar(QListWidget):
    chosen = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self.setObjectName("sidebar")
        self.setAccessibleName(self.tr("Pages"))
        self.setItemDelegate(_Entry(self))
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setMouseTracking(True)
        self.setFixedWidth(self.fontMetrics().averageCharWidth() * 22 + 28)
        self.entries: dict[str, QListWidgetItem] = {}
        self.currentItemChanged.connect(lambda item: self.chosen.emit(item.data(_KEY)) if item else None)

    def add_heading(self, text: str) -> None:
        QListWidgetItem(text, self).setFlags(Qt.ItemFlag.NoItemFlags)

    def add_page(self, key: str, title: str) -> None:
        self.entries[key] = QListWidgetItem(title, self)
        self.entries[key].setData(_KEY, key)

    def set_counts(self, key: str, rows: int, problems: int) -> None:
        self.entries[key].setData(_ROWS, rows)
        self.entries[key].setData(_PROBLEMS, problems)


class _Entry(QStyledItemDelegate):
    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        return QSize(0, option.fontMetrics.height() + (14 if index.data(_KEY) else 22))

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        box, font = option.rect.adjusted(6, 1, -6, -1), QFont(option.font)
        inner, state = box.adjusted(10, 0, -8, 0), option.state
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        if not index.data(_KEY):
            font.setPointSizeF(font.pointSizeF() * 0.85)
            font.setCapitalization(QFont.Capitalization.AllUppercase)
            font.setLetterSpacing(QFont.SpacingType.PercentageSpacing, 108)
            painter.setFont(font)
            painter.setPen(theme.colour("muted"))
            painter.drawText(inner.adjusted(0, 0, 0, -3), Align.AlignBottom, index.data())
        else:
            selected = bool(state & QStyle.StateFlag.State_Selected)
            if selected or state & QStyle.StateFlag.State_MouseOver:
                painter.setPen(theme.colour("accent") if state & QStyle.StateFlag.State_HasFocus else Qt.PenStyle.NoPen)
                painter.setBrush(theme.colour("accent_wash" if selected else "hover"))
                painter.drawRoundedRect(box.toRectF().adjusted(0.5, 0.5, -0.5, -0.5), 6, 6)
            self._paint_count(painter, inner, index)
            font.setWeight(QFont.Weight.DemiBold if selected else QFont.Weight.Normal)
            painter.setFont(font)
            painter.setPen(theme.colour("text"))
            painter.drawText(inner, Align.AlignVCenter, index.data())
        painter.restore()

    @staticmethod
    def _paint_count(painter: QPainter, inner: QRect, index: Index) -> None:
        if problems := index.data(_PROBLEMS):
            text = f"! {problems}" if problems < 100 else "! 99+"
            pill = QRect(0, 0, painter.fontMetrics().horizontalAdvance(text) + 12, inner.height() - 9)
            pill.moveCenter(inner.center())
            pill.moveRight(inner.right() + 3)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(theme.colour("danger"))
            painter.drawRoundedRect(pill, 8, 8)
            painter.setPen(theme.colour("base"))
            painter.drawText(pill, Align.AlignCenter, text)
        elif rows := index.data(_ROWS):
            painter.setPen(theme.colour("muted"))
            painter.drawText(inner, Align.AlignVCenter | Align.AlignRight, formats.number(rows))
