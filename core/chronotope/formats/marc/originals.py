"""A MARC original in any of its forms. A store keeps each as ISO 2709 in UTF-8, or as JSON if it is too long."""

from collections.abc import Callable

from chronotope.errors import InputError, LimitError
from chronotope.formats.limits import MAX_MARC_BYTES, megabytes
from chronotope.formats.marc import injson, iso2709, mnemonic, slim
from chronotope.formats.marc.fields import MarcRecord
from chronotope.formats.reader import Warn
from chronotope.item import Original

READERS: dict[str, Callable[[bytes, Warn], MarcRecord]] = {
    iso2709.FORMAT: iso2709.read,
    slim.FORMAT: slim.read,
    injson.FORMAT: injson.read,
    mnemonic.FORMAT: mnemonic.read,
}


def read_original(original: Original, warn: Warn = lambda _: None) -> tuple[MarcRecord, Original]:
    """The record, and the form of it to keep. A sound record is kept byte for byte."""
    if original.format == iso2709.FORMAT:
        sound = original.data
        if sound[9:10] == b" " and sound.isascii() and b"&#" not in sound:
            # Most MARC-8 records hold only ASCII, which is UTF-8 already.
            sound = b"a".join((sound[:9], sound[10:]))
        if record := iso2709.read_sound(sound):
            return record, Original(original.format, sound, original.options)
    record = READERS[original.format](original.data, warn)
    if data := iso2709.write(record):
        return record, Original(iso2709.FORMAT, data, original.options)
    if sum(map(len, record.fields)) > MAX_MARC_BYTES:
        raise LimitError(f"it is larger than the limit of {megabytes(MAX_MARC_BYTES)}")
    return record, Original(injson.FORMAT, injson.write(record), original.options)


def original_marcxml(original: Original | None) -> bytes | None:
    """One `record` element; None when the original is not a MARC record."""
    if original is None or original.format not in READERS:
        return None
    data = original.data
    if original.format == iso2709.FORMAT and data[9:10] == b"a" and data.endswith(b"\x1e\x1d"):
        head, _, body = data[:-2].partition(b"\x1e")
        if len(head) == 36 + 12 * body.count(b"\x1e") and head.isascii() and _is_utf8(body):
            tags = [head[at : at + 3] for at in range(24, len(head), 12)]
            return slim.write_fields(head[:24].decode(), tags, body)
    try:
        return slim.write(read_original(original)[0])
    except InputError:
        return None


def _is_utf8(data: bytes) -> bool:
    try:
        data.decode()
    except UnicodeDecodeError:
        return False
    return True
