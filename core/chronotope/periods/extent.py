"""How far a name reaches in a query: over "the late", "reign of King" and "period"."""

from collections.abc import Sequence
from typing import NamedTuple

from chronotope.periods import lexicon
from chronotope.periods.languages import FOREIGN_NOUNS
from chronotope.periods.name_index import OFFICES, Name
from chronotope.periods.types import CLASS_OF
from chronotope.periods.vocabulary import (
    ARTICLES,
    CARDINALS,
    CUES,
    LOOSE_CUES,
    OF,
    ORDINALS,
    POLITIES,
    THIRDS,
    TITLES,
    UNKEYED,
    word_set,
)
from chronotope.periods.wording import Term

_LEADING_CUES = CUES | LOOSE_CUES | POLITIES
_TRAILING_CUES = _LEADING_CUES - word_set("house")
_COLONISERS = word_set("british french spanish portuguese dutch japanese german italian belgian")
_GOVERNING = word_set("government administration rule regime dictatorship monarchy")
# Words that add nothing after the name of a period of these types or classes.
_IDLE_AFTER = {"archaeological-age": word_set("culture"), "culture": word_set("movement style")}


class Extent(NamedTuple):
    terms: range
    cues: frozenset[str]
    third: int | None
    """0, 1 or 2 for the early, middle or late part."""


def worded_alike(name: Name, terms: Sequence[Term], window: range) -> bool:
    """Whether the order of the words in the window, and the small words among them, leave it the same name."""
    keyed = [terms[position] for position in window if terms[position].stem not in UNKEYED]
    if name.words[-1] == "a" and [term.word for term in terms[window.stop : window.stop + 1]] != ["a"]:
        return False  # In "La Tène A" the last word is no article.
    if keyed[0].word in CARDINALS and name.words[0] in ORDINALS:
        return False  # The Five Dynasties are not the Fifth Dynasty.
    if len(keyed) == 1:
        term = keyed[0]
        return not term.corrected or (not term.doubtful and (len(term.word) > 5 or bool(name.cues)))
    if not name.vouched and any(term.doubtful for term in keyed):
        return False
    if all(term.word.isdecimal() for term in keyed):
        return name.vouched and name.words == [term.word for term in keyed]
    extra = {terms[position].stem for position in window} - set(name.stems) - ARTICLES - TITLES
    if name.cues:
        extra -= CUES
    stems, has_of = tuple(term.stem for term in keyed), not OF.isdisjoint(name.words)
    if stems == name.keyed_stems:
        return extra <= OF or (has_of and extra <= {"at", "in", "for", "on"})
    if not extra <= OF | {"in", "at"} or name.term == "reign":
        return False
    if _unnumbered(stems) == _unnumbered(name.keyed_stems):
        return name.term != "administration"
    if any(term.word in FOREIGN_NOUNS for term in keyed):
        return True
    distinctive = not all(lexicon.is_common(word) or word.isdecimal() for word in name.keyed_words)
    return distinctive and (bool(extra) or has_of or len(window) == len(terms) or "-" in name.text)


def _unnumbered(stems: Sequence[str]) -> list[str]:
    return [each for each in stems if not each.isdecimal()]


def extent_of(name: Name, terms: Sequence[Term], window: range) -> Extent:
    """The window, widened over the words that belong to the name or only say that it is a period."""
    idle = _IDLE_AFTER.get(name.term) or _IDLE_AFTER.get(CLASS_OF.get(name.term, ""), frozenset())
    start, stop = _with_own_words(name, terms, window)
    limit = min(len(terms), stop + 2)
    while stop < limit and (_is_trailing_cue(terms[stop], name) or terms[stop].word in idle):
        stop += 1
    while start and _is_epithet(terms[start - 1], name):
        start -= 1
    link = start
    while link and link > start - 2 and (terms[link - 1].word in OF or terms[link - 1].word in ARTICLES):
        link -= 1
    if link and terms[link - 1].stem in _LEADING_CUES:
        cue = terms[link - 1]
        # English puts "of" between; "dinastía Ming" and "époque victorienne" do not.
        foreign = (cue.word != cue.stem or cue.stem == "dynasty") and not cue.word.endswith("s")
        if (link == start and foreign) or not OF.isdisjoint(term.word for term in terms[link:start]):
            start = link - 1
    cues = {term.stem for term in terms[start:stop]} & (_LEADING_CUES | idle) - set(name.keyed_stems)
    if (name.term in OFFICES or name.cues) and link and terms[link - 1].word == "under":
        cues.add("under")
    third = THIRDS.get(terms[start - 1].word) if start else None
    return Extent(range(start - (third is not None), stop), frozenset(cues), third)


def _with_own_words(name: Name, terms: Sequence[Term], window: range) -> tuple[int, int]:
    """The window with the unkeyed words at either end of the name: "Era Vargas", "Spotsylvania Court House"."""
    keyed = [position for position, each in enumerate(name.stems) if each not in UNKEYED]
    head, tail = name.stems[: keyed[0]], name.stems[keyed[-1] + 1 :]
    start, stop = window.start - len(head), window.stop + len(tail)
    if name.article or start < 0 or head != tuple(term.stem for term in terms[start : window.start]):
        start = window.start
    if tail != tuple(term.stem for term in terms[window.stop : stop]):
        stop = window.stop
    return start, stop


def _is_epithet(term: Term, name: Name) -> bool:
    if name.stems[0] == "colonial" and name.keyed_words[1:]:
        return term.word in _COLONISERS
    return term.stem in TITLES or (term.word == "great" and CLASS_OF.get(name.term) == "disaster")


def _is_trailing_cue(term: Term, name: Name) -> bool:
    if term.word in TITLES:
        return name.term == "reign" and name.vouched and len(name.keyed_words) == 1 and term.word == "emperor"
    if term.stem in LOOSE_CUES:
        return term.word != term.stem or term.stem in ("eon", "premiership")
    if term.stem in _GOVERNING:
        # In "Civil War government" the word is a topic.
        return term.word == term.stem and (bool(name.cues) or name.term in OFFICES or name.term == "regime")
    return term.stem in _TRAILING_CUES and (term.word == "dynasties" or not term.word.endswith("s"))
