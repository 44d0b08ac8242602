"""The gazetteer: every question that the rest of the product asks about places."""

from collections.abc import Iterable, Sequence
from functools import cache, lru_cache, partial
from typing import Any

from chronotope.places.atlas import CACHE_SIZE, Atlas
from chronotope.places.codes import read_area_codes, read_country_code, read_uri
from chronotope.places.database import Database
from chronotope.places.headings import MAX_LENGTH, read_heading, read_name
from chronotope.places.hierarchy import abbreviated, candidates, stands_alone
from chronotope.places.names import name_key
from chronotope.places.outlines import Outlines
from chronotope.places.place import Box, Place, PlaceRef


class Gazetteer(Atlas):
    """`get`, `lineage`, `covers`, `broader`, `within` and `children` come from `Atlas`."""

    def __init__(self, database: Database, extra: Iterable[Place] = ()) -> None:
        super().__init__(database, extra)
        self._outlines = Outlines(self)
        self._heading = lru_cache(CACHE_SIZE)(partial(read_heading, self))
        self._area_codes = lru_cache(CACHE_SIZE)(partial(read_area_codes, self))

    def with_places(self, extra: Iterable[Place]) -> "Gazetteer":
        """A gazetteer in which these places take part in every lookup. One with a known id replaces that place."""
        places = list(extra)
        return Gazetteer(self.database, [*self.extra.values(), *places]) if places else self

    def find(self, name: str, limit: int = 10) -> list[Place]:
        """The places of this name, likeliest first. A qualifier narrows it: `Paris (Tex.)`, `Paris, Texas`."""
        name = name[:MAX_LENGTH].strip()
        found = [each.place for each in candidates(self, name)]
        if "." in name or name.isupper() or not found:
            found[:0] = abbreviated(self, name, postal=False)
        if ("(" in name or not found) and (match := read_name(self, name)) and match.exact:
            found.insert(0, match.place)
        return list({place.id: place for place in found}.values())[: max(limit, 0)]

    def plainly(self, name: str, at_least: int = 0) -> Place | None:
        """The place that a name means with no context, if it is no everyday word and has so many people."""
        weight = (len(str(at_least)) - 1) * 100
        known = (each for each in candidates(self, name[:MAX_LENGTH]) if each.weight >= weight)
        return next((each.place for each in known if stands_alone(self, name, each)), None)

    def suggest(self, prefix: str, limit: int = 10) -> list[Place]:
        """The weightiest places with a name that starts so."""
        key = name_key(prefix[:MAX_LENGTH])
        return [each.place for each in self.starting(key, limit)] if key and limit > 0 else []

    def by_adjective(self, word: str) -> list[Place]:
        """The places of "Spanish", "Ottoman" or "South African", likeliest first."""
        return list(self.coded("adjective", name_key(word)))

    def by_uri(self, uri: str, label: str = "") -> PlaceRef:
        """The place of a GeoNames, Wikidata, DBpedia or id.loc.gov URI. The label serves when the URI is unknown."""
        return read_uri(self, uri[:MAX_LENGTH], label)

    def heading(self, parts: Sequence[str]) -> PlaceRef:
        """An LCSH name, or a chain from the widest to the narrowest. An unknown name falls back on what holds it."""
        return self._heading(tuple(parts))

    def area_codes(self, text: str) -> tuple[PlaceRef, ...]:
        """The places of an 043 subfield. Unknown codes are left out."""
        return self._area_codes(text)

    def country_code(self, code: str) -> PlaceRef | None:
        """The place of publication in 008/15-17."""
        return read_country_code(self, code)

    def continents(self) -> tuple[Place, ...]:
        return self.coded("kind", "continent")

    def countries(self) -> tuple[Place, ...]:
        return self.coded("kind", "country")

    def in_box(self, box: Box) -> tuple[tuple[str, ...], tuple[str, ...]]:
        """The topmost places wholly inside a box; and the others that touch it, which match only for themselves."""
        return self._outlines.in_box(box)

    def locate(self, wkt: str) -> tuple[PlaceRef, ...]:
        """The smallest places that hold a shape, by their outlines."""
        return self._outlines.locate(wkt)

    def outline(self, place_id: str) -> dict[str, Any] | None:
        """A GeoJSON MultiPolygon, coarse enough for a page. That of a region or polity is made of its parts."""
        return self._outlines.geojson(place_id)


@cache
def bundled() -> Gazetteer:
    """The gazetteer that ships with the package."""
    return Gazetteer(Database())
