from collections import Counter

import pytest
from hypothesis import given
from hypothesis import strategies as st

from chronotope.search.histogram import edges, histogram
from chronotope.time.span import Span

years = st.tuples(st.integers(-250, 250), st.integers(0, 120)).map(lambda pair: (pair[0], pair[0] + pair[1]))


def counted(items):
    spans = [[Span.of_years(*each) for each in item] for item in items]
    return Counter(edge for item in spans for edge in set(edges((s.first_day, s.last_day) for s in item))).items()


@given(st.lists(st.lists(years, max_size=4), max_size=8), st.sampled_from([1, 10, 100, 1000]))
def test_an_item_counts_once_in_each_bucket_that_it_touches(items, width):
    expected = Counter(
        start for item in items for start in {year // width * width for a, b in item for year in range(a, b + 1)}
    )
    assert {bar.start_year: bar.amount for bar in histogram(counted(items), width=width)} == expected


def test_an_open_end_runs_to_the_present_and_no_further():
    bars = histogram(counted([[(1972, None)]]), width=10)
    assert bars[0].start_year == 1970
    assert 2020 <= bars[-1].start_year < 2100


def test_a_few_geologic_items_do_not_flatten_the_rest():
    items = [[(-400_000_000, -360_000_000)], *([(year, year)] for year in range(1900, 2000, 5))]
    assert [bar.start_year for bar in histogram(counted(items))] == list(range(1900, 2000, 5))


def test_too_many_bars_are_refused():
    with pytest.raises(ValueError, match="bars"):
        histogram(counted([[(-400_000_000, 2000)]]), width=1)
