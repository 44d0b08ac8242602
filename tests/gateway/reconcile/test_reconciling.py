import json

import jsonschema
import pytest
from referencing import Registry, Resource
from referencing.jsonschema import DRAFT7

from chronotope.periods.period import Authority, Period
from chronotope.places import gazetteer
from chronotope.time.span import Span
from chronotope_gateway.reconcile.batches import MOST_QUERIES
from tests.support.stores import put

CIVIL_WAR = "lcsh:sh85140205"


def defined(key, label, first, last, place, **fields):
    places = (gazetteer.bundled().heading([place]),)
    authority = Authority(f"local:by-{key}", f"Survey {key}")
    return Period(
        f"local:{key}", label, Span.of_years(first, last), "local", places=places, authority=authority, **fields
    )


@pytest.fixture
async def client(gateway, embedded):
    put(
        embedded,
        defined("a", "Woolpack Horizon", -1200, -800, "Norway", uri="http://example.org/ark:/1/a"),
        defined("b", "Woolpack Horizon", -1100, -700, "Norway"),
        defined("c", "Woolpack Horizon", 300, 500, "Peru"),
        defined("odd/1?", '<script>alert("x")</script> Phase', 1, 2, "Peru"),
    )
    return await gateway(embedded)


async def candidates(client, query, key="pid", **properties):
    batch = {"q0": {"query": query, "properties": [{key: name, "v": v} for name, v in properties.items()]}}
    response = await client.post("/reconcile", data={"queries": json.dumps(batch)})
    assert response.status == 200, await response.text()
    return (await response.json())["q0"]["result"]


async def matched(client, query, **properties):
    found = await candidates(client, query, **properties)
    assert [each["score"] for each in found] == sorted((each["score"] for each in found), reverse=True)
    assert not any(each["match"] for each in found[1:])
    return found[0] if found and found[0]["match"] else None


async def test_a_clear_name_matches_and_is_described_by_years_place_and_source(client):
    found = await matched(client, "American Civil War")
    assert (found["id"], found["score"]) == (CIVIL_WAR, 100)
    assert all(each in found["description"] for each in ("1861", "1865", "United States", "Library of Congress"))
    assert "model-labelled" in (await matched(client, "Gilded Age"))["description"]
    for name in ("elizabethan", "WWII", "Meiji period, 1868-1912", "United States--History--Civil War, 1861-1865"):
        assert await matched(client, name), name


async def test_a_shared_or_partial_name_gives_candidates_and_no_match(client):
    for name in ("Civil War", "Bronze Age", "Revolution", "Restoration", "Woolpack Horizon", "Elizabethan drama"):
        assert await candidates(client, name), name
        assert await matched(client, name) is None, name
    for nothing in ("qqzx", "", "?", "x" * 2000):
        assert await candidates(client, nothing) == []


@pytest.mark.parametrize(
    ("name", "properties", "year"),
    [
        ("Civil War", {"location": "Spain"}, "1936"),
        ("Civil War", {"location": {"id": "Q29", "name": "Espagne"}}, "1936"),
        ("Civil War", {"location": "Virginia"}, "1861"),
        ("Civil War", {"start": 1642.0, "stop": "1649"}, "1642"),
        ("Civil War", {"start": "1861", "stop": 1865, "location": ["", None]}, "1861"),
        ("Revolution", {"location": "France", "start": "1789"}, "1789"),
        ("Restoration", {"location": "Japan", "start": "n.d."}, "18"),
        ("Woolpack Horizon", {"location": "Peru"}, "300"),
        ("Woolpack Horizon", {"start": "-1100", "stop": "-0700"}, "1101"),
        ("Woolpack Horizon", {"location": "Norway", "start": "1201 BC"}, "1201"),
    ],
)
async def test_location_start_and_stop_settle_a_shared_name(client, name, properties, year):
    found = await matched(client, name, **properties)
    assert found, (await candidates(client, name, **properties))[:3]
    assert year in found["description"]
    assert (await candidates(client, name, "p", **properties))[0] == found


async def test_properties_that_leave_doubt_or_contradict_give_no_match(client):
    assert await matched(client, "Woolpack Horizon", location="Norway") is None
    assert await matched(client, "Revolution", location="Russia") is None
    assert await matched(client, "American Civil War", location="Japan") is None
    assert await matched(client, "American Civil War", start=1200, stop=1300) is None
    assert await matched(client, "Civil War", location="Qqzx") is None


async def test_a_loaded_authority_that_dates_a_name_otherwise_leaves_it_unmatched(gateway, embedded):
    put(embedded, defined("m", "Middle Mississippian", 1050, 1200, "Iowa"), defined("e", "Tudor", 1485, 1602, "Wales"))
    client = await gateway(embedded)
    assert await matched(client, "Middle Mississippian") is None
    assert (await matched(client, "Middle Mississippian", start=1100))["id"] == "local:m"
    assert await matched(client, "Tudor")


async def test_an_id_or_a_sources_uri_matches_outright(client):
    assert (await matched(client, CIVIL_WAR))["id"] == CIVIL_WAR
    assert (await matched(client, "https://example.org/ark:/1/a"))["id"] == "local:a"


async def test_a_batch_keeps_its_keys_limits_and_types(client):
    batch = {
        "two": {"query": "Civil War", "limit": "2"},
        "typed": {"query": "Meiji", "type": "http://www.w3.org/2004/02/skos/core#Concept", "type_strict": "should"},
        "person": {"query": "Meiji", "type": "Q5"},
        "nameless": {"properties": [{"pid": "location", "v": "Peru"}, {"pid": "start", "v": 300}], "limit": 1},
    }
    answer = await (await client.get("/reconcile", params={"queries": json.dumps(batch)})).json()
    assert [len(answer[key]["result"]) for key in ("two", "person")] == [2, 0]
    assert answer["typed"]["result"][0]["match"]
    assert [(each["id"], each["match"]) for each in answer["nameless"]["result"]] == [("local:c", False)]


async def test_a_table_is_extended_with_start_stop_places_and_source(client):
    proposed = await (await client.get("/reconcile/properties")).json()
    asked = {"ids": ["local:a", "geologic:hadean", "none"], "properties": proposed["properties"]}
    rows = (await (await client.post("/reconcile", data={"extend": json.dumps(asked)})).json())["rows"]
    assert rows["local:a"] == {
        "start": [{"int": -1200}],
        "stop": [{"int": -800}],
        "places": [{"str": "Norway"}],
        "source": [{"str": "Survey a"}],
    }
    assert rows["geologic:hadean"]["start"][0]["float"] < -4e9
    assert rows["none"] == {"start": [], "stop": [], "places": [], "source": []}


async def test_suggestions_are_paged(client):
    async def suggested(kind, **parameters):
        return [
            e["id"]
            for e in (await (await client.get(f"/reconcile/suggest/{kind}", params=parameters)).json())["result"]
        ]

    first, second = await suggested("entity", prefix="civil"), await suggested("entity", prefix="civil", cursor=10)
    assert CIVIL_WAR in first
    assert len({*first, *second}) == 20
    assert await suggested("property", prefix="loc") == ["location"]


async def test_previews_show_a_periods_text_as_text(client):
    page = await (await client.get("/reconcile/preview", params={"id": "local:odd/1?"})).text()
    fragment = (await (await client.get("/reconcile/flyout", params={"id": "local:odd/1?"})).json())["html"]
    for markup in (page, fragment):
        assert "&lt;script&gt;" in markup
        assert "<script" not in markup
        assert '/periods/local:odd%2F1%3F"' in markup
    assert (await client.get("/reconcile/preview?id=none")).status == 404


async def test_any_origin_may_ask_and_older_clients_get_jsonp(client):
    preflight = await client.options("/reconcile", headers={"Origin": "http://127.0.0.1:3333"})
    assert "POST" in preflight.headers["Access-Control-Allow-Methods"]
    for response in (
        preflight,
        await client.get("/reconcile/"),
        await client.post("/reconcile", data={"queries": "{"}),
    ):
        assert response.headers["Access-Control-Allow-Origin"] == "*"
    assert (await (await client.get("/reconcile?callback=jQuery1_2")).text()).startswith("/**/jQuery1_2({")
    assert (await client.get("/reconcile?callback=alert(1)")).status == 400


async def test_a_malformed_or_oversized_request_names_its_parameter(client):
    too_many = json.dumps({str(n): {"query": "a"} for n in range(MOST_QUERIES + 1)})
    for name, text in (
        *(("queries", each) for each in ("", "[]", '{"q": 1}', '{"q": {"properties": 1}}', "[" * 9999, too_many)),
        ("extend", '{"ids": "a"}'),
        ("extend", json.dumps({"ids": ["a"] * 5001, "properties": []})),
    ):
        response = await client.post("/reconcile", data={name: text})
        assert (response.status, (await response.json())["parameter"]) == (400, name)


@pytest.fixture
def validate(corpus):
    folder = corpus / "schemas" / "reconciliation-0.2" / "schemas"
    schemas = {path.stem: json.loads(path.read_text()) for path in folder.glob("*.json")}
    registry = Registry().with_resources((each["$id"], Resource(each, DRAFT7)) for each in schemas.values())
    return lambda answer, name: jsonschema.Draft7Validator(schemas[name], registry=registry).validate(answer)


async def test_every_answer_fits_the_standards_schemas(client, validate, corpus):
    async def get(address, **parameters):
        response = await client.get(address.removeprefix(str(client.make_url(""))), params=parameters)
        assert response.status == 200
        return await response.json()

    manifest = await get("/reconcile")
    validate(manifest, "manifest")
    services = {
        "suggest-entities-response": manifest["suggest"]["entity"],
        "suggest-types-response": manifest["suggest"]["type"],
        "suggest-properties-response": manifest["suggest"]["property"],
        "data-extension-property-proposal": manifest["extend"]["propose_properties"],
    }
    for name, service in services.items():
        answer = await get(service["service_url"] + service["service_path"], prefix="p", limit=3)
        assert answer.get("result") or answer["properties"]
        validate(answer, name)
    examples = corpus / "schemas" / "reconciliation-0.2" / "examples"
    own = {"a": {"query": "Bronze Age", "properties": [{"pid": "location", "v": "Crete"}]}, "b": {"query": "Hadean"}}
    for text in (json.dumps(own), *(each.read_text() for each in examples.glob("reconciliation-query-batch/valid/*"))):
        validate(await get("/reconcile", queries=text), "reconciliation-result-batch")
    own = {
        "ids": [CIVIL_WAR, "geologic:hadean"],
        "properties": [{"id": e} for e in ("start", "stop", "places", "source")],
    }
    for text in (json.dumps(own), *(each.read_text() for each in examples.glob("data-extension-query/valid/*"))):
        validate(await get("/reconcile", extend=text), "data-extension-response")
