"""Free text read as places: hierarchies in either order, lists, coordinates, URIs, LCSH forms and 043 codes."""

import re
from collections.abc import Iterator

from msgspec import Struct, structs

from chronotope.places.chains import Chain, Option, Plausible, among_rivals, best_chain, options
from chronotope.places.codes import identified
from chronotope.places.coordinates import find_coordinates
from chronotope.places.gazetteer import Gazetteer
from chronotope.places.headings import tidy
from chronotope.places.hierarchy import LARGE_CITY_WEIGHT, STATE_WEIGHT, UNITED_STATES
from chronotope.places.outlines import extent, overlaps
from chronotope.places.place import Box, Place, PlaceRef
from chronotope.places.shapes import Shape, from_box, repair

MAX_LENGTH = 4_000
MAX_NAMES = 12
"""In one hierarchy. A longer run of names is a list."""
REGION_WEIGHT = 680
NEAR = {"city": 0.5, "division": 0.5, "feature": 30.0}
"""Degrees by which coordinates may miss a place's point or box and still mean that place."""

_URI = re.compile(r"(?:https?://|www\.|sws\.)(?:[^\s;|<>\"]*[^\s;|<>\",.])|\b(?:gn|ct|wd|geonames):[\w-]+")
_GEOMETRY = re.compile(
    r"(?:SRID=\d+;)?(?:(?:MULTI)?(?:POINT|LINESTRING|POLYGON)|GEOMETRYCOLLECTION|ENVELOPE)\s?Z?\s?\(|\{\s*\""
)
_AREA_CODES = re.compile(r"(?:(?:[a-z]-[a-z]{2}[a-z]?(?:-[a-z]{2})?-*|[a-z]{1,4}-{3,6})[\s;,]*){1,50}")
_OUTSIDE_BRACKETS = r"(?![^(]*\))"
_GROUPS = re.compile(rf"[;|\n]{_OUTSIDE_BRACKETS}")
_LEVELS = re.compile(rf"(?:--+|\s[-–]|[-–]\s|[—,>:/?]|(?<=[a-z]{{6}})\.\s){_OUTSIDE_BRACKETS}")
_ALTERNATIVES = re.compile(rf"\s(?:or|and|to|&)\s{_OUTSIDE_BRACKETS}")
_ASIDES = re.compile(r"\[(?:sic|\?)\]|\(\?\)|[\[\]\"“”]|\b(?:probably|possibly|perhaps)\b", re.IGNORECASE)
_POSTCODE = re.compile(r"(?<=[A-Za-z.]) (?:[0-9]{5}(?:-[0-9]{4})?|[A-Z][0-9][A-Z] ?[0-9][A-Z][0-9])$")
_NO_NAME = re.compile(r".*[0-9]{3}|[\W\d]*$|(?:and )?(?:undated|unknown|n\.d\.?)$", re.IGNORECASE)


class Geocoded(Struct, frozen=True):
    """What a text turned out to name. Both are empty when it names no place that is known."""

    places: tuple[PlaceRef, ...] = ()
    shapes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()


def geocode(text: str, gazetteer: Gazetteer) -> Geocoded:
    """Each place keeps the wording that it was given in as its label."""
    text = text.strip()
    if _GEOMETRY.match(text):
        return _located(repair(text), "", gazetteer)
    if len(text) > MAX_LENGTH:
        return Geocoded(warnings=(f"a place longer than {MAX_LENGTH:,} characters is not read",))
    if _AREA_CODES.fullmatch(text) and (areas := gazetteer.area_codes(text)):
        return Geocoded(areas)
    uris = _URI.findall(text)
    names = _URI.sub(";", text)
    boxes: list[Box] = []
    while len(boxes) < MAX_NAMES and (found := find_coordinates(names)):
        boxes.append(found.box)
        names = found.rest
    places = _named(names, gazetteer, lambda place: _is_near(place, boxes))
    warnings: list[str] = []
    if len(boxes) == 1 and not places and (box := boxes[0]).west > 0:
        western = [Box(-box.east, box.south, -box.west, box.north)]
        if places := _named(names, gazetteer, lambda place: _is_near(place, western)):
            boxes = western
            warnings.append("the longitude lacks its minus sign")
    places = _with_uris(places, uris, gazetteer)
    shapes = [from_box(box) for box in boxes]
    if len(shapes) == 1 and not any(place.exact for place in places):
        places = _narrowed(places, _located(shapes[0], text, gazetteer).places, gazetteer)
    if len(places) == 1 and text not in uris:
        places = [structs.replace(places[0], label=text.strip(" ;,|"))]
    warnings += (warning for shape in shapes for warning in shape.warnings)
    return Geocoded(tuple(places), tuple(shape.wkt for shape in shapes if shape.wkt), tuple(warnings))


def _located(shape: Shape, label: str, gazetteer: Gazetteer) -> Geocoded:
    if shape.wkt is None:
        return Geocoded(warnings=shape.warnings)
    places = gazetteer.locate(shape.wkt)
    return Geocoded(
        tuple(structs.replace(each, label=label or each.label) for each in places), (shape.wkt,), shape.warnings
    )


def _is_near(place: Place, boxes: list[Box]) -> bool:
    own = extent(place)
    return own is None or not boxes or any(overlaps(own, box, NEAR.get(place.kind, 1.0)) for box in boxes)


def _narrowed(named: list[PlaceRef], located: tuple[PlaceRef, ...], gazetteer: Gazetteer) -> list[PlaceRef]:
    """Coordinates can tell the county of a town that is known only by its state."""
    inside = [each for each in located if all(ref.id in gazetteer.lineage(each.id or "") for ref in named)]
    return inside or named


def _with_uris(named: list[PlaceRef], uris: list[str], gazetteer: Gazetteer) -> list[PlaceRef]:
    """An identifier that is known settles the matter. One that is not stays on the place named beside it."""
    known = [ref for uri in uris if (ref := gazetteer.by_uri(uri)).id]
    if len(uris) == len(named) == 1:
        return known if identified(gazetteer, uris[0]) else [structs.replace(named[0], uri=uris[0])]
    wider = {each for ref in known for each in gazetteer.lineage(ref.id or "")}
    return [*known, *(ref for ref in named if ref.id not in wider)]


def _named(text: str, gazetteer: Gazetteer, plausible: Plausible) -> list[PlaceRef]:
    text = re.sub(r",\s*\(", " (", _ASIDES.sub(" ", text))
    text = re.sub(r"^\s*\(([^()]*)\)", r"\1,", text)
    groups = [(group.strip(" ,"), names) for group in _GROUPS.split(text) if (names := _names(group, gazetteer))]
    if len(groups) > 1 and all(len(names) == 1 for _, names in groups):
        # Semicolons part the levels of one hierarchy as well as the places of a list.
        found = list(_read([names[0] for _, names in groups], text, gazetteer, plausible, listed=True))
    else:
        found = [ref for group, names in groups for ref in _read(names, group, gazetteer, plausible, listed=False)]
    exact_first = {ref.id: ref for ref in sorted(found, key=lambda ref: ref.exact)}
    return [exact_first[place_id] for place_id in dict.fromkeys(ref.id for ref in found)]


def _names(group: str, gazetteer: Gazetteer) -> list[str]:
    """The names in a group, without its dates."""
    whole = tidy(group)
    if whole and "(" not in whole and _is_known(whole, gazetteer):
        return [whole]
    levels = [_POSTCODE.sub("", tidy(level)) for level in _LEVELS.split(group)]
    return [name for level in levels if not _is_date(level) for name in _parted(level, gazetteer)]


def _is_date(level: str) -> bool:
    return bool(_NO_NAME.match(level)) and "(" not in level[1:]


def _is_known(name: str, gazetteer: Gazetteer) -> bool:
    found = options(gazetteer, name, follows=False)
    return any(each.exact and each.alone and ("," not in name or each.weight >= 500) for each in found)


def _parted(level: str, gazetteer: Gazetteer) -> list[str]:
    """`Pisa or Florence` is two names, and so is `Erie PA`. `Trinidad and Tobago` is one."""
    if " " not in level or any(each.exact for each in options(gazetteer, level, follows=False)):
        return [level]
    if len(pieces := [piece for piece in map(tidy, _ALTERNATIVES.split(level)) if piece]) > 1:
        return pieces if any(_is_known(piece, gazetteer) for piece in pieces) else [level]
    words = level.split()
    cuts = [(" ".join(words[:cut]), " ".join(words[cut:])) for cut in range(1, len(words)) if len(words) < 8]
    for town, state in [*cuts, *((town, state) for state, town in cuts if "." in state)]:
        states = [each.place for each in options(gazetteer, state, follows=True) if _is_state(each)]
        towns = options(gazetteer, town, follows=False) if states else []
        if any(each.exact and gazetteer.lies_in(each.place, outer) for each in towns for outer in states):
            return [town, state]
    return [level]


def _is_state(option: Option) -> bool:
    return option.exact and option.weight >= STATE_WEIGHT - 40


def _read(
    names: list[str], label: str, gazetteer: Gazetteer, plausible: Plausible, *, listed: bool
) -> Iterator[PlaceRef]:
    """The hierarchy that these names form, and any of them that are places in their own right."""
    meanings = {
        index: [each for each in options(gazetteer, name, follows=len(names) > 1) if plausible(each.place)]
        for index, name in enumerate(names)
    }
    states = [index for index, found in meanings.items() if _first_alone(found, STATE_WEIGHT)]
    if len(names) > MAX_NAMES or (listed and len(states) == len(names) == 2):
        # "Delaware; Ohio" is two states, though Ohio has a town of that name.
        pairs = [(name, first) for index, name in enumerate(names) if (first := _first_alone(meanings[index], 0))]
        if len(names) > MAX_NAMES or gazetteer.common(first.place for _, first in pairs) not in [
            f.place for _, f in pairs
        ]:
            yield from (PlaceRef(name, first.place.id, first.exact) for name, first in pairs)
            return
    if not listed:
        _demote_countries(meanings, gazetteer)
    chain = best_chain(gazetteer, meanings)
    if chain is None:
        return
    others = dict(_others(chain, meanings, gazetteer, listed=listed))
    unknown = meanings.keys() - chain.used - others.keys()
    if len(chain.used) == 1 and unknown and not listed and chain.leaf.weight < LARGE_CITY_WEIGHT:
        return  # A small town beside words that mean nothing is more likely a surname.
    leaf = among_rivals(gazetteer, chain, meanings)
    exact = leaf.exact and not _has_narrower(chain, unknown)
    found = {chain.position: PlaceRef(names[chain.position] if others else label, leaf.place.id, exact)}
    found |= {index: PlaceRef(names[index], each.place.id, each.exact) for index, each in others.items()}
    yield from (ref for _, ref in sorted(found.items(), key=lambda pair: pair[0]))


def _demote_countries(meanings: dict[int, list[Option]], gazetteer: Gazetteer) -> None:
    """In "Lebanon, Nevada" Lebanon is one more American town of that name, whether or not the gazetteer has it."""

    def is_american(option: Option, kind: str) -> bool:
        return option.place.kind == kind and UNITED_STATES in gazetteer.lineage(option.place.id)

    for index, found in meanings.items():
        state = _first_alone(meanings.get(index + 1, []), STATE_WEIGHT)
        if state and is_american(state, "division") and any(is_american(each, "city") for each in found):
            meanings[index] = [each for each in found if each.place.kind != "country"]


def _first_alone(found: list[Option], weight: int) -> Option | None:
    return next((each for each in found if each.alone and each.weight >= weight), None)


def _others(
    chain: Chain, meanings: dict[int, list[Option]], gazetteer: Gazetteer, *, listed: bool
) -> Iterator[tuple[int, Option]]:
    """The names outside a chain that are places beside it. The rest are taken for unknown places inside it."""
    outer = [meanings[index] for index in chain.used - {chain.position}]
    leaf = chain.leaf.place
    for index in sorted(meanings.keys() - chain.used):
        found = meanings[index]
        if leaf.kind == "city" and not outer:
            other = _first_alone(found, 0 if listed else LARGE_CITY_WEIGHT)
        else:
            peers = (each for each in found if each.exact and each.alone and each.place.kind == leaf.kind)
            siblings = (
                each
                for each in peers
                if outer and all(any(gazetteer.lies_in(each.place, one.place) for one in level) for level in outer)
            )
            state = _first_alone(found, STATE_WEIGHT) if listed else None
            other = state or next(siblings, None) or _beside(found, chain, listed=listed)
        if other and other.place.id not in gazetteer.lineage(leaf.id):
            yield index, other


def _beside(found: list[Option], chain: Chain, *, listed: bool) -> Option | None:
    if listed:
        return _first_alone(found, LARGE_CITY_WEIGHT if chain.leaf.place.kind != "city" else STATE_WEIGHT)
    # "France, England" is a list, but in "Magdeburg, Illinois" Magdeburg is a town that the gazetteer lacks.
    other = _first_alone(found, REGION_WEIGHT) if len(chain.used) == 1 else None
    return other if other and other.place.kind != "city" else None


def _has_narrower(chain: Chain, unknown: set[int]) -> bool:
    """Whether an unknown name stands at the narrow end of the chain."""
    if len(chain.used) == 1:
        return bool(unknown)
    ascending = chain.position == min(chain.used)
    return any(index < chain.position if ascending else index > chain.position for index in unknown)
