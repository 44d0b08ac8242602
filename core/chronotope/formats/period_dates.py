"""The ends of a period as ISO 8601 values of any size, which the period formats share."""

import re

from chronotope.errors import InputError
from chronotope.time.dates import read_bound
from chronotope.time.days import (
    DEEP_TIME,
    EARLIEST_YEAR,
    calendar_day,
    day_number,
    days_in_month,
    iso_year,
    last_day_of_year,
)
from chronotope.time.span import Bound, Precision, Span

_ISO = re.compile(r"([-+]?\d{1,12})(?:-(\d\d)(?:-(\d\d))?)?", re.ASCII)
_PRESENT = re.compile(
    r"\W*(?:to )?(?:the )?(?:pr[eé]sente?(?: day| time)?|today|now|onwards?|ongoing|current|heute|aujourd.hui)\W*",
    re.IGNORECASE,
)


def iso_day(number: int) -> str:
    year, month, day = calendar_day(number)
    return f"{iso_year(year)}-{month:02d}-{day:02d}"


def iso_limits(bound: Bound) -> tuple[str, str]:
    """The earliest and the latest value of an end, as short as they can be without moving a day."""
    width = {"day": 0, "month": 3}.get(bound.precision, 6)
    while True:
        first, last = (text[: len(text) - width] for text in map(iso_day, (bound.earliest, bound.latest)))
        opening, closing = read_iso(first), read_iso(last)
        if not width or (opening and closing and (opening.earliest, closing.latest) == (bound.earliest, bound.latest)):
            return first, last
        width -= 3


def read_iso(text: str) -> Bound | None:
    """A year, month or day. Unlike in a catalog's dates, 0000 is 1 BCE and "900" is a year."""
    found = _ISO.fullmatch(text.strip().replace("−", "-"))
    if found is None or abs(year := int(found[1])) > -EARLIEST_YEAR:
        return None
    if found[2] is None:
        return years(year, year)
    month = int(found[2])
    if not 1 <= month <= 12 or not 1 <= int(found[3] or 1) <= days_in_month(year, month):
        return None
    first = day_number(year, month, int(found[3] or 1))
    return Bound(first, first, "day") if found[3] else Bound(first, first + days_in_month(year, month) - 1, "month")


def read_worded(text: str, *, end: bool) -> Bound | None:
    """The start or the end of a date in any wording; None when it has none."""
    try:
        return read_bound(text, end=end)
    except ValueError:
        return None


def years(earliest: int, latest: int) -> Bound:
    precision: Precision = "geologic" if earliest < DEEP_TIME else "year"
    return Bound(day_number(earliest), last_day_of_year(latest), precision)


def between(one: Bound | None, other: Bound | None) -> Bound | None:
    """The end that falls anywhere from one value to the other."""
    if one is None or other is None:
        return one or other
    return Bound(min(one.earliest, other.earliest), max(one.latest, other.latest), one.precision)


def in_order(span: Span) -> Span:
    """The span itself; raises `InputError` when it ends before it starts."""
    if span.first_day > span.last_day:
        raise InputError(f"it ends ({span.end}) before it starts ({span.begin})")
    return span


def says_present(wording: str) -> bool:
    """Whether the wording of a period's end means that it has not ended."""
    return _PRESENT.fullmatch(wording) is not None
