"""Browsing the directory: by country, state, city and type; as a list, a map and a timeline."""

import asyncio
from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from itertools import groupby, pairwise

from aiohttp import web
from aiohttp.typedefs import Handler
from msgspec.structs import replace

from chronotope.periods.types import CLASS_OF, SCHEME
from chronotope.search.filters import find_place
from chronotope.search.parameters import Search, read_search
from chronotope.text import fold
from chronotope_gateway.context import catalog_of
from chronotope_gateway.web import wording
from chronotope_gateway.web.charts.axis import Tick, this_year, tick_text
from chronotope_gateway.web.charts.columns import Column, Columns, chosen_years
from chronotope_gateway.web.charts.lanes import OLDEST, lanes, window
from chronotope_gateway.web.links import Links
from chronotope_gateway.web.paging import paging
from chronotope_gateway.web.register import Listed, Register, register_of
from chronotope_gateway.web.rendering import Facts, page

View = Callable[[Register, Search, Links], Facts]

_SHARED = ("place", "type", "from", "to")
_PAGE = 100
_MOST_DOTS = 300
_BESIDE_THE_MAP = 12
_TIME_BAR = (-10_000, *range(-3000, -1000, 500), *range(-1000, 1500, 100), *range(1500, 1900, 25))
"""The years at which the time bar's steps begin, until decades take over. Periods crowd towards the present."""
_TIME_BAR_TICKS = (-3000, 0, 1000, 1500, 1900)
_STRETCHES = (
    ("Age of the Earth", OLDEST, None),
    ("Paleozoic", -538_000_000, -252_000_000),
    ("Mesozoic", -251_000_000, -66_000_000),
    ("Cenozoic", -65_000_000, -1_000_000),
    ("Prehistory", -2_600_000, -2999),
    ("Antiquity", -2999, 500),
    ("500–1500", 500, 1500),
    ("1500–1800", 1500, 1799),
    ("1800s", 1800, 1899),
    ("Since 1900", 1900, None),
)


def _browse(template: str, view: View) -> Handler:
    async def handle(request: web.Request) -> web.Response:
        asked = read_search(pair for pair in request.query.items() if pair[0] in (*_SHARED, "offset"))
        snapshot = await catalog_of(request).snapshot()
        register = await asyncio.to_thread(register_of, snapshot.directory, snapshot.gazetteer)
        return await page(request, template, lambda links: _filters(register, asked) | view(register, asked, links))

    return handle


def _filters(register: Register, asked: Search) -> Facts:
    places = [find_place(each, register.gazetteer) for each in asked.places]
    # The form shows a name in place of an id, unless the name would mean another place: Georgia, Paris.
    typed = places and (
        places[0].label if find_place(places[0].label, register.gazetteer) == places[0] else places[0].id
    )
    return {
        "shared": _SHARED,
        "scheme": SCHEME,
        "places": places,
        "place_text": typed or "",
        "types": asked.types,
        "years": wording.years(*chosen_years(asked)) if asked.start or asked.stop else "",
    }


def _listing(found: Sequence[Listed], asked: Search, links: Links) -> Facts:
    shown = found[asked.offset : asked.offset + _PAGE]
    return {
        "centuries": [(name, [each.period for each in group]) for name, group in groupby(shown, _century)],
        "paging": paging(links, len(found), asked.offset, _PAGE),
    }


def _century(each: Listed) -> str:
    if each.period.span is None:
        return "Undated"
    if each.anchor < -2999:
        return "Geologic time" if each.anchor < -1_000_000 else "Before 3000 BCE"
    first = each.anchor // 100 * 100 if each.anchor > 0 else (each.anchor - 1) // 100 * 100 + 1
    return wording.years(first or 1, first + 99)


def _list(register: Register, asked: Search, links: Links) -> Facts:
    return _listing(register.matching(asked), asked, links)


def _timeline(register: Register, asked: Search, links: Links) -> Facts:
    found = register.matching(asked)
    chart = lanes(found, *window(found, *chosen_years(asked)), links)
    return {**_listing(found, asked, links), "chart": chart, "stretches": _STRETCHES}


def _places(kind: str) -> View:
    def view(register: Register, asked: Search, _: Links) -> Facts:
        counts = Counter(key for each in register.matching(replace(asked, places=())) for key in each.within)
        places = {"countries": register.countries, "states": register.states, "cities": register.cities}[kind]
        rows = [(place, counts[place.id]) for place in places if counts[place.id]]
        letters = [(letter, list(group)) for letter, group in groupby(rows, lambda row: fold(row[0].name)[:1].upper())]
        return {"kind": kind, "letters": letters, "count": len(rows), "whereabouts": register.whereabouts}

    return view


def _types(register: Register, asked: Search, _: Links) -> Facts:
    counts = Counter(term for each in register.matching(replace(asked, types=())) for term in each.types)
    return {"counts": counts, "unlisted": sorted(counts.keys() - {*SCHEME, *CLASS_OF})}


def _map(register: Register, asked: Search, links: Links) -> Facts:
    """Here `place` picks the periods that are listed beside the map, and leaves the shading as it is."""
    found = register.matching(replace(asked, places=()))
    kinds: defaultdict[str, Counter[str]] = defaultdict(Counter)
    for each in found:
        for key in each.within:
            kinds[key][each.lane] += 1
    layers = {}
    for layer, places in (("country", register.countries), ("state", register.states), ("city", register.cities)):
        rows = [
            (place, kinds[place.id].total(), kinds[place.id].most_common(1)[0][0])
            for place in places
            if kinds[place.id]
        ]
        layers[layer] = sorted(rows, key=lambda row: -row[1])[:_MOST_DOTS]
    here = register.matching(asked)
    best = sorted(here, key=lambda each: (-each.period.prominence, -each.period.warrant))[:_BESIDE_THE_MAP]
    return {
        "layers": layers,
        "total": len(found),
        "here": len(here),
        "best": [each.period for each in sorted(best, key=lambda each: each.anchor)],
        "time_bar": _time_bar(register.matching(replace(asked, places=(), start=None, stop=None)), asked, links),
    }


def _time_bar(periods: Sequence[Listed], asked: Search, links: Links) -> Columns:
    starts = [*_TIME_BAR, *range(1900, this_year() + 1, 10)]
    counts: Counter[int] = Counter()
    for each in periods:
        if each.period.span:
            counts.update(range(bisect_right(starts, each.first), bisect_right(starts, each.last) + 1))
    columns = []
    for index, (first, following) in enumerate(pairwise([None, *starts, None])):
        last = None if following is None else following - 1
        says = wording.counted(counts[index], "period")
        columns.append(Column(first, last, counts[index], says, links.here(from_=first, to=last)))
    ticks = [Tick(round((starts.index(y) + 1) / len(columns) * 100, 2), tick_text(y, 100)) for y in _TIME_BAR_TICKS]
    return Columns(columns, ticks, chosen_years(asked))


period_list = _browse("periods.html", _list)
timeline = _browse("timeline.html", _timeline)
period_map = _browse("map.html", _map)
types = _browse("types.html", _types)
countries = _browse("places.html", _places("countries"))
states = _browse("places.html", _places("states"))
cities = _browse("places.html", _places("cities"))
