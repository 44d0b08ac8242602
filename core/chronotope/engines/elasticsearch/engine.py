"""The Elasticsearch engine. It keeps nothing between requests, so any number of gateways can share a cluster."""

import asyncio
import time
from collections.abc import Awaitable, Callable
from contextlib import AbstractContextManager, suppress
from typing import TypeVar

from chronotope.engines.elasticsearch.compiler import compile_query
from chronotope.engines.elasticsearch.connection import (
    AsyncConnection,
    Cluster,
    Json,
    MissingIndexError,
    PartialAnswerError,
)
from chronotope.engines.elasticsearch.control import check_format, control_path, format_of, read_control
from chronotope.engines.elasticsearch.facets import aggregation, buckets, is_exact
from chronotope.engines.elasticsearch.mapping import WINDOW
from chronotope.engines.elasticsearch.ranking import Ranking
from chronotope.engines.elasticsearch.source import ENTRY_FIELDS, document_id, to_entry
from chronotope.engines.elasticsearch.writer import open_writer
from chronotope.engines.entry import Entry
from chronotope.engines.interface import ALL_BUCKETS, Bucket, Facet, Found, Page, Request, State, Writer
from chronotope.engines.positions import check_position
from chronotope.errors import StoreUnavailableError
from chronotope.search.query import Query
from chronotope.settings import Elasticsearch

T = TypeVar("T")

_STATE_SECONDS = 3.0
"""Reading one small document takes no longer unless the cluster hangs."""

_SILENT_SECONDS = 0.25
_PAUSES = (0.02, 0.1, 0.5)


class ElasticsearchEngine:
    name = "elasticsearch"

    def __init__(self, location: str, settings: Elasticsearch) -> None:
        self._cluster = Cluster(location, settings)
        self._connection = AsyncConnection(self._cluster)
        # With sockets of its own, `state` does not queue behind slow searches and take them for an outage.
        self._control = AsyncConnection(self._cluster)
        self._alias = self._cluster.address.name
        self.location = self._cluster.location
        self._format_checked = False
        self._outage = ""
        self._asked_at: list[float] = []

    async def state(self) -> State | None:
        now = time.monotonic()
        if self._outage and self._asked_at and now - self._asked_at[0] > _SILENT_SECONDS:
            # An earlier caller is finding out whether the cluster is back. The others need not hang with it.
            raise StoreUnavailableError(self._outage)
        self._asked_at.append(now)
        try:
            state = await _again_if_partial(self._state)
        except StoreUnavailableError as error:
            self._outage = str(error)
            raise
        finally:
            self._asked_at.remove(now)
        self._outage, self._format_checked = "", state is not None
        return state

    async def search(self, request: Request) -> Page:
        check_position(request)
        ranking = Ranking(request.order)
        query = compile_query(request.query)
        ordered: Json = ranking.clauses(query) if request.limit else {"query": query}
        if request.after and request.limit:
            ordered["search_after"] = ranking.sort_values(request.after)
        facets = {str(n): facet for n, facet in enumerate(request.facets) if facet.size > 0 and facet.only != ()}
        totals = {"track_total_hits": request.count, "aggs": {n: aggregation(each) for n, each in facets.items()}}
        if request.limit and (request.offset + request.limit > WINDOW or (request.offset and request.after)):
            answer = await self._search({"query": query, "size": 0, **totals, "track_total_hits": True})
            reachable = request.offset < answer["hits"]["total"]["value"]
            hits = await self._deep_hits(ordered, request.offset, request.limit) if reachable else []
        else:
            page = {"from": request.offset if request.limit else 0, "size": request.limit, "_source": ENTRY_FIELDS}
            answer = await self._search({**ordered, **page, **totals})
            hits = answer["hits"]["hits"]
        counted = await self._exact_facets(query, facets, answer.get("aggregations", {}))
        return Page(
            answer["hits"]["total"]["value"] if request.count else -1,
            [Found(to_entry(hit), ranking.position(hit["sort"])) for hit in hits],
            [counted.get(str(n), []) for n in range(len(request.facets))],
        )

    async def get(self, entry_id: str) -> Entry | None:
        async def attempt() -> Entry | None:
            path = f"/{self._alias}/_mget?_source_includes={','.join(ENTRY_FIELDS)}"
            [found] = (await self._connection.ask("POST", path, {"ids": [document_id(entry_id)]}))["docs"]
            if "error" in found:
                raise self._cluster.error(503, found["error"])
            return to_entry(found) if found["found"] else None

        return await self._read(attempt)

    async def terms(self, field: str, query: Query, after: str, limit: int, *, backwards: bool = False) -> list[Bucket]:
        if limit < 1:
            return []
        source = {"term": {"terms": {"field": field, "order": "desc" if backwards else "asc"}}}
        scan = {"composite": {"size": min(limit, ALL_BUCKETS), "sources": [source], "after": {"term": after}}}
        body = {"query": compile_query(query), "size": 0, "track_total_hits": False, "aggs": {"scan": scan}}
        found = (await self._search(body))["aggregations"]["scan"]["buckets"]
        return [Bucket(bucket["key"]["term"], bucket["doc_count"]) for bucket in found]

    async def size(self) -> int:
        answer = await self._read(lambda: self._connection.ask("GET", f"/{self._alias}/_stats/store"))
        return int(answer["_all"]["primaries"].get("store", {}).get("size_in_bytes", 0))

    async def close(self) -> None:
        await self._connection.close()
        await self._control.close()

    def writer(self, *, wait: float, rebuild: bool = False) -> AbstractContextManager[Writer]:
        return open_writer(self._cluster, wait=wait, rebuild=rebuild)

    async def _state(self) -> State | None:
        timeout = min(_STATE_SECONDS, self._cluster.settings.timeout)
        with suppress(MissingIndexError):
            answer = await self._control.ask("GET", control_path(self._alias), timeout=timeout)
            if answer.get("found") and (control := read_control(answer["_source"], self.location)).revision:
                return control.state()
        # With no control document there may still be entries, restored from a snapshot, or someone else's index.
        with suppress(MissingIndexError):
            for name, index in (await self._control.ask("GET", f"/{self._alias}/_mapping", timeout=timeout)).items():
                check_format(format_of(index), self.location)
                return State(name, None)
        return None

    async def _read(self, attempt: Callable[[], Awaitable[T]]) -> T:
        if not self._format_checked and await self.state() is None:
            raise MissingIndexError(f"there is no store at {self.location}")
        return await _again_if_partial(attempt)

    async def _search(self, body: Json) -> Json:
        path = f"/{self._alias}/_search?allow_partial_search_results=false"
        return await self._read(lambda: self._connection.ask("POST", path, body))

    async def _deep_hits(self, ordered: Json, offset: int, limit: int) -> list[Json]:
        """Pass over hits a window at a time, fetching only their sort values."""
        body = {**ordered, "track_total_hits": False}
        while offset:
            hop = min(offset, WINDOW)
            # The server does not take `from` together with `search_after`.
            size = hop if "search_after" in body else 1
            answer = await self._search({**body, "from": hop - size, "size": size, "stored_fields": "_none_"})
            if len(passed := answer["hits"]["hits"]) < size:
                return []
            body["search_after"], offset = passed[-1]["sort"], offset - hop
        hits: list[Json] = []
        while size := min(limit - len(hits), WINDOW):
            page = (await self._search({**body, "size": size, "_source": ENTRY_FIELDS}))["hits"]["hits"]
            hits += page
            if len(page) < size:
                break
            body["search_after"] = page[-1]["sort"]
        return hits

    async def _exact_facets(self, query: Json, facets: dict[str, Facet], answers: Json) -> dict[str, list[Bucket]]:
        if doubtful := {
            n: aggregation(each, exhaustive=True) for n, each in facets.items() if not is_exact(each, answers[n])
        }:
            again = await self._search({"query": query, "size": 0, "track_total_hits": False, "aggs": doubtful})
            answers = {**answers, **again["aggregations"]}
        return {n: buckets(facet, answers[n]) for n, facet in facets.items()}


async def _again_if_partial(attempt: Callable[[], Awaitable[T]]) -> T:
    """A read fails when a rebuild removes the index under it or a shard moves, and works a moment later."""
    for pause in _PAUSES:
        with suppress(MissingIndexError, PartialAnswerError):
            return await attempt()
        await asyncio.sleep(pause)
    return await attempt()
