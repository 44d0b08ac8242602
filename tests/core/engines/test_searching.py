"""The contract for reading: each engine answers generated queries as a brute-force search does."""

import random

import pytest
from msgspec.structs import replace

from chronotope.engines.interface import ALL_BUCKETS, Facet, Order, Position
from chronotope.errors import LimitError, ParameterError
from chronotope.search.query import EVERYTHING, NOTHING, During, Or, Pattern, Phrase, Terms
from tests.core.engines import oracle

ENTRIES = oracle.generate(300)
ORDER_FIELDS = ("created_order", "about_order", "title_order", "stamp")


@pytest.fixture(scope="module")
def engine(shared_engine):
    """Several segments, and superseded versions of a third of the entries that must leave no trace."""
    superseded = [replace(each, stamp=each.stamp - 1000) for each in oracle.generate(100, seed=2)]
    current = [replace(each, replaces=n < 100) for n, each in enumerate(ENTRIES)]
    shared_engine.commit([*superseded, *current[100:150]], current[150:], current[:100])
    return shared_engine


def generated(make, count):
    rng = random.Random(make.__name__)
    return [make(rng) for _ in range(count)]


def ranked_search(rng):
    ladders = [[oracle.boolean_query(rng, 1) for _ in range(rng.randrange(5))] for _ in range(rng.randrange(4))]
    order = Order(rng.choice(ORDER_FIELDS), rng.random() < 0.5, tuple(map(tuple, ladders)))
    return Or((oracle.boolean_query(rng, 1), oracle.span_query(rng))), order


def found(page):
    return [(hit.entry.id, hit.position) for hit in page.hits]


@pytest.mark.parametrize(
    "make",
    [
        oracle.span_query,
        oracle.shape_query,
        oracle.phrase_query,
        oracle.pattern_query,
        oracle.terms_query,
        oracle.range_query,
        oracle.boolean_query,
    ],
)
def test_a_query_finds_what_brute_force_finds(engine, make):
    sizes = set()
    for query in generated(make, 100):
        expected = [each.document.id for each in ENTRIES if oracle.matches(each, query)]
        assert engine.ids(query) == expected, query
        sizes.add(len(expected))
    assert len(sizes) > 10, "the generated queries tell too little apart"


def test_hits_rank_by_their_rungs_and_then_by_the_field(engine):
    for query, order in generated(ranked_search, 30):
        expected = oracle.ranked(ENTRIES, query, order)
        page = engine.search(query, order, limit=1000)
        assert (page.total, found(page)) == (len(expected), expected), (query, order)


def test_a_large_store_that_searches_in_parts_gives_the_same_pages(engine, monkeypatch):
    facets = (Facet("topic", 5), Facet("repository"))
    requests = [
        {"query": query, "order": order, "limit": 20, "offset": 5 * (n % 2), "facets": facets[: n % 3]}
        for n, (query, order) in enumerate(generated(ranked_search, 18))
    ]

    def pages():
        return [(page.total, found(page), page.facets) for page in (engine.search(**each) for each in requests)]

    whole = pages()
    monkeypatch.setattr("chronotope.engines.embedded.view.DOCUMENTS_WORTH_THREADS", 0)
    assert pages() == whole
    assert any(hits for _, hits, _ in whole)


def test_cursors_visit_every_hit_once(engine):
    for query, order in generated(ranked_search, 15):
        expected, seen = oracle.ranked(ENTRIES, query, order), []
        while (page := engine.search(query, order, limit=37, after=seen[-1][1] if seen else None)).hits:
            assert page.total == len(expected)
            seen += found(page)
            assert seen == expected[: len(seen)], (query, order)
        assert seen == expected


@pytest.mark.parametrize("window", [50_000, 23])
def test_an_offset_counts_from_the_start_or_from_a_cursor(engine, window, monkeypatch):
    monkeypatch.setattr("chronotope.engines.elasticsearch.engine.WINDOW", window)
    rng = random.Random(window)
    for query, order in generated(ranked_search, 20):
        expected = oracle.ranked(ENTRIES, query, order)
        for start in (0, rng.randint(0, len(expected))):
            offset, limit, count = rng.choice((1, 7, 23, 60, 150, 10**12)), rng.choice((1, 10, 50)), rng.random() < 0.5
            after = expected[start - 1][1] if start else None
            page = engine.search(query, order, limit=limit, offset=offset, after=after, count=count)
            assert found(page) == expected[start + offset :][:limit], (query, order, start, offset)
            assert page.total == (len(expected) if count else -1)


def test_a_search_may_ask_for_no_hits(engine):
    page = engine.search(limit=0, offset=10**9)
    assert (page.total, page.hits) == (len(ENTRIES), [])


def test_a_limit_may_pass_the_number_of_entries_by_far(engine):
    assert len(engine.search(limit=10**12).hits) == len(ENTRIES)


@pytest.mark.parametrize(
    ("order", "after"),
    [
        (Order(), Position((), "abc")),
        (Order(), Position((), 2**63)),
        (Order(), Position((0,), 1)),
        (Order("title_order"), Position((), 5)),
        (Order("title_order"), Position((), "a TO *] OR id:e1")),
        (Order(ladders=((NOTHING,),)), Position((2,), 1)),
        (Order(ladders=((NOTHING,),)), Position((-1,), 1)),
    ],
)
def test_a_position_from_another_order_is_refused(engine, order, after):
    with pytest.raises(ParameterError, match="cursor"):
        engine.search(order=order, after=after)


@pytest.mark.parametrize("shard_buckets", [2000, 25])
def test_facets_are_exact_and_equals_come_in_order_of_value(engine, shard_buckets, monkeypatch):
    monkeypatch.setattr("chronotope.engines.elasticsearch.facets._SHARD_BUCKETS", shard_buckets)
    monkeypatch.setattr("chronotope.engines.elasticsearch.facets._SPARE_BUCKETS", 2)
    monkeypatch.setattr("chronotope.engines.embedded.facets._SPARE_BUCKETS", 2)
    facets = (
        *(Facet("topic", size) for size in (0, 1, 5, 20, ALL_BUCKETS)),
        Facet("title_order", 7),
        Facet("tag", 100),
        Facet("tag", 2, only=("Zürich", "a*b", "tag 03", "absent")),
        Facet("tag", only=()),
        Facet("tag", 4, weight="millifeet"),
        Facet("topic", 20, weight="millifeet"),
        Facet("about_edges", 5),
        Facet("about_edges", ALL_BUCKETS, weight="millifeet"),
        Facet("repository"),
        Facet("tag", 3, "millifeet", ("Zürich", "a*b", "tag 03"), split="about_edges"),
        Facet("tag", 3, split="about_edges"),
    )
    for query in [EVERYTHING, NOTHING, *generated(oracle.span_query, 8), *generated(oracle.phrase_query, 8)]:
        matching = [each for each in ENTRIES if oracle.matches(each, query)]
        page = engine.search(query, limit=1, after=Position((), oracle.FIRST_STAMP + 200), facets=facets)
        for facet, buckets in zip(facets, page.facets, strict=True):
            assert buckets == oracle.buckets(matching, EVERYTHING, facet), (query, facet)


@pytest.mark.parametrize("backwards", [False, True])
def test_a_scan_lists_the_next_values_with_their_counts(engine, backwards):
    rng = random.Random(3)
    for query in [EVERYTHING, EVERYTHING, *generated(oracle.span_query, 25)]:
        after, limit = rng.choice(["", "tag", "tag 05", "Z", "zzz", "Ａ", "\U0010ffff"]), rng.choice((0, 1, 4, 100))
        every = sorted(oracle.buckets(ENTRIES, query, Facet("tag", 100)), key=lambda b: b.value, reverse=backwards)
        expected = [each for each in every if (each.value < after if backwards else each.value > after)][:limit]
        assert engine.run(engine.engine.terms("tag", query, after, limit, backwards=backwards)) == expected, after


def test_a_scan_of_a_field_that_no_entry_has_is_empty(engine):
    assert engine.run(engine.engine.terms("name_key", EVERYTHING, "", 10)) == []


@pytest.mark.parametrize("query", [During("about", "overlaps", 5, 4), Phrase("title", ()), Pattern("title", ())])
def test_an_empty_condition_matches_nothing(engine, query):
    assert engine.ids(query) == []


def test_a_mask_on_a_keyword_takes_other_characters_as_they_are(engine):
    assert engine.ids(Pattern("tag", ('say "n?"',))) == engine.ids(Terms("tag", ('say "no"',))) != []
    assert engine.ids(Pattern("tag", ("a\\*b",))) == []


def test_any_number_of_values_can_be_asked_for(engine):
    assert engine.ids(Terms("id", (*map(str, range(70_000)), "e7"))) == ["e7"]


def test_a_mask_too_intricate_to_run_is_a_limit_and_not_a_fault(engine):
    with pytest.raises(LimitError):
        engine.ids(Pattern("title", ("*a" + "?" * 40,)))
