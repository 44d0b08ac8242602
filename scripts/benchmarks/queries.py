"""What is asked: period names, and CQL drawn from the records themselves."""

import random
import re
from collections.abc import Callable, Sequence

from chronotope.formats.marc.fields import MarcRecord, values

PERIODS = re.split(
    r"\s*[;\n]\s*",
    """American Civil War; World War II; World War I; Cold War; Great Depression; New Deal; Gilded Age; Progressive Era
    Reconstruction; American Revolution; Colonial America; War of 1812; Antebellum; Mexican-American War; Vietnam War
    Korean War; Spanish-American War; French and Indian War; Jim Crow era; Roaring Twenties; Prohibition; Gulf War
    Reagan administration; Civil rights movement; Jacksonian era; California Gold Rush; Harlem Renaissance; Iraq War
    Victorian; Elizabethan; Tudor; Edwardian; Regency; Georgian era; English Civil War; Wars of the Roses; Middle Ages
    Renaissance; Italian Renaissance; Reformation; Enlightenment; Baroque; French Revolution; Napoleonic Wars
    Belle Epoque; Third Reich; Weimar Republic; Spanish Civil War; Russian Revolution; Thirty Years' War; Crusades
    Hundred Years' War; Industrial Revolution; Holocaust; Roman Empire; Roman Republic; Ancient Greece; Hellenistic
    Byzantine Empire; Ancient Egypt; New Kingdom; Bronze Age; Iron Age; Neolithic; Viking Age; Ottoman Empire; Abbasid
    Umayyad; Mamluk; Safavid; Mughal Empire; British Raj; Ming dynasty; Qing dynasty; Tang dynasty; Edo period
    Meiji period; Cultural Revolution; Mexican Revolution; Apartheid; Arab Spring; Devonian; Cretaceous; Pleistocene""",
)

TITLE, NAME, SUBJECT = ("245",), ("100", "700"), ("650", "651")

# Only words that both servers cut and fold alike: no accents, hyphens or apostrophes.
_PLAIN_WORD = re.compile(r"(?<!\S)[A-Za-z]{4,}(?=[,.:;]?(?:\s|$))")
_TWO_WORDS = re.compile(r"(?<!\S)[A-Za-z]{4,} [A-Za-z]{4,}(?=[,.:;]?(?:\s|$))")
_ISBN = re.compile(r"^(?:\d{13}|\d{10})\b")
_CQL_WORDS = {"prox", "sortby", "exact", "within", "encloses"}
_STEM = 5


class Draw:
    """Terms from one record, so that a query finds it. A term that the record lacks raises IndexError."""

    def __init__(self, record: MarcRecord, chance: random.Random) -> None:
        self._record, self.chance = record, chance

    def term(self, tags: Sequence[str], pattern: re.Pattern[str] = _PLAIN_WORD) -> str:
        texts = [text.lower() for tag, field in self._record if tag in tags for text in values(field, "a")]
        terms = [found[0] for text in texts for found in pattern.finditer(text)]
        return self.chance.choice([each for each in terms if each not in _CQL_WORDS])

    def fielded(self) -> str:
        index, tags = self.chance.choice([("title", TITLE), ("creator", NAME), ("subject", SUBJECT)])
        return f"dc.{index}={self.term(tags)}"

    def boolean(self) -> str:
        return f"dc.title={self.term(TITLE)} {self.chance.choice(['and', 'and', 'or'])} {self.fielded()}"


KINDS: dict[str, tuple[int, Callable[[Draw], str]]] = {
    "A word in a field": (30, Draw.fielded),
    "Bare words": (20, lambda draw: draw.term(TITLE + SUBJECT)),
    "Phrases": (15, lambda draw: f'dc.title="{draw.term(TITLE, _TWO_WORDS)}"'),
    "Booleans": (10, Draw.boolean),
    "Truncation": (5, lambda draw: f"dc.title={draw.term(TITLE)[:_STEM]}*"),
    "ISBNs": (10, lambda draw: f"bath.isbn={draw.term(['020'], _ISBN)}"),
    "Period names": (10, lambda draw: f'"{draw.chance.choice(PERIODS)}"'),
}
"""Each kind of query with its share of the mix, in hundredths."""


def drawn(records: Sequence[MarcRecord], make: Callable[[Draw], str], count: int, seed: int = 1) -> list[str]:
    """Queries from records taken at random, so that common words are asked as often as they occur."""
    chance = random.Random(seed)
    queries: list[str] = []
    for _ in range(count * 100):
        try:
            queries.append(make(Draw(chance.choice(records), chance)))
        except IndexError:
            continue
        if len(queries) == count:
            break
    return queries


def mix(records: Sequence[MarcRecord], count: int, seed: int = 1) -> list[str]:
    queries = [query for share, make in KINDS.values() for query in drawn(records, make, count * share // 100, seed)]
    random.Random(seed).shuffle(queries)
    return queries
