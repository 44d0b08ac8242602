"""Reading one record's places in each other's light.

`Erie` in one field means the town in Illinois if another field says `Illinois`, or gives coordinates there. Only a bare
name is open to doubt: one that has its state beside it says where it is.
"""

import re
from collections.abc import Sequence

from msgspec.structs import replace

from chronotope.formats.reader import Coverage
from chronotope.places.chains import options
from chronotope.places.gazetteer import Gazetteer
from chronotope.places.geocode import NEAR, geocode
from chronotope.places.hierarchy import LARGE_CITY_WEIGHT, STATE_WEIGHT
from chronotope.places.outlines import extent, overlaps
from chronotope.places.place import Box, Place, PlaceRef
from chronotope.places.shapes import part_boxes

MOST_VALUES = 50
"""A record with more values than this lists places, and none of them says anything of another."""

_BARE = re.compile(r"[^\W\d][^\d,;|()/:>]{1,80}[;,]?")
_WORDS = re.compile(r"\b(?!north|south|east|west|lat|lon|lng)[a-z]{3}|://", re.IGNORECASE)
_GEOMETRY = re.compile(r"[A-Z]+ ?\(|\{")

Value = tuple[str, bool]
"""A text, and whether its field is meant for places alone."""


def reconcile(values: Sequence[Value], found: Sequence[Coverage], gazetteer: Gazetteer) -> list[Coverage]:
    """`found` holds what each value gives when read alone."""
    found = list(found)
    if not 1 < len(values) <= MOST_VALUES:
        return found
    bare = [index for index, (text, _) in enumerate(values) if _is_bare(text, found[index])]
    points = [index for index, (text, _) in enumerate(values) if _is_coordinates(text, found[index])]
    holders = _holders([each for index, each in enumerate(found) if index not in points], gazetteer)
    for index in bare:
        if place := _within(*values[index], found[index], holders, gazetteer):
            found[index] = Coverage(places=(place,))
    return _at_coordinates(values, found, bare, points, gazetteer) if points else found


def _is_bare(text: str, found: Coverage) -> bool:
    alone = not found.spans and not found.shapes and len(found.places) < 2
    return alone and _BARE.fullmatch(text) is not None and "--" not in text and " - " not in text


def _is_coordinates(text: str, found: Coverage) -> bool:
    return bool(found.shapes) and bool(_GEOMETRY.match(text) or not _WORDS.search(text))


def _place(found: Coverage, gazetteer: Gazetteer) -> Place | None:
    """The one place that a value names exactly."""
    return gazetteer.get(found.places[0].id or "") if len(found.places) == 1 and found.places[0].exact else None


def _holders(found: Sequence[Coverage], gazetteer: Gazetteer) -> list[Place]:
    """The counties, states and countries that the record names."""
    places = (_place(each, gazetteer) for each in found)
    return list({place.id: place for place in places if place and place.kind in ("division", "country")}.values())


def _within(
    text: str, spatial: bool, found: Coverage, holders: Sequence[Place], gazetteer: Gazetteer
) -> PlaceRef | None:
    """A better reading of a bare name, inside one of the record's wider places."""
    name, own = text.strip(";,"), _place(found, gazetteer)
    meanings = [each for each in options(gazetteer, name, follows=False) if each.exact]
    weight = max((each.weight for each in meanings if each.place == own), default=0)
    wider = [each for each in holders if not own or own.id not in gazetteer.lineage(each.id)]
    narrowest = [each for each in wider if not any(each.id in gazetteer.lineage(other.id)[1:] for other in wider)]
    if not narrowest or (own and any(gazetteer.lies_in(own, holder) for holder in narrowest)):
        return None
    if own and own.kind != "city" and weight >= STATE_WEIGHT:
        # Delaware beside Ohio is a state, though Ohio has such a town. Georgia beside the United States is one too.
        meanings = [each for each in meanings if each.place.kind == "division" and each.weight >= STATE_WEIGHT]
    elif weight >= LARGE_CITY_WEIGHT:
        narrowest = [each for each in narrowest if each.kind == "division"]
    for meaning in meanings:
        if any(meaning.place != holder and gazetteer.lies_in(meaning.place, holder) for holder in narrowest):
            return PlaceRef(name, meaning.place.id)
    is_town = own.kind == "city" and weight < LARGE_CITY_WEIGHT if own else spatial or bool(found.places)
    parent = gazetteer.common(narrowest) if is_town and (own or not _is_sited(found, narrowest, gazetteer)) else None
    # Beside several states a town may be in none of them.
    return PlaceRef(name, parent.id, exact=False) if parent and len(narrowest) == 1 else None


def _is_sited(found: Coverage, holders: Sequence[Place], gazetteer: Gazetteer) -> bool:
    """Whether a name that the gazetteer lacks has been put in a place at least as narrow as the holders."""
    return any(holder.id in gazetteer.lineage(ref.id) for ref in found.places if ref.id for holder in holders)


def _at_coordinates(
    values: Sequence[Value], found: list[Coverage], bare: Sequence[int], points: Sequence[int], gazetteer: Gazetteer
) -> list[Coverage]:
    named = [index for index, each in enumerate(found) if index not in points and (each.places or index in bare)]
    if len(points) == 1 and not _GEOMETRY.match(values[points[0]][0]):
        _restore_minus(values, found, named, points[0], gazetteer)
    boxes = [box for index in points for shape in found[index].shapes for box in part_boxes(shape)]
    located = [place for index in points for place in found[index].places]
    # With more names than points, some of the names have none.
    far = [index for index in named if not _is_near(_place(found[index], gazetteer), boxes)]
    leaves = [index for index in named if index in far or not _is_wide(_place(found[index], gazetteer))]
    for index in set(far) & set(bare):
        name = values[index][0].strip(";,")
        meanings = (each.place for each in options(gazetteer, name, follows=False) if each.exact)
        if near := next((place for place in meanings if _is_near(place, boxes)), None):
            found[index] = Coverage(places=(PlaceRef(name, near.id),))
            continue
        has_own_point = len(named) == 1 if _is_wide(_place(found[index], gazetteer)) else len(leaves) <= len(boxes)
        if has_own_point and (values[index][1] or found[index].places):
            around = [place for each in located if (place := gazetteer.get(each.id or ""))]
            holder = gazetteer.common(around) if around else None  # a point at sea lies in no place
            found[index] = Coverage(places=(PlaceRef(name, holder.id if holder else None, exact=holder is None),))
    if len(named) == len(points) == 1 and named[0] not in bare and far and _place(found[far[0]], gazetteer):
        found[far[0]] = replace(found[far[0]], warnings=("the coordinates lie outside the place that is named",))
    # Coordinates add their county or state only where no name says as much.
    known = {each for index in named for ref in found[index].places if ref.id for each in gazetteer.lineage(ref.id)}
    agreed = any(_is_near(place := _place(found[index], gazetteer), boxes) and not _is_wide(place) for index in named)
    for index in points:
        news = () if agreed and len(points) == 1 else tuple(ref for ref in found[index].places if ref.id not in known)
        found[index] = replace(found[index], places=news)
    return found


def _restore_minus(
    values: Sequence[Value], found: list[Coverage], named: Sequence[int], point: int, gazetteer: Gazetteer
) -> None:
    """A western longitude is often typed with no sign, which a name beside it gives away."""
    if all(box.west > 0 for box in part_boxes(found[point].shapes[0])):
        for index in named[:3]:
            together = geocode(f"{values[index][0]}; {values[point][0]}", gazetteer)
            if together.shapes and together.shapes != found[point].shapes:
                found[point] = Coverage((), gazetteer.locate(together.shapes[0]), together.shapes, together.warnings)
                return


def _is_wide(place: Place | None) -> bool:
    return place is not None and place.kind not in ("city", "feature") and not place.name.endswith(" County")


def _is_near(place: Place | None, boxes: Sequence[Box]) -> bool:
    if place is None:
        return False
    own = extent(place)
    return own is None or any(overlaps(own, box, NEAR.get(place.kind, 1.0)) for box in boxes)
