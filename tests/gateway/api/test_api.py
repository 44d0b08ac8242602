import jsonschema
import pytest

from chronotope import Store
from tests.support.stores import put, record


@pytest.fixture(scope="module")
def full(tmp_path_factory):
    with Store(tmp_path_factory.mktemp("api") / "store") as store:
        put(store, record("a/1", "Tamburlaine", created=["1590"], origins=["London (England)"], subjects=["Drama"]))
        yield store


@pytest.fixture
async def client(full, gateway):
    return await gateway(full)


async def get(client, path, **parameters):
    response = await client.get(path, params=parameters)
    assert response.status == 200, await response.text()
    return await response.json()


async def test_routes_give_what_python_gives(client, full):
    assert await get(client, "/api/expand", q="Elizabethan drama") == full.expand("Elizabethan drama")
    assert await get(client, "/api/search", q="Elizabethan drama") == full.search("Elizabethan drama")
    assert await get(client, "/api/periods", place="Albania") == full.periods(place="Albania")
    assert await get(client, "/api/suggest", q="eliz") == full.suggest("eliz")
    assert await get(client, "/api/places", q="Magdeburg", limit=10) == full.places("Magdeburg")
    assert await get(client, "/api/items/test:a/1") == full.item("test:a/1")


async def test_answers_fit_their_openapi_schemas(client):
    description = await get(client, "/openapi.json")
    period = (await get(client, "/api/expand", q="Meiji"))["periods"][0]
    ids = {"periods": period["id"], "places": period["places"][0]["id"], "items": "test:a/1"}
    paths = [f"/api/{name}" for name in ("expand", "search", "suggest", "periods", "places")]
    for path in (*paths, *(f"/api/{name}/{{id}}" for name in ids)):
        schema = description["paths"][path]["get"]["responses"]["2XX"]["content"]["application/json"]["schema"]
        answer = await get(client, path.format(id=ids.get(path.split("/")[2])), q="Elizabethan")
        assert schema
        jsonschema.validate(answer, {**schema, "components": description["components"]})


async def test_periods_are_browsed_by_name_time_place_and_type_together(client):
    albania = (await get(client, "/api/periods", place="Albania", limit=100, **{"from": 1900, "to": 1945}))["periods"]
    assert {"Peasant Uprising", "June Revolution", "Axis occupation"} <= {period["label"] for period in albania}
    starts = [period["start_year"] for period in albania if period["start_year"] is not None]
    assert starts == sorted(starts)
    [siege] = (await get(client, "/api/periods", q="siege", place="Albania", **{"from": 1900}))["periods"]
    assert siege["start_year"] == 1912
    typed = (await get(client, "/api/periods", type=siege["types"][-1], place="Albania"))["periods"]
    assert siege in typed
    assert (await get(client, "/api/periods", q="Battle of Hastings"))["periods"][0]["start_year"] == 1066


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("limit", "1001"),
        ("limit", "-1"),
        ("offset", "x"),
        ("from", "soon"),
        ("bbox", "1,2,3"),
        ("bbox", "0,50,1,40"),
        ("bbox", "nan,0,1,1"),
        ("kind", "book"),
        ("time", "never"),
        ("relation", "near"),
        ("sort", "size"),
        ("expand", "maybe"),
        ("cursor", "junk"),
        ("period", "nothing"),
        ("interval", "7"),
        ("q", "a" * 1001),
        ("q", "ab " * 100),
    ],
)
async def test_an_error_names_the_parameter_at_fault(client, name, value):
    response = await client.get("/api/search", params={name: value})
    assert (response.status, response.content_type) == (400, "application/problem+json")
    assert (await response.json())["parameter"] == name


@pytest.mark.parametrize("path", ["/api/items/x", "/api/items/note store bundle", "/api/periods/x", "/api/nothing"])
async def test_what_does_not_exist_is_a_404_problem(client, path):
    response = await client.get(path)
    assert (response.status, response.content_type) == (404, "application/problem+json")


async def test_a_running_gateway_sees_new_loads(store, gateway):
    client = await gateway(store)
    assert (await get(client, "/api/search"))["total"] == 0
    put(store, record("new"))
    assert (await get(client, "/api/search"))["total"] == 1
