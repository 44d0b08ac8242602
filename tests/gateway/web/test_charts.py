import pytest
from hypothesis import given
from hypothesis import strategies as st

from chronotope.collections.overview import Amount, Tag
from chronotope.places import gazetteer
from chronotope.time.span import Span
from chronotope_gateway.web.charts.axis import Axis
from chronotope_gateway.web.charts.locator import HEIGHT, WIDTH, locator
from chronotope_gateway.web.charts.subject_bars import subject_bars
from chronotope_gateway.web.links import wikipedia

years = st.none() | st.integers(-4_600_000_000, 2100) | st.integers(-3000, 2100)


@given(years, years, st.booleans())
def test_any_span_is_drawn_on_its_own_axis(first, last, approximate):
    if first is not None and last is not None:
        first, last = sorted((first, last))
    span = Span.of_years(first, last, approximate=approximate)
    axis = Axis.around([span])
    parts = axis.stretches(span)
    assert parts
    assert all(part.at >= 0 and part.width > 0 and part.at + part.width <= 100.01 for part in parts)
    assert len(axis.ticks()) <= 6


def test_an_open_end_trails_away():
    span = Span.of_years(1945, None)
    assert {part.kind for part in Axis.around([span]).stretches(span)} == {"sure", "vague"}


def bars(*feet):
    return subject_bars([Tag(str(each), Amount(1, each * 1000), Amount()) for each in feet], range(0)).bars


def test_one_very_large_subject_is_broken_and_the_rest_keep_their_proportions():
    huge, first, second, _ = (bar.overlap for bar in bars(50_000, 80, 40, 20))
    assert (huge.broken, huge.width, first.broken) == (True, 100, False)
    assert first.width > 75
    assert second.width == pytest.approx(first.width / 2, abs=0.1)


def test_subjects_of_like_size_are_not_broken():
    assert [(bar.overlap.width, bar.overlap.broken) for bar in bars(80, 40, 0)] == [
        (100, False),
        (50, False),
        (0, False),
    ]


@pytest.mark.parametrize("name", ["Fiji", "Soviet Union", "United States", "Crete (Greece)"])
def test_a_place_lies_whole_on_its_map_even_across_the_date_line(name):
    places = gazetteer.bundled()
    area = locator([places.heading([name])], places).area
    points = [tuple(map(float, each.split(","))) for each in area.replace("M", " ").replace("Z", " ").split()]
    assert all(0 <= x <= WIDTH and 0 <= y <= HEIGHT for x, y in points)
    assert max(x for x, _ in points) - min(x for x, _ in points) > 30


@pytest.mark.parametrize(
    ("name", "search"),
    [
        ("Shakespeare, William, 1564-1616.", "William+Shakespeare"),
        ("Elizabeth I, Queen of England, 1533-1603", "Elizabeth+I"),
        ("King, Martin Luther, Jr., 1929-1968", "Martin+Luther+King"),
        ("Plato", "Plato"),
        ("Hroswitha, ca. 935-ca. 975", "Hroswitha"),
    ],
)
def test_a_catalogs_name_is_turned_round_for_wikipedia(name, search):
    assert wikipedia(name).endswith(f"search={search}")
