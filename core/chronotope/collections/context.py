"""Context specifiers, such as `[region = Greece, t in {1990..now}]`: the worlds in which a value holds."""

import datetime
import re
from collections.abc import Callable, Iterable, Mapping, Sequence

from msgspec import Struct

from chronotope.errors import InputError, LimitError
from chronotope.time.days import FIRST_DAY, LAST_DAY, day_number, year_of
from chronotope.time.span import Bound, Interval, Span, merge

HISTORY = "t"
"""The dimension of the collection's own history."""

CONTENT = "v"
"""The dimension of the time that its content refers to."""

TIME_DIMENSIONS = (HISTORY, CONTENT)
MAX_SPECIFIER = 2000

ReadTime = Callable[[str], Sequence[Span]]
"""Gives the spans of a date or a period's name, and none for other text."""


class Member(Struct, frozen=True, array_like=True):
    """One value or range of a set. Time is in days; a word has no `bounds`."""

    text: str
    bounds: Interval | None = None
    until_now: bool = False
    """Its upper bound is open as stored, and is today whenever it is asked about."""
    approximate: bool = False


class Constraint(Struct, frozen=True, array_like=True):
    dimension: str
    operator: str
    members: tuple[Member, ...]

    @property
    def negated(self) -> bool:
        return self.operator in ("!=", "not in")

    def __str__(self) -> str:
        members = ", ".join(member.text for member in self.members)
        return f"{self.dimension} {self.operator} {f'{{{members}}}' if self.operator.endswith('in') else members}"


Context = tuple[Constraint, ...]
"""All of its constraints hold. The empty context is every world."""

World = Mapping[str, Member]
"""A value for some dimensions. A value that is a stretch of time fits every context that it touches."""

_QUOTED = r'"[^"]*"'
_CONSTRAINT = re.compile(
    rf"\s*(?P<dimension>[^\W\d][\w-]*)(?:\s*(?P<equality>!\s?=|≠|=)\s*(?P<value>(?:{_QUOTED}|[^,{{}}\"=])+)"
    rf"|\s+(?P<membership>not\s+in|in)\s*\{{(?P<set>(?:{_QUOTED}|[^{{}}\"])*)\}}\s*)(?:,|$)",
    re.IGNORECASE,
)
_MEMBER = re.compile(rf"(?:{_QUOTED}|[^,\"])+")
# In "500 B.C...300 B.C." the first dot belongs to the era.
_RANGE = re.compile(rf"((?:{_QUOTED}|[^\"])*?)\.\.(?!\.)(.*)")
_INTEGER = re.compile(r"[-+]?\d{1,10}")


def read_context(text: str, read_time: ReadTime) -> Context:
    """Read a specifier, with or without its brackets. Raises `InputError`."""
    if len(text) > MAX_SPECIFIER:
        raise LimitError(f"a context is longer than {MAX_SPECIFIER:,} characters")
    inner = " ".join(text.split())
    if inner.startswith("[") and inner.endswith("]"):
        inner = inner[1:-1].strip()
    constraints, position = [], 0
    try:
        while position < len(inner):
            if (found := _CONSTRAINT.match(inner, position)) is None:
                rest = inner[position:].strip()
                raise InputError(
                    f"cannot read {rest!r}; write `d = x`, `d != x`, `d in {{a..b}}` or `d not in {{x, y}}`"
                )
            constraints.append(_constraint(found, read_time))
            position = found.end()
    except InputError as error:
        raise InputError(f"context [{inner}]: {error}") from None
    return tuple(constraints)


def write_context(context: Context) -> str:
    return f"[{', '.join(map(str, context))}]"


def read_value(dimension: str, text: str, read_time: ReadTime) -> Member:
    """A dimension's value in a world. A year or month of `t` means its last day, or today if that comes first."""
    member = _single(dimension, text.strip(), read_time)
    if member.bounds is None or dimension not in TIME_DIMENSIONS:
        return member
    first, last = member.bounds
    if dimension == HISTORY:
        first = last = today() if first <= today() <= last else last
    return Member(member.text, (first, last))


def today() -> int:
    date = datetime.date.today()
    return day_number(date.year, date.month, date.day)


def restrict(context: Context, world: World, *, now: int) -> Context | None:
    """What is left to decide of a context in a world, or None when it cannot hold there."""
    for dimension, value in world.items():
        constraints = [each for each in context if each.dimension == dimension]
        if constraints and not _satisfiable([*constraints, Constraint(dimension, "=", (value,))], now):
            return None
    return tuple(each for each in context if each.dimension not in world)


def is_possible(context: Context, *, now: int) -> bool:
    """Whether any world fits. Two contexts overlap when, joined, they are possible."""
    dimensions = {each.dimension for each in context}
    return all(_satisfiable([each for each in context if each.dimension == name], now) for name in dimensions)


def intervals(constraints: Iterable[Constraint], *, now: int = LAST_DAY) -> list[Interval]:
    """The days, or numbers, that all these constraints on one dimension allow."""
    excluded: list[Interval] = []
    for constraint in constraints:
        limit = now if constraint.dimension in TIME_DIMENSIONS else datetime.date.today().year
        ranges = [
            (each.bounds[0], limit if each.until_now else each.bounds[1]) for each in constraint.members if each.bounds
        ]
        ranges = [(first, last) for first, last in ranges if first <= last]
        excluded += ranges if constraint.negated else _complement(ranges)
    return _complement(excluded)


def content_spans(context: Context) -> list[Span]:
    """The stretches of `v` that a context names. One that only rules some out names none."""
    constraints = [each for each in context if each.dimension == CONTENT]
    named = [member for each in constraints if not each.negated for member in each.members if member.bounds]
    spans = []
    for first, last in intervals(constraints) if named else ():
        inside = [each for each in named if each.bounds and each.bounds[0] <= last and first <= each.bounds[1]]
        label = ", ".join(dict.fromkeys(each.text.replace('"', "") for each in inside))
        start = None if first == FIRST_DAY else _bound(first, first - 1)
        stop = None if last == LAST_DAY else _bound(last, last)
        spans.append(Span(label, start, stop, any(each.approximate for each in inside)))
    return spans


def _bound(day: int, eve: int) -> Bound:
    """A bound at a day: the whole year when `eve`, the day before the cut, ends a year."""
    if year_of(eve) != year_of(eve + 1):
        return Bound.of_years(year_of(day))
    return Bound(day, day, "day")


def _complement(ranges: Iterable[Interval]) -> list[Interval]:
    gaps, start = [], FIRST_DAY
    for first, last in merge(ranges):
        if first > start:
            gaps.append((start, first - 1))
        start = last + 1
    return [*gaps, (start, LAST_DAY)] if start <= LAST_DAY else gaps


def _satisfiable(constraints: Sequence[Constraint], now: int) -> bool:
    if intervals(constraints, now=now):
        return True
    words = [
        (each.negated, {member.text.strip('"').casefold() for member in each.members if member.bounds is None})
        for each in constraints
    ]
    required = [members for negated, members in words if not negated]
    refused = [members for negated, members in words if negated]
    return bool(required and set.intersection(*required).difference(*refused))


def _constraint(found: re.Match[str], read_time: ReadTime) -> Constraint:
    dimension = found["dimension"].lower()
    if found["equality"]:
        operator, texts = "=" if found["equality"] == "=" else "!=", [found["value"]]
    else:
        operator, texts = found["membership"].lower(), _MEMBER.findall(found["set"])
    members = tuple(_member(dimension, text.strip(), read_time) for text in texts if text.strip())
    if not members:
        raise InputError(f"{dimension} is given no value")
    return Constraint(dimension, operator, members)


def _member(dimension: str, text: str, read_time: ReadTime) -> Member:
    if (found := _RANGE.fullmatch(text)) is None:
        return _single(dimension, text, read_time)
    ends = found[1].strip(), found[2].strip()
    if not all(ends):
        raise InputError(f"the range {text!r} needs both ends; `start` and `now` are open ones")
    low, high = (_single(dimension, end, read_time) for end in ends)
    if low.bounds is None or high.bounds is None:
        raise InputError(f"the ends of {text!r} must be whole numbers; only t and v take dates")
    if low.bounds[0] > high.bounds[1] and ends[1].lower() != "now":
        raise InputError(f"the range {text!r} ends before it starts")
    until_now = ends[1].lower() == "now"
    bounds = low.bounds[0], LAST_DAY if until_now else high.bounds[1]
    return Member("..".join(ends), bounds, until_now, low.approximate or high.approximate)


def _single(dimension: str, text: str, read_time: ReadTime) -> Member:
    is_time = dimension in TIME_DIMENSIONS
    if text.lower() == "start":
        return Member(text, (FIRST_DAY, FIRST_DAY))
    if text.lower() == "now":
        present = today() if is_time else datetime.date.today().year
        return Member(text, (present, present))
    if _INTEGER.fullmatch(text):
        year = Bound.of_years(int(text))
        return Member(text, (year.earliest, year.latest) if is_time else (int(text), int(text)))
    if not is_time:
        return Member(text)
    if not (spans := read_time(text.strip('"'))):
        raise InputError(f"{text!r} is not a date, nor a period with one clear reading")
    bounds = min(span.first_day for span in spans), max(span.last_day for span in spans)
    return Member(text, bounds, False, any(span.approximate for span in spans))
