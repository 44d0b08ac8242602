"""Finding the items of an XML document, whatever wraps them: a collection, METS, an OAI-PMH or SRU response.

Each XML format's module says which elements are its items (see `XmlFormat`). The outermost such element is taken.
"""

import re
from collections.abc import Iterator, Mapping
from typing import BinaryIO

from msgspec.structs import replace

from chronotope.errors import InputError
from chronotope.formats import registry
from chronotope.formats.audience import is_internal
from chronotope.formats.decoding import BLOCK_BYTES, head_text
from chronotope.formats.markup import attribute
from chronotope.formats.reader import Chunk, Damage, Notice, Piece
from chronotope.formats.xmltext import safe_blocks
from chronotope.formats.xmltree import Element, GrowingTree, local_name, namespace, parse_xml, to_bytes
from chronotope.item import Original

_RECORD_NAMES = r"(?:[\w.-]+:)?(?:record|mods|dc|qualifieddc|Description|ead)"
_BETWEEN_RECORDS = re.compile(rf"</({_RECORD_NAMES})>\s*(?:<!--[^>]*>\s*)*(<\1(?:\s[^<>]*)?>)")
_RESPONSES = ("OAI-PMH", "searchRetrieveResponse")
_EMPTY_WRAPPERS = (*_RESPONSES, "collection", "modsCollection")
_MAX_NOTICES = 50
_OVERLAP = 1000


def sniff(head: bytes, name: str) -> bool:
    return head_text(head).startswith("<") or name.lower().endswith(".xml")


def split(stream: BinaryIO, options: Mapping[str, str], only: str = "") -> Iterator[Piece]:
    """The items of a document, as it streams by. `only` names the one format to look for."""
    from chronotope.formats.marc.authorities import gather_authorities

    return gather_authorities(_Splitter(options, only).split(stream))


def items_in(element: Element, options: Mapping[str, str], only: str = "") -> Iterator[Piece]:
    """The items in a tree that is parsed already: a whole response, or one of its `record` elements."""
    return _Splitter(options, only).finished(element)


class _Splitter:
    def __init__(self, options: Mapping[str, str], only: str) -> None:
        self._options = dict(options)
        self._formats = registry.xml_formats(only)
        self._tree = GrowingTree()
        self._repairs: dict[str, bool] = {}
        self._count = 0

    def split(self, stream: BinaryIO) -> Iterator[Piece]:
        lines, ending = 0, ""
        failure: InputError | None = None
        for text, following in _cut_between_records(safe_blocks(stream, self._repaired)):
            lines += text.count("\n")
            ending = (ending + text[-_OVERLAP:])[-_OVERLAP:]
            if failure is None:
                failure = self._feed(text)
                if self._tree.root is not None:
                    yield from self._unfinished(self._tree.root)
            yield from self._notices()
            if following and not failure and self._swallowed():
                failure = InputError(f"before line {lines + 1}: not well-formed XML: the record has no end tag")
            if failure and following and (wrappers := self._wrappers()):
                yield self._damage(str(failure))
                for record in self._swallowed()[:-1]:
                    yield from self.finished(record)
                # A new parser goes on inside the same wrappers.
                self._tree = GrowingTree(lines - following.count("\n"))
                failure = self._feed("".join(map(_start_tag, wrappers)) + following)
        if failure is None:
            root = self._tree.close()
            yield from self.finished(root)
            if not self._count:
                _explain_emptiness(root)
        elif (
            (self._count or self._swallowed())
            and (wrappers := self._wrappers())
            and f"</{_qualified_name(wrappers[0])}>" in ending
        ):
            yield self._damage(str(failure))
            for record in self._swallowed() if local_name(wrappers[-1]) in str(failure) else ():
                yield from self.finished(record)
        else:
            raise failure

    def _feed(self, text: str) -> InputError | None:
        try:
            self._tree.feed(text)
        except InputError as error:
            # A fault in one record is passed over, but what is too large may have no end.
            if self._tree.is_too_large:
                raise
            return error
        return None

    def _damage(self, cause: str, identifier: str = "", *, foreign: bool = False) -> Damage:
        self._count += 1
        return Damage(f"record {self._count}", cause, identifier, foreign)

    def finished(self, element: Element) -> Iterator[Piece]:
        """The items of an element that has been read to its end."""
        if name := self._claimant(element):
            self._count += 1
            yield self._chunk(name, element)
        elif _is_envelope(element):
            yield from self._open_envelope(element)
        elif local_name(element) == "mets" and (aids := self._finding_aids(element)):
            # The package's other records restate its finding aid, and know nothing of what that withholds.
            for aid in aids:
                yield from self.finished(aid)
        else:
            for child in element:
                yield from self.finished(child)

    def _finding_aids(self, package: Element) -> list[Element]:
        return [each for each in package.iter("{*}ead") if self._claimant(each) == "ead"]

    def _unfinished(self, element: Element) -> Iterator[Piece]:
        """Take and remove the finished items under an element that is being read. Its last child is unfinished."""
        while len(element) and not self._is_record(element) and local_name(element) != "mets":
            before = self._count
            for child in element[:-1]:
                yield from self.finished(child)
            if self._count > before:
                del element[:-1]
                self._tree.pruned()
            element = element[-1]

    def _is_record(self, element: Element) -> bool:
        return local_name(element) == "record" or bool(self._claimant(element))

    def _claimant(self, element: Element) -> str:
        if not isinstance(element.tag, str):
            return ""
        return next((name for name, module in self._formats if module.claims(element)), "")

    def _chunk(self, name: str, element: Element) -> Chunk:
        # What EAD says of a group of finding aids holds for each of them once it stands alone.
        if any(map(is_internal, element.iterancestors())):
            element.set("audience", "internal")
        return Chunk(Original(name, to_bytes(element), self._options), f"record {self._count}")

    def _open_envelope(self, envelope: Element) -> Iterator[Piece]:
        """An OAI-PMH or SRU record, or a dump's imitation of one."""
        header = envelope.find("{*}header")
        labelled = envelope if header is None else header
        identifier = (envelope.get("id") if header is None else header.findtext("{*}identifier")) or ""
        identifier = identifier.strip()
        if labelled.get("status") == "deleted" or labelled.get("deleted") == "true":
            self._count += 1
            yield Chunk(Original("", b""), f"record {self._count}", identifier, deleted=True)
            return
        content = next(envelope.iterchildren("{*}metadata", "{*}recordData"), None)
        try:
            if content is not None and not len(content) and (content.text or "").lstrip().startswith("<"):
                content = parse_xml((content.text or "").encode(), self._repaired)
        except InputError as error:
            yield self._damage(f"its packed content cannot be read: {error}", identifier)
            return
        pieces = [] if content is None else list(self.finished(content))
        if not pieces:
            yield self._damage(_describe_unknown(content), identifier, foreign=True)
        for number, piece in enumerate(pieces, 1):
            if identifier and isinstance(piece, Chunk) and not piece.identifier:
                piece = replace(piece, identifier=identifier if number == 1 else f"{identifier}/{number}")
            yield piece

    def _wrappers(self) -> list[Element]:
        """The elements around the record that the parser is in; none when it is not in a record."""
        wrappers, element = [], self._tree.root
        while element is not None and not self._is_record(element):
            wrappers.append(element)
            element = element[-1] if len(element) else None
        return [] if element is None else wrappers

    def _swallowed(self) -> list[Element]:
        """The records that the parser has put inside the one that it is in, because that lacks its end tag."""
        wrappers = self._wrappers()
        return list(wrappers[-1][-1].iterchildren(str(wrappers[-1][-1].tag))) if wrappers else []

    def _repaired(self, message: str) -> None:
        if len(self._repairs) < _MAX_NOTICES:
            self._repairs.setdefault(message, False)

    def _notices(self) -> Iterator[Notice]:
        for message in [message for message, told in self._repairs.items() if not told]:
            self._repairs[message] = True
            yield Notice(message)


def _cut_between_records(blocks: Iterator[str]) -> Iterator[tuple[str, str]]:
    """Pieces of text. One that ends a record runs on through the next record's start tag, which is given too."""
    rest = ""
    for block in blocks:
        text, at = rest + block, 0
        for found in _BETWEEN_RECORDS.finditer(text):
            yield text[at : found.end()], found[2]
            at = found.end()
        cut = max(at, text.rfind("</", 0, max(len(text) - _OVERLAP, 0)), len(text) - BLOCK_BYTES)
        if cut > at:
            yield text[at:cut], ""
        rest = text[cut:]
    yield rest, ""


def _is_envelope(element: Element) -> bool:
    if local_name(element) != "record":
        return False
    parts = element.iterchildren("{*}header", "{*}metadata", "{*}recordData")
    return next(parts, None) is not None or element.get("deleted") == "true"


def _qualified_name(element: Element) -> str:
    return f"{element.prefix}:{local_name(element)}" if element.prefix else local_name(element)


def _start_tag(element: Element) -> str:
    declared = (attribute(f"xmlns:{prefix}" if prefix else "xmlns", uri) for prefix, uri in element.nsmap.items())
    audience = ' audience="internal"' if is_internal(element) else ""
    return f"<{_qualified_name(element)}{''.join(declared)}{audience}>"


def _describe_unknown(content: Element | None) -> str:
    if content is None or not len(content):
        return "the record is empty"
    if local_name(content[0]) == "diagnostic":
        return f"the server gave a diagnostic in its place: {_words(content[0])}"
    return f"its content, {_described(content[0])}, is in no format that can be loaded"


def _explain_emptiness(root: Element) -> None:
    """A document with no item is refused, unless it is an empty list."""
    if local_name(root) in _RESPONSES:
        for error in root.iter("{*}error", "{*}diagnostic"):
            if error.get("code") != "noRecordsMatch":
                raise InputError(f"this is a saved error response: {error.get('code', '')} {_words(error)}")
    elif len(root) or local_name(root) not in _EMPTY_WRAPPERS:
        raise InputError(f"the XML, whose root is {_described(root)}, holds no item in a format that can be loaded")


def _described(element: Element) -> str:
    return f"<{local_name(element)}>" + (f" of {namespace(element)}" if namespace(element) else "")


def _words(element: Element) -> str:
    return " ".join(" ".join(element.itertext()).split())[:300]
