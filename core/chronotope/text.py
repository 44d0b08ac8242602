"""Folding text for matching. It is done here, not in an engine, so that both engines see the same words."""

import re
import unicodedata

BOUNDARY = "|"
"""The word that stands between, before and after the values of a text field. It makes anchors phrases."""

_LETTERS = {
    "æ": "ae", "œ": "oe", "ø": "o", "đ": "d", "ð": "d", "þ": "th", "ł": "l", "ı": "i", "ħ": "h",
    "ٱ": "ا", "ى": "ي", "ة": "ه", "ی": "ي", "ک": "ك", "ـ": "",
}  # fmt: skip
# Romanisation writes ayn, alif and the soft sign with these; people leave them out when they type.
_SILENT = "ʻʼʹʺʾʿ\u00ad\u200c\u200d\u200e\u200f"
_UNSPACED_SCRIPTS = ("CJK", "HIRAGANA", "KATAKANA", "THAI")


class _Folds(dict[int, str]):
    """A `str.translate` table that works out each character when it first meets it."""

    def __missing__(self, code: int) -> str:
        folded = self[code] = "".join(map(_fold_letter, _letters(chr(code))))
        return folded


def _letters(char: str) -> str:
    if char in _SILENT:
        return ""
    return unicodedata.normalize("NFKD", unicodedata.normalize("NFKD", char).casefold())


def _fold_letter(char: str) -> str:
    if char in _LETTERS:
        return _LETTERS[char]
    if unicodedata.category(char).startswith("M") or char in _SILENT:
        return ""
    if not char.isalnum():
        return " "
    if char.isdecimal():
        return str(int(char))
    return f" {char} " if unicodedata.name(char, "").startswith(_UNSPACED_SCRIPTS) else char


_FOLDS = _Folds()
_VALUE_FOLDS = _Folds({0x1F: BOUNDARY})
_ASCII = bytes(ord(_FOLDS[code]) for code in range(128)).ljust(256)
_VALUE_ASCII = _ASCII[:0x1F] + BOUNDARY.encode() + _ASCII[0x20:]
_XML_FORBIDS = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def words(text: str) -> list[str]:
    """The words of a text, in lower case with no accents or punctuation. Each ideograph is a word."""
    if text.isascii():
        return text.encode().translate(_ASCII).decode().split()
    return text.translate(_FOLDS).split()


def fold(text: str) -> str:
    """`words`, joined by single spaces: the form in which names are compared."""
    return " ".join(words(text))


def fold_values(values: list[str]) -> str:
    """Several values as the content of one text field, with `BOUNDARY` around each."""
    text = " \x1f ".join(["", *values, ""])
    if text.isascii():
        return text.encode().translate(_VALUE_ASCII).decode()
    return text.translate(_VALUE_FOLDS)


def xml_safe(text: str) -> str:
    """The text without the characters that XML 1.0 forbids."""
    return _XML_FORBIDS.sub("", text)
