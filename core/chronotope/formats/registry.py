"""The formats that can be loaded, by name. A module is imported only when it is needed."""

from collections.abc import Iterator, Mapping
from functools import cache
from importlib import import_module
from typing import Any, BinaryIO, cast

from chronotope.errors import InputError
from chronotope.formats.reader import Format, Parser, Piece, XmlFormat

FILE_FORMATS = {
    "marc": "marc.iso2709",
    "mrk": "marc.mnemonic",
    "marc-json": "marc.injson",
    "profile": "profile",
    "xml": "xmlitems",
    "periodo": "periodo",
    "geojson": "geojson",
    "solr": "solr",
    "periods": "period_table",
    "table": "table",
}
"""Name and module of each `Format`, in the order in which they are tried on a file."""

XML_FORMATS = {"marcxml": "marc", "ead": "ead", "mods": "mods", "tpd": "tpd", "dc": "dc"}
"""Each `XmlFormat`, in the order in which they are tried on an element."""

STORED_FORMATS = {"marc": "marc", "mrk": "marc", "marc-json": "marc", "marc-authority": "authority"}
"""The module that parses an `Original`, where that is not the one that split its file."""

NAMES = (*FILE_FORMATS, *XML_FORMATS)
"""What `--format` accepts."""

HEAD_BYTES = 2**16


def detect(head: bytes, name: str) -> str | None:
    """The format of a file that has this name and starts with these bytes."""
    for format_name, module_name in FILE_FORMATS.items():
        if cast(Format, _module(module_name)).sniff(head, name):
            return format_name
    return None


def split(format_name: str, stream: BinaryIO, options: Mapping[str, str]) -> Iterator[Piece]:
    if format_name in XML_FORMATS:
        from chronotope.formats import xmlitems

        return xmlitems.split(stream, options, only=format_name)
    pieces = cast(Format, _module(FILE_FORMATS[format_name])).split(stream, options)
    if STORED_FORMATS.get(format_name) == "marc":
        from chronotope.formats.marc.authorities import gather_authorities

        return gather_authorities(pieces)
    return pieces


def has_parser(format_name: str) -> bool:
    return any(format_name in table for table in (FILE_FORMATS, XML_FORMATS, STORED_FORMATS))


@cache
def parser(format_name: str) -> Parser:
    """The module that reads an `Original` of this format."""
    module_name = {**FILE_FORMATS, **XML_FORMATS, **STORED_FORMATS}.get(format_name)
    if module_name is None:
        raise InputError(f"{format_name!r} is not a format that this release reads")
    return cast(Parser, _module(module_name))


def xml_formats(only: str = "") -> list[tuple[str, XmlFormat]]:
    wanted = {only: XML_FORMATS[only]} if only else XML_FORMATS
    return [(name, _module(module)) for name, module in wanted.items()]


def _module(module_name: str) -> Any:
    return import_module(f"chronotope.formats.{module_name}")
