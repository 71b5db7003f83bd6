"""Make the pictures of the user guide by playing a planner's week in the real window.

It needs Pillow. From the project's folder: `python -m docs.screenshots`.
Without a display, put `xvfb-run -s "-screen 0 1366x768x24"` first.
"""

import argparse
import os
import tempfile
from pathlib import Path

from PIL import Image, ImageQt
from PySide6.QtCore import QLocale, QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QDialog, QMenu

from planner.gui import theme
from planner.gui.window import Window
from planner.paths import shipped

LEFT = Qt.MouseButton.LeftButton
EXPORT = """Open production orders
Auftrag;Artikel;Menge;Zeit;Maschine;Liefertermin
0040210;Clip 65;1.200;3,5;Presse 1;02/04/2027
0040211;Tray 13;200;12;Presse 2;05/04/2027
0040212;Cap 8;5.000;7,25;Presse 1;06/04/2027
0040213;Lid 40;750;4;Presse 2;09/04/2027
"""


def with_palette(picture: Image.Image) -> Image.Image:
    """A third of the size. The commonest colours stay exact, or the window's greys would run together."""
    counted = sorted(picture.getcolors(picture.width * picture.height), reverse=True)
    common = [part for _, colour in counted[:96] for part in colour]
    palette = Image.new("P", (1, 1))
    palette.putpalette(common + picture.quantize(160, Image.Quantize.FASTOCTREE).getpalette()[: 3 * 160])
    return picture.quantize(palette=palette, dither=Image.Dither.NONE)


class Tour:
    def __init__(self, folder: Path, scratch: Path, seconds: int) -> None:
        self.folder, self.scratch, self.window = folder, scratch, Window()
        self.window.showNormal()
        self.window.setGeometry(0, 0, 1366, 740)
        self.workspace, self.bench = self.window.workspace, self.window.bench
        self.bench.bar.seconds.setValue(seconds)
        self.seconds = seconds

    def settle(self) -> None:
        QTest.qWait(400)
        while self.workspace.busy:
            QTest.qWait(100)
        QTest.qWait(100)

    def shoot(self, name: str, widget=None) -> None:
        self.settle()
        picture = ImageQt.fromqpixmap((widget or self.window).grab()).convert("RGB")
        with_palette(picture).save(self.folder / f"{name}.png", optimize=True)

    def command(self, words: str):
        """Choose a menu entry. Returns the dialog that it opens, if any."""
        actions = (action for menu in self.window.menuBar().findChildren(QMenu) for action in menu.actions())
        matches = (action for action in actions if action.text().replace("&", "").startswith(words))
        min(matches, key=lambda action: len(action.text())).trigger()
        return self.dialog()

    def dialog(self):
        self.settle()
        return next((dialog for dialog in self.window.findChildren(QDialog) if dialog.isVisible()), None)

    def importing(self) -> None:
        (self.scratch / "orders.csv").write_text(EXPORT, encoding="utf-8")
        self.window.document.open(self.scratch / "orders.csv", review=True)
        self.shoot("import", dialog := self.dialog())
        dialog.reject()

    def optimising(self) -> None:
        self.window.document.open(shipped("resources") / "examples" / "machine-shop.xlsx", name="Machine shop")
        self.settle()
        self.bench.show_page("Shifts")
        self.shoot("shifts")
        self.command("Optimise")
        self.bench.plan_page.set_open(False)
        self.shoot("chart")

    def why_late(self) -> None:
        plan = self.workspace.plan
        self.workspace.select((plan.shop.jobs[plan.lateness.index(max(plan.lateness))].name,))
        self.command("Why is this job late")
        self.bench.plan_page.setSizes([430, 230])
        self.shoot("why-late")
        self.workspace.select(())
        self.bench.plan_page.set_open(False)
        self.bench.show_page("Load")
        self.shoot("load")

    def dragging(self) -> None:
        self.bench.show_page("Chart")
        self.settle()
        plan, canvas = self.workspace.plan, self.bench.plan_page.chart.view.canvas
        step = max(plan.sequences[1][:8], key=lambda step: canvas.frame.box(step).width())
        grip = canvas.frame.box(step).center().toPoint()
        QTest.mousePress(canvas.viewport(), LEFT, pos=grip)
        QTest.mouseMove(canvas.viewport(), grip + QPoint(140, round(canvas.frame.box(step).height() * 1.3)))
        self.shoot("drag")
        QTest.keyClick(canvas, Qt.Key.Key_Escape)
        QTest.mouseRelease(canvas.viewport(), LEFT, pos=grip)

    def promising(self) -> None:
        self.command("Adopt")
        dialog = self.command("Promise")
        dialog.item.setCurrentText(self.workspace.shop.jobs[0].item)
        self.shoot("promise", dialog)
        dialog.reject()

    def replanning(self) -> None:
        self.command("Everything went as planned").ok.click()
        self.settle()
        shop = self.workspace.shop
        step = next(step for step, begun in shop.progress.items() if begun.finished is None)
        self.workspace.select((shop.jobs[shop.steps[step].job].name,), list(shop.step_index)[step])
        self.shoot("progress", dialog := self.command("Record progress"))
        dialog.reject()
        self.workspace.select(())
        dialog = self.command("Record a breakdown")
        dialog.who.setCurrentText("Lathe 1")
        dialog.end.set_moment(dialog.start.moment() + 32 * 3600)
        dialog.ok.click()
        self.settle()
        self.command("Optimise")
        self.command("What changed")
        self.shoot("changes")

    def what_if(self) -> None:
        pane = self.bench.show_page("Scenarios")
        for button in (pane.overtime_button, pane.skill_button):
            button.click()
            self.dialog().ok.click()
        self.settle()
        pane.seconds.setValue(self.seconds)
        pane.optimise_button.click()
        self.shoot("what-if")
        pane.measures.choose_row(0)
        pane.edit_button.click()

    def comparing(self) -> None:
        self.bench.compare.methods.seconds.setValue(self.seconds)
        self.command("Compare all methods")
        self.shoot("compare")

    def printing(self) -> None:
        self.shoot("print", dialog := self.command("Print"))
        dialog.reject()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--folder", type=Path, default=Path(__file__).parent / "images")
    parser.add_argument("--theme", choices=("light", "dark"), default="light")
    parser.add_argument("--seconds", type=int, default=10, help="for each run of the optimiser")
    options = parser.parse_args()
    options.folder.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as scratch:
        os.environ["PLANNER_DATA"] = scratch  # the pictures show the defaults, and the user's preferences stay
        app = QApplication([])
        QLocale.setDefault(QLocale("en_GB"))
        theme.apply(options.theme)
        tour = Tour(options.folder, Path(scratch), options.seconds)
        tour.importing()
        tour.optimising()
        tour.why_late()
        tour.dragging()
        tour.comparing()
        tour.promising()
        tour.replanning()
        tour.what_if()
        tour.printing()
        tour.workspace.undo_stack.setClean()
        tour.window.close()
        tour.workspace.close()
        app.quit()


if __name__ == "__main__":
    main()
