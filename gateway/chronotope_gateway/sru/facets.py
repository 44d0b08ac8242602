"""Facets. Each term comes with the clause that finds exactly what it counts."""

from collections.abc import Sequence

from msgspec import Struct

from chronotope.engines.interface import ALL_BUCKETS, Bucket, Facet
from chronotope.places.gazetteer import Gazetteer
from chronotope.search.histogram import histogram
from chronotope.text import fold
from chronotope_gateway.sru.contexts import Contexts
from chronotope_gateway.sru.database import FacetChoice, FacetResult, FacetTerm
from chronotope_gateway.sru.dating import Dates
from chronotope_gateway.sru.diagnostics import Code, Diagnostic
from chronotope_gateway.sru.indexes import Index, IndexTable
from chronotope_gateway.sru.syntax import literal

_COLUMNS = {
    "dc.subject": "topic",
    "dc.creator": "name_key",
    "dc.type": "type",
    "dc.language": "language",
    "tpd.place": "place",
    "tpd.source": "source",
    "tpd.kind": "kind",
    "tpd.tag": "tag",
    "tpd.topic": "topic",
}
_USUAL = ("dc.subject", "dc.creator", "dc.date", "dc.type", "dc.language", "tpd.about", "tpd.place", "tpd.source")


class Wanted(Struct, frozen=True):
    name: str
    """The index, as the request names it."""
    index: Index
    facet: Facet
    shown: slice
    alphabetical: bool

    def result(self, buckets: Sequence[Bucket], gazetteer: Gazetteer) -> FacetResult:
        if isinstance(self.index.matching, Dates):
            terms = self._years(buckets)
        else:
            terms = [self._term(bucket, gazetteer) for bucket in buckets]
            if self.alphabetical:
                terms.sort(key=lambda term: fold(term.text))
        return FacetResult(self.index.title, self.name, terms[self.shown])

    def _years(self, buckets: Sequence[Bucket]) -> list[FacetTerm]:
        bars = histogram((int(bucket.value), bucket.count) for bucket in buckets)
        terms = []
        for bar in bars if self.alphabetical else sorted(bars, key=lambda bar: -bar.amount):
            years = str(bar.start_year) if bar.start_year == bar.end_year else f"{bar.start_year}/{bar.end_year}"
            terms.append(FacetTerm(years, f'{self.index.name}="{bar.start_year} {bar.end_year}"', bar.amount))
        return terms

    def _term(self, bucket: Bucket, gazetteer: Gazetteer) -> FacetTerm:
        value = text = str(bucket.value)
        if self.facet.field == "place":
            text = place.name if (place := gazetteer.get(value)) else value.removeprefix("label:")
        index = "tpd.topic" if self.facet.field == "topic" else self.index.name
        return FacetTerm(text, f'{index}=="{literal(value)}"', bucket.count)


def wanted_facets(choice: FacetChoice | None, indexes: IndexTable) -> list[Wanted]:
    if choice is None:
        return []
    found = {name: indexes.find(name, Contexts()) for name in (*choice.limits, *choice.starts, *_USUAL) if name}
    starts = {found[name].name if name else "": start for name, start in choice.starts.items()}
    limits = {found[name].name: (name, limit) for name, limit in choice.limits.items() if name}
    for name in _USUAL if "" in choice.limits else ():
        limits.setdefault(name, (name, choice.limits[""]))
    alphabetical = choice.order == "alphanumeric"
    wanted = []
    for index, (name, limit) in limits.items():
        skipped = starts.get(index, starts.get("", 1)) - 1
        facet = _facet(found[name], ALL_BUCKETS if alphabetical else skipped + limit)
        if limit:
            wanted.append(Wanted(name, found[name], facet, slice(skipped, skipped + limit), alphabetical))
    return wanted


def _facet(index: Index, size: int) -> Facet:
    if type(index.matching) is Dates:
        return Facet(f"{index.matching.role}_edges", ALL_BUCKETS)
    if index.name not in _COLUMNS:
        raise Diagnostic(Code.PARAMETER_VALUE, "facetLimit", f"facetLimit: {index.name} has no facet")
    return Facet(_COLUMNS[index.name], size)
