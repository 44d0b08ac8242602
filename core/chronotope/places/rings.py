"""Polygons and lines on a globe, brought onto the flat map that ends at 180°."""

from collections.abc import Sequence
from itertools import pairwise

import shapely
from shapely import Geometry
from shapely.affinity import translate

Point = tuple[float, float]
_WIDEST_CLOCKWISE_BOX = 300


def _unwrap(points: Sequence[Point]) -> list[Point]:
    """Longitudes that run on past 180° where the line crosses it, as a step of more than half the globe must."""
    unwrapped = [points[0]]
    shift = 0.0
    for (before, _), (lon, lat) in pairwise(points):
        if abs(lon - before) > 180:
            shift -= 360 if lon > before else -360
        unwrapped.append((lon + shift, lat))
    return unwrapped


def _is_flat(ring: Sequence[Point]) -> bool:
    """Whether its long steps are meant: in a box, which may be wider than half the globe, or along a pole."""
    lons = {lon for lon, _ in ring}
    if len(ring) == 5 and len(lons) == 2 == len({lat for _, lat in ring}):
        # Nearly the whole globe, but drawn clockwise: that is a narrow box across 180°, drawn as it should be.
        return not _WIDEST_CLOCKWISE_BOX < max(lons) - min(lons) < 360 or shapely.LinearRing(ring).is_ccw
    return all(abs(lon - before) <= 180 or abs(lat) == 90 for (before, _), (lon, lat) in pairwise(ring))


def _area(ring: Sequence[Point]) -> Geometry:
    points = list(ring) if _is_flat(ring) else _unwrap(ring)
    if abs(points[0][0] - points[-1][0]) > 180:
        pole = 90.0 if sum(lat for _, lat in points) > 0 else -90.0
        points += [(points[-1][0], pole), (points[0][0], pole)]
    polygon = shapely.Polygon(points)
    return _fold(polygon if polygon.is_valid else shapely.make_valid(polygon, method="structure"))


def _fold(shape: Geometry) -> Geometry:
    west, _, east, _ = shapely.bounds(shape).tolist()
    if shapely.is_empty(shape) or (west >= -180 and east <= 180):
        return shape
    world = shapely.box(-180, -90, 180, 90)
    pieces = (shapely.intersection(translate(shape, shift), world) for shift in (-360, 0, 360))
    wanted = (part for piece in pieces for part in shapely.get_parts(piece).tolist())
    return shapely.union_all([part for part in wanted if shapely.get_dimensions(part) == shapely.get_dimensions(shape)])


def split_at_antimeridian(rings: Sequence[Sequence[Point]]) -> Geometry:
    """A valid shape from a shell and its holes, in pieces where it crosses 180°."""
    shape = _area(rings[0])
    holes = [_area(ring) for ring in rings[1:] if len(ring) > 3]
    return shapely.difference(shape, shapely.union_all(holes)) if holes else shape


def split_line(points: Sequence[Point]) -> Geometry:
    return _fold(shapely.LineString(_unwrap(points)))
