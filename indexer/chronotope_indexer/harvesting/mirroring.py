"""Periods from another Chronotope. They keep their ids, and both stores hold the bundled ones already."""

from collections.abc import Iterable, Iterator
from urllib.parse import unquote

from lxml import etree

from chronotope.changes import Changes
from chronotope.engines.entry import Entry
from chronotope.formats.period_links import bundled_period
from chronotope.formats.reader import Chunk, Piece
from chronotope.formats.tpd import write_tpd
from chronotope.formats.xmltree import from_bytes
from chronotope_indexer.report import Summary


class PeriodMirror:
    def __init__(self, changes: Changes | None, source: str, summary: Summary, *, dry_run: bool) -> None:
        self._changes, self._source, self._summary, self._dry_run = changes, source, summary, dry_run

    def sift(self, pieces: Iterable[Piece]) -> Iterator[Piece]:
        """Apply what the loader cannot, because it knows a harvested item by its OAI identifier. Pass on the rest."""
        for piece in pieces:
            if not isinstance(piece, Chunk) or not (piece.deleted or piece.original.format == "tpd"):
                yield piece
                continue
            own_id = unquote(piece.identifier.split(":", 2)[-1])
            # A bundled period comes again as it was when the change to it is deleted.
            is_withdrawn = piece.deleted or _is_as_bundled(own_id, piece.original.data)
            if is_withdrawn and (entry := self._mirrored(own_id)):
                self._delete(entry)
            elif piece.deleted or not is_withdrawn:
                yield piece

    def _mirrored(self, own_id: str) -> Entry | None:
        entry = self._changes.get(own_id) if self._changes else None
        return entry if entry and entry.kind == "period" and entry.source == self._source else None

    def _delete(self, entry: Entry) -> None:
        self._summary.read += 1
        self._summary.add("unchanged" if entry.deleted else "deleted")
        if self._changes and not (self._dry_run or entry.deleted):
            self._changes.delete([entry])


def _is_as_bundled(period_id: str, received: bytes) -> bool:
    period = bundled_period(period_id)
    return period is not None and _canonical(write_tpd(period)) == _canonical(received)


def _canonical(data: bytes) -> bytes:
    return etree.tostring(from_bytes(data), method="c14n", exclusive=True)
