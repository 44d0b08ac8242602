"""Standard numbers in the one form in which they are stored and searched."""

import re
from collections.abc import Callable

from chronotope.record import Identifier

_ISBN = re.compile(r"(?<!\d)(?:97[89]\d{10}|\d{8,9}[\dX])(?!\d)")
_ISSN = re.compile(r"(?<!\d)(\d{4})(\d{3}[\dX])(?!\d)")
_DASHES = str.maketrans("", "", "-‐‑–")
_OCLC = re.compile(r"(?:\(ocolc\))?\s*(?:ocl7|ocm|ocn|on)?\s*0*(\d+)", re.IGNORECASE)
_DOI = re.compile(r"10\.\d+/\S+")


def standard_number(scheme: str, text: str) -> Identifier | None:
    """None when the text holds no number of that scheme. An ISBN-10 becomes its ISBN-13."""
    value = _NORMAL_FORMS.get(scheme, str.strip)(text)
    return Identifier(scheme, value) if value else None


def _isbn(text: str) -> str:
    text = text.upper().translate(_DASHES)
    found = _ISBN.search(text) or _ISBN.search(text.replace(" ", ""))
    if found is None or len(found[0]) == 13:
        return found[0] if found else ""
    stem = f"978{found[0].zfill(10)[:9]}"
    return f"{stem}{-(sum(map(int, stem[::2])) + 3 * sum(map(int, stem[1::2]))) % 10}"


def _issn(text: str) -> str:
    found = _ISSN.search(text.upper().translate(_DASHES).replace(" ", ""))
    return f"{found[1]}-{found[2]}" if found else ""


def _lccn(text: str) -> str:
    """The Library of Congress's rule: no blanks, nothing after a slash, and a serial number of six digits."""
    year, hyphen, serial = text.replace(" ", "").lower().partition("/")[0].partition("-")
    return year + serial.zfill(6) if hyphen else year


def _oclc(text: str) -> str:
    found = _OCLC.match(text.strip())
    return found[1] if found else ""


def _doi(text: str) -> str:
    found = _DOI.search(text)
    return found[0].lower() if found else ""


_NORMAL_FORMS: dict[str, Callable[[str], str]] = {
    "isbn": _isbn,
    "issn": _issn,
    "lccn": _lccn,
    "oclc": _oclc,
    "doi": _doi,
}
