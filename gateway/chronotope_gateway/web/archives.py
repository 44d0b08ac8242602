"""The archives explorer: how much material there is, by time, subject, repository and place."""

import asyncio
import re

from aiohttp import web
from msgspec.structs import replace

from chronotope.catalog import Snapshot
from chronotope.collections.overview import MAX_SPREADS, Amount, Inquiry, Overview, read_inquiry, survey
from chronotope.errors import ParameterError
from chronotope.search.parameters import FILTERS, PARTS, Search, read_search
from chronotope.search.results import Results
from chronotope_gateway.context import SETTINGS, catalog_of
from chronotope_gateway.web import wording
from chronotope_gateway.web.charts.axis import this_year
from chronotope_gateway.web.charts.columns import Column, Columns, chosen_years, even_columns
from chronotope_gateway.web.charts.subject_bars import subject_bars
from chronotope_gateway.web.links import Links
from chronotope_gateway.web.paging import paging
from chronotope_gateway.web.register import us_states
from chronotope_gateway.web.rendering import Facts, page
from chronotope_gateway.web.search import filters_in_force

MOST_YEARS = 200
_MOST_DECADES = 120
_TAGS = 15
_PLACES = 250
_LAYERS = {"country": "country", "city": "city"}
_YEARS = re.compile(r"(-?[0-9]{1,11}),(-?[0-9]{1,11})")


async def archives(request: web.Request) -> web.Response:
    inquiry = replace(read_inquiry([("tag_limit", str(_TAGS)), *request.query.items()]), place_limit=_PLACES)
    zoom = _read_zoom(request.query.get("years", "").strip())
    listed = replace(read_search(request.query.items()), kinds=("collection",), cursor="", facets=False)
    # The columns keep their full range while the years are narrowed, and every repository stays on offer.
    totals = Inquiry(replace(inquiry.search, start=None, stop=None), inquiry.time, tag_limit=0, place_limit=0)
    anywhere = replace(totals, search=replace(inquiry.search, repositories=()))
    catalog, stop_tags = catalog_of(request), request.app[SETTINGS].collections.stop_tags
    snapshot = await catalog.snapshot()
    overview = await survey(catalog.engine, snapshot.planner, inquiry, stop_tags)

    async def widened(wider: Inquiry) -> Overview:
        if wider.search == inquiry.search:
            return overview
        return await survey(catalog.engine, snapshot.planner, wider, stop_tags)

    all_years, everywhere, results = await asyncio.gather(
        widened(totals), widened(anywhere), catalog.search(listed, snapshot)
    )

    def facts(links: Links) -> Facts:
        return {
            **_over_time(all_years, overview, inquiry.search, zoom, links),
            **_lists(overview, results, listed, snapshot, links),
            "inquiry": inquiry,
            "repositories": {**dict.fromkeys(listed.repositories, Amount()), **everywhere.repositories},
        }

    return await page(request, "archives.html", facts)


def _read_zoom(text: str) -> range | None:
    if not text:
        return None
    found = _YEARS.fullmatch(text)
    if not found or not 0 <= int(found[2]) - int(found[1]) < MOST_YEARS:
        raise ParameterError("years", f"give a first and a last year, at most {MOST_YEARS} years in all: 1850,1899")
    return range(int(found[1]), int(found[2]) + 1)


def _over_time(all_years: Overview, overview: Overview, search: Search, zoom: range | None, links: Links) -> Facts:
    first, last = chosen_years(search)
    decades = _decades(all_years, first)
    chart: Columns | None = None
    if steps := zoom or decades:
        amounts = all_years.years if zoom else all_years.decades
        columns = [_column(start, steps.step, amounts.get(start, Amount()), links) for start in steps]
        chart = even_columns(columns, steps.step, search)
    end = decades.stop - 1 if last is None else min(last, decades.stop - 1)
    start = max(decades.start if first is None else first, decades.start, end - MOST_YEARS + 1)
    return {
        "chart": chart,
        "zoomed": zoom is not None,
        "zoom_in": links.here(years=f"{start},{end}") if decades and start <= end else None,
        "decades": decades,
        "cut_short": any(decade < decades.start for decade in all_years.decades),
        "subjects": subject_bars(overview.tags, decades),
    }


def _decades(overview: Overview, first: int | None) -> range:
    """The latest decades that fit, or those from the first year asked for when it is earlier."""
    if not overview.decades:
        return range(0, 0, 10)
    low = min(overview.decades)
    high = max(min(max(overview.decades), this_year() // 10 * 10), low)
    start = high - 10 * (_MOST_DECADES - 1)
    if first is not None:
        start = min(start, first // 10 * 10)
    start = next(each for each in sorted(overview.decades) if each >= start)
    return range(start, min(max(high, start) + 10, start + 10 * _MOST_DECADES), 10)


def _column(start: int, width: int, amount: Amount, links: Links) -> Column:
    feet, end = amount.millifeet / 1000, start + width - 1
    says = f"{wording.feet(feet)} in {wording.counted(amount.collections, 'collection')}"
    return Column(start, end, feet, says, links.here(from_=start, to=end) if amount.collections else "")


def _lists(overview: Overview, results: Results, listed: Search, snapshot: Snapshot, links: Links) -> Facts:
    states = {place.id for place in us_states(snapshot.gazetteer)}
    return {
        "overview": overview,
        "results": results,
        "reading": results.plan.reading,
        "paging": paging(links, results.total, listed.offset, listed.limit),
        "filters": list(filters_in_force(listed, links, snapshot.gazetteer)),
        "places": [
            (place, amount, "state" if place.id in states else _LAYERS.get(place.kind, "other"))
            for place, amount in overview.places
        ],
        "parts": PARTS,
        "tag_limits": (5, _TAGS, 30, MAX_SPREADS),
        "shared": [*FILTERS, "sort"],
    }
