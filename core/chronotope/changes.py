"""Changing a store: the rules about datestamps, unchanged items and tombstones that hold on every engine."""

import time
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import count, islice

from chronotope.engines.entry import STATE, TOMBSTONE_DIGEST, Document, Entry
from chronotope.engines.interface import Engine, Write, Writer
from chronotope.periods.bundle import bundled_period
from chronotope.places import gazetteer
from chronotope.search.documents import (
    blank_state,
    item_document,
    note_document,
    note_id,
    state_id,
    tombstone,
)
from chronotope.search.query import EVERYTHING, Not, Query, all_of, term

WAIT_SECONDS = 10.0
"""How long a writer waits for another before it gives up."""

ENTRIES = Not(term("kind", STATE))
"""All that a store holds, less the states that are derived from its collections."""

_BATCH = 1000


def now() -> int:
    """The time as a stamp."""
    return time.time_ns() // 1000


class Changes:
    """One writer's changes. Nothing is durable or visible for certain until `commit`."""

    def __init__(self, writer: Writer) -> None:
        self._writer = writer
        newest = next(writer.scan(EVERYTHING, newest_first=True), None)
        self._stamp = newest.stamp if newest else 0
        self._pending: dict[str, int] = {}
        self.warnings: list[tuple[str, str]] = []
        """(id, message) for each part of an entry that the engine left out. The caller empties it."""

    @property
    def uncommitted(self) -> int:
        return len(self._pending)

    def digests(self, ids: Sequence[str]) -> dict[str, int]:
        """The digests of those entries that exist, counting uncommitted ones and tombstones."""
        known = self._writer.digests([each for each in ids if each not in self._pending])
        return known | {each: self._pending[each] for each in ids if each in self._pending}

    def put(self, documents: Sequence[Document], known: dict[str, int] | None = None) -> list[Document]:
        """Write the documents that differ from what is stored, and give those. `known` is their `digests`."""
        known = self.digests([each.id for each in documents]) if known is None else dict(known)
        writes = []
        for document in documents:
            if known.get(document.id) != document.digest:
                writes.append(Write(document, self._next_stamp(), document.id in known))
                known[document.id] = self._pending[document.id] = document.digest
        # States go first: once their collection is stored, loading it again would change nothing.
        self.warnings += self._writer.put(self._state_writes(writes) + writes)
        return [write.document for write in writes]

    def delete(self, entries: Iterable[Entry]) -> int:
        """Leave tombstones for these entries, and count those that were live.

        A period that was loaded or patched over a bundled one gives way to that again.
        """
        deleted, remaining = 0, iter(entries)
        while batch := [_left_by(entry) for entry in islice(remaining, _BATCH)]:
            deleted += len(self.put(batch))
        return deleted

    def is_live(self, entry_id: str) -> bool:
        return self.digests([entry_id]).get(entry_id, TOMBSTONE_DIGEST) != TOMBSTONE_DIGEST

    def scan(self, query: Query) -> Iterator[Entry]:
        """The committed entries that match, oldest first."""
        return self._writer.scan(all_of(query, ENTRIES))

    def get(self, entry_id: str) -> Entry | None:
        """A committed entry."""
        return next(self.scan(term("id", entry_id)), None)

    def note(self, topic: str, key: str) -> bytes | None:
        """A committed note's data."""
        entry = self.get(note_id(topic, key))
        return entry.original.data if entry and entry.original else None

    def notes(self, topic: str) -> Iterator[Entry]:
        return self.scan(notes_on(topic))

    def put_note(self, topic: str, key: str, data: bytes) -> None:
        self.put([note_document(topic, key, data)])

    def commit(self) -> None:
        if self._pending:
            self._writer.commit()
            self._writer.announce(None)
            self._pending.clear()

    def _state_writes(self, writes: Sequence[Write]) -> list[Write]:
        """A collection's states are written with it, and those that it no longer has are blanked."""
        had_states = self.digests([state_id(each.document.id, 0) for each in writes if each.replaces])
        documents: list[Document] = []
        for document in {each.document.id: each.document for each in writes}.values():
            documents += document.states
            if had_states and state_id(document.id, 0) in had_states:
                for number in count(len(document.states)):
                    if not self.is_live(state_id(document.id, number)):
                        break
                    documents.append(blank_state(document.id, number))
        self._pending.update((each.id, each.digest) for each in documents)
        return [Write(each, self._next_stamp(), True) for each in documents]

    def _next_stamp(self) -> int:
        if not self._pending:
            # Readers hold their clock back to this moment until the commit, so no harvester steps over a change.
            self._writer.announce(now())
        self._stamp = max(now(), self._stamp + 1)
        return self._stamp


def _left_by(entry: Entry) -> Document:
    bundled = bundled_period(entry.id) if entry.kind == "period" and entry.original else None
    return item_document(bundled, None, gazetteer.bundled(), bundled=True) if bundled else tombstone(entry)


def notes_on(topic: str) -> Query:
    return all_of(term("kind", "note"), term("source", topic))


@contextmanager
def changing(engine: Engine, *, wait: float = WAIT_SECONDS) -> Iterator[Changes]:
    """Take the store for writing. A block that ends without error is committed."""
    with engine.writer(wait=wait) as writer:
        changes = Changes(writer)
        yield changes
        changes.commit()
