"""Reading finding aids in EAD 2002 and EAD3."""

import re
from collections.abc import Iterable, Iterator
from typing import Literal, TypeVar

from lxml import etree

from chronotope.collections.collection import Collection
from chronotope.collections.tags import split_heading, tags_of
from chronotope.errors import InputError
from chronotope.formats.audience import is_internal, remove_internal
from chronotope.formats.ead import tree
from chronotope.formats.ead.did import read_title, read_unit_dates, read_unit_extent
from chronotope.formats.ead.places import holding_country, marked_places
from chronotope.formats.ead.tree import COMPONENTS, paragraphs, text_of
from chronotope.formats.reader import Interpreter, Parsed
from chronotope.formats.subdivisions import heading_coverage
from chronotope.formats.xmltree import Element, local_name
from chronotope.item import Original
from chronotope.record import Heading, HeadingKind, Identifier, Name
from chronotope.time.dates import outer
from chronotope.time.span import Span, merge
from chronotope.time.wording import span_text

T = TypeVar("T")

ACCESS_TERMS: dict[str, HeadingKind] = {
    **dict.fromkeys(("subject", "occupation", "function"), "topic"),
    **dict.fromkeys(("persname", "famname", "name"), "person"),
    "corpname": "body",
    "geogname": "place",
    "genreform": "genre",
    "title": "title",
}

_NAME_KINDS: dict[str, Literal["person", "body", "unknown"]] = {
    "persname": "person",
    "famname": "person",
    "corpname": "body",
    "name": "unknown",
}
_SHOWN_NOTES = ("arrangement", "acqinfo", "custodhist", "accessrestrict", "prefercite")
_READ_APART = frozenset({"scopecontent", "bioghist", "abstract", "userestrict", "dsc", *_SHOWN_NOTES})
_SUBDIVISION_TYPES = re.compile(r"^[vxyz]$|top|geo|genre|form|temporal|chron|subdiv", re.IGNORECASE)
_COPYRIGHT = re.compile(r"^[@©] ?\d{4} ")
_MAX_COMPONENT_SPANS = 50


def claims(element: Element) -> bool:
    return local_name(element) == "ead"


def parse(original: Original, interpreter: Interpreter) -> Parsed:
    root = tree.open_tree(original.data)
    ead3 = tree.is_ead3(root)
    if (archdesc := root.find("archdesc")) is None:
        archdesc = root
    if is_internal(root) or is_internal(archdesc):
        archdesc.attrib.clear()
        remove_internal(root)
        return _withheld(root, interpreter)
    had_text = any(text.strip() for text in archdesc.itertext())
    removed = remove_internal(root)
    if not text_of(archdesc) and removed and had_text:
        return _withheld(root, interpreter)
    if not text_of(archdesc) and not _header_title(root):
        raise InputError("the finding aid describes nothing: it has no public text")
    _ensure_header(root, ead3=ead3)
    collection = _read(root, archdesc, interpreter, day_first="day_first" in original.options)
    return Parsed(collection, Original("ead", tree.close_tree(root, ead3=ead3), original.options))


def _withheld(root: Element, interpreter: Interpreter) -> Parsed:
    interpreter.warn('the whole finding aid is marked audience="internal", so it is not published')
    return Parsed(Collection(source_id=_source_id(root)), Original("ead", b""), deleted=True)


def _read(root: Element, archdesc: Element, interpreter: Interpreter, *, day_first: bool) -> Collection:
    if (did := archdesc.find("did")) is None:
        did = archdesc
    titles = [title for each in did.iterchildren("unittitle") if (title := read_title(each))]
    title, *other_titles = titles or [_header_title(root) or _source_id(root)]
    subjects = _distinct(filter(None, map(read_heading, access_terms(archdesc))))
    coverages = [heading_coverage(heading, interpreter) for heading in subjects]
    dates = read_unit_dates(did, interpreter, day_first=day_first)
    extent = read_unit_extent(did)
    components = list(archdesc.iter(*COMPONENTS))
    places = _distinct(place for each in coverages for place in each.places if place.label)
    places = places or _distinct(marked_places(archdesc, interpreter))
    return Collection(
        source_id=_source_id(root),
        title=title,
        other_titles=_distinct(each for each in (*other_titles, _header_title(root)) if each != title),
        names=_distinct(_creators(archdesc)),
        subjects=subjects,
        identifiers=_distinct(Identifier("local", text) for text in map(text_of, did.iterchildren("unitid")) if text),
        about=_distinct(span for each in coverages for span in each.spans),
        created=dates.inclusive or dates.bulk or _component_dates(components, day_first),
        places=places,
        origins=() if places else holding_country(root, did, interpreter.gazetteer),
        abstract=_note(archdesc, "abstract"),
        notes=_distinct(_note(archdesc, name) for name in _SHOWN_NOTES),
        languages=_distinct(each.get("langcode", "").strip().lower() for each in did.iter("language")),
        links=_distinct(_links(root)),
        rights=_note(archdesc, "userestrict"),
        repository=_repository(root, did),
        scope=_note(archdesc, "scopecontent"),
        biography=_note(archdesc, "bioghist"),
        components=_distinct(text_of(each) for component in components for each in component.iterfind("did/unittitle")),
        bulk=dates.bulk,
        linear_feet=extent.linear_feet,
        extent=extent.wording,
        extent_rule=extent.rule,
        tags=tags_of(subjects),
        other_text=_distinct(_other_text(root, archdesc, components)),
    )


def _own(archdesc: Element, *names: str) -> Iterator[Element]:
    """The outermost elements of these names that describe the whole collection, and not a component."""
    for child in archdesc:
        if child.tag in names:
            yield child
        elif child.tag != "dsc" and child.tag not in COMPONENTS:
            yield from _own(child, *names)


def _note(archdesc: Element, name: str) -> str:
    return "\n".join(text for each in _own(archdesc, name) for text in paragraphs(each))


def access_terms(unit: Element) -> list[Element]:
    """The subjects of a collection or component, however deeply they are grouped."""
    return [term for group in _own(unit, "controlaccess") for term in _own(group, *ACCESS_TERMS)]


def read_heading(term: Element) -> Heading | None:
    kind = ACCESS_TERMS[str(term.tag)]
    if term.get("encodinganalog", "").startswith("648"):
        kind = "time"
    parts = split_heading(
        _joined_parts(term, subdivided=kind not in ("person", "body", "title")) or term.get("normal", "")
    )
    return Heading(parts, kind) if parts else None


def _joined_parts(term: Element, *, subdivided: bool = False) -> str:
    """EAD3 parts are a heading's subdivisions, or the pieces of one name."""
    joined = ""
    for part in term.iterchildren("part"):
        text = text_of(part)
        if subdivided or _SUBDIVISION_TYPES.search(part.get("localtype", "")):
            joint = "--"
        elif joined.endswith((",", ".", "-")) or text.startswith(("(", "-")):
            joint = " "
        else:
            joint = ". " if term.tag == "corpname" else ", "
        joined = f"{joined}{joint}{text}" if joined and text else joined or text
    return joined or text_of(term)


def _creators(archdesc: Element) -> Iterator[Name]:
    for origination in _own(archdesc, "origination"):
        for name in list(origination.iter(*_NAME_KINDS)) or [origination]:
            if text := _joined_parts(name).rstrip(" ,;"):
                role = name.get("role") or name.get("relator") or origination.get("label", "")
                yield Name(text, _NAME_KINDS.get(str(name.tag), "unknown"), role.strip(" :").lower())


def _repository(root: Element, did: Element) -> str:
    for repository in did.iterchildren("repository"):
        body = next(repository.iter("corpname"), repository)
        name = _joined_parts(body) if body.find("part") is not None else text_of(body, ("address", "subarea"))
        units = [text_of(each) for each in repository.iter("subarea")]
        if name := ", ".join(each.strip(" ,") for each in (name, *units) if each.strip(" ,.")):
            return _COPYRIGHT.sub("", name).removesuffix(".")
    return text_of(root.find("*/filedesc/publicationstmt/publisher")) or text_of(root.find("*/*/agencyname"))


def _source_id(root: Element) -> str:
    own = next(root.iter("eadid", "recordid"), None)
    given = [] if own is None else [text_of(own), own.get("identifier"), own.get("publicid")]
    return next((each.strip() for each in given if each and each.strip()), text_of(root.find("archdesc/did/unitid")))


def _header_title(root: Element) -> str:
    titles = root.findall("*/filedesc/titlestmt/titleproper")
    titles.sort(key=lambda title: "filing" in (title.get("type"), title.get("localtype")))
    return next((text for title in titles if (text := text_of(title, ("num",)))), "")


def _links(root: Element) -> Iterator[str]:
    for own in root.iter("eadid", "recordid"):
        addresses = (own.get("url", ""), own.get("instanceurl", ""), text_of(own))
        yield from (each.strip() for each in addresses if each.strip().startswith(("http://", "https://")))


def _component_dates(components: Iterable[Element], day_first: bool) -> tuple[Span, ...]:
    """For a finding aid that dates only its parts: the years that they cover."""
    dids = (did for component in components for did in component.iterchildren("did"))
    dates = [read_unit_dates(did, None, day_first=day_first) for did in dids]
    years = [(span.start_year, span.end_year) for each in dates for span in each.inclusive]
    runs = [Span.of_years(*run) for run in merge((a, b) for a, b in years if a is not None and b is not None)]
    if len(runs) > _MAX_COMPONENT_SPANS and (whole := outer(runs)):
        runs = [whole]
    return tuple(Span(span_text(run), run.start, run.stop) for run in runs)


def _other_text(root: Element, archdesc: Element, components: Iterable[Element]) -> Iterator[str]:
    yield from (text_of(each) for each in root if each is not archdesc and archdesc is not root)
    yield text_of(archdesc, _READ_APART | COMPONENTS)
    yield from (text_of(each) for note in _own(archdesc, *_READ_APART) for each in _own(note, "head"))
    yield from (text_of(each, COMPONENTS) for each in _own(archdesc, "dsc"))
    yield from (text_of(component, COMPONENTS | {"unittitle"}) for component in components)


def _ensure_header(root: Element, *, ead3: bool) -> None:
    """A header that was internal is replaced by the least that the schema asks for, from public text."""
    if root.find("eadheader") is not None or root.find("control") is not None or root.find("archdesc") is None:
        return
    header = etree.Element("control" if ead3 else "eadheader")
    etree.SubElement(header, "recordid" if ead3 else "eadid").text = _source_id(root) or None
    statement = etree.SubElement(etree.SubElement(header, "filedesc"), "titlestmt")
    title = root.find("archdesc/did/unittitle")
    etree.SubElement(statement, "titleproper").text = None if title is None else read_title(title) or None
    root.insert(0, header)


def _distinct(values: Iterable[T]) -> tuple[T, ...]:
    return tuple(value for value in dict.fromkeys(values) if value)
