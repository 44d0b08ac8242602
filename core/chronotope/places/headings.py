"""Places as LCSH writes them: `Magdeburg (Germany)`, `Mobile (Ala.)`, `Africa, North`, and chains of these."""

import re
from collections.abc import Sequence

from chronotope.places.atlas import Atlas
from chronotope.places.database import RARE_NAME, Candidate
from chronotope.places.hierarchy import (
    STATE_WEIGHT,
    UNITED_STATES,
    Match,
    abbreviated,
    best,
    candidates,
    inside,
    stands_alone,
    state_of,
    surrounding,
)
from chronotope.places.names import CITY_WORDS, DIVISION_WORDS, Sort, code_key, name_key
from chronotope.places.outlines import extent, overlaps
from chronotope.places.place import Place, PlaceRef

MAX_LENGTH = 500
KNOWN_CITY_WEIGHT = 500
TERRITORY_WEIGHT = 1_020

_QUALIFIED = re.compile(r"([^()]+)\(([^()]*)\)?(.*)")
_SEVERAL = re.compile(r" and | & |(?<=\.)-|-(?=[A-Z])|/")
_ENDS_ABBREVIATED = re.compile(r"(?:\.[A-Z]|, [A-Z][a-z]{1,4})\.$")
_OF_A_STATE = re.compile(r"\b(?:Tribes?|Nation|Reservation|Pueblo|Band|Indians|[Bb]oundary|Coast|[Ii]slands) of ")
_FORMER_STATES = frozenset(
    {"kingdom", "duchy", "grand duchy", "electorate", "principality", "republic", "empire", "colony", "protectorate"}
)
_OTHER_AS_QUALIFIER = frozenset({"rome", "georgia"})
"""As headings these are the empire and the state; as qualifiers, the city and the country."""
_RUINS = frozenset({"extinct city", "ancient city"})


def tidy(part: str) -> str:
    """A subfield without the punctuation that ends it."""
    part = " ".join(part.split()).strip(" ,;:/[]")
    return part if _ENDS_ABBREVIATED.search(part) else part.rstrip(". ")


def read_heading(atlas: Atlas, parts: Sequence[str]) -> PlaceRef:
    """The narrowest place of a chain that runs from the widest."""
    names = [name for part in parts for piece in part.split("--") if (name := tidy(piece))]
    if not names:
        return PlaceRef("")
    label = names[-1] if len(names) == 1 or "(" in names[-1] else f"{names[-1]} ({names[-2].partition(' (')[0]})"
    if sum(map(len, names)) > MAX_LENGTH:
        return PlaceRef(label)
    match: Match | None = None
    for name in names:
        match = _step(atlas, name, match.place) if match else read_name(atlas, name)
    return PlaceRef(label, match.place.id, match.exact) if match else PlaceRef(label)


def _step(atlas: Atlas, name: str, outer: Place) -> Match:
    if found := read_name(atlas, name, outer):
        return found
    state = state_of(atlas, outer)
    if state and (found := read_name(atlas, name, state)):
        return found
    # A chain sometimes repeats its place, or lists two countries side by side.
    alone = read_name(atlas, name)
    if alone and (alone.place.id == outer.id or alone.place.kind == outer.kind == "country"):
        return alone
    return Match(outer, exact=False)


def read_name(atlas: Atlas, text: str, outer: Place | None = None) -> Match | None:
    """One name with its qualifier, which must lie in `outer` if that is given."""
    for place in atlas.coded("heading", name_key(text)):
        if outer is None or outer.id in atlas.lineage(place.id)[1:] or "(" in text:
            return Match(place)
    qualified = _QUALIFIED.fullmatch(text)
    if qualified is None:
        return inside(atlas, text, [outer]) if outer else _unqualified(atlas, text)
    name, qualifier, rest = (group.strip() for group in qualified.groups())
    where, sort, is_other_sort = _split_qualifier(qualifier)
    containers = [found for each in where for found in _qualifier(atlas, each, outer)]
    if not containers:
        return _by_sort(atlas, name, sort, outer, unknown=bool(where) and not is_other_sort, ruin=qualifier)
    places = [each.place for each in containers]
    found = inside(atlas, name, places, sort)
    if found is None and len(places) == 1:
        found = inside(atlas, name, _otherwise_meant(atlas, places[0]), sort)
    if found:
        return Match(found.place, found.exact and not is_other_sort and not rest.strip(". "))
    return _moved(atlas, name, places) or _fall_back(atlas, places)


def _otherwise_meant(atlas: Atlas, container: Place) -> list[Place]:
    """What else a qualifier may stand for: the state around a county, a city's province, the other Georgia."""
    namesakes = [each.place for each in atlas.named(name_key(container.name)) if each.place.id != container.id]
    if container.kind == "city":
        provinces = [each for each in namesakes if each.id in atlas.lineage(container.id)]
        return [] if UNITED_STATES in atlas.lineage(container.id) else provinces
    if container.kind == "country":
        return [each for each in namesakes if each.parents[:1] == (UNITED_STATES,)]
    state = state_of(atlas, container)
    return [state] if state else []


def _split_qualifier(qualifier: str) -> tuple[list[str], Sort, bool]:
    """The places that a qualifier names, the sort of place it asks for, and whether that is one we lack."""
    where: list[str] = []
    sort: Sort = "any"
    is_other_sort = False
    for index, piece in enumerate(each.strip() for each in qualifier.split(":")):
        key = name_key(piece)
        if key in DIVISION_WORDS or key in _FORMER_STATES:
            sort = "division"
        elif key in CITY_WORDS:
            sort = "city"
        elif key in _RUINS or not key or key[0].isdigit():
            continue
        elif index == 0:
            where.append(piece)
        else:
            is_other_sort = True
    return where, sort, is_other_sort


def _qualifier(atlas: Atlas, text: str, outer: Place | None) -> list[Match]:
    """`Ala.`, `Erie County, Pa.`, `Greece and Albania` or `Colo.-Mexico`."""
    *inner, last = (piece.strip() for piece in text.split(","))
    if whole := _container(atlas, text, outer):
        return [whole]
    if found := _container(atlas, last, outer):
        for name in reversed(inner):
            found = inside(atlas, name, [found.place]) or Match(found.place, exact=False)
        return [found]
    pieces = _SEVERAL.split(last)
    several = [each for piece in pieces if len(pieces) > 1 and (each := _container(atlas, piece.strip(), None))]
    return several if len(several) == len(pieces) or not inner else several[:1]


def _container(atlas: Atlas, text: str, outer: Place | None) -> Match | None:
    if places := abbreviated(atlas, text, postal=True):
        return Match(places[0])
    key = name_key(text)
    if outer and (found := inside(atlas, text, [outer])):
        return found
    if key not in _OTHER_AS_QUALIFIER and (places := atlas.coded("heading", key)):
        return Match(places[0])
    known = (each for each in candidates(atlas, text) if each.weight >= KNOWN_CITY_WEIGHT and each.grade != RARE_NAME)
    return next((Match(each.place) for each in known if stands_alone(atlas, text, each)), None)


def _unqualified(atlas: Atlas, text: str) -> Match | None:
    """LCSH qualifies every town, so a bare name is taken for one only if it is large."""

    def accept(each: Candidate) -> bool:
        known = each.weight >= KNOWN_CITY_WEIGHT or each.place.kind == "division"
        return known and stands_alone(atlas, text, each)

    if (places := abbreviated(atlas, text, postal=False)) and not atlas.is_word(name_key(text)):
        return Match(places[0]) if text[0].isupper() and code_key(text) not in ("nd", "bc") else None
    if found := best(atlas, text, accept):
        return found
    name, comma, qualifier = text.partition(",")
    if comma and (containers := _qualifier(atlas, qualifier.strip(), None)):
        # The form of older catalogs: `Mobile, Ala.`
        around = [each.place for each in containers]
        found = inside(atlas, name, around) or inside(atlas, name, _otherwise_meant(atlas, around[0]))
        return found or (_fall_back(atlas, around) if around[0].kind != "city" else None)
    if " of " in text:
        # `Crow Tribe of Montana`, `Northern boundary of the United States`
        state = next(iter(candidates(atlas, text.rpartition(" of ")[2])), None)
        if state and state.weight >= STATE_WEIGHT and _OF_A_STATE.search(text):
            return Match(state.place, exact=False)
    return None


def _by_sort(atlas: Atlas, name: str, sort: Sort, outer: Place | None, *, unknown: bool, ruin: str) -> Match | None:
    """A name whose qualifier is no place: `Québec (Province)`, `Ur (Extinct city)`."""
    if unknown:
        return None
    if outer:
        return inside(atlas, name, [outer], sort)
    if name_key(ruin) in _RUINS:
        # The living town of the same name is seldom the same place: Troy, Memphis, Antioch.
        return best(atlas, name, lambda each: each.place.kind in ("historical", "feature"))
    found = best(atlas, name, lambda each: each.weight >= KNOWN_CITY_WEIGHT and stands_alone(atlas, name, each), sort)
    return found or _unqualified(atlas, name)


def _moved(atlas: Atlas, name: str, containers: Sequence[Place]) -> Match | None:
    """A place that the gazetteer does not put under its qualifier: `Svalbard (Norway)`, `Amur River (China)`."""
    matches = [Match(each.place) for each in candidates(atlas, name)]
    matches += [Match(each.place, exact=False) for _, named in surrounding(atlas, name) for each in named]
    return next((match for match in matches if _belongs(atlas, match.place, containers)), None)


def _belongs(atlas: Atlas, place: Place, containers: Sequence[Place]) -> bool:
    if place.kind == "feature" and (point := extent(place)):
        return any(each.box and overlaps(each.box, point, 1) for each in containers)
    owner = containers[0]
    return place.kind == owner.kind == "country" and place.id != owner.id and _is_territory(atlas, place)


def _is_territory(atlas: Atlas, place: Place) -> bool:
    """Small, that is: `Guadeloupe (France)` is the island, but `Egypt (Canada)` would be some hamlet."""
    return atlas.named(name_key(place.name))[0].weight < TERRITORY_WEIGHT


def _fall_back(atlas: Atlas, containers: Sequence[Place]) -> Match:
    return Match(atlas.common(containers) or containers[0], exact=False)
