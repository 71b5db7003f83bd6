"""Message boxes. Their text is always plain, so that a job called `<b>` stays that."""

from collections.abc import Sequence

from PySide6.QtCore import QCoreApplication, Qt
from PySide6.QtWidgets import QInputDialog, QLabel, QMessageBox, QWidget

from planner.gui.widgets import tooltip
from planner.shop.problems import Refusal

_PROBLEMS_SHOWN = 6  # the rest are under the details, so that the box fits the screen
_LONGEST_LINE = 400


def inform(parent: QWidget | None, title: str, text: str) -> None:
    _show(_box(parent, QMessageBox.Icon.Information, title, text))


def warn(parent: QWidget | None, title: str, text: str, details: str = "") -> None:
    box = _box(parent, QMessageBox.Icon.Warning, title, text)
    box.setDetailedText(details)
    _show(box)


def show_refusal(parent: QWidget | None, title: str, refusal: Refusal) -> None:
    """`title` says what could not be done, such as "The file cannot be opened"."""
    lines = [str(problem) for problem in refusal.problems]
    shown = [line if len(line) <= _LONGEST_LINE else line[:_LONGEST_LINE] + "…" for line in lines[:_PROBLEMS_SHOWN]]
    details = "" if shown == lines else "\n".join(lines)
    if len(lines) > _PROBLEMS_SHOWN:
        shown.append(QCoreApplication.translate("Messages", "The details list all {0} problems.").format(len(lines)))
    warn(parent, title, "\n\n".join(shown), details)


def ask(parent: QWidget | None, title: str, text: str, answers: Sequence[str]) -> int | None:
    """The index of the answer chosen, or None for Cancel, which is always offered. The first is the default."""
    box = _box(parent, QMessageBox.Icon.Question, title, text)
    buttons = [box.addButton(answer, QMessageBox.ButtonRole.AcceptRole) for answer in answers]
    box.setEscapeButton(box.addButton(QMessageBox.StandardButton.Cancel))
    box.setDefaultButton(buttons[0])
    _show(box)
    return next((index for index, button in enumerate(buttons) if button is box.clickedButton()), None)


def ask_text(parent: QWidget | None, title: str, prompt: str, text: str = "") -> str | None:
    """One line from the user, or None for Cancel."""
    typed, accepted = QInputDialog.getText(parent, title, tooltip(prompt), text=text)
    return typed.strip() if accepted else None


def _box(parent: QWidget | None, icon: QMessageBox.Icon, title: str, text: str) -> QMessageBox:
    box = QMessageBox(parent)
    box.setIcon(icon)
    box.setWindowTitle("Shop Planner")
    box.setProperty("look", "headed")
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(title)
    box.setInformativeText(text)
    for line in box.findChildren(QLabel):  # older Qt guesses the format of the informative text
        line.setTextFormat(Qt.TextFormat.PlainText)
    box.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
    return box


def _show(box: QMessageBox) -> None:
    box.exec()
    box.deleteLater()
