"""Several processes on one store."""

import json
import threading
from concurrent.futures import ThreadPoolExecutor
from urllib.parse import quote

from lxml import etree

from chronotope.periods.bundle import bundled_periods
from chronotope.search.query import term
from chronotope_indexer import load
from tests.support.faults import catalog, entries, fetch, finished, records, started
from tests.support.stores import run, serving


def test_two_loads_at_once_into_a_store_that_does_not_exist_both_finish(location, tmp_path):
    one, other = (
        ("load", catalog(tmp_path / name, 300), "--store", location, "--wait", 100) for name in ("a.mrc", "b.mrc")
    )
    with started(*one) as first, started(*other) as second:
        assert [finished(first)[1], finished(second)[1]] == ["", ""]
    assert set(records(location)) == {f"{source}:{n}" for source in "ab" for n in range(300)}
    assert set(entries(location, term("kind", "period"))) == {each.id for each in bundled_periods()}


def test_a_load_that_will_not_wait_is_refused_and_changes_nothing(store, location, tmp_path):
    with store.changing():
        done = run("load", catalog(tmp_path / "a.mrc", 5), "--store", location, "--wait", 0, check=False)
    assert done.returncode == 1
    assert done.stderr == f"Error: another load is writing to {location}: try again when it has finished\n"
    assert records(location) == {}


def ok(url):
    status, body = fetch(url)
    assert status == 200, body
    return body


def searched(address):
    answer = json.loads(ok(f"{address}/api/search?q=Elizabethan+drama&source=earlier"))
    assert (answer["total"], len(answer["hits"])) == (50, 20)
    assert json.loads(ok(f"{address}/api/items/earlier:3"))["title"] == "Plays 3"
    ok(f"{address}/healthz")


def asked_by_sru(address):
    answer = etree.fromstring(ok(f"{address}/sru?version=1.2&operation=searchRetrieve&query=dc.title%3Dplays"))
    assert answer.findtext("{*}numberOfRecords") == "100"
    assert len(answer.findall(".//{*}recordData")) == 10


def harvested(address):
    identifiers, query = [], "metadataPrefix=oai_dc&set=records:earlier"
    while query:
        page = etree.fromstring(ok(f"{address}/oai?verb=ListRecords&{query}"))
        identifiers += [each.text for each in page.findall(".//{*}header/{*}identifier")]
        token = page.findtext(".//{*}resumptionToken")
        query = token and f"resumptionToken={quote(token)}"
    assert len(identifiers) == len(set(identifiers)) == 100


def test_searches_and_harvests_see_no_error_during_a_load_and_a_reindex(store, location, tmp_path, monkeypatch):
    load(store, catalog(tmp_path / "earlier.mrc", 100))
    file, done = catalog(tmp_path / "main.mrc", 1000, title="Masques"), threading.Event()
    monkeypatch.setenv("CHRONOTOPE_OAI_PAGE_SIZE", "30")

    def keep_asking(ask):
        rounds = 0
        while not done.wait(0.02):
            ask(address)
            rounds += 1
        return rounds

    with serving(location) as (address, gateway), ThreadPoolExecutor(3) as clients:
        asking = [clients.submit(keep_asking, each) for each in (searched, asked_by_sru, harvested)]
        try:
            for arguments in (("load", file), ("reindex",), ("reindex",)):
                with started(*arguments, "--store", location) as writer:
                    assert finished(writer)[1] == ""
        finally:
            done.set()
        assert all(each.result() > 1 for each in asking)
        assert json.loads(ok(f"{address}/api/search?q=masques"))["total"] == 1000
    assert {json.loads(line)["level"] for line in gateway.log} == {"info"}
