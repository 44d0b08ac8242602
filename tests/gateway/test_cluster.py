"""Gateways on one Elasticsearch cluster: they share everything, and ride out an outage."""

import pytest

from chronotope import Store
from tests.support.proxy import Proxy
from tests.support.stores import leave_out_bundle, put, record

ROUTES = ["/healthz", "/api/search?q=drama", "/api/items/test:1", "/oai?verb=ListIdentifiers&metadataPrefix=oai_dc"]


@pytest.fixture
def store(elasticsearch_store):
    with Store(elasticsearch_store) as store:
        leave_out_bundle(store)
        plays = [record(str(n), f"Drama {n}", about=[f"{1540 + 9 * n}-1610"], places=["England"]) for n in range(7)]
        put(store, *plays, record("made", "A drama", created=["1590"], origins=["London (England)"]))
        yield store


@pytest.fixture
def proxy(store, elasticsearch_store):
    with Proxy(elasticsearch_store) as proxy:
        yield proxy


@pytest.fixture
def proxied(proxy):
    with Store(proxy.url.replace("://", "://me:s3cr3t@")) as store:
        yield store


async def statuses(client):
    return [(await client.get(route)).status for route in ROUTES]


@pytest.mark.parametrize("sort", ["relevance", "title", "-date"])
async def test_two_gateways_give_the_same_answers_and_take_each_others_cursors(store, gateway, sort):
    clients = [await gateway(store), await gateway(store)]

    async def search(turn, **parameters):
        response = await clients[turn % 2].get(
            "/api/search", params={"q": "Elizabethan drama", "sort": sort, **parameters}
        )
        return await response.json()

    whole = await search(0)
    assert whole == await search(1)
    assert whole["total"] == 8
    hits, cursor = [], ""
    for turn in range(3):
        page = await search(turn, limit=3, cursor=cursor)
        hits, cursor = hits + page["hits"], page["cursor"]
    assert hits == whole["hits"]


async def test_a_gateway_answers_503_while_the_cluster_is_down_and_recovers(proxied, gateway, proxy, caplog):
    client = await gateway(proxied)
    assert await statuses(client) == [200] * 4
    proxy.stop()
    assert await statuses(client) == [503] * 4
    assert (await (await client.get("/healthz")).json())["status"] == "unavailable"
    refused = await client.get("/api/search?q=drama")
    assert (refused.content_type, "Retry-After" in refused.headers) == ("application/problem+json", True)
    assert "s3cr3t" not in await refused.text() + str([vars(each) for each in caplog.records])
    proxy.start()
    assert await statuses(client) == [200] * 4


async def test_a_gateway_that_starts_before_its_cluster_comes_up_with_it(proxied, gateway, proxy):
    proxy.stop()
    client = await gateway(proxied)
    assert await statuses(client) == [503] * 4
    proxy.start()
    assert await statuses(client) == [200] * 4


async def test_a_partial_result_is_a_503(proxied, gateway, proxy):
    client = await gateway(proxied)
    proxy.fault = lambda call: "_search" in call.path and (200, {**proxy.forward(call)[1], "timed_out": True})
    assert (await client.get("/api/search?q=drama")).status == 503
