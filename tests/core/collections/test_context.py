import pytest
from hypothesis import given
from hypothesis import strategies as st

from chronotope.collections.context import (
    content_spans,
    is_possible,
    read_context,
    read_value,
    restrict,
    today,
    write_context,
)
from chronotope.errors import InputError, LimitError
from chronotope.time.dates import read_dates
from tests.support.finding_aids import years


def context(text):
    return read_context(text, read_dates)


def left(text, **values):
    world = {name: read_value(name, str(value), read_dates) for name, value in values.items()}
    return restrict(context(text), world, now=today())


@pytest.mark.parametrize(
    ("text", "inside", "outside"),
    [
        ("[colour in {blue, green,red}]", {"colour": "Green"}, {"colour": "black"}),
        ("[colour not in {blue, green}]", {"colour": "red"}, {"colour": "blue"}),
        ("[region != Greece]", {"region": "Italy"}, {"region": "Greece"}),
        ('[region = "Athens, Greece"]', {"region": "Athens, Greece"}, {"region": "Athens"}),
        ("[region = Greece,t in {1990..now}]", {"region": "Greece", "t": "now"}, {"region": "Greece", "t": 1989}),
        ("[t in {1950..1980}]", {"t": 1950}, {"t": 1949}),
        ("[t in {1950..1980}]", {"t": 1980}, {"t": 1981}),
        ("[t in {1990..now}]", {"t": 2020}, {"t": 2099}),
        ("[t in {start..1998}]", {"t": "start"}, {"t": 1999}),
        ("[t ! = 1970]", {"t": 1971}, {"t": "1970-05-01"}),
        ("[t not in {1914..1918, 1939..1945}]", {"t": 1930}, {"t": 1940}),
        ("[t in {1999-06-15..now}]", {"t": 1999}, {"t": "1999-05"}),
        ("[v in {1750..19th century}]", {"v": 1899}, {"v": 1900}),
        ("[v in {500 B.C...300 B.C.}]", {"v": -499}, {"v": -500}),
        ("[v in {-500..-300}]", {"v": -500}, {"v": -299}),
        ("[v = 1650]", {"v": "17th century"}, {"v": "18th century"}),
        ("[floor in {1..3}]", {"floor": 3}, {"floor": 4}),
    ],
)
def test_a_specifier_holds_in_its_worlds_only(text, inside, outside):
    assert left(text, **inside) == ()
    assert left(text, **outside) is None


def test_the_empty_specifier_holds_everywhere():
    assert left("[ ]", t=1, v=2, colour="red") == ()


def test_a_dimension_that_the_world_leaves_open_stays():
    assert write_context(left("[t in {2001..now}, v in {1650..1880}]", t=2003)) == "[v in {1650..1880}]"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("[t in 1950..1980]", "cannot read"),
        ("[t in {1980..1950}]", "ends before it starts"),
        ("[t in {1950..}]", "needs both ends"),
        ("[t in {}]", "no value"),
        ("[t = someday]", "'someday' is not a date"),
        ("[colour in {blue..red}]", "whole numbers"),
    ],
)
def test_a_faulty_specifier_is_refused_with_its_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        context(text)


def test_an_overlong_specifier_is_refused():
    with pytest.raises(LimitError):
        context("t in {" + "1990," * 1000 + "}")


def test_the_spans_of_v_are_those_that_it_names():
    spans = content_spans(context("[v in {ca. 1650..1880, 1950..now}, v != 1700, t = 2000]"))
    assert years(spans) == [(1650, 1699), (1701, 1880), (1950, None)]
    assert spans[0].approximate
    assert content_spans(context("[v != 1700]")) == []


_YEARS = range(1900, 1908)
_RANGES = st.lists(st.sampled_from(_YEARS), min_size=2, max_size=2).map(sorted)
_CONSTRAINTS = st.lists(st.tuples(st.booleans(), st.lists(_RANGES, min_size=1, max_size=3)), max_size=4)


@given(_CONSTRAINTS)
def test_contexts_agree_with_sets_of_years(constraints):
    allowed, texts = {1899, *_YEARS}, []
    for negated, ranges in constraints:
        named = {year for first, last in ranges for year in range(first, last + 1)}
        allowed = allowed - named if negated else allowed & named
        texts.append(f"t {'not in' if negated else 'in'} {{{', '.join(f'{a}..{b}' for a, b in ranges)}}}")
    text = ", ".join(texts)
    assert {year for year in (1899, *_YEARS) if left(text, t=year) is not None} == allowed
    assert is_possible(context(text), now=today()) == bool(allowed)
    assert context(write_context(context(text))) == context(text)
