"""The places that a query names, and how well each suits a period."""

from collections.abc import Iterator, Sequence
from enum import IntEnum
from functools import lru_cache
from typing import NamedTuple

from chronotope.periods import lexicon
from chronotope.periods.period import Period
from chronotope.periods.vocabulary import CUES, JOINERS, name_words, word_set
from chronotope.periods.wording import Term
from chronotope.places.gazetteer import Gazetteer
from chronotope.places.hierarchy import STATE_WEIGHT, candidates, stands_alone
from chronotope.places.place import Place, PlaceRef
from chronotope.text import fold

LONGEST_NAME = 6
_MOST_NAMESAKES = 6
_TOWN_WEIGHT = 470
_CITY_WEIGHT = 520
_CACHE_SIZE = 20_000
_LANDFORMS = word_set("island islands mountain mountains volcano region shi")
# What these mean in a question about history, whatever else the gazetteer knows by them.
_USAGE = {
    "america": "United States",
    "britain": "Great Britain",
    "uk": "Great Britain",
    "persia": "Iran",
    "south": "Southern States",
}


class Bearing(IntEnum):
    """How a named place lies to a period's places."""

    APART = 0
    ANYWHERE = 1
    AROUND = 2
    INSIDE = 3
    SAME = 4


class Sense(NamedTuple):
    """A place that some words may mean."""

    place: Place
    weight: int


class Mention(NamedTuple):
    terms: range
    text: str
    senses: tuple[Sense, ...]
    adjective: bool


class Fit(NamedTuple):
    bearing: Bearing
    score: float = 0.0
    places: tuple[PlaceRef, ...] = ()
    """Where to search."""


NO_FIT = Fit(Bearing.APART)


class Whereabouts:
    """The gazetteer, as the resolver asks it."""

    def __init__(self, gazetteer: Gazetteer) -> None:
        self.gazetteer = gazetteer
        self._senses = lru_cache(_CACHE_SIZE)(self._find_senses)
        self._bearing = lru_cache(_CACHE_SIZE)(self._find_bearing)

    def is_place(self, text: str) -> bool:
        senses, adjective = self._senses(text)
        large = (sense for sense in senses if sense.weight >= _TOWN_WEIGHT)
        return not adjective and any(sense.weight >= STATE_WEIGHT or fold(sense.place.name) == text for sense in large)

    def outermost(self, places: tuple[PlaceRef, ...]) -> tuple[PlaceRef, ...]:
        """The places, less those inside the first. LCSH files the Civil War under the nation and under each state."""
        if len(places) < 2 or not (places[0].id and places[0].exact):
            return places
        first, lineage = places[0].id, self.gazetteer.lineage
        return places[0], *(place for place in places[1:] if not (place.id and first in lineage(place.id)))

    def is_adjective(self, word: str) -> bool:
        return self._senses(word)[1] and not word.endswith("o")  # Franco is more often the man.

    def _find_senses(self, text: str) -> tuple[tuple[Sense, ...], bool]:
        gazetteer = self.gazetteer
        if text in _USAGE:
            return tuple(Sense(place, STATE_WEIGHT) for place in gazetteer.find(_USAGE[text], 1)), False
        named = candidates(gazetteer, text)[:_MOST_NAMESAKES]
        adjectival = gazetteer.by_adjective(text)
        if adjectival and not (named and named[0].place == adjectival[0] and fold(named[0].place.name) == text):
            return tuple(Sense(place, STATE_WEIGHT) for place in adjectival), True
        if not named and text.endswith("s") and not lexicon.is_known(text):
            return self._senses(text[:-1])
        plain = (each for each in named if stands_alone(gazetteer, text, each))
        return tuple(
            Sense(each.place, max(each.weight, _CITY_WEIGHT * (each.place.kind != "city"))) for each in plain
        ), False

    def mentions(self, terms: Sequence[Term]) -> list[Mention]:
        """Every run of terms that may name a place, the longest first."""
        return sorted(self._mentions(terms), key=lambda mention: -len(mention.terms))

    def _mentions(self, terms: Sequence[Term]) -> Iterator[Mention]:
        for start, first in enumerate(terms):
            if first.word in JOINERS or first.word.isdecimal() or first.stem in CUES:
                continue
            for stop in range(start + 1, min(start + LONGEST_NAME, len(terms)) + 1):
                if terms[stop - 1].word.isdecimal():
                    break
                if terms[stop - 1].joins:
                    continue
                text = " ".join(term.word for term in terms[start:stop])
                senses, adjective = self._senses(text)
                if stop - start == 1 and lexicon.is_common(text):
                    # Drama and Police are towns. Bath and Turkey are meant more often.
                    least = _CITY_WEIGHT if first.capital and start else STATE_WEIGHT
                    senses = tuple(sense for sense in senses if sense.weight >= least)
                if senses:
                    yield Mention(range(start, stop), text, senses, adjective)

    def fit(self, period: Period, mention: Mention, *, certain: bool) -> Fit:
        """The best fit of a mention. Unless it is `certain` to be a place, only a well-known one narrows a period."""
        best = NO_FIT
        for rank, sense in enumerate(mention.senses):
            fit = self.fit_place(period, sense.place)
            if fit.bearing is Bearing.ANYWHERE and (rank or (sense.weight < _CITY_WEIGHT and not certain)):
                continue
            if fit.bearing is Bearing.INSIDE and sense.weight < _TOWN_WEIGHT and not certain:
                continue
            # A namesake is unlikely where the first sense is far the larger: Paris, Texas.
            doubt = (
                0.0 if rank == 0 else 0.2 if sense.weight >= min(mention.senses[0].weight - 100, STATE_WEIGHT) else 1.0
            )
            if fit.bearing is Bearing.INSIDE and doubt == 1.0:
                continue
            if fit.score - doubt > best.score:
                best = fit._replace(score=fit.score - doubt)
        return best

    def fit_place(self, period: Period, place: Place) -> Fit:
        named = (PlaceRef(place.name, place.id),)
        if not period.places:
            return Fit(Bearing.ANYWHERE, 0.2, named)
        best = NO_FIT
        for position, own in enumerate(period.places):
            if own.id is None:
                continue
            bearing, score, narrows = self._bearing(own.id, own.exact, place.id)
            score += 0.3 if position == 0 and score >= 3 else 0.0
            if score > best.score:
                narrows = narrows or (bearing is Bearing.SAME and position > 0 and own.id == place.id)
                best = Fit(bearing, score, named if narrows else period.places)
        return best

    def _find_bearing(self, own_id: str, exact: bool, named_id: str) -> tuple[Bearing, float, bool]:
        """The bearing, its score, and whether to search the named place in place of the period's."""
        gazetteer = self.gazetteer
        own, named = gazetteer.get(own_id), gazetteer.get(named_id)
        if own is None or named is None:
            return Bearing.APART, 0.0, False
        if own_id == named_id:
            return (Bearing.SAME, 3.5, False) if exact else (Bearing.AROUND, 1.2, False)
        if exact and gazetteer.lies_in(named, own):
            if named.name == "England" and own_id in named.parents:
                # Catalogs file England's history under Great Britain.
                return Bearing.SAME, 3.2, False
            if own.kind == "historical" and named.kind == "country":
                return Bearing.SAME, 2.0, True
            lineage = gazetteer.lineage(named_id)
            steps = lineage.index(own_id) if own_id in lineage else 2
            return Bearing.INSIDE, {"continent": 1.0, "region": 1.5}.get(own.kind, 2.1) - 0.1 * min(steps, 3), True
        if gazetteer.lies_in(own, named):
            if own.name == "England" and named_id in own.parents:
                return Bearing.SAME, 3.0, False
            return Bearing.AROUND, 0.7 if named.kind in ("continent", "region") else 1.2, False
        return Bearing.APART, 0.0, False


@lru_cache(_CACHE_SIZE)
def towns_of(label: str) -> tuple[str, ...]:
    """The ways to type a place's label: `corfu island` and `corfu` for `Corfu Island (Greece)`."""
    found = name_words(label.partition("(")[0].partition(",")[0])
    return " ".join(found), *([" ".join(found[:-1])] if found[1:] and found[-1] in _LANDFORMS else [])
