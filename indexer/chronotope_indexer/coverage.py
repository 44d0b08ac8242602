"""Sorting free text into dates, period names, places and neither."""

import re
from collections.abc import Callable, Sequence

from chronotope.formats.reader import Coverage
from chronotope.places.coordinates import find_coordinates
from chronotope.places.gazetteer import Gazetteer
from chronotope.places.geocode import geocode
from chronotope.places.place import PlaceRef
from chronotope.time.dates import split_label
from chronotope.time.span import Span

ReadDates = Callable[[str, Sequence[PlaceRef]], tuple[Span, ...]]

_SUBDIVISION = re.compile(r"\s*--\s*|\s+-\s+(?!\d)|(?<!\d)\s+-\s+")


def read_places(text: str, gazetteer: Gazetteer) -> Coverage:
    """Text that should name places. What cannot be resolved keeps its label."""
    found = geocode(text, gazetteer)
    if not found.places and not found.shapes and any(map(str.isalpha, text)):
        return Coverage(places=(PlaceRef(text.strip()),), warnings=found.warnings)
    return Coverage((), found.places, found.shapes, found.warnings)


def read_coverage(text: str, gazetteer: Gazetteer, read_dates: ReadDates) -> Coverage:
    """Text that may hold anything, such as `England - London - 1974`. What is not recognised is left out."""
    if find_coordinates(text) or "://" in text:
        found = geocode(text, gazetteer)
        return Coverage((), found.places, found.shapes, found.warnings)
    spans: list[Span] = []
    names = []
    for part in _SUBDIVISION.split(text):
        name, dates = split_label(part)
        spans += dates
        if any(map(str.isalpha, name)):
            names.append(name)
    where = read_places(", ".join(names), gazetteer) if names else Coverage()
    places = tuple(place for place in where.places if place.id)
    if not spans and not places:
        spans += read_dates(text, ())
    return Coverage(tuple(spans), places, where.shapes, where.warnings)
