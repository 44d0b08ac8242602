"""Running an export. Hits are fetched a page at a time and written on a thread, so an event loop is never held up."""

import asyncio
from collections.abc import AsyncGenerator, AsyncIterator, Sequence
from typing import cast

from msgspec.structs import replace

from chronotope.catalog import Catalog, Snapshot
from chronotope.engines.entry import Entry
from chronotope.engines.interface import BY_STAMP
from chronotope.errors import NotFoundError, ParameterError
from chronotope.exporting.formats import Export, Format
from chronotope.exporting.listings import Listing, listing_for
from chronotope.exporting.periods import read_setting, write_dataset, write_lone
from chronotope.formats.markup import DECLARATION
from chronotope.formats.periodo.definition import Definition
from chronotope.formats.periodo.writing import definition_of
from chronotope.formats.serialising import serialise
from chronotope.periods.period import Period
from chronotope.search.documents import item_document
from chronotope.search.parameters import Search
from chronotope.search.planning import Plan
from chronotope.search.query import Not, all_of, term
from chronotope.search.results import Hit, every_hit

_WHOLE_DOCUMENTS = ("periodo", "turtle")


class Exporter:
    """One export. Making it checks the parameters; `count` grows as `pieces` is read."""

    def __init__(self, catalog: Catalog, snapshot: Snapshot, export: Export) -> None:
        self.count = 0
        self._catalog, self._snapshot, self._export = catalog, snapshot, export
        self._plan = _plan(export, snapshot)

    def pieces(self) -> AsyncGenerator[bytes, None]:
        """The first piece comes after the first search, so a failure of the store is met before anything is sent."""
        name = self._export.format.name
        if name in _WHOLE_DOCUMENTS:
            return self._document(name)
        return self._listed(listing_for(name, of_periods=self._export.of_periods))

    def _pages(self, plan: Plan, *, explain: bool) -> AsyncIterator[list[Hit]]:
        export = self._export
        return every_hit(
            self._catalog.engine, export.search, plan, self._snapshot.gazetteer, export.most, explain=explain
        )

    async def _listed(self, listing: Listing) -> AsyncGenerator[bytes, None]:
        def write(hits: list[Hit]) -> bytes:
            return listing.between.join([listing.write(hit, self._snapshot) for hit in hits])

        before = listing.opening.encode()
        async for hits in self._pages(self._plan, explain=listing.gives_reasons):
            self.count += len(hits)
            yield before + await asyncio.to_thread(write, hits)
            before = listing.between
        yield (b"" if self.count else before) + listing.closing

    async def _document(self, name: str) -> AsyncGenerator[bytes, None]:
        export = self._export
        # Where two loads describe one authority, the later has the last word.
        plan = self._plan if export.most is not None else replace(self._plan, order=BY_STAMP)
        definitions: list[Definition] = []
        async for hits in self._pages(plan, explain=False):
            definitions += await asyncio.to_thread(self._definitions, hits)
        self.count = len(definitions)
        is_whole = export.most is None and export.search == Search(kinds=("period",), sources=export.search.sources)
        setting = await read_setting(self._catalog, definitions, with_empty=is_whole)
        yield await asyncio.to_thread(write_dataset, name, definitions, setting, export.layout)

    def _definitions(self, hits: Sequence[Hit]) -> list[Definition]:
        gazetteer = self._snapshot.gazetteer
        return [definition_of(cast(Period, hit.entry.item), hit.entry.original, gazetteer) for hit in hits]


def _plan(export: Export, snapshot: Snapshot) -> Plan:
    search = export.search
    if not export.of_periods:
        plan = snapshot.planner.plan(search)
    else:
        # Periods are chosen as /api/periods chooses them: a name finds the periods of that name.
        plan = snapshot.planner.plan_browse(replace(search, period=""))
        if search.period and snapshot.directory.get(search.period) is None:
            raise ParameterError("period", f"no period has the id {search.period!r}")
        plan = replace(plan, query=all_of(plan.query, term("id", search.period))) if search.period else plan
    return plan if export.bundled else replace(plan, query=all_of(plan.query, Not(term("group", "bundled"))))


async def export_period(catalog: Catalog, snapshot: Snapshot, period: Period, format_: Format) -> bytes:
    """One period as a document of its own."""
    try:
        entry = await catalog.entry(period.id)
    except NotFoundError:
        # A store that could not be written to may lack a period of this release's bundle.
        entry = Entry(item_document(period, None, snapshot.gazetteer).body, 0)
    if format_.name in _WHOLE_DOCUMENTS:
        definition = definition_of(period, entry.original, snapshot.gazetteer)
        setting = await read_setting(catalog, [definition], with_empty=False)
        return await asyncio.to_thread(write_lone, format_.name, definition, setting)
    if format_.extension == "xml":
        element = await asyncio.to_thread(serialise, format_.name, entry)
        return b"%s%s\n" % (DECLARATION.encode(), element or b"")
    listing = listing_for(format_.name, of_periods=True)
    written = await asyncio.to_thread(listing.write, Hit(entry, ""), snapshot)
    return written if format_.name == "geojson" else listing.opening.encode() + written
