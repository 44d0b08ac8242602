"""Part-of, predecessor and successor links, worked out from dates, places and types.

A link is made only where one candidate is clearly the best, since a missing link misleads less than a wrong one.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from msgspec.structs import replace

from chronotope.periods.merging import holds
from chronotope.periods.period import Period, Relation, RelationKind
from chronotope.places.gazetteer import Gazetteer
from chronotope.places.place import PlaceRef

_INVERSE: dict[RelationKind, RelationKind] = {
    "part_of": "has_part", "has_part": "part_of", "predecessor": "successor", "successor": "predecessor",
}  # fmt: skip
_ACTIONS = frozenset({"battle", "siege", "bombardment", "military-operation"})
_WARS = frozenset({"war", "civil-war", "revolution"})
_AGES = frozenset({"dynasty", "regime", "era"})
_TERMS_OF_OFFICE = frozenset({"reign", "administration"})
# Periods follow each other only within one of these lines.
_LINES = {
    "reign": "ruler", "administration": "government", "dynasty": "age", "regime": "age", "era": "age",
    "archaeological-age": "prehistory",
}  # fmt: skip
_SHORT_WAR = 15
"""Years."""
_KNOWN_WAR = 4
"""Headings."""
_BETTER_KNOWN = 3
"""How many times more headings one war needs than another to claim a battle that fits both."""


class Dated(NamedTuple):
    period: Period
    term: str
    start: int
    end: int

    def within(self, other: "Dated") -> bool:
        return other.start <= self.start and self.end <= other.end and other.period is not self.period


Link = tuple[str, RelationKind, str]


def link(periods: Sequence[Period], gazetteer: Gazetteer, headings: Iterable[tuple[str, str]] = ()) -> list[Period]:
    """The periods with their links added. Every link, old or new, gains its inverse."""
    dated = [each for period in periods if period.source != "geologic" and (each := _dated(period))]
    at: dict[str, list[Dated]] = defaultdict(list)
    for each in dated:
        if each.period.places:
            principal = each.period.places[0]
            at[principal.id if principal.id and principal.exact else principal.label].append(each)
    links: list[Link] = [(period.id, each.kind, each.target) for period in periods for each in period.relations]
    links += _actions_in_wars(dated, gazetteer, _campaigns(headings))
    for neighbours in at.values():
        links += _parts_of_ages(neighbours)
        links += _successions(neighbours)
    related: dict[str, set[tuple[RelationKind, str]]] = defaultdict(set)
    for subject, kind, target in links:
        related[subject].add((kind, target))
        if kind in _INVERSE:
            related[target].add((_INVERSE[kind], subject))
    return [replace(each, relations=tuple(Relation(*pair) for pair in sorted(related[each.id]))) for each in periods]


def _dated(period: Period) -> Dated | None:
    if period.span is None or period.span.start_year is None or not period.types:
        return None
    end = period.span.end_year
    return Dated(period, period.types[0].term, period.span.start_year, 9999 if end is None else end)


def _campaigns(headings: Iterable[tuple[str, str]]) -> dict[str, set[str]]:
    """The subdivisions that follow `--Campaigns` under each war's heading. Most are where it was fought."""
    found: dict[str, set[str]] = defaultdict(set)
    for _, text in headings:
        war, _, rest = text.partition("--Campaigns--")
        if rest:
            found[war].add(rest.partition("--")[0])
    return found


def _theatres(war: Period, gazetteer: Gazetteer, campaigns: Mapping[str, set[str]]) -> list[PlaceRef]:
    """A continent has room for several wars at once, so it gives way to the countries of the war's campaigns."""
    continents = {each.id for each in gazetteer.continents()}
    theatres = [place for place in war.places if place.id not in continents]
    if len(theatres) < len(war.places):
        named = (gazetteer.heading([name]) for each in war.headings for name in campaigns.get(each.text, ()))
        theatres += [place for place in named if place.id and place.id not in continents]
    return theatres


def _actions_in_wars(dated: Sequence[Dated], gazetteer: Gazetteer, campaigns: Mapping[str, set[str]]) -> Iterator[Link]:
    wars = [each for each in dated if each.term in _WARS and _is_one_war(each)]
    theatres = {war.period.id: _theatres(war.period, gazetteer, campaigns) for war in wars}
    for action in dated:
        if action.term not in _ACTIONS:
            continue
        fitting = [
            war
            for war in wars
            if action.within(war) and _fought_in(action.period, war.period, theatres[war.period.id], gazetteer)
        ]
        fitting.sort(key=lambda war: -war.period.warrant)
        # A civil war or revolution is seldom a part of the world war that goes on beside it.
        if fitting and not fitting[0].period.places and any(war.term != "war" for war in fitting):
            continue
        if len(fitting) == 1 or (fitting and fitting[0].period.warrant > _BETTER_KNOWN * fitting[1].period.warrant):
            yield action.period.id, "part_of", fitting[0].period.id


def _is_one_war(war: Dated) -> bool:
    """Not a name that gathers many, nor a long, slight conflict that unrelated battles would fall into."""
    vague = war.period.span is not None and war.period.span.approximate
    return not vague and (war.end - war.start <= _SHORT_WAR or war.period.warrant >= _KNOWN_WAR)


def _fought_in(action: Period, war: Period, theatres: Sequence[PlaceRef], gazetteer: Gazetteer) -> bool:
    if not war.places:
        return war.label.startswith("World War")
    return any(holds(outer, inner, gazetteer) for outer in theatres for inner in action.places[:1])


def _parts_of_ages(neighbours: Sequence[Dated]) -> Iterator[Link]:
    """A reign or era is part of the shortest longer dynasty, regime or era of its place.

    A dynasty is not part of another: large countries had several at once.
    """
    ages = [each for each in neighbours if each.term in _AGES and _divides_history(each)]
    for part in neighbours:
        if part.term in _TERMS_OF_OFFICE or (part.term == "era" and _divides_history(part)):
            wholes = [age for age in ages if part.within(age) and not age.within(part)]
            whole = min(wholes, key=lambda age: (age.end - age.start, age.period.id), default=None)
            # Two dynasties that overlap and both hold it leave it in doubt.
            if whole and all(
                whole.within(age) for age in wholes if age is not whole and age.term == whole.term == "dynasty"
            ):
                yield part.period.id, "part_of", whole.period.id


def _divides_history(age: Dated) -> bool:
    """Not `Ming-Qing dynasties`, a shelf for books on both, nor an era of taste such as the Grand Siècle."""
    period = age.period
    if period.source == "lcsh":
        return "--" not in period.headings[0].text or _is_general_history(period.headings[0].text)
    return age.term != "era"


def _is_general_history(heading: str) -> bool:
    subject, *subdivisions = heading.split("--")
    return subdivisions[0] == "History" and ", " not in subject.partition("(")[0]


def _successions(neighbours: Sequence[Dated]) -> Iterator[Link]:
    """Two periods of one line and place follow each other when each is the other's best neighbour in time."""
    lines: dict[str, list[Dated]] = defaultdict(list)
    for each in neighbours:
        if each.term in _LINES and _divides_history(each) and not _is_a_local_house(each):
            lines[_LINES[each.term]].append(each)
    for line in lines.values():
        meeting = [
            (a, b) for a in line for b in line if 0 <= b.start - a.end <= 1 and (a.start, a.end) < (b.start, b.end)
        ]
        for earlier, later in meeting:
            rivals = [pair for pair in meeting if pair[0] is earlier or pair[1] is later]
            best = min(map(_distance, rivals))
            if [pair for pair in rivals if _distance(pair) == best] == [(earlier, later)]:
                yield earlier.period.id, "successor", later.period.id


def _is_a_local_house(age: Dated) -> bool:
    """A dynasty that LCSH does not divide its country's history by may have ruled any corner of that country."""
    period = age.period
    return age.term == "dynasty" and not period.prominence and not any("--" in each.text for each in period.headings)


def _distance(pair: tuple[Dated, Dated]) -> tuple[bool, int, int]:
    earlier, later = pair
    # Of several that meet, a ruler is followed by the one who ends first, and an age by the best attested.
    if earlier.term in _TERMS_OF_OFFICE:
        return False, later.start - earlier.end, later.end - earlier.start
    return earlier.term != later.term, later.start - earlier.end, -earlier.period.warrant - later.period.warrant
