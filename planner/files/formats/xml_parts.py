"""Streaming through the XML inside a workbook, in bounded memory."""

from collections.abc import Callable
from typing import IO
from xml.parsers import expat

Start = Callable[[str, dict[str, str]], None]
_CHUNK = 1 << 20


def stream(
    file: IO[bytes], start: Start, end: Callable[[str], None] | None = None, text: Callable[[str], None] | None = None
) -> None:
    """Tags arrive as written, with any prefix."""
    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler, parser.CharacterDataHandler = start, end, text
    parser.StartDoctypeDeclHandler = _refuse_doctype
    depth = untagged = 0
    while chunk := file.read(_CHUNK):
        # The parser keeps each open element and each unfinished tag in memory. Rough counts bound both.
        depth += chunk.count(b"<") - 2 * chunk.count(b"</") - chunk.count(b"/>")
        untagged = 0 if b"<" in chunk else untagged + 1
        if depth > 10_000 or untagged > 8:
            raise ValueError("no workbook has such deep or long elements")
        parser.Parse(chunk, False)
    parser.Parse(b"", True)


def count_elements(file: IO[bytes]) -> int:
    """Roughly, and many times faster than reading them."""
    return sum(chunk.count(b"<") - chunk.count(b"</") for chunk in iter(lambda: file.read(_CHUNK), b""))


def local(name: str) -> str:
    return name.rpartition(":")[2]


def _refuse_doctype(*_: object) -> None:
    raise ValueError("no workbook declares a document type")  # its entities could blow up in memory
