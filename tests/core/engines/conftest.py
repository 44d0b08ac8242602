import asyncio
from contextlib import ExitStack

import pytest

from chronotope.engines.interface import Order, Request
from chronotope.engines.location import open_engine
from chronotope.search.query import EVERYTHING
from chronotope.settings import Elasticsearch, Settings
from tests.support.elasticsearch import new_store
from tests.support.proxy import Proxy


class Opened:
    """An engine whose reads can be called without `await`."""

    def __init__(self, location, **elasticsearch):
        self.engine = open_engine(Settings(location, elasticsearch=Elasticsearch(**elasticsearch)))
        self._loop = asyncio.new_event_loop()
        self.run = self._loop.run_until_complete

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.run(self.engine.close())
        self._loop.close()

    def writer(self, *, wait=0, rebuild=False):
        return self.engine.writer(wait=wait, rebuild=rebuild)

    def commit(self, *batches, rebuild=False):
        """Commit each batch of writes in turn, and give the warnings."""
        warnings = []
        with self.writer(rebuild=rebuild) as writer:
            for batch in batches:
                warnings += writer.put(batch)
                writer.commit()
        return warnings

    def state(self):
        return self.run(self.engine.state())

    def get(self, entry_id):
        return self.run(self.engine.get(entry_id))

    def search(self, query=EVERYTHING, order=Order("stamp", descending=False), **options):  # noqa: B008
        return self.run(self.engine.search(Request(query, order, **options)))

    def ids(self, query=EVERYTHING):
        """The ids of the matches, oldest first."""
        return [hit.entry.id for hit in self.search(query, limit=1000).hits]


@pytest.fixture
def opened():
    """`opened(location, **elasticsearch_settings)` gives an engine that is closed after the test."""
    with ExitStack() as stack:
        yield lambda location, **settings: stack.enter_context(Opened(str(location), **settings))


@pytest.fixture
def engine(location, opened):
    """Each engine in turn, at a location with no store yet."""
    return opened(location)


@pytest.fixture(scope="module", params=["embedded", "elasticsearch"])
def shared_engine(request, tmp_path_factory):
    """Likewise for a whole module, and with several shards."""
    with ExitStack() as stack:
        location = str(tmp_path_factory.mktemp("engine") / "store")
        if request.param == "elasticsearch":
            location = stack.enter_context(new_store(request.getfixturevalue("elasticsearch_url")))
        yield stack.enter_context(Opened(location, shards=3))


@pytest.fixture
def proxy(elasticsearch_store):
    """A proxy whose `url` is a new store on the real server."""
    with Proxy(elasticsearch_store) as proxy:
        yield proxy
