"""Setting aside the MARC records that do not describe a resource: authorities, which may define periods."""

import re
from collections.abc import Iterator

from msgspec.structs import replace

from chronotope.errors import InputError
from chronotope.formats.marc.fields import is_control, subfields
from chronotope.formats.marc.originals import read_original
from chronotope.formats.reader import Chunk, Damage, Piece

_AUTHORITY_LEADERS = {
    "marc": re.compile(rb".{6}z", re.DOTALL).match,
    "mrk": re.compile(rb"=(?:LDR|000)  .{6}z").match,
    "marc-json": re.compile(rb'"leader":"[^"]{6}z').search,
    "marcxml": re.compile(rb"leader>[^<]{6}z").search,
}


def gather_authorities(pieces: Iterator[Piece]) -> Iterator[Piece]:
    """Pass on all but authority records. Several of those may speak of one period, so their periods come last."""
    gathering = None
    for piece in pieces:
        if not isinstance(piece, Chunk) or not _is_authority(piece):
            yield piece
            continue
        if gathering is None:
            from chronotope.formats.authority import Gathering

            gathering = Gathering()
        try:
            record, _ = read_original(piece.original)
        except InputError as error:
            yield Damage(piece.position, str(error))
            continue
        fields = [(tag, field if is_control(tag) else subfields(field)) for tag, field in record]
        if refusal := gathering.add(record.leader, fields, piece.position):
            yield replace(refusal, foreign=True)
    for piece in gathering.chunks() if gathering else ():
        yield replace(piece, foreign=True) if isinstance(piece, Damage) else piece


def _is_authority(chunk: Chunk) -> bool:
    test = _AUTHORITY_LEADERS.get(chunk.original.format)
    return test is not None and test(chunk.original.data) is not None
