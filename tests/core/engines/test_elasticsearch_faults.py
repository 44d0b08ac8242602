"""A busy, failing or silent cluster: the real server, behind a proxy that brings in the fault."""

import asyncio
import json
import threading
import time
from contextlib import suppress

import pytest

from chronotope.engines.elasticsearch.control import SILENCE_SECONDS
from chronotope.engines.elasticsearch.mapping import entries_mapping
from chronotope.errors import LimitError, StoreBusyError, StoreError, StoreUnavailableError
from chronotope.places.place import Box
from chronotope.search.query import Intersects, Not, Pattern, Terms
from tests.core.engines.oracle import write
from tests.support.elasticsearch import ask
from tests.support.proxy import Call

WRITES = [write(f"e{n}", n) for n in range(6)]
IDS = [each.document.id for each in WRITES]
BUSY = {"type": "es_rejected_execution_exception", "reason": "rejected execution"}
BAD_SHAPE = {"type": "document_parsing_exception", "reason": "failed to parse field [shape] of type [geo_shape]"}
TRIANGLE = "POLYGON((0 0,10 0,0 10,0 0))"


@pytest.fixture(autouse=True)
def _short_pauses(monkeypatch):
    monkeypatch.setattr("chronotope.engines.elasticsearch.patience._FIRST_PAUSE", 0.005)
    monkeypatch.setattr("chronotope.engines.elasticsearch.engine._PAUSES", (0, 0))


@pytest.fixture
def engine(proxy, opened):
    return opened(proxy.url)


def sources_in(call):
    return [json.loads(line) for line in call.body.splitlines()[1::2]]


def bulks(proxy):
    return [[source["id"] for source in sources_in(call)] for call in proxy.calls if "_bulk" in call.path]


def refusing(proxy, refusal):
    """A fault: the documents for which `refusal` gives (status, error) fail, and the others are indexed."""

    def fault(call):
        if "_bulk" not in call.path:
            return None
        lines, items = call.body.splitlines(keepends=True), []
        for n, source in enumerate(sources_in(call)):
            if refused := refusal(source):
                items.append({"index": {"status": refused[0], "error": refused[1]}})
            else:
                items += proxy.forward(Call("POST", call.path, None, b"".join(lines[2 * n : 2 * n + 2])))[1]["items"]
        return 200, {"items": items}

    return fault


def rewrite_holder(store_url, **changes):
    path = f"{store_url}-control/_doc/control"
    control = ask("GET", path)["_source"]
    holder = {"token": "theirs", "machine": "elsewhere", "pid": 1, "expires": time.time() + 600, **changes}
    ask("PUT", path, {**control, "holder": holder, "writing_since": 7})


def test_only_the_items_that_met_a_busy_cluster_are_sent_again(engine, proxy):
    refusals = {"e1": [(429, BUSY), (429, BUSY)], "e4": [(503, {"type": "unavailable_shards_exception"})]}
    proxy.fault = refusing(proxy, lambda source: refusals.get(source["id"]) and refusals[source["id"]].pop())
    engine.commit(WRITES)
    assert bulks(proxy) == [IDS, ["e1", "e4"], ["e1"]]
    assert engine.ids() == IDS


def test_a_write_that_is_sent_again_does_not_undo_a_later_one(engine, proxy):
    refusals = [(429, BUSY)]
    proxy.fault = refusing(proxy, lambda source: refusals and refusals.pop())
    engine.commit([write("a", 1, data=b"old"), write("a", 2, data=b"new", replaces=True)])
    assert bulks(proxy) == [["a", "a"], ["a"]]
    assert engine.get("a").original.data == b"new"


def test_a_load_outlasts_refused_requests_and_lost_answers(engine, proxy):
    turns = iter(["busy", "gateway", "fine", "lost", "lost", "fine", "gateway", "fine", "lost", "busy"])

    def fault(call):
        if (turn := next(turns, "fine")) == "lost":
            proxy.forward(call)
            raise ConnectionResetError
        return {"busy": (429, {"error": BUSY}), "gateway": (502, "<h1>Bad Gateway</h1>")}.get(turn)

    with engine.writer() as writer:
        proxy.fault = fault
        assert writer.digests(IDS) == {}
        writer.put(WRITES)
        writer.commit()
    assert list(turns) == []
    assert engine.ids() == IDS


def test_a_cluster_that_stays_busy_fails_the_commit(engine, proxy, monkeypatch):
    monkeypatch.setattr("chronotope.engines.elasticsearch.patience.PATIENCE_SECONDS", 0.3)
    proxy.fault = refusing(proxy, lambda source: source["id"] == "e2" and (429, BUSY))
    with engine.writer() as writer:
        writer.put(WRITES)
        for _ in range(2):
            with pytest.raises(StoreUnavailableError, match="429: rejected execution"):
                writer.commit()
    assert len(bulks(proxy)) < 10
    assert engine.state().writing_since is None
    assert engine.ids() == [each for each in IDS if each != "e2"]


def test_an_item_that_the_server_refuses_is_named(engine):
    with pytest.raises(StoreError, match=r"cannot write odd: .*strict.*unknown"):
        engine.commit([*WRITES, write("odd", 9, unknown=["field"])])


def test_requests_are_bounded_and_halved_when_the_server_finds_them_too_large(engine, proxy, monkeypatch):
    monkeypatch.setattr("chronotope.engines.elasticsearch.bulk.BATCH_BYTES", 4000)
    proxy.fault = lambda call: (413, "") if "_bulk" in call.path and len(call.body) > 2000 else None
    engine.commit([write(each, n, data=b"x" * 1000) for n, each in enumerate(IDS)])
    assert max(map(len, bulks(proxy))) == 3
    assert engine.ids() == IDS
    with pytest.raises(StoreError, match="huge is larger than the cluster takes"):
        engine.commit([write("huge", 9, data=b"x" * 3000)])


def test_a_refused_shape_gives_way_to_its_box_and_then_to_nothing(engine, proxy):
    def refusal(source):
        shapes = source["shape"]
        return shapes and (source["id"] == "bare" or "POLYGON" in shapes) and (400, BAD_SHAPE)

    proxy.fault = refusing(proxy, refusal)
    warnings = dict(engine.commit([write("boxed", 1, shape=[TRIANGLE]), write("bare", 2, shape=[TRIANGLE])]))
    assert warnings["boxed"].endswith("its bounding box is indexed instead")
    assert warnings["bare"].endswith("it is indexed with no shape")
    assert engine.ids() == ["boxed", "bare"]
    assert engine.ids(Intersects(Box(9, 9, 20, 20))) == ["boxed"]


@pytest.mark.parametrize("damage", [{"timed_out": True}, {"_shards": {"total": 2, "successful": 1, "failed": 1}}])
def test_a_partial_result_is_never_passed_off_as_whole(engine, proxy, damage):
    engine.commit(WRITES)
    proxy.fault = lambda call: "_search" in call.path and (200, {**proxy.forward(call)[1], **damage})
    with pytest.raises(StoreUnavailableError, match="only in part"):
        engine.ids()


def test_a_shard_that_no_node_holds_is_not_taken_for_an_empty_one(engine, elasticsearch_store):
    settings = {"number_of_shards": 8, "routing.allocation.total_shards_per_node": 1}
    index = {"settings": settings, "mappings": entries_mapping(), "aliases": {elasticsearch_store.split("/")[-1]: {}}}
    ask("PUT", f"{elasticsearch_store}-incomplete?wait_for_active_shards=0", index)
    for read in (engine.ids, lambda: [engine.get(each) for each in IDS]):
        with pytest.raises(StoreUnavailableError):
            read()


@pytest.mark.parametrize("outage", ["down", "silent", "web page"])
def test_an_outage_is_reported_and_ends_by_itself(proxy, opened, outage):
    opened(proxy.url).commit(WRITES)
    engine = opened(proxy.url, timeout=0.3 if outage == "silent" else 10)
    proxy.fault = proxy.hang if outage == "silent" else lambda call: (503, "<h1>Unavailable</h1>")
    if outage == "down":
        proxy.stop()
    for read in (engine.state, engine.ids, lambda: engine.get("e1")):
        with pytest.raises(StoreUnavailableError, match=proxy.url):
            read()
    proxy.fault = None
    if outage == "down":
        proxy.start()
    assert engine.ids() == IDS


def test_callers_do_not_queue_behind_a_cluster_that_is_known_to_hang(engine, proxy, monkeypatch):
    monkeypatch.setattr("chronotope.engines.elasticsearch.engine._STATE_SECONDS", 0.3)
    monkeypatch.setattr("chronotope.engines.elasticsearch.engine._SILENT_SECONDS", -1)
    proxy.fault = proxy.hang
    with pytest.raises(StoreUnavailableError):
        engine.state()

    async def crowd():
        return await asyncio.gather(*(engine.engine.state() for _ in range(20)), return_exceptions=True)

    assert {type(each) for each in engine.run(crowd())} == {StoreUnavailableError}
    assert len(proxy.calls) <= 2


def test_a_writer_on_another_machine_is_waited_for_until_its_lease_runs_out(engine, elasticsearch_store):
    engine.commit(WRITES)
    before = engine.state()
    rewrite_holder(elasticsearch_store)
    with pytest.raises(StoreBusyError):
        engine.commit()
    rewrite_holder(elasticsearch_store, expires=time.time() - 1)
    assert engine.state().writing_since == 7, "it may only be cut off, and commit later"
    rewrite_holder(elasticsearch_store, expires=time.time() - SILENCE_SECONDS - 1)
    assert engine.state().writing_since is None
    assert engine.state().revision != before.revision
    rewrite_holder(elasticsearch_store, expires=time.time() + 0.5)
    with engine.writer(wait=60):
        assert engine.state().writing_since is None


def test_an_idle_writer_keeps_renewing_its_lease(engine, proxy, monkeypatch):
    monkeypatch.setattr("chronotope.engines.elasticsearch.lease._RENEW_SECONDS", 0.01)
    renewals = threading.Semaphore(0)
    with engine.writer():
        proxy.fault = lambda call: renewals.release() if call.method == "PUT" else None
        assert all(renewals.acquire(timeout=60) for _ in range(3))


@pytest.mark.parametrize("rebuild", [False, True])
def test_a_writer_that_lost_its_lease_writes_no_more(engine, opened, elasticsearch_store, monkeypatch, rebuild):
    engine.commit(WRITES[:1])
    successor = opened(elasticsearch_store)
    # Leases that run out with no renewal, as in a process that was suspended.
    monkeypatch.setattr("chronotope.engines.elasticsearch.lease._RENEW_SECONDS", 600)
    monkeypatch.setattr("chronotope.engines.elasticsearch.lease.LEASE_SECONDS", 0)
    with pytest.raises(StoreBusyError, match="lost its hold"), engine.writer(rebuild=rebuild) as writer:
        successor.commit(WRITES[1:2])
        writer.put(WRITES[2:])
        writer.commit()
    successor.commit()
    assert successor.ids() == IDS[:2]


def test_a_query_past_the_servers_limits_is_refused_as_too_large(elasticsearch_store, opened):
    engine = opened(elasticsearch_store)
    engine.commit([write("a", 1, title="| " + " ".join(f"w{n}" for n in range(140_000)) + " |")])
    nested = Terms("title", ("w1",))
    for _ in range(200):
        nested = Not(nested)
    with suppress(LimitError):  # OpenSearch sets no limit on nesting
        assert engine.ids(nested) == ["a"]
    with pytest.raises(LimitError, match="too large"):
        engine.ids(Pattern("title", ("|", "w*")))
