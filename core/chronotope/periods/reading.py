"""What resolving a query gives: its readings, each a period with the time, places and keywords to search."""

from msgspec import Struct

from chronotope.periods.period import Period
from chronotope.places.place import PlaceRef
from chronotope.time.span import Span

_ALL_TIME = Span("", None, None)


class Agreement(Struct, frozen=True):
    """How far several authorities agree on one name for one place."""

    core: Span | None
    """The time that most of them include. None when they share none."""
    outer: Span
    periods: tuple[Period, ...]


class Reading(Struct, frozen=True):
    """One way to understand a query."""

    period: Period
    span: Span
    places: tuple[PlaceRef, ...] = ()
    """The period's places, or a narrower one named beside it. Empty when there is no place filter."""
    keywords: tuple[str, ...] = ()
    """What is left of the query, as typed, less joining words."""
    matched: str = ""
    """The name that matched."""
    score: float = 0.0
    agreement: Agreement | None = None


class Expansion(Struct, frozen=True):
    """A query and its readings, best first."""

    query: str
    keywords: tuple[str, ...]
    """Those of the best reading, or all the words when the query names no period."""
    readings: tuple[Reading, ...] = ()
    clear: bool = False
    """Whether the best reading stands well above the rest."""


def reading_of(period: Period) -> Reading:
    """The reading of a period that was chosen outright, as by its id."""
    return Reading(period, period.span or _ALL_TIME, period.places, matched=display_name(period))


def display_name(period: Period) -> str:
    """The name that a patron knows a period by: "American Civil War", where LCSH has "Civil War"."""
    if not period.id.startswith("everyday:"):
        for name in period.names:
            if name.source == "everyday":
                return name.text
    return period.label
