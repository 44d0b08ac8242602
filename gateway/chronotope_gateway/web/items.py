"""The page of a record or a collection."""

import re

from aiohttp import web

from chronotope.catalog import Snapshot
from chronotope.collections.collection import Collection
from chronotope.collections.context import CONTENT, HISTORY, write_context
from chronotope.collections.profile import Profile
from chronotope.collections.reduction import dimensions
from chronotope.collections.worlds import in_world, read_world
from chronotope.periods.period import Period
from chronotope.record import Heading, Name, Record
from chronotope.time.days import FIRST_DAY, year_of
from chronotope_gateway.context import catalog_of
from chronotope_gateway.web import wording
from chronotope_gateway.web.charts.axis import Axis
from chronotope_gateway.web.charts.locator import locator
from chronotope_gateway.web.links import Links
from chronotope_gateway.web.rendering import Facts, page

_DIMENSIONS = {HISTORY: "As it was in", CONTENT: "Content about"}
_MOST_COMPONENTS = 500
_MOST_SUGGESTED = 12
_MOST_SUBJECT_WORDS = 20
_INVERTED_NAME = re.compile(r"[^\s,]+(?: [^\s,]+)?, (?!(?:Inc|Ltd|LLC|Co)\b)[^\W\d]")


async def item(request: web.Request) -> web.Response:
    catalog = catalog_of(request)
    snapshot = await catalog.snapshot()
    item_id = request.match_info["id"]
    found = snapshot.directory.get(item_id) or (await catalog.entry(item_id)).item
    if isinstance(found, Period):
        raise web.HTTPFound(Links(request).period(found.id))
    described = found
    return await page(request, "item.html", lambda links: _facts(described, snapshot, links))


def _facts(stored: Record | Collection, snapshot: Snapshot, links: Links) -> Facts:
    shown, controls = stored, []
    if isinstance(stored, Collection) and stored.profile:
        shown = in_world(stored, read_world(links.pairs, stored, snapshot.directory))
        if varying := dimensions(stored.profile):
            names = dict.fromkeys([HISTORY, CONTENT, *varying])
            controls = [(n, _DIMENSIONS.get(n, wording.words(n)), _turning_points(stored.profile, n)) for n in names]
    bulk = shown.bulk if isinstance(shown, Collection) else ()
    roles = (("About", shown.about), ("Made", shown.created), ("Mostly", bulk))
    dates = [(role, span) for role, spans in roles for span in spans]
    return {
        "item": shown,
        "is_collection": isinstance(shown, Collection),
        "names": [(name, _is_personal(name)) for name in shown.names],
        "subjects": [(heading, _subject_search(heading, links)) for heading in shown.subjects if heading.parts],
        "languages": [wording.language(code) for code in shown.languages],
        "dates": dates,
        "axis": Axis.around(span for _, span in dates),
        "locator": locator(shown.places or shown.origins, snapshot.gazetteer),
        "controls": controls,
        "write_context": write_context,
        "most_components": _MOST_COMPONENTS,
    }


def _is_personal(name: Name) -> bool:
    """Dublin Core does not say who is a person, but only people's names are written surname first."""
    return name.kind == "person" or (name.kind == "unknown" and _INVERTED_NAME.match(name.text) is not None)


def _subject_search(heading: Heading, links: Links) -> str:
    words = " ".join(heading.parts).replace('"', " ").split()
    return links.to("/", q=" ".join(words[:_MOST_SUBJECT_WORDS]), part="subject")


def _turning_points(profile: Profile, dimension: str) -> list[str]:
    """Values worth trying: the years at which something starts or last holds, or the words that contexts name."""
    years: set[int] = set()
    words: set[str] = set()
    for value, _ in profile.walk():
        for member in (m for each in value.context if each.dimension == dimension for m in each.members):
            if member.bounds is None:
                words.add(member.text.strip('"'))
            elif dimension in _DIMENSIONS:
                first, last = member.bounds
                years.add(year_of(last if first == FIRST_DAY else first))
            else:
                years.add(member.bounds[0])
    return [*map(str, sorted(years)), *sorted(words)][:_MOST_SUGGESTED]
