"""Looking up one item."""

from aiohttp import web

from chronotope.presenting.items import item_json
from chronotope_gateway.context import catalog_of, json_response
from chronotope_gateway.endpoints import Endpoint
from chronotope_gateway.schemas import reference


async def item(request: web.Request) -> web.Response:
    catalog = catalog_of(request)
    snapshot = await catalog.snapshot()
    entry = await catalog.entry(request.match_info["id"])
    return json_response(item_json(entry.item, snapshot.directory, snapshot.gazetteer))


ENDPOINTS = (Endpoint("/api/items/{id}", item, "One record, collection or period", answer=reference("Item")),)
