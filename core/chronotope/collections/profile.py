"""The collection profile: Dublin Core's collection description, with elements of ISAD(G), RSLP, ADL and LOM.

Any value may hold only in some worlds, which makes a profile a multidimensional graph.
"""

from collections.abc import Iterator

from msgspec import Struct

from chronotope.collections.context import Context
from chronotope.places.place import PlaceRef
from chronotope.time.span import Span

MAX_DEPTH = 16
"""Levels of sub-collections."""

MAX_VALUES = 10_000
"""Values in one profile, with those of its sub-collections."""

SUB_COLLECTION = "sub_collection"


class Element(Struct, frozen=True):
    term: str
    """Its RDF property, with a prefix."""
    single: bool = False
    """It may have only one value in any world."""
    bag: bool = False
    """RDF gathers its values in an rdf:Bag."""


ELEMENTS: dict[str, Element] = {
    # Descriptive
    "identifier": Element("dc:identifier"),
    "title": Element("dc:title", single=True),
    "alternative_title": Element("dcterms:alternative"),
    "collector": Element("dc:creator"),
    "abstract": Element("dcterms:abstract"),
    "subject": Element("dc:subject"),
    "temporal_coverage": Element("dcterms:temporal"),
    "spatial_coverage": Element("dcterms:spatial"),
    "accumulation_date_range": Element("rslp:accumulationDateRange"),
    "contents_date_range": Element("cld:dateItemsCreated"),
    "source": Element("dc:source"),
    "audience": Element("dcterms:audience"),
    "note": Element("rslp:note"),
    "accrual_status": Element("rslp:accrualStatus", single=True),
    "language": Element("dc:language"),
    "purpose": Element("profile:purpose"),
    "table_of_contents": Element("dcterms:tableOfContents"),
    "custodial_history": Element("dcterms:provenance"),
    # Administrative
    "medium": Element("dcterms:medium", bag=True),
    "contributor": Element("dc:contributor"),
    "type": Element("dc:type"),
    "date": Element("dc:date"),
    "issued": Element("dcterms:issued"),
    "available": Element("dcterms:available"),
    "created": Element("dcterms:created"),
    "modified": Element("dcterms:modified"),
    "rights": Element("dc:rights"),
    "legal_status": Element("profile:legalStatus", single=True),
    "owner": Element("marcrel:own", single=True),
    "location": Element("cld:isLocatedAt", single=True),
    "size": Element("dcterms:extent", single=True),
    "access_rights": Element("dcterms:accessRights", single=True),
    "metadata_schema": Element("profile:metadataSchema", bag=True),
    "metadata_mapping": Element("profile:metadataMapping"),
    # Structural
    "structure": Element("profile:structure", single=True),
    "super_collection": Element("dcterms:isPartOf", single=True),
    "associated_collection": Element("cld:associatedCollection"),
    "relation": Element("dc:relation"),
    "has_format": Element("dcterms:hasFormat"),
    "is_format_of": Element("dcterms:isFormatOf"),
    "has_version": Element("dcterms:hasVersion"),
    "is_version_of": Element("dcterms:isVersionOf"),
    "references": Element("dcterms:references"),
    "is_referenced_by": Element("dcterms:isReferencedBy"),
    "replaces": Element("dcterms:replaces"),
    "is_replaced_by": Element("dcterms:isReplacedBy"),
    "requires": Element("dcterms:requires"),
    "is_required_by": Element("dcterms:isRequiredBy"),
    "conforms_to": Element("dcterms:conformsTo"),
    SUB_COLLECTION: Element("dcterms:hasPart", bag=True),
}


class Value(Struct, frozen=True, array_like=True):
    """One value of an element: a text, or the profile of a sub-collection."""

    element: str
    text: str = ""
    context: Context = ()
    language: str = ""
    part: "Profile | None" = None
    spans: tuple[Span, ...] = ()
    places: tuple[PlaceRef, ...] = ()
    """The dates and places that its text was found to name when it was loaded."""


class Profile(Struct, frozen=True, array_like=True):
    values: tuple[Value, ...] = ()
    uri: str = ""

    def of(self, element: str) -> list[Value]:
        return [value for value in self.values if value.element == element]

    @property
    def name(self) -> str:
        """What to call it in a message."""
        return next((value.text for value in (*self.of("title"), *self.of("identifier"))), self.uri or "untitled")

    def walk(self, within: Context = ()) -> Iterator[tuple[Value, Context]]:
        """Every value at any depth, with its own context and those of the sub-collections that hold it."""
        for value in self.values:
            yield value, within + value.context
            if value.part:
                yield from value.part.walk(within + value.context)


def is_link(text: str) -> bool:
    return text.startswith(("http://", "https://", "urn:")) and not any(char in text for char in ' <>"{}|\\^`\n\t')
