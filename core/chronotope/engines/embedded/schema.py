"""The Tantivy schema, from the field catalogue, and documents in its terms."""

from functools import lru_cache

import tantivy

from chronotope.engines.embedded.ranges import box_term, span_term
from chronotope.engines.entry import Entry
from chronotope.engines.interface import Write
from chronotope.engines.shapes import shape_parts
from chronotope.places.place import Box
from chronotope.search.fields import FIELDS

BOXES = "shape"
"""Points and rectangles, which their terms describe exactly."""

OUTLINE_BOXES = "shape_bounds"
OUTLINES = "shape_outline"
"""Other shapes: their bounds give the candidates, and the stored outline decides."""

APART = "x"
"""Starts the span terms of all that is not in the catalog. Periods have more distinct spans than most catalogs do,
and an automaton pays for each term that it matches."""

_COLUMN_ONLY = "column_only"
_SPAN_FIELDS = [name for name, field in FIELDS.items() if field.type == "span"]
_span_term = lru_cache(maxsize=16384)(span_term)


def _build() -> tantivy.Schema:
    builder = tantivy.SchemaBuilder()
    for name, field in FIELDS.items():
        if field.type == "text":
            builder.add_text_field(name, tokenizer_name="whitespace")
        elif field.type == "number":
            builder.add_integer_field(name, fast=True, stored=name == "stamp")
        else:
            tokenizer = "raw" if field.searched else _COLUMN_ONLY
            builder.add_text_field(
                name, stored=name == "id", fast=field.column, tokenizer_name=tokenizer, index_option="basic"
            )
    builder.add_text_field(OUTLINE_BOXES, tokenizer_name="raw", index_option="basic")
    builder.add_bytes_field(OUTLINES, stored=True)
    builder.add_bytes_field("body", stored=True)
    return builder.build()


SCHEMA = _build()


def add_tokenizers(index: tantivy.Index, *, writing: bool) -> None:
    """The binding has no column of text without an index, so a writer drops every token to leave that index empty.

    A reader keeps them, for the ends of a range.
    """
    whole = tantivy.TextAnalyzerBuilder(tantivy.Tokenizer.raw()).build()
    nothing = tantivy.TextAnalyzerBuilder(tantivy.Tokenizer.raw()).filter(tantivy.Filter.remove_long(0)).build()
    index.register_fast_field_tokenizer(_COLUMN_ONLY, whole)
    index.register_tokenizer(_COLUMN_ONLY, nothing if writing else whole)


def to_tantivy(write: Write) -> tuple[tantivy.Document, list[str]]:
    """The document, and messages about what was left out of it."""
    document = write.document
    fields = {**document.fields, "id": document.id, "stamp": write.stamp, "digest": document.digest}
    prefix = "" if "catalog" in fields.get("group", ()) else APART
    for name in _SPAN_FIELDS:
        if name in fields:
            fields[name] = [prefix + _span_term(first, last) for first, last in fields[name]]
    boxes, outlines, problems = shape_parts(fields["shape"]) if "shape" in fields else ([], [], [])
    if "shape" in fields:
        fields[BOXES] = [box_term(box) for box in boxes]
        fields[OUTLINE_BOXES] = [box_term(Box(*outline.bounds)) for outline in outlines]
    converted = tantivy.Document.from_dict(fields, SCHEMA)
    converted.add_bytes("body", document.body)
    for outline in outlines:
        converted.add_bytes(OUTLINES, outline.wkb)
    return converted, problems


def to_entry(stored: tantivy.Document) -> Entry:
    return Entry(stored["body"][0], stored["stamp"][0])
