"""Writing XML as text, which is several times faster than building a tree."""

from chronotope.text import xml_safe

XSI = "http://www.w3.org/2001/XMLSchema-instance"
DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n'


def escape(text: str) -> str:
    """Text as an element's content. Characters that XML forbids are left out."""
    if not text.isprintable():
        text = xml_safe(text)
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")


def attribute(name: str, value: str) -> str:
    """An attribute, with the space before it."""
    quoted = escape(value).replace('"', "&quot;").replace("\n", "&#10;").replace("\t", "&#9;").replace("\r", "&#13;")
    return f' {name}="{quoted}"'


def element(tag: str, text: object, /, **attributes: str) -> str:
    """An element of text; nothing when the text is empty or None. Empty attributes are left out."""
    if text is None or text == "":
        return ""
    written = "".join([attribute(name, value) for name, value in attributes.items() if value])
    return f"<{tag}{written}>{escape(str(text))}</{tag}>"


def wrap(tag: str, markup: str, /, **attributes: str) -> str:
    """An element around markup; nothing when there is none."""
    if not markup:
        return ""
    written = "".join([attribute(name, value) for name, value in attributes.items() if value])
    return f"<{tag}{written}>{markup}</{tag}>"
