"""Rebuilding a store from its originals, in place or on another engine. Ids, datestamps and tombstones are kept."""

from collections import deque
from collections.abc import Callable, Iterator
from contextlib import ExitStack

from msgspec import Struct

from chronotope.changes import ENTRIES, WAIT_SECONDS
from chronotope.engines.entry import Entry
from chronotope.engines.interface import Request, Write, Writer
from chronotope.errors import ConflictError, NotFoundError
from chronotope.formats import registry
from chronotope.formats.reader import Chunk
from chronotope.preparing import BUNDLE_NOTE
from chronotope.search.documents import state_stamp, stored_document
from chronotope.search.query import Not, all_of, term
from chronotope.store import Store
from chronotope_indexer.enriching import Batch, Task
from chronotope_indexer.pipeline import BATCH_BYTES, BATCH_ITEMS, additions_of
from chronotope_indexer.report import Problem
from chronotope_indexer.workers import Workers, default_count

_WORTH_WORKERS = 15_000
_COMMIT_ITEMS = 200_000


class Reindexed(Struct, kw_only=True):
    items: int = 0
    tombstones: int = 0
    kept: int = 0
    """Items whose original could not be read again. They are carried over as they were."""


def reindex(
    store: Store,
    to: Store | None = None,
    *,
    workers: int | None = None,
    wait: float = WAIT_SECONDS,
    on_problem: Callable[[Problem], None] = lambda _: None,
    on_progress: Callable[[int, int], None] = lambda *_: None,
) -> Reindexed:
    """Read every original again with today's dates, places and periods. Searches go on until the new index is whole."""
    if store.run(store.engine.state()) is None:
        raise NotFoundError(f"there is no store at {store.engine.location}")
    if to is not None and to.engine.location == store.engine.location:
        to = None
    if to is not None:
        _refuse_if_in_use(to)
    total = store.run(store.engine.search(Request(ENTRIES, limit=0))).total
    count = workers or (default_count() if total > _WORTH_WORKERS else 1)
    with ExitStack() as stack:
        running = stack.enter_context(Workers(count, additions_of(store)))
        old = new = stack.enter_context(store.engine.writer(wait=wait, rebuild=to is None))
        if to is not None:
            new = stack.enter_context(to.engine.writer(wait=wait, rebuild=True))
            _refuse_if_in_use(to)
        rebuild = _Rebuild(store, new, on_problem)
        for entries in _pages(old.scan(ENTRIES)):
            rebuild.pending.append(entries)
            for _, batch in running.submit([_task(entry) for entry in entries if _is_readable(entry)]):
                on_progress(rebuild.write(batch), total)
        for _, batch in running.drain():
            on_progress(rebuild.write(batch), total)
        new.commit()
    return rebuild.counts


class _Rebuild:
    def __init__(self, store: Store, writer: Writer, on_problem: Callable[[Problem], None]) -> None:
        self.counts = Reindexed()
        self.pending: deque[list[Entry]] = deque()
        self._gazetteer, self._writer, self._on_problem = store.gazetteer(), writer, on_problem
        self._written = self._committed = 0

    def write(self, batch: Batch) -> int:
        """Write the oldest pending entries, of which `batch` holds the readable ones. Gives the total so far."""
        outcomes = {outcome.id: outcome for outcome in batch.outcomes}
        writes = []
        for entry in self.pending.popleft():
            outcome = outcomes.get(entry.id)
            if outcome and outcome.document is None:
                self.counts.kept += 1
                self._warn(entry.id, f"kept as it was: {outcome.cause or 'its original now reads as a deletion'}")
            if entry.kind != "note":
                self.counts.tombstones += entry.deleted
                self.counts.items += not entry.deleted
            document = (outcome and outcome.document) or stored_document(entry, self._gazetteer)
            writes.append(Write(document, entry.stamp, False))
            writes += [Write(state, state_stamp(state), False) for state in document.states]
            self._written += 1
        for item_id, message in self._writer.put(writes):
            self._warn(item_id, message)
        if self._written - self._committed >= _COMMIT_ITEMS:
            self._writer.commit()
            self._committed = self._written
        return self._written

    def _warn(self, item_id: str, message: str) -> None:
        self._on_problem(Problem("warning", "the store", "", item_id, message))


def _refuse_if_in_use(target: Store) -> None:
    """A store that holds only the bundled periods is as good as new."""
    own = all_of(Not(term("group", "bundled")), Not(all_of(term("kind", "note"), term("source", BUNDLE_NOTE[0]))))
    if target.run(target.engine.state()) and target.run(target.engine.search(Request(own, limit=0))).total:
        raise ConflictError(f"{target.engine.location} already holds items, which would be lost; name a new store")


def _pages(entries: Iterator[Entry]) -> Iterator[list[Entry]]:
    page, size = [], 0
    for entry in entries:
        page.append(entry)
        size += len(entry.original.data) if entry.original else 0
        if len(page) >= BATCH_ITEMS or size >= BATCH_BYTES:
            yield page
            page, size = [], 0
    if page:
        yield page


def _is_readable(entry: Entry) -> bool:
    return entry.kind != "note" and entry.original is not None and registry.has_parser(entry.original.format)


def _task(entry: Entry) -> Task:
    assert entry.original is not None
    return Task(Chunk(entry.original, entry.id), "", entry.id, entry.source, entry.item.source_id)
