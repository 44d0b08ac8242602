"""What a row's other columns say of its period, and how well a period fits that."""

import re

from msgspec import Struct

from chronotope.periods.period import Period
from chronotope.periods.whereabouts import Bearing, Whereabouts
from chronotope.places.gazetteer import Gazetteer
from chronotope.places.geocode import geocode
from chronotope.places.place import Place
from chronotope.text import fold
from chronotope.time.dates import read_bound
from chronotope.time.days import FIRST_DAY, LAST_DAY, LATEST_YEAR, day_number
from chronotope.time.span import Bound
from chronotope_gateway.reconcile.batches import Entity, Query

CONTRADICTED = -1.0

_NAMESAKES = 2
_BEARINGS = {Bearing.SAME: 1.0, Bearing.INSIDE: 0.7, Bearing.AROUND: 0.4, Bearing.ANYWHERE: 0.3}
_MIDNIGHT = re.compile(r"T00:00(?::00(?:\.0+)?)?Z?$")
_LAST_DAY_THAT_COUNTS = day_number(LATEST_YEAR)
_YEAR = 366
_SLACK = 0.05
"""Of a period's length: how far outside it a date may fall, since authorities differ on the ends."""


class Hints(Struct, frozen=True):
    places: tuple[Place, ...] = ()
    labels: tuple[str, ...] = ()
    """The locations as given, folded. A period whose place the gazetteer lacks is matched by these."""
    start: Bound | None = None
    stop: Bound | None = None

    def __bool__(self) -> bool:
        return bool(self.labels or self.start or self.stop)


def read_hints(query: Query, gazetteer: Gazetteer) -> Hints:
    """A cell that holds no date, such as "n.d.", says nothing."""
    locations = query.values("location")
    places = {place.id: place for each in locations for place in _places(each, gazetteer)}
    starts = filter(None, (_bound(each, end=False) for each in query.values("start")))
    stops = filter(None, (_bound(each, end=True) for each in query.values("stop")))
    return Hints(
        tuple(places.values()),
        tuple(fold(each.name or each.id) for each in locations),
        min(starts, key=lambda each: each.earliest, default=None),
        max(stops, key=lambda each: each.latest, default=None),
    )


def place_fit(period: Period, hints: Hints, whereabouts: Whereabouts) -> float | None:
    """From 0 to 1, or `CONTRADICTED`; None where no location is given."""
    if not hints.labels:
        return None
    fits = [whereabouts.fit_place(period, place) for place in hints.places]
    best = max((_BEARINGS.get(fit.bearing, CONTRADICTED) for fit in fits), default=0.0)
    wordings = {fold(each) for each in (period.place_description, *(place.label for place in period.places))}
    if not wordings.isdisjoint(hints.labels):
        best = 1.0
    elif best == CONTRADICTED and not any(place.id for place in period.places):
        best = 0.0
    # A period of that one place fits it better than one of twenty places does.
    is_own = len(period.places) == 1 or any(period.places[0].id == each.id for each in hints.places if period.places)
    return best if best <= 0 or is_own or not period.places else best * 0.8


def time_fit(period: Period, hints: Hints) -> float | None:
    """Likewise for dates. One date alone may be an end of the period, or any year in it."""
    ends = [each for each in (hints.start, hints.stop) if each]
    if not ends:
        return None
    span = period.span
    if span is None or (span.start is None and span.stop is None):
        return 0.0
    first, last = min(each.earliest for each in ends), max(each.latest for each in ends)
    own_last = max(span.first_day, _LAST_DAY_THAT_COUNTS) if span.last_day == LAST_DAY else span.last_day
    own_first = min(first, own_last) if span.first_day == FIRST_DAY else span.first_day
    slack = max(_YEAR, (own_last - own_first) * _SLACK)
    if first > own_last + slack or last < own_first - slack:
        return CONTRADICTED
    shared = max(min(last, own_last) - max(first, own_first) + 1, 0)
    if len(ends) == 2:
        likeness = shared / (max(last, own_last) - min(first, own_first) + 1)
        is_same = abs(first - own_first) < _YEAR / 2 and abs(last - own_last) < _YEAR / 2
        return 1.0 if is_same else 0.2 * shared / (last - first + 1) + 0.55 * likeness
    end = own_first if hints.start else own_last
    return 1.0 if first <= end <= last else 0.6 if shared else 0.2


def _places(location: Entity, gazetteer: Gazetteer) -> list[Place]:
    if place := gazetteer.get(location.id or location.name):
        return [place]
    for address in _addresses(location.id):
        if (found := gazetteer.by_uri(address).id) and (place := gazetteer.get(found)):
            return [place]
    if named := gazetteer.find(location.name, _NAMESAKES):
        # Georgia is a country and a state. France is not also a village.
        return [named[0], *(each for each in named[1:] if each.kind in ("country", "division", "historical"))]
    return [place for each in geocode(location.name, gazetteer).places if (place := gazetteer.get(each.id or ""))]


def _addresses(identifier: str) -> list[str]:
    if re.fullmatch(r"Q\d+", identifier):
        return [f"http://www.wikidata.org/entity/{identifier}"]
    return [identifier] if "://" in identifier else []


def _bound(cell: Entity, *, end: bool) -> Bound | None:
    try:
        return read_bound(_MIDNIGHT.sub("", cell.name), end=end)
    except ValueError:
        return None
