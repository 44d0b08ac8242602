"""From a planned search to the best query that another catalog's indexes allow."""

import re
from collections.abc import Iterable

from msgspec import Struct

from chronotope.errors import ParameterError
from chronotope.periods.bundle import bundled_period
from chronotope.periods.reading import Reading, display_name
from chronotope.places.outlines import extent
from chronotope.search.filters import find_place, place_keys
from chronotope.search.keywords import POSSESSIVE, read_keywords
from chronotope.search.parameters import Role, Search
from chronotope.search.planning import Plan, Planner
from chronotope.search.tiers import Match
from chronotope.time.days import year_of
from chronotope.time.span import Span
from chronotope.translating.clauses import Area, Clause, Text, Years, every, some
from chronotope.translating.indexes import DateType, Indexes, typed
from chronotope.translating.subjects import (
    MOST_ALTERNATIVES,
    Filing,
    filings,
    neighbours,
    place_names,
    sendable,
    shortest,
)

_QUOTED_OR_BARE = re.compile(r'["“”]([^"“”]*)["“”]|((?:(?!--)[^\s"“”—,;:/])+)')
# Solr's dates wrap around at 292 million years with no error, and Elasticsearch's default format has four digits.
_YEARS: dict[DateType, tuple[int, int]] = {
    "year": (-2_000_000_000, 9999),
    "text": (0, 9999),
    "date": (-9999, 9999),
    "range": (-200_000_000, 9999),
}


class Translation(Struct, frozen=True):
    whole: Clause
    best: Clause | None = None
    """The part that finds the period's own headings, for a catalog that cannot be told what to rank first."""


def translate(plan: Plan, role: Role, indexes: Indexes, planner: Planner) -> Translation:
    """Raises `ParameterError` when these indexes can be asked nothing of it."""
    anywhere = indexes.keywords or (*indexes.title, *indexes.subject)
    keywords = [_text(anywhere, [each]) for each in _as_typed(plan)]
    if plan.reading is None or plan.match is None:
        if not keywords:
            raise ParameterError("q", "give words or a period to search for")
        whole, best = every(*keywords), None
    else:
        tiers = _Tiers(plan.reading, plan.match, indexes, planner)
        whole = every(tiers.query(role), *keywords)
        best = None if role == "created" or tiers.by_id(role) else every(tiers.filed(), *keywords)
    if whole is None:
        raise ParameterError("q", "the catalog has no index in which this can be searched")
    return Translation(whole, None if best == whole else best)


def narrowed(translation: Translation, search: Search, indexes: Indexes, planner: Planner) -> Translation:
    """With `from`, `to` and `place`, as far as the indexes can state them. The caller checks the records."""
    filters: list[Clause | None] = []
    by_role = [getattr(indexes, role) for role in ("about", "created") if search.time in (role, "any")]
    if (search.start or search.stop) and all(by_role):
        filters.append(_years([name for names in by_role for name in names], Span("", search.start, search.stop)))
    for place in search.places if search.time != "created" else ():
        names = place_names([find_place(place, planner.gazetteer)], planner.gazetteer)
        filters.append(_text(indexes.place or indexes.subject, names))
    stated = list(filter(None, filters))
    whole = every(translation.whole, *stated) or translation.whole
    return Translation(whole, every(translation.best, *stated))


class _Tiers:
    """Our tiers as nearly as words, years and boxes can state them."""

    def __init__(self, reading: Reading, match: Match, indexes: Indexes, planner: Planner) -> None:
        self._reading, self._match, self._indexes = reading, match, indexes
        self._directory, self._gazetteer = planner.directory, planner.gazetteer
        self._narrowed = match.place_keys != place_keys(reading.period.places, planner.gazetteer)
        self._names = place_names(reading.places, planner.gazetteer)
        self._here = some([_text(indexes.place or indexes.subject, self._names), *self._areas()])

    def query(self, role: Role) -> Clause | None:
        if by_id := self.by_id(role):
            return by_id
        about = [self.filed(), self._named(), self._about()] if role != "created" else []
        made = [self._dated(self._indexes.created)] if role != "about" else []
        return some([*about, *made], ranked=True)

    def by_id(self, role: Role) -> Clause | None:
        """Every Chronotope knows the bundled periods, though not a part of one."""
        period = self._reading.period
        whole = role == "any" and not self._narrowed and self._reading.span == period.span
        return _text(self._indexes.period, [period.id]) if whole and bundled_period(period.id) else None

    def filed(self) -> Clause | None:
        found = filings(self._reading.period, self._match, self._directory)
        sure = [each for each in found if each.anywhere and not self._narrowed]
        doubtful = some(self._filing(each) for each in found if each not in sure)
        return some([*map(self._filing, sure), self._at_its_places(doubtful)])

    def _named(self) -> Clause | None:
        fields = (*self._indexes.title, *self._indexes.subject) or self._indexes.keywords
        wordings = (self._reading.matched, display_name(self._reading.period))
        names = shortest(each.partition(" (")[0] for each in wordings)
        sure = [name for name in names if self._is_unique(name) and not self._narrowed]
        return some([_text(fields, sure), self._at_its_places(_text(fields, [n for n in names if n not in sure]))])

    def _about(self) -> Clause | None:
        if self._indexes.about or self._reading.period.headings:
            return self._dated(self._indexes.about)
        return some(map(self._filing, neighbours(self._reading, self._directory)))

    def _dated(self, indexes: Iterable[str]) -> Clause | None:
        span = self._reading.span
        if span.start is None and span.stop is None:
            return None
        # Years with no place would find all the world's books of that time.
        return every(_years(indexes, span), self._here) if self._reading.places else _years(indexes, span)

    def _filing(self, filing: Filing) -> Clause | None:
        subject = self._indexes.subject or self._indexes.keywords
        under = [_text(dict.fromkeys((*subject, *self._indexes.place)), filing.under)] if filing.under else []
        return every(*(_text(subject, [phrase]) for phrase in filing.phrases), *under)

    def _at_its_places(self, clause: Clause | None) -> Clause | None:
        return every(clause, self._here) if self._here else clause

    def _areas(self) -> list[Clause]:
        places = (self._gazetteer.get(each.id) for each in self._reading.places if each.id and each.exact)
        boxes = [box for place in places if place and (box := extent(place))]
        return [Area(index, box) for index in self._indexes.box for box in boxes[:MOST_ALTERNATIVES]]

    def _is_unique(self, name: str) -> bool:
        """Whether the name means this period wherever it stands: "Elizabethan" does, and "Civil War" does not."""
        expansion = self._directory.expand(name)
        whole = [each.period.id for each in expansion.readings if not each.keywords]
        return expansion.clear and whole[:1] == [self._reading.period.id] and len(whole) <= 2


def _years(indexes: Iterable[str], span: Span) -> Clause | None:
    ranges = []
    for name, kind in map(typed, indexes):
        first, last = max(year_of(span.first_day), _YEARS[kind][0]), min(year_of(span.last_day), _YEARS[kind][1])
        ranges += [Years(name, kind, first, last)] if first <= last else []
    return some(ranges)


def _text(indexes: Iterable[str], texts: Iterable[str]) -> Clause | None:
    return some(Text(index, sendable(text)) for text in texts for index in indexes)


def _as_typed(plan: Plan) -> list[str]:
    """The keywords with their accents and hyphens, which another catalog folds in its own way."""
    pieces = _QUOTED_OR_BARE.findall(" ".join(plan.expansion.keywords) if plan.reading else plan.expansion.query)
    texts = (quoted or POSSESSIVE.sub("", bare).strip("-") for quoted, bare in pieces)
    return [text for text in texts if any(each in plan.keywords for each in read_keywords(f'"{text}"'))]
