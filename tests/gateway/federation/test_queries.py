"""`expand --as` and /api/expand?as=, each run on its real engine."""

import json
import re
import uuid
from urllib.parse import urlencode

import pytest
import sruthi

from chronotope import Store
from chronotope.periods.directory import bundled
from tests.support.elasticsearch import ask as send
from tests.support.protocols import tool
from tests.support.stores import leave_out_bundle, put, record, run
from tests.support.targets import AWKWARD_TEXTS, FILED

HARD_PERIODS = ("Devonian", "Hadean", "Roman Empire", "Bronze Age Crete", "Renaissance", "Gilded Age")
HEADING = "Virginia--History--Civil War, 1861-1865"


@pytest.fixture
async def written(gateway, embedded):
    client = await gateway(embedded)

    async def written(language, q="American Civil War", *fields, status=200, **parameters):
        pairs = [("q", q), ("as", language), *(("field", each) for each in fields), *parameters.items()]
        response = await client.get("/api/expand", params=pairs)
        assert response.status == status, await response.text()
        return await response.text()

    return written


async def test_cql_runs_on_zebra(written, zebra):
    assert sruthi.searchretrieve(zebra, await written("cql"), record_schema="marcxml").count == len(FILED) + 1
    for name in HARD_PERIODS:
        query = await written("cql", name, "created=dc.date")
        assert sruthi.searchretrieve(zebra, query, record_schema="marcxml").count == 0


async def test_pqf_runs_on_zebra(written, zebra):
    queries = [await written("pqf", name, "created=1=31") for name in ("American Civil War", *HARD_PERIODS)]
    printed = tool(
        "zoomsh", f"connect {zebra.removeprefix('http://')}", *(f"search {each}" for each in queries), "quit"
    )
    assert re.findall(r"(\d+) hits", printed) == ["5", *["0"] * len(HARD_PERIODS)]


async def test_solr_runs_as_a_query_or_a_filter(written, solr_core):
    made = {"id": "made", "pub_date_si": "1863", "subject_geo_ssim": ["United States"]}
    url = solr_core("blacklight", [made, {"id": "filed", "subject_tsim": [HEADING]}, {"id": "other"}])

    def found(**parameters):
        return [each["id"] for each in send("GET", f"{url}/select?{urlencode(parameters)}")["response"]["docs"]]

    query = await written("solr")
    assert found(q=query, defType="lucene") == found(q=query) == ["filed", "made"]
    assert set(found(fq=query)) == {"filed", "made"}


async def test_solr_takes_a_sites_own_fields_and_dates_of_any_age(written, solr_core):
    documents = [
        {"id": "range", "own_drsim": ["[-0100 TO -0010]"], "own_sm": ["Italy"]},
        {"id": "point", "own_dt": "0476-12-31T12:00:00Z", "own_sm": ["Rome"]},
        {"id": "later", "own_dt": "0477-01-01T00:00:00Z", "own_sm": ["Rome"]},
    ]
    url = solr_core("geoblacklight", documents)
    for name, expected in (("Roman Empire", {"range", "point"}), ("Devonian", set()), ("Hadean", set())):
        fields = ("subject=text", "place=own_sm", "about=own_drsim:range,own_dt:date,own_i")
        query = await written("solr", name, *fields, preset="none")
        assert {
            each["id"] for each in send("GET", f"{url}/select?{urlencode({'fq': query})}")["response"]["docs"]
        } == expected


async def test_elasticsearch_runs_on_a_stores_own_index(written, elasticsearch_store):
    with Store(elasticsearch_store) as store:
        leave_out_bundle(store)
        made = record("made", created=["1863"], origins=["Ohio"])
        put(store, made, record("filed", subjects=[HEADING]), record("other"))
        expected = [hit["id"] for hit in store.search("American Civil War")["hits"]]
    hits = send("POST", f"{elasticsearch_store}/_search", json.loads(await written("elasticsearch")))["hits"]["hits"]
    assert [hit["_source"]["id"] for hit in hits] == expected == ["test:filed", "test:made"]


async def test_elasticsearch_runs_on_a_sites_own_index(written, elasticsearch_url):
    index = f"{elasticsearch_url}/test-{uuid.uuid4().hex}"
    types = {"topics": "text", "covers": "date_range", "issued": "date", "year": "integer", "area": "geo_shape"}
    documents = {
        "made": {"issued": "1865-12-31T18:00:00Z", "topics": "United States"},
        "about": {"covers": {"gte": "1850", "lte": "1862"}, "area": "POINT (-77.4 37.5)"},
        "filed": {"topics": HEADING},
        "abroad": {"year": 1863, "area": "POINT (2.3 48.8)", "topics": "jazz"},
    }
    send("PUT", index, {"mappings": {"properties": {name: {"type": kind} for name, kind in types.items()}}})

    async def found(q):
        fields = ("subject=topics", "about=covers:range", "created=issued:date,year", "box=area")
        hits = send("POST", f"{index}/_search", json.loads(await written("elasticsearch", q, *fields)))["hits"]["hits"]
        return [hit["_id"] for hit in hits]

    try:
        for name, document in documents.items():
            send("PUT", f"{index}/_doc/{name}?refresh=true", document)
        assert await found("American Civil War") == ["filed", "about", "made"]
        for text in (*HARD_PERIODS, *AWKWARD_TEXTS):
            assert await found(text) == [], text
    finally:
        send("DELETE", index)


async def test_a_shared_subdivision_is_held_to_the_periods_own_places(written):
    query = await written("cql", "Partition of India")
    assert '(dc.subject="Partition, 1947" and dc.subject="India")' in query


async def test_a_period_that_lcsh_lacks_borrows_the_headings_of_the_same_years(written):
    assert re.search(r'dc.subject="18\d\d-\d+" and dc.subject="United States"', await written("cql", "Gilded Age"))


async def test_the_periods_with_most_headings_give_queries_that_our_own_sru_accepts(written, gateway, embedded):
    client = await gateway(embedded)
    for period in sorted(bundled(), key=lambda each: -len(each.headings))[:25]:
        query = await written("cql", "", "created=dc.date", period=period.id)
        assert "diagnostic" not in await (await client.post("/sru", data={"query": query})).text(), query


@pytest.mark.parametrize(
    ("arguments", "parameters", "named"),
    [
        (("sql",), {}, "as"),
        (("", "Meiji"), {"preset": "vufind"}, "preset"),
        (("cql", "Meiji"), {"preset": "vufind"}, "preset"),
        (("solr", "Meiji", "subject"), {}, "field"),
        (("solr", "Meiji", "subject=a OR b"), {}, "field"),
        (("pqf", "Meiji", "box=1=2060"), {}, "field"),
        (("cql", "Meiji"), {"time": "created"}, "q"),
        (("elasticsearch", "?!"), {}, "q"),
    ],
)
async def test_what_cannot_be_written_names_its_parameter(written, arguments, parameters, named):
    assert json.loads(await written(*arguments, status=400, **parameters))["parameter"] == named


async def test_the_command_prints_the_query_alone_a_line_for_each_line(written, tmp_path):
    done = run("expand", "--store", tmp_path / "none", "--as", "cql", input="American Civil War\n\njazz\n")
    assert done.stdout.splitlines() == [await written("cql"), "", 'cql.serverChoice="jazz"']
    assert "line 2" in done.stderr
