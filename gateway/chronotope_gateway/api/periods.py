"""Browsing the period directory."""

from aiohttp import web

from chronotope.errors import NotFoundError
from chronotope.presenting.items import browse_json
from chronotope.presenting.periods import period_detail_json
from chronotope.search.parameters import FILTERS, PAGING, Parameter, read_search
from chronotope_gateway.context import catalog_of, json_response, rendered
from chronotope_gateway.endpoints import Endpoint
from chronotope_gateway.schemas import reference

_BROWSE = {
    "q": Parameter("q", "A period's name, or words of it."),
    "name": Parameter("q", "The same as `q`."),
    **{name: FILTERS[name] for name in ("from", "to", "relation", "place", "bbox", "type", "source", "authority")},
    **PAGING,
}


async def browse(request: web.Request) -> web.Response:
    pairs = [("q" if name == "name" else name, value) for name, value in request.query.items() if name in _BROWSE]
    catalog = catalog_of(request)
    snapshot = await catalog.snapshot()
    results = await catalog.browse(read_search(pairs), snapshot)
    return await rendered(len(results.hits), lambda: json_response(browse_json(results, snapshot.gazetteer)))


async def period(request: web.Request) -> web.Response:
    snapshot = await catalog_of(request).snapshot()
    period_id = request.match_info["id"]
    if (found := snapshot.directory.get(period_id)) is None:
        raise NotFoundError(f"no period has the id {period_id!r}")
    return json_response(period_detail_json(found, snapshot.directory, snapshot.gazetteer))


ENDPOINTS = (
    Endpoint("/api/periods", browse, "Periods by name, time, place and type", _BROWSE, reference("Periods")),
    Endpoint("/api/periods/{id}", period, "One period", answer=reference("Period")),
)
