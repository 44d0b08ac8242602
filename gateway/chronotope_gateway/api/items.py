"""Looking up one item, and a collection as it is described in one world."""

import asyncio

from aiohttp import web

from chronotope.presenting.snapshots import MEDIA_TYPES, read_format, snapshot_json, snapshot_text
from chronotope.search.parameters import Parameter
from chronotope_gateway.api.negotiation import preferred
from chronotope_gateway.context import base_url, catalog_of, json_response
from chronotope_gateway.endpoints import Endpoint
from chronotope_gateway.schemas import reference

_OFFERS = {media_type: name for name, media_type in MEDIA_TYPES.items()}
_PARAMETERS = {
    "t": Parameter("t", "A date in a collection's own history. Any other dimension of its profile works alike."),
    "v": Parameter("v", "A date or period that a collection's content refers to."),
    "format": Parameter("format", "A collection's profile in place of the JSON.", schema={"enum": list(MEDIA_TYPES)}),
}


async def item(request: web.Request) -> web.Response:
    catalog = catalog_of(request)
    snapshot = await catalog.snapshot()
    entry = await catalog.entry(request.match_info["id"])
    world = [(name, value) for name, value in request.query.items() if name != "format"]
    directory = snapshot.directory
    format_name = read_format(
        request.query.get("format") or (_accepted(request) if entry.kind == "collection" else "json")
    )
    if format_name != "json":
        uri = f"{base_url(request)}/api/items/{entry.id}"
        text = await asyncio.to_thread(snapshot_text, entry.item, world, directory, format_name, uri)
        response = web.Response(text=text, content_type=MEDIA_TYPES[format_name])
    elif entry.kind == "collection":
        response = json_response(
            await asyncio.to_thread(snapshot_json, entry.item, world, directory, snapshot.gazetteer)
        )
    else:
        return json_response(snapshot_json(entry.item, world, directory, snapshot.gazetteer))
    response.headers.add("Vary", "Accept")
    return response


def _accepted(request: web.Request) -> str:
    """JSON also serves a client that accepts none of the formats."""
    return preferred(request.headers.get("Accept", ""), _OFFERS) or "json"


ENDPOINTS = (
    Endpoint(
        "/api/items/{id}",
        item,
        "One record, collection or period",
        _PARAMETERS,
        reference("Item"),
        media_types=tuple(MEDIA_TYPES.values()),
    ),
)
