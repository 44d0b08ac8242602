"""The one place where a file's bytes become text. What the bytes show outranks what the file declares."""

import codecs
import io
import re
from collections.abc import Iterator
from typing import BinaryIO, cast

from chronotope.errors import InputError, LimitError
from chronotope.formats.limits import MAX_ITEM_BYTES, megabytes

BLOCK_BYTES = 2**18

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_DECLARATION = re.compile(rb"""\s*<\?xml[^>]*?encoding\s*=\s*["']([\w.:-]+)""")
_SEQUENCE = re.compile(rb"[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}")
_UNFINISHED = re.compile(rb"(?:[\xc2-\xdf]|[\xe0-\xef][\x80-\xbf]?|[\xf0-\xf4][\x80-\xbf]{0,2})\Z")
_ASCII = bytes(range(128))
# Files that declare these hold UTF-8 or Windows-1252, unless their first bytes say otherwise.
_SAYS_NOTHING = ("ascii", "iso8859-1", "cp1252")
_WINDOWS_1252 = "".join(bytes([code]).decode("cp1252", "ignore") or chr(code) for code in range(256))


def _as_windows_1252(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return windows_1252(error.object[error.start : error.end]), error.end


codecs.register_error("chronotope-1252", _as_windows_1252)


def windows_1252(data: bytes) -> str:
    return codecs.charmap_decode(data, "strict", _WINDOWS_1252)[0]


def mostly_utf8(data: bytes) -> bool:
    """Whether well-formed UTF-8 sequences are at least as common as the bytes that fit none."""
    rest, sequences = _SEQUENCE.subn(b"", data)
    return sequences >= len(rest.translate(None, _ASCII))


def utf8_or_windows(data: bytes) -> str:
    """UTF-8, Windows-1252, or UTF-8 with some Windows-1252 pasted in."""
    try:
        return data.decode()
    except UnicodeDecodeError:
        return data.decode("utf-8", "chronotope-1252") if mostly_utf8(data) else windows_1252(data)


def wide_encoding(head: bytes) -> str | None:
    """UTF-16 or UTF-32, told by a byte order mark or by where the zero bytes fall."""
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return encoding
    even, odd = head[0:512:2].count(0), head[1:512:2].count(0)
    if max(even, odd) * 5 > len(head[:512]) and min(even, odd) * 8 < max(even, odd):
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def declared_encoding(head: bytes) -> str:
    """The legacy encoding, other than Windows-1252, that an XML declaration names."""
    found = _DECLARATION.match(head)
    return _legacy_encoding(found[1].decode()) if found else ""


def head_text(head: bytes) -> str:
    """The start of a file as text, with no leading space: for telling its format. It never fails."""
    wide = wide_encoding(head)
    return (head.decode(wide, "replace") if wide else utf8_or_windows(head)).lstrip("\ufeff \t\r\n")


def text_blocks(stream: BinaryIO, declared: str = "") -> Iterator[str]:
    """A stream's text, a block at a time, with no byte order mark. `declared` is a charset given from outside."""
    first = True
    for text in _decoded_blocks(stream, declared):
        if text := text.lstrip("\ufeff") if first else text:
            first = False
            yield text


def text_lines(stream: BinaryIO) -> Iterator[str]:
    """A stream's lines with their ends, which may be LF, CRLF or CR. It suits `csv.reader`."""
    unended: list[str] = []
    for block in text_blocks(stream):
        unended.append(block)
        # A long line is joined once, when its end comes, and not again for each of its blocks.
        if "\n" in block or "\r" in block:
            lines = io.StringIO("".join(unended), newline="").readlines()
            unended = [] if lines[-1].endswith("\n") else [lines.pop()]
            yield from lines
        if sum(map(len, unended)) > MAX_ITEM_BYTES:
            raise LimitError(f"a line is longer than the limit of {megabytes(MAX_ITEM_BYTES)}")
    yield from io.StringIO("".join(unended), newline="")


def read_bytes(stream: BinaryIO, limit: int = MAX_ITEM_BYTES) -> bytes:
    """A whole stream, for a format that cannot be read a piece at a time."""
    data = stream.read(limit + 1)
    if len(data) > limit:
        raise LimitError(
            f"a file of this format is read whole, and this is larger than the limit of {megabytes(limit)}"
        )
    return data


def read_text(stream: BinaryIO) -> str:
    return decode(read_bytes(stream))


def decode(data: bytes, declared: str = "") -> str:
    return "".join(text_blocks(io.BytesIO(data), declared))


def rejoined(start: bytes, stream: BinaryIO) -> BinaryIO:
    """A stream with the bytes that were taken from its start. The first read must have room for them."""
    return cast(BinaryIO, _Rejoined(start, stream))


class _Rejoined:
    def __init__(self, start: bytes, stream: BinaryIO) -> None:
        self._start, self._stream = start, stream

    def read(self, size: int = MAX_ITEM_BYTES) -> bytes:
        start, self._start = self._start, b""
        return start + self._stream.read(size - len(start)) if size > len(start) else start


def _decoded_blocks(stream: BinaryIO, declared: str) -> Iterator[str]:
    data = stream.read(BLOCK_BYTES)
    encoding = wide_encoding(data)
    if found := _DECLARATION.match(data):
        declared = found[1].decode()
    legacy = "" if data.startswith(codecs.BOM_UTF8) else _legacy_encoding(declared)
    while data and not encoding:
        following = stream.read(BLOCK_BYTES)
        if legacy and not mostly_utf8(data):
            encoding, data = legacy, data + following
            break
        if following and (unfinished := _UNFINISHED.search(data[-3:])):
            data, following = data[: -len(unfinished[0])], unfinished[0] + following
        yield utf8_or_windows(data)
        data = following
    if encoding:
        decoder = codecs.getincrementaldecoder(encoding)()
        try:
            while data:
                yield decoder.decode(data)
                data = stream.read(BLOCK_BYTES)
            yield decoder.decode(b"", True)
        except UnicodeError as error:
            cause = getattr(error, "reason", error)
            raise InputError(f"the text is not valid {encoding.upper()} ({cause}); save it as UTF-8") from None


def _legacy_encoding(declared: str) -> str:
    """The declared encoding, if it is one to fall back on when the bytes are not UTF-8."""
    try:
        name = codecs.lookup(declared).name
        keeps_ascii = b"<?xml".decode(name) == "<?xml"
    except (LookupError, ValueError):
        return ""
    return name if keeps_ascii and name not in _SAYS_NOTHING and not name.startswith("utf") else ""
