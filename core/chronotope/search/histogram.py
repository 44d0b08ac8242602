"""Histograms in which an item counts once in each bucket that it touches.

An item is indexed by its edges: the years at which its runs of years start and end. The engine only counts edges.
The number of runs that touch a bucket is the starts up to its end less the ends before its start. An end also
records the narrowest bucket that it shares with the item's next start, so an item with a gap is not counted twice.
"""

import datetime
from collections.abc import Iterable, Sequence
from itertools import pairwise

from msgspec import Struct

from chronotope.time.days import FIRST_DAY, LAST_DAY, year_of
from chronotope.time.span import Interval, merge

WIDTHS = tuple(10**power for power in range(11))
MAX_BARS = 5000

_CODES = 16
_START = 0
_LAST_END = _CODES - 1
_OPEN_YEARS = (year_of(FIRST_DAY), year_of(LAST_DAY))
_COMFORTABLE_BARS = 100
_WRITTEN_HISTORY = -4000


class Bar(Struct, frozen=True):
    start_year: int
    end_year: int
    amount: int


def edges(days: Iterable[Interval]) -> list[int]:
    """The values of an edges field for these intervals of days."""
    return _edges(merge((year_of(first), year_of(last)) for first, last in days))


def decade_edges(days: Iterable[Interval]) -> list[int]:
    """Edges that serve only bars of ten years or more."""
    years = ((year_of(first), year_of(last)) for first, last in days)
    low, high = _OPEN_YEARS
    return _edges(merge((max(first // 10 * 10, low), min(last // 10 * 10 + 9, high)) for first, last in years))


def _edges(runs: Sequence[Interval]) -> list[int]:
    if not runs:
        return []
    ends = [end * _CODES + _shared_power(end, start) for (_, end), (start, _) in pairwise(runs)]
    return [*(start * _CODES + _START for start, _ in runs), *ends, runs[-1][1] * _CODES + _LAST_END]


def _shared_power(end: int, start: int) -> int:
    return next((power for power, width in enumerate(WIDTHS) if end // width == start // width), _LAST_END)


def histogram(
    amounts: Iterable[tuple[int, int]], *, width: int | None = None, first: int | None = None, last: int | None = None
) -> list[Bar]:
    """The bars that are not empty, from an amount (items or size) for each edge.

    `width` is one of `WIDTHS`; by default the narrowest that gives about a hundred bars at most.
    `first` and `last` are years that bound the bars. Raises ValueError when there would be more than `MAX_BARS`.
    """
    events = sorted((*divmod(edge, _CODES), amount) for edge, amount in amounts)
    bounds = _bounds(events, first, last, trim=width is None)
    if bounds is None:
        return []
    low, high = bounds
    width = width or next((each for each in WIDTHS if high // each - low // each < _COMFORTABLE_BARS), WIDTHS[-1])
    if high // width - low // width >= MAX_BARS:
        raise ValueError(f"the years {low} to {high} make more than {MAX_BARS:,} bars of {width:,}")
    power = WIDTHS.index(width)
    bars, running, position = [], 0, 0
    for start in range(low // width * width, high + 1, width):
        ending = 0
        while position < len(events) and events[position][0] < start + width:
            year, code, amount = events[position]
            position += 1
            if code == _START:
                running += amount
            elif year < start or code <= power:
                running -= amount
            else:
                ending += amount
        if running:
            bars.append(Bar(start, start + width - 1, running))
        running -= ending
    return bars


def _bounds(
    events: Sequence[tuple[int, int, int]], first: int | None, last: int | None, *, trim: bool
) -> Interval | None:
    known = [(year, amount) for year, _, amount in events if year not in _OPEN_YEARS]
    if not known:
        return None
    low, high = known[0][0], known[-1][0]
    if events[-1][0] in _OPEN_YEARS:
        high = max(high, datetime.date.today().year)
    if first is not None:
        low = first if events[0][0] in _OPEN_YEARS else max(first, low)
    elif trim:
        # One book on the Devonian must not squeeze all of history into a single bar.
        recent = [(year, amount) for year, amount in known if year >= _WRITTEN_HISTORY]
        if recent and sum(amount for _, amount in recent) >= 0.8 * sum(amount for _, amount in known):
            low = recent[0][0]
    if last is not None:
        high = min(last, high)
    return (low, high) if low <= high else None
