"""Finding the period names in a query, with the cues, places and years that go with each, and scoring them."""

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

from chronotope.periods import lexicon
from chronotope.periods.evidence import Verdict, judge
from chronotope.periods.extent import extent_of, worded_alike
from chronotope.periods.name_index import Key, Name, NameIndex, UnplacedName
from chronotope.periods.namesakes import FEW, Namesakes
from chronotope.periods.setting import Setting
from chronotope.periods.sites import Sites, relocated
from chronotope.periods.types import CLASS_OF
from chronotope.periods.vocabulary import ARTICLES, OTHER_TIMES, THIRDS, UNKEYED, is_year
from chronotope.periods.whereabouts import Bearing, Fit, Whereabouts
from chronotope.periods.wording import Term, Years, years_in

# Each word explained outweighs all that can be said for or against a period, so the longest name wins.
_WORD = 4.0
_YEAR = 3.0
_SAME_START = 1.2
_SAME_END = 0.6
_WRONG_YEAR = -2.0
_LITERAL = 0.3
_OWN_ORDER = 0.3
_OWN_CUE = 0.2
_OWN_TYPE = 0.8
_CORRECTED = -1.0

_LONGEST_KEY = 8
_MOST_NAMES = 6
"""How many names, the longest first, are weighed in one query."""


class Match(NamedTuple):
    name: Name
    window: range
    """The terms from the name's first keyed word to its last."""
    used: frozenset[int]
    fit: Fit
    third: int | None
    score: float
    meant: bool


class Matcher:
    """The matches of one query. With `namesakes`, only the likelier of many periods of one name are weighed."""

    def __init__(
        self,
        terms: Sequence[Term],
        index: NameIndex,
        whereabouts: Whereabouts,
        namesakes: Callable[[Key], Namesakes] | None = None,
    ) -> None:
        self._terms = terms
        self._index = index
        self._whereabouts = whereabouts
        self._namesakes = namesakes

    @cached_property
    def _content(self) -> frozenset[int]:
        return frozenset(position for position, term in enumerate(self._terms) if not term.joins)

    @cached_property
    def _years(self) -> list[Years]:
        return list(years_in(self._terms))

    @cached_property
    def _dated(self) -> frozenset[int]:
        return frozenset(position for years in self._years for position in years.terms)

    @cached_property
    def _sites(self) -> Sites:
        return Sites(self._terms, self._dated, self._index, self._whereabouts)

    def matches(self) -> list[Match]:
        """Those that are meant, and those that are possible."""
        found: list[Match] = []
        settled: list[range] = []
        general: list[range] = []
        for window, key in sorted(self._windows(), key=lambda each: -len(each[1]))[:_MOST_NAMES]:
            if any(window.start in each and window[-1] in each for each in settled):
                continue
            names = self._index.by_key[key]
            if self._namesakes and len(names) > FEW:
                names = self._namesakes(key).likely(self._sites, self._years)
            namesakes = len({name.period.id for name in names})
            known_alone = any(name.vouched and not name.cues for name in names)
            here = [match for name in names if (match := self._match(name, window, namesakes, known_alone))]
            if any(window.start in each and window[-1] in each for each in general):
                here = [match for match in here if match.fit.bearing >= Bearing.INSIDE]
            found += here
            # With a year left over, a shorter name may yet explain more: "French Revolution of 1848".
            if any(each.meant and each.name.vouched and each.used >= self._dated for each in here):
                (general if all(map(_is_a_general_phase, here)) else settled).append(window)
        return [match for match in found if match.third is None or not _has_its_own_name(match, found)]

    def _windows(self) -> Iterator[tuple[range, Key]]:
        keyed = [position for position, term in enumerate(self._terms) if term.stem not in UNKEYED]
        for first in range(len(keyed)):
            stems = []
            for position in keyed[first : first + _LONGEST_KEY]:
                if self._terms[position].stem not in self._index.stems:
                    break
                stems.append(self._terms[position].stem)
                if (key := tuple(sorted(stems))) in self._index.by_key:
                    yield range(keyed[first], position + 1), key

    def _match(self, name: Name, window: range, namesakes: int, known_alone: bool) -> Match | None:
        terms = self._terms
        if not worded_alike(name, terms, window):
            return None
        extent, cues, third = extent_of(name, terms, window)
        if name.vouched and extent.start and self._is_its_ruler(terms[extent.start - 1], name):
            extent, cues = range(extent.start - 1, extent.stop), cues | name.cues
        before = terms[: extent.start][::-1]
        preceding = before[0].word if before else ""
        if preceding in OTHER_TIMES or (placing := self._sites.best(name, window, extent)) is None:
            return None
        site, fit = placing
        if isinstance(name, UnplacedName) and fit.places and not set(fit.places) & set(name.period.places):
            return None  # Egypt lay in Rome's empire, but the "Kingdom of Egypt" is not the Roman Kingdom.
        used = set(extent)
        if site and fit.bearing is not Bearing.APART:
            used.update(site.mention.terms)
        years, year_score = self._year(name, used)
        used.update(years)
        if year_score < 0 and CLASS_OF.get(name.term) == "conflict" and self._is_dated_beside(used):
            return None  # It is some other war of that name.
        keyed = [terms[position] for position in window if terms[position].stem not in UNKEYED]
        told = site is not None and (site.beside or (fit.bearing is Bearing.SAME and preceding in ARTICLES))
        setting = Setting(
            terms=keyed,
            before=before,
            after=terms[extent.stop :],
            cues=cues,
            bearing=fit.bearing if told else None,
            dated=bool(years),
            qualified=bool(before) and extent.start - 1 in self._content - used and not lexicon.is_common(preceding),
            completed=min((each for each in self._content if each >= extent.stop), default=None) in used,
            whole=self._content <= used,
            literal={term.word for term in keyed} == set(name.keyed_words),
            namesakes=namesakes,
            known_alone=known_alone,
        )
        verdict = judge(name, setting, self._whereabouts)
        if verdict is Verdict.REFUSED:
            return None
        if site and fit.bearing is Bearing.APART:
            fit = relocated(name, site, extent)
        score = _WORD * len(self._content.intersection(extent)) + year_score + name.standing
        score += (_SAME_START + _SAME_END) * any(is_year(term.word) for term in keyed)
        score += _LITERAL * setting.literal + _OWN_CUE * bool(name.cues & cues) + _OWN_TYPE * (name.term in cues)
        if not name.shortened and tuple(term.stem for term in keyed) != name.keyed_stems:
            score -= _OWN_ORDER  # The Pacific War is not the War of the Pacific.
        if site and fit.places:
            used.update(site.mention.terms)
            score += fit.score + _WORD * (len(self._content.intersection(site.mention.terms)) - 1)
        score += _CORRECTED * sum(terms[position].corrected for position in used)
        return Match(name, window, frozenset(used), fit, third, score, verdict is Verdict.MEANT)

    def _is_its_ruler(self, term: Term, name: Name) -> bool:
        """Whether a word is the owner in "Roosevelt's New Deal": one who governed at the time, and so no keyword."""
        span = name.period.span
        if not term.possessive or span is None:
            return False
        rulers = (each for each in self._index.by_key.get((term.stem,), ()) if each.vouched and each.cues)
        return any(each.period.span and each.period.span.overlaps(span) for each in rulers)

    def _is_dated_beside(self, used: set[int]) -> bool:
        following = min((each for each in self._content if each > max(used)), default=None)
        return following in self._dated or min(used) - 1 in self._dated

    def _year(self, name: Name, used: set[int]) -> tuple[range, float]:
        """The terms of a year that falls in the period, and what it adds to the score."""
        span, score = name.period.span, 0.0
        for years in self._years:
            if span is None or not used.isdisjoint(years.terms):
                continue
            start, end = span.start_year, span.end_year
            slack = 1 + (years.last - years.first) // 10
            if (start is None or years.last >= start - slack) and (end is None or years.first <= end + slack):
                ends = _SAME_START * (years.first == start) + _SAME_END * (years.last == end)
                return years.terms, _YEAR + ends + _WORD * (len(years.terms) - 1)
            score = _WRONG_YEAR
        return range(0), score


def _is_a_general_phase(match: Match) -> bool:
    """The Late Bronze Age at large gives way to the late part of the named place's own Bronze Age."""
    name = match.name
    return name.term == "archaeological-age" and name.words[0] in THIRDS and match.fit.bearing <= Bearing.ANYWHERE


def _has_its_own_name(third: Match, found: Sequence[Match]) -> bool:
    """ "Early Dynastic Egypt" is a period of that name, and not the first third of dynastic Egypt."""
    return any(
        each.meant
        and each.third is None
        and not each.name.loaded
        and each.used >= third.used
        and each.fit.bearing is Bearing.SAME
        for each in found
    )
