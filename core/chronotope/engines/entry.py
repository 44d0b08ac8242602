"""What goes into an engine, and what comes back out."""

from typing import Any

import msgspec
from msgspec import Raw, Struct

from chronotope.errors import StoreError
from chronotope.item import Item, Kind, Original

STORE_FORMAT = 1
"""The version of the fields, the bodies and the layout. Every store is stamped with it."""

TOMBSTONE_DIGEST = 0

STATE = "state"
"""The kind of a document that stands for a collection at one time. Only a search that gives `t` ever sees one."""


def refuse_later_format(version: int, location: object) -> None:
    if version > STORE_FORMAT:
        raise StoreError(
            f"{location} has store format {version}, and this release reads up to {STORE_FORMAT}: upgrade Chronotope"
        )


class Document(Struct, frozen=True, array_like=True):
    """An entry ready for indexing. `fields` are those of the field catalogue, less id, stamp and digest."""

    id: str
    digest: int
    fields: dict[str, Any]
    body: bytes
    states: "tuple[Document, ...]" = ()
    """For a collection whose description changed: a document for each stretch of its history."""


class Body(Struct, frozen=True, array_like=True):
    """The stored part of an entry. The item stays packed until someone asks for it."""

    id: str
    kind: Kind
    source: str
    sets: tuple[str, ...]
    deleted: bool
    original: Original | None
    packed_item: Raw


_BODIES = msgspec.msgpack.Decoder(Body)
_ITEMS: msgspec.msgpack.Decoder[Item] = msgspec.msgpack.Decoder(Item)


class Entry:
    """A stored item, note or tombstone."""

    __slots__ = ("_item", "body", "stamp")

    def __init__(self, body: bytes, stamp: int) -> None:
        self.body = _BODIES.decode(body)
        self.stamp = stamp
        """When it last changed, in microseconds since 1970. No two entries of a store have the same stamp."""
        self._item: Item | None = None

    @property
    def id(self) -> str:
        return self.body.id

    @property
    def kind(self) -> Kind:
        return self.body.kind

    @property
    def source(self) -> str:
        return self.body.source

    @property
    def sets(self) -> tuple[str, ...]:
        return self.body.sets

    @property
    def deleted(self) -> bool:
        return self.body.deleted

    @property
    def original(self) -> Original | None:
        """None for a tombstone or a bundled period. A note's data is its original."""
        return self.body.original

    @property
    def item(self) -> Item:
        """Only a live record, collection or period has one."""
        if self._item is None:
            self._item = _ITEMS.decode(self.body.packed_item)
        return self._item
