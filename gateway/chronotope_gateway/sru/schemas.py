"""The record schemas, under the names that clients know them by."""

from collections.abc import Sequence

from msgspec import Struct

from chronotope.formats.serialising import SCHEMAS
from chronotope_gateway.sru.diagnostics import Code, Diagnostic


class RecordSchema(Struct, frozen=True):
    uri: str
    writer: str
    """Its key in `serialising.SCHEMAS`, whose namespace is one more alias."""
    aliases: tuple[str, ...] = ()


RECORD_SCHEMAS = {
    "marcxml": RecordSchema(
        "info:srw/schema/1/marcxml-v1.1",
        "marcxml",
        ("marc", "usmarc", "marc21", "marc21-xml", "marc21xml", "marc-xml", "info:srw/schema/1/marcxml-1.1"),
    ),
    "dc": RecordSchema("info:srw/schema/1/dc-v1.1", "srw_dc", ("srw_dc", "http://purl.org/dc/elements/1.1/")),
    "oai_dc": RecordSchema(SCHEMAS["oai_dc"].namespace, "oai_dc"),
    "mods": RecordSchema(
        "info:srw/schema/1/mods-v3.8",
        "mods",
        ("mods3", "info:srw/schema/1/mods", *(f"info:srw/schema/1/mods-v3.{minor}" for minor in range(8))),
    ),
    "tpd": RecordSchema(SCHEMAS["tpd"].namespace, "tpd"),
    "ead": RecordSchema("info:srw/schema/1/ead-2002", "ead"),
}

_NAMES = {
    alias.lower(): name
    for name, schema in RECORD_SCHEMAS.items()
    for alias in (name, schema.uri, SCHEMAS[schema.writer].namespace, *schema.aliases)
}


def record_schema(requested: str, offered: Sequence[str]) -> RecordSchema:
    """The first one offered is the default."""
    name = _NAMES.get(requested.lower()) if requested else offered[0]
    if name is None or name not in offered:
        raise Diagnostic(Code.UNKNOWN_SCHEMA, requested, f"this database has {', '.join(offered)}")
    return RECORD_SCHEMAS[name]
