"""Writing a collection as EAD 2002, to stand alone or inside an OAI-PMH or SRU response.

A finding aid that came as EAD 2002 is served as it was stored. One in EAD3 keeps its notes and its tree of
components, as plain text. A profile gives a description of the collection and its sub-collections.
"""

from collections.abc import Iterable

from chronotope.collections.collection import Collection
from chronotope.collections.profile import SUB_COLLECTION, Profile
from chronotope.collections.summary import summarise
from chronotope.formats.ead import access_terms, read_heading, tree
from chronotope.formats.ead.did import read_unit_dates, read_unit_extent
from chronotope.formats.ead.tree import COMPONENTS, EAD2002, SCHEMA_LOCATION, paragraphs, text_of
from chronotope.formats.markup import XSI, attribute, element, escape, wrap
from chronotope.formats.xmltree import Element
from chronotope.item import Original
from chronotope.record import Heading
from chronotope.time.span import Span
from chronotope.time.wording import span_text

NAMESPACE = EAD2002

_STORED_AS_2002 = f'<ead xmlns="{EAD2002}"'.encode()
_TERMS = {"place": "geogname", "person": "persname", "body": "corpname", "genre": "genreform", "title": "title"}
_NAMES = {"person": "persname", "body": "corpname"}
_NOTES = frozenset((
    "accessrestrict", "accruals", "acqinfo", "altformavail", "appraisal", "arrangement", "bibliography", "bioghist",
    "custodhist", "fileplan", "odd", "originalsloc", "otherfindaid", "phystech", "prefercite", "processinfo",
    "relatedmaterial", "scopecontent", "separatedmaterial", "userestrict",
))  # fmt: skip
_LEVELS = frozenset((
    "class", "collection", "file", "fonds", "item", "recordgrp", "series", "subfonds", "subgrp", "subseries",
))  # fmt: skip
_DID_TEXTS = {
    **{name: name for name in ("unittitle", "unitid", "container", "abstract", "physloc", "materialspec")},
    **{"origination": "origination", "langmaterial": "langmaterial", "didnote": "abstract"},
}
_LAST_NORMAL_YEAR = 2999


def write_ead(collection: Collection, original: Original | None) -> bytes:
    """One `ead` element in the EAD 2002 namespace, with no declaration or DOCTYPE and nothing internal."""
    if original is not None and original.format == "ead":
        if original.data.startswith(_STORED_AS_2002):
            return original.data
        archdesc = tree.open_tree(original.data).find("archdesc")
    else:
        archdesc = None
    if archdesc is None:
        notes, components = _summary_notes(collection), _sub_collections(collection.profile)
    else:
        notes, components = _notes(archdesc), "".join(map(_components, archdesc.iterchildren("dsc")))
    link = attribute("url", collection.links[0]) if collection.links else ""
    return (
        f'<ead xmlns="{EAD2002}" xmlns:xsi="{XSI}" xsi:schemaLocation="{SCHEMA_LOCATION}">'
        f"<eadheader><eadid{link}>{escape(collection.source_id)}</eadid>"
        f"<filedesc><titlestmt><titleproper>{escape(collection.title)}</titleproper></titlestmt></filedesc></eadheader>"
        f'<archdesc level="collection">{_did(collection)}{notes}{_subjects(collection.subjects)}'
        f"{wrap('dsc', components)}</archdesc></ead>"
    ).encode()


def _did(collection: Collection) -> str:
    feet = f"{collection.linear_feet:f}".rstrip("0").rstrip(".") + " linear feet" if collection.linear_feet else ""
    codes = [code for code in collection.languages if len(code) == 3 and code.isascii() and code.isalpha()]
    parts = [
        f"<unittitle>{escape(collection.title)}</unittitle>",
        *(element("unitid", each.value) for each in collection.identifiers),
        *(wrap("origination", element(_NAMES.get(name.kind, "name"), name.text)) for name in collection.names),
        _dates(collection.created, "inclusive"),
        _dates(collection.bulk, "bulk"),
        wrap("physdesc", element("extent", feet) + element("physfacet", collection.extent, label="As stated")),
        element("repository", collection.repository),
        element("abstract", collection.abstract),
        wrap("langmaterial", "".join(f"<language{attribute('langcode', code)}/>" for code in codes)),
    ]
    return wrap("did", "".join(parts))


def _dates(spans: Iterable[Span], kind: str) -> str:
    return "".join(
        element("unitdate", span.label or span_text(span), type=kind, normal=_normal(span)) for span in spans
    )


def _normal(span: Span) -> str:
    """The schema allows only closed ranges of four-digit years."""
    years = (span.start_year, span.end_year)
    if any(year is None or abs(year) > _LAST_NORMAL_YEAR for year in years):
        return ""
    return f"{span.begin}/{span.end}"


def _subjects(headings: Iterable[Heading]) -> str:
    return wrap("controlaccess", "".join(element(_TERMS.get(each.kind, "subject"), each.text) for each in headings))


def _note(name: str, texts: Iterable[str], head: str = "") -> str:
    blocks = "".join(element("p", text) for text in texts)
    return wrap(name, element("head", head) + blocks) if blocks else ""


def _summary_notes(collection: Collection) -> str:
    return (
        _note("scopecontent", collection.scope.splitlines())
        + _note("bioghist", collection.biography.splitlines())
        + _note("userestrict", [collection.rights])
        + _note("odd", collection.notes)
    )


def _sub_collections(profile: Profile | None) -> str:
    written = []
    for value in profile.of(SUB_COLLECTION) if profile else ():
        part = summarise(value.part) if value.part else Collection(title=value.text)
        written.append(wrap("c", _did(part) + _summary_notes(part) + _sub_collections(value.part)))
    return "".join(written)


def _notes(unit: Element) -> str:
    others = ("did", "dsc", "controlaccess", "head", "thead", *COMPONENTS)
    return "".join(
        _note(str(each.tag) if each.tag in _NOTES else "odd", paragraphs(each), text_of(each.find("head")))
        for each in unit
        if each.tag not in others
    )


def _components(parent: Element) -> str:
    written = []
    for component in parent.iterchildren(*COMPONENTS):
        subjects = _subjects(filter(None, map(read_heading, access_terms(component))))
        did = "".join(map(_component_did, component.iterchildren("did"))) or "<unittitle/>"
        level = component.get("level", "")
        content = wrap("did", did) + _notes(component) + subjects + _components(component)
        written.append(wrap("c", content, level=level if level in _LEVELS else ""))
    return "".join(written)


def _component_did(did: Element) -> str:
    parts = []
    for each in did.iterchildren(*_DID_TEXTS):
        label = each.get("localtype", "") if each.tag == "container" else ""
        parts.append(element(_DID_TEXTS[str(each.tag)], text_of(each), label=label))
    for each in did.iter("dao"):
        parts.append(element("physloc", each.get("href"), label="Digital object"))
    dates = read_unit_dates(did, None, day_first=False)
    parts += [_dates(dates.inclusive, "inclusive"), _dates(dates.bulk, "bulk")]
    return "".join(parts) + element("physdesc", read_unit_extent(did).wording)
