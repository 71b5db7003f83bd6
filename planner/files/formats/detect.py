"""Telling what a file is by its content, for its name often lies."""

import email
import io
import re
import struct
import zlib
from collections.abc import Callable
from pathlib import Path
from xml.parsers.expat import ExpatError
from zipfile import BadZipFile, ZipFile

from planner.files import limits
from planner.files.formats.delimited import read_delimited
from planner.files.formats.encodings import decode
from planner.files.formats.markup import read_html, read_xml_spreadsheet
from planner.files.formats.ods import read_ods
from planner.files.formats.xlsx import read_xlsx
from planner.files.formats.xml_parts import count_elements
from planner.files.grid import Grid
from planner.shop.problems import Refusal

_DAMAGE = (BadZipFile, ExpatError, zlib.error, struct.error, EOFError, OSError, RuntimeError, StopIteration)
_BAD_CONTENT = (ValueError, LookupError, ArithmeticError)
OLD_OFFICE = b"\xd0\xcf\x11\xe0"


def read_bytes(path: Path, limit: int) -> bytes:
    try:
        if path.exists() and not path.is_file():
            raise Refusal(f"“{path}” is a folder or a device, not a file.")
        if path.stat().st_size > limit:
            raise limits.too_large(f"“{path.name}” is larger than {limit // limits.MB} MB")
        content = path.read_bytes()
    except FileNotFoundError:
        raise Refusal(f"“{path}” was not found. It may have been moved, renamed or deleted.") from None
    except OSError as error:
        raise Refusal(f"“{path.name}” cannot be read: {error.strerror}. Close it in other programs.") from error
    if not content or content.isspace():
        raise Refusal(f"“{path.name}” is empty.")
    return content


def read_grids(content: bytes, name: str, is_heading: Callable[[str], bool]) -> list[Grid]:
    """The sheets that hold anything, without those that an export marked as results."""
    try:
        return [grid for grid in _read(content, name, is_heading) if grid.rows]
    except (*_DAMAGE, *_BAD_CONTENT) as error:
        raise Refusal(f"“{name}” is damaged. Open it in your spreadsheet program, and save it again.") from error


def _read(content: bytes, name: str, is_heading: Callable[[str], bool]) -> list[Grid]:
    if content.startswith(b"PK") and content[2:3] < b" ":
        return _read_archive(ZipFile(io.BytesIO(content)), name)
    if content.startswith(OLD_OFFICE):
        if "EncryptedPackage".encode("utf-16-le") in content:
            raise Refusal(f"“{name}” is protected by a password. Save a copy without one, and open that.")
        if "WordDocument".encode("utf-16-le") in content:
            raise _wrong_kind(name)
        from planner.files.formats.xls import read_xls

        return read_xls(content)
    if content.startswith((b"%PDF", b"{\\rtf", b"\x89PNG", b"\xff\xd8\xff", b"\x1f\x8b")):
        raise _wrong_kind(name)
    if content[:12].upper() == b"MIME-VERSION":  # a web page in a single file
        parts = (part for part in email.message_from_bytes(content).walk() if part.get_content_type() == "text/html")
        content = b"".join(page for part in parts if isinstance(page := part.get_payload(decode=True), bytes))
    text, guessed = decode(content)
    head = text[:4000].lstrip().lower()
    if len(re.findall(r"[\0-\x08\x0e-\x19]", head)) > len(head) / 100:
        raise _wrong_kind(name)
    if head.startswith("<") and "urn:schemas-microsoft-com:office:spreadsheet" in head and "<workbook" in head:
        return read_xml_spreadsheet(content.lstrip())
    if head.startswith("<") and re.search(r"<(html|table|!doctype html)", head):
        grids = read_html(text, name)
    elif head.startswith("<?xml") or re.match(r'(\[\s*)?\{\s*"', head):  # other XML, or JSON
        raise _wrong_kind(name)
    else:
        grids = [read_delimited(text, name, is_heading)]
    if guessed and guessed != "cp1252":
        grids[0].notes.append(f"The text was read as {guessed}. If names look wrong, save the file as “CSV UTF-8”.")
    return grids


def _read_archive(archive: ZipFile, name: str) -> list[Grid]:
    # A part never unpacks to more than its declared size.
    xml = [part for part in archive.infolist() if part.filename.endswith((".xml", ".rels"))]
    unpacked = sum(part.file_size for part in xml)
    if max(unpacked, *(part.file_size for part in archive.infolist()), 0) > limits.MAX_UNPACKED_BYTES:
        raise limits.too_large(f"“{name}” unpacks to more than {limits.MAX_UNPACKED_BYTES // limits.MB} MB")
    if unpacked > 4 * limits.MAX_ELEMENTS and sum(map(count_elements, map(archive.open, xml))) > limits.MAX_ELEMENTS:
        raise limits.too_large(f"“{name}” has millions of cells or rows, perhaps formatted but empty ones")
    parts = set(archive.namelist())
    if "content.xml" in parts and b"spreadsheet" in archive.read("mimetype"):
        return read_ods(archive)
    if "xl/workbook.bin" in parts:
        raise Refusal(f"“{name}” is a binary workbook. Save it from Excel as .xlsx, and open that.")
    if not any(part.lower().startswith("xl/") for part in parts):
        raise _wrong_kind(name)
    return read_xlsx(archive)


def _wrong_kind(name: str) -> Refusal:
    return Refusal(f"“{name}” is not a workbook (.xlsx, .xlsm, .xls, .ods), a CSV or text file, or a saved plan.")
