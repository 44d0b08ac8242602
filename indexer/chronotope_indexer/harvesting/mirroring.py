"""Periods from another Chronotope. They keep their ids, and both stores hold the bundled ones already."""

from collections.abc import Iterator, Sequence
from urllib.parse import unquote

from lxml import etree

from chronotope.changes import Changes
from chronotope.engines.entry import Entry
from chronotope.formats.reader import Chunk, Piece
from chronotope.formats.tpd import write_tpd
from chronotope.formats.xmltree import from_bytes
from chronotope.periods.bundle import bundled_period
from chronotope.search.query import all_of, term
from chronotope_indexer.report import Summary


class PeriodMirror:
    def __init__(self, changes: Changes | None, source: str, summary: Summary, *, dry_run: bool) -> None:
        self._changes, self._source, self._summary, self._dry_run = changes, source, summary, dry_run

    def sift(self, pieces: Sequence[Piece]) -> Iterator[Piece]:
        """Apply what the loader cannot, because it knows a harvested item by its OAI identifier. Pass on the rest."""
        own_ids = {
            piece.identifier: unquote(piece.identifier.split(":", 2)[-1])
            for piece in pieces
            if isinstance(piece, Chunk) and (piece.deleted or piece.original.format == "tpd")
        }
        mirrored = self._mirrored(list(own_ids.values()))
        for piece in pieces:
            if not isinstance(piece, Chunk) or piece.identifier not in own_ids:
                yield piece
                continue
            own_id = own_ids[piece.identifier]
            # A bundled period comes again as it was when the change to it is deleted.
            is_withdrawn = piece.deleted or _is_as_bundled(own_id, piece.original.data)
            if is_withdrawn and own_id in mirrored:
                self._delete(mirrored[own_id])
            elif piece.deleted or not is_withdrawn:
                yield piece

    def _mirrored(self, ids: list[str]) -> dict[str, Entry]:
        if not (self._changes and ids):
            return {}
        query = all_of(term("id", *ids), term("source", self._source), term("kind", "period"))
        return {entry.id: entry for entry in self._changes.scan(query)}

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
