import math

import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st

from chronotope.places.coordinates import read_marc_degrees
from chronotope.places.place import Box
from chronotope.places.shapes import MAX_VERTICES, from_034, from_box, repair


def holds(shape, lon, lat):
    return shapely.from_wkt(shape.wkt).intersects(shapely.Point(lon, lat))


def assert_fit_to_index(shape):
    geometry = shapely.from_wkt(shape.wkt)
    assert geometry.is_valid
    assert shapely.get_num_coordinates(geometry) <= MAX_VERTICES
    assert (abs(shapely.get_coordinates(geometry)) <= (180, 90)).all()
    for part in shapely.get_parts(geometry):
        if part.geom_type == "Polygon":
            assert part.exterior.is_ccw
            assert (
                abs(
                    shapely.get_coordinates(part.exterior)[1:, 0] - shapely.get_coordinates(part.exterior)[:-1, 0]
                ).max()
                < 180
            )


@pytest.mark.parametrize(
    "shape",
    [
        from_box(Box(177, -19, -178, -16)),
        from_034("E1770000", "W1780000", "S0160000", "S0190000"),
        repair("ENVELOPE(177, -178, -16, -19)"),
        repair("POLYGON((177 -19, 182 -19, 182 -16, 177 -16, 177 -19))"),
        repair("POLYGON((177 -19, -178 -19, -178 -16, 177 -16, 177 -19))"),
        repair({"type": "Polygon", "coordinates": [[[177, -19], [-178, -19], [-178, -16], [178, -15], [177, -16]]]}),
    ],
)
def test_a_shape_across_the_antimeridian_stays_in_the_pacific(shape):
    assert_fit_to_index(shape)
    assert [holds(shape, lon, -17) for lon in (179, -179, 0)] == [True, True, False]


def test_a_box_of_most_of_the_globe_stays_so():
    shape = repair("POLYGON((-130 -50, 150 -50, 150 60, -130 60, -130 -50))")
    assert_fit_to_index(shape)
    assert [holds(shape, lon, 0) for lon in (0, 179)] == [True, False]


def test_a_bow_tie_is_repaired_with_a_warning():
    shape = repair("POLYGON((0 0,2 2,2 0,0 2,0 0))")
    assert_fit_to_index(shape)
    assert holds(shape, 0.2, 1) and holds(shape, 1.8, 1)
    assert "repaired" in shape.warnings[0]


def test_a_polygon_with_no_area_is_kept():
    assert holds(repair("POLYGON((1 1, 1 1, 1 1, 1 1))"), 1, 1)


def test_reversed_latitudes_are_swapped_with_a_warning():
    shape = from_034("W0020000", "E0010000", "N0500000", "N0530000")
    assert shape == ("POLYGON ((-2 50, 1 50, 1 53, -2 53, -2 50))", ("north and south were the wrong way round",))


def test_reversed_longitudes_in_one_hemisphere_do_not_circle_the_globe():
    shape = from_034("W0793000", "W0794000", "N0420000", "N0412000")
    assert shape.warnings == ("west and east were the wrong way round",)
    assert not holds(shape, 0, 41.5)


@pytest.mark.parametrize(
    ("text", "degrees"),
    [
        ("W0000130", -0.025),
        ("W 1114500", -111.75),
        ("-116.05", -116.05),
        ("E079.533265", 79.533265),
        ("+079.5", 79.5),
        ("W07930.5", -(79 + 30.5 / 60)),
        ("W0793030.5", -(79 + 30 / 60 + 30.5 / 3600)),
        ("w0793000", -79.5),
        ("W11445000", -114.75),
        ("79°30'W", -79.5),
    ],
)
def test_the_forms_of_034_are_told_apart_by_length(text, degrees):
    assert read_marc_degrees(text, "longitude") == pytest.approx(degrees)


def test_the_letter_o_is_a_zero():
    assert read_marc_degrees("NO490000", "latitude") == 49


def test_a_missing_digit_is_made_good_from_the_other_edge():
    assert from_034("W1090000", "W1080000", "N046000", "N0453000") == from_box(Box(-109, 45.5, -108, 46))


@pytest.mark.parametrize("north", ["N0468000", "N0950000", "W0460000", "north"])
def test_impossible_coordinates_give_a_warning_and_no_shape(north):
    shape = from_034("W1090000", "W1080000", north, "N0453000")
    assert shape.wkt is None
    assert north in shape.warnings[0]


def test_a_box_with_no_area_is_a_point_or_a_line():
    assert from_034("W0800000", None, "N0420000", None).wkt == "POINT (-80 42)"
    assert from_box(Box(1, 2, 3, 2)).wkt == "LINESTRING (1 2, 3 2)"


def test_a_shape_with_too_many_points_is_simplified():
    shape = repair(shapely.Point(10, 50).buffer(1, quad_segs=2_000).wkt)
    assert_fit_to_index(shape)
    assert shapely.from_wkt(shape.wkt).area == pytest.approx(math.pi, rel=0.01)
    assert "simplified" in shape.warnings[0]


@pytest.mark.parametrize(
    "source",
    [
        "", "CIRCLE(1 2 3)", "POINT EMPTY", "POINT(500000 4649776)", "POINT(nan 1)", "ENVELOPE(1, 2)",
        "GEOMETRYCOLLECTION(" * 10_000, {"type": "Polygon"}, {"type": "Polygon", "coordinates": 5}, "{broken",
    ],
    ids=lambda source: str(source)[:30],
)  # fmt: skip
def test_what_is_no_shape_gives_the_reason(source):
    shape = repair(source)
    assert shape.wkt is None
    assert shape.warnings


LON, LAT = st.integers(-180, 180) | st.floats(-180, 180), st.integers(-90, 90) | st.floats(-90, 90)


@given(LON, LAT, LON, LAT)
def test_any_box_is_fit_to_index(west, south, east, north):
    assert_fit_to_index(from_box(Box(west, south, east, north)))


@given(st.lists(st.tuples(LON, LAT), min_size=3, max_size=8))
def test_any_ring_is_fit_to_index(points):
    assert_fit_to_index(repair({"type": "Polygon", "coordinates": [[*points, points[0]]]}))
