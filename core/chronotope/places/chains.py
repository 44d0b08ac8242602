"""Names written side by side, in either order, read as one place inside the others."""

import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

from chronotope.places.atlas import Atlas, importance
from chronotope.places.database import Candidate
from chronotope.places.headings import MAX_LENGTH, read_name
from chronotope.places.hierarchy import (
    LARGE_CITY_WEIGHT,
    STATE_WEIGHT,
    UNITED_STATES,
    abbreviated,
    candidates,
    stands_alone,
    surrounding,
)
from chronotope.places.names import DIVISION_WORDS, code_key, name_key
from chronotope.places.place import Place

HOME_ADVANTAGE = 15
"""Most aggregated metadata is American, so a near tie goes to the United States."""
RIVAL_MARGIN = 30
"""A namesake with half the population is as likely to be meant."""
MAX_OPTIONS = 100

_ALSO_WORDS = frozenset(
    "nd sd sa bc id ok in me or hi on ms nt ns nb man ill col miss mass wash act pe ar al la co de ga th wi".split()  # noqa: SIM905
)
_BRACKETED = re.compile(r"([^()]+?)\s?\(([^()]*)\)?")

Plausible = Callable[[Place], bool]


class Option(NamedTuple):
    """One thing that a name may mean."""

    place: Place
    weight: int
    alone: bool
    """Whether the name would mean this with no other beside it."""
    exact: bool = True


class Chain(NamedTuple):
    leaf: Option
    position: int
    """Which of the names is the narrowest."""
    used: frozenset[int]


def options(atlas: Atlas, name: str, *, follows: bool) -> list[Option]:
    """What a name may mean, likeliest first. One that `follows` another may be a state's two letters."""
    if len(name) > MAX_LENGTH:
        return []
    key = name_key(name)
    found = [Option(place, 1200, alone=True) for place in atlas.coded("heading", key) if key != "rome"]
    if bracketed := _BRACKETED.fullmatch(name):
        return found or _qualified(atlas, name, *bracketed.groups())
    if name[0].isupper() or (follows and "." not in name):
        alone = name[0].isupper() and (follows or code_key(name) not in _ALSO_WORDS)
        short = abbreviated(atlas, name, postal=name.isupper() or follows)
        found += [Option(place, STATE_WEIGHT + 90, alone) for place in short]
    if follows and len(name) == 2 and name.isupper():
        found += [Option(place, STATE_WEIGHT, alone=False) for place in atlas.coded("iso", name)]
    found += _ranked(atlas, name, candidates(atlas, name))
    if not any(each.alone for each in found):
        for key, known in surrounding(atlas, name):
            for each in _ranked(atlas, key, known):
                found.append(Option(each.place, each.weight - 300, each.alone and each.weight >= 500, exact=False))
    return found[:MAX_OPTIONS]


def _ranked(atlas: Atlas, name: str, named: Sequence[Candidate]) -> list[Option]:
    ranked = []
    for index, each in enumerate(named):
        weight = importance(each) + HOME_ADVANTAGE * (UNITED_STATES in atlas.lineage(each.place.id))
        following = named[index + 1] if index + 1 < len(named) else None
        if following and following.place.id in atlas.lineage(each.place.id)[1:]:
            weight = max(weight, importance(following) + HOME_ADVANTAGE + 1)  # A city before its own province.
        ranked.append(Option(each.place, weight, stands_alone(atlas, name, each)))
    return sorted(ranked, key=lambda each: -each.weight)


def _qualified(atlas: Atlas, text: str, name: str, qualifier: str) -> list[Option]:
    """LCSH's `Erie (Pa.)`, or the Getty thesaurus's `Erie (inhabited place)` and `Erie (county)`."""
    kind = name_key(qualifier)
    if kind in DIVISION_WORDS:
        return _ranked(atlas, f"{name} {kind}", candidates(atlas, name, "division"))
    if kind in ("inhabited place", "city", "town", "village", "populated place"):
        return _ranked(atlas, name, candidates(atlas, name, "city"))
    if kind in ("nation", "country"):
        return _ranked(atlas, name, [each for each in candidates(atlas, name) if each.weight >= STATE_WEIGHT])
    if match := read_name(atlas, text):
        return [Option(match.place, STATE_WEIGHT - 1, alone=True, exact=match.exact)]
    # What is in the brackets is unknown, and may well say that a town is some other of that name.
    return [each for each in options(atlas, name, follows=False) if each.weight >= LARGE_CITY_WEIGHT]


def best_chain(atlas: Atlas, meanings: dict[int, list[Option]]) -> Chain | None:
    """The place that the most names agree on: one names it, and the others hold it."""
    best: tuple[tuple[int, int, int], Chain] | None = None
    for position, leaves in meanings.items():
        for leaf in leaves:
            used = {position}
            # "Italy, Rome" could also be read as Italy in the empire, which holds it only roughly.
            wholly = 0
            for other, containers in meanings.items():
                holders = [
                    each.place.id for each in containers if other != position and _holds(atlas, each, leaf.place)
                ]
                if holders:
                    used.add(other)
                    wholly += any(holder in atlas.lineage(leaf.place.id) for holder in holders)
            if len(used) > 1 or leaf.alone:
                score = (len(used), wholly, leaf.weight)
                if best is None or score > best[0]:
                    best = score, Chain(leaf, position, frozenset(used))
    return best[1] if best else None


def _holds(atlas: Atlas, container: Option, place: Place) -> bool:
    return container.place.kind != "feature" and atlas.lies_in(place, container.place)


def among_rivals(atlas: Atlas, chain: Chain, meanings: dict[int, list[Option]]) -> Option:
    """For a name that several towns of like size bear, what holds them all: "Springfield" is in the United States."""
    leaf = chain.leaf
    is_county = leaf.place.name.endswith(" County")
    if leaf.weight >= LARGE_CITY_WEIGHT + HOME_ADVANTAGE and not is_county:
        return leaf
    # A county's records come from the county itself, whatever its size.
    margin = leaf.weight if is_county else RIVAL_MARGIN
    outer = [meanings[position] for position in chain.used - {chain.position}]
    rivals = [
        each.place
        for each in meanings[chain.position]
        if each.weight >= leaf.weight - margin
        and each.place.kind == leaf.place.kind
        and all(any(_holds(atlas, container, each.place) for container in containers) for containers in outer)
    ]
    common = atlas.common(rivals) if len({place.id for place in rivals}) > 1 else None
    country = next((each for each in atlas.lineage(common.id) if _is_country(atlas, each)), None) if common else None
    if common is None or country is None or (outer and common.id != country and common.kind == "division"):
        return leaf
    return Option(common, leaf.weight, alone=True, exact=False)


def _is_country(atlas: Atlas, place_id: str) -> bool:
    place = atlas.get(place_id)
    return place is not None and place.kind == "country"
