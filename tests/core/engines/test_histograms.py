"""On each engine, a histogram counts an entry once in every bar that it touches."""

import random

import pytest

from chronotope.engines.interface import ALL_BUCKETS, Facet
from chronotope.search.histogram import edges, histogram
from chronotope.search.query import During
from chronotope.time.days import day_number, last_day_of_year
from tests.core.engines.oracle import write

_rng = random.Random(5)
YEARS = [
    [(start, start + _rng.choice((0, 3, 40, 400))) for start in _rng.sample(range(-150, 150), _rng.randint(1, 3))]
    for _ in range(120)
]


@pytest.fixture(scope="module")
def engine(shared_engine):
    days = [[(day_number(first), last_day_of_year(last)) for first, last in spans] for spans in YEARS]
    shared_engine.commit([write(f"e{n}", n, about=each, about_edges=edges(each)) for n, each in enumerate(days)])
    return shared_engine


def touches(spans, start, end):
    return any(first <= end and start <= last for first, last in spans)


@pytest.mark.parametrize("width", [1, 10, 100])
def test_bars_count_the_matches_that_touch_them(engine, width):
    query = During("about", "overlaps", day_number(-20), last_day_of_year(20))
    [buckets] = engine.search(query, limit=0, facets=(Facet("about_edges", ALL_BUCKETS),)).facets
    bars = histogram([(each.value, each.count) for each in buckets], width=width)
    matching = [spans for spans in YEARS if touches(spans, -20, 20)]
    expected = {
        year: sum(touches(each, year, year + width - 1) for each in matching) for year in range(-200, 600, width)
    }
    assert {bar.start_year: bar.amount for bar in bars} == {year: count for year, count in expected.items() if count}
