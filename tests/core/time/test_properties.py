import datetime

from hypothesis import given
from hypothesis import strategies as st

from chronotope.time.calendars import gregorian
from chronotope.time.dates import read_dates, split_label
from chronotope.time.days import calendar_day, day_number
from chronotope.time.span import Bound, Span, merge
from chronotope.time.vocabulary import MEANINGS
from chronotope.time.wording import edtf

years = st.integers(-9999, 2100)
bounds = st.one_of(
    st.builds(Bound.of_years, years | st.integers(-4_600_000_000, -10_000)),
    st.builds(gregorian, years, st.integers(1, 12), st.none() | st.integers(1, 31)),
)
pieces = st.one_of(
    st.sampled_from(sorted(MEANINGS)),
    st.integers(0, 40).map(str),
    st.integers(0, 12_000).map(str),
    st.sampled_from([*"-/,.?[]()~=±", " ", " ", "th", "s", "XIV", "B.C.", "century", "May", "an", "H."]),
)


@given(st.dates())
def test_day_numbers_agree_with_the_standard_library(date: datetime.date) -> None:
    number = (date - datetime.date(1970, 1, 1)).days
    assert day_number(date.year, date.month, date.day) == number
    assert calendar_day(number) == (date.year, date.month, date.day)


@given(st.dates(datetime.date(1000, 1, 1), datetime.date(2100, 1, 1)))
def test_every_spelling_of_a_day_reads_alike(date: datetime.date) -> None:
    for layout in ("%Y-%m-%d", "%m/%d/%Y", "%d %B %Y", "%b. %d, %Y", "%Y %B %d", "%Y%m%d"):
        assert [(span.begin, span.end) for span in read_dates(date.strftime(layout))] == [(str(date), str(date))]


@given(st.lists(bounds, min_size=2, max_size=2), st.sampled_from(["", "start", "stop"]), st.booleans(), st.booleans())
def test_edtf_reads_back_to_the_same_days(ends: list[Bound], opened: str, approximate: bool, uncertain: bool) -> None:
    start, stop = sorted(ends, key=lambda bound: bound.earliest)
    span = Span("", None if opened == "start" else start, None if opened == "stop" else stop, approximate, uncertain)
    (read,) = read_dates(edtf(span))
    assert (read.first_day, read.last_day) == (span.first_day, span.last_day)
    assert (read.approximate, read.uncertain) == (approximate, uncertain)


@given(st.text(max_size=40) | st.lists(pieces, max_size=10).map(" ".join) | st.lists(pieces, max_size=10).map("".join))
def test_any_text_gives_ordered_spans_in_its_own_words(text: str) -> None:
    for span in (*read_dates(text), *split_label(text)[1]):
        assert -(2**43) <= span.first_day <= span.last_day < 2**43
        assert span.label
        assert span.label in " ".join(text.split())


@given(st.lists(st.tuples(st.integers(0, 40), st.integers(0, 5))))
def test_merging_keeps_the_same_days_and_the_gaps(runs: list[tuple[int, int]]) -> None:
    merged = merge((first, first + length) for first, length in runs)
    covered = {day for first, length in runs for day in range(first, first + length + 1)}
    assert [day for first, last in merged for day in range(first, last + 1)] == sorted(covered)
    assert all(last + 1 not in covered for _, last in merged)
