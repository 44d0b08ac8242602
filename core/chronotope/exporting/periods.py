"""Periods in the formats that describe them all in one document."""

from collections.abc import Sequence

import msgspec

from chronotope.catalog import Catalog
from chronotope.formats.periodo.definition import (
    AUTHORITY_TOPIC,
    CONTEXT_NOTE,
    DATASET_TOPIC,
    Dataset,
    Definition,
    read_definition,
)
from chronotope.formats.periodo.turtle import write_turtle
from chronotope.formats.periodo.writing import Layout, Setting, dataset_of, lone_period


async def read_setting(catalog: Catalog, definitions: Sequence[Definition], *, with_empty: bool) -> Setting:
    """The notes that belong with these periods. `with_empty` adds the authorities that have no period."""
    datasets = {}
    for digest in {each.dataset for each in definitions} - {""}:
        if data := await catalog.note(DATASET_TOPIC, digest):
            datasets[digest] = msgspec.json.decode(data, type=Dataset)
    terms = msgspec.json.decode(await catalog.note(*CONTEXT_NOTE) or b"{}")
    empty = [read_definition(data) for data in await catalog.notes(AUTHORITY_TOPIC)] if with_empty else []
    return Setting(datasets, terms, empty)


def write_dataset(
    format_name: str, definitions: Sequence[Definition], setting: Setting, layout: Layout | None
) -> bytes:
    if format_name == "turtle":
        return write_turtle(dataset_of(definitions, setting, "current")).encode()
    return _indented(dataset_of(definitions, setting, layout))


def write_lone(format_name: str, definition: Definition, setting: Setting) -> bytes:
    document = lone_period(definition, setting)
    return write_turtle(document).encode() if format_name == "turtle" else _indented(document)


def _indented(document: object) -> bytes:
    return msgspec.json.format(msgspec.json.encode(document), indent=2) + b"\n"
