"""Typed words as a query: all must match, and where they match orders the hits."""

import re
from collections.abc import Sequence

from chronotope.errors import ParameterError
from chronotope.search.fields import TEXT_FIELDS
from chronotope.search.query import Phrase, Query, Terms, all_of, any_of
from chronotope.text import words

MAX_WORDS = 64

Keyword = tuple[str, ...]
"""One folded word, or several that must stand side by side."""

_QUOTED_OR_BARE = re.compile(r'["“”]([^"“”]*)["“”]|([^\s"“”]+)')
POSSESSIVE = re.compile(r"['’]s\b")
_ONLY_DASHES = re.compile(r"--|[—,;:/]")
_JOINING = frozenset(("a", "an", "and", "the", "of", "in", "on", "for", "to", "about", "during"))
_IRREGULAR = {"man": "men", "woman": "women", "child": "children"}
_IRREGULAR |= {plural: singular for singular, plural in _IRREGULAR.items()}


def read_keywords(text: str) -> list[Keyword]:
    """Quoted, hyphenated and unspaced words stay together. Joining words count only where there is nothing else."""
    keywords: list[Keyword] = []
    for quoted, bare in _QUOTED_OR_BARE.findall(text):
        pieces = [quoted] if quoted else _ONLY_DASHES.split(POSSESSIVE.sub("", bare))
        keywords += filter(None, (tuple(words(piece)) for piece in pieces))
    if sum(map(len, keywords)) > MAX_WORDS:
        raise ParameterError("q", f"more than {MAX_WORDS} words")
    return [each for each in keywords if len(each) > 1 or each[0] not in _JOINING] or keywords


def keyword_query(keywords: Sequence[Keyword], fields: Sequence[str] = TEXT_FIELDS) -> Query:
    """Each keyword stands in one of the fields."""
    return all_of(*(any_of(*(_in_field(field, keyword) for field in fields)) for keyword in keywords))


def keyword_ladder(keywords: Sequence[Keyword], whole: str = "") -> tuple[Query, ...]:
    """Best first: `whole` is a title, or stands in one; all words are in titles; all are in titles or headings."""
    ladder = (keyword_query(keywords, ("title",)), keyword_query(keywords, ("title", "name", "subject")))
    if not (phrase := tuple(words(whole))):
        return ladder
    in_title = (Phrase("title", phrase),) if len(phrase) > 1 else ()
    return (Terms("title_key", (" ".join(phrase),)), *in_title, *ladder)


def _in_field(field: str, keyword: Keyword) -> Query:
    return Phrase(field, keyword) if len(keyword) > 1 else Terms(field, _forms(keyword[0]))


def _forms(word: str) -> tuple[str, ...]:
    """A word with its English singular or plural. The index holds words as written, for phrases, masks and scans."""
    if word in _IRREGULAR:
        return word, _IRREGULAR[word]
    if len(word) < 3 or not (word.isascii() and word.isalpha()) or word == "news":
        return (word,)
    if word.endswith("ies"):
        return word, f"{word[:-3]}y", word[:-1]
    if word.endswith(("ches", "shes", "sses", "xes", "oes")):
        return word, word[:-2], word[:-1]
    if word.endswith(("ch", "sh", "ss", "x", "us", "is")):
        return word, f"{word}es"
    if word.endswith("s"):
        return (word, word[:-1]) if len(word) > 3 else (word,)
    if word.endswith("y") and word[-2] not in "aeiou":
        return word, f"{word[:-1]}ies"
    return word, f"{word}s"
