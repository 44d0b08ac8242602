"""Shapes as WKT that both engines take: valid, counter-clockwise, and in pieces where they cross 180°.

Boxes and points are plain arithmetic. Only `repair` needs Shapely.
"""

import re
from collections.abc import Mapping
from typing import Any, NamedTuple

from chronotope.places.coordinates import Axis, read_marc_degrees
from chronotope.places.place import Box

MAX_VERTICES = 1_000
"""A shape with more is simplified."""
MAX_TEXT_LENGTH = 5_000_000
MAX_NESTING = 16

_ENVELOPE = re.compile(r"(?:ENVELOPE|BBOX)\s*\(([^()]*)\)", re.IGNORECASE)


class Shape(NamedTuple):
    wkt: str | None
    """None when nothing could be made of the input. The warnings then say why."""
    warnings: tuple[str, ...] = ()


def _number(value: float) -> str:
    return f"{round(value, 6) + 0.0:.6f}".rstrip("0").rstrip(".")


def _points(*points: tuple[float, float]) -> str:
    return "(" + ", ".join(f"{_number(lon)} {_number(lat)}" for lon, lat in points) + ")"


def _wrap(lon: float) -> float:
    return lon if -180 <= lon <= 180 else (lon + 180) % 360 - 180


def from_box(box: Box) -> Shape:
    """A box whose west lies east of its east crosses 180°. One with no area is a line or a point."""
    west, south, east, north = (round(edge, 6) for edge in (box.west, box.south, box.east, box.north))
    if not (abs(south) <= 90 and abs(north) <= 90 and abs(west) <= 360 and abs(east) <= 360):
        return Shape(None, (f"the box {west}, {south}, {east}, {north} is not on the globe",))
    warnings: tuple[str, ...] = ()
    if south > north:
        south, north, warnings = north, south, ("north and south were the wrong way round",)
    whole = east - west >= 360 or (west, east) == (180, -180)
    west, east = (-180, 180) if whole else (_wrap(west), _wrap(east))
    spans = [(west, east)] if west <= east else [(a, b) for a, b in ((west, 180), (-180, east)) if a < b]
    if west == east and south == north:
        return Shape(f"POINT {_points((west, south))}", warnings)
    if west == east or south == north:
        kind, parts = "LINESTRING", [_points((a, south), (b, north)) for a, b in spans]
    else:
        kind, parts = "POLYGON", [f"({_ring(a, south, b, north)})" for a, b in spans]
    return Shape(f"{kind} {parts[0]}" if len(parts) == 1 else f"MULTI{kind} ({', '.join(parts)})", warnings)


def _ring(west: float, south: float, east: float, north: float) -> str:
    # Elasticsearch takes a long edge for one that crosses 180°, so a wide box gets points between its corners.
    between = [west + (east - west) * third / 3 for third in (1, 2)] if east - west >= 180 else []
    bottom = [(lon, south) for lon in (west, *between, east)]
    top = [(lon, north) for lon, _ in reversed(bottom)]
    return _points(*bottom, *top, bottom[0])


def from_034(d: str | None, e: str | None, f: str | None, g: str | None) -> Shape:
    """MARC 034's west, east, north and south. A point may give just one of each pair."""
    texts = [(text or "").strip() for text in (d or e, e or d, f or g, g or f)]
    if not any(texts):
        return Shape(None)
    warnings = []
    if texts[0][:1].upper() in ("N", "S") and texts[2][:1].upper() in ("E", "W"):
        texts = texts[2:] + texts[:2]
        warnings.append("latitudes and longitudes were the wrong way round")
    west, east = _edges(texts[0], texts[1], "longitude")
    north, south = _edges(texts[2], texts[3], "latitude")
    if west is None or east is None or north is None or south is None:
        return Shape(None, (f"the coordinates {' '.join(text[:20] for text in texts)} cannot be read",))
    # Within one hemisphere a reversed pair is a slip: no map leaves out only a sliver of the globe.
    if west > east and (west * east > 0 or west - east < 90):
        west, east = east, west
        warnings.append("west and east were the wrong way round")
    shape = from_box(Box(west, south, east, north))
    return Shape(shape.wkt, (*warnings, *shape.warnings))


def _edges(one: str, other: str, axis: Axis) -> tuple[float | None, float | None]:
    first = read_marc_degrees(one, axis, near=read_marc_degrees(other, axis))
    return first, read_marc_degrees(other, axis, near=first)


def repair(shape: str | Mapping[str, Any]) -> Shape:
    """WKT, Solr's `ENVELOPE(west, east, north, south)` or GeoJSON, made valid. Failing that, its box."""
    if isinstance(shape, str):
        if len(shape) > MAX_TEXT_LENGTH:
            return Shape(None, (f"the shape is longer than {MAX_TEXT_LENGTH:,} characters",))
        if envelope := _ENVELOPE.fullmatch(shape.strip()):
            try:
                west, east, north, south = map(float, envelope[1].replace(",", " ").split())
            except ValueError:
                return Shape(None, ("an envelope needs four numbers",))
            return from_box(Box(west, south, east, north))
    from chronotope.places.mending import mend

    return mend(shape)


def part_boxes(wkt: str) -> list[Box]:
    """The box around each polygon of a stored shape, so that one split at 180° does not gird the world."""
    parts = ([float(each) for each in re.findall(r"-?[\d.]+(?:e-?\d+)?", part)] for part in wkt.split("))"))
    return [Box(min(xy[::2]), min(xy[1::2]), max(xy[::2]), max(xy[1::2])) for xy in parts if xy]
