"""Joining the records of one publication, as several catalogs hold it."""

from collections.abc import Hashable, Iterable, Iterator

from chronotope.record import Identifier
from chronotope_gateway.federation.ranking import Finding

SCHEMES = ("isbn", "oclc", "lccn")

Duplicates = tuple[Finding, ...]
"""The best-ranked first. It is the one that is shown."""


def merge(found: Iterable[Finding]) -> list[Duplicates]:
    """Records that share a number are one, also by way of a third. The best comes first.

    Of equal rank, what more catalogs hold comes first; then the catalogs take turns, each in its own order.
    """
    ranked = sorted(found, key=lambda each: (each.rungs, each.position))
    leaders = list(range(len(ranked)))

    def leader(index: int) -> int:
        while leaders[index] != index:
            leaders[index] = leaders[leaders[index]]
            index = leaders[index]
        return index

    first_with: dict[Hashable, int] = {}
    for index, finding in enumerate(ranked):
        for key in _keys(finding):
            better, worse = sorted((leader(first_with.setdefault(key, index)), leader(index)))
            leaders[worse] = better
    groups: dict[int, list[Finding]] = {}
    for index, finding in enumerate(ranked):
        groups.setdefault(leader(index), []).append(finding)
    merged = map(tuple, groups.values())
    return sorted(merged, key=lambda group: (group[0].rungs, -len({each.target.name for each in group})))


def _keys(finding: Finding) -> Iterator[Hashable]:
    item = finding.item
    yield from filter(_identifies, item.identifiers)
    # Catalogs that load the same vendor's or government's set keep its control numbers.
    if finding.identifier and item.title:
        yield finding.identifier, item.title, item.created


def _identifies(number: Identifier) -> bool:
    """Vendors fill the field with zeros or nines, or with a word, where they have no number."""
    digits = {char for char in (number.value[3:-1] if number.scheme == "isbn" else number.value) if char.isdigit()}
    is_filler = not digits or (digits in ({"0"}, {"9"}) and (len(number.value) > 6 or digits == {"0"}))
    return number.scheme in SCHEMES and not is_filler
