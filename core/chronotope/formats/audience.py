"""What `audience="internal"` withholds. The mark is EAD's, and is honoured in MODS and Dublin Core too."""

import re

from lxml import etree

from chronotope.formats.xmltree import Element

_STRUCTURE = re.compile(r"ead|archdesc|did|c(?:0[1-9]|1[0-2])?")
"""These stay even when all that they held is gone."""
_MARKED = etree.XPath("//*[@*[translate(local-name(), 'AUDIENC', 'audienc') = 'audience']]")


def is_internal(element: Element) -> bool:
    return any(
        name.rpartition("}")[2].lower() == "audience" and value.strip().lower() == "internal"
        for name, value in element.items()
    )


def remove_internal(root: Element) -> int:
    """Remove what is marked internal, with all that it holds, whatever its parts are marked. Gives the count."""
    marked = [element for element in _MARKED(root) if element is not root and is_internal(element)]
    removed_ids = {each.get("id") for element in marked for each in element.iter()} - {None}
    for element in marked:
        _remove(element)
    if removed_ids:
        for element in root.iter():
            for pointer in ("target", "parent"):
                if element.get(pointer) in removed_ids:
                    del element.attrib[pointer]
    return len(marked)


def _remove(element: Element) -> None:
    if (parent := element.getparent()) is None:
        return
    # The text after an element belongs to its parent, and lxml would take it along.
    if (previous := element.getprevious()) is None:
        parent.text = (parent.text or "") + (element.tail or "")
    else:
        previous.tail = (previous.tail or "") + (element.tail or "")
    parent.remove(element)
    only_heading = all(child.tag == "head" and not (child.tail or "").strip() for child in parent)
    emptied = only_heading and not (parent.text or "").strip()
    if (emptied and not _STRUCTURE.fullmatch(str(parent.tag))) or (
        parent.tag == "change" and parent.find("item") is None
    ):
        _remove(parent)
