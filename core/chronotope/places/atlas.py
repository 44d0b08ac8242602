"""Places by id and by name, and which holds which. `Gazetteer` adds the readers of headings, codes and shapes."""

from collections import defaultdict
from collections.abc import Iterable
from functools import lru_cache

from chronotope.places.database import OTHER_NAME, OWN_NAME, Candidate, Database, Scheme
from chronotope.places.names import name_key, uri_key
from chronotope.places.place import Place

CACHE_SIZE = 20_000
EXTRA_WEIGHT = 500
"""A store's own place counts as much as a city of 100,000."""

_GRADE_PENALTY = (0, 40, 250)
_BREADTH = {"city": 0, "feature": 0, "division": 1, "historical": 2, "region": 2, "country": 2, "continent": 3}


def importance(candidate: Candidate) -> int:
    """How likely it is that the name means this place."""
    return candidate.weight - _GRADE_PENALTY[candidate.grade]


class Atlas:
    """The bundled places with a store's extra ones laid over them. It never changes, so its answers are cached."""

    def __init__(self, database: Database, extra: Iterable[Place] = ()) -> None:
        self.database = database
        self.extra = {place.id: place for place in extra}
        self.extra_by_uri: dict[str, Place] = {}
        self._extra_names: defaultdict[str, dict[str, Candidate]] = defaultdict(dict)
        self._extra_children: defaultdict[str, list[Place]] = defaultdict(list)
        self._extra_codes: defaultdict[tuple[Scheme, str], list[Place]] = defaultdict(list)
        for place in self.extra.values():
            self._lay_over(place)
        cached = lru_cache(CACHE_SIZE)
        self.get = cached(self._get)
        self.named = cached(self._named)
        self.coded = cached(self._coded)
        self.is_word = cached(self._is_word)
        self.lineage = cached(self._lineage)
        self.covers = cached(self._covers)
        self.broader = cached(self._broader)
        self._reach = lru_cache(1_000)(self._find_reach)

    def _lay_over(self, place: Place) -> None:
        for name in (*place.names, place.name):
            grade = OWN_NAME if name == place.name else OTHER_NAME
            self._extra_names[name_key(name)][place.id] = Candidate(place, grade, EXTRA_WEIGHT)
        for parent in place.parents:
            self._extra_children[parent].append(place)
        for present in place.approximated_by:
            self._extra_codes["in", present].append(place)
        self.extra_by_uri.update(dict.fromkeys(map(uri_key, place.uris), place))
        if place.wikidata:
            self._extra_codes["wikidata", place.wikidata].append(place)

    def _get(self, place_id: str) -> Place | None:
        """The place with this id."""
        return self.extra.get(place_id) or self.database.get(place_id)

    def _named(self, key: str) -> tuple[Candidate, ...]:
        """The places that bear a name, given as its `name_key`, likeliest first."""
        found = dict(self._extra_names.get(key, {}))
        for candidate in self.database.named(key):
            place_id = candidate.place.id
            found[place_id] = candidate._replace(place=self.extra.get(place_id, candidate.place))
        return tuple(sorted(found.values(), key=lambda each: (-importance(each), each.place.id)))

    def _coded(self, scheme: Scheme, code: str) -> tuple[Place, ...]:
        bundled = (self.extra.get(place.id, place) for place in self.database.coded(scheme, code))
        return (*bundled, *self._extra_codes.get((scheme, code), ()))

    def _is_word(self, key: str) -> bool:
        """Whether a name is also an everyday word or an adjective, as Industry and Roman are."""
        return self.database.is_word(key) or bool(self.coded("adjective", key))

    def _lineage(self, place_id: str) -> tuple[str, ...]:
        """The id and all that contain it, nearest first. Items are indexed under these."""
        # A place's distance is its longest path, so that it comes after all that it holds.
        distances = {place_id: 0}
        level = [place_id]
        while level and distances[level[0]] < len(distances):
            distance = distances[level[0]] + 1
            above = (parent for each in level if (place := self.get(each)) for parent in place.parents)
            level = [parent for parent in dict.fromkeys(above) if parent != place_id]
            distances.update(dict.fromkeys(level, distance))
        return tuple(sorted(distances, key=distances.__getitem__))

    def _covers(self, place_id: str) -> tuple[str, ...]:
        """The ids whose presence in an item's lineage puts it in this place."""
        place = self.get(place_id)
        if place is None or not place.approximated_by:
            return (place_id,)
        return (place_id, *place.approximated_by, *(lesser.id for lesser in self.coded("holds", place_id)))

    def _broader(self, place_id: str) -> tuple[str, ...]:
        """The strictly wider places, with the historical ones that took this one in."""
        lineage = self.lineage(place_id)
        polities = (polity.id for each in lineage for polity in self.coded("in", each))
        wider = (polity for polity in polities if place_id not in self.lineage(polity))
        return tuple(dict.fromkeys((*lineage[1:], *wider)))

    def within(self, place_id: str) -> tuple[str, ...]:
        """The names of the county, state, country and continent that hold a place, nearest first."""
        chain: dict[str, str] = {}
        place = self.get(place_id)
        while place and place.parents and place.parents[0] not in (*chain, place_id):
            if place := self.get(place.parents[0]):
                chain[place.id] = place.name
        return tuple(dict.fromkeys(chain.values()))

    def children(self, place_id: str) -> list[Place]:
        """The places directly inside one: wider kinds first, then by size."""
        bundled = [place for place in self.database.children(place_id) if place.id not in self.extra]
        return sorted([*bundled, *self._extra_children.get(place_id, ())], key=lambda place: -_BREADTH[place.kind])

    def lies_in(self, place: Place, container: Place) -> bool:
        """Whether a place is inside another. A region or polity need only be partly so, as Bengal is in India."""
        if place.id == container.id:
            return False
        inside = self._reach(place.id) if place.kind in ("region", "historical") else self.lineage(place.id)
        return any(each in inside for each in self.covers(container.id))

    def _find_reach(self, place_id: str) -> frozenset[str]:
        parts = (*self.covers(place_id), *(child.id for child in self.children(place_id)))
        ranks = (each for part in parts for each in self.lineage(part)[part != place_id :])
        return frozenset(ranks)

    def common(self, places: Iterable[Place]) -> Place | None:
        """The nearest place that holds all of these."""
        first, *others = (self.lineage(place.id) for place in places)
        return next((self.get(each) for each in first if all(each in other for other in others)), None)

    def starting(self, prefix: str, limit: int) -> list[Candidate]:
        """The weightiest places that have a name starting with a `name_key`."""
        found = {each.place.id: each for each in self.database.starting(prefix, limit)}
        for key, candidates in self._extra_names.items():
            if key.startswith(prefix):
                found = candidates | found
        return sorted(found.values(), key=lambda each: 300 * each.grade - each.weight)[:limit]
