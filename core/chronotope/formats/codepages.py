"""Text in a legacy code page that nothing declares: telling it from Windows-1252, and reading it as the user says."""

import codecs
import re
from collections.abc import Iterator
from typing import BinaryIO

from chronotope.errors import InputError, ParameterError
from chronotope.formats.decoding import BLOCK_BYTES, declared_encoding, mostly_utf8, wide_encoding

_HIGH = re.compile(rb"[\x80-\xff]")
# Western text has accents among plain letters. Other scripts fill whole words with high bytes, and the
# code pages of DOS, the Macintosh and Japan keep letters where Windows-1252 has gaps and rare signs.
_NOT_WESTERN = re.compile(
    rb"([\xb0-\xff])(?!\1\1)[\xa1-\xff]{2,}|[\x81-\x83\x87-\x89\x8d\x8f\x90\x9d][\x80-\xff]?"
    rb"|[\x86\x8b\x8c\x8e\x98\x9b\x9f][\x80-\xff]|(?<=[a-z])[\x8a\x8c\x8e\x9f]|(?<=[a-z])[\x84\x94](?=[a-z])"
)
_SAMPLE_LINES = 200


def encoding_name(given: str) -> str:
    try:
        b"a".decode(given, "ignore")
    except (LookupError, ValueError):
        raise ParameterError("encoding", f"{given!r} is no encoding; try windows-1251, gbk or shift_jis") from None
    return codecs.lookup(given).name


def foreign_code_page(head: bytes) -> str:
    """What to tell the user if a file's start is neither Unicode, nor declared, nor like Windows-1252; else empty."""
    if head.isascii() or _is_unicode(head) or declared_encoding(head):
        return ""
    odd = sum(len(found[0]) for found in _NOT_WESTERN.finditer(head))
    if odd * 2 <= len(_HIGH.findall(head)):
        return ""
    from charset_normalizer import from_bytes

    lines = [line for line in re.split(rb"[\r\n\x1e]", head) if not line.isascii()]
    guess = from_bytes(b"\n".join(lines[:_SAMPLE_LINES])).best()
    likely = f" (perhaps {guess.encoding})" if guess else ""
    return f"the text is in an encoding other than UTF-8 or Windows-1252{likely}; name it with --encoding"


def _is_unicode(data: bytes) -> bool:
    return data.startswith(codecs.BOM_UTF8) or wide_encoding(data) is not None or mostly_utf8(data)


class Recoded:
    """A stream in the given encoding, as UTF-8. One that is in Unicode already passes unchanged."""

    def __init__(self, stream: BinaryIO, encoding: str) -> None:
        self._blocks = _as_utf8(stream, encoding)
        self._ahead = b""

    def read(self, size: int = -1) -> bytes:
        block = self._ahead or next(filter(None, self._blocks), b"")
        size = len(block) if size < 0 else size
        self._ahead = block[size:]
        return block[:size]


def _as_utf8(stream: BinaryIO, encoding: str) -> Iterator[bytes]:
    blocks = iter(lambda: stream.read(BLOCK_BYTES), b"")
    block = next(blocks, b"")
    while block.isascii() and block and b"\x1b" not in block:
        yield block
        block = next(blocks, b"")
    if wide_encoding(block) or (not block.isascii() and _is_utf8(block)):
        yield block
        yield from blocks
        return
    decoder = codecs.getincrementaldecoder(encoding)()
    try:
        yield decoder.decode(block).encode()
        yield from (decoder.decode(each).encode() for each in blocks)
        yield decoder.decode(b"", True).encode()
    except UnicodeError as error:
        cause = getattr(error, "reason", error)
        raise InputError(f"the text is not valid {encoding} ({cause}); name another --encoding") from None


def _is_utf8(block: bytes) -> bool:
    try:
        codecs.getincrementaldecoder("utf-8")().decode(block)
    except UnicodeDecodeError:
        return False
    return True
