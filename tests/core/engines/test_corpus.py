"""Both engines give the same answers on real MARC records, and a store moves between them unchanged."""

import random
from itertools import islice

import pytest

from chronotope import Store
from chronotope.engines.interface import ALL_BUCKETS, Facet, Request
from chronotope.search.parameters import as_pairs, read_search
from chronotope.search.query import EVERYTHING, term
from chronotope.settings import Elasticsearch, Settings
from chronotope_indexer import load, reindex
from tests.support.elasticsearch import new_store

PERIODS = [
    "Elizabethan period", "American Civil War", "World War II", "Ottoman Empire", "Abbasid poetry", "Renaissance art",
    "Ming dynasty", "ancient Egypt", "Victorian", "Cold War", "French Revolution", "Middle Ages", "Great Depression",
    "Bronze Age", "Edo period painting", "Devonian", "World War I", "Byzantine", "19th century France", "1960s jazz",
]  # fmt: skip
WORDS = ["history", "art", "jazz piano", "congress hearing", "تاريخ", "café", '"new york"', "thomas mann", "map", "law"]
PLACES = ["Egypt", "Europe", "United States", "London", "Japan", "Pennsylvania", "Middle East", "France"]
BOXES = ["-10,35,30,60", "-125,25,-66,49", "170,-50,-170,70", "-80.5,39.7,-74.7,42.3", "30,29,32,31", "-180,-90,180,90"]


def varied_searches():
    rng = random.Random(3)

    def years():
        start = rng.choice((-3000, -300, 700, 1500, 1800, 1900, 1960))
        return {
            "from_": start,
            "to": start + rng.choice((10, 60, 400)),
            "time": rng.choice(("about", "created", "any")),
            "relation": rng.choice(("overlaps", "within", "contains")),
        }

    searches = [{"q": q} for q in PERIODS + WORDS]
    searches += [{"q": q, "kind": "period"} for q in rng.sample(PERIODS, 5)]
    searches += [{"q": q, "expand": False} for q in rng.sample(PERIODS, 5)]
    searches += [{"place": place, **extra} for place in PLACES for extra in ({}, years())]
    searches += [{"bbox": box, "q": q} for box in BOXES for q in ("", "history")]
    searches += [{"q": rng.choice(("", "", "history", "art")), **years()} for _ in range(20)]
    for sort in ("date", "-date", "title", "-title", "name", "-name"):
        searches += [{"q": rng.choice(PERIODS), "sort": sort}, {"language": "eng", "sort": sort, "offset": 11_000}]
    return searches


@pytest.fixture(scope="module")
def stores(corpus, elasticsearch_url, tmp_path_factory):
    """The MARC corpus, loaded into each engine."""
    settings = Settings(elasticsearch=Elasticsearch(shards=2, replicas=0, timeout=120))
    with (
        new_store(elasticsearch_url) as url,
        Store(url, settings=settings) as cluster,
        Store(tmp_path_factory.mktemp("corpus") / "store") as embedded,
    ):
        for store in (embedded, cluster):
            load(store, [corpus / "marc"])
        yield embedded, cluster


def every_hit(store, parameters):
    """The sort key of every match. It stands for the item, and is cheaper to fetch than the item is."""
    plan = store.snapshot().planner.plan(read_search(as_pairs(parameters)))
    page = store.run(store.engine.search(Request(plan.query, limit=0, facets=(Facet("created_order", ALL_BUCKETS),))))
    assert len(page.facets[0]) == page.total
    return page.facets[0]


def contents(store):
    with store.changing() as changes:
        return [(entry.id, entry.stamp, entry.deleted, entry.original) for entry in changes.scan(EVERYTHING)]


def test_a_hundred_varied_searches_give_the_same_answers_on_both_engines(stores):
    embedded, cluster = stores
    searches, totals = varied_searches(), set()
    assert len(searches) == 100
    for parameters in searches:
        answer = embedded.search(**parameters)
        assert cluster.search(**parameters) == answer, parameters
        assert every_hit(cluster, parameters) == every_hit(embedded, parameters), parameters
        totals.add(answer["total"])
    assert len(totals) > 60, "too few of the searches find anything"


def test_a_store_moves_to_a_cluster_and_back_with_its_ids_stamps_and_tombstones(
    corpus, embedded, elasticsearch_store, tmp_path
):
    load(embedded, [corpus / "marc/folio-org-mod-data-import--100.mrc"])
    with embedded.changing() as changes:
        assert changes.delete(islice(changes.scan(term("kind", "record")), 5)) == 5
    expected = contents(embedded), embedded.search(limit=100)
    with Store(elasticsearch_store) as cluster, Store(tmp_path / "back") as back:
        for source, target in ((embedded, cluster), (cluster, None), (cluster, back)):
            reindex(source, target)
            assert (contents(target or source), (target or source).search(limit=100)) == expected
