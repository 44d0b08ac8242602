"""Searches of a real Zebra, a real Solr and a second Chronotope."""

import gzip
import io
import json
from itertools import islice, product
from urllib.parse import quote

import jsonschema
import pymarc
import pytest
from lxml import etree
from msgspec.structs import replace

from chronotope import Store
from chronotope.formats.marc import iso2709
from chronotope.formats.marc.originals import read_original
from chronotope.formats.reader import Chunk
from chronotope.record import Identifier
from chronotope_gateway.app import create_app
from chronotope_indexer import load
from scripts.servers.launch import free_port
from tests.support.marc import iso, marc
from tests.support.stores import leave_out_bundle, put, record, run
from tests.support.targets import AWKWARD_TEXTS, FILED, MARC, WAR, faulty, nowhere, solr, sru, z3950
from tests.support.zebra import zebra_of

HEADING = "United States--History--Civil War, 1861-1865"
DOCUMENTS = {
    "blacklight": [
        {"id": "made", "title_tsim": ["Mills"], "pub_date_ssim": ["1863"], "subject_geo_ssim": ["United States"]},
        {"id": "abroad", "title_tsim": ["Moulins"], "pub_date_ssim": ["1863"], "subject_geo_ssim": ["France"]},
        {"id": "filed", "title_tsim": ["A house at war"], "subject_ssim": [HEADING], "subject_tsim": [HEADING],
         "isbn_tsim": ["9780306406157"]},
        {"id": "other", "title_tsim": ["Ebro"]},
        {"id": "jazz", "title_tsim": ["Jazz piano"]},
    ],
    "vufind": [
        {"id": "made", "title": "Mills", "publishDate": ["1863"], "geographic_facet": ["United States"]},
        {"id": "abroad", "title": "Moulins", "publishDate": ["1863"], "geographic_facet": ["France"]},
        {"id": "filed", "title": "War", "era_facet": ["Civil War, 1861-1865"],
         "fullrecord": iso(marc("filed", "War", WAR)).decode()},
    ],
    "arclight": [
        {"id": "made", "title_tesim": ["Mills"], "date_range_isim": [1862, 1863], "geogname_ssim": ["United States"]},
        {"id": "abroad", "title_tesim": ["Moulins"], "date_range_isim": [1863], "geogname_ssim": ["France"]},
        {"id": "filed", "title_tesim": ["Letters"], "access_subjects_ssim": [HEADING]},
    ],
    "geoblacklight": [
        {"id": "about", "dct_title_s": "Richmond", "gbl_dateRange_drsim": ["[1850 TO 1870]"],
         "locn_geometry": "ENVELOPE(-77.6, -77.3, 37.6, 37.4)"},
        {"id": "abroad", "dct_title_s": "Paris", "gbl_indexYear_im": [1863], "locn_geometry": "ENVELOPE(2, 3, 49, 48)"},
        {"id": "later", "dct_title_s": "Roads", "gbl_indexYear_im": [1950], "dct_spatial_sm": ["United States"]},
        {"id": "filed", "dct_title_s": "Battlefields", "dct_subject_sm": [HEADING]},
    ],
}  # fmt: skip


def ids(answer):
    return [hit["source_id"] for hit in answer["hits"]]


def errors(answer):
    return {each["name"]: each["error"] for each in answer["targets"] if each["error"]}


@pytest.fixture(scope="module")
def blacklight(solr_core):
    return solr(solr_core("blacklight", DOCUMENTS["blacklight"]), "blacklight")


@pytest.fixture
def second(tmp_path):
    with Store(tmp_path / "second") as store:
        leave_out_bundle(store)
        put(
            store,
            record("same", "A house at war", subjects=[HEADING], identifiers=(Identifier("isbn", "9780306406157"),)),
            record("ohio", "Ohio farms", about=["1860-1870"], places=["Ohio"]),
            record("kent", "Kent farms", about=["1860-1870"], places=["England"]),
        )
        yield store


async def test_four_catalogs_are_merged_and_ranked_while_one_is_down_and_one_is_slow(
    gateway, embedded, zebra, blacklight, second
):
    other = str((await gateway(second)).make_url("/sru"))
    with faulty() as (slow, _):
        targets = (
            sru(slow, "slow", timeout=0.3),
            sru(nowhere(), "down"),
            sru(zebra, link="https://catalog.example.org/record/{id}"),
            z3950(zebra),
            blacklight,
            sru(other, "other", preset="chronotope"),
        )
        client = await gateway(embedded, targets=targets)
        answer = await (await client.get("/api/federated", params={"q": "American Civil War"})).json()
    assert errors(answer) == {"slow": "it did not answer within 0.3 s", "down": "it cannot be reached"}
    assert [each["count"] for each in answer["targets"]] == [None, None, 4, 4, 2, 2]
    assert all(each["query"] and each["seconds"] >= 0 for each in answer["targets"])
    first = answer["hits"][0]
    assert {each["target"] for each in first["found_in"]} == {"sru", "z3950", "solr", "other"}
    assert "https://catalog.example.org/record/nation" in [each["url"] for each in first["found_in"]]
    assert first["why"] == f"Filed under “{HEADING}”."
    assert [hit["tier"] for hit in answer["hits"]] == [1, 1, 1, 1, 2, 3]
    assert [hit["title"] for hit in answer["hits"][-2:]] == ["Ohio farms", "Mills"]
    described = await (await client.get("/openapi.json")).json()
    schema = described["paths"]["/api/federated"]["get"]["responses"]["2XX"]["content"]["application/json"]["schema"]
    jsonschema.validate(answer, {**schema, "components": described["components"]})


@pytest.mark.parametrize("target", [sru, z3950])
class TestZebra:
    async def test_a_period_finds_its_headings_at_all_its_places_and_then_its_name(self, ask, zebra, target):
        found = ids(await ask([target(zebra)]))
        assert (set(found[:3]), found[3:]) == (FILED, ["named"])

    async def test_a_date_index_adds_what_was_made_then(self, ask, zebra, target):
        answer = await ask([target(zebra, fields={"created": "dc.date" if target is sru else "1=31"})])
        assert (ids(answer)[-1], answer["hits"][-1]["tier"]) == ("made", 3)

    async def test_the_periods_own_headings_are_fetched_before_the_rest(self, ask, zebra, target):
        answer = await ask([target(zebra, max_records=3)])
        assert set(ids(answer)) == FILED
        assert [answer["targets"][0][key] for key in ("count", "fetched")] == [4, 3]

    async def test_a_place_and_keywords_narrow_the_period(self, ask, zebra, target):
        assert set(ids(await ask([target(zebra)], "Colonial period in Georgia"))) == {"older", "newer"}
        assert ids(await ask([target(zebra)], "American Civil War maps")) == ["state"]

    async def test_plain_words_keep_their_accents(self, ask, zebra, target):
        [hit] = (await ask([target(zebra)], 'Café "jazz piano"'))["hits"]
        assert (hit["title"], hit["tier"]) == ("Café society and jazz piano", None)

    async def test_an_index_that_is_refused_costs_only_the_wider_query(self, ask, zebra, target):
        answer = await ask([target(zebra, fields={"title": "dc.nothing" if target is sru else "1=9999"})])
        assert set(ids(answer)) == FILED
        assert "diagnostic" in answer["targets"][0]["error"]

    async def test_an_answer_past_the_size_limit_is_refused(self, ask, zebra, target):
        large = await ask([target(zebra, max_bytes=1024)], "history")
        assert not errors(await ask([target(zebra)], "history"))
        assert "larger than the limit of 1,024 bytes" in large["targets"][0]["error"]


async def test_other_versions_syntaxes_and_long_queries_find_the_same(ask, zebra):
    many = {"keywords": ["cql.serverChoice", "dc.title", "dc.subject", "dc.date", "rec.id", "bath.isbn"]}
    targets = (sru(zebra, "new", version="2.0"), z3950(zebra, syntax="xml", charset="marc8"), sru(zebra, fields=many))
    words = " ".join(map("".join, islice(product(*zip("civil", "CIVIL", strict=True)), 14)))
    answer = await ask(targets, words, period="lcsh:sh85140205", expand="false")
    assert len(quote(answer["targets"][2]["query"])) > 2000
    assert [(each["error"], each["fetched"]) for each in answer["targets"]] == [(None, 3)] * 3


async def test_typed_text_stays_text_in_every_language(gateway, embedded, zebra, blacklight):
    client = await gateway(embedded, targets=(sru(zebra), z3950(zebra), blacklight))
    for text in AWKWARD_TEXTS:
        answer = await (await client.get("/api/federated", params={"q": text})).json()
        assert not errors(answer), text
        assert {each["count"] for each in answer["targets"]} == {0}, text


@pytest.mark.parametrize("preset", DOCUMENTS)
async def test_each_solr_preset_searches_headings_dates_and_places(ask, solr_core, preset):
    url = solr_core(preset, DOCUMENTS[preset])
    answer = await ask([solr(url, preset)])
    assert not errors(answer)
    by_date = ("about", 2) if preset == "geoblacklight" else ("made", 3)
    assert [(hit["source_id"], hit["tier"]) for hit in answer["hits"]] == [("filed", 1), by_date]
    assert ids(await ask([solr(url, preset, max_records=1)])) == ["filed"]


async def test_a_solr_filter_hides_records_and_solrs_complaint_is_reported(ask, blacklight):
    assert ids(await ask([{**blacklight, "filter": "-id:filed"}])) == ["made"]
    assert "undefined field" in errors(await ask([{**blacklight, "fields": {"title": "absent"}}]))["solr"]


async def test_a_hit_that_our_tiers_cannot_confirm_comes_last_with_no_tier(ask, solr_core):
    unsent = {"id": "unsent", "title_tsim": ["Letters"], "text": [HEADING]}
    answer = await ask([solr(solr_core("arclight", [unsent, DOCUMENTS["arclight"][0]]), "arclight")])
    assert [(hit["source_id"], hit["tier"]) for hit in answer["hits"]] == [("made", 3), ("unsent", None)]


async def test_outside_hits_have_the_tiers_and_reasons_of_the_same_records_loaded(ask, zebra, embedded, tmp_path):
    (tmp_path / "same.mrc").write_bytes(MARC)
    load(embedded, [tmp_path / "same.mrc"])
    outside = await ask([z3950(zebra, fields={"created": "1=31"})])
    local = embedded.search("American Civil War")
    assert len(local["hits"]) == 5
    assert {(h["source_id"], h["tier"], h["why"]) for h in outside["hits"]} == {
        (h["source_id"], h["tier"], h["why"]) for h in local["hits"]
    }


async def test_another_chronotope_is_asked_by_dates_and_place_for_a_part_of_a_period(ask, gateway, second):
    other = sru(str((await gateway(second)).make_url("/sru")), preset="chronotope")
    answer = await ask([other], "American Civil War in Ohio")
    assert (errors(answer), [hit["title"] for hit in answer["hits"]]) == ({}, ["Ohio farms"])


async def test_the_merged_result_is_an_sru_database(gateway, embedded, zebra):
    client = await gateway(embedded, targets=(sru(zebra), z3950(zebra), sru(nowhere(), "down")))

    async def search(query, **parameters):
        response = await client.get("/sru/federated", params={"version": "1.2", "query": query, **parameters})
        root = etree.fromstring(await response.read())
        numbers = [each.text.rpartition("/")[2] for each in root.iterfind(".//{*}diagnostic/{*}uri")]
        return root, root.xpath("//*[@tag='001']/text()"), numbers

    root, found, numbers = await search('"American Civil War"', maximumRecords=2)
    assert (root.findtext("{*}numberOfRecords"), set(found), numbers) == ("4", {"nation", "state"}, ["59"])
    assert [each.text for each in root.findall(".//{*}foundIn")[:2]] == ["sru", "z3950"]
    assert (await search('tpd.period="American Civil War" and cql.keywords=maps'))[1] == ["state"]
    assert (await search("tpd.period=jazz"))[1:] == ([], [])
    assert "Café" in (await search("jazz and piano", recordSchema="dc"))[0].findtext(".//{*}title")
    for query, number in (("dc.title=war", "16"), ("a or b", "48"), ("jaz*", "28"), ("war sortBy dc.date", "88")):
        assert (await search(query))[2] == [number]


async def test_two_chronotopes_that_name_each_other_do_not_loop(aiohttp_client, embedded, zebra):
    ports = free_port(), free_port()
    clients = []
    for own, other in (ports, ports[::-1]):
        targets = (sru(f"http://127.0.0.1:{other}/sru/federated", "peer", preset="chronotope"), sru(zebra))
        app = create_app(replace(embedded.settings, targets=targets))
        clients.append(await aiohttp_client(app, server_kwargs={"port": own}))
    answer = await (await clients[0].get("/api/federated", params={"q": "American Civil War"})).json()
    assert (errors(answer), [each["count"] for each in answer["targets"]]) == ({}, [4, 4])


def test_the_command_searches_the_targets_of_a_settings_file(zebra, tmp_path):
    settings = tmp_path / "settings.toml"
    tables = (z3950(zebra), sru(nowhere(), "down"))
    lines = (
        line for table in tables for line in ("[[targets]]", *(f"{k} = {json.dumps(v)}" for k, v in table.items()))
    )
    settings.write_text("\n".join(lines))
    command = ("search", "--federated", "--settings", settings, "--store", tmp_path / "store", "American Civil War")
    done = run(*command)
    assert "z3950:nation" in done.stdout
    assert "down: it cannot be reached" in done.stderr
    failed = run(*command, "--json", "--target", "down", check=False)
    assert (failed.returncode, [each["name"] for each in json.loads(failed.stdout)["targets"]]) == (1, ["down"])


async def test_the_everyday_name_finds_real_records_filed_under_the_heading(ask, corpus):
    """Zebra holds the corpus's records that mention any civil war. pymarc says which carry the heading."""
    records = {}
    for path in sorted((corpus / "marc").glob("*.mrc*")):
        data = gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()
        for piece in iso2709.split(io.BytesIO(data), {}) if b"Civil War" in data else ():
            if isinstance(piece, Chunk) and b"Civil War" in piece.original.data:
                records.setdefault(iso2709.control_number(piece.original.data), read_original(piece.original)[1].data)
    records.pop("", None)
    filed = {
        number
        for number, data in records.items()
        for field in pymarc.Record(data).get_fields("610", "650", "651")
        if any(each.startswith("Civil War, 1861-1865") for each in field.get_subfields("y"))
    }
    assert 50 < len(filed) < len(records)
    with zebra_of(b"".join(records.values())) as url:
        for target in (sru, z3950):
            answer = await ask([target(url, max_records=1000, max_bytes=2**25)], limit=1000)
            assert not errors(answer)
            assert filed <= {each["id"] for hit in answer["hits"] if hit["tier"] == 1 for each in hit["found_in"]}


async def test_a_place_is_sent_on_and_dates_are_checked_in_the_records(ask, zebra):
    answer = await ask([sru(zebra)], place="Virginia")
    assert ids(answer) == ["state"]
    assert answer["targets"][0]["query"].endswith('and dc.subject="Virginia"')
    assert ids(await ask([sru(zebra)], "history", time="about", **{"from": "1900"})) == ["spain"]
    assert sorted(ids(await ask([sru(zebra)], "history", time="about", to="1700"))) == ["jamestown", "newer", "older"]


async def test_dates_are_sent_to_a_target_that_has_an_index_of_them(ask, solr_core):
    target = solr(solr_core("vufind", DOCUMENTS["vufind"]), "vufind")
    answers = [await ask([target], "mills", time="created", to=year) for year in ("1863", "1862")]
    assert [(ids(each), each["targets"][0]["count"]) for each in answers] == [(["made"], 1), ([], 0)]
