"""Dates, places and boxes as queries."""

from collections.abc import Iterable

from chronotope.places.gazetteer import Gazetteer
from chronotope.places.place import Box, PlaceRef
from chronotope.search.indexing import label_key
from chronotope.search.parameters import Role
from chronotope.search.query import EVERYTHING, During, Intersects, Not, Query, SpanRelation, all_of, any_of, term


def dated(role: Role, relation: SpanRelation, first: int, last: int) -> Query:
    """Items whose dates in this role stand so to these days. `within` holds all of the role's spans inside."""
    if role == "any":
        return any_of(dated("about", relation, first, last), dated("created", relation, first, last))
    return During(f"{role}_hull" if relation == "within" else role, relation, first, last)


def find_place(text: str, gazetteer: Gazetteer) -> PlaceRef:
    """A place by its id or its name. One that the gazetteer lacks keeps its label."""
    if place := gazetteer.get(text) or next(iter(gazetteer.find(text, 1)), None):
        return PlaceRef(place.name, place.id)
    return PlaceRef(text.removeprefix("label:"))


def place_keys(places: Iterable[PlaceRef], gazetteer: Gazetteer) -> tuple[str, ...]:
    """The fewest terms that, in an item's lineage, put it in one of these places."""
    keys: set[str] = set()
    for place in places:
        keys.update((gazetteer.covers(place.id) or (place.id,)) if place.id else (label_key(place.label),))
    return tuple(sorted(key for key in keys if keys.isdisjoint(gazetteer.lineage(key)[1:])))


def placed(places: Iterable[PlaceRef], role: Role, gazetteer: Gazetteer) -> Query:
    """Items about these places. Where the making is meant, also those made there."""
    keys = place_keys(places, gazetteer)
    return any_of(term("place", *keys), term("origin", *keys)) if role == "created" else term("place", *keys)


def dated_and_placed(
    role: Role, relation: SpanRelation, first: int, last: int, places: list[PlaceRef], gazetteer: Gazetteer
) -> Query:
    """Each place must hold. A place of making counts together with a date of making, never with one of subject."""
    if role == "any":
        roles: tuple[Role, ...] = ("about", "created")
        return any_of(*(dated_and_placed(each, relation, first, last, places, gazetteer) for each in roles))
    located = all_of(*(placed([place], role, gazetteer) for place in places)) if places else EVERYTHING
    return all_of(dated(role, relation, first, last), located)


def boxed(box: Box, gazetteer: Gazetteer) -> Query:
    """Items whose coordinates touch the box. Those with none go by their places."""
    inside, touching = gazetteer.in_box(box)
    by_place = any_of(term("place", *inside), term("own_place", *touching))
    return any_of(Intersects(box), all_of(by_place, Not(term("has", "shape"))))
