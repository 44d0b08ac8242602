"""Browsing the period directory."""

from aiohttp import web

from chronotope.exporting.formats import FORMATS, format_named
from chronotope.exporting.streaming import export_period
from chronotope.presenting.items import browse_json
from chronotope.presenting.periods import period_detail_json
from chronotope.search.effort import rendered
from chronotope.search.parameters import FILTERS, PAGING, Parameter, read_parameters, read_search
from chronotope_gateway.api.export import content_type
from chronotope_gateway.api.negotiation import preferred
from chronotope_gateway.context import catalog_of, json_response, period_in_path
from chronotope_gateway.endpoints import Endpoint
from chronotope_gateway.schemas import reference

_BROWSE = {
    "q": Parameter("q", "A period's name, or words of it."),
    "name": Parameter("q", "The same as `q`."),
    **{name: FILTERS[name] for name in ("from", "to", "relation", "place", "bbox", "type", "source", "authority")},
    **PAGING,
}
_OFFERS = {"application/json": "json", **{each.media_type: name for name, each in FORMATS.items()}, "text/xml": "tpd"}
_ONE = {
    "format": Parameter(
        "format",
        "Takes the place of the Accept header.",
        lambda text: "json" if text.lower() == "json" else format_named(text).name,
        {"enum": ["json", *FORMATS]},
    )
}


async def browse(request: web.Request) -> web.Response:
    pairs = [("q" if name == "name" else name, value) for name, value in request.query.items() if name in _BROWSE]
    catalog = catalog_of(request)
    snapshot = await catalog.snapshot()
    results = await catalog.browse(read_search(pairs), snapshot)
    return await rendered(len(results.hits), lambda: json_response(browse_json(results, snapshot.gazetteer)))


async def period(request: web.Request) -> web.Response:
    catalog = catalog_of(request)
    snapshot = await catalog.snapshot()
    found = period_in_path(request, snapshot.directory)
    name = read_parameters(request.query.items(), _ONE).get("format") or _accepted(request.headers.get("Accept", ""))
    if name == "json":
        response = json_response(period_detail_json(found, snapshot.directory, snapshot.gazetteer))
    else:
        body = await export_period(catalog, snapshot, found, FORMATS[name])
        response = web.Response(body=body, headers={"Content-Type": content_type(FORMATS[name].media_type)})
    response.headers["Vary"] = "Accept"
    return response


def _accepted(accept: str) -> str:
    # Browsers rank XML above anything else, which is not what someone who follows a link has asked for.
    name = "json" if "text/html" in accept and "*/*" in accept else preferred(accept, _OFFERS)
    if name is None:
        raise web.HTTPNotAcceptable(text=f"A period can be had as {', '.join(_OFFERS)}.")
    return name


ENDPOINTS = (
    Endpoint("/api/periods", browse, "Periods by name, time, place and type", _BROWSE, reference("Periods")),
    Endpoint("/api/periods/{id}", period, "One period", _ONE, reference("Period"), media_types=tuple(_OFFERS)),
)
