"""The front page and the results of a search."""

from collections.abc import Iterator

from aiohttp import web
from msgspec import Struct
from msgspec.structs import replace

from chronotope.catalog import Snapshot
from chronotope.periods.reading import display_name
from chronotope.places.gazetteer import Gazetteer
from chronotope.search.filters import find_place
from chronotope.search.parameters import FILTERS, PARAMETERS, Search, read_search
from chronotope.search.results import Results
from chronotope_gateway.context import SETTINGS, catalog_of
from chronotope_gateway.web import wording
from chronotope_gateway.web.charts.axis import Axis
from chronotope_gateway.web.charts.columns import Column, Columns, chosen_years, even_columns
from chronotope_gateway.web.charts.locator import locator
from chronotope_gateway.web.links import Links
from chronotope_gateway.web.paging import paging
from chronotope_gateway.web.periods import neighbours
from chronotope_gateway.web.rendering import Facts, page

_FACETS = ("place", "subject", "kind", "type", "language", "source")
_REMOVABLE = (*_FACETS, "tag", "repository", "part", "bbox", "authority", "relation", "t")
_SCALES = {100: "Centuries", 10: "Decades", 1: "Years"}
_MOST_COLUMNS = 300
_EXAMPLES = ("Elizabethan drama", "American Civil War", "Bronze Age Crete", "Meiji Japan", "Great Depression")


class Choice(Struct, frozen=True):
    label: str
    href: str
    chosen: bool = False
    count: int = 0


async def search(request: web.Request) -> web.Response:
    # Pages are counted by offset, so that each knows its number.
    asked = replace(read_search(request.query.items()), cursor="", facets=True)
    catalog = catalog_of(request)
    snapshot = await catalog.snapshot()
    if not request.query.keys() & PARAMETERS.keys():
        held = await catalog.search(Search(limit=0, facets=False), snapshot)
        facts = {"held": held.total, "periods": len(snapshot.directory), "examples": _EXAMPLES}
        return await page(request, "home.html", lambda _: facts)
    results = await catalog.search(asked, snapshot)
    outside = bool(request.app[SETTINGS].targets and (asked.q or asked.period))
    return await page(request, "search.html", lambda links: _facts(asked, results, snapshot, links, outside))


def _facts(asked: Search, results: Results, snapshot: Snapshot, links: Links, outside: bool) -> Facts:
    reading, gazetteer = results.plan.reading, snapshot.gazetteer
    rows = neighbours(reading.period, snapshot.directory) if reading else []
    spans = [each.span for kind, each in rows if kind != "part_of" and each.span]
    return {
        "asked": asked,
        "text": asked.q or (display_name(reading.period) if reading else ""),
        "results": results,
        "reading": reading,
        "others": results.plan.expansion.readings[1:],
        "neighbours": rows,
        "axis": Axis.around([reading.span, *spans]) if reading else None,
        "locator": locator(wording.widest(reading.places), gazetteer) if reading else None,
        "histogram": _histogram(results, asked, links),
        "scales": _scales(results, links),
        "facets": {name: _facet(name, results, links, gazetteer) for name in _FACETS},
        "filters": list(filters_in_force(asked, links, gazetteer)),
        "paging": paging(links, results.total, asked.offset, asked.limit),
        "shared": [*FILTERS, "sort"],
        "outside": outside,
    }


def filters_in_force(asked: Search, links: Links, gazetteer: Gazetteer) -> Iterator[Choice]:
    """Each with the link that removes it."""
    if asked.start or asked.stop:
        yield Choice(wording.years(*chosen_years(asked)), links.here(from_=None, to=None, interval=None, years=None))
    for name, value in dict.fromkeys(links.pairs):
        if name in _REMOVABLE:
            prefix = "As described in" if name == "t" else f"{wording.words(name)}:"
            yield Choice(f"{prefix} {_label(name, value, gazetteer)}", links.toggling(name, value))


def _label(name: str, value: str, gazetteer: Gazetteer) -> str:
    if name == "place":
        return find_place(value, gazetteer).label
    if name == "language":
        return wording.language(value)
    return wording.words(value) if name in ("kind", "type") else value


def _facet(name: str, results: Results, links: Links, gazetteer: Gazetteer) -> list[Choice]:
    values = ((str(bucket.value), bucket.count) for bucket in results.facets.get(name, ()))
    return [
        Choice(_label(name, value, gazetteer), links.toggling(name, value), value in links.values(name), count)
        for value, count in values
    ]


def _histogram(results: Results, asked: Search, links: Links) -> Columns | None:
    """A column's link drills into it: a century into decades, a decade into years."""
    if not (bars := results.time):
        return None
    width = bars[0].end_year - bars[0].start_year + 1
    counts = {bar.start_year: bar.amount for bar in bars}
    columns = []
    for start in range(bars[0].start_year, bars[-1].start_year + 1, width):
        count, end = counts.get(start, 0), start + width - 1
        href = links.here(from_=start, to=end, interval=max(width // 10, 1)) if count else ""
        columns.append(Column(start, end, count, wording.counted(count, "item"), href))
    return even_columns(columns, width, asked)


def _scales(results: Results, links: Links) -> list[Choice]:
    if not (bars := results.time):
        return []
    width, length = bars[0].end_year - bars[0].start_year + 1, bars[-1].end_year - bars[0].start_year + 1
    # A chosen interval would bring back the few very early items that the default leaves out.
    return [
        Choice(name, links.here(interval=each, from_=links.value("from") or bars[0].start_year), each == width)
        for each, name in _SCALES.items()
        if length / each <= _MOST_COLUMNS
    ]
