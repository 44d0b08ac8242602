"""GeoJSON and Linked Places files, read as places to add to a store's gazetteer."""

import hashlib
import re
from collections.abc import Iterator, Mapping
from typing import Any, BinaryIO, cast, get_args

import msgspec
from msgspec import structs

from chronotope.errors import InputError
from chronotope.formats.decoding import head_text
from chronotope.formats.jsontext import json_values
from chronotope.formats.reader import Damage, Note, Notice
from chronotope.places.gazetteer import Gazetteer, bundled
from chronotope.places.matching import fit
from chronotope.places.names import uri_key
from chronotope.places.outlines import box_around
from chronotope.places.place import PLACE_TOPIC, Box, Place, PlaceKind
from chronotope.places.shapes import Shape, repair
from chronotope.text import words

ID_PREFIX = "local:"
MAX_NAMES = 200
MAX_NAME_LENGTH = 500

Feature = dict[str, Any]

_IS_GEOJSON = re.compile(r'"type"\s*:\s*"Feature(?:Collection)?"|"FeatureCollection"\s*:|"features"\s*:\s*\[')
_NAME_KEYS = ("title", "name", "label", "toponym", "placename", "place_name", "name_en", "namelsad", "admin")
_OTHER_NAME_KEYS = ("names", "alt_names", "alt_name", "name_alt", "aliases", "variants")
_PARENT_KEYS = ("parent", "within", "part_of")
_PART_OF = ("broaderpartitive", "partof", "part_of", "within")
_SAME_AS = ("exactMatch", "closeMatch", "sameAs")
_KIND_WORDS: dict[PlaceKind, set[str]] = {
    "historical": {"historical", "former", "empire", "kingdom"},
    "city": {"city", "town", "village", "settlement", "settlements", "inhabited", "populated", "hamlet"},
    "division": {"province", "county", "state", "district", "department", "governorate", "oblast", "parish"},
}


def sniff(head: bytes, name: str) -> bool:
    text = head_text(head).lstrip("\ufeff\x1e \t\r\n")
    return text.startswith(("{", "[")) and (name.lower().endswith(".geojson") or bool(_IS_GEOJSON.search(text)))


def split(stream: BinaryIO, options: Mapping[str, str]) -> Iterator[Damage | Note | Notice]:
    gazetteer = bundled()
    fitted: dict[str, tuple[Feature, Place]] = {}
    ids: dict[str, str] = {}
    for number, feature in enumerate(_features(stream), 1):
        if isinstance(feature, Damage):
            yield feature
            continue
        try:
            place, shape = _read(feature)
        except InputError as error:
            yield Damage(f"feature {number}", str(error))
            continue
        # Only a place's box and point are kept, so a shape that was merely mended is not worth a warning.
        if shape.wkt is None and shape.warnings:
            yield Notice(f"feature {number} ({place.name}): {shape.warnings[0]}")
        known = fit(place, shape.wkt, gazetteer)
        ids.update(dict.fromkeys((uri_key(_own_id(feature)), place.name), known.id))
        fitted[known.id] = feature, _joined(fitted[known.id][1], known) if known.id in fitted else known
    for feature, place in fitted.values():
        whole = _with_parents(place, feature, ids, gazetteer) if place.id.startswith(ID_PREFIX) else place
        yield Note(topic=PLACE_TOPIC, key=whole.id, data=msgspec.json.encode(whole))


def _joined(first: Place, second: Place) -> Place:
    """Two features can be one place here, as the Roman Republic and the Roman Empire are."""
    names, uris = (tuple(dict.fromkeys(both)) for both in (first.names + second.names, first.uris + second.uris))
    return structs.replace(first, names=names, uris=uris)


def _features(stream: BinaryIO) -> Iterator[Any]:
    """From a collection, a single feature, an array of features, or one feature a line."""
    for piece in json_values(stream):
        if isinstance(piece, Damage):
            yield piece
        elif isinstance(piece[1], dict) and "features" in piece[1]:
            if not isinstance(piece[1]["features"], list):
                raise InputError('"features" is not an array')
            yield from piece[1]["features"]
        else:
            yield piece[1]


def _objects(value: Any) -> list[dict[str, Any]]:
    return [each for each in value if isinstance(each, dict)] if isinstance(value, list) else []


def _texts(value: Any) -> list[str]:
    """The texts of a property, which may be an array or a list in one string."""
    items = re.split(r"[;|]", value) if isinstance(value, str) else value if isinstance(value, list) else []
    return [" ".join(each.split()) for each in items if isinstance(each, str) and each.strip()]


def _properties(feature: Feature) -> dict[str, Any]:
    properties = feature.get("properties")
    return {key.lower(): value for key, value in properties.items()} if isinstance(properties, dict) else {}


def _own_id(feature: Feature) -> str:
    properties = _properties(feature)
    given = (feature.get("@id"), feature.get("id"), properties.get("uri"), properties.get("id"))
    return next((str(each) for each in given if isinstance(each, str | int) and each != ""), "")


def _read(feature: Any) -> tuple[Place, Shape]:
    if not isinstance(feature, dict):
        raise InputError("it is not a JSON object")
    properties = _properties(feature)
    if "start_year" in properties and "places" in properties:
        raise InputError("it is a period, not a place; load periods as PeriodO JSON-LD, tpd XML or CSV")
    names = [name for key in _NAME_KEYS for name in _texts([properties.get(key)])]
    names += _texts([each.get("toponym") for each in _objects(feature.get("names"))])
    names += [name for key in _OTHER_NAME_KEYS for name in _texts(properties.get(key))]
    names = [name for name in dict.fromkeys(names) if len(name) <= MAX_NAME_LENGTH and words(name)][:MAX_NAMES]
    if not names:
        raise InputError('it has no name; give it a "title" or "name" property')
    geometry = feature.get("geometry")
    shape = _shape(geometry) if isinstance(geometry, dict) else Shape(None)
    box, lon, lat = _measure(shape.wkt) if shape.wkt else (None, None, None)
    links = (each.get("identifier") for each in _objects(feature.get("links")) if each.get("type") in _SAME_AS)
    own = _own_id(feature)
    uris = tuple(uri for uri in _texts([own, *links]) if ":" in uri)
    items = (
        re.search(r"(?:wikidata\.org/\w+/|^wd:|^)(Q[0-9]+)$", each)
        for each in (*uris, *_texts(properties.get("wikidata")))
    )
    wikidata = next((found[1] for found in items if found), None)
    # A URI is the same in any file. A bare number is not, so the name goes with it.
    identity = uri_key(own) if ":" in own else f"{names[0]} {own or (lon, lat)}"
    place = Place(
        id=ID_PREFIX + hashlib.sha256(identity.encode()).hexdigest()[:12],
        name=names[0],
        kind=_kind(feature, has_area=box is not None),
        names=tuple(names[1:]),
        lat=lat,
        lon=lon,
        box=box,
        wikidata=wikidata,
        years=_years(feature),
        uris=tuple(dict.fromkeys((*uris, *([f"wd:{wikidata}"] if wikidata else [])))),
    )
    return place, shape


def _shape(geometry: dict[str, Any]) -> Shape:
    if geometry.get("geometries") == []:
        return Shape(None)
    return repair(geometry["geowkt"] if isinstance(geometry.get("geowkt"), str) else geometry)


def _measure(wkt: str) -> tuple[Box | None, float, float]:
    import shapely

    parts = shapely.get_parts(shapely.from_wkt(wkt)).tolist()
    box = box_around([Box(*bounds) for bounds in shapely.bounds(parts).tolist()])
    point = shapely.point_on_surface(max(parts, key=lambda part: part.area))
    is_point = (box.west, box.south) == (box.east, box.north)
    return None if is_point else box, round(point.x, 5), round(point.y, 5)


def _kind(feature: Feature, *, has_area: bool) -> PlaceKind:
    properties = _properties(feature)
    labels = _texts(
        [properties.get("kind"), properties.get("type"), *(t.get("label") for t in _objects(feature.get("types")))]
    )
    if labels and labels[0] in get_args(PlaceKind):
        return cast(PlaceKind, labels[0])
    said = {word for label in labels for word in words(label)}
    default: PlaceKind = "region" if has_area else "feature"
    return next((kind for kind, signs in _KIND_WORDS.items() if said & signs), default)


def _years(feature: Feature) -> tuple[int | None, int | None] | None:
    """The outer bounds of Linked Places' `when`."""
    when = feature.get("when")
    spans = _objects(when.get("timespans")) if isinstance(when, dict) else []

    def years(end: str) -> list[int]:
        values = (value for span in spans if isinstance(span.get(end), dict) for value in span[end].values())
        return [int(found[0]) for value in values if (found := re.match(r"-?[0-9]{1,10}", str(value)))]

    starts, ends = years("start"), years("end")
    return (min(starts, default=None), max(ends, default=None)) if starts or ends else None


def _with_parents(place: Place, feature: Feature, ids: dict[str, str], gazetteer: Gazetteer) -> Place:
    """The parents that the file states come before the one found from the shape."""
    properties = _properties(feature)
    relations = (
        each for each in _objects(feature.get("relations")) if str(each.get("relationType")).lower().endswith(_PART_OF)
    )
    stated = _texts([each.get("relationTo") for each in relations])
    stated += [name for key in _PARENT_KEYS for name in _texts(properties.get(key))]
    parents = [
        ids.get(uri_key(each)) or gazetteer.by_uri(each, "" if ":" in each else each).id for each in stated[:MAX_NAMES]
    ]
    codes = _texts(properties.get("ccodes") or properties.get("ccode"))
    countries = gazetteer.coded("iso", codes[0].upper()) if len(codes) == 1 and not place.parents else ()
    found = (*parents, *place.parents, *(country.id for country in countries))
    return structs.replace(place, parents=tuple(dict.fromkeys(each for each in found if each and each != place.id)))
