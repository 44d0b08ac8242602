"""The resolver's word list: LCSH's words, parted into common words and names by their capitals."""

import re
import sys
import unicodedata
from collections import Counter
from collections.abc import Iterable

from builders.directory.lcsh import all_headings
from chronotope.errors import ChronotopeError
from chronotope.periods import lexicon
from chronotope.periods.types import classify
from chronotope.periods.vocabulary import word_set
from chronotope.text import fold

_PHRASE_BREAK = re.compile(r"--|[(),:]")
_WORD = re.compile(r"[^\W\d_]+")
_SHORTEST_NAME = 4
_CAPITALS_PER_LOWER = 12
"""Common words are often capitalised in names ("Cedar River"), so a few uses in lower case are enough."""


_USUALLY_IN_NAMES = word_set(
    "new great united north south east west northern southern eastern western central grand lost federal spring "
    "terror troubles ford mount saint fort port lake river creek valley island day union holy sacred royal"
)


def sort_words(headings: Iterable[str]) -> tuple[list[str], list[str]]:
    """The common words and the other words of these headings."""
    lower: Counter[str] = Counter()
    capital: Counter[str] = Counter()
    seen: set[str] = set()
    for heading in headings:
        for phrase in _PHRASE_BREAK.split(unicodedata.normalize("NFC", heading)):
            for position, word in enumerate(_WORD.findall(phrase)):
                folded = fold(word)
                seen.add(folded)
                if word.islower():
                    lower[folded] += 1
                elif position:  # The first word's capital tells nothing.
                    capital[folded] += 1
    common = {word for word, count in lower.items() if count >= 20 or count * _CAPITALS_PER_LOWER > capital[word]}
    # LCSH names most things in the plural.
    common |= {word[:-1] for word in common if word.endswith("s") and capital[word[:-1]] < 3 * lower[word]}
    common |= _USUALLY_IN_NAMES | {
        word for word in seen if classify(word) != "event" and lower[word] + lower[f"{word}s"]
    }
    proper = {word for word in seen - common if len(word) >= _SHORTEST_NAME}
    return sorted(filter(str.isalpha, common)), sorted(filter(str.isalpha, proper))


def main() -> None:
    try:
        common, proper = sort_words(text for _, text in all_headings())
    except ChronotopeError as error:
        sys.exit(f"build-words: {error}")
    lexicon.PATH.write_bytes(lexicon.pack(common, proper))
    print(f"{len(common)} common words, {len(proper)} others")
