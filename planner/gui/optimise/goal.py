"""The objective in shop words. It is the Objective setting, so it is saved and undone with the data."""

from PySide6.QtCore import QCoreApplication, Qt
from PySide6.QtWidgets import QComboBox, QDialog, QDialogButtonBox, QDoubleSpinBox, QFormLayout, QHBoxLayout, QWidget

from planner.gui.widgets import label, tooltip
from planner.gui.workspace import Workspace
from planner.shop.objective import MEASURES, Objective
from planner.shop.problems import Refusal

Rank = tuple[tuple[float, str], ...]
_MIX = "mix"


def words(text: str) -> str:
    """The translation of a text from MEASURES."""
    return QCoreApplication.translate("Measures", text)


class GoalPicker(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self.goal, self.tie_break = QComboBox(), QComboBox()
        self.tie_break.addItem(self.tr("Nothing else"), "")
        self._captions: list[QWidget] = []
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        for rank, (box, text, name) in enumerate(
            ((self.goal, self.tr("Goal"), self.tr("Goal")), (self.tie_break, self.tr("then"), self.tr("Tie-break")))
        ):
            for key, measure in MEASURES.items():
                box.addItem(words(measure.goal), key)
                box.setItemData(box.count() - 1, words(measure.help), Qt.ItemDataRole.ToolTipRole)
            box.insertSeparator(box.count())
            box.addItem(self.tr("Weighted mix…"), _MIX)
            box.setMaxVisibleItems(box.count())
            box.setMinimumWidth(90)
            box.setAccessibleName(name)
            box.activated.connect(lambda _, rank=rank, box=box: self._choose(rank, box.currentData()))
            self._captions.append(label(text, "muted"))
            layout.addWidget(self._captions[-1])
            layout.addWidget(box)
        workspace.data_changed.connect(self._follow)
        self._follow()

    def show_tie_break(self, shown: bool) -> None:
        self.tie_break.setVisible(shown)
        self._captions[1].setVisible(shown)

    def _ranks(self) -> list[Rank]:
        try:
            return list(Objective.parse(str(self._workspace.data.setting("Objective"))).ranks)
        except Refusal:
            return []

    def _follow(self) -> None:
        ranks = self._ranks()
        tips = (
            self.tr("What makes one plan better than another."),
            self.tr("Decides between plans that are equally good."),
        )
        for at, box in enumerate((self.goal, self.tie_break)):
            rank = ranks[at] if at < len(ranks) else ()
            box.setCurrentIndex(box.findData(_MIX if len(rank) > 1 else rank[0][1] if rank else ""))
            mix = " + ".join(f"{weight:g} × {words(MEASURES[name].title)}" for weight, name in rank)
            box.setToolTip(tooltip(mix if len(rank) > 1 else tips[at]))

    def _choose(self, at: int, key: str) -> None:
        ranks = self._ranks()
        rank: Rank | None = ((1.0, key),) if key else ()
        if key == _MIX:
            dialog = MixDialog(self, ranks[at] if at < len(ranks) else ())
            rank = dialog.rank() if dialog.exec() else None
            dialog.deleteLater()
        if rank is not None:
            # A goal that was the tie-break changes places with the old goal.
            later = [ranks[at] if other == rank else other for other in ranks[at + 1 :]]
            chosen = tuple(dict.fromkeys([*ranks[:at], rank, *later] if rank else ranks[:at]))
            if chosen and list(chosen) != ranks:
                data = self._workspace.data.with_setting("Objective", str(Objective(chosen)))
                self._workspace.edit(self.tr("Change the goal"), data)
        self._follow()


class MixDialog(QDialog):
    def __init__(self, parent: QWidget, rank: Rank) -> None:
        super().__init__(parent)
        self.setWindowTitle(self.tr("Weighted mix"))
        self._buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
        self._buttons.accepted.connect(self.accept)
        self._buttons.rejected.connect(self.reject)
        form = QFormLayout(self)
        advice = self.tr(
            "Each figure is multiplied by its weight, and the plan with the lowest sum wins. "
            "Times count in the shop's time unit."
        )
        form.addRow(label(advice, "muted", wrap=True))
        self.weights: dict[str, QDoubleSpinBox] = {}
        for name, measure in MEASURES.items():
            box = self.weights[name] = QDoubleSpinBox(decimals=3, maximum=1e9)
            box.setValue(sum(weight for weight, other in rank if other == name))
            box.setToolTip(words(measure.help))
            box.valueChanged.connect(self._check)
            form.addRow(words(measure.title), box)
        form.addRow(self._buttons)
        self._check()

    def rank(self) -> Rank:
        return tuple((box.value(), name) for name, box in self.weights.items() if box.value())

    def _check(self) -> None:
        self._buttons.button(QDialogButtonBox.StandardButton.Ok).setEnabled(bool(self.rank()))
