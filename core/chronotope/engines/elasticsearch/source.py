"""Documents as Elasticsearch takes them, and entries from what it gives back."""

import base64
import hashlib
from collections.abc import Sequence
from functools import lru_cache
from typing import TYPE_CHECKING, Any

from chronotope.engines.elasticsearch.mapping import DATE_FIELDS, PLACE_POINTS
from chronotope.engines.entry import Entry
from chronotope.engines.interface import Write
from chronotope.engines.shapes import shape_parts
from chronotope.places.place import Box
from chronotope.search.fields import FIELDS, TEXT_FIELDS
from chronotope.time.days import FIRST_DAY, LAST_DAY, calendar_day

if TYPE_CHECKING:
    from shapely.geometry.base import BaseGeometry

ENTRY_FIELDS = ["body", "stamp"]

_SPAN_FIELDS = [name for name, field in FIELDS.items() if field.type == "span"]
# The server allows 512 bytes in an _id and cuts words at 255 UTF-16 units; these hold for any script.
_ID_CHARACTERS = 128
_WORD_CHARACTERS = 127
_DATE_DAYS = 10**11
"""About 274 million years. A date is 64 bits of milliseconds."""
_LONGEST_EDGE = 90
_ALMOST_180 = 180 - 1e-8


def document_id(entry_id: str) -> str:
    """An entry's `_id`: its own id, unless that is too long."""
    return entry_id if 0 < len(entry_id) <= _ID_CHARACTERS else f"# {hashlib.sha256(entry_id.encode()).hexdigest()}"


def indexed_word(word: str) -> str:
    """A word that the server would cut in two gets a shorter form that is as distinct."""
    return word if len(word) <= _WORD_CHARACTERS else word[:60] + hashlib.sha256(word.encode()).hexdigest()


def to_source(write: Write) -> tuple[dict[str, Any], list[str]]:
    """The `_source`, and messages about what was left out of it."""
    document = write.document
    source = {**document.fields, "id": document.id, "stamp": write.stamp, "digest": document.digest}
    source["body"] = document.body
    for name in TEXT_FIELDS:
        text = source.get(name, "")
        if len(text) > _WORD_CHARACTERS and max(map(len, text.split()), default=0) > _WORD_CHARACTERS:
            source[name] = " ".join(map(indexed_word, text.split()))
    for name in _SPAN_FIELDS:
        if spans := source.get(name):
            source[name] = [{"gte": max(first, FIRST_DAY), "lte": min(last, LAST_DAY)} for first, last in spans]
            if name in DATE_FIELDS:
                source[DATE_FIELDS[name]] = [dates for first, last in spans if (dates := _dates(first, last))]
    if points := [point for key in source.get("own_place", ()) if (point := _place_point(key))]:
        source[PLACE_POINTS] = _joined(points)
    if "shape" not in source:
        return source, []
    boxes, outlines, problems = shape_parts(source["shape"])
    source["shape"] = _joined([*map(_box_wkt, boxes), *map(_outline_wkt, outlines)])
    return source, problems


def bounding_boxes(shapes: Sequence[str]) -> str | None:
    """What stands in for shapes that the server refuses."""
    boxes, outlines, _ = shape_parts(shapes)
    return _joined([_box_wkt(box) for box in (*boxes, *(Box(*outline.bounds) for outline in outlines))])


def to_entry(hit: dict[str, Any]) -> Entry:
    return Entry(base64.b64decode(hit["_source"]["body"]), hit["_source"]["stamp"])


@lru_cache(maxsize=16384)
def _dates(first: int, last: int) -> dict[str, str]:
    """The bounds of a date range; none for a span that does not fit."""
    if any(abs(day) > _DATE_DAYS for day in (first, last) if day not in (FIRST_DAY, LAST_DAY)):
        return {}
    start = {"gte": f"{_date(first)}T00:00:00.000Z"} if abs(first) <= _DATE_DAYS else {}
    return {**start, "lte": f"{_date(last)}T23:59:59.999Z"} if abs(last) <= _DATE_DAYS else start


def _date(number: int) -> str:
    # Not milliseconds: the server would take some of those for years.
    year, month, day = calendar_day(number)
    return f"{year:04}-{month:02}-{day:02}" if 0 <= year <= 9999 else f"{year:+05}-{month:02}-{day:02}"


@lru_cache(maxsize=16384)
def _place_point(place_id: str) -> str:
    from chronotope.places.gazetteer import bundled

    place = None if place_id.startswith("label:") else bundled().get(place_id)
    return f"POINT ({place.lon} {place.lat})" if place and place.lon is not None and place.lat is not None else ""


def _joined(shapes: list[str]) -> str | None:
    """OpenSearch takes only one value in a geo_shape field."""
    return f"GEOMETRYCOLLECTION ({', '.join(shapes)})" if len(shapes) > 1 else next(iter(shapes), None)


def _box_wkt(box: Box) -> str:
    if (box.west, box.south) == (box.east, box.north):
        return f"POINT ({box.west} {box.south})"
    if box.west == box.east or box.south == box.north:
        # OpenSearch would move a line that runs along 180° to -180°.
        west, east = min(box.west, _ALMOST_180), min(box.east, _ALMOST_180)
        return f"LINESTRING ({west} {box.south}, {east} {box.north})"
    return f"BBOX ({box.west}, {box.east}, {box.north}, {box.south})"


def _outline_wkt(outline: "BaseGeometry") -> str:
    import shapely

    # The server takes a clockwise ring or a long edge as a sign that the shape goes the other way round the globe.
    return str(shapely.orient_polygons(shapely.segmentize(outline, _LONGEST_EDGE)).wkt)
