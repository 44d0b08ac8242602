"""No request holds the event loop. Work is counted in calls, not in time, so a busy machine changes nothing."""

import asyncio
import json
import sys
from urllib.parse import urlencode

from chronotope.settings import Oai

MOST_CALLS = 30_000
"""Between two turns of another task: about 10 ms."""

TYPOS = "civl warr revolutoin dynsty kingdm empirre renaisance reformaton republc ocupation London Paris Salem " * 4
NAMES = {str(n): {"query": f"civil war {1500 + n}"} for n in range(60)}
HEAVIEST = [
    ("/api/search", {"q": "16th century", "limit": 1000, "sort": "title"}),
    ("/api/search", {"bbox": "-170,-50,170,60", "limit": 1000, "interval": 1, "from": -2900, "to": 2020}),
    ("/api/search", {"q": TYPOS, "place": ["Springfield, Ohio", "Georgia", "Victoria, Australia", "Rome"] * 12}),
    ("/api/expand", {"q": TYPOS[4:]}),
    ("/api/expand", {"q": "Roman Empire", "as": "solr"}),
    ("/api/periods", {"bbox": "-171,-51,171,61", "limit": 1000}),
    ("/api/suggest", {"q": "s", "limit": 100}),
    ("/api/collections/overview", {"bbox": "-172,-52,172,62", "tag_limit": 1000, "place_limit": 1000}),
    ("/api/export", {"format": "marcxml"}),
    ("/api/export", {"format": "periodo", "limit": 1000}),
    ("/oai", {"verb": "ListRecords", "metadataPrefix": "oai_dc", "set": "records"}),
    ("/sru", {"query": "plays", "maximumRecords": 1000, "recordSchema": "mods", "facetLimit": 1000}),
    ("/reconcile", {"queries": json.dumps(NAMES)}),
    ("/", {"q": "16th century", "limit": 1000}),
    ("/archives", {"tag_limit": 1000}),
    ("/timeline", {}),
]


async def most_calls_in_a_turn(work):
    """The most calls that this thread made, while `work` ran, before another task had its turn."""
    calls = most = 0

    def count(frame, event, argument):
        nonlocal calls
        calls += event in ("call", "c_call")

    async def take_turns():
        nonlocal calls, most
        while True:
            calls = 0
            await asyncio.sleep(0.001)
            most = max(most, calls)

    other = asyncio.create_task(take_turns())
    await asyncio.sleep(0)
    sys.setprofile(count)
    try:
        await work
    finally:
        sys.setprofile(None)
        other.cancel()
    return max(most, calls)


async def test_work_on_the_loop_is_counted_and_work_on_a_thread_is_not():
    def work():
        return [abs(n) for n in range(2 * MOST_CALLS)]

    async def on_the_loop():
        work()

    assert await most_calls_in_a_turn(asyncio.to_thread(work)) < MOST_CALLS < await most_calls_in_a_turn(on_the_loop())


async def test_the_heaviest_requests_do_their_work_off_the_loop(stocked, gateway):
    client, calls = await gateway(stocked, oai=Oai(page_size=1000)), {}

    async def get(url):
        response = await client.get(url)
        assert response.status == 200, await response.text()
        await response.read()

    for path, parameters in HEAVIEST:
        url = f"{path}?{urlencode(parameters, doseq=True)}"
        calls[url[:70]] = await most_calls_in_a_turn(get(url))
    assert {url: count for url, count in calls.items() if count > MOST_CALLS} == {}


async def test_health_is_answered_before_a_heavy_request_that_came_first(stocked, gateway):
    client = await gateway(stocked)
    names = {str(n): {"query": f"civil war {1400 + n}"} for n in range(500)}
    heavy = asyncio.ensure_future(client.post("/reconcile", data={"queries": json.dumps(names)}))
    while "chronotope_requests_in_flight 2.0" not in await (await client.get("/metrics")).text():
        assert not heavy.done()
    for _ in range(5):
        assert (await client.get("/healthz")).status == 200
    assert not heavy.done()
    assert len(await (await heavy).json()) == 500
