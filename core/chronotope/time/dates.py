"""Reading dates as catalogers, archivists and historians write them.

A text that is all EDTF is read by `iso`. Any other passes through `tokens`, `senses`, `moments`, `ellipsis`,
`imprints` and `ranges`, in that order.
"""

import re
from collections.abc import Iterable
from functools import lru_cache
from itertools import islice

from chronotope.time.days import EARLIEST_YEAR, LATEST_YEAR
from chronotope.time.iso import read_edtf
from chronotope.time.ranges import Passage, read_text
from chronotope.time.span import Bound, Span

LONGEST_TEXT = 1000
"""A longer text is prose, not a date, and gives no span."""

_CACHED_TEXTS = 16_384
_MOST_SEPARATORS = 12
_SIGNED_YEAR = re.compile(r"[-+]?\d{1,11}")
_IMPRINT_YEAR = re.compile(r"\[(1[5-9][0-9]{2}|20[0-9]{2})\??\]|[©℗](19[0-9]{2}|20[0-9]{2})")
"""After a bare year these are a catalog's commonest dates. They skip the general reader, which gives the same."""
_SEPARATOR = re.compile(r"[,(<\[:;]|--| [-–—] ")
_NAME_EDGES = " ,;:.-–—/="
_EMPTY_BRACKETS = re.compile(r"[(<\[][\s,;.?]*[)>\]]")
_STRAY_PUNCTUATION = {", (": " (", " )": ")", ",)": ")", ", .": ".", "( : ": "("}
_OF = re.compile(r"\b(?:of|de|du|del|di|von|van) $", re.IGNORECASE)
_INITIAL = re.compile(r"(?:\.\w|\b(?:Jr|Sr|St|etc))$")


def read_dates(text: str, *, day_first: bool = False) -> tuple[Span, ...]:
    """The spans that a text names, in its order and with its gaps. Empty when it holds no date; never raises."""
    return _read(text, day_first) if len(text) <= LONGEST_TEXT else ()


@lru_cache(maxsize=_CACHED_TEXTS)
def _read(text: str, day_first: bool) -> tuple[Span, ...]:
    text = " ".join(text.split())
    year = text.removesuffix(".")
    if len(year) == 4 and year.isdecimal() and 0 < int(year) <= LATEST_YEAR:
        bound = Bound.of_years(int(year))
        return (Span(year, bound, bound),)
    if found := _IMPRINT_YEAR.fullmatch(text):
        bound = Bound.of_years(int(found[found.lastindex or 0]))
        return (Span(text, bound, bound, uncertain="?" in text),)
    return read_edtf(text) or tuple(passage.span for passage in read_text(text, day_first=day_first).passages)


def split_label(text: str) -> tuple[str, tuple[Span, ...]]:
    """Part a name from the dates beside it: "Civil War, 1861-1865" gives "Civil War" and one span.

    A year that is part of the name stays in it: "War of 1812" gives "War of 1812" and the span of 1812.
    """
    return _split(" ".join(text.split())) if len(text) <= LONGEST_TEXT else (text.strip(), ())


@lru_cache(maxsize=_CACHED_TEXTS)
def _split(text: str) -> tuple[str, tuple[Span, ...]]:
    if spans := read_edtf(text):
        return "", spans
    reading = read_text(text, heading=True)
    passages = reading.passages
    if not passages:
        return _tidy(text), ()
    spans = tuple(passage.span for passage in passages)
    if not reading.has_words and _SEPARATOR.search(text, 1) is None:
        return "", spans
    # In a heading the dates follow a comma, and whatever stands before that is the name, numbers and all.
    for separator in islice(_SEPARATOR.finditer(text, 1, passages[-1].end), _MOST_SEPARATORS):
        head, tail = text[: separator.start()], text[separator.end() :]
        if (dates := _only_dates(tail)) and read_text(head).has_words:
            return _close(head), dates
    name = text
    for passage in reversed(passages):
        if not _is_in_name(text, passage):
            name = f"{name[: passage.start]} {name[passage.end :]}"
    return _tidy(name) if reading.has_words else "", spans


def _only_dates(text: str) -> tuple[Span, ...]:
    """The spans of a text that opens with a date and holds no other words. "1st, 264-241 B.C." is not one."""
    reading = read_text(text)
    if reading.has_words or not reading.passages or any(map(str.isalnum, text[: reading.passages[0].start])):
        return ()
    return tuple(passage.span for passage in reading.passages)


def _close(head: str) -> str:
    """The name before a separator. A full stop there ends an abbreviation, and a bracket may still be open."""
    head = head.rstrip()
    return _tidy(head).removesuffix(".") + "." * head.endswith(".") + ")" * (head.count("(") > head.count(")"))


def _is_in_name(text: str, passage: Passage) -> bool:
    """Whether a date is grammatically part of the name: "War of 1812", "1848 revolutions"."""
    span, following = passage.span, text[passage.end : passage.end + 2]
    leads_a_noun = passage.start == 0 and following[:1] == " " and following[1:].isalpha()
    return (leads_a_noun and span.start_year == span.end_year) or _OF.search(text, 0, passage.start) is not None


def _tidy(name: str) -> str:
    name = re.sub(r" ?,(?: ?,)*", ",", " ".join(_EMPTY_BRACKETS.sub(" ", name).split()))
    for stray, mended in _STRAY_PUNCTUATION.items():
        name = name.replace(stray, mended)
    bare = name.strip(_NAME_EDGES)
    if bare[:1] + bare[-1:] in ("()", "[]", "<>") and bare.count(bare[0]) == 1:
        return bare[1:-1].strip(_NAME_EDGES)
    return f"{bare}." if _INITIAL.search(bare) and f"{bare}." in name else bare


def read_bound(text: str, *, end: bool) -> Bound | None:
    """One end of a filter: a signed astronomical year or any date wording.

    Gives None for empty text or an open end, and raises ValueError for text that is no date.
    """
    text = text.strip()
    if not text:
        return None
    if _SIGNED_YEAR.fullmatch(text) and not (len(text) == 8 and text.isdecimal() and read_dates(text)):
        if abs(int(text)) > -EARLIEST_YEAR:
            raise ValueError(f"the year {text} is out of range")
        return Bound.of_years(int(text))
    span = outer(read_dates(text))
    if span is None:
        raise ValueError(f"{text[:80]!r} is not a year or a date")
    return span.stop if end else span.start


def outer(spans: Iterable[Span]) -> Span | None:
    """The one span that covers all of these, gaps included."""
    spans = tuple(spans)
    if len(spans) <= 1:
        return spans[0] if spans else None
    return Span(
        ", ".join(span.label for span in spans if span.label),
        min(spans, key=lambda span: span.first_day).start,
        max(spans, key=lambda span: span.last_day).stop,
        any(span.approximate for span in spans),
        any(span.uncertain for span in spans),
    )
