"""Writing to a store on a cluster.

Elasticsearch has no transactions: a batch that was sent stays, and becomes visible, whether or not a commit follows.
"""

import secrets
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from functools import partial

from chronotope.engines.elasticsearch.bulk import Bulk
from chronotope.engines.elasticsearch.compiler import compile_query
from chronotope.engines.elasticsearch.connection import Cluster, Connection, Json
from chronotope.engines.elasticsearch.indices import Indices, draft_alias
from chronotope.engines.elasticsearch.lease import Lease
from chronotope.engines.elasticsearch.patience import PATIENCE_SECONDS, patiently
from chronotope.engines.elasticsearch.source import ENTRY_FIELDS, document_id, to_entry
from chronotope.engines.entry import Entry
from chronotope.engines.interface import Write
from chronotope.errors import StoreError, StoreUnavailableError
from chronotope.search.query import EVERYTHING, Query, Range, all_of

_FIRST_PAGE = 16
_LARGEST_PAGE = 2000
_PAGE_BYTES = 16_000_000
_IDS_A_REQUEST = 5000


class ElasticsearchWriter:
    def __init__(self, connection: Connection, lease: Lease, current: str, draft: str | None) -> None:
        self._connection = connection
        self._lease = lease
        self._indices = Indices(connection)
        self._current = current
        self._draft = draft
        self._bulk = Bulk(connection, draft_alias(draft) if draft else self._indices.name, lease.confirm)
        self._uncommitted = False
        self._newest_stamp: int | None = None

    def digests(self, ids: Sequence[str]) -> dict[str, int]:
        digests = {}
        for start in range(0, len(ids), _IDS_A_REQUEST):
            digests.update(patiently(partial(self._digests, ids[start : start + _IDS_A_REQUEST])))
        return digests

    def scan(self, query: Query, *, newest_first: bool = False) -> Iterator[Entry]:
        if self._newest_stamp is None:
            self._newest_stamp = max((entry.stamp for entry in self._page(EVERYTHING, True, 1, None)), default=0)
        # A caller that writes as it scans must not meet its own writes further on.
        bounded = all_of(query, Range("stamp", None, self._newest_stamp))
        after, limit = None, _FIRST_PAGE
        while True:
            page = self._page(bounded, newest_first, limit, after)
            yield from page
            if len(page) < limit:
                return
            size = sum(len(each.body.packed_item) + len(each.original.data if each.original else b"") for each in page)
            after, limit = page[-1].stamp, max(1, min(_LARGEST_PAGE, limit * 8, _PAGE_BYTES * limit // size))

    def announce(self, since: int | None) -> None:
        self._lease.update(writing_since=since)

    def put(self, writes: Sequence[Write]) -> list[tuple[str, str]]:
        if writes and not self._draft:
            self._newest_stamp = max(self._newest_stamp or 0, *(write.stamp for write in writes))
        self._uncommitted |= bool(writes)
        return self._bulk.add(writes)

    def commit(self) -> None:
        self._bulk.flush()
        patiently(lambda: self._indices.refresh(self._draft or self._current))
        self._lease.update(**({} if self._draft else _new_revision()))
        self._uncommitted = False

    def close(self) -> None:
        self._bulk.close()
        if self._uncommitted and not self._draft:
            # Readers are about to stop waiting for us, so whatever did arrive has to be visible first.
            self._indices.refresh(self._current)
            self._lease.update(**_new_revision())

    def _digests(self, ids: Sequence[str]) -> dict[str, int]:
        path = f"/{self._current}/_mget?_source_includes=digest&filter_path=docs.found,docs._source,docs.error"
        found = self._connection.ask("POST", path, {"ids": [document_id(each) for each in ids]})["docs"]
        if failed := next((each for each in found if "error" in each), None):
            raise self._connection.cluster.error(503, failed["error"])
        return {key: each["_source"]["digest"] for key, each in zip(ids, found, strict=True) if each["found"]}

    def _page(self, query: Query, newest_first: bool, limit: int, after: int | None) -> list[Entry]:
        body: Json = {
            "query": compile_query(query),
            "sort": [{"stamp": "desc" if newest_first else "asc"}],
            "size": limit,
            "_source": ENTRY_FIELDS,
            "track_total_hits": False,
        }
        if after is not None:
            body["search_after"] = [after]
        path = f"/{self._current}/_search?allow_partial_search_results=false"
        answer = patiently(lambda: self._connection.ask("POST", path, body, timeout=PATIENCE_SECONDS))
        return [to_entry(hit) for hit in answer["hits"]["hits"]]


@contextmanager
def open_writer(cluster: Cluster, *, wait: float, rebuild: bool) -> Iterator[ElasticsearchWriter]:
    with closing(Connection(cluster)) as connection:
        indices, lease = Indices(connection), Lease(connection)
        indices.current()  # before anything is made, so that a store which is refused stays untouched
        indices.ensure_control()
        lease.take(wait)
        settled: Json = {}
        try:
            current = _prepare(indices, lease)
            draft = indices.create(draft=True) if rebuild else None
            writer = ElasticsearchWriter(connection, lease, current, draft)
            try:
                yield writer
            finally:
                # Failing that, the announcement stays for the next writer to settle.
                with suppress(StoreUnavailableError):
                    writer.close()
                    settled = {"writing_since": None}
            if draft:
                lease.update()
                indices.promote(draft, current)
                lease.update(**_new_revision())
        finally:
            if rebuild:
                with suppress(StoreError):
                    lease.confirm()
                    indices.remove_others()
            lease.release(**settled)


def _prepare(indices: Indices, lease: Lease) -> str:
    """Create the store, or clear up after its last writer. Gives the current index."""
    indices.remove_others()
    existing = indices.current()
    current = existing or indices.create(draft=False)
    patiently(lambda: indices.refresh(current))
    if not existing or not lease.control.revision or lease.control.writing_since is not None:
        lease.update(writing_since=None, **_new_revision())
    return current


def _new_revision() -> Json:
    return {"revision": secrets.token_hex(8)}
