"""MARC's exchange format. Lengths and directories are often wrong, so the terminators are trusted first."""

import re
from collections.abc import Iterator, Mapping
from itertools import accumulate, pairwise
from typing import BinaryIO

from chronotope.errors import InputError, LimitError
from chronotope.formats.decoding import BLOCK_BYTES, rejoined, text_blocks, wide_encoding
from chronotope.formats.limits import MAX_MARC_BYTES, megabytes
from chronotope.formats.marc.charsets import ESCAPE, decode_fields
from chronotope.formats.marc.fields import UNKNOWN_TAG, MarcRecord, assemble
from chronotope.formats.reader import Chunk, Damage, Warn
from chronotope.item import Original

FORMAT = "marc"
END_OF_FIELD, END_OF_RECORD = b"\x1e", b"\x1d"

_LEADER_BYTES, _ENTRY_BYTES = 24, 12
_LONGEST_FIELD, _LONGEST_RECORD = 9_999, 99_999
_RECORD_START = re.compile(rb"\d{5}[a-z ]{2}[ -~]{3}22\d{5}[ -~]{3}45[ -~]{2}\d{12}")
_ENTRY = re.compile(r"(...)(\d{9})", re.DOTALL)
_PADDING = b"\r\n\t\x00\x1a"
_BYTE_ORDER_MARK = b"\xef\xbb\xbf"


def sniff(head: bytes, name: str) -> bool:
    if wide := wide_encoding(head):
        head = head.decode(wide, "replace").encode()
    if END_OF_FIELD not in head or head.lstrip(_BYTE_ORDER_MARK + b" \r\n\t").startswith((b"<", b"{", b"[", b"=")):
        return False
    return bool(_RECORD_START.search(head) or re.search(rb"\d{21}\x1e", head))


def split(stream: BinaryIO, options: Mapping[str, str]) -> Iterator[Chunk | Damage]:
    chosen, number = dict(options), 0
    for data in _terminated(_blocks(stream)):
        records = _untangled(data)
        for record in records:
            number += 1
            if len(record) > MAX_MARC_BYTES:
                yield Damage(f"record {number}", f"it is larger than the limit of {megabytes(MAX_MARC_BYTES)}")
            elif record is records[-1] and _breaks_off(record):
                # With no identifier, this keeps `--replace` from deleting all that would have followed.
                yield Damage(f"record {number}", "the file is cut short in the middle of it")
            else:
                yield Chunk(Original(FORMAT, record, chosen), f"record {number}")


def _breaks_off(record: bytes) -> bool:
    return not record.endswith(END_OF_RECORD) and record[:5].isdigit() and len(record) + 2 < int(record[:5])


def _blocks(stream: BinaryIO) -> Iterator[bytes]:
    block = stream.read(BLOCK_BYTES)
    if wide_encoding(block):
        yield from (text.encode() for text in text_blocks(rejoined(block, stream)))
        return
    while block:
        yield block
        block = stream.read(BLOCK_BYTES)


def _terminated(blocks: Iterator[bytes]) -> Iterator[bytes]:
    """What stands before each record terminator, with the terminator; and what is left at the end."""
    rest = b""
    for block in blocks:
        *whole, rest = (rest + block).split(END_OF_RECORD)
        yield from [data + END_OF_RECORD for data in whole]
        if len(rest) > MAX_MARC_BYTES:
            *whole, rest = _untangled(rest) or [b""]
            yield from whole
            if len(rest) > 8 * MAX_MARC_BYTES:
                raise LimitError(f"a record runs far past the limit of {megabytes(MAX_MARC_BYTES)} without ending")
    yield rest


def _untangled(data: bytes) -> list[bytes]:
    """Usually one record. Padding is dropped, and records that lack a terminator are parted by their leaders."""
    if data[:5] == b"%05d" % len(data):
        return [data]
    starts = [0, *(found.start() for found in _RECORD_START.finditer(data, 1)), len(data)]
    parts = (data[start:end] for start, end in pairwise(starts))
    trimmed = (part.lstrip(_PADDING).removeprefix(_BYTE_ORDER_MARK) for part in parts)
    return [part for part in trimmed if part.strip(_PADDING + END_OF_RECORD + END_OF_FIELD + b" ")]


def read_sound(data: bytes) -> MarcRecord | None:
    """The record, if it is well-formed UTF-8 and says so. This is the common case, and is kept fast."""
    if data[9:10] != b"a" or not data.endswith(END_OF_FIELD + END_OF_RECORD) or ESCAPE in data:
        return None
    head, _, body = data[:-2].partition(END_OF_FIELD)
    if head[:5] + head[12:17] != b"%05d%05d" % (len(data), len(head) + 1) or not head.isascii():
        return None
    try:
        fields = body.decode().split("\x1e")
    except UnicodeDecodeError:
        return None
    entries = _ENTRY.findall(head.decode(), _LEADER_BYTES)
    if len(entries) != len(fields) or len(head) != _LEADER_BYTES + _ENTRY_BYTES * len(fields):
        return None
    tags, start = [], 0
    for (tag, digits), field in zip(entries, fields if body.isascii() else body.split(END_OF_FIELD), strict=True):
        length = len(field) + 1
        # Four digits of length and five of offset, read as one number.
        if int(digits) != length * 100_000 + start:
            return None
        tags.append(tag)
        start += length
    return MarcRecord(head[:_LEADER_BYTES].decode(), tags, fields)


def read(data: bytes, warn: Warn) -> MarcRecord:
    """Any record that can be saved, with a warning for each repair."""
    head, terminator, body = data.partition(END_OF_FIELD)
    cut = _leader_length(head, body)
    leader, directory = head[:cut], head[cut:]
    if not terminator or len(directory) < _ENTRY_BYTES:
        raise InputError(f"it has no leader and directory, and starts {data[:30].decode('ascii', 'replace')!r}")
    if leader[:5] != b"%05d" % len(data):
        warn("the leader gives the wrong length; the record was read up to its end")
    tagged = _locate_fields(directory, body.rstrip(_PADDING).removesuffix(END_OF_RECORD), warn)
    texts = decode_fields([field for _, field in tagged], leader[9:10] == b"a", warn)
    return assemble(
        leader.decode("latin-1"), zip([tag.decode("latin-1") for tag, _ in tagged], texts, strict=True), warn
    )


def _leader_length(head: bytes, body: bytes) -> int:
    """A leader may have lost or gained a few bytes. The directory is then counted back from its end."""
    length = len(head) - _ENTRY_BYTES * body.count(END_OF_FIELD)
    starts_directory = head[length + 7 : length + _ENTRY_BYTES] == b"00000"
    return length if abs(length - _LEADER_BYTES) < _ENTRY_BYTES and starts_directory else _LEADER_BYTES


def _locate_fields(directory: bytes, body: bytes, warn: Warn) -> list[tuple[bytes, bytes]]:
    entries = [directory[at : at + _ENTRY_BYTES] for at in range(0, len(directory), _ENTRY_BYTES)]
    fields = body.removesuffix(END_OF_FIELD).split(END_OF_FIELD)
    if len(entries) >= len(fields) and (located := _by_directory(entries, body)):
        return located
    tags = _tags_of_overflowed(directory, fields)
    if tags is None and len(directory) % _ENTRY_BYTES == 0:
        tags = [entry[:3] for entry in entries]
    if tags is None:
        raise InputError("its directory is damaged, so its fields cannot be told apart")
    if len(tags) > len(fields) or (not body.endswith(END_OF_FIELD) and _is_short(entries[-1], fields[-1])):
        raise InputError(f"it is cut short: the directory lists {len(tags)} fields, and {body.count(END_OF_FIELD)} end")
    if len(tags) < len(fields):
        located = _by_directory(entries, body)
        if located and sum(len(field) + 1 for _, field in located) == len(body):
            warn("a field holds a stray terminator; it was replaced by a space")
            return located
        warn(f"the directory leaves out some fields; they were kept as {UNKNOWN_TAG}")
        tags += [UNKNOWN_TAG.encode()] * (len(fields) - len(tags))
    else:
        warn("the directory is wrong; the fields were found by their terminators")
    return list(zip(tags, fields, strict=True))


def _is_short(entry: bytes, field: bytes) -> bool:
    return entry[3:7].isdigit() and len(field) + 1 < int(entry[3:7])


def _by_directory(entries: list[bytes], body: bytes) -> list[tuple[bytes, bytes]] | None:
    """The fields, if every entry points at a whole one. They may lie in any order."""
    located, size = [], 0
    for entry in entries:
        if len(entry) != _ENTRY_BYTES or not entry[3:].isdigit():
            return None
        start = int(entry[7:])
        field = body[start : start + int(entry[3:7])]
        size += len(field)
        if not field.endswith(END_OF_FIELD) or (start and body[start - 1] != END_OF_FIELD[0]) or size > len(body):
            return None
        located.append((entry[:3], field[:-1]))
    return located


def _tags_of_overflowed(directory: bytes, fields: list[bytes]) -> list[bytes] | None:
    """Some systems write a length or offset that is too large for its columns with more digits."""
    tags, at, start = [], 0, 0
    for field in fields:
        tags.append(directory[at : at + 3])
        at += len(b"tag%04d%05d" % (len(field) + 1, start))
        start += len(field) + 1
    return tags if at == len(directory) else None


def control_number(data: bytes) -> str:
    """The 001 of a record that is too damaged to read, if it stands whole in its usual place."""
    parts = data.split(END_OF_FIELD, 2)
    return parts[1].decode(errors="replace").strip() if len(parts) == 3 and data[24:27] == b"001" else ""


def write(record: MarcRecord) -> bytes | None:
    """The record in UTF-8; None when it is too long for ISO 2709."""
    fields = [field.encode() + END_OF_FIELD for field in record.fields]
    lengths = list(map(len, fields))
    base = _LEADER_BYTES + _ENTRY_BYTES * len(fields) + 1
    size = base + sum(lengths) + 1
    if size > _LONGEST_RECORD or max(lengths) > _LONGEST_FIELD:
        return None
    entries = zip(record.tags, lengths, accumulate(lengths, initial=0), strict=False)
    leader = f"{size:05}{record.leader[5:9]}a22{base:05}{record.leader[17:20]}4500"
    head = leader + "".join([f"{tag}{length:04}{start:05}" for tag, length, start in entries])
    return b"".join([head.encode(), END_OF_FIELD, *fields, END_OF_RECORD])
