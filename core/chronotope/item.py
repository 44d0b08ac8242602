"""What a store holds: items, the originals that they were read from, and tombstones."""

from typing import Literal

from msgspec import Struct

from chronotope.collections.collection import Collection
from chronotope.periods.period import Period
from chronotope.record import Record

Item = Record | Collection | Period

ItemKind = Literal["record", "collection", "period"]
ITEM_KINDS: tuple[ItemKind, ...] = ("record", "collection", "period")

Kind = Literal["record", "collection", "period", "note"]
"""A note is the store's own data (a patch, a harvest's progress, an extra place). No search returns one."""


class Original(Struct, frozen=True, array_like=True):
    """One item's bytes in its source format: enough, with `options`, to read it again."""

    format: str
    data: bytes
    options: dict[str, str] = {}


def kind_of(item: Item) -> ItemKind:
    if isinstance(item, Record):
        return "record"
    return "period" if isinstance(item, Period) else "collection"
