"""A catalog record, in the terms that every format shares."""

from typing import Literal

from msgspec import Struct

from chronotope.places.place import PlaceRef
from chronotope.time.span import Span

HeadingKind = Literal["topic", "place", "person", "body", "event", "title", "time", "genre"]


class Heading(Struct, frozen=True, array_like=True):
    """A subject: its main term and its subdivisions. `kind` is that of the main term."""

    parts: tuple[str, ...]
    kind: HeadingKind = "topic"

    @property
    def text(self) -> str:
        return "--".join(self.parts)


class Name(Struct, frozen=True, array_like=True):
    text: str
    kind: Literal["person", "body", "event", "unknown"] = "unknown"
    role: str = ""


class Identifier(Struct, frozen=True, array_like=True):
    """`scheme` is isbn, issn, lccn, oclc, doi or another lower-case code, and `value` is normalised for it."""

    scheme: str
    value: str


class Description(Struct, frozen=True, omit_defaults=True, kw_only=True, tag_field="kind"):
    """What records and collections have in common."""

    id: str = ""
    source: str = ""
    """The indexer sets `id` and `source`; a format reader leaves them empty."""
    source_id: str = ""
    title: str = ""
    nonfiling: int = 0
    """How many characters at the start of the title are left out when sorting."""
    other_titles: tuple[str, ...] = ()
    names: tuple[Name, ...] = ()
    subjects: tuple[Heading, ...] = ()
    identifiers: tuple[Identifier, ...] = ()
    about: tuple[Span, ...] = ()
    created: tuple[Span, ...] = ()
    places: tuple[PlaceRef, ...] = ()
    """The places that it is about."""
    origins: tuple[PlaceRef, ...] = ()
    """The places where it was made or published."""
    shapes: tuple[str, ...] = ()
    """Its own coordinates as WKT: valid, counter-clockwise and split at 180°."""
    abstract: str = ""
    notes: tuple[str, ...] = ()
    languages: tuple[str, ...] = ()
    links: tuple[str, ...] = ()
    rights: str = ""


class Record(Description, frozen=True, omit_defaults=True, kw_only=True, tag="record"):
    publisher: str = ""
    edition: str = ""
    type: str = ""
    """book, serial, map, manuscript, image, score, sound, video, software, object, mixed, or the source's word."""
    physical: str = ""
