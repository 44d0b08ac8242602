"""Filters, sorts, facets and paging, on both engines."""

import pytest

from chronotope.errors import ParameterError
from chronotope.time.span import Span
from tests.support.stores import put, record


def keys(store, *text, **parameters):
    return [hit["source_id"] for hit in store.search(*text, **parameters)["hits"]]


def test_years_before_the_common_era_are_negative(store):
    put(store, record("bce", created=["250 B.C."]), record("ce", created=["A.D. 120"]))
    [hit] = store.search(from_=-300, to=-200)["hits"]
    assert (hit["source_id"], hit["created"][0]["start_year"], hit["created"][0]["display"]) == ("bce", -249, "250 BCE")


def test_years_compare_as_numbers(store):
    put(store, record("1200", created=["1200"]), record("undated"), record("950", created=["950"]))
    assert keys(store, from_=900, to=1100) == ["950"]
    assert keys(store, sort="date") == ["950", "1200", "undated"]
    assert keys(store, sort="-date") == ["1200", "950", "undated"]


def test_the_deepest_time_loads_and_matches(store):
    archean = record("archean")
    put(store, type(archean)(id=archean.id, source="test", about=(Span.of_years(-4_000_000_000, -2_500_000_000),)))
    assert store.search(to=-12000)["total"] == 1
    assert store.search(from_=-12000)["total"] == 0


def test_an_open_filter_bounds_the_histogram_too(store):
    put(store, record("1550", created=["1550"]), record("1850", created=["1850"], about=["1500-1599"]))
    results = store.search(from_=1700, to="")
    assert [hit["source_id"] for hit in results["hits"]] == ["1850"]
    assert min(bar["start_year"] for bar in results["facets"]["time"]) >= 1700


def test_a_span_matches_by_overlap_and_counts_in_each_bucket(store):
    put(store, record("long", about=["1540/1620"]))
    bars = store.search(from_=1558, to=1603, interval=10)["facets"]["time"]
    assert [(bar["start_year"], bar["count"]) for bar in bars] == [(year, 1) for year in range(1550, 1610, 10)]


def test_relations(store):
    put(
        store,
        record("inside", about=["1560-1570"]),
        record("around", about=["1500-1579", "1580-1700"]),
        record("partly", about=["1560-1570", "1800"]),
    )
    asked = {"from_": 1550, "to": 1600, "time": "about"}
    assert sorted(keys(store, **asked)) == ["around", "inside", "partly"]
    assert keys(store, relation="within", **asked) == ["inside"]
    assert keys(store, relation="contains", **asked) == ["around"]


def test_places_match_by_containment_and_unknown_ones_by_label(store):
    put(
        store,
        record("london", places=["London (England)"]),
        record("dublin", places=["Dublin (Ireland)"]),
        record("nowhere", places=["Zzyzxia"]),
        record("printed", origins=["London (England)"], created=["1600"]),
    )
    assert keys(store, place="United Kingdom") == ["london"]
    assert sorted(keys(store, place="Europe")) == ["dublin", "london"]
    assert keys(store, place="zzyzxia") == ["nowhere"]
    assert keys(store, place="England", from_=1590, to=1610) == ["printed"]


def test_a_box_finds_coordinates_and_places(store):
    put(
        store,
        record("fiji-east", shapes=("POINT (179 -17)",)),
        record("fiji-west", shapes=("POINT (-179 -17)",)),
        record("atlantic", shapes=("POINT (0 -17)",)),
        record("paris", places=["Paris (France)"]),
    )
    assert sorted(keys(store, bbox="177,-19,-178,-16")) == ["fiji-east", "fiji-west"]
    assert keys(store, bbox=(2, 48, 3, 49)) == ["paris"]


def test_a_facets_count_is_the_total_of_its_filter(store):
    put(
        store,
        record("a", subjects=["Wheat--History"], places=["Kansas"], type="book"),
        record("b", subjects=["Wheat", "Rye"], places=["Ohio"], source="other", languages=("ger",)),
    )
    facets = store.search()["facets"]
    assert {each["label"]: each["count"] for each in facets["place"]} == {"United States": 2, "Kansas": 1, "Ohio": 1}
    for name in ("place", "subject", "source", "kind", "type", "language"):
        assert facets[name]
        for bucket in facets[name]:
            assert store.search(**{name: bucket["value"]})["total"] == bucket["count"]


@pytest.mark.parametrize("sort", ["relevance", "date", "-date", "title", "-title", "name"])
def test_cursors_and_offsets_walk_the_same_order(store, sort):
    spans = ("1558-1603", "1560-1600", "500-1900")
    put(store, *(record(str(n), f"Play {n % 4}", about=[spans[n % 3]], places=["England"]) for n in range(11)))
    asked = {"sort": sort, "facets": False}
    whole = keys(store, "Elizabethan plays", **asked)
    walked, cursor = [], None
    while True:
        page = store.search("Elizabethan plays", limit=3, cursor=cursor, **asked)
        walked += [hit["source_id"] for hit in page["hits"]]
        if not (cursor := page["cursor"]):
            break
    assert walked == whole
    assert len(set(whole)) == 11
    assert keys(store, "Elizabethan plays", offset=5, limit=4, **asked) == whole[5:9]


def test_a_cursor_serves_only_its_own_search(embedded):
    put(embedded, record("a"), record("b"))
    cursor = embedded.search(limit=1)["cursor"]
    for wrong in ({"cursor": cursor, "sort": "title"}, {"cursor": "junk"}):
        with pytest.raises(ParameterError, match="cursor"):
            embedded.search(**wrong)
