"""Reading dates as catalogers, archivists and historians write them."""

import re
from collections.abc import Iterable

from chronotope.time.span import Bound, Span

_YEARS = re.compile(r"(?<!\d)(\d{3,4})(?:\s*[-/]\s*(\d{3,4}))?(?!\d)( B\.?C\.?)?")


def read_dates(text: str, *, day_first: bool = False) -> tuple[Span, ...]:
    """The spans that a text names. Empty when it holds no date."""
    spans = []
    for found in _YEARS.finditer(text[:500]):
        years = [1 - int(year) if found[3] else int(year) for year in (found[1], found[2] or found[1])]
        spans.append(Span.of_years(min(years), max(years), found[0]))
    return tuple(spans)


def split_label(text: str) -> tuple[str, tuple[Span, ...]]:
    """Part a name from the dates beside it."""
    return _YEARS.sub("", text).strip(" ,.()"), read_dates(text)


def read_bound(text: str, *, end: bool) -> Bound | None:
    """One end of a filter."""
    if not text.strip():
        return None
    if re.fullmatch(r"-?\d{1,11}", text):
        return Bound.of_years(int(text))
    span = outer(read_dates(text))
    if span is None:
        raise ValueError(f"{text!r} is not a date")
    return span.stop if end else span.start


def outer(spans: Iterable[Span]) -> Span | None:
    """The one span that covers all of these, gaps included."""
    spans = list(spans)
    if not spans:
        return None
    start, stop = min(spans, key=lambda span: span.first_day).start, max(spans, key=lambda span: span.last_day).stop
    return Span(", ".join(span.label for span in spans), start, stop)
