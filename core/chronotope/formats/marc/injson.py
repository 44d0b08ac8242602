"""MARC-in-JSON: an array of records, or one after another."""

import re
from collections.abc import Iterator, Mapping
from typing import Any, BinaryIO

import msgspec

from chronotope.errors import InputError
from chronotope.formats.decoding import head_text
from chronotope.formats.jsontext import json_values
from chronotope.formats.limits import MAX_MARC_BYTES
from chronotope.formats.marc.fields import MarcRecord, assemble, data_field, is_control, subfields
from chronotope.formats.reader import Chunk, Damage, Warn
from chronotope.item import Original

FORMAT = "marc-json"

_MARC_KEYS = re.compile(r'(?<!\\)"(?:leader"\s*:\s*"|fields"\s*:\s*\[\s*\{\s*"\d{3}")')
_MARKUP_FACTOR = 8
"""JSON spells a record out in several times its bytes."""


def sniff(head: bytes, name: str) -> bool:
    text = head_text(head)
    return text.startswith(("{", "[")) and _MARC_KEYS.search(text) is not None


def split(stream: BinaryIO, options: Mapping[str, str]) -> Iterator[Chunk | Damage]:
    chosen, number = dict(options), 0
    for found in json_values(stream, _MARKUP_FACTOR * MAX_MARC_BYTES):
        if isinstance(found, Damage):
            number += 1
            yield found
            continue
        line, value = found
        for record in _unwrapped(value):
            number += 1
            yield Chunk(Original(FORMAT, msgspec.json.encode(record), chosen), f"record {number} (line {line})")


def _unwrapped(value: Any) -> list[Any]:
    """The records of `{"records": [...]}` and its like."""
    if isinstance(value, dict) and "fields" not in value:
        for member in value.values():
            if isinstance(member, list) and member and isinstance(member[0], dict) and "fields" in member[0]:
                return member
    return [value]


def read(data: bytes, warn: Warn) -> MarcRecord:
    record = msgspec.json.decode(data)
    try:
        tagged = [(tag, _field(content)) for field in record["fields"] for tag, content in field.items()]
        return assemble(_text(record.get("leader")), tagged, warn)
    except (KeyError, TypeError, AttributeError):
        raise InputError('it is not MARC-in-JSON: "fields" must list objects of one tag each') from None


def _field(content: Any) -> str:
    if not isinstance(content, dict):
        return _text(content)
    pairs = [(code, _text(value)) for each in content.get("subfields") or () for code, value in each.items()]
    return data_field(f"{_text(content.get('ind1')):1.1}{_text(content.get('ind2')):1.1}", pairs)


def _text(value: Any) -> str:
    return "" if value is None else str(value)


def write(record: MarcRecord) -> bytes:
    fields = [{tag: field if is_control(tag) else _object(field)} for tag, field in record]
    return msgspec.json.encode({"leader": record.leader, "fields": fields})


def _object(field: str) -> dict[str, Any]:
    return {"ind1": field[0], "ind2": field[1], "subfields": [{code: value} for code, value in subfields(field)]}
