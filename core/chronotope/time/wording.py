"""Writing years and spans, for people and as EDTF."""

from chronotope.time.days import calendar_day, day_number, iso_year, last_day_of_year
from chronotope.time.span import Bound, Span

_MONTHS = (
    *("January", "February", "March", "April", "May", "June"),
    *("July", "August", "September", "October", "November", "December"),
)
_MILLION = 1_000_000
_NEARLY_A_MILLION_AGO = -998_000  # 1,000,000 BP is -998,050


def year_text(year: int) -> str:
    """An astronomical year as people say it: "1603", "250 BCE", "56 million years ago"."""
    if year > 0:
        return str(year)
    if year > _NEARLY_A_MILLION_AGO:
        return f"{1 - year:,} BCE" if year <= -9999 else f"{1 - year} BCE"
    # Sources count deep time from 1950 or from year 0; rounding hides the difference.
    return f"{-year / _MILLION:,.2f}".rstrip("0").rstrip(".") + " million years ago"


def span_text(span: Span) -> str:
    """A span as people say it: "1558–1603", "ca. 510–30 BCE", "since 1945", "14 October 1066"."""
    about, doubt = "ca. " * span.approximate, "?" * span.uncertain
    first = None if span.start is None else _day_text(span.start.earliest, span.start)
    last = None if span.stop is None else _day_text(span.stop.latest, span.stop)
    if first is None or last is None:
        if first is None and last is None:
            return "undated"
        return f"since {about}{first}{doubt}" if last is None else f"to {about}{last}{doubt}"
    if first == last:
        return f"{about}{first}{doubt}"
    for suffix in (" BCE", " million years ago"):
        if first.endswith(suffix) and last.endswith(suffix):
            first = first.removesuffix(suffix)
    if first.endswith(("BCE", "ago")) and last[-1].isdigit():
        last += " CE"
    dash = " – " if " " in first else "–"
    return f"{about}{first}{dash}{last}{doubt}"


def _day_text(number: int, bound: Bound) -> str:
    year, month, day = calendar_day(number)
    if bound.precision == "day":
        return f"{day} {_MONTHS[month - 1]} {year_text(year)}"
    return f"{_MONTHS[month - 1]} {year_text(year)}" if bound.precision == "month" else year_text(year)


def edtf(span: Span) -> str:
    """One EDTF string that covers the same days as the span.

    EDTF has no months or days in years of more than four digits, so those widen to the whole year.
    """
    mark = ("", "~", "?", "%")[span.approximate + 2 * span.uncertain]
    first = ".." if span.start is None else _edtf_day(span.start.earliest, span.start, end=False) + mark
    last = ".." if span.stop is None else _edtf_day(span.stop.latest, span.stop, end=True) + mark
    if first == last == f"0000{mark}":
        return f"0000-01{mark}/0000-12{mark}"  # a bare 0000 is too often a placeholder to be read as 1 BCE
    return first if first == last != ".." else f"{first}/{last}"


def _edtf_day(number: int, bound: Bound, *, end: bool) -> str:
    """The shortest form that keeps both the bound's precision and its outer day."""
    year, month, day = calendar_day(number)
    if abs(year) > 9999:
        return f"Y{year}"
    text = iso_year(year)
    if bound.precision not in ("day", "month") and number == (last_day_of_year(year) if end else day_number(year)):
        return text
    if bound.precision != "day" and calendar_day(number + end)[2] == 1:
        return f"{text}-{month:02d}"
    return f"{text}-{month:02d}-{day:02d}"
