"""EDTF (ISO 8601-2), levels 0 to 2, for a text that is nothing else."""

import re

from msgspec.structs import replace

from chronotope.time import calendars
from chronotope.time.days import DEEP_TIME, EARLIEST_YEAR, LATEST_YEAR
from chronotope.time.span import YEAR_PRECISIONS, Bound, Precision, Span

_DATE = re.compile(
    r"""
    (?: [Yy](?P<long>-?\d{1,11})(?:E(?P<exponent>\d\d?))?
      | (?P<year>-?[\dXxu]{4} | -?\d{3}(?=-\d\d-\d\d))
      | (?P<negative>-\d{2,11}) )
    (?: S(?P<significant>\d\d?) )?
    (?: -(?P<month>[\dXxu]{2}) (?: -(?P<day>[\dXxu]{2}) (?: [T\ ]\d\d:\d\d[\d:.]*(?:Z|[-+]\d\d:?\d*)? )? )? )?
    """,
    re.VERBOSE | re.ASCII,
)
_SHAPE = re.compile(r"[-\d\[{.Yy?~%/Xuo][-+\d\]\[{}.,:/?~% YyESTZXxuopenkw]*", re.ASCII)
# The draft of 2012, which many systems still write, grouped the parts that a mark applies to: 2011-(06-04)~.
_DRAFT_GROUP = re.compile(r"\(([-\d?~]+)\)(?=[?~])")
_NO_MARKS = str.maketrans("", "", "?~%")
_UNSPECIFIED = re.compile("[Xxu]")
_OPEN = frozenset(("", "..", "open", "unknown", "9999", "2999", "9999-12-31", "2999-12-31"))

_SPRING, _SUMMER, _AUTUMN, _WINTER = (3, 5), (6, 8), (9, 11), (12, 2)
_GROUPINGS = dict(
    enumerate(
        (
            *(_SPRING, _SUMMER, _AUTUMN, _WINTER),  # anywhere
            *(_SPRING, _SUMMER, _AUTUMN, _WINTER),  # northern hemisphere
            *(_AUTUMN, _WINTER, _SPRING, _SUMMER),  # southern hemisphere
            *((1, 3), (4, 6), (7, 9), (10, 12)),  # quarters
            *((1, 4), (5, 8), (9, 12)),  # quadrimesters
            *((1, 6), (7, 12)),  # semesters
        ),
        start=21,
    )
)


def read_edtf(text: str) -> tuple[Span, ...] | None:
    """The spans of an EDTF date, interval or set; None when the text is not EDTF."""
    if "(" in text and (plain := _DRAFT_GROUP.sub(r"\1", text)) != text:
        return tuple(replace(span, label=text) for span in read_edtf(plain) or ()) or None
    if not _SHAPE.fullmatch(text) or text.startswith("?-"):  # "?-1500" is an unknown start, not 1501 BCE
        return None
    if text[0] + text[-1] in ("[]", "{}") and ("," in text or ".." in text or text[0] == "{"):
        members = [_interval(member.strip(), "..", one_of=text[0] == "[") for member in text[1:-1].split(",")]
        spans = tuple(span for span in members if span)
        return spans if len(spans) == len(members) and not _pairs_calendars(spans) else None
    span = _interval(text, "/" if "/" in text else "..")
    return None if span is None or _pairs_calendars((span,)) else (span,)


def _pairs_calendars(spans: tuple[Span, ...]) -> bool:
    """Whether this may be "1365/1946", a Hijri year and its Gregorian equal, which the text grammar decides."""
    first, last = spans[0].start_year or 0, spans[-1].end_year or 0
    return 1150 <= first <= 1450 and 570 <= last - first <= 625 and len(spans) <= 2


def _interval(text: str, separator: str, *, one_of: bool = False) -> Span | None:
    sides = [side.strip() for side in text.translate(_NO_MARKS).split(separator)]
    if len(sides) > 2 or all(side in _OPEN or side == "0000" for side in sides):
        return None
    if len(sides) == 2 and sides[1] == "" and separator == ".." and not one_of and text.endswith(".."):
        return None  # 1974.. is a year and stray full stops
    bounds = [None if side in _OPEN else _bound(side) for side in sides]
    if any(bound is None and side not in _OPEN for side, bound in zip(sides, bounds, strict=True)):
        return None
    start, stop = bounds[0], bounds[-1]
    if start and stop and stop.latest < start.earliest:
        start, stop = stop, start
    vague = any(_UNSPECIFIED.search(side[:5]) for side in sides if side not in _OPEN) or "S" in text
    return Span(text, start, stop, "~" in text or "%" in text or vague, "?" in text or "%" in text or one_of)


def _bound(text: str) -> Bound | None:
    found = _DATE.fullmatch(text)
    years = found and _years(found)
    if found is None or years is None:
        return None
    first, last, precision = years
    if first < EARLIEST_YEAR or (first > LATEST_YEAR and not found["long"]) or last > -EARLIEST_YEAR:
        return None
    month, day = found["month"], found["day"]
    if month is None or (day is None and month.isalpha()):
        return Bound.of_years(first, last, precision)
    if month.isdecimal() and int(month) in _GROUPINGS and day is None:
        return None if _ends_a_year(first, int(month)) else calendars.months(first, *_GROUPINGS[int(month)])
    months, days = _fitting(month, 12), _fitting(day or "XX", 31)
    if not months or not days or found["negative"]:
        return None
    if len(days) == 31:
        if len(months) == 12:
            return Bound.of_years(first, last, precision)
        return Bound(
            calendars.gregorian(first, months[0]).earliest, calendars.gregorian(last, months[-1]).latest, "month"
        )
    opens, closes = calendars.gregorian(first, months[0], days[0]), calendars.gregorian(last, months[-1], days[-1])
    return Bound(opens.earliest, closes.latest, opens.precision)


def _years(found: re.Match[str]) -> tuple[int, int, Precision] | None:
    if found["year"]:
        digits = found["year"]
        if not digits.lstrip("-")[0].isdecimal() or digits.endswith("uuu"):
            return None
        first, last = sorted(int(_UNSPECIFIED.sub(digit, digits)) for digit in "09")
        unknown = len(digits) - len(digits.rstrip("Xxu"))
    else:
        first = last = int(found["long"] or found["negative"]) * 10 ** int(found["exponent"] or 0)
        unknown = 0
    if found["significant"]:
        unknown = max(len(str(abs(first))) - int(found["significant"]), 0)
        low = abs(first) - abs(first) % 10**unknown
        high = low + 10**unknown - 1
        first, last = (-high, -low) if first < 0 else (low, high)
    return first, last, "geologic" if first < DEEP_TIME or unknown > 3 else YEAR_PRECISIONS[unknown]


def _ends_a_year(year: int, code: int) -> bool:
    """1920-21 and 1914-25 are ranges of years, though EDTF would read them as seasons; 2001-21 is a season."""
    ahead = code - year % 100
    return year > 0 and ahead > 0 and (year < 2000 or ahead <= 5)


def _fitting(pattern: str, highest: int) -> list[int]:
    """The months or days that two characters, some of them unspecified, could be."""
    if pattern.isdecimal():
        return [int(pattern)] if 1 <= int(pattern) <= highest else []
    shape = re.compile(_UNSPECIFIED.sub(".", pattern))
    return [number for number in range(1, highest + 1) if shape.fullmatch(f"{number:02d}")]
