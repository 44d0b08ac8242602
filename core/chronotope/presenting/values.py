"""Dates and places as JSON."""

from typing import TYPE_CHECKING, Any

from chronotope.places.place import Place, PlaceRef
from chronotope.time.dates import outer, read_dates
from chronotope.time.span import Span
from chronotope.time.wording import span_text

if TYPE_CHECKING:
    from chronotope.places.gazetteer import Gazetteer

Json = dict[str, Any]

_NO_BOUNDS = {"begin": None, "end": None, "start_year": None, "end_year": None}
_NO_PLACE = {"id": None, "name": None, "lat": None, "lon": None}


def bounds_json(span: Span | None) -> Json:
    if span is None:
        return dict(_NO_BOUNDS)
    return {"begin": span.begin, "end": span.end, "start_year": span.start_year, "end_year": span.end_year}


def span_json(span: Span) -> Json:
    return {
        "label": span.label,
        **bounds_json(span),
        "approximate": span.approximate,
        "uncertain": span.uncertain,
        "display": span_text(span),
    }


def date_json(text: str, *, day_first: bool = False) -> Json:
    """What a date's text means. The name of a period with one clear reading counts as a date."""
    spans = read_dates(text, day_first=day_first)
    if not spans and any(map(str.isalpha, text)):
        from chronotope.periods.directory import bundled

        period = bundled().resolve(text)
        if period and (span := period.span):
            spans = (Span(text, span.start, span.stop, span.approximate, span.uncertain),)
    return {"text": text, **bounds_json(outer(spans)), "spans": [span_json(span) for span in spans]}


def place_json(place: Place, gazetteer: "Gazetteer") -> Json:
    shown: Json = {
        "id": place.id,
        "name": place.name,
        "within": list(gazetteer.within(place.id)),
        "lat": place.lat,
        "lon": place.lon,
        "kind": place.kind,
    }
    if place.kind == "historical":
        shown["approximate"] = True
    return shown


def place_detail_json(place: Place, gazetteer: "Gazetteer") -> Json:
    box = place.box
    return {
        **place_json(place, gazetteer),
        "names": list(place.names),
        "parents": list(place.parents),
        "bbox": box and [box.west, box.south, box.east, box.north],
        "geonames": place.geonames,
        "wikidata": place.wikidata,
        "years": place.years and list(place.years),
        "approximated_by": list(place.approximated_by),
        "model_labelled": place.model_labelled,
    }


def reference_json(reference: PlaceRef, gazetteer: "Gazetteer") -> Json:
    """A place as a source names it. `label` is that wording; `exact` is false where `id` only holds the place."""
    place = gazetteer.get(reference.id) if reference.id else None
    if place is None:
        return {**_NO_PLACE, "name": reference.label, "within": [], "label": reference.label, "exact": False}
    return {**place_json(place, gazetteer), "label": reference.label, "exact": reference.exact}


def geocoded_json(text: str, gazetteer: "Gazetteer") -> Json:
    """The place that a text names, with any further ones under `places`."""
    from chronotope.places.geocode import geocode

    found = geocode(text, gazetteer)
    places = [reference_json(each, gazetteer) for each in found.places if each.id]
    first = places[0] if places else {**_NO_PLACE, "within": []}
    return {"text": text, **first, "places": places, "shapes": list(found.shapes)}
