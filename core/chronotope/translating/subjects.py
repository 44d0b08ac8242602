"""The words under which catalogs file a period and its places.

A heading is searched part by part, because catalogs index its subdivisions together or apart, and put others between.
"""

import re
import unicodedata
from collections.abc import Iterable
from itertools import islice

from msgspec import Struct

from chronotope.periods.directory import Directory
from chronotope.periods.period import Period
from chronotope.periods.reading import Reading
from chronotope.places.gazetteer import Gazetteer
from chronotope.places.place import PlaceRef
from chronotope.search.headings import is_dated, part_key
from chronotope.search.tiers import Match
from chronotope.text import fold
from chronotope.time.span import Span

MOST_ALTERNATIVES = 12
"""A longer list of main terms or places is left out, which widens the query. Servers limit their booleans."""

_MOST_PARTS = 6
_MOST_NEIGHBOURS = 4
_CIRCA = re.compile(r"\b(?:ca\.|circa|approximately) ?(?=\d)")
_QUALIFIER = re.compile(r" \([^()]*\)$")


class Filing(Struct, frozen=True):
    """Subjects that hold all of `phrases`, and one of `under` if there are any."""

    phrases: tuple[str, ...]
    under: tuple[str, ...] = ()
    anywhere: bool = True
    """False when the words mean this period only at its places, as "Bronze age" does."""


def filings(period: Period, match: Match, directory: Directory) -> list[Filing]:
    """The fewest searches that find all of a period's headings."""
    mains: dict[str, list[str]] = {}
    found = []
    for heading in period.headings:
        main, *rest = heading.text.split("--")
        if dated := [part for part in rest if is_dated(part)]:
            mains.setdefault(dated[-1], []).append(main)
        else:
            meant = directory.resolve(main)
            anywhere = bool(rest) or is_dated(main) or (meant is not None and meant.id == period.id)
            found.append(Filing(_phrases(main, *rest), anywhere=anywhere))
    for subdivision, terms in mains.items():
        under = shortest(terms)
        alone = part_key(subdivision) in match.sure_keys or len(under) > MOST_ALTERNATIVES
        found.append(Filing(_phrases(subdivision), () if alone else under))
    found = list(dict.fromkeys(found))
    kept: list[Filing] = []
    for filing in sorted(found, key=lambda each: (bool(each.under), len("".join(each.phrases)))):
        if not any(_takes_in(wider, filing) for wider in kept):
            kept.append(filing)
    return [each for each in found if each in kept]


def neighbours(reading: Reading, directory: Directory) -> list[Filing]:
    """For a period that LCSH lacks: the headings of its place that cover much the same years."""
    places = {place.id for place in reading.places if place.id}
    local = (each for each in directory if each.headings and each.places and each.places[0].id in places)
    likeness = {each.id: (shared_days(reading.span, each.span), each) for each in local if each.span}
    closest = sorted((pair for pair in likeness.values() if pair[0] >= 0.5), key=lambda pair: -pair[0])
    headings = (period.headings[0].text.split("--") for _, period in closest)
    dated = (Filing(_phrases(parts[-1]), (parts[0],)) for parts in headings if len(parts) > 1 and is_dated(parts[-1]))
    return list(islice(dated, _MOST_NEIGHBOURS))


def place_names(places: Iterable[PlaceRef], gazetteer: Gazetteer) -> tuple[str, ...]:
    """The names to search for these places; none when they are too many, or too wide to be named in headings."""
    names, parts = [], []
    for reference in places:
        place = gazetteer.get(reference.id) if reference.id and reference.exact else None
        if place and place.kind == "continent":
            return ()
        names.append(_QUALIFIER.sub("", reference.label))
        if place:
            names.append(place.name)
            inside = [*filter(None, map(gazetteer.get, place.approximated_by))]
            if place.kind in ("region", "country"):
                inside += gazetteer.children(place.id)
            parts += [each.name for each in inside] if len(inside) <= _MOST_PARTS else []
    return next((each for each in (shortest(names + parts), shortest(names)) if len(each) <= MOST_ALTERNATIVES), ())


def shortest(texts: Iterable[str]) -> tuple[str, ...]:
    """The texts, less each that holds another as a phrase."""
    by_key: dict[str, str] = {}
    for text in texts:
        by_key.setdefault(f" {fold(text)} ", text)
    by_key.pop("  ", None)
    return tuple(text for key, text in by_key.items() if not any(other in key and other != key for other in by_key))


def sendable(text: str) -> str:
    """Text with composed accents, and with no control character to end or break a query."""
    return " ".join("".join(c if c.isprintable() else " " for c in unicodedata.normalize("NFC", text)).split())


def _phrases(*parts: str) -> tuple[str, ...]:
    """Older records have "ca." where newer ones have "approximately", so the words around it are searched apart."""
    return tuple(piece.strip(" ,-") for part in parts for piece in _CIRCA.split(part) if fold(piece))


def _takes_in(wider: Filing, filing: Filing) -> bool:
    if wider.under or (filing.anywhere and not wider.anywhere):
        return False
    return all(any(f" {fold(each)} " in f" {fold(own)} " for own in filing.phrases) for each in wider.phrases)


def shared_days(one: Span, other: Span) -> float:
    """The days in both, as a share of the days in either."""
    both = min(one.last_day, other.last_day) - max(one.first_day, other.first_day) + 1
    return max(both, 0) / (max(one.last_day, other.last_day) - min(one.first_day, other.first_day) + 1)
