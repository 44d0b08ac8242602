"""What the server writes, on both engines."""

import re
from urllib.parse import parse_qs, urlsplit

import lxml.html
import pytest

from chronotope.collections.collection import Collection
from chronotope.errors import StoreUnavailableError
from chronotope.periods.period import Authority, Period
from chronotope.places import gazetteer
from chronotope.record import Heading, Name
from chronotope.settings import Repository
from chronotope.time.dates import read_dates
from chronotope.time.span import Bound, Span
from chronotope_gateway.context import CATALOG
from tests.support.stores import put, record

ELIZABETH = "lcsh:sh85056783"
MARKUP = "<b id=\"stray\">Q&A</b> 'n' </script></svg>"
VIEWS = (
    *("/", "/?q=Elizabethan", f"/periods/{ELIZABETH}", "/items/test:stage", "/periods?place=Malta"),
    *("/countries", "/states", "/cities", "/types", "/map", "/timeline?place=Malta", "/archives?tag=Mills"),
)


def collection(key, feet, years, *tags, repository="County archive", title=None):
    return Collection(
        id=f"test:{key}",
        source="test",
        title=title or f"Papers {key}",
        linear_feet=feet,
        created=tuple(read_dates(years)),
        tags=tags,
        subjects=tuple(Heading((tag,)) for tag in tags),
        repository=repository,
    )


def period(key, label, span, place):
    places = (gazetteer.bundled().heading([place]),)
    return Period(f"test:{key}", label, span, "test", places=places, authority=Authority(key, f"Survey {key}"))


@pytest.fixture
async def client(store, gateway):
    put(
        store,
        record(
            "stage",
            "The stage",
            about=["1560-1600"],
            places=["London (England)"],
            subjects=["Theater--England--History", Heading(("Marlowe, Christopher, 1564-1593", "Criticism"), "person")],
            names=(Name("Chambers, E. K. (Edmund Kerchever), 1866-1954", "person"), Name("Malone Society", "body")),
        ),
        *(record(f"play{n}", f"Play {n}", created=[str(1570 + n)], origins=["London (England)"]) for n in range(24)),
        collection("a", 10, "1850-1869", "Mills", "Canals"),
        collection("b", 4, "1900", "Canals", repository="City archive"),
    )
    return await gateway(store)


async def get(client, path, status=200, **options):
    response = await client.get(path, **options)
    assert (response.status, response.content_type) == (status, "text/html"), await response.text()
    return lxml.html.fromstring(await response.text())


def texts(page, path):
    return [" ".join(each.text_content().split()) for each in page.xpath(path)]


def link(page, text):
    return page.xpath("//a[contains(., $text)]/@href", text=text)[0]


HITS = "//li[@class='hit']/h3"


async def test_a_search_shows_its_reading_and_why_each_hit_matched(client):
    page = await get(client, "/?q=Elizabethan")
    assert texts(page, "//*[@id='reading']") == ["Elizabeth, 1558–1603, Great Britain"]
    assert page.xpath("//figure/svg/@aria-label") == ["Map of Great Britain"]
    assert texts(page, HITS)[0] == "The stage"
    assert texts(page, "//*[@class='why']")[0].startswith("About London")
    assert texts(await get(client, link(page, "plain words")), "//*[@id='count']") == ["No results"]
    assert texts(await get(client, link(page, "Created")), "//*[@id='count']") == ["24 results"]

    second = await get(client, link(page, "Next"))
    assert len({*texts(page, HITS), *texts(second, HITS)}) == 25
    assert not second.xpath("//a[@rel='next']")
    assert len((await (await client.get(link(second, "CSV"))).text()).splitlines()) == 1 + 25


async def test_another_reading_is_one_link_away(client):
    page = await get(client, "/?q=Civil+War")
    assert "Spain" in texts(await get(client, link(page, "Spanish Civil War")), "//*[@id='reading']")[0]


async def test_a_facet_narrows_the_hits_until_it_is_removed(client):
    narrowed = await get(client, link(await get(client, "/?q="), "Theater"))
    assert texts(narrowed, HITS) == ["The stage"]
    assert texts(await get(client, link(narrowed, "Remove Subject: Theater")), "//*[@id='count']") == ["27 results"]


async def test_an_item_links_its_subjects_to_searches_and_its_people_to_wikipedia(client):
    page = await get(client, "/items/test:stage")
    assert texts(await get(client, link(page, "Theater — England — History")), HITS) == ["The stage"]
    people = [
        parse_qs(urlsplit(each).query)["search"] for each in page.xpath("//a[contains(@href, 'wikipedia')]/@href")
    ]
    assert people == [["E. K. Chambers"], ["Christopher Marlowe"]]


async def test_a_period_shows_uncertain_ends_and_the_rival_definitions_for_its_place(store, gateway):
    unsure = Span("", Bound.of_years(-1699, -1599), Bound.of_years(-1449))
    put(
        store,
        period("a", "Kiln Phase", unsure, "Crete (Greece)"),
        period("b", "Kiln phase", Span.of_years(-1649, -1399), "Greece"),
        period("c", "Kiln Phase", Span.of_years(-1649, -1399), "Peru"),
    )
    page = await get(await gateway(store), "/periods/test:a")
    assert texts(page, "//dt[.='Begins']/following-sibling::dd[1]") == ["some time in 1700–1600 BCE"]
    assert texts(page, "//*[@id='rivals']//th/*[1]") == ["Survey a", "Survey b"]
    assert "Most agree on 1650–1450 BCE" in texts(page, "//*[@id='rivals']/p")[0]
    assert len(page.xpath("//*[@id='rivals']//line[@class='unsure']")) == 1


async def test_the_explorer_splits_a_subject_by_the_selection_and_offers_every_repository(client):
    page = await get(client, link(await get(client, "/archives"), "Mills"))
    assert texts(page, "//*[@id='subjects']//tbody/tr/*[not(@class='spark')]") == ["Canals", "10", "4"]
    assert texts(page, "//*[@id='time-chart']//tbody/tr/th") == ["1850–1859", "1860–1869"]
    one = await get(client, "/archives?repository=City+archive")
    assert texts(one, HITS) == ["Papers b"]
    assert len(texts(await get(client, link(one, "County archive")), HITS)) == 2


async def test_text_from_records_and_queries_stays_text(store, gateway):
    links = ("javascript:void(0)", "file:///finding-aid.pdf", "https://example.org/a?b=1&c=2")
    put(
        store,
        record("a/../b?c#d", MARKUP, subjects=[MARKUP], names=(Name(MARKUP, "person"),), links=links, notes=(MARKUP,)),
        collection("c", 1, "1900", MARKUP, "Other", repository=MARKUP, title=MARKUP),
        period("p", MARKUP, Span.of_years(1900, 1910), "Tuvalu"),
    )
    client = await gateway(store)
    item = (await get(client, "/?kind=record")).xpath(f"{HITS}/a/@href")[0]
    for path in ("/?q=", item, "/items/test:c", "/archives", "/periods/test:p", "/timeline?place=Tuvalu"):
        page = await get(client, path)
        assert MARKUP in page.text_content(), path
        assert not page.xpath("//*[@id='stray']"), path
    for path in ("/", "/archives", "/map"):
        page = await get(client, path, params=dict.fromkeys(("q", "place", "type", "tag", "tag_q"), MARKUP[:15]))
        assert not page.xpath("//*[@id='stray']"), path
    assert (await get(client, item)).xpath("//dt[.='Online']/following-sibling::dd[1]//a/@href") == [links[2]]


async def test_every_view_is_under_the_policy_and_links_below_the_public_url(client, store, gateway):
    proxied = await gateway(store, repository=Repository(public_url="https://library.example.org/time/"))
    assets = set()
    for path in VIEWS:
        response = await proxied.get(path)
        policy = response.headers["Content-Security-Policy"]
        assert policy.startswith("default-src 'none'") and "unsafe" not in policy
        page = lxml.html.fromstring(await response.text())
        own = [each for each in page.xpath("//@href | //@action") if not re.match("#|https?://", each)]
        assert own and all(each.startswith("/time/") for each in own), path
        assets.update(page.xpath("//link/@href | //@src"))
    for asset in assets:
        assert asset.startswith("/time/static/")
        assert "immutable" in (await proxied.get(asset.removeprefix("/time"))).headers["Cache-Control"]
    moved = await proxied.get(f"/items/{ELIZABETH}", allow_redirects=False)
    assert moved.headers["Location"] == f"/time/periods/{ELIZABETH}"


async def test_errors_are_pages_for_people_and_problems_for_programs(client):
    assert "no item has the id" in (await get(client, "/items/test:none", 404)).text_content().lower()
    await get(client, "/periods/none", 404)
    await get(client, "/outside?q=war", 404)
    await get(client, "/nowhere", 404, headers={"Accept": "text/html"})
    for path, name in (("/?q=play&from=soon", "from"), ("/archives?years=1,2000", "years"), ("/map?to=x", "to")):
        await get(client, link(await get(client, path, 400), f"without “{name}”"))
    for path, accept in (("/nowhere", "*/*"), ("/api/items/none", "text/html")):
        assert (await client.get(path, headers={"Accept": accept})).content_type == "application/problem+json"


async def test_a_store_that_is_down_gives_a_page_that_does_not_name_it(embedded, gateway, monkeypatch):
    async def down():
        raise StoreUnavailableError("http://cluster.example.org did not answer")

    client = await gateway(embedded)
    monkeypatch.setattr(client.app[CATALOG].engine, "state", down)
    response = await client.get("/?q=war")
    assert (response.status, response.content_type, response.headers["Retry-After"]) == (503, "text/html", "5")
    assert "cluster.example.org" not in await response.text()


async def test_every_view_opens_on_an_empty_store_and_at_the_ends_of_time(store, gateway):
    client = await gateway(store)
    for path in ("/", "/archives", "/map", "/timeline", "/periods", "/types", "/cities"):
        for query in ("place=Nowhere+at+all", "to=-19000000000", "from=9000&offset=500", "from=0&to=0&limit=0"):
            await get(client, f"{path}?{query}")


async def test_what_a_model_supplied_is_marked(embedded, gateway):
    client = await gateway(embedded)
    page = await get(client, "/?q=Gilded+Age")
    assert "model-labelled" in texts(page, "//*[@class='reading']")[0]
    page = await get(client, f"/periods/{ELIZABETH}")
    names = texts(page, "//dt[.='Names']/following-sibling::dd[1]//li")
    assert names[:2] == ["Elizabeth", "Elizabethan era†"]


async def test_a_browse_lists_as_many_periods_as_it_counts_and_each_leads_to_a_search(embedded, gateway):
    client = await gateway(embedded)
    for path, place in (
        ("/countries", "Albania"),
        ("/states", "Vermont"),
        ("/cities", "Istanbul"),
        ("/types", "Famine"),
    ):
        (entry,) = (await get(client, f"{path}?from=1000")).xpath("//li[a/text()[1] = $place]", place=place)
        listed = await get(client, entry.find("a").get("href"))
        searches = listed.xpath("//td[@class='find']/a/@href")
        assert len(searches) == int(entry.findtext("span")) > 1
        assert (await get(client, searches[0])).xpath("//*[@id='reading']")


@pytest.mark.parametrize(("accepted", "encoding"), [("gzip, br", "gzip"), ("gzip;q=0", None), ("identity", None)])
async def test_pages_and_assets_are_compressed_only_for_a_client_that_accepts_it(client, accepted, encoding):
    [style, *_] = (await get(client, "/")).xpath("//link[@rel='stylesheet']/@href")
    for path in ("/", style):
        response = await client.get(path, headers={"Accept-Encoding": accepted})
        assert response.headers.get("Content-Encoding") == encoding
