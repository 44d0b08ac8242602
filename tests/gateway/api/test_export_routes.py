import aiohttp
import pytest

from chronotope.errors import StoreUnavailableError
from chronotope.search import results
from chronotope_gateway.api.negotiation import preferred
from chronotope_gateway.context import CATALOG
from tests.support.periods import dataset, load_as
from tests.support.stores import put, record

FORMS = {
    "json": ("application/json", '"kind":"period"'),
    "periodo": ("application/ld+json", '"start_note"'),
    "turtle": ("text/turtle", 'skos:altLabel "Kiln Phase"@en'),
    "tpd": ("application/xml", "<periodName>Kiln Phase</periodName>"),
    "csv": ("text/csv", "periodo:p0zz2bbk7n2,Kiln Phase"),
    "geojson": ("application/geo+json", '{"type":"Feature","id":"periodo:p0zz2bbk7n2"'),
    "marcxml": ("application/marcxml+xml", 'tag="148"'),
}


async def test_a_period_is_negotiated_by_accept_and_by_format(embedded, gateway, tmp_path):
    load_as(embedded, tmp_path / "survey.json", dataset())
    client = await gateway(embedded)
    for name, (media_type, sign) in FORMS.items():
        by_header = await client.get("/api/periods/periodo:p0zz2bbk7n2", headers={"Accept": media_type})
        by_name = await client.get(
            f"/api/periods/ark:/99152/p0zz2bbk7n2?format={name}", headers={"Accept": "image/png"}
        )
        assert (by_header.content_type, by_header.headers["Vary"]) == (media_type, "Accept")
        assert sign in await by_header.text("utf-8")
        assert await by_name.read() == await by_header.read()
    browser = "text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8"
    assert (
        await client.get("/api/periods/p0zz2bbk7n2", headers={"Accept": browser})
    ).content_type == "application/json"
    assert (await client.get("/api/periods/p0zz2bbk7n2", headers={"Accept": "image/png"})).status == 406
    assert (await (await client.get("/api/periods/p0zz2bbk7n2?format=pdf")).json())["parameter"] == "format"
    assert 'skos:prefLabel "Jurassic"' in await (await client.get("/api/periods/geologic:jurassic?format=ttl")).text()


@pytest.mark.parametrize(
    ("accept", "name"),
    [("", "a"), ("*/*", "a"), ("*/*, text/b", "b"), ("text/a;q=0.2, text/b;q=0.9", "b"), ("text/*, text/a;q=0", "b")],
)
def test_weights_and_wildcards_are_honoured(accept, name):
    assert preferred(accept, {"text/a": "a", "text/b": "b"}) == name


async def test_search_results_are_sent_as_a_file(embedded, gateway):
    put(embedded, *(record(f"r{n}", created=[str(1800 + n)]) for n in range(30)))
    client = await gateway(embedded)
    answer = await client.get("/api/export?format=csv&from=1805&offset=20")
    assert answer.headers["Content-Disposition"] == 'attachment; filename="chronotope-results.csv"'
    assert len((await answer.text()).splitlines()) == 1 + 25
    for query, parameter in {"": "format", "format=csv&from=soon": "from", "format=tpd&period=none": "period"}.items():
        assert (await (await client.get(f"/api/export?{query}")).json())["parameter"] == parameter


async def test_an_export_that_fails_midway_does_not_look_whole(embedded, gateway, monkeypatch):
    put(embedded, *(record(f"r{n}") for n in range(5)))
    client = await gateway(embedded)
    engine = client.app[CATALOG].engine
    search = engine.search

    async def failing(request):
        if request.after:
            raise StoreUnavailableError("gone")
        return await search(request)

    monkeypatch.setattr(results, "_EXPORT_PAGE", 2)
    monkeypatch.setattr(engine, "search", failing)
    with pytest.raises(aiohttp.ClientError):
        await (await client.get("/api/export?format=jsonl")).read()
