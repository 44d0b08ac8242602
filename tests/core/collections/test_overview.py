import random
from collections import defaultdict

import pytest

from chronotope.collections.collection import Collection
from chronotope.errors import ParameterError
from chronotope.places import gazetteer
from chronotope.record import Heading
from chronotope.settings import Collections
from chronotope.time.span import Span
from tests.support.stores import put, record

TAGS = ["Maryland", "Tobacco", "Tobacco farms", "Railroads", "Café life", "History"]
PLACES = ["Maryland", "Virginia", "France"]


def collection(number, tags=(), years=(), feet=None, places=(), repository=""):
    return Collection(
        id=f"test:{number}",
        source="test",
        title=f"Papers {number}",
        subjects=tuple(Heading((tag,)) for tag in tags),
        tags=tuple(tags),
        created=tuple(Span.of_years(*run) for run in years),
        places=tuple(gazetteer.bundled().heading([name]) for name in places),
        repository=repository,
        linear_feet=feet,
    )


def generated(count):
    chance = random.Random(6)
    for number in range(count):
        tags = [
            *chance.sample(TAGS, chance.randint(0, 4)),
            *(f"Rare {number} {n}" for n in range(chance.randint(0, 8))),
        ]
        starts = [chance.randint(1820, 1900) for _ in range(chance.randint(0, 3))]
        years = [(start, start + chance.choice([0, 2, 30])) for start in starts]
        feet = None if chance.random() < 0.2 else chance.randint(1, 400) / 4
        yield collection(number, tags, years, feet, chance.sample(PLACES, chance.randint(0, 2)), chance.choice("ABC"))


def amount(collections):
    sizes = [each.linear_feet for each in collections]
    return {"collections": len(sizes), "linear_feet": sum(filter(None, sizes)), "unknown_size": sizes.count(None)}


def grouped(collections, keys):
    groups = defaultdict(list)
    for each in collections:
        for key in set(keys(each)):
            groups[key].append(each)
    return {key: amount(members) for key, members in groups.items()}


def years_of(item):
    return [year for span in item.created for year in range(span.start_year, span.end_year + 1)]


def decades_of(item):
    return [year // 10 * 10 for year in years_of(item)]


def keyed(rows, key):
    return {row[key]: {name: row[name] for name in amount([])} for row in rows}


def test_the_overview_equals_a_brute_force_count(store):
    everything = list(generated(400))
    # Several commits make several segments, whose partial sums must add up.
    for start in range(0, 400, 150):
        put(store, *everything[start : start + 150], record(f"book{start}", created=["1850"]))
    wartime = {hit["id"] for hit in store.search("American Civil War", kind="collection", limit=1000)["hits"]}
    assert 0 < len(wartime) < len(everything)
    cases = [
        ({}, [], lambda each: True),
        ({}, ["Maryland"], lambda each: True),
        ({"repository": ["A", "C"]}, ["Maryland", "Tobacco"], lambda each: each.repository != "B"),
        ({"from_": 1890, "to": 1895}, [], lambda each: any(1890 <= year <= 1895 for year in years_of(each))),
        ({"q": "American Civil War"}, ["Railroads"], lambda each: each.id in wartime),
    ]
    for filters, selected, matches in cases:
        shown = store.overview(tag=selected, tag_limit=12, **filters)
        before = [each for each in everything if matches(each)]
        selection = [each for each in before if set(selected) <= set(each.tags)]
        assert shown["selection"] == {"tags": selected, **amount(selection)}
        assert {name: shown[name] for name in amount([])} == amount(selection)
        assert shown["before_tags"] == amount(before)
        assert shown["undated"] == amount([each for each in selection if not each.created])
        assert keyed(shown["years"], "start_year") == grouped(selection, years_of)
        assert keyed(shown["decades"], "start_year") == grouped(selection, decades_of)
        assert keyed(shown["repositories"], "repository") == grouped(selection, lambda each: [each.repository])
        places = grouped(selection, lambda each: [place.label for place in each.places])
        assert places.items() <= keyed(shown["places"], "name").items()
        by_tag = grouped(selection, lambda each: each.tags)
        largest = sorted(by_tag.keys() - {"History", *selected}, key=lambda tag: (-by_tag[tag]["linear_feet"], tag))[
            :12
        ]
        assert [each["tag"] for each in shown["tags"]] == largest
        for bar in shown["tags"]:
            both = [each for each in selection if bar["tag"] in each.tags]
            rest = [each for each in before if bar["tag"] in each.tags and not set(selected) <= set(each.tags)]
            assert (bar["collections"], bar["overlap"], bar["unknown_size"]) == tuple(amount(both).values())
            assert (bar["rest_collections"], bar["rest"], bar["rest_unknown_size"]) == tuple(amount(rest).values())
            spread = {
                year: each["linear_feet"] for year, each in grouped(both, decades_of).items() if each["linear_feet"]
            }
            assert {each["start_year"]: each["linear_feet"] for each in bar["decades"]} == spread


def test_a_tag_that_is_light_in_every_segment_can_be_the_heaviest(embedded):
    for segment in range(3):
        heavy = [collection(f"{segment}-{n}", [f"Local {segment} {n}"], feet=10) for n in range(300)]
        put(embedded, *heavy, collection(f"{segment}", ["Everywhere"], feet=9))
    (first,) = embedded.overview(tag_limit=1)["tags"]
    assert (first["tag"], first["overlap"]) == ("Everywhere", 27)


def test_paging_reaches_every_tag_once(store):
    everything = list(generated(30))
    put(store, *everything)
    seen, offset = [], 0
    while offset is not None:
        page = store.overview(tag_limit=40, tag_offset=offset, spread=False)
        seen += [each["tag"] for each in page["tags"]]
        offset = page["next_tag_offset"]
    assert sorted(seen) == sorted({tag for each in everything for tag in each.tags} - {"History"})


def test_tags_are_found_by_the_starts_of_their_words(store):
    put(store, *generated(30))
    found = {text: {each["tag"] for each in store.overview(tag_q=text)["tags"]} for text in ("tob", "FARM tob", "cafe")}
    assert found == {"tob": {"Tobacco", "Tobacco farms"}, "FARM tob": {"Tobacco farms"}, "cafe": {"Café life"}}


async def test_a_site_sets_its_stop_tags_with_no_reload(embedded, gateway):
    put(embedded, collection(1, ["Maryland", "History", "Tobacco"], feet=2))
    client = await gateway(embedded, collections=Collections(stop_tags=("maryland",)))
    shown = await (await client.get("/api/collections/overview")).json()
    assert [each["tag"] for each in shown["tags"]] == ["History", "Tobacco"]


def test_one_ancient_collection_leaves_the_others_their_bars(embedded):
    put(embedded, collection(1, ["Fossils"], [(-9_000_000, -8_000_000)], 1), collection(2, [], [(1905, 1905)], 2))
    shown = embedded.overview()
    assert (shown["linear_feet"], [each["start_year"] for each in shown["years"] + shown["decades"]]) == (
        3,
        [1905, 1900],
    )


def test_an_overview_follows_the_store(store):
    for count in (1, 2):
        put(store, collection(count, ["Tobacco"], [(1901, None)], 3))
        shown = store.overview()
        assert shown["linear_feet"] == shown["tags"][0]["decades"][-1]["linear_feet"] == 3 * count
        assert shown["tags"][0]["decades"][-1]["start_year"] == shown["decades"][-1]["start_year"] >= 2020


def test_an_empty_store_has_an_empty_overview(store):
    shown = store.overview(tag="Maryland")
    assert (shown["collections"], shown["linear_feet"], shown["decades"], shown["tags"]) == (0, 0, [], [])


def test_a_limit_that_is_too_high_names_its_parameter(embedded):
    with pytest.raises(ParameterError, match="tag_limit"):
        embedded.overview(tag_limit=1001)
