"""Looking periods up by a part of a name, for suggestions and for lists."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property

from msgspec.structs import replace

from chronotope.periods.name_index import Name, NameIndex
from chronotope.periods.period import Period
from chronotope.periods.reading import Reading, reading_of
from chronotope.periods.vocabulary import FOREIGN_JOINERS, JOINERS, name_words, stem
from chronotope.periods.wording import Term
from chronotope.text import words

_LAST_CHARACTER = "\U0010ffff"


class Browser:
    def __init__(self, index: NameIndex) -> None:
        names = (name for names in index.by_key.values() for name in names if not name.shortened)
        # From here on a name is its position in this list, so a lower number is a better-known period.
        self._names = sorted(names, key=_fame)
        self._index = index

    @cached_property
    def _tails(self) -> list[tuple[str, bool, int]]:
        """Each name from each of its words on, with whether that is a later word than the first."""
        return sorted(
            (" ".join(name.words[start:]), start > (name.words[0] == "the"), number)
            for number, name in enumerate(self._names)
            for start in range(len(name.words))
            if not start or name.words[start] not in JOINERS
        )

    @cached_property
    def _by_stem(self) -> dict[str, set[int]]:
        """The names in which a word stands, or in whose period's places it does."""
        found: defaultdict[str, set[int]] = defaultdict(set)
        for number, name in enumerate(self._names):
            places = (stem(word) for place in name.period.places[:3] for word in words(place.label))
            for each in (*name.stems, *places):
                found[each].add(number)
        return dict(found)

    def starting(self, prefix: str, limit: int) -> list[Period]:
        folded = name_words(prefix)
        start = " ".join(folded[folded[:1] == ["the"] and len(folded) > 1 :])
        if not start:
            return []
        tails = self._tails[bisect_left(self._tails, (start,)) : bisect_left(self._tails, (start + _LAST_CHARACTER,))]

        def order(tail: tuple[str, bool, int]) -> tuple[int, int]:
            text, inner, number = tail
            name = self._names[number]
            foreign = name.period.prominence > 0 and _is_foreign(name)
            return 2 * inner + 3 * foreign - name.period.prominence - 2 * (text == start and not inner), number

        found: dict[str, Period] = {}
        for _, _, number in sorted(tails, key=order):
            if len(found) >= limit:
                break
            found.setdefault(self._names[number].period.id, self._names[number].period)
        return list(found.values())

    def containing(self, terms: Sequence[Term], limit: int) -> list[Reading]:
        """The periods whose name and places hold all these words, those with the fewest other words first."""
        wanted = {self._known(term) for term in terms if term.word not in JOINERS | FOREIGN_JOINERS}
        if not wanted:
            return []
        numbers = set.intersection(*(self._by_stem.get(each, set()) for each in wanted))
        scored = []
        for number in numbers:
            name = self._names[number]
            if shared := len(wanted.intersection(name.stems)):
                closeness = shared / max(len(name.keyed_stems), shared)
                scored.append((-(3 * closeness + 0.2 * name.period.prominence), number))
        found: dict[str, Reading] = {}
        for score, number in sorted(scored):
            if len(found) >= limit:
                break
            name = self._names[number]
            found.setdefault(
                name.period.id, replace(reading_of(name.period), matched=name.text, score=round(-score, 2))
            )
        return list(found.values())

    def _known(self, term: Term) -> str:
        if term.stem in self._by_stem or self._index.knows(term.word):
            return term.stem
        return next(map(stem, self._index.corrections(term.word)), term.stem)


def _fame(name: Name) -> tuple[int, bool, int, int, str]:
    period = name.period
    return -period.prominence, name.loaded, -period.warrant, len(name.words), period.id


def _is_foreign(name: Name) -> bool:
    return any(each.text == name.text and each.language for each in name.period.names[1:])
