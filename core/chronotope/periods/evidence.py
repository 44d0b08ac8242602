"""Whether the words that match a name are meant as that period.

A distinctive name ("Crimean War") is enough by itself. One that is also an everyday word, a person or a place needs
some sign beside it: a word such as "era", the period's place or year, or being the whole query.
"""

from enum import Enum

from chronotope.periods import lexicon
from chronotope.periods.lookalikes import is_something_else
from chronotope.periods.name_index import OFFICES, Name, UnplacedName
from chronotope.periods.senses import (
    ACTIVITIES,
    AMBIGUOUS,
    ARTS,
    FIGURES_OF_SPEECH,
    FIRMS,
    GEOLOGIC_TOPICS,
    NAMESAKES,
    NEVER_ALONE,
    PEOPLES,
    SITES,
    SURNAMES,
    TOPICS,
)
from chronotope.periods.setting import Setting
from chronotope.periods.types import CLASS_OF, classify
from chronotope.periods.vocabulary import ARTICLES, GENERAL_CUES, OF, POLITIES, THIRDS, word_set
from chronotope.periods.whereabouts import Bearing, Whereabouts
from chronotope.periods.wording import Term

_TIME_CUES = GENERAL_CUES | word_set("age dynasty reign administration presidency")
_RULING_CUES = word_set("reign administration presidency premiership dictatorship regime year under") | POLITIES - {
    "civilization"
}
_TIME_NOUNS = word_set("year day time decade phase horizon")
_TOPICAL_NOUNS = word_set("war conflict republic empire kingdom monarchy movement crisis resistance union kings")
_RECURRING = word_set("disaster society")


class Verdict(Enum):
    MEANT = "meant"
    POSSIBLE = "possible"
    """Worth offering, if the same words are taken for another period."""
    REFUSED = "refused"


def judge(name: Name, setting: Setting, whereabouts: Whereabouts) -> Verdict:
    if isinstance(name, UnplacedName) and not setting.placed:
        return Verdict.REFUSED if setting.bearing is Bearing.APART else Verdict.POSSIBLE
    plain = all(_is_plain(word, whereabouts) for word in name.keyed_words)
    # There is one Jazz Age, wherever it is sought. Another country's Second Republic is another period.
    travels = name.vouched and setting.namesakes == 1 and CLASS_OF.get(name.term) != "control"
    travels = travels and bool(name.keyed_words[1:] or name.cues)
    if plain and setting.bearing is Bearing.APART and not travels:
        return Verdict.REFUSED
    if is_something_else(name, setting, whereabouts, plain):
        return Verdict.REFUSED
    if name.cues:
        return _judge_cued(name, setting, whereabouts, plain)
    if name.vouched:
        meant = len(name.keyed_words) > 1 or _word_is_meant(name, setting, plain)
    elif len(name.keyed_words) == 1 and not plain:
        meant = _proper_name_is_meant(name, setting, whereabouts)
    elif name.term == "reign" and "reign" in setting.cues:
        meant = True
    else:
        meant = _phrase_is_meant(name, setting, whereabouts, plain)
        if len(name.keyed_words) == 1 and name.keyed_words[0] in ACTIVITIES and not setting.whole:
            meant = meant and _word_is_meant(name, setting, plain)
    return Verdict.MEANT if meant else Verdict.POSSIBLE


def _is_plain(word: str, whereabouts: Whereabouts) -> bool:
    return (
        word.isdecimal()
        or (len(word) < 3 and word.isascii())
        or lexicon.is_common(word)
        or word in POLITIES
        or whereabouts.is_adjective(word)
    )


def _judge_cued(name: Name, setting: Setting, whereabouts: Whereabouts, plain: bool) -> Verdict:
    """For a name such as "Song dynasty" or "Age of Reason", whose key is only a word without its cue."""
    a_place = whereabouts.is_place(" ".join(name.keyed_words))
    if name.shortened and name.term == "reign":  # A ruler with no numeral: "the reign of Constantine".
        return Verdict.MEANT if "reign" in setting.cues else Verdict.REFUSED
    if name.cues & setting.cues:
        cued = True
    elif plain or a_place:
        dates_a_time = (
            bool(name.cues & _TIME_CUES) and not name.shortened and name.stems[0] != "age" and "of" not in name.words
        )
        cued = bool(setting.cues & GENERAL_CUES) and (dates_a_time or setting.placed)
        if not plain or name.term == "administration":
            cued = cued or bool(setting.cues & _RULING_CUES)
    else:
        cued = bool(setting.cues - {"age"} if name.shortened else setting.cues)
    if not cued:
        # "Stalin's Russia" and "Roman Spain" need no cue.
        directly = setting.placed and bool(setting.after) and not setting.after[0].joins
        if directly and (setting.known_alone or setting.terms[-1].possessive or not (plain or a_place)):
            return Verdict.MEANT
        if not (plain or a_place or name.shortened) and name.term in ("dynasty", "regime", "era"):
            # Nor do "Zand architecture" and "Northern Wei".
            a_house = name.term == "dynasty" and (name.keyed_words[1:] or name.keyed_words[0].endswith("id"))
            if (a_house and setting.whole) or (setting.after and setting.after[0].stem in ARTS):
                return Verdict.MEANT
        return Verdict.POSSIBLE if setting.known_alone else Verdict.REFUSED
    if name.vouched or not plain or setting.placed or setting.dated:
        return Verdict.MEANT
    alone = setting.namesakes == 1 and not name.shortened
    numbered = name.keyed_stems[-1].isdecimal() and len(name.keyed_stems) > 1  # "Iron Age II"
    return Verdict.MEANT if alone or (name.loaded and (setting.whole or numbered)) else Verdict.POSSIBLE


def _word_is_meant(name: Name, setting: Setting, plain: bool) -> bool:
    """For one word of the everyday table or the geologic scale."""
    word = name.keyed_words[0]
    next_stem = setting.after[0].stem if setting.after else ""
    if name.article:
        return setting.placed or (setting.preceding == name.article and _stands_free(setting, topics=True))
    if setting.cues - {"under"}:
        return word not in ACTIVITIES or bool(setting.cues & (GENERAL_CUES | {"year"}))
    if setting.following in SITES or (setting.following in NAMESAKES and setting.after[0].capital):
        return False
    if any(term.word in FIRMS for term in setting.after[:3]) or [t.word for t in setting.after[:2]] == [
        "high",
        "school",
    ]:
        return False
    modified = bool(setting.before) and not setting.before[0].joins
    topics = AMBIGUOUS.get(word, GEOLOGIC_TOPICS if name.term == "geologic-age" else None)
    if topics is None:
        if plain and not setting.literal and not setting.terms[0].corrected and not setting.capitals:
            return False
        if (
            word in FIGURES_OF_SPEECH
            and (modified or setting.following in OF)
            and not setting.capitals
            and setting.bearing is None
        ):
            return False
        if word in SURNAMES | PEOPLES and setting.following in ("language", "dialect", "family"):
            return False
        return word not in SURNAMES or not _beside_a_name(setting)
    if not setting.literal and not setting.terms[0].corrected:
        return False
    if setting.dated or (setting.whole and not setting.before and not setting.after and word not in NEVER_ALONE):
        return True
    if setting.bearing in (Bearing.SAME, Bearing.INSIDE):
        if word in ACTIVITIES:
            return setting.capitals or not (modified or setting.before)
        if setting.placed or not setting.before or not modified:
            return bool(setting.after) or setting.placed
    if next_stem in topics and not (modified and word in ACTIVITIES):
        return True
    noun = word in ACTIVITIES or word.endswith("ties") or not topics
    if setting.preceding == "during" or (noun and word not in ACTIVITIES and setting.preceding == "in"):
        return _stands_free(setting) and (setting.capitals or word not in ACTIVITIES)
    if setting.preceding in ARTICLES and (noun or topics is GEOLOGIC_TOPICS):
        return _stands_free(setting)
    return word in ACTIVITIES and setting.capitals and bool(setting.before) and not modified and not setting.after


def _stands_free(setting: Setting, *, topics: bool = False) -> bool:
    """Whether a noun after "the" is complete: "in the Depression", but not "the depression cure"."""
    if setting.after and not setting.after[0].joins and setting.bearing is None:
        return topics and setting.capitals and not setting.after[0].capital
    leads_in = any(term.word in ("in", "during") for term in setting.before[:2])
    return setting.capitals or setting.whole or leads_in


def _beside_a_name(setting: Setting) -> bool:
    if setting.bearing is Bearing.APART and setting.before:
        return True
    if setting.bearing is not None:
        return False
    neighbours = (*setting.before[:1], *setting.after[:1])
    return any(map(_may_be_a_name, neighbours))


def _may_be_a_name(term: Term) -> bool:
    if term.joins or term.word.isdecimal() or term.stem in TOPICS:
        return False
    common = lexicon.is_common(term.word) or lexicon.is_common(term.stem)
    return not common or (term.capital and term.word == term.stem)


def _proper_name_is_meant(name: Name, setting: Setting, whereabouts: Whereabouts) -> bool:
    """For one word that only a source has: a ruler, a house, a culture."""
    word = name.keyed_words[0]
    if setting.cues - {"under", "government", "house"} or setting.dated:
        return True
    if setting.cues and name.term in OFFICES:
        return setting.capitals and "government" not in setting.cues
    if name.term == "reign":
        return setting.placed and setting.whole
    if whereabouts.is_place(word) or word in AMBIGUOUS:
        return False
    if name.local and setting.literal and not setting.terms[0].corrected and not _beside_a_name(setting):
        return True
    return setting.placed or (setting.whole and (setting.literal or name.loaded) and not setting.terms[0].corrected)


def _phrase_is_meant(name: Name, setting: Setting, whereabouts: Whereabouts, plain: bool) -> bool:
    """For a name that only a source has, of several words or of one common word."""
    numbered = any(each.isdecimal() for each in name.keyed_stems)
    if name.term == "reign" and not plain:
        return numbered or bool(setting.cues) or setting.placed or setting.dated
    an_event = classify(" ".join(name.words)) != "event"
    recurs = CLASS_OF.get(name.term) in _RECURRING or name.term in ("attack", "trial", "commemoration")
    if not plain and (an_event or numbered or name.keyed_stems[0] in THIRDS):
        return True
    if setting.dated and (name.keyed_words[1:] or setting.bearing or setting.whole):
        return True
    if name.term == "occupation" and name.keyed_words[1:] and setting.bearing is Bearing.INSIDE:
        return True  # Java was occupied with the rest of Indonesia.
    if setting.placed and not (setting.terms[-1].word.endswith("s") and not setting.literal):
        if name.keyed_words[1:] or (an_event and not recurs and name.keyed_stems[0] not in _TOPICAL_NOUNS):
            return True
        if name.shortened and not an_event and name.keyed_words[0] != "independence":
            # What is left of "Ancient Greece" suits "ancient Greek pottery", but not "Ancient Greek".
            topical = any(term.stem in TOPICS for term in setting.after[1:2]) and not setting.after[0].joins
            return topical or bool(setting.cues & GENERAL_CUES)
        singular = not setting.terms[0].word.endswith("s")
        return setting.whole and (setting.capitals or name.shortened or (an_event and singular))
    if whereabouts.is_adjective(name.keyed_words[-1]) and not numbered and name.keyed_stems[0] not in THIRDS:
        return bool(setting.cues & GENERAL_CUES)  # "African-American" is a period in PeriodO.
    if len(name.keyed_words) == 1 or not (setting.literal or numbered or (an_event and name.keyed_words[2:])):
        return bool(setting.cues & GENERAL_CUES) and name.loaded and setting.namesakes == 1
    if name.loaded and setting.namesakes == 1 and not _TIME_NOUNS.isdisjoint(name.keyed_stems):
        return True  # "Woolpack Years"
    if name.shortened and name.words[-1] == "conflict" and whereabouts.is_adjective(name.words[0]):
        return setting.whole  # "Bosnian conflict"
    if name.loaded and not setting.whole and _leads_a_topic(name, setting):
        return True
    if not plain:
        a_place = whereabouts.is_place(" ".join(name.words))
        return bool(setting.cues) or (not a_place and (setting.whole or (name.loaded and setting.namesakes == 1)))
    local = name.local or (name.loaded and CLASS_OF[classify(name.text)] != "society")  # "civil disobedience"
    if setting.namesakes > 1:
        return setting.whole and (numbered or local or (setting.capitals and an_event and setting.namesakes < 5))
    attested = local or len(name.keyed_words) > 2 or numbered or (name.period.warrant > 1 and not recurs)
    return (setting.capitals and (an_event or setting.whole)) or (attested and setting.whole)


def _leads_a_topic(name: Name, setting: Setting) -> bool:
    """For a loaded name of several words with keywords beside it, which may well be typed without capitals."""
    if name.local:
        return True
    topical = bool(setting.after) and setting.after[0].stem in TOPICS
    return topical and (name.keyed_stems[0] in THIRDS or not all(map(lexicon.is_common, name.keyed_words)))
