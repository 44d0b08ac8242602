"""Choosing among the places that share a name, with the help of the places named beside it."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

from chronotope.places.atlas import Atlas
from chronotope.places.database import OWN_NAME, RARE_NAME, Candidate
from chronotope.places.names import LANDFORMS, PARTS, Sort, code_key, name_key, spellings, surroundings
from chronotope.places.place import Place

UNITED_STATES = "gn:6252001"
STATE_WEIGHT = 850
"""From here up are countries, continents, and the states and provinces that catalogs name with no qualifier."""
LARGE_CITY_WEIGHT = 540
_SORTS = {"division": ("division", "region", "historical"), "city": ("city",)}
_GENERIC = frozenset(
    {
        "islands",
        "coast",
        "lakes",
        "rivers",
        "capital",
        "centre",
        "bay",
        "plateau",
        "delta",
        "gulf",
        "maritime",
        "valley",
    }
)
"""Large provinces are called so, but the word is not about them."""

Test = Callable[[Candidate], bool]


class Match(NamedTuple):
    place: Place
    exact: bool = True


def abbreviated(atlas: Atlas, text: str, *, postal: bool) -> tuple[Place, ...]:
    """The places for `Pa.` or `U.S.S.R.`, and with `postal` also for `PA`."""
    if len(text) > 14:
        return ()
    key = code_key(text)
    traditional, by_post = atlas.coded("abbreviation", key), atlas.coded("postal", key) if postal else ()
    return (*by_post, *traditional) if text.isupper() and "." not in text else (*traditional, *by_post)


def candidates(atlas: Atlas, name: str, sort: Sort = "any") -> list[Candidate]:
    """Every place that a name may mean, likeliest first."""
    found: list[Candidate] = []
    for key, worded in spellings(name):
        kinds = _SORTS.get(sort if worded == "any" else worded)
        named = [each for each in atlas.named(key) if kinds is None or each.place.kind in kinds]
        found += named if kinds else _cities_first(atlas, named)
    if sort == "division":
        found += atlas.named(f"{name_key(name)} county")
    return found


def _cities_first(atlas: Atlas, named: list[Candidate]) -> list[Candidate]:
    """A province that is called after its city gives way to it: "Florence" is the city."""
    cities = [each for each in named if each.place.kind == "city" and each.grade != RARE_NAME]
    ordered: dict[str, Candidate] = {}
    for each in named:
        if each.place.kind == "division" and each.weight < STATE_WEIGHT:
            seat = next((city for city in cities if each.place.id in atlas.lineage(city.place.id)), None)
            if seat and seat.weight >= each.weight - 220:
                ordered.setdefault(seat.place.id, seat)
        ordered.setdefault(each.place.id, each)
    return list(ordered.values())


def stands_alone(atlas: Atlas, name: str, candidate: Candidate) -> bool:
    """Whether a name means this place with nothing beside it. "Industry" and "March" are towns, but rarely."""
    key = name_key(name)
    if key in PARTS or key in _GENERIC:
        return False
    if candidate.weight >= STATE_WEIGHT or (candidate.place.id in atlas.extra and candidate.grade == OWN_NAME):
        return True
    if len(key) < 4 and key.isascii():
        return candidate.grade == OWN_NAME and candidate.weight >= LARGE_CITY_WEIGHT
    if candidate.place.model_labelled:
        return True
    if atlas.is_word(key):
        return candidate.grade == OWN_NAME and candidate.weight >= LARGE_CITY_WEIGHT + 10
    if candidate.grade == RARE_NAME:
        return candidate.weight >= LARGE_CITY_WEIGHT + 15 and (len(key) > 4 or not key.isascii())
    return True


def best(atlas: Atlas, name: str, accept: Test, sort: Sort = "any", *, contained: bool = False) -> Match | None:
    """The likeliest acceptable place of this name, or else the one that it is named as a part of."""
    for candidate in candidates(atlas, name, sort):
        if accept(candidate):
            return Match(candidate.place)
    for key, named in surrounding(atlas, name):
        # With a container, "Reading Region" is about the town. "North Park" is still not about one called Park.
        sure = contained and name_key(name).startswith(key)
        for candidate in named:
            if accept(candidate) and (sure or stands_alone(atlas, key, candidate)):
                return Match(candidate.place, exact=False)
    return None


def surrounding(atlas: Atlas, name: str) -> Iterator[tuple[str, list[Candidate]]]:
    """The places that a name may be a part or the neighbourhood of, with the key that each was found by."""
    natural = name_key(name).endswith(LANDFORMS)
    for key in surroundings(name):
        named = (each for each in atlas.named(key) if each.grade != RARE_NAME)
        yield key, _cities_first(atlas, [each for each in named if not (natural and each.place.kind == "city")])


def inside(atlas: Atlas, name: str, containers: Sequence[Place], sort: Sort = "any") -> Match | None:
    """The place of this name in any of the containers. One wholly inside beats one that only reaches into them."""
    covered = {each for outer in containers for each in atlas.covers(outer.id)}

    def wholly(each: Candidate) -> bool:
        return not covered.isdisjoint(atlas.lineage(each.place.id)[1:])

    whole = best(atlas, name, wholly, sort, contained=True)
    if whole and whole.exact:
        return whole
    partial = best(atlas, name, lambda each: any(atlas.lies_in(each.place, outer) for outer in containers), sort)
    return partial if partial and (partial.exact or not whole) else whole


def state_of(atlas: Atlas, place: Place) -> Place | None:
    """The state or country around a county. Counties are redrawn, so a town is also sought beyond its old one."""
    if place.kind not in ("division", "region", "city") or not place.parents:
        return None
    parent = atlas.get(place.parents[0])
    return parent if parent and parent.kind == "division" else None


def narrowest(atlas: Atlas, places: Iterable[Place]) -> list[Place]:
    """The places, less those that hold another of them."""
    distinct = {place.id: place for place in places}
    above = {each for place_id in distinct for each in atlas.lineage(place_id)[1:]}
    return [place for place in distinct.values() if place.id not in above]
