"""Any item as MODS 3.8."""

import re
from collections.abc import Iterable, Iterator

from chronotope.collections.collection import Collection
from chronotope.formats.dc_writing import labelling_note
from chronotope.formats.markup import XSI, element, wrap
from chronotope.item import Item
from chronotope.periods.period import Period
from chronotope.places.place import PlaceRef
from chronotope.record import Heading, Name, Record
from chronotope.time.span import Span
from chronotope.time.wording import edtf

NAMESPACE = "http://www.loc.gov/mods/v3"
LOCATION = "http://www.loc.gov/standards/mods/v3/mods-3-8.xsd"

_START = f'<mods xmlns="{NAMESPACE}" xmlns:xsi="{XSI}" xsi:schemaLocation="{NAMESPACE} {LOCATION}" version="3.8">'
_IN_ADDRESS = r"(?:[\w.~/:?@!$&'()*+,;=-]|%[0-9A-Fa-f]{2})*"
_WEB_ADDRESS = re.compile(rf"(?:https?|ftp)://[\w.-]+(?::[0-9]{{1,5}})?(?:[/?]{_IN_ADDRESS})?(?:#{_IN_ADDRESS})?")
_NAME_TYPES = {"person": "personal", "body": "corporate", "event": "conference"}
_SUBJECT_TAGS = {"place": "geographic", "time": "temporal", "genre": "genre"}
_RESOURCE_TYPES = {
    "book": "text", "serial": "text", "manuscript": "text", "map": "cartographic", "image": "still image",
    "score": "notated music", "sound": "sound recording", "video": "moving image", "software": "software, multimedia",
    "object": "three dimensional object", "mixed": "mixed material",
}  # fmt: skip


def write_mods(item: Item) -> bytes:
    parts = _of_period(item) if isinstance(item, Period) else _of_description(item)
    about_the_record = element("recordIdentifier", item.source_id or item.id, source=item.source)
    # The schema wants at least one element, and an item outside a store may have nothing else.
    return f"{_START}{''.join(parts)}{wrap('recordInfo', about_the_record) or '<note/>'}</mods>".encode()


def _of_description(item: Record | Collection) -> Iterator[str]:
    yield wrap(
        "titleInfo", element("nonSort", item.title[: item.nonfiling]) + element("title", item.title[item.nonfiling :])
    )
    yield from (wrap("titleInfo", element("title", title), type="alternative") for title in item.other_titles)
    yield from map(_name, item.names)
    origin = [wrap("place", element("placeTerm", place.label, type="text")) for place in item.origins]
    if isinstance(item, Record):
        yield element("typeOfResource", _RESOURCE_TYPES.get(item.type, item.type))
        tag = "dateCreated" if item.type in ("manuscript", "image", "object", "mixed") else "dateIssued"
        origin += [element("publisher", item.publisher), *_dates(tag, item.created), element("edition", item.edition)]
    else:
        yield element("typeOfResource", "mixed material", collection="yes")
        origin += _dates("dateCreated", item.created)
    yield wrap("originInfo", "".join(origin))
    yield from map(_language, item.languages)
    yield wrap("physicalDescription", element("extent", item.physical if isinstance(item, Record) else item.extent))
    yield element("abstract", item.abstract)
    if isinstance(item, Collection):
        yield element("abstract", item.scope, type="scope and content")
        yield element("note", item.biography, type="biographical/historical")
        yield wrap("location", element("physicalLocation", item.repository, type="repository"))
    yield from (element("note", note) for note in item.notes)
    yield from map(_subject, item.subjects)
    yield from _coverage(item.about, item.places)
    yield from (element("identifier", each.value, type=each.scheme) for each in item.identifiers)
    yield from map(_link, item.links)
    yield element("accessCondition", item.rights)


def _of_period(period: Period) -> Iterator[str]:
    yield wrap("titleInfo", element("title", period.label))
    for name in period.names:
        yield wrap("titleInfo", element("title", name.text), type="alternative", lang=name.language)
    yield element("genre", "period")
    yield from (element("genre", each.term, authority=each.scheme) for each in period.types)
    yield from (element("note", note) for note in (*period.notes, *period.date_notes, labelling_note(period)))
    sources = (period.authority.title if period.authority else "", *period.citations)
    yield from (element("note", source, type="source") for source in sources)
    yield from (wrap("subject", element("topic", heading.text)) for heading in period.headings)
    yield from _coverage([period.span] if period.span else [], period.places)
    yield element("identifier", period.uri, type="uri")


def _name(name: Name) -> str:
    role = wrap("role", element("roleTerm", name.role, type="text"))
    return wrap("name", element("namePart", name.text) + role, type=_NAME_TYPES.get(name.kind, ""))


def _language(code: str) -> str:
    if len(code) == 3:
        return wrap("language", element("languageTerm", code, type="code", authority="iso639-2b"))
    return wrap("language", element("languageTerm", code))


def _subject(heading: Heading) -> str:
    main, *subdivisions = heading.parts or ("",)
    if heading.kind in _NAME_TYPES:
        first = wrap("name", element("namePart", main), type=_NAME_TYPES[heading.kind])
    elif heading.kind == "title":
        first = wrap("titleInfo", element("title", main))
    else:
        first = element(_SUBJECT_TAGS.get(heading.kind, "topic"), main)
    rest = [element("temporal" if any(map(str.isdigit, part)) else "topic", part) for part in subdivisions]
    return wrap("subject", first + "".join(rest))


def _coverage(spans: Iterable[Span], places: Iterable[PlaceRef]) -> Iterator[str]:
    yield from (wrap("subject", date) for date in _dates("temporal", spans))
    yield from (wrap("subject", element("geographic", label)) for label in dict.fromkeys(each.label for each in places))


def _dates(tag: str, spans: Iterable[Span]) -> list[str]:
    dates = dict.fromkeys(edtf(span) for span in spans if span.start or span.stop)
    return [element(tag, date, encoding="edtf") for date in dates]


def _link(link: str) -> str:
    """Catalogers' links hold spaces, brackets and stray percent signs, which the schema refuses in a `url`."""
    if _WEB_ADDRESS.fullmatch(link):
        return wrap("location", element("url", link))
    return element("identifier", link, type="uri")
