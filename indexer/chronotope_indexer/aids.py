"""The ids of finding aids. One is known by its file's name, but many systems export every one as `ead.xml`."""

import re
from typing import NamedTuple

from chronotope.changes import Changes
from chronotope.naming import content_hash, item_id

_TAG = re.compile(rb"<[^>]*>")
_EADID, _UNITID, _TITLE = (
    re.compile(rb"<((?:\w+:)?(?:%s))(?:\s[^>]*)?(?:/>|>(.{0,2000}?)</\1>)" % names, re.DOTALL)
    for names in (b"eadid|recordid", b"unitid", b"unittitle")
)


class _Marks(NamedTuple):
    numbers: bytes
    title: bytes


def aid_id(stored: Changes | None, source: str, key: str, data: bytes) -> tuple[str, tuple[str, ...]]:
    """The id for the finding aid in a file, and any warning. It is never that of a plainly different one."""
    usual = item_id(source, key)
    if stored is None or not stored.digests([usual]) or (entry := stored.get(usual)) is None:
        return usual, ()
    new = _marks(data)
    apart = item_id(source, f"{key}:{content_hash(new.numbers)[:8]}")
    if stored.digests([apart]):
        return apart, ()
    if entry.deleted or entry.original is None or (old := _marks(entry.original.data)).title == new.title:
        return usual, ()
    title = old.title.decode(errors="replace")
    if old.numbers != new.numbers:
        return apart, (f"another finding aid, {title!r}, was loaded from a file of this name; both are kept",)
    return usual, (
        f"it replaces {title!r}, from a file of the same name; if that is another one, load each with its own --source",
    )


def _marks(data: bytes) -> _Marks:
    """Found without parsing, since the file is parsed later and on another core."""
    found = (pattern.search(data) for pattern in (_EADID, _UNITID, _TITLE))
    eadid, unitid, title = (b" ".join(_TAG.sub(b" ", (each and each[2]) or b"").split()) for each in found)
    return _Marks(eadid + b"\n" + unitid, title)
