"""Finding the period names in a query, with the cues, places and years that go with each, and scoring them."""

import math
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

from chronotope.periods import lexicon
from chronotope.periods.evidence import Setting, Verdict, judge
from chronotope.periods.name_index import OFFICES, Name, NameIndex
from chronotope.periods.types import CLASS_OF
from chronotope.periods.vocabulary import (
    ARTICLES,
    CUES,
    LOOSE_CUES,
    OF,
    OTHER_TIMES,
    POLITIES,
    THIRDS,
    TITLES,
    UNKEYED,
    word_set,
)
from chronotope.periods.whereabouts import NO_FIT, Bearing, Fit, Mention, Whereabouts
from chronotope.periods.wording import Term, Years, years_in
from chronotope.places.place import PlaceRef

# Each word explained outweighs all that can be said for or against a period, so the longest name wins.
_WORD = 4.0
_YEAR = 3.0
_PROMINENCE = 0.4
_LITERAL = 0.3
_SHORTENED = -0.8
_CORRECTED = -1.0
_WRONG_YEAR = -2.0
_LOADED = -1.7
"""A loaded period gives way to a bundled one of the same name, unless it fits the named place far better."""

_LONGEST_KEY = 8
_LEADING_CUES = CUES | LOOSE_CUES | POLITIES
_TRAILING_CUES = _LEADING_CUES - word_set("house")
# Words that add nothing beside the name of a period of these types or classes.
_IDLE_AFTER = {"archaeological-age": word_set("culture"), "culture": word_set("movement style")}
_LOCATIVES = word_set("in at across throughout within en")


class Match(NamedTuple):
    name: Name
    window: range
    """The terms from the name's first keyed word to its last."""
    used: frozenset[int]
    fit: Fit
    third: int | None
    score: float
    meant: bool


class Site(NamedTuple):
    """A place mention as one window sees it."""

    mention: Mention
    beside: bool
    certain: bool


class Matcher:
    """The matches of one query."""

    def __init__(self, terms: Sequence[Term], index: NameIndex, whereabouts: Whereabouts) -> None:
        self.terms = terms
        self.index = index
        self.whereabouts = whereabouts
        self.content = frozenset(position for position, term in enumerate(terms) if not term.joins)
        self._sites: dict[tuple[range, range], list[Site] | None] = {}

    @cached_property
    def mentions(self) -> list[Mention]:
        return self.whereabouts.mentions(self.terms)

    @cached_property
    def years(self) -> list[Years]:
        return list(years_in(self.terms))

    def matches(self) -> list[Match]:
        """Those that are meant, and those that are possible."""
        found: list[Match] = []
        settled: list[range] = []
        for window, names in sorted(self._windows(), key=lambda each: -len(each[0])):
            if any(window.start in each and window[-1] in each for each in settled):
                continue
            namesakes = len({name.period.id for name in names})
            known_alone = any(name.vouched and not name.cues for name in names)
            here = [match for name in names if (match := self._match(name, window, namesakes, known_alone))]
            found += here
            # With a year left over, a shorter name may yet explain more: "French Revolution of 1848".
            if any(each.meant and each.name.vouched and each.used >= self._dated_terms for each in here):
                settled.append(window)
        return found

    @cached_property
    def _dated_terms(self) -> frozenset[int]:
        return frozenset(position for years in self.years for position in years.terms)

    def _windows(self) -> Iterator[tuple[range, list[Name]]]:
        keyed = [position for position, term in enumerate(self.terms) if term.stem not in UNKEYED]
        for first in range(len(keyed)):
            stems = []
            for position in keyed[first : first + _LONGEST_KEY]:
                if self.terms[position].stem not in self.index.stems:
                    break
                stems.append(self.terms[position].stem)
                if names := self.index.by_key.get(tuple(sorted(stems))):
                    yield range(keyed[first], position + 1), names

    def _match(self, name: Name, window: range, namesakes: int, known_alone: bool) -> Match | None:
        terms = self.terms
        keyed = [terms[position] for position in window if terms[position].stem not in UNKEYED]
        if not self._worded_alike(name, window, keyed):
            return None
        extent, cues, third = self._extent(name, window)
        if extent.start and terms[extent.start - 1].word in OTHER_TIMES:
            return None
        sites = self._sites_for(window, extent)
        if sites is None:
            return None
        used = set(extent)
        site, fit = self._place(name, sites)
        if site and fit.bearing is not Bearing.APART:
            used.update(site.mention.terms)
        years, year_score = self._year(name, used)
        used.update(years)
        literal = tuple(term.word for term in keyed) == name.keyed_words or (
            {term.word for term in keyed} == set(name.keyed_words)
        )
        told = site is not None and (site.beside or (fit.bearing is Bearing.SAME and self._after_article(extent)))
        setting = Setting(
            keyed,
            terms[: extent.start][::-1],
            terms[extent.stop :],
            cues,
            fit.bearing if told else None,
            bool(years),
            self.content <= used,
            literal,
            namesakes,
            known_alone,
        )
        verdict = judge(name, setting, self.whereabouts)
        if verdict is Verdict.REFUSED:
            return None
        score = _WORD * len(self.content.intersection(extent)) + year_score + _standing(name) + _LITERAL * literal
        score += _CORRECTED * sum(terms[position].corrected for position in used)
        score += 0.2 * bool(name.cues & cues)
        if site and fit.bearing is Bearing.APART:
            fit = self._relocated(name, site, extent)
            used.update(site.mention.terms if fit.places else ())
        if site and (fit.places or fit.bearing is not Bearing.APART):
            score += fit.score + _WORD * (len(site.mention.terms) - 1)
        return Match(name, window, frozenset(used), fit, third, score, verdict is Verdict.MEANT)

    def _worded_alike(self, name: Name, window: range, keyed: Sequence[Term]) -> bool:
        """Whether the order of the words, and the small words among them, leave it the same name."""
        if len(keyed) == 1:
            term = keyed[0]
            return not term.corrected or (not term.doubtful and (len(term.word) > 5 or bool(name.cues)))
        if not name.vouched and any(term.doubtful for term in keyed):
            return False
        if all(term.word.isdecimal() for term in keyed):
            return name.vouched and keyed[0].end + 1 == keyed[1].start and name.words == [t.word for t in keyed]
        extra = {self.terms[position].stem for position in window} - set(name.stems) - ARTICLES - TITLES
        if name.cues:
            extra -= CUES
        stems = tuple(term.stem for term in keyed)
        if stems == name.keyed_stems:
            return extra <= OF or (extra <= {"at", "in", "for", "on"} and not OF.isdisjoint(name.words))
        if not extra <= OF | {"in", "at"}:
            return False
        if [each for each in stems if not each.isdecimal()] == [s for s in name.keyed_stems if not s.isdecimal()]:
            return name.term not in OFFICES or name.term == "dynasty"
        distinctive = not all(lexicon.is_common(word) or word.isdecimal() for word in name.keyed_words)
        inverted = bool(extra) or not OF.isdisjoint(name.words) or len(window) == len(self.terms)
        return distinctive and (inverted or "-" in name.text) and name.term != "reign"

    def _extent(self, name: Name, window: range) -> tuple[range, frozenset[str], int | None]:
        """The window widened over "the late", "reign of King" and "period"; its cues; and which third is meant."""
        terms = self.terms
        start, stop = window.start, window.stop
        idle = _IDLE_AFTER.get(name.term) or _IDLE_AFTER.get(CLASS_OF.get(name.term, ""), ())
        while stop < len(terms) and stop < window.stop + 2 and (_is_cue(terms[stop], name) or terms[stop].word in idle):
            stop += 1
        while start and (terms[start - 1].stem in TITLES or self._is_epithet(terms[start - 1], name)):
            start -= 1
        link = start
        while link and link > start - 2 and (terms[link - 1].word in OF or terms[link - 1].word in ARTICLES):
            link -= 1
        if link and terms[link - 1].stem in _LEADING_CUES:
            cue, joined = terms[link - 1], not OF.isdisjoint(term.word for term in terms[link:start])
            # English puts "of" between; "dinastía Ming" and "époque victorienne" do not.
            if joined or (link == start and (cue.word != cue.stem or cue.stem == "dynasty") and cue.word[-1] != "s"):
                start = link - 1
        cues = {terms[position].stem for position in range(start, stop)} & (_LEADING_CUES | set(idle))
        cues -= set(name.keyed_stems)
        if (name.term in OFFICES or name.cues) and any(term.word == "under" for term in terms[max(link - 1, 0) : link]):
            cues.add("under")
        third = THIRDS.get(terms[start - 1].word) if start else None
        return range(start - (third is not None), stop), frozenset(cues), third

    @staticmethod
    def _is_epithet(term: Term, name: Name) -> bool:
        return term.word == "great" and CLASS_OF.get(name.term) == "disaster"

    def _after_article(self, extent: range) -> bool:
        return extent.start > 0 and self.terms[extent.start - 1].word in ARTICLES

    def _sites_for(self, window: range, extent: range) -> list[Site] | None:
        if (window, extent) not in self._sites:
            self._sites[window, extent] = self._find_sites(window, extent)
        return self._sites[window, extent]

    def _find_sites(self, window: range, extent: range) -> list[Site] | None:
        """The places named outside a name; or None if the name is only a part of one, as in "Tudor City"."""
        taken = set(extent)
        sites = []
        for mention in self.mentions if len(self.content - taken) else ():
            run = mention.terms
            if not taken.isdisjoint(run):
                sticks_out = not set(run) <= set(extent) and not set(run).isdisjoint(window)
                if sticks_out and mention.senses and mention.senses[0].place.kind != "historical":
                    return None
                continue
            taken.update(run)
            follows = run.start >= extent.stop
            between = range(extent.stop, run.start) if follows else range(run.stop, extent.start)
            beside = self.content.intersection(between) <= self._dated_terms
            lead = [term.word for term in self.terms[max(run.start - 2, 0) : run.start] if term.word != "the"]
            certain = bool(lead) and lead[-1] in _LOCATIVES
            if mention.adjective:
                # After a name, an adjective belongs to what follows it: "World War II Japanese posters".
                beside = beside and not follows and not between
            elif not certain and self._is_a_ruler(mention):
                continue
            sites.append(Site(mention, beside, certain))
        return sites

    def _is_a_ruler(self, mention: Mention) -> bool:
        """Beside the name of a period, Lincoln and Churchill are more likely people than towns."""
        if not mention.senses or mention.senses[0].place.kind not in ("city", "division"):
            return False
        names = self.index.by_key.get(tuple(self.terms[position].stem for position in mention.terms), ())
        return any(name.term in ("reign", "administration") for name in names)

    def _place(self, name: Name, sites: Sequence[Site]) -> tuple[Site | None, Fit]:
        best: tuple[Site | None, Fit] = (None, NO_FIT)
        for site in sites:
            fit = self.whereabouts.fit(name.period, site.mention, certain=site.certain)
            if site.mention.adjective and not site.beside and fit.bearing is not Bearing.SAME:
                continue
            if fit.bearing is Bearing.APART:
                if best[0] is None and site.beside and _is_large(site.mention):
                    best = (site, fit)
            elif fit.score + 0.1 * site.beside > best[1].score:
                best = (site, fit)
        return best

    @staticmethod
    def _relocated(name: Name, site: Site, extent: range) -> Fit:
        """ "Victorian India" means India in Victoria's time. A war elsewhere is a topic, and keeps its own places."""
        place = site.mention.senses[0].place
        if site.mention.terms.start < extent.stop or CLASS_OF.get(name.term) in ("conflict", "violence", "disaster"):
            return NO_FIT
        return Fit(Bearing.APART, 0.2, (PlaceRef(place.name, place.id),))

    def _year(self, name: Name, used: set[int]) -> tuple[range, float]:
        """The terms of a year that falls in the period, and what it adds to the score."""
        span, score = name.period.span, 0.0
        for years in self.years:
            if span is None or not used.isdisjoint(years.terms):
                continue
            start, end = span.start_year, span.end_year
            slack = 1 + (years.last - years.first) // 10
            if (start is None or years.last >= start - slack) and (end is None or years.first <= end + slack):
                ends = 1.2 * (years.first == start) + 0.6 * (years.last == end)
                return years.terms, _YEAR + ends + _WORD * (len(years.terms) - 1)
            score = _WRONG_YEAR
        return range(0), score


def _is_cue(term: Term, name: Name) -> bool:
    if term.word in TITLES:
        return name.term == "reign" and not name.keyed_words[1:] and name.vouched  # "Kangxi Emperor"
    if term.stem in LOOSE_CUES:
        return term.word != term.stem or term.stem in ("eon", "premiership")
    if term.stem in ("government", "administration", "rule", "regime", "dictatorship", "monarchy"):
        # In "Civil War government" the word is a topic.
        return term.word == term.stem and (bool(name.cues) or name.term in OFFICES or name.term == "regime")
    return term.stem in _TRAILING_CUES and (term.word in (term.stem, "dynasties") or not term.word.endswith("s"))


def _is_large(mention: Mention) -> bool:
    return bool(mention.senses) and (mention.senses[0].place.kind != "city" or mention.senses[0].weight >= 570)


def _standing(name: Name) -> float:
    """What can be said for a period whatever the query."""
    period = name.period
    score = _PROMINENCE * (period.prominence or 2 * (period.source == "geologic")) * (1.0 if name.vouched else 0.75)
    return score + min(0.3, 0.05 * math.log1p(period.warrant)) + _SHORTENED * name.shortened + _LOADED * name.loaded
