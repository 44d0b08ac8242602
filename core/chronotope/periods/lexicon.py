"""The words of LCSH, as a stand-in for a dictionary. `scripts/build-words` writes the list."""

import zlib
from functools import cache
from pathlib import Path

PATH = Path(__file__).parent.parent / "data" / "words.txt.zlib"


def pack(common: list[str], proper: list[str]) -> bytes:
    return zlib.compress(f"{' '.join(common)}\n{' '.join(proper)}".encode(), 9)


@cache
def _lines() -> list[str]:
    return zlib.decompress(PATH.read_bytes()).decode().split("\n")


@cache
def _words(line: int) -> frozenset[str]:
    return frozenset(_lines()[line].split())


def is_common(word: str) -> bool:
    """Whether a folded word is usually written in lower case: "restoration" is, and "tudor" is not."""
    return word in _words(0)


def is_known(word: str) -> bool:
    """Whether a folded word is a common word or a name, and so is not to be taken for a typing error."""
    return word in _words(0) or word in _words(1)
