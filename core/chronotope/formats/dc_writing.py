"""Any item as the fifteen elements of simple Dublin Core."""

from collections.abc import Iterable, Iterator

from chronotope.collections.collection import Collection
from chronotope.formats.markup import escape
from chronotope.item import Item
from chronotope.periods.period import Period
from chronotope.record import Identifier, Record
from chronotope.time.span import Span
from chronotope.time.wording import edtf

MODEL_LABELLED = "This period's dates and places are model-labelled."

DCMI_TYPES = {
    "book": "Text", "serial": "Text", "manuscript": "Text", "score": "Text", "map": "Image", "image": "StillImage",
    "sound": "Sound", "video": "MovingImage", "software": "Software", "object": "PhysicalObject", "mixed": "Collection",
}  # fmt: skip
_URI_PREFIXES = {
    "isbn": "urn:isbn:", "issn": "urn:issn:", "lccn": "info:lccn/", "oclc": "(OCoLC)", "doi": "https://doi.org/",
}  # fmt: skip
_CREATING_ROLES = ("", "aut", "author", "cre", "creator", "artist", "photographer", "composer", "cartographer")

_Elements = Iterator[tuple[str, Iterable[str]]]


def dc_elements(item: Item, loaded: bytes | None = None) -> bytes:
    """The children of a container that declares the prefix `dc`. Dates are in EDTF.

    The elements that a record was `loaded` with stand as they came, and gain only its dates and identifier.
    """
    if isinstance(item, Period):
        elements = _of_period(item)
    else:
        elements = _of_description(item) if loaded is None else _additions(item)
    written = [
        f"<dc:{name}>{escape(value)}</dc:{name}>".encode()
        for name, values in elements
        for value in dict.fromkeys(values)
        if value
    ]
    if loaded is None:
        return b"".join(written)
    return loaded + b"".join(each for each in written if each[each.index(b">") :] not in loaded)


def labelling_note(period: Period) -> str:
    """The words with which a period owns that a model supplied some of it."""
    if period.model_labelled:
        return MODEL_LABELLED
    return f"Model-labelled: {', '.join(period.model_labelled_facts)}." if period.model_labelled_facts else ""


def _of_description(item: Record | Collection) -> _Elements:
    yield "title", (item.title, *item.other_titles)
    yield "creator", (name.text for name in item.names if name.role.lower() in _CREATING_ROLES)
    yield "subject", (heading.text for heading in item.subjects if heading.kind != "genre")
    scope = (item.scope, item.biography) if isinstance(item, Collection) else (item.edition,)
    yield "description", (item.abstract, *scope, *item.notes)
    yield "publisher", (item.repository if isinstance(item, Collection) else item.publisher,)
    yield "contributor", (name.text for name in item.names if name.role.lower() not in _CREATING_ROLES)
    yield "date", _dates(item.created)
    kind = "Collection" if isinstance(item, Collection) else DCMI_TYPES.get(item.type, item.type)
    yield "type", (kind, *(heading.text for heading in item.subjects if heading.kind == "genre"))
    yield "format", (item.extent if isinstance(item, Collection) else item.physical,)
    yield "identifier", (*item.links, *map(_identifier, item.identifiers), item.source_id)
    yield "language", item.languages
    yield "coverage", (*_dates(item.about), *(place.label for place in item.places))
    yield "rights", (item.rights,)


def _additions(item: Record | Collection) -> _Elements:
    yield "date", _dates(item.created)
    yield "coverage", _dates(item.about)
    yield "identifier", (item.source_id,)


def _of_period(period: Period) -> _Elements:
    authority = period.authority
    yield "title", (period.label, *(name.text for name in period.names))
    yield "creator", authority.creators if authority else ()
    yield "subject", (heading.text for heading in period.headings)
    yield "description", (*period.notes, *period.date_notes, labelling_note(period))
    yield "type", ("Period", *(each.term for each in period.types))
    yield "identifier", (period.uri, period.id)
    yield "source", (authority.title if authority else period.source, *period.citations)
    yield "relation", (relation.target for relation in period.relations)
    yield "coverage", (*_dates([period.span] if period.span else []), *(place.label for place in period.places))


def _dates(spans: Iterable[Span]) -> list[str]:
    return [edtf(span) for span in spans if span.start or span.stop]


def _identifier(identifier: Identifier) -> str:
    return _URI_PREFIXES.get(identifier.scheme, "") + identifier.value
