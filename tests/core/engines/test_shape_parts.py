import pytest

from chronotope.engines.shapes import shape_parts
from chronotope.places.place import Box
from chronotope.places.shapes import from_box


@pytest.mark.parametrize(
    "box",
    [Box(-80.5, 39.7, -74.7, 42.3), Box(2.35, 48.85, 2.35, 48.85), Box(177, -19, -178, -16), Box(-180, -90, 180, 90)],
)
def test_a_box_gives_the_same_parts_however_its_text_is_spaced(box):
    wkt = from_box(box).wkt

    boxes, outlines, problems = shape_parts([wkt])

    assert boxes == shape_parts([wkt.replace(" ", "  ")])[0]
    assert (boxes[0].west, boxes[-1].east, outlines, problems) == (box.west, box.east, [], [])


@pytest.mark.parametrize("wkt", ["POINT (200 10)", "POLYGON ((0 0, 5 0, 5 95, 0 95, 0 0))"])
def test_a_point_or_rectangle_off_the_globe_is_left_out_with_a_message(wkt):
    boxes, _, problems = shape_parts([wkt])

    assert (boxes, len(problems)) == ([], 1)
