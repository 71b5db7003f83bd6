"""Choosing pages, looking at them, and sending them to a printer or a PDF."""

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QPageLayout, QPageSize
from PySide6.QtPrintSupport import QPageSetupDialog, QPrintDialog, QPrinter
from PySide6.QtWidgets import QComboBox, QDialog, QDialogButtonBox, QHBoxLayout, QPushButton, QVBoxLayout, QWidget

from planner.gui import preferences
from planner.gui.output.options import Options
from planner.gui.output.preview import Preview
from planner.gui.output.saving import OnProgress, choose_file, in_background
from planner.gui.tasks import Task
from planner.gui.widgets import button, scrolling
from planner.gui.workspace import Workspace
from planner.output import write_bytes
from planner.report import devices
from planner.report.document import Document, lay_out
from planner.shop.problems import Refusal

_PAUSE = 150  # milliseconds of quiet before the pages are laid out again


class PrintDialog(QDialog):
    def __init__(self, workspace: Workspace, parent: QWidget, to_pdf: bool = False) -> None:
        super().__init__(parent)
        assert workspace.shown is not None
        self._workspace, self._project = workspace, workspace.project
        self._task: Task | None = None
        paper = preferences.text("output/paper")
        portrait = bool(preferences.number("output/portrait", 0))
        self._page = devices.page_layout(paper if paper in devices.PAPERS else None, portrait)
        self.setWindowTitle(self.tr("Save as PDF") if to_pdf else self.tr("Print"))
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)

        self.options = Options(workspace.shown.schedule, workspace.selected_jobs, self)
        options = scrolling(self.options)
        options.setParent(self)  # now, so that Tab reaches it first
        options.setMinimumWidth(self.options.minimumSizeHint().width() + 14)  # with room for a scroll bar
        self.paper, self.orientation = QComboBox(self), QComboBox(self)
        for name in devices.PAPERS:
            self.paper.addItem(name.capitalize(), name)
        self.paper.setPlaceholderText(self.tr("Other"))
        self.paper.setAccessibleName(self.tr("Paper"))
        self.orientation.addItems([self.tr("Landscape"), self.tr("Portrait")])
        self.orientation.setAccessibleName(self.tr("Orientation"))
        set_up = button(self.tr("Page set-&up…"), self._set_up_page)
        page_row = QHBoxLayout()
        for part in (self.paper, self.orientation, set_up):
            page_row.addWidget(part)
        self.preview = Preview(self)

        self.pdf_button = button(self.tr("Save as PD&F…"), self._save_pdf, "primary" if to_pdf else "")
        self.print_button = button(self.tr("&Print…"), self._print, "" if to_pdf else "primary")
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        buttons.rejected.connect(self.reject)
        for action in (self.pdf_button, self.print_button):
            buttons.addButton(action, QDialogButtonBox.ButtonRole.ActionRole)

        side, columns, layout = QVBoxLayout(), QHBoxLayout(), QVBoxLayout(self)
        side.addWidget(options, 1)
        side.addLayout(page_row)
        columns.setSpacing(12)
        columns.addLayout(side)
        columns.addWidget(self.preview, 1)
        layout.addLayout(columns, 1)
        layout.addWidget(buttons)
        for push in self.findChildren(QPushButton):
            push.setAutoDefault(False)
        (self.pdf_button if to_pdf else self.print_button).setDefault(True)
        room = self.screen().availableGeometry()
        self.resize(min(1240, room.width() - 60), min(820, room.height() - 80))

        self._timer = QTimer(self, singleShot=True, interval=_PAUSE)
        self._timer.timeout.connect(self._lay_out)
        self.options.changed.connect(self._outdate)
        self.paper.activated.connect(self._choose_paper)
        self.orientation.activated.connect(self._choose_paper)
        self._use_page(self._page)

    def done(self, result: int) -> None:
        self._timer.stop()
        if self._task:
            self._task.abandon()
        super().done(result)

    def _choose_paper(self) -> None:
        page = QPageLayout(self._page)
        if self.paper.currentIndex() >= 0:
            page.setPageSize(QPageSize(devices.PAPERS[self.paper.currentData()]))
        portrait = self.orientation.currentIndex() == 1
        page.setOrientation(QPageLayout.Orientation.Portrait if portrait else QPageLayout.Orientation.Landscape)
        self._use_page(page)

    def _set_up_page(self) -> None:
        printer = self._printer()
        if QPageSetupDialog(printer, self).exec():
            self._use_page(printer.pageLayout())

    def _use_page(self, page: QPageLayout) -> None:
        self._page = page
        paper = next((name for name, size in devices.PAPERS.items() if size == page.pageSize().id()), "")
        portrait = page.orientation() == QPageLayout.Orientation.Portrait
        self.paper.setCurrentIndex(self.paper.findData(paper))
        self.orientation.setCurrentIndex(portrait)
        preferences.store("output/paper", paper)
        preferences.store("output/portrait", int(portrait))
        self._outdate()

    def _outdate(self) -> None:
        """Nothing can be printed until the preview has caught up with the choice."""
        self._allow(False)
        if self._task:
            self._task.abandon()
        self._timer.start()

    def _lay_out(self) -> None:
        project, choice, page = self._project, self.options.choice(), self._page
        if not choice.reports:
            self.preview.say(self.tr("Nothing to print"), self.tr("Tick what you want under “What to print”."))
            return
        if choice.only == frozenset():
            self.preview.say(self.tr("Nothing to print"), self.tr("Tick at least one row."))
            return

        def show(document: Document) -> None:
            self.preview.show_document(document, page)
            self._allow(True)

        def refused(refusal: Refusal) -> None:
            self.preview.say(self.tr("Nothing to print"), str(refusal))

        paper = devices.printable(page)
        self._task = self._workspace.start(lambda task: lay_out(project, choice, paper, task.stopping), show, refused)

    def _allow(self, allowed: bool) -> None:
        self.pdf_button.setEnabled(allowed)
        self.print_button.setEnabled(allowed)

    def _printer(self) -> QPrinter:
        printer = QPrinter(QPrinter.PrinterMode.HighResolution)
        printer.setDocName(self._project.name)
        printer.setPageLayout(self._page)
        return printer

    def _save_pdf(self) -> None:
        document, page = self.preview.document, self._page
        path = choose_file(self, self.tr("Save as PDF"), self._project.name, ".pdf", self.tr("PDF file"))
        if document is None or path is None:
            return

        def write(on_progress: OnProgress) -> None:
            write_bytes(path, devices.pdf(document, page, on_progress))

        saved = self.tr("Saved {0}").format(path)
        in_background(
            self._workspace,
            self,
            self.tr("Saving…"),
            write,
            lambda: self._finish(saved),
            self.tr("The PDF was not saved"),
        )

    def _print(self) -> None:
        printer = self._printer()
        dialog = QPrintDialog(printer, self)
        dialog.setMinMax(1, self.preview.number.maximum())
        dialog.setOption(QPrintDialog.PrintDialogOption.PrintCurrentPage)
        if not dialog.exec():
            return
        project, choice, current = self._project, self.options.choice(), self.preview.number.value()

        def send(on_progress: OnProgress) -> None:
            def on_page(done: int, count: int) -> None:
                try:
                    on_progress(done, count)
                except Exception:  # cancelled: the pages so far must not be printed either
                    printer.abort()
                    raise

            # Laid out afresh: the printer's own dialog may have changed the paper.
            document = lay_out(project, choice, devices.printable(printer.pageLayout()))
            devices.print_pages(document, printer, _chosen_pages(printer, len(document.pages), current), on_page)

        sent = self.tr("Sent to the printer")
        in_background(
            self._workspace, self, self.tr("Printing…"), send, lambda: self._finish(sent), self.tr("Printing failed")
        )

    def _finish(self, message: str) -> None:
        self._workspace.said.emit(message)
        self.accept()


def _chosen_pages(printer: QPrinter, count: int, current: int) -> list[int]:
    pages, ranges = list(range(count)), printer.pageRanges()
    if printer.printRange() == QPrinter.PrintRange.CurrentPage:
        pages = [min(current, count) - 1]
    elif printer.printRange() == QPrinter.PrintRange.PageRange and not ranges.isEmpty():
        pages = [page for page in pages if ranges.contains(page + 1)]
    if printer.pageOrder() == QPrinter.PageOrder.LastPageFirst:
        pages.reverse()
    return pages if printer.supportsMultipleCopies() else pages * printer.copyCount()
