"""Loading collection profiles, from YAML, JSON or RDF. Each is stored as JSON in the curator's form."""

import re
from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from typing import Any, BinaryIO

import msgspec
from msgspec.structs import replace

from chronotope.collections.profile import Profile, Value, is_link
from chronotope.collections.reduction import conflicts, epochs
from chronotope.collections.summary import CREATION_ELEMENTS, summarise
from chronotope.collections.tags import split_heading
from chronotope.errors import InputError, LimitError
from chronotope.formats.decoding import decode, head_text, read_bytes
from chronotope.formats.jsontext import parse_json
from chronotope.formats.limits import MEGABYTE
from chronotope.formats.profile.document import collections_in, parse_yaml, read_document
from chronotope.formats.reader import Chunk, Coverage, Damage, Interpreter, Notice, Parsed, Piece
from chronotope.formats.subdivisions import heading_coverage
from chronotope.item import Original
from chronotope.places.place import PlaceRef
from chronotope.record import Heading
from chronotope.time.span import Span

MAX_FILE_BYTES = 16 * MEGABYTE
MAX_EPOCHS = 250
"""Stretches of a collection's history that differ. Each is indexed, so that a search can ask for one."""
MAX_INDEXED_VALUES = 250_000
"""Values times stretches."""

_TYPED = re.compile(r"""\A\{\s*"collections?"\s*:\s*\[?\s*\{(?!\s*"(?:leader|record)")""")
_TYPED_YAML = re.compile(r"\A(?:\s*+(?:[#%].*+|---))*+\s*+collections?:[ \t]*(?:[#\[{].*)?\r?$", re.MULTILINE)
_TYPED_AS_A_COLLECTION = re.compile(
    r"""(?:\ba|rdf:type|#type>|"@type"\s*:\s*\[?|rdf:type\s+rdf:resource\s*=)\s*(?:[\w:]{1,80}\s*,\s*){0,8}"""
    r"""["'<]?(?:[\w-]+:|http://purl\.org/dc/dcmitype/)?Collection\b|<[\w-]+:Collection\b"""
)
_RDF_XML = re.compile(r"<(?:[\w-]+:)?RDF\b")


def sniff(head: bytes, name: str) -> bool:
    text = head_text(head)
    if _TYPED.match(text) or _TYPED_YAML.match(text):
        return True
    if text.startswith("<") and "xmlns" in text and not _is_rdf_xml(text):
        return False
    return "purl.org/dc/dcmitype/" in text and _TYPED_AS_A_COLLECTION.search(text) is not None


def _is_rdf_xml(text: str) -> bool:
    root = re.search(r"<[^\W\d]", text)
    return root is not None and _RDF_XML.match(text, root.start()) is not None


def split(stream: BinaryIO, options: Mapping[str, str]) -> Iterator[Piece]:
    for number, document in enumerate(_documents(decode(read_bytes(stream, MAX_FILE_BYTES))), 1):
        if isinstance(document, Damage | Notice):
            yield document
        else:
            yield Chunk(Original("profile", msgspec.json.encode(document), dict(options)), f"collection {number}")


def _documents(text: str) -> Iterator[Any]:
    start = text.lstrip()
    if start.startswith("{") and not re.search(r'"@(?:context|type|id)"', text):
        yield from collections_in(parse_json(text))
    elif _TYPED_YAML.match(start) or not re.match(r"(?:\s*+#.*+)*+\s*+(?:[<{\[@]|_:|(?i:prefix|base)\s)", start):
        for content in parse_yaml(text):
            yield from collections_in(content)
    else:
        from chronotope.formats.profile.rdf import documents_in, parse_rdf

        yield from documents_in(parse_rdf(text))


def parse(original: Original, interpreter: Interpreter) -> Parsed:
    document = msgspec.json.decode(original.data)
    # A period's name is read at the collection's places, so those are found first, with the contexts unread.
    outline = read_document(document, lambda text: (Span(text, None, None),))
    places = [place for value, _ in outline.walk() for place in _places(value, interpreter)]
    profile = _interpreted(read_document(document, partial(interpreter.dates, places=places)), interpreter, places)
    if not profile.of("title"):
        raise InputError("the collection has no title")
    stretches = len(epochs(profile))
    if stretches > MAX_EPOCHS or stretches * sum(1 for _ in profile.walk()) > MAX_INDEXED_VALUES:
        raise LimitError(
            f"its history has {stretches:,} different stretches; the limit is {MAX_EPOCHS}, "
            f"and {MAX_INDEXED_VALUES:,} for stretches times values"
        )
    for conflict in conflicts(profile):
        interpreter.warn(str(conflict))
    collection = summarise(profile)
    # Without this, an edited file would load as a second collection beside the first.
    return Parsed(replace(collection, source_id=collection.source_id or profile.name))


def _places(value: Value, interpreter: Interpreter) -> tuple[PlaceRef, ...]:
    return interpreter.places(value.text).places if value.element == "spatial_coverage" else ()


def _interpreted(profile: Profile, interpreter: Interpreter, places: Sequence[PlaceRef]) -> Profile:
    values = []
    for value in profile.values:
        found = _coverage(value, interpreter, places)
        part = value.part and _interpreted(value.part, interpreter, places)
        values.append(replace(value, part=part, spans=found.spans, places=found.places))
    return Profile(tuple(values), profile.uri)


def _coverage(value: Value, interpreter: Interpreter, places: Sequence[PlaceRef]) -> Coverage:
    if value.element == "spatial_coverage":
        return Coverage(places=_places(value, interpreter))
    if is_link(value.text):
        return Coverage()
    if value.element == "subject":
        return heading_coverage(Heading(split_heading(value.text)), interpreter)
    if value.element == "temporal_coverage" or value.element in CREATION_ELEMENTS:
        return Coverage(interpreter.dates(value.text, places))
    return Coverage()
