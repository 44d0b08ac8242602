"""Browsing the gazetteer."""

import asyncio

from aiohttp import web

from chronotope.errors import NotFoundError
from chronotope.presenting.lookups import places_json
from chronotope.presenting.values import place_detail_json
from chronotope.search.parameters import MAX_LIMIT, Parameter, read_parameters, whole_number
from chronotope_gateway.context import catalog_of, json_response
from chronotope_gateway.endpoints import Endpoint
from chronotope_gateway.schemas import array, having, reference

_BROWSE = {
    "q": Parameter("q", "A place's name, or its start."),
    "within": Parameter("within", "The id or name of a place that holds those wanted."),
    "limit": whole_number("limit", "20 by default.", MAX_LIMIT),
}


async def browse(request: web.Request) -> web.Response:
    asked = read_parameters(request.query.items(), _BROWSE)
    gazetteer = (await catalog_of(request).snapshot()).gazetteer
    name, within, limit = asked.get("q", ""), asked.get("within", ""), asked.get("limit", 20)
    return json_response(await asyncio.to_thread(places_json, name, within, limit, gazetteer))


async def place(request: web.Request) -> web.Response:
    gazetteer = (await catalog_of(request).snapshot()).gazetteer
    place_id = request.match_info["id"]
    if (found := gazetteer.get(place_id)) is None:
        raise NotFoundError(f"no place has the id {place_id!r}")
    outline = await asyncio.to_thread(gazetteer.outline, place_id)
    return json_response({**place_detail_json(found, gazetteer), "outline": outline})


ENDPOINTS = (
    Endpoint("/api/places", browse, "Places by name or parent", _BROWSE, having(places=array(reference("Place")))),
    Endpoint("/api/places/{id}", place, "One place, with its outline", answer=reference("Place")),
)
