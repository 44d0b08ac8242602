"""From a CQL term to folded words, with its masks and anchors."""

import re

from msgspec import Struct

from chronotope.text import BOUNDARY, words
from chronotope_gateway.sru.diagnostics import Code, Diagnostic

MASKS = "*?"

_SPECIAL = re.compile(r"[\\*?^]")
_PIECE = re.compile(r"\\(.?)|([*?^])|(\s+)|([^\\*?^\s]+)", re.DOTALL)
_STARS = re.compile(r"\*+")


class Word(Struct, frozen=True):
    """What stands between spaces in a term. Folding may make several `parts` of it, as of "l'homme"."""

    parts: tuple[str, ...]
    first: bool = False
    last: bool = False
    """Whether it is anchored to the start, or to the end, of a value."""

    @property
    def phrase(self) -> tuple[str, ...]:
        return (BOUNDARY,) * self.first + self.parts + (BOUNDARY,) * self.last


class Term(Struct, frozen=True):
    """`raw` is as CQL writes it. Unless it is `masked`, no character but the backslash is special."""

    raw: str
    masked: bool = True

    @property
    def is_plain(self) -> bool:
        """Whether it has no mask and no anchor."""
        return not _SPECIAL.search(self.raw) or not any(special for _, special in self._pieces())

    def size(self) -> tuple[int, int]:
        """How many words and how many masks it has."""
        masks = 0 if self.is_plain else sum(special and text in MASKS for text, special in self._pieces())
        return len(words(self.raw)), masks

    def text(self) -> str:
        """The term for an index that matches whole values, where an anchor at either end changes nothing."""
        pieces = self._unanchored()
        if any(special for _, special in pieces):
            raise Diagnostic(Code.MASKING, self.raw, "this index takes no masks; write \\* or \\? for the character")
        return "".join(text for text, _ in pieces).strip()

    def stem(self) -> str | None:
        """What comes before a final `*`, where that is the only mask."""
        *pieces, last = self._unanchored() or [("", False)]
        if last != ("*", True) or any(special for _, special in pieces):
            return None
        return "".join(text for text, _ in pieces).strip()

    def words(self) -> list[Word]:
        groups: list[list[tuple[str, bool]]] = [[]]
        for text, special in self._pieces():
            if text.isspace():
                groups.append([])
            else:
                groups[-1].append((text, special))
        return _without_punctuation([self._word(group) for group in groups if group])

    def phrase(self) -> tuple[str, ...]:
        """All of its words side by side."""
        found = self.words()
        if any(word.first for word in found[1:]) or any(word.last for word in found[:-1]):
            raise self._misplaced_anchor()
        return tuple(part for word in found for part in word.phrase)

    def _pieces(self) -> list[tuple[str, bool]]:
        """Runs of text, and whether each is a mask or an anchor."""
        pieces = []
        for match in _PIECE.finditer(self.raw):
            escaped, special = match[1], match[2]
            if self.masked and escaped is not None and (escaped.isalnum() or not escaped):
                raise Diagnostic(Code.ESCAPE, escaped, "write \\\\ for a backslash")
            pieces.append((escaped if escaped and not escaped.isalnum() else match[0], bool(special) and self.masked))
        return pieces

    def _unanchored(self) -> list[tuple[str, bool]]:
        pieces = self._pieces()
        pieces = pieces[pieces[:1] == [("^", True)] :]
        pieces = pieces[: -1 if pieces[-1:] == [("^", True)] else None]
        if ("^", True) in pieces:
            raise self._misplaced_anchor()
        return pieces

    def _word(self, pieces: list[tuple[str, bool]]) -> Word:
        first = pieces[0] == ("^", True)
        last = len(pieces) > 1 and pieces[-1] == ("^", True)
        pieces = pieces[first : len(pieces) - last]
        if ("^", True) in pieces:
            raise self._misplaced_anchor()
        # The zeros keep the spaces that punctuation leaves at either end of a piece.
        folded = "".join(text if special else " ".join(words(f"0{text}0"))[1:-1] for text, special in pieces)
        parts = _STARS.sub("*", folded).split()
        # In "J.*" the mask completes a word that has already ended.
        while len(parts) > 1 and "*" in (parts[0], parts[-1]):
            parts.pop(0 if parts[0] == "*" else -1)
        if any(not part.strip(MASKS) for part in parts):
            raise Diagnostic(Code.MASKED_TOO_SHORT, 1, "a masked word needs a letter or a digit")
        return Word(tuple(parts), first, last)

    def _misplaced_anchor(self) -> Diagnostic:
        return Diagnostic(Code.ANCHOR_POSITION, self.raw, "^ may stand only at the start or the end")


def _without_punctuation(found: list[Word]) -> list[Word]:
    """Drop the words that were only punctuation. Their anchors pass to their neighbours."""
    kept: list[Word] = []
    first = False
    for word in found:
        if word.parts:
            kept.append(Word(word.parts, first or word.first, word.last))
            first = False
        elif kept and (word.first or word.last):
            kept[-1] = Word(kept[-1].parts, kept[-1].first, True)
        else:
            first = first or word.first
    return kept


def is_masked(word: str) -> bool:
    return "*" in word or "?" in word
