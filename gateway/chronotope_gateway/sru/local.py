"""The store's own two databases: records and collections, and periods."""

import asyncio
from collections.abc import Callable, Sequence

from chronotope.catalog import Catalog
from chronotope.engines.interface import Found, Order, Request
from chronotope.places.gazetteer import Gazetteer
from chronotope.search.planning import Plan, kind_filter
from chronotope.search.query import Query, all_of
from chronotope.search.reasons import period_reason
from chronotope.search.tiers import TIERS
from chronotope_gateway.sru import readings
from chronotope_gateway.sru.compiler import compile_statement
from chronotope_gateway.sru.database import FacetResult, Profile, Result, Scan, ScanTerm, Search
from chronotope_gateway.sru.facets import wanted_facets
from chronotope_gateway.sru.indexes import CATALOG_INDEXES, PERIOD_INDEXES, IndexTable
from chronotope_gateway.sru.scanning import scan_terms
from chronotope_gateway.sru.sorting import read_sorting, sorted_page
from chronotope_gateway.sru.syntax import Boolean, Clause, Node

_TERM_CHARACTERS_ON_THE_LOOP = 120
_CHARACTERS_FOR_A_CLAUSE = 20
_DEEP_OFFSET = 10_000


class LocalDatabase:
    def __init__(self, catalog: Catalog, profile: Profile, indexes: IndexTable, among: Query, order: Order) -> None:
        """`order` is for a query that has none of its own."""
        self.profile = profile
        self._catalog = catalog
        self._indexes = indexes
        self._among = among
        self._order = order

    async def search(self, search: Search) -> Result:
        statement, engine = search.statement, self._catalog.engine
        facets = wanted_facets(search.facets, self._indexes)
        planner = (await self._catalog.snapshot()).planner
        if _weight(statement.node) <= _TERM_CHARACTERS_ON_THE_LOOP:
            compiled = compile_statement(statement, self._indexes, planner)
        else:
            compiled = await asyncio.to_thread(compile_statement, statement, self._indexes, planner)
        sorting = read_sorting(statement, self._indexes, compiled.leading.order if compiled.leading else self._order)
        query = all_of(compiled.query, self._among, sorting.kept)
        if search.offset > _DEEP_OFFSET:
            total = (await engine.search(Request(query, limit=0))).total
            if total <= search.offset:
                return Result(total)
        columns = tuple(each.facet for each in facets)
        request = Request(query, sorting.order, search.limit, search.offset, facets=columns)
        page = await sorted_page(engine, request, sorting.then)

        def counted() -> list[FacetResult]:
            return [each.result(buckets, planner.gazetteer) for each, buckets in zip(facets, page.facets, strict=True)]

        explains = compiled.leading if compiled.required and sorting.by_relevance else None
        return Result(
            page.total,
            [hit.entry for hit in page.hits],
            await asyncio.to_thread(counted) if facets else (),
            readings.expansions(compiled.plans),
            _reasons(explains, page.hits, planner.gazetteer) if explains else None,
        )

    async def scan(self, scan: Scan) -> Sequence[ScanTerm]:
        planner = (await self._catalog.snapshot()).planner
        return await scan_terms(scan, self._catalog.engine, self._indexes, self._among, planner)


def catalog_database(catalog: Catalog) -> LocalDatabase:
    description = "Catalog records and archival collections. A period's name finds items by its dates and places."
    schemas = ("marcxml", "dc", "oai_dc", "mods", "ead")
    profile = Profile("", "records and collections", description, CATALOG_INDEXES.listings(), schemas)
    return LocalDatabase(catalog, profile, CATALOG_INDEXES, kind_filter(("record", "collection")), Order())


def period_database(catalog: Catalog) -> LocalDatabase:
    description = "Named periods, each with its dates, places and source."
    schemas = ("marcxml", "dc", "oai_dc", "mods", "tpd")
    profile = Profile("periods", "periods", description, PERIOD_INDEXES.listings(), schemas)
    return LocalDatabase(catalog, profile, PERIOD_INDEXES, kind_filter(("period",)), Order("about_order", False))


def _weight(node: Node) -> int:
    """Roughly what it costs to read a query's terms as periods, dates and places."""
    if isinstance(node, Clause):
        return _CHARACTERS_FOR_A_CLAUSE + len(node.term)
    return _weight(node.left) + _weight(node.right) if isinstance(node, Boolean) else _weight(node.node)


def _reasons(plan: Plan, hits: Sequence[Found], gazetteer: Gazetteer) -> Callable[[int], str] | None:
    match, reading = plan.match, plan.reading
    if match is None or reading is None:
        return None

    def reason(index: int) -> str:
        ground = match.grounds[hits[index].position.rungs[0]]
        return readings.why(period_reason(hits[index].entry.item, ground, reading, match, gazetteer), TIERS[ground])

    return reason
