import re

import pytest

from chronotope_gateway.sru import sorting
from tests.support.stores import put, record

EVERY = {"houses", "gardens", "women", "paris", "rome", "odd", "mill", "kent"}
DC = "info:srw/cql-context-set/1/dc-v1.1"

FINDS = [
    ("dc.title=tudor", "houses gardens"),
    ("DC.Title = TUDOR", "houses gardens"),
    ("title=tudor not title=houses", "gardens"),
    ("dc.title=houses or dc.title=court and dc.date=1990", "gardens"),
    ("dc.title=houses or (dc.title=court and dc.date=1990)", "houses gardens"),
    ("dc.title=(houses or court)", "houses gardens"),
    ('dc.title="Kent: a history (part 1)"', "kent"),
    ('dc.title adj "tudor court"', "gardens"),
    ('dc.title adj "court tudor"', ""),
    ('dc.title all "court tudor"', "gardens"),
    ('dc.title any "court rome"', "gardens rome"),
    ('dc.title == "tudor houses"', "houses"),
    ("dc.title exact tudor", ""),
    ('dc.title =/string "tudor"', ""),
    ('dc.title=tudor and dc.title <> "tudor houses"', "gardens"),
    ('dc.subject adj "england gardens"', ""),
    ("dc.title=^tudor", "houses"),
    ('dc.title="kent^"', "women"),
    ('dc.title any "^women houses^ ^court"', "women houses"),
    ("dc.title=gard*", "gardens"),
    ("dc.title=*udor", "houses gardens"),
    ("dc.title=wom?n", "women"),
    ('dc.title="^tud* hou*"', "houses"),
    ("dc.title=rome?", ""),
    ("dc.title=rome\\?", "rome"),
    ("dc.title=/unmasked rome?", "rome"),
    ("dc.creator=*", "houses gardens"),
    ('dc.title="l\'ete a paris"', "paris"),
    ('dc.title="--"', ""),
    ('dc.author="Anne Bronte"', "gardens"),
    ("dc.description=history", "women"),
    ("bath.ISBN=^0-14-044913-2", "houses"),
    ('bath.isbn any "9780000000002 978-0-14-044913-6"', "houses"),
    ("bath.isbn=978-014*", "houses"),
    ("bath.issn=0317-8471", "houses"),
    ("bath.isbn=0317-8471", ""),
    ("bath.standardIdentifier=0140449132", "houses"),
    ("rec.identifier=test:rome or rec.id=mill", "rome mill"),
    ("dc.language=FRE or dc.type=map", "paris rome"),
    ("tpd.kind=collection and tpd.source=archive and tpd.tag=Textiles", "mill"),
    ("dc.date=1905", "kent"),
    ("dc.date<1950", "kent paris"),
    ("dc.date<=1950", "kent paris houses"),
    ("dc.date>1990", "women"),
    ("dc.date>=1990", "women gardens"),
    ("dc.date<>1990", "kent paris houses women"),
    ('dc.date within "1905 1990"', "houses gardens"),
    ('dc.date encloses "1902/1903"', "kent"),
    ('dc.date == "1900-1910"', "kent"),
    ("dc.date == 1905", ""),
    ('dc.date any "1580 2001"', "paris women"),
    ('tpd.created="16th century"', "paris"),
    ('tpd.about="16th century"', "houses gardens paris"),
    ('tpd.about within "-300 -200"', "rome"),
    ('tpd.about="-300/-200"', "rome"),
    ('tpd.about="250 BC"', "rome"),
    ("dc.coverage=1490 or dc.coverage=France", "houses paris"),
    ("tpd.place=England", "houses gardens"),
    ("tpd.place=Europe", "houses gardens paris rome"),
    ('tpd.bbox="6,36,19,47" and dc.type=map', "rome"),
    ('tpd.bbox="100 0 110 10"', ""),
    ('tpd.period="Woolpack Years"', "gardens houses"),
    ("tpd.period=local:wool", "gardens houses"),
    ('tpd.period=/tpd.created "Woolpack Years"', ""),
    ('tpd.period="tudor houses of nowhere qzx"', ""),
    ("Woolpack Years court", "gardens"),
    ('cql.anywhere="Woolpack Years"', "gardens houses"),
    ('cql.keywords="Woolpack Years"', ""),
    ('cql.serverChoice all "marlowe dwellings"', "houses"),
    ("marl*", "houses"),
    (f'>x="{DC}" x.title=rome', "rome"),
    (f'>"{DC}" title=rome', "rome"),
    (f'(>bath="{DC}" bath.publisher=none) or bath.isbn=0140449132', "houses"),
    ("cql.allRecords=1", " ".join(sorted(EVERY))),
    ("rec.lastModificationDate>2020-01-01T00:00:00Z", " ".join(sorted(EVERY))),
    ("rec.lastModificationDate<2020", ""),
]

REFUSED = [
    ("(tudor", 10),
    ("a" * 4097, 12),
    ("dc.title=" + "-".join(["a"] * 257), 12),
    ("(" * 33 + "a" + ")" * 33, 13),
    ("nowhere.title=a", 15),
    ('>dc="urn:other" dc.title=a', 15),
    ("dc.nonsense=a", 16),
    (f'>"{DC}" period=a', 16),
    ("dc.title resembles a", 19),
    ("dc.title =/stem a", 20),
    ("tpd.period =/tpd.authority=nobody Woolpack", 20),
    ("dc.title =/respectCase a", 20),
    ("dc.title =/masked/unmasked a", 21),
    ("dc.title > a", 22),
    ("tpd.period any a", 22),
    ("tpd.place=" + "a" * 1001, 23),
    ("dc.title=a\\b", 26),
    ('dc.title=""', 27),
    ("dc.date=19*", 28),
    ('dc.title="a ?"', 29),
    ("dc.title=" + "a*" * 17, 30),
    ('dc.title adj "a ^b"', 32),
    ("dc.title=a^b", 32),
    ("dc.date=someday", 36),
    ('dc.date within "1990 1900"', 36),
    ('tpd.bbox="1 2 3"', 36),
    ("a" + " or a" * 101, 38),
    ("a prox b", 39),
    ("a and/rel.combine=sum b", 46),
    (" or ".join(["tpd.period=local:wool"] * 9), 48),
    ("a" + " and b or c" * 15, 48),
    (" or ".join(f'cql.keywords adj "a{number} b"' for number in range(90)), 48),
    ("cql.resultSetId=one", 50),
    ("a sortBy date title creator about created", 84),
    ("a sortBy dc.subject", 88),
    ("a sortBy dc.title/sort.respectCase", 91),
    ("a sortBy dc.date/sort.missingValue=1970", 92),
]


@pytest.mark.parametrize(("query", "keys"), FINDS)
def test_a_query_finds_exactly_its_records(sru, query, keys):
    assert sorted(sru.found(query)) == sorted(keys.split())


@pytest.mark.parametrize(("query", "number"), REFUSED, ids=[query[:40] for query, _ in REFUSED])
def test_what_cannot_be_run_gets_its_diagnostic(sru, query, number):
    assert sru.refusal(query=query)[0] == number


def test_long_and_deep_queries_are_run(sru):
    assert sru.found(" or ".join([f"title=word{number}" for number in range(100)] + ["marlowe"])) == ["houses"]
    nested = "".join(f"dc.title=rome {'and' if depth % 2 else 'or'} (" for depth in range(16))
    assert sru.found(f"{nested}dc.type=map{')' * 16}") == ["rome"]
    assert sru.found(" or ".join(["tpd.period=local:wool"] * 8)) == ["gardens", "houses"]


@pytest.mark.parametrize("text", ["Woolpack Years", "Woolpack Years gardens", "garden", "Kent history"])
def test_a_bare_term_gives_the_hits_of_the_api_in_its_order(sru, text):
    hits = sru.http.get(f"{sru.address}/api/search", params={"q": text}).json()["hits"]
    assert sru.found(f'"{text}"') == [hit["source_id"] for hit in hits] != []


def test_the_reading_and_each_reason_come_back(sru):
    root = sru.ask(query='dc.type=book and "Woolpack Years court"')
    reading = root.find("{*}extraResponseData/{urn:chronotope:sru:1}expansion/{*}reading")
    assert reading.get("id") == "local:wool"
    told = [reading.findtext(f"{{*}}{name}") for name in ("name", "startYear", "endYear", "place", "keyword")]
    assert told == ["Woolpack Years", "1558", "1603", "England", "court"]
    assert "Woolpack Years" in root.findtext(".//{*}extraRecordData/{*}why")


def test_no_reason_is_given_for_a_hit_that_may_not_be_of_the_period(sru):
    assert sru.ask(query="tpd.period=local:wool or dc.title=rome").find(".//{*}why") is None


@pytest.mark.parametrize(
    ("sort", "keys"),
    [
        ("dc.title", "gardens kent houses rome"),
        ("title/sort.descending", "rome houses kent gardens"),
        ("dc.date", "rome kent houses gardens"),
        ("dc.date/sort.descending/sort.missingOmit", "gardens houses kent rome"),
        ("dc.creator/missingOmit", "gardens houses"),
        ("tpd.about/missingOmit", "rome houses gardens kent"),
    ],
)
def test_sort_by_orders_the_hits(sru, sort, keys):
    assert sru.found(f'rec.id any "gardens kent houses rome" sortBy {sort}') == keys.split()


@pytest.mark.parametrize(
    ("modifiers", "keys"),
    [
        ("", "gardens houses kent"),
        ("/descending", "houses gardens kent"),
        ("/missingLow", "kent gardens houses"),
        ("/descending/missingHigh", "kent houses gardens"),
    ],
)
def test_records_without_the_sort_key_come_last_unless_told_otherwise(sru, modifiers, keys):
    assert sru.found(f'rec.id any "gardens kent houses" sortBy dc.creator{modifiers}') == keys.split()


async def test_later_sort_keys_order_the_ties_of_earlier_ones(gateway, store, monkeypatch):
    years = {"d": "1900", "b": "1900", "e": "1900", "c": "1950", "a": "1950", "f": "no date", "g": "no date"}
    put(store, *(record(key, created=[year]) for key, year in years.items()))
    client = await gateway(store)

    async def answer(keys, **paging):
        return await (await client.get("/sru", params={"query": f"title=item sortBy {keys}", **paging})).text()

    assert re.findall("Identifier>test:(.)", await answer("date title")) == list("bdeacfg")
    assert re.findall("Identifier>test:(.)", await answer("date/descending title/descending")) == list("caedbgf")
    assert re.findall("Identifier>test:(.)", await answer("date title", startRecord=3, maximumRecords=2)) == list("ea")
    monkeypatch.setattr(sorting, "MAX_HITS_FOR_SEVERAL_KEYS", 6)
    assert "diagnostic/1/83<" in await answer("date title")


def test_sort_keys_is_the_older_way_to_sort(sru):
    assert sru.found("dc.title=tudor", version="1.1", sortKeys="title,,0") == ["houses", "gardens"]
    assert sru.found("dc.title=tudor", version="1.1", sortKeys="dc.title,dc,1,0,highValue") == ["gardens", "houses"]
    assert sru.refusal(query="a sortBy title", sortKeys="title")[0] == 96


def test_periods_have_a_database_of_their_own(sru):
    assert sru.found("woolpack", "/periods") == ["wool"]
    assert sru.found("tpd.place=England", "/periods") == ["wool", "salt"]
    assert sru.found("dc.date=1720", "/periods") == ["salt"]
    assert sru.found("dc.title=tudor", "/periods") == []


def test_a_query_within_the_stated_limits_runs_on_every_engine(sru):
    assert sru.found(" or ".join([*(f"word{number}" for number in range(100)), "Rome"])) == ["rome"]
    assert sru.found("dc.title=Rome" + " and dc.title=why or dc.title=nothing" * 12) == ["rome"]


@pytest.mark.parametrize(
    ("query", "keys"),
    [
        ("dc.type=Text", "gardens houses"),
        ("dc.type=cartographic", "rome"),
        ("dc.type=Collection", "mill"),
        ("dc.language=fr", "paris"),
        ("dc.language=English", "gardens houses"),
    ],
)
def test_types_and_languages_are_found_by_the_words_that_clients_know(sru, query, keys):
    assert sorted(sru.found(query)) == keys.split()
