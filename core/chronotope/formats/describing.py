"""From a source's statements to a record, with its dates and places read."""

import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from itertools import zip_longest
from typing import TypeVar

from msgspec.structs import replace

from chronotope.errors import InputError
from chronotope.formats.keywords import read_subject
from chronotope.formats.reader import Interpreter
from chronotope.formats.standard_numbers import standard_number
from chronotope.formats.statements import MAX_VALUES, Statements
from chronotope.formats.subdivisions import heading_coverage
from chronotope.formats.terms import identifier_of, is_link, language_code, resource_type
from chronotope.places.coordinates import Axis, read_marc_degrees
from chronotope.places.place import PlaceRef
from chronotope.record import Heading, Name, Record
from chronotope.time.dates import outer, split_label
from chronotope.time.span import Span

T = TypeVar("T")

_LIST_MARK = re.compile(r"[;|](?![^()]{0,200}\))")
_TIMESTAMP = re.compile(r"\d{4}-\d\d-\d\dT(?!00:00:00)\d\d:\d\d:\d\d\S*")
_ACCOUNTANTS_MINUS = re.compile(r"^(?:\(([\d.]+)\)|([\d.]+)-)$")
_CONTAINER = re.compile(r"\b(?:box|folder|carton|drawer|shelf|reel|series):? \w+\.?$", re.IGNORECASE)
_YES = frozenset(("yes", "y", "true", "1", "x", "c", "ca", "circa", "approximate"))
_OPEN_END = frozenset(("9999", "present", "ongoing", "..", "*"))
_LEVELS = ("city", "county", "state", "country")
_EDGES = ("west", "south", "east", "north")


def describe(said: Statements, interpreter: Interpreter) -> Record:
    if not said:
        raise InputError("the record is empty")
    for field in sorted(said.overfull):
        interpreter.warn(f"only the first {MAX_VALUES:,} values of {field} were read")
    subjects = [interpreter.remember(read_subject, text) for text in _listed(said, "subject")]
    mixed = said.all("coverage")
    stated = interpreter.record_coverage(_spatial(said, interpreter), mixed)
    found = [*stated, *(coverage for _, coverage in subjects)]
    places = _distinct_places(_as_labelled(place, said) for each in found for place in each.places)
    origins = [place for text in said.all("origin") for place in interpreter.places(text).places]
    origins += filter(None, map(interpreter.gazetteer.country_code, said.all("origin_code")))

    headings = [*said.headings, *(heading for heading, _ in subjects)]
    about = [span for each in found for span in each.spans]
    for heading in said.headings:
        about += heading_coverage(Heading(heading.parts[:1], heading.kind), interpreter).spans
    for text in said.all("temporal"):
        spans = interpreter.dates(text, places)
        about += spans
        headings += _named_times(text, headings) if not spans or not text[0].isdigit() else ()
    about += _ranges(said, "temporal", interpreter, places)
    notes = [*said.all("description")[1:], *said.all("note")]
    for text, coverage in zip(mixed, stated[len(stated) - len(mixed) :], strict=True):
        if not (coverage.spans or coverage.places or coverage.shapes):
            notes.append(text)
        elif not coverage.places and not coverage.shapes:
            headings += _named_times(text, headings)
        else:
            periods = (span.label for span in coverage.spans if not any(map(str.isdigit, span.label)))
            headings += (Heading((name,), "time") for name in periods)

    kind, genres = _type_and_genres(said)
    numbers = [standard_number(scheme, text) for scheme in ("isbn", "issn") for text in _listed(said, scheme)]
    numbers += map(identifier_of, [*said.all("identifier"), *said.all("shelfmark")])
    title, *other_titles = said.all("title") or [""]
    return Record(
        source_id=said.first("id") or _own_identifier(said),
        title=": ".join(
            filter(None, (title.rstrip(" :") if said.first("subtitle") else title, said.first("subtitle")))
        ),
        nonfiling=said.nonfiling,
        other_titles=_distinct(each for each in (*other_titles, *said.all("alternative")) if each != title),
        names=_distinct(_names(said)),
        subjects=_distinct([*headings, *(Heading((genre,), "genre") for genre in genres)]),
        identifiers=_distinct(filter(None, numbers)),
        about=_distinct_spans(about),
        created=_distinct_spans(_created(said, interpreter, [*origins, *places])),
        places=places,
        origins=_distinct_places(origins),
        shapes=_distinct(shape for each in found for shape in each.shapes),
        abstract=said.first("description"),
        notes=_distinct(notes),
        languages=_distinct(map(language_code, _listed(said, "language"))),
        links=_distinct(filter(is_link, [*said.all("identifier"), *_listed_links(said)])),
        rights=" ".join(said.all("rights")),
        publisher="; ".join(said.all("publisher")),
        edition=said.first("edition"),
        type=kind,
        physical="; ".join(said.all("format")),
    )


def _listed(said: Statements, field: str) -> list[str]:
    """The values of a field in which several are often written as one, as CONTENTdm and spreadsheets do."""
    values = (value.strip() for text in said.all(field) for value in _LIST_MARK.split(text))
    return list(dict.fromkeys(filter(None, values)))[:MAX_VALUES]


def _listed_links(said: Statements) -> list[str]:
    return [link for text in said.all("link") for link in re.split(r" ?[;| ] ?(?=https?://)", text)]


def _distinct(values: Iterable[T]) -> tuple[T, ...]:
    return tuple(dict.fromkeys(values))


def _distinct_spans(spans: Iterable[Span]) -> tuple[Span, ...]:
    kept: dict[tuple[int, int], Span] = {}
    for span in spans:
        kept.setdefault((span.first_day, span.last_day), span)
    return tuple(kept.values())


def _distinct_places(places: Iterable[PlaceRef]) -> tuple[PlaceRef, ...]:
    kept: dict[tuple[str | None, str], PlaceRef] = {}
    for place in places:
        kept.setdefault((place.id, "" if place.id and place.exact else place.label), place)
    return tuple(kept.values())


def _own_identifier(said: Statements) -> str:
    """An address is the likeliest to be this record's alone. An ISSN is shared, and so is a box or folder."""
    given = [text for text in said.all("identifier") if (each := identifier_of(text)) is None or each.scheme != "issn"]
    given = [text for text in given if is_link(text) or not _CONTAINER.search(text)]
    return next(filter(is_link, given), given[0] if given else "")


def _names(said: Statements) -> Iterator[Name]:
    yield from said.names
    yield from (Name(text) for text in _listed(said, "creator"))
    yield from (Name(text, role="contributor") for text in _listed(said, "contributor"))


def _type_and_genres(said: Statements) -> tuple[str, list[str]]:
    types = _listed(said, "type")
    known = [kind for kind in map(resource_type, types) if kind]
    others = [text for text in types if not resource_type(text) and not is_link(text)]
    # Image and Text are said of maps and books too.
    known.sort(key=lambda kind: kind in ("image", "text"))
    return (known[0] if known else others.pop(0) if others else ""), [*others, *_listed(said, "genre")]


def _named_times(text: str, present: Sequence[Heading]) -> list[Heading]:
    """A period's name is kept as a subject, so that a search for the period ranks the record first."""
    if not split_label(text)[0] or "=" in text or any(text in heading.parts for heading in present):
        return []
    return [Heading((text,), "time")]


def _created(said: Statements, interpreter: Interpreter, places: Sequence[PlaceRef]) -> list[Span]:
    dates = said.all("date")
    # Repositories add the moment of deposit to the date of the work.
    dates = [text for text in dates if not _TIMESTAMP.fullmatch(text)] or dates
    spans = [span for text in dates for span in interpreter.dates(text, places)]
    spans += _ranges(said, "date", interpreter, places)
    spans = spans or [span for text in said.all("other_date") for span in interpreter.dates(text, places)]
    if said.first("approximate").lower().rstrip(".") in _YES:
        return [replace(span, approximate=True) for span in spans]
    return spans


def _ranges(said: Statements, field: str, interpreter: Interpreter, places: Sequence[PlaceRef]) -> Iterator[Span]:
    """The spans whose ends are in two fields. An end that stands alone is a date in itself."""
    for start, end in zip_longest(said.all(f"{field}_start"), said.all(f"{field}_end"), fillvalue=""):
        is_open = end.lower() in _OPEN_END
        first = outer(interpreter.dates(start, places)) if start else None
        last = outer(interpreter.dates(end, places)) if end and not is_open else None
        if first and is_open:
            yield replace(first, label=f"{start}-", stop=None)
        elif both := outer(filter(None, (first, last))):
            yield replace(both, label=f"{start} to {end}" if first and last and start != end else both.label)


def _spatial(said: Statements, interpreter: Interpreter) -> list[str]:
    texts = [f"{text}, {said.uris[text]}" if text in said.uris else text for text in said.all("spatial")]
    levels = [said.first(level) for level in _LEVELS]
    if levels[1] and " " not in levels[1] and any(levels[2:]):
        county = f"{levels[1]} County"
        levels[1] = county if interpreter.gazetteer.find(county, 1) else levels[1]
    if any(";" in level or "|" in level for level in levels):
        texts += (text for level in _LEVELS for text in _listed(said, level))
    elif any(levels):
        texts.append(", ".join(filter(None, levels)))
    texts += said.all("coordinates")
    for lat, lon in zip_longest(*(_unpacked(said, axis) for axis in ("latitude", "longitude")), fillvalue=""):
        texts += _coordinates({"north": lat, "east": lon}, interpreter)
    if any(edges := [said.first(edge) for edge in _EDGES]):
        texts += _coordinates({f"{edge}limit": text for edge, text in zip(_EDGES, edges, strict=True)}, interpreter)
    return texts


def _unpacked(said: Statements, field: str) -> list[str]:
    return [value.strip() for text in said.all(field) for value in _LIST_MARK.split(text) if value.strip()]


def _coordinates(parts: dict[str, str], interpreter: Interpreter) -> list[str]:
    """Degrees from separate fields, as a DCMI Point or Box."""
    degrees = {name: _degrees(text, "latitude" if name[0] in "ns" else "longitude") for name, text in parts.items()}
    if None in degrees.values():
        interpreter.count("place", "; ".join(f"{name}={text}" for name, text in parts.items()), False)
        return []
    # Zero for both is what databases write for "not known".
    return ["; ".join(f"{name}={value:.7f}" for name, value in degrees.items())] if any(degrees.values()) else []


def _degrees(text: str, axis: Axis) -> float | None:
    text = text.replace("−", "-")
    # Spreadsheets show numbers with an exponent, or with a minus sign that follows or is a pair of brackets.
    number = _ACCOUNTANTS_MINUS.sub(r"-\1\2", unicodedata.normalize("NFKC", text))
    try:
        return read_marc_degrees(f"{float(number):.7f}", axis) if "." in number else read_marc_degrees(text, axis)
    except ValueError:
        return read_marc_degrees(text, axis)


def _as_labelled(place: PlaceRef, said: Statements) -> PlaceRef:
    """The place under the source's label, without the URI that was joined to it or given in its stead."""
    for label, uri in said.uris.items():
        if place.label.endswith(uri):
            return replace(place, label=label, uri=uri)
    return place
