"""Words that match a period's name but are plainly something else: a topic, a place, a thing or another ruler."""

from chronotope.periods import lexicon
from chronotope.periods.name_index import Name
from chronotope.periods.senses import FIXED_PHRASES, PRECAUTIONS, SPECIES
from chronotope.periods.setting import Setting
from chronotope.periods.types import CLASS_OF
from chronotope.periods.vocabulary import OF, stem
from chronotope.periods.whereabouts import Bearing, Whereabouts


def is_something_else(name: Name, setting: Setting, whereabouts: Whereabouts, plain: bool) -> bool:
    """Whether the words are plainly a topic, a place or the start of another name."""
    goes_on = setting.following in OF or (setting.following == "for" and not setting.capitals)
    if goes_on and not setting.completed and (plain or name.article) and not setting.cues - name.cues:
        return True  # "The golden age of television"
    if plain and setting.qualified and (name.shortened or setting.before[0].possessive):
        return True  # "Cromwellian conquest" and "Caesar's civil war" are not the ones that go by the bare word.
    if name.term in ("siege", "bombardment") and not name.vouched and plain and setting.bearing is Bearing.INSIDE:
        return True  # Budapest lay in Rome's empire, but a siege of Rome is not one of Budapest.
    if _starts_a_fixed_phrase(name, setting) or _has_a_byname(name, setting):
        return True
    if not setting.literal and _has_other_number(name, setting):
        return True
    if CLASS_OF.get(name.term) == "disaster" and setting.following in PRECAUTIONS:
        return True
    return not name.vouched and plain and whereabouts.is_place(" ".join(term.word for term in setting.terms))


def _starts_a_fixed_phrase(name: Name, setting: Setting) -> bool:
    """Baroque pearls, Inca doves and Aztec Ruins National Monument are not of the periods that they are named for."""
    if setting.cues or not setting.after:
        return False
    following = setting.after[0].stem
    if following in FIXED_PHRASES.get(" ".join(name.keyed_words), ()):
        return True
    if name.keyed_words[1:] or CLASS_OF.get(name.term) == "geologic":
        return False
    ahead = " ".join(term.word for term in setting.after[:3])
    return following in SPECIES or ahead.endswith(("national monument", "national park", "state park"))


def _has_a_byname(name: Name, setting: Setting) -> bool:
    """A "reign of Philip the Bold" that the directory lacks is not that of some other Philip."""
    if name.term != "reign" or name.keyed_words[1:] or not setting.after or setting.completed:
        return False
    if name.vouched and not name.cues:
        return False
    following = setting.after[0]
    titled = following.word == "the" and any(not term.joins for term in setting.after[1:2])
    return titled or (following.capital and not following.joins and not lexicon.is_common(following.stem))


def _has_other_number(name: Name, setting: Setting) -> bool:
    """ "Earthquakes in California" are not one earthquake, nor is "a crusade" the Crusades."""
    singular = {stem(word) for word in name.keyed_words if not word.endswith("s") or word.endswith("us")}
    plurals = [term for term in setting.terms if term.word.endswith("s") and term.stem in singular]
    # "Childrens Crusade" only lacks its apostrophe.
    plurals = [term for term in plurals if not term.corrected and f"{term.word[:-1]}'s" not in name.text.lower()]
    # "Russian Americans" are a people, but "the Victorians" are their period.
    if any(lexicon.is_common(term.stem) or (term.stem.endswith("an") and name.keyed_words[1:]) for term in plurals):
        last = plurals == [setting.terms[-1]] and name.keyed_words[1:] and stem(name.keyed_words[-1]) == plurals[0].stem
        return not (name.vouched and (plurals[0].stem in ("war", "year", "day") or (last and setting.capitals)))
    typed = setting.terms[0]
    lone = not name.keyed_words[1:] and not singular and not setting.cues and name.term != "dynasty"
    return lone and not typed.word.endswith("s") and not typed.corrected
