"""Making one period of the many headings that speak of it.

Headings merge when their names and dates are the same and their places belong together. So Meiji is one period
however many arts it subdivides, and the Partition of 1947 is one in India, Punjab and Bengal and another in Palestine.
Dates that differ always keep periods apart.
"""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import combinations

from msgspec import Struct

from chronotope.periods.headings import Mention
from chronotope.periods.period import Period, PeriodName, SourceHeading
from chronotope.periods.siting import Site
from chronotope.periods.types import typed
from chronotope.places.gazetteer import Gazetteer
from chronotope.places.place import PlaceRef
from chronotope.text import fold
from chronotope.time.days import LAST_DAY

# LCSH calls one period by one name under Japan's history, and by another under its arts.
_SYNONYMS = {"edo period": "tokugawa period"}
# Any country may have had one of these in a given year, so the name alone proves nothing.
_COMMON_NAME = re.compile(
    r"(attempted |peasants? |slave |student |naval |turkish )?"
    r"(civil war|revolution|uprising|rebellion|revolt|insurrection|coup( d etat)?|partition|invasion"
    r"|republic|restoration|conquest|intervention|interregnum|famine|unification|regency|empire|union)( of .*)?"
    r"|wars?|middle ages|renaissance|forced removal and internment"
    r"|.* (occupation|rule|period|colony|invasion|conquest|intervention|proclamation|movement|independence)"
)
_LOCAL_TERMS = frozenset({"siege", "bombardment", "eruption", "riot"})
MODEL_LABELLED_PLACES = "Places that its headings do not name are model-labelled."


class Witness(Struct, frozen=True):
    """A heading that mentions a period."""

    heading: SourceHeading
    mention: Mention
    site: Site


def group(witnesses: Iterable[Witness], gazetteer: Gazetteer) -> tuple[list[list[Witness]], list[Witness]]:
    """The witnesses of each period, the principal one first; and those that belong to no period with a place."""
    alike: dict[tuple[str, int, int], list[Witness]] = defaultdict(list)
    for witness in witnesses:
        name, span = fold(witness.mention.name), witness.mention.span
        alike[_SYNONYMS.get(name, name), span.first_day, span.last_day].append(witness)
    groups, unplaced = [], []
    _close_open_ends(alike)
    for members in alike.values():
        placed = [each for each in members if _is_sited(each)]
        rest = [each for each in members if not _is_sited(each)]
        found = _by_place(placed, gazetteer)
        if found:
            # `Jesuits--History--Civil War, 1861-1865` goes with the best attested war of that name and date.
            max(found, key=len).extend(rest)
        else:
            unplaced += rest
        for each in found:
            # Only topics within it are here, and these also subdivide persons: `Lincoln, Abraham, 1809-1865--Poetry`.
            if all(witness.mention.main and witness.mention.subdivided for witness in each):
                unplaced += each
            else:
                groups.append(_ranked(each, gazetteer))
    return groups, unplaced


def _close_open_ends(alike: dict[tuple[str, int, int], list[Witness]]) -> None:
    """Some headings still say `Heisei period, 1989-` though others have its end."""
    closed = {(name, first): (name, first, last) for name, first, last in sorted(alike) if last != LAST_DAY}
    for name, first, last in list(alike):
        if last == LAST_DAY and (name, first) in closed and not _COMMON_NAME.fullmatch(name.removesuffix(" period")):
            alike[closed[name, first]] += alike.pop((name, first, last))


def _is_sited(witness: Witness) -> bool:
    """A main heading or a bare chronological term stands with no place. A subdivided topic does not."""
    return bool(witness.site.places) or not witness.mention.subject


def _by_place(witnesses: Sequence[Witness], gazetteer: Gazetteer) -> list[list[Witness]]:
    at: dict[tuple[PlaceRef, ...], list[Witness]] = defaultdict(list)
    for witness in witnesses:
        at[witness.site.places].append(witness)
    cluster = {places: [places] for places in at}
    for one, other in combinations(at, 2):
        if cluster[one] is not cluster[other] and _together(at[one][0], at[other][0], gazetteer):
            joined = cluster[one] + cluster[other]
            cluster.update(dict.fromkeys(joined, joined))
    distinct = {id(each): each for each in cluster.values()}.values()
    return [[witness for places in each for witness in at[places]] for each in distinct]


def _together(one: Witness, other: Witness, gazetteer: Gazetteer) -> bool:
    mention = one.mention
    common = mention.term in _LOCAL_TERMS or _COMMON_NAME.fullmatch(fold(mention.name))
    if not one.site.places or not other.site.places:
        return not common
    pairs = [(a, b) for a in one.site.places for b in other.site.places]
    if any(holds(a, b, gazetteer) or holds(b, a, gazetteer) for a, b in pairs):
        return True
    if common or (one.mention.main and other.mention.main):
        return False
    # One king of two countries, or one war in two colonies.
    return any(_continents(a, gazetteer) & _continents(b, gazetteer) for a, b in pairs)


def holds(outer: PlaceRef, inner: PlaceRef, gazetteer: Gazetteer) -> bool:
    """Whether one place is, or lies in, another. A place that is only known to lie somewhere holds only itself."""
    if outer.label == inner.label:
        return True
    if outer.id is None or inner.id is None or not outer.exact:
        return False
    place, container = gazetteer.get(inner.id), gazetteer.get(outer.id)
    return (
        place is not None
        and container is not None
        and (place.id == container.id or gazetteer.lies_in(place, container))
    )


def _continents(place: PlaceRef, gazetteer: Gazetteer) -> set[str]:
    lineage = gazetteer.lineage(place.id) if place.id else ()
    return {continent.id for continent in gazetteer.continents()}.intersection(lineage)


def _ranked(witnesses: list[Witness], gazetteer: Gazetteer) -> list[Witness]:
    """The principal place is the one that most headings name, and of equals the one that holds most of the others."""
    counts: dict[PlaceRef, int] = defaultdict(int)
    for witness in witnesses:
        for place in witness.site.places[:1]:
            counts[place] += 1
    held = {place: sum(holds(place, other, gazetteer) for other in counts) for place in counts}

    def rank(witness: Witness) -> tuple[object, ...]:
        mention, places = witness.mention, witness.site.places
        weight = counts[places[0]] + held[places[0]] if places and not witness.site.model_labelled else 0
        history = mention.subject[1:] == ("History",)
        lesser = (mention.span.stop is None, not mention.main, -weight, mention.subdivided, not history)
        return *lesser, witness.heading.id, witness.heading.text

    return sorted(witnesses, key=rank)


def period_of(witnesses: Sequence[Witness], source: str) -> Period:
    """The period of one group. It takes its label and id from the principal witness."""
    lead = witnesses[0]
    # A heading such as `India--History--Partition, 1947--Fiction` says nothing new, unless it is the only one.
    headings: dict[tuple[object, ...], SourceHeading] = {}
    for witness in sorted(witnesses, key=lambda each: each is not lead and each.mention.subdivided):
        mention = witness.mention
        headings.setdefault((mention.subject, mention.name, mention.where), witness.heading)
    names = [name for each in witnesses for name in (each.mention.name, *each.mention.other_names)]
    others = {fold(name): name for name in names if fold(name) != fold(lead.mention.name)}
    # A worldwide war stays so, though some topic of one country is subdivided by it.
    sites = [each.site for each in witnesses] if lead.site.places else []
    # Nor does `Indians of North America--History--Civil War, 1861-1865` spread that war over a continent.
    sites = [each for each in sites if each is lead.site or not each.model_labelled]
    places = {_place_key(place): place for each in reversed(sites) for place in each.places}
    order = dict.fromkeys(_place_key(place) for each in sites for place in each.places)
    guessed = any(each.model_labelled and each.places for each in sites)
    return Period(
        id=f"{source}:{lead.heading.id}",
        label=lead.mention.name,
        span=lead.mention.span,
        source=source,
        source_id=lead.heading.id,
        names=tuple(map(PeriodName, others.values())),
        places=tuple(places[key] for key in order),
        types=typed(lead.mention.term),
        headings=tuple(headings.values()),
        editorial_notes=(MODEL_LABELLED_PLACES,) if guessed else (),
        ongoing=lead.mention.span.stop is None,
        model_labelled_facts=("places",) if guessed else (),
        warrant=len(witnesses),
    )


def _place_key(place: PlaceRef) -> str:
    return place.id if place.id and place.exact else place.label
