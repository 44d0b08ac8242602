"""How the period formats refer to periods: by a store's id, an ARK, another URI, or an id within one file."""

import re
from collections.abc import Callable
from functools import cache
from typing import Any
from urllib.parse import quote, unquote

from msgspec.structs import replace

from chronotope.periods.bundle import bundled_periods
from chronotope.periods.period import Period

RESOLVER = "http://n2t.net/ark:/"
PERIODO_NAAN = "99152"
ARK_BASE = f"{RESOLVER}{PERIODO_NAAN}/"

PERIOD_URN = "urn:chronotope:period:"
AUTHORITY_URN = "urn:chronotope:authority:"
PLACE_URN = "urn:chronotope:place:"
"""What linked data calls the things that have no URI of their own."""

PERIOD_ID = re.compile(r"(?!urn:)[A-Za-z0-9._-]{1,120}:(?!//)[A-Za-z0-9._:~-]{1,200}")

_PERIODO_ARK = re.compile(r"(?:periodo:|\S*/\.well-known/genid/assigned/)?(p0[0-9a-z]{4,20})")
_ARK = re.compile(r"(?:https?://[\w.-]+/)?ark:/?(\d{5,9})[/:]([0-9a-z]{1,60})")
_LCSH = re.compile(r"https?://id\.loc\.gov/authorities/(?:subjects/)?(sh\d+)(?:\.\w+|#\w+)?")


def ark_of(identifier: str) -> tuple[str, str] | None:
    """The naming authority's number and the name of an ARK, in any of its spellings."""
    if found := _PERIODO_ARK.fullmatch(identifier):
        return PERIODO_NAAN, found[1]
    found = _ARK.fullmatch(identifier)
    return (found[1], found[2]) if found else None


def global_id(identifier: str) -> str:
    """The id that a period has in every store, whichever file it came in. Empty for a merely local identifier."""
    if ark := ark_of(identifier):
        return f"periodo:{ark[1]}" if ark[0] == PERIODO_NAAN else f"ark:{ark[0]}:{ark[1]}"
    inner = identifier.removeprefix(PERIOD_URN)
    return inner if inner != identifier and PERIOD_ID.fullmatch(inner) else ""


def short_name(identifier: str) -> str:
    """One spelling for all those of an identifier: `p0fh3zc`, `lcsh`, `lcsh:sh85140205`."""
    if ark := ark_of(identifier):
        return ark[1]
    if identifier.startswith(AUTHORITY_URN):
        return unquote(identifier.removeprefix(AUTHORITY_URN))
    return identifier.removeprefix(PERIOD_URN)


def period_uri(period_id: str) -> str:
    if ark := ark_of(period_id):
        return f"{RESOLVER}{ark[0]}/{ark[1]}"
    return period_id if "://" in period_id else PERIOD_URN + period_id


def authority_uri(authority_id: str) -> str:
    return authority_id if "://" in authority_id else AUTHORITY_URN + quote(authority_id)


def linked_id(reference: str, id_of: Callable[[str], str]) -> str:
    """The id in a store of the period that a file refers to; a URI that stands for none is left as it is."""
    if found := global_id(reference) or bundled_with_heading(reference):
        return found
    return reference if PERIOD_ID.fullmatch(reference) or "://" in reference else id_of(reference)


def bundled_with_heading(uri: str) -> str:
    """The id of the bundled period whose subject heading has this id.loc.gov address, if there is one."""
    found = _LCSH.fullmatch(uri)
    return _bundled_by_heading().get(found[1], "") if found else ""


def revised(base: Period, before: Period, after: Period) -> Period:
    """A period with the edits that were made to it in a format that holds less than the model does.

    `before` is the period as it reads back from that format untouched, and `after` as it reads now.
    """
    edits: dict[str, Any] = {
        field: getattr(after, field)
        for field in Period.__struct_fields__
        if getattr(after, field) != getattr(before, field)
    }
    if "names" in edits:
        names = {name.text: name for name in base.names}
        edits["names"] = tuple(names.get(each.text, each) if each in before.names else each for each in after.names)
    if "places" in edits:
        places = {place.label: place for place in base.places}
        edits["places"] = tuple(
            places.get(each.label, each) if each in before.places else each for each in after.places
        )
    return replace(base, **edits)


@cache
def _bundled_by_heading() -> dict[str, str]:
    return {heading.id: period.id for period in bundled_periods() for heading in period.headings}
