"""How far a harvest has got. It is a note in the store, committed with the page that it describes."""

import msgspec
from msgspec import Struct

from chronotope.changes import Changes
from chronotope.formats.reader import Piece
from chronotope.item import ITEM_KINDS
from chronotope.naming import content_hash
from chronotope.search.query import all_of, term
from chronotope_indexer.pipeline import Checkpoint

TOPIC = "harvest"


class Progress(Struct, frozen=True, omit_defaults=True):
    """Times are the server's own."""

    since: str = ""
    """When the last complete run began."""
    began: str = ""
    """When the unfinished run began."""
    token: str = ""
    """The resumption token or cursor of its next page."""
    prefix: str = ""


class Page(Struct, frozen=True):
    pieces: list[Piece]
    checkpoint: Checkpoint
    total: int = 0
    """The size of the whole list, if the server gave it."""


class Bookmarks:
    """The progress of each list that one source is harvested from."""

    def __init__(self, changes: Changes | None, source: str, *, afresh: bool) -> None:
        self._changes, self._source = changes, source
        # A source that was deleted from the store has to be fetched again from its start.
        self._afresh = afresh or changes is None or not _has_items(changes, source)

    def key(self, *what: object) -> str:
        return f"{self._source}:{content_hash(msgspec.json.encode(what, order='sorted'))}"

    def read(self, key: str) -> Progress:
        data = self._changes.note(TOPIC, key) if self._changes and not self._afresh else None
        return msgspec.json.decode(data, type=Progress) if data else Progress()

    def checkpoint(self, key: str, progress: Progress) -> Checkpoint:
        return Checkpoint(TOPIC, key, msgspec.json.encode(progress))


def _has_items(changes: Changes, source: str) -> bool:
    return any(not entry.deleted for entry in changes.scan(all_of(term("source", source), term("kind", *ITEM_KINDS))))
