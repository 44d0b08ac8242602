"""The words of period names: which are alike, which only join, and which say that a period is meant."""

import re

from chronotope.periods import languages
from chronotope.text import words


def word_set(text: str) -> frozenset[str]:
    return frozenset(text.split())


JOINERS = word_set(
    "a an the of in on at to for from by and or with during under about within throughout across against among"
)
FOREIGN_JOINERS = word_set(
    "le la les de du des en au aux et sous pendant el los las del y durante il di dei della dell nel do da dos "
    "der die das dem im und het"
)
ARTICLES = word_set("the le la les el los las il der die das het")
OF = word_set("of de du des del di dei della do da dos")
TITLES = word_set("king queen emperor empress tsar czar tsarina kaiser sultan pharaoh president")

CUES = word_set(
    "period era epoch age dynasty reign administration presidency rule regime government dictatorship house"
)
"""Words that mark a period. They are no part of a name's key, so "Meiji era" finds `Meiji period`."""
GENERAL_CUES = word_set("period era epoch")
POLITIES = word_set("empire kingdom caliphate sultanate shogunate khanate monarchy civilization")
LOOSE_CUES = word_set("time year day eon premiership")
"""Like `POLITIES`, these mark a period when they stand beside its name, but may also be part of one."""
UNKEYED = JOINERS | FOREIGN_JOINERS | TITLES | CUES

THIRDS = {"early": 0, "mid": 1, "middle": 1, "late": 2, "later": 2}
OTHER_TIMES = word_set("pre post neo")

_ALIKE = {
    "ages": "ages",  # "Middle Ages" is a period and "middle age" is not.
    "civilization": "civilisation",
    "revolt": "rebellion rebellions uprising uprisings insurrection insurrections rising risings",
    "occupation": "occupied",
    "epidemic": "pandemic",
    "medieval": "mediaeval",
    "twenty": "20s",
    "sixty": "60s",
    "saint": "st",
    "mount": "mt",
    "fort": "ft",
    "theater": "theatre theatres",
    "labor": "labour",
    "harbor": "harbour",
    "charles": "carlos karl carl",
    "henry": "henri heinrich enrique",
    "philip": "philippe felipe phillip",
    "william": "wilhelm willem guillaume",
    "frederick": "friedrich frederik",
    "ferdinand": "fernando",
    "gustav": "gustavus gustaf",
    "suleyman": "suleiman sulayman",
    "mehmed": "mehmet",
    "ahmed": "ahmet",
    "alexius": "alexios",
    "alfonso": "afonso alphonso",
    "boleslaus": "boleslaw",
    "casimir": "kazimierz",
    "conrad": "konrad",
    "eric": "erik",
    "isabella": "isabel",
    "john": "joao johann juan",
    "louis": "ludwig",
    "ramesses": "ramses rameses",
    "sigismund": "zygmunt",
    "vladislaus": "wladyslaw",
    "waldemar": "valdemar",
}
_ORDINALS = (
    "first second third fourth fifth sixth seventh eighth ninth tenth eleventh twelfth thirteenth fourteenth "
    "fifteenth sixteenth seventeenth eighteenth nineteenth twentieth"
)
_CARDINALS = "one two three four five six seven eight nine ten"
CARDINALS, ORDINALS = word_set(_CARDINALS), word_set(_ORDINALS)
_ROMAN = "i ii iii iv v vi vii viii ix x xi xii xiii xiv xv xvi xvii xviii xix xx xxi xxii xxiii"
_NUMBERED = re.compile(r"(\d+)(?:st|nd|rd|th|er|e)")
_ELISION = re.compile(r"['’]s\b|\b[dl]['’]", re.IGNORECASE)
_MOST_STEMS = 200_000


def _singular(word: str) -> str:
    if len(word) < 4 or word[-1] != "s" or word.endswith(("ss", "us", "is")) or word[0].isdigit():
        return word
    return word[:-3] + "y" if word.endswith("ies") else word[:-1]


class _Stems(dict[str, str]):
    """Each folded word's stem, worked out when it is first met."""

    def __missing__(self, word: str) -> str:
        numbered = _NUMBERED.fullmatch(word)
        found = numbered[1] if numbered else _singular(word).replace("palaeo", "paleo")
        if len(self) < _MOST_STEMS:
            self[word] = found
        return found


_STEMS = _Stems({word: word for word in JOINERS | FOREIGN_JOINERS} | {"thirty": "30", "hundred": "100"})
_STEMS.update({f"{title}s": f"{title}s" for title in TITLES})
for _numbers in (_ORDINALS, _CARDINALS, _ROMAN):
    _STEMS.update({word: str(number) for number, word in enumerate(_numbers.split(), 1)})
for _word, _others in (*_ALIKE.items(), *languages.NOUNS.items(), *languages.OTHER_WORDS.items()):
    _STEMS.update(dict.fromkeys(_others.split(), _word if _word == "ages" else _singular(_word)))

stem = _STEMS.__getitem__
"""The form in which a folded word is compared: "Wars" and "guerre" are `war`; "II", "2nd" and "Second" are `2`."""


def without_elisions(text: str) -> str:
    """The text with blanks in place of `'s`, `l'` and `d'`, so that positions in it stay the same."""
    if "'" not in text and "’" not in text:
        return text
    return _ELISION.sub("  ", text)


def name_words(name: str) -> list[str]:
    return in_context(plain_words(without_elisions(name)))


def plain_words(text: str) -> list[str]:
    """The folded words, with "Bürgerkrieg" as "civil" and "war"."""
    folded = words(text)
    if languages.COMPOUNDS.keys().isdisjoint(folded):
        return folded
    return [part for word in folded for part in languages.COMPOUNDS.get(word, (word,))]


def in_context(folded: list[str]) -> list[str]:
    """The words, each as its neighbours show it to be meant: the Lê of "Lê dynasty" is not the French article."""
    folded = languages.with_english_peoples(folded)
    if "le" not in folded:
        return folded
    return ["lê" if pair == ("le", "dynasty") else pair[0] for pair in zip(folded, [*folded[1:], ""], strict=True)]


def key_of(folded: list[str]) -> tuple[str, ...]:
    """What two wordings of one name share, whatever their order, number and joining words."""
    return tuple(sorted([each for each in map(stem, folded) if each not in UNKEYED]))


def is_year(word: str) -> bool:
    return word.isdecimal() and 3 <= len(word) <= 4
