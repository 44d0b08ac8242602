"""Fitting a place from someone else's file into the gazetteer: as one that it has, or as a new one inside it."""

from msgspec import structs

from chronotope.places.codes import identified
from chronotope.places.database import RARE_NAME
from chronotope.places.gazetteer import Gazetteer
from chronotope.places.hierarchy import candidates
from chronotope.places.outlines import extent, overlaps
from chronotope.places.place import Box, Place

SAME_TOWN = 0.2
"""Degrees within which two towns of one name are one."""
SIZE_RATIO = 3
"""How much larger one box of an area may be than another."""


def fit(place: Place, wkt: str | None, gazetteer: Gazetteer) -> Place:
    """The known place with this one's names and identifiers added; or this one, with a parent if it has a shape."""
    by_uri = (identified(gazetteer, uri) for uri in place.uris)
    known = next(filter(None, by_uri), None) or _namesake(place, gazetteer)
    if known:
        # Short names there are codes, such as "GA", and would be taken for the place wherever they stand.
        added = (name for name in (place.name, *place.names) if len(name) > 3 or not name.isascii())
        names = tuple(name for name in dict.fromkeys((*known.names, *added)) if name != known.name)
        return structs.replace(known, names=names, uris=place.uris, wikidata=known.wikidata or place.wikidata)
    holders = [holder for ref in gazetteer.locate(wkt) if (holder := gazetteer.get(ref.id or ""))] if wkt else []
    parent = gazetteer.common(holders) if holders else None
    return structs.replace(place, parents=(parent.id,)) if parent else place


def _namesake(place: Place, gazetteer: Gazetteer) -> Place | None:
    own = extent(place)
    for each in (each for name in (place.name, *place.names) for each in candidates(gazetteer, name)):
        other = extent(each.place)
        if own and other and each.grade != RARE_NAME and overlaps(own, other, SAME_TOWN):
            sizes = sorted((_size(own), _size(other)))
            if sizes[1] <= SIZE_RATIO * max(sizes[0], SAME_TOWN) or (not place.box and each.place.kind == place.kind):
                return each.place
    return None


def _size(box: Box) -> float:
    return max((box.east - box.west) % 360, box.north - box.south)
