"""Minting names for ARKs, as PeriodO shapes them: a period's name is its authority's, three characters and a check."""

import hashlib
import secrets
from collections.abc import Callable
from itertools import count

from chronotope.formats.period_links import ark_of

SHOULDER = "c0"
ALPHABET = "23456789bcdfghjkmnpqrstvwxz"
"""No vowel, so that no name spells a word, and nothing that looks like another character."""

_TRIES_AT_ONE_LENGTH = 20


def check_character(name: str) -> str:
    """It changes when one character is mistyped or two neighbours are swapped."""
    digits = f"01{ALPHABET}"
    return digits[sum(place * max(digits.find(each), 0) for place, each in enumerate(name, 1)) % len(digits)]


def mint(stem: str, length: int, is_taken: Callable[[str], bool]) -> str:
    for attempt in count():
        name = stem + "".join(secrets.choice(ALPHABET) for _ in range(length + attempt // _TRIES_AT_ONE_LENGTH))
        if not is_taken(name := name + check_character(name)):
            break
    return name


def stem_for(authority_id: str) -> str:
    """What starts the names of an authority's periods. One with no ARK of its own always gets the same stem."""
    if ark := ark_of(authority_id):
        return ark[1][:40]
    digest = hashlib.sha256(authority_id.encode()).digest()
    name = SHOULDER + "".join(ALPHABET[byte % len(ALPHABET)] for byte in digest[:4])
    return name + check_character(name)
