"""From a query to its readings: match it, mend its typing if need be, then rank and describe what was found."""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import islice, product

from chronotope.periods import lexicon
from chronotope.periods.agreement import agreement, distance_from_middle, is_by
from chronotope.periods.matching import Match, Matcher
from chronotope.periods.name_index import NameIndex
from chronotope.periods.namesakes import FEW, Namesakes
from chronotope.periods.period import Period
from chronotope.periods.reading import Agreement, Expansion, Reading, reading_of
from chronotope.periods.vocabulary import UNKEYED, stem
from chronotope.periods.whereabouts import Whereabouts
from chronotope.periods.wording import Term, all_words, keywords, terms_of
from chronotope.places.place import PlaceRef
from chronotope.time.days import year_of
from chronotope.time.span import Span

CLEAR_MARGIN = 0.7
_WORTH_OFFERING = 5.0
_TIE = 0.25
_MOST_SLIPS = 2
_MOST_RESPELLINGS = 4
_SHORTEST_TO_DIVIDE = 6
_THIRD_NAMES = ("early", "middle", "late")


class Resolver:
    def __init__(self, index: NameIndex, whereabouts: Whereabouts) -> None:
        self.index = index
        self.whereabouts = whereabouts
        self._namesakes = cache(lambda key: Namesakes(index.by_key[key], whereabouts.gazetteer))

    def matches(self, terms: Sequence[Term], *, every: bool = True) -> list[Match]:
        return Matcher(terms, self.index, self.whereabouts, None if every else self._namesakes).matches()

    def expand(self, query: str, authority: str | None, limit: int) -> Expansion:
        terms = terms_of(query)
        every = authority is not None or limit > FEW
        found = self.matches(terms, every=every)
        for respelt in self._respellings(terms, found):
            mended = {position for position, term in enumerate(respelt) if term.corrected}
            found += [match for match in self.matches(respelt, every=every) if match.meant and match.used & mended]
        # "9/11" is a date in "ages 9-11".
        found = [each for each in found if not each.name.words[-1].isdecimal() or _typed_so(each, query)]
        offered = _offered(found)
        peers = _without_copies(offered)
        if authority is None:
            ranked = [match for match in peers if match.score > peers[0].score - _WORTH_OFFERING]
        else:
            ranked = [match for match in offered if is_by(match.name.period, authority)]
        if not ranked:
            return Expansion(query, all_words(query))
        readings: list[Reading] = []
        agreed: set[str] = set()
        for match in self._typical_first(ranked, peers):
            if len(readings) >= max(limit, 2):
                break
            # A definition that an earlier reading's agreement lists is not offered again.
            if authority or match.name.period.id not in agreed:
                readings.append(self.reading(query, terms, match, peers))
                agreed.update(period.id for period in _agreeing(readings[-1].agreement))
        clear = len(readings) == 1 or round(readings[0].score - readings[1].score, 2) >= CLEAR_MARGIN
        return Expansion(query, readings[0].keywords, tuple(readings[: max(limit, 1)]), clear)

    def _typical_first(self, ranked: list[Match], peers: Sequence[Match]) -> list[Match]:
        """Of loaded definitions that tie for first place, prefer the most typical of the largest agreement."""
        tied = [match for match in ranked if match.name.loaded and ranked[0].score - match.score < _TIE]
        if len(tied) < 2 or tied[0] is not ranked[0]:
            return ranked

        def oddness(match: Match) -> tuple[int, int]:
            group = _agreeing(self._agreement(match, peers))
            return -len(group), distance_from_middle(match.name.period, group or [each.name.period for each in tied])

        typical = min(tied, key=oddness)
        return [typical._replace(score=ranked[0].score), *(match for match in ranked if match is not typical)]

    def _respellings(self, terms: Sequence[Term], found: Sequence[Match]) -> Iterator[list[Term]]:
        """The query with its odd words replaced by words of names that are spelled almost the same."""
        explained = {position for match in found if match.meant and not match.name.loaded for position in match.used}
        suspects = (each for each in range(len(terms)) if each not in explained and self._is_suspect(terms, each))
        slips = ((each, words) for each in suspects if (words := self.index.corrections(terms[each].word)))
        choices = dict(islice(slips, _MOST_SLIPS))
        for chosen in islice(product(*choices.values()), _MOST_RESPELLINGS) if choices else ():
            respelt = list(terms)
            for position, word in zip(choices, chosen, strict=True):
                doubtful = self.index.knows(terms[position].word)
                respelt[position] = terms[position]._replace(
                    word=word, stem=stem(word), corrected=True, doubtful=doubtful
                )
            yield respelt

    def _is_suspect(self, terms: Sequence[Term], position: int) -> bool:
        """Whether a word may be mistyped. A rare name may, if it stands beside a word of a period's name."""
        word = terms[position].word
        if len(word) < 3 or terms[position].stem in UNKEYED or lexicon.is_common(word):
            return False
        if self.index.knows(word):
            beside = (*terms[max(position - 1, 0) : position], *terms[position + 1 : position + 2])
            if len(word) < 5 or not any(term.stem in self.index.stems for term in beside):
                return False
        return not (
            self.whereabouts.is_place(word)
            or self.whereabouts.is_adjective(terms[position].stem)
            or self.whereabouts.is_adjective(word)
        )

    def reading(self, query: str, terms: Sequence[Term], match: Match, peers: Sequence[Match]) -> Reading:
        period = match.name.period
        span = reading_of(period).span
        return Reading(
            period,
            span if match.third is None else _third(span, match.third),
            self.whereabouts.outermost(match.fit.places or period.places),
            keywords(query, terms, match.used),
            match.name.text,
            round(match.score, 2),
            self._agreement(match, peers),
        )

    def _agreement(self, match: Match, peers: Sequence[Match]) -> Agreement | None:
        """That of the definitions of this name for this reading's place. The bundled directory is one voice."""
        loaded = [each for each in peers if each.name.loaded and each is not match]
        if not loaded and not match.name.loaded:
            return None
        period = match.name.period
        place = (match.fit.places or period.places)[:1]
        others = [each.name.period for each in (peers if match.name.loaded else loaded) if _alike(each, match)]
        return agreement([period, *(each for each in others if self._is_at(each, place))])

    def _is_at(self, period: Period, places: Sequence[PlaceRef]) -> bool:
        if not places:
            return not period.places
        wanted = places[0]
        return any(own.id == wanted.id if wanted.id else own.label == wanted.label for own in period.places)


def _typed_so(match: Match, query: str) -> bool:
    return not all(word.isdecimal() for word in match.name.words) or match.name.text in query


def _alike(other: Match, match: Match) -> bool:
    one, two = other.name.period.span, match.name.period.span
    return other is not match and other.used >= match.used and bool(one and two and one.overlaps(two))


def _offered(found: Sequence[Match]) -> list[Match]:
    """Each period's best match, best first. One that is only possible is offered after one meant by the same words."""
    meant = [match for match in found if match.meant]
    if not meant:
        return []
    best = min(meant, key=_order)
    possible = [
        match._replace(score=min(match.score, best.score - CLEAR_MARGIN))
        for match in found
        if not match.meant and match.window == best.window
    ]
    first: dict[str, Match] = {}
    for match in sorted([*meant, *possible], key=_order):
        # A match that explains only a part of what the best one does is no other reading of it.
        if not match.used < best.used or match.window == best.window:
            first.setdefault(match.name.period.id, match)
    return list(first.values())


def _order(match: Match) -> tuple[float, int, str]:
    # Of two rulers, wars or sieges that nothing else tells apart, the later is more often meant.
    span = match.name.period.span
    return -round(match.score, 6), -span.first_day if span else 0, match.name.period.id


def _without_copies(ranked: Sequence[Match]) -> list[Match]:
    """PeriodO restates many LCSH periods. Such a copy is no other reading, and no second authority."""
    bundled = {match.name.period.id for match in ranked if not match.name.loaded}

    def is_copy(period: Period) -> bool:
        return any(relation.kind == "same_as" and relation.target in bundled for relation in period.relations)

    return [match for match in ranked if not (match.name.loaded and is_copy(match.name.period))]


def _agreeing(found: Agreement | None) -> tuple[Period, ...]:
    return found.periods if found else ()


def _third(span: Span, third: int) -> Span:
    """The early, middle or late part of a span, in whole years."""
    if span.start is None or span.stop is None:
        return span
    first, length = year_of(span.first_day), year_of(span.last_day) - year_of(span.first_day) + 1
    if length < _SHORTEST_TO_DIVIDE:
        return span
    start, end = first + length * third // 3, first + length * (third + 1) // 3 - 1
    return Span.of_years(
        start, end, f"{_THIRD_NAMES[third]} part of {span.label}".removesuffix(" of "), approximate=True
    )
