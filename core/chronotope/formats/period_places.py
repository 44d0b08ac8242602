"""The places of a period, as PeriodO and spreadsheets give them: identifiers, labels and a description in words."""

import re
from collections.abc import Sequence
from functools import lru_cache

from chronotope.formats.period_links import PLACE_URN
from chronotope.places.gazetteer import Gazetteer
from chronotope.places.geocode import geocode
from chronotope.places.place import PlaceRef, distinct_places
from chronotope.text import fold

_EVERYWHERE = frozenset({"world", "the world", "earth", "worldwide", "global", "whole world", "planet earth"})
_EXCEPTIONS = re.compile(r"\W+(?:except|less|excluding|without|minus)\b.*| \[.*", re.IGNORECASE | re.DOTALL)
_LONGEST_NAME = 200
_MOST_LEVELS = 3
_CACHED = 8192


def is_everywhere(label: str) -> bool:
    return fold(label[:_LONGEST_NAME]) in _EVERYWHERE


@lru_cache(_CACHED)
def listed_place(gazetteer: Gazetteer, uri: str, label: str, *, alone: bool) -> PlaceRef:
    """One of a list of places. A name that stands alone is read as catalogs would: Rome is the ancient state."""
    if place := gazetteer.get(uri.removeprefix(PLACE_URN)):
        return PlaceRef(label or place.name, place.id)
    if uri and (found := gazetteer.by_uri(uri, label)).id:
        return found
    name = _EXCEPTIONS.sub("", label[:_LONGEST_NAME])
    readings = [gazetteer.heading([name]), gazetteer.by_uri("", name)] if name else []
    exact = [each for each in (readings if alone else readings[::-1]) if each.id and each.exact]
    best = next((each for each in exact or (*geocode(name, gazetteer).places[:1], *readings) if each.id), None)
    return PlaceRef(label or uri, best.id if best else None, best.exact if best else True, uri or None)


def with_description(gazetteer: Gazetteer, listed: Sequence[PlaceRef], description: str) -> tuple[PlaceRef, ...]:
    """The listed places, after those of the description where these say more.

    PeriodO often lists the present-day countries around what a source names: Greece for "Crete", Turkey for
    "Ottoman Empire".
    """
    if any(is_everywhere(place.label) for place in listed) or (not listed and is_everywhere(description)):
        return ()
    known = {place.id for place in listed if place.id}
    described = _described(gazetteer, description) if description and not is_everywhere(description) else ()
    if known:
        described = tuple(each for each in described if _says_more(gazetteer, each, known))
    elif listed:
        described = tuple(each for each in described if each.id)
    return distinct_places((*described, *listed))


def _says_more(gazetteer: Gazetteer, reference: PlaceRef, listed: set[str]) -> bool:
    place = gazetteer.get(reference.id) if reference.id and reference.exact else None
    if place is None or place.id in listed:
        return False
    around = {*gazetteer.lineage(place.id), *(place.approximated_by if place.kind == "historical" else ())}
    return not listed.isdisjoint(around)


@lru_cache(_CACHED)
def _described(gazetteer: Gazetteer, description: str) -> tuple[PlaceRef, ...]:
    whole = listed_place(gazetteer, "", description, alone=True)
    parts = re.split(r"\s*(?:[,;/]|\. | and | & )\s*", _EXCEPTIONS.sub("", description[:_LONGEST_NAME]))
    if len(parts) == 1 or gazetteer.plainly(description[:_LONGEST_NAME]):
        return (whole,)
    # "Tuscany, Umbria" is a list, where "Haftavan Tepe, Iran" is one place and what holds it.
    named = [listed_place(gazetteer, "", part, alone=False) for part in parts if part]
    areas = tuple(each for each in named if is_area(gazetteer, each))
    around = gazetteer.lineage(whole.id) if whole.id else ()
    is_one_place = len(parts) <= _MOST_LEVELS and all(each.id in around for each in areas)
    return (whole,) if is_one_place or not areas else areas


def is_area(gazetteer: Gazetteer, reference: PlaceRef) -> bool:
    """Whether it is known to be more than a town. Almost any word is the name of some town."""
    place = gazetteer.get(reference.id) if reference.id and reference.exact else None
    return place is not None and place.kind != "city"


def place_uri(reference: PlaceRef, gazetteer: Gazetteer) -> str:
    """An address that stands for this very place; empty where the gazetteer knows only what holds it."""
    place = gazetteer.get(reference.id) if reference.id and reference.exact else None
    if reference.uri or place is None:
        return reference.uri or ""
    if place.wikidata:
        return f"http://www.wikidata.org/entity/{place.wikidata}"
    return f"https://sws.geonames.org/{place.geonames}/" if place.id == f"gn:{place.geonames}" else PLACE_URN + place.id
