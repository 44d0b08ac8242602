"""A query as a row of terms that remember how they were typed."""

import re
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from chronotope.periods.vocabulary import (
    FOREIGN_JOINERS,
    JOINERS,
    in_context,
    is_year,
    plain_words,
    stem,
    without_elisions,
    word_set,
)
from chronotope.text import words

MOST_TERMS = 32
MOST_CHARACTERS = 500
"""A period is sought only this far into a query. The rest is keywords."""

_IDEOGRAPHS = "\u3040-\u30ff\u3400-\u9fff"
_PIECE = re.compile(
    rf"\b(?P<us>U\. ?S\.(?:A\.)?(?!S)|USA?\b)|\b[AaBb]\. ?[CcDd]\b\.?(?:[Ee]\b\.?)?|[{_IDEOGRAPHS}]"
    rf"|[^\s\-–—,.;:!?&()\[\]\"“”/'’{_IDEOGRAPHS}]+"
)
_PUNCTUATION = ",;:!?()[]\"“”'’-–—&."
_BEFORE_CHRIST = word_set("bc bce")
_ERAS = _BEFORE_CHRIST | word_set("ad ce")
_CIRCA = word_set("c ca circa")
_QUOTED = re.compile(r'["“”]([^"“”]*)["“”]')
_DECADE = re.compile(r"(\d{3}0)s")


class Term(NamedTuple):
    word: str
    stem: str
    start: int
    end: int
    capital: bool
    possessive: bool
    corrected: bool = False
    doubtful: bool = False
    """Whether it was corrected though it is a word as typed. Only the rest of a name can justify that."""

    @property
    def joins(self) -> bool:
        return self.word in JOINERS or self.word in FOREIGN_JOINERS


class Years(NamedTuple):
    """A year or range of years in a query, and the terms that give it."""

    terms: range
    first: int
    last: int


def terms_of(query: str) -> list[Term]:
    terms = []
    for piece in _PIECE.finditer(without_elisions(query[:MOST_CHARACTERS])):
        typed, owns = piece[0], query[piece.end() : piece.end() + 2].lower() in ("'s", "’s")
        for word in ["american"] if piece["us"] else plain_words(typed.replace(".", "").replace(" ", "")):
            terms.append(Term(word, stem(word), piece.start(), piece.end(), typed[0].isupper(), owns))
    spelled = in_context([term.word for term in terms[:MOST_TERMS]])
    return [
        term if word == term.word else term._replace(word=word, stem=stem(word))
        for term, word in zip(terms, spelled, strict=False)
    ]


def all_words(query: str) -> tuple[str, ...]:
    """The words as typed. Several in quotes stay one keyword, quotes and all, to be searched as a phrase."""
    found: list[str] = []
    for number, piece in enumerate(_QUOTED.split(query)):
        loose = [word for token in piece.replace("--", " ").split() if (word := token.strip(_PUNCTUATION))]
        found += [f'"{" ".join(piece.split())}"'] if number % 2 and len(loose) > 1 else loose
    return tuple(found)


def keywords(query: str, terms: Sequence[Term], used: Collection[int]) -> tuple[str, ...]:
    """The query as typed, less the used terms and the joining words."""
    dropped, quoted = set(used), set()
    for run in _QUOTED.finditer(query):
        inside = {position for position, term in enumerate(terms) if run.start() < term.start < run.end()}
        if inside.isdisjoint(used):
            quoted |= inside
        else:  # What is left of a phrase that held the name is no phrase.
            query = f"{query[: run.start()]} {run[1]} {query[run.end() :]}"
    # "die" and "la" are words too, so they go only where they lead up to or follow what was used.
    for order, step in ((range(len(terms)), -1), (range(len(terms) - 1, -1, -1), 1)):
        for position in order:
            if terms[position].joins and position + step in dropped and position not in quoted:
                dropped.add(position)
    left, end = [], 0
    for position in sorted(dropped):
        term = terms[position]
        left.append(query[end : term.start - 2 * (query[: term.start].lower()[-2:] in ("l'", "d'", "l’", "d’"))])
        end = term.end + 2 * term.possessive
    left.append(query[end:])
    return tuple(word for word in all_words(" ".join(left)) if word.lower() not in JOINERS and words(word))


def years_in(terms: Sequence[Term]) -> Iterator[Years]:
    position = 0
    while position < len(terms):
        # The 2 of "World War 2 1942" is no part of the date.
        if len(terms[position].word) == 1 and any(is_year(term.word) for term in terms[position + 1 : position + 2]):
            position += 1
        start, numbers = position, []
        while position < len(terms) and (terms[position].word.isdecimal() or terms[position].word in _ERAS):
            numbers.append(terms[position].word)
            position += 1
        if start and position == len(terms) == start + 1 and len(terms[start].word) == 2 and numbers[0].isdecimal():
            numbers.append("ad")  # "Siege of Jerusalem 70"
        if found := _years(numbers):
            start -= start > 0 and terms[start - 1].word in _CIRCA
            yield Years(range(start, position), *found)
        elif position < len(terms) and (decade := _DECADE.fullmatch(terms[position].word)):
            yield Years(range(position, position + 1), int(decade[1]), int(decade[1]) + 9)
        position += 1


def _years(parts: list[str]) -> tuple[int, int] | None:
    """The first and last year of "1550", "1861 65" or "202 bc 220 ad"."""
    digits = [part for part in parts if part.isdecimal()]
    if not 1 <= len(digits) <= 2 or len(max(digits, key=len)) > 4 or not (is_year(digits[0]) or digits != parts):
        return None
    first, last = int(digits[0]), int(digits[-1])
    if _BEFORE_CHRIST.intersection(parts):
        return 1 - first, 1 - last if parts[-1] in _BEFORE_CHRIST else last
    if last < first:
        last = int(digits[0][: -len(digits[-1])] + digits[-1])
    return first, max(first, last)
