"""The two-level scheme of period types, and the rules that type a period by its name."""

import re
from functools import cache

from chronotope.periods.period import PeriodType
from chronotope.text import fold

SCHEME: dict[str, tuple[str, ...]] = {
    "conflict": (
        "war", "civil-war", "revolution", "uprising", "coup", "invasion", "military-operation", "battle", "siege",
        "bombardment",
    ),
    "control": ("reign", "dynasty", "administration", "regime", "interregnum", "occupation", "colonial-rule"),
    "violence": ("massacre", "genocide", "attack", "persecution"),
    "politics": (
        "treaty", "alliance", "legislation", "territorial-change", "crisis", "conspiracy", "scandal", "trial",
    ),
    "society": ("strike", "protest", "riot", "social-movement", "migration", "economic-event"),
    "disaster": ("earthquake", "eruption", "storm", "flood", "fire", "epidemic", "famine", "accident"),
    "culture": (
        "art-movement", "intellectual-movement", "religious-movement", "commemoration", "contest",
    ),
    "age": ("era", "archaeological-age"),
    "geologic": ("geologic-eon", "geologic-era", "geologic-period", "geologic-epoch", "geologic-age"),
    "other": ("expedition", "event"),
}  # fmt: skip
CLASS_OF = {term: top for top, terms in SCHEME.items() for term in terms}

# Phrases that mean something other than their last word does. They are tried first, in order, on the folded name.
_PHRASES = (
    ("storm", r"^(super |tropical )?(hurricane|typhoon|cyclone|storm) |nor easter"),
    ("commemoration", r"^operation sail$"),
    ("accident", r"crash landing$"),
    ("attack", r"(bombing|hijacking) incident$"),
    ("military-operation", r"^(operation|project) |nuclear tests?$|long march|northern expedition|punitive exp"),
    ("commemoration", r"centen|anniversary|millennium of|\b(year|decade|week|day|month) (of|for|to) |^v [ej] day"),
    ("commemoration", r"^(international|national|world|european|united nations) .*\b(year|decade|week|day)$"),
    ("strike", r"\bstrikes?$|factory occupation"),
    ("civil-war", r"civil wars?\b|wars of the (roses|huguenots)|carlist war"),
    ("persecution", r"reign of terror|dirty war|forced removal|death march|long knives|kristallnacht|captivity"),
    ("persecution", r"^trail of (tears|death)|long walk"),
    ("social-movement", r"cultural revolution|great leap|(flowers|antirightist) campaign|temperance|civil disobed"),
    ("economic-event", r"(stock market|bank) crash|new deal|bull market|cotton famine|land rush"),
    ("coup", r"\bcoup\b|march on rome|decena tragica|restoration attempt"),
    ("uprising", r"peasants war|warsaw ghetto|jacquerie|(malayan|mau mau) emergency"),
    ("colonial-rule", r"^colonial period"),
    ("regime", r"personal rule|rule of the nine|thirty tyrants|commonwealth and|under mediation|grand council"),
    ("territorial-change", r"declaration of independence|independence proclamation|^transfer of|^union( with|$)"),
    ("territorial-change", r"^union of the (crowns|principalities)|^great union|^separation from"),
    ("era", r"^period of|warring states|(three|sixteen|ten) kingdoms|^(old|middle|new) kingdom$|time of troubles"),
    ("archaeological-age", r"\b(stone|bronze|iron|copper) age\b|(paleo|palaeo|meso|neo|chalco)lithic"),
    ("dynasty", r"^house of|^(saxon|franconian) house|^lancaster and york|^kings$"),
    ("siege", r"^(burning|capture|surrender|capitulation|destruction)\b"),
    ("riot", r"^bloody monday|\bmob$"),
    ("massacre", r"^bloody sunday"),
    ("protest", r"tea party$"),
    ("era", r"^(reconstruction|new plymouth)$"),
)

# The nouns that head the name of each type.
_NOUNS = {
    "war": "war wars crusade crusades jihad conflict conflicts feud sonderbund",
    "revolution": "revolution revolutions",
    "uprising": "uprising uprisings rebellion rebellions revolt revolts insurrection insurrections insurgency rising "
    "mutiny intifada resistance commune vespers cabanagem setembrada",
    "coup": "putsch overthrow",
    "invasion": "invasion invasions conquest reconquest intervention incursion incursions expansion armada",
    "military-operation": "campaign campaigns offensive raid raids landing operation retreat maneuvers airlift",
    "battle": "battle battles fight skirmish engagement defeat",
    "siege": "siege sieges blockade defense surrender storming sack",
    "bombardment": "bombardment",
    "reign": "reign",
    "dynasty": "dynasty dynasties",
    "administration": "administration presidency",
    "regime": "republic empire kingdom duchy despotate monarchy dictatorship directory consulate triumvirate "
    "restoration regency confederation caliphate sultanate shogunate supremacy supremacies hegemony",
    "interregnum": "interregnum",
    "occupation": "occupation",
    "colonial-rule": "rule colony domination settlements protectorate mandate",
    "massacre": "massacre massacres bloodbath pogrom pogroms killings farhud",
    "genocide": "genocide holocaust",
    "attack": "attack attacks assault bombing bombings shooting shootings assassination hijacking terrorism "
    "stabbings kidnapping murder murders duel vendetta",
    "persecution": "persecution purge expulsion internment removal roundup suppression deportation nakba",
    "treaty": "treaty treaties peace truce pact agreement agreements convention compromise armistice accord compact",
    "alliance": "alliance entente league union coalition",
    "legislation": "act acts law laws bill edict ordinance resolution sanction capitulary articles reforms tanzimat "
    "resolutions declaration remonstrance embargo",
    "territorial-change": "partition annexation anschluss cession unification secession purchase dissolution",
    "crisis": "crisis incident incidents dispute controversy question standoff emergency events arbitration",
    "conspiracy": "conspiracy plot",
    "scandal": "scandal affair fraud",
    "trial": "trial trials inquiry case assizes",
    "strike": "strike strikes lockout",
    "protest": "protest protests demonstration demonstrations boycott march rally ins moratorium rides",
    "riot": "riot riots bogotazo",
    "social-movement": "movement movements spring",
    "migration": "migration emigration trek exodus boatlift",
    "economic-event": "depression recession panic bubble mania bailout boom rush",
    "earthquake": "earthquake earthquakes tsunami",
    "eruption": "eruption",
    "storm": "storm storms hurricane typhoon cyclone tornado tornadoes blizzard",
    "flood": "flood floods mudflow landslide",
    "fire": "fire fires wildfire wildfires bushfire bushfires burn",
    "epidemic": "epidemic pandemic plague",
    "famine": "famine",
    "accident": "accident disaster crash collapse explosion explosions spill wreck derailment failure crush collision",
    "art-movement": "renaissance baroque rococo romanticism modernism",
    "intellectual-movement": "enlightenment",
    "religious-movement": "reformation schism revival awakening disputation interdict",
    "expedition": "expedition expeditions mission voyage shisetsu",
    "commemoration": "celebration celebrations jubilee reunion day week weekend decade year",
    "contest": "race contest game concurso",
    "era": "period periods era age ages",
}
_TERM_OF_NOUN = {noun: term for term, nouns in _NOUNS.items() for noun in nouns.split()}
_COMPLEMENT = re.compile(r" (?:of|for|at|near|with|against|on|to|into|in|by|from) ")
_REGNAL = re.compile(r"\b[IVX]+\b|, (the|called) ")


def typed(term: str) -> tuple[PeriodType, ...]:
    """A period's types: the term, then the class that it is in."""
    return (PeriodType(term), PeriodType(CLASS_OF[term]))


def classify(name: str) -> str:
    """The term for a period of this name, or `event` when no rule applies."""
    folded = fold(name)
    for term, pattern in _phrases():
        if pattern.search(folded):
            return term
    # The noun that counts is the last before any complement: "War of the League of Cambrai" is a war.
    for phrase in (_COMPLEMENT.split(folded)[0], folded):
        for word in reversed(phrase.split()):
            if word in _TERM_OF_NOUN:
                return _TERM_OF_NOUN[word]
    return "reign" if _REGNAL.search(name) else "event"


@cache
def _phrases() -> list[tuple[str, re.Pattern[str]]]:
    return [(term, re.compile(pattern)) for term, pattern in _PHRASES]
