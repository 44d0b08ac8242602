"""Items as XML. SRU, OAI-PMH and export all write through this one table."""

from collections.abc import Callable
from typing import Protocol, cast

from msgspec import Struct

from chronotope.collections.collection import Collection
from chronotope.formats.marc import original_marcxml, to_marcxml
from chronotope.formats.markup import XSI
from chronotope.item import ITEM_KINDS, Item, ItemKind, Kind, Original
from chronotope.periods.period import Period
from chronotope.record import Record
from chronotope.text import xml_safe

TPD_LOCATION = "/schemas/tpd.xsd"
"""Where a gateway serves the one schema that is our own."""


class Stored(Protocol):
    """An item and its original, as an engine's `Entry` has them. A writer asks for `item` only if it must."""

    @property
    def id(self) -> str: ...

    @property
    def kind(self) -> Kind: ...

    @property
    def original(self) -> Original | None: ...

    @property
    def item(self) -> Item: ...


class Schema(Struct, frozen=True):
    title: str
    namespace: str
    location: str
    kinds: tuple[ItemKind, ...]
    write: Callable[[Stored], bytes]

    def address(self, base_url: str) -> str:
        """Where its XSD can be fetched by a client of the gateway at `base_url`."""
        return base_url + self.location if self.location.startswith("/") else self.location


def serialise(schema: str, entry: Stored) -> bytes | None:
    """One UTF-8 element that declares its own namespaces, or None where the schema is not for this kind of item."""
    found = SCHEMAS[schema]
    return found.write(entry) if entry.kind in found.kinds else None


def _marcxml(entry: Stored) -> bytes:
    if entry.kind != "period":
        return original_marcxml(entry.original) or to_marcxml(cast(Record | Collection, entry.item), None)
    from chronotope.formats.authority_writing import write_authority

    return write_authority(cast(Period, entry.item))


def _dublin_core(schema: str) -> Callable[[Stored], bytes]:
    def write(entry: Stored) -> bytes:
        from chronotope.formats.dc_writing import dc_elements

        loaded = None
        if entry.original and entry.original.format == "dc":
            from chronotope.formats.as_loaded import loaded_dc

            loaded = loaded_dc(entry.original)
        namespace, location = SCHEMAS[schema].namespace, SCHEMAS[schema].location
        start = (
            f'<{schema}:dc xmlns:{schema}="{namespace}" xmlns:dc="http://purl.org/dc/elements/1.1/"'
            f' xmlns:xsi="{XSI}" xsi:schemaLocation="{namespace} {location}">'
        )
        return b"".join([start.encode(), dc_elements(entry.item, loaded), f"</{schema}:dc>".encode()])

    return write


def _mods(entry: Stored) -> bytes:
    from chronotope.formats.as_loaded import loaded_mods
    from chronotope.formats.mods_writing import write_mods

    return loaded_mods(entry.original, lambda: xml_safe(entry.item.source_id or entry.id)) or write_mods(entry.item)


def _tpd(entry: Stored) -> bytes:
    from chronotope.formats.tpd import write_tpd

    return write_tpd(cast(Period, entry.item))


def _ead(entry: Stored) -> bytes:
    from chronotope.formats.ead.writing import write_ead

    return write_ead(cast(Collection, entry.item), entry.original)


SCHEMAS = {
    "oai_dc": Schema(
        "Dublin Core",
        "http://www.openarchives.org/OAI/2.0/oai_dc/",
        "http://www.openarchives.org/OAI/2.0/oai_dc.xsd",
        ITEM_KINDS,
        _dublin_core("oai_dc"),
    ),
    "srw_dc": Schema(
        "Dublin Core",
        "info:srw/schema/1/dc-schema",
        "http://www.loc.gov/standards/sru/recordSchemas/dc-schema.xsd",
        ITEM_KINDS,
        _dublin_core("srw_dc"),
    ),
    "marcxml": Schema(
        "MARCXML",
        "http://www.loc.gov/MARC21/slim",
        "http://www.loc.gov/standards/marcxml/schema/MARC21slim.xsd",
        ITEM_KINDS,
        _marcxml,
    ),
    "mods": Schema(
        "MODS", "http://www.loc.gov/mods/v3", "http://www.loc.gov/standards/mods/v3/mods-3-8.xsd", ITEM_KINDS, _mods
    ),
    "tpd": Schema("Time Period Directory", "urn:chronotope:tpd:1", TPD_LOCATION, ("period",), _tpd),
    "ead": Schema("EAD 2002", "urn:isbn:1-931666-22-9", "http://www.loc.gov/ead/ead.xsd", ("collection",), _ead),
}
