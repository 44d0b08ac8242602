"""Places given by code: MARC's geographic areas (043) and countries (008/15-17), and linked-data URIs."""

import re
from urllib.parse import unquote

from chronotope.places.atlas import Atlas
from chronotope.places.database import GEONAMES_PREFIX, OWN_NAME
from chronotope.places.headings import read_heading
from chronotope.places.hierarchy import best, candidates, stands_alone
from chronotope.places.names import uri_key
from chronotope.places.place import Place, PlaceRef

AREA_CODE_LENGTH = 7
MAX_AREA_CODES = 100

_AREA_CODE = re.compile(r"(?<![\w-])[a-z][a-z-]*+(?!\w)")
_GEONAMES = re.compile(r"(?:geonames\.org/(?:maps/\w+?_)?|^gn:|^geonames:)([0-9]{1,10})\b(?:/([^/]+)\.html)?")
_WIKIDATA = re.compile(r"(?:wikidata\.org/(?:entity|wiki)/|^wd:)(Q[0-9]+)")
_ARTICLE = re.compile(r"(?:dbpedia\.org/(?:resource|page)|wikipedia\.org/wiki)/([^?#]+)")
_LC_CODE = re.compile(r"id\.loc\.gov/vocabulary/(geographicAreas|countries)/([a-z-]+)")


def read_area_codes(atlas: Atlas, text: str) -> tuple[PlaceRef, ...]:
    """The places of an 043 subfield, however it is spaced, padded or run together."""
    text = re.sub(r"(?<=[a-z]-) (?=[a-z]{2}\b(?!-[a-z]))| (?=-)", "", text[:1000].lower().replace("_", "-"))
    found: dict[str, PlaceRef] = {}
    for run in _AREA_CODE.findall(text)[:MAX_AREA_CODES]:
        together = len(run) > AREA_CODE_LENGTH and len(run) % AREA_CODE_LENGTH == 0
        size = AREA_CODE_LENGTH if together else len(run)
        for start in range(0, len(run), size):
            if (ref := _area(atlas, run[start : start + size])) and ref.id:
                found.setdefault(ref.id, ref)
    return tuple(found.values())


def _area(atlas: Atlas, code: str) -> PlaceRef | None:
    code = re.sub("-+", "-", code).rstrip("-")
    # A local or mistyped ending leaves the country: n-us-xx and n-usx are in n-us.
    for known in (code, code.rpartition("-")[0] if code.count("-") > 1 else "", code[:4] if "-" in code[:2] else ""):
        for place in atlas.coded("area", known):
            return PlaceRef(place.name, place.id, exact=known == code)
    return None


def read_country_code(atlas: Atlas, code: str) -> PlaceRef | None:
    places = atlas.coded("country", code.strip(" #|^\\-_").lower())
    return PlaceRef(places[0].name, places[0].id) if places else None


def identified(atlas: Atlas, uri: str) -> Place | None:
    """The place that a URI stands for, where the gazetteer holds that very identifier."""
    if place := atlas.extra_by_uri.get(uri_key(uri)):
        return place
    if found := _GEONAMES.search(uri):
        return atlas.get(GEONAMES_PREFIX + found[1])
    if found := _WIKIDATA.search(uri):
        return next(iter(atlas.coded("wikidata", found[1])), None)
    if found := _LC_CODE.search(uri):
        return next(iter(atlas.coded("country" if found[1] == "countries" else "area", found[2].rstrip("-"))), None)
    return atlas.get(uri)


def read_uri(atlas: Atlas, uri: str, label: str) -> PlaceRef:
    """By the identifier, or else by the article title in it, or else by the label beside it."""
    uri = uri.strip()
    if place := identified(atlas, uri):
        return PlaceRef(label or place.name, place.id, uri=uri)
    article = _ARTICLE.search(uri)
    title = unquote(article[1]).replace("_", " ") if article else ""
    for name in filter(None, (title, label)):
        if found := _by_everyday_name(atlas, name):
            return PlaceRef(label or title, found.id, found.exact, uri)
    page = _GEONAMES.search(uri)
    if page and page[2] and (place := _by_page_name(atlas, unquote(page[2]))):
        return PlaceRef(label or place.name, place.id, uri=uri)
    return PlaceRef(label or title or uri, uri=uri)


def _by_page_name(atlas: Atlas, name: str) -> Place | None:
    """GeoNames has several ids for a town, and its page's address names it. That serves if no namesake comes near."""
    found = [each for each in candidates(atlas, name) if each.grade == OWN_NAME]
    rivals = [each for each in found[1:] if each.weight > found[0].weight - 40]
    return found[0].place if found and not rivals and found[0].weight >= 450 else None


def _by_everyday_name(atlas: Atlas, name: str) -> PlaceRef | None:
    # Outside library catalogs Rome is the city and Georgia the country, so LCSH's own forms come second.
    found = None if "(" in name else best(atlas, name, lambda each: stands_alone(atlas, name, each))
    if found and found.exact:
        return PlaceRef(name, found.place.id)
    ref = read_heading(atlas, [name])
    return ref if ref.id else None
