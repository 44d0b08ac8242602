"""Spans of time as bars on one axis."""

import datetime
import math
from collections.abc import Iterable

from msgspec import Struct

from chronotope.time.days import year_of
from chronotope.time.span import Bound, Span
from chronotope.time.wording import year_text

_DAYS_IN_A_YEAR = 365.2425
_MOST_TICKS = 5
_THINNEST = 0.6


class Tick(Struct, frozen=True):
    at: float
    text: str


class Stretch(Struct, frozen=True):
    """`kind` is `sure`; `unsure`, between an end's earliest and latest day; or `vague`, past an open or rough end."""

    kind: str
    at: float
    width: float


class Axis(Struct, frozen=True):
    """From one fractional year to another."""

    first: float
    last: float

    @classmethod
    def around(cls, spans: Iterable[Span]) -> "Axis":
        """An axis for these spans, with a margin."""
        known = [_year(day) for span in spans for day in _known_days(span)] or [this_year()]
        margin = max((max(known) - min(known)) * 0.1, 1.5 if min(known) < max(known) else 50)
        return cls(min(known) - margin, max(known) + margin)

    def at(self, day: int) -> float:
        return round(min(max((_year(day) - self.first) / (self.last - self.first), 0), 1) * 100, 2)

    def ticks(self) -> list[Tick]:
        length = self.last - self.first
        step = round_step(length / _MOST_TICKS)
        years = range(math.ceil(self.first / step) * step, min(math.floor(self.last), this_year() + 1) + 1, step)
        ticks = (Tick(round((year - self.first) / length * 100, 2), tick_text(year, step)) for year in years)
        return [tick for tick in ticks if 6 < tick.at < 92]

    def stretches(self, span: Span) -> list[Stretch]:
        first, last = self.at(span.first_day), self.at(span.last_day)
        if last == 0 or first == 100:
            return []
        sure_from = self.at(span.start.latest) if span.start and is_wide(span.start) else first
        sure_to = self.at(span.stop.earliest) if span.stop and is_wide(span.stop) else last
        # An end that is open, or off the axis, trails away.
        if first == 0:
            sure_from = max(sure_from, min(4, last / 2)) if span.start else max(last - 5, 0)
        if last == 100:
            sure_to = min(sure_to, max(96, 50 + first / 2)) if span.stop else min(first + 5, 100)
        if sure_from > sure_to:
            return [Stretch("unsure", first, max(round(last - first, 2), _THINNEST))]
        reach = 3 if span.approximate or span.uncertain else 0
        parts = (
            ("vague", max(first - reach, 0), first),
            ("vague", last, min(last + reach, 100)),
            ("unsure" if first > 0 else "vague", first, sure_from),
            ("unsure" if last < 100 else "vague", sure_to, last),
            ("sure", sure_from, max(sure_to, sure_from + _THINNEST)),
        )
        return [Stretch(kind, round(start, 2), round(end - start, 2)) for kind, start, end in parts if end > start]


def is_wide(bound: Bound) -> bool:
    """Whether an end may fall in more than one year."""
    return year_of(bound.earliest) != year_of(bound.latest)


def this_year() -> int:
    return datetime.date.today().year


def round_step(least: float) -> int:
    """The first of 1, 2, 5, 10, 20, 50 and so on that is at least this."""
    power: int = 10 ** max(math.floor(math.log10(max(least, 1))), 0)
    return next(power * each for each in (1, 2, 5, 10) if power * each >= least)


def tick_text(year: int, step: int) -> str:
    """A year as short as it can be. On a coarse axis -500 is "500 BCE", which is too near 501 BCE to tell apart."""
    if year <= -1_000_000:
        return f"{-year / 1e6:,.6g} Ma"
    if step >= 10 and year <= 0:
        return year_text(year + 1) if year else "1 CE"
    return year_text(year)


def _year(day: int) -> float:
    return 1970 + day / _DAYS_IN_A_YEAR


def _known_days(span: Span) -> list[int]:
    return [day for bound in (span.start, span.stop) if bound for day in (bound.earliest, bound.latest)]
