"""A collection's size in linear feet, from its statements of extent."""

import re
from collections.abc import Iterable, Sequence
from typing import Literal

from msgspec import Struct

from chronotope.collections.quantities import Quantity, Unit, read_quantities

Portion = Literal["whole", "part", ""]

FEET_PER_UNIT: dict[Unit, float] = {
    "feet": 1.0,
    "metres": 1 / 0.3048,
    "inches": 1 / 12,
    "centimetres": 1 / 30.48,
    # A records carton holds one cubic foot and takes one foot of shelf.
    "cubic feet": 1.0,
    "cubic metres": 1 / 0.3048**3,
    "boxes": 0.5,
    "reels": 1.0,
}
"""In order of preference, where one quantity is stated in several units."""

FEET_FOR_ITEMS = 0.25
"""The size of a collection that gives only a count of items, however many."""

MAX_FEET = 10_000_000
"""More than any archive holds: a larger figure is a mistake, and would swamp every total."""

MAX_STATEMENTS = 200

_MEASURED = tuple(unit for unit in FEET_PER_UNIT if unit not in ("boxes", "reels"))
_ADDITION = re.compile(r"^\W*(?:plus|additions?|accretions?|accruals?)\b|^\s*\+", re.IGNORECASE)
_NEEDLESS_SEMICOLON = re.compile(r";(?= \(| in | plus )")
_BEFORE_ADDITIONS = re.compile(r"(?=\bplus additions?\b)", re.IGNORECASE)


class Statement(Struct, frozen=True):
    """What a source says of the size of the whole collection or of one part. Most do not say which."""

    text: str
    portion: Portion = ""
    restatements: tuple[str, ...] = ()
    """The same quantity in other terms, such as its containers."""


class Extent(Struct, frozen=True, array_like=True):
    wording: str
    linear_feet: float | None = None
    """None when the size is unknown."""
    rule: str = ""
    """The unit that was converted, or several joined by " + " where parts were measured differently."""


Size = dict[Unit, float]


def read_extent(statements: Iterable[Statement | str]) -> Extent:
    """Restatements of one quantity count once, in the most exact unit. Separate parts are added."""
    given = [Statement(each) if isinstance(each, str) else each for each in statements]
    texts = (" ".join(text.split()).rstrip("; ") for each in given for text in (each.text, *each.restatements))
    wording = _NEEDLESS_SEMICOLON.sub("", "; ".join(filter(None, texts)))
    wholes: list[list[Quantity]] = []
    plain: list[list[Quantity]] = []
    parts: list[list[Quantity]] = []
    additions: list[list[Quantity]] = []
    for statement in given[:MAX_STATEMENTS]:
        bracketed = "".join(text if _ADDITION.match(text) else f" ({text}) " for text in statement.restatements)
        for text in filter(None, _BEFORE_ADDITIONS.split(statement.text + bracketed)):
            group = {"whole": wholes, "part": parts, "": plain}[statement.portion]
            (additions if _ADDITION.match(text) else group).append(read_quantities(text))
    size = _sum([_main_size(wholes, plain, parts), *(_size([each]) for each in additions)])
    feet = round(sum(amount * FEET_PER_UNIT[unit] for unit, amount in size.items()), 3)
    if 0 < feet <= MAX_FEET:
        return Extent(wording, feet, " + ".join(size))
    counted = any(each.unit == "items" and each.amount for group in (*wholes, *plain, *parts) for each in group)
    return Extent(wording, FEET_FOR_ITEMS, "items") if counted and not feet else Extent(wording)


def _main_size(wholes: list[list[Quantity]], plain: list[list[Quantity]], parts: list[list[Quantity]]) -> Size:
    of_whole = [size for size in (*(_size([each]) for each in wholes), _size(plain)) if size]
    of_parts = _sum(_size([each]) for each in parts)
    if wholes and of_whole:
        # Parts are never added to a stated whole, which holds them.
        return min(of_whole, key=lambda size: (_rank(size), -sum(size.values())))
    return min([*of_whole, of_parts], key=_rank)


def _rank(size: Size) -> int:
    return min(map(list(FEET_PER_UNIT).index, size), default=len(FEET_PER_UNIT))


def _size(statements: Sequence[Sequence[Quantity]]) -> Size:
    """The amount in the best unit of statements that may restate each other."""
    present = {each.unit for statement in statements for each in statement if each.amount}
    unit = next((each for each in FEET_PER_UNIT if each in present), None)
    if unit is None:
        return {}
    size = {unit: _amount(statements, unit)}
    for statement in statements:
        # "2 feet and 6 inches" is one length; "2 feet (0.6 m)" is the same length twice.
        if any(each.unit == unit for each in statement):
            for each in statement:
                if each.unit != unit and each.unit in _MEASURED and each.added and not each.detail:
                    size[each.unit] = size.get(each.unit, 0) + each.amount
    return size


def _amount(statements: Sequence[Sequence[Quantity]], unit: Unit) -> float:
    amounts: list[float] = []
    for statement in statements:
        quantities = [each for each in statement if each.unit == unit]
        if totals := [each.amount for each in quantities if each.total]:
            return max(totals)
        main = [each for each in quantities if not each.detail] or quantities
        amount = sum(each.amount for each in main)
        # Two equal lengths are one length said twice. Two equal counts are boxes of two kinds, unless in brackets.
        repeats = amount in amounts and (unit in _MEASURED or all(each.detail for each in main))
        if amount and (not repeats or main[0].added):
            amounts.append(amount)
    return sum(amounts)


def _sum(sizes: Iterable[Size]) -> Size:
    total: Size = {}
    for size in sizes:
        for unit, amount in size.items():
            total[unit] = total.get(unit, 0) + amount
    return total
