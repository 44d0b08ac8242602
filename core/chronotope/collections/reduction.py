"""Reducing a profile to the values that hold in a world, and checking that it says one thing in each."""

from collections.abc import Iterator
from itertools import combinations, islice, pairwise

from msgspec import Struct
from msgspec.structs import replace

from chronotope.collections.context import (
    HISTORY,
    Context,
    Member,
    World,
    intervals,
    is_possible,
    restrict,
    today,
    write_context,
)
from chronotope.collections.profile import ELEMENTS, Profile, Value, is_link
from chronotope.time.days import FIRST_DAY, LAST_DAY
from chronotope.time.span import Interval

MAX_CONFLICTS = 100
MAX_SINGLE_VALUES = 200
"""Values of one single-valued element in one collection. The check compares each with each."""


class Conflict(Struct, frozen=True):
    """Two values of a single-valued element that hold in some world together."""

    collection: str
    element: str
    values: tuple[str, str]
    contexts: tuple[str, str]

    def __str__(self) -> str:
        first, second = (f"{value!r} {context}" for value, context in zip(self.values, self.contexts, strict=True))
        return f"{self.element} of {self.collection!r} must be single, but the contexts of {first} and {second} overlap"


def reduce(profile: Profile, world: World, *, now: int | None = None) -> Profile:
    """The profile in a world. Constraints on dimensions that the world leaves open stay: a partial reduction."""
    now = today() if now is None else now
    values = []
    for value in profile.values:
        if (context := restrict(value.context, world, now=now)) is not None:
            values.append(replace(value, context=context, part=value.part and reduce(value.part, world, now=now)))
    return Profile(tuple(values), profile.uri)


def dimensions(profile: Profile) -> list[str]:
    """The dimensions on which a profile depends. It is plain RDF when there are none."""
    return sorted({constraint.dimension for value, _ in profile.walk() for constraint in value.context})


def epochs(profile: Profile) -> list[Interval]:
    """The stretches of its own history in which a profile does not change. Empty when it never does."""
    cuts = {
        cut for value, _ in profile.walk() for first, last in history_of(value.context) for cut in (first, last + 1)
    } | {FIRST_DAY, LAST_DAY + 1}
    return [(first, following - 1) for first, following in pairwise(sorted(cuts))] if len(cuts) > 2 else []


def history_of(context: Context) -> list[Interval]:
    """The days of `t` that a context allows, with `now` as an open end."""
    return intervals(each for each in context if each.dimension == HISTORY)


def on_day(profile: Profile, day: int) -> Profile:
    """The profile on a day of its own history, with `now` as an open end."""
    return reduce(profile, {HISTORY: Member("", (day, day))}, now=LAST_DAY)


def conflicts(profile: Profile) -> list[Conflict]:
    """Where contexts overlap although the element must be single. At most `MAX_CONFLICTS` are named."""
    return list(islice(_conflicts(profile, (), today()), MAX_CONFLICTS))


def _conflicts(profile: Profile, within: Context, now: int) -> Iterator[Conflict]:
    rivals: dict[tuple[str, str, bool], list[Value]] = {}
    for value in profile.values:
        if ELEMENTS[value.element].single:
            # A translation is no rival to a title, nor a web address to a building.
            rivals.setdefault((value.element, value.language, is_link(value.text)), []).append(value)
    for values in rivals.values():
        for first, second in combinations(values, 2):
            if first.text != second.text and is_possible(within + first.context + second.context, now=now):
                contexts = write_context(first.context), write_context(second.context)
                yield Conflict(profile.name, first.element, (first.text, second.text), contexts)
    for value in profile.values:
        if value.part:
            yield from _conflicts(value.part, within + value.context, now)
