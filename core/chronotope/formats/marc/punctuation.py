"""Taking a subfield's words out of ISBD's punctuation."""

import re

from chronotope.formats.marc.fields import values

_ABBREVIATED = re.compile(r"(?:(?<![^\W\d_])[^\W\d_]|\b(?:etc|Inc|Co|Ltd|Jr|Sr|ca|ed|cent|Dept|St|Bros)|\.\.)\.$")
_TRAILING = " ,;:/=\u060c\u061b\u200e\u200f"


def trimmed(text: str) -> str:
    """Without the punctuation that leads to the next subfield. The stop of an initial or abbreviation stays."""
    text = text.rstrip(_TRAILING).lstrip()
    if text.endswith(".") and not _ABBREVIATED.search(text, len(text) - 6):
        return text[:-1].rstrip(_TRAILING)
    return text


def phrase(field: str, codes: str) -> str:
    """The subfields with these codes as one text."""
    return trimmed(" ".join(values(field, codes)))
