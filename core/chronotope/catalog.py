"""A store open for reading, asynchronously. The gateway serves one, and `chronotope.Store` wraps one."""

import asyncio
import contextlib
from collections.abc import AsyncIterator
from typing import Any

from msgspec import Struct

from chronotope.changes import notes_on, now
from chronotope.engines.entry import STORE_FORMAT, Entry
from chronotope.engines.interface import BY_STAMP, Facet, Order, Request
from chronotope.engines.location import open_engine
from chronotope.errors import NotFoundError, StoreError
from chronotope.item import ITEM_KINDS
from chronotope.periods import directory
from chronotope.periods.bundle import bundle_version
from chronotope.periods.directory import Directory
from chronotope.places import gazetteer
from chronotope.places.gazetteer import Gazetteer
from chronotope.preparing import BUNDLE_NOTE, write_bundle
from chronotope.search import results
from chronotope.search.documents import loaded_periods, note_id, noted_places
from chronotope.search.effort import planned
from chronotope.search.parameters import Search
from chronotope.search.planning import Planner
from chronotope.search.query import Not, Query, all_of, term
from chronotope.search.results import Results
from chronotope.settings import Settings

_SCAN_PAGE = 1000
_WAIT_FOR_A_NEW_STORE = 120.0
_MOST_SOURCES = 10_000


class Snapshot(Struct, frozen=True):
    """What a request needs to know of the store before it searches."""

    planner: Planner
    horizon: int
    """A stamp. Every change stamped before it is visible to the searches that follow."""

    @property
    def directory(self) -> Directory:
        return self.planner.directory

    @property
    def gazetteer(self) -> Gazetteer:
        return self.planner.gazetteer


class Catalog:
    def __init__(self, settings: Settings, *, warm: bool = False) -> None:
        """With `warm`, what a search would build on first use is built beforehand, away from the event loop."""
        self._warm = warm
        self.settings = settings
        self.engine = open_engine(settings)
        self._planner: Planner | None = None
        self._revision: str | None = None
        self._directory_state = (0, 0)
        self._refreshing = asyncio.Lock()

    async def close(self) -> None:
        await self.engine.close()

    async def prepare(self) -> None:
        """Create the store if there is none, and bring its bundled directory up to date."""
        written = await self.note(*BUNDLE_NOTE) if await self.engine.state() else None
        if written is None:
            await asyncio.to_thread(write_bundle, self.engine, wait=_WAIT_FOR_A_NEW_STORE)
        elif written != bundle_version().encode():
            # A busy or read-only store goes on serving the directory that it has.
            with contextlib.suppress(StoreError):
                await asyncio.to_thread(write_bundle, self.engine, wait=0)

    async def snapshot(self) -> Snapshot:
        """The directory and gazetteer as of now: the bundled ones, with what was loaded laid over them."""
        clock = now()
        state = await self.engine.state()
        revision = state.revision if state else None
        if self._planner is None or revision != self._revision:
            async with self._refreshing:
                if self._planner is None or revision != self._revision:
                    self._planner = await self._refreshed(exists=state is not None)
                    self._revision = revision
        writing_since = state.writing_since if state else None
        return Snapshot(self._planner, clock if writing_since is None else min(clock, writing_since))

    async def search(self, search: Search, snapshot: Snapshot) -> Results:
        plan = await planned(search, snapshot.planner.plan)
        return await results.run(self.engine, search, plan, snapshot.gazetteer)

    async def browse(self, search: Search, snapshot: Snapshot) -> Results:
        """Periods by name, time, place and type."""
        plan = await planned(search, snapshot.planner.plan_browse)
        return await results.run(self.engine, search, plan, snapshot.gazetteer)

    async def entry(self, item_id: str) -> Entry:
        """A live item's entry."""
        entry = await self.engine.get(item_id)
        if entry is None or entry.kind == "note":
            raise NotFoundError(f"no item has the id {item_id!r}")
        if entry.deleted:
            raise NotFoundError(f"the item {item_id!r} was deleted")
        return entry

    async def scan(self, query: Query, order: Order = BY_STAMP) -> AsyncIterator[Entry]:
        """Every match, a page at a time."""
        after = None
        while True:
            hits = (await self.engine.search(Request(query, order, _SCAN_PAGE, after=after, count=False))).hits
            for hit in hits:
                yield hit.entry
            if len(hits) < _SCAN_PAGE:
                return
            after = hits[-1].position

    async def note(self, topic: str, key: str) -> bytes | None:
        entry = await self.engine.get(note_id(topic, key))
        return entry.original.data if entry and entry.original else None

    async def notes(self, topic: str) -> list[bytes]:
        """The data of a topic's notes, the least recently changed first."""
        return [entry.original.data async for entry in self.scan(notes_on(topic)) if entry.original]

    async def status(self) -> dict[str, Any]:
        state = await self.engine.state()
        status: dict[str, Any] = {"store": self.engine.location, "engine": self.engine.name, "format": STORE_FORMAT}
        sources = []
        for kind in ITEM_KINDS:
            page = await self.engine.search(
                Request(term("kind", kind), limit=0, facets=(Facet("source", _MOST_SOURCES),))
            )
            status[f"{kind}s"] = page.total
            sources += [{"name": each.value, "kind": kind, "count": each.count} for each in page.facets[0]]
        gone = all_of(term("sets", *(f"{kind}s" for kind in ITEM_KINDS)), Not(term("kind", *ITEM_KINDS)))
        status["deleted"] = (await self.engine.search(Request(gone, limit=0))).total
        loading = state is not None and state.writing_since is not None
        return {**status, "sources": sources, "bytes": await self.engine.size(), "loading": loading}

    async def _refreshed(self, *, exists: bool) -> Planner:
        loaded = term("group", "directory")
        newest = await self.engine.search(Request(loaded, Order("stamp"), 1)) if exists else None
        # A period that goes back to its bundled form leaves the group, which only the count shows.
        state = (newest.hits[0].entry.stamp, newest.total) if newest and newest.hits else (0, 0)
        if self._planner is not None and state == self._directory_state:
            return self._planner
        entries = [entry async for entry in self.scan(loaded)] if any(state) else []
        planner = await asyncio.to_thread(_planner, entries)
        if self._warm:
            await asyncio.to_thread(planner.warm)
        self._directory_state = state
        return planner


def _planner(entries: list[Entry]) -> Planner:
    if not entries:
        return Planner(directory.bundled(), gazetteer.bundled())
    places = gazetteer.bundled().with_places(noted_places(entries))
    base = directory.bundled()
    if removed := {entry.id for entry in entries if entry.deleted and base.get(entry.id)}:
        base = Directory((period for period in base if period.id not in removed), gazetteer.bundled())
    return Planner(base.with_periods(loaded_periods(entries), places), places)
