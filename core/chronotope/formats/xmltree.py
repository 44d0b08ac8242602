"""Parsing XML, whole or as a tree that grows. Nothing is fetched, and an error gives its line and cause."""

import io
import re
from typing import BinaryIO

from lxml import etree

from chronotope.errors import InputError, LimitError
from chronotope.formats.limits import MAX_ITEM_BYTES, MAX_ITEM_TAGS, MAX_XML_DEPTH, megabytes
from chronotope.formats.reader import Warn
from chronotope.formats.xmltext import safe_blocks

Element = etree._Element

_ROOT = re.compile(r"\s*<(?:[^\s/>:]+:)?([^\s/>]+)")
_LIBXML_POSITION = re.compile(r", line \d+, column \d+.*|,? (?:use|try) XML_PARSE_HUGE.*", re.DOTALL)
_LINE = re.compile(r"(?<= line )\d+")


def local_name(element: Element) -> str:
    """An element's name without its namespace."""
    tag = element.tag
    return tag.rpartition("}")[2] if isinstance(tag, str) else ""


def namespace(element: Element) -> str:
    tag = element.tag
    return tag.rpartition("}")[0][1:] if isinstance(tag, str) else ""


def to_bytes(element: Element) -> bytes:
    """An element as UTF-8 that stands alone: no declaration, and the namespaces in scope declared."""
    return etree.tostring(element, encoding="utf-8", with_tail=False)


def from_bytes(data: bytes) -> Element:
    """Parse what `to_bytes` wrote, such as a stored original. Use `parse_xml` for anything from outside."""
    try:
        return etree.fromstring(data, etree.XMLParser(resolve_entities=False, no_network=True))
    except etree.XMLSyntaxError as error:
        raise _refusal(error, 0) from None


def parse_xml(source: bytes | BinaryIO, warn: Warn = lambda _: None) -> Element:
    """A whole document in any encoding, less its comments and instructions. `warn` hears of each repair."""
    tree = GrowingTree()
    for block in safe_blocks(io.BytesIO(source) if isinstance(source, bytes) else source, warn):
        tree.feed(block)
    return tree.close()


class GrowingTree:
    """A tree that is parsed a block at a time, from `safe_blocks`. Its reader removes the parts that it has used."""

    def __init__(self, lines_before: int = 0) -> None:
        self.root: Element | None = None
        self.lines_before = lines_before
        self._parser: etree.XMLPullParser | None = None
        self._characters = self._tags = 0

    def feed(self, text: str) -> None:
        self._characters += len(text)
        self._tags += text.count("<")
        if self._characters > MAX_ITEM_BYTES:
            raise LimitError(f"an XML item is larger than the limit of {megabytes(MAX_ITEM_BYTES)}")
        if self._tags > MAX_ITEM_TAGS:
            raise LimitError(f"an XML item has more than the limit of {MAX_ITEM_TAGS:,} tags")
        if self._parser is None:
            # Only the root's start is asked for: an event for every element would cost more than the parsing.
            root = _ROOT.match(text)
            self._parser = etree.XMLPullParser(
                ("start",),
                tag=f"{{*}}{root[1]}" if root else None,
                resolve_entities=False,
                no_network=True,
                remove_comments=True,
                remove_pis=True,
                collect_ids=False,
            )
        try:
            self._parser.feed(text.encode())
        except etree.XMLSyntaxError as error:
            raise _refusal(error, self.lines_before) from None
        finally:
            for _, element in self._parser.read_events():
                self.root = element if self.root is None else self.root

    @property
    def is_too_large(self) -> bool:
        return self._characters > MAX_ITEM_BYTES or self._tags > MAX_ITEM_TAGS

    def pruned(self) -> None:
        """Start counting toward the limits anew, because what was parsed so far has been removed."""
        self._characters = self._tags = 0

    def close(self) -> Element:
        assert self._parser is not None
        try:
            self.root = self._parser.close()
        except etree.XMLSyntaxError as error:
            raise _refusal(error, self.lines_before) from None
        return self.root


def _refusal(error: etree.XMLSyntaxError, lines_before: int) -> InputError:
    line = (error.lineno or 1) + lines_before
    cause = _LINE.sub(lambda found: str(int(found[0]) + lines_before), _LIBXML_POSITION.sub("", error.msg or ""))
    if "Excessive depth" in cause:
        return LimitError(f"line {line}: the XML is nested deeper than the limit of {MAX_XML_DEPTH} levels")
    if "limit exceeded" in cause.lower():
        return LimitError(f"line {line}: a text or name in the XML is larger than the limit of 10 MB")
    return InputError(f"line {line}: not well-formed XML: {cause.strip()}")
