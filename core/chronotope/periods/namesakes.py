"""Picking from the many periods that share a name, such as the hundreds of sieges, without weighing them all."""

from collections import defaultdict
from collections.abc import Sequence

from chronotope.periods.name_index import Name
from chronotope.periods.sites import Sites
from chronotope.periods.whereabouts import towns_of
from chronotope.periods.wording import Years
from chronotope.places.gazetteer import Gazetteer

FEW = 12


class Namesakes:
    """The names with one key, best known first, by the places and years of their periods."""

    def __init__(self, names: Sequence[Name], gazetteer: Gazetteer) -> None:
        self._names = sorted(names, key=lambda name: -name.standing)
        self._gazetteer = gazetteer
        self._at: defaultdict[str | int | None, list[int]] = defaultdict(list)
        self._inside: defaultdict[str, list[int]] = defaultdict(list)
        for number, name in enumerate(self._names):
            self._at[name.period.span.start_year if name.period.span else None].append(number)
            for place in name.period.places:
                for handle in (*towns_of(place.label), *([place.id] if place.id and place.exact else [])):
                    self._at[handle].append(number)
            for wider in {each for place in name.period.places if place.id for each in gazetteer.lineage(place.id)}:
                self._inside[wider].append(number)

    def likely(self, sites: Sites, years: Sequence[Years]) -> list[Name]:
        """The best known, and those that a place or year in the query points to."""
        numbers = set(range(min(FEW, len(self._names))))
        for text in sites.runs:
            numbers.update(self._at.get(text, ()))
        for mention in sites.mentions:
            for sense in mention.senses:
                numbers.update(self._at.get(sense.place.id, ()), self._inside.get(sense.place.id, ())[:FEW])
                for wider in self._gazetteer.broader(sense.place.id):
                    numbers.update(self._at.get(wider, ())[:FEW])
        for each in years:
            numbers.update(self._at.get(each.first, ()))
        return [self._names[number] for number in sorted(numbers)]
