"""Sorting free text into dates, period names, places and neither."""

import re
from collections.abc import Callable, Sequence

from msgspec.structs import replace

from chronotope.formats.reader import Coverage
from chronotope.places.coordinates import find_coordinates
from chronotope.places.gazetteer import Gazetteer
from chronotope.places.geocode import MAX_LENGTH, geocode
from chronotope.places.place import PlaceRef
from chronotope.time.dates import outer, read_dates, split_label
from chronotope.time.span import Span

FindPeriod = Callable[[str, Sequence[PlaceRef]], tuple[Span, ...]]

_GROUPS = re.compile(r"[;|](?![^()]{0,200}\))")
_LEVELS = re.compile(r"(?<=[^\d\s])\s*--\s*|\s*--\s*(?=[^\W\d])|\s+-\s+(?=[^\W\d])|(?<=[^\d\s])\s+-\s+")
_DCMI_PART = re.compile(r"\b(start|end|name)\s*=\s*([^;]*)", re.IGNORECASE)
_IS_GEOMETRY = re.compile(r"(?:MULTI)?(?:POINT|POLYGON|LINESTRING)\s?\(|ENVELOPE\s?\(|\{")
_NEITHER = re.compile(
    r"(?:ark|urn|doi|hdl|info):\S+|(?:scale:? )?(?:ca\. )?1 ?: ?\d[\d, .]*"
    r"|[\d./ ]+(?:[a-z]{2}\.? )?[x×] ?[\d./ ]+.{0,30}",
    re.IGNORECASE,
)
_STREET = re.compile(r"\d[\d-]* (?:\S+ ){1,4}(?:St|Street|Ave|Avenue|Rd|Road|Blvd|Boulevard|Lane|Drive|Way)\b")
_LARGE = 500_000
_UNDATED = re.compile(r"(?:,? ?(?:and |& )?\b(?:undated|n\.d\.))", re.IGNORECASE)


def read_places(text: str, gazetteer: Gazetteer) -> Coverage:
    """Text that should name places. What cannot be resolved keeps its label."""
    found = geocode(text, gazetteer)
    if not found.places and not found.shapes and any(map(str.isalpha, text)):
        return Coverage(places=(PlaceRef(text.strip()),), warnings=found.warnings)
    return Coverage((), found.places, found.shapes, found.warnings)


def dcmi_period(text: str) -> tuple[Span, ...]:
    """The span of `name=The Thaw; start=1953; end=1964`. An end that is left out is open."""
    parts = {name.lower(): value.strip() for name, value in _DCMI_PART.findall(text)} if "=" in text else {}
    start, end = (outer(read_dates(parts.get(name, ""))) for name in ("start", "end"))
    both = outer(filter(None, (start, end)))
    if both is None:
        return ()
    label = parts.get("name") or f"{parts.get('start', '..')}/{parts.get('end', '..')}"
    return (replace(both, label=label, start=both.start if start else None, stop=both.stop if end else None),)


def read_coverage(text: str, gazetteer: Gazetteer, find_period: FindPeriod, *, day_first: bool = False) -> Coverage:
    """Text that may hold anything, such as `England - London - 1974`. What is not recognised is left out."""
    if _NEITHER.fullmatch(text[:MAX_LENGTH]) or (len(text) > MAX_LENGTH and not _IS_GEOMETRY.match(text)):
        return Coverage()
    if period := dcmi_period(text):
        return Coverage(period)
    if _IS_GEOMETRY.match(text) or "://" in text or (not _is_all_dates(text) and find_coordinates(text)):
        found = geocode(text, gazetteer)
        return Coverage((), found.places, found.shapes, found.warnings)
    spans: list[Span] = []
    groups: list[list[str]] = []
    for group in _GROUPS.split(text):
        groups.append([])
        for level in [group] if _is_all_dates(group) else _LEVELS.split(group):
            name, dates = _name_and_dates(level.strip(), day_first)
            spans += dates
            groups[-1] += [name] if any(map(str.isalpha, name)) else []
    places = _places(groups, gazetteer)
    if not spans and not (places and all(place.exact for place in places) and len(places) >= len(groups)):
        spans, groups = _periods(groups, gazetteer, find_period)
        places = _places(groups, gazetteer) if spans else places
    if len(places) == 1 and not spans:
        places = (replace(places[0], label=text.strip(" ;,|")),)
    return Coverage(tuple(spans), places)


def _is_all_dates(text: str) -> bool:
    name, spans = split_label(text)
    return bool(spans) and not name


def _name_and_dates(level: str, day_first: bool) -> tuple[str, tuple[Span, ...]]:
    if _STREET.match(level):
        return level, ()
    level = _UNDATED.sub("", level)
    name, spans = split_label(level)
    # Alone in a field, a date may be in forms that would be too bold to look for in a heading.
    if not name or (not spans and not any(map(str.isalpha, name))):
        return "", read_dates(level, day_first=day_first) or spans
    return name, spans


def _places(groups: list[list[str]], gazetteer: Gazetteer) -> tuple[PlaceRef, ...]:
    text = "; ".join(" -- ".join(names) for names in groups if names)
    return tuple(place for place in geocode(text, gazetteer).places if place.id) if text else ()


def _periods(
    groups: list[list[str]], gazetteer: Gazetteer, find_period: FindPeriod
) -> tuple[list[Span], list[list[str]]]:
    """The spans of the names that are periods, read at the places beside them; and the other names."""
    named = {name: geocode(name, gazetteer).places for names in groups for name in names}
    near = [place for places in named.values() for place in places if place.exact]
    spans: list[Span] = []
    left = {}
    for name, places in named.items():
        if not (places and all(place.exact for place in places)) and (found := find_period(name, near)):
            spans += found
            left[name] = name if "," in name and places else _land_in(name, gazetteer)
    return spans, [[rest for name in names if (rest := left.get(name, name))] for names in groups]


def _land_in(period: str, gazetteer: Gazetteer) -> str:
    """The country that ends a name such as "Elizabethan England", if one does."""
    words = period.split()
    endings = (" ".join(words[cut:]) for cut in range(1, len(words)))
    found = ((name, gazetteer.plainly(name, _LARGE)) for name in endings)
    return next((name for name, place in found if place and place.kind in ("country", "division", "continent")), "")
