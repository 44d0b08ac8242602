"""Solr documents, saved as JSON or harvested. One that carries its MARC record is read as that record."""

import io
import re
from collections.abc import Iterator, Mapping
from typing import Any, BinaryIO

import msgspec

from chronotope.errors import InputError
from chronotope.formats import registry, solr_presets
from chronotope.formats.decoding import head_text
from chronotope.formats.describing import describe
from chronotope.formats.jsontext import json_values, parse_json
from chronotope.formats.reader import Chunk, Damage, Interpreter, Parsed, Piece
from chronotope.formats.statements import Statements, chosen_fields
from chronotope.item import Original

FORMAT = "solr"

_SIGNS = re.compile(
    rf'"(?:responseHeader|numFound|fullrecord|publishDate|title_short|_version_|'
    rf'\w{{0,30}}title\w{{0,30}}{solr_presets.SUFFIX})"\s*:'
)
_MARC_FIELD = re.compile(r"fullrecord|marc(?:xml|_xml|_display|_json)?(?:_(?:ss|ssm|ssi|tsi|ts))?")
_VUFIND_ESCAPE = re.compile(r"#(29|30|31);")
_BOOKKEEPING = frozenset(("_version_", "_root_", "score", "timestamp", "last_indexed", "first_indexed"))
_DATE_RANGE = re.compile(r"\[(\S+) TO (\S+)\]")
_LANDING_PAGE = "http://schema.org/url"


def sniff(head: bytes, name: str) -> bool:
    text = head_text(head)
    return text.startswith(("{", "[")) and _SIGNS.search(text) is not None


def split(stream: BinaryIO, options: Mapping[str, str]) -> Iterator[Piece]:
    """A response, an array of documents, one document, or one a line."""
    chosen_fields(options)
    count = 0
    for found in json_values(stream):
        if isinstance(found, Damage):
            count += 1
            yield found
            continue
        for document in _documents(found[1]):
            count += 1
            yield piece_of(document, f"document {count}", options)


def piece_of(document: Any, position: str, options: Mapping[str, str]) -> Chunk | Damage:
    if not isinstance(document, dict):
        return Damage(position, "it is not a Solr document", foreign=True)
    # What changes whenever Solr is reindexed would make an unchanged record look new.
    chosen = chosen_fields(options)
    kept = {
        name: value
        for name, value in sorted(document.items())
        if (name in chosen or name not in _BOOKKEEPING) and chosen.get(name) != "ignore" and value not in (None, "", [])
    }
    key = next((name for name, field in chosen.items() if field == "id"), "id")
    identifier = next(_texts(kept.get(key)), "").strip()
    marc = None if chosen.keys() - {key} else _marc_record(kept, options)
    return Chunk(marc or Original(FORMAT, msgspec.json.encode(kept), dict(options)), position, identifier)


def parse(original: Original, interpreter: Interpreter) -> Parsed:
    document = msgspec.json.decode(original.data, type=dict[str, Any])
    chosen = chosen_fields(original.options)
    preset = original.options.get("preset") or solr_presets.detect(document)
    usual = [(name, field) for name, field in solr_presets.fields_of(preset, tuple(document)) if name not in chosen]
    fields = [*chosen.items(), *usual]
    if not any(field != "id" and name in document for name, field in fields):
        names = ", ".join(list(document)[:20])
        raise InputError(f"none of its fields is known to the {preset} preset ({names}); use `--map NAME=FIELD`")
    said = Statements()
    for name, field in fields:
        for text in _texts(document.get(name)):
            said.add(field, _plain(text, field))
    return Parsed(describe(said, interpreter))


def _documents(value: Any) -> list[Any]:
    if not isinstance(value, dict):
        return [value]
    if "responseHeader" in value and isinstance(error := value.get("error"), dict):
        raise InputError(f"this is a saved error response: {str(error.get('msg', ''))[:300]}")
    inner = value.get("response", value)
    if isinstance(inner, dict) and isinstance(inner.get("docs"), list):
        return list(inner["docs"])
    if isinstance(inner, dict) and isinstance(one := inner.get("doc", inner.get("document")), dict):
        return [one]
    return [value]


def _texts(value: Any) -> Iterator[str]:
    for each in value if isinstance(value, list) else [value]:
        if isinstance(each, str | int | float):
            yield str(each)


def _plain(text: str, field: str) -> str:
    if field in ("date", "temporal", "coverage") and (ends := _DATE_RANGE.fullmatch(text)):
        return "/".join(".." if end == "*" else end.partition("T")[0] for end in ends.groups())
    if field in ("title", "subtitle"):
        return text.partition(" / ")[0].rstrip(" /:")  # MARC's statement of responsibility comes along with it.
    if field == "link" and text.startswith("{"):
        try:
            return next(_texts(parse_json(text).get(_LANDING_PAGE)), "")
        except InputError:
            return ""
    return text


def _marc_record(document: Mapping[str, Any], options: Mapping[str, str]) -> Original | None:
    for name in filter(_MARC_FIELD.fullmatch, document):
        text = next(_texts(document[name]), "")
        data = (_VUFIND_ESCAPE.sub(lambda found: chr(int(found[1])), text) if text[:5].isdecimal() else text).encode()
        packing = {"<": "marcxml", "{": "marc-json"}.get(text.lstrip()[:1], "marc" if b"\x1e" in data else "")
        if not packing or (packing == "marc-json" and '"leader"' not in text):
            continue
        try:
            pieces = list(registry.split(packing, io.BytesIO(data), options))
        except InputError:
            continue  # The indexed fields still describe it.
        if len(chunks := [piece for piece in pieces if isinstance(piece, Chunk)]) == 1:
            return chunks[0].original
    return None
