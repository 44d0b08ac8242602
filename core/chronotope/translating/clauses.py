"""A query for another catalog, before it is put into that catalog's language. Its text is as people write it."""

from collections.abc import Iterable

from msgspec import Struct

from chronotope.places.place import Box
from chronotope.translating.indexes import DateType


class Text(Struct, frozen=True):
    """An index holds these words side by side."""

    index: str
    text: str


class Years(Struct, frozen=True):
    """An index holds a date in these astronomical years, which its type can express."""

    index: str
    type: DateType
    first: int
    last: int


class Area(Struct, frozen=True):
    index: str
    box: Box


class Every(Struct, frozen=True):
    parts: tuple["Clause", ...]


class Some(Struct, frozen=True):
    """With `ranked`, a match of an earlier part is better than one of all the later ones."""

    parts: tuple["Clause", ...]
    ranked: bool = False


Clause = Text | Years | Area | Every | Some


def every(*parts: Clause | None) -> Clause | None:
    """None stands for what cannot be asked, and makes the whole so."""
    if None in parts or not parts:
        return None
    flat = dict.fromkeys(each for part in parts if part for each in (part.parts if isinstance(part, Every) else [part]))
    return Every(tuple(flat)) if len(flat) > 1 else next(iter(flat))


def some(parts: Iterable[Clause | None], *, ranked: bool = False) -> Clause | None:
    """Leaves out what cannot be asked."""
    nested = (part.parts if isinstance(part, Some) and not ranked else [part] for part in parts if part)
    flat = dict.fromkeys(each for group in nested for each in group)
    return Some(tuple(flat), ranked) if len(flat) > 1 else next(iter(flat), None)
