"""An entry's shapes as every engine indexes them, so that all keep and leave out the same parts."""

import re
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from chronotope.places.place import Box

if TYPE_CHECKING:
    from shapely.geometry.base import BaseGeometry

_QUOTED = 60
_NUMBER = r"(-?[0-9]{1,3}(?:\.[0-9]+)?)"
_POINT = re.compile(rf"POINT \({_NUMBER} {_NUMBER}\)")
_RECTANGLE = re.compile(rf"POLYGON \(\({_NUMBER} {_NUMBER}, {_NUMBER} \2, \3 {_NUMBER}, \1 \4, \1 \2\)\)")


def shape_parts(shapes: Sequence[str]) -> tuple[list[Box], list["BaseGeometry"], list[str]]:
    """From WKT: the parts that a box describes exactly, the other lines and polygons, and what was left out."""
    boxes, outlines, problems = [], [], []
    for wkt in shapes:
        if box := _plain_box(wkt):
            boxes.append(box)
            continue
        import shapely

        shape = shapely.from_wkt(wkt, on_invalid="ignore")
        if shape is None or not (abs(shapely.get_coordinates(shape)) <= (180, 90)).all():
            problems.append(f"the shape {wkt[:_QUOTED]!r} is not WKT in longitude and latitude, and was not indexed")
            continue
        for part in _single_parts(shapely.make_valid(shapely.force_2d(shape))):
            west, south, east, north = part.bounds
            if west == east or south == north or part.equals(part.envelope):
                boxes.append(Box(west, south, east, north))
            else:
                outlines.append(part)
    return boxes, outlines, problems


def halves(box: Box) -> list[Box]:
    """The part of a box that lies on the globe, cut in two where it crosses 180°."""
    south, north = max(box.south, -90), min(box.north, 90)
    sides = [(box.west, box.east)] if box.west <= box.east else [(box.west, 180), (-180, box.east)]
    cut = [Box(max(west, -180), south, min(east, 180), north) for west, east in sides]
    return [each for each in cut if each.west <= each.east and each.south <= each.north]


def _plain_box(wkt: str) -> Box | None:
    """Nearly every shape in a catalog is a point or a rectangle as `from_box` writes it, and needs no geometry."""
    if found := _RECTANGLE.fullmatch(wkt):
        box = Box(*map(float, found.groups()))
    elif found := _POINT.fullmatch(wkt):
        box = Box(*map(float, 2 * found.groups()))
    else:
        return None
    is_plain = found.re is _POINT or (box.west < box.east and box.south < box.north)
    return box if is_plain and -180 <= box.west <= box.east <= 180 and -90 <= box.south <= box.north <= 90 else None


def _single_parts(shape: "BaseGeometry") -> Iterator["BaseGeometry"]:
    if hasattr(shape, "geoms"):
        for part in shape.geoms:
            yield from _single_parts(part)
    elif not shape.is_empty:
        yield shape
