"""The period directory: look periods up by id, and resolve names and queries to readings."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cache, cached_property, lru_cache

from msgspec.structs import replace

from chronotope.errors import ParameterError
from chronotope.periods.agreement import is_by
from chronotope.periods.browsing import Browser
from chronotope.periods.bundle import bundled_periods
from chronotope.periods.matching import Match
from chronotope.periods.name_index import NameIndex
from chronotope.periods.period import Period
from chronotope.periods.reading import Expansion, Reading
from chronotope.periods.resolver import Resolver
from chronotope.periods.whereabouts import Bearing, Whereabouts
from chronotope.periods.wording import MOST_CHARACTERS, MOST_TERMS, terms_of
from chronotope.places import gazetteer as gazetteers
from chronotope.places.gazetteer import Gazetteer
from chronotope.places.place import PlaceRef

_CACHED_QUERIES = 4_096


class Directory:
    """A fixed set of periods. It is safe to share between threads."""

    def __init__(self, periods: Iterable[Period], gazetteer: Gazetteer) -> None:
        self._periods = {period.id: period for period in periods}
        self._whereabouts = Whereabouts(gazetteer)
        self._laid_over: tuple[Directory, list[Period]] | None = None
        self._expand = lru_cache(_CACHED_QUERIES)(self._find_expansion)
        self._resolve = lru_cache(_CACHED_QUERIES)(self._find_period)
        self._has_authority = lru_cache(256)(lambda authority: any(is_by(period, authority) for period in self))

    def __iter__(self) -> Iterator[Period]:
        return iter(self._periods.values())

    def __len__(self) -> int:
        return len(self._periods)

    def get(self, period_id: str) -> Period | None:
        return self._periods.get(period_id)

    def with_periods(self, extra: Iterable[Period], gazetteer: Gazetteer | None = None) -> "Directory":
        """A directory with these periods as well. One with a known id replaces that period."""
        added = list({period.id: period for period in extra}.values())
        own = self._whereabouts.gazetteer
        if not added and gazetteer in (None, own):
            return self
        directory = Directory([*self, *added], gazetteer or own)
        directory._laid_over = (self, added)
        if gazetteer in (None, own):
            directory._whereabouts = self._whereabouts
        return directory

    @cached_property
    def _resolver(self) -> Resolver:
        if self._laid_over is None:
            return Resolver(NameIndex(self), self._whereabouts)
        base, added = self._laid_over
        return Resolver(NameIndex(added, base._resolver.index), self._whereabouts)

    @cached_property
    def _browser(self) -> Browser:
        return Browser(self._resolver.index)

    def expand(self, query: str, *, authority: str | None = None, limit: int = 10) -> Expansion:
        """The readings of a query, best first; with `authority`, only the periods that it defines."""
        if authority and not self._has_authority(authority):
            raise ParameterError("authority", f"no period is defined by {authority[:100]!r}")
        find = self._expand if len(query) <= MOST_CHARACTERS else self._find_expansion
        return find(query, authority or None, limit)

    def _find_expansion(self, query: str, authority: str | None, limit: int) -> Expansion:
        return self._resolver.expand(query, authority, limit)

    def resolve(self, text: str, places: Sequence[PlaceRef] = ()) -> Period | None:
        """The period that the whole text names, if it has one clear reading at these places. It never guesses."""
        if len(text) > MOST_CHARACTERS:
            return None
        return self._resolve(text, tuple(place.id for place in places if place.id))

    def _find_period(self, text: str, place_ids: tuple[str, ...]) -> Period | None:
        terms = terms_of(text)
        content = {position for position, term in enumerate(terms) if not term.joins}
        if len(terms) == MOST_TERMS:
            return None
        found = [each for each in self._resolver.matches(terms) if each.used >= content and each.third is None]
        if not any(match.fit.places for match in found) and (local := self._at(found, place_ids)):
            return _undisputed(local)
        if any(match.meant for match in found):
            best = max(found, key=lambda match: (match.meant, match.score))
            found = [each for each in found if each.fit.bearing >= best.fit.bearing and not each.name.shortened]
            period = _undisputed([best, *found])
            # Elsewhere, only a name that nothing else bears keeps its dates: "Victorian" does, and "Medieval" not.
            elsewhere = bool(place_ids and best.name.period.places and not best.fit.places)
            shared = any(each.name.period is not period and not each.name.loaded for each in found)
            return None if elsewhere and shared else period
        return None

    def _at(self, found: Sequence[Match], place_ids: Sequence[str]) -> list[Match]:
        """The matches whose periods fit these places most closely, best first."""
        places = [place for each in place_ids if (place := self._whereabouts.gazetteer.get(each))]
        fitted = []
        for match in found:
            fits = (self._whereabouts.fit_place(match.name.period, place) for place in places)
            fit = max(fits, key=lambda each: each.score, default=None)
            if fit and fit.bearing >= Bearing.INSIDE and (match.meant or _names_a_time(match)):
                fitted.append(match._replace(fit=fit, score=match.score + fit.score))
        fitted.sort(key=lambda match: -match.score)
        return [match for match in fitted if match.fit.score > fitted[0].fit.score - 0.5]

    def suggest(self, prefix: str, limit: int = 10) -> list[Period]:
        """The best-known periods with a name, or a word of one, that starts so."""
        return self._browser.starting(prefix[:MOST_CHARACTERS], limit)

    def candidates(self, name: str, *, limit: int = 10) -> list[Reading]:
        """The periods that a name may stand for, when it is known to be meant as one. Looser than `expand`."""
        name = name[:MOST_CHARACTERS]
        terms = terms_of(name)
        possible = sorted(self._resolver.matches(terms), key=lambda match: -match.score)
        read = [
            *self.expand(name, limit=limit).readings,
            *(self._resolver.reading(name, terms, match, ()) for match in possible[: 5 * limit]),
        ]
        found: dict[str, Reading] = {}
        for reading in (
            *(each for each in read if not each.keywords),
            *self._browser.containing(terms, limit),
            *(each for each in read[: len(self.expand(name, limit=limit).readings)] if each.keywords),
        ):
            # Scores come from different measures, so each is held to the one before it.
            ceiling = next(reversed(found.values())).score if found else reading.score
            found.setdefault(reading.period.id, replace(reading, score=min(reading.score, ceiling)))
        return list(found.values())[: max(limit, 0)]


def _names_a_time(match: Match) -> bool:
    """A person's name does not, though a ruler of the place bore it."""
    return match.name.term != "reign" and not match.name.shortened


def _undisputed(ranked: Sequence[Match]) -> Period | None:
    """The first period, unless another of as good a source puts the name at another time."""
    best = ranked[0].name
    for other in (match.name for match in ranked[1:]):
        spans = best.period.span, other.period.span
        if other.loaded <= best.loaded and spans[0] and spans[1] and not spans[0].overlaps(spans[1]):
            return None
    return best.period


@cache
def bundled() -> Directory:
    """The directory that ships with the package."""
    return Directory(bundled_periods(), gazetteers.bundled())
