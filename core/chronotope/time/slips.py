"""Slips of typing and OCR in dates: `l975`, `15OO`, `[19]48`, `19th centruy`."""

import re

_SUSPECT = re.compile(r"[\[lO]|\do|T0")
_BRACKET_IN_NUMBER = re.compile(r"(?<!\d)(?:\[(\d{1,3})\](\d{1,3})|(\d{1,3})\[(\d{1,3})\??\])(?!\d)")
# Typewriters had no 1, and many no 0.
_LETTERS_IN_NUMBER = re.compile(
    r"""(?<![^\W\dc])l(?=[4-9][\dO]{2}\b|\dth\b)
      | \b(?:1[4-9](?:\dl|l\d|o\d|\do(?=-\d)) | [1-9](?=\d{0,2}O)[\dO]{2,3} | 2O(?=th))(?=\b|s\b|th\b)""",
    re.VERBOSE,
)
_AS_DIGITS = str.maketrans("lOo", "100")
_ZERO_IN_TO = re.compile(r"\bT0(?= \d)")
_LONG_WORDS = ("century", "centuries", "millennium", "jahrhundert")


def mend_digits(text: str) -> str:
    """The text with its years in digits. Its length stays, so that positions in it hold."""
    if not _SUSPECT.search(text):
        return text
    text = _BRACKET_IN_NUMBER.sub(_completed_year, text)
    return _ZERO_IN_TO.sub("To", _LETTERS_IN_NUMBER.sub(lambda found: found[0].translate(_AS_DIGITS), text))


def _completed_year(found: re.Match[str]) -> str:
    digits = "".join(group for group in found.groups() if group)
    return digits.ljust(len(found[0])) if len(digits) == 4 else found[0]


def mend_unit(word: str) -> str:
    """The name of a century or millennium that is one keystroke from this word; or else the word."""
    return next((right for right in _LONG_WORDS if _is_one_slip(word, right)), word)


def _is_one_slip(typed: str, right: str) -> bool:
    at = next((n for n, (one, other) in enumerate(zip(typed, right, strict=False)) if one != other), len(right) - 1)
    typed, right = typed[at:], right[at:]
    swapped = typed[1::-1] + typed[2:]
    return at > 0 and (right in (swapped, typed[1:]) or right[1:] in (typed, typed[1:]))
