"""How the period formats refer to periods: by a store's id, an ARK, another URI, or an id within one file."""

import re
from functools import cache

from chronotope.formats.reader import Interpreter
from chronotope.periods.bundle import bundled_periods
from chronotope.periods.period import Period

ARK_BASE = "http://n2t.net/ark:/99152/"
ARK_SOURCE = "periodo"
"""What starts the id of a period with one of PeriodO's ARKs, whichever file it came in."""

PERIOD_ID = re.compile(r"[A-Za-z0-9._-]{1,120}:(?!//)[A-Za-z0-9._:~-]{1,200}")
_ARK = re.compile(r"(?:(?:https?://n2t\.net/)?ark:/?99152/)?(p0[0-9a-z]{4,20})")
_LCSH = re.compile(r"https?://id\.loc\.gov/authorities/(?:subjects/)?(sh\d+)(?:\.\w+|#\w+)?")


def ark_name(identifier: str) -> str:
    """The `p0fh3zcqs6h` of an ARK in any of its spellings; empty for any other identifier."""
    found = _ARK.fullmatch(identifier.strip())
    return found[1] if found else ""


def linked_id(reference: str, interpreter: Interpreter) -> str:
    """The id in a store of the period that a file refers to; a URI that stands for none is left as it is."""
    if name := ark_name(reference):
        return f"{ARK_SOURCE}:{name}"
    if found := _LCSH.fullmatch(reference):
        return _bundled_by_heading().get(found[1], reference)
    return reference if PERIOD_ID.fullmatch(reference) or "://" in reference else interpreter.id_of(reference)


@cache
def bundled_by_id() -> dict[str, Period]:
    return {period.id: period for period in bundled_periods()}


@cache
def _bundled_by_heading() -> dict[str, str]:
    return {heading.id: period.id for period in bundled_periods() for heading in period.headings}
