"""Targets that misbehave, settings that are wrong, and requests that ask too much."""

import asyncio
import gzip
import json
import logging
import threading

import pymarc
import pytest
from aiohttp import web

from chronotope.errors import SettingsError
from chronotope.formats.reader import Chunk
from chronotope_gateway.federation import zoom
from chronotope_gateway.federation.sru_client import read_page
from chronotope_gateway.federation.targets import read_targets
from chronotope_gateway.federation.transport import Reply
from tests.support.marc import marc
from tests.support.targets import WAR, faulty, http, nowhere, solr, sru, z3950


def blacklight(url, **keys):
    return solr(url, "blacklight", **keys)


def response(count, *records):
    wrapped = "".join(f"<record><recordData>{each}</recordData></record>" for each in records)
    inner = f"<numberOfRecords>{count}</numberOfRecords><records>{wrapped}</records>"
    return f'<searchRetrieveResponse xmlns="http://www.loc.gov/zing/srw/">{inner}</searchRetrieveResponse>'.encode()


def xml(number, *lines):
    return pymarc.record_to_xml(marc(number, f"Title {number}", *lines), namespace=True).decode()


async def error_of(ask, target):
    return (await ask([target]))["targets"][0]["error"]


@pytest.mark.parametrize("target", [sru, z3950, blacklight])
class TestEveryProtocol:
    async def test_a_target_that_is_down_is_reported(self, ask, target):
        assert await error_of(ask, target(nowhere())) == "it cannot be reached"

    async def test_an_answer_that_trickles_in_ends_at_the_time_limit(self, ask, target):
        start = b"\xb5\x83\x01\x00\x00" if target is z3950 else b"HTTP/1.1 200 OK\r\n\r\n"
        with faulty(start, drip=b" ") as (url, _):
            assert await error_of(ask, target(url, timeout=0.3)) == "it did not answer within 0.3 s"

    async def test_an_endless_answer_ends_at_the_size_limit(self, ask, target):
        start = b"\xb5\x84\x01\x00\x00\x00" if target is z3950 else b"HTTP/1.1 200 OK\r\n\r\n"
        with faulty(start, drip=b" " * 4000) as (url, _):
            assert "larger than the limit" in await error_of(ask, target(url, max_bytes=10_000))

    async def test_a_redirect_is_not_followed(self, ask, target):
        with faulty() as (elsewhere, reached), faulty(http(b"", "302 Found", f"Location: {elsewhere}")) as (url, _):
            error = await error_of(ask, target(url))
        assert ("not Z39.50" if target is z3950 else "redirects") in error
        assert reached == []

    async def test_a_web_page_is_no_answer(self, ask, target):
        with faulty(http(b"<html><body>Sign in</body></html>")) as (url, _):
            assert (await error_of(ask, target(url))).startswith("its answer is not")

    async def test_a_slow_target_holds_no_more_than_its_connections(self, gateway, embedded, target):
        with faulty() as (url, requests):
            client = await gateway(embedded, targets=(target(url, name="slow", timeout=1, connections=2),))
            asking = asyncio.gather(*(client.get("/api/federated?q=jazz") for _ in range(12)))
            while len(requests) < 2 and not asking.done():
                await asyncio.sleep(0.01)
            assert (await client.get("/api/expand?q=Meiji")).status == 200
            assert len(requests) == 2 or asking.done()
            answers = [await each.json() for each in await asking]
        assert {each["targets"][0]["error"] for each in answers} == {"it did not answer within 1 s"}
        assert sum(thread.name.startswith("target-slow") for thread in threading.enumerate()) <= 2


async def test_the_size_limit_counts_bytes_after_unpacking(ask):
    with faulty(http(gzip.compress(b" " * 200_000), "200 OK", "Content-Encoding: gzip")) as (url, _):
        assert "larger than the limit" in await error_of(ask, sru(url, max_bytes=10_000))


async def test_credentials_are_sent_but_never_shown(ask, caplog):
    caplog.set_level(logging.DEBUG, "chronotope")
    complaint = json.dumps({"error": {"msg": "reader may not use swordfish"}}).encode()
    with faulty(http(complaint, "403 Forbidden")) as (url, requests):
        account = {"username": "reader", "password": "swordfish"}
        answer = await ask([blacklight(url, **account), sru(f"{url}?key=0123456789", **account), z3950(url, **account)])
    assert all(each["error"] for each in answer["targets"])
    assert sum(b"Basic cmVhZGVyOnN3b3JkZmlzaA==" in each for each in requests) == 2
    assert any(b"swordfish" in each for each in requests)
    shown = json.dumps(answer) + repr([vars(each) for each in caplog.records if each.name.startswith("chronotope")])
    assert not [secret for secret in ("swordfish", "0123456789", url[7:-8]) if secret in shown]


async def test_a_bad_record_costs_no_other(ask):
    with faulty(http(response(3, xml("a", WAR), "<unknown><x/></unknown>", xml("b", WAR)))) as (url, _):
        answer = await ask([sru(url)])
    assert [answer["targets"][0][key] for key in ("count", "fetched", "skipped", "error")] == [3, 2, 1, None]


def test_saved_answers_of_real_servers_are_read(corpus):
    for name in ("alma", "bibsys", "kth", "loc", "zdb"):
        page = read_page(Reply(200, (corpus / "sru" / f"scriptotek-php-marc--sru-{name}.xml").read_bytes()))
        assert page.count >= page.records > 0, name
        assert sum(isinstance(each, Chunk) for each in page.pieces) >= page.records, name


async def test_a_server_with_small_pages_is_paged_through(ask, aiohttp_server):
    async def two_at_a_time(request):
        start = int(request.query["startRecord"])
        return web.Response(body=response(9, *(xml(f"n{n}") for n in (start, start + 1))))

    app = web.Application()
    app.router.add_get("/", two_at_a_time)
    answer = await ask([sru(str((await aiohttp_server(app)).make_url("/")), max_records=5)], "title")
    assert [hit["source_id"] for hit in answer["hits"]] == ["n1", "n2", "n3", "n4", "n5"]


async def test_records_are_merged_by_any_chain_of_numbers_but_not_by_fillers(ask):
    records = (
        xml("a", "020 __$a0306406152"),
        xml("b", "035 __$a(OCoLC)ocm00012345", "010 __$a85-2"),
        xml("c", "020 __$a978-0-306-40615-7 (pbk.)", "035 __$a(OCoLC)12345"),
        xml("d", "010 __$a  85000002 ", WAR),
        xml("e", "020 __$a0000000000"),
        xml("f", "020 __$a0000000000"),
        xml("f").replace("Title f", "Another"),
    )
    with faulty(http(response(len(records), *records))) as (url, _):
        hits = (await ask([sru(url)]))["hits"]
    assert [[each["id"] for each in hit["found_in"]] for hit in hits] == [["d", "a", "b", "c"], ["e"], ["f"], ["f"]]
    assert len({hit["id"] for hit in hits}) == 4


async def test_z3950_without_yaz_says_what_to_install_and_spoils_nothing(ask, zebra, monkeypatch):
    zoom.library.cache_clear()
    monkeypatch.setattr(zoom, "LIBRARY_NAMES", ())
    monkeypatch.setattr(zoom, "find_library", lambda name: None)
    answer = await ask([z3950(zebra), sru(zebra)])
    assert "apt install libyaz5" in answer["targets"][0]["error"]
    assert answer["total"] == 4


async def test_no_target_is_on_by_default_and_a_request_cannot_name_an_address(gateway, embedded):
    client = await gateway(embedded)
    with faulty() as (url, requests):
        answer = await (await client.get("/api/federated", params={"q": "Meiji", "url": url})).json()
        refused = await client.get("/api/federated", params={"q": "Meiji", "target": url})
    assert (answer["targets"], answer["hits"], requests) == ([], [], [])
    assert (refused.status, (await refused.json())["parameter"]) == (400, "target")
    assert (await client.get("/sru/federated")).status == 404
    for query, parameter in (("", "q"), ("q=Meiji&tag=Tea", "tag"), ("period=none", "period")):
        assert (await (await client.get(f"/api/federated?{query}")).json())["parameter"] == parameter


@pytest.mark.parametrize(
    ("changed", "named"),
    [
        ({"protocol": "gopher"}, "protocol"),
        ({"url": "file:///catalog"}, "url"),
        ({"url": "http://reader:swordfish@127.0.0.1/"}, "url"),
        ({"url": "http://127.0.0.1:swordfish/"}, "url"),
        ({"protocol": "z3950", "url": "z3950://127.0.0.1"}, "url"),
        ({"timeout": 0}, "timeout"),
        ({"timeuot": 3}, "timeuot"),
        ({"preset": "vufind"}, "preset"),
        ({"preset": "none"}, "fields"),
        ({"fields": {"colour": "dc.title"}}, "fields"),
        ({"fields": {"title": "a or b"}}, "fields"),
        ({"fields": {"created": "dc.date:era"}}, "fields"),
        ({"filter": "a:b"}, "filter"),
        ({"protocol": "solr", "map": {"a": "colour"}}, "map"),
        ({"link": "javascript:{id}"}, "link"),
        ({"password": "swordfish"}, "username"),
        ({"ca_file": "absent.pem"}, "ca_file"),
    ],
)
def test_a_wrong_table_names_its_target_and_key(changed, named):
    with pytest.raises(SettingsError, match=f"^target 'mill': .*`{named}`") as raised:
        read_targets([sru("http://127.0.0.1/sru", "mill") | changed])
    assert "swordfish" not in str(raised.value)


def test_names_are_required_and_unique():
    with pytest.raises(SettingsError, match=r"target 2: .*`name`"):
        read_targets([sru("http://127.0.0.1/"), {"protocol": "sru", "url": "http://127.0.0.1/"}])
    with pytest.raises(SettingsError, match="another target has it"):
        read_targets([sru("http://127.0.0.1/")] * 2)
