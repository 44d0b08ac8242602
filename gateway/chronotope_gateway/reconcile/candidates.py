"""The periods that a cell may stand for, and whether one of them is beyond doubt."""

from collections.abc import Iterator, Sequence
from functools import cached_property

from msgspec import Struct

from chronotope.periods.bundle import bundled_period
from chronotope.periods.directory import Directory
from chronotope.periods.period import Period
from chronotope.periods.reading import Expansion, Reading
from chronotope.periods.whereabouts import Whereabouts
from chronotope.places.gazetteer import Gazetteer
from chronotope.text import fold
from chronotope.translating.subjects import shared_days
from chronotope_gateway.reconcile.batches import LONGEST_TEXT, Query
from chronotope_gateway.reconcile.hints import CONTRADICTED, Hints, place_fit, read_hints, time_fit

# A search may take the likeliest reading and offer the rest. A match is accepted unseen, so it needs a wider lead.
_LEAD_OVER_A_VARIANT = 0.9
_LEAD_OVER_ANOTHER_TIME = 1.5
_FIT_OVER_A_VARIANT = 0.19
_FIT_OVER_ANOTHER_TIME = 0.39
_SAME_YEARS = 0.6
_POOL = 30
_PLACES_READ = 3
_PARTIAL_NAME = 0.5
_LOWEST_WHOLE_NAME = 0.7
_SHARE_OF_HINTS = 0.6


class Candidate(Struct, frozen=True):
    period: Period
    name: float
    """From 0 to 1. Above `_PARTIAL_NAME` the whole cell is a name of the period."""
    place: float | None = None
    time: float | None = None

    @property
    def fits(self) -> list[float]:
        return [each for each in (self.place, self.time) if each is not None]

    @property
    def is_viable(self) -> bool:
        return self.name > _PARTIAL_NAME and CONTRADICTED not in self.fits

    @property
    def score(self) -> float:
        """From 0 to 100. The viable have more than 50, a part of a name at most 50, the contradicted at most 20."""
        if CONTRADICTED in self.fits:
            return round(20 * self.name, 1)
        if not self.fits:
            return round(100 * self.name, 1)
        closeness = _SHARE_OF_HINTS * sum(self.fits) / len(self.fits) + (1 - _SHARE_OF_HINTS) * self.name
        return round(50 + 50 * closeness if self.is_viable else 20 + 30 * closeness, 1)


class Reconciler:
    """Reconciles against one state of the directory. Threads may share it."""

    def __init__(self, directory: Directory, gazetteer: Gazetteer) -> None:
        self.directory = directory
        self.gazetteer = gazetteer
        self._whereabouts = Whereabouts(gazetteer)

    def period(self, identifier: str) -> Period | None:
        """By its id, or by the URI that its source gave it."""
        return self.directory.get(identifier) or self._by_uri.get(identifier.partition("://")[2])

    def reconcile(self, query: Query) -> tuple[list[Candidate], bool]:
        """The candidates, best first, and whether the first is a match."""
        text, hints = query.text, read_hints(query, self.gazetteer)
        if period := self.period(text) or self._by_heading.get(fold(text[:LONGEST_TEXT]) if "--" in text else ""):
            return [Candidate(period, 1.0)], True
        if len(text) > LONGEST_TEXT or not (text or hints):
            return [], False
        names = self._names(text, hints, query.most) if text else dict.fromkeys(self._ids, _PARTIAL_NAME)
        periods = ((period, fit) for each, fit in names.items() if (period := self.directory.get(each)))
        found = [
            Candidate(period, fit, place_fit(period, hints, self._whereabouts), time_fit(period, hints))
            for period, fit in periods
        ]
        if not text:
            found = [each for each in found if min(each.fits) > 0]
        found.sort(key=lambda each: -each.score)
        return found, bool(found) and self._is_match(found, text, hints)

    def _names(self, text: str, hints: Hints, most: int) -> dict[str, float]:
        """How well the cell names each period that it may mean, by id."""
        fits: dict[str, float] = {}
        for period, fit in self._named(text, hints, most):
            fits[period.id] = max(fit, fits.get(period.id, 0))
        for period in self._by_name.get(fold(text), ()):
            fits[period.id] = max(_LOWEST_WHOLE_NAME, fits.get(period.id, 0))
        return fits

    def _named(self, text: str, hints: Hints, most: int) -> Iterator[tuple[Period, float]]:
        for expansion in self._expansions(text, hints):
            for reading in _whole(expansion):
                fit = max(1 - (expansion.readings[0].score - reading.score) / 10, _LOWEST_WHOLE_NAME)
                yield reading.period, fit
                others = reading.agreement.periods if reading.agreement else ()
                yield from ((period, max(fit - 0.02, _LOWEST_WHOLE_NAME)) for period in others)
        for rank, reading in enumerate(self.directory.candidates(text, limit=max(most, _POOL if hints else 0))):
            yield reading.period, _PARTIAL_NAME - min(rank, 20) / 100

    def _is_match(self, found: Sequence[Candidate], text: str, hints: Hints) -> bool:
        best, rivals = found[0], [each for each in found[1:] if each.is_viable]
        if not best.is_viable:
            return False
        # PeriodO restates many bundled periods, and such a copy is no rival.
        close = [each for each in rivals if _is_close(best, each) and not _is_same(best.period, each.period)]
        if any(best.fits) and not close:
            return True
        # Where the properties leave a tie, the words may settle it, unless a loaded authority dates the name otherwise.
        if any(sum(each.fits) > sum(best.fits) or _disputes(each.period, best.period) for each in close):
            return False
        return any(_is_plain(expansion, best.period) for expansion in self._expansions(text, hints))

    def _expansions(self, text: str, hints: Hints) -> list[Expansion]:
        placed = (f"{text} in {place.name}" for place in hints.places[:_PLACES_READ])
        return [self.directory.expand(each) for each in (text, *placed)]

    @cached_property
    def _ids(self) -> list[str]:
        return [period.id for period in self.directory]

    @cached_property
    def _by_name(self) -> dict[str, list[Period]]:
        """The resolver offers a few readings. With a place or dates, any of a name's hundreds may be meant."""
        periods: dict[str, list[Period]] = {}
        for period in self.directory:
            for name in {fold(each) for each in (period.label, *(name.text for name in period.names))} - {""}:
                periods.setdefault(name, []).append(period)
        return periods

    @cached_property
    def _by_heading(self) -> dict[str, Period | None]:
        """None for a subject heading that several periods claim."""
        periods: dict[str, Period | None] = {}
        for period in self.directory:
            for heading in {fold(each.text) for each in period.headings} - {""}:
                periods[heading] = None if heading in periods else period
        return periods

    @cached_property
    def _by_uri(self) -> dict[str, Period]:
        addresses = ((period.uri.partition("://")[2], period) for period in self.directory)
        return {address: period for address, period in addresses if address}


def _whole(expansion: Expansion) -> list[Reading]:
    return [reading for reading in expansion.readings if not reading.keywords]


def _is_plain(expansion: Expansion, period: Period) -> bool:
    """Whether the words alone mean this period, all of it, and no other."""
    if not expansion.clear or expansion.keywords:
        return False
    best, *others = expansion.readings
    if best.period.id != period.id or (period.span and best.span != period.span):
        return False
    if best.agreement and not bundled_period(period.id):
        return False  # Several authorities define it, and the choice among them is the user's.
    leads = ((best.score - each.score, each.span.overlaps(best.span)) for each in others if not each.keywords)
    return all(lead >= (_LEAD_OVER_A_VARIANT if overlaps else _LEAD_OVER_ANOTHER_TIME) for lead, overlaps in leads)


def _is_same(one: Period, other: Period) -> bool:
    pairs = ((one, other), (other, one))
    return any(link.kind == "same_as" and link.target == b.id for a, b in pairs for link in a.relations)


def _is_close(best: Candidate, rival: Candidate) -> bool:
    """Whether the properties fail to tell them apart. To prefer one time to another takes more."""
    lead = _FIT_OVER_A_VARIANT if _likeness(best.period, rival.period) > 0 else _FIT_OVER_ANOTHER_TIME
    return sum(best.fits) - sum(rival.fits) < lead


def _disputes(rival: Period, best: Period) -> bool:
    ids = (rival.id, *(link.target for link in rival.relations if link.kind == "same_as"))
    return not any(map(bundled_period, ids)) and _likeness(rival, best) < _SAME_YEARS


def _likeness(one: Period, other: Period) -> float:
    return shared_days(one.span, other.span) if one.span and other.span else 0.0
