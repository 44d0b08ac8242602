"""Which of many periods the timeline draws. `static/timeline.js` fits them to the width of the screen."""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import accumulate
from typing import Any

from chronotope.periods.reading import display_name
from chronotope.periods.types import SCHEME
from chronotope.time.wording import span_text
from chronotope_gateway.web import wording
from chronotope_gateway.web.charts.axis import this_year
from chronotope_gateway.web.links import Links
from chronotope_gateway.web.register import Listed

OLDEST = -4_600_000_000
_KNEE, _PRESENT = -10_000, 2_000
"""The axis is linear after the knee, and before it logarithmic in years before the present."""

_LANES = ("geologic", "age", "control", *(each for each in SCHEME if each not in ("geologic", "age", "control")))
_RANKS = {term: rank for rank, term in enumerate(SCHEME["geologic"])}
_INFORMAL_UNITS = ("geologic:precambrian", "geologic:tertiary")
_SLICES = 12
_MOST_IN_A_SLICE = 12
_MOST_WITH_FEW_LANES = 40
_MANY = 150
_DENSITY_STEPS = 120
_DEEP_WINDOW = 20_000


def position(year: float) -> float:
    """A year's place on the axis."""
    unit = _PRESENT - _KNEE
    return (year - _KNEE) / unit if year >= _KNEE else -math.log((_PRESENT - year) / unit)


def window(periods: Sequence[Listed], first: int | None, last: int | None) -> tuple[int, int]:
    """The years asked for. An open end goes as far as most periods do: a few ancient ones would squeeze the rest."""
    starts = sorted(each.anchor for each in periods if each.period.span) or [0]
    if last is None:
        last = min(max((each.last for each in periods if each.period.span), default=this_year()), this_year())
        last = max(last, first or last)
    if first is None:
        first = min(starts[len(starts) // 10 if len(starts) > _MANY else len(starts) // 25], last - 1)
    first = min(max(first, OLDEST), this_year() + 99)
    return first, min(max(last, first), this_year() + 100)


def lanes(periods: Sequence[Listed], first: int, last: int, links: Links) -> dict[str, Any]:
    """The likeliest periods of each class in each slice of the window, best first, and how many there are in all."""
    left, right, now = position(first), position(last + 1), this_year()

    def share(year: int) -> float:
        return (position(min(max(year, OLDEST), now + 1)) - left) / (right - left)

    changes = [0] * (_DENSITY_STEPS + 1)
    ranked = []
    for each in periods:
        if each.period.span is None or each.last < first or each.first > last:
            continue
        start, end = share(each.first), share(each.last + 1)
        changes[_step(start, _DENSITY_STEPS)] += 1
        changes[_step(end, _DENSITY_STEPS) + 1] -= 1
        too_short = last - first > _DEEP_WINDOW and end - start < (0.001 if each.lane == "geologic" else 0.004)
        too_long = (start < -5 and end >= 0.99) or (each.lane == "geologic" and first > _KNEE)
        if len(periods) <= _MOST_WITH_FEW_LANES or not (too_short or too_long):
            ranked.append((_merit(each, start, end), _step((max(start, 0) + min(end, 1)) / 2, _SLICES), each))
    ranked.sort(key=lambda entry: -entry[0])
    totals = Counter(each.lane for _, _, each in ranked)
    room = _MOST_IN_A_SLICE if len(totals) > 3 else _MOST_WITH_FEW_LANES
    taken: Counter[tuple[str, int | str]] = Counter()
    chosen: defaultdict[str, list[dict[str, Any]]] = defaultdict(list)
    for _, part, each in ranked:
        # Thirty sources' Bronze Age must not crowd out everything else.
        if each.term in _RANKS or (taken[each.lane, part] < room and taken[each.period.label, part] < room // 4):
            taken.update([(each.lane, part), (each.period.label, part)])
            chosen[each.lane].append(_drawn(each, links))
    return {
        "first": first,
        "last": last,
        "total": len(periods),
        "density": list(accumulate(changes[:-1])),
        "lanes": [
            {"type": lane, "name": wording.type_name(lane), "total": totals[lane], "periods": chosen[lane]}
            for lane in (*_LANES, wording.UNTYPED)
            if lane in chosen
        ],
    }


def _step(share: float, steps: int) -> int:
    return min(max(int(share * steps), 0), steps - 1)


def _merit(each: Listed, start: float, end: float) -> float:
    """Well-known periods come first, and those of a length that shows well at this scale."""
    if each.term in _RANKS:
        # Of two that overlap in one rank, the longer is drawn: the Carboniferous, and not its subperiods.
        return 0 if each.period.id in _INFORMAL_UNITS else each.last - each.first
    misfit = abs(math.log10(max(end - start, 0.002) / 0.15))
    return each.period.prominence + math.log1p(each.period.warrant) / 3 - misfit


def _drawn(each: Listed, links: Links) -> dict[str, Any]:
    period = each.period
    name, places, facts = display_name(period), wording.place_names(period.places), wording.model_facts(period)
    needs_place = period.places and not period.prominence and period.places[0].label not in name
    details = [span_text(period.span) if period.span else "", places, facts and f"Model-labelled {facts}"]
    return {
        "name": (f"{name}, {period.places[0].label}" if needs_place else name) + ("†" if facts else ""),
        "first": max(each.first, OLDEST),
        "last": min(each.last, this_year()),
        "tip": "\n".join([name, *filter(None, details)]),
        "rank": _RANKS.get(each.term),
        "href": links.period(period.id),
    }
