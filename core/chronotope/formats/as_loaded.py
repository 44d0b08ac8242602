"""MODS and Dublin Core records as they were loaded, for aggregators who want more than an item keeps."""

import re
from collections.abc import Callable

from lxml import etree

from chronotope.formats.audience import remove_internal
from chronotope.formats.markup import attribute, escape
from chronotope.formats.mods_writing import NAMESPACE as MODS
from chronotope.formats.xmltree import Element, from_bytes, local_name, namespace, to_bytes
from chronotope.item import Original

_DC = "http://purl.org/dc/elements/1.1/"
_FIFTEEN = frozenset(f"{{{_DC}}}{name}" for name in (
    "title", "creator", "subject", "description", "publisher", "contributor", "date", "type", "format", "identifier",
    "source", "language", "relation", "coverage", "rights",
))  # fmt: skip
_LANGUAGE = "{http://www.w3.org/XML/1998/namespace}lang"
_LANGUAGE_TAG = re.compile(r"[A-Za-z]{1,8}(?:-[A-Za-z0-9]{1,8})*")
_IN_LOCATION = {
    name: place
    for place, name in enumerate(("physicalLocation", "shelfLocator", "url", "holdingSimple", "holdingExternal"))
}
_MAY_BE_MARKED = re.compile(rb"(?:audience|shareable)=", re.IGNORECASE)


def public_tree(original: Original) -> Element:
    """The record less the parts that are marked `audience="internal"` or `shareable="no"`."""
    root = from_bytes(original.data)
    if _MAY_BE_MARKED.search(original.data):
        for element in root.iterfind(".//*[@shareable='no']"):
            element.set("audience", "internal")
        remove_internal(root)
    return root


def loaded_mods(original: Original | None, identifier: Callable[[], str]) -> bytes | None:
    """None unless the record came as MODS in its namespace. `identifier` is asked for only if the record has none."""
    if original is None or original.format != "mods" or namespace(root := public_tree(original)) != MODS:
        return None
    for location in root.iter(f"{{{MODS}}}location"):
        # Many repositories write these in an order that the schema refuses.
        location[:] = sorted(location, key=lambda child: _IN_LOCATION.get(local_name(child), len(_IN_LOCATION)))
    # An ID must be unique in a response, which holds many records.
    etree.strip_attributes(root, "ID", "IDREF")
    if root.find("{*}recordInfo/{*}recordIdentifier") is None:
        about_the_record = etree.SubElement(root, f"{{{MODS}}}recordInfo")
        etree.SubElement(about_the_record, f"{{{MODS}}}recordIdentifier").text = identifier()
    return to_bytes(root)


def loaded_dc(original: Original | None) -> bytes | None:
    """The children of a container that declares the prefix `dc`. None unless the record came as simple Dublin Core."""
    if original is None or original.format != "dc":
        return None
    root = public_tree(original)
    if not all(each.tag in _FIFTEEN and not len(each) and set(each.keys()) <= {_LANGUAGE} for each in root):
        return None
    written = []
    for each in root:
        name, language = local_name(each), each.get(_LANGUAGE, "").replace("_", "-")
        tagged = attribute("xml:lang", language) if _LANGUAGE_TAG.fullmatch(language) else ""
        if text := (each.text or "").strip():
            written.append(f"<dc:{name}{tagged}>{escape(text)}</dc:{name}>")
    return "".join(written).encode()
