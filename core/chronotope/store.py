"""A store for ordinary, synchronous Python."""

import asyncio
import os
import threading
from collections.abc import Container, Coroutine
from contextlib import AbstractContextManager
from typing import Any, Self, TypeVar

from msgspec.structs import replace

from chronotope.catalog import Catalog, Snapshot
from chronotope.changes import WAIT_SECONDS, Changes, changing
from chronotope.collections.overview import OVERVIEW_PARAMETERS, read_inquiry, survey
from chronotope.errors import NotFoundError, ParameterError
from chronotope.periods.directory import Directory
from chronotope.places.gazetteer import Gazetteer
from chronotope.presenting.collections import overview_json
from chronotope.presenting.items import browse_json, results_json
from chronotope.presenting.lookups import places_json, suggestions_json
from chronotope.presenting.periods import expansion_json, period_detail_json
from chronotope.presenting.snapshots import snapshot_json
from chronotope.presenting.values import Json, geocoded_json
from chronotope.search.parameters import PARAMETERS, Search, as_pairs, read_search
from chronotope.settings import Settings, read_settings

T = TypeVar("T")


class Store:
    """A folder or an Elasticsearch URL; by default the one that the settings name. Threads may share it.

    Each call gives the same object as the route of the same name.
    """

    def __init__(self, location: str | os.PathLike[str] | None = None, *, settings: Settings | None = None) -> None:
        settings = settings or read_settings()
        self.settings = replace(settings, store=os.fspath(location)) if location else settings
        self.catalog = Catalog(self.settings)
        self.engine = self.catalog.engine
        self._prepared = False
        # A loop on its own thread also serves a caller that is inside one, as in a notebook.
        self._loop = asyncio.new_event_loop()
        self._thread = threading.Thread(target=self._loop.run_forever, name="store", daemon=True)
        self._thread.start()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def close(self) -> None:
        if not self._loop.is_closed():
            self.run(self.catalog.close())
            self._loop.call_soon_threadsafe(self._loop.stop)
            self._thread.join()
            self._loop.close()

    def expand(self, q: str, *, authority: str | None = None) -> Json:
        """The readings of a query. It needs no load, and creates no store."""
        snapshot = self.run(self.catalog.snapshot())
        expansion = snapshot.planner.expand(_search(q, {"authority": authority}))
        return expansion_json(expansion, snapshot.gazetteer)

    def search(self, q: str = "", **parameters: Any) -> Json:
        """Takes the parameters of /api/search, with `from_` for `from` and a list for one that repeats."""
        search, snapshot = _search(q, parameters), self.snapshot()
        return results_json(self.run(self.catalog.search(search, snapshot)), snapshot.gazetteer)

    def periods(self, q: str = "", **parameters: Any) -> Json:
        search, snapshot = _search(q, parameters), self.snapshot()
        return browse_json(self.run(self.catalog.browse(search, snapshot)), snapshot.gazetteer)

    def period(self, period_id: str) -> Json:
        snapshot = self.run(self.catalog.snapshot())
        if (period := snapshot.directory.get(period_id)) is None:
            raise NotFoundError(f"no period has the id {period_id!r}")
        return period_detail_json(period, snapshot.directory, snapshot.gazetteer)

    def item(self, item_id: str, **world: Any) -> Json:
        """`t`, `v` or another dimension gives a collection as it is described in that world."""
        snapshot = self.snapshot()
        item = self.run(self.catalog.entry(item_id)).item
        return snapshot_json(item, as_pairs(world), snapshot.directory, snapshot.gazetteer)

    def overview(self, q: str = "", **parameters: Any) -> Json:
        """Takes the parameters of /api/collections/overview."""
        inquiry, snapshot = read_inquiry(_pairs(q, parameters, OVERVIEW_PARAMETERS)), self.snapshot()
        found = self.run(survey(self.engine, snapshot.planner, inquiry, self.settings.collections.stop_tags))
        return overview_json(found, snapshot.gazetteer)

    def suggest(self, q: str, *, limit: int = 10) -> Json:
        snapshot = self.run(self.catalog.snapshot())
        return suggestions_json(q, limit, snapshot.directory, snapshot.gazetteer)

    def places(self, q: str, *, limit: int = 10) -> Json:
        return places_json(q, "", limit, self.gazetteer())

    def place(self, text: str) -> Json:
        """The place that a text names, as `chronotope place` gives it."""
        return geocoded_json(text, self.gazetteer())

    def status(self) -> Json:
        self.prepare()
        return self.run(self.catalog.status())

    # What follows serves the indexer and the command, and is not part of the public interface.

    def run(self, work: Coroutine[Any, Any, T]) -> T:
        """Wait for one of the catalog's or the engine's coroutines."""
        return asyncio.run_coroutine_threadsafe(work, self._loop).result()

    def prepare(self) -> None:
        if not self._prepared:
            self.run(self.catalog.prepare())
            self._prepared = True

    def snapshot(self) -> Snapshot:
        """Creates the store if there is none; `directory` and `gazetteer` do not."""
        self.prepare()
        return self.run(self.catalog.snapshot())

    def directory(self) -> Directory:
        return self.run(self.catalog.snapshot()).directory

    def gazetteer(self) -> Gazetteer:
        return self.run(self.catalog.snapshot()).gazetteer

    def changing(self, *, wait: float = WAIT_SECONDS) -> AbstractContextManager[Changes]:
        self.prepare()
        return changing(self.engine, wait=wait)


def _search(q: str, parameters: dict[str, Any]) -> Search:
    return read_search(_pairs(q, parameters, PARAMETERS))


def _pairs(q: str, parameters: dict[str, Any], known: Container[str]) -> list[tuple[str, str]]:
    for name in parameters:
        if name.removesuffix("_") not in known:
            raise ParameterError(name, "there is no such parameter")
    return as_pairs({"q": q, **parameters})
