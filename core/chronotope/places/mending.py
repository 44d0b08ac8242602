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
    warnings = [] if shapely.is_valid(shape) else [f"the shape was repaired: {shapely.is_valid_reason(shape)}"]
    try:
        mended = _within_limit(_flattened(shape), warnings)
    except _UNREADABLE:
        mended = None
    if mended is None or shapely.is_empty(mended) or not shapely.is_valid(mended):
        boxed = from_box(Box(*shapely.bounds(shape).tolist()))
        return Shape(boxed.wkt, ("the shape could not be repaired, so its box is used",))
    return Shape(shapely.to_wkt(shapely.orient_polygons(mended), rounding_precision=6), tuple(warnings))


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
    tolerance = 1e-5
    while shapely.get_num_coordinates(simple) > MAX_VERTICES:
        if tolerance > 10:
            return None
        # Keeping the topology keeps every islet, so past some point it has to go.
        simple = shapely.simplify(simple, tolerance, preserve_topology=tolerance < 0.01)
        tolerance *= 3
    return shapely.set_precision(shapely.make_valid(simple), GRID)
