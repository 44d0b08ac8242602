"""Where a period took place: from its heading's places, its adjectives, or the table of events."""

import re
from collections.abc import Iterator, Sequence
from functools import cache
from pathlib import Path

from msgspec import Struct

from chronotope.periods.headings import Mention
from chronotope.places.gazetteer import Gazetteer
from chronotope.places.place import PlaceRef
from chronotope.text import fold

TABLE = Path(__file__).parent.parent / "data" / "event-places.txt"

# The forms in which the names of wars join two peoples.
_COMBINING = {
    "Anglo": "Great Britain", "Armeno": "Armenia", "Austro": "Austria", "Croato": "Croatia", "Dano": "Denmark",
    "Franco": "France", "Greco": "Greece", "Indo": "India", "Italo": "Italy", "Russo": "Russia", "Serbo": "Serbia",
    "Sino": "China", "Turco": "Turkey",
}  # fmt: skip
_PARTIES = re.compile(r"(?:(?:First|Second|Third) )?(.+-.+?) (?:Border |Oil |naval )?(\w+)")
_DESTINATION = re.compile(r".* (?:Expedition|Mission) (?:to|against) (?:the )?(.+)")
_TOPIC_ADJECTIVE = re.compile(r".*, ([A-Z]\w+)|([A-Z]\w+) [a-z].*|\w+ (American|Canadian)s")
_VIETNAM_YEARS = range(1965, 1972)


class Site(Struct, frozen=True):
    places: tuple[PlaceRef, ...] = ()
    model_labelled: bool = False


def site(mention: Mention, gazetteer: Gazetteer, chain: Sequence[str] = ()) -> Site:
    """The places of a mention. `chain` is the heading's geographic parts, widest first."""
    if mention.where:
        place = _where(mention.where, gazetteer)
        if place.id or _listed(mention) is None:
            return Site((place,))
    if chain and not mention.main:
        return Site((_of_chain(chain, gazetteer),))
    if (listed := _listed(mention)) is not None:
        return Site(tuple(gazetteer.heading([name]) for name in listed), model_labelled=True)
    if not mention.main:
        return _from_topic(mention, gazetteer)
    if chain:
        return Site((gazetteer.heading(chain),))
    if mention.name.startswith("Operation ") and mention.span.start_year in _VIETNAM_YEARS:
        # LCSH gives no place for the hundreds of operations of this war. The table holds the exceptions.
        return Site((gazetteer.heading(["Vietnam"]),), model_labelled=True)
    return Site(_from_name(mention.name, gazetteer))


def _of_chain(chain: Sequence[str], gazetteer: Gazetteer) -> PlaceRef:
    """LCSH's `Northwestern States` are of the United States, though the gazetteer's region reaches into Canada."""
    place = gazetteer.heading(chain)
    if chain[-1].endswith("ern States") and place.id:
        union = gazetteer.heading(["United States"]).id
        if union not in gazetteer.lineage(place.id):
            return PlaceRef(place.label, union, exact=False)
    return place


def _where(where: Sequence[str], gazetteer: Gazetteer) -> PlaceRef:
    """`Mobile, Ala.` is `Mobile (Ala.)`. A lone `Ala.` is shown by its full name."""
    name, *around = where
    if around:
        return gazetteer.heading([f"{name} ({', '.join(around)})"])
    if name.endswith(".") and " and " not in name and (found := gazetteer.find(name, 1)):
        return PlaceRef(found[0].name, found[0].id)
    place = gazetteer.heading([name])
    # `Calif. and Mexico` is known to the gazetteer only as a qualifier.
    return place if place.id else PlaceRef(name, gazetteer.heading([f"Site ({name})"]).id, exact=False)


def _from_topic(mention: Mention, gazetteer: Gazetteer) -> Site:
    """`Painting, Japanese` and `Japanese drama` are of Japan, and `Japanese Americans` of the United States."""
    topic = mention.subject[0] if mention.subject else ""
    if topic.endswith(" Indians") or topic == "Indians of North America":
        return Site((gazetteer.heading(["North America"]),), model_labelled=True)
    return Site(places_of_topic(topic, gazetteer))


def places_of_topic(topic: str, gazetteer: Gazetteer) -> tuple[PlaceRef, ...]:
    """The place of the adjective in a topic that a period subdivides."""
    found = _TOPIC_ADJECTIVE.fullmatch(topic)
    place = found and _of_adjective(found[1] or found[2] or found[3], gazetteer)
    return (place,) if place else ()


def _from_name(name: str, gazetteer: Gazetteer) -> tuple[PlaceRef, ...]:
    if found := _PARTIES.fullmatch(name):
        parties = [_party(word, gazetteer) for word in found[1].split("-")]
        if all(parties):
            return tuple(party for party in parties if party)
    if found := _DESTINATION.fullmatch(name):
        place = gazetteer.heading([found[1]])
        return (place,) if place.id else ()
    return ()


def _party(word: str, gazetteer: Gazetteer) -> PlaceRef | None:
    if word in _COMBINING:
        return gazetteer.heading([_COMBINING[word]])
    countries = (place for place in gazetteer.find(word, 1) if place.kind == "country")
    return _of_adjective(word, gazetteer) or next((PlaceRef(place.name, place.id) for place in countries), None)


def _of_adjective(word: str, gazetteer: Gazetteer) -> PlaceRef | None:
    return next((PlaceRef(place.name, place.id) for place in gazetteer.by_adjective(word)), None)


def _listed(mention: Mention) -> tuple[str, ...] | None:
    table = event_places()
    return next((table[key] for key in table_keys(mention.name, mention.span.start_year) if key in table), None)


def table_keys(name: str, year: int | None) -> Iterator[tuple[str, int | None]]:
    """The keys under which the table may list a period, most exact first."""
    key = _key(name)
    for each in (key, re.sub(r"^(first|second|third) ", "", key)):
        yield each, year
        yield each, None


def _key(name: str) -> str:
    return fold(name).replace(" the ", " ")


@cache
def event_places() -> dict[tuple[str, int | None], tuple[str, ...]]:
    """The table: the names of places, by a period's folded name and, where that is not enough, its first year."""
    table = {}
    template = "{}"
    for line in TABLE.read_text("utf-8").splitlines():
        if line.startswith("["):
            template = line[1:-1]
        elif line and not line.startswith("#"):
            places, _, names = line.partition(": ")
            for entry in names.split("; "):
                dated = re.fullmatch(r"(.+) @(\d+)", entry)
                name, year = (dated[1], int(dated[2])) if dated else (entry, None)
                table[_key(template.format(name)), year] = () if places == "-" else tuple(places.split("; "))
    return table
