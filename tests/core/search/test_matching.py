"""What a period's name finds, on both engines."""

import random

import pytest

from chronotope.engines.interface import Request
from chronotope.errors import ParameterError
from chronotope.record import Heading
from chronotope.search.parameters import Search
from chronotope.search.query import Not, all_of, any_of
from tests.support.stores import put, record


def place_heading(text):
    return Heading(tuple(text.split("--")), "place")


def keys(results):
    return [hit["source_id"] for hit in results["hits"]]


ELIZABETHAN = [
    record("filed", subjects=[place_heading("Great Britain--History--Elizabeth, 1558-1603--Sources")]),
    record("named", "Elizabethan gardens", created=["1950"]),
    record("same", about=["1558-1603"], places=["England"]),
    record("close", about=["1560-1600"], places=["London (England)"]),
    record("wide", about=["500-1900"], places=["England"]),
    record("printed", created=["1590"], origins=["London (England)"]),
    record("unplaced", about=["1570-1580"], created=["2001"]),
    record("broader", about=["1570-1580"], places=["Europe"], created=["1999"]),
]
NOT_ELIZABETHAN = [
    record("france", about=["1560-1600"], places=["France"]),
    record("france-in-europe", about=["1560-1600"], places=["Europe", "France"]),
    record("dublin", about=["1560-1600"], places=["Dublin (Ireland)"]),
    record("later", about=["1700-1750"], places=["England"]),
    record("gap", about=["1400-1450", "1700-1750"], places=["England"]),
    record("printed-abroad", created=["1590"], origins=["Paris (France)"]),
    record("unplaced-and-wide", about=["500-1900"]),
    record("unplaced-and-mostly-later", about=["1600-1625"]),
    record("actress", "Elizabeth Taylor", created=["1990"]),
    record("named-elsewhere", "Elizabethan houses of Ohio", places=["Ohio"]),
]


def test_hits_rank_by_tier_and_fit(store):
    put(store, *ELIZABETHAN, *NOT_ELIZABETHAN)
    results = store.search("Elizabethan period")
    assert keys(results) == [each.source_id for each in ELIZABETHAN]
    assert [hit["tier"] for hit in results["hits"]] == [1, 1, 2, 2, 2, 3, 4, 4]
    assert results["total"] == len(ELIZABETHAN)


def test_each_hit_says_why_under_any_sort(store):
    put(store, *ELIZABETHAN)
    why = {hit["source_id"]: hit["why"] for hit in store.search("Elizabethan period")["hits"]}
    assert why["filed"] == "Filed under “Great Britain--History--Elizabeth, 1558-1603--Sources”."
    assert why["named"].startswith("Its title names the period")
    assert why["close"].startswith("About London, 1560–1600, within")
    assert "which overlaps" in why["wide"]
    assert why["printed"].startswith("Dated 1590, in London")
    assert why["unplaced"].endswith("no place is recorded.")
    assert why == {hit["source_id"]: hit["why"] for hit in store.search("Elizabethan period", sort="title")["hits"]}


def test_time_picks_the_role(store):
    put(store, *ELIZABETHAN)
    assert keys(store.search("Elizabethan period", time="created")) == ["printed"]
    assert "printed" not in keys(store.search("Elizabethan period", time="about"))


def test_keywords_must_match_and_order_a_tier(store):
    span = {"about": ["1560-1600"], "places": ["England"]}
    put(
        store,
        record("note", notes=("Mentions drama.",), created=["2000"], **span),
        record("title", "Three dramas", created=["1900"], **span),
        record("subject", subjects=["English drama"], created=["1950"], **span),
        record("poetry", "Poetry", **span),
    )
    assert keys(store.search("Elizabethan drama")) == ["title", "subject", "note"]


def test_a_heading_matches_wherever_its_item_is_placed(store):
    heading = "Public opinion--History--Civil War, 1861-1865"
    put(store, record("opinion", subjects=[heading], places=["France"]))
    assert keys(store.search("American Civil War")) == ["opinion"]


def test_a_like_heading_of_another_place_does_not_match(store):
    put(
        store,
        *(
            record(name, subjects=[place_heading(f"{name}--History--Partition, 1947")], places=[name], about=["1947"])
            for name in ("India", "Palestine")
        ),
    )
    assert keys(store.search("Partition of India")) == ["India"]


def test_a_period_with_no_place_has_no_place_filter(store):
    put(store, record("peru", about=["1940-1942"], places=["Peru"]), record("later", about=["1950"]))
    assert keys(store.search("World War II")) == ["peru"]


def test_another_reading_can_be_chosen_and_keeps_the_keywords(embedded):
    put(
        embedded,
        record("spain", "Posters", about=["1937"], places=["Spain"]),
        record("states", "Posters", about=["1863"], places=["United States"]),
    )
    spanish = embedded.expand("Spanish Civil War")["periods"][0]["id"]
    assert keys(embedded.search("civil war posters")) == ["states"]
    assert keys(embedded.search("civil war posters", period=spanish)) == ["spain"]
    assert keys(embedded.search("posters", period=spanish)) == ["spain"]
    with pytest.raises(ParameterError, match="period"):
        embedded.search(period="nonsense")


def test_plain_words_can_be_searched(embedded):
    put(embedded, *ELIZABETHAN, *NOT_ELIZABETHAN)
    results = embedded.search("Elizabethan", expand=False)
    assert (sorted(keys(results)), results["expansion"]["periods"]) == (["named", "named-elsewhere"], [])


def test_a_whole_title_comes_before_scattered_words(store):
    put(
        store,
        record("scattered", "Piano music for jazz", created=["2000"]),
        record("inside", "The jazz piano book", created=["1990"]),
        record("whole", "Jazz piano", created=["1980"]),
        record("split", "Jazz", other_titles=("Piano",), created=["1970"]),
    )
    assert keys(store.search("jazz piano")) == ["whole", "inside", "scattered", "split"]
    assert keys(store.search('"jazz piano"')) == ["whole", "inside"]


@pytest.mark.parametrize("text", ["title:x OR *", "a\\", "(((", '"', "<b>", "\x00", "[1 TO 2]"])
def test_a_query_is_only_ever_text(store, text):
    put(store, record("one", "Wheat"))
    assert store.search(text)["total"] == 0


@pytest.mark.parametrize("text", ["Elizabethan period", "World War II", "Holocene"])
def test_whatever_is_on_a_rung_matches_the_period(embedded, text):
    """An engine relies on this when it searches a rung without the period's whole query."""
    rng = random.Random(1)

    def spans():
        starts = [rng.choice((1500, 1550, 1590, 1900, 1938)) + rng.randrange(12) for _ in range(rng.randrange(3))]
        return [f"{start}-{start + rng.choice((1, 5, 40, 90))}" for start in starts]

    titles = ("Elizabeth", "Elizabethan", "World War", "World War II", "Holocene", "Wheat")
    places = ([], ["England"], ["Europe"], ["Peru"])
    put(
        embedded,
        *(
            record(str(n), rng.choice(titles), about=spans(), created=spans(), places=rng.choice(places))
            for n in range(600)
        ),
    )
    match = embedded.snapshot().planner.plan(Search(q=text)).match
    on_a_rung = any_of(*match.ladder)

    def total(query):
        return embedded.run(embedded.engine.search(Request(query, limit=0))).total

    assert total(on_a_rung) > 50
    assert total(all_of(on_a_rung, Not(match.query))) == 0


def test_a_century_that_only_frames_other_dates_fits_last(store):
    put(
        store,
        record("framed", about=["20th century", "1939-1945"], created=["2020"]),
        record("too-early", about=["20th century"], created=["1905"]),
        record("century", about=["20th century"], created=["1990"]),
        record("war", about=["20th century", "1916"], created=["1950"]),
    )
    assert keys(store.search("World War I")) == ["war", "century", "framed", "too-early"]
