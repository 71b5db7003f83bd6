"""Telling our own exports, which may be replaced, from the user's workbooks."""

import os
from contextlib import suppress
from pathlib import Path
from zipfile import BadZipFile, ZipFile, is_zipfile

from planner.files.formats.detect import OLD_OFFICE

AUTHOR = "Shop Planner"


def is_someones_workbook(path: Path) -> bool:
    """Whether a workbook is there that holds more than an export: another program saved it last."""
    if not os.path.isfile(path):
        return False
    if not is_zipfile(path):
        with suppress(OSError), open(path, "rb") as protected:  # a password puts a workbook into the old container
            return protected.read(len(OLD_OFFICE)) == OLD_OFFICE
        return False
    with suppress(OSError, BadZipFile, KeyError), ZipFile(path) as archive, archive.open("docProps/core.xml") as file:
        return f"lastModifiedBy>{AUTHOR}<".encode() not in file.read(10_000)
    return True
