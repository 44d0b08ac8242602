"""The names of periods by key, with the shorter forms in which people give them."""

import math
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import groupby

from chronotope.naming import BUNDLED_SOURCES
from chronotope.periods import lexicon
from chronotope.periods.period import Period
from chronotope.periods.reading import display_name
from chronotope.periods.vocabulary import (
    ARTICLES,
    CUES,
    POLITIES,
    UNKEYED,
    is_year,
    key_of,
    name_words,
    stem,
    word_set,
)

Key = tuple[str, ...]

_PERIODO = word_set("periodo ark http https")
OFFICES = word_set("reign administration dynasty")
_PROMINENCE = 0.4
_FOREMOST = 0.2
_SHORTENED = -0.8
_LOADED = -2.2
"""A loaded period gives way to a bundled one of the same name, unless it fits the named place far better."""

TAKINGS = word_set("occupation invasion conquest intervention")
_DOMINIONS = ("occupation", "colonial period", "rule")
# The adjectives that do not start as their countries do.
_ADJECTIVES = {
    "french": "france", "dutch": "netherlands", "british": "great britain", "english": "great britain",
    "britain": "great britain", "england": "great britain", "irish": "ireland", "danish": "denmark",
}  # fmt: skip
_GROUNDS = word_set(
    "field moor heath bridge pass forest gulf bay strait river valley ridge station junction courthouse"
)
_SHORT_NOUNS = ("war", "age", "era")
_STORMINGS = ("battle", "sack", "fall")
_UPHEAVALS = word_set("revolution revolt")
_DATED_NOUNS = word_set(
    "revolution revolt war coup mutiny massacre riot strike famine epidemic earthquake fire flood hurricane eruption"
)
_ONLY_A_DATE = re.compile(r"(?i)(?:early |mid.|late )?\S+ (?:century|millennium)[ a-e.]*|[\d\W]+s?")
_RULER = re.compile(r"(.+? [IVX]+)\b,? \w.*|(.+?), (?:the|called) .+")


class Name:
    """One wording of a period's name. What takes time is worked out only when a query meets it."""

    def __init__(self, period: Period, text: str, words: list[str], *, vouched: bool, shortened: bool = False) -> None:
        self.period = period
        self.text = text
        self.words = words
        self.vouched = vouched
        """Whether the everyday table or the geologic scale has it: people are known to use it for the period."""
        self.shortened = shortened

    @cached_property
    def stems(self) -> tuple[str, ...]:
        return tuple(map(stem, self.words))

    @cached_property
    def keyed_words(self) -> tuple[str, ...]:
        return tuple(word for word in self.words if stem(word) not in UNKEYED)

    @cached_property
    def keyed_stems(self) -> tuple[str, ...]:
        return tuple(map(stem, self.keyed_words))

    @cached_property
    def cues(self) -> frozenset[str]:
        return CUES.intersection(self.stems)

    @cached_property
    def article(self) -> str:
        """The article without which a one-word name is only a word: "The Troubles", "La Violencia"."""
        return self.words[0] if len(self.words) == 2 and self.words[0] in ARTICLES else ""

    @cached_property
    def term(self) -> str:
        return self.period.types[0].term if self.period.types else ""

    @cached_property
    def loaded(self) -> bool:
        return _origin(self.period) not in BUNDLED_SOURCES

    @property
    def local(self) -> bool:
        """Whether it is from an institution's own list, whose names are the ones that its patrons use."""
        return self.loaded and _origin(self.period) not in _PERIODO

    @cached_property
    def standing(self) -> float:
        """What can be said for this reading whatever the query."""
        period = self.period
        prominence = period.prominence or 2 * (_origin(period) == "geologic")
        fame = _PROMINENCE * prominence * (1.0 if self.vouched else 0.75) + min(0.3, 0.05 * math.log1p(period.warrant))
        foremost = self.vouched and self.text == display_name(period)
        return fame + _FOREMOST * foremost + _SHORTENED * self.shortened + _LOADED * self.loaded


class UnplacedName(Name):
    """A name less its country. It counts only where the query names that country in some other way."""


class NameIndex:
    """It never changes once it is built."""

    def __init__(self, periods: Iterable[Period], base: "NameIndex | None" = None) -> None:
        """Indexes the periods over the names of `base`, less those of the periods that they replace."""
        found: defaultdict[Key, list[Name]] = defaultdict(list)
        ids = set()
        for period in periods:
            ids.add(period.id)
            if period.span is not None:
                for name in _names(period):
                    found[key_of(name.words)].append(name)
        found.pop((), None)
        for key, names in base.by_key.items() if base else ():
            if kept := [name for name in names if name.period.id not in ids]:
                found[key][:0] = kept
        self.by_key: dict[Key, list[Name]] = dict(found)
        self.stems = frozenset(each for key in self.by_key for each in key)

    @cached_property
    def _words_by_initial(self) -> dict[str, list[str]]:
        """The words of all names, those of the best-known periods first."""
        names = (name for names in self.by_key.values() for name in names)
        ranked = sorted(names, key=lambda name: -name.period.prominence)
        found: defaultdict[str, list[str]] = defaultdict(list)
        for word in dict.fromkeys(word for name in ranked for word in name.words):
            if len(word) > 3 and word.isalpha():
                found[word[0]].append(word)
        return dict(found)

    def knows(self, word: str) -> bool:
        """Whether a word is spelled as some name or some heading of LCSH spells it."""
        return stem(word) in self.stems or lexicon.is_known(word) or lexicon.is_known(stem(word))

    def corrections(self, word: str) -> list[str]:
        """The words of names that a word may be a slip for: one letter away, or two in a long word."""
        if len(word) < 4 or not word.isalpha():
            return [each for each in _SHORT_NOUNS if each != word and sorted(each) == sorted(word)]
        from rapidfuzz import process
        from rapidfuzz.distance import OSA

        choices = self._words_by_initial.get(word[0], [])
        found = process.extract(word, choices, scorer=OSA.distance, score_cutoff=2, limit=4)
        return [
            each
            for each, distance, _ in found
            if stem(each) != stem(word) and (distance == 1 or len(word) > 8 or _has_same_letters(each, word))
        ]


def _origin(period: Period) -> str:
    """The prefix of a period's id. Unlike its source, that survives an export and a load."""
    return period.id.partition(":")[0]


def _has_same_letters(one: str, other: str) -> bool:
    """Whether two words differ only in doubled letters ("Carribean") or in the order of two ("Vietman")."""
    undoubled = ["".join(letter for letter, _ in groupby(word)) for word in (one, other)]
    return undoubled[0] == undoubled[1] or (len(one) > 6 and sorted(one) == sorted(other))


def _names(period: Period) -> Iterator[Name]:
    trusted = _origin(period) in ("everyday", "geologic")
    texts = {period.label: trusted}
    for each in period.names:
        texts[each.text] = trusted or each.source == "everyday" or texts.get(each.text, False)
    for text, vouched in texts.items():
        if not vouched and _ONLY_A_DATE.fullmatch(text):
            continue
        name = Name(period, text, name_words(text), vouched=vouched)
        yield name
        if name.words == ["siege"]:
            yield from (Name(period, text, [word], vouched=False, shortened=True) for word in _STORMINGS)
        elif name.words in (["capture"], ["surrender"]):
            yield from (Name(period, text, [word], vouched=False, shortened=True) for word in ("siege", "fall"))
        elif len(name.words) == 1 and not vouched and period.types and period.types[0].term == "reign":
            # LCSH gives no numeral to the only ruler of a name: "Elizabeth I of Russia".
            yield UnplacedName(period, text, [*name.words, "i"], vouched=False, shortened=True)
        elif len(name.words) > 1:
            for words in _shorter(period, text, name.words):
                yield Name(period, text, words, vouched=False, shortened=True)
            if vouched and (words := _unplaced(period, name.words)):
                yield UnplacedName(period, text, words, vouched=False, shortened=True)
    # The February Revolution is also "the revolution of 1848".
    nouns = _DATED_NOUNS.intersection(map(stem, period.label.lower().split()))
    if nouns and period.span and (year := period.span.start_year):
        for noun in sorted(nouns | _UPHEAVALS if nouns & _UPHEAVALS else nouns):
            yield Name(period, period.label, [noun, "of", str(year)], vouched=False, shortened=True)


def _unplaced(period: Period, words: list[str]) -> list[str]:
    """The name without its country, so that "Rwanda genocide" and "Polish partitions" are found by their places."""
    country = [word[:3] for word in period.places[0].label.lower().split()[:2]] if period.places else []
    starts = [_ADJECTIVES.get(word, word)[:3] for word in words]
    if not country or starts.count(country[0]) != 1:
        return []
    first = starts.index(country[0])
    length = len(country) if starts[first : first + len(country)] == country else 1  # "Costa Rican"
    return [word for word in (*words[:first], *words[first + length :]) if word != "of"]


def _shorter(period: Period, text: str, words: list[str]) -> Iterator[list[str]]:
    first, last = stem(words[0]), stem(words[-1])
    if period.types and period.types[0].term in OFFICES and (ruler := _RULER.fullmatch(text)):
        yield name_words(ruler[1] or ruler[2])
        if ruler[1]:
            yield [word for word in words if not stem(word).isdecimal()]  # "Gustavus Adolphus", "William Rufus"
    elif period.types and period.types[0].term == "reign" and len(words) == 2 and last.isdecimal():
        yield [words[0], "reign"]
    elif first.isdecimal() and len(words) > 2 and len(first) == 1 and words[0] != first and last not in CUES:
        if words[0].endswith(("st", "nd", "rd", "th")):
            yield words[1:]  # "First Battle of Bull Run"
    elif first == "battle" and last in _GROUNDS and len(words) > 3:
        yield words[:-1]
    elif first == "battle" and words[-2:] == ["court", "house"]:
        yield words[:-2]
    elif last == "campaign":
        yield ["battle", "of", *words[:-1]]
    elif first == "siege":
        yield ["battle", *words[1:]]
    elif last == "independence" and first == "war":
        yield words[-1:]
    elif last == "conflict":
        yield [*words[:-1], "war"]
    elif last == "war" and len(words) == 2 and period.span and (period.span.start_year or 0) > 1945:
        yield [words[0], "conflict"]
    elif last == "etat":
        yield words[:-1]
    elif last in POLITIES:
        yield [*words[:-1], "dynasty"]
    elif first in POLITIES:
        yield [*words[1:], "dynasty"]
    elif last in TAKINGS:
        yield words[-1:]
        if last == "occupation":
            yield [*words[:-1], "rule"]
        if first == "german" and period.span and (period.span.start_year or 0) > 1937:
            yield ["nazi", *words[1:]]
    elif last in ("rule", "colony"):
        yield from ([*words[:-1], *other.split()] for other in _DOMINIONS if other != last)
    elif is_year(last) and len(words) > 2:
        yield words[:-1]
    elif len(words) > 3 and words[-2] == "and" and last in _DATED_NOUNS:
        yield words[:-2]  # "San Francisco Earthquake and Fire"
