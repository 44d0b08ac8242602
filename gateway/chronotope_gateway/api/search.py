"""Expanding, searching and suggesting."""

import asyncio

from aiohttp import web

from chronotope.errors import ParameterError
from chronotope.presenting.items import results_json
from chronotope.presenting.lookups import suggestions_json
from chronotope.presenting.periods import expansion_json
from chronotope.search.effort import planned, rendered
from chronotope.search.parameters import PARAMETERS, Parameter, Search, read_parameters, read_search, whole_number
from chronotope.translating.queries import DIALECT_PARAMETERS, query_text, read_dialect
from chronotope_gateway.context import catalog_of, json_response
from chronotope_gateway.endpoints import Endpoint
from chronotope_gateway.schemas import TEXT, array, having, reference

_EXPAND = {name: PARAMETERS[name] for name in ("q", "authority", "period")} | DIALECT_PARAMETERS
_SUGGEST = {"q": Parameter("q", "The start of a name."), "limit": whole_number("limit", "10 by default.", 100)}


async def expand(request: web.Request) -> web.Response:
    if "q" not in request.query and "period" not in request.query:
        raise ParameterError("q", "give the text to expand")
    asked = read_parameters(request.query.items(), _EXPAND)
    dialect = read_dialect(asked)
    search = Search(**{name: value for name, value in asked.items() if name in Search.__struct_fields__})
    snapshot = await catalog_of(request).snapshot()
    if dialect is None:
        return json_response(expansion_json(await planned(search, snapshot.planner.expand), snapshot.gazetteer))
    content_type = "application/json" if dialect.language == "elasticsearch" else "text/plain"
    text = await asyncio.to_thread(query_text, search, dialect, snapshot.planner)
    return web.Response(text=text, content_type=content_type)


async def search(request: web.Request) -> web.Response:
    asked = read_search(request.query.items())
    catalog = catalog_of(request)
    snapshot = await catalog.snapshot()
    results = await catalog.search(asked, snapshot)
    return await rendered(len(results.hits), lambda: json_response(results_json(results, snapshot.gazetteer)))


async def suggest(request: web.Request) -> web.Response:
    asked = read_parameters(request.query.items(), _SUGGEST)
    snapshot = await catalog_of(request).snapshot()
    prefix, limit = asked.get("q", ""), asked.get("limit", 10)
    found = await asyncio.to_thread(suggestions_json, prefix, limit, snapshot.directory, snapshot.gazetteer)
    return json_response(found)


ENDPOINTS = (
    Endpoint(
        "/api/expand",
        expand,
        "The periods that a query may mean; with `as`, a query for another catalog",
        _EXPAND,
        {"anyOf": [reference("Expansion"), having(query={"type": "object"})]},
        media_types=("application/json", "text/plain"),
    ),
    Endpoint("/api/search", search, "Items by period, words, dates and places", PARAMETERS, reference("Results")),
    Endpoint(
        "/api/suggest",
        suggest,
        "Periods and places whose names start so",
        _SUGGEST,
        having(query=TEXT, periods=array(reference("Period")), places=array(reference("Place"))),
    ),
)
