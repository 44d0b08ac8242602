"""MARC 21: ISO 2709, MARCXML, MARC-in-JSON and .mrk are read; MARCXML is written."""

from chronotope.collections.collection import Collection
from chronotope.formats.marc import slim
from chronotope.formats.marc.originals import original_marcxml, read_original
from chronotope.formats.marc.slim import NAMESPACE, claims
from chronotope.formats.reader import Interpreter, Parsed
from chronotope.item import Original
from chronotope.record import Record

__all__ = ["NAMESPACE", "claims", "original_marcxml", "parse", "to_marcxml"]


def parse(original: Original, interpreter: Interpreter) -> Parsed:
    from chronotope.formats.marc.bibliographic import describe

    record, kept = read_original(original, interpreter.warn)
    return Parsed(describe(record, interpreter), kept, deleted=record.leader[5] == "d")


def to_marcxml(item: Record | Collection, original: Original | None) -> bytes:
    """One `record` element: the original if that is MARC, or else one made from the item."""
    if written := original_marcxml(original):
        return written
    from chronotope.formats.marc.crosswalk import record_of

    return slim.write(record_of(item))
