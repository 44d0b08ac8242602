"""Making any WKT or GeoJSON geometry fit to index. This imports Shapely, so `shapes.repair` loads it on demand."""

import re
from collections.abc import Iterator, Mapping
from itertools import accumulate
from typing import Any

import msgspec
import shapely
from shapely import Geometry
from shapely.errors import ShapelyError

from chronotope.places.place import Box
from chronotope.places.rings import split_at_antimeridian, split_line
from chronotope.places.shapes import MAX_NESTING, MAX_VERTICES, Shape, from_box

GRID = 1e-6
_FEW_POINTS = 100
_NEAR_AN_EDGE = 12
_EDGES_AT_A_TIME = 32
_PREFIX = re.compile(r"\s*(?:SRID=\d+;|<[^>]*>)\s*")
_BRACKETS = re.compile(r"[][(){}]")
_UNREADABLE = (ShapelyError, ValueError, TypeError, RecursionError, NotImplementedError, msgspec.MsgspecError)


def mend(source: str | Mapping[str, Any]) -> Shape:
    try:
        shape = _parse(source)
    except _UNREADABLE as error:
        return Shape(None, (f"the shape cannot be read: {str(error)[:200]}",))
    if shape is None or shapely.is_empty(shape):
        return Shape(None, ("the shape is empty",))
    points = shapely.get_coordinates(shape)
    if not (abs(points) <= (360, 90)).all():
        return Shape(None, ("the shape is not on the globe; it must be in degrees, longitude first",))
    if len(points) > _FEW_POINTS and _is_tangled(shape):
        return _boxed(shape, "the shape's edges are too tangled to repair")
    warnings = [] if shapely.is_valid(shape) else [f"the shape was repaired: {shapely.is_valid_reason(shape)}"]
    try:
        mended = _within_limit(_flattened(shape), warnings)
    except _UNREADABLE:
        mended = None
    if mended is None or shapely.is_empty(mended) or not shapely.is_valid(mended):
        return _boxed(shape, "the shape could not be repaired")
    return Shape(shapely.to_wkt(shapely.orient_polygons(mended), rounding_precision=6), tuple(warnings))


def _boxed(shape: Geometry, cause: str) -> Shape:
    return Shape(from_box(Box(*shapely.bounds(shape).tolist())).wkt, (f"{cause}, so its box is used",))


def _is_tangled(shape: Geometry) -> bool:
    """Repair pays for each pair of edges that lie close, and a scribble has as many as its points squared."""
    parts = list(_simple_parts(shape))
    lines = [*shapely.get_rings(parts), *(part for part in parts if part.geom_type != "Polygon")]
    points, line = shapely.get_coordinates(lines, return_index=True)
    starts = (line[:-1] == line[1:]).nonzero()[0]
    edges = shapely.box(*points[starts].T, *points[starts + 1].T)
    tree, allowed = shapely.STRtree(edges), _NEAR_AN_EDGE * len(edges) + _FEW_POINTS**2
    for first in range(0, len(edges), _EDGES_AT_A_TIME):
        allowed -= tree.query(edges[first : first + _EDGES_AT_A_TIME]).shape[1]
        if allowed < 0:
            return True
    return False


def _parse(source: str | Mapping[str, Any]) -> Geometry | None:
    text = source.strip() if isinstance(source, str) else msgspec.json.encode(source).decode()
    depths = accumulate(1 if bracket in "([{" else -1 for bracket in _BRACKETS.findall(text))
    if any(depth > MAX_NESTING for depth in depths):
        raise ValueError(f"it is nested more than {MAX_NESTING} deep")
    if text.startswith("{"):
        return shapely.from_geojson(msgspec.json.encode(_closed(msgspec.json.decode(text))))
    prefix = _PREFIX.match(text)
    shape: Geometry | None = shapely.from_wkt(text[prefix.end() :] if prefix else text, on_invalid="fix")
    if shape is None:
        raise ValueError("it is neither WKT nor GeoJSON")
    return shape


def _closed(value: Any) -> Any:
    """GeoJSON in two dimensions, with any ring that was left open closed."""
    if isinstance(value, list):
        return value[:2] if value and isinstance(value[0], int | float) else [_closed(each) for each in value]
    if not isinstance(value, dict):
        return value
    closed = {key: _closed(each) for key, each in value.items() if key not in ("properties", "bbox", "crs")}
    coordinates = closed.get("coordinates") or []
    for polygon in {"Polygon": [coordinates], "MultiPolygon": coordinates}.get(str(closed.get("type")), []):
        for ring in polygon:
            if isinstance(ring, list) and ring[:1] != ring[-1:]:
                ring.append(ring[0])
    return closed | {"properties": {}} if closed.get("type") == "Feature" else closed


def _simple_parts(shape: Geometry) -> Iterator[Any]:
    for part in shapely.get_parts(shape).tolist():
        if hasattr(part, "geoms"):
            yield from _simple_parts(part)
        elif not part.is_empty:
            yield part


def _flattened(shape: Geometry) -> Geometry:
    pieces: list[Geometry] = []
    for part in _simple_parts(shapely.transform(shape, lambda points: points.round(6))):
        if part.geom_type == "Polygon":
            pieces.append(split_at_antimeridian([list(ring.coords) for ring in (part.exterior, *part.interiors)]))
        elif part.geom_type == "Point":
            pieces.append(shapely.Point(part.x if abs(part.x) <= 180 else (part.x + 180) % 360 - 180, part.y))
        else:
            pieces.append(shapely.make_valid(split_line(list(part.coords))))
    # No edge may be so long that an engine takes it for one that crosses 180°.
    return shapely.segmentize(shapely.union_all(pieces, grid_size=GRID), 120)


def _within_limit(shape: Geometry, warnings: list[str]) -> Geometry | None:
    count = shapely.get_num_coordinates(shape)
    if count > MAX_VERTICES:
        warnings.append(f"the shape's {count:,} points were simplified to at most {MAX_VERTICES:,}")
    simple = shape
    # Simplifying a saw-tooth edge costs the square of its points, unless the teeth go in the first pass.
    tolerance = max(1e-5, shapely.length(shape) / count if count > 5 * MAX_VERTICES else 0)
    while shapely.get_num_coordinates(simple) > MAX_VERTICES:
        if tolerance > 10:
            return None
        # Keeping the topology keeps every islet, so past some point it has to go.
        simple = shapely.simplify(simple, tolerance, preserve_topology=tolerance < 0.01)
        tolerance *= 3
    return shapely.set_precision(shapely.make_valid(simple), GRID)
