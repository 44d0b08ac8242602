"""Reading Dublin Core, simple or qualified, in whatever element holds it."""

from collections.abc import Iterator

from chronotope.formats.as_loaded import public_tree
from chronotope.formats.audience import is_internal
from chronotope.formats.describing import describe
from chronotope.formats.reader import Interpreter, Parsed
from chronotope.formats.statements import Statements
from chronotope.formats.terms import is_link
from chronotope.formats.xmltree import Element, local_name, namespace
from chronotope.item import Original

_NAMESPACES = (
    "http://purl.org/dc/elements/1.1/", "http://purl.org/dc/elements/1.1", "http://purl.org/dc/elements/1.0/",
    "http://purl.org/dc/terms/", "http://purl.org/dc/terms",
)  # fmt: skip
_ANY_TERM = tuple(f"{{{each}}}*" for each in _NAMESPACES)
_TITLES = tuple(f"{{{each}}}title" for each in _NAMESPACES)
_CONTAINERS = frozenset(("dc", "qualifieddc", "qdc", "oai_dc", "simpledc", "dublin_core", "dim"))
_RDF = "{http://www.w3.org/1999/02/22-rdf-syntax-ns#}"
_XSI_TYPE = "{http://www.w3.org/2001/XMLSchema-instance}type"

# By local name and in lower case: real providers put refinements in either namespace, and spell them both ways.
_TERMS = {
    "title": "title",
    "alternative": "alternative",
    "creator": "creator author",
    "contributor": "contributor",
    "subject": "subject",
    "description": "description abstract",
    "note": "tableofcontents source relation ispartof provenance bibliographiccitation audience",
    "publisher": "publisher",
    "date": "date created issued",
    "other_date": "datecopyrighted copyright",
    "type": "type",
    "genre": "hastype genre",
    "format": "format extent medium",
    "identifier": "identifier",
    "link": "isshownat",
    "isbn": "isbn",
    "issn": "issn",
    "language": "language",
    "rights": "rights accessrights license rightsholder",
    "coverage": "coverage",
    "spatial": "spatial",
    "temporal": "temporal",
    "latitude": "lat latitude",
    "longitude": "long lon longitude",
    # These dates are of the copy in a repository, and not of the work.
    "ignore": "accessioned available modified updated dateaccepted datesubmitted submitted valid digitized",
}
_FIELD_OF = {term: field for field, terms in _TERMS.items() for term in terms.split()}
_FIELD_OF_SCHEME = {"period": "temporal", "point": "spatial", "box": "spatial", "tgn": "spatial", "iso3166": "spatial"}


def claims(element: Element) -> bool:
    if local_name(element) in _CONTAINERS:
        return not any(local_name(child) in _CONTAINERS or local_name(child) == "record" for child in element)
    if next(element.iterchildren(*_ANY_TERM), None) is None:
        return False
    # A list of records may have a title of its own.
    return not any(
        child.tag not in _TITLES and local_name(child).lower() not in _FIELD_OF and not _is_term(child)
        for title in element.iter(*_TITLES)
        for child in title.iterancestors()
        if child.getparent() is element
    )


def _is_term(element: Element) -> bool:
    return namespace(element).startswith("http://purl.org/dc/")


def parse(original: Original, interpreter: Interpreter) -> Parsed:
    root = public_tree(original)
    said = Statements()
    for element in root:
        field = _field(element)
        if field != "ignore":
            for text in _values(element):
                # A related resource's address says nothing to a reader, and is not this record's link.
                if field != "note" or not is_link(text):
                    said.add(field, text)
    if said and (about := root.get(f"{_RDF}about")):
        said.add("id", about)
        said.add("link", about)
    return Parsed(describe(said, interpreter), deleted=is_internal(root))


def _field(element: Element) -> str:
    """Reads `dcterms:spatial`, `coverage.spatial`, and DSpace's `element="coverage" qualifier="spatial"` alike."""
    name, _, qualifier = (element.get("element") or local_name(element)).lower().partition(".")
    qualifier = (element.get("qualifier") or qualifier).lower()
    if (name, qualifier) == ("description", "provenance"):
        return "ignore"  # DSpace's log of who deposited the item, with their e-mail addresses
    field = _FIELD_OF.get(qualifier) or _FIELD_OF.get(name, "ignore")
    if field == "coverage":
        return _FIELD_OF_SCHEME.get(element.get(_XSI_TYPE, "").rpartition(":")[2].lower(), field)
    return field


def _values(element: Element) -> Iterator[str]:
    if not len(element):
        yield (element.text or "").strip() or element.get(f"{_RDF}resource", "")
        return
    members = list(element.iter(f"{_RDF}li", f"{_RDF}value")) or list(element.iter("{*}prefLabel", "{*}label"))[:1]
    for each in members or [element]:
        for block in each.iter("{*}p", "{*}br", "{*}div", "{*}li"):
            block.tail = f" {block.tail or ''}"
        yield "".join(each.itertext()).strip()
