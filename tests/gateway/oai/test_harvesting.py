"""Harvests by real clients, and harvests that run while a load does."""

import asyncio
import contextlib
import os
import random
import time

import pytest
from sickle import Sickle

from chronotope.catalog import Catalog, Snapshot
from chronotope.changes import now
from chronotope.item import Original
from chronotope.places import gazetteer
from chronotope.search.documents import item_document
from chronotope.settings import Oai
from chronotope_gateway.oai import provider
from chronotope_gateway.oai.datestamps import datestamp
from tests.support.protocols import tool
from tests.support.stores import put, record, served


def documents(*items):
    return [item_document(item, Original("test", b""), gazetteer.bundled()) for item in items]


class Mirror:
    """A harvester that goes on from the responseDate of its last harvest, with no overlap."""

    def __init__(self, oai):
        self.oai = oai
        self.titles = {}
        self.since = {}

    async def harvest(self):
        pages = await self.oai.pages("ListRecords", metadataPrefix="oai_dc", **self.since)
        self.since = {"from_": pages[0].findtext("{*}responseDate")}
        for each in (each for page in pages for each in page.iterfind(".//{*}record")):
            self.titles[each.findtext("{*}header/{*}identifier").rpartition(":")[2]] = each.findtext(".//{*}title")


@pytest.fixture
def quick_clock(monkeypatch):
    """A clock that runs a thousand times too fast, so that each change falls in a second of its own."""
    start = now()
    for module in ("chronotope.changes", "chronotope.catalog", provider.__name__):
        monkeypatch.setattr(f"{module}.now", lambda: start + (time.time_ns() // 1000 - start) * 1000)


def load_in_batches(store, between):
    """Add, change and delete records, calling `between` before each commit. Gives the titles that result."""
    titles, chance = {}, random.Random(4)
    for load in range(2):
        with store.changing() as changes:
            for batch in range(3):
                if titles:
                    gone = chance.choice([key for key, title in titles.items() if title])
                    changes.delete([changes.get(f"test:{gone}")])
                    titles[gone] = None
                fresh = {str(key): f"{key} of {load}.{batch}" for key in chance.sample(range(60), 12)}
                changes.put(documents(*(record(key, title) for key, title in fresh.items())))
                titles |= fresh
                between()
                changes.commit()
    return titles


async def mirrored_during_loads(harvester, store):
    """Harvests run all the time, and at least one runs whole between each batch's stamping and its commit."""
    mirror = Mirror(await harvester(store, oai=Oai(page_size=5)))
    harvests = 0

    def let_a_harvest_pass():
        time.sleep(0.002)
        awaited, deadline = harvests + 2, time.monotonic() + 30
        while harvests < awaited and time.monotonic() < deadline:
            time.sleep(0.002)

    loading = asyncio.create_task(asyncio.to_thread(load_in_batches, store, let_a_harvest_pass))
    while not loading.done():
        await mirror.harvest()
        harvests += 1
    await mirror.harvest()
    return mirror.titles, await loading


async def test_harvests_during_loads_miss_no_change(harvester, store, quick_clock, monkeypatch):
    monkeypatch.setattr(provider, "WAIT_FOR_A_LOAD", 0)
    mirrored, loaded = await mirrored_during_loads(harvester, store)
    assert mirrored == loaded
    assert None in loaded.values()


async def test_they_would_miss_changes_without_the_horizon(harvester, store, quick_clock, monkeypatch):
    held_back = Catalog.snapshot

    async def not_held_back(catalog):
        return Snapshot((await held_back(catalog)).planner, provider.now())

    monkeypatch.setattr(Catalog, "snapshot", not_held_back)
    mirrored, loaded = await mirrored_during_loads(harvester, store)
    assert mirrored != loaded


async def test_a_harvester_that_goes_by_its_own_clock_waits_for_what_was_stamped_before_it_came(harvester, store):
    oai = await harvester(store)
    with contextlib.ExitStack() as load:
        changes = load.enter_context(store.changing())
        changes.put(documents(record("early")))
        harvest = asyncio.create_task(oai.ids())
        finished, _ = await asyncio.wait([harvest], timeout=0.3)
        assert not finished
        assert await oai.ids(until="2001-01-01") == []
    assert await harvest == ["test:early"]


async def test_a_load_that_stalls_holds_back_the_response_date(harvester, store, quick_clock, monkeypatch):
    monkeypatch.setattr(provider, "WAIT_FOR_A_LOAD", 0)
    oai = await harvester(store)
    with store.changing() as changes:
        changes.put(documents(record("early")))
        await asyncio.sleep(0.01)
        own_clock = datestamp(provider.now())
        during = await oai.ask("ListIdentifiers", metadataPrefix="oai_dc")
    assert during.find("{*}error").get("code") == "noRecordsMatch"
    assert during.findtext("{*}responseDate") < own_clock
    assert await oai.ids(from_=during.findtext("{*}responseDate")) == ["test:early"]


def test_sickle_and_oai_pmh_harvest_all_that_a_served_store_holds(store):
    put(store, *(record(str(number)) for number in range(7)))
    with store.changing() as changes:
        changes.delete([changes.get("test:0")])
    settings = {"CHRONOTOPE_OAI_PAGE_SIZE": "3", "CHRONOTOPE_REPOSITORY_NAMESPACE": "example.org"}
    expected = [f"oai:example.org:test:{number}" for number in (1, 2, 3, 4, 5, 6, 0)]
    with served(store.settings.store, env=os.environ | settings) as address:
        for method in ("GET", "POST"):
            sickle = Sickle(f"{address}/oai", http_method=method, proxies={"http": ""})
            records = list(sickle.ListRecords(metadataPrefix="oai_dc", set="records"))
            assert [each.header.identifier for each in records] == expected
            assert (records[0].metadata["title"], records[-1].deleted) == (["Item 1"], True)
            assert "records:test" in [each.setSpec for each in sickle.ListSets()]
        output = tool(
            "oai_pmh", "-X", "ListRecords", "--metadataPrefix", "marcxml", "--set", "records", f"{address}/oai"
        )
    assert [
        line.split()[-1] for line in output.replace("\f", "\n").splitlines() if line.startswith("identifier:")
    ] == expected
    assert "status: deleted" in output
