"""The one query tree. Every front end builds it and each engine compiles it.

Fields are those of `chronotope.search.fields`. Words are already folded by `chronotope.text`.
"""

from typing import Literal

from msgspec import Struct

from chronotope.places.place import Box

SpanRelation = Literal["overlaps", "within", "contains"]


class Terms(Struct, frozen=True):
    """A keyword or text field holds any one of these values or words."""

    field: str
    values: tuple[str, ...]


class Phrase(Struct, frozen=True):
    """A text field holds these words side by side. `text.BOUNDARY` at either end anchors it to a value's end."""

    field: str
    words: tuple[str, ...]


class Pattern(Struct, frozen=True):
    """Like `Phrase`, but in each word `*` stands for any characters and `?` for one."""

    field: str
    words: tuple[str, ...]


class Range(Struct, frozen=True):
    """A number field holds a value from `low` to `high`, both included. None leaves that side open."""

    field: str
    low: int | None = None
    high: int | None = None


class During(Struct, frozen=True):
    """Any one interval of a span field overlaps, lies within or contains the days from `first` to `last`."""

    field: str
    relation: SpanRelation
    first: int
    last: int


class Intersects(Struct, frozen=True):
    """The item's own shape touches the box."""

    box: Box


class And(Struct, frozen=True, cache_hash=True):
    """With no parts it matches everything."""

    parts: tuple["Query", ...]


class Or(Struct, frozen=True, cache_hash=True):
    """With no parts it matches nothing."""

    parts: tuple["Query", ...]


class Not(Struct, frozen=True):
    part: "Query"


Query = Terms | Phrase | Pattern | Range | During | Intersects | And | Or | Not

EVERYTHING: Query = And(())
NOTHING: Query = Or(())


def term(field: str, *values: str) -> Query:
    return Terms(field, values) if values else NOTHING


def conjuncts(query: Query) -> tuple[Query, ...]:
    """The conditions that must all hold: an `And`'s parts, or any other query by itself."""
    return query.parts if isinstance(query, And) else (query,)


def all_of(*parts: Query) -> Query:
    """`And`, flattened and simplified."""
    flat = tuple(each for part in parts for each in conjuncts(part))
    if NOTHING in flat:
        return NOTHING
    return flat[0] if len(flat) == 1 else And(flat)


def any_of(*parts: Query) -> Query:
    """`Or`, flattened and simplified."""
    flat = tuple(each for part in parts for each in (part.parts if isinstance(part, Or) else (part,)))
    if EVERYTHING in flat:
        return EVERYTHING
    return flat[0] if len(flat) == 1 else Or(flat)


def whole_bounds(query: Range) -> tuple[int, int]:
    """A range's bounds as the 64-bit numbers that engines take."""
    low, high = -(2**63), 2**63 - 1
    return max(low, low if query.low is None else query.low), min(high, high if query.high is None else query.high)
