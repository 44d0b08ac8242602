"""The whole directory in memory by place, time, type and name, for views that count and rank all periods at once."""

import threading
from collections import defaultdict
from collections.abc import Iterable
from weakref import WeakKeyDictionary

from msgspec import Struct

from chronotope.periods.directory import Directory
from chronotope.periods.period import Period
from chronotope.periods.reading import display_name
from chronotope.periods.types import CLASS_OF, SCHEME
from chronotope.places.gazetteer import Gazetteer
from chronotope.places.place import Place, PlaceRef
from chronotope.search.filters import find_place, place_keys
from chronotope.search.indexing import label_key
from chronotope.search.parameters import Search
from chronotope.text import fold
from chronotope.time.days import FIRST_DAY, LAST_DAY, year_of
from chronotope_gateway.web.wording import UNTYPED

_UNITED_STATES = "gn:6252001"


class Listed(Struct, frozen=True):
    period: Period
    first: int
    last: int
    """Years; far in the past or the future for an open end."""
    anchor: int
    """The year under which it is listed: its start, or its end if the start is open."""
    within: frozenset[str]
    """Its places and all that hold them."""
    types: frozenset[str]
    term: str
    lane: str
    """The class of its type."""


class Register:
    def __init__(self, periods: Iterable[Period], gazetteer: Gazetteer) -> None:
        self.gazetteer = gazetteer
        self._lineages: dict[PlaceRef, frozenset[str]] = {}
        self.periods = sorted(map(self._listed, periods), key=_in_order_of_time)
        self.by_id = {each.period.id: each for each in self.periods}
        self._by_name: defaultdict[str, list[Listed]] = defaultdict(list)
        for each in self.periods:
            for name in _names(each.period):
                self._by_name[name].append(each)
        used = [place for key in set().union(*self._lineages.values()) if (place := gazetteer.get(key))]
        self.cities = _by_name(place for place in used if place.kind == "city")
        self.countries = _by_name(gazetteer.countries())
        self.states = us_states(gazetteer)
        self._areas = {place.id: place.name for place in (*self.states, *self.countries)}

    def matching(self, search: Search) -> list[Listed]:
        """The periods in these years, at all of these places and of any of these types, in order of time."""
        found = self.periods
        if search.start or search.stop:
            first = search.start.earliest if search.start else FIRST_DAY
            last = search.stop.latest if search.stop else LAST_DAY
            found = [each for each in found if (s := each.period.span) and s.first_day <= last and first <= s.last_day]
        for place in search.places:
            keys = place_keys([find_place(place, self.gazetteer)], self.gazetteer)
            found = [each for each in found if not each.within.isdisjoint(keys)]
        if search.types:
            found = [each for each in found if not each.types.isdisjoint(search.types)]
        return found

    def namesakes(self, period: Period) -> list[Listed]:
        """The other periods that share one of its names."""
        found = {each.period.id: each for name in _names(period) for each in self._by_name.get(name, ())}
        return sorted((each for key, each in found.items() if key != period.id), key=_in_order_of_time)

    def whereabouts(self, city: Place) -> str:
        """Its US state, or else its country."""
        return next((self._areas[key] for key in self.gazetteer.lineage(city.id) if key in self._areas), "")

    def _listed(self, period: Period) -> Listed:
        span = period.span
        first, last = (year_of(span.first_day), year_of(span.last_day)) if span else (0, 0)
        terms = [each.term for each in period.types]
        lane = next((CLASS_OF.get(term, term) for term in terms if term in CLASS_OF or term in SCHEME), UNTYPED)
        within = frozenset[str]().union(*map(self._lineage, period.places))
        anchor = first if span and span.start else last
        types = frozenset([*terms, lane] if lane != UNTYPED or not terms else terms)
        return Listed(period, first, last, anchor, within, types, terms[0] if terms else "", lane)

    def _lineage(self, reference: PlaceRef) -> frozenset[str]:
        if reference not in self._lineages:
            keys = set() if reference.id and reference.exact else {label_key(reference.label)}
            if reference.id:
                keys.update(self.gazetteer.lineage(reference.id) or (reference.id,))
                # A former state is listed at its heartland: ancient Rome under Italy, and not under thirty countries.
                if (place := self.gazetteer.get(reference.id)) and place.kind == "historical" and place.approximated_by:
                    keys.update(self.gazetteer.lineage(place.approximated_by[0]))
            self._lineages[reference] = frozenset(keys)
        return self._lineages[reference]


_registers: WeakKeyDictionary[Directory, Register] = WeakKeyDictionary()
_building = threading.Lock()


def register_of(directory: Directory, gazetteer: Gazetteer) -> Register:
    """Built once for each state of the directory. Call it on a thread."""
    with _building:
        if directory not in _registers:
            _registers[directory] = Register(directory, gazetteer)
        return _registers[directory]


def us_states(gazetteer: Gazetteer) -> list[Place]:
    return _by_name(place for place in gazetteer.children(_UNITED_STATES) if place.kind == "division")


def _by_name(places: Iterable[Place]) -> list[Place]:
    return sorted(places, key=lambda place: (fold(place.name), place.id))


def _names(period: Period) -> set[str]:
    names = (period.label, display_name(period), *(name.text for name in period.names))
    return {fold(name).removesuffix(" period") for name in names} - {""}


def _in_order_of_time(each: Listed) -> tuple[bool, int, int, str]:
    span = each.period.span
    return span is None, each.anchor, span.first_day if span else 0, each.period.id
