"""Which places lie at a point or in a box. Boxes only pick candidates; outlines decide."""

from collections import defaultdict
from collections.abc import Iterator
from functools import lru_cache
from itertools import accumulate
from typing import TYPE_CHECKING, Any

from chronotope.places.atlas import Atlas
from chronotope.places.database import Polygons
from chronotope.places.hierarchy import narrowest
from chronotope.places.place import Box, Place, PlaceRef

if TYPE_CHECKING:
    from shapely import Geometry

SHORE = 0.12
"""Degrees by which a point may miss an outline, since outlines are simplified and harbours are in the sea."""
MOSTLY = 0.7
MAX_LOCATED = 3
_AREAS = ("country", "division")


def halves(box: Box) -> tuple[Box, ...]:
    """The box, as two if it crosses 180°."""
    if box.west <= box.east:
        return (box,)
    return Box(box.west, box.south, 180, box.north), Box(-180, box.south, box.east, box.north)


def extent(place: Place) -> Box | None:
    if place.box or place.lat is None or place.lon is None:
        return place.box
    return Box(place.lon, place.lat, place.lon, place.lat)


def overlaps(one: Box, other: Box, margin: float = 0) -> bool:
    if one.south > other.north + margin or other.south > one.north + margin:
        return False
    return any(a.west <= b.east + margin and b.west <= a.east + margin for a in halves(one) for b in halves(other))


def box_around(boxes: list[Box]) -> Box:
    """The narrowest box around these, which leaves out the widest gap in longitude."""
    spans = sorted((half.west, half.east) for box in boxes for half in halves(box))
    reach = list(accumulate((east for _, east in spans), max))
    gaps = [(west - east, west, east) for (west, _), east in zip(spans[1:], reach, strict=False)]
    _, west, east = max([*gaps, (spans[0][0] + 360 - reach[-1], spans[0][0], reach[-1])])
    edges = (west, min(box.south for box in boxes), east, max(box.north for box in boxes))
    return Box(*(round(edge, 4) for edge in edges))


def _holds(outer: Box, inner: Box) -> bool:
    if inner.south < outer.south or inner.north > outer.north:
        return False
    return all(any(a.west <= b.west and b.east <= a.east for a in halves(outer)) for b in halves(inner))


class Outlines:
    def __init__(self, atlas: Atlas) -> None:
        self._atlas = atlas
        self._shape = lru_cache(1_500)(self._read_shape)
        self._divisions = lru_cache(500)(self._read_divisions)
        self.in_box = lru_cache(64)(self._in_box)
        self.locate = lru_cache(1_000)(self._locate)

    def geojson(self, place_id: str) -> dict[str, Any] | None:
        polygons = self._coarse(place_id, set())
        coordinates = [[[list(point) for point in ring] for ring in rings] for rings in polygons]
        return {"type": "MultiPolygon", "coordinates": coordinates} if polygons else None

    def _coarse(self, place_id: str, seen: set[str]) -> Polygons:
        place = self._atlas.get(place_id)
        if place is None or place_id in seen:
            return []
        seen.add(place_id)
        if own := self._atlas.database.polygons(place_id, "coarse"):
            return own
        parts = list(place.approximated_by)
        if place.kind == "continent" or (place.kind == "region" and place.model_labelled):
            parts += [child.id for child in self._atlas.children(place_id) if child.kind != "historical"]
        whole = set(parts)
        outermost = [part for part in parts if whole.isdisjoint(self._atlas.lineage(part)[1:])]
        return [polygon for part in outermost for polygon in self._coarse(part, seen)]

    def _read_shape(self, place_id: str) -> "Geometry | None":
        import shapely

        polygons = self._atlas.database.polygons(place_id, "fine")
        if not polygons:
            return None
        shape = shapely.MultiPolygon([(rings[0], rings[1:]) for rings in polygons])
        return shape if shape.is_valid else shapely.make_valid(shape)

    def _read_divisions(self, place_id: str) -> tuple[Place, ...]:
        if not place_id:
            return self._atlas.coded("kind", "country")
        nowhere = Box(0, 91, 0, 91)
        children = self._atlas.database.children_near(place_id, nowhere)
        return tuple(child for child in children if child.kind == "division" and child.parents[0] == place_id)

    def _in_box(self, box: Box) -> tuple[tuple[str, ...], tuple[str, ...]]:
        inside: set[str] = set()
        touching: set[str] = set()
        for country in self._divisions(""):
            self._sort_into(country, box, inside, touching)
        for place in (*self._atlas.coded("kind", "other"), *self._atlas.extra.values()):
            if (own := extent(place)) and _holds(box, own):
                # A region's box is that of its parts. A river's point says nothing of what lies on it.
                (inside if place.box else touching).add(place.id)
        whole = {each for each in inside if inside.isdisjoint(self._atlas.lineage(each)[1:])}
        rest = {each for each in touching - whole if not self._is_under(each, whole)}
        return tuple(sorted(whole)), tuple(sorted(rest))

    def _is_under(self, place_id: str, wholes: set[str]) -> bool:
        return bool(wholes) and not wholes.isdisjoint(self._atlas.lineage(place_id))

    def _sort_into(self, place: Place, box: Box, inside: set[str], touching: set[str]) -> bool:
        """Add the place and its parts to one set or the other, and tell whether it meets the box."""
        own = extent(place)
        if own is None or not overlaps(own, box):
            return False
        if place.kind not in _AREAS:
            # Only a city with boroughs has a box, and it brings them with it.
            (inside if place.box and _holds(box, own) else touching).add(place.id)
            if not place.box or place.id in inside:
                return True
        elif _holds(box, own):
            inside.add(place.id)
            return True
        near = {child.id: child for half in halves(box) for child in self._atlas.database.children_near(place.id, half)}
        parts = (child for child in near.values() if child.parents[0] == place.id and child.kind in (*_AREAS, "city"))
        met = [self._sort_into(part, box, inside, touching) for part in parts]
        if any(met) or self._meets(place, box):
            touching.add(place.id)
        return place.id in touching

    def _meets(self, place: Place, box: Box) -> bool:
        import shapely

        shape = self._shape(place.id)
        corners = ([(half.west, half.south), (half.east, half.north)] for half in halves(box))
        return shape is not None and any(shapely.intersects(shape, _envelope(each)) for each in corners)

    def _locate(self, wkt: str) -> tuple[PlaceRef, ...]:
        import shapely

        shape = shapely.from_wkt(wkt, on_invalid="ignore")
        if shape is None or shape.is_empty:
            return ()
        shape = shape if shape.is_valid else shapely.make_valid(shape)
        places = narrowest(self._atlas, self._descend("", shape))
        return tuple(PlaceRef(place.name, place.id, exact=False) for place in places)

    def _descend(self, outer: str, shape: "Geometry") -> Iterator[Place]:
        """The parts of `outer` that a shape lies on. Where one has most of it, that one's own parts too."""
        shares = self._shares(outer, shape)
        total = sum(share for share, _ in shares)
        for share, place in shares:
            if share >= MOSTLY * total:
                yield place
                yield from self._descend(place.id, shape)
                return
        notable = [place for share, place in shares if share >= 0.1 * total]
        if sum(share for share, place in shares if place in notable) >= MOSTLY * total and len(notable) <= MAX_LOCATED:
            yield from notable
        elif not outer:
            held: defaultdict[str, float] = defaultdict(float)
            for share, place in shares:
                for holder in self._atlas.lineage(place.id):
                    held[holder] += share
            yield from (
                wide for each, share in held.items() if share >= MOSTLY * total and (wide := self._atlas.get(each))
            )

    def _shares(self, outer: str, shape: "Geometry") -> list[tuple[float, Place]]:
        import shapely

        box = Box(*shapely.bounds(shape).tolist())
        near = [
            (outline, place)
            for place in self._divisions(outer)
            if place.box and overlaps(place.box, box, SHORE) and (outline := self._shape(place.id)) is not None
        ]
        met = [(outline, place) for outline, place in near if shapely.intersects(outline, shape)]
        if len(met) > 1 and shapely.area(shape) > 0:
            return [(float(shapely.area(shapely.intersection(outline, shape))), place) for outline, place in met]
        if met or not near:
            return [(1.0, place) for _, place in met]
        distance, place = min(((shapely.distance(outline, shape), place) for outline, place in near), key=_first)
        return [(1.0, place)] if distance <= SHORE else []


def _first(pair: tuple[float, Place]) -> float:
    return pair[0]


def _envelope(corners: list[tuple[float, float]]) -> "Geometry":
    """A box that has no area is a line or a point."""
    import shapely

    return shapely.convex_hull(shapely.envelope(shapely.MultiPoint(corners)))
