"""A period: one source's definition of a named stretch of time in some places."""

from typing import Literal

from msgspec import Struct

from chronotope.places.place import PlaceRef
from chronotope.time.span import Span

RelationKind = Literal["part_of", "has_part", "predecessor", "successor", "same_as", "derived_from", "related"]


class PeriodName(Struct, frozen=True, omit_defaults=True):
    text: str
    language: str = ""
    script: str = ""
    transliteration: str = ""
    source: str = ""
    model_labelled: bool = False


class PeriodType(Struct, frozen=True, omit_defaults=True):
    term: str
    scheme: str = "chronotope"


class Relation(Struct, frozen=True, omit_defaults=True):
    """`target` is the id of the period that is this one's whole, part, predecessor and so on."""

    kind: RelationKind
    target: str
    scheme: str = "chronotope"


class SourceHeading(Struct, frozen=True, omit_defaults=True):
    """A subject heading under which catalogs file the period, with `--` between its parts."""

    text: str
    id: str = ""


class Authority(Struct, frozen=True, omit_defaults=True):
    """The work that defines a period."""

    id: str
    title: str
    creators: tuple[str, ...] = ()
    year: str = ""
    url: str = ""
    locator: str = ""


class Period(Struct, frozen=True, omit_defaults=True, tag="period", tag_field="kind"):
    id: str
    label: str
    """The name as its source words it, without dates: "Civil War", "Elizabeth", "Bronze Age"."""
    span: Span | None
    source: str
    """The name of the data set that it came in: `lcsh`, `geologic`, `everyday`, or that of a load."""
    source_id: str = ""
    names: tuple[PeriodName, ...] = ()
    places: tuple[PlaceRef, ...] = ()
    place_description: str = ""
    types: tuple[PeriodType, ...] = ()
    relations: tuple[Relation, ...] = ()
    headings: tuple[SourceHeading, ...] = ()
    authority: Authority | None = None
    citations: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    editorial_notes: tuple[str, ...] = ()
    uri: str = ""
    start_label: str = ""
    stop_label: str = ""
    """The source's own wording of each end."""
    calendar: str = "gregorian"
    likely: Span | None = None
    """The most likely dates, where `span` gives wider earliest and latest ones."""
    ongoing: bool = False
    date_notes: tuple[str, ...] = ()
    model_labelled: bool = False
    entered_by: str = ""
    entered: str = ""
    modified: str = ""
    model_labelled_facts: tuple[str, ...] = ()
    """The fields that a model supplied for a period that is otherwise its source's, such as `places`."""
    warrant: int = 0
    """How many of its source's headings mention it, subdivided ones included: a measure of how well known it is."""
    prominence: int = 0
    """From 0 to 4: how widely the name is known. Readings are ranked by it."""
