"""PeriodO's JSON-LD, in both layouts: a dataset, one authority, or periods alone."""

import hashlib
import re
from collections.abc import Iterator, Mapping
from typing import Any, BinaryIO

import msgspec
from msgspec.structs import replace

from chronotope.errors import InputError
from chronotope.formats.decoding import head_text
from chronotope.formats.jsontext import read_json
from chronotope.formats.period_links import global_id, revised, short_name
from chronotope.formats.periodo.context import Json
from chronotope.formats.periodo.definition import (
    AUTHORITY_TOPIC,
    DATASET_TOPIC,
    Dataset,
    Definition,
    identifier,
    read_definition,
)
from chronotope.formats.periodo.layouts import CURRENT_NAMES, renamed
from chronotope.formats.periodo.reading import Quiet, Reader, read_period
from chronotope.formats.periodo.writing import definition_of
from chronotope.formats.reader import Chunk, Damage, Interpreter, Note, Parsed, Piece
from chronotope.item import Original
from chronotope.periods.bundle import bundled_period
from chronotope.periods.period import Period

_SIGNS = re.compile(
    r'"(?:periodCollections|authorities|periods|localizedLabels)"\s*:\s*\{|"Period(?:Collection|Definition)"'
    r'|"spatialCoverage"\s*:\s*\[\s*\{\s*"(?:label|id)"|"in"\s*:\s*\{\s*"(?:year|earliestYear|latestYear)"'
)
_PATCH = re.compile(r'\[\s*\{\s*"(?:op|path|value|from)"\s*:')
_OPERATION = re.compile(r'"op"\s*:\s*"(?:add|remove|replace|move|copy|test)"')


def sniff(head: bytes, name: str) -> bool:
    start = head_text(head)
    is_patch = _PATCH.match(start) and _OPERATION.search(start)
    return start.startswith(("{", "[")) and bool(is_patch or _SIGNS.search(start)) and '"Feature' not in start[:2000]


def split(stream: BinaryIO, options: Mapping[str, str]) -> Iterator[Piece]:
    loaded = read_json(stream)
    documents = loaded if isinstance(loaded, list) else [loaded]
    if any(isinstance(each, dict) and "op" in each and "path" in each for each in documents):
        raise InputError("this is a JSON Patch, which changes periods; give it to `chronotope patch propose`")
    for number, document in enumerate(documents, 1):
        if isinstance(document, dict):
            yield from _pieces(document)
        elif isinstance(loaded, list):
            yield Damage(f"value {number}", "it is not a JSON object")
        else:
            raise InputError("PeriodO data is a JSON object with `authorities` or `periods`")


def _pieces(stated: Json) -> Iterator[Piece]:
    is_old = "periodCollections" in stated or "definitions" in stated
    head = dict(renamed(stated, CURRENT_NAMES))
    if "authorities" in head:
        authorities = head.pop("authorities")
    else:
        context = {"@context": head.pop("@context")} if "@context" in head else {}
        authorities, head = [head if "periods" in head else _around(head)], context
    if not isinstance(authorities, dict | list):
        raise InputError("`authorities` is neither an object nor an array")
    dataset = msgspec.json.encode(Dataset(head, is_old), order="sorted")
    digest = hashlib.sha256(dataset).hexdigest()[:16]
    yield Note(DATASET_TOPIC, digest, dataset)
    members = list(_members(authorities))
    has_periods = any(isinstance(each, dict) and each.get("periods") for _, each in members)
    for key, authority in members:
        if not isinstance(authority, dict) or not isinstance(authority.get("periods", {}), dict | list):
            yield Damage(f"authority {key}", "it is not an object with an object of `periods`")
        else:
            yield from _of_authority(key, authority, digest if has_periods else "")


def _around(period: Json) -> Json:
    """The authority of a period that stands alone."""
    if not any(key in period for key in ("label", "localizedLabels", "start", "stop")):
        raise InputError("the JSON holds no `authorities`, `periodCollections`, `periods` or `definitions`")
    authority = period.pop("authority", None)
    head = authority if isinstance(authority, dict) else {"id": authority} if isinstance(authority, str) else {}
    return {**head, "periods": [period]}


def _members(members: Json | list[Any]) -> Iterator[tuple[str, Any]]:
    return iter(members.items()) if isinstance(members, dict) else ((identifier(each), each) for each in members)


def _of_authority(authority_key: str, authority: Json, dataset: str) -> Iterator[Piece]:
    head = {key: value for key, value in authority.items() if key != "periods"}
    if not authority.get("periods"):
        empty = Definition("", {}, authority_key, head, dataset)
        yield Note(AUTHORITY_TOPIC, short_name(authority_key)[:200], empty.original().data)
    for number, (key, period) in enumerate(_members(authority.get("periods", {})), 1):
        position = f"period {key or number}"
        if not isinstance(period, dict):
            yield Damage(position, "it is not a JSON object")
            continue
        key = key or hashlib.sha256(msgspec.json.encode(period, order="sorted")).hexdigest()[:20]
        yield Chunk(Definition(key, period, authority_key, head, dataset).original(), position)


def parse(original: Original, interpreter: Interpreter) -> Parsed:
    return Parsed(period_of(read_definition(original.data), interpreter))


def period_of(definition: Definition, reader: Reader) -> Period:
    """Where it is a revision of a period from another format, that keeps whatever PeriodO's terms cannot say."""
    period = read_period(definition, reader)
    base = definition.base or bundled_period(global_id(identifier(definition.period)))
    if base is None:
        return period
    written = replace(definition_of(base, None, reader.gazetteer), summary=definition.summary)
    untouched = read_period(written, Quiet(reader.gazetteer, base.source))
    return revised(base, untouched, period)
