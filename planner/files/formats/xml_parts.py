"""Streaming through the XML inside a workbook, in bounded memory."""

from collections.abc import Callable
from typing import IO
from xml.parsers import expat

Start = Callable[[str, dict[str, str]], None]
_CHUNK = 1 << 20
_DEEPEST = 10_000
_LONGEST_TAG = 8 * _CHUNK


def stream(
    file: IO[bytes], start: Start, end: Callable[[str], None] | None = None, text: Callable[[str], None] | None = None
) -> None:
    """Tags arrive as written, with any prefix."""
    depth = fed = 0

    def enter(tag: str, attributes: dict[str, str]) -> None:
        nonlocal depth
        depth += 1
        start(tag, attributes)

    def leave(tag: str) -> None:
        nonlocal depth
        depth -= 1
        if end:
            end(tag)

    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler, parser.CharacterDataHandler = enter, leave, text
    parser.StartDoctypeDeclHandler = _refuse_doctype
    while chunk := file.read(_CHUNK):
        parser.Parse(chunk, False)
        fed += len(chunk)
        # The parser keeps each open element and an unfinished tag in memory. Text it hands on.
        if depth > _DEEPEST or fed - parser.CurrentByteIndex > _LONGEST_TAG:
            raise ValueError("no workbook has such deep elements or long tags")
    parser.Parse(b"", True)


def count_elements(file: IO[bytes]) -> int:
    """Roughly, and many times faster than reading them."""
    return sum(chunk.count(b"<") - chunk.count(b"</") for chunk in iter(lambda: file.read(_CHUNK), b""))


def local(name: str) -> str:
    return name.rpartition(":")[2]


def _refuse_doctype(*_: object) -> None:
    raise ValueError("no workbook declares a document type")  # its entities could blow up in memory
