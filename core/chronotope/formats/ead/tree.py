"""A finding aid's tree in one form, whatever its DTD or namespace, and the text of its elements."""

import re
from collections.abc import Collection, Iterator

from lxml import etree

from chronotope.formats.markup import XSI
from chronotope.formats.xmltree import Element, from_bytes, namespace, to_bytes

EAD2002 = "urn:isbn:1-931666-22-9"
EAD3 = "http://ead3.archivists.org/schema/"
XLINK = "http://www.w3.org/1999/xlink"
SCHEMA_LOCATION = f"{EAD2002} http://www.loc.gov/ead/ead.xsd"
COMPONENTS = frozenset({"c", *(f"c{level:02d}" for level in range(1, 13))})


_INLINE = frozenset({"emph", "abbr", "expan", "foreign", "quote", "ref", "extref", "title"})
_LINKS = (
    *("arc", "archref", "bibref", "dao", "daogrp", "daoloc", "extptr", "extptrloc", "extref", "extrefloc"),
    *("linkgrp", "ptr", "ptrloc", "ref", "refloc", "resource", "title"),
)
_LINK_ATTRIBUTES = {
    "linktype": "type",
    **{name: name for name in ("href", "role", "arcrole", "title", "show", "actuate", "label", "from", "to")},
}
_LINK_VALUES = {
    **{"onload": "onLoad", "onrequest": "onRequest"},
    **{"actuateother": "other", "actuatenone": "none", "showother": "other", "shownone": "none"},
}
_SPACE_BEFORE_MARK = re.compile(r" (?=[,.;)\]](?: |$))|(?<=[(\[]) ")


def open_tree(data: bytes) -> Element:
    """The tree with plain names for EAD's own elements."""
    root = from_bytes(data)
    if own := namespace(root):
        for element in root.iter(f"{{{own}}}*"):
            element.tag = str(element.tag)[len(own) + 2 :]
    root.attrib.pop(f"{{{XSI}}}noNamespaceSchemaLocation", None)
    if len(root):
        root.text = None  # some exports spill the root's own attributes here
    return root


def is_ead3(root: Element) -> bool:
    return root.find("control") is not None


def close_tree(root: Element, *, ead3: bool) -> bytes:
    """The tree as it is stored and served: in its version's namespace, with links as the schema has them."""
    if not ead3:
        for element in root.iter(*_LINKS):
            _use_xlink(element)
    root.attrib.pop(f"{{{XSI}}}schemaLocation", None)
    etree.cleanup_namespaces(root)
    if not ead3:
        etree.cleanup_namespaces(root, top_nsmap={"xlink": XLINK})
        root.set(f"{{{XSI}}}schemaLocation", SCHEMA_LOCATION)
    return to_bytes(root).replace(b"<ead", f'<ead xmlns="{EAD3 if ead3 else EAD2002}"'.encode(), 1)


def _use_xlink(element: Element) -> None:
    # An entity reference means nothing once the DOCTYPE that declared it is gone.
    element.attrib.pop("entityref", None)
    for plain, name in _LINK_ATTRIBUTES.items():
        if (value := element.get(plain)) is not None:
            del element.attrib[plain]
            element.set(f"{{{XLINK}}}{name}", _LINK_VALUES.get(value, value) if name in ("show", "actuate") else value)


def text_of(element: Element | None, without: Collection[str] = ()) -> str:
    """An element's text on one line. Words are not run together where only markup parts them."""
    if element is None:
        return ""
    if not len(element):
        return " ".join((element.text or "").split())
    return _SPACE_BEFORE_MARK.sub("", " ".join("".join(_pieces(element, without)).split()))


def _pieces(element: Element, without: Collection[str]) -> Iterator[str]:
    yield element.text or ""
    for child in element:
        gap = "" if child.tag in _INLINE else " "
        yield gap
        if child.tag not in without:
            yield from _pieces(child, without)
        yield gap + (child.tail or "")


def paragraphs(note: Element) -> list[str]:
    """A note's text without its heading, a block at a time."""
    if (note.text or "").strip() or any((child.tail or "").strip() for child in note):
        return [text] if (text := text_of(note, ("head",))) else []
    found = []
    for child in note:
        if child.tag in (note.tag, "chronlist", "list"):
            found += paragraphs(child)
        elif child.tag != "head" and (text := text_of(child)):
            found.append(text)
    return found
