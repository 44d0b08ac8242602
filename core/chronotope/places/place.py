"""Places, and how items refer to them."""

from collections.abc import Iterable
from typing import Literal

from msgspec import Struct

PlaceKind = Literal["continent", "region", "country", "division", "city", "historical", "feature"]
TOO_WIDE_TO_LIST: tuple[PlaceKind, ...] = ("continent", "region")
"""These would head every list of the commonest places, and tell nothing."""


PLACE_TOPIC = "place"
"""The notes in which a store keeps the places that were loaded into it."""


class Box(Struct, frozen=True, array_like=True):
    """Degrees of longitude and latitude. A box with `west` greater than `east` crosses 180°."""

    west: float
    south: float
    east: float
    north: float


class Place(Struct, frozen=True, omit_defaults=True):
    """An entry of the gazetteer."""

    id: str
    name: str
    kind: PlaceKind
    parents: tuple[str, ...] = ()
    names: tuple[str, ...] = ()
    lat: float | None = None
    lon: float | None = None
    box: Box | None = None
    geonames: int | None = None
    wikidata: str | None = None
    years: tuple[int | None, int | None] | None = None
    """When a historical place existed."""
    approximated_by: tuple[str, ...] = ()
    """The present-day places that roughly cover a historical one."""
    model_labelled: bool = False
    uris: tuple[str, ...] = ()
    """What the file that it was loaded from calls it."""


class PlaceRef(Struct, frozen=True, array_like=True):
    """A place as a source names it. With no `id` it is not in the gazetteer, and matches by its label."""

    label: str
    id: str | None = None
    exact: bool = True
    """False when `id` is only a place that holds the named one, as for a town that the gazetteer lacks."""
    uri: str | None = None
    """The identifier that the source gave, if any."""


def distinct_places(places: Iterable[PlaceRef]) -> tuple[PlaceRef, ...]:
    """The first reference to each place. Those that have no exact id are told apart by their labels."""
    distinct: dict[str, PlaceRef] = {}
    for place in places:
        distinct.setdefault(place.id if place.id and place.exact else place.label, place)
    return tuple(distinct.values())
