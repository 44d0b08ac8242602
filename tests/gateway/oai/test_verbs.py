import base64
import zlib
from datetime import datetime

import msgspec
import pytest
from hypothesis import given
from hypothesis import strategies as st
from lxml import etree

from chronotope.collections.collection import Collection
from chronotope.periods.period import Period, PeriodType
from chronotope.settings import Repository
from chronotope.time.span import Span
from chronotope_gateway.oai import provider
from chronotope_gateway.oai.errors import ProtocolError
from chronotope_gateway.oai.tokens import Selection, SetsAfter, read_token, write_token
from tests.support.protocols import validated
from tests.support.stores import put, record

PERIOD = Period("local:wool", "Woolpack Years", Span.of_years(1558, 1603), "local", types=(PeriodType("reign"),))
PAPERS = Collection(id="archive:mill", source="archive", title="Mill papers")


def identifier(item_id):
    return f"oai:chronotope.local:{item_id}"


def texts(root, name):
    return [each.text for each in root.iter(f"{{*}}{name}")]


def delete(store, item_id):
    with store.changing() as changes:
        changes.delete([changes.get(item_id)])


@pytest.fixture
def at(monkeypatch):
    """`at(time)` stops the clock, to a time after that of the store's making."""

    def set_clock(time):
        stamp = int(datetime.fromisoformat(time).timestamp()) * 10**6
        for module in ("chronotope.changes", "chronotope.catalog", provider.__name__):
            monkeypatch.setattr(f"{module}.now", lambda: stamp)

    return set_clock


async def test_identify_tells_the_settings(harvester, embedded):
    put(embedded, record("a"))
    repository = Repository("Mill & Co", "desk@example.org", "example.org", "https://example.org/find/")
    oai = await harvester(embedded, repository=repository)
    root = await oai.ask("Identify")
    told = ("repositoryName", "adminEmail", "baseURL", "request", "sampleIdentifier", "deletedRecord", "compression")
    address = "https://example.org/find/oai"
    assert [root.findtext(f".//{{*}}{name}") for name in told] == [
        *("Mill & Co", "desk@example.org", address, address, "oai:example.org:test:a", "persistent", "gzip")
    ]
    assert await oai.ids(from_=root.findtext(".//{*}earliestDatestamp")) == ["test:a"]


async def test_an_empty_repository_answers(harvester, store):
    oai = await harvester(store)
    assert texts(await oai.ask("Identify"), "protocolVersion") == ["2.0"]
    assert [spec for page in await oai.pages("ListSets") for spec in texts(page, "setSpec")] == [
        *("collections", "periods", "records")
    ]
    assert await oai.error("ListRecords", metadataPrefix="oai_dc") == "noRecordsMatch"


async def test_every_set_is_listed_with_its_parent_and_holds_its_items(harvester, store):
    put(store, record("a"), record("b", source="other"), PERIOD, PAPERS)
    oai = await harvester(store)
    specs = [spec for page in await oai.pages("ListSets") for spec in texts(page, "setSpec")]
    assert {spec: await oai.ids(set=spec) for spec in specs} == {
        "collections": ["archive:mill"],
        "collections:archive": ["archive:mill"],
        "periods": ["local:wool"],
        "periods:local": ["local:wool"],
        "periods:type": ["local:wool"],
        "periods:type:reign": ["local:wool"],
        "records": ["test:a", "other:b"],
        "records:other": ["other:b"],
        "records:test": ["test:a"],
    }


async def test_a_format_lists_the_items_that_have_it(harvester, store):
    put(store, record("a", "Bell \x07 & <book> \uffff"), PERIOD, PAPERS)
    oai = await harvester(store)
    for prefix in ("oai_dc", "marcxml", "mods"):
        assert await oai.ids("ListRecords", metadataPrefix=prefix) == ["test:a", "local:wool", "archive:mill"]
    assert await oai.ids(metadataPrefix="tpd") == ["local:wool"]
    assert await oai.ids(metadataPrefix="ead") == ["archive:mill"]
    assert await oai.error("ListRecords", metadataPrefix="tpd", set="records") == "noRecordsMatch"
    for item_id, own in (("test:a", []), ("local:wool", ["tpd"]), ("archive:mill", ["ead"])):
        formats = await oai.ask("ListMetadataFormats", identifier=identifier(item_id))
        assert texts(formats, "metadataPrefix") == ["oai_dc", "marcxml", "mods", *own]


async def test_tpd_is_valid_against_the_schema_that_is_served_and_ead_against_its_own(harvester, embedded):
    put(embedded, PERIOD, PAPERS)
    oai = await harvester(embedded)
    listed = (await oai.ask("ListMetadataFormats")).find(".//{*}metadataFormat[{*}metadataPrefix='tpd']")
    async with oai.client.session.get(listed.findtext("{*}schema")) as response:
        schema = etree.fromstring(await response.read())
    assert schema.get("targetNamespace") == listed.findtext("{*}metadataNamespace")
    for prefix, check in (("tpd", etree.XMLSchema(schema).assertValid), ("ead", validated)):
        response = await oai.client.get(f"/oai?verb=ListRecords&metadataPrefix={prefix}")
        check(etree.fromstring(await response.read()).find(".//{*}metadata")[0])


@pytest.mark.parametrize("key", ["a1", "ocm 12/3#4?5", "50% & <é漢>", "a+b%20c"])
async def test_any_id_makes_an_identifier_that_leads_back_by_get_and_post(harvester, embedded, key):
    put(embedded, record(key, "Found"))
    oai = await harvester(embedded)
    arguments = {"metadataPrefix": "oai_dc"}
    arguments["identifier"] = (await oai.ask("ListIdentifiers", **arguments)).findtext(".//{*}identifier")
    assert texts(await oai.ask("GetRecord", **arguments), "title") == ["Found"]
    assert texts(await oai.send(oai.client.post("/oai", data={"verb": "GetRecord", **arguments})), "title") == ["Found"]


ERRORS = [
    ("badVerb", ""),
    ("badVerb", "verb=identify"),
    ("badVerb", "verb=Identify&verb=Identify"),
    ("badArgument", "verb=Identify&extra=%00"),
    ("badArgument", "verb=GetRecord&metadataPrefix=oai_dc"),
    ("badArgument", "verb=ListRecords"),
    ("badArgument", "verb=ListRecords&metadataPrefix="),
    ("badArgument", "verb=ListRecords&metadataPrefix=a+b"),
    ("badArgument", "verb=ListRecords&metadataPrefix=oai_dc&metadataPrefix=oai_dc"),
    ("badArgument", "verb=ListRecords&metadataPrefix=oai_dc&set=a::b"),
    ("badArgument", "verb=ListRecords&metadataPrefix=oai_dc&from=2024-02-30"),
    ("badArgument", "verb=ListRecords&metadataPrefix=oai_dc&from=2024-02-01T10:00Z"),
    ("badArgument", "verb=ListRecords&metadataPrefix=oai_dc&from=2024-02-01&until=2024-02-02T00:00:00Z"),
    ("badArgument", "verb=ListRecords&metadataPrefix=oai_dc&from=2024-02-02&until=2024-02-01"),
    ("badArgument", "verb=ListRecords&metadataPrefix=oai_dc&resumptionToken=a"),
    ("badResumptionToken", "verb=ListRecords&resumptionToken=%22%3C%01%FF"),
    ("badResumptionToken", f"verb=ListRecords&resumptionToken={write_token(SetsAfter('a'))}"),
    ("badResumptionToken", f"verb=ListRecords&resumptionToken={write_token(Selection('gone', '', 0, None))}"),
    ("badResumptionToken", "verb=ListSets&resumptionToken=junk"),
    ("cannotDisseminateFormat", "verb=ListIdentifiers&metadataPrefix=srw_dc"),
    ("cannotDisseminateFormat", f"verb=GetRecord&metadataPrefix=tpd&identifier={identifier('test:a')}"),
    ("idDoesNotExist", "verb=GetRecord&metadataPrefix=oai_dc&identifier=oai:elsewhere.example:test:a"),
    ("idDoesNotExist", "verb=GetRecord&metadataPrefix=oai_dc&identifier=%25zz%22%5B"),
    ("idDoesNotExist", f"verb=ListMetadataFormats&identifier={identifier('note+bundle+version')}"),
    ("noMetadataFormats", f"verb=ListMetadataFormats&identifier={identifier('test:gone')}"),
    ("noRecordsMatch", "verb=ListRecords&metadataPrefix=oai_dc&set=absent"),
    ("noRecordsMatch", "verb=ListRecords&metadataPrefix=oai_dc&until=0001-01-01"),
    ("noRecordsMatch", "verb=ListRecords&metadataPrefix=oai_dc&from=9999-12-31"),
]


async def test_each_error_has_its_code_and_only_a_sound_request_is_echoed(harvester, store):
    put(store, record("a"), record("gone"))
    delete(store, "test:gone")
    oai = await harvester(store)
    for code, form in ERRORS:
        root = await oai.send(oai.client.post("/oai", data=form))
        assert root.find("{*}error").get("code") == code, form
        assert bool(root.find("{*}request").attrib) == (code not in ("badVerb", "badArgument")), form


async def test_a_token_can_be_used_again_and_by_another_gateway(harvester, store, at):
    for day, key in enumerate("abcde", 1):
        at(f"2100-01-0{day}T10:00:00Z")
        put(store, record(key))
    at("2100-02-01T00:00:00Z")
    oai = await harvester(store)
    first = await oai.ask("ListRecords", metadataPrefix="oai_dc", from_="2100-01-03")
    token = first.find(".//{*}resumptionToken")
    assert (texts(first, "title"), token.attrib) == (["Item c", "Item d"], {"completeListSize": "3", "cursor": "0"})
    for each in (oai, oai, await harvester(store)):
        page = await each.ask("ListRecords", resumptionToken=token.text)
        assert (texts(page, "title"), texts(page, "resumptionToken")) == (["Item e"], [None])
    assert await oai.ids(from_="2100-01-02", until="2100-01-03") == ["test:b", "test:c"]
    assert await oai.ids(from_="2100-01-02T10:00:01Z", until="2100-01-04T10:00:00Z") == ["test:c", "test:d"]
    assert texts(await oai.ask("ListIdentifiers", metadataPrefix="mods", until="2100-01-02"), "resumptionToken") == []


async def test_a_datestamp_moves_only_with_its_item_and_a_deletion_stays(harvester, store, at):
    at("2100-01-01T10:00:00Z")
    put(store, record("a1"), record("same"), record("edited"))
    at("2100-01-02T11:00:00Z")
    put(store, record("same"), record("edited", "New title"))
    delete(store, "test:a1")
    at("2100-06-01T00:00:00Z")
    oai = await harvester(store)
    assert await oai.ids(from_="2100-01-02", set="records:test") == ["test:edited", "test:a1"]
    got = await oai.ask("GetRecord", metadataPrefix="marcxml", identifier=identifier("test:a1"))
    for root in (got, (await oai.pages("ListRecords", metadataPrefix="marcxml"))[-1]):
        assert root.find(".//{*}header").get("status") == "deleted"
        assert (texts(root, "datestamp"), texts(root, "metadata")) == (["2100-01-02T11:00:00Z"], [])


async def test_an_item_that_changes_in_the_middle_of_a_list_comes_at_its_end(harvester, store):
    put(store, *map(record, "abc"))
    oai = await harvester(store)
    token = (await oai.ask("ListRecords", metadataPrefix="oai_dc")).findtext(".//{*}resumptionToken")
    put(store, record("c", "Changed"), record("d"), record("e"))
    pages = await oai.pages("ListRecords", resumptionToken=token)
    assert [title for page in pages for title in texts(page, "title")] == ["Changed", "Item d", "Item e"]
    assert [page.find(".//{*}resumptionToken").get("completeListSize") for page in pages] == ["5", "5"]


async def test_a_page_of_large_records_ends_early_and_loses_none(harvester, embedded, monkeypatch):
    monkeypatch.setattr(provider, "MAX_PAGE_BYTES", 10)
    put(embedded, *map(record, "abc"))
    pages = await (await harvester(embedded)).pages("ListRecords", metadataPrefix="oai_dc")
    assert [texts(page, "title") for page in pages] == [["Item a"], ["Item b"], ["Item c"]]


@pytest.mark.parametrize(("accepted", "used"), [("gzip, br", "gzip"), ("identity", None), ("gzip;q=0", None)])
async def test_gzip_is_used_when_it_is_accepted(harvester, embedded, accepted, used):
    response = await (await harvester(embedded)).client.get("/oai?verb=Identify", headers={"Accept-Encoding": accepted})
    assert response.headers.get("Content-Encoding") == used
    assert "<Identify>" in await response.text()


async def test_a_token_with_the_most_extreme_values_finds_nothing(harvester, store):
    token = write_token(Selection("oai_dc", "\x00:*", 2**62, -(2**62), 2**62, 0))
    assert await (await harvester(store)).error("ListRecords", resumptionToken=token) == "noRecordsMatch"


VALUES = st.lists(st.none() | st.integers(-(2**63), 2**63) | st.text(max_size=5), max_size=7)


@given(st.binary(max_size=30) | VALUES.map(lambda values: msgspec.msgpack.encode(["items", *values])), st.text())
def test_any_token_is_read_or_refused(data, text):
    for token in (text, base64.urlsafe_b64encode(zlib.crc32(data).to_bytes(4) + data).decode()):
        try:
            selection = read_token(token, Selection)
        except ProtocolError as error:
            assert error.code == "badResumptionToken"
        else:
            assert read_token(write_token(selection), Selection) == selection


@given(st.integers(0, 2**60), st.integers(0, 20))
def test_a_damaged_token_is_never_taken_for_another(stamp, place):
    token = write_token(Selection("marcxml", "records", stamp, None))
    with pytest.raises(ProtocolError):
        read_token(token[:place] + ("B" if token[place] == "A" else "A") + token[place + 1 :], Selection)
