"""The small map that shows where a period or an item is."""

import math
from collections.abc import Iterable, Sequence
from functools import lru_cache

from msgspec import Struct

from chronotope.places.gazetteer import Gazetteer
from chronotope.places.outlines import box_around, extent, overlaps
from chronotope.places.place import Box, Place, PlaceRef

WIDTH, HEIGHT = 360, 220
_MOST_PLACES = 60
_LEAST_DEGREES = 9
_WORLD = Box(-170, -56, 190, 80)
_TOO_SMALL_TO_SEE = 8

Ring = Sequence[Sequence[float]]


class Locator(Struct, frozen=True):
    land: str
    area: str
    """SVG paths."""
    dots: tuple[tuple[float, float], ...]
    approximate: bool
    model_labelled: bool


class _View:
    """An equirectangular projection, true to shape at the middle of a box."""

    def __init__(self, box: Box) -> None:
        across = box.east - box.west if box.west <= box.east else box.east - box.west + 360
        self.lon, self.lat = box.west + across / 2, (box.south + box.north) / 2
        self.squeeze = max(math.cos(math.radians(self.lat)), 0.45) if across < 200 else 0.8
        wanted = 1.35 * max(box.north - box.south, across * self.squeeze * HEIGHT / WIDTH, _LEAST_DEGREES)
        self.scale = max(HEIGHT / wanted, WIDTH / 360 / self.squeeze)

    def box(self) -> Box:
        across, up = WIDTH / 2 / self.scale / self.squeeze, HEIGHT / 2 / self.scale
        west, east = (_wrapped(self.lon - across), _wrapped(self.lon + across)) if across < 179 else (-180, 180)
        return Box(west, self.lat - up, east, self.lat + up)

    def points(self, ring: Ring) -> list[tuple[float, float]]:
        # A ring moves round the globe whole, to the side that is nearer the middle.
        middle = (min(point[0] for point in ring) + max(point[0] for point in ring)) / 2
        origin = middle - _wrapped(middle - self.lon)
        return [
            (WIDTH / 2 + (lon - origin) * self.squeeze * self.scale, HEIGHT / 2 - (lat - self.lat) * self.scale)
            for lon, lat in ring
        ]

    def path(self, rings: Iterable[Ring]) -> str:
        return "".join(_ring_path(self.points(ring)) for ring in rings)


def locator(references: Iterable[PlaceRef], gazetteer: Gazetteer) -> Locator | None:
    """None when no place has a position."""
    ids = tuple(dict.fromkeys(each.id for each in references if each.id))[:_MOST_PLACES]
    return _locator(ids, gazetteer) if ids else None


@lru_cache(maxsize=256)
def _locator(ids: tuple[str, ...], gazetteer: Gazetteer) -> Locator | None:
    places = [place for each in ids if (place := gazetteer.get(each)) and extent(place)]
    if not places:
        return None
    box = box_around([each for place in places if (each := extent(place))])
    view = _View(_WORLD if (box.east - box.west) % 360 > 250 or box.east - box.west == 360 else box)
    seen = view.box()
    countries = (each for each in gazetteer.countries() if each.box and overlaps(each.box, seen))
    areas = {place.id: view.path(_rings(place, gazetteer)) for place in places}
    return Locator(
        land=view.path(ring for country in countries for ring in _rings(country, gazetteer)),
        area="".join(areas.values()),
        dots=tuple(_dot(place, view) for place in places if not areas[place.id] or _is_tiny(place, view)),
        approximate=any(place.approximated_by for place in places),
        model_labelled=any(place.model_labelled for place in places),
    )


def _rings(place: Place, gazetteer: Gazetteer) -> list[Ring]:
    outline = gazetteer.outline(place.id)
    return [polygon[0] for polygon in outline["coordinates"]] if outline else []


def _is_tiny(place: Place, view: _View) -> bool:
    box = place.box
    return box is None or max(box.north - box.south, (box.east - box.west) % 360) * view.scale < _TOO_SMALL_TO_SEE


def _dot(place: Place, view: _View) -> tuple[float, float]:
    box = extent(place) or _WORLD
    lon, lat = (box.west, box.north) if place.lon is None or place.lat is None else (place.lon, place.lat)
    x, y = view.points([(lon, lat)])[0]
    return round(x, 1), round(y, 1)


def _ring_path(points: list[tuple[float, float]]) -> str:
    """Points too near to tell apart are dropped, and those out of view are drawn along the edge."""
    kept: list[tuple[float, float]] = []
    for x, y in points:
        point = min(max(x, -40), WIDTH + 40), min(max(y, -40), HEIGHT + 40)
        if not kept or abs(point[0] - kept[-1][0]) + abs(point[1] - kept[-1][1]) >= 2:
            kept.append(point)
    return "M" + " ".join(f"{x:.1f},{y:.1f}" for x, y in kept) + "Z" if len(kept) > 2 else ""


def _wrapped(degrees: float) -> float:
    return (degrees + 180) % 360 - 180
