"""What matches a reading, and in which order. The tiers, best first:

1. `heading`, `name`: filed under the period, or naming it with no date or place that says otherwise.
2. `about`: its subject shares years and a place with the period. The nearer its years, the higher it stands.
3. `created`: a source from the period's time and place.
4. `unplaced`: its subject's years are mostly the period's, and its place is wider or unknown.
"""

from collections import Counter
from functools import cached_property, lru_cache
from typing import Literal

from msgspec import Struct

from chronotope.periods.directory import Directory
from chronotope.periods.period import Period
from chronotope.periods.reading import Reading, display_name
from chronotope.places.gazetteer import Gazetteer
from chronotope.places.place import PlaceRef
from chronotope.search.filters import place_keys
from chronotope.search.headings import is_dated, part_key, under, under_any_place
from chronotope.search.indexing import NO_PLACE
from chronotope.search.parameters import Role
from chronotope.search.query import EVERYTHING, NOTHING, During, Not, Phrase, Query, Range, all_of, any_of, term
from chronotope.text import BOUNDARY, words
from chronotope.time.days import FIRST_DAY, LAST_DAY, day_number
from chronotope.time.span import Span

Ground = Literal["heading", "name", "about", "created", "unplaced"]
TIERS: dict[Ground, int] = {"heading": 1, "name": 1, "about": 2, "created": 3, "unplaced": 4}

_YEAR = 366
_MOST_NAMES = 8
_MOST_PHRASES = 8
_MOST_MAIN_TERMS = 12
_GENERIC_ENDINGS = ("period", "era", "age", "epoch", "times")
# How far a span may reach past each end of the period: so many times its length, and at least so many years.
_FITS = ((0.25, 1), (2, 25), (10, 250))
_UNNAMED = frozenset(("to", "b", "c", "a", "d", "century", "centuries"))
_OPEN_PERIODS_END = day_number(2100)


class Match(Struct, frozen=True):
    """`grounds` says why a hit on each rung of the ladder matched; its last is for hits on none."""

    query: Query
    ladder: tuple[Query, ...]
    grounds: tuple[Ground, ...]
    heading_keys: frozenset[str]
    heading_phrases: tuple[tuple[str, ...], ...]
    names: tuple[tuple[str, ...], ...]
    place_keys: tuple[str, ...]
    sure_keys: frozenset[str]
    """Those of the `heading_keys` that mean this period at any place."""


class Matcher:
    def __init__(self, directory: Directory, gazetteer: Gazetteer) -> None:
        self._directory = directory
        self._gazetteer = gazetteer
        self._match = lru_cache(maxsize=1024)(self._build)

    def match(self, reading: Reading, role: Role = "any") -> Match:
        """The match for a reading, without its keywords."""
        return self._match(reading.period.id, reading.span, reading.places, reading.matched, role)

    def _build(self, period_id: str, span: Span, places: tuple[PlaceRef, ...], matched: str, role: Role) -> Match:
        period = self._directory.get(period_id)
        assert period is not None
        keys = place_keys(places, self._gazetteer)
        here = term("place", *keys) if keys else EVERYTHING
        broader = {each for place in places if place.id for each in self._gazetteer.broader(place.id)}
        unplaced = term("own_place", NO_PLACE, *sorted(broader)) if keys else NOTHING
        time = _Time(span)

        sure, doubtful, phrases = self._heading_keys(period)
        filed = any_of(
            term("id", period.id),
            term("heading", *sorted(sure)),
            all_of(term("heading", *sorted(doubtful)), here),
            *(Phrase("subject", phrase) for phrase in phrases),
        )
        if keys != place_keys(period.places, self._gazetteer):
            filed = all_of(filed, here)  # "Colonial period in Georgia" leaves out the same heading under Virginia
        clear, vague = self._names(period, matched)
        by_name, place_fits = _any_phrase(clear), any_of(here, unplaced)
        named = any_of(
            all_of(by_name, time.overlaps("about"), place_fits),
            all_of(by_name, time.unstated, place_fits),
            all_of(_any_phrase(vague), time.mostly_inside, place_fits),
        )
        made = all_of(time.overlaps("created"), any_of(here, term("origin", *keys)))

        rungs: list[tuple[Ground, Query]] = []
        tiers: list[Query] = []
        if role != "created":
            rungs += [("heading", filed), ("name", named)]
            rungs += [("about", all_of(fit, here)) for fit in time.fits]
            # The union of those rungs and tier 4, arranged so that each condition on time, the costly kind, runs once.
            tiers += [
                filed,
                all_of(time.overlaps("about"), any_of(here, all_of(by_name, unplaced))),
                all_of(by_name, time.unstated, place_fits),
                all_of(time.mostly_inside, unplaced),
            ]
        if role != "about":
            rungs += [("created", all_of(made, time.near("created", *_FITS[0]))), ("created", made)]
            tiers.append(made)
        grounds: tuple[Ground, ...] = (*(ground for ground, _ in rungs), "unplaced")
        ladder = tuple(query for _, query in rungs)
        headings = frozenset(sure | doubtful)
        return Match(any_of(*tiers), ladder, grounds, headings, phrases, (*clear, *vague), keys, frozenset(sure))

    def _heading_keys(self, period: Period) -> tuple[set[str], set[str], tuple[tuple[str, ...], ...]]:
        """Keys that mean this period anywhere; those that do at its places; and undated headings, as phrases."""
        sure: set[str] = set()
        doubtful: set[str] = set()
        phrases = []
        for heading in period.headings:
            main, *rest = heading.text.split("--")
            if dated := [part_key(part) for part in rest if is_dated(part)]:
                sure.add(under(part_key(main), dated[-1]))
                if _has_a_name(dated[-1]):
                    doubtful |= {dated[-1], under_any_place(dated[-1])}
                    if self._periods_by_subdivision[dated[-1]] <= 1:
                        sure.add(dated[-1])
            elif rest:
                phrases.append((BOUNDARY, *words(heading.text)))
            elif is_dated(main):
                sure.add(part_key(main))
            else:
                doubtful.add(part_key(main))
        for dated_key in [key for key in sure if under_any_place(key) in doubtful]:
            # What is filed under many places and no other period is the same event under any, and one key finds it.
            if len(under_each := {key for key in sure if key.endswith(under("", dated_key))}) > _MOST_MAIN_TERMS:
                sure = sure - under_each | {under_any_place(dated_key)}
        return sure, doubtful - sure, tuple(phrases[:_MOST_PHRASES])

    @cached_property
    def _periods_by_subdivision(self) -> Counter[str]:
        """How many of LCSH's periods share each dated subdivision, as India and Palestine do "Partition, 1947"."""
        return Counter(
            key
            for period in self._directory
            if period.source == "lcsh" and any(place.id for place in period.places)
            for key in map(part_key, {each.text.rpartition("--")[2] for each in period.headings if "--" in each.text})
        )

    def _names(self, period: Period, matched: str) -> tuple[list[tuple[str, ...]], list[tuple[str, ...]]]:
        """The names that mean this period by themselves ("Elizabethan"), and those that do not ("Elizabeth")."""
        clear: dict[tuple[str, ...], None] = {}
        vague: dict[tuple[str, ...], None] = {}
        texts = [matched, display_name(period), period.label, *(name.text for name in period.names)]
        for text in list(dict.fromkeys(filter(None, texts)))[:_MOST_NAMES]:
            name = tuple(words(text.partition(" (")[0]))
            name = name[1:] if name[:1] == ("the",) else name
            if len(name) > 1 and name[-1] in _GENERIC_ENDINGS and self._means(name[:-1], period):
                name = name[:-1]
            if name:
                (clear if self._means(name, period) else vague)[name] = None
        return list(clear), list(vague)

    def _means(self, name: tuple[str, ...], period: Period) -> bool:
        found = self._directory.resolve(" ".join(name))
        return found is not None and found.id == period.id


class _Time:
    """Conditions on an item's dates against one period's."""

    def __init__(self, span: Span) -> None:
        self.first, self.last = span.first_day, span.last_day
        self._dated = span.start is not None or span.stop is not None
        self._length = max(min(self.last, _OPEN_PERIODS_END) - self.first + 1, 1)

    def overlaps(self, role: str) -> Query:
        return During(role, "overlaps", self.first, self.last) if self._dated else NOTHING

    def near(self, role: str, lengths: float, years: int) -> Query:
        margin = max(int(self._length * lengths), years * _YEAR)
        return During(role, "within", max(self.first - margin, FIRST_DAY), min(self.last + margin, LAST_DAY))

    @property
    def fits(self) -> list[Query]:
        """From the period's own years to any overlap."""
        if not self._dated:
            return [NOTHING]
        focus = "about_focus"
        same = all_of(During(focus, "contains", self.first, self.last), self.near(focus, 0, 1))
        close = [all_of(self.overlaps(focus), self.near(focus, *fit), self.made_in_time) for fit in _FITS]
        return [same, *close, all_of(self.overlaps(focus), self.made_in_time), self.overlaps("about")]

    @property
    def made_in_time(self) -> Query:
        """Not finished before the period began. A book of 1950 on the "20th century" says nothing of 1990."""
        return Not(Range("created_last", None, self.first - 1))

    @property
    def unstated(self) -> Query:
        return all_of(Not(term("has", "about")), self.made_in_time)

    @property
    def mostly_inside(self) -> Query:
        """Half of a span is inside when its middle is, unless it dwarfs the period."""
        if not self._dated:
            return NOTHING
        return all_of(self.near("about", 1, 0), Range("about_middle", self.first, self.last))


def _any_phrase(names: list[tuple[str, ...]]) -> Query:
    return any_of(*(Phrase(field, name) for name in names for field in ("title", "subject")))


def _has_a_name(key: str) -> bool:
    return any(not word[0].isdigit() and word not in _UNNAMED for word in key.split())
