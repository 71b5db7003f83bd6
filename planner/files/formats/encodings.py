"""From bytes to text, in whatever encoding a file was saved."""

import codecs
import re

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_WESTERN = ("cp1252", "cp850", "mac_roman")
_USUAL = "äöüßáéíóúñçãõâêôàèîûëïœ"
_RARE = "èîûëïœ"
_SIGNS = "°º€£µ×–—’“”½²³§´Øø\u00a0"
_SAMPLE = 200_000
_STRAY = re.compile("[\udc80-\udcff]")


def decode(content: bytes) -> tuple[str, str | None]:
    """The text, and the encoding where it had to be guessed."""
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return content.decode(encoding).lstrip("\ufeff"), None
    is_marked, content = content.startswith(codecs.BOM_UTF8), content.removeprefix(codecs.BOM_UTF8)
    head = content[:2000]
    for encoding, high_bytes in (("utf-16-le", head[1::2]), ("utf-16-be", head[::2])):
        if high_bytes.count(0) > len(head) / 4:
            return content.decode(encoding), None
    try:
        return content.decode("utf-8").lstrip("\ufeff"), None
    except UnicodeDecodeError:
        # UTF-8 with a few bytes pasted in from elsewhere?
        text = content.decode("utf-8", "surrogateescape")
        if is_marked or len(content) - len(text) >= len(_STRAY.findall(text, 0, _SAMPLE * 10)) > 0:
            return _STRAY.sub(lambda found: bytes([ord(found[0]) & 255]).decode("cp1252", "replace"), text), "UTF-8"
        # Only the words with a foreign letter say anything, wherever they stand.
        words = b" ".join(word for word in _words(content) if not word.isascii())
    # Statistical detection often errs on a few Western names, so those code pages are tried first.
    encoding = max(_WESTERN, key=lambda name: _fit(words.decode(name, "replace")))
    if _fit(words.decode(encoding, "replace")) < 0.8:
        from charset_normalizer import from_bytes

        best = from_bytes(content[:_SAMPLE]).best() if sum(byte > 127 for byte in words) > 20 else None
        encoding = best.encoding if best else encoding
    return content.decode(encoding, "replace"), encoding


def _words(content: bytes) -> list[bytes]:
    content = re.sub(rb"(?<=\d)\xa0(?=\d)", b" ", content)  # between thousands, and no DOS "á"
    first = re.search(rb"[\x80-\xff]", content)
    start = max(0, first.start() - 20) if first else 0
    return re.findall(rb"[A-Za-z\x80-\xff]+", content[start : start + _SAMPLE])


def _fit(text: str) -> float:
    """The share of foreign characters that look as they would in a Western language."""
    foreign = [(text[max(0, i - 2) : i], c, text[i + 1 : i + 2]) for i, c in enumerate(text) if not c.isascii()]
    good = 0.0
    for before, char, after in foreign:
        if len(before) == 2 and not any(c.isascii() for c in before):
            continue
        if char in _USUAL or (char.lower() in _USUAL and not before[-1:].islower()):
            good += 0.95 if char.lower() in _RARE else 1
        elif char in _SIGNS and not (before[-1:].isalpha() and after.isalpha()):
            good += 0.9
    return good / max(1, len(foreign))
