"""The places named in a query, as each period name in it sees them."""

from collections.abc import Collection, Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

from chronotope.periods.name_index import TAKINGS, Name, NameIndex
from chronotope.periods.types import CLASS_OF
from chronotope.periods.vocabulary import word_set
from chronotope.periods.whereabouts import LONGEST_NAME, NO_FIT, Bearing, Fit, Mention, Whereabouts, towns_of
from chronotope.periods.wording import Term
from chronotope.places.place import PlaceRef

_LOCATIVES = word_set("in at across throughout within en")
_METROPOLIS_WEIGHT = 570


class Site(NamedTuple):
    mention: Mention
    beside: bool
    """Whether nothing but joining words and years stands between it and the name."""
    certain: bool
    """Whether "in" or the like shows that it is a place."""


class Sites:
    def __init__(self, terms: Sequence[Term], dated: Collection[int], index: NameIndex, whereabouts: Whereabouts):
        self._terms = terms
        self._dated = dated
        self._index = index
        self._whereabouts = whereabouts
        self._around: dict[tuple[range, range], list[Site] | None] = {}

    @cached_property
    def mentions(self) -> list[Mention]:
        return self._whereabouts.mentions(self._terms)

    @cached_property
    def runs(self) -> dict[str, range]:
        """Every short run of words. A period's place that the gazetteer lacks is found among them by its label."""
        words, count = [term.word for term in self._terms], len(self._terms)
        runs = (range(start, stop) for start in range(count) for stop in range(start + 1, count + 1)[:LONGEST_NAME])
        return {" ".join(words[run.start : run.stop]): run for run in runs}

    def best(self, name: Name, window: range, extent: range) -> tuple[Site | None, Fit] | None:
        """The place that suits the period best, or else a large one beside its name that does not suit it.

        None if the name is only a part of a place's name, as in "Tudor City".
        """
        if all(position in extent or term.joins for position, term in enumerate(self._terms)):
            return None, NO_FIT
        if (window, extent) not in self._around:
            self._around[window, extent] = self._find_around(window, extent)
        sites = self._around[window, extent]
        if sites is None:
            return None
        fits = [*self._fits(name, extent, sites), *self._own_labels(name, extent, sites)]
        if fitting := [(site, fit) for site, fit in fits if fit.bearing is not Bearing.APART]:
            return max(fitting, key=lambda each: each[1].score + 0.1 * each[0].beside + len(each[0].mention.terms))
        return next(((site, fit) for site, fit in fits if site.beside and _is_large(site.mention)), (None, NO_FIT))

    def _fits(self, name: Name, extent: range, sites: Sequence[Site]) -> Iterator[tuple[Site, Fit]]:
        for site in sites:
            fit = self._whereabouts.fit(name.period, site.mention, certain=site.certain)
            if site.mention.adjective and name.keyed_stems[0] in TAKINGS:
                continue  # A "Japanese occupation" is of some other place.
            a_pair = len(extent) == 1 and site.mention.terms.start == extent.stop
            if site.mention.adjective and a_pair and fit.bearing >= Bearing.INSIDE:
                yield site._replace(beside=True), fit  # "medieval French", "ancient Greek"
            elif site.beside or not site.mention.adjective or fit.bearing is Bearing.SAME:
                yield site, fit

    def _own_labels(self, name: Name, extent: range, sites: Sequence[Site]) -> Iterator[tuple[Site, Fit]]:
        for place in name.period.places[:1]:
            for town in towns_of(place.label):
                run = self.runs.get(town)
                if run is None or not set(run).isdisjoint(extent):
                    continue
                if not any(set(run) < set(site.mention.terms) for site in sites):
                    site = self._site(Mention(run, town, (), adjective=False), extent)
                    yield site, Fit(Bearing.SAME, 3.7, name.period.places)

    def _find_around(self, window: range, extent: range) -> list[Site] | None:
        taken = set(extent)
        sites = []
        for mention in self.mentions:
            run = set(mention.terms)
            if taken.isdisjoint(run):
                taken |= run
                site = self._site(mention, extent)
                if site.certain or not self._is_a_ruler(mention):
                    sites.append(site)
            elif run - set(extent) and run & set(window) and mention.senses[0].place.kind != "historical":
                return None
        return sites

    def _site(self, mention: Mention, extent: range) -> Site:
        run = mention.terms
        follows = run.start >= extent.stop
        between = range(extent.stop, run.start) if follows else range(run.stop, extent.start)
        beside = all(self._terms[position].joins or position in self._dated for position in between)
        if mention.adjective:
            # After a name, an adjective belongs to what follows it: "World War II Japanese posters".
            beside = not follows and not between
        lead = [term.word for term in self._terms[max(run.start - 2, 0) : run.start] if term.word != "the"]
        return Site(mention, beside, bool(lead) and lead[-1] in _LOCATIVES)

    def _is_a_ruler(self, mention: Mention) -> bool:
        """Beside the name of a period, Lincoln and Churchill are more likely people than towns."""
        if mention.senses[0].place.kind not in ("city", "division"):
            return False
        names = self._index.by_key.get(tuple(self._terms[position].stem for position in mention.terms), ())
        return any(name.term in ("reign", "administration") for name in names)


def relocated(name: Name, site: Site, extent: range) -> Fit:
    """India in Victoria's time, for "Victorian India". A war elsewhere is a topic, and keeps its own places."""
    if site.mention.terms.start < extent.stop or CLASS_OF.get(name.term) in ("conflict", "violence", "disaster"):
        return NO_FIT
    place = site.mention.senses[0].place
    return Fit(Bearing.APART, 0.2, (PlaceRef(place.name, place.id),))


def _is_large(mention: Mention) -> bool:
    return mention.senses[0].weight >= _METROPOLIS_WEIGHT or mention.senses[0].place.kind in ("country", "historical")
