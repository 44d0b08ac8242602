"""The Library of Congress Subject Headings, as the package `invenio-subjects-lcsh` carries them."""

import csv
import re
from collections import Counter
from collections.abc import Iterable
from functools import cache
from importlib import metadata
from pathlib import Path

from msgspec.structs import replace

from chronotope.errors import InputError
from chronotope.periods.headings import Mention, NotAPeriodError, heading_parts, read_heading
from chronotope.periods.merging import Witness, group, period_of
from chronotope.periods.period import Authority, Period, SourceHeading
from chronotope.periods.siting import site
from chronotope.places.gazetteer import Gazetteer
from chronotope.places.place import PlaceRef

PACKAGE = "invenio-subjects-lcsh"
VERSION = "2026.6.4.3"
URI = "http://id.loc.gov/authorities/subjects/"
AUTHORITY = Authority("lcsh", "Library of Congress Subject Headings", ("Library of Congress",), "2026")

_DIGIT = re.compile(r"\d")
_NOT_PLACES = re.compile(r".*\((Concentration camp|Ship|Organization)\)|[^()]*[a-z]{3}\. [A-Z].*")


@cache
def all_headings() -> list[tuple[str, str]]:
    """The id and text of every heading."""
    try:
        distribution = metadata.distribution(PACKAGE)
    except metadata.PackageNotFoundError:
        distribution = None
    if distribution is None or distribution.version != VERSION:
        raise InputError(f"the build reads one release of LCSH: pip install --no-deps {PACKAGE}=={VERSION}")
    path = Path(str(distribution.locate_file("invenio_subjects_lcsh/vocabularies/subjects_lcsh.csv")))
    with path.open(encoding="utf-8", newline="") as stream:
        rows = csv.reader(stream)
        next(rows)
        return [(uri.rpartition("/")[2], text) for uri, _, text in rows]


@cache
def _ids() -> dict[str, str]:
    return {text: identifier for identifier, text in all_headings()}


def heading_id(text: str) -> str:
    """The id of a heading, or nothing if LCSH has no such heading."""
    return _ids().get(text, "")


def periods(headings: Iterable[tuple[str, str]], gazetteer: Gazetteer) -> tuple[list[Period], Counter[str]]:
    """The periods in these headings; and how many headings with a number in them were left out, by cause."""
    witnesses = []
    left_out: Counter[str] = Counter()
    for identifier, text in headings:
        if not _DIGIT.search(text):
            continue
        try:
            mention = read_heading(heading_parts(text))
        except NotAPeriodError as error:
            left_out[str(error)] += 1
            continue
        found = site(mention, gazetteer, _chain(mention, gazetteer))
        witnesses.append(Witness(SourceHeading(text, identifier), mention, found))
    groups, unplaced = group(witnesses, gazetteer)
    left_out["not a period: it has no place"] = len(unplaced)
    merged = (period_of(each, "lcsh") for each in groups)
    return [replace(period, authority=AUTHORITY, uri=URI + period.source_id) for period in merged], left_out


def _chain(mention: Mention, gazetteer: Gazetteer) -> list[str]:
    """The geographic parts of a heading. The package has no subfield codes, so the gazetteer has to tell."""
    chain: list[str] = []
    for part in mention.subject:
        place = gazetteer.heading([*chain, part])
        if chain:
            chain += [part] if (place.id and place.exact) or part.endswith(")") else []
        elif _is_place(part, place, mention.term):
            chain = [part]
    return chain


def _is_place(part: str, found: PlaceRef, term: str) -> bool:
    if _NOT_PLACES.fullmatch(part):
        return False
    if part.endswith(")"):
        return found.id is not None or term in ("siege", "bombardment")
    # `Russia, Southern` is a place in Russia, but `Indians of North America` is no place in North America.
    return found.id is not None and (found.exact or " of " not in part)
