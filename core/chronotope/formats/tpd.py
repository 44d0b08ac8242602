"""`tpd`: the Time Period Directory content standard as XML. Its schema is `tpd.xsd`, beside this module."""

from decimal import Decimal, InvalidOperation
from pathlib import Path
from typing import TYPE_CHECKING, cast, get_args

from chronotope.errors import InputError
from chronotope.formats.period_dates import between, in_order, read_iso, read_worded, years
from chronotope.formats.period_links import PERIOD_ID, linked_id
from chronotope.formats.reader import Interpreter, Parsed
from chronotope.formats.tpd_writing import NAMESPACE, write_tpd
from chronotope.item import Original
from chronotope.periods.period import (
    Authority,
    Period,
    PeriodName,
    PeriodType,
    Relation,
    RelationKind,
    SourceHeading,
)
from chronotope.places.place import PlaceRef
from chronotope.time.calendars import PRESENT
from chronotope.time.dates import outer
from chronotope.time.days import EARLIEST_YEAR
from chronotope.time.span import Bound, Precision, Span

if TYPE_CHECKING:
    from chronotope.formats.xmltree import Element

__all__ = ["NAMESPACE", "claims", "parse", "schema", "write_tpd"]

_YEARS_IN_A_UNIT = {"bp": 1, "mya": 1_000_000}
_OTHER_RELATIONS: dict[str, RelationKind] = {"broader": "part_of", "narrower": "has_part"}
_MOST_PROMINENT = 4


def schema() -> bytes:
    return Path(__file__).with_name("tpd.xsd").read_bytes()


def claims(element: "Element") -> bool:
    return str(element.tag).rpartition("}")[2] == "timePeriodEntry"


def parse(original: Original, interpreter: Interpreter) -> Parsed:
    from chronotope.formats.xmltree import from_bytes

    entry = from_bytes(original.data)
    named = [each for each in entry.iterfind("{*}periodName") if _own_text(each)]
    if not named:
        raise InputError("the entry has no periodName")
    identity, dates, metadata = (_child(entry, tag) for tag in ("periodID", "dates", "entryMetadata"))
    places = tuple(place for each in entry.iterfind("{*}location") for place in _places(each, interpreter))
    span = _span(dates, dates.get("format", ""), interpreter)
    if span and span.start is None and span.stop is None and (worded := outer(interpreter.dates(span.label))):
        span = worded
    # An entry that names its source was exported from a store, and keeps the id by which others link to it.
    source = identity.get("source", "") if PERIOD_ID.fullmatch(_own_text(identity)) else ""
    period = Period(
        id=_own_text(identity) if source else "",
        label=_own_text(named[0]),
        span=span,
        source=source,
        source_id=identity.get("sourceID", "") if source else _own_text(identity),
        names=tuple(_name(each) for each in named if each is not named[0] or set(each.keys()) - {"note"}),
        places=places,
        place_description=_text(entry, "locationDescription"),
        types=tuple(
            PeriodType(_own_text(each), each.get("scheme", "chronotope"))
            for each in _filled(entry, "periodClassification")
        ),
        relations=tuple(_relation(each, interpreter) for each in _filled(entry, "relatedPeriod")),
        headings=tuple(
            SourceHeading(_own_text(each), each.get("id", "")) for each in _filled(entry, "sources/heading")
        ),
        authority=_authority(entry.find("{*}sources/{*}authority")),
        citations=_texts(entry, "sources/citation"),
        notes=(
            *_texts(entry, "descriptiveNotes"),
            *(f"{_own_text(each)}: {each.get('note')}" for each in named if each.get("note")),
        ),
        editorial_notes=_texts(metadata, "note"),
        uri=identity.get("uri", ""),
        start_label=_text(dates, "begin/advocatedBySource"),
        stop_label=_text(dates, "end/advocatedBySource"),
        calendar=dates.get("calendar", "gregorian"),
        likely=_span(_child(dates, "mostLikely"), dates.get("format", ""), interpreter),
        ongoing=_flag(dates, "ongoing"),
        date_notes=(*_texts(dates, "note"), *(f"Source: {each}" for each in _texts(dates, "source"))),
        model_labelled=_flag(entry, "modelLabelled"),
        entered_by=_text(metadata, "creator"),
        entered=_text(metadata, "entryDate"),
        modified=_text(metadata, "modificationDate"),
        model_labelled_facts=tuple(entry.get("modelLabelledFacts", "").split()),
        warrant=_count(metadata, "warrant"),
        prominence=min(_count(metadata, "prominence"), _MOST_PROMINENT),
    )
    return Parsed(period)


def _child(parent: "Element", tag: str) -> "Element":
    """The child of this name, or an empty element in its place."""
    found = parent.find(f"{{*}}{tag}")
    return parent.makeelement(tag) if found is None else found


def _own_text(element: "Element") -> str:
    return "".join(element.itertext()).strip()


def _filled(parent: "Element", path: str) -> "list[Element]":
    return [each for each in parent.iterfind("{*}" + path.replace("/", "/{*}")) if _own_text(each)]


def _texts(parent: "Element", path: str) -> tuple[str, ...]:
    return tuple(map(_own_text, _filled(parent, path)))


def _text(parent: "Element", path: str) -> str:
    return next(iter(_texts(parent, path)), "")


def _flag(element: "Element", name: str) -> bool:
    return element.get(name, "").strip() in ("true", "1")


def _count(element: "Element", name: str) -> int:
    text = element.get(name, "").strip()
    return int(text) if text.isdecimal() and len(text) < 10 else 0


def _name(element: "Element") -> PeriodName:
    language = element.get("language") or element.get("{http://www.w3.org/XML/1998/namespace}lang", "")
    script, transliteration, source = (element.get(key, "") for key in ("script", "transliteration", "source"))
    return PeriodName(_own_text(element), language, script, transliteration, source, _flag(element, "modelLabelled"))


def _span(element: "Element", notation: str, interpreter: Interpreter) -> Span | None:
    start, stop = (_bound(_child(element, tag), notation, interpreter) for tag in ("begin", "end"))
    label = _text(element, "label")
    if not (label or start or stop):
        return None
    return in_order(Span(label, start, stop, _flag(element, "approximate"), _flag(element, "uncertain")))


def _bound(element: "Element", notation: str, interpreter: Interpreter) -> Bound | None:
    bound = None
    for text in (*_texts(element, "exact"), *_texts(element, "earliest"), *_texts(element, "latest")):
        value = _value(text, notation, end=str(element.tag).endswith("end"))
        interpreter.count("date", text, value is not None)
        if value is None:
            raise InputError(f"{text[:80]!r} is not a date")
        bound = between(bound, value)
    if bound and (precision := element.get("precision")) in get_args(Precision):
        return Bound(bound.earliest, bound.latest, cast(Precision, precision))
    return bound


def _value(text: str, notation: str, *, end: bool) -> Bound | None:
    if notation not in _YEARS_IN_A_UNIT:
        return (read_iso(text) if notation != "text" else None) or read_worded(text, end=end)
    try:
        count = Decimal(text)
        if abs(count) > -EARLIEST_YEAR // _YEARS_IN_A_UNIT[notation]:
            return None
    except (InvalidOperation, OverflowError):
        return None
    year = PRESENT - int(count * _YEARS_IN_A_UNIT[notation])
    return years(year, year)


def _places(element: "Element", interpreter: Interpreter) -> tuple[PlaceRef, ...]:
    label, entries = _text(element, "placeName"), _filled(element, "gazetteerEntry")
    uri = next((_own_text(each) for each in entries if "://" in _own_text(each)), None)
    for each in entries:
        if each.get("scheme") == "chronotope" and (place := interpreter.gazetteer.get(_own_text(each))):
            return (PlaceRef(label or place.name, place.id, each.get("exact") not in ("false", "0"), uri),)
        if each.get("scheme", "").lower() == "geonames" and _own_text(each).isdecimal():
            uri = f"https://sws.geonames.org/{_own_text(each)}/"
    if uri:
        found = interpreter.gazetteer.by_uri(uri, label)
        interpreter.count("place", label or uri, found.id is not None)
        return (found,)
    return (interpreter.places(label).places or (PlaceRef(label),)) if label else ()


def _relation(element: "Element", interpreter: Interpreter) -> Relation:
    word = element.get("type", "").strip().lower().replace("-", "_").replace(" ", "_")
    kind = cast(RelationKind, word) if word in get_args(RelationKind) else _OTHER_RELATIONS.get(word, "related")
    return Relation(kind, linked_id(_own_text(element), interpreter.id_of), element.get("scheme", "chronotope"))


def _authority(element: "Element | None") -> Authority | None:
    if element is None:
        return None
    title, year, url, locator = (_text(element, tag) for tag in ("title", "year", "url", "locator"))
    return Authority(element.get("id") or title, title, _texts(element, "creator"), year, url, locator)
