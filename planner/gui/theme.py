"""Light and dark. Panes take their colours from the palette, or by name from `colour`.

A widget that paints itself hears of a change of theme as `QEvent.Type.PaletteChange`.
"""

from string import Template

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QGuiApplication, QIcon, QPalette
from PySide6.QtWidgets import QApplication

from planner.paths import shipped

# name: (light, dark)
_COLOURS = {
    "window": ("#f4f5f7", "#1b1e23"),
    "base": ("#ffffff", "#23272e"),
    "stripe": ("#f8f9fb", "#272c34"),
    "button": ("#ffffff", "#2f353e"),
    "hover": ("#e9ecf1", "#353c47"),
    "line": ("#dde1e7", "#373d47"),
    "edge": ("#c3c9d2", "#4b535f"),
    "text": ("#1d2530", "#e5e8ed"),
    "muted": ("#5d6776", "#a2abb8"),
    "disabled": ("#9aa2ae", "#6a7380"),
    "accent": ("#1f62c9", "#7ab0ff"),
    "accent_hover": ("#1a54ad", "#98c2ff"),
    "accent_wash": ("#dce9fc", "#2b4264"),
    "on_accent": ("#ffffff", "#10151c"),
    "danger": ("#b92b21", "#ff8f85"),
    "danger_wash": ("#fde7e5", "#4d2a29"),
    "warning": ("#8a5a00", "#f0c060"),
    "warning_wash": ("#fff3d6", "#433820"),
    "good_wash": ("#dff3e6", "#234232"),
    "heat": ("#f2994a", "#b8651b"),
    "good": ("#1a7340", "#6fd39a"),
}

_Role = QPalette.ColorRole
_ROLES = {
    _Role.Window: "window",
    _Role.WindowText: "text",
    _Role.Base: "base",
    _Role.AlternateBase: "stripe",
    _Role.Text: "text",
    _Role.PlaceholderText: "muted",
    _Role.Button: "button",
    _Role.ButtonText: "text",
    _Role.ToolTipBase: "base",
    _Role.ToolTipText: "text",
    _Role.Highlight: "accent",
    _Role.HighlightedText: "on_accent",
    _Role.Accent: "accent",
    _Role.Link: "accent",
    _Role.LinkVisited: "accent",
    _Role.Midlight: "line",
    _Role.Mid: "edge",
}


def is_dark() -> bool:
    return QGuiApplication.palette().color(_Role.Window).lightness() < 128


def colour(name: str) -> QColor:
    """Such as "muted", "line", "danger", "warning" or "good"; a name ending in "_wash" is a background."""
    return QColor(_COLOURS[name][is_dark()])


def app_icon() -> QIcon:
    return QIcon(str(shipped("resources") / "icon.svg"))


def apply(choice: str = "system") -> None:
    """`choice` is "system", "light" or "dark"."""
    app = QApplication.instance()
    assert isinstance(app, QApplication)
    dark = choice == "dark" or (choice == "system" and app.styleHints().colorScheme() == Qt.ColorScheme.Dark)
    colours = {name: pair[dark] for name, pair in _COLOURS.items()}
    if not app.styleSheet():
        app.setStyle("Fusion")
    palette = QPalette(QColor(colours["button"]), QColor(colours["window"]))
    for role, name in _ROLES.items():
        palette.setColor(role, QColor(colours[name]))
    for role in (_Role.WindowText, _Role.Text, _Role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, role, QColor(colours["disabled"]))
    resources, points = shipped("resources"), app.font().pointSizeF()
    sheet = Template((resources / "window.qss").read_text(encoding="utf-8")).substitute(
        colours,
        theme="dark" if dark else "light",
        icons=(resources / "icons").as_posix(),
        large=f"{points * 1.2:.1f}pt",
        huge=f"{points * 2.2:.1f}pt",
    )
    if sheet != app.styleSheet():
        app.setPalette(palette)
        app.setStyleSheet(sheet)
