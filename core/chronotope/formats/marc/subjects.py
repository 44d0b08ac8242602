"""Subject fields (6XX) and hierarchical place names (662, 752): their headings, dates and places."""

import re
from contextlib import suppress

from msgspec import Struct

from chronotope.formats.marc.fields import Subfields, subfields
from chronotope.formats.marc.punctuation import trimmed
from chronotope.formats.reader import Interpreter
from chronotope.periods.headings import NotAPeriodError, read_heading
from chronotope.periods.siting import places_of_topic
from chronotope.places.place import PlaceRef
from chronotope.record import Heading, HeadingKind
from chronotope.time.dates import split_label
from chronotope.time.span import Span

MAIN_TERMS: dict[str, tuple[HeadingKind, str]] = {
    "600": ("person", "abcdqjtklmnpors"),
    "610": ("body", "abcdntklps"),
    "611": ("event", "acdenqtklps"),
    "630": ("title", "adklmnoprst"),
    "647": ("event", "acd"),
    "648": ("time", "a"),
    "650": ("topic", "abcd"),
    "651": ("place", "a"),
    "653": ("topic", "a"),
    "654": ("topic", "ab"),
    "655": ("genre", "ab"),
    "656": ("topic", "a"),
    "657": ("topic", "a"),
    "688": ("topic", "a"),
    "690": ("topic", "ab"),
    "691": ("place", "a"),
}
"""For each tag, the kind of its main term and the subfields that make it up."""

HIERARCHIES = ("662", "752")

PLACE_MARKS = {True: "(Chronotope)", False: "(Chronotope)in/"}
"""What stands before a gazetteer's id in 651 $0: for the place itself, and for one that holds it."""

_PLACE_ID = re.compile(r"\x1f0\(Chronotope\)(in/)?([^\x1f]+)")
_SUBDIVISIONS = "vxyz"
_LEVELS = "abcdfgh"
_INDEX_TERM_KINDS: dict[str, HeadingKind] = {
    "1": "person", "2": "body", "3": "event", "4": "time", "5": "place", "6": "genre",
}  # fmt: skip
# "World War, 1939-1945" and "War of 1812" are dated; "Boeing 747 (Jet transports)" is not.
_DATED = re.compile(
    r"(?:[,(:] ?| of |^Geschichte )(?:[a-z]+\.? ){0,2}[<\[]?(?:\d{3,4}\b(?! [A-Za-z]{3})|\d.*[BA]\. ?[CD]\.)"
)
_NAMED_PERIOD = re.compile(r"\D+ (?:dynast(?:y|ies)|periods?), ")
_EVENT_DATE = re.compile(r"\x1fd\(?([^\x1f]*)")


class Subject(Struct, frozen=True):
    headings: tuple[Heading, ...] = ()
    spans: tuple[Span, ...] = ()
    places: tuple[PlaceRef, ...] = ()
    made: tuple[Span, ...] = ()
    """A genre's chronological subdivision tells when the item was made, not what it is about."""


def read_subject(interpreter: Interpreter, tagged: str) -> Subject:
    """`tagged` is a field with its tag before it."""
    tag, field = tagged[:3], tagged[3:]
    pairs = [(code, text) for code, text in subfields(field) if text.strip()]
    if tag in HIERARCHIES:
        levels = tuple(trimmed(text) for code, text in pairs if code in _LEVELS)
        return Subject((Heading(levels, "place"),), (), (interpreter.heading_place(levels),)) if levels else Subject()
    kind, codes = MAIN_TERMS[tag]
    if tag == "653":
        kind = _INDEX_TERM_KINDS.get(field[1:2], kind)
        terms = [_read(interpreter, kind, [(code, text)], tag) for code, text in pairs if code == "a"]
        return Subject(
            *(sum(parts, ()) for parts in zip(*((t.headings, t.spans, t.places) for t in terms), strict=True))
        )
    main = " ".join([text.strip() for code, text in pairs if code in codes])
    if tag == "651" and (given := _PLACE_ID.search(field)) and interpreter.gazetteer.get(given[2]):
        return Subject((Heading((main,), "place"),), (), (PlaceRef(main, given[2], exact=not given[1]),))
    parts = [("a", main), *(pair for pair in pairs if pair[0] in _SUBDIVISIONS)]
    subject = _read(interpreter, kind, parts if main else parts[1:], tag)
    spans, places = subject.spans, subject.places
    if kind in ("body", "event") and (found := _EVENT_DATE.search(field)):
        spans += interpreter.dates(found[1].strip(" :;),"))
    if tag == "610" and field.startswith("1") and pairs:
        places += _jurisdiction(interpreter, next((text for code, text in pairs if code == "a"), ""))
    if tag in ("611", "647"):
        places += tuple(place for code, text in pairs if code == "c" for place in _venue(interpreter, text))
    if kind == "genre":
        return Subject(subject.headings, (), places, spans)
    return Subject(subject.headings, spans, places)


def _read(interpreter: Interpreter, kind: HeadingKind, pairs: Subfields, tag: str) -> Subject:
    pairs = [(code, term) for code, text in pairs if (term := trimmed(text))]
    if not pairs:
        return Subject()
    places = [interpreter.heading_place(chain) for chain in _chains(pairs, kind)]
    if not places and tag == "650" and any(code == "y" and _NAMED_PERIOD.match(term) for code, term in pairs):
        # `Painting, Chinese--Ming dynasty, 1368-1644` is of China, wherever the paintings hang.
        places += places_of_topic(pairs[0][1], interpreter.gazetteer)
    spans: list[Span] = []
    for code, term in pairs:
        if code == "y" or (code == "a" and kind == "time"):
            spans += interpreter.dates(term, places)
        elif (code == "x" or (code == "a" and kind == "topic")) and _DATED.search(term):
            spans += split_label(term)[1]
            if code == "a" and tag == "650":
                places += _scene(interpreter, term)
    return Subject((Heading(tuple(term for _, term in pairs), kind),), tuple(spans), tuple(places))


def _chains(pairs: Subfields, kind: HeadingKind) -> list[list[str]]:
    """Each run of geographic parts names one place: `$z England $z London`."""
    chains: list[list[str]] = []
    in_chain = False
    for code, term in pairs:
        geographic = code == "z" or (code == "a" and kind == "place")
        if geographic and in_chain:
            chains[-1].append(term)
        elif geographic:
            chains.append([term])
        in_chain = geographic
    return chains


def _scene(interpreter: Interpreter, term: str) -> list[PlaceRef]:
    """The place inside a heading such as `Gettysburg, Battle of, Gettysburg, Pa., 1863`."""
    with suppress(NotAPeriodError):
        if where := read_heading([term]).where:
            place = interpreter.gazetteer.heading(where[::-1])
            return [place] if place.id else []
    return []


def _jurisdiction(interpreter: Interpreter, name: str) -> tuple[PlaceRef, ...]:
    """A work on `Great Britain. Parliament` is about Great Britain."""
    place = interpreter.gazetteer.heading([trimmed(name)])
    return (place,) if place.id else ()


def _venue(interpreter: Interpreter, text: str) -> tuple[PlaceRef, ...]:
    parts = [part.strip() for part in text.removesuffix(").").strip(" ():;,").split(",")]
    place = interpreter.gazetteer.heading(parts[::-1])
    return (place,) if place.id else ()
