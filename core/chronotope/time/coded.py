"""MARC's coded dates: 008/06-14, 033, 045 and 046. Nothing here raises; what is not a date gives no span."""

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache

from msgspec import Struct

from chronotope.time.dates import read_dates
from chronotope.time.days import LATEST_YEAR, day_number, days_in_month
from chronotope.time.span import YEAR_PRECISIONS, Bound, Span
from chronotope.time.wording import span_text

Subfields = Iterable[tuple[str, str]]

_YEAR = re.compile(r"(\d{1,4})([u?x-]*)")
_STAMP = re.compile(r"(\d[\du-]{3})(?:([\du-]{2})([\du-]{2})?)?")
_PERIOD_CODE = re.compile(r"([a-y][\d-])([a-y][\d-])?")
_RANGE_TYPES = frozenset("cdikmqu")
_UNFINISHED_TYPES = frozenset("cmu")


class CodedDates(Struct, frozen=True):
    """When an item was made, and what its loader should be told."""

    created: tuple[Span, ...] = ()
    warnings: tuple[str, ...] = ()


@lru_cache(maxsize=8192)
def read_008(dates: str) -> CodedDates:
    """Read 008/06-14: the type of date, date 1 and date 2. A reprint gives its own date, then the original's."""
    kind, one, two = dates[:1].lower(), dates[1:5], dates[5:9]
    if kind == "b":
        return CodedDates(warnings=("008 marks a B.C. date, which it cannot hold; see 046 or the imprint",))
    first, second = _year(one), _year(two)
    if kind == "e" and first is not None:
        return CodedDates((_single(_stamp(one + two) or first),))
    if kind in _RANGE_TYPES and first is not None:
        return _run(kind, first, second, two)
    if kind == "r" and first is not None and second is not None and first != second:
        return _reprint(_single(first), _single(second))
    if kind == "p" and first is not None and second is not None and first != second:
        return CodedDates((_single(first), _single(second)))
    known = first or (second if kind in _RANGE_TYPES or kind in ("p", "r", "t") else None)
    return CodedDates() if known is None else CodedDates((_single(known),))


def _reprint(published: Span, original: Span) -> CodedDates:
    if original.first_day <= published.last_day:
        return CodedDates((published, original))
    warning = f"008 has a reprint's dates in reverse order; read as published {original.label}"
    return CodedDates((original, published), (f"{warning}, original {published.label}",))


def _run(kind: str, first: Bound, second: Bound | None, code: str) -> CodedDates:
    if second is None:
        ongoing = kind == "c" or (code == "9999" and kind in _UNFINISHED_TYPES)
        return CodedDates((_range(first, None) if ongoing else _single(first),))
    warnings = ("008 gives its dates in reverse order",) if second.latest < first.earliest else ()
    return CodedDates((_range(first, second, uncertain=kind == "q"),), warnings)


def read_033(indicator: str, dates: Sequence[str]) -> tuple[Span, ...]:
    """Read 033 $a (yyyymmdd, with hyphens for unknown digits) under its first indicator."""
    return _series(indicator, [bound for date in dates if (bound := _stamp(date))])


def read_045(indicator: str, subfields: Subfields) -> tuple[Span, ...]:
    """Read 045 under its first indicator. The exact dates of $b and $c are preferred to the codes of $a."""
    codes, bounds = [], []
    for code, value in subfields:
        value = value.strip().lower()
        if code == "a" and (span := _period_code(value)):
            codes.append(span)
        elif code == "b" and value[:1] in ("c", "d"):
            bounds.append(_stamp(value[1:], bce=value[0] == "c"))
        elif code == "c":
            bounds.append(_plain_year(value, bce=True))
    return _series(indicator, [bound for bound in bounds if bound]) or tuple(codes)


def read_046(subfields: Subfields) -> tuple[Span, ...]:
    """Read when an item was made from 046: $b to $e, $k and $l, $o and $p. Incorrect dates ($a x) give nothing."""
    values = {code: value.strip() for code, value in subfields}
    spans: list[Span] = []
    kind = values.get("a", "")
    if kind != "x":
        years = [_plain_year(values.get(code, ""), bce=code in "bd") for code in "bcde"]
        spans += _series("1" if kind in ("p", "r", "t") else "2", [year for year in years if year])
    for start_code, stop_code in ("kl", "op"):
        start, stop = (_coded_spans(values.get(code, "")) for code in (start_code, stop_code))
        if start and stop and start[0].start and stop[-1].stop:
            spans.append(_range(start[0].start, stop[-1].stop))
        else:
            spans += start or stop
    return tuple(spans)


def _coded_spans(value: str) -> tuple[Span, ...]:
    bound = _stamp(value) if value.isdecimal() else None
    return (_single(bound),) if bound else read_dates(value)


def _year(code: str, *, bce: bool = False) -> Bound | None:
    """Four characters, the last of which may be unknown. "1uuu" says too little to count as a date."""
    found = _YEAR.fullmatch(code.lower())
    if found is None or len(code) != 4 or len(found[1]) < 2:
        return None
    unknown = len(found[2])
    first = int(found[1]) * 10**unknown
    last = first + 10**unknown - 1
    if bce:
        return Bound.of_years(1 - last, 1 - first, YEAR_PRECISIONS[unknown]) if last else None
    return Bound.of_years(first, last, YEAR_PRECISIONS[unknown]) if last > 0 and first <= LATEST_YEAR else None


def _plain_year(digits: str, *, bce: bool) -> Bound | None:
    if not (digits.isdecimal() and len(digits) <= 10 and (year := int(digits))):
        return None
    if bce:
        return Bound.of_years(1 - year)
    return Bound.of_years(year) if year <= LATEST_YEAR else None


def _stamp(code: str, *, bce: bool = False) -> Bound | None:
    """yyyymmdd, as precise as its known parts allow."""
    found = _STAMP.match(code.strip())
    bound = found and _year(found[1], bce=bce)
    if found is None or bound is None or bound.precision != "year":
        return bound
    year = 1 - int(found[1]) if bce else int(found[1])
    month, day = (int(part) if part and part.isdecimal() else 0 for part in (found[2], found[3]))
    if not 1 <= month <= 12:
        return bound
    length = days_in_month(year, month)
    if 1 <= day <= length:
        return Bound(day_number(year, month, day), day_number(year, month, day), "day")
    return Bound(day_number(year, month), day_number(year, month, length), "month")


def _period_code(value: str) -> Span | None:
    found = _PERIOD_CODE.fullmatch(value)
    if found is None:
        return None
    first, last = _period(found[1]), _period(found[2] or found[1])
    if found[1][0] == "a":
        return _labelled(None, last)
    return _range(first, last)


def _period(code: str) -> Bound:
    """a is all time to 3000 B.C.; b to d are the millennia B.C., by century; e to y the centuries A.D., by decade."""
    letter, digit = code[0], code[1]
    if letter == "a":
        return Bound.of_years(-2999)
    if letter <= "d":
        first, step, level = -2998 + 1000 * (ord(letter) - ord("b")), 100, 2
    else:
        first, step, level = 100 * (ord(letter) - ord("e")), 10, 1
    if digit == "-":
        step, level = step * 10, level + 1
    else:
        first += step * int(digit)
    last = first + step - 1
    return Bound.of_years(first, min(last, 0) if letter <= "d" else last, YEAR_PRECISIONS[level])


def _series(indicator: str, bounds: list[Bound]) -> tuple[Span, ...]:
    """Indicator 2 pairs the dates into ranges; any other lists them."""
    if indicator != "2":
        return tuple(_single(bound) for bound in bounds)
    pairs = (bounds[index : index + 2] for index in range(0, len(bounds), 2))
    return tuple(_range(pair[0], pair[-1]) for pair in pairs)


def _single(bound: Bound) -> Span:
    return _labelled(bound, bound)


def _range(first: Bound, last: Bound | None, *, uncertain: bool = False) -> Span:
    if last is not None and last.latest < first.earliest:
        first, last = last, first
    return _labelled(first, last, uncertain=uncertain)


def _labelled(first: Bound | None, last: Bound | None, *, uncertain: bool = False) -> Span:
    """A code means nothing to a reader, so the label is the span in words."""
    imprecise = any(bound and bound.precision in YEAR_PRECISIONS[1:] for bound in (first, last))
    return Span(span_text(Span("", first, last, uncertain=uncertain)), first, last, imprecise, uncertain)
